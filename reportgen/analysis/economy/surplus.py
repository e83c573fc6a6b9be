"""Output that a small grid cannot use, and how the cost depends on the size of the plant."""

from dataclasses import dataclass

import numpy as np

from reportgen.analysis.economy import finance
from reportgen.analysis.economy.pricing import Costing
from reportgen.config.methods import Plant
from reportgen.waves.calendar import HOURS_PER_YEAR, MONTH_SHARE
from reportgen.waves.states import SeaStates
from reportgen.waves.theory import Array

SIZES = (1, 10, 50, 100)  # the plants that Sandia costed
NOTABLE = 0.1  # a surplus over this is explained on page one; our choice


@dataclass(frozen=True)
class Size:
    """A plant of some units."""

    units: int
    installed_mw: float
    investment_per_kw: float
    lcoe_per_mwh: float
    surplus_share: float | None
    lcoe_used_per_mwh: float


class Surplus:
    """One unit's output against the whole demand, moment by moment, with no storage."""

    def __init__(self, net_kw: Array, states: SeaStates, plant: Plant) -> None:
        assert plant.demand_mwh
        demand = np.full(len(net_kw), 1000 * plant.demand_mwh / HOURS_PER_YEAR)
        if plant.monthly_demand and states.timeline is not None:
            levels = np.array(plant.monthly_demand)
            demand *= (levels / (levels * MONTH_SHARE).sum())[states.timeline.month]
        running = net_kw > 0
        made, used = (states.weight[running] * kw[running] for kw in (net_kw, demand))
        # Sorted by the number of units that would just meet the demand, any size is a look-up.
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


def size_of(costing: Costing, net_capacity_factor: float, surplus: Surplus | None) -> Size:
    """The cost of a MWh made and of a MWh used. The device must have a price and an output."""
    economics, costs = costing.economics, costing.costs()
    terms = economics.interest_rate, economics.lifetime_years
    lcoe = finance.lcoe(costs, net_capacity_factor, *terms)
    assert lcoe is not None
    spilt = surplus.share(costing.units) if surplus else None
    mw = costing.units * costing.device.rated_kw / 1000
    return Size(costing.units, mw, costs.investment, lcoe, spilt, lcoe / (1 - (spilt or 0)))


def cheapest_size(costing: Costing, net_capacity_factor: float, surplus: Surplus) -> Size:
    """The plant whose MWh used costs least: the largest of equals, which meets most of the demand.

    Every size up to 200 units is tried, and beyond that sizes about 1 % apart.
    """
    most = max(3 * costing.units, SIZES[-1])
    tried = np.unique([*range(1, min(most, 200) + 1), *np.geomspace(1, most, 900).round()])
    sizes = [size_of(costing.of(int(units)), net_capacity_factor, surplus) for units in tried]
    least = min(size.lcoe_used_per_mwh for size in sizes)
    return [size for size in sizes if size.lcoe_used_per_mwh <= least * (1 + 1e-9)][-1]
