"""The output of sun and wind from ERA5's weather."""

import numpy as np

from reportgen.readers.island import daily_course, output, plausible
from reportgen.readers.island.columns import files_of
from reportgen.readers.island.hourly import Rows, hourly_means, joined, without_short_gaps
from reportgen.readers.island.notes import Notes
from reportgen.readers.island.weather_files import WeatherFile, read_file
from reportgen.waves.geography import distance_km

_ONE_PLACE_KM = 50  # how far apart the files of one series may be; our assumption


def read_weather(wanted: list[str], notes: Notes) -> dict[str, Rows]:
    """Hourly output for each kW of `sun` or `wind` or both, as far as the files allow."""
    files = [read_file(item, notes) for item in files_of(notes)]
    places = [file.position for file in files if file.position]
    if any(distance_km(*place, places[0]) > _ONE_PLACE_KM for place in places):
        raise notes.refuse("the files are for different places. Keep those of one.")
    plausible.check_place(places[0] if places else None, notes)
    found = {name: (_sun if name == "sun" else _wind)(files, notes) for name in wanted}
    if not any(found.values()):
        raise notes.refuse(
            f"the files have nothing for the {' or the '.join(wanted)}. The sun needs ERA5's ssrd, "
            "and the wind u100 and v100. For a table of your own, use island.sun or island.wind."
        )
    if found.get("sun", True) is None:
        notes.warn("The files have no sunlight (ssrd).")
    if found.get("wind", True) is None:
        notes.warn("The files have no wind (u100 and v100).")
    return {name: rows for name, rows in found.items() if rows}


def _variable(name: str, files: list[WeatherFile], notes: Notes) -> Rows | None:
    parts = [file.variables[name] for file in files if name in file.variables]
    return joined(parts, notes) if any(np.isfinite(p.values).any() for p in parts) else None


def _sun(files: list[WeatherFile], notes: Notes) -> Rows | None:
    if not (light := _variable("sunlight", files, notes)):
        return None
    hour = np.timedelta64(1, "h")
    light = plausible.sunlight(Rows(light.time - hour, light.values), notes)
    hours = without_short_gaps(hourly_means(light), notes)
    position = next((file.position for file in files if file.position), notes.position)
    late = daily_course.hours_from_noon(hours, position[1]) if position else 0
    if len(hours.time) >= 24 and abs(late) > daily_course.MOST_HOURS_FROM_NOON:
        notes.warn(
            "The sun shines at night, about {hours:.0f} hours out of step. The times must be in "
            "UTC, and the files for the site's place.",
            hours=abs(late),
        )
    air = [file.variables["t2m"] for file in files if "t2m" in file.variables]
    air = [Rows(rows.time - hour, rows.values) for rows in air]
    return output.from_sunlight(hours, air, position, notes)


def _wind(files: list[WeatherFile], notes: Notes) -> Rows | None:
    for height in (100, 10):
        speed, u, v = (_variable(f"{name}{height}", files, notes) for name in ("speed", "u", "v"))
        parts = [speed] if speed else []
        if u and v:
            time, east, north = np.intersect1d(u.time, v.time, return_indices=True)
            parts += [Rows(time, np.hypot(u.values[east], v.values[north]))] if len(time) else []
        if parts:
            return output.from_speeds(joined(parts, notes), height, notes)
    return None
