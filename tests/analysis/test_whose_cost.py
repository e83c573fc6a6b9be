"""A price of your own outranks the reference model, which outranks the literature."""

from dataclasses import replace

import pytest
from by_hand import FLOAT, TWIN, case, steady, twin_case

from helpers import page_one
from reportgen.readers.matrices.device_file import read_device
from reportgen.readers.paths import library

LIBRARY = {id: read_device(path) for id, path in library().items()}
OLD = ("aquabuoy", "pelamis", "wave-dragon")
DEPTHS = [None, 5, 25, 30, 40, 45, 50, 60, 70, 90, 100, 500, 3700]
GOOD = {"waves": steady(3.0, years=10), "measured": True}


def judged(ids=LIBRARY, waves=None, **settings):
    fleet = tuple(LIBRARY[id] for id in ids)
    return case(steady(3.0) if waves is None else waves, cost=None, fleet=fleet, **settings)


@pytest.mark.parametrize("depth", DEPTHS)
@pytest.mark.parametrize("ids", [OLD, *zip(OLD)], ids="+".join)
def test_a_literature_cost_earns_no_favourable_verdict_at_any_depth(ids, depth):
    results = judged(ids, depth_m=depth, tariff=2900)
    verdict, device = results.verdict, results.devices[results.verdict.device]
    assert device.lcoe_per_mwh < 2900 / 2
    assert (verdict.cost_basis, verdict.outcome) == ("literature", "no_cost")
    assert verdict.signal == "undecided"


def test_nor_does_it_on_a_good_record():
    results = judged(OLD, tariff=2900, **GOOD)
    verdict, text = results.verdict, page_one(results)
    assert (verdict.confidence, verdict.outcome, verdict.next_step) == ("good", "no_cost", "price")
    assert "an old published one, which is no price and carries no verdict" in text
    assert "Investment Not known" in text and "Cost of energy Not known" in text
    assert "than the tariff" not in text
    assert "break even" not in text


@pytest.mark.parametrize("depth", DEPTHS)
def test_depth_never_moves_the_verdict_to_a_lower_basis(depth):
    results = judged(depth_m=depth, tariff=330)
    verdict = results.verdict
    assert results.devices["aquabuoy"].lcoe_per_mwh < 330
    assert (verdict.device, verdict.cost_basis, verdict.outcome) == ("rm3", "reference", "above")
    assert verdict.cheapest_device is None
    quoted = judged(depth_m=depth, tariff=330, terms={"costs": {"pelamis": 30_000}})
    verdict = quoted.verdict
    assert verdict.lcoe_per_mwh > quoted.devices["rm3"].lcoe_per_mwh
    assert (verdict.device, verdict.cost_basis, verdict.outcome) == ("pelamis", "user", "above")


def test_a_cheap_quote_on_a_good_record_is_worth_a_study():
    verdict = judged(tariff=330, terms={"costs": {"rm3": 2000}}, **GOOD).verdict
    assert (verdict.device, verdict.cost_basis, verdict.confidence) == ("rm3", "user", "good")
    assert (verdict.outcome, verdict.signal) == ("below", "promising")
    assert verdict.headline == "Worth a detailed study"


def test_depth_chooses_within_a_basis_and_then_the_cost_does():
    assert [case(rival=500, depth_m=m).verdict.device for m in (60, 20)] == ["float", "raft"]
    assert [case(rival=n, depth_m=500).verdict.device for n in (500, 2000)] == ["raft", "float"]


def test_a_quote_for_a_device_that_would_not_run_leaves_the_verdict_to_the_next_basis():
    idle = replace(FLOAT, matrix=FLOAT.matrix.scaled(0.2))
    results = twin_case(cost=1000, fleet=(idle, TWIN))
    assert (results.verdict.device, results.verdict.cost_basis) == ("twin", "reference")
    assert "No output would come from Float, for which a price is given" in page_one(results)


def test_a_device_without_a_cost_is_never_called_the_best():
    """It makes 50 kW from 19.6 kW/m."""
    assert twin_case(fleet=(FLOAT, TWIN)).verdict.device == "twin"
    results = case(cost=None, tariff=200)
    assert (results.verdict.outcome, results.verdict.cost_basis) == ("no_cost", None)
    assert "Output alone cannot show which" in page_one(results)
