"""The figures of a spot on a screened coast, by the steps that a report takes for its plant."""

from contextlib import suppress
from dataclasses import dataclass, replace
from math import nan
from typing import Any

from reportgen.analysis.coast.cell_figures import CellFigures, of_record, with_converter
from reportgen.analysis.power import resource, validation
from reportgen.analysis.power.resource import Resource
from reportgen.analysis.shelter import at_plant, carrying, passage, spot
from reportgen.analysis.shelter.spot import FARTHEST_KM, LEAST_DEPTH_M, REFERENCE_KM, Position
from reportgen.analysis.study import Study
from reportgen.config.position import Position as StatedPosition
from reportgen.config.site import Site
from reportgen.errors import NotPossibleError
from reportgen.waves.geography import distance_km
from reportgen.words import _

_NO_FIGURES = {
    "too_far": _(
        "It is over {km:,.0f} km from the wave data, so it has no figures.", km=FARTHEST_KM
    ),
    "on_land": _("It is too near the shore to have figures."),
    "shallow": _(
        "It is in under {least:g} m of water, where waves break, so it has no figures.",
        least=LEAST_DEPTH_M,
    ),
}


@dataclass(frozen=True)
class SpotFigures(CellFigures):
    """One spot's figures. Its storms, access and variation are those at the data's position."""

    distance_to_shore_km: float = nan
    share: float = nan
    share_error: float = nan
    misses_seas: bool = False
    monthly_power_kw_m: tuple[float, ...] = (nan,) * 12


@dataclass(frozen=True)
class OpenSea:
    """The record at its own position, which serves every spot."""

    study: Study  # corrected, if the site file asks
    resource: Resource
    figures: CellFigures

    @classmethod
    def of(cls, sea: Study) -> "OpenSea":
        """The open sea's figures, from a study that has a `plant.position` and any correction."""
        found = resource.measure(sea)
        figures = of_record(sea, found)
        with suppress(NotPossibleError):
            if sea.reference:
                check = validation.compare(sea)
                figures = figures.warned(check.warnings)
                figures = replace(figures, low_confidence=figures.low_confidence or check.disagrees)
        return cls(sea, found, figures)


def with_plant(site: Site, position: Position) -> Site:
    """The site with its plant at some position, and no stated depth there."""
    place = {"position": StatedPosition(lat=position[0], lon=position[1]), "depth_m": None}
    return site.model_copy(update={"plant": site.plant.model_copy(update=place)})


def measure(study: Study, offshore: OpenSea, position: Position) -> SpotFigures:
    """The figures of one spot. `study` is as it was read, and has one device."""
    study = replace(study, site=with_plant(study.site, position))
    reference = study.reference_position
    # The reference may stand at this very spot.
    if reference and distance_km(*reference, position) <= REFERENCE_KM:
        offshore = OpenSea.of(spot.as_sea(study))
    depth = spot.with_grid_depth(study).grid_depth_m
    sea = offshore.study.only(study.site, (), grid_depth_m=depth, area_runs=study.area_runs)
    place = spot.locate(sea)
    known: dict[str, Any] = {
        "depth_m": place.depth_m or nan,
        "distance_to_shore_km": place.distance_to_shore_km or nan,
    }
    try:
        way = passage.find(sea, place)
    except NotPossibleError as error:
        why = _NO_FIGURES.get(str(place.obstacle), error.reason)
        return replace(SpotFigures(refusal=why, low_confidence=True, record_warning=True), **known)
    waves = carrying.carry(sea, way)
    plant = at_plant.describe(sea, place, way, waves, offshore.resource)
    figures = offshore.figures.warned(
        (*place.warnings, *filter(None, [place.slip]), *plant.warnings)
    )
    there = at_plant.for_costs(sea, waves, plant)
    figures = with_converter(figures, there, plant.resource, priced=not plant.is_cut_off)
    return SpotFigures(
        **vars(figures) | known,
        share=plant.share,
        share_error=plant.share_error,
        misses_seas=plant.misses_seas,
        monthly_power_kw_m=tuple(plant.monthly_power_kw_m.tolist()),
    )
