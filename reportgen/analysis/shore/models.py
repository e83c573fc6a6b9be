"""A record's means along a profile, by each of the models."""

from dataclasses import dataclass, replace

import numpy as np

from reportgen.analysis.shore.grid import Grid, Spacing
from reportgen.config.shore import Nearshore as Settings
from reportgen.waves.calendar import ratio
from reportgen.waves.record import PERIODS
from reportgen.waves.shoaling import cross_profile
from reportgen.waves.states import SeaStates
from reportgen.waves.surf import Carried, Seas, carry, heading_away, spectral_over_bulk
from reportgen.waves.theory import Array, totals, wave_power

_BUILT_IN = Spacing(1.3, 1.2, 15, parts=2, te_range_s=(1, 30))
_SWAN = Spacing(1.6, 1.35, 30, parts=4, te_range_s=(2.5, 20))  # each node costs a run
_HIGHEST = 0.6  # Hs over depth, above which seas from the land add nothing; our assumption


@dataclass(frozen=True)
class Path:
    """The points of a profile at which the waves are followed, and those that are reported."""

    distance_m: Array
    depth_m: Array
    reported_m: Array
    converters_m: float | None
    shore_m: float | None = None  # where the shoreline is, if that is beyond the last point

    def fetch_share(self, distance_m: Array) -> Array:
        """What is left of a sea from the land, whose energy grows in step with its fetch."""
        return np.asarray(1 - distance_m / (self.shore_m or self.distance_m[-1]))

    @property
    def reported_depth_m(self) -> Array:
        """The depth at each point that is reported."""
        return np.asarray(np.interp(self.reported_m, self.distance_m, self.depth_m))


@dataclass(frozen=True)
class Means:
    """Long-term means at one point."""

    hs_m: float
    power_kw_m: float
    shoreward_kw_m: float
    monthly_kw_m: Array
    outward_kw_m: float = 0.0  # the part of the power that does not head for the shore


Outcome = tuple[list[Means], SeaStates | None]  # the means, and the seas at the converters


def _outward_share(share: Array, start_hs: Array, inward_hs: Array, highest_m: Array) -> Array:
    """The share of its energy that a sea from the land adds, as far as the depth allows."""
    room = np.maximum(highest_m**2 - inward_hs**2, 0)
    return np.asarray(np.minimum(share, room / np.maximum(start_hs, 1e-9) ** 2))


def simple(states: SeaStates, angle: Array, path: Path, settings: Settings) -> Outcome:
    """Each sea is one period from one direction, and breaks at a share of the depth."""
    start, water = states.conversion.depth_m, states.conversion.water
    # Sea states within 0.1 s and 2° of each other take the same ray, so it is traced once.
    ray = np.unique(np.rint(states.te * 10) * 100 + angle // 2, return_inverse=True)[1]
    period, heading = (totals(ray, x, ray.max() + 1) / np.bincount(ray) for x in (states.te, angle))
    steps = cross_profile(
        period, np.radians(heading), start, path.distance_m, path.depth_m,
        settings.friction_m2_s3, settings.breaking_ratio, water,
    )  # fmt: skip
    # A spectrum's power differs a little from that of its Hs and Te; keep its share throughout.
    bulk = wave_power(states.hs, states.te, start, water)
    per_flux = water.density * water.gravity / 16_000 * np.nan_to_num(ratio(states.power, bulk))
    means, placed = [], None
    for x, depth, step in zip(path.distance_m, path.depth_m, steps, strict=True):
        if x not in path.reported_m:
            continue
        hs = np.minimum(states.hs * step.gain[ray], step.ceiling_m[ray])
        power = per_flux * hs**2 * step.group_velocity[ray]
        shoreward = states.mean(power * step.cosine[ray])
        share = (angle >= 90) * path.fetch_share(x)
        share = _outward_share(share, states.hs, hs, settings.breaking_ratio * depth)
        outward = share * states.power
        hs, power = np.sqrt(hs**2 + share * states.hs**2), power + outward
        whole = states.mean(hs), states.mean(power), shoreward, states.monthly(power)
        means.append(Means(*whole, states.mean(outward)))
        if x == path.converters_m:
            placed = replace(states, hs=hs, power=power)
    return means, placed


def spectral(states: SeaStates, angle: Array, path: Path, settings: Settings) -> Outcome:
    """Each sea is a spectrum, and breaks gradually."""
    grid = Grid.spanning(Seas(states.hs, states.te, angle), path.depth_m.min(), _BUILT_IN)
    carried = carry(
        grid.seas, states.conversion.depth_m, path.distance_m, path.depth_m, path.reported_m,
        settings.friction_m2_s3, settings.cap, states.conversion.water,
    )  # fmt: skip
    return _through_grid(states, angle, path, settings.cap, grid, carried)


def swan_grid(states: SeaStates, angle: Array, least_depth_m: float) -> Grid:
    """The grid that SWAN is run for."""
    return Grid.spanning(Seas(states.hs, states.te, angle), least_depth_m, _SWAN)


def swan(states: SeaStates, angle: Array, path: Path, cap: float | None, runs: Carried) -> Outcome:
    """The means along the profile, from SWAN's runs for `swan_grid`."""
    hs, te, power, shoreward = (
        np.column_stack([np.interp(path.reported_m, runs.distance_m, run) for run in values.T])
        for values in (runs.hs_m, runs.te_s, runs.power_kw_m, runs.shoreward_kw_m)
    )
    if cap:  # what the cap takes off at a bar does not come back
        ceiling = cap * path.reported_depth_m[:, None]
        kept = np.minimum.accumulate(ceiling / np.maximum(hs, ceiling))
        hs, power, shoreward = hs * kept, power * kept**2, shoreward * kept**2
    grid = swan_grid(states, angle, path.depth_m.min())
    carried = Carried(path.reported_m, hs, te, power, shoreward)
    return _through_grid(states, angle, path, cap, grid, carried)


def _bulk_power(states: SeaStates) -> Array:
    """The power that the grid's ratios multiply: that of each row's Hs and Te.

    A row with a spectrum of its own keeps that spectrum's power, and not the assumed one's.
    """
    if "power" not in states.others:
        return states.power
    periods = np.geomspace(1, 30, 60)
    shape = spectral_over_bulk(periods, states.conversion.depth_m, states.conversion.water)
    own = np.isfinite(states.others["power"])
    return states.power / np.where(own, np.interp(states.te, periods, shape), 1)


def _with_outward(
    carried: Carried, nodes: Seas, start_kw_m: Array, path: Path, cap: float | None
) -> tuple[Carried, Array]:
    """The seas with the part of each that does not head for the shore, and that part's power."""
    share = np.outer(path.fetch_share(path.reported_m), heading_away(nodes.angle_deg))
    highest = (cap or _HIGHEST) * path.reported_depth_m[:, None]
    share = _outward_share(share, nodes.hs_m, carried.hs_m, highest)
    inward, outward, power = carried.hs_m**2, share * nodes.hs_m**2, share * start_kw_m
    te = ratio(np.nan_to_num(carried.te_s) * inward + nodes.te_s * outward, inward + outward)
    whole = np.sqrt(inward + outward), te, carried.power_kw_m + power
    return Carried(carried.distance_m, *whole, carried.shoreward_kw_m), power


def _through_grid(
    states: SeaStates, angle: Array, path: Path, cap: float | None, grid: Grid, carried: Carried
) -> Outcome:
    """A mean is linear in the nodes' ratios, so the rows are summed once and not at each point."""
    nodes, conversion = grid.seas, states.conversion
    start = wave_power(nodes.hs_m, nodes.te_s, conversion.depth_m, conversion.water)
    inward = grid.refined(carried.power_kw_m / start)
    shoreward = np.minimum(grid.refined(carried.shoreward_kw_m / start), inward)
    shape = spectral_over_bulk(nodes.te_s, conversion.depth_m, conversion.water)
    carried, added = _with_outward(carried, nodes, start * shape, path, cap)
    gain = grid.refined(carried.hs_m / nodes.hs_m)
    passed = np.maximum(grid.refined(carried.power_kw_m / start), shoreward)
    outward = np.minimum(grid.refined(added / start), passed)
    corners = list(grid.corners(Seas(states.hs, states.te, angle)))
    bulk, size = _bulk_power(states), gain.shape[1]
    month = states.timeline.month.astype(np.intp) if states.timeline else np.zeros(len(bulk), int)
    heights, powers = np.zeros(size), np.zeros((12, size))
    for node, share in corners:
        weight = share * states.weight
        heights += totals(node, weight * states.hs, size)
        powers += totals(month * size + node, weight * bulk, 12 * size).reshape(12, size)
    time = totals(month, states.weight, 12) if states.timeline else np.zeros(12)
    ceiling, year = (cap or np.inf) * path.reported_depth_m, powers.sum(axis=0)
    means = []
    for n in range(len(gain)):
        hs, power = float(min(gain[n] @ heights, ceiling[n])), float(passed[n] @ year)
        monthly, away = ratio(powers @ passed[n], time), float(outward[n] @ year)
        means.append(Means(hs, power, float(shoreward[n] @ year), monthly, away))
    if path.converters_m is None:
        return means, None

    def by_row(ratios: Array) -> Array:
        return np.asarray(sum(share * ratios[node] for node, share in corners))

    n = int(np.searchsorted(path.reported_m, path.converters_m))
    stretch = by_row(grid.refined(np.nan_to_num(carried.te_s[[n]] / nodes.te_s, nan=1))[0])
    periods = {kind: states.others[kind] * stretch for kind in PERIODS if kind in states.others}
    return means, replace(
        states,
        hs=np.minimum(states.hs * by_row(gain[n]), ceiling[n]),
        te=states.te * stretch,
        power=bulk * by_row(passed[n]),
        others={**states.others, **periods},
    )
