"""After an edit to any one setting of the site file, a cached build equals a cold one.

A new setting needs an edit here. Each edit must change the results, or it could not catch a stale
one; those that change no result on these files are in `INERT`.
"""

import copy
import json
import shutil
from typing import get_args

import pandas as pd
import pytest
import xarray as xr
from pydantic import BaseModel

import reportgen
from helpers import sea, write
from reportgen.config.fields import file_settings
from reportgen.config.site import Site
from reportgen.output.manifest import Manifest

OURS = {"devices": ["d.yml"]}
SHORT = OURS | {"waves": {"series": "a.csv"}, "reference": {"series": "b.csv"}}
SITES = {
    "state": OURS | {
        "waves": {"sea_state": {"hs_m": 2, "tp_s": 10}},
        "economics": {"tariff_per_mwh": 300, "currency": "EUR", "per_usd": 0.9, "costs": {"d": {"per_kw": 800}}},
        "plant": {"demand_mwh": 5000},
        "chapters": {"add": [{"file": "own.md"}]},
    },
    "quoted": {
        "devices": ["d.yml", "rm3"],
        "waves": {"sea_state": {"hs_m": 2, "tp_s": 10}},
        "plant": {"units": 3},
        "economics": {
            "tariff_per_mwh": 300,
            "quote": {"device": "d", "investment": 900_000, "upkeep_per_year": 20_000},
            "finance": {"loan": {"share": 0.5, "rate": 0.07, "years": 10}},
        },
    },
    "modelled": {"devices": ["rm3"], "waves": {"sea_state": {"hs_m": 2, "tm01_s": 8}}},
    "table": OURS | {"waves": {"scatter": "s.csv", "period": "tz"}, "depth_m": 30},
    "short": SHORT,
    "tagged": OURS | {block: {"series": "tagged.csv", "station": block, "date_order": "dmy", "good_flags": ["1"]} for block in ("waves", "reference")},
    "book": OURS | {block: {"series": "book.xlsx", "sheet": "A"} for block in ("waves", "reference")},
    "grid": OURS | {
        "position": {"lat": 10, "lon": 20},
        "waves": {"series": "grid.nc"},
        "reference": {"series": "grid.nc", "position": {"lat": 10, "lon": 20}},
    },
    "shore": OURS | {"waves": {"series": "a.csv"}, "nearshore": {"profile": "p.csv", "facing_deg": 270, "model": "simple"}},
    "year": OURS | {"waves": {"series": "year.csv", "measured": True}, "plant": {"demand_mwh": 5000}},
    "storms": OURS | {
        "position": {"lat": 10, "lon": 20},
        "waves": {"series": "storms.csv"},
        "extremes": {"storms": [{"name": "Ada", "date": "2001-01-13"}]},
    },
    "years": OURS | {"waves": {"series": "winter.csv"}, "reference": {"series": "winter-b.csv"}},
    "spot": OURS | {
        "position": {"lat": 10, "lon": 20},
        "waves": {"sea_state": {"hs_m": 2, "tp_s": 10, "direction_deg": 45}},
        "plant": {"position": {"lat": 6.01, "lon": 20}},
        "shelter": {"coastline": "land.geojson"},
    },
    "corrected": OURS | {"waves": {"series": "year.csv"}, "reference": {"series": "buoy.csv", "correct": True}},
    "long": OURS | {"waves": {"series": "long.csv"}, "forecast": {"order": [0, 0, 0]}},
}  # fmt: skip

READING = {
    "short": {
        "series": "year.csv", "credit": "Us", "licence": "CC0", "units.hs": "ft", "units.direction": "rad", "timezone": "+03:00",
        "direction_convention": "to", "measured": True, "columns.time": "p", "columns.hs": "q",
        "columns.te": "r", "columns.tp": "r", "columns.tz": "r", "columns.tm01": "r", "columns.fp": "u",
        "columns.hmax": "r", "columns.direction": "r", "columns.station": "v", "columns.flag": "w",
        "source.name": "ndbc", "source.start": 2001, "source.end": 2002, "source.station": "44007",
    },
    "tagged": {"date_order": "mdy", "station": "B", "good_flags": ["1", "4"]},
    "book": {"sheet": "B"},
}  # fmt: skip
EDITS = {
    "state": {
        "name": "Cove", "description": "Words.", "depth_m": 20, "region_maps": False, "language": "pt",
        "languages": ["es"], "author": "A", "reviewer": "B", "revision": "2", "chapters.omit": ["annex"],
        "chapters.add.0.file": "more.md", "chapters.add.0.after": "data", "chapters.add.0.id": "ours",
        "notes": {"data": "A note."}, "translations.pt.name": "Baía",
        "translations.pt.description": "A", "translations.pt.credit": "B", "translations.pt.licence": "C",
        "translations.pt.notes": {"data": "D"}, "waves.sea_state.hs_m": 2.5, "waves.sea_state.te_s": 7,
        "waves.sea_state.tp_s": 9, "waves.sea_state.tz_s": 7, "physics.te_over_tp": 0.83,
        "physics.density_kg_m3": 1000, "physics.gravity_m_s2": 9.8, "climate.zone_limits_kw_m": [30, 40],
        "devices": ["d.yml", "rm3"], "converters.lookup": "nearest", "converters.periods": {"d": "tp"},
        "uncertainty.model": 0.3, "plant.demand_mwh": 9000, "plant.share": 0.5, "plant.units": 2,
        **{f"economics.{key}": value for key, value in {
            "tariff_per_mwh": 900, "interest_rate": 0.05, "lifetime_years": 10, "losses.downtime": 0.2,
            "losses.electrical": 0.1, "currency": "GBP", "per_usd": 0.7, "costs.d.per_kw": 700,
            "costs.d.range_per_kw": [500, 900], "costs.d.year": 2020, "capital.replacement": 0,
            "capital.installation": 0, "capital.cabling": 0, "capital.grid": 0, "capital.licensing": 0,
            "capital.components": 0, "logistics": 0.1, "maintenance": 0.1, "decommissioning": 0.2,
            "cost_scale_exponent": 2, "grid_co2_g_per_kwh": 600, "model": "reference",
        }.items()},
    },
    "quoted": {"plant.sizes": [1, 3]} | {f"economics.{key}": value for key, value in {
        "quote.device": "rm3", "quote.investment": {"a": 800_000}, "quote.upkeep_per_year": 9000,
        "quote.decommissioning": 9000, "quote.range": 0.2, "quote.year": 2020, "cost_factor": 1.3,
        "losses.array": 0.1, "losses.ageing_per_year": 0.01, "finance.grant": 0.2, "finance.tax": 0.2,
        "finance.loan.share": 0.6, "finance.loan.rate": 0.05, "finance.loan.years": 5,
        "finance.inflation": 0.02, "finance.escalation": 0.02, "finance.tariffs": [300, 200],
        "finance.target_return": 0.2,
    }.items()},
    "modelled": {
        "waves.sea_state.tm01_s": 9, "physics.te_over_tm01": 1.2, "distance_to_shore_km": 20,
        "economics.reference_range": 0.1,
    },
    "table": {
        "waves.scatter": "s2.csv", "waves.monthly": "m.csv", "waves.period": "te", "physics.te_over_tz": 1.1,
        "physics.deep_water": True, "physics.squared_edges": True,
    },
    "short": {
        "reference.correct": True, "climate.hs_bin_m": 0.25, "climate.period_bin_s": 2,
        "climate.period_bands_s": [[0, 8], [8, 30]], "climate.power_bands_kw_m": [20, 30],
        "climate.exploitable_above_kw_m": 15, "climate.exploitable_below_hs_m": 2,
    },
    "grid": {"position.lat": 11, "position.lon": 21, "reference.position.lat": 11, "reference.position.lon": 21},
    "shore": {
        "nearshore.profile": "p2.csv", "nearshore.facing_deg": 300, "nearshore.converter_depth_m": 20,
        "nearshore.friction_m2_s3": 0.1, "nearshore.breaking_ratio": 0.4, "nearshore.swan": "swan.tab",
        "nearshore.model": "spectral",
    },
    "year": {
        "seasons": {"Wet": [1, 2, 3, 4, 5, 6], "Dry": [7, 8, 9, 10, 11, 12]}, "climate.cov_limits": [2, 3],
        "campaign.margin_kw_m": 5, "campaign.power": 0.6, "campaign.significance": 0.2,
        "economics.repairs.per_year": 5, "economics.repairs.hs_m": 1.2, "economics.repairs.hours": 48,
        "plant.monthly_demand": [*range(1, 13)], "extremes.access_hs_m": [1], "extremes.access_hours": [6],
        "extremes.access_period_s": 8, "extremes.access_wind_m_s": 5, "uncertainty.buoy": 0.2,
        "uncertainty.matrix": 0.1,
    },
    "storms": {
        "extremes.threshold_m": 3.6, "extremes.separation_hours": 400, "extremes.storms.0.name": "Bea",
        "extremes.storms.0.date": "2003-01-01", "extremes.tracks": "t.csv", "extremes.return_years": [20],
        "extremes.period": "te",
    },
    "spot": {
        "waves.sea_state.direction_deg": 90, "plant.position.lat": 7, "plant.position.lon": 20.9,
        "plant.depth_m": 5, "shelter.coastline": "land2.geojson", "shelter.model": "rays",
        "shelter.depths": "depths.asc", "shelter.swan.box": [19, 5, 21, 7], "shelter.swan.cell_m": 900,
        "shelter.swan.runs": 9,
    },
    "corrected": {"reference.depth_m": 20},
    "long": {"forecast.order": [1, 0, 0], "forecast.years": 3},
    "years": {"waves.years": [2001, 2001], "reference.years": [2001, 2001]},
}  # fmt: skip
for _site, _edits in READING.items():
    for _block in ("waves", "reference"):
        EDITS.setdefault(_site, {}).update({f"{_block}.{key}": new for key, new in _edits.items()})
# These series are too short for the chapter. Their warnings tell a gap's date and each one's mean.
SERIES = {"series": "isle.xlsx", "sheet": "A", "date_order": "dmy", "timezone": "UTC"}
for _block, (_settings, _edits) in {
    "demand": ({"column": "load", "unit": "kW"}, {"unit": "MW"}),
    "sun": ({"column": "pv", "mean": 0.05}, {"capacity_kw": 2, "mean": 0.06, "unit": "W/m2"}),
    "wind": ({"column": "wind", "mean": 0.05}, {"capacity_kw": 2, "mean": 0.06, "height_m": 10}),
}.items():
    SITES[_block] = SITES["state"] | {"position": {"lat": 10, "lon": 0}, "island": {_block: SERIES | _settings}}  # fmt: skip
    EDITS[_block] = {
        f"island.{_block}.{key}": new for key, new in (_edits | {
            "series": "isle2.xlsx", "column": "other", "sheet": "B", "date_order": "mdy", "stamps": "end",
            "timezone": "+01:00", "columns.time": "later", "credit": "Us", "licence": "CC0",
        }).items()
    }  # fmt: skip
SITES["weather"] = SITES["state"] | {"island": {"weather": {"series": "era5.csv"}}}
EDITS["weather"] = {
    f"island.weather.{key}": new
    for key, new in {
        "series": "era5-b.csv", "credit": "Us", "licence": "CC0", "source.name": "cds",
        "source.start": 2001, "source.end": 2002, "source.station": "1",
    }.items()
}  # fmt: skip
SITES["mixes"] = OURS | {
    "waves": {"series": "year.csv"},
    "plant": {"demand_mwh": 5000, "units": 1},
    "island": {"sun": {"series": "hours.csv", "column": "pv"}, "wind": {"series": "hours.csv", "column": "wind"}},
}  # fmt: skip
EDITS["mixes"] = {"island.diesel_per_mwh": 400}
for _name in ("sun", "wind", "battery_kw", "battery_kwh"):
    _size = _name if "kw" in _name else f"{_name}_kw"
    EDITS["mixes"] |= {f"island.existing.{_size}": 50, f"island.most.{_size}": 60}
    EDITS["mixes"] |= {f"island.costs.{_name}.{key}": new for key, new in (("per_kw", 700), ("upkeep_per_year", 9), ("years", 11))}  # fmt: skip
# What must change with a setting, for the file to be read at all.
WITH = {"island.sun.unit": ("island.sun.column", "ghi"), "island.wind.height_m": ("island.wind.column", "speed")}  # fmt: skip
INERT = {
    "author", "reviewer", "revision", "chapters.omit", *(f"chapters.add.0.{key}" for key in ("file", "after", "id")),
    *(f"island.{block}.{key}" for block in ("demand", "sun", "wind", "weather") for key in ("credit", "licence")),
    *(key for key in EDITS["weather"] if ".source." in key),
    "region_maps", "language", "languages", "notes", "reference.measured", "shelter.model",
    *(f"shelter.swan.{key}" for key in ("box", "cell_m", "runs")),  # the rays do not read them
    *(f"reference.columns.{key}" for key in ("direction", "tz", "tm01")),
    *(f"translations.pt.{key}" for key in ("description", "credit", "licence", "notes")),
    *(f"{block}.{key}" for block in ("waves", "reference") for key in (
        "credit", "licence", "source.name", "source.start", "source.end", "source.station",
        "columns.fp", "columns.station",
    )),
}  # fmt: skip


def settings_of(kind, name=""):
    """The name of every setting that is not itself a block of settings."""
    if isinstance(kind, type) and issubclass(kind, BaseModel):
        fields = kind.model_fields.items()
        return {
            s
            for key, f in fields
            for s in settings_of(f.annotation, f"{name}{key}.") or [name + key]
        }
    return {setting for part in get_args(kind) for setting in settings_of(part, name)}


def test_every_setting_has_an_edit():
    edited = {key for edits in EDITS.values() for key in edits}
    keys_of_lists = {"0", "d", "pt"}
    plain = {
        ".".join(step for step in key.split(".") if step not in keys_of_lists) for key in edited
    }
    assert plain == settings_of(Site)


def write_island_files(folder):
    """Parts of a day, with a long gap from midnight."""
    time = pd.date_range("2001-02-03 12:00", periods=27, freq="1h").delete(range(12, 20))
    share = 0.8 * (time.hour >= 8) * (time.hour < 16) + 0.0
    columns = {
        "load": 900,
        "pv": share,
        "wind": 0.7,
        "other": 0.65,
        "ghi": 900 * share,
        "speed": 11,
    }
    stamps = {"time": time, "later": time + pd.Timedelta(days=1)}
    rows = pd.DataFrame(
        {name: t.strftime("%d/%m/%Y %H:%M") for name, t in stamps.items()} | columns
    )
    for name, sheets in (("isle", {"A": 1, "B": 0.9}), ("isle2", {"A": 0.8})):
        with pd.ExcelWriter(folder / f"{name}.xlsx") as book:
            for sheet, factor in sheets.items():
                scaled = rows.assign(**{key: rows[key] * factor for key in columns})
                scaled.to_excel(book, sheet_name=sheet, index=False)
    rows.to_csv(folder / "isle.csv", index=False)
    hours = pd.date_range("2001", "2002", freq="h", inclusive="left")
    year = {"pv": 0.6 * (abs(hours.hour - 12) < 4), "wind": (hours.dayofyear % 4) / 4}
    pd.DataFrame({"time": hours} | year).to_csv(folder / "hours.csv", index=False)
    weather = pd.DataFrame({"valid_time": time, "u100": 6, "v100": 3})
    weather.to_csv(folder / "era5.csv", index=False)
    weather[:12].to_csv(folder / "era5-b.csv", index=False)


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder, rows = tmp_path_factory.mktemp("files"), sea(0.25, 6)
    spare = {
        "p": rows.time + pd.Timedelta("6h"),
        "q": rows.hs + 0.1,
        "r": rows.tp - 1,
        "u": 0.11,
        "v": "A",
        "w": 1 + 3 * (rows.index % 9 == 0),
    }
    rows.assign(**spare).to_csv(folder / "a.csv", index=False)
    rows.assign(**spare, hs=rows.hs * 1.1).to_csv(folder / "b.csv", index=False)
    for name, years, step in (("year", 1, 6), ("storms", 4, 6), ("long", 10, 48)):
        sea(years, step).to_csv(folder / f"{name}.csv", index=False)
    for seed, name in enumerate(("winter", "winter-b")):
        sea(0.1, 6, seed, "2001-12-15").to_csv(folder / f"{name}.csv", index=False)
    sea(0.3, 6).assign(hs=lambda rows: 1.2 * rows.hs).to_csv(folder / "buoy.csv", index=False)
    days = sea(0.03, 1).assign(qc=lambda rows: 1 + 3 * (rows.index % 9 == 0))
    days["time"] = days.time.dt.strftime("%d/%m/%Y %H:%M")
    tagged = pd.concat(
        days.assign(station=name, hs=days.hs + n / 5)
        for n, name in enumerate(["waves", "reference", "B"])
    )
    tagged.to_csv(folder / "tagged.csv", index=False)
    with pd.ExcelWriter(folder / "book.xlsx") as book:
        for sheet, more in (("A", 0), ("B", 0.2)):
            rows.assign(hs=rows.hs + more).to_excel(book, sheet_name=sheet, index=False)
    write_island_files(folder)
    grid = xr.Dataset(
        {"swh": ("time", rows.hs), "mwp": ("time", rows.tp)}, {"time": rows.time.to_numpy()}
    )
    cells = xr.DataArray([[1, 1.1], [1.2, 1.3]], {"latitude": [10.0, 11], "longitude": [20.0, 21]})
    (grid * cells).to_netcdf(folder / "grid.nc")
    for name, text in {
        "d.yml": "name: D\nmatrix: d.csv\nrated_kw: 100\ncost_per_kw: 900\nco2_g_per_kwh: [20, 60]",
        "d.csv": "Hs/Te,4,8,14\n0.5,1,5,2\n3,20,100,50\n6,50,100,100",
        "s.csv": "Hs/T,4-6,6-8,8-10\n0-1,300,500,200\n1-2,200,1500,1400\n2-3,0,500,1200",
        "s2.csv": "Hs/T,4-6,6-8,8-10\n0-1,900,500,200\n1-2,200,1500,1400\n2-3,0,500,1200",
        "m.csv": "month,mean_kw_m,sd_kw_m\n" + "".join(f"{n},{n + 9},7\n" for n in range(1, 13)),
        "p.csv": "distance_km,depth_m\n0,200\n5,60\n10,2",
        "p2.csv": "distance_km,depth_m\n0,200\n5,40\n10,2",
        "swan.tab": "% SWAN version:41.31\n% Xp Yp Depth Hsig Tm_10\n% [m] [m] [m] [m] [sec]\n0. 0. 10. 1.6 9.\n9. 0. 90. 2.0 10.",
        "land.geojson": '{"type": "Polygon", "coordinates": [[[19, 6], [21, 6], [20, 5.5], [19, 6]]]}',
        "land2.geojson": '{"type": "Polygon", "coordinates": [[[19, 6], [20, 6], [20, 5.5], [19, 6]]]}',
        "depths.asc": "ncols 2\nnrows 2\nxllcenter 19.9\nyllcenter 6\ncellsize 0.2\n90 90\n20 20",
        "own.md": "# Own",
        "more.md": "# More",
        "t.csv": "storm,name,time,lat,lon,wind_kt\n1,Cai,2004-12-29 00:00,10,20,80",
    }.items():
        write(folder / name, text + "\n")
    return folder


def edited(settings, key, value):
    block = settings = copy.deepcopy(settings)
    *path, last = key.split(".")
    for step in path:
        block = block[int(step)] if step.isdigit() else block.setdefault(step, {})
    block[last] = value
    if path[-1:] == ["source"]:
        block.setdefault("name", "era5")
    return settings


@pytest.fixture
def build(files, tmp_path, monkeypatch):
    """The results, the warnings and the page's fingerprint, with the cache "on" or "off"."""
    shutil.copytree(files, tmp_path, dirs_exist_ok=True)

    def run(settings, cache):
        monkeypatch.setenv("REPORTGEN_CACHE", cache)
        site = write(tmp_path / "a.yml", json.dumps({"name": "Bay"} | settings))
        built = reportgen.build(site, tmp_path / cache, formats="json", force=cache == "off")
        assert built.failed == {}
        page = tmp_path / cache / "a"
        results = json.loads((page / "results.json").read_bytes())
        return results, built.warnings, Manifest.read(page).fingerprint

    return run


def differ(results, before):
    return any(results[part] != before[part] for part in before if part != "provenance")


@pytest.mark.parametrize("name", SITES)
def test_a_cached_build_equals_a_cold_one_after_each_edit(name, build):
    before, _warnings, fingerprint = build(SITES[name], "on")
    for key, value in EDITS[name].items():
        settings = edited(SITES[name], key, value)
        settings = edited(settings, *WITH[key]) if key in WITH else settings
        cached = build(settings, "on")
        assert cached == build(settings, "off"), key
        assert cached[2] != fingerprint, f"{key} leaves the page fresh"
        assert key in INERT or differ(cached[0], before), f"{key} changes no result"


# For each setting that names a file: a site, the file, and some of its text with another for it.
FILE_EDITS = {
    "waves.series": ("short", "a.csv", ",2.", ",1."),
    "waves.scatter": ("table", "s.csv", "1500", "15"),
    "waves.monthly": ("table", "m.csv", ",7", ",8"),
    "reference.series": ("short", "b.csv", ",2.", ",1."),
    "nearshore.profile": ("shore", "p.csv", "5,60", "5,30"),
    "nearshore.swan": ("shore", "swan.tab", "1.6", "1.2"),
    "extremes.tracks": ("storms", "t.csv", "Cai", "Dee"),
    "shelter.coastline": ("spot", "land.geojson", "21, 6", "21, 7"),
    "shelter.depths": ("spot", "depths.asc", "20 20", "30 30"),
    "island.demand.series": ("demand", "isle.csv", ",900,", ",800,"),
    "island.sun.series": ("sun", "isle.csv", ",0.8,", ",0.6,"),
    "island.wind.series": ("wind", "isle.csv", ",0.7,", ",0.6,"),
    "island.weather.series": ("weather", "era5.csv", "02-04", "02-05"),
    "devices": ("state", "d.csv", "20,100", "20,90"),
}


@pytest.mark.parametrize("setting", sorted({*file_settings(Site)} - {"chapters.add.file"}))
def test_and_after_an_edit_to_each_file(setting, build, tmp_path):
    name, file, old, new = FILE_EDITS[setting]
    settings = SITES[name] if setting == "devices" else edited(SITES[name], setting, file)
    before = build(settings, "on")[0]
    write(tmp_path / file, (tmp_path / file).read_text().replace(old, new))
    cached = build(settings, "on")
    assert cached == build(settings, "off")
    assert differ(cached[0], before)


def test_and_after_a_second_project_file_appears(build, tmp_path):
    write(tmp_path / "_project.yml", "title: Ours")
    build(SITES["state"], "on")
    write(tmp_path / "_project.yaml", "title: Theirs")
    assert "_project.yaml is ignored" in str(build(SITES["state"], "on")[1])


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("physics.density_kg_m3", 1000),
        ("region_maps", False),
    ],
)
def test_and_so_does_the_map_of_a_region(key, value, build):
    points = [{"id": f"p{n}", "position": {"lat": 10 + n, "lon": 20}} for n in (0, 1)]
    group = OURS | {"waves": {"series": "grid.nc"}, "points": points}
    before = build(group, "on")[0]
    cached = build(edited(group, key, value), "on")
    assert cached == build(edited(group, key, value), "off")
    assert cached[0]["region"] != before["region"]


def test_a_map_that_cannot_be_made_does_not_fail_its_group(build, tmp_path):
    with xr.open_dataset(tmp_path / "grid.nc") as grid:
        later = grid.time + pd.Timedelta(days=365)
        grid.assign_coords(time=later, latitude=[10.0, 12]).to_netcdf(tmp_path / "grid2.nc")
    points = [{"id": f"p{n}", "position": {"lat": 10, "lon": 20 + n}} for n in (0, 1)]
    group = OURS | {"waves": {"series": "grid*.nc"}, "points": points}
    found = build(group, "on")[0]
    assert found["region"] is None
    assert found == build(group, "off")[0]
