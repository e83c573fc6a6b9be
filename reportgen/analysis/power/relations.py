"""Curves between wave parameters, after Muzathik et al. (2010)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from reportgen.analysis.stats.basics import quietly, varies
from reportgen.waves.theory import Array

_LEAST_ROWS = 30  # for a fit; our assumption


@dataclass(frozen=True)
class Relation:
    """A curve of one quantity against another, with the data in classes of that other."""

    quantity: str
    """The quantity that is fitted: `hmax`, `tz`, `tm01`, or `tm` for an unspecified mean period."""
    coefficients: tuple[float, ...]
    """The slope and intercept of a line, or a, b and c of each term a·exp(-((x - b) / c)²)."""
    r: float
    """The correlation between the data and the curve."""
    rmse: float
    """The root-mean-square difference between them."""
    x: Array
    """The mean of the other quantity in each class."""
    mean: Array
    """The mean of the fitted quantity in each class."""
    low: Array
    """Its 5th percentile in each class."""
    high: Array
    """Its 95th percentile in each class."""
    fitted: Array
    """The curve's value at each `x`."""

    @property
    def terms(self) -> int:
        """How many Gaussians the curve sums."""
        return len(self.coefficients) // 3


def gaussians(x: Array, coefficients: Sequence[float] | Array) -> Array:
    """The sum of terms a·exp(-((x - b) / c)²): Muzathik et al. (2010), equation 8."""
    a, b, c = np.reshape(coefficients, (-1, 3)).T
    return np.asarray((a * np.exp(-(((x[:, None] - b) / c) ** 2))).sum(axis=1))


def hmax_line(values: Mapping[str, Array]) -> Relation | None:
    """The greatest wave height as a straight line in the significant height.

    The form is that of Muzathik et al. (2010), equation 7.
    """
    if (pair := _pair(values, "hs", "hmax")) is None:
        return None
    x, y = pair
    line = np.polyfit(x, y, 1)
    groups = _groups(x, y)
    return _relation("hmax", line, y, np.polyval(line, x), groups, np.polyval(line, groups[0]))


def period_curve(values: Mapping[str, Array]) -> Relation | None:
    """The mean period as up to three Gaussians in the peak period.

    Fitted to the class means. By our rule, a term must explain 1 % more of the variance.
    """
    kind = next((kind for kind in ("tz", "tm01", "tm") if kind in values), "tz")
    if (pair := _pair(values, "tp", kind)) is None:
        return None
    from scipy.optimize import curve_fit

    x, y = pair
    groups = centre, mean, _, _, count = _groups(x, y)
    best: tuple[float, Array] | None = None
    for terms in range(1, min(3, (len(centre) - 1) // 3) + 1):
        peaks = np.linspace(centre[0], centre[-1], terms + 2)[1:-1]
        start = np.ravel([(mean.max() / terms, b, np.ptp(centre)) for b in peaks])
        try:
            with quietly():
                found = curve_fit(
                    lambda at, *c: gaussians(at, c), centre, mean, start, count**-0.5, maxfev=3000
                )[0]
        except RuntimeError:  # no convergence: stay with fewer terms
            continue
        error = float(np.average((gaussians(centre, found) - mean) ** 2, weights=count))
        if np.isfinite(error) and (best is None or error < best[0] - 0.01 * y.var()):
            best = (error, found)
    if best is None:
        return None
    return _relation(kind, best[1], y, gaussians(x, best[1]), groups, gaussians(centre, best[1]))


def _pair(values: Mapping[str, Array], x: str, y: str) -> tuple[Array, Array] | None:
    if x not in values or y not in values:
        return None
    both = np.isfinite(values[x] + values[y]) & (values[y] > 0)
    usable = both.sum() >= _LEAST_ROWS and varies(values[x][both]) and varies(values[y][both])
    return (values[x][both], values[y][both]) if usable else None


def _groups(x: Array, y: Array) -> Array:
    """Mean x, mean y, the 5th and 95th percentiles of y, and the count, in up to 25 classes."""
    index = np.minimum(((x - x.min()) / np.ptp(x) * 25).astype(int), 24)
    counts = np.bincount(index)
    parts = [index == n for n in np.flatnonzero(counts >= min(5, counts.max()))]
    return np.array(
        [(x[p].mean(), y[p].mean(), *np.percentile(y[p], [5, 95]), p.sum()) for p in parts]
    ).T


def _relation(
    quantity: str, coefficients: Array, y: Array, predicted: Array, groups: Array, fitted: Array
) -> Relation | None:
    if not varies(predicted):
        return None
    r = float(np.corrcoef(y, predicted)[0, 1])
    rmse = float(np.sqrt(np.mean((y - predicted) ** 2)))
    x, mean, low, high, _count = groups
    return Relation(quantity, tuple(map(float, coefficients)), r, rmse, x, mean, low, high, fitted)
