"""How much a key resembles a setting's name, allowing for units and for slips of spelling."""

import math
import re
from difflib import SequenceMatcher

from reportgen.config.yamlfile import Place

# Words that leave the meaning of a name as it is. Others, as in peak_demand, make a new one.
_HARMLESS = {
    "annual", "yearly", "total", "mean", "average", "water", "sea", "wave", "site", "data",
    "project", "device", "energy", "electricity", "feed", "in", "number", "num", "n", "of",
}  # fmt: skip
# The words for units in a key: what each measures, and its size.
UNITS = {
    **{f"{p}wh": ("energy", 1e3**n) for n, p in enumerate(("", "k", "m", "g", "t"))},
    **{f"{p}w": ("power", 1e3**n) for n, p in enumerate(("", "k", "m", "g"))},
    **dict.fromkeys(("m", "metres", "meters"), ("length", 1.0)),
    **dict.fromkeys(("ft", "feet"), ("length", 0.3048)),
    **dict.fromkeys(("percent", "pct"), ("share", 0.01)),
    **{word: (word, 1.0) for word in ("s", "deg", "g", "kg", "cents", "eur", "gbp", "mj", "gj")},
    "miles": ("length", math.nan),  # of the land or of the sea
    "cm": ("length", 0.01),
    "km": ("length", 1000.0),
    "hours": ("time", 1.0),
    "days": ("time", 24.0),
    "months": ("time", 730.5),
    "years": ("time", 8766.0),
}
# A key that measures one of these means something else than a setting that does not.
_TELLING = {"time": "time", "s": "time", "length": "length", "deg": "angle", "share": "share"}
_PER = re.compile(r"(?:^|_)per_([a-z]+)")
# How far a key is from a name, the nearest first. A misspelling scores `SLIP` plus its unlikeness,
# from 0 to 1.
SAME, BUT_FOR_UNIT, PART, SLIP = range(4)
_LEAST_LIKENESS = 0.8


def stem_and_unit(name: str) -> tuple[str, list[str]]:
    """Split tariff_per_mwh into tariff and its unit. Dollars and 'a year' go without saying."""
    words = re.sub(r"(?<=[a-z])(_usd(?=_per_)|(?<!per)_usd$|_per_year$)", "", name).split("_")
    at = words.index("per", 1) if "per" in words[1:] else len(words)
    while at > 1 and words[0] != "per" and words[at - 1] in UNITS:
        at -= 1
    return "_".join(words[:at]), words[at:]


def unlikeness_of(key: str, name: str, path: Place) -> float | None:
    """How far a key is from a setting's name; None if it has nothing to do with it."""
    ours, theirs = stem_and_unit(name)[0], stem_and_unit(key)[0]
    if key == name:
        return SAME
    if theirs == ours:
        return BUT_FOR_UNIT
    begins = len(theirs) > 2 and ours.startswith(theirs)
    before = theirs.removesuffix(f"_{ours}").split("_") if theirs.endswith(f"_{ours}") else None
    if begins or f"_{theirs}_" in f"_{ours}_" or (before and {*before} <= {*_HARMLESS, *path}):
        return PART
    likeness = max(_likeness(key, name, letters=1), _likeness(theirs, ours, letters=2))
    return SLIP + 1 - likeness if likeness >= _LEAST_LIKENESS else None


def _likeness(one: str, other: str, letters: int) -> float:
    """From 0 to 1. It is 0 if they differ by more than a slip of so many letters."""
    one, other = one.replace("_", ""), other.replace("_", "")
    matcher = SequenceMatcher(None, one, other)
    shared = sum(block.size for block in matcher.get_matching_blocks())
    return matcher.ratio() if max(len(one), len(other)) - shared <= letters else 0.0


def measures_the_same(key: str, name: str) -> bool:
    """Whether a key and a name measure the same thing; not tariff_years and tariff_per_mwh."""
    (_stem, given), (stem, wanted) = stem_and_unit(key), stem_and_unit(name)
    if not _is_per_the_same(key, name):
        return False
    if not given or given[0] == "per" or stem == "downtime":  # which is a share of the time
        return True
    if not wanted and stem in UNITS:  # as in repairs.hours
        wanted = [stem]
    theirs, ours = (
        _TELLING.get(UNITS[unit[0]][0]) if unit and unit[0] in UNITS else None
        for unit in (given, wanted)
    )
    return theirs == ours or (not wanted and theirs in (None, "share"))


def _is_per_the_same(key: str, name: str) -> bool:
    """Whether a key and a name are per the same thing, unlike cost_per_mwh and cost_per_kw.

    Per kW passes for per kWh, since people often write a tariff so.
    """
    theirs, ours = (
        {UNITS.get(word, UNITS.get(f"{word}s", [""]))[0] for word in _PER.findall(text)}
        for text in (key, name)
    )
    if not ours:
        return theirs <= {"time"}  # as a demand or a downtime is, without saying so
    return theirs <= {*ours, "", *(["power"] if "energy" in ours else [])}  # "" is an unknown unit
