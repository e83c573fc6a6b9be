"""Hold the columns that were read to what a sea can do, whatever the file's format.

The order Tz <= Tm01 <= Te holds for any spectrum, by the Cauchy-Schwarz inequality on its moments.
A regular wave in deep water breaks at a steepness of 1/7 (Michell, 1893). Every margin and every
other threshold here is our assumption.
"""

from collections.abc import Mapping
from itertools import permutations

import numpy as np

from reportgen.readers.piece import Piece, Request, quoted
from reportgen.waves.record import PERIODS
from reportgen.waves.theory import Array, Mask, median
from reportgen.words import _, _n

CLIMATE_M = 10.0  # the highest median height, unless the site file confirms metres
STORM_M = 20.0
HIGHEST_HS_M = 25.0  # a margin over the highest ever measured, about 20 m
_FEWEST_ROWS = 8  # for a median to speak for a column
_MANY_ROWS = 200  # for a median to speak for a climate, not for one storm or swell
_LONGEST_SWELL = np.timedelta64(7, "D")
_BREAKING = 1 / 7
_CALM_M = 0.25  # below it a buoy's periods are mostly noise
# The range of the median ratio of two columns in a real sea.
_RATIOS = {
    ("hmax", "hs"): (0.98, 3.5),
    ("tz", "te"): (0.3, 1.03),
    ("tm01", "te"): (0.35, 1.03),
    ("tz", "tm01"): (0.4, 1.05),
    ("tz", "tp"): (0.2, 1.05),
    ("tm01", "tp"): (0.2, 1.08),
    ("te", "tp"): (0.35, 1.1),
}
# In short seas, a little swell or an instrument's cut-off can lift a mean period over the peak's.
_SHORT_SEA_S = 4.5
_SHORT_SEA_RATIOS = {("tz", "tp"): 1.15, ("tm01", "tp"): 1.2, ("te", "tp"): 1.5}
# The greatest ratios within any tenth of a record, for pairs that one spell of weather cannot turn
# round.
_STRETCH_RATIOS = {("hs", "hmax"): 1.2, ("tz", "te"): 1.1, ("tz", "tp"): 1.25}
_LONGEST_MEDIAN_S = {"te": 18.0, "tp": 21.0, "tz": 15.0, "tm01": 16.0}
_STEEPNESS = {"te": (1e-4, 0.065), "tp": (5e-5, 0.055), "tz": (2e-4, 0.1), "tm01": (2e-4, 0.09)}

Pair = tuple[str, str]


def check_columns(piece: Piece, request: Request) -> None:
    """Refuse columns that cannot be what their names say, and show the reading that passes.

    A column that the site file names is believed, and one that power does not rest on is left
    out. Either brings a warning.
    """
    _check_height_against_period(piece, request)
    _check_typical_height(piece, request)
    _check_highest_wave(piece, request)
    _check_order_of_periods(piece, request)
    _check_stretches(piece, request)
    _check_climate(piece, request)


def _median(values: Array, fewest: int = _FEWEST_ROWS) -> float:
    known = values[np.isfinite(values) & (values > 0)]
    return median(known) if len(known) >= fewest else np.nan


def _ratio(values: Mapping[str, Array], pair: Pair) -> float:
    return _median(_ratios(values, pair)) if set(pair) <= values.keys() else np.nan


def _ratios(values: Mapping[str, Array], pair: Pair) -> Array:
    """One column over another in each row; NaN for periods in a calm."""
    is_calm = "hs" in values and "hs" not in pair and values["hs"] < _CALM_M
    return np.where(is_calm, np.nan, values[pair[0]] / values[pair[1]])


def _failing(values: Mapping[str, Array]) -> list[Pair]:
    return [pair for pair in _unusual(values) if not _fits_a_mixed_sea(values, pair)]


def _fits_a_mixed_sea(values: Mapping[str, Array], pair: Pair) -> bool:
    """Whether swell and chop together could give an unusual ratio of two periods."""
    ratio, low = _ratio(values, pair), _RATIOS[pair][0]
    if pair not in _SHORT_SEA_RATIOS:
        return False
    is_short = _median(values["tp"]) < _SHORT_SEA_S
    return low / 2 < ratio < low or (is_short and 1 < ratio <= _SHORT_SEA_RATIOS[pair])


def _unusual(values: Mapping[str, Array]) -> list[Pair]:
    ratios = {pair: _ratio(values, pair) for pair in _RATIOS}
    return [p for p, (low, high) in _RATIOS.items() if ratios[p] < low or ratios[p] > high]


def steepness(hs: Array, period: Array) -> Array:
    """Height over deep-water wavelength, g T² / 2π."""
    return hs / (1.56 * period**2)


def would_break(hs: Array, period: Array) -> Mask:
    """The rows that are too steep to stand. A period under a second is a fault of its own."""
    return (steepness(hs, period) > 1.25 * _BREAKING) & (period >= 1)


def _periods(piece: Piece) -> list[str]:
    """The kinds of period in the piece. Power rests on the first."""
    return [kind for kind in PERIODS if kind in piece.values]


def _is_one_swell(piece: Piece) -> bool:
    time = piece.time[~np.isnat(piece.time)]
    return len(time) > 0 and bool(np.ptp(time) <= _LONGEST_SWELL)


def _is_named(quantity: str, request: Request) -> bool:
    columns = request.settings.columns
    return bool(getattr(columns, quantity) or (quantity == "tp" and columns.fp))


def _setting(names: Mapping[str, str]) -> str:
    """The line of a site file that takes each quantity from this column."""
    entries = [
        f"fp: {quoted(name[2:])}" if (q, name[:2]) == ("tp", "1/") else f"{q}: {quoted(name)}"
        for q, name in names.items()
    ]
    return f"columns: {{{', '.join(entries)}}}"


def _leave_out(piece: Piece, quantity: str, against: str) -> None:
    piece.warn(
        "The column {name} is not used: no sea gives such values beside those of {other}.",
        name=piece.columns.pop(quantity),
        other=piece.columns[against],
    )
    del piece.values[quantity]


def _check_height_against_period(piece: Piece, request: Request) -> None:
    """Refuse waves that would all break, but would stand if height and period changed places."""
    if "hs" not in piece.values or _is_named("hs", request) or request.settings.units.hs:
        return
    hs, names = piece.values["hs"], piece.columns
    for kind in _periods(piece):
        period = piece.values[kind]
        breaks = _median(steepness(hs, period)) > 2 * _BREAKING
        if breaks and _median(steepness(period, hs)) < _STEEPNESS[kind][1]:
            problem = _(
                "waves of {hs:.3g} m in '{height}' would break at the {period:.3g} s in "
                "'{name}'. The two columns fit a sea if they change places; or the heights are "
                "not in metres.",
                hs=_median(hs),
                height=names["hs"],
                period=_median(period),
                name=names[kind],
            )
            swapped = _setting({"hs": names[kind], kind: names["hs"]})
            raise request.ask(piece.item, problem, swapped, "units: {hs: cm}", "units: {hs: ft}")


def wrong_unit(
    piece: Piece, request: Request, name: str, typical: float, unit: str | None
) -> Exception:
    """The error for heights whose median no sea has. It offers every unit but the one tried."""
    return request.ask(
        piece.item,
        f"the median of '{name}' is {typical:.3g} m, which no sea has. Check its unit.",
        *(f"units: {{hs: {other}}}" for other in ("cm", "mm", "ft", "m") if other != unit),
        "columns: {hs: NAME}",
    )


def _check_typical_height(piece: Piece, request: Request) -> None:
    """Refuse a median height that no climate has.

    Only the record of one storm is so high throughout, and the site file must confirm it.
    """
    hs = piece.values.get("hs", np.array([]))
    if not (typical := _median(hs, 1)) > CLIMATE_M:
        return
    steep = any(_median(steepness(hs, piece.values[k]), 1) > _BREAKING for k in _periods(piece))
    is_storm = not steep and _is_one_swell(piece)
    if not (is_storm and request.settings.units.hs):
        raise wrong_unit(piece, request, piece.columns["hs"], typical, None if is_storm else "m")


def _check_highest_wave(piece: Piece, request: Request) -> None:
    pair = ("hmax", "hs")
    if pair not in _failing(piece.values):
        return
    ratio, names = _ratio(piece.values, pair), piece.columns
    if ratio > 1 or _is_named("hs", request):
        _leave_out(piece, *pair)
        return
    problem = _(
        "the significant height '{hs}' is typically {times:.2g} times the highest wave '{hmax}', "
        "and no sea has it so. Say which column is the significant height.",
        hs=names["hs"],
        hmax=names["hmax"],
        times=1 / ratio,
    )
    readings = [{"hs": names["hmax"], "hmax": names["hs"]}] if 1 / ratio < _RATIOS[pair][1] else []
    raise request.ask(piece.item, problem, *map(_setting, [*readings, {"hs": names["hs"]}]))


def _check_order_of_periods(piece: Piece, request: Request) -> None:
    while failing := _failing(piece.values):
        pair, basis = failing[0], _periods(piece)[0]
        named = [kind for kind in pair if _is_named(kind, request)]
        if len(named) == 2:
            piece.warn(
                "The periods in {name} and {other} are used as the site file names them, but "
                "no sea gives such values together.",
                name=piece.columns[pair[0]],
                other=piece.columns[pair[1]],
            )
            return
        # The period that power rests on is kept if a third period agrees with it, and not with the
        # other of the pair.
        foe = next(kind for kind in pair if kind != basis)
        is_outvoted = len(failing) > 1 and all(foe in other for other in failing)
        if named or basis not in pair or is_outvoted:
            kept = named[0] if named else min(pair, key=list(PERIODS).index)
            _leave_out(piece, next(kind for kind in pair if kind != kept), kept)
        else:
            raise _misordered(piece, request, pair)
    for short, long in _unusual(piece.values):
        piece.warn(
            "The period in {name} is typically {ratio:.2f} times that in {other}, which only "
            "swell mixed with short waves gives. Check that each column has the right name.",
            name=piece.columns[short],
            other=piece.columns[long],
            ratio=_ratio(piece.values, (short, long)),
        )


def _misordered(piece: Piece, request: Request, pair: Pair) -> Exception:
    names, values, kinds = piece.columns, piece.values, _periods(piece)
    problem = _(
        "'{name}' is read as {kind} and '{other}' as {other_kind}, but the first is typically "
        "{ratio:.2f} times the second, and no sea has it so. Say which period is which.",
        name=names[pair[0]],
        kind=PERIODS[pair[0]][0],
        other=names[pair[1]],
        other_kind=PERIODS[pair[1]][0],
        ratio=_ratio(values, pair),
    )
    are_periods = not any(names[kind].startswith("1/") for kind in kinds)
    orders = (dict(zip(kinds, order, strict=True)) for order in permutations(kinds))
    passing = [
        {kind: names[source] for kind, source in order.items()}
        for order in orders
        if are_periods and not _failing(values | {kind: values[s] for kind, s in order.items()})
    ]
    readings = [*passing[:2], *({kind: names[kind]} for kind in pair)]
    return request.ask(piece.item, problem, *map(_setting, readings))


def _check_stretches(piece: Piece, request: Request) -> None:
    """Columns that change places part of the way through, as when two exports are pasted up."""
    for (short, long), most in _STRETCH_RATIOS.items():
        if not {short, long} <= piece.values.keys():
            continue
        ratio = _ratios(piece.values, (short, long))
        rows = np.flatnonzero(np.isfinite(ratio) & (ratio > 0) & ~np.isnat(piece.time))
        if len(rows) < _MANY_ROWS:
            continue
        for block in np.array_split(rows, 10):
            if not ((ratio[block] > most) & (ratio[block] < 3.5)).mean() > 0.9:
                continue
            day = str(piece.time[block[len(block) // 2]].astype("M8[D]"))
            values = {"name": piece.columns[short], "other": piece.columns[long], "day": day}
            if not (_is_named(short, request) or _is_named(long, request)):
                problem = _(
                    "'{name}' and '{other}' seem to change places in the rows around {day}. Put "
                    "those rows in a file of their own, under the right names; or confirm the "
                    "columns.",
                    **values,
                )
                raise request.ask(piece.item, problem, _setting({short: piece.columns[short]}))
            piece.warn(
                "{name} and {other} seem to change places in the rows around {day}.", **values
            )
            break


def _check_climate(piece: Piece, request: Request) -> None:
    """A period that is too long for any coast, or out of proportion to the height."""
    for kind in _periods(piece):
        period, name = _median(piece.values[kind], _MANY_ROWS), piece.columns[kind]
        others = [k for k in _periods(piece) if k != kind]
        is_too_long = period > _LONGEST_MEDIAN_S[kind] and not _is_named(kind, request)
        if is_too_long and not (kind == "tp" and _is_one_swell(piece)):
            if others and _periods(piece)[0] != kind:
                _leave_out(piece, kind, others[0])
                continue
            problem = _(
                "the median of '{name}' is {period:.3g} s, which is too long for the {kind} of "
                "any coast. Name the column of periods, or confirm this one.",
                name=name,
                period=period,
                kind=PERIODS[kind][0],
            )
            raise request.ask(piece.item, problem, "columns: {tp: NAME}", _setting({kind: name}))
    for kind in _periods(piece)[:1] if "hs" in piece.values else ():
        hs, period_s = piece.values["hs"], piece.values[kind]
        typical, (low, high) = _median(steepness(hs, period_s), _MANY_ROWS), _STEEPNESS[kind]
        if typical < low or typical > high:
            piece.warn(
                "A typical period of {period:.3g} s in {name} hardly fits a typical height of "
                "{hs:.3g} m. Check the kind of period and the unit of height.",
                period=_median(period_s),
                name=piece.columns[kind],
                hs=_median(hs),
            )


def check_rows(piece: Piece) -> None:
    """Single rows whose height is above their highest wave, or too steep to stand.

    The value that strays further from the rows around it is the false one.
    """
    if "hs" not in piece.values:
        return
    if "hmax" in piece.values:
        hmax = piece.values["hmax"]
        _settle(piece, "hmax", (hmax > 0) & (piece.values["hs"] > 1.1 * hmax + 0.1))
    for kind in _periods(piece):
        hs = piece.values["hs"]
        # Quality control has its own reason for heights out of range.
        _settle(piece, kind, would_break(hs, piece.values[kind]) & (hs <= HIGHEST_HS_M))


def _settle(piece: Piece, other: str, clash: Mask) -> None:
    hs, values = piece.values["hs"], piece.values[other]
    sound = np.flatnonzero(~clash & (hs > 0) & (hs <= HIGHEST_HS_M) & (values > 0))
    if not clash.any() or not len(sound):
        return
    rows = np.flatnonzero(clash)
    near = sound.take(np.searchsorted(sound, rows)[:, None] + np.arange(-3, 3), mode="clip")
    too_high = hs[rows] / np.median(hs[near], axis=1)
    too_low = np.median(values[near], axis=1) / values[rows]
    false_height = np.zeros(len(hs), bool)
    false_height[rows] = too_high > too_low
    name = piece.columns[other]
    piece.blank(other, clash & ~false_height, _("{name} does not fit the height", name=name))
    if false_height.any():
        highest = np.argmax(np.where(false_height, hs, 0))
        warning = _n(
            "In {count} row the height cannot be true beside {name}, and is left out: "
            "{height:.1f} m on {day}.",
            "In {count} rows the height cannot be true beside {name}, and is left out. The "
            "highest is {height:.1f} m on {day}.",
            int(false_height.sum()),
            name=name,
            height=float(hs[highest]),
            day=str(piece.time[highest].astype("M8[D]")),
        )
        piece.warnings.append(warning)
        piece.drop(false_height, _("height does not fit {name}", name=name))
