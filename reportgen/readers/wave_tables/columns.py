"""Decide what each column of a table holds."""

import dataclasses
import re

from reportgen.readers import quantities, station_choice
from reportgen.readers.archives import Item
from reportgen.readers.names import (
    VAGUE,
    WAVE_QUANTITIES,
    Identify,
    Meaning,
    fits_unit,
    identify,
    swh_is_swell,
)
from reportgen.readers.piece import NoWavesError, Piece, Request, no_waves, quoted, some
from reportgen.readers.tables.cells import split
from reportgen.readers.tables.labels import spellings, unit_of
from reportgen.readers.tables.parsing import Table
from reportgen.readers.wave_tables import heightless, providers
from reportgen.text import fold
from reportgen.waves.record import PERIODS
from reportgen.words import _

_HEIGHT = r"(?:significant[ _]wave[ _]height|hs|swh|hm0|vhm0)"
# The highest sea state of a day or a month, as in wave_height_max. Hmax is a single wave.
MAXIMA = re.compile(
    rf"(?i)\b(?:(?:{_HEIGHT}|wave_height)[ _(]+(?:(?:daily|monthly)[ _])?max(?:imum)?"
    rf"|(?:(?:daily|monthly)[ _])?max(?:imum)?[ _]{_HEIGHT})(?![a-z])"
)


def identifier(request: Request) -> Identify:
    """Tells the meaning of a name, with the site file's own columns first."""
    assigned = quantities.assigned(request)

    def meaning(name: str) -> Meaning:
        found, (whole, bare) = identify(name), spellings(name)
        if quantity := assigned.get(whole) or assigned.get(bare):
            return dataclasses.replace(found, quantity=quantity, partial=False)
        return Meaning("tm", 900) if whole == "tmp" else found  # kept for NORA3

    return meaning


def column_meanings(
    table: Table, provider: providers.Provider, piece: Piece, request: Request
) -> list[Meaning]:
    """The meaning of each column, judged by its name and by the names beside it."""
    names = [fold(name) for name in table.names]
    assigned = quantities.assigned(request)
    # Tp1 is the peak period, unless Tp2 shows it to be one of several partitions.
    numbered_parts = any(re.fullmatch(r"(hs|hm0|tp|te)[ _]?2", name) for name in names)
    convention = providers.stated_convention(table.preamble) if provider.by_names else None
    metres = provider.metres and not (provider.by_names and providers.mentions_unit(table.preamble))
    ndbc_parts = swh_is_swell(table.names)
    # Other providers write MWP too, and mean another period.
    from_era5 = providers.proves_era5(table.preamble, table.names)
    like_era5 = not ndbc_parts and ("mwd" in table.names or "swh" in map(_bare, names))
    noted = providers.described(table.preamble)
    meanings = []
    for index, (name, unit) in enumerate(zip(names, map(unit_of, table.units), strict=True)):
        meaning = identify(provider.aliases.get(name, table.names[index]))
        if note := noted.get(table.names[index]):
            meaning = _as_noted(meaning, note)
        is_numbered = numbered_parts and re.fullmatch(r"(hs|hm0|tp|te)[ _]?\d", name)
        partial = meaning.partial or bool(is_numbered)
        if _bare(name) == "swh" and not note:  # NDBC's swell height, or the total
            meaning = identify(name)
            partial = meaning.partial or ndbc_parts
        if re.match(r"mwp\b", name) and not (from_era5 or note):
            if not like_era5:
                meaning = Meaning("tm")
            elif not (assigned.keys() & {name, "mwp"} or request.settings.columns.te):
                piece.warn(
                    "The column {name} is taken as the energy period, as in ERA5, but nothing "
                    "shows that the table is ERA5's. Name its kind under 'columns': te, tz or "
                    "tm01.",
                    name=table.names[index],
                )
        rain = name == "tp" and "swh" in names and bool({"pp1d", "mwp"} & set(names))
        usable = index in table.frame and fits_unit(meaning.quantity, unit) and not rain
        assumed = "m" if metres and meaning.quantity in ("hs", "hmax") else None
        meanings.append(
            dataclasses.replace(
                meaning,
                quantity=assigned.get(name) or (meaning.quantity if usable else None),
                unit=meaning.unit or unit or assumed,
                convention=meaning.convention or convention or provider.convention,
                partial=partial,
            )
        )
    _mark_groups(table, meanings)
    _settle_letter_h(table, meanings)
    _settle_bare_height(table, meanings)
    sites = list(dict.fromkeys(m.site for m in meanings if m.site and m.quantity == "hs"))
    if sites and not request.settings.columns.hs:
        site = sites[station_choice.pick_station(piece, request, sites)]
        meanings = [m if m.site in (None, site) else Meaning() for m in meanings]
    for index, meaning in enumerate(meanings):  # an empty column gives way to its next best
        rivals = [n for n, m in enumerate(meanings) if m.quantity == meaning.quantity]
        rivals.remove(index)
        if meaning.quantity in WAVE_QUANTITIES and rivals and table.frame[index].isna().all():
            meanings[index] = Meaning()
            better = [n for n in rivals if meaning.rank < meanings[n].rank and not meaning.partial]
            for n in better:
                why = _(
                    "The column {used} is used, since {other} is empty.",
                    used=table.names[n],
                    other=table.names[index],
                )
                meanings[n] = dataclasses.replace(meanings[n], notes=(*meanings[n].notes, why))
    return meanings


def _bare(name: str) -> str:
    return spellings(name)[1]


def _as_noted(own: Meaning, note: list[str]) -> Meaning:
    """A column's meaning, given its standard name and perhaps a description and a unit."""
    standard = identify(note[0])
    if standard.quantity not in WAVE_QUANTITIES:
        return own
    return dataclasses.replace(
        own if own.quantity == standard.quantity else standard,
        unit=own.unit or unit_of(note[-1]),
        convention=standard.convention or own.convention,
        partial=own.partial or (standard.partial and own.quantity not in ("te", "tz", "tm01")),
    )


def _settle_letter_h(table: Table, meanings: list[Meaning]) -> None:
    """H is the hour or the height, as its values say."""
    for index, name in enumerate(table.names):
        if meanings[index].quantity != "hour" or not heightless.is_letter_h(name):
            continue
        alone = not any(meaning.quantity == "hs" for meaning in meanings)
        if not heightless.is_height(table, index, alone):
            continue
        if not alone:
            meanings[index] = Meaning()
            continue
        why = _(
            "The column {name} is taken as the significant height: its values are not hours.",
            name=name,
        )
        meanings[index] = Meaning("hs", VAGUE, meanings[index].unit, notes=(why,))


def _settle_bare_height(table: Table, meanings: list[Meaning]) -> None:
    """A column called "height" is the waves' if it stands beside a period and no other height."""
    found = {meaning.quantity for meaning in meanings}
    if "hs" in found or not found & {*PERIODS, "tm", "period", "fp"}:
        return
    for index, name in enumerate(table.names):
        if heightless.is_bare_height(name) and index in table.frame:
            why = _(
                "The column {name} is taken as the significant height: it is the only height "
                "beside the period.",
                name=name,
            )
            meanings[index] = Meaning("hs", VAGUE, meanings[index].unit, notes=(why,))


def require_placed_unit(
    table: Table, height: Meaning, meanings: list[Meaning], request: Request
) -> None:
    """Ask for the unit if feet or centimetres are mentioned, but not beside the height."""
    if height.unit or request.settings.units.hs:
        return
    cells = [" ".join(set(table.texts(n))) for n, m in enumerate(meanings) if m.quantity == "units"]
    named = zip(table.names, table.units, strict=True)
    loose = [unit for name, unit in named if identify(name).quantity in WAVE_QUANTITIES]
    if unit := providers.mentions_unit([*table.preamble, *loose, *cells]):
        problem = f"the file mentions '{unit}', but the column of heights has no unit."
        raise request.ask(table.item, problem, f"units: {{hs: {unit}}}", "units: {hs: m}")


def _mark_groups(table: Table, meanings: list[Meaning]) -> None:
    """Tell names apart by the line above them: Maximum, TOTAL SEA, WIND SEA, SWELL."""
    above = fold(table.preamble[-1]) if table.preamble else ""
    for cells in (split(above, mark) for mark in ",;\t" if mark in above):
        for index, (cell, meaning) in enumerate(zip(cells, meanings, strict=False)):
            if meaning.quantity == "hs" and re.fullmatch(r"max\w*\.?", cell.strip()):
                meanings[index] = dataclasses.replace(meaning, quantity="hmax")
    groups = groups_above(table, meanings)
    if len(groups) > 1 and not any(meanings[columns[0]].partial for _group, columns in groups):
        for n in (n for group, own in groups if group not in ("total", "combined") for n in own):
            is_wave = meanings[n].quantity in WAVE_QUANTITIES
            meanings[n] = dataclasses.replace(meanings[n], partial=is_wave)


def groups_above(table: Table, meanings: list[Meaning]) -> list[tuple[str, range]]:
    """The columns under each of TOTAL SEA, WIND SEA and SWELL, if each starts with a height."""
    above = fold(table.preamble[-1]) if table.preamble else ""
    groups = re.findall(r"total|combined|wind.?(?:sea|waves?)|swell", above)
    starts = [n for n, meaning in enumerate(meanings) if meaning.quantity == "hs"]
    columns = map(range, starts, [*starts[1:], len(meanings)])
    return list(zip(groups, columns, strict=True)) if len(groups) == len(starts) else []


def no_total_sea(
    item: Item, request: Request, names: list[str], meanings: list[Meaning]
) -> Exception:
    """The error for a table without the height of the whole sea."""
    parts = [names[n] for n, meaning in enumerate(meanings) if meaning.quantity == "hs"]
    if not parts:
        return no_height(item, request, some(names))
    return request.ask(
        item,
        f"its heights ({some(parts)}) are for swell or wind sea alone, not the total sea. "
        "If one is the total sea after all, name it.",
        f"columns: {{hs: {quoted(parts[0])}}}",
    )


def only_maxima(item: Item, names: str) -> NoWavesError | None:
    """The error for a table whose height is the highest of each day or month, if it is."""
    if not (maxima := MAXIMA.search(names)):
        return None
    return no_waves(
        item,
        f"'{maxima[0]}' holds the highest sea of each day or month. Such maxima would "
        "overstate the power: download the hourly significant wave height and period.",
    )


def no_height(item: Item, request: Request, names: str) -> NoWavesError:
    """The error for columns of which none is known as a height."""
    if error := only_maxima(item, names):
        return error
    problem = _(
        "no column holds a significant wave height. It has: {names}. If one of them is the "
        "height, name it.",
        names=names,
    )
    return NoWavesError(*request.ask(item, problem, "columns: {hs: NAME, tp: NAME}").args)
