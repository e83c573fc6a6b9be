"""The wind beside the waves, for weather windows and for SWAN.

It is stored as `wind`, in m/s near 10 m, and as `wind_direction`, in degrees that it comes from.
"""

import re
from collections.abc import Mapping

import numpy as np

from reportgen.readers.piece import Piece, ReadColumn, some
from reportgen.text import fold

# Names whose owners always give m/s, and then those that need a unit.
_IN_M_S = re.compile(r"wspd|wnd|velv|si10|ws10|ff10|wind speed 10 ?m|(u|v)10")
_SPEED = re.compile(
    r"(10 ?(m|metre|meter) )?(mean )?(wind ?(speed|spd|velocity)|wind|ws|wsp|ff"
    r"|velocidad (media )?(del )?viento|velocidade do vento|vitesse du vent)( (at )?10 ?m?)?"
)
_DIRECTION = re.compile(
    r"wdir|wnddir|dd10|wd10|wind (from )?(direction|dir)( (at )?10 ?m?)?"
    r"|direccion (media )?(del )?viento|direc?cao do vento|direction du vent"
)
_DEGREES = re.compile(r"(°|deg(ree)?s?|degt|grados|graus)?( ?(true|t|n|from))?")
_METRE = r"m|met(?:er|re|ro)s?"
_SECOND, _HOUR = r"s|secs?|seconde?s?|seg(?:undo)?", r"h|hr|hours?|hora|heure"


def _per(length: str, time: str) -> str:
    """The spellings of a unit of speed: m/s, metres per second, m s-1, m s**-1 and the like."""
    divided, inverse = rf" ?(?:/|per|por|par| ) ?(?:{time})", rf"[ .*]?(?:{time})\W{{0,3}}-1\)?"
    return f"(?:{length})(?:{divided}|{inverse})"


_UNITS = {
    rf"{_per(_METRE, _SECOND)}|ms|mps": 1.0,
    _per(rf"cm|centi(?:{_METRE})", _SECOND): 0.01,
    _per("ft|feet|foot", _SECOND): 0.3048,
    r"kn|kts?|knots?|nudos|nos|noeuds": 1852 / 3600,
    rf"{_per(f'km|kilo(?:{_METRE})', _HOUR)}|kmh|kph": 1 / 3.6,
    rf"{_per('mi|miles?', _HOUR)}|mph": 0.44704,
}
_MOST_M_S = 75.0  # beyond any mean wind, and under the usual fill value of 99


def _parts(label: str) -> tuple[str, str]:
    """A label's words, and any unit in it."""
    text = fold(label).strip("# ").replace("_", " ")
    match = re.fullmatch(rf"(.*?) *(?:[(\[](.*)[)\]]| ({'|'.join(_UNITS)}))", text)
    return (match[1], match[2] or match[3] or "") if match else (text, "")


def names_wind(label: str) -> bool:
    """Whether a column may be the wind's speed, its direction, or one of its two components."""
    name = _parts(label[:200])[0]
    return bool(_IN_M_S.fullmatch(name) or _SPEED.fullmatch(name) or _DIRECTION.fullmatch(name))


def speed_unit(label: str, stated: str = "") -> tuple[str, float | None]:
    """The unit in a label, or else that stated under it, and its size in m/s if it is a speed."""
    unit = _parts(label)[1] or fold(stated).replace("_", " ").strip("#()[] -")
    return unit, next((f for pattern, f in _UNITS.items() if re.fullmatch(pattern, unit)), None)


def store(piece: Piece, units: Mapping[str, str], read: ReadColumn) -> None:
    """Add the wind, given the name and the unit of each column that `names_wind`."""
    speeds, unclear, direction = {}, [], None
    for label, stated in units.items():
        name, (unit, factor) = _parts(label)[0], speed_unit(label, stated)
        if _DIRECTION.fullmatch(name):
            direction = read(label) if _DEGREES.fullmatch(unit) else direction
        elif factor or (not unit and _IN_M_S.fullmatch(name)):
            speeds[name] = label, read(label) * (factor or 1.0)
        else:
            unclear.append(label)
    u, v = speeds.pop("u10", None), speeds.pop("v10", None)
    if u and v:
        speeds["u10"] = f"{u[0]}, {v[0]}", np.hypot(u[1], v[1])
        direction = np.degrees(np.arctan2(-u[1], -v[1])) % 360
    elif u and (u[1] >= 0)[np.isfinite(u[1])].all():  # U10 alone is the usual symbol of the speed
        speeds["u10"] = u
    for label, values in speeds.values():
        if (known := (values >= 0) & (values < _MOST_M_S)).any():
            piece.values["wind"] = np.where(known, values, np.nan)
            if direction is not None:
                is_angle = known & (direction >= 0) & (direction <= 360)
                piece.values["wind_direction"] = np.where(is_angle, direction, np.nan)
            piece.assume(
                "The wind is read from “{column}”, and taken as that at ten metres.",
                column=some([label]),
            )
            return
    if unclear:
        piece.assume(
            "The wind in “{column}” states no unit of speed, and is not used.",
            column=some(unclear[:1]),
        )
