import numpy as np
import pytest
from by_hand import KW_M, case, yearly
from scipy.signal import lfilter

from helpers import study_of
from reportgen.analysis.outlook.campaign_replay import _widened
from reportgen.analysis.power.uncertainty import budget
from reportgen.analysis.stats.persistence import Variation, inflation, persistence

RUNS = np.array([20, 22, 25, 24, 21, 18, 17, 19, 23, 26, 24, 21.0])
TURNS = np.array([20, 24, 19, 23, 21, 18, 25, 20, 22, 19, 24, 21.0])
CHECKS = [(RUNS, 0.544, 2.949, 3.017, 16.64), (TURNS, 0, 1, 1.177, 18.11)]


@pytest.mark.parametrize(("values", "r", "factor", "half", "p90"), CHECKS)
def test_the_range_of_the_mean_and_a_year_s_p90(values, r, factor, half, p90):
    """The Float's output follows Hs, so heights of a tenth of these values scale its P90."""
    found = persistence(values)
    assert (found, inflation(found, 12)) == pytest.approx((r, factor), abs=5e-4)
    errors = budget(study_of(yearly(np.sqrt(values / KW_M))))
    assert 1.645 * errors.length_share * values.mean() == pytest.approx(half, abs=5e-4)
    device = case(yearly(values / 10)).devices["float"]
    assert device.p90_net_mwh / (1.8 * 8.766) == pytest.approx(p90, abs=5e-3)


def test_a_life_s_years_come_in_runs_too():
    """v = 8.061 × 11 / 9.051 = 9.796, t(0.95, 5.97) = 1.945, and F is 3.124 for twenty years."""
    device = case(yearly(RUNS / 10)).devices["float"]
    error = 1.945 / 1.645 * (9.796 * (2.949 / 12 + 3.124 / 20)) ** 0.5 / RUNS.mean()
    share = device.lifetime_p90_net_mwh / device.lifetime_p50_net_mwh
    assert share == pytest.approx(1 - 1.2816 * error, abs=3e-4)


def test_a_year_s_campaign_is_widened_for_persistence():
    """For twelve years, t(0.95, 11) is 1.796. With r = 0.544 it is 1.945, times √(11 / 9.051)."""
    hours = np.full(12 * 365, 24.0)
    found = [_widened(1.645, hours, 365, r) for r in (0, 0.544)]
    assert found == pytest.approx([1.796, 1.945 * (11 / 9.051) ** 0.5], abs=2e-3)


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ([18, 20, 22, 24], 2 / 13),  # too few to show any
        ([5] * 12, 0.2),
        (range(40), 0.7),
        ([1, np.nan, 2, np.nan, 3, np.nan, 4, np.nan, 5], 0.2),  # no two years follow each other
    ],
)
def test_records_that_cannot_show_their_persistence(values, expected):
    assert persistence(np.array(values, float)) == pytest.approx(expected)


@pytest.mark.parametrize(("r", "held"), [(0, 0.93), (0.15, 0.90), (0.3, 0.87), (0.45, 0.84)])
def test_how_often_twelve_years_hold_the_true_mean(r, held):
    blocks = lfilter([1], [1, -r], np.random.default_rng(4).normal(size=(2000, 32)))[:, 20:]
    halves = [(years := Variation.of(b + 20)).student(0.95) * years.mean_error for b in blocks]
    assert np.mean(np.abs(blocks.mean(axis=1)) <= halves) == pytest.approx(held, abs=0.02)
