"""Which cells of a grid to hold in memory, so that many places cost one pass over its file."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cache

import numpy as np
import xarray as xr

from reportgen.readers.archives import Item
from reportgen.readers.grids.cell_reader import CellReader, SharedItem
from reportgen.readers.grids.datasets import opened
from reportgen.readers.grids.places import cells_around, coordinates
from reportgen.readers.grids.sea_cell import cells_near
from reportgen.readers.piece import LatLon

_NEAREST = (16, 9, 4, 2, 1)  # cells for each place, since the nearest may be land
_SMALL = 1_000_000  # values of a coordinate that is simply loaded


def share(
    item: Item, positions: Sequence[LatLon], mapped: Sequence[LatLon], files: int
) -> SharedItem:
    """One of several files, to be read at some positions and on a map that shows `mapped`."""

    @cache
    def readers() -> list[CellReader]:
        with opened(item) as datasets:
            return [CellReader(d, _expected(d, positions, mapped), files) for d in datasets]

    return SharedItem(**vars(item), readers=readers)


def _expected(
    dataset: xr.Dataset, positions: Sequence[LatLon], mapped: Sequence[LatLon]
) -> list[xr.Variable]:
    """Sets of cells worth holding, the largest first. Small variables are loaded on the way."""
    if (pair := coordinates(dataset)) is None:
        return []
    lat, lon = pair
    sizes = {**lat.sizes, **lon.sizes}
    times = {d for v in dataset.variables.values() if v.dtype.kind in "MO" for d in v.dims}
    if not sizes or times & sizes.keys() or max(lat.size, lon.size) > 10 * _SMALL:
        return []
    for name, variable in dataset.variables.items():
        is_field = set(sizes) < set(variable.dims)
        if not is_field and (variable.size <= _SMALL or name in (lat.name, lon.name)):
            with suppress(Exception):  # it is an error only for a reader that needs the variable
                variable.load()
    lat, lon = dataset[lat.name], dataset[lon.name]
    rank = np.full([*sizes.values()], _NEAREST[0])
    for position in positions:
        for n, (cell, _where) in enumerate(cells_near(lat, lon, position)[0][: _NEAREST[0]]):
            at = tuple(cell[dim] for dim in sizes)
            rank[at] = min(rank[at], n)
    masks = [rank < count for count in _NEAREST]
    if mapped and lat.ndim == lon.ndim == 1 and len(sizes) == 2:
        masks.insert(0, masks[0].copy())
        masks[0][np.ix_(*cells_around(lat, lon, np.array(mapped))[:2])] = True
    return [xr.Variable([*sizes], mask) for mask in masks]
