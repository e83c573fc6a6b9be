"""What every reader is asked, and what it answers for one file."""

import json
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from reportgen.caching.digests import sha256
from reportgen.config.data import Reading
from reportgen.errors import InputError, located
from reportgen.readers.archives import Item
from reportgen.waves.record import Source
from reportgen.waves.theory import Array
from reportgen.waves.water import SEA_WATER, Water
from reportgen.words import Message, _, _n

# Reasons for leaving a row out that several readers give.
UNREADABLE_TIME = _("unreadable time")
RAGGED = _("fields do not match the header")
LEAD = "lead_hours"  # the key, in a piece's values, of how far ahead each row was forecast

LatLon = tuple[float, float]  # in degrees north and east
ReadColumn = Callable[[str], Array]  # gives the values of a column or a variable, by its name


class NoWavesError(InputError):
    """A sound file that holds no wave record. It may sit beside others that do."""


def no_waves(item: Item, problem: str) -> NoWavesError:
    """The error for a file without a wave record."""
    return NoWavesError(located(item.label, problem))


def not_used(item: Item) -> Message:
    """The note on a file without a wave record, beside others that have one."""
    return _("{file} holds no wave record that can be read, and is not used.", file=item.name)


@dataclass(frozen=True)
class Request:
    """The settings that a reader needs."""

    settings: Reading = field(default_factory=Reading)
    block: str = "waves"
    position: LatLon | None = None
    depth_m: float | None = None  # for the power of spectra
    water: Water = SEA_WATER
    sectors: bool = False  # whether to keep directional spectra, which only the shelter uses

    @property
    def names(self) -> list[str]:
        """The columns and the station that the settings name."""
        given = [*self.settings.columns.model_dump().values(), self.settings.station]
        return [name for x in given if x for name in ([x] if isinstance(x, str) else x)]

    def wants(self, time: NDArray[np.datetime64]) -> NDArray[np.bool_]:
        """Which of some times, in UTC, fall in the years that the settings ask for."""
        if self.settings.years is None:
            return np.ones(len(time), bool)
        first, last = (np.datetime64(str(year)) for year in self.settings.years)
        return np.asarray((time >= first) & (time < last + 1))

    def ask(self, item: Item, problem: str, *settings: str, line: int | None = None) -> InputError:
        """An error that shows what to add to the site file, rather than a guess."""
        which = "one of these" if len(settings) > 1 else "this"
        lines = "".join(f"\n    {setting}" for setting in settings)
        return item.error(
            f"{problem} Add {which} under '{self.block}:' in the site file:{lines}", line
        )


@dataclass
class Piece:
    """One file's rows in UTC, metres, seconds and "coming from", before quality control."""

    item: Item
    format: str
    time: NDArray[np.datetime64] = field(default_factory=lambda: np.array([], "datetime64[s]"))
    values: dict[str, Array] = field(default_factory=dict)
    columns: dict[str, str] = field(default_factory=dict)
    dropped: Counter[str] = field(default_factory=Counter)
    blanked: Counter[str] = field(default_factory=Counter)
    assumptions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    position: LatLon | None = None
    depth_m: float | None = None
    station: str | None = None
    measured: bool = False
    # Cells of a grid, nearer than `position`, that have no waves in this file; with any ice cover.
    empty_cells: dict[LatLon, Array | None] = field(default_factory=dict)
    # Raised unless another file has waves in one of `empty_cells`.
    refusal: InputError | None = None

    def warn(self, text: str, /, **values: object) -> None:
        """Add a warning, which is a message of the catalogue."""
        self.warnings.append(_(text, **values))

    def assume(self, text: str, /, **values: object) -> None:
        """Note an assumption, which is a message of the catalogue."""
        self.assumptions.append(_(text, **values))

    def drop(self, rows: NDArray[np.bool_], reason: str) -> None:
        """Leave rows out, and count them."""
        if rows.any():
            self.dropped[reason] += int(rows.sum())
            self.time = self.time[~rows]
            self.values = {name: column[~rows] for name, column in self.values.items()}

    def blank(self, quantity: str, rows: NDArray[np.bool_], reason: str) -> None:
        """Leave out one value of some rows, which keep their height."""
        rows = rows & np.isfinite(self.values[quantity])
        if rows.any():
            counted = rows & np.isfinite(self.values["hs"]) if "hs" in self.values else rows
            self.blanked[reason] += int(counted.sum())
            self.values[quantity] = np.where(rows, np.nan, self.values[quantity])


def quoted(text: str) -> str:
    """Text as it must be typed in a site file."""
    safe = re.fullmatch(r"\w[\w./-]*", text) and text.lower() != "null"
    return text if safe else json.dumps(text, ensure_ascii=False)


def some(names: Sequence[str], most: int = 12) -> str:
    """The first of many names, fit to print. Messages among them stay messages."""
    shown = [name if isinstance(name, Message) else _printable(name) for name in names[:most]]
    if len(names) <= most:
        return Message("{names:list}", {"names": shown})  # it has no words to translate
    more = len(names) - most
    return _n(
        "{names:list} and {count:d} more", "{names:list} and {count:d} more", more, names=shown
    )


def _printable(name: str) -> str:
    return re.sub(r"[^\S ]|[\x00-\x1f\x7f]", "?", name[:40])


def converted_to_metres(unit: str) -> Message:
    """The note that heights were in another unit. Every unit but the fathom is a symbol."""
    if unit == "fathom":
        return _("Heights are converted from fathom to metres.")
    return _("Heights are converted from {unit} to metres.", unit=unit)


def sources(*paths: Path) -> tuple[Source, ...]:
    """The names and digests of files."""
    return tuple(Source(path.name, sha256(path)) for path in paths)
