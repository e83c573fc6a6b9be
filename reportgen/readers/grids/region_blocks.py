"""A region of a regular grid, a block of times at a time, from all the files of a series."""

import math
from collections.abc import Collection, Hashable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd

from reportgen.readers import ice
from reportgen.readers.archives import Item
from reportgen.readers.checks.physics import would_break
from reportgen.readers.grids import forecasts
from reportgen.readers.grids.cell_reader import CELL, CellReader, readers_of
from reportgen.readers.grids.cleaning import BlockCleaner
from reportgen.readers.grids.datasets import few_files_open, in_utc, time_of
from reportgen.readers.grids.ice_cover import NearestIce, ice_variable
from reportgen.readers.grids.places import cells_around, coordinates, time_and_places
from reportgen.readers.grids.variables import Variables, has_waves, wave_variables
from reportgen.readers.piece import LatLon, Piece, Request
from reportgen.readers.quality import HIGHEST_HS_M, PERIOD_RANGE_S
from reportgen.readers.tables.date_spellings import Times
from reportgen.waves.calendar import Timeline
from reportgen.waves.periods import period_basis
from reportgen.waves.record import PERIODS, GridBlock
from reportgen.waves.theory import Array, Indices, Mask

BLOCK_VALUES = 1_000_000
_PERIODS = ("te", "fe", "tp", "fp", "tz", "fz", "tm01")  # in the order in which they are preferred
_LAST = np.inf  # the lead of a file without heights, which only fills in for the others
Values = dict[str, Array]  # for each quantity, a row for each time and a column for each cell
Axes = tuple[tuple[float, ...], tuple[float, ...]]  # the latitudes and longitudes of a region


@dataclass
class _Source:
    """A dataset that gives some of a region's times or quantities."""

    item: Item
    reader: CellReader
    request: Request
    variables: Variables
    cells: dict[Hashable, Indices]
    along: Hashable  # the dimension of time
    time: Times
    rows: Indices  # the row of the file that stands for each time
    lead_hours: Array
    too_far: Mask | None = None  # the cells that it cannot stand for

    def read(self, chosen: Mask, every_period: bool) -> Values:
        """Cleaned values at some of its times."""
        wanted = self.rows[chosen]
        rows = np.unique(wanted)
        count, dataset = len(next(iter(self.cells.values()))), self.reader.dataset
        piece = Piece(self.item, "", np.broadcast_to(self.time[0], len(rows) * count))
        when = slice(rows[0], rows[-1] + 1) if np.ptp(rows) + 1 == len(rows) else rows
        sizes, times = {self.along: len(rows), CELL: count}, {self.along: when}
        block = BlockCleaner(piece, self.request, self.reader, self.cells, sizes, times)
        used = ["hs", *(_PERIODS if every_period else _preferred(self.variables))]
        block.store_waves({q: found for q, found in self.variables.items() if q in used})
        block.store_ice(ice_variable(dataset))
        if "hs" not in piece.values:
            piece.values["hs"] = np.full(len(piece.time), np.nan)
        for rejected, column in product(block.rejected.values(), piece.values.values()):
            column[rejected] = np.nan
        values = {q: column.reshape(len(rows), count) for q, column in piece.values.items()}
        if self.too_far is not None:
            values[ice.ICE][:, self.too_far] = np.nan
        at = slice(None) if np.array_equal(rows, wanted) else np.searchsorted(rows, wanted)
        return {quantity: column[at] for quantity, column in values.items()}


def _preferred(quantities: Collection[str]) -> list[str]:
    """The first kind of period, and Tz too beside a peak period."""
    first = [kind for kind in _PERIODS if kind in quantities][:1]
    return [*first, "tz", "fz"] if first in (["tp"], ["fp"]) else first


def blocks_around(
    items: Sequence[Item], request: Request, positions: Sequence[LatLon]
) -> Iterator[GridBlock]:
    """The cells within five degrees of the positions' bounds. Nothing, if it is no such grid."""
    grids: dict[Axes, list[_Source]] = {}
    covers = []
    with few_files_open(), ExitStack() as stack:
        for item in items:
            for reader in stack.enter_context(readers_of(item)):
                if not has_waves(reader.dataset, request):
                    covers += [(item, reader)] if ice_variable(reader.dataset) else []
                elif found := _wave_source(item, reader, request, np.array(positions)):
                    grids.setdefault(found[0], []).append(found[1])
        for (lat, lon), sources in grids.items():
            yield from _blocks(np.array(lat, float), np.array(lon, float), sources, covers)


def read_blocks(item: Item, request: Request, positions: Sequence[LatLon]) -> Iterator[GridBlock]:
    """`blocks_around`, for a series in one file."""
    return blocks_around([item], request, positions)


def _wave_source(
    item: Item, reader: CellReader, request: Request, positions: Array
) -> tuple[Axes, _Source] | None:
    dataset = reader.dataset
    variables, pair = wave_variables(item, dataset, request), coordinates(dataset)
    if pair is None or not variables.keys() & {"hs", *_PERIODS}:
        return None
    subject, (lat, lon) = dataset[next(iter(variables.values()))[0]], pair
    space = (*lat.dims, *lon.dims)
    if len(set(space)) != 2 or len(space) != 2 or not set(space) <= set(subject.dims):
        return None
    north, east, degrees_east = cells_around(lat, lon, positions)
    time = time_of(item, dataset, subject)
    if min(len(north), len(east)) < 2 or time.ndim != 1:
        return None
    cells = {space[0]: np.repeat(north, len(east)), space[1]: np.tile(east, len(north))}
    times = in_utc(Piece(item, ""), time, request)
    rows = np.flatnonzero(~np.isnat(times) & request.wants(times))
    lead = np.full(len(rows), 0.0 if "hs" in variables else _LAST)
    if (ahead := forecasts.lead_hours(dataset, subject, time)) is not None:
        lead += ahead.values[rows]
    source = _Source(item, reader, request, variables, cells, time.dims[0], times[rows], rows, lead)
    return (tuple(lat.values[north].tolist()), tuple(degrees_east[east].tolist())), source


def _ice_source(
    item: Item, reader: CellReader, request: Request, nearest: NearestIce, whole: Piece
) -> _Source:
    """A file of ice alone, at the times of the waves. `whole` gains those that it fills in."""
    cover = reader.dataset[ice_variable(reader.dataset)]
    time, places = time_and_places(item, reader.dataset, cover)
    flat, near = nearest.cells(cover, time, places)
    cells = dict(zip(places.dims, np.unravel_index(flat, places.lat.shape), strict=True))
    # The row numbers 1, 2, 3... stand in for the ice cover, so that each row counts as frozen and
    # can be traced back.
    numbers = Piece(item, "", in_utc(Piece(item, ""), time, request))
    numbers.values[ice.ICE] = np.arange(time.size) + 1.0
    numbers.drop(np.isnat(numbers.time) | ~request.wants(numbers.time), "")
    ice.add_frozen_rows(whole, [numbers])
    found = ice.cover_at(numbers, whole.time)
    times, rows = whole.time[found > 0], found[found > 0].astype(np.intp) - 1
    lead = np.full(len(rows), _LAST)
    return _Source(item, reader, request, {}, cells, time.dims[0], times, rows, lead, ~near)


def _blocks(
    lat: Array, lon: Array, sources: list[_Source], covers: list[tuple[Item, CellReader]]
) -> Iterator[GridBlock]:
    """Each time once, in the order of the files that have heights."""
    heights = [source for source in sources if "hs" in source.variables and len(source.time)]
    if not heights or not any(_preferred(source.variables) for source in sources):
        return
    whole = Piece(heights[0].item, "", np.unique(np.concatenate([s.time for s in heights])))
    nearest = NearestIce(np.repeat(lat, len(lon)), np.tile(lon, len(lat)))
    sources = sources + [_ice_source(*c, sources[0].request, nearest, whole) for c in covers]
    step_hours, shape = Timeline.of(whole.time).step_hours, (-1, len(lat), len(lon))
    index = pd.Index(whole.time)
    slots = [index.get_indexer(pd.Index(source.time)) for source in sources]  # -1: no height then
    count = max(BLOCK_VALUES // math.prod(np.ptp(at) + 1 for at in heights[0].cells.values()), 1)
    is_left = np.ones(len(index), bool)
    for times in (*(source.time for source in heights), whole.time):
        for start in range(0, len(times), count):
            block = pd.unique(np.searchsorted(whole.time, times[start : start + count]))
            if not len(block := block[is_left[block]]):
                continue
            is_left[block] = False
            row = np.full(len(index) + 1, -1)
            row[block] = np.arange(len(block))
            parts = [(source, row[at]) for source, at in zip(sources, slots, strict=True)]
            with np.errstate(all="ignore"):
                values, kind = _sea([(s, at) for s, at in parts if (at >= 0).any()], len(block))
            hs, period = values["hs"].reshape(shape), values[kind].reshape(shape)
            tz = values["tz"].reshape(shape) if kind == "tp" and "tz" in values else None
            yield GridBlock(whole.time[block], step_hours[block], lat, lon, hs, period, kind, tz)


def _sea(parts: list[tuple[_Source, Indices]], count: int) -> tuple[Values, str]:
    """A block's usable values, with ice as a calm, and the kind of period that power rests on."""
    for every_period in (False, True):  # the others are read only if the first has many gaps
        values = _merged(parts, count, every_period)
        hs, usable = values["hs"], _is_usable(values["hs"])
        for period in (values[kind] for kind in PERIODS if kind in values):
            period[~usable | (period < PERIOD_RANGE_S[0]) | (period > PERIOD_RANGE_S[1])] = np.nan
        if (kind := period_basis(values) or "te") not in values:
            values[kind] = np.full(hs.shape, np.nan)
        values[kind][would_break(hs, values[kind])] = np.nan
        known = np.isfinite(values[kind])
        if np.count_nonzero(known) >= 0.9 * np.count_nonzero(usable):
            break
    frozen = ice.ICE in values and (values[ice.ICE] >= ice.FROZEN_FROM) & ~(hs > ice.FLAT_M)
    hs[~known] = np.nan
    hs[frozen], values[kind][frozen] = 0.0, PERIOD_RANGE_S[0]  # any period gives no power
    return values, kind


def _is_usable(hs: Array) -> Mask:
    return (hs > 0) & (hs <= HIGHEST_HS_M)


def _merged(parts: list[tuple[_Source, Indices]], count: int, every_period: bool) -> Values:
    """One row for each time. Each source comes with the block's row for each of its times, or -1.

    A cell takes the first usable height, by the shortest lead and then the order of the files.
    What that row lacks comes from a row with the same height, or from a file without heights.
    """
    read = [source.read(at >= 0, every_period) for source, at in parts]
    rows = np.concatenate([at[at >= 0] for _source, at in parts])
    if len(read) == 1 and np.array_equal(rows, np.arange(count)):
        return read[0]
    lead = np.concatenate([source.lead_hours[at >= 0] for source, at in parts])
    order = np.lexsort((lead, rows))
    turn = np.arange(len(rows)) - np.searchsorted(rows[order], rows[order])  # among a time's rows
    given = {
        q: np.concatenate([part.get(q, np.broadcast_to(np.nan, part["hs"].shape)) for part in read])
        for q in set().union(*read)
    }
    merged = {quantity: np.full((count, given["hs"].shape[1]), np.nan) for quantity in given}
    for now in (order[turn == n] for n in range(turn.max() + 1)):
        hs, so_far = given["hs"][now], merged["hs"][rows[now]]
        replaces = ~_is_usable(so_far) & ~np.isnan(hs)
        fills = (hs == so_far) | (lead[now, None] == _LAST)
        for quantity, column in merged.items():
            gap = np.isnan(old := column[rows[now]]) & (fills | (quantity == ice.ICE))
            column[rows[now]] = np.where(replaces | gap, given[quantity][now], old)
    return merged
