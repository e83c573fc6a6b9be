"""Which place's record can stand for the seas that reach a plant.

A build takes out the seas that land hides from the plant, but it cannot put back those that land
hid from the record. So a good place is one that misses few of the plant's seas, and is near.
"""

import heapq
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import Self

import numpy as np

from reportgen.waves.geography import distance_km, to_plane
from reportgen.waves.shoreline import gshhg
from reportgen.waves.surroundings import BEARINGS_DEG, REACH_M, SHELTERED_DEG, Surroundings
from reportgen.waves.theory import Array

Position = tuple[float, float]
# The next four are our assumptions.
_KM_FOR_ALL = 1000.0  # 10 km of distance counts as much as missing 1% of the seas
_SHELTERED_KM = 100.0  # how much farther it is worth going for a place that is not sheltered
_BENT_DEG = 30.0  # how far refraction brings waves round the edge of a shadow
_WIND_SEA = 0.5  # the most that a bearing which ends on land counts, beside one that is open
_STEP_DEG = 360 / len(BEARINGS_DEG)


class Exposure:
    """The seas that can reach the plants which share one record. `plants` are afloat, by name."""

    def __init__(self, site: Position, plants: Mapping[str, Position]) -> None:
        self.site, self.plants = site, dict(plants)
        self._fetches: dict[Position, Array] = {}

    @classmethod
    def of(cls, site: Position, plants: Mapping[str, Position]) -> Self | None:
        """The exposure of the plants that bear on the choice of a place; None if none does.

        A plant that is inland does not. Nor does one so far away that other coasts shelter it.
        """
        near = {n: at for n, at in plants.items() if 1000 * distance_km(*at, site) <= REACH_M}
        moved = {at: Surroundings(gshhg(), at).afloat() for at in set(near.values())}
        afloat = {name: spot for name, at in near.items() if (spot := moved[at])}
        return cls(site, afloat) if afloat else None

    def open_deg(self, plant: str) -> float:
        """How much of the compass is open sea at a plant."""
        return _STEP_DEG * float(np.sum(self._fetch_m(self.plants[plant]) >= REACH_M))

    def hidden_deg(self, plant: str, place: Position) -> float:
        """How much of that is hidden by land from a place."""
        is_open = self._fetch_m(self.plants[plant]) >= REACH_M
        return _STEP_DEG * float(np.sum(is_open & (self._fetch_m(place) < REACH_M)))

    def ill_served(self, place: Position) -> list[str]:
        """The plants whose waves a record from a place would understate."""
        return [plant for plant in self.plants if self.hidden_deg(plant, place) > SHELTERED_DEG]

    def missed(self, place: Position) -> float:
        """The share of a plant's seas that a place misses, for the plant that it serves worst."""
        lacking = np.maximum(self._seas - _openness(self._fetch_m(place)), 0)
        return float((lacking.sum(axis=1) / self._seas.sum(axis=1)).max())

    def cost(self, place: Position) -> float:
        """The lower this is, the better the place."""
        km = float(distance_km(*place, self.site)) + _SHELTERED_KM * bool(self.ill_served(place))
        return self.missed(place) + km / _KM_FOR_ALL

    def ranked(self, places: Iterable[Position]) -> Iterator[Position]:
        """The best first. The land round a far place is not looked at until it could be next."""
        scored: list[tuple[float, Position]] = []
        for km, place in sorted((float(distance_km(*at, self.site)), at) for at in set(places)):
            while scored and scored[0][0] <= km / _KM_FOR_ALL:
                yield heapq.heappop(scored)[1]
            heapq.heappush(scored, (self.cost(place), place))
        yield from (place for _cost, place in sorted(scored))

    def is_ashore(self, place: Position) -> bool:
        """Whether a place near the site is on land."""
        lat, lon = np.array([place]).T
        return bool(self._around.on_land(*to_plane(lat, lon, self.site))[0])

    def is_at_a_plant(self, place: Position) -> bool:
        """Whether a place is so near every plant that it has the plants' own waves."""
        return all(distance_km(*place, at) <= 2 for at in self.plants.values())

    @cached_property
    def _around(self) -> Surroundings:
        return Surroundings(gshhg(), self.site)

    @cached_property
    def _seas(self) -> Array:
        """For each plant, how much each bearing can bring it, from 0 to 1."""
        from scipy.ndimage import convolve1d

        straight = np.array([_openness(self._fetch_m(at)) for at in self.plants.values()])
        taper = np.bartlett(2 * round(_BENT_DEG / _STEP_DEG) + 1)
        bent = convolve1d(straight, taper / taper.sum(), axis=1, mode="wrap")
        return np.asarray(np.maximum(straight, bent))

    def _fetch_m(self, place: Position) -> Array:
        """The distance to land on each bearing, which is zero for a place on land."""
        if place not in self._fetches:
            if place not in self.plants.values() and self.is_ashore(place):
                self._fetches[place] = np.zeros(len(BEARINGS_DEG))
            else:
                self._fetches[place] = Surroundings(gshhg(), place).fetch_m
        return self._fetches[place]


def _openness(fetch_m: Array) -> Array:
    """How much each bearing can bring, from 0 to 1.

    An open bearing brings swell. Any other brings a wind sea, which grows with its fetch.
    """
    return np.where(fetch_m >= REACH_M, 1.0, _WIND_SEA * fetch_m / REACH_M)
