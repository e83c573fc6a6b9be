"""The waves at the plant: their means, where they come from, and how well they are known."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np

from reportgen.analysis.power import resource
from reportgen.analysis.power.resource import Resource
from reportgen.analysis.power.uncertainty import Budget, budget
from reportgen.analysis.shelter import carrying
from reportgen.analysis.shelter.carrying import PlantWaves
from reportgen.analysis.shelter.passage import Method, Passage, RayPath
from reportgen.analysis.shelter.row_ratios import Detail, Directions, row_ratios
from reportgen.analysis.shelter.spot import REFERENCE_KM, Spot
from reportgen.analysis.study import Study
from reportgen.waves.area_runs import Wind
from reportgen.waves.calendar import MONTHS
from reportgen.waves.depths import DepthGrid
from reportgen.waves.states import SeaStates
from reportgen.waves.surroundings import SHELTERED_DEG
from reportgen.waves.theory import Array, totals
from reportgen.waves.transfer import PART_SPREAD_DEG, SPREAD_DEG
from reportgen.words import _

LEAST_SHARE = 0.05  # under this, the method cannot tell a little from nothing
DEEP_LEE = 0.2  # under this, both real pairs of records had twice the computed power
# The least standard error of the share, and its part of the share: see docs/methods/shelter.md.
_ERRORS = {"refracted": (0.10, 0.2), "straight": (0.15, 0.25)}
_SECTORS = 16


@dataclass(frozen=True)
class Sectors:
    """The mean power by sixteen directions from north, leaving out rows that have none."""

    offshore_kw_m: Array
    """The power at the data's position, by its direction there."""
    passed_kw_m: Array
    """The power that reaches the plant, by its direction at the data's position."""
    arriving_kw_m: Array  # the same power, by its direction at the plant


@dataclass(frozen=True)
class BySwan:
    """How SWAN carried the waves, and what the rays give instead."""

    rays_share: float
    """The share of the power that the rays would leave at the plant."""
    interpolation_error: float
    """The root-mean-square error in one sea state's share, from interpolating between runs."""
    runs: int
    """The number of sea states that SWAN ran."""
    held_out: int
    """How many of the runs were held out to find `interpolation_error`."""
    cell_m: float
    """The side of SWAN's cells."""
    wind: Wind
    """The wind in the runs. `with_waves` is the recorded speed, from the waves' direction."""
    version: str | None
    """The version of SWAN."""


@dataclass(frozen=True)
class AtPlant:
    """Long-term means at the plant. A share is of the power at the data's position."""

    share: float
    """The mean wave power at the plant, as a share of that at the data's position."""
    share_error: float
    """The standard error of `share`, to be added to it or taken from it."""
    mean_power_kw_m: float
    """The mean wave power."""
    plausible_kw_m: tuple[float, float]
    """The range in which the long-term mean power plausibly lies."""
    monthly_power_kw_m: Array
    """The mean wave power in each calendar month."""
    mean_hs_m: float
    """The mean significant wave height."""
    mean_te_s: float
    """The mean energy period."""
    direction_deg: float | None
    """The mean direction of the waves, weighted by their power."""
    distance_to_shore_km: float | None
    """The distance from the plant to the nearest shore."""
    depth_m: float | None
    """The water depth at the plant."""
    method: Method
    """How the waves were carried. `same_spot` takes the record as it is. `straight` allows for the
    land's shadows alone, since the plant's depth is unknown. `refracted` allows for the seabed too.
    """
    recent_kw_m: float | None
    """The mean power of the recent years. There is none for a steady record."""
    uncertainty: Budget | None
    """The standard errors that `plausible_kw_m` follows from."""
    resource: Resource = field(metadata={"json": False})  # all the rest, as for the data's position
    shadow_share: float | None = None  # the share that the land's shadows alone would leave
    computed_share: float | None = None  # the share by the rays or SWAN, before any correction
    is_checked: bool = False
    """Whether most of a year of measurements at the plant checks the share."""
    is_compared: bool = False
    """Whether the waves are compared with a reference at the plant, however short."""
    is_corrected: bool = False
    """Whether the waves are corrected to a reference at the plant."""
    misses_seas: bool = False
    """Whether the plant is open to much sea that land hides from the data's position."""
    share_without_direction: float = 0.0  # the share of the energy that has no direction
    spread_from: Detail | None = None
    """What gives the directions of most of the energy: spectra, the parts of the sea such as swell,
    or one direction for each row.
    """
    sectors: Sectors | None = None
    drawn_period_s: float | None = None
    """The wave period of the rays on the map, where they bend."""
    paths: tuple[RayPath, ...] = field(default=(), metadata={"json": False})
    warnings: tuple[str, ...] = ()
    """The warnings about carrying the waves."""
    grid_cell_m: float | None = None
    """The size of a cell of the depth grid that the waves were carried over."""
    depths: DepthGrid | None = field(default=None, metadata={"json": False})  # for the map
    swan: BySwan | None = None
    spread_deg: ClassVar[float] = SPREAD_DEG
    part_spread_deg: ClassVar[float] = PART_SPREAD_DEG
    least_share: ClassVar[float] = LEAST_SHARE
    reference_km: ClassVar[float] = REFERENCE_KM

    @property
    def is_carried(self) -> bool:
        """Whether the plant stands anywhere but at the data's own position."""
        return self.method != "same_spot"

    @property
    def is_estimated(self) -> bool:
        """Whether the share rests on the rays, and not on a year of measurements."""
        return self.is_carried and not self.is_checked

    @property
    def is_cut_off(self) -> bool:
        """Whether too little arrives for any cost of energy."""
        return self.share < LEAST_SHARE

    @property
    def is_deep_in_lee(self) -> bool:
        """Whether the estimate is so low that it is probably too low."""
        return self.is_estimated and not self.is_corrected and self.share < DEEP_LEE

    @property
    def seabed_effect(self) -> str | None:
        """Whether the seabed "adds" to what the shadows leave or "takes" from it, if it matters."""
        gain = (self.computed_share or 0) - (self.shadow_share or 0)
        return None if abs(gain) < 0.015 else "adds" if gain > 0 else "takes"

    @property
    def strongest_month(self) -> str:
        """The name of the strongest month, for a series."""
        return MONTHS[int(np.nanargmax(self.monthly_power_kw_m))]

    @property
    def calmest_month(self) -> str:
        """The name of the calmest month, for a series."""
        return MONTHS[int(np.nanargmin(self.monthly_power_kw_m))]

    @property
    def lacks_directions(self) -> bool:
        """Whether enough of the energy has no direction to be worth a word."""
        return self.share_without_direction > 0.02


def describe(
    study: Study, spot: Spot, passage: Passage, waves: PlantWaves | None, offshore: Resource
) -> AtPlant:
    """Summarise the carried waves. Their budget is the record's, and the transfer's error."""
    there, found, share, error = carrying.at_plant(study, waves), offshore, 1.0, 0.0
    if waves:
        share = there.states.mean(there.states.power) / offshore.mean_power_kw_m
        errors, error = _errors(
            budget(there), offshore.uncertainty or budget(study), share, passage
        )
        found = resource.measure(there, errors)
    return AtPlant(
        share=share,
        share_error=error,
        mean_power_kw_m=found.mean_power_kw_m,
        plausible_kw_m=found.plausible_kw_m,
        monthly_power_kw_m=found.monthly_power_kw_m,
        mean_hs_m=found.mean_hs_m,
        mean_te_s=found.mean_te_s,
        direction_deg=_mean_direction(there.states),
        distance_to_shore_km=spot.distance_to_shore_km,
        depth_m=spot.depth_m,
        method=passage.method,
        recent_kw_m=found.recent_kw_m,
        uncertainty=found.uncertainty,
        resource=found,
        **(_journey(study, there, spot, passage, found) if waves else {}),
    )


def for_costs(study: Study, waves: PlantWaves | None, plant: AtPlant | None) -> Study:
    """The study of the plant's waves, with its distance to the shore unless one is stated."""
    study = carrying.at_plant(study, waves)
    if plant and study.site.distance_to_shore_km is None:
        distance = {"distance_to_shore_km": plant.distance_to_shore_km}
        study = study.replacing(site=study.site.model_copy(update=distance))
    return study


def _errors(own: Budget, offshore: Budget, share: float, passage: Passage) -> tuple[Budget, float]:
    """The plant's budget, and the error of its share.

    A year's check at the plant measures the record's error and the transfer's together. A shorter
    one can only raise the transfer's.
    """
    if own.source == "checked":
        return own, own.source_share * share
    least, part = _ERRORS[passage.method]
    modelled = float(np.hypot(max(least, part * share), passage.swan.error if passage.swan else 0))
    error = max(modelled, own.source_share * share if own.source == "doubted" else 0)
    return own.carried_from(offshore, error / share), error


def _journey(
    study: Study, there: Study, spot: Spot, passage: Passage, found: Resource
) -> dict[str, Any]:
    """The fields that tell what happened to the waves on their way."""
    assert passage.shadows and found.uncertainty
    states, arrived, directions = study.states, there.states, Directions.of(study.states)
    offshore, checked = states.mean(states.power), not found.uncertainty.transfer_share
    shaded = row_ratios(states, passage.shadows, (None, None)).power
    computed = there.uncorrected.values["power"] if there.uncorrected else arrived.power
    share, corrected = found.mean_power_kw_m / offshore, there.uncorrected is not None
    doubts: list[str] = []
    by_swan = _by_swan(states, passage)
    if by_swan:
        doubts += _swan_warnings(by_swan, states.mean(computed) / offshore, spot)
    doubts += _warnings(study, spot, passage, share, corrected)
    return {
        "swan": by_swan,
        "shadow_share": states.mean(states.power * shaded) / offshore,
        "computed_share": states.mean(computed) / offshore,
        "is_checked": checked,
        "is_compared": there.reference is not None,
        "is_corrected": corrected,
        "misses_seas": passage.unseen_deg > SHELTERED_DEG and not checked,
        "share_without_direction": directions.unknown_share(states),
        "spread_from": "direction" if by_swan else directions.detail(states),
        "sectors": Sectors(
            _by_sector(states, directions.mean_deg, states.power),
            _by_sector(states, directions.mean_deg, arrived.power),
            _by_sector(states, arrived.others["direction"], arrived.power),
        ),
        "drawn_period_s": passage.drawn_period_s,
        "paths": passage.paths,
        "grid_cell_m": passage.grid_cell_m and round(passage.grid_cell_m, 1),
        "depths": passage.depths,
        "warnings": () if checked else tuple(doubts),
    }


def _by_swan(states: SeaStates, passage: Passage) -> BySwan | None:
    if not (runs := passage.swan) or passage.transfer is None:
        return None
    by_rays = states.power * row_ratios(states, passage.transfer, passage.depths_m).power
    share, count = states.mean(by_rays) / states.mean(states.power), len(runs.seas)
    return BySwan(share, runs.error, count, runs.held_out, runs.cell_m, runs.wind, runs.version)


def _swan_warnings(swan: BySwan, share: float, spot: Spot) -> Iterator[str]:
    least, part = _ERRORS["refracted"]
    if abs(share - swan.rays_share) > max(least, part * share):
        yield _(
            "SWAN leaves {swan:.0%} of the wave power at the plant, and the rays {rays:.0%}. The "
            "gap is more than the stated uncertainty, so measure there before relying on either.",
            swan=share,
            rays=swan.rays_share,
        )
    if swan.cell_m > 1000 * (spot.distance_to_shore_km or np.inf):
        yield _(
            "SWAN's cells are {cell:,.0f} m wide, and the shore is nearer to the plant than that, "
            "so its figure is rough. Give a smaller 'shelter.swan.cell_m'.",
            cell=swan.cell_m,
        )
    if swan.interpolation_error > least:
        yield _(
            "The interpolation between SWAN's runs is poor here. Give more 'shelter.swan.runs'."
        )


def _by_sector(states: SeaStates, direction: Array, power: Array) -> Array:
    sector = np.rint(np.nan_to_num(direction) * _SECTORS / 360).astype(np.intp) % _SECTORS
    return totals(sector, states.weight * power * np.isfinite(direction), _SECTORS)


def _mean_direction(states: SeaStates) -> float | None:
    if "direction" not in states.others:
        return None
    heading = np.nan_to_num(np.exp(1j * np.radians(states.others["direction"])))
    total = (states.weight * states.power * heading).sum()
    return float(np.angle(total, deg=True) % 360) if total else None


def _warnings(
    study: Study, spot: Spot, passage: Passage, share: float, is_corrected: bool
) -> Iterator[str]:
    if share < DEEP_LEE and not is_corrected and passage.swan:
        yield _(
            "The plant is deep in the lee of the land, where SWAN misses weaker swells from other "
            "directions. At two such sites, buoys measured twice the power that rays gave."
        )
    elif share < DEEP_LEE and not is_corrected:
        yield _(
            "The plant is deep in the lee of the land, where the method misses local wind seas "
            "and weaker swells from other directions. At two such sites, buoys measured twice the "
            "computed power."
        )
    if passage.unseen_deg > SHELTERED_DEG:
        yield _(
            "The plant is open to the sea over {degrees:.0f}° of bearings that land hides from "
            "the wave data. Waves from there are missing, so the plant may have much more power "
            "than is given here. Use data from a position that is open on that side.",
            degrees=passage.unseen_deg,
        )
    if spot.data_position is None:
        yield _(
            "The wave data's position is not known, so it is taken to be in the open sea. If land "
            "shelters it too, that is counted twice. Give that position as 'position'."
        )
    if study.reference and study.reference_position is None:
        yield _(
            "The reference's position is not known, so it is taken to be the wave data's. If it "
            "was measured elsewhere, such as at the plant, set 'reference.position'."
        )
