"""Seeded inputs for the benchmark. Run in a process of its own, which may use much memory."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr
from scipy.signal import lfilter

HOURS = 350_640  # 40 years
PRICED = "economics: {tariff_per_mwh: 330}\nplant: {units: 3, demand_mwh: 4000}\n"
SCENARIOS = """scenarios:
  - {id: dear, economics: {cost_factor: 1.3}}
  - {id: aided, economics: {finance: {grant: 40%, loan: {share: 60%, rate: 7%, years: 12}}}}
  - {id: large, plant: {units: 10}}
  - {id: priced, economics: {costs: {rm3: 5000}, interest_rate: 8%}}
  - {id: worn, economics: {losses: {array: 5%, ageing_per_year: 1%}}}
"""


def record(rows: int, seed: int, start: str = "1981-01-01") -> pd.DataFrame:
    """An hourly, seasonal sea whose storms last days."""
    random = np.random.default_rng(seed)
    time = pd.date_range(start, periods=rows, freq="h", unit="s")
    memory = np.exp(-1 / 40)
    weather, swell = lfilter([np.sqrt(1 - memory**2)], [1, -memory], random.normal(size=(2, rows)))
    hs = 1.7 * np.exp(0.25 * np.cos(2 * np.pi * time.day_of_year / 365.25) + 0.33 * weather)
    columns = {"hs": hs, "tp": 9.5 * np.exp(0.1 * weather + 0.13 * swell), "dir": 280 + 20 * swell}
    return pd.DataFrame({"time": time} | columns).round({"hs": 2, "tp": 2, "dir": 0})


def site(path: Path, data: str, more: str = "") -> None:
    """A site file at 60 m."""
    path.parent.mkdir(exist_ok=True)
    path.write_text(f"name: {path.stem}\ndepth_m: 60\nwaves: {{series: {data}}}\n{more}")


def grid(path: Path, waves: pd.DataFrame, side: int, step: float = 0.5) -> None:
    """A square of cells of `step` degrees, each with the same record."""
    cells = np.ones((1, side, side), np.float32)
    dims = ("time", "latitude", "longitude")
    xr.Dataset(
        {
            key: (dims, waves[column].to_numpy(np.float32)[:, None, None] * cells)
            for key, column in (("swh", "hs"), ("pp1d", "tp"))
        },
        {
            "time": waves["time"].to_numpy(),
            "latitude": np.arange(side) * step,
            "longitude": np.arange(side) * step,
        },
    ).to_netcdf(path)


def island(folder: Path) -> None:
    """Oahu, with 30 three-hourly years from a buoy's position, without and with made-up depths."""
    from scipy.ndimage import distance_transform_edt

    from reportgen.waves.shoreline import Box, gshhg

    record(HOURS * 3 // 4, 0).iloc[::3].to_csv(folder / "island.csv", index=False)
    text = "name: Oahu\nposition: {lat: 24.453, lon: -162}\nwaves: {series: island.csv}\n"
    (folder / "island.yml").write_text(text)
    (folder / "depths.yml").write_text(text + "shelter: {depths: depths.nc}\n")
    box = Box(-159.2, 20.4, -156.8, 22.6)
    lat, lon = np.arange(box.south, box.north, 1 / 240), np.arange(box.west, box.east, 1 / 240)
    land = gshhg().land(box).holds(*np.meshgrid(lat, lon, indexing="ij"))
    km = 0.45 * (distance_transform_edt(~land) - distance_transform_edt(land))
    elevation = np.maximum(-25 * km - 4 * km * np.abs(km), -4500).clip(None, 1000).astype("i2")
    xr.Dataset({"elevation": (("lat", "lon"), elevation)}, {"lat": lat, "lon": lon}).to_netcdf(
        folder / "depths.nc"
    )


def island_grid(folder: Path, years: int) -> None:
    """A site with some hourly years, and the same site with a grid."""
    rows, random = years * 8766, np.random.default_rng(1)
    table = record(rows, 0)
    time, memory = table["time"].dt, np.exp(-1 / 15)
    gusts, cloud = lfilter([np.sqrt(1 - memory**2)], [1, -memory], random.normal(size=(2, rows)))
    noon = np.cos(2 * np.pi * (time.hour - 11.5) / 24)
    hours = table[["time"]].assign(
        load_kw=5000 + 1200 * np.cos(2 * np.pi * (time.hour - 15) / 24) + 150 * cloud,
        pv=0.8 * noon.clip(0) / (1 + np.exp(cloud - 1)),
        wind_per_kw=0.85 * ((3 * np.sqrt(table["hs"]) + 2 + 2.2 * gusts) / 10).clip(0, 1) ** 3,
    )
    hours.to_csv(folder / f"island{years}.csv", index=False, float_format="%.4g")
    table.to_csv(folder / f"waves{years}.csv", index=False)
    plant = "plant: {units: 10}\n"
    site(folder / f"bare{years}.yml", f"waves{years}.csv", plant)
    columns = {"demand": "load_kw", "sun": "pv", "wind": "wind_per_kw"}
    series = "".join(
        f"  {key}: {{series: island{years}.csv, column: {name}, timezone: UTC}}\n"
        for key, name in columns.items()
    )
    site(folder / f"island{years}.yml", f"waves{years}.csv", f"{plant}island:\n{series}")


def main(folder: Path) -> None:
    """One record, and the same fifty points on a fine grid and on a coarse one."""
    record(HOURS, 0).to_csv(folder / "record.csv", index=False)
    site(folder / "record.yml", "record.csv")
    priced = (folder / "record.yml").read_text() + PRICED
    (folder / "priced.yml").write_text(priced)
    (folder / "scenarios.yml").write_text(priced + SCENARIOS)
    # Off Barbers Point, among the Hawaiian islands, from a buoy's position 500 km away.
    record(HOURS * 3 // 4, 0).to_csv(folder / "thirty.csv", index=False)
    offshore = "name: Oahu\nposition: {lat: 24.453, lon: -162}\nwaves: {series: thirty.csv}\n"
    (folder / "offshore.yml").write_text(offshore)
    plant = "plant: {position: {lat: 21.323, lon: -158.149}, depth_m: 60}\n"
    (folder / "spot.yml").write_text(offshore + plant)
    for years in (10, 30):
        island_grid(folder, years)
    places = [f"{{id: p{n}, position: {{lat: {n // 10}, lon: {n % 10}}}}}" for n in range(50)]
    for name, side, step in (("fine", 40, 0.25), ("coarse", 3, 5.0)):
        grid(folder / f"{name}.nc", record(2 * 8766, 0).iloc[::3], side, step)
        site(folder / f"{name}.yml", f"{name}.nc", f"devices: [rm3]\npoints: [{', '.join(places)}]")


def larger(folder: Path) -> None:
    """A record ten times as long, twenty sites, and two grids."""
    record(10 * HOURS, 0, "1821-01-01").to_csv(folder / "long.csv", index=False)
    site(folder / "long.yml", "long.csv")
    for number in range(20):
        site(folder / f"coast/site{number}.yml", f"{number}.csv")
        record(HOURS, number).to_csv(folder / f"coast/{number}.csv", index=False)
    for name, side in (("small", 8), ("large", 80)):
        grid(folder / f"{name}.nc", record(2 * 8766, 0), side)
        site(folder / f"{name}.yml", f"{name}.nc", "position: {lat: 2, lon: 2}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
    if "--all" in sys.argv:
        larger(Path(sys.argv[1]))
