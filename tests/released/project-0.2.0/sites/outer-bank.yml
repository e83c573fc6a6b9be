name: "Outer Bank"
position: {lat: 14.9, lon: -23.8}
waves:
  # Open-Meteo serves the cell at 15.000° N, 24.000° W, 24 km from the site.
  series: data/outer-bank/*.csv
  source: {name: open-meteo, start: 2001}
  # Each 'reportgen fetch' adds what is new. To fix the record's end, add 'end: YEAR' to the source.
  credit: "Weather data by Open-Meteo.com (https://open-meteo.com; Zippenfenig 2023, doi:10.5281/zenodo.7970649), from ERA5 (Hersbach et al. 2020, doi:10.1002/qj.3803). Contains modified Copernicus Climate Change Service information 2002. Neither the European Commission nor ECMWF is responsible for its use"
  licence: CC BY 4.0
  # Open-Meteo is free for non-commercial use only. For paid work use the source cds, or put the key of an Open-Meteo plan in REPORTGEN_OPEN_METEO_KEY.
  measured: false

# Worth adding, with your own figures:
# depth_m: 50                       # the depth at the plant, which decides the converters that suit
# economics: {tariff_per_mwh: 250}  # what a MWh would earn, in US dollars
# plant: {demand_mwh: 10000}        # the island's or the grid's demand in a year
