"""Rows of any step up to an hour as hourly means, with their gaps accounted for."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from reportgen.readers.island.clocks import HOUR, steps
from reportgen.readers.island.notes import Notes
from reportgen.readers.tables.date_spellings import Times
from reportgen.waves.theory import Array

LONGEST_FILLED_HOURS = 6
_MOST_REPEATED = 0.02  # of the times; more are several series in one column. Our assumption


@dataclass(frozen=True)
class Rows:
    """Values, each with the start of its step in UTC. NaN is a blank."""

    time: Times
    values: Array


def joined(parts: Sequence[Rows], notes: Notes) -> Rows:
    """Several files' rows in order of time, with one row for each time."""
    time = np.concatenate([part.time for part in parts])
    values = np.concatenate([part.values for part in parts])
    if not (np.diff(time) > np.timedelta64(0)).all():
        rows = pd.Series(values, time).groupby(level=0)
        differ = (rows.max() - rows.min()) > 1e-6 * rows.max().abs()
        if differ.any():
            _repeated(differ, notes)
        time, values = differ.index.to_numpy("M8[s]"), rows.mean().to_numpy()
    if (step := np.median(steps(time))) > HOUR:
        raise notes.refuse(
            f"the rows are {step / HOUR:,.3g} hours apart, which hides the course of each day. "
            "Give a row for every hour, or more often."
            + " Otherwise remove this block, and give plant.demand_mwh."
            * (notes.key == "demand")
        )
    return Rows(time, values)


def _repeated(differ: pd.Series, notes: Notes) -> None:
    first = differ.idxmax()
    if differ.sum() > max(12, _MOST_REPEATED * len(differ)):
        raise notes.refuse(
            f"{differ.sum():,} times have two or more different values, first {first} UTC. Sum "
            "any feeders or plants into one row for each time. If the hour is in a column of "
            "its own, name both.",
            "columns: {time: [DATE, HOUR]}",
        )
    notes.warn(
        "Some times have two different values, which are averaged ({times:,} in all, the first on "
        "{day:date}). If the clocks change for the summer, give the timezone by its name.",
        times=int(differ.sum()),
        day=pd.Timestamp(first).date(),
    )


def hourly_means(rows: Rows) -> Rows:
    """The mean of each hour of UTC that the rows cover at least by half."""
    start = rows.time.astype(int)
    length = np.minimum(np.minimum(steps(rows.time), HOUR), np.diff(start, append=start[-1] + HOUR))
    hour, past = np.divmod(start, HOUR)
    own = np.minimum(length, HOUR - past)  # the rest of a step lies in the next hour
    hours, index = np.unique(np.concatenate([hour, hour + 1]), return_inverse=True)
    values = np.tile(rows.values, 2)
    weight = np.concatenate([own, length - own]) / HOUR * np.isfinite(values)
    covered = np.bincount(index, weight)
    total, kept = np.bincount(index, weight * np.nan_to_num(values)), covered > 0.499
    return Rows((hours[kept] * HOUR).astype("M8[s]"), total[kept] / covered[kept])


def without_short_gaps(hours: Rows, notes: Notes) -> Rows:
    """Interpolate the short gaps between some hourly means, and warn of the long ones."""
    if not len(hours.time):
        raise notes.refuse("no hour has usable values for half of its length.")
    hour = hours.time.astype(int) // HOUR
    missing = np.diff(hour) - 1
    is_long = missing > LONGEST_FILLED_HOURS
    if is_long.any():
        notes.warn(
            "Gaps of over {most:d} hours are not interpolated. They hold {hours:,} hours in all, "
            "and the longest has {longest:,} hours from {day:date}.",
            most=LONGEST_FILLED_HOURS,
            hours=int(missing[is_long].sum()),
            longest=int(missing.max()),
            day=(hours.time[missing.argmax()] + np.timedelta64(1, "h")).item().date(),
        )
    short = np.where(is_long, 0, missing)
    if not short.any():
        return hours
    notes.assume(
        "Gaps of up to {most:d} hours are interpolated: {filled:,} of {total:,} hours.",
        most=LONGEST_FILLED_HOURS,
        filled=int(short.sum()),
        total=int(len(hour) + short.sum()),
    )
    added = [hour[:-1][short >= n] + n for n in range(1, LONGEST_FILLED_HOURS + 1)]
    every = np.sort(np.concatenate([hour, *added]))
    return Rows((every * HOUR).astype("M8[s]"), np.interp(every, hour, hours.values))
