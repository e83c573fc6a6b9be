"""A few cells of a grid in memory, each read as a report reads a file of one point."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from reportgen.readers import quality
from reportgen.readers.archives import Item
from reportgen.readers.grids.point_series import read_dataset
from reportgen.readers.piece import Request
from reportgen.readers.series import as_record
from reportgen.readers.tables.date_spellings import Times
from reportgen.waves.periods import period_basis
from reportgen.waves.record import Record
from reportgen.waves.theory import Array


@dataclass(frozen=True)
class Layout:
    """What files that follow one another in time say alike of their variables."""

    item: Item  # the first of them
    attrs: Mapping[str, Any]
    variables: Mapping[str, tuple[dict[str, Any], dict[str, Any]]]  # attributes and packing
    calendar: str | None


@dataclass(frozen=True)
class Block:
    """Those files' values, with a row for each cell. A depth may have one value in place of it."""

    layout: Layout
    time: Times
    lead_hours: Array | None
    values: Mapping[str, NDArray[Any]]

    def dataset(self, cell: int) -> xr.Dataset:
        """One cell, as a file of its own would open."""
        variables = {}
        for name, rows in self.values.items():
            dims = ["valid_time"][: rows.ndim - 1]
            variables[name] = xr.Variable(dims, rows[cell], *self.layout.variables[name])
        if self.lead_hours is not None:
            variables["step"] = xr.Variable("valid_time", self.lead_hours, {"units": "hours"})
        time = xr.Variable("valid_time", self.time, encoding={"calendar": self.layout.calendar})
        return xr.Dataset(variables, xr.Coordinates({"valid_time": time}, {}), self.layout.attrs)


def read_cell(blocks: Sequence[Block], cell: int, request: Request) -> Record:
    """The record of one cell, at the request's position. Raises `InputError` as a report would."""
    with np.errstate(all="ignore"):
        pieces = [read_dataset(block.layout.item, block.dataset(cell), request) for block in blocks]
        for piece in pieces:
            piece.position = request.position
        whole = quality.clean(pieces, request)
    if period_basis(whole.values) is None:
        raise whole.item.error(
            "it has wave heights but no period, and wave power needs both. Download it with a "
            "period (mwp or pp1d for ERA5)."
        )
    return as_record(whole, (), request)
