"""Choose a column for each quantity, and bring it to our units and conventions."""

import dataclasses
from collections.abc import Sequence

import numpy as np

from reportgen.readers.archives import Item
from reportgen.readers.checks import angles, physics, rivals
from reportgen.readers.names import METRES, WAVE_QUANTITIES, Meaning
from reportgen.readers.piece import Piece, Request, converted_to_metres, quoted, some
from reportgen.readers.tables.timed import NINES, named_times, position_of
from reportgen.text import fold
from reportgen.waves.record import PERIODS
from reportgen.waves.theory import Array, median
from reportgen.words import Message, _

_FREQUENCIES = {"fp": "tp", "fe": "te", "fz": "tz"}
_HIGHEST_PEAK_HZ = 0.5  # our assumption: no sea that is worth a report peaks under 2 s
_SETTABLE = ("hs", "te", "tp", "tz", "tm01", "fp", "hmax", "direction", "station", "flag")

Chosen = dict[str, int]  # the index of the column that gives each quantity


def assigned(request: Request) -> dict[str, str]:
    """The quantity that the site file gives to each column, by folded name."""
    names = {fold(name): quantity for quantity, name in _named(request).items()}
    return names | {fold(name): "time" for name in named_times(request)}


def _named(request: Request) -> dict[str, str]:
    return {q: name for q in _SETTABLE if (name := getattr(request.settings.columns, q))}


def choose(item: Item, request: Request, names: Sequence[str], meanings: list[Meaning]) -> Chosen:
    """The column for each quantity: the site file's choice, else the best for the total sea."""
    chosen = {q: position_of(item, request, name, names) for q, name in _named(request).items()}
    for quantity, index in chosen.items():
        meanings[index] = dataclasses.replace(meanings[index], quantity=quantity, partial=False)
    for quantity in dict.fromkeys(m.quantity for m in meanings if m.quantity):
        named = [index for index, meaning in enumerate(meanings) if meaning.quantity == quantity]
        usable = [n for n in named if not (meanings[n].partial or meanings[n].flags)]
        if quantity in chosen or not usable:
            continue
        ranks = {index: rivals.rank(names, meanings, index) for index in usable}
        tied = [index for index in usable if ranks[index] == min(ranks.values())]
        namesakes = quantity == "direction" and " #" in names[tied[0]]  # the wind's, perhaps
        if len(tied) > 1 and (quantity in ("hs", *PERIODS) or namesakes):
            raise request.ask(
                item,
                f"several columns could be {quantity}: {some([names[i] for i in tied])}.",
                *(f"columns: {{{quantity}: {quoted(names[index])}}}" for index in tied[:4]),
            )
        chosen[quantity] = tied[0]
        if quantity in WAVE_QUANTITIES:
            meanings[tied[0]] = rivals.explained(names, meanings, tied[0], usable)
    return chosen


def store(piece: Piece, request: Request, name: str, meaning: Meaning, raw: Array) -> None:
    """Put a column in the piece, without its fill values."""
    quantity = meaning.quantity
    if quantity not in WAVE_QUANTITIES:
        return
    values = np.where(np.abs(raw) < 1e30, raw, np.nan)
    if quantity in ("hs", "hmax"):
        values = _metres(piece, request, name, meaning, values)
    elif quantity == "direction":
        values = _degrees(piece, request, name, meaning, values)
    else:
        values = np.where((values <= 0) | is_nines(values), np.nan, values)
        if meaning.unit == "ms":
            values = values / 1000
            piece.assume("Periods are converted from milliseconds to seconds.")
        if quantity in _FREQUENCIES:
            quantity, name, values = _FREQUENCIES[quantity], f"1/{name}", 1 / values
            if quantity in piece.values:
                return
        _check_period(piece, request, name, meaning.unit, values)
    if np.isfinite(values).any() or quantity == "hs":
        piece.values[quantity], piece.columns[quantity] = values, name
        piece.assumptions += meaning.notes
        piece.warnings += meaning.doubts
    if fold(name) == "mwp" and quantity == "te":
        piece.assume("The column mwp is the energy period, as ERA5 defines it.")


def is_nines(values: Array) -> np.ndarray:
    """Which values are the usual fills."""
    return np.isin(np.round(values, 3), NINES) | (values >= 32_767)


def _median(values: Array) -> float:
    return median(values[values > 0])


def _metres(piece: Piece, request: Request, name: str, meaning: Meaning, raw: Array) -> Array:
    setting = request.settings.units.hs
    unit = setting or meaning.unit or "m"
    if unit not in METRES:
        if meaning.quantity == "hmax":
            return np.full(len(raw), np.nan)
        problem = _("the unit of the height '{name}' is not a length.", name=name)
        raise request.ask(piece.item, problem, "units: {hs: m}", "columns: {hs: NAME}")
    values = raw * METRES[unit]
    fill = (raw < 0) | (is_nines(raw) & (values > 9))  # 99 cm is a real height
    suspect = np.isin(np.round(values, 3), (9.99, 9.999))
    if suspect.sum() > max(2, ((values > 9) & (values < 11) & ~suspect).sum()):
        fill |= suspect
    values = np.where(fill, np.nan, values)
    if meaning.quantity == "hmax":
        return values
    typical = _median(values)
    # A series in metres is allowed more here, since its other columns will tell a storm from a
    # period under the height's name.
    most = physics.STORM_M if unit == "m" and len(piece.time) else physics.CLIMATE_M
    has_seas = (values >= 0.2).sum() > 0.05 * (values > 0).sum()  # between spells of ice
    if typical > most or (typical < 0.02 and not has_seas):
        raise physics.wrong_unit(piece, request, name, typical, unit)
    if setting and meaning.unit and setting != meaning.unit:
        piece.warnings.append(_overruled_unit(meaning.unit, setting))
    if unit != "m":
        piece.assumptions.append(converted_to_metres(unit))
    elif not (setting or meaning.unit):
        piece.assume("The file states no unit for heights; they are taken as metres.")
    return values


def _overruled_unit(stated: str, used: str) -> Message:
    if stated not in METRES:
        return _(
            "The file's unit for heights is not a length. The site file says {used}, which was "
            "used.",
            used=used,
        )
    if stated == "fathom":
        return _(
            "The file gives heights in fathom, but the site file says {used}, which was used.",
            used=used,
        )
    return _(
        "The file gives heights in {stated}, but the site file says {used}, which was used.",
        stated=stated,
        used=used,
    )


def _check_period(
    piece: Piece, request: Request, name: str, unit: str | None, values: Array
) -> None:
    typical, hs = _median(values), _median(piece.values.get("hs", np.array([])))
    if typical < 1 and not name.startswith("1/"):
        could_stand = physics.steepness(np.array(hs), np.array(typical)) < 1 / 7
        if could_stand and (unit in ("s", "ms") or typical > _HIGHEST_PEAK_HZ):
            raise piece.item.error(
                f"its waves are typically {hs:.2g} m high, with a period of {typical:.2g} s in "
                f"'{name}'. Those are ripples, as in a pond or a laboratory's basin, and no sea to "
                "assess. For a scale model, convert the record to full scale."
            )
        problem = f"the median of '{name}' is {typical:.3g}, which is a frequency, not a period."
        raise request.ask(piece.item, problem, f"columns: {{fp: {quoted(name)}}}")
    if typical < 1 or typical > 25:
        raise piece.item.error(
            f"the median of '{name}' is {typical:.3g} s, which no sea has. Give periods in "
            "seconds and frequencies in Hz, or name the right column under "
            f"{request.block}.columns."
        )


def _degrees(piece: Piece, request: Request, name: str, meaning: Meaning, raw: Array) -> Array:
    values = angles.in_degrees(piece, request, name, meaning.unit, raw)
    passes_180 = ((values > 180.5) & (values <= 360)).any()
    signed = not passes_180 and len(np.unique(values[values < 0])) > 3
    fill = (values > 360.5) | (values < (-180.5 if signed else 0)) | np.isclose(values, -99.9)
    fill |= (values == -99) & ((values == -99).sum() > 2 + 3 * (np.abs(values + 99) <= 2).sum() / 5)
    values = np.where(fill, np.nan, values)
    convention = request.settings.direction_convention or meaning.convention
    if np.isfinite(values).any():
        piece.assumptions.append(CONVENTION_NOTES[convention])
    return coming_from(values, convention)


def coming_from(degrees: Array, convention: str | None) -> Array:
    """Directions in some convention as "coming from", clockwise from north."""
    if convention == "to":
        return (degrees + 180) % 360
    return (270 - degrees) % 360 if convention == "cartesian" else degrees % 360


CONVENTION_NOTES = {
    None: _(
        "The file states no convention for directions; they are taken as “coming from”, "
        "clockwise from north."
    ),
    "from": _("Directions are “coming from”, clockwise from north."),
    "to": _("The file's directions are “going to”; they are turned by 180° to “coming from”."),
    "cartesian": _(
        "The file's directions are anticlockwise from east; they are converted to "
        "“coming from”, clockwise from north."
    ),
}


def require_named_period(piece: Piece, request: Request) -> None:
    """Refuse a record whose only period is of no stated kind: the kinds differ by up to 30 %.

    Every reader calls this once its columns are stored, so they are held to physics here too.
    """
    unnamed = piece.columns.get("tm") or piece.columns.get("period")
    if unnamed and not piece.columns.keys() & PERIODS.keys():
        raise request.ask(
            piece.item,
            f"'{unnamed}' does not say which kind of period it is, and wave power depends on that.",
            *(
                f"columns: {{{kind}: {quoted(unnamed)}}}".ljust(34) + f"  # the {words}"
                for kind, (_symbol, words) in PERIODS.items()
            ),
        )
    piece.values.pop("period", None)
    piece.columns.pop("period", None)
    if len(piece.time):  # a SWAN table of points runs into the surf, where the checks do not hold
        physics.check_columns(piece, request)
