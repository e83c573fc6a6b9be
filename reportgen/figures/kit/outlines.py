"""The outline of the land on a map, in no more detail than shows on paper."""

from functools import cache

import numpy as np
from matplotlib.path import Path as Outline

from reportgen.waves import coastline
from reportgen.waves.shoreline import Box, Shoreline, gshhg, is_cut
from reportgen.waves.theory import Array, Indices

WIDE_DEG = 25.0  # on a map this wide, the two coastlines differ by less than the line's width
_GRAIN_MM = 0.08  # the finest detail
_SPECK_MM, _SPECKS_APART_MM = 0.3, 1.5  # a smaller islet is drawn this large, if it is alone
_LEAST_LAKE_MM = 2.0
_MOST_RINGS, _MOST_POINTS = 500, 5000  # which keep the outline under 150 kB of SVG


@cache
def _natural_earth() -> Shoreline:
    """Natural Earth's coastline. Its one lake, the Caspian, is the ring that runs backwards."""
    rings = coastline.land()[0]
    turns = np.sign([_area(ring) for ring in rings])
    return Shoreline.of(rings, [1 if turn in (0, np.median(turns)) else 2 for turn in turns])


def world_for(box: Box) -> Shoreline:
    """GSHHG, unless the map is so wide that Natural Earth's lighter coastline looks the same."""
    squeeze = np.cos(np.radians((box.south + box.north) / 2))
    across = max((box.east - box.west) * squeeze, box.north - box.south)
    return _natural_earth() if across > WIDE_DEG else gshhg()


def outline(shoreline: Shoreline, box: Box, size_mm: Array) -> Outline | None:
    """The land on a map of some width and height, with its lakes as holes. None if it has none."""
    import shapely

    corner = np.array(box[:2])
    mm = (np.array(box[2:]) - corner) / size_mm  # in degrees of longitude and of latitude
    low, high = corner - 2 * mm, np.array(box[2:]) + 2 * mm
    whole: list[tuple[int, Array]] = []
    halves: dict[int, list[Array]] = {}
    for n, shift in zip(*_worth_drawing(shoreline, Box(*low, *high), mm), strict=True):
        level, ring = int(shoreline.levels[n]), shoreline.ring(n, shift)
        if level == 1 and (np.ptp(shoreline.boxes[n].reshape(2, 2), axis=0) < _SPECK_MM * mm).all():
            speck = _SPECK_MM / 2 * np.array([[1, 0], [0, 1], [-1, 0], [0, -1], [1, 0]])
            whole.append((level, (ring.mean(axis=0) - corner) / mm + speck))
            continue
        cuts = np.flatnonzero(is_cut(ring[:-1], ring[1:]))
        cuts = cuts[(low[0] < ring[cuts, 0]) & (ring[cuts, 0] < high[0])]
        ring = _thinned((np.clip(ring, low, high) - corner) / mm, np.append(cuts, cuts + 1))
        if len(ring) > 3 and len(cuts):
            halves.setdefault(level, []).append(ring)
        elif len(ring) > 3:
            whole.append((level, ring))
    for level, rings in halves.items():
        whole += _joined(level, rings)
    if not whole:
        return None
    lines, grain = np.array([shapely.linestrings(ring) for _level, ring in whole]), _GRAIN_MM / 2
    while grain < _GRAIN_MM or shapely.get_num_points(lines).sum() > _MOST_POINTS:
        lines, grain = shapely.simplify(lines, grain, preserve_topology=False), grain * 1.5
    outlines = []
    for (level, _ring), line in zip(whole, lines, strict=True):
        if len(ring := shapely.get_coordinates(line)) > 2:
            ring = ring if (_area(ring) > 0) == (level % 2 == 1) else ring[::-1]
            outlines.append(Outline(ring * mm + corner, closed=True))
    return Outline.make_compound_path(*outlines) if outlines else None


def _worth_drawing(shoreline: Shoreline, box: Box, mm: Array) -> tuple[Indices, Array]:
    """The largest rings. Of the islets too small to see, one stands for its neighbours."""
    found, shifts = shoreline.reaching(box)
    boxes = shoreline.boxes[found]
    size = ((boxes[:, 2:] - boxes[:, :2]) / mm).max(axis=1)
    order = np.argsort(-size, kind="stable")
    order = order[(shoreline.levels[found[order]] == 1) | (size[order] >= _LEAST_LAKE_MM)]
    cells = np.floor(boxes[order, :2] / mm / _SPECKS_APART_MM)
    is_first = np.zeros(len(order), bool)
    is_first[np.unique(cells[:, 0] + 1j * cells[:, 1], return_index=True)[1]] = True
    order = order[is_first | (size[order] >= _SPECK_MM)][:_MOST_RINGS]
    return found[order], shifts[order]


def _thinned(ring: Array, fixed: Indices) -> Array:
    """One point for each grain that a ring passes through, and its fixed points."""
    x, y = np.rint(ring / _GRAIN_MM).T
    kept = np.concatenate([[True], (x[1:] != x[:-1]) | (y[1:] != y[:-1])])
    kept[fixed] = kept[-1] = True
    return np.asarray(ring[kept])


def _joined(level: int, rings: list[Array]) -> list[tuple[int, Array]]:
    """Land that the data cuts in two, as at 180°, with no shore drawn along the cut."""
    import shapely

    pieces = shapely.make_valid([shapely.Polygon(ring) for ring in rings])
    parts = shapely.get_parts(shapely.get_parts(shapely.union_all(pieces)))
    return [
        (level + (n > 0), shapely.get_coordinates(ring))
        for part in parts
        for n, ring in enumerate(shapely.get_rings(part))
    ]


def _area(ring: Array) -> float:
    """Twice the area, which is positive if the ring runs anticlockwise."""
    x, y = (ring - ring[0]).T
    return float(x[:-1] @ y[1:] - x[1:] @ y[:-1])
