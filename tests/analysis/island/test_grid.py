"""The island's cases, values and words, on grids that can be worked by hand.

At 10% a kW of wind costs 3,800 × 0.117460 + 100 = 546.35 a year, so at a steady half of its power a
MWh costs 124.65. A battery's kW costs 970 × 0.131474 + 24.25 = 151.78, and a usable kWh 48.90.
"""

import json

import numpy as np
import pytest
from by_hand import LCOE, by_turns, case, heights

import reportgen
from helpers import SEA_STATE, assess_text, chapter_text, hourly, page_one, sea, write
from reportgen.analysis.island.sizing import Grid
from reportgen.waves.island import IslandSeries

WIND = IslandSeries(wind=hourly(0.5))
PLANT = {"demand_mwh": 8766, "units": 5}  # 1,000 kW, of which the plant makes 180


def on_grid(island=None, series=WIND, waves=None, plant=PLANT, **settings):
    waves = heights(2.0) if waves is None else waves
    return case(waves, series=series, island=island or {}, plant=plant, **settings)


@pytest.fixture(scope="module")
def windy():
    return on_grid(cost=2000)


def test_the_keys_and_figures_of_the_results(windy):
    island = json.loads(json.dumps(windy.to_dict()))["island"]
    yearly = {"sun": 262.37, "wind": 546.35, "battery_kw": 151.78, "battery_kwh": 48.90}
    assert island["yearly_costs"] == pytest.approx(yearly, abs=0.01)
    assert list(island["cases"]) == ["today", "least_cost", "80", "95", "100"]
    today, cheapest = island["cases"]["today"], island["cases"]["least_cost"]
    assert (today["cost_per_year"], today["renewable_share"]) == pytest.approx((300 * 8766, 0))
    assert today["plant_value_per_mwh"] == pytest.approx(300)
    # The least battery that lets the engines stop is cheaper than their 30 %.
    sizes = {"sun_kw": 0, "wind_kw": 2000, "battery_kw": 1000, "battery_kwh": 500 / 0.95}
    assert cheapest["sizes"] == pytest.approx(sizes)
    assert cheapest["cost_per_year"] == pytest.approx(1_092_700 + 151_780 + 25_737, rel=1e-4)
    assert cheapest["renewable_share"] == 1
    values = cheapest["value_per_mwh"]
    assert values["sun"] is None
    worth = [values["wind"], values["waves"], cheapest["plant_value_per_mwh"]]
    assert worth == pytest.approx([124.65] * 3, abs=0.01)
    assert cheapest["investment_per_kw"] == pytest.approx(1650 * 124.65 / LCOE, rel=1e-4)
    assert cheapest["plant_saves"]["sizes"]["wind_kw"] == pytest.approx(360)
    saved = {"mwh": 8766, "litres": 8766 * 290, "co2_t": 8766 * 0.29 * 2.7}
    assert cheapest["diesel_saved"] == pytest.approx(saved)


def test_each_cost_is_tried_at_both_ends_of_its_range(windy):
    rows = {row.changed: row.value_per_mwh["least_cost"] for row in windy.island.sensitivity}
    assert list(rows) == ["wind", "battery", "diesel"]
    by_hand = [(per_kw * 0.117460 + 100) / 4.383 for per_kw in (2900, 5800)]
    assert rows["wind"] == pytest.approx(by_hand, abs=0.01)
    assert windy.island.value_without_more_wind == {"least_cost": pytest.approx(300), "95": None}


def test_local_costs_and_another_currency():
    local = {"costs": {"wind": {"per_kw": 1000, "upkeep_per_year": 0, "years": 1}}}
    results = on_grid(local, terms={"currency": "EUR", "per_usd": 2})
    island = results.island
    assert island.diesel_per_mwh == 600
    assert island.yearly_costs["wind"] == pytest.approx(1100)
    assert island.yearly_costs["battery_kw"] == pytest.approx(2 * 151.78, abs=0.02)
    assert (*island.sensitivity[0].low, *island.sensitivity[0].high) == pytest.approx((700, 1300))
    assert "Wind, for each kW 1,000 0 1 Given for this study" in chapter_text(results, "island")


def test_with_no_tariff_the_signal_follows_the_worth_and_not_diesel(windy):
    verdict = windy.verdict
    assert (verdict.outcome, verdict.against_diesel) == ("no_tariff", "cheaper")
    assert (verdict.against_grid, verdict.signal) == ("dearer", "not_now")
    text = page_one(windy)
    assert "more than it is worth" in text and "Cost of energy 163 $/MWh" in text
    assert "a whole plant near 2,500 $/kW" in text and "published costs of diesel" not in text
    assert "worth 125 $ to the island's cheapest grid (Chapter" in text
    assert "Missing sun or wind data" in text
    assert case(heights(2.0), cost=2000, plant=PLANT).verdict.signal == "undecided"
    priced = on_grid(cost=2000, tariff=400)
    assert priced.verdict.outcome == "below" and "less than the tariff" in page_one(priced)


def test_the_worth_is_set_against_a_mwh_made_however_much_is_spilt():
    results = on_grid(plant=PLANT | {"units": 100})  # 3,600 kW
    assert results.verdict.lcoe_per_mwh == pytest.approx(3.6 * LCOE)
    assert results.verdict.against_grid == "cheaper"
    cheapest = results.island.cases["least_cost"]
    assert cheapest.investment_per_kw == pytest.approx(1650 * 124.65 / LCOE, rel=1e-4)
    assert cheapest.plant_value_per_mwh == pytest.approx(124.65 / 3.6, abs=0.01)
    text = chapter_text(results, "island")
    assert "much less than its first MWh: 34.6 against 125" in text


def test_a_plant_earns_a_place_only_if_the_whole_of_it_is_worth_its_cost():
    assert "the plant earns a place in the cheapest grid" in chapter_text(on_grid(), "island")
    large = on_grid(plant=PLANT | {"units": 100})
    text = chapter_text(large, "island")
    assert "more than the whole plant's average MWh is worth" in text
    assert "the whole plant is worth only 34.6 $/MWh" in text and "small plant" not in text
    assert "less than its first MWh is worth" in page_one(large)
    assert "A plant this large is worth only 34.6 $/MWh" in page_one(large)


def test_developers_are_asked_for_the_price_at_which_the_whole_plant_earns_its_place():
    """3,300 $/kW makes a MWh for 163 $, and the whole plant's MWh is worth 34.6 $."""
    text = page_one(on_grid(cost=2000, plant=PLANT | {"units": 100}))
    assert "a whole plant near 700 $/kW" in text


def test_a_target_fixes_the_diesel_unless_the_plant_takes_the_grid_beyond_it():
    # Diesel is cheaper than wind, so only a target builds any.
    small, large = (
        chapter_text(on_grid({"diesel_per_mwh": 60}, plant=PLANT | {"units": units}), "island")
        for units in (5, 100)
    )
    assert "save no more fuel" in small and "save no more fuel" not in large


def test_no_calm_spell_sizes_a_grid_that_has_no_need_of_diesel_today():
    existing = {"wind_kw": 3000, "battery_kw": 1000, "battery_kwh": 1000}
    assert "calm spell" not in chapter_text(on_grid({"existing": existing}), "island")
    assert "calm spell" in chapter_text(on_grid({"diesel_per_mwh": 60}), "island")


def test_a_target_beyond_the_land_is_null_and_the_plant_may_reach_it():
    results = on_grid({"most": {"wind_kw": 1700}, "existing": {"wind_kw": 200, "sun_kw": 50}})
    cases = results.to_dict()["island"]["cases"]
    assert cases["today"]["renewable_share"] == pytest.approx(0.1)
    assert cases["80"]["renewable_share"] >= 0.8 and cases["95"] is cases["100"] is None
    text = chapter_text(results, "island")
    assert "A target of 95% or more is out of reach" in text and "bring 100% within reach" in text
    assert "reaches the limit that is set on the wind" in text and "no data for the sun" in text
    assert "95%" not in page_one(results)
    assert any("island.existing.sun_kw is left out" in text for text in results.data_warnings)


def test_the_worst_year_and_the_hardest_week_come_from_every_year():
    def wind(time):
        is_calm = (time >= "2001-03-10") & (time < "2001-03-17")
        return np.where(is_calm, 0, 0.5)

    results = on_grid(series=IslandSeries(wind=hourly(wind, years=11)), waves=heights(2.0, 11))
    island, high = results.island, results.island.cases["95"]
    assert (island.years, island.replayed_years, high.renewable_share) == (10, 11, 1)
    assert high.worst_year == 2001
    assert high.worst_year_share == pytest.approx(1 - 168 / 8760, abs=1e-4)
    assert island.week.time[0] == np.datetime64("2001-03-10T00")
    assert island.week.with_plant.waves[-1] == pytest.approx(180)
    assert island.week.with_plant.diesel[-1] == pytest.approx(820)


def test_an_hourly_demand_and_the_existing_wind_serve_the_surplus():
    # One unit makes 18 kW until noon and then 54, and the demand is 20 kW and then 50.
    series = IslandSeries(hourly(lambda time: np.where(time.hour < 12, 20, 50)), wind=hourly(0.5))
    alone = on_grid(series=series, waves=by_turns(), plant={})
    plant = alone.devices["float"].plant
    assert (plant.units, plant.demand_mwh, plant.surplus_share) == (1, 307, pytest.approx(4 / 72))
    assert "the demand of 307 MWh" in chapter_text(alone, "economics")
    beside = on_grid({"existing": {"wind_kw": 20}}, series, by_turns(), {"demand_mwh": 250})
    assert beside.devices["float"].plant.surplus_share == pytest.approx((8 + 14) / 72)
    assert "the existing sun and wind leave" in chapter_text(beside, "economics")
    assert any("comes to 307 MWh a year" in text for text in beside.data_warnings)


def test_a_grid_with_no_output_from_waves_still_says_what_to_build():
    results = on_grid(waves=heights(2.0).assign(te=4.0))
    assert results.island.cases["least_cost"].value_per_mwh["waves"] is None
    assert "cheapest grid adds 2.0 MW of wind and batteries" in chapter_text(results, "island")
    assert "worth" not in page_one(results)


def test_one_sea_state_is_refused_with_a_warning(tmp_path):
    results = assess_text(tmp_path, SEA_STATE + "plant: {demand_mwh: 9000}\nisland: {}")
    assert results.island is None and "as waves.series" in results.skipped["island"]
    assert results.skipped["island"] in results.data_warnings


def site_with(folder, more):
    sea(1.01, 6).to_csv(folder / "w.csv", index=False)
    return f"name: Bay\nwaves: {{series: w.csv}}\nplant: {{demand_mwh: 90000, units: 1}}\n{more}"


def test_an_old_cost_earns_no_place(tmp_path):
    results = assess_text(tmp_path, site_with(tmp_path, "devices: [aquabuoy]\nisland: {}"))
    assert results.island.cases["least_cost"].investment_per_kw is None
    assert results.verdict.against_grid is None
    assert "worth 300 $" in page_one(results) and "The old cost cannot" in page_one(results)
    assert "set against diesel alone" in chapter_text(results, "island")


def test_a_scenario_sizes_the_grid_again_only_if_it_changes_the_grid(tmp_path, monkeypatch):
    prices, real = [], Grid.cheapest

    def cheapest(grid, terms, *rest):
        prices.append(terms.diesel_per_mwh)
        return real(grid, terms, *rest)

    monkeypatch.setattr(Grid, "cheapest", cheapest)
    text = site_with(tmp_path, "devices: [rm3]\nisland: {diesel_per_mwh: 400}\n")
    assess_text(tmp_path, text)
    alone = len(prices)
    dear = "{id: dear, economics: {cost_factor: 2, tariff_per_mwh: 90}, plant: {units: 9}}"
    results = assess_text(
        tmp_path, f"{text}scenarios: [{dear}, {{id: oil, island: {{diesel_per_mwh: 555}}}}]"
    )
    assert len([price for price in prices if price != 555]) == 2 * alone
    worth = [one.grid_value_per_mwh for one in results.scenarios.values()]
    assert worth == pytest.approx([400, 555])
    economics = chapter_text(results, "economics")
    assert "diesel at 555 per MWh" in economics and "Worth to the grid" in economics


def test_the_example_calls_its_inputs_made_up_and_never_headlines_100_percent(example):
    results = example("made-up-island", "windward")
    text = chapter_text(results, "island")
    assert text.count("Made up for this example") == 3
    assert "at 95% renewable" in page_one(results)
    assert "100%" not in page_one(results) + text.partition("The cheapest grid without waves")[0]


def test_oahu_from_its_files_agrees_with_pypsa(islands, tmp_path):
    """PyPSA's waves have Te = 0.9 Tp, and its yearly costs are written here as investments."""
    ready, yearly = islands / "oahu-ready.csv", {"sun": 300, "wind": 610, "battery_kw": 167, "battery_kwh": 54 * 0.8}  # fmt: skip
    columns = {"demand": "demand_kw", "sun": "solar_per_kw", "wind": "wind_per_kw"}
    island = {key: {"series": str(ready), "column": name, "timezone": "-10:00"} for key, name in columns.items()}  # fmt: skip
    island["costs"] = {key: {"per_kw": 10 * cost, "upkeep_per_year": 0, "years": 10} for key, cost in yearly.items()}  # fmt: skip
    site = {
        "name": "Oahu", "devices": ["rm3"], "physics": {"te_over_tp": 0.9}, "plant": {"units": 1},
        "waves": {"series": str(islands / "oahu-2013-2014.csv"), "timezone": "-10:00"},
        "economics": {"interest_rate": 0}, "island": island,
    }  # fmt: skip
    results = reportgen.assess(reportgen.load_site(write(tmp_path / "a.yml", json.dumps(site))))
    high = results.island.cases["95"]
    assert high.cost_per_year == pytest.approx(2_084_449_000, rel=0.002)
    assert list(high.value_per_mwh.values()) == pytest.approx([190.8, 219.8, 477.7], rel=0.01)
    assert high.plant_value_per_mwh == high.value_per_mwh["waves"] and high.plant_saves is None
