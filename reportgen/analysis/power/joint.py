"""How time and energy are shared over two quantities: scatter tables and wave roses."""

from dataclasses import dataclass

import numpy as np

from reportgen.analysis.stats.basics import classes
from reportgen.analysis.study import Study
from reportgen.waves.geography import COMPASS
from reportgen.waves.states import SeaStates
from reportgen.waves.theory import Array, Mask, totals
from reportgen.words import Message, _

# in kW/m; our choice
POWER_EDGES = np.array([0, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 10_000], float)
SECTOR_DEG = 360 / len(COMPASS)


@dataclass(frozen=True)
class Cell:
    """One cell of the scatter table."""

    row: tuple[float, float]
    """The limits of its significant wave height, in m."""
    column: tuple[float, float]
    """The limits of its period, in s."""
    time: float
    """Its share of the time."""
    energy: float
    """Its share of the wave energy."""


@dataclass(frozen=True)
class Joint:
    """Shares of the time and of the wave energy in each class. Each table sums to 1."""

    name: str
    """What the table is of, such as a season."""
    row_edges: Array
    """The limits of the rows' classes."""
    column_edges: Array
    """The limits of the columns' classes."""
    time: Array
    """The share of the time in each cell."""
    energy: Array
    """The share of the wave energy in each cell."""

    def greatest(self, table: Array) -> Cell:
        """The class in which one of the two tables peaks."""
        i, j = np.unravel_index(np.argmax(table), table.shape)
        return Cell(
            (float(self.row_edges[i]), float(self.row_edges[i + 1])),
            (float(self.column_edges[j]), float(self.column_edges[j + 1])),
            float(self.time[i, j]),
            float(self.energy[i, j]),
        )


@dataclass(frozen=True)
class Directions:
    """Where the waves come from.

    Each table has heights in its rows, and the 16 compass points in its columns, clockwise from
    north.
    """

    year: Joint
    """The table for the whole record."""
    seasons: tuple[Joint, ...]
    """The table for each season."""
    period_bands: tuple[Joint, ...]
    """The table for each band of period that holds at least 0.5 % of the time."""
    band_time: tuple[float, ...]
    """The share of the time in each of those bands."""
    known_share: float
    """The share of the time that has a direction."""
    commonest: str
    """The compass point that the waves come from most often."""
    commonest_share: float
    """Its share of the time."""
    strongest: str
    """The compass point that brings most energy, with its two neighbours."""
    strongest_share: float
    """The share of the energy that those three bring."""

    @property
    def partly_known(self) -> bool:
        """Whether enough rows lack a direction to say so."""
        return self.known_share < 0.95


class Classifier:
    """Sorts the sea states into classes once, for all the tables that need them."""

    def __init__(self, study: Study, period: Array | None = None) -> None:
        self.states: SeaStates = study.states
        states, settings, table = study.states, study.site.climate, study.record.scatter
        self.period = states.others[states.basis] if period is None else period
        self.edges = {
            "hs": table.hs_edges_m if table else _edges(states.hs, settings.hs_bin_m, 0),
            "period": table.period_edges_s if table else _edges(self.period, settings.period_bin_s),
            "power": POWER_EDGES[: classes(states.power, POWER_EDGES).max() + 2],
            "direction": (np.arange(len(COMPASS) + 1) - 0.5) * SECTOR_DEG,
        }
        values = {"hs": states.hs, "period": self.period, "power": states.power}
        if "direction" in states.others:
            turned = (np.nan_to_num(states.others["direction"]) + SECTOR_DEG / 2) % 360
            values["direction"] = turned - SECTOR_DEG / 2
        self.index = {name: classes(column, self.edges[name]) for name, column in values.items()}

    def table(self, name: str, rows: str, columns: str, keep: Mask | None = None) -> Joint:
        """The joint table of two quantities, over some of the sea states of open water."""
        shape = len(self.edges[rows]) - 1, len(self.edges[columns]) - 1
        cell = self.index[rows] * shape[1] + self.index[columns]
        weight = self.states.weight * self.states.open_water * (True if keep is None else keep)
        time, energy = (
            totals(cell, part / part.sum(), shape[0] * shape[1]).reshape(shape)
            for part in (weight, weight * self.states.power)
        )
        return Joint(name, self.edges[rows], self.edges[columns], time, energy)


def _edges(values: Array, step: float, first: int | None = None) -> Array:
    low, high = (int(value / step + 1e-6) for value in (values.min(), values.max()))
    return np.arange(low if first is None else first, high + 2) * step


def season_masks(study: Study) -> dict[str, Mask]:
    """The rows of each season that has any open water."""
    timeline = study.states.timeline
    if timeline is None:
        return {}
    masks = {name: np.isin(timeline.month, months) for name, months in study.seasons.items()}
    return {name: rows for name, rows in masks.items() if (rows & study.states.open_water).any()}


def directions(study: Study, sorter: Classifier) -> Directions | None:
    """Roses for the year, each season and each band of period."""
    states = study.states
    known = np.isfinite(states.others.get("direction", np.nan))
    if not known.any():
        return None

    def roses(masks: dict[str, Mask]) -> tuple[Joint, ...]:
        return tuple(sorter.table(n, "hs", "direction", known & rows) for n, rows in masks.items())

    open_share = states.mean(states.open_water)
    bands = {
        _band_name(low, high): (sorter.period >= low) & (sorter.period < high) & states.open_water
        for low, high in study.site.climate.period_bands_s
    }
    bands = {name: rows for name, rows in bands.items() if states.mean(rows & known) >= 0.005}
    year = sorter.table(_("Whole record"), "hs", "direction", known)
    time, energy = year.time.sum(axis=0), year.energy.sum(axis=0)
    around = energy + np.roll(energy, 1) + np.roll(energy, -1)
    top = int(np.argmax(around + energy))  # of equal sectors, the one whose middle is strongest
    return Directions(
        year=year,
        seasons=roses({n: rows for n, rows in season_masks(study).items() if (rows & known).any()}),
        period_bands=roses(bands),
        band_time=tuple(states.mean(rows) / open_share for rows in bands.values()),
        known_share=states.mean(known) / open_share,
        commonest=COMPASS[int(np.argmax(time))],
        commonest_share=float(time.max()),
        strongest=COMPASS[top],
        strongest_share=float(around[top]),
    )


def _band_name(low: float, high: float) -> str:
    if low == 0:
        return _("Under {period:g} s", period=high)
    if high >= 30:
        return _("{period:g} s and over", period=low)
    return Message("{low:g}–{high:g} s", {"low": low, "high": high})
