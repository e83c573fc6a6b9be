"""The uncertainty budget of the long-term mean power, as in a wind assessment.

Each term is a standard error as a share of the mean. They are taken as independent, and add in
quadrature (JCGM 100:2008, equation 10).
"""

from dataclasses import dataclass, replace
from typing import ClassVar, Literal, get_args

import numpy as np

from reportgen.analysis.power import validation
from reportgen.analysis.stats.annual import Annual
from reportgen.analysis.stats.persistence import Variation
from reportgen.analysis.stats.step_change import find_step
from reportgen.analysis.study import Study
from reportgen.waves.periods import BLEND_ERROR
from reportgen.waves.states import SeaStates

Term = Literal["length", "period", "source", "step", "transfer"]
SourceKind = Literal["buoy", "model", "checked", "doubted"]

RANGE_LEVEL = 0.9
RANGE_ERRORS = 1.645  # standard errors either way, for that level
_TYPICAL_SPREAD = 0.15  # between years, for a record too short to show its own; our assumption


@dataclass(frozen=True)
class Budget:
    """How far the mean power may be from that of the sea over the long term."""

    total_share: float
    """The standard error of the mean power from all causes, as a share of it."""
    length_share: float | None
    """The error from the record's length. A table or one sea state cannot show it."""
    period_share: float
    """The error from converting another period to the energy period."""
    source_share: float
    """The error of the model or the instrument."""
    step_share: float
    """The error from a step in the record."""
    source: SourceKind
    """What `source_share` rests on. `buoy` and `model` take the figure under `uncertainty` in the
    settings. `checked` takes the error found against a reference. `doubted` takes the bias against
    a reference, because that exceeds the figure in the settings.
    """
    largest: Term
    """Which of these errors is the largest."""
    length_assumed: bool
    """Whether `length_share` rests on a typical spread between years, because the record is too
    short to show its own.
    """
    transfer_share: float = 0.0  # the error from carrying the waves to the plant
    level: ClassVar[float] = RANGE_LEVEL
    errors: ClassVar[float] = RANGE_ERRORS
    typical_spread: ClassVar[float] = _TYPICAL_SPREAD
    # The totals above which confidence is at most moderate, and at most low; our assumptions.
    moderate_above: ClassVar[float] = 0.12
    low_above: ClassVar[float] = 0.2

    @property
    def terms(self) -> dict[Term, float]:
        """The terms that are not zero, the largest first."""
        shares = self.length_share or 0.0, self.period_share, self.source_share, self.step_share
        return _ordered(*shares, self.transfer_share)

    def carried_from(self, offshore: "Budget", transfer_share: float) -> "Budget":
        """The budget of waves carried to a plant, with the offshore record's source error."""
        changed = replace(
            self,
            source=offshore.source,
            source_share=offshore.source_share,
            transfer_share=transfer_share,
        )
        total = float(np.linalg.norm([*changed.terms.values()]))
        return replace(changed, total_share=total, largest=next(iter(changed.terms)))

    @property
    def range_share(self) -> float:
        """Half the width of the range."""
        return RANGE_ERRORS * self.total_share

    @property
    def range_without_largest(self) -> float:
        """Half the width of the range, if the largest term were gone."""
        return RANGE_ERRORS * float(np.linalg.norm([*self.terms.values()][1:]))


def budget(study: Study) -> Budget:
    """The terms, and their total."""
    length, step, assumed = None, 0.0, False
    if (annual := study.annual_power) is not None and study.states.timeline is not None:
        length, step = year_errors(annual)
        if assumed := length is None:
            thinnest = study.states.timeline.days_by_month().min() * 12 / 365.25  # in years
            length = _TYPICAL_SPREAD / max(round(thinnest), 1) ** 0.5
    period, (source, kind) = period_error(study.states), _source_error(study)
    terms = _ordered(length or 0.0, period, source, step)
    return Budget(
        total_share=float(np.linalg.norm([*terms.values()])),
        length_share=length,
        period_share=period,
        source_share=source,
        step_share=step,
        source=kind,
        largest=next(iter(terms), "source"),
        length_assumed=assumed,
    )


def _ordered(*shares: float) -> dict[Term, float]:
    pairs = sorted(zip(get_args(Term), shares, strict=False), key=lambda pair: -pair[1])
    return {name: share for name, share in pairs if share > 1e-9}


def year_errors(annual: Annual, step_year: int | None = None) -> tuple[float | None, float]:
    """The error of the mean from the number of years, which needs three, and half of any step.

    `step_year` is that of a step found in another series.
    """
    if len(annual.values) < 3 or not (mean := float(annual.values.mean())):
        return None, 0.0
    years, step = about_levels(annual, step_year)
    return widened(years) * years.mean_error / mean, step / 2 / mean


def about_levels(annual: Annual, step_year: int | None = None) -> tuple[Variation, float]:
    """How the years vary, about the two levels where there may be a step, and that step's size."""
    if step_year is None and (step := find_step(annual)):
        step_year = step.year
    later = annual.years >= (step_year or 0)
    sides = [side for side in (annual.counts & ~later, annual.counts & later) if side.any()]
    levels = [annual.mean[side].mean() for side in sides]
    level = annual.mean - np.where(later, levels[-1], levels[0]) + annual.values.mean()
    return Variation.of(level, levels=len(levels)), float(np.ptp(levels))


def widened(years: Variation) -> float:
    """The factor on a standard error that allows for the spread between years being unsure."""
    return years.student((1 + RANGE_LEVEL) / 2) / RANGE_ERRORS


def period_error(states: SeaStates) -> float:
    """The error of Te, and so of the power, from the way that it is found."""
    share = states.blended_share
    return share * BLEND_ERROR + (1 - share) * states.conversion.errors[states.basis]


def _source_error(study: Study) -> tuple[float, SourceKind]:
    """The error of the model or instrument, and the kind of source.

    A check against a reference replaces the assumed figure only if it is sound. Any check can raise
    it.
    """
    settings, check = study.site.uncertainty, validation.power_error(study)
    assumed: tuple[float, SourceKind] = (
        (settings.buoy, "buoy") if study.record.measured else (settings.model, "model")
    )
    if check is None:
        return assumed
    both_measured = check.is_independent and study.reference and study.reference.measured
    # A model cannot show that a buoy is wrong.
    if study.record.measured and (check.is_close or not both_measured):
        return assumed
    if check.is_independent and check.spans_year and not study.record.measured:
        return float(np.hypot(check.share, settings.buoy)), "checked"
    return (check.bias, "doubted") if check.bias > assumed[0] else assumed
