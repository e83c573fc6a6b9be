"""Choose the wave record among the tables of a nested file, and read it."""

import re
from collections.abc import Sequence
from typing import Any

from reportgen.readers.archives import Item
from reportgen.readers.exports.named_columns import Conventions, read_as, table_of
from reportgen.readers.exports.nested import NestedTable, tables_in
from reportgen.readers.names import WAVE_QUANTITIES, identify
from reportgen.readers.piece import Piece, Request, no_waves, quoted, some
from reportgen.readers.station_choice import nearest_station, pick_station
from reportgen.readers.tables.parsing import Table
from reportgen.readers.tables.timed import with_settings
from reportgen.readers.wave_tables import heightless
from reportgen.readers.wave_tables.columns import identifier, no_height
from reportgen.readers.wave_tables.long_form import widened
from reportgen.readers.wave_tables.places import position_of
from reportgen.text import fold
from reportgen.waves.record import PERIODS
from reportgen.words import _

# As in its CSV files, a Spotter's mean period is Tm01.
_SPOTTER = Conventions(
    _("Sofar Spotter JSON"),
    measured=True,
    aliases={"meanPeriod": "tm01", "significantWaveHeight": "hm0 (m)"},
    convention="from",
)
_ABOUT_THE_RECORD = re.compile(r"(?i)^lat|^lon|zone|utc|unit|depth|missing|fill|direc")


def read_nested(
    item: Item, root: Any, format: Conventions, request: Request, advice: str
) -> list[Piece]:
    """The record in nested data. `advice` says what to do if it holds no table at all."""
    found = list(tables_in(item, root))
    waves = [(one, table) for one in found if (table := _wave_table(item, one, request))]
    if not waves:
        waves = [(one, _table(item, one)) for one in found if _needs_no_hs(one, request)]
    if not waves:
        names = list(dict.fromkeys(name for one in found for name in one.columns))
        raise no_height(item, request, some(names, 24)) if names else no_waves(item, advice)
    place = _place(item, [one for one, _table in waves], request)
    waves = [(one, table) for one, table in waves if _name(one) == place]
    choice = Piece(item, format.name)
    if any("location_id" in one.around for one, _table in waves):
        first = waves[0][0]  # Open-Meteo numbers every place but the first
        first.around = {"location_id": 0} | first.around
    stations = list(dict.fromkeys(filter(None, (_station(one) for one, _table in waves))))
    if len(stations) > 1 or request.settings.station in stations:
        positions = {str(_station(one)): position_of(table) for one, table in waves}
        nearest = nearest_station(request, positions)
        station = stations[pick_station(choice, request, stations, nearest)]
        waves = [(one, table) for one, table in waves if _station(one) == station]
        request = with_settings(request, station=None)
    pieces = []
    for one, table in waves:
        _require_even(item, one)
        piece = read_as(_SPOTTER if _is_spotter(one) else format, table, request)
        piece.assumptions += choice.assumptions
        piece.station = piece.station or _spotter_id(one)
        pieces.append(piece)
    return pieces


def _wave_table(item: Item, found: NestedTable, request: Request) -> Table | None:
    meaning = identifier(request)
    quantities = {meaning(name).quantity for name in found.columns}
    if "hs" not in quantities and not {"variable", "value"} <= quantities:
        return None
    table = _table(item, found)
    return table if "hs" in quantities else widened(table, meaning)


def _needs_no_hs(found: NestedTable, request: Request) -> bool:
    """Whether a table has H beside a period, or is one to join to another file's heights."""
    names = list(found.columns)
    meanings = list(map(identifier(request), names))
    if any(heightless.is_letter_h(name) or heightless.is_bare_height(name) for name in names):
        return any(meaning.quantity in PERIODS for meaning in meanings)
    return heightless.is_companion(names, meanings)


def _table(item: Item, found: NestedTable) -> Table:
    stated = {name: str(found.around.get(f"unit of {name}") or "") for name in found.columns}
    units = stated | {name: unit for name, unit in found.units.items() if unit}
    notes = [
        f"{key}: {value}"[:200]
        for key, value in found.around.items()
        if _ABOUT_THE_RECORD.search(key) and key.removeprefix("unit of ") not in found.columns
    ]
    return table_of(item, found.columns, units, [*notes[:100], ""], ragged=found.ragged)


def _name(found: NestedTable) -> str:
    return ".".join(filter(None, found.path)) or "."


def _place(item: Item, tables: Sequence[NestedTable], request: Request) -> str:
    """Where the record lies: at the one place with times and the total sea, or as the site says."""
    places = list(dict.fromkeys(map(_name, tables)))
    wanted = request.settings.sheet
    if named := [place for place in places if wanted and fold(place) == fold(wanted)]:
        return named[0]
    whole = [one for one in tables if not re.search(r"(?i)swell|wind|partition", _name(one))]
    meaning = identifier(request)
    dated = [x for x in whole if any(meaning(n).quantity in ("time", "year") for n in x.columns)]
    likely = list(dict.fromkeys(map(_name, dated or whole)))
    if len(likely) == 1 and not (wanted and len(places) > 1):
        return likely[0]
    problem = _("it holds wave data under {places}. Name the total sea's.", places=some(places))
    raise request.ask(item, problem, *(f"sheet: {quoted(place)}" for place in places[:4]))


def _spotter_id(found: NestedTable) -> str | None:
    return str(found.around["spotterId"]) if found.around.get("spotterId") else None


def _station(found: NestedTable) -> str | None:
    names = [key for key in found.around if identify(key).quantity == "station"]
    best = min(names, key=lambda key: identify(key).rank, default=None)
    return _spotter_id(found) or (str(found.around[best]) if best else None)


def _is_spotter(found: NestedTable) -> bool:
    spreads = found.columns.keys() & {"peakDirectionalSpread", "meanDirectionalSpread"}
    return bool(_spotter_id(found) or spreads) and "significantWaveHeight" in found.columns


def _require_even(item: Item, found: NestedTable) -> None:
    """Refuse a list of times or periods whose length differs from that of the heights."""
    present = {identify(name).quantity for name in found.columns}
    for name, length in found.uneven.items():
        meaning = identify(name)
        if meaning.quantity in {"time", *WAVE_QUANTITIES} - present and not meaning.partial:
            problem = _(
                "'{name}' has a length of {found:,} and the heights of {wanted:,}, so they "
                "cannot be matched. Give each a value for every time.",
                name=name[:60],
                found=length,
                wanted=len(next(iter(found.columns.values()))),
            )
            raise item.error(problem)
