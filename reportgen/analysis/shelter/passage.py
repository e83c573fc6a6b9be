"""The way of the waves from the data's position to a spot, past the land and over the seabed."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from reportgen.analysis.shelter.sounding import grid_at
from reportgen.analysis.shelter.spot import Position, Spot, record_depth_m
from reportgen.analysis.shelter.swan_seas import SpotRuns
from reportgen.analysis.study import Study
from reportgen.errors import NotPossibleError, not_possible
from reportgen.waves import rays
from reportgen.waves.area_runs import Mesh
from reportgen.waves.depths import DepthGrid
from reportgen.waves.geography import from_plane
from reportgen.waves.seabed import Seabed
from reportgen.waves.shoreline import Box, Shoreline, gshhg
from reportgen.waves.surroundings import REACH_M, Surroundings, surroundings
from reportgen.waves.theory import Array
from reportgen.waves.transfer import Transfer

Method = Literal["same_spot", "straight", "refracted"]
_CONTOUR_NODES = 150  # along the side of a map


@dataclass(frozen=True)
class RayPath:
    """One ray, from the plant outwards."""

    lat: Array
    lon: Array
    is_open: bool  # it reaches the open sea, so that waves come in along it


@dataclass(frozen=True)
class Passage:
    """How waves reach a spot. It depends on the place alone, so it serves every sea state."""

    method: Method
    transfer: Transfer | None = None  # None at the data's own spot
    shadows: Transfer | None = None  # the transfer by straight rays alone
    depths_m: tuple[float | None, float | None] = (None, None)  # at the start, and at the plant
    paths: tuple[RayPath, ...] = ()
    drawn_period_s: float | None = None  # that of those rays, where they bend
    unseen_deg: float = 0.0  # open at the plant, but hidden from the record
    grid_cell_m: float | None = None  # of the depth grid that the rays ran over
    depths: DepthGrid | None = None  # enough of it for the contours of a map
    swan: SpotRuns | None = None  # where SWAN carries the waves, and the rays only stand beside it


def find(study: Study, spot: Spot) -> Passage:
    """Trace the rays, unless something stands in the way of the method."""
    if spot.why_not:
        raise NotPossibleError(spot.why_not)
    if spot.is_data_spot:
        return Passage("same_spot")
    shoreline, start_depth, swan = study.coastline or gshhg(), record_depth_m(study), None
    if runs := study.area_runs:
        require_in_mesh(runs.mesh, spot)
        swan = SpotRuns.of(runs, spot.position, start_depth, study.conversion.water)
    around, theirs = surroundings(shoreline, spot.position), _fetch_m(shoreline, spot.data_position)
    direct = traced = rays.straight(around.fetch_m)
    depth, period = start_depth, None
    grid = grid_at(study, spot.position, spot.distance_to_shore_km) if spot.depth_m else None
    if spot.depth_m:
        states, deepest = study.states, start_depth or np.inf
        period = states.mean(states.power * states.te) / (states.mean(states.power) or 1) or 10.0
        km, water = spot.distance_from_data_km, study.conversion.water
        within = np.inf if km is None else 1000 * km
        if grid:
            bed = Seabed.over(grid, around, spot.depth_m)
        else:
            bed = Seabed.sloping(around, spot.depth_m)
        traced = rays.trace(bed, deepest, 1 / period, within, water=water)
        depth = min(spot.depth_m, deepest)
    unseen = 0.0 if theirs is None else ((around.fetch_m >= REACH_M) & (theirs < REACH_M)).mean()
    return Passage(
        method="refracted" if spot.depth_m else "straight",
        transfer=_transfer(traced, around.fetch_m, theirs),
        shadows=_transfer(direct, around.fetch_m, theirs),
        depths_m=(start_depth, depth),
        paths=tuple(
            RayPath(*from_plane(path[:, 0], path[:, 1], spot.position), bool(is_open))
            for path, is_open in zip(traced.paths, traced.paths_open, strict=True)
        ),
        drawn_period_s=period,
        unseen_deg=360 * float(unseen),
        swan=swan,
        grid_cell_m=grid.cell_m if grid else None,
        depths=grid
        and grid.within(Box.around(*spot.position, 1.3 * spot.close_up_km), _CONTOUR_NODES),
    )


def require_in_mesh(mesh: Mesh, spot: Spot) -> None:
    """Refuse a spot for which SWAN would have no waves."""
    if not (spot.depth_m and len(mesh.round(spot.position)[0])):
        raise not_possible(
            "SWAN has no water at this position. Check that the depth grid and any "
            "'shelter.swan.box' cover it, or give a smaller 'shelter.swan.cell_m'."
        )


def by_straight_rays(around: Surroundings, start: Position | None) -> Transfer:
    """What the land's shadows alone leave of a record from some position."""
    fetch = around.fetch_m
    return _transfer(rays.straight(fetch), fetch, _fetch_m(around.shoreline, start))


def _fetch_m(shoreline: Shoreline, start: Position | None) -> Array | None:
    """The distances to land from the record's position, unless that is unknown or on land."""
    if start is None:
        return None
    around = surroundings(shoreline, start)
    return None if around.is_land else around.fetch_m


def _transfer(traced: rays.Rays, fetch_m: Array, record_fetch_m: Array | None) -> Transfer:
    transfer = Transfer.of(traced)
    return transfer if record_fetch_m is None else transfer.beside(fetch_m, record_fetch_m)
