"""Sea ice: where the data says that a point is frozen, its waves are zero and not missing."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from reportgen import limits
from reportgen.readers.piece import LatLon, Piece, some
from reportgen.readers.tables.date_spellings import Times
from reportgen.text import fold
from reportgen.waves.calendar import HOUR, Timeline
from reportgen.waves.theory import Array, Mask, median, totals

ICE = "ice"  # the key of the share of the sea under ice, in a piece's values
# Our assumption. ECMWF's model gives no waves past 30 %, but its ice comes on another grid.
FROZEN_FROM = 0.15
FLAT_M = 0.01  # our assumption: some models leave a trace of a wave under ice
ICE_LATITUDE = 36.0  # our assumption: no sea freezes nearer the equator
_LEAST_GAP_DAYS = 5  # our assumption: a shorter gap is an outage
_NAME = re.compile(
    r"(si|sea ?ice|ice) ?(area )?(conc|concentration|cover|coverage|fraction|frac)( \w+)?"
    r"|(sic|ice|sea ?ice)( (pct|percent|percentage|tenths))?|siconca|icec|aice|fice|icecsfc"
)


def names_ice(label: str) -> bool:
    """Whether a column's or a variable's name stands for the share of the sea under ice."""
    words = re.findall(r"[a-z0-9]+", re.sub(r"[(\[].*", "", fold(label)))
    doubtful = {"error", "std", "qc", "flag", "anomaly", "uncertainty"} & set(words)
    is_length = re.search(r"[(\[]\s*c?m\s*[)\]]", label)  # a thickness
    return not (doubtful or is_length) and bool(_NAME.fullmatch(" ".join(words)))


def share(values: Array, units: str) -> Array:
    """Ice cover from 0 to 1, whether it is given so, in tenths or in per cent."""
    values = np.where((values >= 0) & (values <= 100.5), values, np.nan)
    if "tenths" in units.lower():
        return values / 10
    in_per_cent = re.search(r"%|percent|pct", units.lower()) or (values > 1.5).any()
    return values / 100 if in_per_cent else values


def store(piece: Piece, name: str, values: Array, units: str = "") -> None:
    """Put a column of ice cover in a piece."""
    piece.values[ICE], piece.columns[ICE] = share(values, f"{units} {name}"), name


def store_column(piece: Piece, names: Sequence[str], numbers: Callable[[int], Array]) -> None:
    """Take the ice cover from a table that has it. `numbers` reads a column by its index."""
    if (index := next((n for n, name in enumerate(names) if names_ice(name)), None)) is not None:
        store(piece, names[index], numbers(index))


def is_cover(piece: Piece) -> bool:
    """Whether a piece holds ice cover and no waves."""
    return piece.values.keys() == {ICE}


def add_frozen_rows(whole: Piece, covers: Sequence[Piece]) -> None:
    """Put empty rows in the gaps of a series, at its own step, where another file has ice."""
    if not covers or len(times := np.unique(whole.time)) < 3:
        return
    gaps = np.diff(times)
    step = np.sort(gaps)[len(gaps) // 2]
    if (times[-1] - times[0]) / step > limits.ROWS:
        return
    wide = np.flatnonzero(gaps > max(2 * step, 24 * HOUR))
    absent = [np.arange(times[n] + step, times[n + 1] - step // 2, step) for n in wide]
    added = np.concatenate([times[:0], *absent])
    added = added[np.any([cover_at(piece, added) >= FROZEN_FROM for piece in covers], axis=0)]
    at = np.searchsorted(whole.time, added)
    whole.time = np.insert(whole.time, at, added)
    whole.values = {name: np.insert(column, at, np.nan) for name, column in whole.values.items()}


def iced_times(whole: Piece, covers: Sequence[Piece]) -> Times:
    """The times of a series at which it, or another file, gives sea ice."""
    found = [whole.values.get(ICE, np.zeros(len(whole.time)))]
    found += [cover_at(piece, whole.time) for piece in covers]
    return whole.time[np.any([cover >= FROZEN_FROM for cover in found], axis=0)]


def freeze(whole: Piece, covers: Sequence[Piece]) -> Mask:
    """Give a height of zero to the rows that have ice and no waves, and return those rows."""
    cover = whole.values.pop(ICE, np.full(len(whole.time), np.nan))
    name = whole.columns.pop(ICE, "")
    for piece in covers:
        cover = np.where(np.isnan(cover), cover_at(piece, whole.time), cover)
        name = name or piece.columns[ICE]
    hs = whole.values["hs"]
    frozen: Mask = (cover >= FROZEN_FROM) & ~(hs > FLAT_M)
    if not frozen.any():
        return frozen
    if not (hs > 0).any():
        raise whole.item.error(
            f"it has no waves at any time, and '{name}' says that the sea is frozen. Add the "
            "months of open water, or choose a position further out."
        )
    for quantity, column in whole.values.items():
        nothing = 0.0 if quantity in ("hs", "power", "deep_power") else np.nan
        whole.values[quantity] = np.where(frozen, nothing, column)
    whole.warn(
        "The sea is frozen in {share:.0%} of the rows, by the ice cover in {name}. That time "
        "counts as zero height and power, and as closed to boats. Periods, directions and the "
        "tables of sea states describe open water. Loads from ice are not assessed.",
        share=float(frozen.sum() / (frozen | (hs > 0)).sum()),
        name=some([name]),
    )
    return frozen


def cover_at(piece: Piece, time: Times) -> Array:
    """The nearest reading of ice cover, if that is within its own step."""
    own, first = np.unique(piece.time, return_index=True)
    if not len(own):
        return np.full(len(time), np.nan)
    nearest = np.searchsorted(own[:-1] + np.diff(own) // 2, time)
    near = np.abs(time - own[nearest]) / HOUR <= Timeline.of(own).step_hours[nearest]
    return np.where(near, piece.values[ICE][first][nearest], np.nan)


def warn_of_winter_gaps(whole: Piece, listed: Times, position: LatLon | None) -> None:
    """Name ice where the same weeks of most winters are missing, and those of summer are not.

    `listed` are the times of all rows, with waves or without. The shares are our assumptions.
    """
    if position and abs(position[0]) < ICE_LATITUDE:
        return
    if len(whole.time) < 2 or median(np.diff(whole.time) / HOUR) > 24:
        return
    seen = whole.time.astype("M8[D]")
    seen = seen[np.append(True, seen[1:] != seen[:-1])]  # the times are in order
    listed = listed[(listed > seen[0] - 200) & (listed < seen[-1] + 200)]
    days = np.arange(listed.min().astype("M8[D]"), listed.max().astype("M8[D]") + 1)
    edges = np.concatenate([[days[0] - 1], seen, [days[-1] + 1]])
    after = np.searchsorted(edges, days)
    gap_days = (edges[after] - edges[after - 1]).astype(int)
    lost = (edges[after] != days) & (gap_days > _LEAST_GAP_DAYS)
    in_south = position is not None and position[0] < 0
    day = ((days - days.astype("M8[Y]")).astype(np.intp) + 182 * in_south) % 365
    losses, years = totals(day, lost, 365), np.bincount(day, minlength=365)
    is_model = position is not None and not whole.measured  # a model has no outages
    usual = (losses >= (1 if is_model else 2)) & (losses >= (0.5 if is_model else 0.7) * years)
    winter, summer = usual[:120], usual[196:274]  # January to April; mid-July to September
    if winter.sum() >= 7 and winter.mean() > 2 * summer.mean():
        whole.warn(
            "The record has no waves for weeks of the winter, which may be due to sea ice. If "
            "the sea was frozen then, its power was zero and the means here are too high. "
            "List a file of the ice cover (siconc in ERA5) with the series."
        )
