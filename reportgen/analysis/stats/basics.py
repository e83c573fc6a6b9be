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
    """The estimate."""
    low: float
    """The lower limit."""
    high: float
    """The upper limit."""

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
