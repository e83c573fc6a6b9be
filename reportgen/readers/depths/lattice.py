"""The part of a file's rows and columns that covers a box, whatever their order."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from reportgen import limits
from reportgen.errors import InputError
from reportgen.readers.archives import Item
from reportgen.readers.tables.labels import METRES, unit_of
from reportgen.waves.depths import DepthGrid
from reportgen.waves.geography import position_text, unwrapped
from reportgen.waves.shoreline import Box
from reportgen.waves.theory import Array, Indices, Mask

DEEPEST_M = 11_100.0
FILL = 9999.0  # the usual mark of no data, which a file may use without saying so
_SMALL_FILLS = (-999.0, 999.0, -999.9, 999.9, -999.99, 999.99)  # which can be real depths too
_CLIFF_M, _BY_CHANCE = 100.0, 2  # so many nodes side by side may hold one of those on a real slope
_GAP = 1.75  # nodes that are so many usual steps apart have missing ones between them


def cut(
    item: Item, lon: Array, lat: Array, read: Callable[[slice, slice], Array], box: Box
) -> DepthGrid:
    """The file's values over a box, with the file's own sign. `read` gives rows and columns.

    A grid that would have too many nodes is thinned as it is read.
    """
    require_degrees(item, lon, lat)
    east = eastwards(lon, box)
    rows, columns = _needed(lat, box.south, box.north), _needed(east, box.west, box.east)
    if min(len(rows), len(columns)) < 2:
        raise elsewhere(item, lon, lat, box)
    blocks = [[_block(read, r, c) for c in _runs(columns)] for r in _runs(rows)]
    values = np.block(blocks)
    values[_is_fill(values)] = np.nan
    south, lat_step, values = _evened(lat[rows], values)
    west, lon_step, values = _evened(east[columns], values.T)
    return DepthGrid(west, south, lon_step, lat_step, np.ascontiguousarray(values.T), item.name)


def _is_fill(values: Array) -> Mask:
    """Which nodes hold marks of no data, though the file does not declare them.

    A patch of a value such as -999 is one if it ends in a cliff along most of its edge.
    """
    found = ~(np.abs(values) < 1e6) | (np.abs(values) == FILL)
    for mark in _SMALL_FILLS:
        if (same := values == np.float32(mark)).any():
            found |= _cliffed(same, found | (np.abs(values - mark) > _CLIFF_M))
    return np.asarray(found)


def _cliffed(same: Mask, is_far: Mask) -> Mask:
    """The patches of `same` that are no accident, and whose neighbours are mostly `is_far`."""
    from scipy.ndimage import label, maximum_filter

    patch, count = label(same)
    beside = maximum_filter(patch, 3)
    edge = (beside > 0) & ~same
    votes = np.bincount(beside[edge], 2.0 * is_far[edge] - 1, count + 1)
    is_large = np.bincount(patch[same], minlength=count + 1) > _BY_CHANCE
    return np.asarray(((votes > 0) & is_large)[patch])


def in_metres(item: Item, grid: DepthGrid, unit: str | None) -> DepthGrid:
    """The grid converted to metres. Values without a unit are taken as metres."""
    first = (unit or "").replace("(", " ").split()[:1] or ["m"]
    known = unit_of(unit or "") or unit_of(first[0]) or ("ft" if "foot" in (unit or "") else None)
    if known not in METRES:
        raise item.error(f"its values are in '{unit}', which is no unit of depth. Give metres.")
    return replace(grid, depth_m=grid.depth_m * np.float32(METRES[known]))


def eastwards(lon: Array, box: Box) -> Array:
    """Longitudes within half a turn of the middle of a box."""
    middle = (box.west + box.east) / 2
    return np.asarray(lon - 360 * np.rint((lon - middle) / 360))


def require_degrees(item: Item, lon: Array, lat: Array) -> None:
    """Refuse coordinates that cannot be degrees."""
    if min(len(lon), len(lat)) < 2 or not (np.isfinite(lon).all() and np.isfinite(lat).all()):
        raise item.error("a depth grid needs two rows and two columns or more, with coordinates.")
    if np.abs(lon).max() > 540 or np.abs(lat).max() > 360:
        raise projected(item, f"such as {lon[0]:.10g}, {lat[0]:.10g}")
    if np.abs(lat).max() > 90.5:
        raise item.error(
            f"its latitudes reach {lat[np.abs(lat).argmax()]:g}. Latitude and longitude may be "
            "swapped, or the coordinates may not be degrees."
        )


def projected(item: Item, which: str) -> InputError:
    """The error for coordinates on a map's plane."""
    return item.error(
        f"its coordinates, {which}, are projected, and not degrees of longitude and latitude. "
        "Convert it to WGS 84 (EPSG:4326), or save it as a GeoTIFF that names its projection."
    )


def elsewhere(item: Item, lon: Array, lat: Array, box: Box) -> InputError:
    """The error for a file of another place."""
    east = unwrapped(lon)
    corners = position_text(lat.min(), east.min()), position_text(lat.max(), east.max())
    middle = position_text((box.south + box.north) / 2, (box.west + box.east) / 2)
    return item.error(
        f"it reaches from {corners[0]} to {corners[1]}, and so has no depths round {middle}. "
        "Check that it is for this coast, and that south and west are negative."
    )


def _needed(axis: Array, low: float, high: float) -> Indices:
    """The places along an axis that span a range, in rising order. A repeated one counts once."""
    values, order = np.unique(axis.round(9), return_index=True)
    margin = 1.01 * np.median(np.diff(values)) if len(values) > 1 else 0
    order = order[(values >= low - margin) & (values <= high + margin)]
    return np.asarray(order[:: 1 + len(order) // limits.DEPTH_NODES])


def _runs(places: Indices) -> list[range]:
    """The same places as runs of even steps, which a file can give in one reading each."""
    found, start = [], 0
    while start < len(places):
        steps = np.diff(places[start:])
        count = 1 + int(np.append(steps != steps[:1], True).argmax())
        step = int(steps[0]) if count > 1 else 1
        found.append(range(places[start], places[start] + count * step, step))
        start += count
    return found


def _block(read: Callable[[slice, slice], Array], rows: range, columns: range) -> Array:
    rising = [slice(min(run), max(run) + 1, abs(run.step)) for run in (rows, columns)]
    values = np.ma.filled(np.ma.asarray(read(*rising)).astype(np.float32), np.nan)
    return np.asarray(values[:: np.sign(rows.step), :: np.sign(columns.step)])


def _evened(axis: Array, values: Array) -> tuple[float, float, Array]:
    """The first row's coordinate, the step, and rows that are evenly spaced.

    Those of a Mercator grid are not, and are interpolated.
    """
    even, step = np.linspace(axis[0], axis[-1], len(axis), retstep=True)
    if np.abs(axis - even).max() > 0.1 * step:
        gaps = np.diff(axis)
        count = min(round((axis[-1] - axis[0]) / np.median(gaps)) + 1, limits.DEPTH_NODES)
        even, step = np.linspace(axis[0], axis[-1], count, retstep=True)
        place = np.interp(even, axis, np.arange(len(axis))).round(1)
        low, high = np.floor(place).astype(np.intp), np.ceil(place).astype(np.intp)
        share = (place - low).astype(np.float32)[:, None]
        values = values[low] * (1 - share) + values[high] * share
        values[axis[high] - axis[low] > _GAP * np.median(gaps)] = np.nan
    return float(axis[0]), float(step), values
