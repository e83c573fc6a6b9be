"""Runs of rows in a series, and how messages name them."""

from collections.abc import Sequence

import numpy as np

from reportgen.readers.piece import Piece, some
from reportgen.waves.record import PERIODS
from reportgen.waves.theory import Array, Mask
from reportgen.words import _


def runs(rows: Mask) -> list[slice]:
    """Each unbroken run of marked rows."""
    edges = np.flatnonzero(np.diff(rows, prepend=False, append=False)).tolist()
    return [slice(*pair) for pair in zip(edges[::2], edges[1::2], strict=True)]


def marked(stretches: Sequence[slice], count: int) -> Mask:
    """Which of so many rows lie in the stretches."""
    rows = np.zeros(count, bool)
    for stretch in stretches:
        rows[stretch] = True
    return rows


def dates(piece: Piece, stretches: Sequence[slice]) -> str:
    """The first and last days of the first few stretches."""
    days = (piece.time[[one.start, one.stop - 1]].astype("M8[D]") for one in stretches)
    return some([_("from {first} to {last}", first=str(a), last=str(b)) for a, b in days], 3)


def fullest_period(piece: Piece) -> Array:
    """The column of periods that has the most values. All NaN, if there is none."""
    found = [piece.values[kind] for kind in PERIODS if kind in piece.values]
    return max(found or [np.full(len(piece.time), np.nan)], key=lambda c: np.isfinite(c).sum())


def median(values: Array) -> float:
    """The median of the known values, or NaN."""
    known = values[np.isfinite(values)]
    return float(np.median(known)) if len(known) else np.nan
