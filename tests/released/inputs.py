"""Synthetic sites that between them fill every optional part of the results.

This module imports nothing from reportgen or from `helpers`, because it serves every release alike.
"""

import re
import sys
import textwrap
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr
from scipy.signal import lfilter

TEXTS = {
    "_project.yml": """
        title: Released
        organisation: Harbour Trust
        date: 2030-01-31
        defaults:
          devices: [devices/ours.yml]
        """,
    "devices/ours.csv": """
        Hs/Te,4,8,14
        0.5,1,5,2
        3,20,100,50
        6,50,100,100
        """,
    "devices/ours.yml": """
        name: Ours
        matrix: ours.csv
        rated_kw: 100
        kind: point absorber
        depth_m: [20, 70]
        width_m: 8
        length_m: 8
        spacing_m: 60
        cost_per_kw: 900
        cost_year: 2020
        cost_range_per_kw: [700, 1500]
        co2_g_per_kwh: [20, 60]
        impacts: Its moorings touch the sea bed.
        note: A made-up device.
        sources: Made up.
        """,
    "devices/cheap.yml": """
        name: Cheap
        matrix: ours.csv
        rated_kw: 100
        depth_m: [200, 300]
        cost_per_kw: 100
        """,
    "devices/rm3.yml": """
        name: Our own, under an id of the library
        matrix: ours.csv
        rated_kw: 100
        cost_curve: rm3
        """,
    "tracks.csv": """
        storm,name,time,lat,lon,wind_kt
        A1,Ada,2007-12-11 00:00,16,-24,80
        A1,Ada,2007-12-11 12:00,17,-25,90
        """,
    "profile.csv": """
        distance_km,depth_m
        0,200
        5,60
        10,2
        11,-1
        """,
    "swan.tab": """
        % SWAN version:41.31
        % Xp Yp Depth Hsig Tm_10
        % [m] [m] [m] [m] [sec]
        0. 0. 10. 1.6 9.
        5. 0. -99. -9. -9.
        9. 0. 90. 2.0 10.
        """,
    "scatter.csv": """
        Hs/Tp,4-6,6-8,8-10,10-12
        0-1,300,500,200,50
        1-2,200,1500,1400,400
        2-3,0,500,1200,600
        3-4,0,50,300,300
        """,
    "monthly.csv": "month,mean_kw_m,sd_kw_m,count\n"
    + "".join(
        f"{month},{12 + abs(month - 7)},{7 + abs(month - 7)},625\n" for month in range(1, 13)
    ),
    "full.yml": """
        name: Full
        description: A site with every chapter.
        position: {lat: 16.9, lon: -25.1}
        depth_m: 200
        waves:
          series: waves.csv
          credit: Made up
          licence: CC0
          columns: {time: time, hs: hs, tp: tp, tz: tz, hmax: hmax, direction: dir}
          units: {hs: m}
          date_order: ymd
          timezone: UTC
          direction_convention: from
          measured: false
        seasons: {Wet: [1, 2, 3, 4, 5, 6], Dry: [7, 8, 9, 10, 11, 12]}
        reference:
          series: buoy.csv
          position: {lat: 16.8, lon: -25.1}
          correct: true
          credit: Made up
          licence: CC0
          columns: {time: time, hs: hs, tp: tp, tz: tz, hmax: hmax, direction: dir}
          units: {hs: m}
          date_order: ymd
          timezone: UTC
          direction_convention: from
          measured: true
        nearshore: {profile: profile.csv, facing_deg: 270, converter_depth_m: 55, swan: swan.tab}
        extremes:
          storms: [{name: Ada, date: 2007-12-11}]
          tracks: tracks.csv
          access_period_s: 9
          return_years: [20]
          period: tp
        devices: [devices/ours.yml, aquabuoy]
        economics:
          tariff_per_mwh: 200
          currency: EUR
          per_usd: 0.9
          costs: {aquabuoy: {per_kw: 2000, range_per_kw: [1500, 3000], year: 2015}}
          grid_co2_g_per_kwh: 600
          cost_scale_exponent: 2.5
          model: shares
        plant: {demand_mwh: 50000, share: 0.25}
        notes: {data: A note.}
        """,
    "spectra.yml": """
        name: Spectra
        waves: {series: 99001w2015.txt}
        """,
    "grid.yml": """
        name: Grid
        description: Two points of a gridded file.
        depth_m: 50
        waves: {series: grid.nc, credit: Made up}
        economics: {tariff_per_mwh: 200}
        plant: {demand_mwh: 5000}
        points:
          - {id: a, position: {lat: 15, lon: -26}}
          - {id: b, position: {lat: 16, lon: -25}}
        """,
    "scatter.yml": """
        name: Scatter
        depth_m: 50
        waves: {scatter: scatter.csv, monthly: monthly.csv, period: tp}
        physics: {te_over_tp: 0.9}
        campaign: {margin_kw_m: 3}
        climate: {zone_limits_kw_m: [15, 16]}
        devices: [devices/ours.yml, devices/cheap.yml]
        economics: {tariff_per_mwh: 5}
        """,
    "state.yml": """
        name: One sea state
        waves:
          sea_state: {hs_m: 2, te_s: 9, tp_s: 10, tz_s: 7.5, tm01_s: 8}
        """,
    "long.yml": """
        name: Long
        waves: {series: waves.csv}
        forecast: {order: [5, 2, 5]}
        extremes: {threshold_m: 2}
        campaign: {margin_kw_m: 20}
        nearshore: {profile: profile.csv, converter_depth_m: 900}
        points:
          - id: a
            reference: {series: late.csv}
          - id: b
            waves: {series: daily.csv}
            reference: {series: buoy.csv}
        """,
    "changed.yml": """
        name: A record with a step and ice, and one with years of measurements
        translations: {pt: {name: Mudado}}
        depth_m: 200
        distance_to_shore_km: 30
        waves: {series: waves.csv}
        forecast: {order: [1, 0, 0]}
        points:
          - id: stepped
            translations: {pt: {name: Degrau}}
            waves: {series: stepped.csv}
            depth_m: 12
            extremes: {access_wind_m_s: 9}
            devices: [devices/rm3.yml]
            economics: {tariff_per_mwh: 0.2}
            plant:
              units: 10
              demand_mwh: 1000
              monthly_demand: [2, 2, 2, 1, 1, 1, 1, 1, 1, 2, 2, 2]
          - id: paired
            position: {lat: 16.9, lon: -25.1}
            waves:
              series: model/*.csv
              source: {name: ndbc, station: "99001", start: 2001, end: 2011}
            reference:
              series: measured/*.csv
              source: {name: ndbc, station: "99002", start: 2001, end: 2011}
              measured: true
            extremes: {access_wind_m_s: 9}
            campaign: {margin_kw_m: 20}
            nearshore: {profile: profile.csv, converter_depth_m: 55, model: simple}
        """,
    "driven.yml": """
        name: Carried by SWAN
        waves: {sea_state: {hs_m: 2, te_s: 9}}
        nearshore: {profile: profile.csv, model: swan}
        devices: [pelamis, rm3]
        converters: {periods: {pelamis: tp}}
        """,
    "named.yml": """
        name: Named columns
        waves: &reading
          series: named.xlsx
          sheet: Waves
          station: A
          good_flags: [1]
          columns: {time: [day, hour], te: e, tm01: m, fp: f, station: buoy, flag: q}
        reference: *reading
        """,
}
SITES = [name.removesuffix(".yml") for name in TEXTS if re.fullmatch(r"[a-z]+\.yml", name)]
INSPECTED = {
    "series": [["waves.csv"], ["grid.nc", "--lat", "15", "--lon", "-26"], ["moored.nc"]],
    "scatter": [["scatter.csv"]],
    "points": [["swan.tab"]],
}


def _sea(years, step_hours):
    """A seasonal sea with storms that last days. One of the greatest is on 11 December 2007."""
    random = np.random.RandomState(0)  # its stream is the same in every version of NumPy
    time = pd.date_range(
        "2001-01-01", periods=round(years * 8766 / step_hours), freq=f"{step_hours}h"
    )
    memory = np.exp(-step_hours / 40)
    weather = lfilter([np.sqrt(1 - memory**2)], [1, -memory], random.normal(size=len(time)))
    season = np.cos(2 * np.pi * time.day_of_year.to_numpy() / 365.25)
    hs = 1.7 * np.exp(0.25 * season + 0.33 * weather)
    tp = 8.5 + 0.8 * weather + random.normal(0, 0.7, len(time))
    columns = {
        "hs": hs,
        "hmax": hs * random.normal(1.7, 0.05, len(time)),
        "tp": tp,
        "tz": tp * random.normal(0.75, 0.02, len(time)),
        "dir": random.normal(280, 25, len(time)) % 360,
        "wspd": 7 * np.exp(0.3 * weather),
    }
    return pd.DataFrame({"time": time} | {name: x.round(2) for name, x in columns.items()})


def _flawed(frame):
    """With a row to drop and a value to blank."""
    frame = frame.copy()
    frame.loc[5, "hs"] = -1
    frame.loc[9, "tp"] = 70
    return frame


def _write_changed(folder, sea):
    """A sea that rises by half in 2007 and freezes each February, and a model with its buoy."""
    is_frozen = sea.time.dt.month == 2
    stepped = (sea.hs * np.where(sea.time.dt.year < 2007, 1, 1.5)).round(2).mask(is_frozen)
    sea.assign(hs=stepped, siconc=1.0 * is_frozen).drop(columns="hmax").to_csv(
        folder / "stepped.csv", index=False
    )
    noise = np.random.RandomState(1).normal(0.9, 0.03, len(sea))
    for name, hs in (("model", sea.hs), ("measured", (noise * sea.hs).round(2))):
        (folder / name).mkdir()
        sea[["time", "tp"]].assign(hs=hs).to_csv(folder / name / "all.csv", index=False)


def swan_stand_in(folder):
    """Write a script that starts the tests' SWAN. Returns the variables that it needs.

    The script's bytes are the same on every machine, since a cached table is kept under them.
    """
    script = folder / "swan.exe"
    script.write_bytes(b'#!/bin/sh\nexec "$STAND_IN_PYTHON" -IS "$STAND_IN"\n')
    script.chmod(0o755)
    return {
        "REPORTGEN_SWAN": str(script),
        "STAND_IN": str(Path(__file__).parent.parent / "swan/stand_in.py"),
        "STAND_IN_PYTHON": sys.executable,
        "STAND_IN_LOG": str(folder / "swan.log"),
    }


def _write_spectra(folder):
    """NDBC's density file and its four directional files, for a few days."""
    sea = _sea(0.02, 3)
    rows = {
        "w": [
            f"{hs**2 / 4:.2f} {hs**2 * 0.75:.2f} {tp / 10:.2f}"
            for hs, tp in zip(sea.hs, sea.tp, strict=True)
        ],
        "d": ["270 270 270"] * len(sea),
        "i": ["270 270 270"] * len(sea),
        "j": ["60 60 60"] * len(sea),
        "k": ["30 30 30"] * len(sea),
    }
    for letter, values in rows.items():
        lines = [f"{time:%Y %m %d %H %M} {row}" for time, row in zip(sea.time, values, strict=True)]
        text = "\n".join(["#YY MM DD hh mm .05 .10 .15", *lines])
        (folder / f"99001{letter}2015.txt").write_text(text, encoding="utf-8")


def _write_netcdf(folder):
    sea = _sea(0.4, 24)
    hs = sea.hs.to_numpy()[:, None, None] * np.ones((3, 1)) * [1, 1.1, 1.2, np.nan]
    dims = ("valid_time", "latitude", "longitude")
    xr.Dataset(
        {"swh": (dims, hs), "mwp": (dims, hs * 0 + sea.tp.to_numpy()[:, None, None])},
        {
            "valid_time": sea.time.to_numpy(),
            "latitude": [16, 15.5, 15],
            "longitude": 334 + np.arange(4) / 2,
        },
    ).to_netcdf(folder / "grid.nc")
    moored = xr.Dataset.from_dataframe(sea.set_index("time")[["hs"]])
    moored.assign(deptho=40.0, latitude=15.0, longitude=-26.0).to_netcdf(folder / "moored.nc")


def write_grid(path):
    """Six cells with three years of waves and a depth, which is enough for every map of a screen."""
    sea = _sea(3.01, 6)
    hs = sea.hs.to_numpy()[:, None, None] * [[1, 1.1, 1.2], [0.8, 0.9, np.nan]]
    dims = ("time", "latitude", "longitude")
    variables = {
        "swh": (dims, hs),
        "mwp": (dims, hs * 0 + sea.tp.to_numpy()[:, None, None]),
        "deptho": (dims[1:], np.full((2, 3), 60.0)),
    }
    axes = {"time": sea.time.to_numpy(), "latitude": [15.2, 15.1], "longitude": [-24, -23.9, -23.8]}
    xr.Dataset(variables, axes).to_netcdf(path)
    return path


def _write_workbook(folder):
    sea = _sea(0.03, 3)
    columns = {
        "buoy": "A",
        "day": sea.time.dt.strftime("%Y-%m-%d"),
        "hour": sea.time.dt.strftime("%H:%M"),
        "hs": sea.hs,
        "e": 0.9 * sea.tp,
        "m": 0.8 * sea.tp,
        "f": 1 / sea.tp,
        "q": 1,
    }
    pd.DataFrame(columns).to_excel(folder / "named.xlsx", sheet_name="Waves", index=False)


def write_sites(folder, *only):
    """Write the site files, or only those named, with their data. Returns the folder."""
    (folder / "devices").mkdir(parents=True)
    for name, text in TEXTS.items():
        if only and name.removesuffix(".yml") in {*SITES} - {*only}:
            continue
        (folder / name).write_text(textwrap.dedent(text).lstrip("\n"), encoding="utf-8")
    sea = _sea(11, 6)
    _flawed(sea).to_csv(folder / "waves.csv", index=False)
    buoy = sea[:2000].assign(hs=(0.9 * sea.hs).round(2))
    _flawed(buoy).to_csv(folder / "buoy.csv", index=False)
    buoy.assign(time=buoy.time + pd.Timedelta(hours=6)).to_csv(folder / "late.csv", index=False)
    sea[:2000:4].to_csv(folder / "daily.csv", index=False)
    if (folder / "changed.yml").exists():
        _write_changed(folder, sea)
    _write_spectra(folder)
    _write_netcdf(folder)
    _write_workbook(folder)
    return folder
