"""Grants, loans, tax and learning.

The cases A to E were run in PySAM 7.1.1's single owner, without fees, reserves or credits. Their
grants, and E's return, are from numpy-financial, since PySAM refunds tax on losses.
"""

from dataclasses import replace

import numpy as np
import pytest
from by_hand import FLOAT, by_turns, case, quoted, steady, yearly

from reportgen.analysis.economy import accounts, learning
from reportgen.analysis.economy.finance import internal_rate
from reportgen.config.money import Finance

LOAN = {"loan": {"share": 0.6, "rate": 0.07, "years": 12}}
C = LOAN | {"grant": 0.2, "tax": 0.25, "inflation": 0.02}


def test_two_years_by_hand():
    terms = Finance.model_validate({"loan": {"share": 0.5, "rate": 0.1, "years": 2}, "tax": 0.25})
    books = accounts.accounts(accounts.Outlay(1000, 0, 0), np.array([700.0, 700]), terms, 0.2)
    assert books.instalment == pytest.approx([230.48] * 2, abs=0.01)
    assert books.tax == pytest.approx([65.00, 69.76], abs=0.01)
    assert books.equity_flows == pytest.approx([-400, 404.52, 399.76], abs=0.01)
    assert internal_rate(books.equity_flows) == pytest.approx(0.6260, abs=1e-4)


def test_of_several_rates_of_return_the_lowest_is_given():
    """These flows are worth nothing at 10%, at 100% and at 200%."""
    assert internal_rate(-np.poly([1.1, 2, 3])) == pytest.approx(0.1)


def test_losses_carry_forward_and_are_never_refunded():
    """Less 100 a year written off, the profits are -50, 30, 100, -60 and 80."""
    income = np.array([50.0, 130, 200, 40, 180])
    books = accounts.accounts(accounts.Outlay(500, 0, 0), income, Finance(tax=0.5), 0)
    assert books.tax == pytest.approx([0, 0, 40, 0, 10])


@pytest.mark.parametrize(
    ("finance", "tariff", "irr", "p50", "p90", "needed", "grant"),
    [
        ({}, 330, 13.14, None, None, 360.79, 10.14),
        (LOAN, 330, 18.28, 1.901, 1.556, 302.92, 0),
        (C, 330, 24.20, 2.423, 1.984, 253.07, 0),
        (C | {"escalation": 0}, 330, 20.02, 2.242, 1.812, 288.43, 5.11),
        (C, 170, 4.61, 1.003, 0.776, 253.07, 53.90),
    ],
    ids="ABCDE",
)
def test_against_pysam(finance, tariff, irr, p50, p90, needed, grant):
    """In a steady sea, the matrix's error alone puts the P90 at 0.255 for a mean of 0.30."""
    errors = {"model": 0, "matrix": 0.15 / 1.2816}
    found = quoted(tariff, finance | {"target_return": 0.15}, steady(), uncertainty=errors).finance
    assert 100 * found.equity_irr == pytest.approx(irr, abs=0.011)
    assert (found.least_cover_p50, found.least_cover_p90) == pytest.approx((p50, p90), abs=0.0011)
    assert found.needed_tariff_per_mwh == pytest.approx(needed, abs=0.011)
    assert 100 * found.needed_grant_share == pytest.approx(grant, abs=0.011)


@pytest.mark.parametrize("inflation", [0, 0.05])
def test_with_no_grant_loan_or_tax_the_needed_tariff_is_the_cost_of_energy(inflation):
    found = quoted(None, {"inflation": inflation}, quote={"decommissioning": 40_000})
    assert found.finance.needed_tariff_per_mwh == pytest.approx(313.69, abs=0.011)
    assert found.verdict.lcoe_per_mwh == pytest.approx(313.69, abs=0.011)
    assert (found.finance.equity_irr, found.finance.needed_grant_share) == (None, None)


def test_ageing_lowers_each_year_s_output_in_the_cost_and_in_the_cash():
    """Over two years at no interest, 500,000 + 2 × 15,000 buys 262.98 × (1 + 0.95) MWh."""
    losses = {"downtime": 0.4, "electrical": 0, "ageing_per_year": 0.05}
    found = quoted(
        waves=steady(), terms={"losses": losses, "interest_rate": 0, "lifetime_years": 2}
    )
    device = found.devices["float"]
    assert device.lcoe_per_mwh == pytest.approx(530_000 / (262.98 * 1.95))
    assert [row.income for row in found.finance.years[1:]] == pytest.approx([86_783.4, 82_444.23])
    assert device.returns.npv_per_kw == pytest.approx((86_783.4 * 1.95 - 530_000) / 100)
    assert device.exceedance.life.p50_mwh == pytest.approx(262.98 * 0.975)


def test_an_ageing_plant_spills_less():
    """Half of each day makes 15 kW and half 45, for a demand of 30. In year two: 7.5 and 22.5."""
    losses = {"downtime": 0.4, "electrical": 0, "ageing_per_year": 0.5}
    terms = {"losses": losses, "interest_rate": 0, "lifetime_years": 2}
    found = quoted(waves=by_turns(), terms=terms, plant={"demand_mwh": 30 * 8.766})
    assert [row.sold_mwh for row in found.finance.years[1:]] == pytest.approx([197.235, 131.49])
    assert found.verdict.lcoe_per_mwh == pytest.approx(530_000 / (197.235 + 131.49))
    assert found.finance.needed_tariff_per_mwh == pytest.approx(found.verdict.lcoe_per_mwh)


def test_an_array_s_loss_and_a_cost_factor():
    losses = {"downtime": 0.4, "electrical": 0, "array": 0.1}
    found = quoted(terms={"losses": losses, "cost_factor": 1.3}, quote={"decommissioning": 40_000})
    assert found.verdict.lcoe_per_mwh == pytest.approx(313.69 * 1.3 / 0.9, abs=0.02)
    assert (found.finance.investment, found.verdict.upkeep_per_year) == pytest.approx((650_000, 19_500))  # fmt: skip


def test_listed_tariffs_are_levelised_for_the_verdict_and_scaled_as_a_whole():
    """Over four years at no interest, 1,000, 400, 400 and 400 average 550. The cost is 532.36."""
    terms = {"interest_rate": 0, "lifetime_years": 4}
    found = quoted(None, {"tariffs": [1000, 400]}, terms=terms)
    assert [row.tariff_per_mwh for row in found.finance.years[1:]] == [1000, 400, 400, 400]
    assert found.verdict.tariff_per_mwh == 550
    assert found.finance.needed_tariff_per_mwh == pytest.approx(1000 * 532.36 / 550, abs=0.02)


def test_a_tariff_that_inflation_eats_is_not_said_to_pay():
    fixed = {"inflation": 0.08, "escalation": 0}
    assert quoted(400, waves=steady()).verdict.outcome == "below"
    assert quoted(400, fixed, waves=steady()).verdict.outcome == "above"


def test_a_grant_changes_who_pays_but_not_the_cost_or_the_signal():
    plain, helped = (quoted(150, {"grant": grant}, steady()) for grant in (0, 0.9))
    assert helped.verdict == plain.verdict
    assert (helped.finance.grant, helped.finance.equity) == pytest.approx((450_000, 50_000))
    assert (plain.finance.gap, helped.finance.gap) == ("grant_or_tariff", "none")


def test_no_grant_helps_a_plant_that_earns_less_than_its_upkeep():
    found = quoted(50)
    assert found.verdict.income_per_year == pytest.approx(50 * 262.98)
    assert (found.finance.needed_grant_share, found.finance.equity_irr) == (None, None)


def test_the_levels_of_output_take_in_the_matrix_and_the_years():
    errors = {"model": 0, "matrix": 0.1}
    levels = quoted(waves=steady(), uncertainty=errors).devices["float"].exceedance
    assert (*vars(levels.one_year).values(),) == pytest.approx((262.98, 229.28, 201.80), abs=0.01)
    levels = quoted(waves=yearly([1.8, 2.2] * 4)).devices["float"].exceedance
    assert levels.one_year.p99_mwh < levels.one_year.p90_mwh < levels.life.p90_mwh < 262.98


def test_an_old_published_cost_gets_no_finance():
    found = case(cost=None, tariff=300, fleet=(replace(FLOAT, cost_per_kw=800, built_in=True),))
    assert found.verdict.lcoe_per_mwh
    assert found.to_dict()["finance"]["needed_tariff_per_mwh"] is None


def test_learning():
    """At 10%, 1,000 MW gives 0.571 of today's cost, and 988 falls to 330 with 34,000 MW."""
    assert learning.to_close(1000, 570.8)[1].world_mw == pytest.approx(1000, rel=0.002)
    assert learning.to_close(988, 330)[1].world_mw == pytest.approx(34_000, rel=0.01)
    assert learning.to_close(1e9, 1)[2].world_mw is None
    assert learning.to_close(300, 330) == ()
