"""What the label of a column says on any subject: its words, its unit, and any part of the time."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from reportgen.text import fold

METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "km": 1000.0, "fathom": 1.8288}
METRES |= {"dm": 0.1, "in": 0.0254}
_UNITS = {
    "m": "m meter meters metre metres metro metros mts",
    "cm": "cm centimeter centimeters centimetre centimetres centimetros",
    "mm": "mm millimeter millimeters millimetre millimetres milimetros",
    "ft": "ft feet foot pies pes pieds international_feet international_foot us_survey_feet "
    "us_survey_foot",
    "dm": "decimeter decimeters decimetre decimetres",
    "in": "inch inches",
    "km": "km kilometer kilometers kilometre kilometres",
    "fathom": "fathom fathoms",
    "s": "s sec secs second seconds seg segundos secondes",
    "ms": "millisecond milliseconds millisec msec",
    "other": "°c degc c celsius °f degf k % hpa m/s",
    "hz": "hz hertz s-1 1/s",
    "deg": "deg degs degt degr degree degrees degreet degn graus grados degres ° o",
    "rad": "rad radian radians",
}
_UNIT_OF = {word: unit for unit, words in _UNITS.items() for word in words.split()}
# What a unit is joined to in WaveHeightCM, WaveHeightInFeet, HsM or PeakPeriodS.
_JOINED_UNIT = re.compile(
    r"((?i:height|hgt|ht|hs|hm0|hsig|hmax|swh|altura|significativa|significante))(?:In)?"
    r"(?=(?:(?i:cm|mm|ft|feet|inches|(?:centi|milli)?met[er]{2}s?)|(?<![A-Z])M)$)"
    r"|([Pp]eriodo?|\bT[epz])(?:In)?(?=S(?:EC|ec|econds)?$)"
    r"|([Dd]ir(?:ection)?)(?:In)?(?=(?i:deg|degrees|rad|radians)$)"
    r"|([a-z])(?:In)?(?=(?:C[Mm]|K[Mm]|F[Tt]|Feet)$)"
)

# Whole names, in lower case and without punctuation.
_TIME_NAMES = {
    "time": "time datetime timestamp validtime timeindex date wavetime fechahora datahora "
    "dateheure fecha data epochtime epoch unixtime datum dateandtime fechayhora dataehora "
    "dateetheure horodatage tiempo tempo temps yyyymmdd yyyymmddhh yyyymmddhhmm yyyymmddhhmmss "
    "datenum dnum mtime matlabtime",
    "year": "year yyyy yy yr aaaa aa ano anio anyo annee an",
    "month": "month mm mo mon mes mois m",
    "day": "day dd dy dia jour jj d",
    "hour": "hour hh hr hora heure h hours horas heures hhmm hhmmss",
    "minute": "minute mn min mi minuto minutes minutos",
    "second": "second ss sec secs seconds segundo seconde",
    "zone": "timezone tzone",
    "meridiem": "ampm",
    "yearday": "doy dayofyear yearday",
}
TIME_PHRASE = (
    r"^(?!.*zone)((date|(date)?time|timestamp|fecha|data)\b|.*\b(date|(date)?time|timestamp)$)"
)


@dataclass(frozen=True)
class Role:
    """What a column holds."""

    quantity: str | None = None
    rank: int = 0  # of several columns for one quantity, the lowest wins
    unit: str | None = None


def ranked(names: Mapping[str, str]) -> dict[str, tuple[str, int]]:
    """The quantity and the rank of each name. An earlier name is preferred to a later one."""
    return {name: (q, rank) for q, own in names.items() for rank, name in enumerate(own.split())}


TIME_NAMES = ranked(_TIME_NAMES)


def time_role(label: str) -> Role:
    """The part of the time that a label names, if any."""
    words = split_label(label)[1]
    described = ("time", 100) if re.search(TIME_PHRASE, " ".join(words)) else (None, 0)
    return Role(*TIME_NAMES.get("".join(words), described))


def split_label(label: str) -> tuple[str, list[str], list[str], str | None, str | None]:
    """A label in lower case, its words, its notes in brackets, its unit, and any suffix (_0)."""
    label = label.strip().lstrip("#%").strip()
    label = re.sub(r"\$([^$]+)\$", _without_tex, label) if len(label) <= 200 else ""
    label = _JOINED_UNIT.sub(r"\1\2\3\4 ", label)
    text = fold(re.sub(r"(?<=[a-z]{3})(?=[A-Z][a-z])", " ", label)).replace("θ", "theta")
    notes = re.findall(r"[(\[]([^()\[\]]*)[)\]]", text)
    unit = next(filter(None, map(unit_of, reversed(notes))), None)
    words = re.findall(r"[a-z0-9$]+", re.sub(r"[(\[][^()\[\]]*[)\]]", " ", text))
    is_subscript = words in (["h", "s"], ["t", "m"], ["theta", "m"], ["d", "m"], ["dir", "m"])
    if len(words) > 1 and words[-1] in _UNIT_OF and not is_subscript:
        unit = _UNIT_OF[words.pop()]
        words = words[:-1] if len(words) > 1 and words[-1] in ("in", "en", "em") else words
    suffix = words.pop() if len(words) > 2 and re.search(r"[a-z]{4}_\d+$", text) else None
    return text, words, notes, unit, suffix


def spellings(label: str) -> tuple[str, str]:
    """The two ways in which a setting can name a column: with its unit, and without."""
    return fold(label), fold(re.sub(r"\s*[(\[].*", "", label))


def _without_tex(formula: re.Match[str]) -> str:
    return re.sub(r"\\(math\w+|text\w*|rm)|[\\{}]", "", formula[1])


def unit_of(text: str) -> str | None:
    """The unit that a label, a cell of a units row or an attribute names."""
    label = fold(text).strip("#()[] .").removeprefix("% ")
    if label in ("dm", "ms"):  # at the end of a name, these may be a mean direction and m/s
        return label
    first = re.split(r"[\s,_]+", label)[0] if re.match(r"deg(?!\w*[ _]?[cf]\b)", label) else label
    names = [first, re.sub(r"^(in|en|em) ", "", label), *re.split(r", ?", label)]
    return next(filter(None, map(_UNIT_OF.get, names)), None)
