"""A plant's yearly accounts, with a grant, a loan, tax and inflation, in each year's own money.

They leave out the time to build, fees, reserves, refits and the risk of exchange rates.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from reportgen.analysis.economy.finance import annuity_factor, discounted
from reportgen.analysis.economy.tariffs import price_index
from reportgen.config.money import Finance
from reportgen.waves.theory import Array


@dataclass(frozen=True)
class Outlay:
    """What a whole plant costs, in today's money."""

    investment: float
    upkeep_per_year: float
    decommissioning: float


@dataclass(frozen=True)
class Accounts:
    """Three sums that pay for the plant, and then a value for each year from the first."""

    grant: float
    loan: float
    equity: float
    income: Array
    upkeep: Array
    instalment: Array  # interest and repayment together
    interest: Array
    tax: Array
    decommissioning: Array

    @property
    def equity_flows(self) -> Array:
        """What the owners pay and receive, from year 0."""
        left = self.income - self.upkeep - self.instalment - self.tax - self.decommissioning
        return np.append(-self.equity, left)

    @property
    def cover(self) -> Array:
        """Income less upkeep, over the instalment, in each year of the loan."""
        due = self.instalment > 0
        return np.asarray((self.income - self.upkeep)[due] / self.instalment[due])

    def worth(self, rate: float) -> float:
        """The present value to the owners."""
        return float(discounted(self.equity_flows, rate).sum())


def accounts(outlay: Outlay, income: Array, terms: Finance, grant: float) -> Accounts:
    """The accounts for some yearly income. The grant is a share of the investment, and untaxed."""
    years, net = len(income), outlay.investment * (1 - grant)
    prices = price_index(terms.inflation, years)
    upkeep, removal = outlay.upkeep_per_year * prices, np.zeros(years)
    removal[-1] = outlay.decommissioning * prices[-1]
    loan = owed = net * terms.loan.share if terms.loan else 0.0
    instalment, interest = np.zeros((2, years))
    if terms.loan:
        instalment[: terms.loan.years] = loan * annuity_factor(terms.loan.rate, terms.loan.years)
        for year in range(terms.loan.years):
            interest[year] = owed * terms.loan.rate
            owed += interest[year] - instalment[year]
    profit = income - upkeep - interest - removal - net / years
    # Losses carry forward and nothing is refunded, so tax falls on each new high of the total.
    taxed = np.diff(np.maximum.accumulate(np.append(0, np.cumsum(profit))))
    return Accounts(
        outlay.investment - net, loan, net - loan,
        income, upkeep, instalment, interest, terms.tax * taxed, removal,
    )  # fmt: skip


def needed_tariff(outlay: Outlay, income_at_one: Array, terms: Finance, target: float) -> float:
    """The tariff that gives the owners their target. `income_at_one` is that at a tariff of 1."""

    def worth(tariff: float) -> float:
        return accounts(outlay, tariff * income_at_one, terms, terms.grant).worth(target)

    high = outlay.investment / float(income_at_one.sum())
    while worth(high) < 0:
        high *= 4
    return _root(worth, high) if worth(0) < 0 else 0.0


def needed_grant(outlay: Outlay, income: Array, terms: Finance, target: float) -> float | None:
    """The whole grant that gives the owners their target, or None if no grant would."""

    def worth(grant: float) -> float:
        return accounts(outlay, income, terms, grant).worth(target)

    if worth(0) >= 0:
        return 0.0
    return _root(worth, 1.0) if worth(1) > 0 else None


def _root(rising: Callable[[float], float], high: float) -> float:
    from scipy.optimize import brentq

    return float(brentq(rising, 0, high))
