"""Sunlight and wind speed as the output of each kW of panels and turbines."""

import numpy as np

from reportgen.readers.piece import LatLon
from reportgen.readers.tables.date_spellings import Times
from reportgen.waves.theory import Array

SOLAR_CONSTANT_W_M2 = 1366.1
# Our assumptions.
TILT_DEG = (10, 35)  # the least and the most; between them, the tilt is the latitude
ALBEDO = 0.2
PANEL_YIELD = 0.82  # what is left after soiling, wiring and the inverter
HUB_M = 60.0
SHEAR = 0.14
TURBINE_YIELD = 0.85  # what is left after wakes, downtime and wiring

# From 2 to 14 m/s: WTK_Validation_IEC-2 in NREL's turbine-models (BSD 3-Clause).
_CURVE = (
    0, 0.0052, 0.0423, 0.1031, 0.1909, 0.3127, 0.4731, 0.6693, 0.8554, 0.9641, 0.9942, 0.9994, 1,
)  # fmt: skip
_CUT_OUT_M_S = 25
_LOWEST_SUN = np.cos(np.radians(87))  # under this, all light is taken as diffuse


def wind_per_kw(speed_m_s: Array, height_m: float) -> Array:
    """A turbine's output, from the speed at some height."""
    at_hub = speed_m_s * (HUB_M / height_m) ** SHEAR
    output = np.interp(at_hub, np.arange(2, 15), _CURVE)
    return TURBINE_YIELD * np.where(at_hub > _CUT_OUT_M_S, 0, output)


def tilt_deg(lat: float) -> float:
    """The tilt of panels that face the equator."""
    return float(np.clip(abs(lat), *TILT_DEG))


def sun_per_kw(hours: Times, ground_w_m2: Array, air_c: Array, position: LatLon) -> Array:
    """A tilted panel's output, from the mean sunlight on level ground in the hours that start."""
    lat, lon = position
    declination, hour_angle, strength = _sun(hours + np.timedelta64(30, "m"), lon)

    def facing(latitude_deg: float) -> Array:
        """The cosine of the sun's angle from the vertical at a latitude."""
        at = np.radians(latitude_deg)
        along = np.cos(at) * np.cos(declination) * np.cos(hour_angle)
        return np.asarray(np.sin(at) * np.sin(declination) + along)

    # A panel tilted to the equator lies parallel to the ground at a lower latitude.
    level, tilted = facing(lat), facing(lat - np.copysign(tilt_deg(lat), lat))
    clearness = ground_w_m2 / (strength * np.maximum(level, 0.065))
    diffuse = ground_w_m2 * np.where(level < _LOWEST_SUN, 1, _diffuse_share(clearness))
    beam = (ground_w_m2 - diffuse) / np.maximum(level, _LOWEST_SUN) * np.maximum(tilted, 0)
    sky = (1 + np.cos(np.radians(tilt_deg(lat)))) / 2
    on_panel = beam + diffuse * sky + ground_w_m2 * ALBEDO * (1 - sky)
    cell_c = air_c + 0.03 * on_panel
    return np.asarray(np.clip(PANEL_YIELD * on_panel / 1000 * (1 - 0.0037 * (cell_c - 25)), 0, 1))


def _diffuse_share(clearness: Array) -> Array:
    """Erbs, Klein and Duffie (1982)."""
    between = np.polyval([12.336, -16.638, 4.388, -0.1604, 0.9511], clearness)
    return np.select([clearness <= 0.22, clearness <= 0.8], [1 - 0.09 * clearness, between], 0.165)


def _sun(time: Times, lon: float) -> tuple[Array, Array, Array]:
    """Declination, hour angle, and W/m² above the air, by the series of Spencer (1971)."""
    days = (time - time.astype("M8[Y]")) / np.timedelta64(1, "D")
    year = 2 * np.pi * (days - 0.5) / 365
    terms = np.array(
        [np.ones(len(year)), *(f(n * year) for n in (1, 2, 3) for f in (np.cos, np.sin))]
    )
    declination = [0.006918, -0.399912, 0.070257, -0.006758, 0.000907, -0.002697, 0.00148] @ terms
    equation_of_time = [0.0000075, 0.001868, -0.032077, -0.014615, -0.040849, 0, 0] @ terms
    nearness = [1.00011, 0.034221, 0.00128, 0.000719, 0.000077, 0, 0] @ terms
    hour_angle = 2 * np.pi * (days % 1 - 0.5) + np.radians(lon) + equation_of_time
    return declination, hour_angle, SOLAR_CONSTANT_W_M2 * nearness
