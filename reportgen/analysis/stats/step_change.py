"""A jump from one level to another, as when a buoy's hull or a hindcast's forcing changes."""

from dataclasses import dataclass

import numpy as np

from reportgen.analysis.stats.annual import Annual
from reportgen.analysis.stats.basics import varies
from reportgen.waves.theory import Array

STEP_SIGNIFICANCE = 0.05  # by convention


@dataclass(frozen=True)
class StepChange:
    """Two levels of the annual means. `year` is the first year that counts at the new level."""

    year: int
    change_share: float  # from `before` to `after`, as a share of `before`; negative for a fall
    p: float
    before: float
    after: float


def pettitt(values: Array) -> tuple[int, float]:
    """How many values precede the likeliest change, and its two-sided p-value: Pettitt (1979)."""
    n = len(values)
    score = np.abs(np.sign(values[:, None] - values[None, :]).sum(axis=1).cumsum()[:-1])
    p = 2 * np.exp(-6 * float(score.max()) ** 2 / (n**3 + n**2))
    return int(score.argmax()) + 1, min(float(p), 1.0)


def find_step(annual: Annual) -> StepChange | None:
    """The step in the years that count, if Pettitt's test finds one and a line fits worse."""
    years, values = annual.years[annual.counts], annual.values
    if not varies(values):
        return None
    split, p = pettitt(values)
    before, after = float(values[:split].mean()), float(values[split:].mean())
    if p >= STEP_SIGNIFICANCE or not before:
        return None
    about_levels = values - np.where(years < years[split], before, after)
    about_line = values - np.polynomial.Polynomial.fit(years, values, 1)(years)
    if (about_levels**2).sum() >= (about_line**2).sum():
        return None
    return StepChange(int(years[split]), after / before - 1, p, before, after)
