"""The maps of a screen. A grid's cells are one image, and a coast's spots are a ribbon."""

from dataclasses import replace
from functools import lru_cache, partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import Colormap, to_rgba
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from reportgen.analysis.coast.shortlist import Atlas
from reportgen.figures.kit import maps, ribbons
from reportgen.figures.kit.labels import POWER, short, tick_text
from reportgen.figures.kit.naming import scale_bar
from reportgen.figures.kit.palette import GREY, INK, ORANGE, SEA, WARM
from reportgen.figures.kit.placing import Sheet, spread
from reportgen.figures.kit.plots import colour_key
from reportgen.figures.kit.style import (
    NARROW_MM,
    WIDTH_MM,
    Drawing,
    canvas,
    column,
    legend,
    present,
)
from reportgen.waves.geography import unwrapped
from reportgen.waves.theory import Array, Indices, Mask
from reportgen.words import say, worded

_PIXELS = 800  # across a map of full width
_LEFT, _RIGHT, _TOP, _BOTTOM = 12, 21, 3, 6  # margins, in mm
_LEGEND, _TITLE, _GAP = 8, 7, 4  # room above a map for either of those, and between two maps
_THIRD_MM, _HALF_MM = 58, 92  # the heights at which three maps, or two, fill a page
_MARKER_PT = 13

_Limits = tuple[float, float, float, float]  # west, east, south, north


def power(atlas: Atlas, across_mm: float = WIDTH_MM) -> Drawing:
    """Mean power, with the shortlist numbered."""
    drawing = _map(atlas, across_mm, "mean_power_kw_m", worded(POWER), SEA, is_large=True)
    ax, cells, data = drawing.figure.axes[0], atlas.screening.cells, {**drawing.data}
    if coast := atlas.screening.coast:
        data |= ribbons.mark(ax, coast, cells.misses_seas)
        scale_bar(Sheet(ax), float(cells.lat.mean()), bbox={"fc": "white", "lw": 0, "pad": 0.5})
        if ax.get_legend_handles_labels()[0]:
            legend(drawing.figure, ax)
    if places := atlas.shortlist.places:
        _number(ax, atlas)
        data |= {f"place_{name}": column(places, name) for name in ("number", "lat", "lon")}
    return replace(drawing, data=data)


def seasons(atlas: Atlas, across_mm: float = WIDTH_MM) -> Drawing:
    """A coast's mean power in each season, on one scale."""
    coast, cells, by_season = present(atlas.screening.coast), atlas.screening.cells, atlas.seasons
    every = np.concatenate([*by_season.values()])
    edges = _edges(every[np.isfinite(every)], open_top=False)
    fills = SEA(np.linspace(0.12, 1, len(edges) - 1))
    columns = 1 if across_mm < WIDTH_MM else 2
    rows = -(-len(by_season) // columns)
    room = (across_mm - _LEFT - _RIGHT - _GAP * (columns - 1)) / columns
    width, height, limits = _fit(atlas, room, 36, 168 / max(rows, 3) + 8, least_shape=1)
    spare = columns * (room - width) / 2
    figure, axes = canvas(
        rows * (height + _TITLE) + _BOTTOM,
        columns,
        rows,
        left=_LEFT + spare,
        right=_RIGHT + spare,
        top=_TITLE,
        bottom=_BOTTOM,
        across=_GAP,
        down=_TITLE,
        width=across_mm,
        grid=None,
    )
    for number, (ax, (name, values)) in enumerate(zip(axes, by_season.items(), strict=False)):
        ax.set(xlim=limits[:2], ylim=limits[2:])
        ribbons.draw(ax, coast, _colours(values, edges, fills), labelled=False)
        ax.set_title(short(worded(name), 30), pad=3)
        ax.tick_params(
            labelleft=not number % columns, labelbottom=number + columns >= len(by_season)
        )
    for ax in axes[len(by_season) :]:
        ax.remove()
    key = colour_key(axes[min(columns, len(by_season)) - 1], edges, fills, worded(POWER))
    key.set_yticks(edges, [*map(tick_text, edges)])
    powers = {f"{name} (kW/m)": values for name, values in by_season.items()}
    return Drawing(figure, {"lat": cells.lat, "lon": cells.lon, **powers})


def steadiness(atlas: Atlas, across_mm: float = WIDTH_MM) -> Drawing:
    """The strongest month's power over the calmest's."""
    label = say("Strongest month over calmest")
    return _map(atlas, across_mm, "month_ratio", label, WARM, open_top=True)


def storms(atlas: Atlas, across_mm: float = WIDTH_MM) -> Drawing:
    """The cautious 50-year height."""
    return _map(atlas, across_mm, "storm_hs_m", f"{say('50-year Hs')} (m)", WARM, open_top=True)


def access(atlas: Atlas, across_mm: float = WIDTH_MM) -> Drawing:
    """The share of the time that a boat can work."""
    return _map(atlas, across_mm, "access_share", say("Share of the time (%)"), SEA, scale=100)


def capacity(atlas: Atlas, across_mm: float = WIDTH_MM) -> Drawing:
    """The reference converter's capacity factor."""
    return _map(atlas, across_mm, "capacity_factor", say("Capacity factor (%)"), SEA, scale=100)


def cost(atlas: Atlas, across_mm: float = WIDTH_MM) -> Drawing:
    """Its cost of energy, hatched where that is a lower bound."""
    symbol = atlas.screening.settings.economics.symbol
    label = say("Cost of energy ({currency}/MWh)", currency=symbol)
    return _map(atlas, across_mm, "lcoe_per_mwh", label, WARM, open_top=True)


# Versions for a telephone, which would otherwise show half of a map and none of its key.
power_narrow = partial(power, across_mm=NARROW_MM)
seasons_narrow = partial(seasons, across_mm=NARROW_MM)
steadiness_narrow = partial(steadiness, across_mm=NARROW_MM)
storms_narrow = partial(storms, across_mm=NARROW_MM)
access_narrow = partial(access, across_mm=NARROW_MM)
capacity_narrow = partial(capacity, across_mm=NARROW_MM)
cost_narrow = partial(cost, across_mm=NARROW_MM)


def _map(
    atlas: Atlas,
    across_mm: float,
    name: str,
    label: str,
    colours: Colormap,
    *,
    scale: float = 1,
    open_top: bool = False,
    is_large: bool = False,
) -> Drawing:
    """One field in classes. The CSV counts the cells of each; screen.csv has the cells."""
    values = atlas.mapped(name) * scale
    known = np.isfinite(values)
    edges = _edges(values[known], open_top)
    is_open = bool(values[known].max() > edges[-1])
    classes = np.digitize(values, edges[1:-1])
    fills = colours(np.linspace(0.12, 1, len(edges) - 1))
    ax, limits = _frame(atlas, across_mm, is_large)
    if coast := atlas.screening.coast:
        ribbons.draw(ax, coast, _colours(values, edges, fills))
    else:
        hatched = atlas.screening.cells.cost_is_lower_bound & known & (name == "lcoe_per_mwh")
        _cells(ax, atlas, limits, across_mm, _colours(values, edges, fills), hatched)
    texts = [*map(tick_text, edges[:-1]), tick_text(edges[-1]) + "+" * is_open]
    colour_key(ax, edges, fills, label).set_yticks(edges, texts)
    data = {
        f"{name} from": edges[:-1] / scale,
        f"{name} to": np.append(edges[1:-1], max(edges[-1], values[known].max())) / scale,
        "spots" if coast else "cells": np.bincount(classes[known], minlength=len(fills)),
    }
    assert isinstance(ax.figure, Figure)
    return Drawing(ax.figure, data)


def _colours(values: Array, edges: Array, fills: Array) -> Array:
    """The colour of each value's class, or grey for a missing value."""
    classes = np.digitize(values, edges[1:-1])
    return np.where(np.isfinite(values)[:, None], fills[classes], to_rgba(GREY))


def _cells(
    ax: Axes, atlas: Atlas, limits: _Limits, across_mm: float, colours: Array, hatched: Mask
) -> None:
    """A grid's cells, and the land over them."""
    columns = round(_PIXELS * across_mm / WIDTH_MM)
    cell = _cell_of_pixel(atlas, limits, round(columns * ax.bbox.height / ax.bbox.width), columns)
    image = np.rint(255 * np.vstack([colours, np.ones(4)])[:, :3]).astype(np.uint8)[cell]
    if hatched.any():
        image[np.append(hatched, False)[cell] & (np.indices(cell.shape).sum(axis=0) % 9 < 2)] = 255
    ax.imshow(image, origin="lower", extent=limits, interpolation="none", aspect="auto")
    maps.coast(ax, sea="white")


def _edges(values: Array, open_top: bool) -> Array:
    """Round limits of classes. With `open_top`, a few extreme cells do not stretch the scale."""
    low, high = values.min(), values.max()
    if open_top:
        high = min(high, 2 * np.median(values), np.quantile(values, 0.98))
    high = max(high, low + 0.05 * abs(low), low + 0.01)
    edges = np.asarray(MaxNLocator(9, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high))
    return edges[max(np.searchsorted(edges, low, "right") - 1, 0) :]


def _frame(atlas: Atlas, across_mm: float, is_large: bool) -> tuple[Axes, _Limits]:
    """One map, as large as suits its shape."""
    room, is_coast = across_mm - _LEFT - _RIGHT, bool(atlas.screening.coast)
    is_tall = _fit(atlas, room, 0, np.inf)[1] > _HALF_MM
    most = _HALF_MM if is_large or (is_tall and not is_coast) else _THIRD_MM
    width, height, limits = _fit(atlas, room, 52, most)
    spare, top = (room - width) / 2, _LEGEND if is_large and is_coast else _TOP
    margins = {"left": _LEFT + spare, "right": _RIGHT + spare, "top": top, "bottom": _BOTTOM}
    _figure, (ax,) = canvas(height + top + _BOTTOM, 1, 1, **margins, width=across_mm, grid=None)
    ax.set(xlim=limits[:2], ylim=limits[2:])
    return ax, limits


def _fit(
    atlas: Atlas, room_mm: float, least_mm: float, most_mm: float, least_shape: float = 1.3
) -> tuple[float, float, _Limits]:
    """The width, height and limits of a map round the cells, with true shapes at its middle."""
    cells, coast = atlas.screening.cells, atlas.screening.coast
    lat, lon = cells.lat, unwrapped(cells.lon)
    step = max(np.abs(atlas.screening.spacing_deg or (0,)))
    pad = max(0.04 * np.ptp(lat), 0.02 * np.ptp(lon), 0.7 * step, 0.1)
    if coast:  # room for the ribbon, and for the shore beside it
        km = max(coast.spacing_km, float(np.nanmedian(cells.distance_to_shore_km)))
        pad = max(0.08 * np.ptp(lat), 0.03 * np.ptp(lon), 1.3 * km / 111)
    south, north = max(lat.min() - pad, -90), min(lat.max() + pad, 90)
    squeeze = max(np.cos(np.radians((south + north) / 2)), 0.2)
    east_pad = pad / squeeze if coast else pad
    wide, tall = min(np.ptp(lon) + 2 * east_pad, 360) * squeeze, north - south
    height = float(np.clip(room_mm * tall / wide, least_mm, most_mm))
    mm_per_degree = min(room_mm / wide, height / tall)
    width = float(min(max(wide * mm_per_degree, least_shape * height), room_mm))
    x, y = (lon.min() + lon.max()) / 2, (south + north) / 2
    across, up = width / mm_per_degree / squeeze / 2, height / mm_per_degree / 2
    return width, height, (x - across, x + across, float(max(y - up, -90)), float(min(y + up, 90)))


@lru_cache(maxsize=4)
def _cell_of_pixel(atlas: Atlas, limits: _Limits, rows: int, columns: int) -> Indices:
    """The cell that each pixel lies in, from the south-west; or the number of cells, for none.

    A cell of an irregular grid reaches most of the way to its neighbours. None is under a pixel.
    """
    from scipy.spatial import KDTree

    cells, spacing = atlas.screening.cells, atlas.screening.spacing_deg
    pixel = np.array([(limits[1] - limits[0]) / columns, (limits[3] - limits[2]) / rows])
    centres = (np.column_stack([unwrapped(cells.lon), cells.lat]) - limits[::2]) / pixel
    pixels = np.indices((rows, columns))[::-1].reshape(2, -1).T + 0.5
    if spacing:
        half = np.maximum(np.abs(spacing[::-1]) / pixel / 2, 1)
        found = KDTree(centres / half).query(pixels / half, p=np.inf, distance_upper_bound=1.01)[1]
    else:
        tree = KDTree(centres)
        sixth_neighbour = tree.query(centres, [7])[0].ravel()
        reach = np.clip(0.6 * sixth_neighbour, 1, columns / 20)
        away, found = tree.query(pixels, distance_upper_bound=reach.max())
        found[away > np.append(reach, 0)[found]] = len(centres)
    return np.asarray(found.reshape(rows, columns))


def _number(ax: Axes, atlas: Atlas) -> None:
    """Markers that would crowd each other stand aside, each with a line to its position."""
    places, sheet = atlas.shortlist.places, Sheet(ax)
    middle = np.mean(ax.get_xlim())
    lon = middle + (column(places, "lon") - middle + 180) % 360 - 180
    true = sheet.points(lon, column(places, "lat"))
    beside = true.copy()
    if coast := atlas.screening.coast:  # so as not to hide the ribbon
        beside += _MARKER_PT * np.array([ribbons.seaward(coast, p.lat, p.lon) for p in places])
    at = spread(beside, sheet.frame, _MARKER_PT + 1)
    shown, moved = sheet.degrees(at), (at != true).any(axis=1)
    lines = np.stack([sheet.degrees(true), shown], axis=1)[moved]
    ax.add_collection(LineCollection(list(lines), colors=INK, lw=0.6, zorder=3), autolim=False)
    ax.plot(*lines[:, 0].T, "o", ms=3, color=ORANGE, mew=0, zorder=3)
    ax.plot(*shown.T, "o", ms=_MARKER_PT - 1, color="white", mec=ORANGE, mew=1.2, zorder=4)
    for place, (x, y) in zip(places, shown, strict=True):
        ax.text(x, y, str(place.number), size=8, ha="center", va="center_baseline", zorder=5)
