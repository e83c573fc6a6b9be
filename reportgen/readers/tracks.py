"""Cyclone tracks: NOAA's IBTrACS version 4 CSV (Knapp et al. 2010), or a plain table."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import islice
from operator import itemgetter
from pathlib import Path
from typing import IO

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from reportgen import limits
from reportgen.caching.digests import sha256
from reportgen.errors import bad_input
from reportgen.readers.archives import Item, unpacked
from reportgen.readers.tables import cells, thousands
from reportgen.text import decode, listed
from reportgen.waves.geography import wrap
from reportgen.waves.theory import Array
from reportgen.waves.tracks import Tracks

_PLAIN = ("storm", "name", "time", "lat", "lon", "wind_kt")
_IBTRACS = ("sid", "name", "iso_time", "lat", "lon", "usa_wind", "wmo_wind", "track_type")
_NO_NAME = ("", "not_named", "not named", "unnamed", "noname", "nan", "na", "n/a", "#n/a", "null")
_STREAMED_BYTES = 32 * limits.MIB  # a larger file is read a line at a time, as UTF-8
_MOST_WIND_KT = 250  # the strongest on record is 185


@dataclass(frozen=True)
class _Table:
    """The columns that we use, as text, and the line that each row is on."""

    item: Item
    columns: dict[str, NDArray[np.object_]]
    lines: list[int]

    def refuse(self, key: str, wrong: NDArray[np.bool_], remedy: str) -> None:
        for row in np.flatnonzero(wrong)[:1]:
            cell = self.columns[key][row]
            found = f"'{cell[:40]}'" if cell else "empty"
            raise self.item.error(f"{key} is {found}. {remedy}", self.lines[row])

    def numbers(self, key: str) -> Array:
        codes, texts = pd.factorize(self.columns[key])
        values = np.array([cells.number(text) for text in texts], float)
        blank = np.array([cells.is_missing(text) for text in texts])
        self.refuse(key, (np.isnan(values) & ~blank)[codes], "Give a plain number.")
        return np.asarray(values[codes])

    def wind(self, key: str) -> Array:
        values, written = self.numbers(key), pd.Series(self.columns[key])
        grouped = written.isin(thousands.doubtful(written.unique())).to_numpy()
        if (written[~grouped].str.fullmatch(r"\d+")).any() and not (values[grouped] >= 10).any():
            self.refuse(key, grouped, "Give the wind in knots, with no mark for thousands.")
        self.refuse(key, values > _MOST_WIND_KT, "Give the wind in knots, or leave it empty.")
        return np.where(values < 0, np.nan, values)

    def times(self, key: str) -> NDArray[np.datetime64]:
        codes, texts = pd.factorize(self.columns[key])
        whole = [text if re.match(r"\d{4}\D.*\d[T ]\d", text) else "" for text in texts]
        times = pd.to_datetime(whole, format="ISO8601", utc=True, errors="coerce")
        self.refuse(key, times.isna()[codes], "Write times as 2009-09-28 12:00, in UTC.")
        return np.asarray(times.tz_localize(None).to_numpy("datetime64[s]")[codes])


def read_tracks(path: Path) -> Tracks:
    """The fixes in a file, which may be packed."""
    return _read(path, sha256(path))


@lru_cache(maxsize=1)
def _read(path: Path, _digest: str) -> Tracks:
    """Remembered, since all the points of a coast share one file."""
    with unpacked([path]) as items:
        if len(items) > 1:
            raise bad_input(path, "the archive holds several files. Name one table of tracks.")
        try:
            stream, code_page = _opened(items[0])
            with stream:
                table = _table(items[0], stream)
        except (csv.Error, UnicodeDecodeError) as error:
            raise bad_input(path, f"this is not a CSV table in UTF-8 ({error}).") from error
    return replace(_tracks(table, path.name), code_page=code_page)


def _opened(item: Item) -> tuple[IO[str], str | None]:
    """The text, and its code page if that had to be inferred."""
    item.check_size()
    if item.kind == "text" and item.path.stat().st_size > _STREAMED_BYTES:
        return item.path.open(encoding="utf-8-sig", newline=""), None
    return io.StringIO(item.text()), decode(item.path.read_bytes(), item.label)[1]


def _header(item: Item, stream: Iterator[str]) -> tuple[int, str, list[str], tuple[str, ...]]:
    """The header's line, its separator, its names, and those of them that we use."""
    missing: list[str] = list(_PLAIN)
    for line, text in enumerate(islice(stream, 50), 1):
        for separator in ",;\t|":
            names = [re.sub(r"[\s-]+", "_", c.lower()) for c in cells.split(text, separator)]
            for layout in (_IBTRACS, _PLAIN):
                lacks = [key for key in layout if key not in names]
                if layout is _IBTRACS and not {"usa_wind", "wmo_wind"} <= set(lacks):
                    lacks = [key for key in lacks if key in _IBTRACS[:5]]
                if not lacks:
                    used = tuple(key for key in layout if key in names)
                    if twice := [key for key in used if names.count(key) > 1]:
                        raise item.error(f"two columns are named '{twice[0]}'. Keep one.", line)
                    return line, separator, names, used
                missing = min(missing, lacks, key=len)
    raise item.error(
        f"this is not a table of cyclone tracks: it has no column {listed(missing, 'or')}. Give "
        f"the CSV of IBTrACS version 4, or a table with the columns {listed(_PLAIN)}."
    )


def _table(item: Item, stream: IO[str]) -> _Table:
    start, separator, names, used = _header(item, stream)
    pick, width = itemgetter(*map(names.index, used)), len(cells.trimmed(names))
    reader = csv.reader(stream, delimiter=separator, skipinitialspace=True)
    rows: list[tuple[str, ...]] = []
    lines, seen = [], dict[str, str]()
    for row in reader:
        line = start + reader.line_num
        if not (rows and row and row[0].strip()) and _is_no_fix(row):
            continue
        if len(row) < width or any(map(str.strip, row[width:])):
            raise item.error(
                f"the row has {len(row)} cells, and the header {width}. Correct the row, or "
                "download the file again if it was cut short.",
                line,
            )
        picked = pick(row)
        rows.append(tuple(map(seen.setdefault, picked, picked)))  # equal cells share their memory
        lines.append(line)
    if not rows:
        raise item.error("the table has no tracks under its header.")
    columns = (np.array([*map(str.strip, column)], object) for column in zip(*rows, strict=True))
    return _Table(item, dict(zip(used, columns, strict=True)), lines)


def _is_no_fix(row: list[str]) -> bool:
    """An empty row, or the row of units under the header of IBTrACS."""
    return "degrees_north" in map(str.strip, row) or not any(map(str.strip, row))


def _tracks(table: _Table, file: str) -> Tracks:
    is_noaa = "sid" in table.columns
    id_key, _name, time_key, *_rest = _IBTRACS if is_noaa else _PLAIN
    storm, time = table.columns[id_key], table.times(time_key)
    lat, lon = table.numbers("lat"), table.numbers("lon")
    table.refuse(id_key, storm == "", "Give every row the id of its storm.")
    table.refuse("lat", ~(np.abs(lat) <= 90), "Give degrees north, from -90 to 90.")
    table.refuse("lon", ~(np.abs(lon) <= 540), "Give degrees east.")  # tracks run on past 180
    wind = np.full(len(time), np.nan)
    for key in ("wmo_wind", "usa_wind", "wind_kt"):  # the later is preferred
        if key in table.columns:
            given = table.wind(key)
            wind = np.where(np.isnan(given), wind, given)
    codes, texts = pd.factorize(table.columns["name"])
    name = np.array([_name_of(text, is_noaa) for text in texts], object)[codes]
    rows = np.flatnonzero(_main_fixes(table, time)) if is_noaa else np.arange(len(time))
    if not len(rows):
        raise table.item.error("no main track has a fix at 00, 06, 12 or 18 UTC.")
    rows = rows[np.argsort(time[rows], kind="stable")]
    return Tracks(file, storm[rows], name[rows], time[rows], lat[rows], wrap(lon[rows]), wind[rows])


def _main_fixes(table: _Table, time: NDArray[np.datetime64]) -> NDArray[np.bool_]:
    """IBTrACS interpolates between the six-hourly fixes, and a spur doubles part of a track."""
    kept = time.astype(np.int64) % (6 * 3600) == 0
    if "track_type" in table.columns:
        codes, texts = pd.factorize(table.columns["track_type"])
        kept &= np.array(["spur" not in text.lower() for text in texts])[codes]
    return np.asarray(kept)


def _name_of(text: str, is_noaa: bool) -> str:
    """IBTrACS writes capitals, with colons between the names that different agencies gave."""
    text = re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", unicodedata.normalize("NFC", text))
    parts = text.split(":") if is_noaa else [text]
    names = [" ".join(part.split()) for part in parts if part.strip().lower() not in _NO_NAME]
    return "/".join(name.title() if is_noaa and name.isupper() else name for name in names)
