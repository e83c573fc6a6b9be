name: Leeward Islands of Cape Verde
description: A plant off the south coast of each island, at the one sea state of a published study.
position: {lat: 16.0, lon: -24.0}   # of the data of Monteiro et al. (2016), where the sea state comes from
depth_m: 3700
plant: {depth_m: 60}
waves:
  sea_state: {hs_m: 2, tp_s: 10}
  credit: The representative sea state, positions and demands of Monteiro and Sarmento (2025)
  licence: Published figures, reproduced with credit
physics: {te_over_tp: 0.9}          # the usual ratio in the five studies
converters:
  periods: {pelamis: tp}            # as the study reads it
economics:
  tariff_per_mwh: 330
  interest_rate: 0.12
  lifetime_years: 20
  losses: {downtime: 0, electrical: 0}
notes:
  summary: >-
    Monteiro and Sarmento (2025) find 210 $/MWh for AquaBuoy in this sea. That study's result rests on
    an old claim of 800 $/kW for a device that is no longer made, whereas today's estimate above
    prices each part of a plant and its upkeep.
  converters: >-
    The source study puts AquaBuoy and Pelamis at 60 m, the depth used here, and Wave Dragon at 30 m.
  economics: >-
    The costs of energy from the literature agree with the source study. It counts 463 AquaBuoys for Santiago; by their
    output in this sea, 87 meet the same demand.
points:
  - id: santiago
    name: Santiago
    plant:
      position: 14°53'26"N 23°32'27"W
      demand_mwh: 238800
      share: 0.15
  - id: maio
    name: Maio
    plant:
      position: 15°04'11"N 23°09'23"W
      demand_mwh: 3600
  - id: fogo
    name: Fogo
    plant:
      position: 14°48'13"N 24°22'22"W
      demand_mwh: 13767
  - id: brava
    name: Brava
    plant:
      position: 14°47'41"N 24°42'17"W
      demand_mwh: 2795
