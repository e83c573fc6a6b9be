name: Screening
waves:
  series:
    - ../grid.nc
devices:
  - rm3
region_maps: false
points:
  - id: place-1
    name: Place 1
    position:
      lat: 15.2
      lon: -23.8
    distance_to_shore_km: 3.2
