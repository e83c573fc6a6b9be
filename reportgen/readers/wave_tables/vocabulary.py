"""What the reader of tables must know to find and split a table of waves."""

import re
from collections.abc import Sequence

from reportgen.readers import ice, sea_parts, wind
from reportgen.readers.archives import Item
from reportgen.readers.names import WAVE_QUANTITIES, Identify, Meaning, identify, unit_of
from reportgen.readers.tables.cells import head_lines
from reportgen.readers.tables.header import Header, Vocabulary, locate_header
from reportgen.readers.tables.parsing import Table, parse_text
from reportgen.readers.wave_tables import providers

# A name, its CF standard name, a description and a unit.
_NOTE_ON_A_COLUMN = re.compile(r"\s*[#%]\s*\w+[;,\t|]\s*sea_surface_\w+[;,\t|]\s*[\w-]+ \w")
_INDEXED = re.compile(r".+?([(\[{] ?[ijkn] ?[)\]}]|_[ijkn])", re.IGNORECASE)
_COUNT = re.compile(
    r"(n|nb|num|no)[ _.]?(p|parts?|partitions?|swells?|sys|systems?)", re.IGNORECASE
)


def find_header(lines: Sequence[str], identify: Identify, key: str = "hs") -> Header | None:
    """The first line that names the key quantity and has rows of data under it."""
    return locate_header(lines, _vocabulary(identify, key))


def table_under(item: Item, text: str, header: Header, meaning: Identify, key: str) -> Table:
    """The columns under a header that bear on waves, by their names or by the notes above."""
    noted = providers.described(head_lines(text)[: header.line])

    def with_notes(name: str) -> Meaning:
        return Meaning("noted") if name in noted and not meaning(name).quantity else meaning(name)

    return parse_text(item, text, header, _vocabulary(with_notes, key))


def _vocabulary(meaning: Identify, key: str) -> Vocabulary:
    return Vocabulary(
        meaning,
        key,
        is_measured=lambda name: identify(name).quantity in WAVE_QUANTITIES,
        is_extra=_is_beside_the_waves,
        is_unit=unit_of,
        is_note=_NOTE_ON_A_COLUMN.match,
        cut=cut,
        optional_last="TIDE",  # NDBC in 2000
    )


def _is_beside_the_waves(name: str) -> bool:
    is_transport = name.lower().endswith("-transp")
    return bool(
        is_transport or ice.names_ice(name) or wind.names_wind(name) or sea_parts.recognise(name)
    )


def cut(names: list[str]) -> tuple[list[str], int]:
    """The names of the total sea, and how many fields each partition has: 0 if there are none."""
    named = [name for name in names if name.strip(".…") or not name]
    start = len(named)
    while start and _INDEXED.fullmatch(named[start - 1]):
        start -= 1
    if start == len(named):
        start = next((n + 1 for n, name in enumerate(named) if _COUNT.fullmatch(name)), start)
    stems = [re.sub(r"(?i)_?[(\[{].*|_[ijkn]$|_?\d$", "", name) for name in named[start:]]
    heights = sum(identify(stem).quantity == "hs" for stem in stems)
    has_total = heights and any(identify(name).quantity == "hs" for name in named[:start])
    if not has_total or any(identify(stem).quantity in ("time", "flag") for stem in stems):
        return names, 0
    return named[:start], len(stems) // heights
