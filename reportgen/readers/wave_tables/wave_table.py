"""The one reader for tables of wave data, whoever made them."""

import dataclasses
import re

import numpy as np

from reportgen.errors import InputError
from reportgen.readers import flags, ice, quantities
from reportgen.readers.archives import Item
from reportgen.readers.checks import rivals
from reportgen.readers.names import METRES, WAVE_QUANTITIES, Identify, Meaning
from reportgen.readers.piece import Piece, Request, some
from reportgen.readers.quantities import Chosen
from reportgen.readers.tables import preamble, thousands, timed
from reportgen.readers.tables.parsing import Table, checked_head, numbered
from reportgen.readers.wave_tables import (
    beside_total,
    heightless,
    places,
    providers,
    sections,
    stand_ins,
    twins,
)
from reportgen.readers.wave_tables.columns import (
    MAXIMA,
    column_meanings,
    no_total_sea,
    require_placed_unit,
)
from reportgen.readers.wave_tables.forecast_rows import store_leads
from reportgen.readers.wave_tables.headerless import by_numbers
from reportgen.readers.wave_tables.vocabulary import find_header, table_under
from reportgen.text import fold
from reportgen.waves.theory import Mask
from reportgen.words import _, _n

_PLAIN_FORMATS = {"workbook": _("spreadsheet"), "parquet": "Parquet"}
_HIGHEST_M = 100  # above any wave, and above a fill of 9,999 cm


def text_table(item: Item, text: str, identify: Identify, key: str = "hs") -> Table | None:
    """The table in a text, or None if no header names the key quantity.

    For the height, a table will also do that calls it H or just "height".
    """
    text, line = sections.only_the_record(text, identify) if key == "hs" else (text, None)
    table = _table_in(item, text, identify, key)
    if table and line:
        note = _(
            "{file} holds several tables. The one at line {line:d} is used, since it alone has "
            "a series of wave heights.",
            file=item.name,
            line=line,
        )
        table.assumptions.append(note)
    return table


def _table_in(item: Item, text: str, identify: Identify, key: str) -> Table | None:
    head = checked_head(item, text)
    header = find_header(head, identify, key)
    if key == "hs":
        header = by_numbers(head, header, identify) or header
    if header:
        return table_under(item, text, header, identify, key)
    if key == "hs" and (header := heightless.with_letter_h(head, identify)):
        table = table_under(item, text, header, heightless.h_as_height(identify), key)
        letters = [n for n, name in enumerate(table.names) if heightless.is_letter_h(name)]
        is_named = any(map(heightless.is_bare_height, table.names))
        if is_named or any(heightless.is_height(table, n, alone=True) for n in letters):
            return table
    return None


def read_table(table: Table, request: Request) -> Piece:
    """The rows of a table.

    A SWAN table of points comes back without times, and a table of periods alone without heights.
    """
    provider = providers.of_table(table)
    plain = _PLAIN_FORMATS.get(table.item.kind, _("text table"))
    piece = Piece(table.item, provider.name if provider.patterns else plain)
    piece.measured = provider.measured
    piece.position = providers.stated_position(table.preamble)
    piece.depth_m = providers.stated_depth(table.preamble)
    piece.warnings += table.warnings
    piece.assumptions += table.assumptions
    names = numbered(table.names)
    request = heightless.own_columns(table.item, names, request)
    meanings = column_meanings(table, provider, piece, request)
    columns = timed.find_time(table, meanings, request)
    if not columns and not any(meaning.quantity == "hs" for meaning in meanings):
        raise no_total_sea(table.item, request, names, meanings)
    if not columns and provider is not providers.SWAN:
        raise timed.no_time(table, request)
    _ungroup_heights(table, meanings, piece, request)
    twins.prefer_one_unit(table, meanings)
    twins.follow_named_height(names, meanings, request)
    chosen = quantities.choose(table.item, request, names, meanings)
    if "hs" in chosen:
        require_placed_unit(table, meanings[chosen["hs"]], meanings, request)
    elif not heightless.is_companion(names, meanings):
        raise no_total_sea(table.item, request, names, meanings)
    covers = [index for index, name in enumerate(table.names) if ice.names_ice(name)]
    subject = [*(chosen[q] for q in WAVE_QUANTITIES if q in chosen), *covers][0]
    has_period = (chosen.keys() & WAVE_QUANTITIES) - {"hs", "hmax", "direction"}
    if columns and "hs" in chosen and not has_period:
        piece.assumptions += rivals.unused_periods(names, meanings)
    if "direction" not in chosen:
        piece.assumptions += rivals.unused_directions(names, meanings)
    elif columns and provider is providers.SWAN and not request.settings.direction_convention:
        piece.warn(
            "SWAN gives directions anticlockwise from east unless run with SET NAUTICAL. They "
            "are taken as nautical: set 'direction_convention' to 'from' or 'cartesian'."
        )
    if "lon" in chosen and _is_west_positive(table, chosen["lon"], provider):
        table.frame[chosen["lon"]] = -table.numbers(chosen["lon"])[0]
    if columns:
        places.keep_one(table, chosen, subject, columns, piece, request)
        with_order = timed.with_defaults(request, date_order=provider.date_order)
        timed.store_times(table, columns, piece, with_order, provider.zone)
    unreadable = _read_values(table, chosen, meanings, piece, request)
    stand_ins.fill_gaps(table, chosen, names, meanings, piece, request)
    if not columns:
        quantities.require_named_period(piece, request)
        piece.values |= {q: table.numbers(chosen[q])[0] for q in ("depth", "x", "y") if q in chosen}
        piece.values |= beside_total.swan_transport(table)
        return piece
    if "hs" in piece.values:
        beside_total.store(table, names, meanings, chosen, piece, request)
        twins.warn_of_mixed_sources(names, meanings, chosen, piece)
        if MAXIMA.search(names[chosen["hs"]]):
            piece.warn(
                "By its name, the column “{name}” holds the highest sea of each day or month. "
                "If so, the power is overstated: use a record of every sea state.",
                name=names[chosen["hs"]],
            )
    ice.store_column(piece, table.names, lambda index: table.numbers(index)[0])
    flagged = _apply_flags(table, chosen, meanings, provider, piece, request)
    if ice.ICE in piece.values and "hs" in piece.values:  # under ice, the flag says "missing"
        flagged &= (piece.values["hs"] > 0) | ~(piece.values[ice.ICE] >= ice.FROZEN_FROM)
    if "lead" in chosen:
        store_leads(table, chosen["lead"], piece)
    unusable = timed.rows_without_time(table, columns[0], piece, request)
    _check_heights(table, subject, unreadable & ~np.isnat(piece.time), piece, request)
    unusable |= {_("unreadable height"): unreadable, flags.FLAGGED: flagged}
    timed.drop_rows(table, piece, unusable)
    quantities.require_named_period(piece, request)  # flagged rows have no say in its checks
    if provider is providers.NDBC:
        _join_directions(piece)
    return piece


def _is_west_positive(table: Table, column: int, provider: providers.Provider) -> bool:
    """Whether longitudes count westwards. The column's own word overrules its provider's custom."""
    label = fold(f"{table.names[column]} {table.units[column]}")
    lon = table.numbers(column)[0]
    is_signed = ((lon < 0) & (lon >= -180)).sum() > (lon > 0).sum()
    if re.search(r"east|\be\b", label) or is_signed:
        return False
    return provider.west_positive or bool(re.search(r"west|\bw\b", label))


def _ungroup_heights(table: Table, meanings: list[Meaning], piece: Piece, request: Request) -> None:
    """Read 1,250 as thousands among heights in centimetres or millimetres."""
    for column, meaning in enumerate(meanings):
        if meaning.quantity not in ("hs", "hmax") or column not in table.frame:
            continue
        try:
            values, _unreadable, in_cells = table.numbers(column)
        except InputError:  # it is raised again if the column is used
            continue
        unit = request.settings.units.hs or in_cells or meaning.unit
        has_hundreds = ((values >= 100) & (values < 999) & (values % 1 == 0)).mean() > 0.01
        if unit in ("cm", "mm") or (unit is None and has_hundreds):
            cells = table.doubtful(column, _HIGHEST_M / METRES[unit or "mm"])
            if len(cells):
                table.ungroup(cells, column)
                piece.assumptions.append(thousands.read_as_thousands(cells.iloc[0]))


def _read_values(
    table: Table, chosen: Chosen, meanings: list[Meaning], piece: Piece, request: Request
) -> Mask:
    """Store each quantity, and return the rows whose height is not a number."""
    names, fill = numbered(table.names), preamble.stated_fill(table.preamble)
    bad_height = np.zeros(len(table.frame), bool)
    for quantity in (q for q in WAVE_QUANTITIES if q in chosen):
        index = chosen[quantity]
        values, unreadable, unit = table.numbers(index)
        if quantity == "direction" and unreadable.any():
            values = np.where(unreadable, beside_total.compass(table.texts(index)), values)
            unreadable &= np.isnan(values)
        if fill is not None and not (quantity == "direction" and 0 <= fill <= 360):
            values = np.where(values == fill, np.nan, values)
        meaning = dataclasses.replace(meanings[index], unit=unit or meanings[index].unit)
        quantities.store(piece, request, names[index], meaning, values)
        if quantity == "hs":
            bad_height = unreadable
        elif lost := int((unreadable & np.isfinite(piece.values.get("hs", 0.0))).sum()):
            piece.blanked[_("unreadable value in {column}", column=names[index])] += lost
    return bad_height


def _apply_flags(
    table: Table,
    chosen: Chosen,
    meanings: list[Meaning],
    provider: providers.Provider,
    piece: Piece,
    request: Request,
) -> Mask:
    flagged = np.zeros(len(table.frame), bool)
    about = {
        index: meaning.flags
        for index, meaning in enumerate(meanings)
        if meaning.flags in chosen and meaning.rank == meanings[chosen[str(meaning.flags)]].rank
    }
    if "flag" in chosen:
        about[chosen["flag"]] = "hs"
    for index, quantity in about.items():
        cells, name = table.texts(index), table.names[index]
        if provider.flag_costs and not request.settings.good_flags:
            rows = flags.by_costs(piece, name, cells, provider.flag_costs)
        else:
            is_ocean = re.fullmatch(r"v\w+_qc|waveflagprimary|.*qc_agg", fold(name))
            try:
                rows = flags.bad_rows(piece, request, name, cells, "ocean" if is_ocean else None)
            except InputError:
                if "status" not in fold(name) or request.settings.columns.flag:
                    raise
                piece.warn(  # it may not be about quality
                    "The column {name} takes the values {values}, and all are kept. If some mark "
                    "bad rows, list the others under good_flags.",
                    name=name,
                    values=some(sorted(set(cells) - {""})),
                )
                continue
        is_for_all = quantity == "hs" and "hs" not in piece.values
        flagged |= rows if is_for_all else flags.reject(piece, str(quantity), rows)
    return flagged


def _check_heights(table: Table, column: int, rows: Mask, piece: Piece, request: Request) -> None:
    """Refuse many rows whose height is not a number, and warn of a few."""
    if first := timed.first_unreadable(table, column, rows, "height", request):
        warning = _n(
            "In {file}, the height cannot be read in {count} row of {total:,}, which are left "
            "out. The first is “{found}” on line {line}.",
            "In {file}, the height cannot be read in {count} rows of {total:,}, which are left "
            "out. The first is “{found}” on line {line}.",
            int(rows.sum()),
            **first,
        )
        piece.warnings.append(warning)


def _join_directions(piece: Piece) -> None:
    """Join a period and a direction on neighbouring rows, as NDBC's realtime files give them."""
    if not {"hs", "tp", "direction"} <= piece.values.keys():
        return
    hs, tp, direction = (piece.values[name] for name in ("hs", "tp", "direction"))
    if (np.isfinite(tp) & np.isfinite(direction)).any():
        return
    joined = direction.copy()
    for shift in (1, -1):
        near = np.abs(np.roll(piece.time, shift) - piece.time) <= np.timedelta64(10, "m")
        take = near & (np.roll(hs, shift) == hs) & np.isnan(joined)
        joined[take] = np.roll(direction, shift)[take]
    piece.values["direction"] = joined
    piece.assume(
        "Periods and directions stand on different rows; each period takes the direction given "
        "with the same height within ten minutes."
    )
