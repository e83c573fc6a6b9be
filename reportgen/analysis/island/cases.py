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
    """Of each thing that can be built. A battery's energy is the usable one."""

    sun_kw: float
    wind_kw: float
    battery_kw: float
    battery_kwh: float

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
    litres: float
    co2_t: float

    @classmethod
    def of(cls, mwh: float) -> Self:
        """From the energy that the engines need not make."""
        return cls(mwh, mwh * LITRES_PER_MWH, mwh * LITRES_PER_MWH * CO2_KG_PER_LITRE / 1000)


@dataclass(frozen=True)
class Saving:
    """What the wave plant saves if it is free and the rest is sized again. Negative is more."""

    cost_per_year: float
    diesel: Fuel
    sizes: Sizes


@dataclass(frozen=True)
class Case:
    """The cheapest grid without waves. The existing plant is in its sizes, but not in its cost."""

    label: str
    cost_per_year: float
    cost_per_mwh: float  # for each MWh of the demand
    renewable_share: float
    sizes: Sizes
    built: Sizes  # beyond the existing plant
    # The value of one more MWh of sun, of wind and of waves.
    value_per_mwh: Mapping[str, float | None]
    plant_value_per_mwh: float | None  # for each MWh that the whole wave plant makes
    # The investments at which waves earn a place, if all their costs move together.
    investment_per_kw: float | None
    plant_investment_per_kw: float | None
    spilt_share: float | None  # the share of the output of sun and wind that is spilt
    diesel_saved: Fuel  # against today
    plant_saves: Saving | None  # None for a plant too small to change the mix
    engines_stop: bool
    target_binds: bool
    at_limit: tuple[str, ...]  # those of "sun", "wind" and "battery" that `most` holds back
    worst_year: int
    worst_year_share: float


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
