"""The joint distribution of Hs and period of Haselsteiner, Sander, Ohlendorf and Thoben (2020).

Hs is exponentiated Weibull. The period at a given Hs is lognormal. Both map to standard normal
variables, in which a contour is a circle (Winterstein et al. 1993).
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy

from reportgen.waves.theory import Array

GRAVITY = 9.81  # it only scales a fitted coefficient

# These are our assumptions. The narrower classes are for calm seas.
CLASS_WIDTHS_M = (0.5, 0.25, 0.1)
LEAST_CLASSES = 4
LEAST_ROWS = 50  # in a class
_LEAST_DEVIATION = 1e-3
_DELTAS = (0.1, 500)


@dataclass(frozen=True)
class Heights:
    """An exponentiated Weibull distribution of the height h: F(h) = (1 - exp(-(h/α)^β))^δ."""

    alpha_m: float
    """The scale α."""
    beta: float
    """The shape β."""
    delta: float
    """The exponent δ."""

    def at(self, normal: Array) -> Array:
        """The height that is as rare as a standard normal value."""
        reduced = _reduced(scipy.special.log_ndtr(normal), self.delta)
        return self.alpha_m * reduced ** (1 / self.beta)

    def normal(self, hs: Array) -> Array:
        """The standard normal value that is as rare as a height."""
        log_chance = self.delta * _log_complement(-((hs / self.alpha_m) ** self.beta))
        return np.asarray(scipy.special.ndtri_exp(log_chance))


@dataclass(frozen=True)
class Classes:
    """The mean and the deviation of ln T in each class of height that has rows enough."""

    width_m: float
    """The width of a class."""
    centre_m: Array
    """The height at the centre of each class."""
    rows: Array
    """The number of readings in each class."""
    mean: Array
    """The mean of ln T in each class, for the period T in s."""
    deviation: Array
    """The standard deviation of ln T in each class."""


@dataclass(frozen=True)
class Periods:
    """A lognormal distribution of the period T at the height h.

    ln T has the mean ln(a + b √(h/g)) and the standard deviation c + d / (1 + e h).
    """

    a: float
    b: float
    c: float
    d: float
    e: float

    def mean(self, hs: Array) -> Array:
        """The mean of ln T."""
        return _mean(hs, self.a, self.b)

    def deviation(self, hs: Array) -> Array:
        """The standard deviation of ln T."""
        return _deviation(hs, self.c, self.d, self.e)


def fit(hs: Array, weight: Array, classes: Classes) -> tuple[Heights, Periods]:
    """Both parts of the model."""
    return fit_heights(hs, weight), fit_periods(classes)


def fit_heights(hs: Array, weight: Array) -> Heights:
    """Least squares weighted by Hs², which favours the tail. Maximum likelihood does not."""
    from scipy.optimize import minimize_scalar  # slow to import

    order = np.argsort(hs)
    hs, weight = hs[order], weight[order] / weight.sum()
    log_chance, log_hs = np.log(np.cumsum(weight) - weight / 2), np.log(hs)
    weight = weight * hs**2 / (weight * hs**2).sum()
    mean_log = (weight * log_hs).sum()

    def trial(log_delta: float) -> tuple[float, Heights]:
        delta = float(np.exp(log_delta))
        q = np.log(_reduced(log_chance, delta))
        mean_q = (weight * q).sum()
        q -= mean_q
        slope = (weight * q * log_hs).sum() / (weight * q * q).sum()
        error = (weight * (hs - np.exp(mean_log + slope * q)) ** 2).sum()
        return error, Heights(float(np.exp(mean_log - slope * mean_q)), float(1 / slope), delta)

    best = minimize_scalar(lambda x: trial(x)[0], bounds=np.log(_DELTAS), method="bounded")
    return trial(best.x)[1]


def classify(hs: Array, period: Array) -> Classes | None:
    """The widest classes of which enough are well filled, and hold more than one period."""
    log_period = np.log(period)
    for width in CLASS_WIDTHS_M:
        index = (hs / width + 1e-9).astype(np.intp)
        full = np.flatnonzero(np.bincount(index) >= LEAST_ROWS)
        parts = {n: log_period[index == n] for n in full}
        parts = {n: part for n, part in parts.items() if part.std() >= _LEAST_DEVIATION}
        if len(parts) >= LEAST_CLASSES:
            by_class = np.array([(len(p), p.mean(), p.std()) for p in parts.values()])
            rows, mean, deviation = by_class.T
            return Classes(width, (np.array([*parts]) + 0.5) * width, rows, mean, deviation)
    return None


def fit_periods(classes: Classes) -> Periods:
    """Unweighted least squares. No coefficient may be negative, so the deviation has no pole."""
    from scipy.optimize import least_squares

    def fit(curve: Callable[..., Array], values: Array, count: int) -> list[float]:
        found = least_squares(
            lambda x: curve(classes.centre_m, *x) - values, np.ones(count), bounds=(0, np.inf)
        )
        return [*map(float, found.x)]

    return Periods(*fit(_mean, classes.mean, 2), *fit(_deviation, classes.deviation, 3))


def _mean(hs: Array, a: float, b: float) -> Array:
    return np.asarray(np.log(a + b * np.sqrt(hs / GRAVITY)))


def _deviation(hs: Array, c: float, d: float, e: float) -> Array:
    return c + d / (1 + e * hs)


def _reduced(log_chance: Array, delta: float) -> Array:
    """(h/α)^β, for the height that is not passed with some chance."""
    return -_log_complement(log_chance / delta)


def _log_complement(log_chance: Array) -> Array:
    """ln(1 - p) from ln p, without losing digits at either end (Mächler 2012)."""
    small = log_chance < -np.log(2)
    out = np.empty_like(log_chance)
    out[small] = np.log1p(-np.exp(log_chance[small]))
    out[~small] = np.log(-np.expm1(log_chance[~small]))
    return out
