name: Harbour Float
matrix: float.csv
rated_kw: 100
depth_m: [20, 70]
cost_per_kw: 900
