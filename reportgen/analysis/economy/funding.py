"""Whose money would build the verdict's plant, what they would get back, and what closes a gap."""

from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import ClassVar, Literal

import numpy as np

from reportgen.analysis.economy import learning
from reportgen.analysis.economy.accounts import (
    Accounts,
    Outlay,
    accounts,
    needed_grant,
    needed_tariff,
)
from reportgen.analysis.economy.device_result import DeviceResult
from reportgen.analysis.economy.finance import internal_rate
from reportgen.analysis.economy.learning import Learning
from reportgen.analysis.economy.tariffs import level_tariff, stated_tariff, tariff_index
from reportgen.config.methods import Economics
from reportgen.waves.theory import Array
from reportgen.words import _
from reportgen.words.formats import as_printed

LEAST_COVER = 1.3  # that lenders commonly ask at P90; our assumption


@dataclass(frozen=True)
class Year:
    """One row of the accounts, in that year's money. Year 0 has the owners' payment alone."""

    year: int
    """The year of the plant's life. It is built in year 0."""
    to_owners: float
    """What is left for the owners after all payments. It is negative when they pay in."""
    sold_mwh: float | None = None
    """The energy that is sold, which leaves out losses and any surplus."""
    tariff_per_mwh: float | None = None
    """The tariff in that year."""
    income: float | None = None
    """The energy sold times the tariff."""
    upkeep: float | None = None
    """The cost of running and maintaining the plant."""
    instalment: float | None = None
    """The payment on the loan: interest and repayment together."""
    interest: float | None = None
    """The part of the instalment that is interest."""
    tax: float | None = None
    """The tax on profit, after earlier losses are set against it."""
    decommissioning: float | None = None
    """The cost of removing the plant, which falls in the last year."""
    cover_p50: float | None = None
    """Income less upkeep, divided by the instalment. It is None in a year without one."""
    cover_p90: float | None = None
    """The same cover in a poor year, with the output that nine years in ten exceed."""


@dataclass(frozen=True)
class Funding:
    """The whole plant's finance. Its figures are None without a cost that may carry a verdict."""

    units: int | None = None
    """The number of units in the plant."""
    investment: float | None = None
    """The cost of building the plant."""
    upkeep_per_year: float | None = None
    """The yearly upkeep, in today's money."""
    decommissioning: float | None = None
    """The cost of removing the plant, in today's money."""
    grant: float | None = None
    """The part of the investment that a grant pays."""
    loan: float | None = None
    """The part of the investment that is borrowed."""
    equity: float | None = None
    """The part of the investment that the owners pay."""
    target_return: float | None = None
    """The yearly return that the owners ask on their own money."""
    needed_tariff_per_mwh: float | None = None
    """The tariff that would give the owners their target, with the stated grant."""
    needed_grant_share: float | None = None
    """The whole grant that would give the owners their target at the stated tariff. There is none
    without a tariff, or if no grant would do.
    """
    equity_irr: float | None = None
    """The owners' return. There is none without a tariff, or if they never get their money back."""
    equity_npv: float | None = None
    """The net present value to the owners, at their target return."""
    least_cover_p50: float | None = None
    """The lowest yearly cover of the loan's instalments, at the P50 output."""
    least_cover_p90: float | None = None
    """The lowest yearly cover of the loan's instalments, at the P90 output."""
    years: tuple[Year, ...] = ()
    """The accounts of each year, from year 0. The list is empty without a tariff."""
    learning: tuple[Learning, ...] = ()
    """How much wave power the world would have to build for the cost to fall to the tariff, at
    three learning rates. The list is empty unless the cost is above a tariff.
    """
    is_quoted: bool = False
    """Whether the costs come from a quote for the whole plant."""
    least_cover: ClassVar[float] = LEAST_COVER

    @property
    def gap(self) -> Literal["none", "grant_or_tariff", "tariff"] | None:
        """What would give the owners their target, where there is a tariff."""
        if self.equity_npv is None:
            return None
        if self.equity_npv >= 0:
            return "none"
        return "tariff" if self.needed_grant_share is None else "grant_or_tariff"

    @property
    def is_outside_money(self) -> bool:
        """Whether a grant or a loan pays for part of the plant."""
        return bool(self.grant or self.loan)

    @property
    def needed_grant(self) -> float | None:
        """The needed grant as a sum of money."""
        share = self.needed_grant_share
        return None if share is None else share * (self.investment or 0)

    @property
    def cover_is_thin(self) -> bool:
        """Whether the loan's cover is under what lenders ask, at P90 or at P50."""
        covers = (self.least_cover_p90, self.least_cover_p50)
        return any(cover is not None and round(cover, 2) < LEAST_COVER for cover in covers)

    @property
    def falls_short(self) -> bool:
        """Whether some instalment is not covered even with average waves."""
        return self.least_cover_p50 is not None and self.least_cover_p50 < 1

    @property
    def has_losing_years(self) -> bool:
        """Whether the owners must pay in again while the plant runs, its removal aside."""
        return any(row.to_owners + (row.decommissioning or 0) < 0 for row in self.years[1:])


def outlay_of(device: DeviceResult) -> Outlay:
    """What the plant of a device that has a cost would cost in all."""
    assert device.costs_per_kw and device.sales
    costs = device.costs_per_kw.times(device.sales.units * device.rated_kw)
    return Outlay(costs.investment, costs.maintenance_per_year, costs.decommissioning)


def fund(device: DeviceResult, economics: Economics) -> Funding:
    """The accounts of a device's plant. It must have a cost of energy."""
    assert device.sales and device.lcoe_used_per_mwh
    terms, outlay, sales = economics.finance, outlay_of(device), device.sales
    target, index = target_return(economics), tariff_index(economics)
    tariff = stated_tariff(economics)
    tariffs = index * (tariff or 0)
    mean = accounts(outlay, sales.mwh * tariffs, terms, terms.grant)
    found = Funding(
        sales.units,
        **vars(outlay),
        grant=mean.grant,
        loan=mean.loan,
        equity=mean.equity,
        is_quoted=device.is_quoted,
        target_return=target,
        needed_tariff_per_mwh=needed_tariff(outlay, sales.mwh * index, terms, target),
    )
    if not tariff:
        return found
    poor: Array = np.empty(0)
    if sales.p90_mwh is not None:
        poor = accounts(outlay, sales.p90_mwh * tariffs, terms, terms.grant).cover
    return replace(
        found,
        needed_grant_share=needed_grant(outlay, mean.income, terms, target),
        equity_irr=internal_rate(mean.equity_flows),
        equity_npv=mean.worth(target),
        least_cover_p50=min(mean.cover.tolist(), default=None),
        least_cover_p90=min(poor.tolist(), default=None),
        years=_years(mean, sales.mwh, tariffs, poor),
        learning=learning.to_close(device.lcoe_used_per_mwh, level_tariff(economics) or tariff),
    )


def target_return(economics: Economics) -> float:
    """The stated target, or else the interest in each year's own money."""
    terms, rate = economics.finance, economics.interest_rate
    if terms.target_return is not None:
        return terms.target_return
    return rate + terms.inflation + rate * terms.inflation


def _years(books: Accounts, sold: Array, tariffs: Array, poor_cover: Array) -> tuple[Year, ...]:
    lines = (books.income, books.upkeep, books.instalment, books.interest, books.tax)
    columns = (books.equity_flows[1:], sold, tariffs, *lines, books.decommissioning)
    rows = zip_longest(*(column.tolist() for column in (*columns, books.cover, poor_cover)))
    return Year(0, -books.equity), *(Year(year, *row) for year, row in enumerate(rows, 1))


def sums(funding: Funding, economics: Economics, income: float | None) -> list[tuple[str, float]]:
    """The lines of the report's table: what is paid, by whom, and what is earned."""
    quote = economics.quote
    named = quote.parts if quote and funding.is_quoted else {}
    paid = {
        _("Paid by the grant"): funding.grant,
        _("Paid by the loan"): funding.loan,
        _("Paid by the owners"): funding.equity if funding.is_outside_money else None,
        _("Upkeep for a year"): funding.upkeep_per_year,
        _("Income in the first year"): income and as_printed([income])[0],
        _("Removal at the end"): funding.decommissioning,
    }
    return [
        *((name, part * economics.cost_factor) for name, part in named.items()),
        (_("Whole investment"), funding.investment or 0.0),
        *((name, part) for name, part in paid.items() if part),
    ]
