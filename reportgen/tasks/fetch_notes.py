"""What `fetch` tells the user of a new record's place, and of the plant's spot."""

from pathlib import Path

import numpy as np
import pandas as pd

from reportgen.analysis.shelter.spot import LEAST_DEPTH_M
from reportgen.sources import reasons, store, update
from reportgen.sources.contract import Fetcher, Location, Position
from reportgen.text import command_line
from reportgen.waves.geography import distance_km, position_text, wrap
from reportgen.waves.shoreline import gshhg
from reportgen.waves.surroundings import FARTHEST_MOVE_M, Surroundings, box_round_coast
from reportgen.words import _


def check_directions(job: update.FetchJob, service: Fetcher) -> None:
    """Say so if a new record cannot be carried to its plant."""
    if not job.exposure:
        return
    rows = pd.concat(store.read(path).rows for path in store.years_in(job.folder).values())
    if not store.has_directions(rows):
        note = _(
            "Most of this record has no wave directions, so a report cannot allow for the land "
            "round the plant. ERA5, from cds or open-meteo, has them."
        )
        service.say(note)


def of_plant(site: Position, afloat: Position, depth_m: float | None, has_grid: bool) -> list[str]:
    """What a user should know of the plant's spot and depth."""
    notes: list[str] = []
    if afloat != site:
        moved = _(
            "{position} is on land or at the shore, so a build moves the plant {km:.1f} km, out to "
            "sea. To choose the spot yourself, edit plant.position.",
            position=position_text(*site),
            km=float(distance_km(*afloat, site)),
        )
        notes.append(moved)
    if depth_m is None and has_grid:
        from_grid = _(
            "A build reads the plant's depth from the depth grid. If you know it from a chart, "
            "give it as plant.depth_m."
        )
        notes.append(from_grid)
    elif depth_m is None:
        unknown = _(
            "The depth at the plant is not known. With plant.depth_m, the report lets the waves "
            "bend round the land, narrows its range, and picks the converters that suit."
        )
        notes.append(unknown)
    elif depth_m < LEAST_DEPTH_M:
        shallow = _(
            "The plant is {depth:g} m deep. Waves can break in under {least:g} m, so the report "
            "will not carry them there. Put the plant further out, and add a 'nearshore' profile.",
            depth=depth_m,
            least=LEAST_DEPTH_M,
        )
        notes.append(shallow)
    return notes


def of_no_plant(site: Position, depth_m: float | None) -> list[str]:
    """Why the site file has no `plant.position`."""
    values = {"position": position_text(*site), "km": FARTHEST_MOVE_M / 1000}
    if Surroundings(gshhg(), site).is_land:
        why = _(
            "{position} is inland, with no open water within {km:g} km, so plant.position is left "
            "out. Until you add it, the report gives the open sea's waves.",
            **values,
        )
    else:
        why = _(
            "{position} is in a narrow inlet, with no open water within {km:g} km, so "
            "plant.position is left out. Until you add it, the report gives the open sea's waves.",
            **values,
        )
    unused = _("--depth is kept only as a comment in the site file, until the plant has a spot.")
    return [why, unused] if depth_m else [why]


def of_screening(site: Position, path: Path) -> list[str]:
    """For a position on land, the command that screens its island or coast."""
    if not gshhg().is_land(*site) or not (box := box_round_coast(gshhg(), site)):
        return []
    command = command_line("screen", path, "--box", box.text)
    return [_("To map the waves along the coast, run: {command}", command=command)]


def account_of(job: update.FetchJob, service: Fetcher, place: Location) -> list[str]:
    """Which place a new record is for, and with a plant, why."""
    if service.subject == "weather":
        line = _(
            "{service} serves the sun and wind of the cell at {place}, {km:.0f} km from the site.",
            service=service.title,
            place=position_text(*place.position),
            km=float(distance_km(*place.position, job.site)),
        )
        return [line]
    if not job.exposure:
        return [served(service, place, job.site)]
    why = reasons.for_choice(job.exposure, place) + reasons.sheltered(job.exposure, place)
    return [_where(service, place, job.site), *why]


def served(service: Fetcher, place: Location, site: Position) -> str:
    """Where the nearest data is for, and how far that is from the site."""
    if place.station or np.abs(wrap(np.subtract(place.position, site))).max() <= 0.2501:
        return _where(service, place, site)
    return _(
        "The site's own cell is land. {service} serves the sea cell at {place}, {km:.0f} km "
        "from the site.",
        service=service.title,
        place=position_text(*place.position),
        km=float(distance_km(*place.position, site)),
    )


def _where(service: Fetcher, place: Location, site: Position) -> str:
    km = float(distance_km(*place.position, site))
    values = {"service": service.title, "place": position_text(*place.position), "km": km}
    if place.station:
        return _(
            "{service} serves station {station} at {place}, {km:.0f} km from the site.",
            station=place.station,
            **values,
        )
    return _("{service} serves the cell at {place}, {km:.0f} km from the site.", **values)
