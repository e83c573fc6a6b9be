"""Take the values of some cells from a dataset, as the file has them."""

import itertools
import math
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from reportgen.readers.archives import Item
from reportgen.readers.grids.datasets import join_releases, opened
from reportgen.waves.theory import Indices

CELL = "reportgen_cell"  # the dimension along which several cells are listed
MOST_BYTES = 256 * 2**20  # that are held in memory of one variable, over all the files
TILE_VALUES = 4_000_000  # read at a time while cells are gathered into memory

# Along each dimension of space, the index of one cell or those of several.
Cells = Mapping[Hashable, int | Indices]


@dataclass
class CellReader:
    """Reads cells from a dataset, holding in memory those that it was told to expect.

    A variable's expected cells are all gathered when the first is asked for, so that many places
    cost one pass over the file.
    """

    dataset: xr.Dataset
    expected: Sequence[xr.Variable] = ()  # masks over space; the first that fits in memory is held
    files: int = 1  # among which the memory is divided
    _held: dict[Hashable, tuple[xr.Variable, xr.DataArray] | None] = field(default_factory=dict)

    def take(
        self, name: Hashable, cells: Cells, times: Mapping[Hashable, Any] | None = None
    ) -> xr.DataArray:
        """A variable at some cells and times. Several cells lie along the dimension CELL."""
        if name not in self._held:
            self._held[name] = self._gather(name)
        if (held := self._held[name]) and cells.keys() == set(held[0].dims):
            rows = held[0].values[tuple(cells[dim] for dim in held[0].dims)]
            if np.all(rows >= 0):
                return held[1].isel(times, missing_dims="ignore").isel({CELL: rows})
        variable, when = self.dataset[name], dict(times or {})
        several = {d: at for d, at in cells.items() if np.ndim(at) and d in variable.dims}
        if not several:
            return variable.isel({**when, **cells}, missing_dims="ignore")
        # Read a plain box and pick from it afterwards: NetCDF reads scattered indices very slowly.
        spans = {dim: slice(np.min(at), np.max(at) + 1) for dim, at in several.items()}
        box, axes = variable.variable.isel(when | spans).load().transpose(..., *spans), len(spans)
        flat = np.ravel_multi_index([at - np.min(at) for at in several.values()], box.shape[-axes:])
        values = box.values.reshape(*box.shape[:-axes], -1).take(flat, axis=-1)
        releases = {"expver": variable["expver"]} if "expver" in box.dims else {}
        return xr.DataArray(values, releases, (*box.dims[:-axes], CELL), name)

    def _gather(self, name: Hashable) -> tuple[xr.Variable, xr.DataArray] | None:
        """Each cell's row, or -1, and the rows. None if the variable is not to be held."""
        if not self.expected:
            return None
        variable, space = self.dataset[name], self.expected[0].dims
        if not (set(space) < set(variable.dims) and variable.size):
            return None
        each = variable.nbytes // self.expected[0].size * self.files
        mask = next((m for m in self.expected if 0 < m.values.sum() * each <= MOST_BYTES), None)
        if mask is None:
            return None
        one, places = variable.isel(dict.fromkeys(space, 0), drop=True), np.nonzero(mask.values)
        values = np.empty((len(places[0]), *one.shape), variable.dtype)
        for numbers, part, slab in slabs(variable, space, places, one.dims, TILE_VALUES):
            into: Any = numbers, *part
            values[into] = slab
        held = xr.DataArray(values, one.coords, (CELL, *one.dims), name, variable.attrs)
        held.encoding = variable.encoding
        rows = np.full(mask.shape, -1)
        rows[places] = np.arange(len(values))
        return xr.Variable(space, rows), held


@dataclass(frozen=True, kw_only=True)
class SharedItem(Item):
    """A file that many places read, all through the same readers."""

    readers: Callable[[], list[CellReader]]


@contextmanager
def readers_of(item: Item) -> Iterator[list[CellReader]]:
    """A reader for each dataset in a file."""
    shared = item.readers() if isinstance(item, SharedItem) else []
    with opened(item, [reader.dataset for reader in shared]) as datasets:
        yield shared or [CellReader(dataset) for dataset in datasets]


def slabs(
    variable: xr.DataArray,
    space: Sequence[Hashable],
    places: Sequence[Indices],
    along: Sequence[Hashable],
    most_values: int,
) -> Iterator[tuple[Indices, list[slice], NDArray[Any]]]:
    """Pass once over the chunks that hold some cells, whose indices in `space` are `places`.

    Each slab gives the numbers of its cells, its part of each dimension of `along`, and a row of
    values for each cell. ERA5's releases are joined, unless their dimension is one of `along`.
    """
    spans = {dim: (0, variable.sizes[dim]) for dim in along}
    spans |= {dim: (at.min(), at.max() + 1) for dim, at in zip(space, places, strict=True)}
    cuts = _cuts(variable, spans, most_values)
    for tile in itertools.product(*(cuts[dim] for dim in space)):
        within = [(cut.start <= at) & (at < cut.stop) for cut, at in zip(tile, places, strict=True)]
        if not len(numbers := np.flatnonzero(np.all(within, axis=0))):
            continue
        inside = [at[numbers] for at in places]
        box = [slice(at.min(), at.max() + 1) for at in inside]
        for part in itertools.product(*(cuts[dim] for dim in along)):
            slab = variable.isel(dict(zip((*space, *along), (*box, *part), strict=True))).load()
            slab = (slab if "expver" in along else join_releases(slab)).transpose(*space, *along)
            yield numbers, list(part), slab.values[tuple(at - at.min() for at in inside)]


def _cuts(
    variable: xr.DataArray, spans: dict[Hashable, tuple[int, int]], most_values: int
) -> dict[Hashable, list[slice]]:
    """Slabs of whole chunks, grown along the dimensions that vary fastest in the file."""
    chunks = variable.encoding.get("preferred_chunks") or {}
    sizes = {dim: int(chunks.get(dim, 1)) for dim in variable.dims if dim in spans}
    cuts = {}
    for dim in reversed(sizes):
        low, high = spans[dim]
        first = low - low % sizes[dim]
        needed = math.ceil((high - first) / sizes[dim])
        sizes[dim] *= max(min(needed, most_values // math.prod(sizes.values())), 1)
        starts = range(first, high, sizes[dim])
        cuts[dim] = [slice(max(start, low), min(start + sizes[dim], high)) for start in starts]
    return cuts
