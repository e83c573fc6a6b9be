"""The calls that `reportgen` offers to a notebook."""

import json
import pickle
import re
import subprocess
import sys
import threading
import warnings
from dataclasses import replace
from datetime import timedelta, timezone
from zoneinfo import ZoneInfo

import made_up_spectra
import numpy as np
import pandas as pd
import pytest
import xarray as xr

import reportgen
from helpers import HOSTILE, SEA_STATE, files_in, sea, text_of, write
from reportgen import InputError
from reportgen.api.calls import undisturbed

SETTINGS = {"name": "Bay", "depth_m": 60, "devices": "rm3", "economics": {"tariff_per_mwh": 300}}
NUMBERS = ("resource", "climate", "devices", "verdict", "finance")


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def rows(years=0.1):
    """With a fill value, which the checks must leave out."""
    found = sea(years, 6).rename(columns={"dir": "direction"})
    found.loc[7, "hs"] = 999.0
    return found


def numbers(results):
    return {key: results.to_dict()[key] for key in NUMBERS}


def from_file(series="a.csv", **more):
    return reportgen.assess(reportgen.make_site(SETTINGS | {"waves": {"series": series}} | more))


def assessed(waves, **more):
    return reportgen.assess(reportgen.make_site(SETTINGS | more), waves=waves)


@pytest.fixture(scope="module")
def results():
    return assessed(rows(1), name=HOSTILE)


def test_read_waves_gives_standard_names_in_utc_and_says_how(tmp_path):
    write(
        tmp_path / "a.csv", "Date,Hm0 (ft),Peak period\n2020-01-01 10:00,10,9\n2020-01-01 11:00,5,8"
    )
    waves = reportgen.read_waves("*.csv", timezone="+10:00")
    assert waves.to_dict("list") == {"hs": pytest.approx([3.048, 1.524]), "tp": [9, 8]}
    assert waves.index[0] == pd.Timestamp("2020-01-01", tz="UTC")
    assert waves.attrs["columns"]["hs"] == "Hm0 (ft)"
    assert "converted from ft" in " ".join(waves.attrs["assumptions"])
    assert json.loads(json.dumps(waves.attrs))["sources"].keys() == {"a.csv"}


@pytest.mark.parametrize(
    "form",
    [
        lambda frame: frame,
        lambda frame: frame.set_index("time").rename_axis(None)[::-1],
        lambda frame: frame.set_index("time").tz_localize("UTC").tz_convert("Asia/Tokyo"),
        lambda frame: frame.convert_dtypes(),
        lambda frame: frame.set_index("time").astype(object).to_xarray(),
        lambda frame: frame.set_index("time").assign(x=1).rename(columns={"x": 0}).to_xarray(),
        lambda frame: xr.Dataset.from_dataframe(frame.set_index("time")),
        lambda _frame: reportgen.read_waves("a.csv"),
        lambda _frame: reportgen.read_waves("a.csv").assign(mine=1),
        lambda _frame: reportgen.read_waves("a.csv").tz_localize(None),
        lambda frame: frame.assign(tp=pd.to_timedelta(frame.tp.mul(1000).round(), unit="ms")),
        lambda frame: (
            frame.set_index("time").tz_localize("UTC").tz_convert("Asia/Tokyo").to_xarray()
        ),
    ],
    ids=[
        "column",
        "index",
        "zone",
        "nullable",
        "Dataset of objects",
        "Dataset with a numbered variable",
        "Dataset",
        "as read",
        "edited",
        "zone removed",
        "durations",
        "Dataset with a zone",
    ],
)
def test_data_from_memory_gives_a_file_s_numbers_and_is_not_changed(form):
    rows().to_csv("a.csv", index=False)
    waves = form(rows())
    before = pickle.dumps(waves.copy(deep=True).to_dict("list"))
    found = assessed(waves)
    assert numbers(found) == numbers(from_file())
    assert found.resource.max_hs_m < 9
    assert pickle.dumps(waves.copy(deep=True).to_dict("list")) == before


def test_spectra_are_worked_out_at_the_site_s_depth_and_an_edit_is_heeded(tmp_path):
    pytest.importorskip("wavespectra")
    write(tmp_path / "a.sp2", made_up_spectra.swan())
    waves, shallow = reportgen.read_waves("a.sp2"), from_file("a.sp2", depth_m=20)
    assert numbers(assessed(waves, depth_m=20)) == numbers(shallow)
    waves["hs"] *= 2
    edited = assessed(waves, depth_m=20)
    power = shallow.resource.mean_power_kw_m
    assert edited.resource.mean_power_kw_m == pytest.approx(4 * power, rel=0.001)
    assert "changed in Python" in edited.record.assumptions[0]


def era5_grid():
    """Its heights are 1 m in the north and 2 m in the south, and are packed in the file."""
    time = pd.date_range("2001-01-01", periods=40, freq="6h")
    sway = xr.DataArray(np.resize([-0.1, 0.1], 40), {"valid_time": time})
    hs = sway + xr.DataArray(
        [[1.0, 1], [2, 2]], {"latitude": [15.5, 15], "longitude": [336, 336.5]}
    )
    grid = xr.Dataset({"swh": hs, "pp1d": 9 + sway + 0 * hs})
    grid.to_netcdf(
        "g.nc", encoding={"swh": {"dtype": "i2", "scale_factor": 0.01, "_FillValue": -1}}
    )
    return grid


@pytest.mark.parametrize(
    "form",
    [
        lambda _grid: xr.open_dataset("g.nc"),
        lambda _grid: xr.open_dataset("g.nc", decode_cf=False),
        lambda grid: pytest.importorskip("dask") and grid.chunk(valid_time=7),
        lambda grid: grid.convert_calendar("noleap", "valid_time", use_cftime=True),
        lambda grid: grid.assign(pp1d=(1000 * grid.pp1d).round().astype("timedelta64[ms]")),
    ],
    ids=["lazy", "not decoded", "dask", "noleap", "durations"],
)
def test_a_grid_gives_the_nearest_cell_however_it_was_opened(form):
    with form(era5_grid()) as grid:
        before = repr(grid), repr(grid.swh.attrs)
        found = assessed(grid, position=(15.1, -23.6))
        assert (repr(grid), repr(grid.swh.attrs)) == before
    assert found.resource.mean_hs_m == pytest.approx(2)
    assert found.resource.mean_te_s == pytest.approx(0.83 * 9)


def test_the_site_s_way_of_reading_is_never_passed_over_or_applied_twice():
    rows().to_csv("a.csv", index=False)
    in_feet, site = {"units": {"hs": "ft"}}, reportgen.make_site
    waves = reportgen.read_waves("a.csv", **in_feet)
    for frame in (waves, waves[1:]):
        found = reportgen.assess(site(SETTINGS | {"waves": in_feet}), frame)
        assert found.resource.max_hs_m == waves.hs.max()
        with pytest.raises(InputError, match=r"read_waves\(..., units=\{'hs': 'cm'\}\)"):
            reportgen.assess(site(SETTINGS | {"waves": {"units": {"hs": "cm"}}}), frame)
    local = waves.tz_convert("Asia/Tokyo").tz_localize(None)
    found = reportgen.assess(site(SETTINGS | {"waves": {"timezone": "Asia/Tokyo"}}), local)
    assert found.record.start == np.datetime64("2001-01-01T00:00")


def test_read_waves_takes_a_path_s_glob_and_python_s_time_zones(tmp_path):
    write(tmp_path / "a.csv", "time,hs,tp\n2020-01-01 10:00,1,9\n2020-01-01 11:00,2,8")
    for zone in (ZoneInfo("Australia/Brisbane"), timezone(timedelta(hours=10))):
        waves = reportgen.read_waves(tmp_path.glob("*.csv"), timezone=zone)
        assert waves.index[0] == pd.Timestamp("2020-01-01", tz="UTC")


def test_the_user_s_way_with_numpy_s_errors_is_set_aside_and_put_back():
    with np.errstate(all="raise"):
        with undisturbed():
            assert np.exp(np.array([-1000.0])) == 0
        assert np.geterr()["under"] == "raise"


def test_a_frame_may_have_attrs_of_its_own():
    waves = rows()
    waves.attrs = {"origin": "ECMWF", "position": "unknown"}
    assert assessed(waves).position is None


def test_a_frame_that_has_lost_part_of_its_attrs_is_refused():
    rows().to_csv("a.csv", index=False)
    waves = reportgen.read_waves("a.csv")
    del waves.attrs["measured"]
    with pytest.raises(InputError, match="waves: its attrs have lost 'measured'"):
        assessed(waves)


def test_a_site_keeps_its_files_when_the_working_folder_changes(tmp_path, monkeypatch):
    rows().to_csv("a.csv", index=False)
    write(tmp_path / "a.yml", "name: A\ndevices: rm3\nwaves: {series: a.csv}")
    site = reportgen.load_site("a.yml")
    monkeypatch.chdir(write(tmp_path / "other/a.csv", "Another file of that name").parent)
    assert reportgen.assess(site).record.count == len(rows()) - 1


def test_calls_from_two_threads_take_turns_and_leave_the_warning_filters():
    before, entered, left = list(warnings.filters), threading.Event(), threading.Event()

    def outlast_the_first():
        with undisturbed():
            entered.set()
            left.wait()

    second = threading.Thread(target=outlast_the_first)
    with undisturbed():
        second.start()
        entered.wait(0.2)
    left.set()
    second.join()
    assert warnings.filters == before


def test_what_is_known_of_a_file_goes_with_its_frame():
    rows().assign(lat=10, lon=20).to_csv("a.csv", index=False)
    waves = reportgen.read_waves("a.csv", measured=True)
    for frame in (waves, waves[5:]):
        found = assessed(frame)
        assert (found.record.measured, found.position) == (True, (10, 20))


def test_waves_replace_a_site_file_s_data_and_its_credit(tmp_path):
    text = "name: A\nwaves: {series: gone.csv, credit: Them, units: {hs: ft}}\nscenarios: [{id: x}]"
    found = reportgen.assess(reportgen.load_site(write(tmp_path / "a.yml", text)), waves=rows())
    assert found.resource.mean_hs_m == assessed(rows()).resource.mean_hs_m
    assert found.site.waves.credit is None
    assert found.scenarios["x"].verdict == found.verdict


def test_make_site_takes_python_s_own_types_and_reads_no_project(tmp_path):
    write(tmp_path / "_project.yml", "defaults: {economics: {interest_rate: 1%}}")
    settings = {"name": 44014, "position": np.array([15.1, -23.6]), "depth_m": 1.234}
    settings |= {"plant": {"units": np.int64(3)}, "points": [{"id": 1}]}
    (site,) = reportgen.make_site(settings).points
    assert (site.id, site.position.pair, site.plant.units) == ("1", (15.1, -23.6), 3)
    assert (site.economics.interest_rate, site.ambiguous_numbers) == (0.12, ())
    assert settings["points"] == [{"id": 1}]


def dated(text):
    return pd.DataFrame({"time": [f"0{n}/02/2020" for n in (1, 2)], "hs": 1.0, text: 9.0})


def read_dated():
    dated("tp").to_csv("d.csv", index=False)
    return reportgen.read_waves("d.csv")


@pytest.mark.parametrize(
    ("call", "start", "words"),
    [
        (lambda: reportgen.read_waves("no.csv"), "paths: ", "working folder"),
        (lambda: reportgen.read_waves(3), "paths: ", "got int"),
        (lambda: reportgen.read_waves("a", time_zone="UTC"), "time_zone: ", "'timezone'"),
        (lambda: reportgen.read_waves("a", timezone="Mars"), "timezone: ", "not a time zone"),
        (lambda: reportgen.read_waves("a", position=(95, 0)), "position", "90"),
        (read_dated, "paths: ", "read_waves(..., date_order='dmy')"),
        (lambda: reportgen.make_site("a.yml"), "settings: ", "a dict"),
        (lambda: reportgen.make_site({"name": "A", "tariff": 9}), "settings: ", "{'economics': {'tariff_per_mwh': 9}}"),
        (lambda: reportgen.make_site({"name": "A", "depth_m": np.nan}), "settings: ", "depth_m"),
        (lambda: reportgen.assess(SETTINGS), "site: ", "make_site"),
        (lambda: assessed(None), "waves: ", "assess(site, waves=...)"),
        (lambda: assessed([1, 2]), "waves: ", "a DataFrame"),
        (lambda: assessed(rows()[:0]), "waves: ", "empty"),
        (lambda: assessed(rows().drop(columns="tp")), "waves: ", "no period"),
        (lambda: assessed(rows().drop(columns="time")), "waves: ", "time"),
        (lambda: assessed(rows().rename(columns={"hs": "x"})), "waves: ", "hs"),
        (lambda: assessed(rows().assign(hs=lambda r: 100 * r.hs)), "waves: ", "'units': {'hs': 'cm'}"),
        (lambda: assessed(dated("tp")), "waves: ", "'waves': {'date_order': 'dmy'}"),
        (lambda: assessed(xr.Dataset({"sst": ("x", [1.0])})), "waves: ", "sst"),
        (lambda: assessed(era5_grid().isel(valid_time=[])), "waves: ", "empty"),
        (lambda: assessed(era5_grid()), "waves: ", "make_site({..., 'position': (15.25, -23.75)})"),
        (lambda: assessed(era5_grid().expand_dims(number=2), position=(15, -24)), "waves: ", ".isel()"),
        (lambda: assessed(rows(), devices="rm4"), "settings: ", "rm3"),
        (lambda: reportgen.read_waves("a", position=3), "position: ", "give (15.07, -23.16)"),
        (lambda: reportgen.read_waves("a", columns=["hs"]), "columns: ", "Give a dict, with keys"),
        (lambda: reportgen.make_site({}), "settings: ", "Add the key 'name'"),
        (lambda: reportgen.make_site({"name": "A", "waves": rows()}), "settings: ", "assess(site, waves=...)"),
        (lambda: reportgen.make_site({"name": "A", "waves": {"series": rows()}}), "settings: ", "assess(site, waves=...)"),
        (lambda: assessed(rows().rename(columns={"hs": "x"}).to_xarray()), "waves: ", "It has: time, x, tp"),
        (lambda: assessed(rows().assign(hs="high").to_xarray()), "waves: ", "'hs' must hold numbers"),
        (lambda: reportgen.tables(assessed(rows(), language="fr")), "settings: ", "'fr'"),
        (lambda: reportgen.write_report(assessed(rows()), "a", [1]), "formats: ", "'1' is not a format"),
        (lambda: reportgen.tables({}), "results: ", "assess"),
    ],
)  # fmt: skip
def test_an_error_names_the_argument_and_no_site_file(call, start, words):
    with pytest.raises(InputError) as error:
        call()
    text = str(error.value)
    assert text.startswith(start) and words in text and "site file" not in text, text


def test_tables_hold_the_unrounded_numbers(results):
    costs = reportgen.tables(results)["economics.costs"]
    assert costs["Cost of energy ($/MWh)"].tolist() == [results.verdict.lcoe_per_mwh]
    assert type(costs["Converter"][0]) is str


def test_a_figure_draws_the_results(results):
    figure = reportgen.figure(results, "converters.months")
    factors = 100 * results.devices["rm3"].monthly_power_kw / 286
    assert figure.axes[0].lines[0].get_ydata() == pytest.approx(factors)
    assert figure._repr_png_().startswith(b"\x89PNG")
    with pytest.raises(InputError, match=r"^id: .*no figure 'trend.annual'.*climate.months"):
        reportgen.figure(results, "trend.annual")


def test_results_print_short_and_show_page_one(results):
    assert results.verdict.headline in repr(results) and len(str(results)) < 600
    html = results._repr_html_()
    assert results.verdict.headline in text_of(html) and "Would it pay?" in text_of(html)
    assert "<script>" not in html and "href=" not in html and "figures/" not in html
    assert pickle.loads(pickle.dumps(results)).to_dict() == results.to_dict()


@pytest.mark.parametrize(
    ("changes", "power", "cost"),
    [
        ({}, r"\d", r"\d"),
        ({"outcome": "incomplete"}, "not known$", None),
        ({"open_sea": True}, r"not known\. In the open sea: \d", r"not known\. In the open sea: \d"),
        ({"slips": ("A price",)}, r"\d", r"not known\. On the figures as given: \d"),
        ({"lcoe_per_mwh": 400, "lcoe_by_model_per_mwh": 200}, r"\d", "not known$"),
        ({"is_cut_off": True}, r"\d", "not known$"),
    ],
)  # fmt: skip
def test_printed_results_withhold_what_page_one_does(results, changes, power, cost):
    text = repr(replace(results, verdict=replace(results.verdict, **changes)))
    assert re.search(f"(?m)^  Wave power: {power}", text)
    assert re.search(f"(?m)^  Cost of energy: {cost}", text) if cost else "Cost of" not in text


def test_write_report_replaces_its_own_files_and_no_others(tmp_path, blank_figures):
    site = reportgen.load_site(write(tmp_path / "a.yml", SEA_STATE + "languages: [en, pt]"))
    found, notes = reportgen.assess(site), write(tmp_path / "bay/notes.txt", "Mine")
    written = reportgen.write_report(found, "bay", formats="html")
    assert {"index.html", "index.pt.html", "results.json"} <= {path.name for path in written}
    assert "../index" not in (tmp_path / "bay/index.html").read_text(encoding="utf-8")
    assert json.loads((tmp_path / "bay/results.json").read_bytes()) == found.to_dict()
    reportgen.write_report(found, "bay", formats=["json"])
    assert {n for n in files_in(notes.parent) if n[0] != "."} == {"notes.txt", "results.json"}
    write(tmp_path / "bay/index.html", "Mine")
    with pytest.raises(InputError, match=r"^folder: .*index.html: write_report did not write"):
        reportgen.write_report(found, "bay", formats="html")
    with pytest.raises(InputError, match=r"^formats: 'pfd'"):
        reportgen.write_report(found, "bay", formats="pfd")


def test_write_report_writes_the_brief_with_the_pdf(tmp_path, blank_figures):
    site = reportgen.load_site(write(tmp_path / "a.yml", SEA_STATE))
    written = reportgen.write_report(reportgen.assess(site), "bay")
    assert {"report.pdf", "brief.pdf"} <= {path.name for path in written}
    assert 'href="brief.pdf"' in (tmp_path / "bay/index.html").read_text(encoding="utf-8")


SESSION = """
import gc, locale, logging, os, warnings
import matplotlib, numpy, pandas, xarray

def state():
    loggers = {n: (l.level, l.disabled, l.propagate) for n, l in [("", logging.root), *known]}
    rc = dict.copy(matplotlib.rcParams)
    return (list(warnings.filters), rc, loggers, list(logging.root.handlers), numpy.geterr(),
            gc.get_threshold(), locale.setlocale(locale.LC_ALL), logging.root.manager.disable)

known = [(n, logging.getLogger(n)) for n in ("matplotlib", "weasyprint", "fontTools")]
known[1][1].setLevel(logging.INFO)
matplotlib.rcParams["font.size"] = 21
before = state()
import reportgen
waves = reportgen.read_waves("a.csv")
results = reportgen.assess(reportgen.make_site({"name": "A", "devices": "rm3"}), waves=waves[1:])
reportgen.tables(results), reportgen.figure(results, "climate.months"), results._repr_html_()
assert os.listdir() == ["a.csv"]
short = reportgen.make_site({"name": "A", "devices": "rm3", "waves": {"sea_state": {"hs_m": 2, "te_s": 9}}})
reportgen.write_report(reportgen.assess(short), "out")
assert [n for n, (a, b) in enumerate(zip(before, state())) if a != b] == []
"""


def test_a_whole_session_changes_nothing_of_the_user_s_and_prints_nothing(tmp_path):
    rows(1).to_csv("a.csv", index=False)
    done = subprocess.run([sys.executable, "-c", SESSION], capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
    assert (tmp_path / "out/report.pdf").read_bytes().startswith(b"%PDF")
