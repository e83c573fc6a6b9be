"""Where markers and names go on a map, so that none hides another. Lengths are in points."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.transforms import Bbox

from reportgen.figures.kit.lettering import LEADING, width_pt
from reportgen.waves.theory import Array

_SIDES = ((1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1))


class Sheet:
    """A map's frame, and the parts of it that are taken."""

    def __init__(self, ax: Axes) -> None:
        self.ax, self._scale = ax, 72 / ax.figure.dpi
        self.frame = Bbox(ax.bbox.get_points() * self._scale).padded(-1.5)
        self.taken: list[Bbox] = []

    def points(self, lon: Any, lat: Any) -> Array:
        """Positions, as rows of x and y."""
        return np.asarray(self.ax.transData.transform(np.column_stack([lon, lat])) * self._scale)

    def degrees(self, points: Any) -> Array:
        """Rows of longitude and latitude."""
        return np.asarray(self.ax.transData.inverted().transform(np.divide(points, self._scale)))

    def take(self, at: Array, radius: float) -> None:
        """Keep names off a marker."""
        self.taken.append(Bbox([at - radius, at + radius]))

    def is_free(self, box: Bbox) -> bool:
        """Whether a box is within the frame, and covers nothing."""
        inside = (self.frame.p0 <= box.p0).all() and (box.p1 <= self.frame.p1).all()
        return bool(inside) and not box.count_overlaps(self.taken)

    def write(self, box: Bbox, text: str, size: float, **style: Any) -> None:
        """Put a name in a box, and take it."""
        self.taken.append(box)
        x, y = self.degrees((box.p0 + box.p1) / 2)
        self.ax.text(x, y, text, size=size, ha="center", va="center", zorder=5, **style)

    def beside(self, at: Array, gap: float, text: str, size: float) -> list[Bbox]:
        """The free boxes for a marker's name, the most usual first."""
        half = half_size(text, size)
        centres = at + np.array(_SIDES) * (half + gap)
        return list(filter(self.is_free, (Bbox([mid - half, mid + half]) for mid in centres)))


def half_size(text: str, size: float) -> Array:
    """Half the width and half the height of a name."""
    return np.array([width_pt(text, size) / 2 + 1, LEADING * size * (1 + text.count("\n")) / 2])


def spread(at: Array, frame: Bbox, spacing: float) -> Array:
    """Move the markers that lie too close to another onto a lattice, as little as can be.

    The least sum of squared distances also keeps their order, so few leader lines cross. If the
    frame has no room for them all, none moves.
    """
    from scipy.optimize import linear_sum_assignment
    from scipy.spatial import KDTree

    tree = KDTree(at)
    crowded = tree.query(at, 2)[0][:, 1] < spacing
    if not crowded.any():
        return at
    inner = frame.padded(-spacing / 2)
    x, y = np.meshgrid(
        np.arange(inner.x0, inner.x1 - spacing / 2, spacing),
        np.arange(inner.y0, inner.y1, spacing * np.sqrt(3) / 2),
    )
    x[1::2] += spacing / 2
    free = np.column_stack([x.ravel(), y.ravel()])
    free = free[tree.query(free)[0] > 0.6 * spacing]  # the true positions stay in sight
    if not crowded.all():
        free = free[KDTree(at[~crowded]).query(free)[0] >= spacing]
    if len(free) < crowded.sum():
        return at
    moved = at.copy()
    moved[crowded] = free[linear_sum_assignment(((at[crowded, None] - free) ** 2).sum(axis=2))[1]]
    return moved
