"""The atlas of a screened grid, and its site file."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from made_up_grid import screened

from reportgen.analysis.coast.shortlist import Atlas, shortlist
from reportgen.config.load import load_site
from reportgen.config.site import Project
from reportgen.figures import atlas as figures
from reportgen.readers.paths import find_series
from reportgen.render.atlas.pages import atlas_files
from reportgen.render.brand import Brand

BRAND = Brand(Project(), None, None, None)
ONLY_POWER = dict.fromkeys(("month_ratio", "storm_hs_m", "access_share", "capacity_factor"), np.nan)


def test_the_page_opens_with_its_finding_and_links_to_nothing_absent():
    grid = screened([28, 29], -19, lcoe_per_mwh=[700, 520], distance_to_shore_km=[5, 30])
    files = atlas_files(grid, BRAND, ["html"], beyond_km=True).files
    page = files["index.html"].decode()
    assert "Start at <strong>29.000° N, 19.000° W</strong>" in page
    assert "Buoy *1* would cost <strong>at least 520 $/MWh" in page
    assert "Depths are unknown" in page
    links = set(re.findall(r'(?:href|src|data-source)="([^"#:]+)"', page))
    assert links - set(files) == {"screen.csv"}
    assert sum(name.startswith("figures/") for name in files) == 12
    assert "Scroll sideways to see the whole figure" not in page  # each map has a narrow version


@pytest.mark.parametrize(
    ("columns", "advice"),
    [({"distance_to_shore_km": 27}, "is 27.0 km from"), ({"covers_year": False}, "a whole year.")],
)
def test_with_no_place_it_says_what_to_do(columns, advice):
    grid = screened(28, -19, lcoe_per_mwh=np.nan, **ONLY_POWER, **columns)
    files = atlas_files(grid, BRAND, ["html"]).files
    assert advice in files["index.html"].decode()
    assert "shortlist.yml" not in files
    assert b"shortlist.yml" not in files["index.html"]


@pytest.mark.parametrize("series", ["data/*.nc", "data/a.nc"])
def test_the_site_file_works_from_the_output_folder(tmp_path, series):
    home, out = tmp_path / "in [1]", tmp_path / "out" / "atlas"
    for folder in (home / "data", out):
        folder.mkdir(parents=True)
    (home / "data/a.nc").touch()
    text = f"name: 'No: #1'\nwaves: {{series: {series}}}\neconomics: {{interest_rate: 7%}}"
    (home / "coast.yml").write_text(text)
    settings = load_site(home / "coast.yml")
    grid = screened([28, 29], 341, settings, depth_m=[60, np.nan], distance_to_shore_km=[7.25, 12])
    files = atlas_files(grid, BRAND, [], output=out).files
    (out / "shortlist.yml").write_bytes(files["shortlist.yml"])
    site = load_site(out / "shortlist.yml")
    assert site.name == "No: #1"
    found = [(p.position.pair, p.distance_to_shore_km, p.depth_m) for p in site.points]
    assert found == [((28, -19), 7.25, 60), ((29, -19), 12, None)]
    point = site.points[0]
    assert point.economics.interest_rate == 0.07
    (path,) = find_series(point, "waves", point.waves.series)
    assert path.samefile(home / "data/a.nc")


@pytest.mark.parametrize("spacing", [(1, 1), None])
def test_cells_lie_where_they_belong_across_the_date_line(spacing):
    costs, km = [400, 500, 600], [5, 5, 50]
    grid = screened(
        0, [179, -180, -179], None, spacing, lcoe_per_mwh=costs, distance_to_shore_km=km
    )
    (image,) = figures.cost(Atlas(grid, shortlist(grid))).figure.axes[0].images
    west, east, *_ = image.get_extent()
    assert 176 < west < east < 184
    row = image.get_array()[len(image.get_array()) // 2].sum(axis=1)
    columns = [int((lon - west) / (east - west) * len(row)) for lon in (179, 180, 181)]
    cheap, middling, dear = (row[column - 5 : column + 5] for column in columns)
    assert 765 > cheap.max() > middling.max() > dear.min()  # darker, and never white
    assert dear.max() == 765  # the hatching of a lower bound


def test_an_excluded_cell_is_off_the_shortlist_and_the_command_names_the_folder():
    grid = screened([28, 29], -19, lcoe_per_mwh=[700, 520])
    grid = replace(grid, cells=replace(grid.cells, excluded=np.array([False, True])))
    page = atlas_files(grid, BRAND, ["html"], output=Path("_screen")).files["index.html"].decode()
    assert "Start at <strong>28.000° N" in page
    assert "In an excluded area: 1." in page
    assert "<code>reportgen build _screen/shortlist.yml</code>" in page
