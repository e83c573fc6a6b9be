"""The cost model of Monteiro and Sarmento (2025), per kW of rated power."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from reportgen.config.methods import Economics
from reportgen.waves.calendar import HOURS_PER_YEAR
from reportgen.waves.theory import Array

MWH_PER_KW_YEAR = HOURS_PER_YEAR / 1000


@dataclass(frozen=True)
class Costs:
    """What one kW costs over its life."""

    device: float
    """The device alone. For a quote, it is the whole investment."""
    capital: float
    """The device and all that is added to it, apart from `logistics`."""
    logistics: float
    """The rest of the investment. It is 0 for a quote and for the reference model."""
    maintenance_per_year: float
    """The upkeep for a year."""
    decommissioning: float
    """The removal at the end, without discounting. The reference model leaves it out."""

    @classmethod
    def of(cls, device_cost: float, economics: Economics) -> Self:
        """Every item from the cost of the device: Monteiro and Sarmento (2025), section 2.7."""
        capital = device_cost * economics.capital.multiple
        shares = economics.logistics, economics.maintenance, economics.decommissioning
        costs = cls(device_cost, capital, *(capital * share for share in shares))
        return costs.times(economics.cost_factor)

    def times(self, factor: float) -> Self:
        """Every item multiplied."""
        return type(self)(*(cost * factor for cost in vars(self).values()))

    @property
    def investment(self) -> float:
        """What is paid before the first year."""
        return self.capital + self.logistics

    def lifetime(self, years: int) -> float:
        """The undiscounted sum."""
        return self.investment + self.maintenance_per_year * years + self.decommissioning

    def annual(self, rate: float, years: int) -> float:
        """The even yearly payment that is worth as much as all the costs.

        Decommissioning is discounted as in Monteiro and Sarmento (2025), equation 7.
        """
        present = self.investment + self.decommissioning / (1 + rate) ** years
        return present * annuity_factor(rate, years) + self.maintenance_per_year


def annuity_factor(rate: float, years: float) -> float:
    """The yearly payment that repays 1 with interest."""
    return float(rate / -np.expm1(-years * np.log1p(rate))) if rate else 1 / years


def lcoe(costs: Costs, capacity_factor: float, rate: float, years: int) -> float | None:
    """The levelised cost per MWh. A device that yields nothing has none.

    Monteiro and Sarmento (2025), equation 6, with a year of 8,766 hours for their 8,760.
    """
    if capacity_factor <= 0:
        return None
    return costs.annual(rate, years) / (MWH_PER_KW_YEAR * capacity_factor)


def output_by_year(ageing: float, years: int) -> Array:
    """Each year's output over the first year's."""
    return np.asarray((1 - ageing) ** np.arange(years, dtype=float))


def levelised(values: Array, rate: float) -> float:
    """The constant yearly value that has the same present value as some from the first year on."""
    worth = discounted(np.ones(len(values)), rate)
    return float((values * worth).sum() / worth.sum())


def lasting_share(ageing: float, rate: float, years: int) -> float:
    """The levelised output of a plant that ages, over its first year's."""
    return levelised(output_by_year(ageing, years), rate) if ageing else 1.0


def cost_of_energy(costs: Costs, capacity_factor: float, economics: Economics) -> float | None:
    """The levelised cost on a site's terms, from the first year's net capacity factor."""
    terms = economics.interest_rate, economics.lifetime_years
    lasting = lasting_share(economics.losses.ageing_per_year, *terms)
    return lcoe(costs, capacity_factor * lasting, *terms)


def cost_benefit(costs: Costs, capacity_factor: float, rate: float, years: int) -> float | None:
    """The cost-benefit ratio per MWh. It spreads capital over years / CF and omits decommissioning.

    Monteiro and Sarmento (2025), equation 8, with no residual value.
    """
    if capacity_factor <= 0:
        return None
    yearly = costs.investment * annuity_factor(rate, years / capacity_factor)
    return (yearly + costs.maintenance_per_year) / (MWH_PER_KW_YEAR * capacity_factor)


def cash_flows(
    costs: Costs, capacity_factor: float, tariff: float, years: int, by_year: Array | float = 1.0
) -> Array:
    """Net income per kW at the end of each year, from year 0. `by_year` multiplies the income."""
    income = MWH_PER_KW_YEAR * capacity_factor * tariff * by_year - costs.maintenance_per_year
    flows = np.array([-costs.investment, *np.broadcast_to(income, years)])
    flows[-1] -= costs.decommissioning
    return flows


def discounted(flows: Array, rate: float) -> Array:
    """Each year's flow at its present value. The sum is the net present value."""
    return np.asarray(flows / (1 + rate) ** np.arange(len(flows)))


def internal_rate(flows: Array) -> float | None:
    """The positive rate at which the net present value is zero, if the flows repay their cost.

    Decommissioning makes a second, negative root, which means nothing. Years of loss between
    years of gain may make several positive ones, and the lowest is taken.
    """
    if flows.sum() <= 0:
        return None
    from scipy.optimize import brentq

    ceiling = flows[1:].max() / -flows[0] + 1
    with np.errstate(over="ignore"):
        if np.count_nonzero(np.diff(np.cumsum(flows) > 0)) > 1:  # else there is one root
            rates = np.geomspace(1e-4, ceiling, 500)
            ceiling = next(rate for rate in rates if discounted(flows, rate).sum() < 0)
        return float(brentq(lambda rate: discounted(flows, rate).sum(), 0, ceiling))


def payback_years(flows: Array) -> float | None:
    """When the running total first reaches zero, if it also ends there or above."""
    total = np.cumsum(flows)
    if total[-1] < 0:
        return None
    year = int(np.argmax(total >= 0))
    return float(year - total[year] / flows[year])
