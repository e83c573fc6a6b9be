"""The outlook for annual mean power, and how it would have done in the past."""

import itertools
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, Literal

import numpy as np
import scipy

from reportgen.analysis.outlook.trend import long_enough
from reportgen.analysis.stats.basics import quietly, varies
from reportgen.analysis.stats.step_change import find_step
from reportgen.errors import not_possible
from reportgen.waves.theory import Array, Indices
from reportgen.words import _

if TYPE_CHECKING:  # the steps that stand alone load sooner without the settings
    from reportgen.analysis.study import Study

Order = tuple[int, int, int]
_KPSS_LIMIT = 0.463  # at 5 %, about a constant level: Kwiatkowski et al. (1992)
_ORIGINS = 10  # past years from which the forecast is replayed; our choice
_LEAST_HISTORY = 7  # the fewest years that a replay is fitted to; our assumption


@dataclass(frozen=True)
class Candidate:
    """An order that was tried. It has no score if its fit failed."""

    order: Order
    """The ARIMA order p, d, q."""
    aicc: float | None
    """The corrected Akaike information criterion. The order with the lowest is chosen."""


@dataclass(frozen=True)
class Replay:
    """Mean absolute errors of forecasts made from past years, with the data known by then."""

    forecasts: int
    """The number of forecasts of a year that were checked."""
    model_error_kw_m: float
    """The error of the ARIMA model."""
    mean_error_kw_m: float
    """The error of forecasting the mean of the earlier years instead."""
    better: Literal["model", "mean", "neither"]
    """Which of the two has the smaller error. It is `neither` if they are within 2 %."""


@dataclass(frozen=True)
class Forecast:
    """An ARIMA forecast, with 95 % limits for single years."""

    order: Order
    """The ARIMA order p, d, q."""
    years: Indices
    """The years that are forecast."""
    mean_kw_m: Array
    """The forecast of each year's mean power."""
    low_kw_m: Array
    """The lower 95 % limit for each year."""
    high_kw_m: Array
    """The upper 95 % limit for each year."""
    order_from_site: bool
    """Whether the order is that of the setting `forecast.order`."""
    fallback: str | None
    """Why that setting's order was not used."""
    kpss: float
    """The KPSS statistic. Above 0.463, a chosen order models the changes from year to year."""
    candidates: tuple[Candidate, ...]
    past_years: Indices
    """The years that the model is fitted to."""
    residuals_kw_m: Array
    """The model's residual in each of those years."""
    acf: Array
    """The autocorrelation from lag 1, after any differencing."""
    pacf: Array
    """The partial autocorrelation at the same lags."""
    correlation_limit: float
    """The size that these correlations would stay under 95 % of the time, if the years were
    independent.
    """
    replay: Replay | None
    kpss_limit: ClassVar[float] = _KPSS_LIMIT
    odds: ClassVar[tuple[int, int]] = (19, 20)  # that a year falls within the limits

    @property
    def is_plain_mean(self) -> bool:
        """Whether the model found no memory from one year to the next."""
        return self.order == (0, 0, 0)

    @property
    def is_differenced(self) -> bool:
        """Whether the model is of the changes from year to year."""
        return self.order[1] > 0

    @property
    def name(self) -> str:
        """The model as statisticians write it."""
        return f"ARIMA{self.order}"


def project(study: "Study") -> Forecast:
    """Forecast from the years that count, unless they may hold a step."""
    return forecast(*history(study))


def history(study: "Study") -> tuple[Indices, Array, int, Order | None]:
    """The arguments of `forecast` for a study."""
    annual, settings = long_enough(study), study.site.forecast
    if (step := find_step(annual)) and not step.is_clear:
        raise not_possible(
            "The record changes around {year}, either in a step or gradually, and cannot say which "
            "level will hold. A steady record of ten years or more would give this.",
            year=step.year,
        )
    if step:
        raise not_possible(
            "The record steps to another level in {year}, and cannot say which level will "
            "hold. A record of ten years or more without a step would give this.",
            year=step.year,
        )
    first, last = np.flatnonzero(annual.counts)[[0, -1]]
    span = slice(first, last + 1)
    return annual.years[span], annual.mean[span], settings.years, settings.order


def forecast(years: Indices, values: Array, steps: int, wanted: Order | None = None) -> Forecast:
    """An ARIMA forecast (Box and Jenkins 1970), as in Monteiro et al. (2016), section 4.3.

    The KPSS test chooses d and the AICc chooses p and q, after Hyndman and Khandakar (2008). NaN
    marks a missing year, which the Kalman filter steps over.
    """
    counted = values[np.isfinite(values)]
    if not varies(counted):
        raise not_possible("Every year has the same mean power, so there is nothing to forecast.")
    centre, scale = counted.mean(), counted.std()
    z = (values - centre) / scale  # the optimiser is surest with numbers near 1
    kpss = _kpss(z[np.isfinite(z)])
    fits = {wanted: _fit(z, wanted)} if wanted else {}
    fallback = None
    if not wanted or fits[wanted] is None:
        d = int(kpss > _KPSS_LIMIT)
        fits |= {(p, d, q): _fit(z, (p, d, q)) for p, q in itertools.product(range(3), repeat=2)}
        if wanted:
            fallback = _(
                "The site file's order {order} cannot be fitted to these years.", order=str(wanted)
            )
    scores = {order: _aicc(fit, z, order, scale) for order, fit in fits.items() if fit is not None}
    if not scores:
        raise not_possible("No forecasting model could be fitted to the annual means.")
    order = min(scores, key=lambda order: scores[order])
    mean, half = _predict(fits[order], z, order, steps)
    residuals = np.array(fits[order].resid) * scale
    residuals[: order[1]] = np.nan
    acf, pacf = _correlations(np.diff(z, order[1]))
    return Forecast(
        order=order,
        years=years[-1] + 1 + np.arange(steps),
        mean_kw_m=np.maximum(centre + scale * mean, 0),
        low_kw_m=np.maximum(centre + scale * (mean - half), 0),
        high_kw_m=np.maximum(centre + scale * (mean + half), 0),
        order_from_site=bool(wanted) and not fallback,
        fallback=fallback,
        kpss=kpss,
        candidates=tuple(Candidate(order, scores.get(order)) for order in fits),
        past_years=years,
        residuals_kw_m=residuals,
        acf=acf,
        pacf=pacf,
        correlation_limit=1.96 / np.sqrt(len(counted) - order[1]),
        replay=_replay(z, order, steps, scale),
    )


def _kpss(values: Array) -> float:
    """The statistic of Kwiatkowski et al. (1992). A large one rejects a constant level."""
    from statsmodels.tsa.stattools import kpss

    with quietly():
        try:
            return float(kpss(values, nlags="auto")[0])
        except (OverflowError, ValueError):  # its choice of lag divides by a sum that can be zero
            return float(kpss(values, nlags=1)[0])


def _size(z: Array, order: Order) -> tuple[int, int]:
    """The years that inform a fit, and its coefficients, the constant included."""
    p, d, q = order
    return int(np.isfinite(z).sum()) - d, p + q + (d == 0)


def _fit(z: Array, order: Order) -> Any:
    """None unless the fit converged."""
    from statsmodels.tsa.arima.model import ARIMA

    n, k = _size(z, order)
    if n - k < 3:
        return None
    try:
        with quietly():
            fit = ARIMA(z, order=order, trend="n" if order[1] else "c").fit(cov_type="none")
    except (np.linalg.LinAlgError, ValueError, IndexError):
        return None
    # With no coefficient to find it starts at the answer, which the optimiser reports as failure.
    converged = fit.mle_retvals["converged"] or order[0] == order[2] == 0
    sound = np.isfinite(fit.llf) and fit.llf != 0 and fit.params[-1] > 1e-8
    return fit if converged and sound else None


def _aicc(fit: Any, z: Array, order: Order, scale: float) -> float:
    """The small-sample information criterion of Hurvich and Tsai (1989).

    By our own count of years, since statsmodels counts the missing ones too.
    """
    n, k = _size(z, order)
    k += 1  # the variance
    return float(-2 * (fit.llf - n * np.log(scale)) + 2 * k * n / (n - k - 1))


def _predict(fit: Any, z: Array, order: Order, steps: int) -> tuple[Array, Array]:
    """The forecast and half its interval, widened because the coefficients are estimates.

    The widening is our own. For pure noise it gives the exact Student prediction interval.
    """
    n, k = _size(z, order)
    with quietly():
        ahead = fit.get_forecast(steps)
    widened = scipy.special.stdtrit(n - k, 0.975) * np.sqrt((n + k) / (n - k))
    return np.asarray(ahead.predicted_mean), np.asarray(ahead.se_mean * widened)


def _correlations(values: Array) -> tuple[Array, Array]:
    from statsmodels.tsa.stattools import acovf, levinson_durbin

    counted = values[np.isfinite(values)]
    lags = min(10, len(counted) // 2 - 1)
    if lags < 1 or not varies(counted):
        return np.empty(0), np.empty(0)
    with quietly():
        covariance = acovf(values, missing="conservative", fft=False)[: lags + 1]
        partial = levinson_durbin(covariance, lags, isacov=True)[2]
    return covariance[1:] / covariance[0], np.asarray(partial[1:])


def _replay(z: Array, order: Order, steps: int, scale: float) -> Replay | None:
    errors = []
    for last in np.flatnonzero(np.isfinite(z))[_LEAST_HISTORY - 1 : -1][-_ORIGINS:]:
        past, future = z[: last + 1], z[last + 1 : last + 1 + steps]
        if order == (0, 0, 0):
            predicted = np.full(len(future), np.nanmean(past))
        elif (fit := _fit(past, order)) is not None:
            predicted = _predict(fit, past, order, len(future))[0]
        else:
            continue
        misses = np.abs([future - predicted, future - np.nanmean(past)])
        errors.append(misses[:, np.isfinite(future)])
    if sum(part.shape[1] for part in errors) < 3:
        return None
    both = np.hstack(errors) * scale
    model, mean = map(float, both.mean(axis=1))
    if abs(model - mean) <= 0.02 * mean:
        return Replay(both.shape[1], model, mean, "neither")
    return Replay(both.shape[1], model, mean, "model" if model < mean else "mean")
