"""Wave rays, traced backwards from a spot until they meet land or reach the open sea.

The method is that of Longuet-Higgins (1957), as O'Reilly and Guza (1991) use it. A bearing is the
direction that the waves come from, and so the one in which the backward ray travels.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from reportgen.waves.seabed import Seabed
from reportgen.waves.surroundings import BEARINGS_DEG, REACH_M
from reportgen.waves.theory import Array, Mask, wave_number
from reportgen.waves.water import SEA_WATER, Water

FREQUENCIES_HZ = 0.035 * 1.1 ** np.arange(29)
FRICTION_M2_S3 = 0.038  # JONSWAP's (Hasselmann et al. 1973)
_SHALLOWEST_M = 1.0  # less water than this ends a ray
_MOST_TURN = np.radians(3)  # in one step
_STRIDE = 0.05  # a step is at most a cell, or this share of the distance from the shore
_DEEP = 4.0  # the k₀h beyond which the bed no longer turns a wave
_MOST_STEPS = 3000  # a ray that is still going is trapped along the coast
_TABLE, _LEAST_K0H, _MOST_K0H = 8192, 1e-3, 20.0
_DRAWN = slice(5, None, 10)  # the bearings whose paths are kept


@dataclass(frozen=True)
class Rays:
    """A ray for each of `FREQUENCIES_HZ` (rows) and `BEARINGS_DEG` at the spot (columns)."""

    final_deg: Array  # the bearing in the open sea
    weight: Array  # the phase speed there over that at the spot, after friction; 0 if it hit land
    paths: tuple[Array, ...]  # of some rays of one frequency, as metres east and north
    paths_open: Mask  # which of those reach the open sea


def straight(fetch_m: Array) -> Rays:
    """The rays where no depth is known: each is either hidden by land, or not."""
    shape, is_open = (len(FREQUENCIES_HZ), len(BEARINGS_DEG)), fetch_m >= REACH_M
    bearing = np.radians(BEARINGS_DEG)
    ends = (fetch_m * [np.sin(bearing), np.cos(bearing)]).T[_DRAWN]
    paths = tuple(np.linspace(0, end, 8) for end in ends)
    final, weight = (np.broadcast_to(values, shape) for values in (BEARINGS_DEG, 1.0 * is_open))
    return Rays(final, weight, paths, is_open[_DRAWN])


def trace(
    bed: Seabed,
    deepest_m: float,
    drawn_hz: float,
    friction_within_m: float = np.inf,
    friction_m2_s3: float = FRICTION_M2_S3,
    water: Water = SEA_WATER,
) -> Rays:
    """Follow dθ/dl = (sin θ ∂c/∂y − cos θ ∂c/∂x) / c by midpoint steps.

    No water counts as deeper than `deepest_m`, that of the wave data. Friction is counted only in
    shallower water and within some distance, since the data has borne the rest already.
    Where the bed has no depth, a ray runs straight and gains no speed.
    """
    shape = len(FREQUENCIES_HZ), len(BEARINGS_DEG)
    omega = np.repeat(2 * np.pi * FREQUENCIES_HZ, shape[1])
    k0, bearing = omega**2 / water.gravity, np.tile(np.radians(BEARINGS_DEG), shape[0])
    # The loss in a metre is C ω² / (g² sinh² kh cg), and in deep water cg = g / 2ω.
    drag = 2 * friction_m2_s3 * (omega / water.gravity) ** 3
    final, weight = np.zeros(len(k0)), np.zeros(len(k0))
    x, y, loss = np.zeros((3, len(k0)))
    ray, (speed, turning, rubbing) = np.arange(len(k0)), _by_depth()
    row = int(np.abs(np.log(FREQUENCIES_HZ / drawn_hz)).argmin())
    drawn = (row * shape[1] + np.arange(shape[1]))[_DRAWN]
    places = np.zeros((len(k0), 2))
    trail = []

    def feel(x: Array, y: Array, bearing: Array) -> tuple[np.ndarray, ...]:
        """The way ahead, its curvature, the entry of the tables, the depth, and a safe step."""
        offshore, depth, east, north, cell = bed.at(x, y)
        depth[np.isnan(depth)] = np.inf
        wet = np.clip(depth, _SHALLOWEST_M, deepest_m)
        entry, sin, cos = _entry(k0 * wet), np.sin(bearing), np.cos(bearing)
        curve = (depth < deepest_m) * turning[entry] / wet * (sin * north - cos * east)
        level = (depth - np.minimum(_DEEP / k0, deepest_m)) / max(bed.steepest, 1e-12)
        step = np.maximum(np.minimum(np.maximum(level, _STRIDE * offshore), offshore), cell)
        return sin, cos, curve, entry, np.where(offshore > 0, depth, 0), step

    sin, cos, curve, entry, depth, step = feel(x, y, bearing)
    gain, last, before = np.ones(len(k0)), speed[entry], depth
    for _ in range(_MOST_STEPS):
        trail.append(places[drawn])
        step = np.minimum(step, _MOST_TURN / np.maximum(np.abs(curve), 1e-12))
        step = np.minimum(step, REACH_M + 1 - np.hypot(x, y))
        half = step / 2
        sin, cos, curve, entry, midway, _step = feel(
            x + half * sin, y + half * cos, bearing + half * curve
        )
        x, y, bearing = x + step * sin, y + step * cos, bearing + step * curve
        out = np.hypot(x, y)
        counted = np.clip(friction_within_m - (out - step), 0, step) * (midway < deepest_m)
        loss += counted * drag * rubbing[entry]
        places[ray, 0], places[ray, 1] = x, y
        sin, cos, curve, entry, depth, step = feel(x, y, bearing)
        gain *= np.where(np.isfinite(before + depth), speed[entry] / last, 1)
        last, before = speed[entry], depth
        afloat = np.minimum(depth, midway) >= _SHALLOWEST_M
        if not (going := afloat & (out < REACH_M)).all():
            free = afloat & ~going
            final[ray[free]] = np.degrees(bearing[free]) % 360
            weight[ray[free]] = gain[free] * np.exp(-loss[free])
            gain, last, before = gain[going], last[going], before[going]
            ray, x, y, bearing, loss, k0, drag, sin, cos, curve, step = (
                values[going]
                for values in (ray, x, y, bearing, loss, k0, drag, sin, cos, curve, step)
            )
        if not len(ray):
            break
    trails = np.stack([*trail, places[drawn]], axis=1)
    paths = tuple(path[np.append(True, np.diff(path, axis=0).any(axis=1))] for path in trails)
    return Rays(final.reshape(shape), weight.reshape(shape), paths, weight[drawn] > 0)


def _entry(k0h: Array) -> np.ndarray:
    """The row of `_by_depth` for a depth times the deep-water wave number."""
    place = np.log(k0h / _LEAST_K0H) * ((_TABLE - 1) / np.log(_MOST_K0H / _LEAST_K0H))
    return np.asarray(np.clip(place + 0.5, 0, _TABLE - 1), np.intp)


@cache
def _by_depth() -> tuple[Array, Array, Array]:
    """c / c₀, d ln c / d ln h, and (cg₀ / cg) / sinh² kh, which depend on k₀h alone."""
    k0h = np.geomspace(_LEAST_K0H, _MOST_K0H, _TABLE)
    kh = k0h * wave_number(np.array(2 * np.pi), k0h, Water(gravity=1))
    shallow = 2 * kh / np.sinh(2 * kh)
    return (
        np.tanh(kh),
        shallow / (1 + shallow),
        1 / (np.tanh(kh) * (1 + shallow) * np.sinh(kh) ** 2),
    )
