"""The uncertainty budget, carried from the waves to one converter's output over a plant's life."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from reportgen.analysis.economy.yields import Exposure
from reportgen.analysis.power.uncertainty import (
    RANGE_ERRORS,
    Budget,
    about_levels,
    period_error,
    widened,
)
from reportgen.analysis.stats.annual import annual_means
from reportgen.analysis.stats.persistence import inflation
from reportgen.analysis.stats.step_change import find_step
from reportgen.waves.states import SeaStates

_P90_ERRORS, _P99_ERRORS = 1.2816, 2.3263  # standard errors under the mean


@dataclass(frozen=True)
class Levels:
    """One unit's net output a year, as it is exceeded 50, 90 and 99 times in a hundred."""

    p50_mwh: float
    """The output that is as likely to be exceeded as not."""
    p90_mwh: float
    """The output that is exceeded 90 times in a hundred."""
    p99_mwh: float
    """The output that is exceeded 99 times in a hundred."""


@dataclass(frozen=True)
class Exceedance:
    """Levels of output, with every term of the uncertainty budget taken as a normal error."""

    one_year: Levels
    """The output of a single year, before any ageing."""
    life: Levels
    """The mean yearly output over the plant's life, ageing included."""


@dataclass(frozen=True)
class OutputError:
    """Standard errors as shares of the mean output."""

    long_term: float
    one_year: float  # about the long-term mean, widened as the length of the record is
    correlation: float = 0.0  # between one year and the next

    def over(self, years: int) -> float:
        """The error of the mean over some years to come."""
        luck = self.one_year * np.sqrt(inflation(self.correlation, years) / years)
        return float(np.hypot(self.long_term, luck))

    def p90_share(self, years: int) -> float:
        """The share of the mean output that nine lives in ten exceed."""
        return max(1 - _P90_ERRORS * self.over(years), 0.0)

    def levels(self, mean_mwh: float, years: int) -> Levels:
        """The P50, P90 and P99 of the mean output over some years."""
        p99_share = max(1 - _P99_ERRORS * self.over(years), 0.0)
        return Levels(mean_mwh, mean_mwh * self.p90_share(years), mean_mwh * p99_share)

    def with_matrix(self, error: float) -> "OutputError":
        """A copy that adds the error of the power matrix, which no length of record reduces."""
        return replace(self, long_term=float(np.hypot(self.long_term, error)))


def output_error(exposure: Exposure, budget: Budget) -> OutputError:
    """Each term of the budget, as it moves this converter.

    A converter at its rating gains nothing from higher waves, so the terms are not the waves' own.
    The source's error and the transfer's are taken as errors of height, and the years are those of
    the output itself.
    """
    states, length, step, one_year, correlation = exposure.states, 0.0, 0.0, 0.0, 0.0

    def by_height(share: float) -> float:
        return _response(exposure, share, lambda f: exposure.capacity_factor(hs_by=f**0.5))

    if states.timeline is not None:
        found = find_step(annual_means(states.timeline, states.power))
        annual = annual_means(states.timeline, exposure.output_kw())
        if len(annual.values) >= 3 and (mean := float(annual.values.mean())):
            years, jump = about_levels(annual, found.year if found else None)
            length, step = widened(years) * years.mean_error / mean, jump / 2 / mean
            one_year, correlation = widened(years) * years.variance**0.5 / mean, years.correlation
        else:
            length, one_year = map(by_height, (budget.length_share or 0, budget.typical_spread))
    error = _period_error(states, exposure.device.period)
    period = _response(exposure, error, lambda f: exposure.capacity_factor(period_by=f))
    terms = [length, step, period, *map(by_height, (budget.source_share, budget.transfer_share))]
    return OutputError(float(np.linalg.norm(terms)), one_year, correlation)


def _period_error(states: SeaStates, kind: str) -> float:
    """The error of the period that indexes a matrix: that of Te, and of the way on from it."""
    if states.has_own(kind):
        return 0.0
    return float(np.hypot(period_error(states), states.conversion.errors[kind]))


def _response(exposure: Exposure, error: float, output: Callable[[float], float]) -> float:
    """The standard error of the output, from its changes at both ends of an input's range."""
    if not error:
        return 0.0
    ends = max(1 - RANGE_ERRORS * error, 0.0), 1 + RANGE_ERRORS * error
    changes = np.array([*map(output, ends)]) / exposure.capacity_factor() - 1
    return float(np.sqrt((changes**2).mean()) / RANGE_ERRORS)
