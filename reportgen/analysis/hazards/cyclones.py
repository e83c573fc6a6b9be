"""Which of the greatest storms came with a tropical cyclone, and which cyclones the record missed.

The limits are our assumptions.
"""

from dataclasses import dataclass, field, replace
from typing import ClassVar, Literal

import numpy as np

from reportgen.analysis.hazards.extremes import COARSEST_HOURS, Extremes
from reportgen.waves.calendar import HOUR, Timeline
from reportgen.waves.geography import distance_km
from reportgen.waves.theory import Array
from reportgen.waves.tracks import Tracks
from reportgen.words import _, _n

WITHIN_HOURS = 24
WITHIN_KM = 500
LEAST_WIND_KT = 34  # a gale, from which a system counts as a tropical storm
KM_PER_KT = 4  # a cyclone this near, for each knot of its wind, may bring one of the highest seas
_PASSING_HOURS = 12  # either side of its nearest fix
_MOST_NAMED = 5
_GAP_HOURS = 366 * 24  # so long without a fix in a hemisphere is a gap in the file
_DRAWN_HOURS = 5 * 24  # either side of the nearest fix

Outcome = Literal["cyclone", "no_cyclone", "no_wind", "no_tracks"]


@dataclass(frozen=True)
class Fix:
    """Where a cyclone was nearest to the site."""

    storm: str
    """The cyclone's id in the file of tracks."""
    name: str
    """Its name."""
    time: np.datetime64
    """The time of that point of its track."""
    lat: float
    """Its latitude then."""
    lon: float
    """Its longitude then."""
    distance_km: float
    """Its distance from the site then."""
    wind_kt: float
    """Its wind speed then."""
    track: tuple[Array, Array] = field(metadata={"json": False})  # latitudes and longitudes


@dataclass(frozen=True)
class Match:
    """What the tracks say of one storm's peak."""

    time: np.datetime64
    """The time of the storm's peak."""
    outcome: Outcome
    """Whether a cyclone of gale force was within 500 km and 24 hours. With `no_wind` a track was
    near but gives no wind speed. With `no_tracks` the file does not cover that time or place.
    """
    cyclone: Fix | None = None


@dataclass(frozen=True)
class Cyclones:
    """The tracks' answer for each of the greatest storms, the highest first."""

    file: str
    """The name of the file of tracks."""
    storms: tuple[Match, ...]
    make_the_tail: bool
    """Whether the highest storm came with a cyclone, or three of the five highest did."""
    reach_the_site: bool
    """Whether any track in the file comes within 500 km of the site, at any date."""
    missed: tuple[Fix, ...] = ()
    """The cyclones that passed close by in a gap of the record, the strongest for its distance
    first.
    """
    within_hours: ClassVar[int] = WITHIN_HOURS
    within_km: ClassVar[int] = WITHIN_KM
    least_wind_kt: ClassVar[int] = LEAST_WIND_KT

    @property
    def found(self) -> list[Fix]:
        """The cyclones that came with a storm."""
        return [storm.cyclone for storm in self.storms if storm.cyclone]

    def dates(self, outcome: Outcome) -> list[np.datetime64]:
        """The peaks with an outcome, in order of time."""
        return sorted(storm.time for storm in self.storms if storm.outcome == outcome)


def match(tracks: Tracks, position: tuple[float, float], time: np.datetime64) -> Match:
    """The nearest fix of gale force close to a peak; the earlier wins a tie."""
    rows = np.flatnonzero(np.abs(tracks.time - time) <= WITHIN_HOURS * HOUR)
    km = distance_km(tracks.lat[rows], tracks.lon[rows], position)
    rows, km = rows[km <= WITHIN_KM], km[km <= WITHIN_KM]
    wind = tracks.wind_kt[rows]
    if (strong := wind >= LEAST_WIND_KT).any():
        nearest = int(np.argmin(np.where(strong, km.round(6), np.inf)))
        return Match(time, "cyclone", _fix(tracks, int(rows[nearest]), float(km[nearest])))
    if len(rows) and np.isnan(wind).all():
        return Match(time, "no_wind")
    return Match(time, "no_cyclone" if _covers(tracks, position[0], time) else "no_tracks")


def _fix(tracks: Tracks, row: int, km: float) -> Fix:
    id, own = tracks.storm[row], tracks.storm == tracks.storm[row]
    name = tracks.name[row] or next(filter(None, tracks.name[own]), None)
    drawn = own & (np.abs(tracks.time - tracks.time[row]) <= _DRAWN_HOURS * HOUR)
    return Fix(
        storm=id,
        name=name or _("unnamed cyclone {id}", id=id),
        time=tracks.time[row],
        lat=float(tracks.lat[row]),
        lon=round(float(tracks.lon[row]), 6),
        distance_km=km,
        wind_kt=float(tracks.wind_kt[row]),
        track=(tracks.lat[drawn], tracks.lon[drawn]),
    )


def _covers(tracks: Tracks, lat: float, time: np.datetime64) -> bool:
    """Whether the site's hemisphere has fixes on both sides of a time, with no gap between."""
    times = tracks.time[(tracks.lat >= 0) == (lat >= 0)]
    before, after = times[times <= time], times[times >= time]
    return bool(len(before) and len(after) and after[0] - before[-1] <= _GAP_HOURS * HOUR)


def missed(tracks: Tracks, position: tuple[float, float], timeline: Timeline) -> tuple[Fix, ...]:
    """The cyclones that passed close during a gap, or just as the record began or ended."""
    km, edge = distance_km(tracks.lat, tracks.lon, position), WITHIN_HOURS * HOUR
    is_close = (tracks.wind_kt >= LEAST_WIND_KT) & (km <= WITHIN_KM)
    is_close &= km <= KM_PER_KT * tracks.wind_kt
    rows = np.flatnonzero(is_close)
    nearest: dict[str, int] = {}
    for row in rows[np.argsort(km[rows] / tracks.wind_kt[rows], kind="stable")]:
        nearest.setdefault(tracks.storm[row], int(row))
    return tuple(
        _fix(tracks, row, float(km[row]))
        for row in nearest.values()
        if timeline.time[0] - edge <= tracks.time[row] <= timeline.time[-1] + edge
        and _has_gap(timeline, tracks.time[row])
    )


def _has_gap(timeline: Timeline, time: np.datetime64) -> bool:
    """Whether the readings around a time are ever too far apart to show a storm's peak."""
    ends = time + np.array([-_PASSING_HOURS, _PASSING_HOURS]) * HOUR
    seen = timeline.time[slice(*np.searchsorted(timeline.time, ends))]
    return bool(np.diff(np.concatenate([ends[:1], seen, ends[1:]])).max() > COARSEST_HOURS * HOUR)


def _missed_warning(fixes: tuple[Fix, ...]) -> str:
    named = [
        _(
            "{name} ({time:date}, {wind:.0f} kt at {km:.0f} km)",
            name=fix.name,
            time=fix.time,
            wind=fix.wind_kt,
            km=fix.distance_km,
        )
        for fix in fixes[:_MOST_NAMED]
    ]
    return _n(
        "The record has a gap when {count} cyclone passed close by, so the storm heights may be "
        "far too low: {cyclones:and}.",
        "The record has gaps when {count} cyclones passed close by, so the storm heights may be "
        "far too low. The strongest for their distance were {cyclones:and}.",
        len(fixes),
        cyclones=named,
    )


def identify(
    tracks: Tracks | None,
    position: tuple[float, float] | None,
    extremes: Extremes | None,
    timeline: Timeline | None = None,
) -> tuple[Extremes | None, Cyclones | None]:
    """The extremes with their storms named, and the cyclones. The site file's names come first."""
    if tracks is None or extremes is None:
        return extremes, None
    if position is None:
        warning = _(
            "The cyclone tracks are not used, because the site has no position. Add 'position:' "
            "to the site file."
        )
        return replace(extremes, warnings=(*extremes.warnings, warning)), None
    reach = bool((distance_km(tracks.lat, tracks.lon, position) <= WITHIN_KM).any())
    matches = tuple(  # a file that never reaches the site may be another ocean's
        match(tracks, position, storm.time) if reach else Match(storm.time, "no_tracks")
        for storm in extremes.storms
    )
    named = tuple(
        replace(storm, name=storm.name or found.cyclone.name) if found.cyclone else storm
        for storm, found in zip(extremes.storms, matches, strict=True)
    )
    if lost := missed(tracks, position, timeline) if timeline else ():
        extremes = replace(extremes, warnings=(*extremes.warnings, _missed_warning(lost)))
    printed = [*lost, *(found.cyclone for found in matches if found.cyclone)]
    if tracks.code_page and not all(fix.name.isascii() for fix in printed):
        warning = _(
            "{file} is not saved as UTF-8, and was read as {encoding}. Check the cyclones' names.",
            file=tracks.file,
            encoding=tracks.code_page,
        )
        extremes = replace(extremes, warnings=(*extremes.warnings, warning))
    leading = [found.cyclone is not None for found in matches[:5]]
    tail = any(leading[:1]) or sum(leading) >= 3
    return replace(extremes, storms=named), Cyclones(tracks.file, matches, tail, reach, lost)
