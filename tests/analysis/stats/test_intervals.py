import numpy as np
import pytest
import scipy

from reportgen.analysis.stats.basics import (
    anderson_darling,
    mean_interval,
    sd_interval,
)
from reportgen.analysis.stats.persistence import between_years, persistence


def test_the_intervals_of_the_cape_verde_study():
    mean, sd = mean_interval(18.4525, 1.2854, 31), sd_interval(1.2854, 31)
    assert (mean.low, mean.high, sd.low, sd.high) == pytest.approx(
        (17.981, 18.924, 1.027, 1.718), abs=5e-4
    )


@pytest.mark.parametrize(("memory", "covers"), [(0.0, 0.95), (0.4, 0.93)])
def test_the_interval_between_years_covers_about_95_percent(memory, covers):
    from scipy.signal import lfilter

    random = np.random.default_rng(1)
    records = 20 + lfilter([1], [1, -memory], random.normal(size=(2000, 60)))[:, 30:]
    covered = [(found := between_years(years)).low <= 20 <= found.high for years in records]
    assert np.mean(covered) == pytest.approx(covers, abs=0.02)


def test_the_interval_of_independent_years_by_hand():
    """t(0.975, 2) × 0.1 / √3 × √(1 + 0.1² / 2) = 0.24903, in the logarithm."""
    found = between_years(np.array([9, np.nan, 10, 11]), correlation=0)
    assert (found.low, found.high) == pytest.approx((7.7955, 12.8279), abs=1e-3)


@pytest.mark.parametrize("memory", [0.0, 0.3])
def test_skewed_months_are_covered_and_stay_above_zero(memory):
    from scipy.signal import lfilter

    noise = np.random.default_rng(2).normal(size=(150, 12, 32))
    records = np.exp(lfilter([0.5 * np.sqrt(1 - memory**2)], [1, -memory], noise)[..., 20:] - 1 / 8)
    shared = [persistence(*months) for months in records]
    found = [between_years(m, None, r) for ms, r in zip(records, shared, strict=True) for m in ms]
    of_lognormal = np.expm1(0.5**2 * memory) / np.expm1(0.5**2)
    assert np.mean(shared) == pytest.approx(of_lognormal, abs=0.06)
    assert np.mean([each.low <= 1 <= each.high for each in found]) == pytest.approx(0.95, abs=0.025)
    assert min(each.low for each in found) > 0


def test_a_month_that_is_nearly_always_frozen():
    assert vars(between_years(np.zeros(10))) == {"value": 0, "low": 0, "high": 0}
    found = between_years(np.array([0.0] * 9 + [1.0]))
    assert 0 < found.low < 0.1 < found.high < 1.5


def test_portlands_january_says_something(example):
    january = example("portland-maine").stability.power[0]
    found = january.between_years
    assert january.mean / 1.7 < found.low < found.high < 1.7 * january.mean


@pytest.mark.parametrize("count", [8, 500])
def test_the_distance_from_a_normal_distribution_is_scipys(count):
    values = np.random.default_rng(3).lognormal(size=count)
    expected = scipy.stats.anderson(values, method="interpolate").statistic
    assert anderson_darling(values) == pytest.approx(expected, rel=1e-12)
