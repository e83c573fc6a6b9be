"""Small statistics that several chapters share."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np
import scipy

from reportgen.waves.calendar import MONTH_SHARE
from reportgen.waves.theory import Array, Indices

SEED = 20_250_605  # of every random draw, so that the same inputs give the same report
LEVEL = 0.95  # of every interval, by convention


@dataclass(frozen=True)
class Interval:
    """An estimate with its 95 % limits."""

    value: float
    low: float
    high: float

    @property
    def half(self) -> float:
        """The distance from the estimate up to its limit."""
        return self.high - self.value


def known(value: float | np.floating) -> float | None:
    """A number, or None in place of NaN and infinity."""
    return float(value) if np.isfinite(value) else None


def varies(values: Array) -> bool:
    """Whether values differ by more than rounding error."""
    return len(values) > 1 and bool(np.ptp(values) > 1e-9 * np.abs(values).max())


def mean_interval(mean: float, sd: float, count: float) -> Interval:
    """Student's interval for the mean of independent values."""
    half = float(scipy.special.stdtrit(count - 1, (1 + LEVEL) / 2) * sd / np.sqrt(count))
    return Interval(mean, mean - half, mean + half)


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


def persistence(*series: Array) -> float:
    """The lag-one correlation between years that some series share. NaN marks a missing year.

    From ten values it is mostly noise, so the series are pooled by their pairs of years. A sample
    understates r by about (1 + 3r) / n (Kendall 1954), which is solved for. Our assumptions: a
    series needs five years, and the result is drawn towards 0.3 with the weight of five pairs and
    held between 0 and 0.9.
    """
    total, weight = 0.3 * 5, 5.0
    for yearly in series:
        values = yearly[np.isfinite(yearly)]
        if (n := len(values)) < 5 or not varies(values):
            continue
        z = (yearly - values.mean()) / values.std()
        products = z[1:] * z[:-1]
        pairs = int(np.isfinite(products).sum())
        total += float(np.nansum(products)) + pairs / (n - 1)
        weight += pairs * (1 - 3 / n)
    return float(np.clip(total / weight, 0, 0.9))


def between_years(
    yearly: Array, centre: float | None = None, correlation: float | None = None
) -> Interval | None:
    """The interval for the long-term mean of a quantity that is never negative, from three years.

    It is Student's interval for the logarithm of the mean, so it reaches further up than down, as
    stormy years do, and stays above zero. The error and the degrees of freedom are those of a
    first-order autoregression (Bayley and Hammersley 1946), whose `correlation` is by default that
    of these years. The allowance for a skewed sample's uncertain spread follows Cox's interval
    (Land 1972). Its cap is ours, and so is the upper limit's slower growth past e times the mean.
    """
    values = yearly[np.isfinite(yearly)]
    if (n := len(values)) < 3:
        return None
    mean = float(values.mean()) if centre is None else centre
    if not varies(values):
        return Interval(mean, mean, mean)
    r = persistence(yearly) if correlation is None else correlation
    lags = np.arange(1, n)
    inflation = 1 + 2 * ((1 - lags / n) * r**lags).sum()
    cov = values.std(ddof=1) / values.mean()
    error = cov * np.sqrt(inflation / n * (n - 1) / (n - inflation) * (1 + min(cov, 1) ** 2 / 2))
    freedom = max((n - 1) * (1 - r**2) / (1 + r**2), 2)
    reach = float(scipy.special.stdtrit(freedom, (1 + LEVEL) / 2) * error)
    upward = np.exp(reach) if reach < 1 else np.e * reach
    return Interval(mean, mean * float(np.exp(-reach)), mean * float(upward))


def quantiles(values: Array, weight: Array, shares: Sequence[float] | Array) -> Array:
    """The least values at or below which the given shares of the weight lie."""
    return np.asarray(np.quantile(values, shares, weights=weight, method="inverted_cdf"))


def anderson_darling(values: Array) -> float:
    """How far values are from a normal distribution, by Anderson and Darling (1954).

    scipy.stats gives the same, but takes a second to import, and a short record has no other use
    for it.
    """
    n, z = len(values), (np.sort(values) - values.mean()) / values.std(ddof=1)
    tails = scipy.special.log_ndtr(z) + scipy.special.log_ndtr(-z)[::-1]
    return float(-n - np.sum((2 * np.arange(1, n + 1) - 1.0) / n * tails))


def season_mean(monthly: Array, months: Indices) -> float:
    """The mean of some months by their lengths; NaN if one of them is missing."""
    return float((monthly[months] * MONTH_SHARE[months]).sum() / MONTH_SHARE[months].sum())


def classes(values: Array, edges: Array) -> Indices:
    """The class of each value. A class holds its lower edge; the outer ones hold all beyond."""
    return np.clip(np.searchsorted(edges, values + 1e-9, side="right") - 1, 0, len(edges) - 2)


def sd_interval(sd: float, count: int) -> Interval:
    """The chi-squared interval for the standard deviation of normal values."""
    low, high = sd * np.sqrt((count - 1) / scipy.special.chdtri(count - 1, [0.025, 0.975]))
    return Interval(sd, float(low), float(high))


@contextmanager
def quietly() -> Iterator[None]:
    """For calls whose warnings we answer ourselves, by looking at what they return.

    Import statsmodels before entering: on import it turns its own warnings back on.
    """
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        yield
