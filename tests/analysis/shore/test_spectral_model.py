"""The built-in model against SWAN 41.01 (Delft University of Technology), and against theory."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from helpers import SEA_STATE, assess_text, chapter_text, check_wording, sea, study_of, write
from reportgen.analysis.power.nearshore import transform
from reportgen.waves.record import Profile
from reportgen.waves.surf import Seas, carry, heading_away

SWAN = pd.read_csv(Path(__file__).with_name("swan-plane-beach.csv"), comment="#")
CASES = ["start_hs_m", "start_tp_s", "start_angle_deg"]
BEACH = ([0, 4800], [50, 2])


def follow(frame, profile=BEACH, depth_m=50, **shore):
    settings = {"profile": "p.csv", "facing_deg": 270, **shore}
    study = study_of(frame, nearshore=settings, **({"depth_m": depth_m} if depth_m else {}))
    return transform(replace(study, profile=Profile(*np.array(profile, float)))).profile


def rows(hs, te, angle=0):
    frame = pd.DataFrame({"hs": hs, "te": te, "dir": 270.0 + np.array(angle)})
    return frame.assign(time=pd.date_range("2001", periods=len(frame), freq="3h"))


def steady(hs, te, angle=0):
    return rows([hs] * 3, [te] * 3, [angle] * 3)


def at(transect, depth):
    return next(s for s in transect.quoted if s.depth_m == pytest.approx(depth))


@pytest.mark.parametrize("slope", [100, 1000])
def test_it_agrees_with_swan_between_the_nodes_of_a_wide_grid(slope):
    """Each case fills a month, so that month's mean is its own; the rest widen the grid."""
    cases = [group for _, group in SWAN[SWAN.slope_1_in == slope].groupby(CASES)]
    frame = sea(1, 24).rename(columns={"tp": "te"})
    months = [frame.time.dt.month.to_numpy() == n + 1 for n in range(len(cases))]
    for month, case in zip(months, cases, strict=True):
        first = case.iloc[0]
        frame.loc[month, ["hs", "te", "dir"]] = first.start_hs_m, first.te_s, 270 + first.iloc[3]
    for depth in (10, 5):
        found = follow(frame, ([0, 48 * slope], [50, 2]), converter_depth_m=depth).converter_states
        for month, case in zip(months, cases, strict=True):
            swan = case[case.depth_m == depth].iloc[0]
            assert found.hs[month][0] == pytest.approx(swan.hs_m, rel=0.04)
            assert found.te[month][0] == pytest.approx(swan.te_s, rel=0.01)


@pytest.mark.parametrize(("key", "case"), list(SWAN.groupby(["slope_1_in", *CASES])))
def test_the_means_agree_with_swan(key, case):
    slope, hs, _tp, angle = key
    wobble = np.linspace(0.999, 1.001, 9)  # so that the seas fall between nodes
    frame = rows(hs * wobble, case.te_s.iloc[0] * wobble, angle + wobble - 1)
    found = follow(frame, ([0, 48 * slope], [50, 2]))
    for swan in case[case.depth_m.isin([50, 30, 20, 10, 5])].itertuples():
        assert at(found, swan.depth_m).mean_hs_m == pytest.approx(swan.hs_m, rel=0.04)
        assert at(found, swan.depth_m).shoreward_kw_m == pytest.approx(
            swan.shoreward_kw_m, rel=0.08
        )


def test_the_grid_changes_a_varied_record_little():
    frame = sea(0.2, 12).rename(columns={"tp": "te"})
    found = follow(frame, converter_depth_m=5)
    x = np.linspace(0, 4500, 91)
    seas = Seas(frame.hs.to_numpy(), frame.te.to_numpy(), np.abs(frame.dir.to_numpy() - 270))
    direct = carry(seas, 50, x, 50 - x / 100, x[-1:], 0.038)
    outward = 0.1 * heading_away(seas.angle_deg) * seas.hs_m**2  # 500 m from a shore at 5 km
    hs = np.sqrt(direct.hs_m[0] ** 2 + outward)
    power = direct.power_kw_m[0] + 0.4906 * outward * seas.te_s
    assert found.converter_states.hs == pytest.approx(hs, rel=0.015)
    assert found.converter_states.power == pytest.approx(power, rel=0.03)
    states = found.converter_states
    assert found.headline.power_kw_m == pytest.approx(states.mean(states.power))
    assert found.headline.monthly_kw_m == pytest.approx(states.monthly(states.power), nan_ok=True)


def test_deep_water_data_keeps_its_shoreward_flux_to_a_shallow_start():
    found = follow(steady(0.5, 10), ([0, 500], [15, 10]), depth_m=None, friction_m2_s3=0)
    mean_cosine = 128 / (45 * np.pi)  # of cos⁴
    expected = 0.4906 * 0.5**2 * 10 * mean_cosine
    assert [s.shoreward_kw_m for s in found.quoted] == pytest.approx([expected] * 2, rel=0.01)


def test_half_of_a_sea_that_runs_along_the_coast_heads_away():
    assert heading_away(np.array([0, 90, 180.0])) == pytest.approx([0, 0.5, 1])
    found = follow(steady(2, 8, 90))
    assert found.offshore_share == pytest.approx(0.5)
    start = found.stations[0]
    assert (start.mean_hs_m, start.outward_kw_m / start.power_kw_m) == pytest.approx((2, 0.5), 0.01)


@pytest.mark.parametrize("model", ["simple", "spectral"])
def test_a_sea_from_the_land_grows_with_its_fetch(model):
    """The shore is 5 km from the start, so a quarter of the fetch is left at 12.5 m."""
    found = follow(steady(2, 5, 180), converter_depth_m=12.5, model=model)
    assert found.shore_km == pytest.approx(5)
    assert found.converter_states.hs == pytest.approx(1)
    assert found.converter_states.te == pytest.approx(5)
    assert found.headline.power_kw_m == pytest.approx(0.4906 * 2**2 * 5 / 4, rel=0.005)
    assert found.headline.outward_kw_m == pytest.approx(found.headline.power_kw_m)
    assert [s.shoreward_kw_m for s in found.stations] == [0] * len(found.stations)


@pytest.mark.parametrize("model", ["simple", "spectral"])
def test_a_step_inshore_changes_no_sea_much_whatever_its_direction(model):
    frame = rows(2.0, 7.0, np.arange(5, 360, 10))
    found = follow(frame, ([0, 1000, 10_000], [50, 49, 2]), converter_depth_m=49.9, model=model)
    assert found.converter_states.hs == pytest.approx(2, rel=0.03)
    assert found.headline.share == pytest.approx(1, abs=0.02)


@pytest.mark.parametrize("model", ["simple", "spectral"])
def test_a_sea_from_the_land_is_no_higher_than_the_depth_allows(model):
    shoal = ([0, 100, 200, 9000, 10_000], [50, 3, 50, 50, 2])
    found = follow(steady(6, 8, 180), shoal, converter_depth_m=3, model=model)
    assert found.converter_states.hs == pytest.approx(0.6 * 3)


@pytest.mark.parametrize(("end_m", "shore_m"), [(30, 2500), (50, 6000), (55, 6500)])
def test_the_shore_lies_beyond_a_profile_that_ends_at_sea(end_m, shore_m):
    assert Profile(np.array([0, 1000.0]), np.array([50.0, end_m])).shore_m == shore_m


def test_the_verdict_and_the_chapter_count_the_seas_that_the_converters_get(tmp_path):
    write(tmp_path / "p.csv", "distance_m,depth_m\n0,100\n10000,0\n")
    sea(1, 24).assign(hs=2, tp=6, dir=90).to_csv(tmp_path / "w.csv", index=False)
    shore = "nearshore: {profile: p.csv, facing_deg: 270, converter_depth_m: 50}"
    results = assess_text(tmp_path, "name: A\nwaves: {series: w.csv}\n" + shore)
    assert results.verdict.power_kw_m == pytest.approx(results.resource.mean_power_kw_m / 2, 0.005)
    text = chapter_text(results, "nearshore")
    assert "do not head for the shore bring 4.9 kW/m" in text and "10 km on" in text


def test_what_breaks_on_a_bar_does_not_come_back():
    bar = ([0, 2000, 2500, 3000, 3500], [20, 3, 3, 10, 10])
    before, *_, behind = follow(steady(4, 10), bar, depth_m=20).stations
    assert behind.shoreward_kw_m < 0.2 * before.shoreward_kw_m
    assert behind.mean_hs_m < 0.6 * 3


def test_a_stated_ratio_is_a_cap():
    free, held = (follow(steady(5, 11), **cap) for cap in ({}, {"breaking_ratio": 0.4}))
    assert at(free, 5).mean_hs_m > 2.7  # SWAN has 2.86 m
    assert at(held, 5).mean_hs_m == pytest.approx(0.4 * 5)
    assert (free.breaking_cap, held.breaking_cap) == (None, 0.4)


def test_frozen_rows_stay_calm():
    found = follow(rows([0, 2, 0, 2], [np.nan, 9.03] * 2), converter_depth_m=20)
    assert found.converter_states.hs == pytest.approx([0, 1.875] * 2, rel=0.01)  # SWAN's


def test_a_spectrum_starts_with_its_own_power():
    found = follow(steady(2, 12).assign(power=21.0))
    assert found.stations[0].power_kw_m == pytest.approx(21, rel=0.005)


@pytest.mark.parametrize(
    ("shore", "words", "absent"),
    [
        ("", "built-in spectral model", "0.6 of the depth"),
        (", breaking_ratio: 0.5", "held to 0.5 of the depth", "one period"),
        (", model: simple", "breaks where its height passes 0.6", "spectral"),
    ],
)
def test_the_report_says_which_model(tmp_path, shore, words, absent):
    write(tmp_path / "p.csv", "distance_m,depth_m\n0,50\n4000,10\n")
    results = assess_text(tmp_path, SEA_STATE + f"nearshore: {{profile: p.csv{shore}}}")
    text = chapter_text(results, "nearshore")
    check_wording(text)
    assert words in text
    assert absent not in text
    assert "One profile simplifies the method of Amrutha" in text
    assert ("breaking_ratio" in chapter_text(results, "methods")) == bool(shore)
