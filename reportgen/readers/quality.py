"""Clean a series: leave out the rows that cannot be true, and count every one.

No threshold here is taken from a standard. Those written inside a check are our assumptions too.
"""

from collections.abc import Sequence

import numpy as np

from reportgen.errors import InputError
from reportgen.readers import ice
from reportgen.readers.checks import averages, out_of_water, physics, unit_changes
from reportgen.readers.flags import FLAGGED
from reportgen.readers.joining import (
    add_columns,
    covers_of,
    join_pieces,
    keep_shortest_leads,
    require_joined_period,
    require_one_place,
)
from reportgen.readers.piece import Piece, Request, some
from reportgen.readers.station_choice import keep_to_one_cell
from reportgen.text import counted
from reportgen.waves.calendar import HOUR
from reportgen.waves.geography import position_text
from reportgen.waves.record import PERIODS
from reportgen.waves.theory import Array, Mask
from reportgen.words import _, _n, _p

HIGHEST_HS_M = physics.HIGHEST_HS_M
PERIOD_RANGE_S = (1.0, 35.0)  # our assumption: wider than wind sea and swell together
STUCK_HOURS = 24  # our assumption: no real sea keeps both its height and its period for a day
_NOTABLE_ZEROS = 0.01  # our assumption: a smaller share of rows hardly moves the mean power
FURTHER_OUT = (
    "A wave model counts a cell near the coast as land, even where the place itself is at sea. "
    "Download a point further out, or an area around the site (ERA5's cells are 0.5° wide), and "
    "give the plant's own spot as 'plant.position'."
)
_STRAY_DAYS = 90  # our assumption: a lone row this far from the rest is misdated
_STRAY_RUN_DAYS = 3652  # our assumption: so are three rows, or 1 % of them, this far
_OTHER_YEARS = _("outside the years asked for")


def clean(pieces: Sequence[Piece], request: Request) -> Piece:
    """One series in time order, fit to use."""
    covers = [piece for piece in pieces if ice.is_cover(piece)]
    pieces = [piece for piece in pieces if not ice.is_cover(piece)]
    keep_to_one_cell(pieces, request)
    require_one_place(pieces)
    keep_shortest_leads(pieces)
    whole = join_pieces([piece for piece in pieces if "hs" in piece.values])
    _keep_years(whole, request)
    listed = whole.time
    extras = [piece for piece in pieces if "hs" not in piece.values]
    covers = covers_of(whole, covers, extras)
    ice.add_frozen_rows(whole, covers)
    whole.drop(~request.wants(whole.time), _OTHER_YEARS)
    iced = ice.iced_times(whole, covers)
    frozen = ice.freeze(whole, covers)
    zeros = ((whole.values["hs"] == 0) & ~frozen)[~np.isnan(whole.values["hs"])]
    is_blank = len(whole.time) > 0 and not _has_waves(whole.values["hs"])
    whole.drop(np.isnan(whole.values["hs"]), _("no wave height"))
    if zeros.any() and zeros.mean() > _NOTABLE_ZEROS:
        whole.warn(
            "{share:.1%} of the heights are zero and are left out as faults. If the sea "
            "was in fact flat or frozen then, the mean power is too high by that share.",
            share=float(zeros.mean()),
        )
    whole.drop(zeros, _("zero height"))
    unit_changes.drop_impossible_stretches(whole)
    whole.drop(whole.values["hs"] > HIGHEST_HS_M, _("impossible height"))
    _drop_stray_dates(whole)
    _drop_repeats(whole, request)
    for extra in extras:
        add_columns(whole, extra)
    require_joined_period(whole, extras, request)
    if extras:
        physics.check_columns(whole, request)
    position = whole.position or request.position
    if len(whole.time):
        calms = out_of_water.drop_noise(whole, np.isin(whole.time, iced), position)
        unit_changes.require_one_unit(whole, request, calms | np.isin(whole.time, iced))
        _require_waves_that_stand(whole, request)
        physics.check_rows(whole)
        _blank_impossible_periods(whole)
        averages.join_hours_of_months(whole)
        averages.warn_of_filled_hours(whole)
        _drop_spikes(whole)
        _drop_stuck(whole)
    if not len(whole.time):
        raise _nothing_left(whole, request, is_blank)
    for name in [name for name, column in whole.values.items() if np.isnan(column).all()]:
        del whole.values[name]
        whole.columns.pop(name, None)
    if not frozen.any():
        ice.warn_of_winter_gaps(whole, listed, position)
    return whole


def _has_waves(hs: Array) -> bool:
    return bool(((hs > 0) & (hs <= HIGHEST_HS_M)).any())


def _nothing_left(whole: Piece, request: Request, is_blank: bool) -> InputError:
    """The error for a series without a usable row. `is_blank` says that no row had waves."""
    why = "; ".join(f"{reason}: {count:,}" for reason, count in whole.dropped.items())
    problem = f"no usable row is left ({why or 'the table has no rows'})."
    if not is_blank or FLAGGED in whole.dropped:
        return whole.item.error(problem)
    problem += " Every height is blank, zero or a fill value"
    if whole.measured or request.settings.measured:
        return whole.item.error(
            f"{problem}, so this station measured no waves then. Choose other years, or another "
            "station."
        )
    where = f" at {position_text(*whole.position)}" if whole.position else ""
    return whole.item.error(f"{problem}, so the point{where} is probably land. {FURTHER_OUT}")


def _keep_years(whole: Piece, request: Request) -> None:
    if request.settings.years is None or not len(whole.time):
        return
    (first, last), wanted = request.settings.years, request.wants(whole.time)
    if not wanted.any():
        start, end = whole.time[[0, -1]].astype("M8[Y]")
        raise whole.item.error(
            f"the series runs from {start} to {end}, so '{request.block}.years: [{first}, {last}]' "
            "leaves no row. Change those years, or remove the setting."
        )
    if not wanted.all():
        whole.assume(
            "Only the years {first} to {last} are used, as the settings ask.",
            first=str(first),
            last=str(last),
        )
    whole.drop(~wanted, _OTHER_YEARS)


def _drop_stray_dates(whole: Piece) -> None:
    """A few rows dated far from all the others: a slip of the hand, or a clock that was reset."""
    count = len(whole.time)
    if count < 20:
        return
    days = np.diff(whole.time) / HOUR / 24
    before = np.arange(1, count)
    beyond = np.minimum(before, count - before)  # the rows on the lesser side of each gap
    lone = (beyond == 1) & (days > _STRAY_DAYS)
    run = (beyond <= max(0.01 * count, min(3, 0.05 * count))) & (days > _STRAY_RUN_DAYS)
    if not (lone | run).any():
        return
    cuts = before[(lone | run) & (days > 100 * np.median(days))]
    stray = np.ones(count, bool)
    stray[cuts[cuts < count / 2].max(initial=0) : cuts[cuts > count / 2].min(initial=count)] = False
    if stray.any():
        dates = list(dict.fromkeys(_day(whole, int(row)) for row in np.flatnonzero(stray)))
        whole.warn(
            "Rows dated far from the rest of the record are left out: {dates}. Check those dates.",
            dates=some(dates, 3),
        )
    whole.drop(stray, _("stray date"))


def _drop_repeats(whole: Piece, request: Request) -> None:
    repeat = np.zeros(len(whole.time), bool)
    repeat[1:] = whole.time[1:] == whole.time[:-1]
    if not repeat.any():
        return
    hs = whole.values["hs"]
    first = np.maximum.accumulate(np.where(repeat, 0, np.arange(len(hs))))
    differs = repeat & ~np.isclose(hs, hs[first], rtol=0.02, atol=0.051)
    if differs.sum() > max(2, 0.1 * len(hs)):
        raise request.ask(
            whole.item,
            f"{counted(differs.sum(), 'row')} repeat a time with another height, first at "
            f"{whole.time[differs][0]}. Several stations are mixed, or the times lack their hour. "
            "List the files of one station, or name the columns.",
            "columns: {station: NAME}",
            "columns: {time: [DATE, HOUR]}",
        )
    if differs.sum() > 0.001 * len(hs):
        warning = _n(
            "A time is repeated with another height in {count} row. "
            "The first row for each time is used.",
            "A time is repeated with another height in {count} rows. "
            "The first row for each time is used.",
            int(differs.sum()),
        )
        whole.warnings.append(warning)
    for column in whole.values.values():  # a repeat of the same height may fill a missing period
        gives = repeat & (hs == hs[first]) & np.isnan(column[first]) & np.isfinite(column)
        column[first[gives]] = column[gives]
    whole.drop(repeat, _("repeated time"))


def _require_waves_that_stand(whole: Piece, request: Request) -> None:
    hs = whole.values["hs"]
    for kind in (kind for kind in (*PERIODS, "tm") if kind in whole.values):
        period = whole.values[kind]
        # Real seas stay under about 1/15 by the peak period, and 1/10 by the shortest kind.
        steep = physics.steepness(hs, period) > (1 / 12 if kind in ("tp", "te") else 1 / 8)
        if steep.sum() > max(2, 0.1 * np.isfinite(period).sum()) and not request.settings.units.hs:
            raise request.ask(
                whole.item,
                f"{counted(steep.sum(), 'row')} have waves too high for their period, which "
                "would break. The heights may not be in metres: state their unit.",
                "units: {hs: ft}",
                "units: {hs: cm}",
                "units: {hs: m}",
            )


def _blank_impossible_periods(whole: Piece) -> None:
    for kind in (kind for kind in (*PERIODS, "tm") if kind in whole.values):
        period = whole.values[kind]
        outside = (period < PERIOD_RANGE_S[0]) | (period > PERIOD_RANGE_S[1])
        whole.blank(kind, outside, _("impossible period"))


def _drop_spikes(whole: Piece) -> None:
    """A lone reading far above both of its neighbours. A storm rises and falls over several."""
    hs, hours = whole.values["hs"], np.diff(whole.time) / HOUR
    if len(hs) < 3:
        return
    beside, reach = np.maximum(hs[:-2], hs[2:]), np.maximum(hours[:-1], hours[1:])
    own, factor = hs[1:-1], np.where(reach <= 3.1, 3.5, 6)
    hourly = (reach <= 1.1) & (own > 2 * beside) & (own > beside + 2)
    sparse = (reach <= 6.1) & (own > factor * beside) & (own > beside + 5)
    spike: Mask = np.pad((hourly | sparse) & (beside > 0), 1)
    if spike.any():
        highest = np.flatnonzero(spike)[np.argsort(-hs[spike])]
        shown = [_("{height:.1f} m on {day}", height=hs[i], day=_day(whole, i)) for i in highest]
        whole.assume("Lone readings left out as spikes: {readings}.", readings=some(shown, 3))
    whole.drop(spike, _p("reason for leaving a row out", "spike"))
    hs = whole.values["hs"]
    high = np.flatnonzero(hs >= max(np.partition(hs, -min(20, len(hs)))[-20:].min(), 5))
    for row in high[np.argsort(-hs[high], kind="stable")][:20]:  # these may be a storm, and stay
        near = slice(*np.searchsorted(whole.time, whole.time[row] + np.array([-12, 13]) * HOUR))
        if hs[row] > 0 and hs[row] > 4 * np.median(hs[near][hs[near] > 0]) + 5:
            whole.warn(
                "The height of {height:.1f} m on {day} stands far above the hours around it. "
                "It is kept, but check that it is real.",
                height=hs[row],
                day=_day(whole, row),
            )
            break


def _day(whole: Piece, row: int) -> str:
    """A row's date in ISO 8601."""
    return str(whole.time[row].astype("M8[D]"))


def _drop_stuck(whole: Piece) -> None:
    """Leave out rows whose height and periods all stay the same for a day.

    A rounded hindcast may repeat either one alone.
    """
    periods = np.array([whole.values[kind] for kind in (*PERIODS, "tm") if kind in whole.values])
    if not len(periods):
        return
    level = np.diff(whole.values["hs"]) == 0
    if not (level[:-2] & level[1:-1] & level[2:]).any():  # as in most records
        return
    unchanged = (periods[:, 1:] == periods[:, :-1]) | np.isnan(periods[:, 1:] + periods[:, :-1])
    same = level & (np.diff(whole.time) <= 6 * HOUR)
    same &= unchanged.all(axis=0) & (periods[:, 1:] == periods[:, :-1]).any(axis=0)
    starts = np.flatnonzero(np.concatenate([[True], ~same]))
    lengths = np.diff(starts, append=len(whole.time))
    hours = (whole.time[starts + lengths - 1] - whole.time[starts]) / HOUR
    frozen = hours >= STUCK_HOURS
    heights = whole.values["hs"][starts]
    if np.allclose(heights * 10, np.rint(heights * 10), atol=1e-3):
        # Heights rounded to 0.1 m that step gently into a run and out of it are honest.
        gentle = np.pad(np.abs(np.diff(heights)) < 0.11, 1, constant_values=len(starts) > 1)
        frozen &= ~(gentle[:-1] & gentle[1:] & (hours < 5 * STUCK_HOURS))
    stuck = np.repeat(frozen, lengths)
    if stuck.all():
        whole.warn(
            "Height and period stand still for days on end throughout the record. It is not "
            "real wave data, or the sensor was stuck: do not rely on any figure from it."
        )
        return
    stuck[starts] = False  # the first reading of a run was a real one
    whole.drop(stuck, _("stuck sensor"))
