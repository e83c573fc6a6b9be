"""Weighted sea states: the one form that a series, a table and a single sea state all take."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reportgen.waves.calendar import Timeline, ratio
from reportgen.waves.pairs import Pairs
from reportgen.waves.periods import Conversion, period_basis
from reportgen.waves.record import Record, Scatter
from reportgen.waves.theory import Array, Mask, totals, wave_power


@dataclass(frozen=True)
class SeaStates:
    """Rows of height, period and power, with weights that sum to 1."""

    hs: Array
    te: Array
    power: Array
    deep_power: Array
    weight: Array
    basis: str  # the kind of period that Te came from
    others: Mapping[str, Array]  # the record's own columns, for the same rows
    conversion: Conversion
    timeline: Timeline | None
    frozen: Mask | None = None  # such a row has no height, and a stand-in for a period

    def mean(self, values: Array | Mask) -> float:
        """The long-term mean of a value per row; for a mask, its share of the time."""
        return float((self.weight * values).sum())

    def monthly(self, values: Array) -> Array:
        """Long-term means of the twelve months; NaN for a month without data."""
        if self.timeline is None:
            return np.full(12, np.nan)
        month = self.timeline.month
        return ratio(totals(month, self.weight * values, 12), totals(month, self.weight, 12))

    @property
    def open_water(self) -> Mask:
        """The rows that are not frozen."""
        return np.ones(len(self.hs), bool) if self.frozen is None else ~self.frozen

    def has_own(self, kind: str) -> bool:
        """Whether the record itself gives this kind of period for nearly every row."""
        own = self.others.get(kind)
        return own is not None and bool(np.isfinite(own[self.open_water]).mean() >= 0.9)

    @property
    def blended_share(self) -> float:
        """The share of the wave energy whose Te comes from Tp and Tz together."""
        both = self.conversion.blended(self.others, self.basis)
        return self.mean(self.power * both) / (self.mean(self.power) or 1)

    def period(self, kind: str) -> Array:
        """A kind of period: the record's own in each row that has it, else converted from Te."""
        converted = self.te / self.conversion.te_over[kind]
        if kind not in self.others:
            return converted
        return np.where(np.isfinite(self.others[kind]), self.others[kind], converted)

    def pairs(self, kind: str) -> Pairs:
        """The distinct pairs of height and a kind of period."""
        if kind not in self._pairs:
            self._pairs[kind] = Pairs.of(self.hs, self.period(kind), self.weight)
        return self._pairs[kind]

    @cached_property
    def _pairs(self) -> dict[str, Pairs]:
        return {}


def sea_states(record: Record, conversion: Conversion) -> SeaStates:
    """The rows of a record that have both a height and a period, or are frozen."""
    timeline = None
    values = dict(record.values)
    weight: Array = np.ones(1)
    if record.scatter is not None:
        values, weight = _cells(record.scatter, conversion.squared_edges)
    basis = period_basis(values)
    if basis is None:
        raise ValueError("the record has no period")
    if record.time is not None:
        if (under_ice := values["hs"] == 0).any():
            values[basis] = np.where(under_ice, np.nanmedian(values[basis]), values[basis])
        keep = np.isfinite(values[basis])
        if not keep.all():
            values = {name: column[keep] for name, column in values.items()}
        timeline = Timeline.of(record.time[keep])
        weight = timeline.weights()
    hs, te = values["hs"], conversion.energy_period(values, basis)
    deep = power = wave_power(hs, te, None, conversion.water)
    if conversion.depth_m is not None:
        power = wave_power(hs, te, conversion.depth_m, conversion.water)
    if "power" in values:  # a spectrum brings its own
        power = np.where(np.isnan(values["power"]), power, values["power"])
    if "deep_power" in values:
        deep = np.where(np.isnan(values["deep_power"]), deep, values["deep_power"])
    frozen = hs == 0 if timeline and not hs.all() else None
    return SeaStates(hs, te, power, deep, weight, basis, values, conversion, timeline, frozen)


def _cells(table: Scatter, squared_edges: bool) -> tuple[dict[str, Array], Array]:
    """One sea state for each occupied cell."""
    edges = table.hs_edges_m
    hs = np.sqrt((edges[:-1] ** 2 + edges[1:] ** 2) / 2) if squared_edges else table.hs_centres_m
    row, column = np.nonzero(table.share)
    values = {"hs": hs[row], table.period: table.period_centres_s[column]}
    return values, table.share[row, column]
