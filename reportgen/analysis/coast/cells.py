"""The figures of every sea cell of a screened grid, or of every spot on a screened coast."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from reportgen.analysis.coast.cell_storms import StormFit
from reportgen.analysis.economy.pricing import Basis
from reportgen.config.site import Site
from reportgen.waves.depths import DepthGrid
from reportgen.waves.geography import position_text
from reportgen.waves.shoreline import Shoreline
from reportgen.waves.theory import Array, Mask


@dataclass(frozen=True)
class Cells:
    """One value for each cell, with NaN where its record cannot give it."""

    lat: Array
    lon: Array
    distance_to_shore_km: Array  # NaN far inland, as in a lake that the coastline lacks
    depth_m: Array
    mean_power_kw_m: Array
    power_low_kw_m: Array  # this and the next are the ends of the power's range
    power_high_kw_m: Array
    month_ratio: Array  # the strongest month over the calmest
    cov: Array
    storm_hs_m: Array
    access_share: Array
    capacity_factor: Array
    lcoe_per_mwh: Array
    cost_is_lower_bound: Mask
    covers_year: Mask
    outside_design_depth: Mask | None = None  # the cost is then that at the device's design depth
    warnings: tuple[tuple[str, ...], ...] = ()  # those that not every cell has
    low_confidence: Mask | None = None
    # This and the next two also count warnings that every cell has.
    record_warning: Mask | None = None
    storm_warning: Mask | None = None
    cost_warning: Mask | None = None
    storms: tuple[StormFit | None, ...] = ()
    files: tuple[tuple[Path, ...], ...] = ()  # each cell's own, unless every cell needs them all
    recent_kw_m: Array | None = None  # NaN where the record is steady
    excluded: Mask | None = None  # from the shortlist, by the user's polygons
    share: Array | None = None  # of the record's power; this and the rest are for a coast's spots
    share_error: Array | None = None
    misses_seas: Mask | None = None
    monthly_power_kw_m: Array | None = None  # by spot and month


@dataclass(frozen=True)
class Coast:
    """How the spots along a coast were placed, and the record that was carried to them."""

    stretches: Array  # the line that each spot stands for, as points of longitude and latitude
    spacing_km: float
    offset_km: float | None  # the spots are at this distance from the shore, or else at `depth_m`
    depth_m: float | None
    data_position: tuple[float, float] | None
    offshore_kw_m: float
    shoreline: Shoreline | None = None  # the user's own
    depths: DepthGrid | None = None

    @property
    def data_place(self) -> str | None:
        """The record's position in words."""
        return position_text(*self.data_position) if self.data_position else None


@dataclass(frozen=True)
class GridFile:
    """An input. It has no digest, which would take a second reading of it."""

    name: str
    size_bytes: int


@dataclass(frozen=True)
class Screening:
    """A grid's cells, and what their figures rest on."""

    cells: Cells
    settings: Site  # those that every cell shares; its `waves.series` names the grid's files
    device_name: str
    start: np.datetime64 | None  # None for one sea state
    end: np.datetime64 | None
    spacing_deg: tuple[float, float] | None  # of latitude and longitude, on a regular grid
    sources: tuple[GridFile, ...]
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    cost_basis: Basis | None = None
    coast: Coast | None = None  # None for a grid

    @property
    def size_bytes(self) -> int:
        """The size of all the input files."""
        return sum(file.size_bytes for file in self.sources)
