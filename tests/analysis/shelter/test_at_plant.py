"""A plant north of a made-up straight coast, where land hides half of the circle.

With a spread of 35°, such a coast leaves 0.989, 0.887, 0.500 and 0.113 of seas that come 0°, 45°,
90° and 135° off its normal.
"""

import json

import numpy as np
import pytest

import reportgen
from helpers import chapter_text, invoke, page_one, sea, write
from reportgen.analysis.coast.group import compare_points
from reportgen.waves import rays

KM = 1 / 111.195  # in degrees, on the equator
LAND = {"type": "Polygon", "coordinates": [[[-39, 0], [-21, 0], [-21, -1], [-39, -1], [-39, 0]]]}
DATA = {"lat": 3, "lon": -30}  # over 300 km from that land
CHEAP = {"tariff_per_mwh": 900, "costs": {"rm3": 900}}


def off(km, lon=-30):
    return {"lat": km * KM, "lon": lon}


def site_file(folder, waves, **settings):
    write(folder / "land.geojson", json.dumps(LAND))
    if not isinstance(waves, dict):
        waves.to_csv(folder / "w.csv", index=False)
        waves = {"series": "w.csv", "direction_convention": "from", "measured": True}
    base = {"name": "Bay", "position": DATA, "waves": waves, "devices": ["rm3"]}
    base |= {"shelter": {"coastline": "land.geojson"}, "plant": {"position": off(1)}}
    return write(folder / "bay.yml", json.dumps(base | settings))


@pytest.fixture
def assess(tmp_path):
    return lambda waves, **more: reportgen.assess(reportgen.load_site(site_file(tmp_path, waves, **more)))  # fmt: skip


def state(direction=90, hs=2):
    return {"sea_state": {"hs_m": hs, "te_s": 9.03, "direction_deg": direction}}


def year(direction=90, years=1):
    return sea(years, 12).assign(dir=direction)


def test_half_of_a_sea_along_the_coast_arrives_and_all_that_follows_uses_it(assess):
    found, alike = assess(year(), economics=CHEAP), year()
    plant, offshore = found.at_plant, found.resource.mean_power_kw_m
    assert (plant.share, plant.share_error) == pytest.approx((0.5, 0.15), abs=0.002)
    assert (
        plant.mean_power_kw_m == found.verdict.power_kw_m == pytest.approx(offshore / 2, rel=0.004)
    )
    assert plant.monthly_power_kw_m == pytest.approx(
        found.resource.monthly_power_kw_m / 2, rel=0.004
    )
    assert plant.mean_hs_m == pytest.approx(found.resource.mean_hs_m / 2**0.5, rel=0.002)
    assert plant.distance_to_shore_km == pytest.approx(1, abs=0.01)
    assert 55 < plant.direction_deg < 70  # a half-normal spread of 35° has a mean of 28°
    there = assess(alike.assign(hs=alike.hs / 2**0.5), plant={}, economics=CHEAP)
    assert found.devices["rm3"].mean_power_kw == pytest.approx(there.devices["rm3"].mean_power_kw, rel=0.005)  # fmt: skip
    assert found.campaign.margin_kw_m == pytest.approx(offshore / 12, rel=0.004)
    assert found.devices["rm3"].uncertainty_share > there.devices["rm3"].uncertainty_share + 0.08
    assert offshore == pytest.approx(2 * there.resource.mean_power_kw_m)


def test_the_transfer_s_error_joins_the_budget_and_no_range_goes_below_zero(assess):
    found = assess(year())
    total = np.hypot(found.resource.uncertainty.total_share, 0.15 / 0.5)
    assert found.at_plant.uncertainty.total_share == pytest.approx(total, rel=0.005)
    ends = found.at_plant.mean_power_kw_m * (1 + 1.645 * total * np.array([-1, 1]))
    assert found.at_plant.plausible_kw_m == pytest.approx(ends, rel=0.01)
    assert assess(state(0)).at_plant.share_error == pytest.approx(0.25 * 0.989, abs=0.002)
    lee = assess(year(135))
    assert lee.at_plant.plausible_kw_m[0] == 0
    assert "may well be twice as much" in page_one(lee)
    assert "buoys measured twice" in " ".join(lee.data_warnings)


def test_ten_measured_years_have_low_confidence_once_carried_and_are_told_to_measure(assess):
    found = assess(year(0, 10.1), economics=CHEAP)
    assert (found.verdict.confidence, found.verdict.next_step) == ("low", "measure")
    text = page_one(found)
    assert "Measure the waves at the plant" in text and "replace the estimate of shelter" in text
    assert "longer model record" not in text
    for chapter in ("climate", "stability", "trend"):
        assert "describes the data's own position" in chapter_text(found, chapter)


def test_a_steady_sea_that_turns_towards_the_plant_is_said_to_change_there_alone(assess):
    waves = year(years=12).assign(hs=lambda rows: 2 + rows.time.dt.year % 2 / 50, tp=10)
    results = assess(waves.assign(dir=np.where(waves.time.dt.year < 2007, 90, 0)))
    assert results.verdict.recent_kw_m == pytest.approx(results.resource.mean_power_kw_m, rel=0.05)
    assert "The waves at the plant are not steady" in page_one(results)
    assert "The waves that reach the plant do change" in chapter_text(results, "trend")
    (point,) = compare_points(results.site, [results.to_dict()]).points
    assert (point.recent_kw_m, point.recent_at_data_kw_m) == (results.verdict.recent_kw_m, None)


@pytest.mark.parametrize(("weak", "printed"), [(12, "13 kW/m"), (13, "12.")])
def test_the_power_is_not_rounded_into_another_class(assess, weak, printed):
    """Half of 0.49 x 2.4² x 9.03 = 25.5 kW/m arrives."""
    results = assess(state(hs=2.4), climate={"zone_limits_kw_m": [weak, 15]})
    assert f"Wave power at the plant {printed}" in page_one(results)


def test_a_depth_bends_the_rays_and_caps_the_height(assess):
    """Snell's law with friction leaves 0.844 on this 1:50 beach; 0.903 × 8 m is over 0.6 × 10 m."""
    plant = {"position": off(0.5), "depth_m": 10}
    waves = year(0).assign(tp=10)
    waves.loc[100:106, "hs"] = [4, 6, 7, 8, 7, 6, 4]
    site = {"plant": plant, "physics": {"te_over_tp": 0.903}}
    found = assess(waves[200:], **site).at_plant
    assert (found.share, found.share_error) == pytest.approx((0.844, 0.2 * 0.844), abs=0.02)
    assert assess(state(0, hs=8), plant=plant).at_plant.mean_hs_m == pytest.approx(6)


def test_the_data_s_depth_never_stands_in_for_the_plant_s(assess):
    found = assess(state(), depth_m=60)
    assert (found.at_plant.method, found.verdict.depth_m) == ("straight", None)
    assert found.devices["rm3"].suits_depth is None


def test_the_distance_to_the_shore_is_the_default_for_the_cable(assess):
    def costed(**settings):
        return assess(state(0), **settings).devices["rm3"].reference_model.distance_km

    assert costed() == pytest.approx(1, abs=0.01)
    assert costed(distance_to_shore_km=7) == 7
    far = assess(state(0), distance_to_shore_km=1, plant={"position": off(40)})
    assert "is 40.0 km from the nearest shore" in " ".join(far.data_warnings)


def test_rows_without_a_direction_fare_as_their_calendar_month(assess):
    waves = year()
    waves["dir"] = np.where(waves.index % 3, np.where(waves.time.dt.month <= 6, 0, 135), np.nan)
    found = assess(waves)
    shares = found.at_plant.monthly_power_kw_m / found.resource.monthly_power_kw_m
    assert shares == pytest.approx([0.989] * 6 + [0.113] * 6, abs=0.005)


def test_a_plant_at_the_data_s_own_spot_has_its_waves(assess):
    here = {"position": off(1), "depth_m": 60}
    found = assess({"sea_state": {"hs_m": 2, "te_s": 9}}, **here, plant={"position": off(1.4), "depth_m": 50})  # fmt: skip
    assert (found.at_plant.share, found.at_plant.share_error, found.verdict.depth_m) == (1, 0, 50)
    assert "has the same waves" in chapter_text(found, "at_plant")
    assert assess(state(), **here, plant={"position": off(1.6)}).at_plant.method == "straight"


def test_a_deep_spot_at_the_record_s_position_loses_nothing(assess):
    found = assess(state(120), position=off(20), depth_m=3000, plant={"position": off(20), "depth_m": 1000})  # fmt: skip
    assert found.at_plant.method == "refracted"
    assert found.at_plant.share == pytest.approx(1, abs=0.02)


def test_a_record_that_is_sheltered_where_the_plant_is_open_gets_a_warning(assess):
    found = assess(state(0), position={"lat": -1.02, "lon": -30})
    assert "hides from the wave data" in " ".join(found.data_warnings)
    assert "The plant may have much more" in page_one(found).partition("Is this a good place")[0]
    assert "hides from the wave data" not in " ".join(assess(state(0)).data_warnings)


def test_a_spot_just_ashore_is_moved_500_m_out(assess):
    found = assess(state(), plant={"position": off(-0.3)})
    assert (found.spot.moved_m, 1000 * found.spot.distance_to_shore_km) == pytest.approx((800, 500), abs=25)  # fmt: skip
    assert "is moved 8" in " ".join(found.data_warnings)


@pytest.mark.parametrize(
    ("waves", "plant", "reason"),
    [
        (year(np.nan).drop(columns="dir"), {"position": off(1)}, "does not say where most of its waves"),
        (year(np.where(np.arange(730) % 3, np.nan, 0)), {"position": off(1)}, "does not say where most"),
        (year(0), {"position": off(-30)}, "is on land, 30.0 km from the shore"),
        (year(0), {"position": off(1), "depth_m": 8}, "under 10 m of water"),
        (year(0), {"position": off(1, lon=30)}, "too far for it to describe the same sea"),
    ],
    ids=["no directions", "few directions", "inland", "shallow", "slipped sign"],
)  # fmt: skip
def test_where_the_waves_cannot_be_carried_the_figures_are_the_open_sea_s(assess, waves, plant, reason):  # fmt: skip
    found, open_sea = assess(waves, plant=plant, economics=CHEAP), assess(waves, plant={}, economics=CHEAP)  # fmt: skip
    assert open_sea.verdict.signal in ("promising", "marginal")
    assert (found.at_plant, found.verdict.signal) == (None, "undecided")
    assert reason in found.skipped["at_plant"] and found.skipped["at_plant"] in found.data_warnings
    assert found.verdict.power_kw_m == open_sea.verdict.power_kw_m
    opening = page_one(found)[:330]
    assert "open sea" in opening
    if plant["position"] == off(1):
        assert "Land hides the bearings from 90° to 270°" in opening
    if plant["position"]["lon"] == 30:
        assert "0.009° N, 30.000° W is far nearer" in " ".join(found.data_warnings)


def test_under_a_twentieth_is_given_but_has_no_cost(assess):
    found = assess(year(180), economics=CHEAP, plant={"position": off(1), "units": 5})
    assert found.at_plant.share == pytest.approx(0.011, abs=0.002)
    assert (found.verdict.signal, found.verdict.lcoe_per_mwh, found.economics) == ("no", None, None)
    assert [device.lcoe_per_mwh for device in found.devices.values()] == [None]
    assert "$/MWh" not in page_one(found)


def buoy_at(tmp_path, waves, position, power=0.3, **settings):
    noise = np.random.default_rng(1).normal(1, 0.04, len(waves))
    buoy = waves.assign(hs=(waves.hs * power**0.5 * noise).round(2)).drop(columns="dir")
    buoy.to_csv(tmp_path / "buoy.csv", index=False)
    return {"series": "buoy.csv", "position": position, "measured": True, **settings}


def test_a_year_at_the_plant_corrects_the_carried_waves_and_replaces_their_error(assess, tmp_path):
    waves = sea(1, 6).assign(dir=90)
    plain = assess(waves)
    found = assess(waves, reference=buoy_at(tmp_path, waves, off(2.5), correct=True))
    assert found.resource.mean_power_kw_m == plain.resource.mean_power_kw_m
    assert found.resource.uncertainty == plain.resource.uncertainty
    assert found.validation.power.relative_bias == pytest.approx(0.5 / 0.3 - 1, abs=0.03)
    assert found.at_plant.share == pytest.approx(0.3, abs=0.01)
    assert found.at_plant.is_checked and found.at_plant.share_error < 0.03
    assert "buoy.csv" in [source.name for source in found.provenance.inputs]
    modelled = {"series": "w.csv", "direction_convention": "from"}
    long = sea(11, 12).assign(dir=90)
    long.to_csv(tmp_path / "w.csv", index=False)
    checked = assess(modelled, reference=buoy_at(tmp_path, long[:800], off(1)))
    assert "The waves at the plant are checked" in chapter_text(checked, "data")
    assert "have already been measured" in chapter_text(checked, "campaign")
    assert "They are for the same spot." in chapter_text(checked, "validation")
    short = assess(waves, reference=buoy_at(tmp_path, waves[:600], off(2.5), correct=True))
    assert short.at_plant.share == pytest.approx(0.3, abs=0.02)
    assert short.at_plant.share_error == 0.15


def test_a_record_corrected_to_a_buoy_elsewhere_starts_from_that_buoy(assess, tmp_path):
    """The buoy is off the same coast, so that its shadow is not counted again."""
    waves = sea(1, 6).assign(dir=90)
    reference = buoy_at(tmp_path, waves, off(1, lon=-29), 0.5, correct=True, depth_m=40)
    found = assess(waves, reference=reference)
    assert found.spot.data_position == pytest.approx((KM, -29))
    assert found.resource.depth_m == 40
    assert found.at_plant.share == pytest.approx(1, abs=0.01)


def test_a_buoy_that_checks_the_offshore_model_is_no_check_of_the_shelter(assess, tmp_path):
    waves = sea(1, 6).assign(dir=135)
    waves.to_csv(tmp_path / "model.csv", index=False)
    found = assess({"series": "model.csv"}, reference=buoy_at(tmp_path, waves, DATA, 1))
    assert found.resource.uncertainty.source == "checked"
    assert (found.at_plant.is_checked, found.at_plant.share_error) == (False, 0.15)
    assert "may well be twice as much" in page_one(found)


def test_a_buoy_in_deep_water_does_not_stand_for_a_plant_in_the_surf(assess, tmp_path):
    waves = sea(0.4, 6).assign(dir=0)
    reference = buoy_at(tmp_path, waves, off(2.2), 1, correct=True)
    assert (
        assess(waves, reference=reference, plant={"position": off(0.3), "depth_m": 4}).at_plant
        is None
    )


def test_a_buoy_in_the_lee_but_not_at_the_plant_is_not_said_to_fault_the_plant_s_power(
    assess, tmp_path
):
    waves = sea(1, 6).assign(dir=90)
    text = page_one(assess(waves, reference=buoy_at(tmp_path, waves, off(3.5), 0.5)))
    assert "shelter may explain the difference" in text and "too high" not in text


def test_a_slipped_sign_within_reach_stops_the_verdict(assess):
    found = assess(year(180), plant={"position": {"lat": -3, "lon": -30}}, economics=CHEAP)
    assert (found.verdict.signal, found.verdict.next_step) == ("undecided", "check_figures")
    assert "3.000° N, 30.000° W is far nearer" in page_one(found)[:250]


def test_a_spot_is_not_given_up_on_a_record_from_the_other_side_of_the_land(assess):
    found = assess(year(180), position={"lat": -1.5, "lon": -30})
    assert (found.verdict.signal, found.verdict.next_step) == ("no", "get_open_record")
    assert "other seas may" in found.verdict.headline


def test_a_point_without_a_plant_does_not_outrank_those_that_have_one(assess):
    both = [assess(year(), economics=CHEAP, plant=plant) for plant in ({}, {"position": off(1)})]
    group = compare_points(both[0].site, [one.to_dict() for one in both])
    assert [point.open_sea for point in group.points] == [False, True]


def test_a_profile_starts_from_the_carried_waves(assess, tmp_path):
    write(tmp_path / "p.csv", "distance_km,depth_m\n0,300\n1,200\n2,2\n")
    shore = {"profile": "p.csv", "facing_deg": 0, "converter_depth_m": 299}
    found = assess(state(), nearshore=shore)
    assert found.verdict.power_kw_m == pytest.approx(found.resource.mean_power_kw_m / 2, rel=0.05)
    assert "of that at the plant's position" in chapter_text(found, "nearshore")


def grid(folder, waves):
    """One cell, at the data's position."""
    cell = waves.set_index("time").rename(columns={"hs": "swh", "tp": "pp1d", "dir": "mwd"})
    cell.to_xarray().expand_dims(latitude=[0.3, 0.8], longitude=[-30.0, -29.5]).to_netcdf(folder / "g.nc")  # fmt: skip
    return {"series": "g.nc", "measured": True}


def test_a_sheltered_position_without_a_plant_keeps_its_figures_and_says_so(assess, tmp_path):
    waves = grid(tmp_path, year(135, 10.1))
    own = assess(waves, position={"lat": 0.3, "lon": -30}, plant={})
    found = assess(waves, position=off(1), plant={})
    assert (own.shadow, own.verdict.confidence, own.notices) == (None, "good", ())
    assert found.verdict.power_kw_m == own.verdict.power_kw_m
    assert (found.at_plant, found.verdict.confidence) == (None, "low")
    assert "open sea" in page_one(found)[:200]
    assert found.data_warnings == own.data_warnings
    done = invoke("build", "bay.yml", "--format", "json", cwd=tmp_path)
    line = "plant: {position: {lat: 0.00899321, lon: -30}, depth_m: DEPTH}"
    assert line in " ".join(done.stderr.split())
    rows = year(135)
    corrected = buoy_at(tmp_path, rows, {"lat": 0.8, "lon": -29.5}, 1, correct=True)
    assert assess(grid(tmp_path, rows), position=off(1), plant={}, reference=corrected).shadow
    assert assess(grid(tmp_path, year(0)), position=off(1), plant={}).shadow is None


def test_a_new_tariff_traces_no_ray_again(tmp_path, monkeypatch):
    monkeypatch.setenv("REPORTGEN_CACHE", "on")
    plant = {"position": off(1), "depth_m": 60}

    def build(tariff):
        path = site_file(tmp_path, state(), plant=plant, economics={"tariff_per_mwh": tariff})
        assert reportgen.build(path, tmp_path / "out", formats="json", jobs=1).failed == {}
        return json.loads((tmp_path / "out/bay/results.json").read_bytes())

    first = build(100)
    monkeypatch.delattr(rays, "trace")
    second = build(200)
    assert (second["at_plant"], second["verdict"]["tariff_per_mwh"]) == (first["at_plant"], 200)
