"""A fetched record on disk: one plain CSV for each year, so that an update changes few files."""

import io
import re
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from reportgen.errors import bad_input
from reportgen.sources.contract import Location
from reportgen.words import _

COLUMNS = {
    "hs": "Hs (m)",
    "te": "Te (s)",
    "tp": "Tp (s)",
    "tz": "Tz (s)",
    "direction": "Mean wave direction from (deg)",
    "wind": "Wind speed (m/s)",
    # An island's weather, by Open-Meteo's names. The sunlight is that of the hour just ended.
    "sunlight": "shortwave_radiation (W/m2)",
    "wind100": "wind_speed_100m (m/s)",
    "air": "temperature_2m (degC)",
}
EMPTY = pd.DataFrame({"hs": []}, pd.DatetimeIndex([]), dtype=float)
_HEAD = re.compile(
    r"# Fetched by reportgen from ([\w-]+)(?:, station (\w+))?\n"
    r"# Latitude: (\S+)\n# Longitude: (\S+)\n"
)


@dataclass(frozen=True)
class Stored:
    """What one file holds."""

    source: str
    place: Location
    rows: pd.DataFrame

    def to_bytes(self) -> bytes:
        """The same rows always give the same bytes."""
        place, rows = self.place, self.rows[[name for name in COLUMNS if name in self.rows]]
        station = f", station {place.station}" if place.station else ""
        head = f"# Fetched by reportgen from {self.source}{station}\n"
        head += f"# Latitude: {place.lat}\n# Longitude: {place.lon}\n"
        minutes = rows.index.to_numpy().astype("M8[m]").astype(str)
        times = pd.Index(minutes, name="time", dtype=str) + "Z"
        table = rows.rename(columns=COLUMNS).set_axis(times).to_csv(lineterminator="\n")
        return f"{head}{table}".encode()


def has_directions(rows: pd.DataFrame) -> bool:
    """Whether at least half of the rows with waves have a direction."""
    return "direction" in rows and 2 * rows["direction"].count() >= rows["hs"].count()


def years_in(folder: Path) -> dict[int, Path]:
    """The files of a record, in order."""
    return {int(path.stem): path for path in sorted(folder.glob("[12][0-9][0-9][0-9].csv"))}


def read(path: Path) -> Stored:
    """A file that a fetch wrote. Any other is refused, so that it is never overwritten."""
    try:
        text = path.read_text(encoding="utf-8-sig")
        head = _HEAD.match(text)
        if head is None:
            raise ValueError(path)
        table = pd.read_csv(io.StringIO(text[head.end() :]), index_col="time")
        ours = {label: name for name, label in COLUMNS.items()}
        rows = table.astype(float).set_axis([ours[label] for label in table], axis=1)
        times = table.index.astype(str).str.removesuffix("Z")
        rows.index = pd.to_datetime(times, format="%Y-%m-%dT%H:%M")
        if not {"hs", "sunlight"} & set(rows) or not rows.index.is_unique:
            raise ValueError(path)
        return Stored(head[1], Location(float(head[3]), float(head[4]), head[2]), rows)
    except (ValueError, LookupError):
        problem = _(
            "this file is not as a fetch wrote it, so it is left alone. Move it away, and "
            "fetch again."
        )
        raise bad_input(path, problem) from None
