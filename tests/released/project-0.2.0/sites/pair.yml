name: Pair
waves:
  sea_state: {hs_m: 2, te_s: 9}
points:
  - id: east
  - id: west
    waves:
      sea_state: {hs_m: 3, te_s: 9}
