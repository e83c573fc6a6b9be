"""How much of the open sea's spectrum reaches a spot, and what that does to a sea state."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple, Self

import numpy as np

from reportgen.waves import sectors
from reportgen.waves.rays import FREQUENCIES_HZ, Rays
from reportgen.waves.surroundings import BEARINGS_DEG, REACH_M
from reportgen.waves.theory import Array, group_velocity, totals
from reportgen.waves.water import SEA_WATER, Water

SPREAD_DEG = 35.0  # of a sea's directions; five sets of measured spectra gave 24° to 50°
PART_SPREAD_DEG = 25.0  # of a swell or a wind sea on its own
_TE_OVER_TP, _PEAKEDNESS = 0.903, 3.3  # of the JONSWAP spectrum that every sea is given
_BINS_DEG = np.arange(360) + 0.5
_PERIODS_S = np.geomspace(1.5, 28, 120)
_LEAST = 1e-6  # of the energy, since a height of zero would mean ice


class Ratios(NamedTuple):
    """Sea states at the spot, over those in the open sea."""

    hs: Array
    te: Array
    power: Array
    direction_deg: Array  # the mean direction at the spot, not a ratio


@dataclass(frozen=True)
class Transfer:
    """What reaches a spot of each frequency (rows) from each degree of the open sea (columns)."""

    gain: Array
    east: Array  # the gain, times the sine of the bearing at the spot
    north: Array  # and times its cosine
    prior: Array  # by how much each degree counts in the record's own spread of directions

    @classmethod
    def of(cls, rays: Rays) -> Self:
        """The transfer from traced rays, each of which stands for its share of the circle."""
        rows = np.arange(len(FREQUENCIES_HZ))[:, None]
        cell = (360 * rows + rays.final_deg.astype(np.intp) % 360).ravel()
        weight, start = rays.weight * 360 / len(BEARINGS_DEG), np.radians(BEARINGS_DEG)
        gain, east, north = (
            totals(cell, (weight * part).ravel(), 360 * len(rows)).reshape(-1, 360)
            for part in (1, np.sin(start), np.cos(start))
        )
        return cls(gain, east, north, np.ones(360))

    def beside(self, fetch_m: Array, record_fetch_m: Array) -> Self:
        """The transfer, allowing for land that shades the record too, so as not to count it twice.

        A sea from such a bearing grew over the record's fetch, and has the spot's to grow over.
        """
        both = (fetch_m < REACH_M) & (record_fetch_m < REACH_M)
        floor, prior = (
            values.reshape(360, -1).mean(axis=1)
            for values in (
                both * np.minimum(fetch_m / np.maximum(record_fetch_m, 1), 1),
                np.where(both, np.maximum(record_fetch_m, 1) / REACH_M, 1),
            )
        )
        more, bins = np.maximum(floor - self.gain, 0), np.radians(_BINS_DEG)
        east, north = self.east + more * np.sin(bins), self.north + more * np.cos(bins)
        return type(self)(self.gain + more, east, north, prior)

    def ratios(
        self,
        te_s: Array,
        direction_deg: Array,
        depths_m: tuple[float | None, float | None],
        water: Water = SEA_WATER,
        spread_deg: float = SPREAD_DEG,
    ) -> Ratios:
        """The ratios for seas with the assumed spectrum, from the first depth to the second.

        A depth of None is deep water.
        """
        from scipy.ndimage import map_coordinates

        spread = _spreading(spread_deg) * self.prior[:, None]
        spread /= spread.sum(axis=0)
        before, after = (group_velocity(1 / FREQUENCIES_HZ, depth, water) for depth in depths_m)
        variance, passed = jonswap(_PERIODS_S), self.gain @ spread
        shoaled, flux = variance * before / after, variance * before
        flux /= flux.sum(axis=1, keepdims=True)
        energy = np.maximum(shoaled @ passed, _LEAST)
        period = (shoaled / FREQUENCIES_HZ) @ passed / (variance @ (1 / FREQUENCIES_HZ))[:, None]
        tables = (
            energy,
            np.where(energy > _LEAST, period / energy, 1),
            np.maximum(flux @ passed, _LEAST),
            shoaled @ self.east @ spread,
            shoaled @ self.north @ spread,
        )
        row = np.interp(np.log(te_s), np.log(_PERIODS_S), np.arange(len(_PERIODS_S)))
        at = [row, direction_deg % 360]
        energy, te, power, east, north = (
            map_coordinates(table, at, order=1, mode="nearest") for table in tables
        )
        return Ratios(np.sqrt(energy), te, power, np.degrees(np.arctan2(east, north)) % 360)

    def of_spectra(
        self, shares: Array, depths_m: tuple[float | None, float | None], water: Water = SEA_WATER
    ) -> Ratios:
        """The ratios for rows with their own directional spectra, in the form of `sectors`."""
        periods = sectors.PERIODS_S
        before, after = (group_velocity(periods, depth, water) for depth in depths_m)
        at = np.log(1 / periods), np.log(FREQUENCIES_HZ)
        to_periods = np.array([np.interp(*at, one) for one in np.eye(len(FREQUENCIES_HZ))]).T
        gain, east, north = (
            (to_periods @ table).reshape(len(periods), sectors.SECTORS, -1).mean(axis=2)
            for table in (self.gain, self.east, self.north)
        )
        shoaled, time, speed = (x[:, None] for x in (before / after, periods, before))
        weights = np.broadcast_arrays(
            gain * shoaled,
            gain * shoaled * time,
            time,
            gain * speed,
            speed,
            east * shoaled,
            north * shoaled,
        )
        sums = shares @ np.reshape(weights, (len(weights), -1)).T.astype(shares.dtype)
        energy, moment, te, flux, offshore, east, north = sums.T.astype(float)
        return Ratios(
            np.sqrt(np.maximum(energy, _LEAST)),
            np.where(energy > _LEAST, moment / np.maximum(energy, _LEAST) / te, 1),
            np.maximum(flux / offshore, _LEAST),
            np.degrees(np.arctan2(east, north)) % 360,
        )


@lru_cache(maxsize=2)
def _spreading(spread_deg: float) -> Array:
    """The `spreading` of a sea from each whole degree (columns)."""
    return spreading(np.arange(361.0), spread_deg)


def spreading(direction_deg: Array, spread_deg: float) -> Array:
    """The weight of each degree (rows) in seas from some directions: cos²ᵐ of half the angle."""
    exponent = 2 / np.radians(spread_deg) ** 2 - 1
    return np.asarray(
        ((1 + np.cos(np.radians(_BINS_DEG[:, None] - direction_deg))) / 2) ** exponent
    )


def mean_group_velocity(te_s: Array, depth_m: Array | float | None, water: Water) -> Array:
    """The speed at which the assumed spectrum carries energy. Depths go with the last axis."""
    if isinstance(depth_m, np.ndarray):
        each = zip(np.moveaxis(te_s, -1, 0), depth_m, strict=True)
        return np.stack([mean_group_velocity(te, depth, water) for te, depth in each], axis=-1)
    table = jonswap(_PERIODS_S) @ group_velocity(1 / FREQUENCIES_HZ, depth_m, water)
    return np.asarray(np.interp(te_s, _PERIODS_S, table))


def jonswap(te_s: Array, frequencies_hz: Array = FREQUENCIES_HZ) -> Array:
    """For each period, the share of the variance at each frequency (Hasselmann et al. 1973)."""
    f = frequencies_hz * te_s[:, None] / _TE_OVER_TP  # over that of the peak
    peak = np.exp(-((f - 1) ** 2) / (2 * np.where(f < 1, 0.07, 0.09) ** 2))
    variance = f**-4 * np.exp(-1.25 * f**-4) * _PEAKEDNESS**peak  # a band is as wide as f
    return np.asarray(variance / variance.sum(axis=1, keepdims=True))
