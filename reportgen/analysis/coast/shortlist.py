"""The distinct places of a screened grid that most deserve a full report."""

from dataclasses import dataclass, fields
from functools import cached_property
from pathlib import Path
from typing import ClassVar

import numpy as np

from reportgen.analysis.coast.cells import Cells, Screening
from reportgen.analysis.coast.contest import is_within_error
from reportgen.analysis.economy.reference_model import FARTHEST_KM
from reportgen.analysis.hazards.extremes import Level
from reportgen.analysis.shelter.at_plant import DEEP_LEE, LEAST_SHARE
from reportgen.analysis.stats.basics import season_mean
from reportgen.waves.geography import EARTH_RADIUS_KM, distance_km, position_text, wrap
from reportgen.waves.shoreline import gshhg
from reportgen.waves.theory import Array, Mask
from reportgen.words import _

# These are our assumptions.
_LEAST_APART_KM, _SPOTS_APART_KM = 25.0, 5.0  # for a grid's cells, and for a coast's spots
_CELLS_APART = 2.5  # so that a cell lies between any two places
_COAST_SHARE = 0.04  # of the distance from end to end, so that a long coast's places spread out
_STRONG_SHARE = 0.7  # of the greatest power; without it, shelter would win on storms and access

_MOST_KM = 1000.0  # the greatest distance to shore that a site file takes
_KM_PER_DEGREE = float(np.radians(EARTH_RADIUS_KM))


@dataclass(frozen=True)
class Place:
    """A cell on the shortlist. `reason` names the figure in which it led the cells then left."""

    number: int
    reason: str  # cost, power, steadiness, storms or access
    is_on_land: bool  # the cell's centre is, by the coastline
    lat: float
    lon: float
    distance_to_shore_km: float | None
    depth_m: float | None
    mean_power_kw_m: float
    power_low_kw_m: float | None
    power_high_kw_m: float | None
    month_ratio: float | None
    storm_hs_m: float | None
    access_share: float | None
    capacity_factor: float | None
    lcoe_per_mwh: float | None
    cost_is_lower_bound: bool
    outside_design_depth: bool = False
    warnings: tuple[str, ...] = ()
    low_confidence: bool = False
    storm: Level | None = None
    files: tuple[Path, ...] = ()
    share: float | None = None  # these three are for a spot on a coast
    share_error: float | None = None
    misses_seas: bool = False

    @property
    def storm_limit_m(self) -> float | None:
        """The 50-year height that the record cannot rule out, if it sets a limit."""
        return _limit_m(self.storm)

    @property
    def position(self) -> str:
        """The position in words."""
        return position_text(self.lat, self.lon)

    @property
    def power_range_kw_m(self) -> tuple[float, float] | None:
        """The range of the mean power; None unless both ends are known."""
        low, high = self.power_low_kw_m, self.power_high_kw_m
        return None if low is None or high is None else (low, high)


def _limit_m(storm: Level | None) -> float | None:
    if not (storm and storm.pareto) or storm.is_unbounded:
        return None
    return max(storm.pareto.high, storm.cautious_m or 0)


@dataclass(frozen=True)
class Shortlist:
    """The places in the order of their choice, and how many cells were kept off it."""

    farthest_km: ClassVar[float] = FARTHEST_KM
    least_share: ClassVar[float] = LEAST_SHARE
    deep_lee_share: ClassVar[float] = DEEP_LEE
    strong_share: ClassVar[float] = _STRONG_SHARE

    places: tuple[Place, ...]
    apart_km: float
    qualified: int
    part_year: int
    too_far: int  # cells that cover a year, but lie too far from the shore
    nearest_far_km: float | None  # the least distance to shore among those too far
    in_lakes: int  # cells that cover a year, but have no known distance to the shore
    wrong_depth: int  # other cells, kept off for their depth only if some cell suits
    excluded: int = 0  # by the user's polygons, of those that would otherwise compete
    cut_off: int = 0  # spots that next to none of the waves reach

    @property
    def tied(self) -> list[Place]:
        """The other spots whose power ties with the first's, given the error of carrying waves."""
        first, *others = self.places
        return [
            place
            for place in others
            if first.share and place.share
            if is_within_error(first.share - place.share, first.share_error, place.share_error)
        ]

    @property
    def repeated_warnings(self) -> dict[str, list[int]]:
        """The warnings that several places have, each with the places' numbers."""
        found: dict[str, list[int]] = {}
        for place in self.places:
            for text in place.warnings:
                found.setdefault(text, []).append(place.number)
        return {text: numbers for text, numbers in found.items() if len(numbers) > 1}


def shortlist(screening: Screening, count: int = 10, beyond_km: bool = False) -> Shortlist:
    """The cheapest cell, the leaders in four other figures, and then the next cheapest.

    Each choice rules out the cells round it. Power stands in for cost where no cell has one.
    """
    cells = screening.cells
    whole = cells.covers_year & np.isfinite(cells.mean_power_kw_m)
    far = whole & (cells.distance_to_shore_km > (_MOST_KM if beyond_km else FARTHEST_KM))
    lakes = whole & np.isnan(cells.distance_to_shore_km) & (not beyond_km)
    qualified = whole & ~far & ~lakes & (cells.mean_power_kw_m > 0)
    cut_off = qualified & (cells.share is not None and cells.share < LEAST_SHARE)
    excluded = qualified & ~cut_off & (cells.excluded is not None and cells.excluded)
    qualified &= ~cut_off & ~excluded
    unsuited = np.zeros_like(qualified)
    if cells.outside_design_depth is not None and (qualified & ~cells.outside_design_depth).any():
        unsuited = qualified & cells.outside_design_depth
    qualified &= ~unsuited
    apart = _apart_km(screening, qualified)
    greatest = cells.mean_power_kw_m[qualified].max(initial=0)
    strong = cells.mean_power_kw_m >= _STRONG_SHARE * greatest
    scores = {  # the lowest leads
        "cost": cells.lcoe_per_mwh,
        "power": -cells.mean_power_kw_m,
        "steadiness": np.where(strong, cells.month_ratio, np.nan),
        "storms": np.where(strong, cells.storm_hs_m, np.nan),
        "access": np.where(strong & (cells.access_share > 0), -cells.access_share, np.nan),
    }
    turns, left = list(scores), qualified.copy()
    places: list[Place] = []
    while len(places) < count and left.any():
        has_cost = np.isfinite(cells.lcoe_per_mwh[left]).any()
        reason = turns.pop(0) if turns else "cost" if has_cost else "power"
        rivals = np.flatnonzero(left & np.isfinite(scores[reason]))
        score = scores[reason][rivals]
        if not len(rivals) or (reason not in ("cost", "power") and not np.ptp(score)):
            continue
        index = int(rivals[score.argmin()])
        places.append(_place(screening, index, len(places) + 1, reason))
        left &= distance_km(cells.lat, cells.lon, (cells.lat[index], cells.lon[index])) >= apart
    return Shortlist(
        places=tuple(places),
        apart_km=apart,
        qualified=int(qualified.sum()),
        part_year=int((~whole).sum()),
        too_far=int(far.sum()),
        nearest_far_km=float(cells.distance_to_shore_km[far].min()) if far.any() else None,
        in_lakes=int(lakes.sum()),
        wrong_depth=int(unsuited.sum()),
        excluded=int(excluded.sum()),
        cut_off=int(cut_off.sum()),
    )


def _apart_km(screening: Screening, qualified: Mask) -> float:
    """The least distance between two places, rounded up to 5 km."""
    cells = screening.cells
    lat, lon = cells.lat[qualified], cells.lon[qualified]
    least = _SPOTS_APART_KM if screening.coast else _LEAST_APART_KM
    if not len(lat):
        return least
    end = distance_km(lat, lon, (lat[0], lon[0])).argmax()
    length = distance_km(lat, lon, (lat[end], lon[end])).max()
    if screening.coast:
        step = screening.coast.spacing_km
    elif screening.spacing_deg:
        north, east = np.abs(screening.spacing_deg)
        step = _KM_PER_DEGREE * max(north, east * np.cos(np.radians(np.abs(lat).min())))
    else:
        step = _usual_step_km(cells, lat, lon)
    return float(5 * np.ceil(max(least, _CELLS_APART * step, _COAST_SHARE * length) / 5))


def _usual_step_km(cells: Cells, lat: Array, lon: Array) -> float:
    """The median distance to the nearest other cell, from up to 25 of these positions."""
    steps = []
    for index in range(0, len(lat), -(-len(lat) // 25)):
        away = distance_km(cells.lat, cells.lon, (lat[index], lon[index]))
        steps.append(away[away > 0].min() if away.any() else 0.0)
    return float(np.median(steps))


def _place(screening: Screening, index: int, number: int, reason: str) -> Place:
    cells = screening.cells
    arrays = {field.name: getattr(cells, field.name, None) for field in fields(Place)}
    values = {name: a[index].item() for name, a in arrays.items() if isinstance(a, np.ndarray)}
    values = {name: value if np.isfinite(value) else None for name, value in values.items()}
    if abs(values["lon"]) > 180:
        values["lon"] = float(wrap(values["lon"]))
    values["warnings"] = cells.warnings[index] if cells.warnings else ()
    values["files"] = cells.files[index] if cells.files else ()
    if cells.storms and (storms := cells.storms[index]) and not screening.coast:
        values["storm"] = storms.level()
        if values["storm"].is_unbounded:
            values["warnings"] += (_("The record can set no upper limit on the 50-year storm."),)
    is_placed = values["distance_to_shore_km"] is not None
    on_land = is_placed and not screening.coast and gshhg().is_land(values["lat"], values["lon"])
    return Place(number, reason, on_land, **values)


@dataclass(frozen=True, eq=False)
class Atlas:
    """What the atlas is drawn from."""

    screening: Screening
    shortlist: Shortlist

    @property
    def covers_year(self) -> bool:
        """Whether any cell's record covers a year."""
        return bool(self.screening.cells.covers_year.any())

    @property
    def has_lower_bounds(self) -> bool:
        """Whether any cost on the map is a lower bound."""
        costed = np.isfinite(self.mapped("lcoe_per_mwh"))
        return bool((self.screening.cells.cost_is_lower_bound & costed).any())

    @property
    def has_wrong_depths(self) -> bool:
        """Whether any cell is too deep or too shallow for the converter."""
        outside = self.screening.cells.outside_design_depth
        return outside is not None and bool(outside.any())

    @property
    def near_strongest(self) -> int:
        """How many of a coast's spots are within the error of the strongest, counting itself."""
        share, error = self.screening.cells.share, self.screening.cells.share_error
        assert share is not None and error is not None
        best = np.nanargmax(share)
        pairs = zip(share, error, strict=True)
        return sum(is_within_error(share[best] - own, error[best], off) for own, off in pairs)

    @property
    def missing_seas(self) -> int:
        """How many spots are open to seas that land hides from the record."""
        misses = self.screening.cells.misses_seas
        return 0 if misses is None else int(misses.sum())

    @cached_property
    def offshore_storm(self) -> Level | None:
        """The 50-year storm of the record that a coast's spots share."""
        storms = next(filter(None, self.screening.cells.storms), None)
        return storms.level() if storms else None

    @property
    def offshore_storm_limit_m(self) -> float | None:
        """The height that the record cannot rule out, if that is visibly greater."""
        storm, limit = self.offshore_storm, _limit_m(self.offshore_storm)
        return limit if storm and limit and limit > (storm.cautious_m or 0) + 0.1 else None

    @cached_property
    def seasons(self) -> dict[str, Array]:
        """The power at a coast's spots in each season that the record covers."""
        if (monthly := self.screening.cells.monthly_power_kw_m) is None:
            return {}
        means = {
            name: np.array([season_mean(spot, np.array(months) - 1) for spot in monthly])
            for name, months in self.screening.settings.seasons.items()
        }
        return {name: power for name, power in means.items() if np.isfinite(power).any()}

    def mapped(self, name: str) -> Array:
        """A field of `Cells`. Part of a year is left out, unless no cell has more."""
        cells = self.screening.cells
        values = getattr(cells, name)
        shown = np.isfinite(values) & (cells.covers_year | (not self.covers_year))
        return np.where(shown, values, np.nan)

    def extent(self, name: str) -> tuple[float, float] | None:
        """The least and the greatest of a field on its map, if any cell has it."""
        values = self.mapped(name)
        if np.isnan(values).all():
            return None
        return float(np.nanmin(values)), float(np.nanmax(values))
