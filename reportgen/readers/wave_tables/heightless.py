"""Tables that name no height: those that call it H, and those of periods or directions alone."""

import re
from collections.abc import Sequence

import numpy as np

from reportgen.readers import ice
from reportgen.readers.archives import Item
from reportgen.readers.names import METRES, VAGUE, Identify, Meaning, identify, unit_of
from reportgen.readers.piece import Request
from reportgen.readers.tables.cells import head_lines
from reportgen.readers.tables.header import Header
from reportgen.readers.tables.labels import spellings, split_label
from reportgen.readers.tables.parsing import Table
from reportgen.readers.tables.timed import with_settings
from reportgen.readers.wave_tables.vocabulary import find_header, table_under
from reportgen.text import fold
from reportgen.waves.record import PERIODS
from reportgen.waves.theory import Array

_DATING = ("time", "year", "month", "day", "yearday", "hour", "minute", "station")
_JOINED = (*PERIODS, "fp", "fe", "fz", "direction", ice.ICE)
_NOT_A_HEIGHT = re.compile(
    r"^$|^unnamed|^(index|number|expver)$|temp|sst|wind|wspd|gust|pres|spr|std|qc|flag|qualit|dir"
)


def is_letter_h(name: str) -> bool:
    """Whether a column is called H, with or without a unit."""
    return bool(re.fullmatch(r"h([ _]?[(\[].*|[ _](m|cm|ft))?", fold(name)))


def is_bare_height(name: str) -> bool:
    """Whether a column is called "height" and no more, which may be the tide's or a mast's."""
    _text, words, notes, unit, _suffix = split_label(name)
    return words in (["height"], ["altura"], ["hauteur"]) and len(notes) <= bool(unit)


def h_as_height(meaning: Identify) -> Identify:
    """Wrap `meaning` so that H and a bare "height" are taken for the significant height."""
    return lambda x: Meaning("hs") if is_letter_h(x) or is_bare_height(x) else meaning(x)


def with_ice(meaning: Identify) -> Identify:
    """Wrap `meaning` so that it recognises ice cover too."""
    return lambda name: Meaning(ice.ICE) if ice.names_ice(name) else meaning(name)


def with_letter_h(lines: Sequence[str], meaning: Identify) -> Header | None:
    """A header with H or "height", and a period. Without one, it is as likely to be the tide."""
    header = find_header(lines, h_as_height(meaning))
    found = {meaning(name).quantity for name in header.names} if header else set()
    return header if found & {*PERIODS, "tm", "period", "fp"} else None


def companion(lines: Sequence[str], meaning: Identify) -> tuple[Header, str] | None:
    """The header of a dated table of periods or directions, and the first of them."""
    for key in _JOINED:
        header = find_header(lines[:100], meaning, key)
        if header and is_companion(header.names, [meaning(name) for name in header.names]):
            return header, key
    return None


def is_companion(names: Sequence[str], meanings: Sequence[Meaning]) -> bool:
    """Whether columns are dated periods, directions or ice, and none could be an unknown height."""
    meanings = [
        Meaning(ice.ICE) if ice.names_ice(name) else meaning
        for name, meaning in zip(names, meanings, strict=True)
    ]
    found = {meaning.quantity for meaning in meanings}
    of_waves = any(
        m.quantity in _JOINED and not m.partial and (m.quantity, m.rank) != ("direction", VAGUE)
        for m in meanings
    )
    unknown = any(
        meaning.quantity is None and not _NOT_A_HEIGHT.search(fold(name))
        for name, meaning in zip(names, meanings, strict=True)
    )
    return of_waves and not unknown and bool(found & {"time", "year"}) and "hs" not in found


def own_columns(item: Item, names: Sequence[str], request: Request) -> Request:
    """The request without the named columns that are in another of the series' files."""
    settings = request.settings
    is_one_file = len(settings.series) < 2 and not re.search(r"[*?\[]", "".join(settings.series))
    if is_one_file and not item.packed_with_others:
        return request
    here = {form for name in names for form in spellings(name)}
    known = {identify(name).quantity for name in names}
    absent = {
        quantity: None
        for quantity in ("hs", *PERIODS, "fp", "direction")
        if (wanted := getattr(settings.columns, quantity))
        and fold(wanted) not in here
        # A file that has its own column for this is one whose names differ from the others'.
        and not known
        & ({quantity} if quantity in ("hs", "direction") else {quantity, "tm", "period"})
    }
    return with_settings(request, columns=settings.columns.model_copy(update=absent))


def holds_hours(values: Array) -> bool:
    """Whether numbers step as the hours of a clock do, by quarters or sixths at the finest."""
    known = values[np.isfinite(values)]
    on_step = [np.abs(known * parts - np.rint(known * parts)) < 0.025 for parts in (4, 6)]
    return not len(known) or bool((on_step[0] | on_step[1]).mean() > 0.9)


def is_height(table: Table, column: int, alone: bool) -> bool:
    """Whether a column H holds heights, not hours. `alone` says that no other column does."""
    values, _unreadable, in_cells = table.numbers(column)
    if (in_cells or identify(table.names[column]).unit or unit_of(table.units[column])) in METRES:
        return True
    others = [n for n in range(len(table.names)) if n != column and n in table.frame]
    dating = [n for n in others if n == 0 or identify(table.names[n]).quantity in _DATING]
    # The hour is needed to tell apart the rows of one date.
    is_needed = bool(dating) and table.frame.duplicated(dating).mean() > 0.2
    if not holds_hours(values):
        return alone or not is_needed
    known = values[np.isfinite(values)]
    return alone and not is_needed and len(set(known)) > 1 and float(np.median(known)) < 6


def companion_table(item: Item, text: str, identify: Identify) -> Table | None:
    """A table of periods, directions or ice cover, to be joined to heights that lie elsewhere."""
    identify = with_ice(identify)
    found = companion(head_lines(text), identify)
    return table_under(item, text, found[0], identify, found[1]) if found else None
