"""Check the weather that a service sent, by the limits that a build applies.

A row is stored whole or not at all, so a missing row is all that a later fetch has to look for.
"""

import pandas as pd

from reportgen.readers.island import daily_course, plausible
from reportgen.readers.island.hourly import Rows
from reportgen.sources.contract import Location
from reportgen.sources.soundness import UnsoundError, require_alike, stands_still
from reportgen.words import _

_LIMITS = {
    "sunlight": plausible.SUNLIGHT_W_M2,
    "wind100": plausible.SPEED_M_S,
    "air": plausible.AIR_C,
}
_POLAR_DEG = 60  # nearer to the equator, no day is dark
_MONTH_HOURS = 720  # fewer rows may all be of one calm or one storm
_DAYLIGHT_W_M2 = 50  # dimmer hours say little of a revision


def is_whole(rows: pd.DataFrame) -> pd.Series:
    """Which rows have sunlight, wind and temperature, each within what is possible."""
    rows = rows.reindex(columns=[*_LIMITS])
    return pd.concat([rows[name].between(*_LIMITS[name]) for name in _LIMITS], axis=1).all(axis=1)


def checked(rows: pd.DataFrame, place: Location) -> pd.DataFrame:
    """The part of a reply to store, or an `UnsoundError`."""
    rows = rows.reindex(columns=[*_LIMITS])
    if rows.isna().all(axis=None):
        return rows[:0]
    is_stuck = rows.apply(stands_still)
    if is_polar := abs(place.lat) > _POLAR_DEG:
        is_stuck["sunlight"] &= rows["sunlight"] > 0
    sound = rows[is_whole(rows) & ~is_stuck.any(axis=1)]
    if sound.empty:
        raise UnsoundError(_("no hour has a usable sunlight, wind and temperature"))
    sound = sound.assign(sunlight=sound["sunlight"].clip(lower=0))
    if len(sound) >= 24 and not is_polar:
        if sound["sunlight"].max() < plausible.LEAST_PEAK_W_M2:
            raise UnsoundError(_("its sunlight is far too weak, as it would be in another unit"))
        starts = (sound.index - pd.Timedelta(hours=1)).to_numpy("M8[s]")
        late = daily_course.hours_from_noon(Rows(starts, sound["sunlight"].to_numpy()), place.lon)
        if abs(late) > daily_course.MOST_HOURS_FROM_NOON:
            raise UnsoundError(_("its sun shines at night, so its times are not in UTC"))
    if len(sound) >= _MONTH_HOURS and not plausible.is_usual_speed(sound["wind100"].median()):
        raise UnsoundError(_("its wind is far too strong or too weak, as in another unit"))
    return sound


def require_revision(old: pd.DataFrame, new: pd.DataFrame) -> None:
    """Refuse values too far from the stored ones to be a revision."""
    old = old[is_whole(old)].reindex(columns=[*_LIMITS])
    old["sunlight"] = old["sunlight"].where(old["sunlight"] > _DAYLIGHT_W_M2)
    require_alike(old, new, ["sunlight", "wind100"])
