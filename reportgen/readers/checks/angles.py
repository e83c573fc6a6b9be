"""Directions whose values belie their unit. They are not used, since they steer the shelter."""

import numpy as np

from reportgen.readers.checks.stretches import marked, runs
from reportgen.readers.piece import Piece, Request, some
from reportgen.waves.theory import Array, Mask

_FULL_TURN = 6.3  # in radians, rounded up
_FEWEST_ROWS = 8
_STRETCH_ROWS = 24  # our assumption, as is the next
_LEAP_DEG = 40  # a sea seldom turns further between two rows


def in_degrees(piece: Piece, request: Request, name: str, unit: str | None, raw: Array) -> Array:
    """A column of directions in degrees, and NaN where its unit is in doubt."""
    setting = request.settings.units.direction
    rows = np.flatnonzero((np.abs(raw) <= 360.5) & ~np.isin(np.abs(raw), (99, 99.9)))
    known, is_radians = raw[rows], (setting or unit) == "rad"
    if is_radians and len(known) and (np.abs(known) > 2 * _FULL_TURN).mean() > 0.1:
        piece.warn(
            "The directions in “{name}” are said to be radians, but many are far over 6.3. They "
            "are not used. If they are degrees, set 'direction' to 'deg' under 'units'.",
            name=some([name]),
        )
        return np.full(len(raw), np.nan)
    if is_radians:
        return np.degrees(raw)
    if setting or not (doubtful := _like_radians(known)).any():
        return raw
    if doubtful.all():
        piece.warn(
            "The directions in “{name}” stay under 6.3, so they may be radians. They are not used. "
            "Set 'direction' to 'rad' or 'deg' under 'units'.",
            name=some([name]),
        )
        return np.full(len(raw), np.nan)
    piece.warn(
        "In {share:.0%} of the rows, the directions in “{name}” stay under 6.3 for a long time, so "
        "they may be radians there. Those directions are not used.",
        share=float(doubtful.mean()),
        name=some([name]),
    )
    values = raw.astype(float)
    values[rows[doubtful]] = np.nan
    return values


def _like_radians(known: Array) -> Mask:
    """All of a column, or its stretches that leap into the range of radians and stay there."""
    small = np.abs(known) <= _FULL_TURN
    if len(known) >= _FEWEST_ROWS and small.mean() > 0.99:
        varies = len(np.unique(known[small])) > 2 and (known[small] % 1 != 0).any()
        return np.full(len(known), varies)
    stretches = [
        run
        for run in runs(small)
        if run.stop - run.start >= _STRETCH_ROWS and len(np.unique(known[run])) > 10
        if _changes_unit(known, run.start, run.start - 1)
        if _changes_unit(known, run.stop - 1, run.stop)
    ]
    return marked(stretches, len(known))


def _changes_unit(known: Array, inside: int, outside: int) -> bool:
    """Whether a stretch's end joins the next row only as radians, or has no next row."""
    if not 0 <= outside < len(known):
        return True
    turns = known[outside] - np.array([known[inside], np.degrees(known[inside])])
    as_degrees, as_radians = np.abs((turns + 180) % 360 - 180)
    return bool(as_degrees > _LEAP_DEG > as_radians)
