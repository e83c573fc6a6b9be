"""Data that looks better than it is must not earn a confident verdict."""

import numpy as np
import pandas as pd
import pytest

from helpers import SEA_STATE, assess_text, sea, study_of
from reportgen.analysis.coast.group import compare_points
from reportgen.pipeline.assessment import analyse

LONG = sea(10.1, step_hours=6)
TERMS = {"depth_m": 60, "economics": {"tariff_per_mwh": 135}, "devices": ["aquabuoy"]}
QUOTED = {"tariff_per_mwh": 135, "costs": {"aquabuoy": 800}}


def results(frame, buoy=None, **settings):
    return analyse(study_of(frame, buoy, with_devices=True, **TERMS | settings))


def test_ten_years_of_heights_with_one_year_of_periods_is_a_short_record():
    found = results(LONG.assign(tp=LONG.tp.where(LONG.time < "2002")))
    assert found.verdict.confidence == "low"
    assert any("holds 1.0 years" in warning for warning in found.warnings)


def test_one_reading_does_not_stand_for_a_month():
    frame = LONG[(LONG.time.dt.month != 6) | (LONG.time == "2003-06-10")]
    assert results(frame).verdict.outcome == "incomplete"


def test_monthly_means_say_nothing_of_stability():
    found = results(LONG.resample("MS", on="time").mean().reset_index())
    assert (found.verdict.confidence, found.stability, found.campaign) == ("low", None, None)


def test_a_buoy_with_twice_the_power_withholds_the_verdict():
    verdict = results(LONG, LONG.assign(hs=1.45 * LONG.hs)[:2000]).verdict
    assert (verdict.outcome, verdict.next_step) == ("disputed", "reconcile")


def test_a_correction_is_judged_by_the_bias_that_it_leaves():
    model = LONG.assign(te=0.83 * LONG.tp).drop(columns="tp")
    buoy = LONG.assign(tp=1.25 * LONG.tp)
    found = results(model, buoy, depth_m=None, reference={"series": "b", "correct": True})
    assert found.validation.power_bias_left == pytest.approx(-0.2, abs=0.01)
    assert (found.verdict.confidence, found.verdict.risks[0]) == (
        "low",
        "biased",
    )  # over 20 % in all


def test_a_literature_cost_alone_gives_no_verdict_on_cost():
    verdict = results(LONG.assign(hs=1.3 * LONG.hs)).verdict
    assert verdict.headline == "Good waves, but no cost that a verdict could rest on"
    assert (verdict.literature_costs, verdict.next_step) == (True, "price")


def test_a_change_of_step_within_a_year_is_no_gap():
    time = pd.date_range("2001", "2002", freq="h", inclusive="left")
    time = time[(time.month > 8) | (time.hour % 3 == 0)]
    found = results(
        pd.DataFrame({"time": time, "hs": 1 + np.arange(len(time)) % 2 / 10, "tp": 8.0})
    )
    assert (found.record.coverage, found.access.typical.share) == pytest.approx((1, 1), abs=0.001)


def test_a_winter_only_point_does_not_lead_its_group():
    whole, winter = (results(LONG[:rows], economics=QUOTED) for rows in (1500, 200))
    assert winter.resource.mean_power_kw_m > whole.resource.mean_power_kw_m
    group = compare_points(whole.site, [winter.to_dict(), whole.to_dict()])
    assert [point.zone == "unclassed" for point in group.points] == [False, True]
    assert group.cheapest is group.points[0]


@pytest.mark.parametrize(
    ("settings", "device", "fit", "outcome"),
    [
        ("depth_m: 60\neconomics: {tariff_per_mwh: 330}", "rm3", "suits", "above"),
        ("depth_m: 60\neconomics: {tariff_per_mwh: 2000}", "rm3", "suits", "unconfirmed"),
        ("depth_m: 30\neconomics: {tariff_per_mwh: 330}", "rm3", "none_suits", "above"),
        ("depth_m: 30\ndevices: [aquabuoy, wave-dragon]", "wave-dragon", "suits", "no_cost"),
        (
            "depth_m: 60\neconomics: {tariff_per_mwh: 220, costs: {aquabuoy: 800}}",
            "aquabuoy",
            "suits",
            "just_above",
        ),
        ("depth_m: 500", "rm3", "none_suits", "no_tariff"),
        ("economics: {costs: {rm3: 500}}", "rm3", "no_depth", "no_tariff"),
    ],
)
def test_the_rules_of_the_verdict(tmp_path, settings, device, fit, outcome):
    verdict = assess_text(tmp_path, SEA_STATE + settings).verdict
    assert (verdict.device, verdict.depth_fit, verdict.outcome) == (device, fit, outcome)


def test_confidence_follows_the_data(example):
    names = ("cape-verde", "nora10-hindcast", "portland-maine")
    assert [example(name).verdict.confidence for name in names] == ["low", "moderate", "moderate"]
    assert example(
        "portland-maine"
    ).verdict.doubt_lowers_confidence  # a buoy, but its years persist
    winter = analyse(study_of(sea(0.2), with_devices=True)).verdict
    assert (winter.outcome, winter.confidence) == ("incomplete", "very low")
