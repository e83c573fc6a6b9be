"""The mean power of the recent years, where a record is not steady.

A plant will meet the coming years, which are likelier to resemble these than the record's first.
"""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from reportgen.analysis.power.uncertainty import RANGE_ERRORS, Budget, widened
from reportgen.analysis.stats.annual import Annual, annual_means
from reportgen.analysis.stats.persistence import Variation
from reportgen.analysis.stats.step_change import find_change
from reportgen.analysis.study import Study
from reportgen.waves.calendar import Timeline
from reportgen.waves.theory import Indices

MOST_YEARS = 30  # the length of a climate normal
_LEAST_SHARED_YEARS = 5  # with a reference, for their mean to be a climate; our assumption


@dataclass(frozen=True)
class Recent:
    """The years since a step, or else the later half of the record, up to the last 30."""

    first_year: int
    """The first of these years."""
    last_year: int
    """The last of these years."""
    mean_kw_m: float
    """Their mean wave power."""
    plausible_kw_m: tuple[float, float]
    """The range in which that mean plausibly lies."""
    most_years: ClassVar[int] = MOST_YEARS


def recent_years(annual: Annual) -> Indices | None:
    """The recent years that count, if the annual mean power changes."""
    if (change := find_change(annual)) is None:
        return None
    years = annual.years[annual.counts]
    later = years[years >= change.levels.year] if change.levels else years[len(years) // 2 :]
    return np.asarray(later[-MOST_YEARS:])


def recent_power(study: Study, budget: Budget) -> Recent | None:
    """The recent years' mean power, or None for a steady record.

    Its range is the budget's, with the length term of those years and no step.
    """
    annual = study.annual_power
    if annual is None or (years := recent_years(annual)) is None:
        return None
    yearly = annual.mean[(annual.years >= years[0]) & (annual.years <= years[-1])]
    mean, length = float(np.nanmean(yearly)), budget.typical_spread / len(years) ** 0.5
    if len(years) >= 3 and mean:
        spread = Variation.of(yearly)
        length = widened(spread) * spread.mean_error / mean
    others = [share for term, share in budget.terms.items() if term not in ("length", "step")]
    half = RANGE_ERRORS * mean * float(np.linalg.norm([length, *others]))
    return Recent(int(years[0]), int(years[-1]), mean, (max(mean - half, 0.0), mean + half))


def power_beside_reference(study: Study) -> float | None:
    """A corrected record's mean over its reference's years, which no drift of a model can bias."""
    annual, reference = study.annual_power, study.reference if study.uncorrected else None
    if annual is None or reference is None or reference.time is None:
        return None
    measured = annual_means(Timeline.of(reference.time), reference.values["hs"])
    shared = annual.counts & np.isin(annual.years, measured.years[measured.counts])
    return float(annual.mean[shared].mean()) if shared.sum() >= _LEAST_SHARED_YEARS else None
