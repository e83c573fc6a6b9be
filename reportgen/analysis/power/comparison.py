"""A series and its reference, side by side."""

from dataclasses import dataclass, field, replace

import numpy as np

from reportgen.analysis.stats.basics import varies
from reportgen.analysis.stats.pairing import AVERAGES_ABOVE_HOURS, Pairs, pair
from reportgen.analysis.study import Study
from reportgen.errors import NotPossibleError, not_possible
from reportgen.waves.calendar import HOURS_PER_YEAR, Timeline
from reportgen.waves.periods import period_basis
from reportgen.waves.record import PERIODS, Record
from reportgen.waves.theory import Array, wave_power
from reportgen.words import _, _n

# These limits are our assumptions.
LEAST_PAIRS = 30
_LEAST_DAYS_TO_CORRECT, LEAST_R_TO_CORRECT = 90, 0.5
_COPIED_SHARE = 0.9  # of the pairs; no model comes within rounding of a buoy so often
_SHIFTS_HOURS = range(-14, 15)


@dataclass(frozen=True)
class Agreement:
    """How one quantity of the wave data agrees with the reference, in that quantity's unit."""

    count: int
    """The number of pairs of values."""
    bias: float
    """The mean of the wave data less the reference."""
    rmse: float
    """The root-mean-square difference."""
    r: float | None
    """The correlation coefficient."""
    scatter_index: float  # the spread of the differences about the bias, over the reference's mean
    relative_bias: float
    """The bias as a share of the reference's mean."""
    reference_mean: float
    """The reference's mean over the pairs."""
    pairs: Pairs = field(metadata={"json": False})


def agreement(pairs: Pairs) -> Agreement:
    """The usual measures."""
    x, y = pairs.series, pairs.reference
    bias, mean = float((x - y).mean()), float(y.mean())
    r = float(np.corrcoef(x, y)[0, 1]) if varies(x) and varies(y) else None
    rmse, spread = float(np.sqrt(((x - y) ** 2).mean())), float((x - y).std())
    return Agreement(len(x), bias, rmse, r, spread / mean, bias / mean, mean, pairs)


def _are_copies(pairs: Pairs) -> bool:
    """Whether nearly all pairs are equal but for rounding: to tenths, or to tenths of a foot."""
    if len(pairs.time) < LEAST_PAIRS:
        return False
    sides = (pairs.series, pairs.reference)
    in_tenths = any(np.allclose(side, side.round(1), rtol=0, atol=1e-4) for side in sides)
    same = np.abs(pairs.series - pairs.reference) <= (0.051 if in_tenths else 0.016)
    return bool(same.mean() >= _COPIED_SHARE)


class Comparison:
    """The uncorrected series and its reference, quantity by quantity."""

    def __init__(self, study: Study) -> None:
        self.study, self.record = study, study.uncorrected or study.record
        if self.record.time is None:
            raise not_possible(
                "The data has no times, so it cannot be checked against measurements. A time "
                "series and a buoy record of the same dates would give this."
            )
        if study.reference is None or study.reference.time is None:
            raise not_possible(
                "No second record is given. Buoy data for the same dates would allow the check."
            )
        self.reference: Record = study.reference
        self.timelines = Timeline.of(self.record.time), Timeline.of(study.reference.time)
        self.step_hours = max(timeline.typical_step_hours for timeline in self.timelines)
        self.heights = self.pairs(self.record.values["hs"], self.reference.values["hs"])
        if len(self.heights.time) < LEAST_PAIRS:
            ours, theirs = (t.time[[0, -1]].astype("M8[D]") for t in self.timelines)
            raise NotPossibleError(
                _n(
                    "The series ({start} to {end}) and its reference ({first} to {last}) overlap "
                    "in {count} reading, and a comparison needs {needed}.",
                    "The series ({start} to {end}) and its reference ({first} to {last}) overlap "
                    "in {count} readings, and a comparison needs {needed}.",
                    len(self.heights.time),
                    start=ours[0],
                    end=ours[1],
                    first=theirs[0],
                    last=theirs[1],
                    needed=LEAST_PAIRS,
                )
            )
        self.kind: str | None = None
        self.periods: Pairs | None = None
        for kind in (k for k in PERIODS if k in self.record.values and k in self.reference.values):
            found = self.pairs(self.record.values[kind], self.reference.values[kind])
            if len(found.time) >= max(LEAST_PAIRS, 0.4 * len(self.heights.time)):
                self.kind, self.periods = kind, found
                break
        if self.is_copy():
            raise not_possible(
                "The reference has the same values as the wave data itself, so it is no check and "
                "is left out. Give an independent record, such as a buoy's, as 'reference'."
            )

    def is_copy(self) -> bool:
        """Whether the reference repeats the series reading for reading.

        The values decide, since one file can hold two records, and two files one.
        """
        finer = min(timeline.typical_step_hours for timeline in self.timelines)
        if self.step_hours > max(AVERAGES_ABOVE_HOURS, 1.1 * finer):  # the pairs are averages
            return False
        te = self.energy_periods(self.record)
        return _are_copies(self.heights) and (te is None or _are_copies(self.pairs(*te)))

    def shares_heights(self) -> bool:
        """Whether the heights are the series' own: averaged, on another clock, or as they are."""
        ours, theirs = self.record.values["hs"], self.reference.values["hs"]
        return _are_copies(self.heights) or any(
            _are_copies(self.pairs(ours, theirs, shift, 3000)) for shift in _SHIFTS_HOURS
        )

    @property
    def years(self) -> float:
        """How long the two records run side by side."""
        return len(self.heights.time) * self.step_hours / HOURS_PER_YEAR

    def pairs(self, ours: Array, theirs: Array, shift: float = 0, most: int | None = None) -> Pairs:
        """A column of each, matched in time."""
        return pair((self.timelines[0], ours), (self.timelines[1], theirs), shift, most)

    def power(self, record: Record) -> Agreement | None:
        """The agreement in power of the series, or of a correction of it."""
        te, conversion = self.energy_periods(record), self.study.conversion
        if te is None:
            return None
        ours, theirs = (
            wave_power(source.values["hs"], period, conversion.depth_m, conversion.water)
            for source, period in zip((record, self.reference), te, strict=True)
        )
        pairs = self.pairs(ours, theirs)
        return agreement(pairs) if len(pairs.time) >= LEAST_PAIRS else None

    def energy_periods(self, series: Record) -> tuple[Array, Array] | None:
        """Te of the series and of the reference, from the same kind of period if they share one."""
        conversion, records = self.study.conversion, (series, self.reference)
        shared = all({"tp", "tz"} <= set(record.values) for record in records)
        conversion = replace(conversion, blends=conversion.blends and (shared or not self.kind))
        found = []
        for record in records:
            if (kind := self.kind or period_basis(record.values)) is None:
                return None
            found.append(conversion.energy_period(record.values, kind))
        return found[0], found[1]

    def why_not_correct(self) -> str | None:
        """The reason, if the records cannot bear a correction."""
        if len(self.heights.time) * self.step_hours < _LEAST_DAYS_TO_CORRECT * 24:
            return _(
                "The series is not corrected as asked, because the two records share under "
                "{days} days.",
                days=_LEAST_DAYS_TO_CORRECT,
            )
        if (agreement(self.heights).r or 0) < LEAST_R_TO_CORRECT:
            return _(
                "The series is not corrected as asked, because the two records hardly rise and "
                "fall together."
            )
        return None

    def better_shift(self) -> int | None:
        """The hours by which to move the reference, if that fits much better."""
        fits = {}
        for shift in _SHIFTS_HOURS:
            pairs = self.pairs(self.record.values["hs"], self.reference.values["hs"], shift, 30_000)
            if len(pairs.time) >= LEAST_PAIRS and (r := agreement(pairs).r) is not None:
                fits[shift] = r
        best, now = max(fits, key=lambda shift: fits[shift], default=0), fits.get(0, 1.0)
        gain = fits.get(best, 0) - now
        is_better = abs(best) >= 2 and fits[best] > 0.5 and gain > max(0.01, 0.2 * (1 - now))
        return best if is_better else None


def if_comparable(study: Study) -> Comparison | None:
    """The comparison, for a caller that can do without it."""
    try:
        return Comparison(study)
    except NotPossibleError:
        return None
