"""From the times that a meter writes to the start of each row's step, in UTC."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from reportgen.readers.piece import Piece, Request
from reportgen.readers.tables.date_spellings import Times
from reportgen.readers.time_zones import Stamps, to_utc
from reportgen.text import fold

HOUR, DAY = 3600, 86_400
_ENDING = re.compile(r"(?<![a-z])(end|ending|he|fin|fim)(?![a-z])|(hour|interval|period)end")


def steps(time: Times) -> np.ndarray:
    """The seconds that each row stands for: the usual distance between the rows around it."""
    known = ~np.isnat(time)
    distinct, row = np.unique(time[known], return_inverse=True)
    found = np.full(len(time), HOUR)
    if len(distinct) > 1:
        apart = pd.Series(np.diff(distinct).astype(int))
        usual = apart.rolling(11, center=True, min_periods=1).quantile(0.5, "lower").to_numpy()
        found[known] = np.append(usual, usual[-1])[row]
    return found


@dataclass
class Clock:
    """Brings one file's times to UTC, and remembers the zone that they were in."""

    stamps: str | None  # the setting of that name
    zone: str | None = None  # for times to which neither the file nor the settings give one

    def __call__(self, stamps: Stamps, zone: str | None, request: Request, piece: Piece) -> Times:
        """The start of each row's step, in UTC. The arguments are those of `to_utc`."""
        offsets = np.atleast_1d(stamps.offset)
        offsets = offsets[np.isfinite(offsets)]
        zone = zone or (None if request.settings.timezone else self.zone)
        own = _offset_name(offsets.min()) if len(offsets) else None
        self.zone = request.settings.timezone or own or zone
        dated = stamps.time[~np.isnat(stamps.time)]
        # The hour that comes twice is told apart by the order of the rows.
        order = slice(None, None, -1 if len(dated) and dated[0] > dated[-1] else 1)
        offset = np.broadcast_to(stamps.offset, stamps.time.shape)[order]
        written, at_end = self._as_meant(replace(stamps, time=stamps.time[order]), piece)

        def in_utc(time: Times, notes: Piece | None = None) -> Times:
            return to_utc(Stamps(time, offset), zone, request, notes or Piece(piece.item, ""))

        step = steps(written).astype("m8[s]") * at_end
        start = in_utc(written - step, piece)
        if at_end:  # where clocks change, a step's end is written by the old clock or by the new
            start = min(start, in_utc(written) - step, key=_faults)
        skipped = np.isnat(start) & ~np.isnat(written)
        skipped &= ~np.isnat(earlier := in_utc(written - step - np.timedelta64(HOUR, "s")))
        self._leave_out(skipped[order], piece)
        return np.where(skipped, earlier, start)[order]

    def _as_meant(self, stamps: Stamps, piece: Piece) -> tuple[Times, bool]:
        """The times, and whether each is the end of its step."""
        time, step = stamps.time, steps(stamps.time)
        of_day = time.astype(int) % DAY
        # Some files close a day with 00:00 under the date of that same day.
        closes = (of_day == 0) & (np.diff(time, prepend=time[:1]).astype(int) == step - DAY)
        time = time + np.timedelta64(1, "D") * closes
        if self.stamps or not (rows := np.flatnonzero(~np.isnat(time))).size:
            return time, self.stamps == "end"
        first, last = rows[0], rows[-1]
        spans_days = of_day[first] == step[first] and of_day[last] == 0
        is_named = _ENDING.search(fold(piece.columns["time"]))
        if stamps.has_hour_24 or closes.any() or spans_days or is_named:
            piece.assume("Each time is taken as the end of its step.")
            return time, True
        # An hourly reading at 12:10 or 12:30 stands for the hour from 12:00.
        past = np.where(step == HOUR, of_day % HOUR, 0)
        return time - past.astype("m8[s]"), False

    def _leave_out(self, skipped: np.ndarray, piece: Piece) -> None:
        """Blank the rows of the hour that the clocks skip in spring."""
        if any((values[skipped] > 0).any() for values in piece.values.values()):
            piece.warn(
                "{file} has values in an hour that the clocks of {zone} skip, and they are left "
                "out. If its times never change for the summer, give their offset as the timezone.",
                file=piece.item.name,
                zone=self.zone,
            )
        for name, values in piece.values.items():
            piece.values[name] = np.where(skipped, np.nan, values)


def _faults(time: Times) -> int:
    """How many times are missing or repeated."""
    return len(time) - len(np.unique(time[~np.isnat(time)]))


def _offset_name(seconds: float) -> str:
    hours, minutes = divmod(round(abs(seconds) / 60), 60)
    return f"{'-' if seconds < 0 else '+'}{hours:02d}:{minutes:02d}" if seconds else "UTC"
