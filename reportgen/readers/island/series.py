"""All the series that a site's `island` block names."""

from dataclasses import replace

import numpy as np

from reportgen.config.island import Column, Island
from reportgen.config.site import Site
from reportgen.readers.island.demand import read_demand
from reportgen.readers.island.hourly import Rows
from reportgen.readers.island.notes import Notes
from reportgen.readers.island.output import read_output, scaled
from reportgen.readers.island.weather import read_weather
from reportgen.readers.piece import sources
from reportgen.waves.island import Hourly, IslandSeries, Origin


def read_series(site: Site) -> IslandSeries:
    """Hourly demand in kW, and hourly output for each kW of sun and wind."""
    island = site.island
    assert island
    notes = {key: Notes(site, key) for key in ("demand", "sun", "wind", "weather")}
    demand = zone = None
    with np.errstate(all="ignore"):
        if island.demand:
            rows, zone = read_demand(island.demand, notes["demand"])
            demand = _hourly(rows, "demand", notes["demand"])
        outputs = _outputs(island, notes, zone)
    sun, wind = (_scaled(outputs.get(key), island, notes[key]) for key in ("sun", "wind"))
    return IslandSeries(
        demand,
        sun,
        wind,
        zone or "UTC",
        tuple(dict.fromkeys(text for one in notes.values() for text in one.assumptions)),
        tuple(dict.fromkeys(text for one in notes.values() for text in one.warnings)),
        sources(*dict.fromkeys(path for one in notes.values() for path in one.files)),
    )


def _outputs(island: Island, notes: dict[str, Notes], zone: str | None) -> dict[str, Hourly]:
    """Sun and wind, from their own files or else from the weather."""
    found = {}
    earlier: dict[str, Column] = {"demand": island.demand} if island.demand else {}
    for key, settings in (("sun", island.sun), ("wind", island.wind)):
        if settings and settings.series:
            same = [one for name, one in earlier.items() if notes[name].files == notes[key].files]
            earlier[key] = settings = settings.with_times_of(same[0]) if same else settings
            rows, origin = read_output(settings, notes[key], zone)
            found[key] = _hourly(rows, origin, notes[key])
    if island.weather and (missing := [key for key in ("sun", "wind") if key not in found]):
        for key, rows in read_weather(missing, notes["weather"]).items():
            found[key] = _hourly(rows, "weather", notes["weather"])
    return found


def _hourly(rows: Rows, origin: Origin, notes: Notes) -> Hourly:
    credit = getattr(notes.site.island, notes.key).shown_credit
    return Hourly(rows.time, rows.values, origin, tuple(path.name for path in notes.files), credit)


def _scaled(output: Hourly | None, island: Island, notes: Notes) -> Hourly | None:
    """A series scaled to any measured mean, and cut to the capacity."""
    if output is None:
        return None
    if (settings := getattr(island, notes.key)) and settings.mean:
        output = replace(output, values=scaled(output.values, settings.mean, notes))
    return replace(output, values=np.minimum(output.values, 1))
