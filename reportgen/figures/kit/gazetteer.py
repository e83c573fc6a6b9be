"""The names on the locator map: Natural Earth's countries and towns, and the seas."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from babel import Locale
from babel.core import get_global

from reportgen.waves.geography import wrap
from reportgen.waves.theory import Array, Indices
from reportgen.words import _
from reportgen.words.language import spoken

# Our own boxes (west, south, east, north), each well inside the usual limits of its sea. Water
# outside them all goes unnamed.
SEAS = (
    (_("North Sea"), ((-2, 53, 8, 61), (2, 51.3, 5, 53))),
    (_("Norwegian Sea"), ((0, 62, 14, 68), (5, 68, 22, 72))),
    (_("Baltic Sea"), ((13, 54, 22, 59.5),)),
    (_("English Channel"), ((-4.5, 48.8, 1.3, 50.8),)),
    (_("Irish Sea"), ((-6.2, 52.3, -3, 54.5),)),
    (_("Bay of Biscay"), ((-6, 43.3, -1, 47.5),)),
    (_("Mediterranean Sea"), ((-5, 30, 36, 38), (0, 38, 16, 41), (2, 41, 11, 44.5))),
    (_("Black Sea"), ((27.5, 41.2, 42, 45),)),
    (_("Red Sea"), ((33.5, 13, 43, 27.5),)),
    (_("Arabian Sea"), ((60, 10, 76, 22.5),)),
    (_("Bay of Bengal"), ((80, 10, 92, 22),)),
    (_("South China Sea"), ((103.5, 1.7, 116, 8), (108, 8, 117, 17), (111, 17, 120, 22))),
    (_("Caribbean Sea"), ((-83, 10, -62, 18), (-87, 15, -78, 21))),
    (_("Tasman Sea"), ((150, -41, 172, -31),)),
    (
        _("Atlantic Ocean"),
        (
            (-55, -55, -9.5, 59), (-9.5, 25, -6.5, 43), (-9.5, 55.7, -7.5, 60),
            (-9.5, -55, 19, 6), (-59.5, 5, -55, 45.5), (-80, 24, -59.5, 45), (-68, 19, -59.5, 24),
            (-66, -54, -55, -30), (-28, 59, -8, 64),
        ),
    ),
    (
        _("Pacific Ocean"),
        (
            (-180, -55, -116, 53), (-116, -55, -104, 21), (-104, -55, -92, 17), (-92, -55, -86, 14),
            (-86, -55, -78, 8), (-78, -52, -70, 6), (175, -55, 180, 50), (142, 0, 175, 43),
            (127, 3, 142, 25), (132, 25, 142, 33),
        ),
    ),
    (
        _("Indian Ocean"),
        ((47, -55, 95, 5), (21, -55, 47, -27), (39, -10, 47, 3), (95, -55, 117, -9)),
    ),
)  # fmt: skip


@cache
def _packed() -> dict[str, Any]:
    with np.load(Path(__file__).parent / "places.npz") as packed:
        return dict(packed)


def _locale() -> Any:
    return Locale.parse(spoken().locale_name)


def countries_at(lon: Array, lat: Array) -> Indices:
    """A number for the country at each position, to a quarter of a degree; 0 at sea."""
    grid = _packed()["grid"]
    rows, columns = grid.shape
    row = np.clip(((lat + 90) / 180 * rows).astype(int), 0, rows - 1)
    return np.asarray(grid[row, ((lon + 180) / 360 * columns // 1).astype(int) % columns], int)


def country_name(number: int) -> str | None:
    """From Unicode's CLDR. Land with no ISO code has none."""
    code = str(_packed()["codes"][number])
    return None if code == "ZZ" else _locale().territories.get(code)


def seas_at(lon: Array, lat: Array) -> Indices:
    """The index in `SEAS` of the water at each position, or -1."""
    found, east = np.full(lon.shape, -1), wrap(lon)
    for number, (_name, boxes) in enumerate(SEAS):
        for x0, y0, x1, y1 in boxes:
            found[(found < 0) & (x0 <= east) & (east <= x1) & (y0 <= lat) & (lat <= y1)] = number
    return found


def towns(
    west: float, south: float, east: float, north: float
) -> Iterator[tuple[str, float, float]]:
    """The name, longitude and latitude of those in a box, the largest first."""
    packed = _packed()
    names, (lon, lat) = packed["towns"].tobytes().decode().split("\n"), packed["positions"] / 100
    lon = west + (lon - west) % 360
    for n in np.flatnonzero((lon < east) & (south < lat) & (lat < north)):
        yield _town_name(names[n], packed["town_codes"][n].decode()), lon[n], lat[n]


def _town_name(name: str, country: str) -> str:
    """CLDR translates the towns that time zones are named after, such as Lisbon."""
    for zone in get_global("territory_zones").get(country, ()):
        if zone.endswith("/" + name.replace(" ", "_")):
            return str(_locale().time_zones.get(zone, {}).get("city", name))
    return name
