"""Positions and directions."""

import numpy as np

from reportgen.waves.theory import Array
from reportgen.words import _
from reportgen.words.terms import term

EARTH_RADIUS_KM = 6371.0  # the mean radius
COMPASS = (
    "N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE",
    "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW",
)  # fmt: skip


def wrap(degrees: Array | float) -> Array:
    """The same angle between -180 and 180."""
    return np.asarray((np.asarray(degrees) + 180.0) % 360.0 - 180.0)


def distance_km(lat: Array | float, lon: Array | float, to: tuple[Array | float, ...]) -> Array:
    """Great-circle distance, by the haversine formula (Sinnott 1984)."""
    phi, to_phi = np.radians(lat), np.radians(to[0])
    across = np.cos(phi) * np.cos(to_phi) * np.sin(np.radians(lon - to[1]) / 2) ** 2
    haversine = np.minimum(np.sin((phi - to_phi) / 2) ** 2 + across, 1.0)
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(haversine)))


def on_sphere(lat: Array, lon: Array) -> Array:
    """Positions as unit vectors, along a last axis of three."""
    phi, lam = np.radians(lat), np.radians(lon)
    return np.stack([np.cos(phi) * np.cos(lam), np.cos(phi) * np.sin(lam), np.sin(phi)], axis=-1)


def position_text(lat: float, lon: float) -> str:
    """A position as a reader expects it: 16.000° N, 24.000° W."""
    east = float(wrap(lon))
    return _(
        "{lat:.3f}° {north_or_south}, {lon:.3f}° {east_or_west}",
        lat=abs(lat),
        north_or_south=term("S" if lat < 0 else "N", "cardinal"),
        lon=abs(east),
        east_or_west=term("W" if east < 0 else "E", "cardinal"),
    )


def unwrapped(lon: Array) -> Array:
    """Longitudes on the shortest stretch that holds them all, even across 180°."""
    east = np.sort(np.asarray(lon) % 360)
    start = east[(np.argmax(np.diff(east, append=east[0] + 360)) + 1) % len(east)]
    return np.asarray(wrap(start) + (np.asarray(lon) % 360 - start) % 360)


def to_plane(lat: Array, lon: Array, centre: tuple[float, float]) -> tuple[Array, Array]:
    """Metres east and north in the azimuthal equidistant plane (Snyder 1987, section 25).

    Distances and bearings from the centre are true in it.
    """
    phi, turn, middle = np.radians(lat), np.radians(lon - centre[1]), np.radians(centre[0])
    east = np.cos(phi) * np.sin(turn)
    north = np.cos(middle) * np.sin(phi) - np.sin(middle) * np.cos(phi) * np.cos(turn)
    scale = 1000 * distance_km(lat, lon, centre) / np.maximum(np.hypot(east, north), 1e-15)
    return east * scale, north * scale


def from_plane(x_m: Array, y_m: Array, centre: tuple[float, float]) -> tuple[Array, Array]:
    """The way back to latitude and longitude, which may run on past 180°."""
    angle, middle = np.hypot(x_m, y_m) / (1000 * EARTH_RADIUS_KM), np.radians(centre[0])
    scale = np.sinc(angle / np.pi) / (1000 * EARTH_RADIUS_KM)
    up = np.cos(angle) * np.sin(middle) + y_m * scale * np.cos(middle)
    out = np.cos(angle) * np.cos(middle) - y_m * scale * np.sin(middle)
    lat = np.degrees(np.arcsin(np.clip(up, -1, 1)))
    return lat, centre[1] + np.degrees(np.arctan2(x_m * scale, out))
