"""Rijkswaterstaat's Waterinfo downloads, which have a row for each value."""

import re

import numpy as np
import pandas as pd

from reportgen.readers.archives import Item
from reportgen.readers.exports.named_columns import Conventions, read_as, table_of
from reportgen.readers.piece import Piece, Request, no_waves, some
from reportgen.readers.tables.cells import SEPARATORS, head_lines, split, trimmed
from reportgen.readers.tables.parsing import Table, require_few_rows
from reportgen.readers.tables.timed import with_defaults
from reportgen.readers.wave_tables.columns import identifier
from reportgen.readers.wave_tables.long_form import widened
from reportgen.text import fold
from reportgen.words import _

# Our name for each heading, in the historical download and in that of a chart. The first wins.
_HEADINGS = {
    "date": ("waarnemingdatum", "datum"),
    "clock": ("waarnemingtijd", "tijd"),
    "variable": ("grootheidcode", "parameter"),
    "value": ("numeriekewaarde", "meting"),
    "unit": ("eenheidcode", "eenheid"),
    "station": ("meetpuntidentificatie", "locatiecode", "locatie"),
    "flag": ("kwaliteitsoordeelcode", "kwaliteitswaardecode"),
    "lat": ("lat",),
    "lon": ("lon",),
}
# By code, or by the description that a chart's download has in its place.
_QUANTITIES = {
    "Hm0": r"hm0|significante golfhoogte in het spectrale domein.*30 en \d{3,4} mhz.*",
    "H1/3": r"h1/3",
    "Hmax": r"hmax",
    "Tm02": r"tm02|golfperiode bepaald uit de spectrale momenten m0 en m2\b.*",
    "Tm01": r"tm01|golfperiode bepaald uit de spectrale momenten m0 en m1\b.*",
    "Tm-10": r"tm-?_?10|golfperiode bepaald uit de spectrale momenten (m-1 en m0|m0 en m-1)\b.*",
    "Tp": r"tp",
    "Fp": r"fp",
    "mwd": r"th0|gemiddelde golfrichting in het spectrale domein.*30 en \d{3,4} mhz.*",
}
_NO_VALUE = 999_999_999
_FORMAT = Conventions(
    _("Rijkswaterstaat table"),
    measured=True,
    convention="from",
    good_flags=("normale waarde", "00", "0"),
)


def find_headings(text: str) -> tuple[int, str, list[str], dict[str, int]] | None:
    """The line of Waterinfo's headings, their separator, the headings, and where ours are."""
    for at, line in enumerate(head_lines(text)[:20]):
        for separator in SEPARATORS[:4] if "datum" in line.lower() else ():
            cells = trimmed(split(line, separator))
            keys = [re.sub(r"\(.*|[\W_]", "", fold(cell)) for cell in cells]
            places = {
                ours: keys.index(found)
                for ours, theirs in _HEADINGS.items()
                if (found := next((key for key in theirs if key in keys), None))
            }
            if {"date", "clock", "variable", "value", "unit"} <= places.keys():
                return at + 1, separator, cells, places
    return None


def read_waterinfo(item: Item, text: str, request: Request) -> list[Piece] | None:
    """The record, or None if the text is something else."""
    if not (found := find_headings(text)):
        return None
    start, separator, headings, places = found
    zone = _zone(item, headings[places["clock"]], request)
    require_few_rows(item, text.count("\n"))
    rows, lines, ragged, width = [], [], 0, len(headings)
    needed = min(max(places.values()) + 2, width)  # a cell after the last shows it to be whole
    for at, line in enumerate(text.split("\n")[start:], start + 1):
        cells = split(line, separator)
        if len(cells) >= needed and not any(cells[width:]):
            rows.append([cells[n] for n in places.values()])
            lines.append(at)
        else:
            ragged += len(trimmed(cells)) > 1
    columns = {name: [row[n] for row in rows] for n, name in enumerate(places)}
    return [_read(table_of(item, columns, {}, lines=lines, ragged=ragged), zone, request)]


def _zone(item: Item, heading: str, request: Request) -> str:
    """The zone of a download's times.

    The historical download keeps to winter time all year. A chart's follows the Dutch clock.
    """
    if stated := re.search(r"(?i)(utc|gmt)( ?[+-]\d+)?", heading):
        return stated[0]
    if fold(heading).startswith("waarneming"):
        return "UTC+1"
    if not request.settings.timezone:
        problem = _("a chart's download from Waterinfo is in Dutch time, perhaps summer time.")
        raise request.ask(item, problem, "timezone: Europe/Amsterdam", 'timezone: "+01:00"')
    return ""


def _read(table: Table, zone: str, request: Request) -> Piece:
    frame, at = table.frame, table.names.index
    if frame.empty:
        raise no_waves(table.item, _("the list has no rows under its names."))
    codes = table.texts(at("variable"))
    names = {code: _quantity(code) for code in codes.unique()}
    values, unreadable, _unit = table.numbers(at("value"))
    values = np.where(np.abs(values) >= _NO_VALUE, np.nan, values)
    in_millihertz = table.texts(at("unit")).str.lower() == "mhz"
    numbers = pd.Series(np.where(in_millihertz, values / 1000, values), frame.index, object)
    frame[at("value")] = numbers.mask(unreadable, frame[at("value")])
    frame[at("unit")] = frame[at("unit")].mask(in_millihertz, "Hz")
    frame[at("variable")] = codes.map(names)
    frame[at("date")] = table.texts(at("date")) + " " + table.texts(at("clock"))
    table.names[at("date")] = f"time ({zone})" if zone else "time"
    notes: list[str] = []
    wide = widened(table, identifier(request), notes)
    if wide is None:
        problem = _(
            "it has no significant wave height (Hm0), only {found}. Download the height and "
            "the period in one file.",
            found=some([code for code in names if code]),
        )
        raise no_waves(table.item, problem)
    piece = read_as(_FORMAT, wide, with_defaults(request, date_order="dmy"))
    piece.columns = {key: "Th0" if name == "mwd" else name for key, name in piece.columns.items()}
    piece.warnings += notes
    return piece


def _quantity(code: str) -> str:
    return next((name for name, form in _QUANTITIES.items() if re.fullmatch(form, fold(code))), "")
