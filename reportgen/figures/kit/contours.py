"""Contours of depth on a map."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path as Outline

from reportgen.figures.kit.labels import tick_text
from reportgen.figures.kit.placing import Sheet
from reportgen.figures.kit.style import BACKDROP
from reportgen.waves.depths import DepthGrid
from reportgen.waves.geography import wrap
from reportgen.waves.shoreline import Box
from reportgen.waves.theory import Array

_CONTOUR, _DEPTH = "#7f9bb3", "#4f6b84"
_CLEAR_PT = 16.0


def draw(
    ax: Axes, grid: DepthGrid, depths_m: Sequence[float], avoided: Array, labelled: bool = True
) -> None:
    """Up to four contours. Their labels keep clear of some points of longitude and latitude."""
    (west, east), (south, north), sheet = ax.get_xlim(), ax.get_ylim(), Sheet(ax)
    for number, depth in enumerate(depths_m):
        lines = [
            thinned(ax, np.column_stack([beside(ax, line[:, 0]), line[:, 1]]))
            for line in grid.contour(Box(west, south, east, north), depth)
        ]
        if not lines:
            continue
        shape = Outline.make_compound_path(*map(Outline, lines))
        ax.add_artist(
            PathPatch(
                shape, fill=False, ec=_CONTOUR, lw=0.4, zorder=1, gid=f"at-{depth}", label=BACKDROP
            )
        )
        if labelled:
            text, along = f"{tick_text(depth)} m", (2 * number + 1) / 9
            _label(sheet, avoided, max(lines, key=len), text, along)


def _label(sheet: Sheet, avoided: Array, line: Array, text: str, along: float) -> None:
    """Label a contour, some way along the part that is clear of the frame and of `avoided`."""
    from scipy.spatial import KDTree

    points, (low, high) = sheet.points(*line.T), sheet.frame.padded(-_CLEAR_PT).get_points()
    is_clear = ((points > low) & (points < high)).all(axis=1)
    is_clear &= KDTree(sheet.points(*avoided.T)).query(points)[0] > _CLEAR_PT
    if is_clear.any():
        lon, lat = line[is_clear][int(along * is_clear.sum())]
        backing = {"fc": "white", "lw": 0, "pad": 0.4}
        sheet.ax.text(
            lon, lat, text, size=7, c=_DEPTH, ha="center", va="center", bbox=backing, label=BACKDROP
        )


def beside(ax: Axes, lon: Array) -> Array:
    """Longitudes on the map's side of 180°."""
    middle = np.mean(ax.get_xlim())
    return np.asarray(middle + wrap(lon - middle))


def thinned(ax: Axes, line: Array) -> Array:
    """A line without the points that would not show."""
    import shapely

    grain = np.ptp(ax.get_ylim()) / 1500
    return np.asarray(shapely.get_coordinates(shapely.simplify(shapely.linestrings(line), grain)))
