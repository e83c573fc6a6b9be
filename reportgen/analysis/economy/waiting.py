"""The energy lost while a failed unit waits for weather calm enough to reach it."""

from dataclasses import dataclass

import numpy as np

from reportgen.analysis.hazards.access import calm_spells
from reportgen.analysis.hazards.extremes import fine_heights
from reportgen.analysis.study import Study
from reportgen.errors import NotPossibleError
from reportgen.waves.calendar import HOURS_PER_YEAR
from reportgen.waves.states import SeaStates
from reportgen.waves.theory import Array, Indices

SMALL_BOAT_HS_M = 1.5  # a stricter limit, shown beside the site's own; our assumption


@dataclass(frozen=True)
class Waiting:
    """The share of the output lost, for boats that work up to some height."""

    hs_m: float
    """The significant wave height under which a repair can be made."""
    loss: float
    """The share of the output that is lost in waiting for such weather."""
    never_calm: bool
    """Whether the record has no calm spell long enough. The loss is then a lower bound."""


class Waits:
    """For each row of a record, the row at which a repair could next begin."""

    def __init__(self, study: Study, states: SeaStates) -> None:
        self._states, self._repairs = states, study.site.economics.repairs
        self._next: dict[float, Indices] = {}
        try:
            fine_heights(study)
        except NotPossibleError:
            return
        times = states.timeline
        if times is None or times.typical_step_hours > 6 or not times.days_by_month().all():
            return  # the heights would do, but too few of them have a period
        for limit in (self._repairs.hs_m, SMALL_BOAT_HS_M):
            can_start = calm_spells(states.hs, times, limit, self._repairs.hours, states.frozen)[2]
            self._next[limit] = np.flatnonzero(can_start)

    def losses(self, output_kw: Array) -> tuple[Waiting, ...]:
        """The output lost to waiting, at the site's own limit first.

        There is none if the record cannot show calm spells. A failure is as likely at one time as
        at another. With x the mean output forgone in a year's waits over the year's output, the
        loss is x / (1 + x), since an idle unit cannot fail again.
        """
        states = self._states
        if not self._next or states.timeline is None or not output_kw.any():
            return ()
        made = np.concatenate([[0], np.cumsum(output_kw * states.timeline.observed_hours())])
        found = []
        for limit, starts in self._next.items():
            forgone = states.mean(_until_next(made, starts))
            x = forgone * self._repairs.per_year / (states.mean(output_kw) * HOURS_PER_YEAR)
            found.append(Waiting(limit, x / (1 + x), never_calm=not len(starts)))
        return tuple(found)


def _until_next(made: Array, starts: Indices) -> Array:
    """What would be made from each row to the next start. The record repeats after its end."""
    if not len(starts):
        return np.full(len(made) - 1, made[-1])
    at_starts = np.append(made[starts], made[-1] + made[starts[0]])
    rows_served = np.diff(starts, prepend=-1, append=len(made) - 2)
    return np.asarray(np.repeat(at_starts, rows_served) - made[:-1])
