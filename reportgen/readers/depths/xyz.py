"""Depths from a table with a longitude, a latitude and a depth to a row, on a grid or scattered."""

import re
from collections.abc import Callable
from functools import partial

import numpy as np

from reportgen.readers.archives import Item
from reportgen.readers.depths import lattice
from reportgen.readers.tables.header import Vocabulary, header_by_number, locate_header
from reportgen.readers.tables.labels import METRES, Role, unit_of
from reportgen.readers.tables.parsing import Table, checked_head, parse_text
from reportgen.text import counted, fold
from reportgen.waves.depths import DepthGrid
from reportgen.waves.geography import unwrapped
from reportgen.waves.shoreline import Box
from reportgen.waves.theory import Array

_NAMES = {
    "lon": r"lon|long|lng|longitude?|x|east|easting",
    "lat": r"lat|latitude?|y|north|northing",
    "z": r"z|depths?|elev|elevation|altitude|height|bathy\w*|topo\w*|prof|profundidade?|cota",
}
_SPARSEST = 20  # a grid may give only one node in so many, as where it leaves out land
_MOST_ACROSS = 500  # cells of the grid that scattered soundings are interpolated to
_FARTHEST = 2  # a cell has no depth if the nearest sounding is more than so many cells away


def readings(item: Item, text: str, box: Box) -> list[Callable[[], DepthGrid]]:
    """The ways to read the values over a box. Without a header, the latitude may come first."""
    table, named = _table(item, text)
    columns = [named[name] for name in _NAMES] if named else [0, 1, 2]
    values = [_numbers(table, column) for column in columns]
    if not named:
        last = _depth_column(values)
        columns.append(columns.pop(last))
        values.append(values.pop(last))
    table.refuse_doubtful(columns[2], lattice.DEEPEST_M)
    placed = np.isfinite(values[0] + values[1])
    x, y, z = (column[placed] for column in values)
    stated = table.numbers(columns[2])[2] or table.units[columns[2]]
    units = [u for word in _words(f"{table.names[columns[2]]} {stated}") if (u := unit_of(word))]
    z = z * METRES.get(units[-1], 1) if units else z
    orders = [(x, y)] if named else [(x, y), (y, x)]
    orders.sort(key=lambda order: bool(np.abs(order[1]).max(initial=0) > 90))
    return [partial(_gridded, item, *order, z, box) for order in orders]


def _words(name: str) -> list[str]:
    return re.findall(r"[a-z]+", fold(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)))


def _role(name: str) -> Role:
    found = (key for word in _words(name) for key, of in _NAMES.items() if re.fullmatch(of, word))
    return Role(next(found, None))


def _table(item: Item, text: str) -> tuple[Table, dict[str | None, int]]:
    """The rows, and the place of each column if a header names all three."""
    head, vocabulary = checked_head(item, text), Vocabulary(_role, "z", lambda n: _role(n).quantity)
    header = locate_header(head, vocabulary)
    roles = [_role(name).quantity for name in header.names] if header else []
    if not (header and set(_NAMES) <= set(roles)):
        header, roles = header_by_number(head, None, "3"), []
        vocabulary = Vocabulary(Role, "3", lambda _name: True)
    if header is None or (not roles and len(header.names) > 4):
        raise item.error(
            "this is no depth grid. Give NetCDF, GeoTIFF, an ESRI ASCII grid, or a table with the "
            "columns 'lon,lat,depth'."
        )
    table = parse_text(item, text, header, vocabulary)
    if not roles and len(header.names) > 3 and np.isfinite(table.numbers(3)[0]).any():
        raise item.error("it has four columns. Add a header that names 'lon', 'lat' and 'depth'.")
    if table.ragged:
        raise item.error(f"the columns do not line up in {counted(table.ragged, 'row')}.")
    if twice := [name for name in _NAMES if roles.count(name) > 1]:
        raise item.error(f"several columns could be '{twice[0]}'. Keep one of them.")
    return table, {role: column for column, role in enumerate(roles)}


def _numbers(table: Table, column: int) -> Array:
    """A column's numbers. A row of words is passed over, but one with a bad cell is refused."""
    values, unreadable, _unit = table.numbers(column)
    if unreadable.any():
        others = sum(np.isfinite(table.numbers(n)[0]) for n in table.frame.columns[:-1])
        for row in np.flatnonzero(unreadable & (others > 1))[:1]:
            cell = table.frame[column].iloc[row]
            raise table.item.error(f"'{cell}' is not a number.", table.frame.index[row])
    return values


def _depth_column(values: list[Array]) -> int:
    """Which of three unnamed columns holds the depths.

    Depths span more metres than coordinates span degrees, unless the bed is flat.
    """
    known = [column[np.isfinite(column)] for column in values]
    is_large = [np.abs(column).max(initial=0) > 360 for column in known]
    if sum(is_large) > 1 or not all(map(len, known)):
        return 2
    if any(is_large):
        return is_large.index(True)
    spans = [float(np.ptp(unwrapped(np.unique(column)))) or np.inf for column in known]
    return int(np.argmax(spans))


def _gridded(item: Item, lon: Array, lat: Array, z: Array, box: Box) -> DepthGrid:
    lattice.require_degrees(item, lon, lat)
    (east, column), (north, row) = (np.unique(axis, return_inverse=True) for axis in (lon, lat))
    if len(east) * len(north) > _SPARSEST * len(z) or len(z) < 2 * max(len(east), len(north)):
        return _interpolated(item, lon, lat, z, box)
    values = np.full((len(north), len(east)), np.nan, np.float32)
    values[row, column] = z
    given = np.zeros(values.shape, bool)
    given[row, column] = True
    if 2 * (given[:, 1:] & given[:, :-1]).sum() < given.sum():  # soundings at rounded positions
        return _interpolated(item, lon, lat, z, box)
    return lattice.cut(item, east, north, lambda *part: values[part], box)


def _interpolated(item: Item, lon: Array, lat: Array, z: Array, box: Box) -> DepthGrid:
    """A grid interpolated linearly from soundings, with cells as large as their mean spacing."""
    from scipy.interpolate import griddata
    from scipy.spatial import KDTree, QhullError

    east, narrow = lattice.eastwards(lon, box), np.cos(np.radians((box.south + box.north) / 2))
    near = (east >= box.west) & (east <= box.east) & (lat >= box.south) & (lat <= box.north)
    if not (near := near & (np.abs(z) < lattice.DEEPEST_M) & (np.abs(z) != lattice.FILL)).any():
        raise lattice.elsewhere(item, lon, lat, box)
    points, z = np.column_stack([east[near] * narrow, lat[near]]), z[near]
    corner, size = points.min(axis=0), np.ptp(points, axis=0)
    step = max(np.sqrt(size.prod() / len(z)), size.max() / _MOST_ACROSS, 1e-6)
    points = (points - corner) / step
    kept = np.unique(np.rint(2 * points) @ [1, 1j], return_index=True)[1]
    x, y = (np.arange(int(side / step) + 1) for side in size)
    nodes = np.stack(np.meshgrid(x, y), axis=-1)
    try:
        values = griddata(points[kept], z[kept], nodes)
    except QhullError as error:
        raise item.error("its soundings lie on one line, and so cover no area.") from error
    values[KDTree(points[kept]).query(nodes)[0] > _FARTHEST] = np.nan
    axes = (corner[0] + step * x) / narrow, corner[1] + step * y
    return lattice.cut(item, *axes, lambda *part: values[part], box)
