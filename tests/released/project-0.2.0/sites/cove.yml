name: Cove
language: pt
depth_m: 50
waves:
  sea_state: {hs_m: 2, te_s: 9}
nearshore: {profile: data/profile.csv, model: swan}
