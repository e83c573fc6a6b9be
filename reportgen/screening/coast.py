"""From a site's one record to the figures of spots along its coasts."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from reportgen.analysis.coast.cells import Coast, GridFile, Screening
from reportgen.analysis.coast.spot_figures import OpenSea, SpotFigures, measure, with_plant
from reportgen.analysis.economy import doubts
from reportgen.analysis.economy.reference_model import DESIGN_DEPTH_M
from reportgen.analysis.power.validation import with_correction
from reportgen.analysis.shelter.row_ratios import has_directions
from reportgen.analysis.shelter.spot import FARTHEST_KM, LEAST_DEPTH_M, Position
from reportgen.analysis.shelter.swan_plan import serves, sharing
from reportgen.analysis.study import Study
from reportgen.caching.cache import Cache
from reportgen.config.shore import SwanArea
from reportgen.config.site import Site
from reportgen.devices.device import Device
from reportgen.errors import InputError, bad_input
from reportgen.pipeline.assessment import one_thread, read_study
from reportgen.pipeline.swan_area import AreaRunner, box_for
from reportgen.readers.site_files import named_files, read_depths
from reportgen.screening import stretches
from reportgen.screening.area import Area
from reportgen.screening.batches import runner
from reportgen.screening.gathering import gather, summed_up
from reportgen.screening.stretches import Stretches
from reportgen.screening.survey import Progress
from reportgen.waves.area_runs import AreaRuns
from reportgen.waves.geography import distance_km, position_text
from reportgen.waves.shoreline import Box, gshhg
from reportgen.waves.surroundings import TOO_NEAR_M, Surroundings, box_round_coast
from reportgen.words import _, _n

SPACING_KM, OFFSET_KM = 2.0, 2.0
_IN_BATCH, _IN_BATCH_OVER_DEPTHS = 25, 4  # spots, for some seconds of work
_MOST_CONTOUR_NODES = 400  # along the side of the map


@dataclass(frozen=True)
class Placing:
    """Where the spots go. Without an offset, they follow the converter's depth if that is known."""

    spacing_km: float = SPACING_KM
    offset_km: float | None = None


@dataclass(frozen=True)
class SpotBatch:
    """Some spots, with all that a worker needs for them."""

    study: Study
    offshore: OpenSea
    positions: list[Position]
    runs: list[AreaRuns | None]  # SWAN's, at each


def work(batch: SpotBatch) -> list[SpotFigures]:
    """The figures of each spot."""
    with one_thread():
        return [
            measure(replace(batch.study, area_runs=runs), batch.offshore, position)
            for position, runs in zip(batch.positions, batch.runs, strict=True)
        ]


def survey_coast(
    site: Site,
    device: Device,
    area: Area,
    placing: Placing,
    jobs: int = 1,
    scheduler: str | None = None,
    progress: Progress = lambda stage, done, total: None,
    say: Callable[[str], None] = lambda text: None,
) -> Screening:
    """Carry the site's record to every spot. Nothing is drawn, and only SWAN's runs are kept."""
    box = _box(site, area)
    progress("Reading", 0, 1)
    study = _read(site, device, box)
    with one_thread():
        offshore = OpenSea.of(with_correction(study))
    start, offset_km, depth_m = offshore.study.data_position, placing.offset_km, None
    if study.depths and not offset_km:
        depth_m = _converter_depth_m(site, device)
    else:
        offset_km = offset_km or OFFSET_KM
    spots, lost = _spots(study, start, area, box, placing.spacing_km, offset_km, depth_m)
    positions = list(zip(spots.lat.tolist(), spots.lon.tolist(), strict=True))
    runs = None
    if site.shelter.model == "swan":
        site, runs = _by_swan(site, offshore.study, positions, AreaRunner(say, scheduler))
    near = [runs and runs.near(position) for position in positions]
    size = min(
        _IN_BATCH_OVER_DEPTHS if study.depths else _IN_BATCH, math.ceil(len(positions) / jobs)
    )
    batches = (
        SpotBatch(study, offshore, positions[at : at + size], near[at : at + size])
        for at in range(0, len(positions), size)
    )
    found: list[SpotFigures] = []
    with runner(jobs, scheduler, work) as run:
        for figures in run(batches):
            found += figures
            progress("Screening", len(found), len(positions))
    if all(spot.refusal for spot in found):
        where, why = position_text(*positions[0]), found[0].refusal
        raise InputError(f"the waves cannot be carried to any spot, such as that at {where}: {why}")
    cells, everywhere = gather(spots.lat, spots.lon, found)
    warnings = (
        *doubts.setting_warnings(site, (device,)),
        *everywhere,
        *_of_placing(site, study, box, lost),
        *(
            _n(
                "At {count} spot, {position}: {warning}",
                "At {count} spots, such as {position}: {warning}",
                count,
                position=position,
                warning=text,
            )
            for count, position, text in summed_up(cells)
        ),
    )
    first, last = offshore.figures.span or (None, None)
    return Screening(
        cells=cells,
        settings=site,
        device_name=device.name,
        start=first,
        end=last,
        spacing_deg=None,
        sources=tuple(GridFile(path.name, path.stat().st_size) for path in _wave_files(site)),
        assumptions=offshore.figures.assumptions,
        warnings=warnings,
        cost_basis=next((spot.cost_basis for spot in found if spot.cost_basis), None),
        coast=Coast(
            stretches=spots.lines,
            spacing_km=placing.spacing_km,
            offset_km=offset_km,
            depth_m=depth_m,
            data_position=start,
            offshore_kw_m=offshore.resource.mean_power_kw_m,
            shoreline=study.coastline,
            depths=study.depths and study.depths.within(_on_map(box), _MOST_CONTOUR_NODES),
        ),
    )


def _by_swan(
    site: Site, sea: Study, spots: list[Position], swan: AreaRunner
) -> tuple[Site, AreaRuns]:
    """SWAN's runs for the spots, and the site with their area stated.

    The area is that of the site's own plants, if it holds the spots. It is stated so that the
    shortlist's reports rest on the same runs.
    """
    own = site.plants or ([site.plant.position.pair] if site.plant.position else spots)
    if not serves(box := box_for(sea, sharing(own[0], own)), spots):
        box = box_for(sea, spots)
    settings = (site.shelter.swan or SwanArea()).model_copy(update={"box": tuple(box)})
    shelter = site.shelter.model_copy(update={"swan": settings})
    sea = sea.replacing(site=sea.site.model_copy(update={"shelter": shelter}))
    with one_thread():
        runs = swan.over(sea, box, Cache.beside(site.folder))
    return site.model_copy(update={"shelter": shelter}), runs


def _box(site: Site, area: Area) -> Box:
    """The box that is asked for. Its east side runs on past 180° if the box crosses it."""
    if area.box:
        west, south, east, north = area.box
        box = Box(west, south, east + 360 * (east < west), north)
    elif area.polygons:
        corners = np.vstack([rings[0] for rings in area.polygons])
        box = Box(*corners.min(axis=0).tolist(), *corners.max(axis=0).tolist())
    else:
        near = site.plant.position or site.position
        fitting = near and not site.shelter.coastline and box_round_coast(gshhg(), near.pair)
        example = f", as in --box {fitting.text}" if fitting else ""
        raise InputError(f"give the coast to screen with --box WEST,SOUTH,EAST,NORTH{example}.")
    if box.west == box.east or box.south == box.north:
        raise InputError("--box: it has no area. Give WEST,SOUTH,EAST,NORTH.")
    corners_km = distance_km(np.array([box.south, box.north]), box.west, box.centre)
    if corners_km.max() > FARTHEST_KM or box.east - box.west > 180:
        raise InputError(
            f"the area to screen reaches over {FARTHEST_KM:,.0f} km from its middle, which is too "
            "far for one record. Give a smaller --box, as WEST,SOUTH,EAST,NORTH."
        )
    return box


def _on_map(box: Box) -> Box:
    """The box, widened to cover a map that shows more than the box."""
    return box.widened(float(distance_km(box.south, box.west, box.centre)))


def _read(site: Site, device: Device, box: Box) -> Study:
    """The site's study, as for a plant in the middle of the box, with the whole box's depths."""
    lat, lon = box.centre
    placed = with_plant(site, (lat, (lon + 180) % 360 - 180))
    unused = {"island": None, "shelter": site.shelter.model_copy(update={"depths": None})}
    study = read_study(placed.model_copy(update=unused))
    if not has_directions(study.states):
        raise bad_input(
            site.path,
            "its record does not say where most of its waves come from, so they cannot be carried "
            "past the land to the coast. Use a record with directions, such as ERA5's from "
            "'reportgen fetch'. One sea state takes 'direction_deg'.",
        )
    return replace(study, site=placed, devices=(device,), depths=read_depths(placed, box))


def _wave_files(site: Site) -> list[Path]:
    return list(dict.fromkeys(named_files(site, "waves.series")))


def _converter_depth_m(site: Site, device: Device) -> float:
    """The plant's stated depth if it suits the converter, or else that at which it is costed."""
    least, most = device.depth_m or (0, math.inf)
    choices = site.plant.depth_m, DESIGN_DEPTH_M, (least + most) / 2
    depth = next(depth for depth in choices if depth and least <= depth <= most)
    if depth < LEAST_DEPTH_M:
        raise InputError(
            f"{device.name} would stand in {depth:g} m of water, and waves are not carried to "
            f"under {LEAST_DEPTH_M:g} m. Give --offset-km, or another --device."
        )
    return float(depth)


def _spots(
    study: Study,
    start: Position | None,
    area: Area,
    box: Box,
    spacing_km: float,
    offset_km: float | None,
    depth_m: float | None,
) -> tuple[Stretches, int]:
    """The spots, and how many more the depth grid puts on land or at the water's edge."""
    shoreline, lost = study.coastline or gshhg(), 0
    if study.depths and depth_m:
        spots = stretches.at_depth(study.depths, box, depth_m, spacing_km)
        lack = f"the depth grid has no water {depth_m:g} m deep there. Give --offset-km, or check"
    else:
        spots = stretches.off_the_shore(shoreline, box, offset_km or OFFSET_KM, spacing_km)
        lack = f"no open water there is {offset_km:g} km from a shore. Check"
    spots = spots.only(Area(polygons=area.polygons).holds(spots.lat, spots.lon))
    afloat = stretches.in_the_water_of(start, shoreline, box, spots)
    if depth_m:
        places = zip(spots.lat, spots.lon, strict=True)
        afloat &= [np.isinf(Surroundings(shoreline, at, TOO_NEAR_M).shore_m) for at in places]
        lost = int((~afloat).sum())
    if not afloat.any():
        raise InputError(
            f"the area to screen has no spot: {lack} that --box is WEST,SOUTH,EAST,NORTH, with "
            "south and west negative."
        )
    return spots.only(afloat), lost


def _of_placing(site: Site, study: Study, box: Box, lost: int) -> list[str]:
    """What a reader should know of where the spots are, and of their depths."""
    found: list[str] = []
    if study.depths is None and site.plant.depth_m:
        found.append(
            _(
                "The site file's 'plant.depth_m' is that of one place, and is not used here. A "
                "report that has it will give other figures."
            )
        )
    corners = np.array([box.south, box.north]), np.array([box.west, box.east])
    if site.shelter.depths and not (study.depths and study.depths.covers(*corners).all()):
        found.append(
            _(
                "The depth grid does not cover the whole area. Beyond it, a coast has no spots, "
                "or spots with no depth."
            )
        )
    if lost:
        found.append(
            _n(
                "The depth grid puts {count} spot on land or at the water's edge, so it is left "
                "out. The grid is too coarse there, or the coast too steep.",
                "The depth grid puts {count} spots on land or at the water's edge, so they are "
                "left out. The grid is too coarse there, or the coast too steep.",
                lost,
            )
        )
    return found
