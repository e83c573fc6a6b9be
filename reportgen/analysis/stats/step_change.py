"""Whether the annual means change, and whether by a trend or by a step from one level to another.

A step comes, for example, when a buoy's hull or a hindcast's forcing changes.
"""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal

import numpy as np

from reportgen.analysis.stats.annual import Annual
from reportgen.analysis.stats.basics import varies
from reportgen.analysis.stats.trend_test import LEAST_YEARS, check_trend
from reportgen.waves.theory import Array

STEP_SIGNIFICANCE = 0.05  # by convention
# Limits on n ln(S_line / S_step), where each S is a sum of squared residuals. They are ours, and
# uneven because a step's year is chosen to suit the data.
STEP_ABOVE, TREND_BELOW = 6, -2

ChangeKind = Literal["step", "trend", "unclear"]


@dataclass(frozen=True)
class StepChange:
    """Two levels of the annual mean power."""

    year: int
    """The first complete year at the new level."""
    change_share: float
    """The change as a share of `before`. It is negative for a fall."""
    p: float
    """The p-value of Pettitt's test."""
    before: float
    """The mean power before that year, in kW/m."""
    after: float
    """The mean power from that year on, in kW/m."""
    is_clear: bool = field(default=True, metadata={"json": False})  # else it may be a trend


@dataclass(frozen=True)
class Change:
    """How a record is not steady. It has the two levels unless it is a trend."""

    kind: ChangeKind
    levels: StepChange | None = None


def pettitt(values: Array) -> tuple[int, float]:
    """How many values precede the likeliest change, and its two-sided p-value: Pettitt (1979)."""
    n = len(values)
    score = np.abs(np.sign(values[:, None] - values[None, :]).sum(axis=1).cumsum()[:-1])
    p = 2 * np.exp(-6 * float(score.max()) ** 2 / (n**3 + n**2))
    return int(score.argmax()) + 1, min(float(p), 1.0)


def find_change(annual: Annual) -> Change | None:
    """The change in the years that count, if Pettitt's test or the test of trend finds one."""
    return _change_in(tuple(annual.years.tolist()), annual.mean.astype(float).tobytes())


@lru_cache(maxsize=8)  # the budget, the recent years and the trend all ask about the same means
def _change_in(every_year: tuple[int, ...], packed_means: bytes) -> Change | None:
    all_years, means = np.array(every_year, int), np.frombuffer(packed_means)
    years, values = all_years[np.isfinite(means)], means[np.isfinite(means)]
    if len(values) < LEAST_YEARS or not varies(values):
        return None
    split, p = pettitt(values)
    if p >= STEP_SIGNIFICANCE:
        is_named = check_trend(all_years, means).finding in ("rising", "falling")
        return Change("trend") if is_named else None
    before, after = float(values[:split].mean()), float(values[split:].mean())
    about_levels = values - np.where(years < years[split], before, after)
    about_line = values - np.polynomial.Polynomial.fit(years, values, 1)(years)
    with np.errstate(divide="ignore"):
        evidence = len(values) * np.log((about_line**2).sum() / (about_levels**2).sum())
    if evidence < TREND_BELOW or not before:  # a step up from zero cannot be stated as a share
        return Change("trend")
    is_clear = bool(evidence > STEP_ABOVE)
    levels = StepChange(int(years[split]), after / before - 1, p, before, after, is_clear)
    return Change("step" if is_clear else "unclear", levels)


def find_step(annual: Annual) -> StepChange | None:
    """The two levels of a step, or of a change that may be one."""
    change = find_change(annual)
    return change.levels if change else None
