"""How long to measure one month, by the formula of Monteiro et al. (2016)."""

import math
from bisect import bisect_left
from dataclasses import dataclass

import numpy as np
import scipy

from reportgen.analysis.power.stability import month_spread
from reportgen.analysis.study import Study
from reportgen.errors import not_possible
from reportgen.waves.theory import Array

READINGS_PER_DAY = 8  # one every three hours: Monteiro et al. (2016), section 3.5


@dataclass(frozen=True)
class MonthPlan:
    """The published sample size for one month, and how often it would have met the margin."""

    name: str
    """The name of the month."""
    sd_kw_m: float | None
    """The standard deviation of its wave power."""
    samples: int | None
    """The number of readings that the formula of Monteiro et al. (2016) asks for."""
    days: int | None
    """The days that they take, at one reading every three hours."""
    hit_rate: float | None
    """The share of such campaigns in the record that found the month's mean power within the
    margin.
    """


def sample_size(sd: float, margin: float, power: float, significance: float) -> int:
    """The least n at which a two-sided one-sample t-test detects the margin.

    Monteiro et al. (2016), table 7. The test's power rises with n, so n is found by bisection.
    """
    if sd < margin / 30:  # any two readings would do, and the noncentral t overflows
        return 2
    normal = scipy.special.ndtri(1 - significance / 2) + scipy.special.ndtri(power)
    by_normal = (normal * sd / margin) ** 2
    sizes, effect = range(2, int(by_normal * 1.01) + 30), margin / sd
    return 2 + bisect_left(sizes, power, key=lambda n: _power_of_test(n, effect, significance))


def _power_of_test(n: int, effect: float, significance: float) -> float:
    """The chance that n readings show a shift of `effect` standard deviations."""
    limit = scipy.special.stdtrit(n - 1, 1 - significance / 2)
    below = scipy.special.nctdtr(n - 1, effect * math.sqrt(n), [limit, -limit])
    under_upper, under_lower = np.nan_to_num(below)  # NaN in the far tails
    return float(1 - under_upper + under_lower)


def monthly_spreads(study: Study) -> Array:
    """The standard deviation of power in each calendar month; NaN where it is not well covered."""
    if study.monthly:
        return study.monthly.sd_kw_m
    timeline, annual = study.daily_series()
    spreads = np.array([month_spread(timeline, study.states.power, m)[2] for m in range(12)])
    spreads[np.isnan(annual.months).all(axis=0)] = np.nan
    if np.isfinite(spreads).sum() < 6:
        raise not_possible(
            "Fewer than six calendar months are well covered. A full year of data would size a "
            "campaign."
        )
    if not (spreads > 0).any():
        raise not_possible("The power never varies, so there is nothing to size a campaign by.")
    return spreads
