"""Every wanted cell of one tile, from files that hold its years or its variables."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import IO, Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from reportgen.readers import quantities, wind
from reportgen.readers.archives import Item
from reportgen.readers.grids import forecasts, validity
from reportgen.readers.grids.datasets import as_times
from reportgen.readers.grids.ice_cover import NearestIce, ice_variable
from reportgen.readers.grids.places import Places, time_and_places
from reportgen.readers.grids.spectra import density_variable
from reportgen.readers.grids.tiles.cell_series import Block, Layout
from reportgen.readers.grids.tiles.scratch_file import Spilled, spill
from reportgen.readers.grids.variables import DEPTHS, Variables, named_flag, wave_variables
from reportgen.readers.piece import Request
from reportgen.readers.tables.date_spellings import Times
from reportgen.text import fold
from reportgen.waves.theory import Array, Indices, Mask
from reportgen.words import _

_TELLING = ("units", "standard_name", "long_name", "ancillary_variables", "valid_", "flag_")
Wanted = Callable[[Array, Array], Mask]  # which cells to read, given their latitudes and longitudes


@dataclass
class _Run:
    """Files of one layout that do not overlap in time."""

    likeness: str
    layout: Layout
    times: list[Times] = field(default_factory=list)
    leads: list[Array] = field(default_factory=list)
    series: list[dict[str, Spilled]] = field(default_factory=list)
    fixed: dict[str, NDArray[Any]] = field(default_factory=dict)

    def block(self, cells: Indices) -> Block:
        values = {
            name: np.hstack([file[name].series(cells) for file in self.series])
            for name in self.series[0]
        }
        values |= {name: depths[cells] for name, depths in self.fixed.items()}
        lead = np.concatenate(self.leads) if self.leads else None
        return Block(self.layout, np.concatenate(self.times), lead, values)

    def overlaps(self, times: Times) -> bool:
        return any(own.min() <= times.max() and times.min() <= own.max() for own in self.times)


@dataclass(frozen=True)
class Waves:
    """What a screen takes from a dataset."""

    variables: Variables
    time: xr.DataArray
    places: Places
    flags: tuple[str, ...] = ()  # that the site file names


def waves_in(item: Item, dataset: xr.Dataset, request: Request) -> Waves | None:
    """What a screen reads from a dataset. Directions are left out, since no figure needs them."""
    if density := density_variable(dataset):
        raise item.error(
            f"'{density}' holds spectra, which a screen does not read. Save the heights and "
            "periods without it, or list its places as a site's points."
        )
    variables, named = wave_variables(item, dataset, request), quantities.assigned(request)
    used = {q: v for q, v in variables.items() if q != "direction" or fold(v[0]) in named}
    if not variables:
        return None
    subject = dataset[next(iter((used or variables).values()))[0]]
    flags = named_flag(item, dataset, request, used["hs"][0]) if "hs" in used else []
    return Waves(used, *time_and_places(item, dataset, subject), tuple(flags))


class Tile:
    """Copies datasets into a temporary file, and then gives the series of any few cells."""

    def __init__(
        self, first: Item, places: Places, wanted: Wanted, scratch: IO[bytes], with_wind: bool
    ) -> None:
        lat, lon = places.lat.ravel(), places.lon.ravel()
        placed = np.flatnonzero((np.abs(lat) <= 90) & np.isfinite(lon))
        self._cells = placed[wanted(lat[placed], lon[placed])]
        self._scratch, self._with_wind = scratch, with_wind
        self._progress: Callable[[float], None] = lambda share: None
        self._runs: list[_Run] = []
        self.places, self.items = places, [first]  # those that give its waves
        self.other_items: list[Item] = []  # its ice and directions
        self.lat: Array = lat[self._cells]
        self.lon: Array = lon[self._cells]
        self._ice = NearestIce(self.lat, self.lon)
        self.is_sea = np.zeros(len(self._cells), bool)
        self.depth_m = np.full(len(self._cells), np.nan)  # from a file of depths alone
        self.quantities: set[str] = set()
        self.warnings: list[str] = []

    def blocks(self, cells: Indices) -> list[Block]:
        """All that the files hold for some cells, given in ascending order."""
        return [run.block(cells) for run in self._runs]

    @property
    def values_per_cell(self) -> int:
        """How many values a cell has, over all files and variables."""
        return sum(s.times for run in self._runs for file in run.series for s in file.values())

    def has_other_times(self, other: "Tile") -> bool:
        """Whether either has a day that the other lacks."""
        ours, theirs = (
            np.unique(np.concatenate([t for run in tile._runs for t in run.times]).astype("M8[D]"))
            for tile in (self, other)
        )
        return not np.array_equal(ours, theirs, equal_nan=True)

    def add_waves(
        self, item: Item, dataset: xr.Dataset, waves: Waves, progress: Callable[[float], None]
    ) -> None:
        """Take in a dataset that has this tile's cells."""
        if not len(self._cells):
            return
        used = {quantity: name for quantity, (name, _meaning) in waves.variables.items()}
        names = [*used.values(), *waves.flags, *DEPTHS, ice_variable(dataset)]
        names += [f for q, name in used.items() for f in validity.flags_of(dataset, name, q)]
        names += [n for n in map(str, dataset.data_vars) if self._with_wind and wind.names_wind(n)]
        kept = [str(name) for name in dataset.variables if name in names]
        self._progress = progress
        series = self._add(item, dataset, kept, waves, self._cells)
        self._progress = lambda share: None
        self.items += [] if item in self.items else [item]
        self.quantities |= used.keys()
        if used.get("hs") in series:
            self.is_sea |= series[used["hs"]].has_values

    def add_depths(self, depth_m: Array) -> None:
        """Give these depths to the cells that have none yet."""
        self.depth_m = np.where(np.isnan(self.depth_m), depth_m, self.depth_m)

    def add_ice(self, item: Item, dataset: xr.Dataset) -> None:
        """Take each cell's ice cover from the nearest cell of a dataset that has no waves."""
        cover = dataset[ice_variable(dataset)]
        time, places = time_and_places(item, dataset, cover)
        cells, near = self._ice.cells(cover, time, places)
        if not near.all():
            warning = _("The ice cover in {file} does not reach every cell.", file=item.name)
            self.warnings.append(warning)
        series = self._add(item, dataset, [str(cover.name)], Waves({}, time, places), cells)
        series[str(cover.name)].absent = ~near
        self.other_items.append(item)

    def _add(
        self, item: Item, dataset: xr.Dataset, names: list[str], waves: Waves, cells: Indices
    ) -> dict[str, Spilled]:
        """Spill some variables, and join the file to those that it continues."""
        time, places = waves.time, waves.places
        at, (along,) = np.unravel_index(cells, places.lat.shape), time.dims
        series, fixed, described = {}, {}, {}
        for number, name in enumerate(names):
            variable = dataset[name]
            if along in variable.dims and not set(places.dims) <= set(variable.dims):
                variable = variable.expand_dims(  # as a flag for each time does
                    {dim: dataset.sizes[dim] for dim in places.dims if dim not in variable.dims}
                )
            others = [dim for dim in variable.dims if dim not in (along, *places.dims, "expver")]
            if many := [dim for dim in others if variable.sizes[dim] > 1]:
                raise item.error(
                    f"'{name}' holds {variable.sizes[many[0]]} series along '{many[0]}' for each "
                    "cell. Save one of them as a file of its own."
                )
            if along in variable.dims:
                progress = partial(part_of, self._progress, number, len(names))
                series[name] = spill(variable, along, places.dims, at, self._scratch, progress)
            elif name in DEPTHS and set(variable.dims) == set(places.dims):
                fixed[name] = variable.transpose(*places.dims).values[at]
            has_range = any(key.startswith("valid_") for key in variable.attrs)
            packing = ("scale_factor", "add_offset") if has_range else ()
            encoding = {key: variable.encoding[key] for key in packing if key in variable.encoding}
            described[name] = variable.attrs, encoding
        times, calendar = as_times(item, time), time.encoding.get("calendar")
        lead = forecasts.lead_hours(dataset, dataset[next(iter(series), names[0])], time)
        told = [
            (name, packed, [(k, v) for k, v in attrs.items() if k.startswith(_TELLING)])
            for name, (attrs, packed) in described.items()
        ]
        types = [one.dtype for one in series.values()]
        likeness = repr((list(waves.variables.values()), told, types, calendar, lead is None))
        continued = (r for r in self._runs if r.likeness == likeness and not r.overlaps(times))
        if (run := next(continued, None)) is None:
            run = _Run(likeness, Layout(item, dataset.attrs, described, calendar), fixed=fixed)
            self._runs.append(run)
        run.times.append(times)
        run.leads += [] if lead is None else [lead.values.astype(float)]
        run.series.append(series)
        return series


def part_of(whole: Callable[[float], None], number: int, count: int, share: float) -> None:
    """Report the progress of one of several equal parts."""
    whole((number + share) / count)
