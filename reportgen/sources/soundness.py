"""Check what a service sent as a build would, and let no unsound value replace a sound one."""

import re
import tempfile
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd

from reportgen.errors import InputError
from reportgen.readers.piece import Request
from reportgen.readers.quality import HIGHEST_HS_M, PERIOD_RANGE_S, STUCK_HOURS
from reportgen.readers.series import read_series
from reportgen.sources.contract import Location
from reportgen.sources.store import Stored
from reportgen.waves.record import PERIODS
from reportgen.words import _

# Our assumptions: no revision changes a week's typical height or period by this factor, and a
# week with fewer rows says too little.
_MOST_REVISED, _FEWEST_ROWS = 1.75, 8


class UnsoundError(Exception):
    """A reply is of no use as a whole. The message is a clause that says why."""


def is_height(rows: pd.DataFrame) -> pd.Series:
    """Which rows have a height that a sea can have."""
    return rows["hs"].between(0, HIGHEST_HS_M, inclusive="right")


def is_sea_state(rows: pd.DataFrame) -> pd.Series:
    """Which rows have such a height, and such a period too."""
    periods, (shortest, longest) = rows.filter(list(PERIODS)), PERIOD_RANGE_S
    return is_height(rows) & ((periods >= shortest) & (periods <= longest)).any(axis=1)


def has_waves(rows: pd.DataFrame) -> bool:
    """Whether any height is more than a blank, a zero or a fill value."""
    return bool(is_height(rows).any())


def checked(rows: pd.DataFrame, place: Location, *, measured: bool) -> pd.DataFrame:
    """The part of a reply to store, or an `UnsoundError`.

    A buoy's faults are part of its record, and a build counts them in the report. A model has
    none, so a row that fails is left out, to be asked for again. Its blank rows stay, as sea ice.
    """
    if rows["hs"].isna().all():
        return rows
    if not has_waves(rows):
        raise UnsoundError(_("every height is zero or a fill value"))
    used = _as_built(rows, place)
    is_stuck = pd.concat([stands_still(rows[c]) for c in rows.filter(["hs", *PERIODS])], axis=1)
    is_stuck = is_stuck.all(axis=1)
    is_sound = used["hs"].notna() & ~is_stuck
    if not is_sound.any():
        raise UnsoundError(_("its heights and periods stand still for days"))
    if measured:
        return rows
    if not is_sea_state(used).any():
        raise UnsoundError(_("it has no usable period"))
    if "direction" in used:
        is_filler = (rows["direction"] == 0) & stands_still(rows["direction"])
        used["direction"] = used["direction"].mask(is_filler)
    return used[is_sound | rows["hs"].isna()]


def require_revision(old: pd.DataFrame, new: pd.DataFrame) -> None:
    """Refuse values too far from the stored ones to be a revision, as those in feet would be."""
    require_alike(old[is_sea_state(old)], new, ["hs", *PERIODS])


def require_alike(old: pd.DataFrame, new: pd.DataFrame, names: list[str]) -> None:
    """The same for some columns of any subject, given the sound rows that are stored."""
    for name in old.columns.intersection(new.columns).intersection(names):
        ratios = (new[name] / old[name].mask(stands_still(old[name]))).dropna()
        weeks = ratios.groupby(ratios.index.to_numpy().astype("M8[W]"))
        for _week, ratio in weeks:
            typical = ratio.median()
            if len(ratio) >= _FEWEST_ROWS and not 1 / _MOST_REVISED < typical < _MOST_REVISED:
                why = _(
                    "its values around {day} are {ratio:.2g} times the stored ones. If the stored "
                    "ones are wrong, remove that year's file",
                    day=str(ratio.index[0].date()),
                    ratio=float(typical),
                )
                raise UnsoundError(why)


def merged(old: pd.DataFrame, new: pd.DataFrame, place: Location) -> pd.DataFrame:
    """Stored rows with the new ones laid over them, but for any that would be the worse for it."""
    try:
        sound = _as_built(old, place)
    except UnsoundError:
        sound = old * np.nan
    # A filler may look like a real value, but it does not change from hour to hour.
    is_filler = new.apply(stands_still) & sound.reindex_like(new).notna()
    rows = new.mask(is_filler).combine_first(old)
    with suppress(UnsoundError):  # a new value may be a spike only beside the stored ones
        spoilt = (sound.notna() & _as_built(rows, place).reindex_like(sound).isna()).any(axis=1)
        rows.loc[spoilt.index[spoilt], old.columns] = old[spoilt]
    return rows


def _as_built(rows: pd.DataFrame, place: Location) -> pd.DataFrame:
    """The same rows, with a blank for each value that a build would not use."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "reply.csv")
        finite = rows.where(np.isfinite(rows)).dropna(axis=1, how="all")
        path.write_bytes(Stored("service", place, finite).to_bytes())
        try:
            record = read_series([path], Request())
        except InputError as error:  # the rest of the message is advice on a user's own file
            problem = re.sub(r"^.*?reply\.csv[:\d]* ", "", str(error))
            raise UnsoundError(re.split(r"\.(?:\s|$)", problem)[0]) from None
    used = pd.DataFrame(dict(record.values), pd.DatetimeIndex(record.time))
    return rows.where(used.reindex_like(rows).notna())


def stands_still(column: pd.Series) -> pd.Series:
    """Which values are in a run of one number that lasts for a day or more."""
    runs = column.index.to_series().groupby((column != column.shift()).cumsum())
    lasts = runs.transform("last") - runs.transform("first")
    return (lasts >= pd.Timedelta(hours=STUCK_HOURS)) & (runs.transform("size") > 3)
