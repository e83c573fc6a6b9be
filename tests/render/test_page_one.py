"""What the first page says, of a site, a group and the index. `by_hand` sets out the arithmetic."""

from dataclasses import replace

import numpy as np
import pytest
from by_hand import FLOAT, KW_M, WIDE, by_turns, case, heights, steady, twin_case, yearly
from scipy import stats

from helpers import chapter_text, index_page, page_one
from reportgen.analysis.coast.group import compare_points
from reportgen.figures import summary
from reportgen.figures.kit.style import draw


def says(*waves, **settings):
    return page_one(case(*waves, **settings))


def economics(*waves, **settings):
    return chapter_text(case(*waves, **settings), "economics")


def risks(*waves, **settings):
    return chapter_text(case(*waves, **settings), "decision")


@pytest.mark.parametrize(
    ("tariff", "cost", "headline", "side", "answer"),
    [
        (200, 1000, "▲ Promising Worth a detailed study, if so low a price is real", "less than", "Yes, on these figures."),
        (85, 1000, "◆ Marginal Worth a detailed study, but the margin is thin", "less than", "Perhaps."),
        (78, 1000, "◆ Marginal Above the tariff, unless the plant proves cheaper", "more than", "Probably not."),
        (60, WIDE, "◆ Marginal Above the tariff, unless the plant proves cheaper", "more than", "Probably not."),
        (60, 1000, "▽ Not now Good waves, but not at this price", "more than", "No."),
        (40, 1000, "▽ Not now Good waves, but not at this price", "2.0 times", "No."),
    ],
)  # fmt: skip
def test_the_headline_and_the_cost_against_the_tariff(tariff, cost, headline, side, answer):
    text = says(steady(), tariff=tariff, cost=cost)
    assert text.startswith(f"{headline} Energy would cost {side} the tariff.")
    assert f"Cost of energy 81.3 $/MWh Against a tariff of {tariff} $/MWh" in text
    assert f"Would it pay? {answer}" in text


def test_a_cost_under_the_tariff_on_one_sea_state_is_not_called_promising():
    text = says(tariff=200)
    assert text.startswith("◉ Undecided Under the tariff, but on too little data to rely on")
    assert "Would it pay? It is too soon to say." in text


@pytest.mark.parametrize(
    ("hs", "headline", "power", "answer"),
    [
        (2.0, "Good waves", "19.6", "Yes. Waves count as good from 15 kW/m"),
        (1.7, "Borderline waves", "14.2", "It is borderline. Waves count as weak under 13 kW/m, and good from 15"),
        (1.0, "Weak waves", "4.91", "No. Waves count as weak under 13 kW/m"),
    ],
)  # fmt: skip
def test_without_a_tariff_the_class_of_the_waves_gives_the_headline(hs, headline, power, answer):
    text = says(steady(hs))
    assert text.startswith(f"◉ Undecided {headline}; whether a plant would pay depends on")
    assert f"Wave power at the site {power} kW/m" in text
    assert f"Is this a good place? {answer}." in text
    assert "exclusion" not in text


@pytest.mark.parametrize(("cost", "words"), [(1000, "less than"), (4000, "near"), (6000, "more than")])  # fmt: skip
def test_without_a_tariff_the_cost_is_set_against_diesel(cost, words):
    """81, 325 and 488 a MWh, against 240 to 360."""
    assert f"would cost {words} published costs of diesel" in says(cost=cost)


def test_the_three_questions_come_in_order_before_any_caveat():
    text = says(tariff=40)
    parts = ("Is this a good place?", "Would it pay?", "What next?", "How sure is this?")
    assert sorted(parts, key=text.index) == list(parts)
    left_out = risks(tariff=40).partition("Left out:")[2]
    for words in ("grid", "ports", "consents", "within an array", "immature technology"):
        assert words in left_out


def test_the_key_figures():
    """Heights of 1 m and 3 m by turns carry 5 × 4.906 kW/m, and give the output of 2 m."""
    results = case(by_turns())
    text = page_one(results)
    assert "Wave power at the site 24.5 kW/m The mean for each metre" in text
    assert "Yearly output 316 MWh 1 unit of Float (0.100 MW)" in text
    assert "Investment 165,000 $ From a given price" in text
    assert "Cost of energy 81.3 $/MWh No tariff is given" in text
    assert "Float would average 36% of its rated power" in text
    assert "Confidence in the wave figures is low. They rest on 1 year of data" in text
    assert results.resource.annual_energy_mwh_m == pytest.approx(5 * KW_M * 8.766)
    assert results.resource.mean_hs_m == pytest.approx(2)


def test_a_key_figure_that_the_verdict_withholds_is_not_known():
    part_year = says(steady()[:100], tariff=200)
    assert part_year.count("Not known") == 6 and "MWh" not in part_year  # and two answers
    slip = says(steady(), tariff=0.2)
    assert "Wave power at the site 19.6 kW/m" in slip
    assert "Cost of energy Not known On the figures as given: 81.3 $/MWh" in slip


def test_the_picture_sets_the_range_of_costs_beside_the_tariff_and_the_alternatives():
    results = case(cost=WIDE, tariff=200)
    assert "This site's bar holds eight simulated outcomes in ten" in chapter_text(
        results, "economics"
    )
    (ax,) = draw(summary.costs, results)[1].figure.axes
    bars = [(bar.get_x(), bar.get_x() + bar.get_width()) for bar in ax.patches]
    expected = [(48.8, 113.8), (126.8, 246), (166, 168), (240, 360), (72, 140), (23, 139), (28, 117)]  # fmt: skip
    assert np.array(bars) == pytest.approx(np.array(expected), abs=0.1)
    assert [line.get_xdata()[0] for line in ax.lines] == pytest.approx([81.26, 200], abs=0.01)
    words = ("price given", "matures", "targets", "Diesel", "Offshore", "Onshore", "Solar")
    for word, label in zip(words, ax.get_yticklabels(), strict=True):
        assert word in label.get_text()


def test_a_cost_of_your_own_is_called_neither_old_nor_a_model_s():
    text = says(tariff=200)
    assert "From a given price, not checked" in text
    assert "old published" not in text
    assert "model's estimate" not in text


def test_a_reference_cost_is_given_for_four_sizes_of_plant():
    """17,605 × 330 / 823.2 = 7,057."""
    results = twin_case(tariff=330)
    assert "Investment 503 million $ A model's estimate, not a quote" in page_one(results)
    text = chapter_text(results, "economics")
    assert "would take an investment of 17,600 $/kW" in text
    assert "would break even at 7,060 $/kW" in text
    assert (
        "falls from 5,750 $ with 1 unit to 1,380 $ with 10 units, 901 $ with 50 units "
        "and 823 $ with 100 units"
    ) in text


def test_a_cheaper_device_for_another_depth_is_named_but_not_chosen():
    text = says(rival=500)
    assert "1 unit of Float" in text
    assert "Raft would cost 40.6 $/MWh, but is designed for 10 to 30 m of water" in text
    assert "Raft" not in says(rival=2000)


def test_the_plant():
    """A unit makes 315.6 MWh a year, and takes 165,000 to build."""
    text = economics(steady(), plant={"demand_mwh": 4000, "share": 0.5})
    assert "50% of the demand of 4,000 MWh a year would take 7 units (0.700 MW) and 1.16 million $" in text  # fmt: skip
    assert "could not use" not in text
    assert "The plant has 20 units (2.00 MW), and would cost 3.30 million $ to build" in economics(
        plant={"units": 20}
    )
    text = says(plant={"units": 20})
    assert "6,310 MWh 20 units of Float (2.00 MW). Investment 3.30 million $" in text


def test_a_plant_that_makes_more_than_is_asked_for_says_so():
    """Two units make 631 MWh for a demand of 400."""
    assert "37% of output that the grid could not use" in says(steady(), plant={"demand_mwh": 400})
    assert "would make 1.6 times the whole demand" in says(plant={"demand_mwh": 400})
    assert "times the whole demand" not in says(plant={"demand_mwh": 600})


@pytest.mark.parametrize(
    ("tariff", "even", "mature"),
    [(40, "812", "would not pay"), (200, "4,060", "might pay"), (250, "5,080", "would pay")],
)
def test_what_would_change_the_answer(tariff, even, mature):
    """1,650 × the tariff / 81.26. At the sector's targets a MWh costs 127 to 246."""
    text = economics(tariff=tariff)
    assert "bring the investment to 1,650 $/kW" in text
    assert f"The site would break even at {even} $/kW" in text
    assert f"energy here would cost 130 to 250 $/MWh and {mature}" in text


@pytest.mark.parametrize(
    ("waves", "settings", "step"),
    [
        (steady(), {"tariff": 40}, "Do not commit money to a plant now. Ask developers whether any can offer a whole plant near 812 $/kW"),
        (steady(1.0), {"tariff": 40}, "Do not commit money to a plant here"),
        (steady(), {"tariff": 200, "depth_m": 500}, "Obtain wave data for a position in 40 to 80 m of water"),
        (steady(), {"tariff": 200}, "Obtain a model record of ten years"),
        (steady(years=10), {"tariff": 200, "cost": 2000}, "Measure the waves at the site"),
        (steady(years=10), {"tariff": 200, "measured": True}, "Ask suppliers for a firm offer"),
    ],
)  # fmt: skip
def test_the_next_step(waves, settings, step):
    assert f"What next? {step}" in says(waves, **settings)


@pytest.mark.parametrize(("factor", "words"), [(1.1, "21% too high"), (0.9, "19% too low")])
def test_which_way_the_data_is_off_its_reference(factor, words):
    """Power goes as the square of the height."""
    buoy = heights(lambda time: 2 + np.sin(np.arange(len(time)) / 5) / 2)
    assert words in risks(buoy.assign(hs=factor * buoy.hs), reference=buoy)


@pytest.mark.parametrize(("sign", "word"), [(-1, "falling"), (1, "rising")])
def test_only_a_falling_resource_is_a_risk(sign, word):
    """The power moves by 0.4 kW/m a year about a mean of 20."""
    power = 20 + sign * 0.4 * np.arange(-6, 7) + 0.05 * np.cos(2 * np.arange(-6, 7))
    results = case(yearly(np.sqrt(power / KW_M)))
    assert f"has been {word}, by about 20% every ten years" in chapter_text(results, "trend")
    text = chapter_text(results, "decision")
    assert ("The resource is falling, by about 20% a decade" in text) == (word == "falling")


def test_the_outlook_of_a_steady_resource():
    """Ten years of 18 and 22 kW/m: 20 ± 2.262 × 2.108 × √1.1, by Student's t.

    The mean itself is known to 1.833 × 2.108 / √10.
    """
    results = case(yearly(np.sqrt(np.array([18, 22] * 5) / KW_M)), forecast={"order": [0, 0, 0]})
    text = chapter_text(results, "trend")
    assert "no clear trend in wave power over 10 years" in text
    assert "19 years in 20 should fall between 15.0 and 25.0" in text
    assert "18.8 to 21.2, with 90% confidence" in page_one(results)


def test_the_cautious_storm_is_the_higher_of_two_50_year_heights():
    """Thirty storms in three years make 500 in fifty."""
    excess = stats.genpareto.ppf((np.arange(30) + 0.5) / 30, -0.2)
    frame = heights(2.0, years=3)
    frame.loc[70 + 140 * np.arange(30), "hs"] = 4 + excess
    fitted = stats.genpareto.isf(1 / 500, *stats.genpareto.fit(excess, floc=0))
    cautious = 4 + max(fitted, excess.mean() * np.log(500))
    text = risks(frame, extremes={"threshold_m": 4})
    assert f"Seas have reached {4 + excess.max():.1f} m" in text
    assert (
        f"A cautious 50-year height is {cautious:.1f} m; it is not a design value. The record can"
        in text
    )


def test_the_seasons_and_the_month_when_repairs_must_wait():
    """July has 0.5 m and the rest 1 m, but for 21 days of 3 m in November: 6.6 × 4.906 kW/m."""
    frame = heights(lambda time: np.where(time.month == 7, 0.5, 1.0))
    assert "Repairs may wait" not in risks(frame)
    frame.loc[(frame.time >= "2001-11-10") & (frame.time < "2001-12"), "hs"] = 3.0
    text = says(frame)
    assert "November brings 26 times the power of July" in text
    assert "In November, calm spells of 24 hours (under 1.5 m) fill 30% of the time" in risks(frame)


@pytest.fixture(scope="module")
def places():
    """The cost of energy goes as the device's cost over the height: 97.5, 81.3, 95.6 and 163."""
    seas = {"Cape": (3.0, 1800), "Bay": (2.0, 1000), "Sound": (1.7, 1000), "Cove": (1.0, 1000)}
    return [case(steady(hs), name=name, cost=cost, tariff=120) for name, (hs, cost) in seas.items()]


def group_page(places):
    return page_one(compare_points(places[0].site, [place.to_dict() for place in places[::-1]]))


def test_a_group_names_its_strongest_weakest_and_cheapest_points(places):
    text = group_page(places)
    assert text.startswith("▲ Promising Worth a detailed study, if so low a price is real (at 3 of 4")  # fmt: skip
    assert "Cape has the most wave power of 4 points, 44.2 kW" in text
    assert "Cove the least, 4.91 kW/m" in text
    assert "2 have good waves" in text
    assert "cost least at Bay, about 81.3 $/MWh with Float (given price, year not stated)" in text
    assert "The tariff there is 120" in text
    assert "Cove 4.91 weak 163 ▼ No Weak waves, and a cost somewhat above the tariff low" in text


def test_the_index_gives_each_site_its_own_figures(places):
    text = index_page(places)
    assert "Cape has the most wave power, at 44.2 kW/m" in text
    assert "Sound 14.2 borderline Float 95.6 USD given price, year not stated ▲ Promising" in text
    assert "Cove 4.91 weak Float 163 USD given price, year not stated ▼ No Weak waves" in text
    assert "not prices" not in text


def test_at_today_s_costs_a_fine_site_reads_differently_from_a_poor_one():
    """A MWh costs 823.2 in 2 m, and goes as one over the height."""
    seas = {"Bay": 2.0, "Sound": 1.7, "Cove": 1.0}
    sites = [twin_case(steady(hs), name=name, tariff=330) for name, hs in seas.items()]
    rows = [
        ("Bay 19.6 good", "823", "▽ Not now Good waves, but not at today's costs"),
        ("Sound 14.2 borderline", "968", "▼ No Borderline waves, and too dear at today's costs"),
        ("Cove 4.91 weak", "1,650", "▼ No Weak waves: a poor site for wave energy"),
    ]
    group, index = group_page(sites), index_page(sites)
    assert group.startswith(f"{rows[0][2]} (at 1 of 3 points) That is the verdict for Bay.")
    for site, (waves, cost, headline) in zip(sites, rows, strict=True):
        assert site.verdict.outcome == "above"
        assert page_one(site).startswith(headline)
        assert f"{waves} {cost} {headline}" in group
        assert f"{waves} Twin {cost} USD reference model, about 2024 US dollars {headline}" in index


def test_a_literature_cost_is_no_group_s_cheapest_and_the_index_says_what_it_is(places):
    old = replace(FLOAT, cost_per_kw=100, built_in=True)
    sites = [places[1], case(steady(), name="Reef", cost=None, fleet=(old,), tariff=120)]
    assert "cost least at Bay" in group_page(sites)
    assert "Costs from the literature are not prices" in group_page(sites)
    assert "Costs from the literature are not prices" in index_page(sites)
    assert "8.13 USD old literature, year not stated ◉ Undecided" in index_page(sites)


def test_a_cost_that_rests_on_a_slip_is_neither_favourable_nor_compared(places):
    slip = case(steady(), name="Reef", cost=2.5, tariff=120)
    assert slip.verdict.outcome == "unconfirmed"
    assert "cost least at Bay" in group_page([places[1], slip])
    assert "Reef 19.6 good Float – ◉ Undecided No verdict until" in index_page([slip])


def test_page_one_of_cape_verde(example):
    text = page_one(example("cape-verde"))
    assert text.startswith("▽ Not now Good waves, but not at today's costs")
    assert "RM3 is not designed for 3,700 m of water. It is costed at 50 m" in text
    assert "AquaBuoy" not in text


def test_the_leeward_example_gives_the_study_s_cost_beside_today_s(example):
    """At a capacity factor of 0.30, a MWh costs 1,081.6 with 50 RM3 and 987.8 with 100, by SAM."""
    results = example("leeward-islands", "santiago")
    text = page_one(results)
    assert text.startswith("▽ Not now Too dear, even with the waves of the open sea")
    assert "Monteiro and Sarmento (2025) find 210 $/MWh for AquaBuoy" in text
    assert "That study's result rests on an old claim of 800 $/kW" in text
    rm3, cost = results.devices["rm3"], results.verdict.lcoe_per_mwh
    assert 50 < rm3.plant.units < 100
    assert 987.8 < cost * rm3.capacity_factor / 0.3 < 1081.6
    assert f"Cost of energy Not known In the open sea: {round(cost, -1):,.0f} $/MWh" in text
