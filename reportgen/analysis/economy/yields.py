"""What each converter would yield in the site's sea states."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reportgen.analysis.stats.annual import annual_means
from reportgen.analysis.stats.basics import classes
from reportgen.analysis.stats.persistence import Variation
from reportgen.devices.device import Device
from reportgen.devices.matrix import FROUDE_POWER, Lookup
from reportgen.waves.calendar import HOURS_PER_YEAR
from reportgen.waves.states import SeaStates
from reportgen.waves.theory import Array, totals
from reportgen.words import Message

# our choice, to span tables 8 to 10 of Monteiro and Sarmento (2025)
SCALES = np.round(np.arange(1, 0.19, -0.05), 2)
LEAST_YEARS = 5  # for a spread between years; our assumption
NEGLIGIBLE = 1e-4  # our cut-off: a lower capacity factor is no output, and has no meaningful cost


@dataclass(frozen=True)
class Scaled:
    """One unit at another size, by Froude scaling. Its output is before losses."""

    scale: float
    """Its length as a share of the full size."""
    rated_kw: float
    """The rated power at this size."""
    mean_power_kw: float
    """The mean output."""
    capacity_factor: float
    """The mean output as a share of the rated power."""
    annual_energy_mwh: float
    """The output in a mean year."""


@dataclass(frozen=True)
class Overlay:
    """The power matrix, with the time and the output that fall nearest to each of its cells."""

    hs_m: Array
    """The significant wave height of each row."""
    period_s: Array
    """The period of each column."""
    power_kw: Array
    """The output of one unit in each cell."""
    time: Array
    """The share of all the time that falls in each cell."""
    output: Array
    """The share of the output that comes from each cell."""


@dataclass(frozen=True)
class Yield:
    """One unit's output. Figures are before losses unless their name says net."""

    id: str
    """The id of the converter."""
    name: str
    """The name of the converter."""
    kind: str | None
    """The kind of converter, such as a point absorber."""
    rated_kw: float
    """The rated power of one unit."""
    period: str
    """The kind of period by which its power matrix was read: `te`, `tp` or `tz`."""
    period_converted: bool
    """Whether that period had to be converted from another kind."""
    depth_range_m: tuple[float, float] | None
    """The least and the greatest depth that it suits."""
    suits_depth: bool | None
    """Whether it suits the depth at which it is assessed."""
    note: str | None
    """The remark in its device file."""
    sources: tuple[str, ...]
    """Where its figures come from."""
    produces: bool
    """Whether it has any output worth counting."""
    mean_power_kw: float
    """The mean output of one unit, before losses."""
    capacity_factor: float
    """That output as a share of the rated power."""
    annual_energy_mwh: float
    """The output of one unit in a mean year, before losses."""
    net_capacity_factor: float
    """The capacity factor after losses."""
    net_annual_energy_mwh: float
    """The output of one unit in a mean year, after losses."""
    capture_width_m: float
    """The mean output divided by the mean wave power."""
    time_at_zero: float
    """The share of the time in which it produces nothing."""
    time_outside: float
    """The share of the time in which the sea is outside its power matrix."""
    energy_outside: float
    """The share of the wave energy that comes in those seas."""
    monthly_power_kw: Array
    """The mean output of one unit in each calendar month, before losses."""
    yearly_net_mwh: Array | None
    """The output of one unit after losses, in each complete year of the record. It needs five such
    years.
    """
    year_to_year: float | None
    """The standard deviation of the yearly output, divided by its mean."""
    p50_net_mwh: float | None
    """The median of one unit's yearly output, after losses."""
    p90_net_mwh: float | None
    """The output after losses that one unit would exceed in nine of ten years to come."""
    best_scale: float | None
    """The scale in `scaling` that has the highest capacity factor."""
    scaling: tuple[Scaled, ...]
    """The output at each of several sizes, from the full size down."""
    overlay: Overlay

    @property
    def label(self) -> str:
        """The name, marked if the device is outside its design depth."""
        return f"{self.name}\xa0†" if self.suits_depth is False else self.name

    @property
    def depth_text(self) -> str | None:
        """The design depth in metres, as a range."""
        if not self.depth_range_m:
            return None
        low, high = self.depth_range_m
        return Message("{low:g}–{high:g}", {"low": low, "high": high})

    @property
    def best_scaled(self) -> Scaled | None:
        """The size with the highest capacity factor."""
        return next((case for case in self.scaling if case.scale == self.best_scale), None)

    @property
    def has_losses(self) -> bool:
        """Whether the net output is under the gross."""
        return self.net_capacity_factor < self.capacity_factor

    @property
    def works_harder_if_smaller(self) -> bool:
        """Whether its highest capacity factor is under full size."""
        return self.best_scale is not None and self.best_scale < 1


class Exposure:
    """A device in the site's sea states."""

    def __init__(self, device: Device, states: SeaStates, lookup: Lookup) -> None:
        self.device, self.states, self.lookup = device, states, lookup
        self.period = states.period(device.period)

    def output_kw(self) -> Array:
        """The output in each sea state."""
        return self._output_kw

    @cached_property
    def _output_kw(self) -> Array:
        return self.device.matrix.output_kw(self.states.hs, self.period, self.lookup)

    def capacity_factor(self, scale: float = 1, hs_by: float = 1, period_by: float = 1) -> float:
        """The capacity factor of a scaled device, or in seas with heights or periods multiplied."""
        pairs = self.states.pairs(self.device.period)
        output = self.device.matrix.scaled(scale).output_of_pairs_kw(
            pairs.heights * hs_by, pairs.periods * period_by, pairs.row, pairs.column, self.lookup
        )
        return float((pairs.weight * output).sum() / (self.device.rated_kw * scale**FROUDE_POWER))


def device_yield(exposure: Exposure, depth_m: float | None, kept: float) -> Yield:
    """Evaluate a device. `kept` is the share of the output left after losses.

    Capacity factor, here as a share, and capture width are equations 5 and 6 of Amrutha and Sanil
    Kumar (2020).
    """
    device, states = exposure.device, exposure.states
    output = exposure.output_kw()
    mean, wave = states.mean(output), states.mean(states.power)
    outside = ~device.matrix.covers(states.hs, exposure.period, exposure.lookup)
    outside &= states.open_water
    produces = mean / device.rated_kw >= NEGLIGIBLE
    yearly = p90 = None
    if states.timeline is not None and produces:
        annual = annual_means(states.timeline, output)
        net = annual.mean * kept * HOURS_PER_YEAR / 1000
        if annual.counts.sum() >= LEAST_YEARS and np.nanmean(net) > 0:
            yearly, p90 = net[annual.counts], next_year_p90(net)
    scaling = tuple(_scaled(exposure, float(scale)) for scale in SCALES)
    best = max(scaling, key=lambda case: round(case.capacity_factor, 9))  # the largest of equals
    return Yield(
        id=device.id,
        name=device.name,
        kind=device.kind,
        rated_kw=device.rated_kw,
        period=device.period,
        period_converted=not states.has_own(device.period),
        depth_range_m=device.depth_m,
        suits_depth=device.suits(depth_m),
        note=device.note,
        sources=device.sources,
        produces=produces,
        mean_power_kw=mean,
        capacity_factor=mean / device.rated_kw,
        annual_energy_mwh=mean * HOURS_PER_YEAR / 1000,
        net_capacity_factor=mean * kept / device.rated_kw,
        net_annual_energy_mwh=mean * kept * HOURS_PER_YEAR / 1000,
        capture_width_m=mean / wave if wave else 0.0,
        time_at_zero=states.mean(output <= 0),
        time_outside=states.mean(outside),
        energy_outside=states.mean(states.power * outside) / wave if wave else 0.0,
        monthly_power_kw=states.monthly(output),
        yearly_net_mwh=yearly,
        year_to_year=None if yearly is None else float(yearly.std(ddof=1) / yearly.mean()),
        p50_net_mwh=None if yearly is None else float(np.median(yearly)),
        p90_net_mwh=p90,
        best_scale=best.scale if best.capacity_factor >= NEGLIGIBLE else None,
        scaling=scaling,
        overlay=_overlay(exposure, output, ~outside & states.open_water),
    )


def next_year_p90(yearly: Array) -> float:
    """The prediction limit for one more year, on the years alone. NaN marks a missing year."""
    return max(float(np.nanmean(yearly)) - Variation.of(yearly).year_margin(0.9), 0.0)


def _scaled(exposure: Exposure, scale: float) -> Scaled:
    rated, factor = exposure.device.rated_kw * scale**FROUDE_POWER, exposure.capacity_factor(scale)
    return Scaled(scale, rated, rated * factor, factor, rated * factor * HOURS_PER_YEAR / 1000)


def cell_edges(nodes: Array) -> Array:
    """Edges halfway between the nodes of a matrix."""
    middle = (nodes[:-1] + nodes[1:]) / 2
    return np.array([2 * nodes[0] - middle[0], *middle, 2 * nodes[-1] - middle[-1]])


def _overlay(exposure: Exposure, output: Array, inside: np.ndarray) -> Overlay:
    matrix, states = exposure.device.matrix, exposure.states
    row = classes(states.hs, cell_edges(matrix.hs_m))
    cell = row * len(matrix.period_s) + classes(exposure.period, cell_edges(matrix.period_s))
    time, energy = (
        totals(cell, states.weight * part, matrix.power_kw.size).reshape(matrix.power_kw.shape)
        for part in (inside, output / (states.mean(output) or 1))
    )
    return Overlay(matrix.hs_m, matrix.period_s, matrix.power_kw, time, energy)
