"""Where the plant stands, and whether the record's waves can be carried there."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import ClassVar, Literal

import numpy as np

from reportgen.analysis.power.validation import with_correction
from reportgen.analysis.shelter.bearings import Arcs, arcs_text, hidden_arcs
from reportgen.analysis.shelter.row_ratios import has_directions
from reportgen.analysis.shelter.sounding import depth_warnings
from reportgen.analysis.study import Study
from reportgen.config.site import Site
from reportgen.errors import not_possible
from reportgen.waves.geography import distance_km, position_text
from reportgen.waves.shoreline import Shoreline, gshhg
from reportgen.waves.surroundings import (
    FARTHEST_MOVE_M,
    Surroundings,
    distance_to_shore_km,
    surroundings,
)
from reportgen.words import Message, _

Position = tuple[float, float]
Obstacle = Literal["too_far", "on_land", "no_directions", "shallow"]

SAME_SPOT_KM, SAME_DEPTH = 0.5, 0.2  # within these, the record is the plant's own
REFERENCE_KM = 2.0  # a reference this near the plant has measured the plant's waves
LEAST_DEPTH_M = 10.0  # in less, waves break, and the rays know nothing of that
FARTHEST_KM = 1000.0  # from the data; the method has been tried up to 724 km
_SLIP_KM, _SLIP_GAIN = 200.0, 4  # a sign is queried this far off, if another is this much nearer


@dataclass(frozen=True)
class Spot:
    """The plant's place. It is known even where its waves are not."""

    lat: float
    """The latitude of the plant, after any move."""
    lon: float
    """The longitude of the plant, after any move."""
    depth_m: float | None
    """The water depth at the plant."""
    moved_m: float  # how far the plant was moved from the given position, to clear the shore
    distance_to_shore_km: float | None
    """The distance to the nearest shore. It is None on land."""
    hidden_deg: Arcs
    """The arcs of bearings that land hides, the widest first. Each runs clockwise from its first
    number to its second.
    """
    data_position: Position | None
    """The latitude and longitude that the waves are carried from."""
    distance_from_data_km: float | None
    """The distance from there to the plant."""
    is_data_spot: bool
    """Whether the plant stands at the data's position, so that the record's waves are its own."""
    obstacle: Obstacle | None
    """Why the waves cannot be carried here: the plant is over 1,000 km from the data, on land or in
    under 10 m of water, or the data lacks directions.
    """
    warnings: tuple[str, ...]
    """The warnings about the plant's position and depth."""
    slip: str | None
    """A warning that the position looks mistyped, with the one that was probably meant."""
    why_not: str | None = field(metadata={"json": False})  # the obstacle, with its remedy
    shoreline: Shoreline | None = field(metadata={"json": False})  # the user's own
    is_depth_from_grid: bool = False
    """Whether the depth comes from the depth grid, because the site file states none."""
    least_depth_m: ClassVar[float] = LEAST_DEPTH_M

    @property
    def position(self) -> Position:
        """Latitude and longitude."""
        return self.lat, self.lon

    @property
    def place(self) -> str:
        """The position in words."""
        return position_text(*self.position)

    @property
    def close_up_km(self) -> float:
        """How far a close map of it reaches: five times as far as the shore, within limits."""
        return float(np.clip(5 * (self.distance_to_shore_km or 0), 6, 100))

    @property
    def hidden_text(self) -> str:
        """The bearings that land hides, in a sentence."""
        return arcs_text(self.hidden_deg)


def as_sea(study: Study) -> Study:
    """The study whose sea states every step is given, corrected if the site file asks.

    A reference at the plant is set aside, to be compared with the waves that are carried there.
    """
    study, plant = with_grid_depth(study), study.site.plant
    if plant.position and _is_near(study.reference_position, plant.position.pair, REFERENCE_KM):
        aside = replace(study, reference=None, plant_reference=study.reference)
        can_carry = has_directions(aside.states) and not _is_shallow(study)
        if can_carry and not _is_data_spot(study, plant.position.pair):
            return aside
    return with_correction(study)


def with_grid_depth(study: Study) -> Study:
    """The study with the depth that its grid has at the plant, if it has water there."""
    if study.depths is None or (stated := study.site.plant.position) is None:
        return study
    afloat = Surroundings(study.coastline or gshhg(), stated.pair, 3 * FARTHEST_MOVE_M).afloat()
    depth = round(float(study.depths.at(*afloat)), 1) if afloat else 0
    return study.replacing(grid_depth_m=depth if depth > 0 else None)


def locate(study: Study) -> Spot:
    """Find the plant's place in the sea."""
    if (stated := study.site.plant.position) is None:
        raise not_possible(
            "No position is given for the plant, so the waves are those at the data's own "
            "position. Setting 'plant.position' would show how much of them reaches another spot."
        )
    shoreline, start, asked = study.coastline or gshhg(), study.data_position, stated.pair
    around, is_own = surroundings(shoreline, asked), _is_data_spot(study, asked)
    afloat = asked if is_own else around.afloat()
    obstacle, why_not = (None, None) if is_own else _obstacle(study, around, afloat)
    position = afloat or asked
    if position != asked:
        around = surroundings(shoreline, position)
    is_inland = afloat is None or (around.is_land and around.shore_m > FARTHEST_MOVE_M)
    moved_m = 1000 * float(distance_km(*asked, position))
    shore_km = None if is_inland else distance_to_shore_km(shoreline, position)
    of_grid = depth_warnings(study, position, shore_km) if afloat and shore_km else ()
    return Spot(
        *position,
        depth_m=study.plant_depth_m,
        moved_m=moved_m,
        distance_to_shore_km=shore_km,
        hidden_deg=hidden_arcs(around.fetch_m) if afloat else ((0, 360),),
        data_position=start,
        distance_from_data_km=float(distance_km(*position, start)) if start else None,
        is_data_spot=is_own,
        obstacle=obstacle,
        warnings=(*_warnings(position, moved_m, is_own and is_inland), *of_grid),
        slip=_slip(asked, start) if start else None,
        why_not=why_not,
        shoreline=study.coastline,
        is_depth_from_grid=bool(study.grid_depth_m and not study.site.plant.depth_m),
    )


def distance_warnings(site: Site, spot: Spot | None) -> Iterator[Message]:
    """A warning if the plant is much farther from shore than the stated distance.

    A stated distance wins, but one that a point inherits may be for another spot.
    """
    stated, found = site.distance_to_shore_km, spot.distance_to_shore_km if spot else None
    if stated is not None and found and found > 1.5 * stated + 1:
        yield _(
            "The cable is costed for the stated {stated:g} km, but the plant is {km:,.1f} km from "
            "the nearest shore. Correct or remove 'distance_to_shore_km'.",
            stated=stated,
            km=found,
        )


def _is_near(one: Position | None, other: Position, km: float) -> bool:
    return one is not None and bool(distance_km(*one, other) <= km)


def _is_shallow(study: Study) -> bool:
    return (study.plant_depth_m or LEAST_DEPTH_M) < LEAST_DEPTH_M


def record_depth_m(study: Study) -> float | None:
    """The depth that the waves start in: the site file's, or else that in the record's own file."""
    return study.data_depth_m or (None if study.uncorrected else study.record.depth_m)


def _is_data_spot(study: Study, plant: Position) -> bool:
    """Whether the record's waves are the plant's own.

    They also are if the record is corrected to a reference near the plant. That reference must not
    be at another depth, nor stand for a plant among breaking waves.
    """
    theirs, km = record_depth_m(study), SAME_SPOT_KM
    if study.uncorrected and _is_near(study.reference_position, plant, REFERENCE_KM):
        theirs = study.site.reference.depth_m if study.site.reference else None
        km = SAME_SPOT_KM if _is_shallow(study) else REFERENCE_KM
    ours = study.plant_depth_m
    alike = not (ours and theirs) or abs(ours / theirs - 1) <= SAME_DEPTH + 1e-9
    return alike and _is_near(study.data_position, plant, km)


def _obstacle(
    study: Study, around: Surroundings, afloat: Position | None
) -> tuple[Obstacle, Message] | tuple[None, None]:
    start, place = study.data_position, position_text(*around.position)
    if start and not _is_near(start, around.position, FARTHEST_KM):
        return "too_far", _(
            "The plant's position, {place}, is {km:,.0f} km from the wave data, which is too far "
            "for it to describe the same sea. Check 'plant.position', or use data from nearer by.",
            place=place,
            km=float(distance_km(*start, around.position)),
        )
    if afloat is None and around.is_land:
        return "on_land", _(
            "The plant's position, {place}, is on land, {km:,.1f} km from the shore. Set "
            "'plant.position' to a spot in the sea.",
            place=place,
            km=distance_to_shore_km(around.shoreline, around.position),
        )
    if afloat is None:
        return "on_land", _(
            "The plant's position, {place}, is on the shore, with no open water within {km:g} km. "
            "Set 'plant.position' to a spot farther out.",
            place=place,
            km=FARTHEST_MOVE_M / 1000,
        )
    if not has_directions(study.states):
        return "no_directions", _(
            "The data does not say where most of its waves come from, so they cannot be carried "
            "past the land to the plant. A record with directions would give this, as would "
            "'direction_deg' for one sea state."
        )
    if _is_shallow(study) and not study.site.plant.depth_m:
        return "shallow", _(
            "By the depth grid, the plant is in {depth:g} m of water. Waves break in under "
            "{least:g} m, and the method does not hold there. Set 'plant.position' to a deeper "
            "spot, or give 'plant.depth_m' if the grid is wrong.",
            depth=study.grid_depth_m,
            least=LEAST_DEPTH_M,
        )
    if _is_shallow(study):
        return "shallow", _(
            "The plant is in under {least:g} m of water, where waves break and the method does "
            "not hold. Set 'plant.position' to a deeper spot, and give a depth profile from there "
            "as 'nearshore.profile'.",
            least=LEAST_DEPTH_M,
        )
    return None, None


def _warnings(position: Position, moved_m: float, is_dry: bool) -> Iterator[str]:
    if moved_m:
        yield _(
            "The plant's position is on land or at the water's edge, by the coastline used. It is "
            "moved {metres:,.0f} m, to {place}. Check it on a chart.",
            metres=round(moved_m, -1),
            place=position_text(*position),
        )
    if is_dry:
        yield _(
            "The plant and the wave data are both at {place}, which is on land by the coastline "
            "used. Check both positions.",
            place=position_text(*position),
        )


def _slip(asked: Position, start: Position) -> Message | None:
    """Where a wrong sign or a swap would explain why the plant is so far from the data."""
    lat, lon = asked
    others = [(-lat, lon), (lat, -lon), (-lat, -lon), *([(lon, lat)] if abs(lon) <= 90 else [])]
    meant = others[int(np.argmin([distance_km(*start, other) for other in others]))]
    km = float(distance_km(*asked, start))
    if km <= _SLIP_KM or not _is_near(start, meant, km / _SLIP_GAIN):
        return None
    return _(
        "The plant's position may have a wrong sign, or its latitude and longitude swapped: "
        "{meant} is far nearer to the wave data than {place} is. South and west are negative.",
        meant=position_text(*meant),
        place=position_text(*asked),
    )
