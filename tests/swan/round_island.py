"""A site on a round island of radius 10 km at 0° N 0° E, whose bed slopes at 1:50 to 200 m."""

import json

import numpy as np
import xarray as xr

from helpers import write

KM = 1 / 111.195  # in degrees, on the equator
SWELL = {"sea_state": {"hs_m": 2, "te_s": 0.903 * 14, "direction_deg": 270}}


def off_the_island(km, angle_deg):
    """The position at some distance from its centre, and some angle from its western side."""
    angle = np.radians(angle_deg)
    return float(km * KM * np.sin(angle)), float(-km * KM * np.cos(angle))


def plant(km, angle_deg):
    return {"position": dict(zip(("lat", "lon"), off_the_island(km, angle_deg), strict=True))}


def site_file(folder, swan=None, **settings):
    turn, km = np.linspace(0, 2 * np.pi, 361) % (2 * np.pi), np.linspace(-32, 32, 257)
    ring = 10 * KM * np.column_stack([np.cos(turn), np.sin(turn)])
    write(folder / "land.geojson", json.dumps({"type": "Polygon", "coordinates": [ring.tolist()]}))
    if not (folder / "depths.nc").exists():
        depths = np.minimum(20 * (np.hypot(*np.meshgrid(km, km)) - 10), 200)
        grid = xr.DataArray(depths, {"lat": KM * km, "lon": KM * km}, name="depth")
        grid.to_netcdf(folder / "depths.nc")
    shelter = {"coastline": "land.geojson", "depths": "depths.nc", "model": "swan", "swan": swan}
    base = {"name": "Round", "position": {"lat": 0, "lon": -3}, "depth_m": 200, "waves": SWELL}
    base |= {"devices": ["rm3"], "shelter": shelter, "plant": plant(15, 90)}
    return write(folder / "round.yml", json.dumps(base | settings))
