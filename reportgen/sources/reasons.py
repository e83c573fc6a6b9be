"""What `fetch` says of the place that it took for a plant."""

from reportgen.sources import era5
from reportgen.sources.contract import Location
from reportgen.sources.exposure import Exposure
from reportgen.waves.geography import position_text
from reportgen.waves.surroundings import SHELTERED_DEG
from reportgen.words import _


def for_choice(exposure: Exposure, place: Location) -> list[str]:
    """How open the place is to the plant's seas, and why the nearest cell was passed over."""
    plant = max(exposure.plants, key=lambda name: exposure.hidden_deg(name, place.position))
    lines = [_how_open(exposure, plant, place)]
    nearest = era5.cell_of(exposure.site)
    if not place.station and not era5.is_same_cell(place.position, nearest):
        lines.append(_passed_over(exposure, nearest, place))
    return lines


def sheltered(exposure: Exposure, place: Location) -> list[str]:
    """A warning if the record misses much of any plant's open sea."""
    if not (poor := exposure.ill_served(place.position)):
        return []
    if len(set(exposure.plants.values())) == 1:
        warning = _(
            "Land hides over {limit:g}° of the plant's open sea from the record, so the report "
            "may understate the waves.",
            limit=SHELTERED_DEG,
        )
    else:
        warning = _(
            "Land hides over {limit:g}° of the open sea at {plants:and} from the shared record, "
            "so the report may understate the waves there. A point with its own 'position', "
            "'series' and 'source' gets a record of its own.",
            limit=SHELTERED_DEG,
            plants=poor,
        )
    return [warning]


def _how_open(exposure: Exposure, plant: str, place: Location) -> str:
    values = {
        "open": exposure.open_deg(plant),
        "hidden": exposure.hidden_deg(plant, place.position),
    }
    if not any(map(exposure.open_deg, exposure.plants)):
        return _(
            "Land lies on every bearing from the plant, so the choice weighs how much water the "
            "waves can cross on each."
        )
    if len(set(exposure.plants.values())) > 1:
        return _(
            "The choice weighs the open sea at every plant that shares the record. Land hides "
            "at most {hidden:.0f}° of a plant's open sea from the place chosen.",
            hidden=values["hidden"],
        )
    if values["hidden"] < 1:
        return _(
            "It is open to all of the {open:.0f}° of open sea that the plant faces.",
            open=values["open"],
        )
    return _(
        "It is open to all but {hidden:.0f}° of the {open:.0f}° of open sea that the plant faces.",
        **values,
    )


def _passed_over(exposure: Exposure, nearest: tuple[float, float], place: Location) -> str:
    cell = position_text(*nearest)
    if exposure.cost(nearest) < exposure.cost(place.position):  # so it was tried first
        return _("The site's own cell is land in the model, or ice, and has no waves.")
    if exposure.is_ashore(nearest):
        return _("The centre of the nearest cell, at {cell}, is on land.", cell=cell)
    there, here = (
        max(exposure.hidden_deg(plant, at) for plant in exposure.plants)
        for at in (nearest, place.position)
    )
    if there >= here + 1:
        return _(
            "The nearest cell, at {cell}, is more sheltered: land hides {hidden:.0f}° of that "
            "sea from it.",
            cell=cell,
            hidden=there,
        )
    return _(
        "The nearest cell, at {cell}, is no more open to the seas that can reach the plant.",
        cell=cell,
    )
