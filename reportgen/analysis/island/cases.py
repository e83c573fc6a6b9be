"""Each case as the report gives it: its mix, what it saves, and what the wave plant adds."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from reportgen.analysis.economy.device_result import DeviceResult
from reportgen.analysis.island import replay
from reportgen.analysis.island.costs import CO2_KG_PER_LITRE, LITRES_PER_MWH
from reportgen.analysis.island.hours import Hours
from reportgen.analysis.island.mixes import TARGETS, Mixes, grid_of, size_case, value_in
from reportgen.analysis.island.sizing import Grid, Mix, Terms
from reportgen.analysis.island.worth import earning_investment
from reportgen.waves.calendar import HOURS_PER_YEAR
from reportgen.waves.theory import Array
from reportgen.words import _

_NAMES = {"today": _("Today"), "least_cost": _("Least cost")}
_NOISE = 2e-4  # of the mean demand; a smaller change in a size is within the sizing's tolerance
_LEAST_PLANT = 1e-3  # of the demand's energy; what a smaller plant changes is lost in that too


@dataclass(frozen=True)
class Sizes:
    """The size of each thing that can be built."""

    sun_kw: float
    """The capacity of the solar panels."""
    wind_kw: float
    """The capacity of the wind turbines."""
    battery_kw: float
    """The power of the batteries."""
    battery_kwh: float
    """The usable storage of the batteries, which is less than their nameplate."""

    @classmethod
    def of(cls, sizes: Array) -> Self:
        """From an array in the same order."""
        return cls(*map(float, sizes))

    @property
    def in_mw(self) -> tuple[float, ...]:
        """The four, in MW and MWh."""
        return tuple(size / 1000 for size in vars(self).values())


@dataclass(frozen=True)
class Fuel:
    """Diesel that is not burnt in a year."""

    mwh: float
    """The energy that the engines need not make."""
    litres: float
    """The fuel that this saves."""
    co2_t: float
    """The tonnes of CO₂ that this avoids."""

    @classmethod
    def of(cls, mwh: float) -> Self:
        """From the energy that the engines need not make."""
        return cls(mwh, mwh * LITRES_PER_MWH, mwh * LITRES_PER_MWH * CO2_KG_PER_LITRE / 1000)


@dataclass(frozen=True)
class Saving:
    """What the wave plant saves if it is free and the rest of the grid is sized again.

    A negative saving is an increase.
    """

    cost_per_year: float
    """The fall in the grid's yearly cost."""
    diesel: Fuel
    """The fall in the diesel that is burnt in a year."""
    sizes: Sizes
    """The fall in the size of each other source."""


@dataclass(frozen=True)
class Case:
    """The cheapest grid without waves. The existing plant is in its sizes, but not in its cost."""

    label: str
    """The name of the case, as the report prints it."""
    cost_per_year: float
    """The yearly cost of the diesel and of what is built, with the investment spread over its life.
    """
    cost_per_mwh: float
    """That cost for each MWh of the demand."""
    renewable_share: float
    """The share of the demand that diesel does not meet."""
    sizes: Sizes
    """The size of each source, with the existing plant."""
    built: Sizes
    """What is built beyond the existing plant."""
    value_per_mwh: Mapping[str, float | None]
    """What one more MWh of `sun`, of `wind` and of `waves` would save this grid."""
    plant_value_per_mwh: float | None
    """What the whole wave plant would save this grid, for each MWh that it makes."""
    investment_per_kw: float | None
    """The investment at which the waves' first MWh would cost what it is worth, if all their costs
    moved together.
    """
    plant_investment_per_kw: float | None
    """The same for the whole wave plant."""
    spilt_share: float | None  # the share of the output of sun and wind that is spilt
    diesel_saved: Fuel
    """The diesel that is saved in a year, against the case `today`."""
    plant_saves: Saving | None
    """What the wave plant would save. It is None if the plant has no size, or is too small to
    change the mix.
    """
    engines_stop: bool
    """Whether the diesel engines may stop, and need not carry a least share of every hour's demand.
    """
    target_binds: bool
    """Whether the renewable target makes this grid dearer than it would otherwise be."""
    at_limit: tuple[str, ...]
    """Those of `sun`, `wind` and `battery` that have reached their limit in `island.most`."""
    worst_year: int
    """The year with the lowest renewable share, of all the years that are replayed."""
    worst_year_share: float
    """The renewable share in that year."""


def label_of(case: str) -> str:
    """A case's name in a table or a figure."""
    return _NAMES.get(case) or _("{share:.0%} renewable", share=TARGETS[case])


def plant_of(device: DeviceResult | None) -> dict[str, float]:
    """The kW of the wave plant, by its name among the sources, if it has a size."""
    if not (device and device.plant.units):
        return {}
    return {Hours.name_of(device.id): device.plant.units * device.rated_kw}


def describe(
    hours: Hours, terms: Terms, mixes: Mixes, device: DeviceResult | None, is_priced: bool
) -> tuple[dict[str, Case | None], tuple[str, ...]]:
    """Every case, and those that are within reach only with the wave plant."""
    grid, whole = grid_of(hours, mixes), Grid(hours.demand_kw, hours.output)
    plant, today = plant_of(device), mixes.cases["today"]
    assert today
    existing = np.array(terms.existing)
    priced = device if is_priced else None
    mean_kw = float(grid.demand_kw.mean())
    demand_mwh = mean_kw * HOURS_PER_YEAR / 1000
    made_mwh = sum(kw * grid.output[n].mean() for n, kw in plant.items()) * HOURS_PER_YEAR / 1000
    is_notable = made_mwh > _LEAST_PLANT * demand_mwh
    beside = {name: size_case(grid, terms, name, plant) if is_notable else None for name in TARGETS}

    def fuel(before: Mix, after: Mix) -> Fuel:
        return Fuel.of(round(before.diesel_share - after.diesel_share, 7) * demand_mwh + 0.0)

    def change(before: Array, after: Array) -> Array:
        return np.where(np.abs(before - after) > _NOISE * mean_kw, before - after, 0)

    def case(name: str, mix: Mix, other: Mix | None) -> Case:
        value = value_in(mix, device.id if device else None)
        saves, plant_value = None, value if plant else None
        if other:
            saved = max(mix.cost_per_year - other.cost_per_year, 0)
            saves = Saving(saved, fuel(mix, other), Sizes.of(change(mix.sizes, other.sizes)))
            plant_value = float(saved / made_mwh)
        built = change(mix.sizes, existing)
        year, share = replay.worst_year(hours, whole.operate(mix))
        return Case(
            label=label_of(name),
            cost_per_year=mix.cost_per_year,
            cost_per_mwh=mix.cost_per_year / demand_mwh,
            renewable_share=round(1 - mix.diesel_share, 7),
            sizes=Sizes.of(existing + built),
            built=Sizes.of(built),
            value_per_mwh={n: mix.value_per_mwh.get(n) for n in ("sun", "wind")} | {"waves": value},
            plant_value_per_mwh=plant_value,
            investment_per_kw=earning_investment(priced, value),
            plant_investment_per_kw=earning_investment(priced, plant_value),
            spilt_share=_spilt_share(grid, mix),
            diesel_saved=fuel(today, mix),
            plant_saves=saves,
            engines_stop=not mix.floor,
            target_binds=mix.target_binds,
            at_limit=() if name == "today" else _at_limit(hours, terms, mix),
            worst_year=year,
            worst_year_share=share,
        )

    cases = {n: case(n, mix, beside[n]) if mix else None for n, mix in mixes.cases.items()}
    return cases, tuple(name for name in TARGETS if beside[name] and not cases[name])


def _spilt_share(grid: Grid, mix: Mix) -> float | None:
    sizes = zip(("sun", "wind"), mix.sizes, strict=False)
    made = sum(kw * grid.output[name].sum() for name, kw in sizes if name in grid.output)
    return round(float(grid.operate(mix).spilt.sum() / made), 6) if made else None


def _at_limit(hours: Hours, terms: Terms, mix: Mix) -> tuple[str, ...]:
    full = mix.sizes >= np.array(terms.most) * (1 - 1e-6)
    names = zip(("sun", "wind", "battery"), (*full[:2], full[2:].any()), strict=True)
    return tuple(name for name, is_full in names if is_full and name in (*hours.output, "battery"))
