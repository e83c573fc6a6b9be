"""Swell and wind sea, where a file gives them beside the total sea.

A part is stored as `<part>_hs`, `<part>_te` and `<part>_direction`. The parts are `sea`, `swell`
for all of it or the only one, and `swell1` to `swell6`. No other figure rests on them, so a column
that makes no sense is passed over and never refuses a file.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from reportgen.readers.checks.angles import in_degrees
from reportgen.readers.names import METRES, Meaning, identify, part_first
from reportgen.readers.piece import Piece, ReadColumn, Request, some
from reportgen.readers.quantities import coming_from
from reportgen.text import fold
from reportgen.waves.periods import WIND_SEA

# ERA5's and NDBC's own names: the height, the period with its kind, and the direction.
_CODES = {
    "sea": "shww:hs mpww:te mdww:direction wvhgt:hs wwh:hs wwp:tp wwd:direction",
    "swell": "shts:hs mpts:te mdts:direction hswell:hs swp:tp swd:direction",
    **{f"swell{n}": f"swh{n}:hs mwp{n}:te mwd{n}:direction" for n in (1, 2, 3)},
}
_BY_CODE = {
    code.split(":")[0]: (part, code.split(":")[1])
    for part, codes in _CODES.items()
    for code in codes.split()
}
_WAVEWATCH = re.compile(r"(phs|ptp|pdir)_?([0-6])")  # partition 0 is the wind sea
_SEA = re.compile(r"\b(wind ?(sea|waves?)|ww|wsea|mar de v[i]?ento|mer du vent)\b| (sea|v)$")
_SWELL = re.compile(r"\b(?:swell|sw|mar de f[ou]ndo|f(?=\d)) ?(\d)?\b")
_ORDINALS = {"first": 1, "primary": 1, "second": 2, "secondary": 2, "third": 3, "tertiary": 3}
_NOT_A_PART = re.compile(
    r"combin|total sea|\band\b|spread|width|\b(std|qc|flag|max\w*|steep\w*|length)\b"
)
_PERIODS = ("te", "tm01", "tz", "tm", "tp", "period")  # the best first
QUANTITIES = ("hs", "direction", *_PERIODS)
_TE_OVER = WIND_SEA | {"te": 1.0, "tm": WIND_SEA["tm01"], "period": 1.0}  # a part has one peak


@dataclass(frozen=True)
class Column:
    """What a column holds of one part of the sea."""

    part: str
    quantity: str


@lru_cache(maxsize=4096)
def recognise(label: str) -> Column | None:
    """The part and the quantity that a name or a description stands for."""
    label = part_first(label)
    words = " ".join(re.findall(r"[a-z0-9]+", re.sub(r"[(\[].*?[)\]]", " ", fold(label[:200]))))
    if label.strip() == "SwH":  # NDBC's swell height; ERA5's total height is swh
        return Column("swell", "hs")
    if words in _BY_CODE:
        return Column(*_BY_CODE[words])
    if match := _WAVEWATCH.fullmatch(words.replace(" ", "")):
        quantity = {"phs": "hs", "ptp": "tp", "pdir": "direction"}[match[1]]
        return Column("sea" if match[2] == "0" else f"swell{match[2]}", quantity)
    sea, swell = _SEA.search(words), _SWELL.search(words)
    if bool(sea) == bool(swell) or _NOT_A_PART.search(words):
        return None
    rest = (_SEA if sea else _SWELL).sub(" wave " if len(words.split()) > 2 else " ", words)
    ordinal = re.search(rf"\b({'|'.join(_ORDINALS)})\b(?! (frequency|moment))", rest)
    number = swell and (swell[1] or (ordinal and _ORDINALS[ordinal[1]]))
    rest = rest.replace(ordinal[0], "") if ordinal else rest
    found = identify(rest).quantity or identify(f"wave {rest}").quantity
    if found not in QUANTITIES:
        return None
    return Column("sea" if sea else f"swell{number or ''}", found)


def store(
    piece: Piece,
    request: Request,
    columns: Mapping[str, tuple[Column, Meaning]],
    read: ReadColumn,
    total: Mapping[str, Meaning],
) -> None:
    """Add the parts among some named columns. `total` has the meanings of the total sea's."""
    used = []
    for name in sorted(columns, key=lambda name: QUANTITIES.index(columns[name][0].quantity)):
        column, meaning = columns[name]
        kind = "te" if column.quantity in _PERIODS else column.quantity
        key = f"{column.part}_{kind}"
        if key in piece.values:
            continue
        raw = read(name)
        if kind == "hs":
            unit = request.settings.units.hs or meaning.unit or total.get("hs", meaning).unit
            values = raw * METRES.get(unit or "m", np.nan)
            values = np.where((values >= 0) & (values <= 25), values, np.nan)
        elif kind == "te":
            values = np.where((raw >= 1) & (raw <= 35), raw * _TE_OVER[column.quantity], np.nan)
        else:
            degrees = in_degrees(piece, request, name, meaning.unit, raw)
            known = (degrees >= -180) & (degrees <= 360) & ~np.isin(degrees, (-99, -99.9))
            stated = meaning.convention or total.get("direction", meaning).convention
            convention = request.settings.direction_convention or stated
            values = coming_from(np.where(known, degrees, np.nan), convention)
        if np.isfinite(values).any():
            piece.values[key] = values
            used.append(name)
    if used:
        piece.assume("Swell and wind sea are read from “{columns}”.", columns=some(used, 4))
