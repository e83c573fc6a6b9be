# For its atlas: reportgen screen sites/made-up-island.yml --box -0.4,66.8,0.45,67.3
name: A made-up island
description: The island, its grid and all positions are invented, to show how land shelters a plant and what waves are worth to a grid. The waves are a real record.
position: {lat: 67.1, lon: -2.0}    # invented: the record's own position is withheld
waves:
  series: data/nora10.csv.gz
  direction_convention: from
  credit: NORA10 hindcast, Norwegian Meteorological Institute, from the test data of metocean-stats 1.2.0
  licence: MIT licence, copyright 2025 MET-OM
shelter: {coastline: data/made-up-island.geojson}
plant: {units: 50}
devices: [rm3]
economics: {tariff_per_mwh: 330}
island:                             # all made up, by tools/make_island_example.py
  demand: {series: data/made-up-island.csv.gz, column: demand_kw, credit: Made up for this example}
  sun: {series: data/made-up-island.csv.gz, column: sunlight, unit: W/m2, credit: Made up for this example}
  wind: {series: data/made-up-island.csv.gz, column: wind_speed, height_m: 60, credit: Made up for this example}
  existing: {wind_kw: 4000}
  most: {wind_kw: 50000}
points:
  - id: windward
    name: Windward (made up)
    plant: {position: {lat: 67.018, lon: -0.311}, depth_m: 60}
  - id: leeward
    name: Leeward (made up)
    plant: {position: {lat: 67.05, lon: 0.315}, depth_m: 60}
