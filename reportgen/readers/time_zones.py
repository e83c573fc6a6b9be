"""Time zones, and the step from the times that a file gives to UTC."""

import re
from dataclasses import dataclass
from datetime import tzinfo

import numpy as np
import pandas as pd

from reportgen.config.fields import time_zone
from reportgen.readers.piece import Piece, Request
from reportgen.readers.tables.date_spellings import NO_TIME, ZONE_HOURS, Times, add_seconds
from reportgen.waves.theory import Array
from reportgen.words import _

LOCAL = "local"  # the times are in some zone, and the file leaves open which
_UNCLEAR_ZONE = r"\b(local|locale|lst|lt|[pmcea][sd]t|bst|ist|brt)\b"


@dataclass(frozen=True)
class Stamps:
    """Clock times as written, and each row's offset from UTC in seconds (NaN if not written)."""

    time: Times
    offset: Array | float = np.nan
    has_hour_24: bool = False  # whether any midnight is written as 24:00


def zone_in(label: str) -> str | None:
    """The offset that a label in lower case gives, as in "utc+10" or "aest"; LOCAL if unclear."""
    if stated := re.search(r"(?:utc|gmt) ?([+-] ?\d\d?(?::?\d\d)?)", label):
        return stated[1].replace(" ", "")
    for word in re.findall("[a-z]{3,}", label):
        if word in ZONE_HOURS:
            return f"{ZONE_HOURS[word]:+d}"
    return LOCAL if re.search(_UNCLEAR_ZONE, label) else None


def to_utc(stamps: Stamps, zone: str | None, request: Request, piece: Piece) -> Times:
    """Apply each row's own offset; for the rest the site file's zone, or else the file's."""
    setting = request.settings.timezone
    in_range = (stamps.time >= np.datetime64("1800")) & (stamps.time < np.datetime64("2300"))
    time = np.where(in_range, stamps.time, NO_TIME)
    offset = np.broadcast_to(stamps.offset, time.shape)
    has_offset = np.isfinite(offset)
    utc = add_seconds(time, -np.where(has_offset, offset, 0))
    if (has_offset | np.isnat(time)).all():
        piece.assumptions.append(
            _("The times carry their own time zone, so the timezone setting is not used.")
            if setting
            else _("The times carry their own time zone.")
        )
        return utc
    used = _choose_zone(setting, zone, piece)
    if str(used) != "UTC":
        utc[~has_offset] = _from_local(time[~has_offset], used)
    return utc


def _choose_zone(setting: str | None, in_file: str | None, piece: Piece) -> tzinfo:
    """The site file's zone, else the file's, else UTC. The choice is noted in the piece."""
    try:
        used = time_zone(setting or in_file or "UTC")
        stated = time_zone(in_file) if in_file else None
    except ValueError as error:
        raise piece.item.error(f"{error}.") from None
    if setting:
        note = _("Times are in {zone}, as the site file says, and shown in UTC.", zone=str(used))
    elif in_file:
        note = _("Times are in {zone}, as the file or its format says.", zone=str(used))
    else:
        note = _("The file states no time zone, so its times are taken as UTC.")
    piece.assumptions.append(note)
    if setting and stated is not None and stated != used:
        piece.warn(
            "The file's times are in {stated}, but the site file says {used}, which was used.",
            stated=str(stated),
            used=str(used),
        )
    return used


def _from_local(time: Times, zone: tzinfo) -> Times:
    """Local times in UTC. The hour that comes twice in autumn is summer time on its first pass."""
    local = pd.DatetimeIndex(time)
    aware = local.tz_localize(zone, ambiguous=~local.duplicated(), nonexistent="NaT")
    return np.asarray(aware.tz_convert(None).to_numpy("datetime64[s]"))
