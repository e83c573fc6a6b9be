"""The steps of an assessment, each with all that it needs.

Their order and their keys in the cache follow from this table. A step can read only what it
declares, so a declaration that is incomplete fails, and never gives a stale result.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from reportgen.analysis import left_out, provenance, sheltered, verdict
from reportgen.analysis.economy import doubts, funding, production, ranking
from reportgen.analysis.hazards import access, contours, joint_model, storm_record
from reportgen.analysis.hazards.storm_record import on_storm_record
from reportgen.analysis.island import grid, hours, mixes
from reportgen.analysis.outlook import campaign, forecast, trend
from reportgen.analysis.power import (
    climate,
    nearshore,
    record,
    resource,
    stability,
    swell,
    validation,
)
from reportgen.analysis.shelter import at_plant, carrying, passage, shadow, spot
from reportgen.analysis.shelter.at_plant import AtPlant
from reportgen.analysis.shelter.carrying import PlantWaves
from reportgen.analysis.study import Study
from reportgen.analysis.verdict_result import Verdict
from reportgen.errors import not_possible
from reportgen.waves.states import SeaStates

# The sea states are made of these, so every step may read them, and depends on them.
SEA_SETTINGS = ("position", "depth_m", "physics", "reference", "plant.position", "plant.depth_m")
SEA_INPUTS = ("record", "reference", "uncorrected", "plant_reference", "carried", "grid_depth_m")


@dataclass(frozen=True)
class Step:
    """A function of the study, then of the results that it `needs`, then of the `optional` ones.

    It raises `NotPossibleError` if the data cannot support it. A step that needs its result is then
    skipped for the same reason, and one for which that result is optional is given None.
    """

    name: str  # its result fills the field of `Results` that has this name, if there is one
    run: Callable[..., Any]
    settings: tuple[str, ...] = ()  # blocks of the site file, or single settings: `plant.units`
    inputs: tuple[str, ...] = ()  # fields of the `Study`
    needs: tuple[str, ...] = ()
    optional: tuple[str, ...] = ()
    chapter: str | None = None  # which prints its result, or else says why it was skipped
    standalone: bool = False  # it is not given the study, so it is cheap to hand to another core


def _position(study: Study) -> tuple[float, float] | None:
    """The position that the wave figures describe: for a corrected record, its reference's."""
    if study.uncorrected and study.reference_position:
        return study.reference_position
    return study.site.position.pair if study.site.position else study.record.position


def _validation(study: Study, carried: PlantWaves | None) -> validation.Validation:
    """Compare with the reference. One at the plant is set against the waves carried there."""
    if study.plant_reference is None:
        return validation.compare(study)
    if carried is None:
        raise not_possible(
            "The reference stands at the plant, and the waves could not be carried there."
        )
    return validation.compare(carrying.at_plant(study, carried))


def _nearshore(study: Study, carried: PlantWaves | None) -> nearshore.Nearshore:
    return nearshore.transform(carrying.at_plant(study, carried))


def _production(
    study: Study, waves: Any, carried: PlantWaves | None, plant: AtPlant | None, shore: Any
) -> Any:
    study, errors = carrying.at_plant(study, carried), (plant or waves).uncertainty
    return production.of_devices(study, *nearshore.converter_site(study, shore), errors)


def _to_appraise(
    study: Study, produced: Any, carried: PlantWaves | None, plant: AtPlant | None, *rest: Any
) -> tuple[Any, ...]:
    study, (shore, room) = at_plant.for_costs(study, carried, plant), rest
    priced = not (plant and plant.is_cut_off)
    return study, *nearshore.converter_site(study, shore), produced, priced, room


def _contenders(*given: Any) -> Any:
    return ranking.contenders(*_to_appraise(*given))


def _appraisal(study: Study, contenders: Any, *given: Any) -> Any:
    arguments = (*_to_appraise(study, *given), contenders)
    return ranking.appraise(*arguments)


def _converter_states(study: Study, carried: PlantWaves | None, shore: Any) -> SeaStates:
    return nearshore.converter_site(carrying.at_plant(study, carried), shore)[0]


def _island_room(study: Study, *way: Any) -> Any:
    return (
        hours.room_for_waves(study, _converter_states(study, *way)) if study.site.island else None
    )


def _island_hours(study: Study, produced: Any, plant: AtPlant | None, *way: Any) -> hours.Hours:
    """The island's hours.

    Where next to no waves arrive, their timing means nothing, so the grid is sized alone.
    """
    if study.site.island is None:
        raise not_possible(
            "The island's grid is not described. Its demand, sun and wind, under island in the "
            "site file, would give this."
        )
    produced = {} if plant and plant.is_cut_off else produced
    return hours.align(study, _converter_states(study, *way), produced)


def _island(study: Study, *parts: Any) -> grid.IslandGrid:
    aligned, sized, varied, judged, devices = parts
    device = devices[judged.device] if judged.device and not judged.is_cut_off else None
    return grid.describe(study, aligned, sized, varied, device, judged.judges_cost)


def _economics(_study: Study, devices: Any, plant: AtPlant | None) -> tuple[str, ...]:
    if plant and plant.is_cut_off:
        raise not_possible(
            "Too little of the waves reaches the plant for any cost of energy. A more exposed "
            "spot would give this."
        )
    return ranking.costed(devices)


def _campaign(
    study: Study, waves: Any, carried: PlantWaves | None, plant: AtPlant | None, *rest: Any
) -> campaign.Campaign:
    (devices, shore), waves = rest, plant.resource if plant else waves
    return campaign.plan(carrying.at_plant(study, carried), waves, devices or {}, shore)


def _verdict(study: Study, described: Any, waves: Any, devices: Any, *rest: Any) -> Verdict:
    found = verdict.Findings(study.site, described, waves, devices or {}, *rest[:-1])
    judged = verdict.judge(found, nearshore.converter_site(study, found.nearshore)[1], rest[-1])
    judged = left_out.allowing_for(study.left_out, judged, study.site.economics)
    return sheltered.allowing_for(found, judged)


def _finance(study: Study, judged: Verdict, devices: Any) -> funding.Funding:
    if not judged.judges_cost:
        return funding.Funding()
    return funding.fund(devices[judged.device], study.site.economics)


def _doubts(
    study: Study, judged: Verdict, devices: Any, shaded: Any, place: Any
) -> tuple[tuple[str, ...], ...]:
    """The warnings about the inputs and about the costs, and the notices."""
    site, devices = study.site, devices or {}
    matrices = doubts.matrix_warnings(study.devices, study.left_out)
    return (
        (
            *matrices,
            *judged.slips,
            *doubts.setting_warnings(site, study.devices),
            *spot.distance_warnings(site, place),
            *grid.warnings(study),
        ),
        doubts.cost_warnings(site, devices.get(judged.device), study.record.time is not None),
        (*(text for one in study.devices for text in one.clashes), *shadow.notices(study, shaded)),
    )


_AT_PLANT = ("plant_waves", "at_plant")
_COSTS = ("converters", "economics", "plant", "distance_to_shore_km")
_DEMAND = ("plant.demand_mwh", "plant.monthly_demand")
_GRID = ("island", "economics.interest_rate", "economics.per_usd")

# Of the steps that are ready, the one that stands first here is run first.
# fmt: off
STEPS = (
    Step("means", trend.means),
    Step("trend", trend.of_means, needs=("means",), chapter="trend", standalone=True),
    Step("storms_from_reference", storm_record.uses_reference),
    Step("storms", storm_record.estimate, settings=("extremes", "seasons")),
    Step("contour_rows", on_storm_record(contours.sample), settings=("extremes",),
         needs=("storms",)),
    Step("contour_fit", lambda rows: joint_model.fit(*rows), needs=("contour_rows",),
         standalone=True),
    Step("history", forecast.history, settings=("forecast",)),
    Step("forecast", lambda history: forecast.forecast(*history), needs=("history",),
         chapter="trend", standalone=True),
    Step("position", _position),
    Step("named_storms", storm_record.with_cyclones, inputs=("tracks",),
         needs=("position", "storms")),
    Step("extremes", lambda _study, named: named[0], needs=("named_storms",), chapter="extremes"),
    Step("cyclones", lambda _study, named: named[1], needs=("named_storms",)),
    Step("contours", on_storm_record(contours.from_fit), settings=("extremes",),
         needs=("storms", "contour_rows", "contour_fit"), chapter="extremes"),
    Step("access", on_storm_record(access.windows), settings=("extremes",), chapter="extremes"),
    Step("record", record.describe),
    Step("resource", resource.measure, settings=("climate", "uncertainty"), inputs=("monthly",)),
    Step("provenance", provenance.of_inputs, settings=("nearshore",),
         inputs=("sources", "devices", "island")),
    Step("spot", spot.locate, inputs=("coastline", "depths")),
    Step("shadow", shadow.find, inputs=("coastline",)),
    Step("passage", passage.find, inputs=("coastline", "depths", "area_runs"), needs=("spot",)),
    Step("plant_waves", carrying.carry, needs=("passage",)),
    Step("at_plant", at_plant.describe, settings=("climate", "uncertainty"), inputs=("monthly",),
         needs=("spot", "passage", "plant_waves", "resource"), chapter="at_plant"),
    Step("validation", _validation, optional=("plant_waves",), chapter="validation"),
    Step("climate", climate.describe, settings=("climate", "seasons"), needs=("resource",),
         chapter="climate"),
    Step("swell", swell.split, settings=("seasons",), chapter="climate"),
    Step("stability", stability.measure, settings=("climate", "seasons"), inputs=("monthly",),
         chapter="stability"),
    Step("nearshore", _nearshore, settings=("nearshore", "seasons"),
         inputs=("profile", "swan", "nearshore_problems", "swan_runs"), optional=("plant_waves",),
         chapter="nearshore"),
    Step("production", _production,
         settings=("converters", "economics.losses", "economics.repairs", "uncertainty.matrix"),
         inputs=("devices",), needs=("resource",), optional=(*_AT_PLANT, "nearshore")),
    Step("island_room", _island_room, settings=("island.existing", *_DEMAND), inputs=("island",),
         optional=("plant_waves", "nearshore")),
    Step("island_hours", _island_hours, settings=("island.demand", *_DEMAND), inputs=("island",),
         needs=("production",), optional=("at_plant", "plant_waves", "nearshore")),
    Step("island_mixes", mixes.without_waves, settings=_GRID, needs=("island_hours",)),
    Step("island_variants", mixes.variants, settings=_GRID, needs=("island_hours", "island_mixes")),
    Step("contenders", _contenders, settings=_COSTS, inputs=("devices",), needs=("production",),
         optional=(*_AT_PLANT, "nearshore", "island_room")),
    Step("devices", _appraisal, settings=_COSTS, inputs=("devices", "left_out"),
         needs=("contenders", "production"), optional=(*_AT_PLANT, "nearshore", "island_room"),
         chapter="converters"),
    Step("economics", _economics, needs=("devices",), optional=("at_plant",), chapter="economics"),
    Step("environment", lambda _study, devices: ranking.with_footprint(devices),
         needs=("devices",), chapter="environment"),
    Step("campaign", _campaign, settings=("campaign", "climate", "converters"),
         inputs=("devices", "monthly"), needs=("resource",),
         optional=(*_AT_PLANT, "devices", "nearshore"), chapter="campaign"),
    Step("verdict", _verdict, settings=("climate", "economics", "plant", "uncertainty", "island"),
         inputs=("left_out",), needs=("record", "resource"),
         optional=("contenders", "validation", "trend", "extremes", "access", "nearshore",
                   "climate", "at_plant", "spot", "shadow", "island_mixes")),
    Step("island", _island, settings=(*_GRID, *_DEMAND), inputs=("island",),
         needs=("island_hours", "island_mixes", "island_variants", "verdict"),
         optional=("contenders",), chapter="island"),
    Step("finance", _finance, settings=("economics",), needs=("verdict",),
         optional=("contenders",)),
    Step("doubts", _doubts, settings=("economics", "plant", "distance_to_shore_km", "island"),
         inputs=("devices", "left_out", "island"), needs=("verdict",),
         optional=("contenders", "shadow", "spot")),
)
# fmt: on
