import copy
import io
import json

import pandas as pd
import pytest
from by_hand import KW_M, LCOE, case

import reportgen
from helpers import (
    PLAIN,
    SEA_STATE,
    assess_text,
    check_wording,
    index_page,
    page_one,
    sea,
    text_of,
    write,
)
from reportgen.analysis.coast.group import compare_points
from reportgen.analysis.coast.overview import Entry
from reportgen.figures import group as figures
from reportgen.figures.kit.style import draw
from reportgen.pipeline.assessment import assess_group
from reportgen.render.index import render_index
from reportgen.render.overview_files import overview_csv


def test_points_rank_by_power_and_the_cheapest_need_not_be_the_strongest():
    """The cost of energy goes as the device's cost over the height."""
    points = [case(1.0, name="Cove"), case(3.0, name="Cape", cost=1800), case(2.0, name="Bay")]
    group = compare_points(points[0].site, [point.to_dict() for point in points])
    assert [point.name for point in group.points] == ["Cape", "Bay", "Cove"]
    assert [p.mean_power_kw_m / KW_M for p in group.points] == pytest.approx([9, 4, 1])
    assert [p.lcoe_per_mwh / LCOE for p in group.points] == pytest.approx([1.2, 1, 2])
    assert group.cheapest.name == "Bay"


@pytest.fixture(scope="module")
def offshore():
    """19.6 kW/m, and 81.3 $/MWh."""
    return case(2.0)


def point(offshore, name, share=None, error=0.1, cost=None, lon=0.0, open_sea=False):
    """The content of results.json for a plant that gets a share of the offshore power."""
    found = copy.deepcopy(offshore.to_dict())
    found["site"] |= {"id": name.lower(), "name": name, "lat": 24.0, "lon": -162.0}
    found["spot"] = {"lat": 21.0, "lon": -158 + (lon or share or 0), "depth_m": 50}
    found["verdict"] |= {"open_sea": open_sea, "lcoe_per_mwh": cost or LCOE / (share or 1)}
    if share is not None:
        power = share * 4 * KW_M
        found["verdict"]["power_kw_m"] = power
        found["at_plant"] = {"share": share, "share_error": error, "mean_power_kw_m": power}
        found["at_plant"] |= {"monthly_power_kw_m": [power] * 12, "mean_hs_m": 2 * share**0.5}
    return found


def compared(offshore, *points):
    group = compare_points(offshore.site, points)
    check_wording(text := page_one(group))
    return group, text


@pytest.mark.parametrize(("share", "front"), [(0.56, ["cape"]), (0.57, ["cape", "bay"])])
def test_a_lead_must_pass_the_combined_error_of_two_plants(offshore, share, front):
    """1.645 × √(0.1² + 0.1²) is 0.233 of the offshore power."""
    shares = {"Lee": 0.1, "Bay": share, "Cape": 0.8}
    group, text = compared(offshore, *(point(offshore, *pair) for pair in shares.items()))
    assert [p.name for p in group.points] == ["Cape", "Bay", "Lee"]
    assert group.to_dict()["strongest"] == group.to_dict()["cheapest"] == front
    assert "at the data's own position the power is 19.6 kW/m" in text
    if len(front) == 1:
        assert "Cape has the most wave power of 3 points, 15.7 kW" in text
        assert "cost least at Cape" in text
    else:
        assert "At Cape and Bay it is 11.2 to 15.7 kW" in text and "within the error" in text
        assert "at Cape and Bay, energy would cost about 102 to 143 $/MWh" in text
        assert "cost least" not in text and group.cheapest is None


def test_two_prices_on_one_spot_share_their_error(offshore):
    pair = point(offshore, "Dear", 0.5, cost=110), point(offshore, "Cheap", 0.5, cost=100)
    assert compared(offshore, *pair)[0].cheapest.name == "Cheap"


@pytest.mark.parametrize(("cost", "words"), [(1000, "about 81.3 $"), (1020, "81.3 to 82.9 $")])
def test_costs_that_hardly_differ_name_no_winner(offshore, cost, words):
    points = case(2.0, name="One"), case(2.0, name="Two", cost=cost)
    text = compared(offshore, *(one.to_dict() for one in points))[1]
    assert "No point is clearly the cheapest: at One and Two" in text and words in text


def test_powers_that_hardly_differ_name_no_winner(offshore):
    points = case(2.02, name="One"), case(2.0, name="Two")
    assert "They differ by under 3%" in compared(offshore, *(p.to_dict() for p in points))[1]
    assert (
        "No site clearly has the most wave power: the strongest 2 have 19.6 to 20.0"
        in index_page(points)
    )


def test_the_open_seas_figures_win_nothing(offshore):
    unknown = point(offshore, "Reef", open_sea=True)
    group, text = compared(offshore, unknown, point(offshore, "Cape", 0.9), point(offshore, "Lee", 0.2))  # fmt: skip
    assert [p.name for p in group.points] == ["Cape", "Lee", "Reef"]
    assert group.cheapest.name == "Cape" and group.drawn[-1].zone == "unclassed"
    assert "The ranking leaves out Reef, where land may shelter" in text
    text = compared(offshore, unknown, point(offshore, "Bar", open_sea=True, cost=200))[1]
    assert "The open sea has 19.6 kW" in text and "cannot rank them by waves or by cost" in text
    assert "In the open sea's waves, energy would cost about 81 to 200" in text


def test_files_and_charts_have_the_plant_beside_the_data(offshore):
    group = compared(offshore, point(offshore, "Bay", 0.5), point(offshore, "Lee", 0.0, lon=0.1))[0]
    bay = group.to_geojson()["features"][0]
    assert bay["geometry"]["coordinates"] == [-157.5, 21] and bay["properties"]["lon"] == -162
    row = pd.read_csv(io.BytesIO(overview_csv(group.points, "ab"))).iloc[0]
    names = ["mean_power_kw_m", "converter_power_kw_m", "converter_power_month_12_kw_m"]
    assert list(row[[*names, "converter_error_kw_m"]] / KW_M) == pytest.approx([4, 2, 2, 0.4], 1e-3)
    assert draw(figures.places, group)[1].data["lon"] == [-157.5, -157.9]
    bars = draw(figures.ranking, group)[1]
    assert [bar.get_width() / KW_M for bar in bars.figure.axes[0].patches] == pytest.approx([2, 0])
    assert bars.data["low_kw_m"] / KW_M == pytest.approx([2 - 0.658, 0], 1e-3)
    entries = [Entry(p.id, p, []) for p in group.points]
    text = text_of(render_index(entries, PLAIN)["index.html"].decode())
    assert (
        "Bay has the most wave power, at 9.81 kW/m" in text and "Lee 0 of 19.6 in the data" in text
    )


def test_a_lee_shore_on_a_profile_ranks_last(tmp_path):
    write(tmp_path / "p.csv", "distance_m,depth_m\n0,100\n10000,0\n")
    sea(1, 24).assign(dir=270).to_csv(tmp_path / "w.csv", index=False)
    site = "name: %s\nwaves: {series: w.csv}\n"
    site += "nearshore: {profile: p.csv, facing_deg: %d, converter_depth_m: 50, model: simple}"
    lee, west = (assess_text(tmp_path, site % pair) for pair in (("Lee", 90), ("West", 270)))
    group, text = compared(lee, lee.to_dict(), west.to_dict())
    assert "West has the most wave power of 2 points" in text
    assert group.drawn[1].monthly_power_kw_m == pytest.approx(lee.resource.monthly_power_kw_m / 2)


def test_a_verdict_on_the_open_sea_does_not_head_the_comparison(offshore):
    unknown, known = point(offshore, "Reef", open_sea=True), point(offshore, "Lee", 0.2)
    unknown["verdict"] |= {"signal": "not_now", "headline": "Too dear"}
    known["verdict"] |= {"signal": "no", "headline": "Weak waves"}
    group = compare_points(offshore.site, [unknown, known])
    assert (group.signal, group.headline) == ("no", "Weak waves (at 1 of 2 points)")


def test_the_map_draws_the_coastline_that_all_the_points_name(tmp_path, offshore):
    ring = [[-157.7, 20.9], [-157.6, 20.9], [-157.6, 21.1], [-157.7, 21.1], [-157.7, 20.9]]
    write(tmp_path / "land.geojson", json.dumps({"type": "Polygon", "coordinates": [ring]}))
    text = SEA_STATE + "position: {lat: 21, lon: -159}\nshelter: {coastline: land.geojson}\n"
    text += "plant: {position: {lat: 21, lon: -157.5}}\npoints: [{id: east}, {id: west}]"
    site = reportgen.load_site(write(tmp_path / "isle.yml", text))
    group = assess_group(site, [point(offshore, "East", 0.5), point(offshore, "West", 0.2)])
    (land,) = draw(figures.places, group)[1].figure.axes[0].patches
    assert land.get_path().get_extents().extents == pytest.approx([-157.7, 20.9, -157.6, 21.1])
    assert "Coastline: as given in the site file" in page_one(group)
