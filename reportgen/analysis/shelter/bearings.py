"""The bearings that land hides from a place."""

import numpy as np

from reportgen.waves.surroundings import REACH_M
from reportgen.waves.theory import Array
from reportgen.words import Message, _

Arcs = tuple[tuple[int, int], ...]  # each runs clockwise, in whole degrees
_LEAST_ARC_DEG, _MOST_NAMED = 3, 3  # narrower shadows and gaps are not worth a reader's while


def hidden_arcs(fetch_m: Array) -> Arcs:
    """Where land lies within reach, the widest first."""
    from scipy.ndimage import maximum_filter1d, minimum_filter1d

    hidden = (fetch_m < REACH_M).reshape(360, -1).mean(axis=1) >= 0.5
    for smooth in (maximum_filter1d, minimum_filter1d, minimum_filter1d, maximum_filter1d):
        hidden = smooth(hidden, _LEAST_ARC_DEG, mode="wrap")
    if hidden.all():
        return ((0, 360),)
    starts = np.flatnonzero(hidden & ~np.roll(hidden, 1))
    ends = np.flatnonzero(~hidden & np.roll(hidden, 1))
    arcs = [(int(start), int(ends[((ends - start) % 360).argmin()]) or 360) for start in starts]
    return tuple(sorted(arcs, key=lambda arc: -((arc[1] - arc[0]) % 360)))


def arcs_text(arcs: Arcs) -> Message:
    """One sentence on the widest of them."""
    named = [_("from {start}° to {end}°", start=a, end=b) for a, b in arcs[:_MOST_NAMED]]
    if not arcs:
        return _("Land hides little or none of the sea.")
    if arcs == ((0, 360),):
        return _("Land lies on every bearing.")
    if len(arcs) > _MOST_NAMED:
        return _(
            "Land hides the bearings {arcs:and}, clockwise from north, and some narrower ones.",
            arcs=named,
        )
    return _("Land hides the bearings {arcs:and}, clockwise from north.", arcs=named)
