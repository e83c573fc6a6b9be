"""What the lines above a table's header say of its time zone and its missing values."""

import re
from collections.abc import Sequence

from reportgen.readers.tables.cells import number, split
from reportgen.readers.tables.date_spellings import ZONE_HOURS
from reportgen.text import fold

_VALUE = r"[+-]?\d[\d.:]*°? ?(?:north|south|east|west|norte|sur|este|oeste|ft|feet|[nsewo])?\b"


def stated(preamble: Sequence[str], key: str) -> str | None:
    """A value above the header, after its name or under it as in SAM's files."""
    for line, below in zip(preamble, [*preamble[1:], ""], strict=False):
        if match := re.search(rf"\b{key}\b[\s:=,;]*({_VALUE})", fold(line)):
            return match[1].strip()
        for mark in ",;\t":
            cells = dict(zip(map(fold, split(line, mark)), split(below, mark), strict=False))
            for name, value in cells.items():
                if re.fullmatch(key, name) and re.match(r"[+-]?\d", value):
                    return value
    return None


def stated_zone(preamble: Sequence[str]) -> str | None:
    """The time zone given above the header; "local" if it is some zone that we cannot tell."""
    text = fold(" ".join(preamble))
    about = r"\b(?:times?|time ?zone|horas?|heures?)\b[\w ]{0,14}?\W+"
    if re.search(rf"{about}(?:utc|gmt)\b(?! ?[+-]\d)", text):
        return "UTC"
    if match := re.search(r"\b(?:utc|gmt) ?([+-]\d\d?(?::?\d\d)?)\b", text):
        return match[1]
    seconds = number(stated(preamble, "utc_offset_seconds") or "")
    hours = number(stated(preamble, "time zone") or "") if seconds is None else seconds / 3600
    if hours is not None and abs(hours) <= 14:
        return f"{'-' if hours < 0 else '+'}{int(abs(hours))}:{round(abs(hours) % 1 * 60):02d}"
    if match := re.search(rf"{about}({'|'.join(z for z in ZONE_HOURS if len(z) > 2)})\b", text):
        return f"{ZONE_HOURS[match[1]]:+d}"
    is_local = rf"\blocal time\b(?! zone)|{about}locale?\b|time ?zone ?[:=] ?[a-z]"
    return "local" if re.search(is_local, text) else None


def stated_fill(preamble: Sequence[str]) -> float | None:
    """The value that the file says stands for no data."""
    pattern = r"(?:nulo|missing|no ?data|fill|manquante?)[a-z :=]*?(-\d+(?:\.\d+)?|9+(?:\.\d+)?\b)"
    match = re.search(pattern, fold(" ".join(preamble)))
    return float(match[1]) if match and abs(float(match[1])) >= 9 else None
