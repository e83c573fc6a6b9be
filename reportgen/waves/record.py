"""A wave record as read from its files, before any physics."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from reportgen.waves.theory import Array
from reportgen.words import _

Kind = Literal["series", "scatter", "sea_state", "points"]

# In the order in which they are preferred as the source of the energy period.
PERIODS = {
    "te": ("Te", _("energy period")),
    "tp": ("Tp", _("peak period")),
    "tz": ("Tz", _("zero-crossing period")),
    "tm01": ("Tm01", _("mean period")),
}


@dataclass(frozen=True)
class Source:
    """One input file."""

    name: str
    """The name of the file."""
    sha256: str
    """The SHA-256 digest of its content."""


@dataclass(frozen=True)
class Scatter:
    """An occurrence table: the share of time in each class of Hs (rows) and period (columns)."""

    hs_edges_m: Array
    period_edges_s: Array
    hs_centres_m: Array
    period_centres_s: Array
    period: str
    share: Array
    count: int | None  # known only when the table holds counts


@dataclass(frozen=True)
class MonthlyTable:
    """Published statistics of wave power for the twelve months."""

    mean_kw_m: Array
    sd_kw_m: Array
    count: Array | None


@dataclass(frozen=True)
class Record:
    """What the files hold, with an account of all that was assumed or left out.

    `values` maps a quantity (hs, te, tp, direction, ...) to its column, in metres, seconds and
    degrees "coming from". Hs is never missing, and in a series it is zero only under ice; other
    columns may hold NaN.
    """

    kind: Kind
    format: str
    values: Mapping[str, Array] = field(default_factory=dict)
    time: NDArray[np.datetime64] | None = None
    scatter: Scatter | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    dropped: Mapping[str, int] = field(default_factory=dict)
    blanked: Mapping[str, int] = field(default_factory=dict)  # values lost from rows that stay
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    sources: tuple[Source, ...] = ()
    position: tuple[float, float] | None = None  # latitude and longitude, as the file has them
    depth_m: float | None = None
    measured: bool = False


@dataclass(frozen=True)
class Profile:
    """Depths along a line, from its seaward end to the shore."""

    distance_m: Array  # from the seaward end
    depth_m: Array
    notes: tuple[str, ...] = ()

    @property
    def shore_m(self) -> float:
        """Where the shore is, if the bed goes on at its last slope, or at least at 1:100."""
        (before, end), (deeper, depth) = self.distance_m[-2:], self.depth_m[-2:]
        return float(end + depth / max((deeper - depth) / (end - before), 0.01))


@dataclass(frozen=True)
class GridBlock:
    """Some times of a regular grid: arrays over time, latitude and longitude, both ascending."""

    time: NDArray[np.datetime64]
    step_hours: Array
    lat: Array
    lon: Array
    hs: Array
    period: Array
    period_kind: str
    tz: Array | None = None  # beside a peak period
