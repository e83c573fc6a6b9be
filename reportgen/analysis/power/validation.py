"""How well a series agrees with a measured reference."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import ClassVar, Literal

import numpy as np

from reportgen.analysis.power import comparison, correction
from reportgen.analysis.power.comparison import LEAST_R_TO_CORRECT, Agreement, Comparison, agreement
from reportgen.analysis.stats.pairing import AVERAGES_ABOVE_HOURS, WITHIN_HOURS, Pairs
from reportgen.analysis.stats.step_change import find_change
from reportgen.analysis.study import Study
from reportgen.waves.calendar import HOURS_PER_YEAR, ratio
from reportgen.waves.geography import distance_km
from reportgen.waves.record import PERIODS
from reportgen.waves.states import sea_states
from reportgen.waves.theory import totals
from reportgen.words import _

Side = Literal["high", "low", "same"]
# These limits are our assumptions.
GOOD_R, GOOD_POWER_BIAS = 0.8, 0.15
_MOST_OF_YEAR = 0.7
# A model's error over one year wanders by this much, as ERA5's does against the Sydney buoy.
_YEARLY_DRIFT = 0.057


@dataclass(frozen=True)
class Correction:
    """What the correction does, judged on data that was held out of its fit."""

    held_out: str
    """Whether whole `years` or `months` were held out in turn."""
    hs: Agreement
    """The agreement in significant wave height after the correction."""
    period: Agreement | None
    """The agreement in period after the correction."""
    power_before_kw_m: float
    """The mean wave power of the whole record before the correction."""
    power_after_kw_m: float
    """The same after the correction."""


@dataclass(frozen=True)
class Validation:
    """The comparison of the series as it was read, before any correction."""

    hs: Agreement
    """The agreement in significant wave height, in m."""
    period: Agreement | None
    """The agreement in period, in s."""
    power: Agreement | None
    """The agreement in wave power, in kW/m."""
    period_symbol: str
    """The symbol of the period that is compared, such as Tp."""
    averaged_hours: float | None
    """The time over which each pair is averaged, if either record has long steps."""
    start: np.datetime64
    """The time of the first pair."""
    end: np.datetime64
    """The time of the last pair."""
    paired_years: float
    """The years of data that the two records share."""
    distance_km: float | None
    """The distance between the two records' positions."""
    better_shift_hours: int | None
    """How much later the reference should be moved, if it then fits much better. That suggests a
    wrong time zone.
    """
    correction: Correction | None
    is_close: bool
    """Whether the two agree in mean power within 15 %, after any correction."""
    power_bias_left: float
    """The bias in mean power after any correction, as a share of the reference's."""
    agrees: bool
    """Whether they agree well enough, and for long enough, to raise the confidence."""
    disagrees: bool
    """Whether they disagree so badly that the verdict is withheld."""
    assumptions: tuple[str, ...]
    """What was assumed in reading the reference."""
    dropped: dict[str, int]
    """The number of the reference's rows that were left out, by the reason."""
    warnings: tuple[str, ...]
    """The warnings about the reference and the comparison."""
    trusts_series: bool = False
    """Whether the wave data is measured, while its reference is not known to be."""
    position: tuple[float, float] | None = None
    """The latitude and longitude of the reference."""
    of_carried_waves: bool = False
    """Whether the wave data was carried to the plant before it was compared."""
    good_r: ClassVar[float] = GOOD_R
    good_bias: ClassVar[float] = GOOD_POWER_BIAS
    bad_r: ClassVar[float] = LEAST_R_TO_CORRECT
    bad_bias: ClassVar[float] = 2 * GOOD_POWER_BIAS
    within_hours: ClassVar[float] = WITHIN_HOURS

    @property
    def is_same_spot(self) -> bool:
        """Whether the two records lie within 50 m of each other, which prints as 0.0 km."""
        return self.distance_km is not None and self.distance_km < 0.05

    @property
    def heights_are(self) -> Side:
        """Too high, too low, or the same to a centimetre."""
        return _side(self.hs.bias)

    @property
    def power_is(self) -> Side | None:
        """Whether the power is too high, too low, or the same to a percent."""
        return _side(self.power.relative_bias) if self.power else None

    @property
    def tracking(self) -> str | None:
        """How well the heights rise and fall together."""
        if self.hs.r is None:
            return None
        grades = {"very close": 0.9, "close": GOOD_R, "loose": LEAST_R_TO_CORRECT}
        return next((grade for grade, least in grades.items() if self.hs.r >= least), "poor")


@dataclass(frozen=True)
class PowerError:
    """What a reference shows of the error in the mean power that the report uses."""

    share: float  # the root mean square over single years, each held out of any correction
    bias: float  # over all the pairs, without its sign
    is_independent: bool
    spans_year: bool

    @property
    def is_close(self) -> bool:
        """Whether the mean power is close to the reference's, by the limit of `Validation`."""
        return self.bias <= GOOD_POWER_BIAS


def _side(bias: float) -> Side:
    return "same" if abs(bias) < 0.005 else "high" if bias > 0 else "low"


def with_correction(study: Study) -> Study:
    """The study that the report should use: corrected, if the site asks and the data allows."""
    if not (study.site.reference and study.site.reference.correct):
        return study
    both = comparison.if_comparable(study)
    if both is None or both.why_not_correct():
        return study
    periods = (both.kind, both.periods) if both.kind and both.periods else None
    record = correction.corrected(study.record, both.heights, periods)
    return study.replacing(record=record, uncorrected=study.record)


def compare(study: Study) -> Validation:
    """Compare heights, periods and power."""
    both = Comparison(study)
    hs, power = agreement(both.heights), both.power(both.record)
    te = both.energy_periods(both.record)
    period = agreement(both.periods or both.pairs(*te)) if te and power else None
    shift, fixed = both.better_shift(), _correction(study, both)
    years = both.years
    used = both.power(study.record) if fixed else power
    left = used.relative_bias if used else (1 + (fixed.hs if fixed else hs).relative_bias) ** 2 - 1
    off, close = abs(left), abs(left) <= GOOD_POWER_BIAS
    here = both.record.position or (study.site.position.pair if study.site.position else None)
    settings = study.site.reference
    there = study.reference_position
    measured, derived = not settings or settings.measured is not False, both.shares_heights()
    sound = close and (hs.r or 0) >= GOOD_R and years >= _MOST_OF_YEAR and not shift
    return Validation(
        hs=hs,
        period=period,
        power=power,
        period_symbol=PERIODS[both.kind or "te"][0],
        averaged_hours=both.step_hours if both.step_hours > AVERAGES_ABOVE_HOURS else None,
        start=both.heights.time[0],
        end=both.heights.time[-1],
        paired_years=years,
        distance_km=float(distance_km(*here, there)) if here and there else None,
        better_shift_hours=shift,
        correction=fixed,
        is_close=close,
        power_bias_left=left,
        agrees=bool(sound and measured and not derived),
        disagrees=off > Validation.bad_bias or (hs.r or 0) < Validation.bad_r,
        assumptions=both.reference.assumptions,
        dropped=dict(both.reference.dropped),
        warnings=tuple(_warnings(both, shift or 0, None if close else off, derived)),
        of_carried_waves=study.carried is not None,
        trusts_series=study.record.measured and not both.reference.measured,
        position=there,
    )


def power_error(study: Study) -> PowerError | None:
    """The error for the uncertainty budget, if the records can be compared."""
    if (both := comparison.if_comparable(study)) is None:
        return None
    if used := both.power(study.record):
        pairs = used.pairs
    else:  # with no period to compare, power goes as the square of the height
        pairs = both.pairs(study.record.values["hs"] ** 2, both.reference.values["hs"] ** 2)
    if not pairs.reference.any():
        return None
    ours = pairs.series
    if study.uncorrected is not None and np.ptp(pairs.time) > np.timedelta64(62, "D"):
        fitted = correction.QuantileMap.fit(ours, pairs.reference)
        ours = ours * np.nan_to_num(ratio(correction.held_out(pairs)[0], fitted(ours)))
    year = ((pairs.time - pairs.time[0]) / np.timedelta64(round(HOURS_PER_YEAR), "h")).astype(int)
    model, truth = (totals(year, power, year.max() + 1) for power in (ours, pairs.reference))
    errors = np.nan_to_num(ratio(model - truth, truth))
    spread = float(np.sqrt(np.average(errors**2, weights=truth)))
    measured = not study.site.reference or study.site.reference.measured is not False
    return PowerError(
        share=max(spread, _YEARLY_DRIFT / both.years**0.5),
        bias=abs(float(pairs.series.sum() / pairs.reference.sum()) - 1),
        is_independent=measured and not both.shares_heights(),
        spans_year=both.years >= _MOST_OF_YEAR
        and (agreement(both.heights).r or 0) >= LEAST_R_TO_CORRECT,
    )


def _correction(study: Study, both: Comparison) -> Correction | None:
    if study.uncorrected is None:
        return None

    def tested(pairs: Pairs) -> Agreement:
        return agreement(replace(pairs, series=correction.held_out(pairs)[0]))

    before = sea_states(study.uncorrected, study.conversion)
    return Correction(
        held_out=correction.held_out(both.heights)[1],
        hs=tested(both.heights),
        period=tested(both.periods) if both.periods else None,
        power_before_kw_m=before.mean(before.power),
        power_after_kw_m=study.states.mean(study.states.power),
    )


def _warnings(both: Comparison, shift: int, off: float | None, derived: bool) -> Iterator[str]:
    study = both.study
    for text in both.reference.warnings:
        yield _("In the reference: {warning}", warning=text)
    if shift > 0:
        yield _(
            "The reference fits much better when moved {hours} hours later, so a time zone is "
            "probably wrong. Set 'timezone' for whichever record is in local time.",
            hours=shift,
        )
    elif shift < 0:
        yield _(
            "The reference fits much better when moved {hours} hours earlier, so a time zone is "
            "probably wrong. Set 'timezone' for whichever record is in local time.",
            hours=-shift,
        )
    if off is not None:
        yield _(
            "The mean power used here differs from the reference's by about {share:.0%}.", share=off
        )
    if study.site.reference and study.site.reference.correct:
        change = find_change(study.annual_power) if study.annual_power else None
        if why := both.why_not_correct():
            yield why
        elif change and change.kind != "step":
            yield _(
                "The record is not steady, so the correction may not hold outside the years that "
                "the reference covers. To leave years out, set 'years' under 'waves'."
            )
        elif change:
            yield _(
                "The record has a step, and one correction cannot suit both of its levels. "
                "Use only the years at the level that the reference covers."
            )
        if not why and both.years < _MOST_OF_YEAR:
            yield _("The correction rests on part of a year, and may not hold in all seasons.")
    if derived:
        yield _(
            "The reference's heights come from the wave data itself, so their agreement is no "
            "check and does not raise the confidence."
        )
