"""Records that are not steady: their recent years, and what a report then says."""

from dataclasses import replace

import numpy as np
import pytest
from by_hand import KW_M, LCOE, case, yearly

from helpers import chapter_text, page_one, sea, study_of
from reportgen.analysis.coast import cell_figures
from reportgen.analysis.coast.group import compare_points
from reportgen.analysis.power import resource
from reportgen.analysis.power.validation import with_correction
from reportgen.figures import trend as figures


def powers(values):
    return yearly(np.sqrt(np.array(values) / KW_M))


RISE = 9 + np.arange(12) / 2 + [0.1, -0.1] * 6  # a mean of 11.75, and of 13.25 in its later half
EITHER = 20 + np.arange(12) + 7.5 * (np.arange(12) >= 6)
LIMITS = {"zone_limits_kw_m": [13, 15]}


@pytest.mark.parametrize(
    ("values", "first", "mean"),
    [
        (RISE, 2007, 13.25),
        ([19, 21] * 7 + [29, 31] * 4, 2015, 30),
        (EITHER, 2007, 36),
        (10 + np.arange(70) / 10 + [0.1, -0.1] * 35, 2041, 15.45),
        ([19, 21] * 6 + [29, 31] * 17, 2017, 30),
    ],
)
def test_the_recent_years_follow_a_step_or_are_the_later_half_and_thirty_at_most(
    values, first, mean
):
    found = resource.measure(study_of(powers(values)))
    assert (found.recent.first_year, found.recent_kw_m) == (first, pytest.approx(mean))


def test_a_steady_record_has_no_recent_years():
    results = case(powers([18, 22] * 6), measured=True)
    assert (results.trend.change, results.resource.recent_kw_m) == (None, None)
    assert results.verdict.confidence == "good" and "recent" not in page_one(results)


def test_the_range_holds_that_of_the_recent_years_which_has_no_step():
    """Their s / √n is √(8 / 7 / 8), with t(0.95, 7) = 1.8946. The model adds 15 %."""
    found = resource.measure(study_of(powers([21, 19] * 12 + [29, 31] * 4)))
    half = np.hypot(1.8946 / 7**0.5, 1.645 * 0.15 * 30)
    assert found.recent.plausible_kw_m == pytest.approx((30 - half, 30 + half), abs=1e-3)
    low = found.mean_power_kw_m * (1 - found.uncertainty.range_share)
    assert found.plausible_kw_m == pytest.approx((low, 30 + half), abs=1e-3)


def test_the_range_holds_what_a_buoy_measured_in_the_last_years_of_a_drifting_model():
    true = sea(60, step_hours=24, start="1961-01-01")
    true["hs"] = np.resize(true.hs[:1461], len(true))
    model = true.assign(hs=true.hs * np.linspace(0.55, 1, len(true)) ** 0.5)
    buoy = true[true.time >= "2015"]
    buoy = buoy.assign(hs=buoy.hs * np.random.default_rng(0).normal(1, 0.03, len(buoy)))
    study = study_of(model, buoy, reference={"series": "b", "correct": True})
    found = resource.measure(with_correction(study))
    measured = resource.measure(study_of(buoy)).mean_power_kw_m
    assert found.mean_power_kw_m < 0.85 * measured
    assert found.plausible_kw_m[0] < 0.99 * measured < found.plausible_kw_m[1]


@pytest.mark.parametrize(("values", "recent"), [(RISE, "13.2"), (RISE[::-1] + 4, "14.2")])
def test_waves_are_not_weak_or_good_unless_the_recent_years_agree(values, recent):
    results = case(powers(values - 0.01), measured=True, climate=LIMITS, cost=None)
    assert results.resource.zone != "intermediate" == results.verdict.zone
    assert results.verdict.headline.startswith("Borderline waves")
    text = page_one(results)
    assert f"Since 2007: {recent} kW/m" in text
    assert "The whole record's mean" in text and "It is borderline" in text
    assert "best taken as borderline" in chapter_text(results, "climate")


def test_a_drift_holds_the_confidence_down_but_calls_for_no_survey():
    results = case(
        powers(40 + RISE), measured=True, tariff=200, cost=3000, terms={"maintenance": 0}
    )
    assert (results.verdict.confidence, results.verdict.next_step) == ("moderate", "quote")
    assert "The record drifts" in chapter_text(results, "decision")


@pytest.mark.parametrize(
    ("order", "tariff", "headline", "hs"),
    [
        (-1, 1.05, "Under the tariff on the whole record, but above it on the recent years", 1.7),
        (1, 0.95, "Above the tariff on the whole record, but under it on the recent years", 2.3),
    ],
)
def test_no_verdict_where_the_choice_of_years_decides_it(order, tariff, headline, hs):
    """The Float's cost goes as 1 / Hs, and the whole record's mean is 2 m."""
    heights = np.linspace(1.45, 2.55, 12)[::order]
    results = case(yearly(heights), measured=True, tariff=tariff * LCOE)
    verdict = results.verdict
    assert verdict.recent_lcoe_per_mwh == pytest.approx(LCOE * 2 / hs, rel=1e-3)
    assert (verdict.headline, verdict.signal) == (headline, "undecided")
    text = page_one(results)
    assert "That depends on which years" in text and "why it changes over the years" in text


def test_a_margin_that_the_recent_years_thin_is_thin():
    """On their own, the whole record's cost and range would be under this tariff."""
    frame = yearly(np.linspace(2.2, 1.8, 12))
    verdict = case(frame, measured=True, tariff=1.14 * LCOE).verdict
    assert verdict.lcoe_range_per_mwh[1] < 1.14 * LCOE
    assert verdict.outcome == "just_below"


@pytest.fixture(scope="module")
def either():
    return case(powers(EITHER), measured=True, tariff=200)


def test_an_unclear_change_counts_as_a_step_but_is_not_called_one(either):
    data = either.to_dict()
    assert (data["trend"]["change"], data["trend"]["step"], data["forecast"]) == (
        "unclear",
        None,
        None,
    )
    assert either.resource.uncertainty.step_share == pytest.approx(6.75 / 29.25)
    assert "either in a step or gradually" in either.skipped["forecast"]
    assert "in a step or gradually, from 22.5 kW/m before 2007 to 36.0 since" in chapter_text(
        either, "decision"
    )
    assert "may be either a step or a trend" in chapter_text(either, "trend")
    assert figures.annual(either).data["Wave power level"][[0, -1]] == pytest.approx([22.5, 36])
    for text in (page_one(either), chapter_text(either, "decision"), chapter_text(either, "data")):
        assert "jump" not in text and "steps" not in text.replace("the steps below", "")


def test_a_comparison_of_points_says_so_too(either):
    (point,) = compare_points(either.site, [either.to_dict()]).points
    assert (point.printed_trend, point.step_year) == ("step or trend", None)
    assert point.recent_kw_m == pytest.approx(36)


def test_a_screen_s_cell_says_so_too():
    study = study_of(powers(EITHER), with_devices=True, devices=["rm3"])
    cell = cell_figures.measure(study)
    assert cell.recent_kw_m == pytest.approx(36) and cell.power_high_kw_m > 36 * (1 + 1.645 * 0.15)
    assert any("either in a step or gradually" in text for text in cell.warnings)
    steady = cell_figures.measure(replace(study, record=study_of(powers([18, 22] * 6)).record))
    assert np.isnan(steady.recent_kw_m)
