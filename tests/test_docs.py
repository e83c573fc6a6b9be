"""The manual's examples run, and what it says of the settings is true.

A code block whose first line is a comment with a path is that file.
"""

import re
import shutil

import pandas as pd
import pytest
import xarray as xr
from ruamel.yaml import YAML

import reportgen
from helpers import ROOT, SITES, sea, write
from reportgen.config.site import Site

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
NAMED = re.compile(r"\{?# ([\w./-]+\.\w+)( #\})?\n")


def blocks(page, *languages):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    found = re.findall(r"(?ms)^```(\w+)\n(.*?)^```", text)
    return [(language, code) for language, code in found if not languages or language in languages]


def save_named(code, folder):
    match = NAMED.match(code)
    return match and write(folder / match[1], code[match.end() :])


@pytest.fixture
def project(tmp_path):
    """The examples, and stand-ins for the downloads that the manual speaks of."""
    data = shutil.copytree(SITES, tmp_path / "sites") / "data"
    buoy = sea(2)
    buoy.assign(hs=1.1 * buoy.hs).to_csv(data / "model.csv", index=False)
    buoy.assign(time=buoy.time + pd.Timedelta(hours=10)).to_csv(data / "buoy.csv", index=False)
    for name in ("la-palma", "lanzarote"):
        buoy[:100].to_csv(data / f"{name}.txt", index=False)
    waves = buoy[:20].set_index("time")[["hs", "tp"]].rename(columns={"hs": "swh", "tp": "mwp"})
    grid = xr.Dataset.from_dataframe(waves).expand_dims(lat=range(5, 26), lon=range(65, 91))
    grid.to_netcdf(data / "era5-india-1979.nc")
    return tmp_path


def results_of(page, folder):
    paths = [path for _, code in blocks(page) if (path := save_named(code, folder))]
    sites = [reportgen.load_site(path) for path in paths if path.parent == folder / "sites"]
    return {site.id: [*map(reportgen.assess, site.points or [site])] for site in sites}


def test_the_worked_examples(project):
    ((checked,),) = results_of("reference/site-file.md", project).values()
    (shore,) = results_of("methods/shore.md", project)["shore"]
    (storms,) = results_of("methods/storms.md", project)["storms"]
    assert storms.extremes.peaks == 58
    assert "December gale" in [storm.name for storm in storms.extremes.storms]
    assert checked.validation.correction and not checked.validation.better_shift_hours
    assert shore.verdict.depth_m == 30


def test_the_example_of_shelter(project):
    (sheltered,) = results_of("methods/shelter.md", project)["sheltered"]
    assert 0.2 < sheltered.at_plant.share < 0.8
    assert sheltered.spot.moved_m == 0


def test_the_example_of_a_quote(project):
    (pilot,) = results_of("guides/finance.md", project)["pilot"]
    assert pilot.finance.loan == pytest.approx(23.5e6 * 0.8 * 0.6)
    assert pilot.scenarios["dear"].finance.investment == pytest.approx(23.5e6 * 1.3)
    assert pilot.data_warnings == ()


def test_the_example_of_a_price_per_kw(project):
    (quote,) = results_of("methods/costs.md", project)["priced"]
    assert (quote.verdict.cost_basis, quote.verdict.cost_year) == ("user", 2026)
    assert quote.devices["rm3"].reference_model.units == 20


def test_the_device_example(project):
    (trial,) = results_of("guides/devices.md", project)["trial"]
    assert trial.devices["our-buoy"].mean_power_kw == 55


def test_the_examples_of_several_points(project):
    found = results_of("guides/points.md", project)
    assert (len(found["india"]), len(found["canary"])) == (20, 2)


@pytest.mark.parametrize("page", ["tutorials/python.md", "guides/python-data.md"])
def test_python_pages_run_and_print_what_they_show(
    page, project, monkeypatch, capsys, blank_figures
):
    monkeypatch.chdir(project)
    names = {}
    for language, code in blocks(page, "python", "text"):
        if language == "python":
            exec(code, names)
        else:
            assert capsys.readouterr().out == code
    assert names["results"].verdict


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_fragments_are_valid(page):
    for _, code in blocks(page, "yaml"):
        settings = YAML(typ="safe").load(code)
        if not NAMED.match(code):
            for point in settings.pop("points", [{}]):
                point.pop("id", None)
                Site.model_validate({"name": "A"} | settings | point)
