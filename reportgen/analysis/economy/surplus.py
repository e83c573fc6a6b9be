"""Output that a small grid cannot use, and how the cost depends on the size of the plant."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from math import nan

import numpy as np

from reportgen.analysis.economy import finance
from reportgen.analysis.economy.pricing import Costing
from reportgen.config.methods import Plant
from reportgen.waves.calendar import HOURS_PER_YEAR, MONTH_SHARE
from reportgen.waves.states import SeaStates
from reportgen.waves.theory import Array, Indices

SIZES = (1, 10, 50, 100)  # the plants that Sandia costed
NOTABLE = 0.1  # a surplus over this is explained on page one; our choice


@dataclass(frozen=True)
class Size:
    """A plant of some units. Its costs are NaN where there is no price for that size."""

    units: int
    """The number of units."""
    installed_mw: float
    """Their rated power together."""
    investment_per_kw: float
    """The whole investment, for each kW of rated power."""
    lcoe_per_mwh: float
    """The levelised cost of a MWh that is made."""
    surplus_share: float | None
    """The share of the output that is above the whole demand."""
    lcoe_used_per_mwh: float
    """The levelised cost of a MWh that is used."""
    annual_energy_mwh: float = nan
    """The energy that is made in the first year, after losses."""


@dataclass(frozen=True)
class Sales:
    """The energy that a whole plant would sell in each year of its life."""

    units: int
    mwh: Array
    p90_mwh: Array | None  # if that year were poor, by the one-year P90 of the output


@dataclass(frozen=True)
class Room:
    """The demand that waves could meet, from the island's own series."""

    demand_mwh: float | None  # a year's, rounded, where there is an hourly demand
    kw: Array | None = None  # in each row of the sea states, or NaN where it is not known
    is_hourly: bool = False  # the demand is known hour by hour
    beside_existing: bool = False  # the existing sun or wind is taken from it


def flat_demand(plant: Plant, month: Indices | None) -> Array:
    """The kW of a yearly demand in some months, counted from 0, or in a mean month."""
    assert plant.demand_mwh
    mean = 1000 * plant.demand_mwh / HOURS_PER_YEAR
    if month is None:
        return np.array(mean)
    levels = np.array(plant.monthly_demand or [1.0] * 12)
    return np.asarray(mean * (levels / (levels * MONTH_SHARE).sum())[month])


class Surplus:
    """One unit's output against the demand, moment by moment, with no storage."""

    def __init__(
        self, net_kw: Array, states: SeaStates, plant: Plant, room_kw: Array | None = None
    ) -> None:
        if room_kw is None:
            month = states.timeline.month if states.timeline and plant.monthly_demand else None
            room_kw = np.broadcast_to(flat_demand(plant, month), len(net_kw))
        running = (net_kw > 0) & np.isfinite(room_kw)
        made, used = (states.weight[running] * kw[running] for kw in (net_kw, room_kw))
        # With the rows sorted by the number of units that would just meet the demand, the surplus
        # of any size of plant is a look-up.
        order = np.argsort(used / made, kind="stable")
        self._enough = (used / made)[order]
        self._made, self._used = (np.append(0, np.cumsum(kw[order])) for kw in (made, used))

    def share(self, units: float) -> float:
        """The share of a plant's output that is above the demand."""
        spilling = np.searchsorted(self._enough, units)
        spilt = units * self._made[spilling] - self._used[spilling]
        return float(np.clip(spilt / (units * self._made[-1]), 0, 1 - 1e-9))

    def used_at(self, units: int, factors: Array) -> Array:
        """The energy used if the output were some times as much, over that which is used now."""
        sizes = units * np.append(factors, 1)
        spilling = np.searchsorted(self._enough, sizes)
        used = sizes * (self._made[-1] - self._made[spilling]) + self._used[spilling]
        return np.asarray(used[:-1] / used[-1])


def used_by_year(costing: Costing, surplus: Surplus | None, output: float = 1.0) -> Array:
    """The energy used in each year, over the first year's. `output` multiplies what is made."""
    economics = costing.economics
    made = finance.output_by_year(economics.losses.ageing_per_year, economics.lifetime_years)
    return surplus.used_at(costing.units, made * output) if surplus else made * output


def size_of(costing: Costing, net_capacity_factor: float, surplus: Surplus | None) -> Size:
    """The cost of a MWh made and of a MWh used. The device must have a price and an output."""
    economics, costs = costing.economics, costing.costs()
    lcoe = finance.cost_of_energy(costs, net_capacity_factor, economics)
    assert lcoe is not None
    size = output_of(costing, net_capacity_factor, surplus)
    used = 1 - (size.surplus_share or 0)
    if surplus and economics.losses.ageing_per_year:  # an older plant spills less
        by_year = (used_by_year(costing, one) for one in (surplus, None))
        sold, made = (finance.levelised(shares, economics.interest_rate) for shares in by_year)
        used *= sold / made
    return replace(
        size, investment_per_kw=costs.investment, lcoe_per_mwh=lcoe, lcoe_used_per_mwh=lcoe / used
    )


def output_of(costing: Costing, net_capacity_factor: float, surplus: Surplus | None) -> Size:
    """The output and the surplus of a plant that has no cost."""
    kw = costing.units * costing.device.rated_kw
    spilt = surplus.share(costing.units) if surplus else None
    made = kw * net_capacity_factor * finance.MWH_PER_KW_YEAR
    return Size(costing.units, kw / 1000, nan, nan, spilt, nan, made)


def compare_sizes(
    costing: Costing, sizes: Iterable[int], factor: float, surplus: Surplus | None, priced: bool
) -> tuple[Size, ...]:
    """Plants of several sizes, smallest first. A quote costs only the size that it is for."""
    price = costing.price if priced else None

    def size(units: int) -> Size:
        has_cost = price and (not price.is_quote or units == costing.units)
        return (size_of if has_cost else output_of)(costing.of(units), factor, surplus)

    return tuple(map(size, sorted(set(sizes))))


def cheapest_size(costing: Costing, net_capacity_factor: float, surplus: Surplus) -> Size:
    """The plant whose MWh used costs least: the largest of equals, which meets most of the demand.

    Every size up to 200 units is tried, and beyond that sizes about 1 % apart.
    """
    if costing.price and costing.price.is_quote:
        return size_of(costing, net_capacity_factor, surplus)
    most = max(3 * costing.units, SIZES[-1])
    tried = np.unique([*range(1, min(most, 200) + 1), *np.geomspace(1, most, 900).round()])
    sizes = [size_of(costing.of(int(units)), net_capacity_factor, surplus) for units in tried]
    least = min(size.lcoe_used_per_mwh for size in sizes)
    return [size for size in sizes if size.lcoe_used_per_mwh <= least * (1 + 1e-9)][-1]
