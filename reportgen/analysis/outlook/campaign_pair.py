"""Years of measurements beside a model, on which measure and correlate can be replayed."""

from dataclasses import dataclass

import numpy as np

from reportgen.analysis.economy.yields import LEAST_YEARS
from reportgen.analysis.power.comparison import if_comparable
from reportgen.analysis.stats.annual import annual_means
from reportgen.analysis.stats.daily import Days
from reportgen.analysis.study import Study
from reportgen.waves.calendar import Timeline
from reportgen.waves.periods import period_basis
from reportgen.waves.record import Record
from reportgen.waves.states import sea_states
from reportgen.waves.theory import Array


@dataclass(frozen=True)
class Pair:
    """Each day's energy by an instrument and by a model; zero on a day that either lacks."""

    measured: Array
    model: Array
    hours: Array
    years: int  # complete in both
    reference_is_measured: bool


def long_pair(study: Study, days: Days) -> Pair | None:
    """The record and its reference on the record's days, if they share enough complete years.

    One must be measured and the other a model: two models, or two buoys, agree better than a
    campaign and a model would. The record is taken as read, since a correction has already seen
    the measurements.
    """
    own, reference = study.uncorrected or study.record, study.reference
    if reference is None or not _one_is_measured(study, reference):
        return None
    ours, theirs = (_daily_power(study, record, days) for record in (own, reference))
    shared = np.isfinite(ours + theirs)
    if shared.sum() < 365:
        return None
    timeline = Timeline.of(days.date[shared].astype("datetime64[s]"))
    years = int(annual_means(timeline, ours[shared]).counts.sum())
    if years < LEAST_YEARS or (both := if_comparable(study)) is None or both.shares_heights():
        return None
    ours, theirs = (np.where(shared, 24 * power, 0) for power in (ours, theirs))
    measured, model = (ours, theirs) if own.measured else (theirs, ours)
    return Pair(measured, model, 24.0 * shared, years, not own.measured)


def _one_is_measured(study: Study, reference: Record) -> bool:
    """Whether exactly one of the record and its reference is measured.

    Beside a model, a reference counts as measured unless the site file denies it.
    """
    if study.record.measured:
        return not reference.measured
    return not study.site.reference or study.site.reference.measured is not False


def _daily_power(study: Study, record: Record, days: Days) -> Array:
    """A record's mean power on some days; NaN where it has none."""
    power = np.full(len(days.date), np.nan)
    if period_basis(record.values) is None:
        return power
    states = sea_states(record, study.conversion)
    if states.timeline is None or states.timeline.typical_step_hours > 24:
        return power
    own = Days.of(states.timeline)
    here, there = np.intersect1d(days.date, own.date, return_indices=True)[1:]
    power[here] = own.means(states.power)[there]
    return power
