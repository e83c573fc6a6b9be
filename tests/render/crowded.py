"""Site files whose first page has as much to say as one can."""

import json

import numpy as np
import pandas as pd

from helpers import sea, write

KM = 1 / 111.195  # in degrees, on the equator
LAND = {"type": "Polygon", "coordinates": [[[-39, 0], [-21, 0], [-21, -1], [-39, -1], [-39, 0]]]}
QUOTE = {"device": "rm3", "investment": 24_000_000, "upkeep_per_year": 600_000, "year": 2026}
LOAN = {"share": 0.6, "rate": 0.07, "years": 12}
FINANCE = {"grant": 0.2, "loan": LOAN, "tax": 0.25, "inflation": 0.02, "escalation": 0}
SCENARIOS = [
    {"id": "cheap", "name": "Low cost", "economics": {"cost_factor": 0.8}},
    {"id": "dear", "name": "High cost", "economics": {"cost_factor": 1.3}},
]


def write_inputs(folder):
    """Twelve years that grow stormier and miss a cyclone, beside a coast; and an island's sun."""
    waves = sea(12, 6, growth=0.08)
    waves = waves[~waves.time.between("2006-09-10", "2006-10-01")].assign(hs=1.3 * waves.hs)
    waves.to_csv(folder / "waves.csv", index=False)
    waves.drop(columns="dir").to_csv(folder / "no-directions.csv", index=False)
    write(folder / "land.geojson", json.dumps(LAND))
    fixes = pd.date_range("2006-09-12", periods=13, freq="6h")
    rows = [f"S1,Marlow,{time},{n / 2},-29.7,115" for n, time in enumerate(fixes)]
    rows += [f"W{y},,{y}-08-0{n} 00:00,{n},-27,25" for y in range(2001, 2013) for n in (1, 2, 3)]
    write(folder / "tracks.csv", "\n".join(["storm,name,time,lat,lon,wind_kt", *rows]))
    hours = pd.date_range("2001", "2002", freq="h", inclusive="left")
    sun = np.clip(0.8 * np.cos((hours.hour - 14) * np.pi / 12), 0, None).round(3)
    pd.DataFrame({"time": hours, "sun": sun}).to_csv(folder / "sun.csv", index=False)


def crowded_site(folder, series="waves.csv", economics=None, **settings):
    """Sheltered and drifting, with a quote, a grant, a loan, scenarios and an island's grid."""
    site = {
        "name": "Harbour Point",
        "position": {"lat": 3, "lon": -30},
        "waves": {"series": series, "direction_convention": "from", "credit": "Made up"},
        "shelter": {"coastline": "land.geojson"},
        "plant": {
            "position": {"lat": KM, "lon": -30}, "depth_m": 60, "units": 12, "demand_mwh": 6000,
        },
        "extremes": {"tracks": "tracks.csv"},
        "devices": ["rm3"],
        "economics": {"tariff_per_mwh": 450, "quote": QUOTE, "finance": FINANCE} | (economics or {}),
        "scenarios": SCENARIOS,
        "island": {"sun": {"series": "sun.csv", "column": "sun"}},
    }  # fmt: skip
    return write(folder / "point.yml", json.dumps(site | settings))
