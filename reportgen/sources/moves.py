"""A buoy keeps its station's name when it is moved, but its waves are then another place's."""

import numpy as np
import pandas as pd

from reportgen.sources.contract import Deployment, Fetcher, Location
from reportgen.waves.geography import distance_km
from reportgen.waves.theory import Mask
from reportgen.words import _

# Our assumptions. `_ONE_PLACE_KM` is also how far apart a build lets the files of one series be.
_NOTABLE_KM, _ONE_PLACE_KM = 5, 25


def at_place(rows: pd.DataFrame, source: Fetcher, place: Location) -> pd.DataFrame:
    """The rows without those that were measured too far from the place."""
    for deployment, km, _during in _away(rows, source, place):
        if km > _ONE_PLACE_KM:
            rows = rows[~_is_during(rows, deployment)]
    return rows


def notes(rows: pd.DataFrame, source: Fetcher, place: Location, *, stored: bool) -> list[str]:
    """What to say of rows that have just come, or of those that are stored already."""
    lines: list[str] = []
    for _deployment, km, during in _away(rows, source, place):
        values = {"station": place.station, "km": km}
        values |= {"first": str(during.min().date()), "last": str(during.max().date())}
        if km > _ONE_PLACE_KM and stored:
            line = _(
                "Station {station} was moved: from {first} to {last} it lay {km:,.0f} km from the "
                "record's position. Those rows are stored, and are used until you remove the "
                "files of those years and fetch again.",
                **values,
            )
        elif km > _ONE_PLACE_KM:
            line = _(
                "Station {station} was moved: from {first} to {last} it lay {km:,.0f} km from the "
                "record's position, so those rows are left out.",
                **values,
            )
        elif not stored:
            line = _(
                "Station {station} was moved: from {first} to {last} it lay {km:,.0f} km from the "
                "record's position. Those rows are kept, but near a coast their waves may differ.",
                **values,
            )
        else:
            continue
        lines.append(line)
    return lines


def _away(
    rows: pd.DataFrame, source: Fetcher, place: Location
) -> list[tuple[Deployment, float, pd.Index]]:
    """Each deployment elsewhere that has some of the rows, with its distance and their times."""
    found = []
    for deployment in source.deployments(place) if len(rows) else ():
        km = float(distance_km(*deployment.position, place.position))
        if km > _NOTABLE_KM and (during := _is_during(rows, deployment)).any():
            found.append((deployment, km, rows.index[during]))
    return found


def _is_during(rows: pd.DataFrame, deployment: Deployment) -> Mask:
    days = rows.index.to_numpy().astype("M8[D]")
    start, stop = np.datetime64(deployment.start), np.datetime64(deployment.stop)
    return np.asarray((days >= start) & (days < stop))
