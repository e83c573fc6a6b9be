"""Whether yearly values rise or fall by more than chance would give."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import scipy

from reportgen.analysis.stats.basics import varies
from reportgen.waves.theory import Array, Indices

LEAST_YEARS = 10  # for a trend or an outlook; our assumption
SIGNIFICANCE = 0.05  # as in Monteiro et al. (2016), section 4.1
Finding = Literal["rising", "falling", "unclear", "none found"]


@dataclass(frozen=True)
class TrendTest:
    """The Mann-Kendall test, as published and allowing for years that resemble each other."""

    finding: Finding
    p: float
    adjusted_p: float
    inflation: float  # of the variance, for that allowance


def check_trend(years: Indices, values: Array) -> TrendTest:
    """A trend is named if the adjusted test passes, and both kinds of slope have the same sign.

    NaN marks a missing year.
    """
    x, y = years[np.isfinite(values)], values[np.isfinite(values)]
    if not varies(y):
        return TrendTest("none found", 1.0, 1.0, 1.0)
    line = np.polynomial.Polynomial.fit(x, y, 1)
    inflation = len(y) / effective_count(values - line(years))
    p, adjusted = mann_kendall(y), mann_kendall(y, inflation)
    earlier, later = np.triu_indices(len(y), 1)
    slope, robust = line.coef[1], np.median((y[later] - y[earlier]) / (x[later] - x[earlier]))
    finding: Finding = "none found" if p >= SIGNIFICANCE else "unclear"
    if adjusted < SIGNIFICANCE and slope * robust > 0:
        finding = "rising" if slope > 0 else "falling"
    return TrendTest(finding, p, adjusted, inflation)


def mann_kendall(values: Array, inflation: float = 1.0) -> float:
    """The two-sided p-value, by the normal approximation with continuity and tie corrections.

    Mann (1945) and Kendall (1975). `inflation` multiplies the variance of the score, to allow for
    years that resemble each other, after Yue and Wang (2004).
    """
    n = len(values)
    score = np.triu(np.sign(values[None, :] - values[:, None])).sum()
    ties = np.unique(values, return_counts=True)[1]
    variance = (n * (n - 1) * (2 * n + 5) - (ties * (ties - 1) * (2 * ties + 5)).sum()) / 18
    if score == 0:
        return 1.0
    return float(2 * scipy.special.ndtr(-(abs(score) - 1) / np.sqrt(variance * inflation)))


def effective_count(yearly: Array) -> float:
    """How many independent years a run of years is worth. NaN marks a missing year.

    n (1 - r) / (1 + r) for the lag-one correlation r, as in Santer et al. (2000). A short sample
    understates r by (1 + 3r) / n (Kendall 1954), which is added back. The bounds are our
    assumptions: r from 0 to 0.9, three years at least, and no adjustment under eight.
    """
    count = int(np.isfinite(yearly).sum())
    anomaly = yearly - np.nanmean(yearly)
    if count < 8 or not varies(yearly[np.isfinite(yearly)]):
        return count
    r = np.nansum(anomaly[1:] * anomaly[:-1]) / np.nansum(anomaly**2)
    r = np.clip(r + (1 + 3 * r) / count, 0, 0.9)
    return float(max(count * (1 - r) / (1 + r), 3))
