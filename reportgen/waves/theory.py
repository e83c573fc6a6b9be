"""Linear wave theory."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from reportgen.waves.water import SEA_WATER, Water

Array: TypeAlias = NDArray[np.floating[Any]]
Mask: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.intp]


def wave_number(period_s: Array, depth_m: float | Array, water: Water = SEA_WATER) -> Array:
    """The k, in rad/m, that solves the dispersion relation ω² = g k tanh(kh).

    Newton's method from the approximation of Eckart (1952), which is within 5 %: four steps reach
    rounding error at every depth.
    """
    deep = (2 * np.pi / period_s) ** 2 * depth_m / water.gravity
    kh = deep / np.sqrt(np.tanh(deep))
    for _ in range(4):
        tanh = np.tanh(kh)
        kh = kh - (kh * tanh - deep) / (tanh + kh * (1 - tanh**2))
    return np.asarray(kh / depth_m)


def group_velocity(
    period_s: Array, depth_m: float | Array | None, water: Water = SEA_WATER
) -> Array:
    """The speed at which wave energy travels, in m/s. No depth means deep water.

    cg = (ω / 2k) (1 + 2kh / sinh 2kh): Perera et al. (2010), equation 3.
    In deep water cg = gT / 4π, by their equations 5 and 6.
    """
    if depth_m is None:
        return water.gravity * period_s / (4 * np.pi)
    k = wave_number(period_s, depth_m, water)
    twice = np.minimum(2 * k * depth_m, 100.0)  # sinh overflows; the term is nil long before
    return np.asarray(np.pi / (period_s * k) * (1 + twice / np.sinh(twice)))


def wave_power(
    hs_m: Array, te_s: Array, depth_m: float | Array | None = None, water: Water = SEA_WATER
) -> Array:
    """Wave power per metre of crest, in kW/m: ρ g Hs² cg / 16.

    Energy times group velocity (Perera et al. 2010, equation 2), with that velocity taken at Te.
    In deep water this is ρ g² Hs² Te / 64π (Amrutha and Sanil Kumar 2020, equation 1).
    """
    energy = water.density * water.gravity * hs_m**2 / 16
    if depth_m is None or np.ndim(depth_m) or np.ndim(te_s) != 1:
        return energy * group_velocity(te_s, depth_m, water) / 1000
    periods, row = distinct(te_s)  # a rounded record repeats most of its periods
    return energy * group_velocity(periods, depth_m, water)[row] / 1000


def distinct(values: NDArray[Any]) -> tuple[NDArray[Any], Indices]:
    """As `np.unique` with its inverse, but quicker where values repeat."""
    found = np.unique(values)
    return found, np.searchsorted(found, values)


def totals(index: Indices, values: Array | Mask, length: int) -> Array:
    """The sum of the values for each index from 0 to length - 1."""
    return np.bincount(index, values, length).astype(float)


def median(values: Array) -> float:
    """As `np.median` of values without NaN, but several times as quick. NaN if there are none."""
    if not len(values):
        return np.nan
    parted, middle = np.partition(values, len(values) // 2), len(values) // 2
    return float(np.mean([parted[: len(values) - middle].max(), parted[middle]]))
