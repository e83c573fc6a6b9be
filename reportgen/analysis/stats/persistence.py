"""Years that resemble each other, and the ranges that allow for that.

The annual means are taken as a first-order autoregression (Bayley and Hammersley 1946). In every
series here, NaN marks a missing year.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
import scipy

from reportgen.analysis.stats.basics import LEVEL, Interval, varies
from reportgen.waves.theory import Array

# These are our assumptions.
_USUAL, _USUAL_PAIRS = 0.2, 10  # the correlation that an estimate is drawn towards, and its weight
_HIGHEST = 0.7
_LEAST_YEARS = 5  # to show a correlation


def persistence(*series: Array) -> float:
    """The correlation between one year and the next, in one series or shared by several.

    A sample understates r by about (1 + 3r) / n (Kendall 1954), which is solved for. From a dozen
    years the result is mostly noise, so it is drawn towards a usual value. Each series counts by
    its pairs of successive years.
    """
    total, weight = _USUAL * _USUAL_PAIRS, _USUAL_PAIRS
    for yearly in series:
        values = yearly[np.isfinite(yearly)]
        if not varies(values):
            continue
        n, anomaly = len(values), yearly - values.mean()
        products = anomaly[1:] * anomaly[:-1]
        pairs = int(np.isfinite(products).sum())
        if n >= _LEAST_YEARS and pairs:
            plain = np.nansum(products) / np.nansum(anomaly**2) * (n - 1) / pairs
            total += pairs * (n * plain + 1) / (n - 3)
        weight += pairs
    return float(np.clip(total / weight, 0, _HIGHEST))


def inflation(correlation: float, years: int) -> float:
    """The variance of the mean of some successive years, over that of as many independent ones."""
    lags = np.arange(1, years)
    return float(1 + 2 * ((1 - lags / years) * correlation**lags).sum())


def student(share: float, count: float, correlation: float) -> float:
    """Student's quantile for a spread with `count` degrees of freedom, were years independent."""
    freedom = max(count * (1 - correlation**2) / (1 + correlation**2), 2)
    return float(scipy.special.stdtrit(freedom, share))


@dataclass(frozen=True)
class Variation:
    """How three or more years vary about their long-term mean."""

    count: int
    correlation: float
    variance: float  # of one year; the sample's own is too small where years persist
    levels: int = 1  # the means that were fitted

    @classmethod
    def of(cls, yearly: Array, correlation: float | None = None, levels: int = 1) -> Self:
        """The variation of some yearly values. By default, the correlation is their own."""
        values = yearly[np.isfinite(yearly)]
        n, r = len(values), persistence(yearly) if correlation is None else correlation
        return cls(n, r, float(values.var(ddof=levels)) * (n - 1) / (n - inflation(r, n)), levels)

    @property
    def mean_error(self) -> float:
        """The standard error of the mean of these years."""
        return float(np.sqrt(self.variance * inflation(self.correlation, self.count) / self.count))

    def student(self, share: float) -> float:
        """How many standard errors above an estimate the truth stays under, with some chance."""
        return student(share, self.count - self.levels, self.correlation)

    def year_margin(self, share: float) -> float:
        """How far under the mean of these years another one stays above, with some chance."""
        return self.student(share) * float(np.sqrt(self.variance + self.mean_error**2))


def between_years(
    yearly: Array, centre: float | None = None, correlation: float | None = None
) -> Interval | None:
    """The interval for the long-term mean of a quantity that is never negative, from three years.

    It is Student's interval for the logarithm of the mean, so it reaches further up than down, as
    stormy years do, and stays above zero. The allowance for a skewed sample's uncertain spread
    follows Cox's interval (Land 1972). Its cap is ours, and so is the upper limit's slower growth
    past e times the mean.
    """
    values = yearly[np.isfinite(yearly)]
    if len(values) < 3:
        return None
    mean = float(values.mean()) if centre is None else centre
    if not varies(values):
        return Interval(mean, mean, mean)
    years, cov = Variation.of(yearly, correlation), values.std(ddof=1) / values.mean()
    error = years.mean_error / values.mean() * np.sqrt(1 + min(cov, 1) ** 2 / 2)
    reach = years.student((1 + LEVEL) / 2) * error
    upward = np.exp(reach) if reach < 1 else np.e * reach
    return Interval(mean, mean * float(np.exp(-reach)), mean * float(upward))
