"""The errors that a campaign is promised, alone and beside a model."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from helpers import chapter_text, page_one, study_of
from reportgen.analysis.outlook import campaign
from reportgen.analysis.power import resource
from reportgen.analysis.power.validation import with_correction
from reportgen.pipeline.assessment import analyse

TIME = pd.date_range("2001", "2011", freq="D", inclusive="left")
ODD = np.where(TIME.year % 2, 1, -1)
WEATHER = 1 + 0.5 * np.sin(2 * np.pi * np.arange(len(TIME)) / 5)  # cancels in five days
# The sea swings by 30 % from year to year. The model is twice as strong, and knows it exactly
# in odd years; in even years it is a further 20 % high.
SEA = WEATHER * (1 + 0.3 * ODD)
MODEL = 2 * SEA * np.where(ODD == 1, 1, 1.2)
# Over all years the ratio is 2 / (2 × (1.3 + 0.7 × 1.2)), so a month in an even year is out by:
TIED = 1 - (1.3 + 0.7 * 1.2) / 2 / 1.2


def frame(power):
    return pd.DataFrame({"time": TIME, "hs": np.sqrt(power), "te": 10.0}).dropna()


def study(own, reference=None, measured=(False, False), **settings):
    if reference is not None:
        settings |= {"buoy": frame(reference), "reference": {"series": "buoy.csv"}}
    made = study_of(frame(own), with_devices=True, devices=["aquabuoy"], **settings)
    return replace(
        made,
        record=replace(made.record, measured=measured[0]),
        reference=made.reference and replace(made.reference, measured=measured[1]),
    )


def planned(*records, **settings):
    made = study(*records, **settings)
    return campaign.plan(made, resource.measure(made), {})


def by_days(found, name):
    return {option.days: getattr(option, name) for option in found.best_by_length}


def before_widening(found, name, lengths, years):
    def factor(days):
        return stats.t.ppf(0.95, years * 365.25 / days - 1) / 1.645 if days >= 365 else 1

    return [by_days(found, name)[days] / factor(days) for days in lengths]


def test_nora10_over_all_starts(example):
    found = example("nora10-hindcast").campaign
    errors = before_widening(found, "error_share", (30, 91, 183, 365, 730), 22)
    assert errors == pytest.approx([0.60, 0.39, 0.30, 0.25, 0.17], abs=0.02)


def test_sydney_alone_and_tied(real, real_data):
    reference = f'reference:\n  series: {real_data}/mhl_nsw/*\n  timezone: "+10:00"'
    found = real("era5_netcdf/offshore_wave.nc", reference).campaign
    alone, tied = (
        np.array(before_widening(found, name, (91, 183, 365, 730), 20))
        for name in ("error_share", "tied_error_share")
    )
    assert alone == pytest.approx([0.31, 0.23, 0.17, 0.12], abs=0.015)
    assert tied == pytest.approx([0.17, 0.12, 0.094, 0.066], abs=0.015)
    assert (tied / alone).mean() == pytest.approx(found.typical_gain, abs=0.02)
    assert found.one_year.tied_error_share == pytest.approx(found.tied_year_elsewhere, abs=0.005)
    assert found.recommended.days < found.enough_alone.days


@pytest.mark.parametrize(
    ("by", "correct"), [("reference", False), ("reference", True), ("record", False)]
)
def test_the_measurements_are_the_campaign_whichever_record_holds_them(by, correct):
    made = study(MODEL, SEA) if by == "reference" else study(SEA, MODEL, (True, False))
    made = with_correction(with_reference(made, correct=correct))
    assert bool(made.uncorrected) == correct
    found = campaign.plan(made, resource.measure(made), {})
    month = next(o for o in found.options if (o.days, o.start_month) == (30, "March"))
    assert (month.error_share, month.tied_error_share) == pytest.approx((0.3, TIED), abs=0.002)
    assert (found.basis, found.measured_by, found.paired_years) == ("replayed", by, 10)
    assert found.advised_error_share == found.recommended.tied_error_share < 1 / 6
    assert found.recommended.error_share > 1 / 6


def with_reference(made, **settings):
    site = study_of(frame(SEA), reference={"series": "buoy.csv", **settings}).site
    return replace(made, site=site)


@pytest.mark.parametrize(
    "made",
    [
        lambda: study(SEA),
        lambda: study(SEA, SEA),
        lambda: study(SEA, MODEL, (True, True)),
        lambda: with_reference(study(SEA, MODEL), measured=False),
        lambda: study(SEA, np.where(TIME.year < 2005, MODEL, np.nan)),
        lambda: replace(study(SEA), reference=study_of(frame(MODEL).drop(columns="te")).record),
    ],
    ids=["no reference", "a copy", "two buoys", "two models", "four years", "no period"],
)
def test_without_a_long_pair_the_gain_is_only_typical(made):
    found = campaign.plan(made(), resource.measure(made()), {})
    assert found.basis == "typical"
    assert set(by_days(found, "tied_error_share").values()) == {None}
    year = 0.55 * 0.27 * 1.833 / 1.645
    assert found.one_year.typical_tied_error_share == pytest.approx(year, abs=0.003)


def test_a_gap_in_the_buoy_is_left_out_of_the_model_too():
    found = planned(2 * SEA, np.where((TIME.day > 25) | (TIME.year == 2004), np.nan, SEA))
    assert found.paired_years == 9
    assert found.one_year.tied_error_share == pytest.approx(0, abs=1e-9)


def test_missing_years_do_not_count_towards_the_length_of_the_record():
    """Six years remain, and the last week of 2010: t(0.95, 5) is 2.015.

    The errors of 1,826 whole years spread evenly up to 0.3, and 110 that run into the gap are 0.3.
    The worst tenth is those and 84 more, so it starts at 0.3 × (1 - 84 / 1826) = 0.286.
    """
    found = planned(np.where((TIME.year < 2007) | (TIME[-8] < TIME), SEA, np.nan))
    assert found.one_year.error_share == pytest.approx(0.286 * 2.015 / 1.645, abs=0.003)
    assert by_days(found, "error_share")[274] == found.one_year.error_share


def test_a_model_that_does_not_help_is_not_relied_on():
    found = planned(MODEL, WEATHER)
    assert found.basis == "no_gain"
    assert found.advised_error_share == found.advised.error_share < found.advised.tied_error_share


def test_no_gain_is_borrowed_for_a_record_with_a_step():
    time = pd.date_range("1999", "2013", freq="D", inclusive="left")
    power = np.resize(WEATHER[:5], len(time)) * np.where(time.year < 2006, 1, 1.6)
    waves = pd.DataFrame({"time": time, "hs": np.sqrt(power), "te": 10.0})
    results = analyse(study_of(waves, with_devices=True, devices=["aquabuoy"]))
    found = results.campaign
    assert (found.basis, found.step_year, found.recommended) == ("step", 2006, None)
    assert found.advised_error_share > 0.3 / 1.3
    assert "the record jumps in 2006" in chapter_text(results, "campaign")


@pytest.mark.parametrize(
    ("records", "chapter", "summary"),
    [
        ((SEA,), "which we take as typical", "If the model helps as it typically does"),
        ((MODEL, SEA), "10 complete years that the data shares", "use its years instead"),
        ((SEA, None, (True, False)), "already has years of measurements", "with no new campaign"),
    ],
)
def test_the_report_says_what_the_advice_rests_on(records, chapter, summary):
    results = analyse(study(*records))
    results = replace(results, verdict=replace(results.verdict, next_step="measure"))
    assert chapter in chapter_text(results, "campaign")
    assert summary in page_one(results)


def test_when_no_length_meets_the_margin_a_year_is_advised_with_its_own_error():
    results = analyse(study(SEA * (1 + TIME.year % 3), campaign={"margin_kw_m": 0.01}))
    assert results.campaign.advised.days == 365
    text = chapter_text(results, "campaign")
    assert "even beside a long model record" in text
    assert "That misses the margin" in text


def test_part_of_a_year_is_shown_but_never_advised():
    """A sea that repeats every five days is known from any month."""
    results = analyse(study(WEATHER * (1 + 0.01 * ODD)))
    found = results.campaign
    assert found.part_year.days < 365 == found.recommended.days == found.enough_alone.days
    text = chapter_text(results, "campaign")
    assert "measure for 12 months" in text and "Do not tender for less than a year" in text
