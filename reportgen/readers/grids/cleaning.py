"""Clean a block of a grid: its values at some times and some cells.

A point, the map of a region and a screen all take their waves from here, so the rules on units,
fill values, valid ranges, flags, ice and ERA5's releases stand once. A block is a `Piece`, with a
row for each cell at each time.
"""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import xarray as xr

from reportgen import limits
from reportgen.readers import flags, ice, quantities
from reportgen.readers.grids import validity
from reportgen.readers.grids.cell_reader import CELL, CellReader, Cells
from reportgen.readers.grids.datasets import join_releases, require_within_limit
from reportgen.readers.grids.variables import Variables, named_flag
from reportgen.readers.names import Meaning
from reportgen.readers.piece import UNREADABLE_TIME, Piece, Request
from reportgen.waves.record import PERIODS
from reportgen.waves.theory import Array, Mask


@dataclass
class BlockCleaner:
    """Fills a piece, which has the times of its rows, and notes the rows that must not be used."""

    piece: Piece
    request: Request
    reader: CellReader
    cells: Cells
    sizes: Mapping[Hashable, int]  # of the dimensions that the rows run over
    times: Mapping[Hashable, Any] = field(default_factory=dict)  # all, unless they are chosen here
    rejected: dict[str, Mask] = field(default_factory=dict)  # rows, by the reason

    def store_waves(self, variables: Variables) -> None:
        """Store each quantity in our units, without what its range or its flags rule out."""
        piece, request, dataset = self.piece, self.request, self.reader.dataset
        invalid, flagged = np.zeros((2, len(piece.time)), bool)
        for quantity, (name, meaning) in variables.items():
            if not self._has_times(name):
                continue
            values, level = self.column(name)
            if (outside := self._outside(name, quantity, values)).any():
                values = np.where(outside, np.nan, values)
            if CELL in self.sizes and self._is_plain(meaning, values):
                piece.values[quantity] = values
            else:
                quantities.store(piece, request, name, meaning, values)
            if quantity == "hs":
                invalid = outside
            elif "hs" in piece.values:
                kept = np.isfinite(piece.values["hs"]) & ~flagged
                piece.blanked[validity.OUT_OF_RANGE] += int(np.count_nonzero(outside & kept))
            own = validity.flags_of(dataset, name, quantity)
            own += named_flag(piece.item, dataset, request, name) if quantity == "hs" else []
            for flag in filter(self._has_times, dict.fromkeys(own)):
                codes = self.column(flag, level)[0]
                rows = validity.flagged_rows(piece, request, dataset[flag], codes)
                flagged |= flags.reject(piece, quantity, rows & ~flagged)
                if (frozen := validity.frozen_rows(dataset[flag], codes)).any():
                    ice.store(piece, flag, frozen.astype(float))
        self.rejected = {validity.OUT_OF_RANGE: invalid, flags.FLAGGED: flagged}

    def store_ice(self, cover: str | None) -> None:
        """Store the ice cover, after any waves. Under ice, an invalid height only marks the ice."""
        if cover and self._has_times(cover):
            units = str(self.reader.dataset[cover].attrs.get("units", ""))
            ice.store(self.piece, cover, self.column(cover)[0], units)
        if self.rejected and ice.ICE in self.piece.values:
            self.rejected[validity.OUT_OF_RANGE] &= ~(self.piece.values[ice.ICE] >= ice.FROZEN_FROM)

    def drop_rejected(self) -> None:
        """Leave out the rows without a time, then those that were rejected."""
        piece, kept = self.piece, np.ones(len(self.piece.time), bool)
        for reason, rows in {UNREADABLE_TIME: np.isnat(piece.time), **self.rejected}.items():
            piece.drop(rows[kept], reason)
            kept &= ~rows
        for cell, cover in piece.empty_cells.items():
            piece.empty_cells[cell] = None if cover is None else cover[kept]

    def column(
        self, name: str, level: Mapping[Hashable, int] | None = None
    ) -> tuple[Array, dict[Hashable, int]]:
        """A variable's value in each row, and the one level, such as a depth, that has values."""
        item, found = self.piece.item, {}
        variable = self.reader.take(name, self.cells, self.times)
        variable = variable.isel(level, missing_dims="ignore") if level else variable
        for dim in [dim for dim in variable.dims if dim not in self.sizes]:
            if variable.sizes[dim] > 100:
                raise self._undecided(variable, dim)
            require_within_limit(item, name, variable.size, 10 * limits.ROWS)
            variable = variable.load()
            if dim == "expver":
                variable = join_releases(variable)
                continue
            counts = variable.notnull().sum([d for d in variable.dims if d != dim]).values
            if (counts > 0).sum() > 1:
                raise self._undecided(variable, dim)
            found[dim] = int(np.argmax(counts))
            variable = variable.isel({dim: found[dim]})
        # A flag may be given once for all the cells of a time.
        rows = variable.variable.set_dims(self.sizes)  # type: ignore[no-untyped-call]
        values = rows.values.astype(float, order="C").ravel()
        # Round single precision, or 0.1 would become 0.100000001 and fall on the wrong side of a
        # bin's edge. A map has no bins.
        is_rounded = variable.dtype == np.float32 and CELL not in self.sizes
        return np.round(values, 6) if is_rounded else values, found

    def _is_plain(self, meaning: Meaning, values: Array) -> bool:
        """Whether values need no conversion, and lie below every fill value.

        A map skips the search for those, which would take half of its time.
        """
        is_metres = (self.request.settings.units.hs or meaning.unit or "m") == "m"
        most = 90 if meaning.quantity in PERIODS else 9 * (meaning.quantity == "hs" and is_metres)
        return bool(np.fmin.reduce(values) >= 0 and np.fmax.reduce(values) < most)

    def _has_times(self, name: str) -> bool:
        return self.sizes.keys() - {CELL} <= set(self.reader.dataset.variables[name].dims)

    def _outside(self, name: str, quantity: str, values: Array) -> Mask:
        """The values to leave out for their valid range, unless that range is plainly wrong."""
        outside = validity.out_of_range(self.reader.dataset[name], values)
        if quantity == "direction":  # often from -180°, whatever the range says
            outside &= values >= 0
        if not outside.any() or validity.range_applies(values, outside):
            return outside
        self.piece.warn(
            "Most values of {name} lie outside the range that the file calls valid. That range "
            "is not applied: check the unit.",
            name=name,
        )
        return np.zeros(len(values), bool)

    def _undecided(self, variable: xr.DataArray, dim: Hashable) -> Exception:
        return self.piece.item.error(
            f"'{variable.name}' holds {variable.sizes[dim]} series along '{dim}', with no latitude "
            "and longitude to choose by. Save one of them as a file of its own."
        )
