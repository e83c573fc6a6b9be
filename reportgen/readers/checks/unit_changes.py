"""Heights whose unit changes part of the way through a series.

Where no sea could give a stretch, it is left out. Where either side could be the true one, as with
feet and metres, the user is asked. Every threshold here is our assumption.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from reportgen.readers.checks import physics
from reportgen.readers.checks.stretches import dates, fullest_period, median, runs
from reportgen.readers.piece import Piece, Request
from reportgen.readers.tables.date_spellings import Times
from reportgen.waves.calendar import HOUR
from reportgen.waves.theory import Array, Indices, Mask
from reportgen.words import _

_LEAP = 20  # between neighbouring rows; no sea rises or falls so many times over
_FAR_ABOVE = 8  # times the sound rows' median, or the height across a gap
_GAP_HOURS = 24
_FOOT = 1 / 0.3048
_FACTORS = (_FOOT, 10, 100, 1000)  # from one unit of length to another
_SLACK = np.log(1.35)  # of a foot's step. It is twice as wide for the greater factors
_STEP_HOURS = 6  # a real sea may treble in more
_STORM_DAYS = 5  # a record may start or end in a sudden storm, which only its periods show
_SEASON_DAYS = 90  # one month may be three times as high as the next
_SIDE = 4  # rows on each side of a step that must be steady
_FEWEST_ROWS = 8
_LEAST_STEPPING_M = 0.1  # lower heights treble by rounding, or with a breeze
_SEASON_ROWS = 200
_MOST_EDGES = 40


def drop_impossible_stretches(whole: Piece) -> None:
    """Leave out stretches that leap to heights which cannot be metres, with all their rows."""
    rows = np.flatnonzero(whole.values["hs"] > 0)
    hs, period = whole.values["hs"][rows], fullest_period(whole)[rows]
    impossible = (hs > physics.HIGHEST_HS_M) | physics.would_break(hs, period)
    if not (possible := ~impossible & (hs <= physics.CLIMATE_M)).any() or possible.all():
        return
    in_gap = np.diff(whole.time[rows]) > _GAP_HOURS * HOUR
    leaps = np.abs(np.diff(np.log(hs))) > np.log(np.where(in_gap, _FAR_ABOVE, _LEAP))
    stretch = np.append(0, np.cumsum(leaps))
    count = np.bincount(stretch)
    level, usual = np.exp(np.bincount(stretch, np.log(hs)) / count), np.median(hs[possible])
    cannot_stand = (np.bincount(stretch, impossible) > count / 2) & (level > _FAR_ABOVE * usual)
    no_storm = level > max(physics.CLIMATE_M, _LEAP * usual)
    false = np.zeros(len(whole.time), bool)
    false[rows] = ((cannot_stand | no_storm) & (count > 1))[stretch]
    if not false.any():
        return
    heights = whole.values["hs"][false]
    if np.ptp(heights) > 0:  # one value throughout is a code for a failure
        whole.warn(
            "The heights {dates} are about {times:,.0f} times the others, which no sea gives. They "
            "may be in another unit, such as centimetres, and are left out. To use them, put them "
            "in a file of their own that states their unit.",
            dates=dates(whole, runs(false)),
            times=float(f"{np.median(heights) / usual:.1g}"),
        )
    whole.drop(false, _("impossible height"))


@dataclass(frozen=True)
class _Sea:
    """The logarithms of the heights and periods of the rows that have waves."""

    time: Times
    hs: Array
    period: Array


def require_one_unit(whole: Piece, request: Request, exempt: Mask) -> None:
    """Ask about a stretch whose heights are a unit's factor from the rest, at the same periods."""
    rows = np.flatnonzero((whole.values["hs"] > 0) & ~exempt)
    if len(rows) < 2 * _FEWEST_ROWS:
        return
    hs, period = whole.values["hs"][rows], fullest_period(whole)[rows]
    changes = _changes(_Sea(whole.time[rows], np.log(hs), np.log(period)))
    # One height throughout is a stuck sensor or a filler, in any unit.
    found = next((one for one in changes if np.ptp(hs[one[0]])), None)
    if found is None:
        return
    stretch, factor = found
    when = dates(whole, [slice(rows[stretch.start], rows[stretch.stop - 1] + 1)])
    if request.settings.units.hs == "m":
        whole.warn(
            "The heights {dates} differ from the others by a factor of about {times:,.0f}, at the "
            "same periods, as if their unit were another. They are used as metres, as the site "
            "file says.",
            dates=when,
            times=factor,
        )
        return
    like = ", as feet do from metres" if factor == _FOOT else ""
    raise request.ask(
        whole.item,
        f"the unit of height seems to change: the heights {when} differ from the others by a "
        f"factor of about {factor:,.0f} at the same periods{like}. Put the rows of each unit in a "
        "file that states it, as in 'hs (ft)', and set no 'units'. If all are metres, say so.",
        "units: {hs: m}",
    )


def _changes(sea: _Sea) -> Iterator[tuple[slice, float]]:
    """The stretches that stand above or below the rest, each with its factor."""
    hours = np.diff(sea.time) / HOUR
    leaps = np.abs(np.diff(sea.hs)) > np.log(_FOOT) - _SLACK
    gaps = np.flatnonzero(hours > _GAP_HOURS) + 1
    for factor in _FACTORS:
        is_sudden = leaps & (hours <= (_STEP_HOURS if factor == _FOOT else _GAP_HOURS))
        steps = _steps(sea, np.flatnonzero(is_sudden) + 1, factor)
        if steps or len(gaps):
            yield from ((one, factor) for one in _raised(sea, steps, gaps, factor))
            mirrored = {row: -way for row, way in steps.items()}
            lowered = _raised(_Sea(sea.time, -sea.hs, sea.period), mirrored, gaps, factor)
            yield from ((one, factor) for one in lowered)


def _steps(sea: _Sea, sudden: Indices, factor: float) -> dict[int, int]:
    """The rows where a steady sea steps up (1) or down (-1) by a factor, at the same period."""
    size, found = np.log(factor), {}
    slack = _SLACK if factor == _FOOT else 2 * _SLACK
    miss = np.abs(np.abs(sea.hs[sudden] - sea.hs[sudden - 1]) - size)
    is_high = np.minimum(sea.hs[sudden], sea.hs[sudden - 1]) >= np.log(_LEAST_STEPPING_M) - 1e-6
    fitting = (miss < slack) & (is_high | (factor >= 100))
    for row in sudden[fitting][np.argsort(miss[fitting])][:_MOST_EDGES].tolist():
        sides = slice(max(row - _SIDE, 0), row), slice(row, row + _SIDE)
        before, after = (sea.hs[side] for side in sides)
        rise = np.median(after) - np.median(before)
        is_steady = max(np.ptp(before), np.ptp(after)) < 2 * slack
        longer = median(sea.period[sides[1]]) - median(sea.period[sides[0]])
        # A sea that grows by the wind grows longer too. A buoy's peak period wanders at all times.
        wander = median(np.abs(np.diff(sea.period[max(row - 25, 0) : row + 25])))
        keeps_period = not np.sign(rise) * longer > slack / 2 + 2 * wander
        if is_steady and keeps_period and abs(abs(rise) - size) < slack:
            found[row] = int(np.sign(rise))
    return found


def _raised(sea: _Sea, steps: dict[int, int], gaps: Indices, factor: float) -> Iterator[slice]:
    """The stretches between steps, gaps and the series' ends that stand a factor above the rest."""
    count, size = len(sea.hs), np.log(factor)
    longest = gaps[np.argsort(sea.time[gaps - 1] - sea.time[gaps])][:_MOST_EDGES].tolist()
    starts = np.array([0, *longest, *(row for row, way in steps.items() if way > 0)])
    stops = np.array([count, *longest, *(row for row, way in steps.items() if way < 0)])
    start, stop = (part.ravel() for part in np.meshgrid(starts, stops))
    fits = (stop - start >= _FEWEST_ROWS) & (count - (stop - start) >= _FEWEST_ROWS)
    start, stop, sums = start[fits], stop[fits], np.append(0, np.cumsum(sea.hs))
    inside, length = sums[stop] - sums[start], stop - start
    above = inside / length - (sums[-1] - inside) / (count - length)
    gain = length * (count - length) * (2 * above - size)  # the variance that the factor explains
    for n in np.argsort(-gain)[:_MOST_EDGES]:
        stretch = slice(int(start[n]), int(stop[n]))
        if gain[n] <= 0 or above[n] > 1.7 * size:
            continue
        edges = [row in steps for row in (stretch.start, stretch.stop) if 0 < row < count]
        days = (sea.time[stretch.stop - 1] - sea.time[stretch.start]) / HOUR / 24
        rest = (sea.time[-1] - sea.time[0]) / HOUR / 24 - days
        may_be_storm = factor == _FOOT and len(edges) == 1 and min(days, rest) < _STORM_DAYS
        if may_be_storm and np.isnan(sea.period[stretch]).all():
            continue
        if all(edges) or (days >= _SEASON_DAYS and _stands_above_its_season(sea, stretch, size)):
            yield stretch


def _stands_above_its_season(sea: _Sea, stretch: slice, size: float) -> bool:
    """Whether the same months of other years are lower by the factor, at the same periods.

    A gap hides the step, and a stormy season may well be three times as high as a calm one.
    """
    month = sea.time.astype("M8[M]").astype(np.intp) % 12
    inside = np.zeros(len(month), bool)
    inside[stretch] = True
    counts = [np.bincount(month[rows], minlength=12) for rows in (inside, ~inside)]
    shared = (np.minimum(*counts) > 0.3 * np.maximum(*counts).clip(max=counts[0].max()))[month]
    ours, theirs = shared & inside, shared & ~inside
    if min(ours.sum(), theirs.sum()) < _SEASON_ROWS:
        return False
    higher, longer = (median(v[ours]) - median(v[theirs]) for v in (sea.hs, sea.period))
    return abs(higher - size) < _SLACK and not abs(longer) > _SLACK / 2
