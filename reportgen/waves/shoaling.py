"""Waves crossing straight, parallel depth contours, by linear theory."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from reportgen.waves.theory import Array, group_velocity, wave_number
from reportgen.waves.water import SEA_WATER, Water


@dataclass(frozen=True)
class Shoaled:
    """What has become of some waves at one point of a profile.

    A wave that started with height H now has height min(H × gain, ceiling).
    """

    gain: Array
    ceiling_m: Array
    group_velocity: Array
    cosine: Array  # of the angle to the shoreward normal


def cross_profile(
    period_s: Array,
    angle_rad: Array,
    start_depth_m: float | None,
    distance_m: Array,
    depth_m: Array,
    friction_m2_s3: float,
    breaking_ratio: float,
    water: Water = SEA_WATER,
) -> Iterator[Shoaled]:
    """Carry waves from their own depth (None is deep water) along a profile.

    The shoreward flux H² cg cos θ is kept, but for JONSWAP bottom friction and the limit
    Hs ≤ ratio × depth. θ follows Snell's law. Waves that head offshore deliver nothing.

    Friction takes the share C ω² / (g sinh kh)² of the energy each second, where C is
    `friction_m2_s3` (Hasselmann et al. 1973).
    """
    omega = 2 * np.pi / period_s
    k = wave_number(period_s, start_depth_m, water) if start_depth_m else omega**2 / water.gravity
    alongshore = k * np.sin(angle_rad)
    flux = group_velocity(period_s, start_depth_m, water) * np.maximum(np.cos(angle_rad), 0)
    most = np.full(len(period_s), np.inf)  # the greatest flux that has got past the shallows
    last_loss = np.zeros(len(period_s))
    for step, depth in zip(np.diff(distance_m, prepend=distance_m[0]), depth_m, strict=True):
        k, speed = wave_number(period_s, depth, water), group_velocity(period_s, depth, water)
        turned_back = np.abs(alongshore) >= k  # where the water is deeper than at the start
        cosine = np.sqrt(np.maximum(1 - (alongshore / k) ** 2, 1e-6))
        bed = omega / (water.gravity * np.sinh(np.minimum(k * depth, 50)))
        shoreward = speed * cosine
        loss = friction_m2_s3 * bed**2 / shoreward
        kept = np.exp(-step * (loss + last_loss) / 2)
        flux, last_loss = np.where(turned_back, 0, flux * kept), loss
        breaking = (breaking_ratio * depth) ** 2 * speed * cosine
        most = np.minimum(most * np.maximum(kept, 1e-300), breaking)
        yield Shoaled(np.sqrt(flux / shoreward), np.sqrt(most / shoreward), speed, cosine)
