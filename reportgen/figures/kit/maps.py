"""Maps with a coastline: GSHHG's, Natural Earth's where they are wide, or a user's own."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import PathPatch
from matplotlib.ticker import FuncFormatter, MaxNLocator
from matplotlib.transforms import Bbox

from reportgen.analysis.coast.overview import Overview
from reportgen.figures.kit.labels import short, zone_name
from reportgen.figures.kit.lettering import halved
from reportgen.figures.kit.naming import name_all
from reportgen.figures.kit.outlines import outline, world_for
from reportgen.figures.kit.palette import GREY, INK, ORANGE, ZONES
from reportgen.figures.kit.placing import Sheet, spread
from reportgen.figures.kit.spots import Spot
from reportgen.figures.kit.style import BACKDROP, WIDTH_MM, Drawing, canvas, legend
from reportgen.waves.coastline import land
from reportgen.waves.geography import unwrapped, wrap
from reportgen.waves.shoreline import Box, Shoreline
from reportgen.waves.theory import Array
from reportgen.words import say, worded
from reportgen.words.language import spoken
from reportgen.words.terms import term

_SEA, _LAND, _COAST = "#eaf3f9", "#e4dfd1", "#a39d8c"
_MARKER_PT = 7
_FINGER_PT = 18.5  # over the 24 CSS pixels that WCAG 2.2 asks of a target
_FEW = 20  # more markers than this stand closer, so as to stay near their positions


def frame(ax: Axes, lat: Array, lon: Array, least_deg: float) -> None:
    """Fit a map round some positions, with true shapes at its middle latitude."""
    shape = ax.bbox.width / ax.bbox.height
    middle = (lat.min() + lat.max()) / 2
    squeeze = max(np.cos(np.radians(middle)), 0.2)
    tall = min(max(np.ptp(lat) * 1.3, np.ptp(lon) * 1.3 * squeeze / shape, least_deg), 170)
    middle = float(np.clip(middle, tall / 2 - 88, 88 - tall / 2))
    wide, centre = tall * shape / squeeze, (lon.min() + lon.max()) / 2
    ax.set(xlim=(centre - wide / 2, centre + wide / 2), ylim=(middle - tall / 2, middle + tall / 2))


def coast(ax: Axes, sea: str = _SEA, ticks: int = 4, shoreline: Shoreline | None = None) -> None:
    """Draw the land within the axes' limits: the world's, or else that of `shoreline` alone."""
    (west, east), (south, north) = ax.get_xlim(), ax.get_ylim()
    box, size_mm = Box(west, south, east, north), np.array(ax.bbox.size) / ax.figure.dpi * 25.4
    if (shape := outline(shoreline or world_for(box), box, size_mm)) is not None:
        ax.add_artist(PathPatch(shape, fc=_LAND, ec=_COAST, lw=0.35, zorder=2, label=BACKDROP))
    ax.set_facecolor(sea)
    ax.spines[:].set_visible(True)
    ax.tick_params(labelsize=7.5, length=2, pad=2)
    for axis, letters in ((ax.xaxis, "EW"), (ax.yaxis, "NS")):
        axis.set_major_locator(MaxNLocator(ticks, steps=[1, 2, 3, 5, 10]))
        axis.set_major_formatter(FuncFormatter(lambda v, _, x=letters: _degrees(v, x)))


def _degrees(value: float, letters: str) -> str:
    value = round(float(wrap(value)), 4)
    side = worded(term(letters[value < 0], "cardinal")) if abs(value) % 180 else ""
    number = spoken().digits(f"{abs(value):g}")
    return f"{number}°{side}"


def locator(
    position: tuple[float, float], name: str = "", shoreline: Shoreline | None = None
) -> Drawing:
    """A small map round one site, widened until it shows some coast."""
    figure, (ax,) = canvas(52, width=60, left=9, right=3, top=2, bottom=5, grid=None)
    lat, lon = position
    points = shoreline.points if shoreline else np.vstack(land()[0])[::5]
    away = np.hypot(points[:, 1] - lat, wrap(points[:, 0] - lon) * np.cos(np.radians(lat)))
    # A user's coastline may end anywhere, so the map reaches little farther than it does.
    least = float(np.clip(2.4 * away.max(), 0.1, 3.2)) if shoreline else 3.2
    frame(ax, np.array([lat]), np.array([lon]), max(least, 3 * away.min()))
    coast(ax, shoreline=shoreline)
    ax.plot(lon, lat, "o", ms=8, color=ORANGE, mec="white", mew=1, zorder=3)
    name_all(Sheet(ax), lat, lon, name, areas=shoreline is None)
    return Drawing(figure, {"lat": [lat], "lon": [lon]})


def sites(
    rows: Sequence[Overview],
    height: float = 92,
    width: float = WIDTH_MM,
    shoreline: Shoreline | None = None,
    least_deg: float = 1.2,
) -> Drawing:
    """Sites coloured and shaped by zone. A name is left off where it would cover another.

    Markers that would crowd each other stand aside, each with a line to its position.
    """
    numbers = [n for n, row in enumerate(rows) if row.lat is not None]
    rows = [rows[n] for n in numbers]
    lat, lon = np.array([row.lat for row in rows]), unwrapped(np.array([row.lon for row in rows]))
    figure, (ax,) = canvas(height, left=12, right=5, top=7, bottom=6, width=width, grid=None)
    frame(ax, lat, lon, least_deg)
    coast(ax, shoreline=shoreline)
    ax.spines[:].set_color(GREY)
    sheet = Sheet(ax)
    true = sheet.points(lon, lat)
    spacing = _FINGER_PT if len(rows) <= _FEW else _MARKER_PT + 4
    at = spread(true, sheet.frame, spacing)
    shown, moved = sheet.degrees(at), (at != true).any(axis=1)
    for zone, (colour, marker) in ZONES.items():
        if (chosen := np.array([row.zone == zone for row in rows])).any():
            x, y = shown[chosen].T
            label = zone_name(zone)
            ax.plot(x, y, marker, ms=_MARKER_PT, color=colour, mec="white", label=label, zorder=4)
    if moved.any():
        lines = np.stack([sheet.degrees(true), shown], axis=1)[moved]
        ax.add_collection(LineCollection(list(lines), colors=INK, lw=0.4, zorder=3), autolim=False)
        ax.plot(*lines[:, 0].T, "o", ms=2.2, color=INK, mew=0, zorder=3, label=say("True position"))
    for marker_at, position in zip(at, true, strict=True):
        sheet.take(marker_at, 3.5)
        sheet.take(position, 1.5)
    for row, marker_at in zip(rows, at, strict=True):
        name = short(row.name, 36)
        for text in (name, halved(name) if len(name) > 12 else name):
            boxes = sheet.beside(marker_at, 4, text, 8.5)
            if boxes := [box for box in boxes if _is_nearest(box, marker_at, at)]:
                sheet.write(boxes[0], text, 8.5, color=INK)
                break
    legend(figure, ax)
    wide, tall = 72 * figure.get_size_inches()
    spots = [
        Spot(n, row.name, x / wide, 1 - y / tall, spacing / wide)
        for n, row, (x, y) in zip(numbers, rows, at, strict=True)
    ]
    names = ("name", "lat", "lon", "mean_power_kw_m", "zone")
    return Drawing(figure, {name: [getattr(row, name) for row in rows] for name in names}, spots)


def _is_nearest(box: Bbox, own: Array, markers: Array) -> bool:
    """Whether a name cannot be taken for another marker's."""
    low, high = box.p0, box.p1
    if low[0] < own[0] < high[0]:  # above or below, where it is read from its middle
        low = high = (low + high) / 2
    elif not low[1] < own[1] < high[1]:  # at a corner, where a marker level with it would claim it
        level = (low[1] < markers[:, 1]) & (markers[:, 1] < high[1])
        if (level & (low[0] - 15 < markers[:, 0]) & (markers[:, 0] < high[0] + 15)).any():
            return False
    away = np.hypot(*(markers - np.clip(markers, low, high)).T)
    return bool((away < np.hypot(*(own - np.clip(own, low, high))) + 3).sum() == 1)
