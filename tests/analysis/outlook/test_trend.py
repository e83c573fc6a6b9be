import numpy as np
import pytest

from helpers import BUOY_44014, VIETNAM, WIND_SEA, sea, study_of
from reportgen.analysis.outlook import forecast, trend

YEARS = np.arange(1990, 2020)


def check(found, years, slope, p):
    assert found.years == years
    assert (found.slope_kw_m_per_year, found.mann_kendall_p) == pytest.approx((slope, p), abs=6e-5)


def test_nora10(example):
    check(example("nora10-hindcast").trend, 22, 0.2364 * 0.83 / 0.9, 0.0711)


@pytest.mark.parametrize(
    ("files", "expected"), [(VIETNAM, (11, 0.1025, 0.5334)), (BUOY_44014, (20, 0.0322, 0.3145))]
)
def test_real_downloads(real, files, expected):
    check(real(files, WIND_SEA).trend, *expected)


def test_portland_says_why_it_has_no_outlook(example):
    results = example("portland-maine")
    assert results.trend is None and results.forecast is None
    assert "Only 9 years" in results.skipped["trend"]


def test_a_planted_trend_is_found_across_a_gap():
    frame = sea(30, step_hours=6, growth=0.03)
    found = trend.find(study_of(frame[~frame.time.dt.year.between(2010, 2019)]))
    assert (found.years, found.finding) == (20, "rising")
    assert found.change_per_decade.value == pytest.approx(0.3 / 1.45, abs=0.05)


def test_noise_raises_5_percent_false_alarms_and_slope_intervals_cover_95():
    records = np.random.default_rng(2).normal(20, 2, (1000, len(YEARS)))
    lines = [trend.fit_line("", YEARS, values) for values in records]
    assert np.mean([line.mann_kendall_p < 0.05 for line in lines]) == pytest.approx(0.05, abs=0.015)
    assert 0.02 < np.mean([line.finding in ("rising", "falling") for line in lines]) < 0.06
    for name in ("least_squares", "as_published", "theil_sen"):
        covered = [getattr(line, name).low <= 0 <= getattr(line, name).high for line in lines]
        assert np.mean(covered) == pytest.approx(0.95, abs=0.02), name


def test_runs_of_like_years_fool_the_plain_test_more_than_ours():
    from scipy.signal import lfilter

    records = lfilter([1], [1, -0.5], np.random.default_rng(3).normal(size=(500, 60)))[:, 30:]
    lines = [trend.fit_line("", YEARS, 20 + values) for values in records]
    assert np.mean([line.mann_kendall_p < 0.05 for line in lines]) > 0.18
    assert np.mean([line.finding in ("rising", "falling") for line in lines]) < 0.1


def test_the_outlook_for_noise_is_the_student_prediction_interval():
    values = np.array([18.0, 22.0] * 5)
    found = forecast.forecast(YEARS[:10], values, 10, (0, 0, 0))
    assert found.years.tolist() == list(range(2000, 2010))
    assert found.high_kw_m == pytest.approx(20 + 2.2622 * 2.1082 * 1.1**0.5, rel=1e-3)


def test_outlook_limits_cover_95_percent():
    covered = []
    for values in np.random.default_rng(5).normal(20, 2, (25, 30)):
        found = forecast.forecast(YEARS[:20], values[:20], 10)
        covered.append((found.low_kw_m <= values[20:]) & (values[20:] <= found.high_kw_m))
    assert np.mean(covered) == pytest.approx(0.95, abs=0.035)


def test_a_falling_record_is_differenced_and_never_forecast_below_zero():
    values = np.linspace(30, 1, 30) + np.random.default_rng(6).normal(0, 0.7, 30)
    values[12] = np.nan
    found = forecast.forecast(YEARS, values, 10)
    assert (found.order[1], found.replay.better, found.low_kw_m.min()) == (1, "model", 0)


def test_an_order_that_cannot_be_fitted_falls_back_and_says_so():
    found = forecast.forecast(YEARS[:10], np.random.default_rng(7).normal(20, 2, 10), 10, (5, 1, 5))
    assert "(5, 1, 5) cannot be fitted" in found.fallback
    assert not found.order_from_site
