"""What a MWh earns over the years."""

import numpy as np

from reportgen.analysis.economy.finance import levelised, output_by_year
from reportgen.config.methods import Economics
from reportgen.waves.theory import Array

_FIGURES = 4  # a levelised tariff is printed whole, as a stated one is


def stated_tariff(economics: Economics) -> float | None:
    """The first of the listed tariffs, or else the one in today's money."""
    listed = economics.finance.tariffs
    return listed[0] if listed else economics.tariff_per_mwh


def price_index(growth: float, years: int) -> Array:
    """A price in each year from the first, over today's."""
    return np.asarray((1 + growth) ** np.arange(1.0, years + 1))


def tariff_index(economics: Economics) -> Array:
    """The tariff in each year's own money, over the stated one."""
    listed, years = economics.finance.tariffs, economics.lifetime_years
    if not listed:
        return price_index(economics.finance.tariff_growth, years)
    return np.array([tariff / listed[0] for tariff in (*listed, *listed[-1:] * years)][:years])


def real_tariffs(economics: Economics) -> Array:
    """The tariff of each year in today's money. The site must have a tariff."""
    prices = price_index(economics.finance.inflation, economics.lifetime_years)
    return np.asarray((stated_tariff(economics) or np.nan) * (tariff_index(economics) / prices))


def level_tariff(economics: Economics) -> float | None:
    """The tariff to set against a levelised cost: constant in today's money, and earning as much.

    A fixed tariff loses its worth as prices rise, and a high one may last only a few years.
    """
    if economics.finance.tariff_follows_prices or not stated_tariff(economics):
        return economics.tariff_per_mwh
    output = output_by_year(economics.losses.ageing_per_year, economics.lifetime_years)
    rate = economics.interest_rate
    level = levelised(real_tariffs(economics) * output, rate) / levelised(output, rate)
    return float(f"{level:.{_FIGURES}g}")
