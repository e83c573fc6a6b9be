"""A quote, a price per kW, and what page one says of each."""

from dataclasses import replace

import pytest
from by_hand import FLOAT, TWIN, case, quoted, steady

from helpers import HOSTILE, chapter_text, page_one

LOAN = {"share": 0.6, "rate": 0.07, "years": 12}
OLD = replace(FLOAT, id="old", name="Oldie", cost_per_kw=800, built_in=True)


def test_nothing_is_added_to_a_quote_and_it_outranks_a_cheaper_price_per_kw():
    parts = {"investment": {"machines": 1_200_000, HOSTILE: 300_000}, "upkeep_per_year": 45_000}
    costs = {"costs": {"float": 300, "twin": 300}}
    found = quoted(units=3, quote=parts, terms=costs, fleet=(TWIN, FLOAT))
    assert (found.verdict.device, found.verdict.cost_basis) == ("float", "user")
    assert found.devices["float"].plant.investment == pytest.approx(1_500_000)
    assert found.verdict.cheapest_device is None
    assert f"machines 1,200,000 {HOSTILE} 300,000" in chapter_text(found, "economics")


def test_other_sizes_have_an_output_but_no_cost():
    found = quoted(plant={"sizes": [5, 1]})
    one, five = found.to_dict()["devices"]["float"]["by_size"]
    assert (one["investment_per_kw"], five["lcoe_per_mwh"]) == (5000, None)
    assert five["annual_energy_mwh"] == pytest.approx(5 * 262.98)
    assert "by their output alone" in chapter_text(found, "economics")


def test_a_quote_s_range_moves_every_sum():
    """Eight draws in ten lie within 16% of the cost of 311.58."""
    span = quoted(quote={"range": 0.2}).verdict.lcoe_range_per_mwh
    assert span == pytest.approx((0.84 * 311.58, 1.16 * 311.58), rel=1e-3)


def test_no_old_cost_and_no_mature_sector_stands_beside_a_quote():
    found = quoted(fleet=(FLOAT, OLD))
    assert found.devices["old"].lcoe_per_mwh
    for chapter in ("summary", "converters", "economics"):
        text = chapter_text(found, chapter)
        assert "literature" not in text and "mature plants" not in text
    assert "Oldie (old literature)" in chapter_text(case(fleet=(FLOAT, OLD)), "methods")


def test_page_one_gives_the_sums_and_what_would_close_the_gap():
    """At 12%, 262.98 MWh at 250 less the upkeep is worth 379,040: 120,960 short of 500,000."""
    found = quoted(250, waves=steady())
    text = page_one(found)
    assert "Investment 500,000 $ A quote, not checked" in text
    assert "upkeep would be 15,000 $, and income 65,700 $" in text
    assert "a tariff of 312 $/MWh, or a grant of 24% (121,000 $)" in text
    assert found.verdict.next_step == "close_gap"


def test_a_near_miss_in_weak_waves_is_not_sent_elsewhere():
    text = page_one(quoted(500, waves=steady(1.0)))
    assert "Ask whether the gap can be closed" in text and "more exposed" not in text


def test_page_one_says_when_no_grant_would_do():
    text = page_one(quoted(50))
    assert "The upkeep alone exceeds the income, so no grant can make it pay" in text
    assert "would break even" not in text


def test_page_one_tells_the_effect_of_a_grant_and_of_a_loan():
    text = page_one(quoted(170, {"grant": 0.2, "loan": LOAN, "tax": 0.25, "inflation": 0.02}))
    assert "A grant would pay 100,000 $ of the investment, and a loan 240,000 $" in text
    assert "would earn 4.6% a year" in text and "cover falls to 1.00" in text
    assert "worth this support" in page_one(quoted(170, {"grant": 0.8}, steady()))


@pytest.mark.parametrize("tariff", [311.5, 311.7])
def test_a_cost_that_prints_as_the_tariff_gets_one_answer(tariff):
    text = page_one(quoted(tariff, waves=steady()))
    assert "Level with the tariff" in text and "Would it pay? Perhaps." in text


def test_the_mature_cost_is_judged_as_it_is_printed():
    """The Float's mature cost starts at 126.8, which prints as 130."""
    assert case(tariff=128).verdict.targets_would_pay == "none"
    assert case(tariff=130).verdict.targets_would_pay == "some"


def priced(tariff, **terms):
    economics = {"tariff_per_mwh": tariff, "costs": {"float": 1000}} | terms
    return case(steady(), economics=economics, plant={"units": 1})


def test_a_price_per_kw_gets_no_verdict_where_the_two_costings_disagree():
    found = priced(330)
    assert found.verdict.lcoe_per_mwh < 330 < found.verdict.lcoe_by_model_per_mwh
    verdict = found.verdict
    assert (verdict.outcome, verdict.signal, verdict.next_step) == ("unconfirmed", "undecided", "quote")  # fmt: skip
    assert "add a replacement machine, installation" in page_one(found)
    assert priced(20).verdict.outcome == "above"


@pytest.mark.parametrize("stated", [{"model": "shares"}, {"capital": {"replacement": 0}}, {"maintenance": 0.03}])  # fmt: skip
def test_but_a_stated_way_is_followed(stated):
    assert priced(330, **stated).verdict.outcome == "below"


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"quote": {"investment": 5000, "upkeep_per_year": 150}}, "may be for one kW"),
        ({"quote": {"investment": 5e8}}, "far too high to be real"),
        ({"quote": {"investment": {"a": 500_000, "cables": 2.5}}}, "for 'cables' is tiny"),
        ({"quote": {"upkeep_per_year": 0.03}}, "for 'upkeep_per_year' is tiny"),
        ({"quote": {"upkeep_per_year": 300_000}}, "for the whole life"),
        ({"quote": {"decommissioning": 40}}, "for 'decommissioning' is tiny"),
        ({"finance": {"tariffs": [330, 0.33]}}, "price per kWh, write 330"),
        ({"finance": {"loan": LOAN | {"rate": 0.0007}}}, "write 7%"),
        ({"finance": {"grant": 0.002}}, "write 20%"),
        ({"finance": {"inflation": 0.5}}, "write 0.5%"),
        ({"terms": {"losses": {"ageing_per_year": 0.5}}}, "write 0.5%"),
        ({"terms": {"cost_factor": 30}}, "write 'cost_factor: 1.3'"),
    ],
)
def test_a_slip_of_unit_stops_the_verdict(settings, words):
    found = quoted(**settings)
    assert words in found.verdict.slips[0]
    assert (found.verdict.signal, found.verdict.next_step) == ("undecided", "check_figures")
    assert found.verdict.slips[0] in found.data_warnings


def test_the_cost_of_removal_alone_makes_no_losing_year():
    """The plant clears 71,800 a year. A loan of 450,000 over five years takes more."""
    assert not quoted(quote={"decommissioning": 200_000}).finance.has_losing_years
    assert quoted(finance={"loan": LOAN | {"share": 0.9, "years": 5}}).finance.has_losing_years
