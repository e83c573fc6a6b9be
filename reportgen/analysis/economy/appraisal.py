"""What a device's energy would cost, how sure that is, and what it would earn."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import scipy

from reportgen.analysis.economy import finance
from reportgen.analysis.economy.finance import Costs
from reportgen.analysis.economy.pricing import Costing, Price
from reportgen.analysis.economy.tariffs import level_tariff
from reportgen.analysis.economy.yields import NEGLIGIBLE, Exposure, Yield
from reportgen.analysis.power.resource import PUBLISHED_RATIOS
from reportgen.analysis.stats.basics import SEED, varies
from reportgen.config.methods import Economics
from reportgen.waves.periods import SEEN
from reportgen.waves.theory import Array
from reportgen.words import Message, _, _n

DEVICE_COST = _("Device cost")
DRAWS = 20_000  # our choice
_LEAST_OUTPUT = 0.05  # of the mean, in a draw; it keeps the cost finite
RATES_PERCENT = (8, 10, 12)  # Monteiro and Sarmento (2025), section 2.8
_SHORTFALLS = {  # for results.json; a report words them as whole sentences
    "costs": "the income never repays the costs",
    "upkeep": "the income does not cover the upkeep",
}
# Monteiro and Sarmento (2025), table 19, try 1, 1.5 and 2.5 m beside 2 m. We add ± 10 %.
HEIGHT_FACTORS = (0.5, 0.75, 0.9, 1.1, 1.25)
_SETTING_TEXT: dict[str, Callable[[float], str]] = {  # by the unit of a changed assumption
    "%": lambda value: _("{rate:g}%", rate=value),
    "per kW": lambda value: _("{cost:,.0f} per kW", cost=value),
    "years": lambda value: _n("{count} year", "{count} years", value),
    "times": lambda value: Message("× {factor:g}", {"factor": value}),
    "ratio": lambda value: Message("{value:g}", {"value": value}),
}


@dataclass(frozen=True)
class Distribution:
    """The spread of the cost of a MWh used, over random draws of the price and the output."""

    p10: float
    """The cost that one draw in ten stays under."""
    p50: float
    """The median cost."""
    p90: float
    """The cost that nine draws in ten stay under."""
    chance_below_tariff: float | None
    """The share of the draws that are at or under the tariff."""
    varies_cost: bool
    """Whether the draws vary the price."""
    varies_years: bool
    """Whether the draws vary the output from year to year."""
    edges: Array
    """The limits of the classes of cost in a histogram."""
    share: Array
    """The share of the draws in each class. The farthest draws are in none."""
    varies_waves: bool = False
    """Whether the draws vary the long-term mean output by its uncertainty."""


@dataclass(frozen=True)
class Case:
    """The levelised cost of a MWh made, with one assumption changed."""

    factor: str
    """The name of the assumption."""
    setting: str
    """Its changed value, as the report prints it."""
    lcoe_per_mwh: float | None
    """The cost with that value. It is None if there is then no output."""
    in_tornado: bool
    """Whether this case is an end of a bar in the tornado chart."""


@dataclass(frozen=True)
class Returns:
    """What one kW earns at the tariff, in today's money and without any grant, loan or tax."""

    cash_flow_per_kw: Array
    """Income less costs in each year, from the investment in year 0."""
    discounted_per_kw: Array
    """The present value of each year's cash flow."""
    npv_per_kw: float
    """The net present value, which is their sum."""
    irr: float | None
    """The internal rate of return. It is None if the income never repays the costs."""
    no_irr_because: str | None
    """Why there is no such rate, in English."""
    payback_years: float | None
    """The years until the cash flow repays the investment. It is None if the total over the life is
    a loss.
    """
    discounted_payback_years: float | None
    """The same for the discounted cash flow."""
    # The device's cost at which the plant breaks even, if all costs move together.
    break_even_cost_per_kw: float
    shortfall: Literal["costs", "upkeep"] | None = None
    """What the income does not cover, if there is no rate of return: all the `costs`, or even the
    `upkeep`.
    """


def distribution(
    result: Yield,
    price: Price,
    lcoe: float,
    economics: Economics,
    modelled: float = 0.0,
    output_error: float = 0.0,
    sells: Callable[[Array], Array] | None = None,
) -> Distribution | None:
    """Draw a uniform device cost, a normal error in the mean output, and a life's worth of years.

    The uniform cost follows Monteiro and Sarmento (2025), section 2.8. The rest is our addition.
    `modelled` is the share of the cost that the reference model adds round a user's price. It is
    drawn on its own, and all the rest moves with the device's cost. `sells` turns a change in the
    output into that of the energy used.
    """
    random = np.random.default_rng(SEED)
    draws, output, even = np.full(DRAWS, lcoe), np.ones(DRAWS), (np.arange(DRAWS) + 0.5) / DRAWS
    if price.range_per_kw:
        low, high = price.range_per_kw
        draws *= (low + (high - low) * even) / price.per_kw
    spread = economics.reference_range if modelled else 0.0
    if modelled:
        factors = random.uniform(1 - spread, 1 + spread, DRAWS)
        draws = (1 - modelled) * draws + modelled * lcoe * factors
    if (yearly := result.yearly_net_mwh) is not None:
        worth = finance.discounted(np.ones(economics.lifetime_years), economics.interest_rate)
        lives = random.choice(yearly / yearly.mean(), (DRAWS, economics.lifetime_years))
        output = (lives * worth).sum(axis=1) / worth.sum()
    if output_error:
        output *= 1 + output_error * random.permutation(scipy.special.ndtri(even))
    output = np.maximum(output, _LEAST_OUTPUT)
    draws /= sells(output) if sells else output
    if not varies(draws):
        return None
    counts, edges = np.histogram(draws, 30, tuple(np.percentile(draws, [0.05, 99.5])))
    tariff = level_tariff(economics)
    p10, p50, p90 = map(float, np.percentile(draws, [10, 50, 90]))
    return Distribution(
        p10,
        p50,
        p90,
        chance_below_tariff=float((draws <= tariff).mean()) if tariff else None,
        varies_cost=price.range_per_kw is not None or spread > 0,
        varies_years=yearly is not None,
        edges=edges,
        share=counts / DRAWS,
        varies_waves=output_error > 0,
    )


def sensitivities(
    exposure: Exposure,
    result: Yield,
    price: Price,
    economics: Economics,
    costing: Costing | None = None,
) -> tuple[Case, ...]:
    """Change one assumption at a time. These are costs of a MWh made.

    These spans are our assumptions: ± 30 % on a cost that has no range, ± 5 years of life, and
    -5 % to +10 % on a converted period.
    """
    rate, life = economics.interest_rate, economics.lifetime_years
    kept = result.net_capacity_factor / result.capacity_factor

    def cost(
        device: float = price.per_kw,
        factor: float = result.capacity_factor,
        rate: float = rate,
        life: int = life,
    ) -> float | None:
        net = factor * kept if factor >= NEGLIGIBLE else 0.0
        costs = costing.costs(device) if costing else Costs.of(device, economics)
        net *= finance.lasting_share(economics.losses.ageing_per_year, rate, life)
        return finance.lcoe(costs, net, rate, life)

    def in_seas(hs_by: float = 1, period_by: float = 1) -> float | None:
        return cost(factor=exposure.capacity_factor(hs_by=hs_by, period_by=period_by))

    def cases(
        name: str,
        values: Sequence[float],
        unit: str,
        lcoe: Callable[[float], float | None],
        tornado: Sequence[float] = (),
    ) -> list[Case]:
        text, ends = _SETTING_TEXT[unit], tornado or (min(values), max(values))
        return [Case(name, text(v), lcoe(v), v in ends) for v in sorted(set(values))]

    percents = (*RATES_PERCENT, round(rate * 100, 6))
    costs = price.range_per_kw or (0.7 * price.per_kw, 1.3 * price.per_kw)
    if price.basis == "reference" or price.is_quote:  # its range is for every line together
        factors = [end / price.per_kw for end in costs]
        by_cost = cases(_("All costs"), factors, "times", lambda v: v * (cost() or 0))
    else:
        by_cost = cases(DEVICE_COST, costs, "per kW", lambda v: cost(device=v))
    found = [
        *cases(_("Interest rate"), percents, "%", lambda v: cost(rate=v / 100)),
        *by_cost,
        *cases(_("Life"), (max(life - 5, 2), life + 5), "years", lambda v: cost(life=int(v))),
        *cases(_("Wave height"), HEIGHT_FACTORS, "times", lambda v: in_seas(hs_by=v), (0.9, 1.1)),
    ]
    basis = exposure.states.basis
    by_one_ratio = "tp" in (basis, result.period) and not exposure.states.blended_share
    if result.period_converted and by_one_ratio:
        used, sign = exposure.states.conversion.te_over["tp"], 1 if basis == "tp" else -1
        ratios = (SEEN["tp"][0], *PUBLISHED_RATIOS)
        ends = (ratios[0], next((r for r in PUBLISHED_RATIOS if r > used), 1.0))
        found += cases(
            "Te / Tp", ratios, "ratio", lambda v: in_seas(period_by=(v / used) ** sign), ends
        )
    elif result.period_converted:
        found += cases(_("Wave period"), (0.95, 1.1), "times", lambda v: in_seas(period_by=v))
    return tuple(found)


def returns(
    costs: Costs,
    net_capacity_factor: float,
    lcoe: float,
    tariff: float,
    economics: Economics,
    by_year: Array | float = 1.0,
) -> Returns:
    """The cash flow in today's money, and its measures. `by_year` multiplies each year's income."""
    life = economics.lifetime_years
    flows = finance.cash_flows(costs, net_capacity_factor, tariff, life, by_year)
    present = finance.discounted(flows, economics.interest_rate)
    irr = finance.internal_rate(flows)
    shortfall: Literal["costs", "upkeep"] | None = None
    if irr is None:
        income = finance.MWH_PER_KW_YEAR * net_capacity_factor * tariff * np.mean(by_year)
        shortfall = "costs" if income > costs.maintenance_per_year else "upkeep"
    return Returns(
        cash_flow_per_kw=flows,
        discounted_per_kw=present,
        npv_per_kw=float(present.sum()),
        irr=irr,
        no_irr_because=_SHORTFALLS[shortfall] if shortfall else None,
        shortfall=shortfall,
        payback_years=finance.payback_years(flows),
        discounted_payback_years=finance.payback_years(present),
        break_even_cost_per_kw=costs.device * tariff / lcoe,
    )
