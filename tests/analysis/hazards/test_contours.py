"""The values for the two shipped records are those of virocon 2.4.0."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import exponweib, lognorm, norm

from helpers import SITES, chapter_text, sea, study_of
from reportgen.analysis.hazards import contours, extremes, joint_model
from reportgen.errors import NotPossibleError
from reportgen.figures import extremes as figures
from reportgen.figures.kit.style import draw

SEA = sea(6)


@pytest.fixture(autouse=True)
def no_intervals(monkeypatch):
    """Their bootstrap is slow, and contours do not use them."""
    monkeypatch.setattr(extremes.pareto, "limits", lambda _, events: (events, events))


def traced(frame, **settings):
    study = study_of(frame, **settings)
    return contours.trace(study, extremes.estimate(study))


def shipped(name, *columns):
    frame = pd.read_csv(SITES / f"data/{name}.csv.gz", usecols=range(len(columns) + 1))
    frame.columns = ["time", *columns]
    return frame.assign(time=frame.time.str.rstrip("Z").to_numpy("datetime64[s]"))


@pytest.fixture(scope="module")
def buoy():
    return shipped("ndbc-44007", "hs", "tz")


def unlimited(frame, **settings):
    """The contours without our limits on their periods, which virocon does not have."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(contours, "LONGEST_OVER_RECORD", 100)
        patch.setattr(contours, "shortest_period", lambda hs, *_: 0 * hs)
        return traced(frame, **settings)


def normal_variables(hs, tz):
    """Sea states as standard normal pairs, by SciPy's distributions with virocon's fit to the buoy."""
    heights = exponweib(7.7864, 0.68445, scale=0.20694)
    periods = lognorm(0.32394 / (1 + 0.40416 * hs), scale=3.6193 + 5.7672 * np.sqrt(hs / 9.81))
    return norm.isf(heights.sf(hs)), norm.isf(periods.sf(tz))


def test_buoy_44007(buoy):
    found = traced(buoy, extremes={"return_years": [20]})
    free = unlimited(buoy, extremes={"return_years": [20]})
    assert (found.period, found.sea_state_hours, found.weighted) == ("tz", 1, False)
    assert [*vars(found.heights).values()] == pytest.approx([0.20694, 0.68445, 7.7864], rel=1e-3)
    assert [*vars(found.periods).values()] == pytest.approx(
        [3.6193, 5.7672, 0, 0.32394, 0.40416], abs=1e-3
    )
    assert (len(found.classes.rows), *found.classes.rows[[0, -1]]) == (11, 17346, 77)
    for key, radius, top, periods, outside, steep in (
        ("1", 3.6856, 6.996, (8.490, 13.12, 13.010, 2.108), 62, 43),
        ("20", 4.3886, 9.910, (9.416, 15.85, 15.476, 1.772), 0, 69),
        ("50", 4.5839, 10.863, (9.688, 16.72, 16.241, 1.689), 0, 92),
        ("100", 4.7267, 11.602, (9.891, 17.40, 16.824, 1.631), 0, 105),
    ):
        ring, fitted = found.by_years[key], free.by_years[key].period_s
        assert (ring.radius, ring.top_hs_m) == pytest.approx((radius, top), abs=0.005)
        assert (ring.top_period_s, fitted.max(), *fitted[[90, 270]]) == pytest.approx(
            periods, abs=0.02
        )
        # Mapped back, every point lies on the circle, one to each degree.
        across, up = normal_variables(ring.hs_m, fitted)
        circle = radius * np.exp(1j * np.radians(np.arange(360)))
        assert across + 1j * up == pytest.approx(circle, abs=0.01)
        assert (ring.period_s == fitted).sum() == 360 - steep - ring.points_too_long
        assert (ring.rows_outside, ring.points_too_steep) == (outside, steep)
        assert ring.period_s.max() == pytest.approx(min(periods[1], 16.42), abs=0.02)
        steepness = 2 * np.pi * ring.hs_m / (9.81 * ring.period_s**2)
        assert (steepness <= np.interp(ring.period_s, [6, 12], [1 / 10, 1 / 15])).all()
    assert [ring.extrapolated for ring in found.by_years.values()] == [False] * 3 + [True] * 2
    assert found.rows_too_steep == 0
    assert ["cut at 16.4 s" in text for text in found.cautions] == [True]


@pytest.mark.parametrize(
    ("asked", "at_top", "longest"), [(None, 14.56, 25.87), ("tz", 10.99, 11.53)]
)
def test_nora10_in_either_of_its_periods(asked, at_top, longest):
    found = unlimited(shipped("nora10", "hs", "tp", "tz"), extremes={"period": asked})
    assert (found.period, found.period_converted) == (asked or "tp", False)
    assert found.quoted.top_hs_m == pytest.approx(13.99, abs=0.01)
    fitted = found.quoted.period_s
    assert (fitted[0], fitted.max()) == pytest.approx((at_top, longest), abs=0.02)


def test_the_steepest_seas_by_hand():
    """T = √(2π Hs / (g S)), at either end of each limit."""
    hs = np.array([1.0, 20.0])
    assert contours.shortest_period(hs, "tz", 0.9) == pytest.approx([2.531, 13.862], abs=0.002)
    assert contours.shortest_period(hs, "tp", 0.9) == pytest.approx([3.100, 17.895], abs=0.002)
    assert contours.shortest_period(hs, "te", 0.9) == pytest.approx([2.790, 16.106], abs=0.002)


def test_a_calm_sea_gets_narrower_classes(buoy):
    found = unlimited(buoy.assign(hs=0.15 * buoy.hs))
    assert found.classes.width_m == 0.25
    assert found.quoted.top_hs_m == pytest.approx(0.15 * 10.863, abs=0.005)
    assert found.quoted.period_s.max() < 20


@pytest.mark.parametrize("frame", [SEA.assign(hs=SEA.hs / 30), SEA.assign(tp=8.0)])
def test_a_flat_sea_or_a_fixed_period_is_refused(frame):
    with pytest.raises(NotPossibleError, match="varying period"):
        traced(frame)


def test_a_table_has_none_for_the_reason_that_it_has_no_storms(example):
    results = example("cape-verde")
    assert results.contours is None
    assert results.skipped["contours"] == results.skipped["extremes"]


def test_ice_holds_no_sea_states():
    frozen = SEA.time.dt.month <= 3
    found = traced(SEA.assign(hs=SEA.hs.mask(frozen, 0), tp=SEA.tp.mask(frozen)))
    assert found.quoted.radius == pytest.approx(norm.isf(3 / (50 * 275 * 24)), abs=1e-4)
    assert found.seen_hs_m.min() > 0


def test_lost_winters_do_not_lower_the_contours():
    """The same year six times over, and then with five of its winters lost."""
    year = sea(1)[:2920]
    years = [year.assign(time=year.time + pd.DateOffset(years=n)) for n in range(6)]
    whole = pd.concat(years, ignore_index=True)
    gapped = whole[whole.time.dt.month.between(4, 10) | (whole.time.dt.year == 2001)]
    before, after = (traced(f, extremes={"threshold_m": 2.5}).quoted for f in (whole, gapped))
    assert after.top_hs_m == pytest.approx(before.top_hs_m, rel=0.02)


def test_storms_that_lost_their_period_still_count():
    lost = traced(SEA.assign(tp=SEA.tp.mask(SEA.hs > 4)))
    assert lost.quoted.top_hs_m == pytest.approx(traced(SEA).quoted.top_hs_m, rel=1e-6)


def test_a_mean_period_is_converted_and_says_so():
    found = traced(SEA.rename(columns={"tp": "tm01"}))
    assert (found.period, found.period_converted) == ("tz", True)


def test_cautions_for_wide_tops_and_shallow_water():
    spread = np.random.default_rng(1).normal(size=len(SEA)) * 0.01 * SEA.hs**2
    found = traced(SEA.assign(tp=10 * np.exp(spread)), depth_m=5)
    text = " ".join(found.cautions)
    assert "too narrow at the top" in text
    assert "From the 1-year contour up, the highest seas would break in 5 m" in text


def test_heights_map_to_normal_values_and_back_far_into_both_tails():
    heights, normal = joint_model.Heights(0.2, 0.7, 0.5), np.array([-6.0, 0, 6])
    assert heights.at(normal)[1] == pytest.approx(0.2 * np.log(4 / 3) ** (1 / 0.7))
    assert heights.normal(heights.at(normal)) == pytest.approx(normal, abs=1e-6)


def test_own_return_periods_join_the_standard_four():
    study = study_of(SEA, extremes={"return_years": [10000, 2.5, 1, 0.5, 0.1, 2.5]})
    storms = extremes.estimate(study)
    found = contours.trace(study, storms)
    assert [level.years for level in storms.levels[:4]] == [1, 10, 50, 100]
    assert [*found.by_years] == ["0.1", "0.5", "1", "2.5", "10", "50", "100", "10000"]
    assert {*found.by_years} == {*storms.return_hs_m} == {*storms.cautious_hs_m}
    assert storms.return_hs_m["0.1"] is None  # storms are rarer than ten a year
    assert np.diff([ring.top_hs_m for ring in found.by_years.values()]).min() > 0


def test_portland_shows_its_contours_and_lists_their_points(example):
    results = example("portland-maine")
    assert "50-year contour peaks at 10.9 m" in chapter_text(results, "extremes").replace(
        "\xa0", " "
    )
    table = pd.DataFrame(draw(figures.contours, results)[1].data)
    assert [*table] == ["return_years", "hs_m", "tz_s", "duration_h"]
    assert [*table.iloc[2 * 360]] == pytest.approx([50, 10.863, 9.688, 1], abs=0.02)
    assert len(table.dropna()) == 4 * 360
    assert len(results.to_dict()["contours"]["by_years"]["50"]["period_s"]) == 360


def test_the_readings_that_chance_leaves_outside():
    """exp(-4.5) is 0.011109. A Poisson mean of 2.777 spells passes 6 in 2.3%, and 7 in 0.8%."""
    assert contours.rows_outside_by_chance(1000, 3, 3) == pytest.approx((11.109, 4 * 7), rel=1e-4)


def test_a_contour_that_misses_a_second_kind_of_sea_is_not_acceptable():
    assert traced(SEA).too_narrow == []
    swell = SEA.assign(tp=SEA.tp.mask(SEA.index % 400 == 0, 19))
    assert 50 in [contour.years for contour in traced(swell).too_narrow]
