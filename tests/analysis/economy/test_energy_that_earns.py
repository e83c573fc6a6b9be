"""Output lost while a failed unit waits for calm weather, and output that the grid cannot use.

The figures for real records were computed apart from reportgen, for RM3 with Te = 0.83 Tp.
"""

from dataclasses import replace

import numpy as np
import pytest
from by_hand import (
    ANNUITY,
    LCOE,
    MWH_PER_KW,
    PRESENT_COST,
    TWIN_LCOE,
    WIDE,
    by_turns,
    case,
    heights,
    steady,
    twin_case,
)

import reportgen
from helpers import SITES, VIETNAM, chapter_text, page_one, write
from reportgen.analysis.economy import ranking
from reportgen.analysis.power.nearshore import converter_site
from reportgen.config.methods import Plant
from reportgen.pipeline.assessment import read_study

UNSTATED = {"losses": {"electrical": 0.2}}
TEN_UNITS = 360 * 8.766  # MWh a year


def stormy(lull=False):
    """A year of 1 m, in which 400 rows of 6 hours have 3 m. A lull is 24 hours halfway through."""
    frame = heights(1.0)
    frame.loc[400:799, "hs"] = 3.0
    if lull:
        frame.loc[600:603, "hs"] = 1.0
    return frame


def loss_in(*storms, failures=1, hours=12):
    """A row of storm makes 450 kWh, and a failure in it forgoes that row and the storm's later ones.

    A failure too shortly before a storm for the repair forgoes all of it. The rest is under 1%.
    """
    forgone = sum(450 * rows * ((rows + 1) / 2 + hours / 6 - 1) for rows in storms) / 1460
    x = failures * forgone / ((25 + 50 * sum(storms) / 1460) * 8766)
    return x / (1 + x)


@pytest.mark.parametrize(
    ("lull", "repairs", "loss"),
    [
        (False, {}, loss_in(400)),
        (False, {"per_year": 4}, loss_in(400, failures=4)),
        (False, {"per_year": 0}, 0),
        (True, {}, loss_in(200, 196)),
        (True, {"hours": 48}, loss_in(400, hours=48)),
    ],
)
def test_the_waiting_loss_by_hand(lull, repairs, loss):
    found = case(stormy(lull), terms={"repairs": repairs}).devices["float"]
    assert found.waiting_loss == pytest.approx(loss, rel=0.01)


def test_the_loss_for_a_small_boat_is_shown_beside_the_site_s_own():
    results = case(stormy(), terms={"repairs": {"hs_m": 3.5}})
    losses = {wait.hs_m: wait.loss for wait in results.devices["float"].waiting}
    assert losses == pytest.approx({3.5: 0, 1.5: 0.068}, abs=5e-4)
    assert "under 1.5 m, it would be 6.8%" in chapter_text(results, "economics")


def test_waiting_multiplies_with_the_other_losses_unless_the_downtime_is_stated():
    def kept(terms):
        found = case(stormy(), terms=terms).devices["float"]
        return found.net_capacity_factor / found.capacity_factor

    assert kept(UNSTATED) == pytest.approx(0.95 * 0.8 * (1 - 0.068), rel=5e-4)
    assert kept({"losses": {"electrical": 0.2, "downtime": 0.05}}) == pytest.approx(0.95 * 0.8)


@pytest.mark.parametrize(
    ("losses", "warns"), [({"downtime": 0.05}, True), ({"downtime": 0.07}, False), ({}, False)]
)
def test_a_stated_downtime_that_waiting_alone_exceeds_gets_a_warning(losses, warns):
    results = case(stormy(), terms={"losses": losses})
    words = "would alone lose 6.8% of the output, more than the stated downtime of 5.0%"
    assert (words in " ".join(results.warnings), words in page_one(results)) == (warns, warns)
    assert len(results.cost_warnings) == warns


@pytest.mark.parametrize(("tariff", "signal"), [(120, "marginal"), (124, "promising")])
def test_a_cost_that_pays_only_if_nothing_waits_is_marginal(tariff, signal):
    """A MWh costs 105 at the stated 10%, and 122 at the 22.7% that four failures a year lose."""
    results = case(stormy(), tariff=tariff, terms={"repairs": {"per_year": 4}})
    assert (results.verdict.outcome, results.verdict.signal) == ("below", signal)
    assert ("Only if the stated downtime can be met" in page_one(results)) == (signal == "marginal")


def test_a_sea_that_is_never_calm_gets_a_warning():
    assert "no calm spell long enough for a repair" in page_one(case(heights(3.0)))


@pytest.mark.parametrize("waves", [2.0, steady()], ids=["sea state", "daily"])
def test_data_that_cannot_show_calm_spells_has_no_waiting_loss(waves):
    found = case(waves, terms=UNSTATED).devices["float"]
    assert (found.waiting_loss, found.net_capacity_factor) == (None, pytest.approx(0.5 * 0.76))


@pytest.mark.parametrize(("share", "units", "surplus"), [(1, 10, 0.25), (0.8, 8, 0.125), (0.5, 5, 0)])  # fmt: skip
def test_the_surplus_is_the_output_above_the_whole_demand(share, units, surplus):
    """The demand is 360 kW. For half the time ten units make 540 kW, eight 432 and five 270."""
    found = case(by_turns(), plant={"demand_mwh": TEN_UNITS, "share": share}).devices["float"]
    assert (found.plant.units, found.plant.surplus_share) == (units, pytest.approx(surplus))
    assert found.lcoe_per_mwh == pytest.approx(LCOE)
    assert found.lcoe_used_per_mwh == pytest.approx(LCOE / (1 - surplus))


def test_the_demand_can_vary_by_month():
    """Ten units make a steady 360 kW, which is the mean demand. January to June need about half."""
    plant = {"demand_mwh": TEN_UNITS, "monthly_demand": [1] * 6 + [3] * 6}
    low = 365.25 / (181.25 + 3 * 184)
    found = case(steady(), plant=plant).devices["float"].plant
    assert found.surplus_share == pytest.approx((1 - low) * 181.25 / 365.25, rel=2e-3)


def test_a_demand_that_follows_the_waves_leaves_no_surplus():
    waves = steady(lambda time: np.where(time.month == 3, 3.0, 1.0))
    levels = [1, 1, 3] + [1] * 9
    plant = {"demand_mwh": 180 * 8.766 * (1 + 2 * 31 / 365.25), "units": 10}
    following = case(waves, plant=plant | {"monthly_demand": levels}).devices["float"].plant
    assert following.surplus_share == pytest.approx(0, abs=1e-3)
    assert case(waves, plant=plant).devices["float"].plant.surplus_share > 0.1


def test_a_table_gives_the_surplus_from_its_cells(tmp_path):
    """Ten units make 270 kW in 1.5 m and 450 kW in 2.5 m, so 90 kW is spilt half the time."""
    table = write(tmp_path / "t.csv", "Hs/Te,8-10,10-12\n1-2,25,25\n2-3,25,25")
    results = case(table, plant={"demand_mwh": TEN_UNITS, "monthly_demand": [1] * 6 + [3] * 6})
    assert results.devices["float"].plant.surplus_share == pytest.approx(45 / 360)
    assert "The monthly demand is not used" in " ".join(results.warnings)


def test_one_sea_state_has_no_surplus_to_give():
    found = case(plant={"demand_mwh": 1000, "units": 50}).to_dict()["devices"]["float"]
    assert found["plant"]["surplus_share"] is None
    assert found["lcoe_used_per_mwh"] == found["lcoe_per_mwh"] == pytest.approx(LCOE)


def test_the_verdict_and_the_cash_flow_count_only_the_energy_used():
    """A quarter is spilt, so a MWh used costs 108.3, and a tariff of 100 no longer pays."""
    results = case(by_turns(3), tariff=100, cost=WIDE, plant={"demand_mwh": TEN_UNITS})
    verdict, returns, used = results.verdict, results.devices["float"].returns, LCOE / 0.75
    assert (verdict.lcoe_per_mwh, verdict.outcome) == (pytest.approx(used), "just_above")
    assert verdict.lcoe_range_per_mwh == pytest.approx((0.6 * used, 1.4 * used), rel=1e-3)
    assert verdict.break_even_investment_per_kw == pytest.approx(1650 * 100 / used)
    assert returns.break_even_cost_per_kw == pytest.approx(1000 * 100 / used)
    assert returns.cash_flow_per_kw[1] == pytest.approx(100 * 0.75 * MWH_PER_KW - 60)
    assert returns.npv_per_kw == pytest.approx(100 * 0.75 * MWH_PER_KW * ANNUITY - PRESENT_COST)


def test_the_report_gives_both_costs_and_the_size_that_would_pay():
    """Six units make at most 324 kW, and seven 378."""
    results = case(by_turns(), tariff=100, plant={"demand_mwh": TEN_UNITS})
    text, chapter = page_one(results), chapter_text(results, "economics")
    assert text.startswith("◆ Marginal Too large for its grid, but a smaller plant could pay")
    assert "108 $/MWh Against a tariff of 100 $/MWh. Raised by the 25% of output" in text
    assert "not use 25% of its output, so a MWh costs 81.3 $ to make but 108 $ for each" in chapter
    assert "A MWh used is cheapest with 6 units, at 81.3 $" in chapter
    assert "Repeat this study for a plant of 6 units" in text


@pytest.mark.parametrize(("kw", "is_told"), [(460, True), (470, False)])
def test_a_surplus_is_explained_once_it_passes_a_tenth(kw, is_told):
    """Ten units spill (540 - 468) / 2 = 36 kW of their 360 at a demand of 468 kW."""
    text = page_one(case(by_turns(), plant={"demand_mwh": kw * 8.766, "units": 10}))
    assert ("the grid could not use" in text) == is_told


def test_with_economies_of_scale_the_cheapest_plant_is_the_largest_that_spills_nothing():
    """Ten Twins at their height just meet the demand. An eleventh adds 5% of cost and 2.5% of use."""
    plant = {"demand_mwh": 10 * 54 * 2.86 * 8.766}
    found = twin_case(by_turns(), plant=plant).devices["twin"]
    assert (found.plant.units, found.cheapest_size.units) == (15, 10)
    assert found.cheapest_size.lcoe_used_per_mwh == pytest.approx(TWIN_LCOE[10], rel=1e-4)


@pytest.mark.parametrize(
    ("record", "waiting", "surplus"),
    [("NORA10", [0.0152, 0.0318], [0.421, 0.172]), ("Vietnam", [0.0078, 0.0166], [0.505, 0.294])],
)
def test_on_real_records(request, tmp_path, record, waiting, surplus):
    """Waits for 2 m and 1.5 m. Surplus where the mean output is the whole demand, and half of it."""
    path = SITES / "data/nora10.csv.gz"
    if record == "Vietnam":
        path = request.getfixturevalue("real_data") / VIETNAM
    text = f"name: A\nwaves:\n  series: {path}\nphysics: {{te_over_tp: 0.83}}\ndevices: [rm3]"
    study = read_study(reportgen.load_site(write(tmp_path / "a.yml", text)))
    place = converter_site(study, None)

    def rm3(**plant):
        site = study.site.model_copy(update={"plant": Plant(**plant)})
        return ranking.compare(replace(study, site=site), *place)["rm3"]

    unit = rm3()
    assert [wait.loss for wait in unit.waiting] == pytest.approx(waiting, rel=0.05)
    plants = [rm3(demand_mwh=20 * unit.net_annual_energy_mwh, units=n).plant for n in (20, 10)]
    assert [plant.surplus_share for plant in plants] == pytest.approx(surplus, rel=0.01)
