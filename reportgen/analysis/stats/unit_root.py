"""The augmented Dickey-Fuller test with constant and trend, on series that may have gaps."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from reportgen.analysis.stats.basics import quietly
from reportgen.waves.theory import Array

_FIXED = 3  # the constant, the trend and the lagged level


@dataclass(frozen=True)
class UnitRoot:
    """One augmented Dickey-Fuller test of the wave power."""

    series: str
    """Whether the annual or the daily means are tested."""
    criterion: str
    """The information criterion that chooses the lag: `AIC`, `BIC` or `HQC`."""
    lag: int
    """The lag that it chooses."""
    max_lag: int
    """The greatest lag that is tried."""
    statistic: float
    """The test's statistic."""
    p: float
    """Its p-value. A small one means that the series returns to its trend and does not wander."""
    by_lag: Array  # the criterion at each lag from 0


def dickey_fuller(values: Array, name: str) -> tuple[UnitRoot, ...]:
    """The test at the lag that each criterion chooses; none if the series cannot bear it.

    Dickey and Fuller (1979), set up as in Monteiro et al. (2016), section 4.1. Lags run up to 12 (n
    / 100)^¼ (Schwert 1989). The criteria are those of Akaike (1974), Schwarz (1978) and Hannan and
    Quinn (1979), and p is by MacKinnon (1994).

    statsmodels' own `adfuller` takes neither gaps nor the Hannan-Quinn criterion. Here a regression
    row that touches a gap is left out.
    """
    from statsmodels.regression.linear_model import OLS
    from statsmodels.tsa.adfvalues import mackinnonp

    count = int(np.isfinite(values).sum())
    for max_lag in range(min(int(12 * (count / 100) ** 0.25), count // 2 - _FIXED), -1, -1):
        x, y = _regression(values, max_lag)
        if len(y) >= max(2 * x.shape[1], count / 2):
            break
    else:
        return ()
    r = np.asarray(np.linalg.qr(np.column_stack([x, y]), mode="r"))  # one serves every lag
    scale = np.sqrt((r**2).sum(axis=0))
    if (np.abs(np.diag(r)) <= 1e-8 * scale).any():  # a perfect fit, or columns that repeat
        return ()
    residual = np.cumsum(r[::-1, -1] ** 2)[::-1][_FIXED:]
    size, n = _FIXED + np.arange(max_lag + 1), len(y)
    tests = []
    for criterion, penalty in (("AIC", 2), ("BIC", np.log(n)), ("HQC", 2 * np.log(np.log(n)))):
        scores = np.log(2 * np.pi * residual / n) + 1 + penalty * size / n
        lag = int(np.argmin(scores))
        x, y = _regression(values, lag)
        with quietly():
            statistic = float(OLS(y, x).fit(method="qr").tvalues[2])
        p = float(mackinnonp(statistic, regression="ct"))
        tests.append(UnitRoot(name, criterion, lag, max_lag, statistic, p, scores))
    return tuple(tests)


def _regression(values: Array, lag: int) -> tuple[Array, Array]:
    changes = sliding_window_view(np.diff(values), lag + 1)[:, ::-1]
    time = np.linspace(0, 1, len(changes))
    x = np.column_stack([np.ones(len(time)), time, values[lag:-1], changes[:, 1:]])
    whole = np.isfinite(x).all(axis=1) & np.isfinite(changes[:, 0])
    return x[whole], changes[whole, 0]
