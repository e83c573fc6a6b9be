"""Turn a grid's variables into the series of its cells, reading each chunk once.

A file may be chunked by time and be far larger than memory, so the values pass through a
temporary file, in which those of one slab lie cell by cell.
"""

import tempfile
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from typing import IO, Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from reportgen.errors import InputError
from reportgen.readers.grids.cell_reader import slabs
from reportgen.waves.theory import Indices, Mask

SLAB_VALUES = 8_000_000
_NO_HEIGHT_FROM = 9000  # a fill value that the file does not declare


@dataclass
class Spilled:
    """One variable of one file, at some cells."""

    file: IO[bytes]
    times: int
    has_values: Mask  # for each cell: whether any is above zero
    dtype: np.dtype[Any]
    # For each group of cells, which ascend: its slabs' times, and their places in the file.
    tiles: list[tuple[Indices, list[tuple[slice, int]]]] = field(default_factory=list)
    absent: Mask | None = None  # the cells that these values cannot stand for

    def series(self, cells: Indices) -> NDArray[Any]:
        """A row of values for each of some cells, given in ascending order."""
        rows = np.empty((len(cells), self.times), self.dtype)
        for own, written in self.tiles:
            if own[0] > cells[-1] or own[-1] < cells[0]:
                continue
            at = np.minimum(np.searchsorted(own, cells), len(own) - 1)
            inside = own[at] == cells
            if not inside.any():
                continue
            first, last = int(at[inside][0]), int(at[inside][-1])
            for when, offset in written:
                size = (when.stop - when.start) * self.dtype.itemsize
                self.file.seek(offset + first * size)
                block = np.frombuffer(self.file.read((last - first + 1) * size), self.dtype)
                rows[inside, when] = block.reshape(last - first + 1, -1)[at[inside] - first]
        if self.absent is None or not self.absent.any():
            return rows
        return np.where(self.absent[cells, None], np.nan, rows)


def spill(
    variable: xr.DataArray,
    time: Hashable,
    space: Sequence[Hashable],
    places: Sequence[Indices],
    file: IO[bytes],
    progress: Callable[[float], None],
) -> Spilled:
    """Copy out the cells whose index along each dimension of `space` is in `places`."""
    found = Spilled(file, variable.sizes[time], np.zeros(len(places[0]), bool), variable.dtype)
    single = {dim: 0 for dim in variable.dims if dim not in (time, *space, "expver")}
    done = 0
    for cells, (when,), slab in slabs(variable.isel(single), space, places, [time], SLAB_VALUES):
        values = np.ascontiguousarray(slab, found.dtype)
        found.has_values[cells] |= ((values > 0) & (values < _NO_HEIGHT_FROM)).any(axis=1)
        if when.start == 0:
            found.tiles.append((cells, []))
        found.tiles[-1][1].append((when, file.seek(0, 2)))
        _append(file, values)
        done += values.size
        progress(done / (found.times * len(places[0])))
    return found


def _append(file: IO[bytes], values: NDArray[Any]) -> None:
    try:
        file.write(values.data)
        file.flush()
    except OSError as error:
        raise InputError(
            f"the temporary folder {tempfile.gettempdir()} cannot hold the cells' series "
            f"({error.strerror}). Set TMPDIR to a larger one, or screen a smaller area."
        ) from error
