from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

from helpers import chapter_text, sea, study_of
from reportgen.analysis.coast.overview import Overview
from reportgen.analysis.outlook import trend
from reportgen.analysis.stats.annual import Annual
from reportgen.analysis.stats.step_change import find_change, find_step, pettitt
from reportgen.figures import trend as figures
from reportgen.pipeline.assessment import analyse

LOW, HIGH = [10, 11, 9] * 2, [13.2, 14.2, 12.2] * 2


def annual(values, first=2000):
    values = np.array(values, float)
    months = np.tile(values[:, None], 12)
    return Annual(first + np.arange(len(values)), months, months, values)


def test_a_step_by_hand():
    """All 36 pairs across the step rise, so p = 2 exp(-6 × 36² / (12³ + 12²))."""
    step = find_step(annual(LOW + HIGH))
    assert (step.year, step.before, step.after) == (2006, 10, pytest.approx(13.2))
    assert (step.change_share, step.p) == pytest.approx((0.32, 0.03141), abs=1e-5)
    assert find_step(annual(HIGH + LOW)).change_share == pytest.approx(10 / 13.2 - 1)


def test_a_step_in_a_gap_is_dated_by_the_first_year_after_it():
    assert find_step(annual([*LOW, np.nan, np.nan, *HIGH])).year == 2008


@pytest.mark.parametrize(
    "values", [[], [np.nan], [5] * 20, range(1, 21), LOW[:5] + HIGH[:5], [0] * 6 + HIGH]
)
def test_no_step_in_too_few_years_a_level_a_line_or_a_rise_from_nothing(values):
    assert find_step(annual(values)) is None


def test_independent_years_seldom_give_a_step():
    records = np.random.default_rng(3).normal(20, 2, (600, 30))
    assert 0.01 < np.mean([find_step(annual(values)) is not None for values in records]) < 0.05


@pytest.mark.parametrize("years", [20, 30, 40])
def test_a_steady_rise_is_seldom_called_a_step(years):
    """Changes of 30 %, with a spread of 12 % and a persistence of 0.15."""
    noise = np.random.default_rng(years).normal(0, 0.12 * (1 - 0.15**2) ** 0.5, (500, years + 5))
    noise = lfilter([1], [1, -0.15], noise)[:, 5:]
    rise, step = np.linspace(1, 1.3, years), np.where(np.arange(years) < years // 2, 1, 1.3)

    def steps(records):
        return np.mean(
            [(c := find_change(annual(v))) is not None and c.kind == "step" for v in records]
        )

    assert 0.07 < steps(noise + rise) < 0.18
    assert 0.6 < steps(noise + step) < 0.93


@pytest.mark.parametrize(
    ("jump", "kind"),
    [(0, "trend"), (6.3, "trend"), (6.4, "unclear"), (8.8, "unclear"), (8.9, "step")],
)
def test_a_line_with_a_jump_in_it(jump, kind):
    """Twelve years rise by 1 each. S_step = 35 and S_line = 0.7343 jump²: g is −2 at 6.35, 6 at 8.87."""
    found = find_change(annual(20 + np.arange(12) + jump * (np.arange(12) >= 6)))
    assert (found.kind, found.levels is None) == (kind, kind == "trend")


def test_a_trend_that_pettitt_s_test_misses():
    """Ten years are too few for that test."""
    assert find_change(annual(20 + np.arange(10) + [0.3, -0.3] * 5)).kind == "trend"
    assert find_change(annual(20 + np.arange(9) + np.resize([0.3, -0.3], 9))) is None


def test_nora10_has_no_step(example):
    found = example("nora10-hindcast").trend
    assert pettitt(found.power.values)[1] == pytest.approx(0.058, abs=5e-4)
    assert found.step is None and not found.warnings


def test_a_line_fits_the_sydney_model_better(real):
    found = real("era5_netcdf/offshore_wave.nc").trend
    split, p = pettitt(found.power.values)
    assert found.calendar_years[split] == 1995 and p < 0.001
    assert found.step is None and found.finding == "rising"


@pytest.fixture(scope="module")
def stepped():
    """Power goes as the square of the height: 4.906 kW/m at 1 m and 10 s."""
    time = pd.date_range("2000", "2024", freq="D", inclusive="left")
    hs = np.sqrt(np.array(LOW * 2 + HIGH * 2)[time.year - 2000] / 4.906)
    frame = pd.DataFrame({"time": time, "hs": hs, "te": 10.0})
    return analyse(study_of(frame, with_devices=True))


def test_a_step_is_no_trend_and_has_no_outlook(stepped):
    found, data = stepped.trend, stepped.to_dict()
    assert data["trend"]["step"]["year"] == 2012 and data["forecast"] is None
    assert found.mann_kendall_p < 0.05 and not found.flagged_months
    assert "2012" in stepped.skipped["forecast"]
    assert any("from 10 kW/m before 2012 to 13.2 kW/m" in text for text in stepped.data_warnings)
    row = Overview.of(data)
    assert (row.step_year, row.printed_slope_kw_m_per_year) == (2012, None)


def test_a_step_is_not_named_a_trend_though_a_line_across_it_would_be():
    frame = sea(30, step_hours=24)
    frame["hs"] *= np.where(frame.time.dt.year < frame.time.dt.year.min() + 15, 1, 1.15)
    found = trend.find(study_of(frame))
    assert found.step and found.power.adjusted_p < 0.05
    assert (found.finding, found.power.finding, found.hs.finding) == ("unclear",) * 3


def test_the_chapter_gives_both_levels_and_no_rate(stepped):
    text = chapter_text(stepped, "trend")
    assert "steps up by 32% in 2012, from a mean of 10.0 kW/m to 13.2 kW/m" in text
    assert "every ten years" not in text and "Change per year" not in text
    fall = replace(stepped.trend, step=find_step(annual(HIGH + LOW)))
    assert "steps down by 24% in 2006" in chapter_text(replace(stepped, trend=fall), "trend")


def test_the_figure_draws_the_two_levels(stepped):
    levels = figures.annual(stepped).data["Wave power level"]
    assert levels == pytest.approx([10] * 12 + [13.2] * 12, rel=1e-3)
