"""The files of a screen, sorted into the tiles that they cover."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import IO

import xarray as xr

from reportgen.readers.archives import Item
from reportgen.readers.grids.datasets import opened
from reportgen.readers.grids.ice_cover import ice_variable
from reportgen.readers.grids.places import Places, depths_at
from reportgen.readers.grids.tiles.tile import Tile, Wanted, Waves, part_of, waves_in
from reportgen.readers.grids.variables import has_waves
from reportgen.readers.piece import Request, not_used


class Tiles:
    """The tiles of a screen. Each tile's own files may split the years or the variables."""

    def __init__(
        self, request: Request, wanted: Wanted, scratch: IO[bytes], with_wind: bool
    ) -> None:
        self._request = request
        self._new = partial(Tile, wanted=wanted, scratch=scratch, with_wind=with_wind)
        self._directions: list[tuple[Item, Places]] = []
        self.grids: list[Tile] = []
        self.warnings: list[str] = []

    def read(self, items: Sequence[Item], progress: Callable[[float], None]) -> None:
        """Take in the files. Ice and depths may be on grids of their own, so they are read last."""
        later = [
            item
            for number, item in enumerate(items)
            if not self._read(item, partial(part_of, progress, number, len(items)))
        ]
        if not self.grids:
            raise items[0].error("it holds no wave height or period on a grid.")
        self._keep_those_in_area()
        for item in later:
            if not self._read(item, None):
                self.warnings.append(not_used(item))
        for grid in self.grids:
            grid.other_items += [item for item, at in self._directions if at.same_as(grid.places)]
            self.warnings += grid.warnings

    def _read(self, item: Item, progress: Callable[[float], None] | None) -> bool:
        """Whether the file was of use. With `progress`, only one that has waves is."""
        if item.kind not in ("netcdf", "grib"):
            if item.packed_with_others:
                return False
            raise item.error("a screen needs a grid in NetCDF or GRIB, and this is neither.")
        with opened(item) as datasets:
            with_waves = [dataset for dataset in datasets if has_waves(dataset, self._request)]
            if progress and not with_waves:
                return False
            own = []
            for dataset in with_waves:
                waves = waves_in(item, dataset, self._request)
                if progress and waves and waves.variables:
                    own.append(self._tile_of(item, waves))
                    own[-1].add_waves(item, dataset, waves, progress)
                elif waves:
                    self._directions.append((item, waves.places))
            others = [dataset for dataset in datasets if not has_waves(dataset, self._request)]
            used = [
                self._add_beside(item, dataset, grid)
                for dataset in others
                for grid in dict.fromkeys(own or self.grids)
                if len(grid.lat)
            ]
        return bool(with_waves) or any(used)

    def _add_beside(self, item: Item, dataset: xr.Dataset, grid: Tile) -> bool:
        if has_ice := bool(ice_variable(dataset)):
            grid.add_ice(item, dataset)
        depths = depths_at(dataset, grid.lat, grid.lon)
        if depths is not None:
            grid.add_depths(depths)
        return has_ice or depths is not None

    def _tile_of(self, item: Item, waves: Waves) -> Tile:
        grid = next((grid for grid in self.grids if grid.places.same_as(waves.places)), None)
        if grid is None:
            self.grids.append(grid := self._new(item, waves.places))
        return grid

    def _keep_those_in_area(self) -> None:
        """Keep the tiles that have cells in the area. They must be alike, to be compared."""
        if not any(len(grid.lat) for grid in self.grids):
            south, north, west, east = zip(*(g.places.bounds for g in self.grids), strict=True)
            item = self.grids[0].items[0]
            raise item.error(
                f"none of its cells is in the area asked for. They run from {min(south):g} to "
                f"{max(north):g} north, and from {min(west):g} to {max(east):g} east."
            )
        first, *others = self.grids = [grid for grid in self.grids if len(grid.lat)]
        for grid in others:
            differs = {
                "another spacing": not grid.places.is_spaced_as(first.places),
                "other variables": grid.quantities != first.quantities,
                "other times": grid.has_other_times(first),
            }
            for what in (what for what, holds in differs.items() if holds):
                raise grid.items[0].error(
                    f"its cells are not those of {first.items[0].name}, and as a tile beside them "
                    f"it has {what}. Screen each grid on its own."
                )
