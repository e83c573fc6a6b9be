import pytest

from helpers import SEA_STATE, assess_text

SITE = SEA_STATE + "devices: [rm3]\nplant: {demand_mwh: 43830}\n"  # 5,000 kW


@pytest.mark.parametrize(
    ("island", "words", "is_price"),
    [
        ("diesel_per_mwh: 0.3", "Diesel at 0.3 $/MWh is far too cheap", True),
        ("diesel_per_mwh: 30000", "far too dear", True),
        ("costs: {sun: 2.2}", "2.2 $ under island.costs.sun is far from the usual 2,200", True),
        ("costs: {battery_kwh: {per_kwh: 250000}}", "island.costs.battery_kwh is far", True),
        ("costs: {wind: {upkeep_per_year: 0.02}}", "not a share", True),
        (
            "existing: {sun_kw: 2.5}",
            "island.existing.sun_kw is tiny beside a mean demand of 5,000",
            False,
        ),
        ("most: {wind_kw: 6}", "island.most.wind_kw is tiny", False),
        ("existing: {wind_kw: 6000000}", "is huge", False),
        ("existing: {battery_kw: 1000}", "1,000 kW and 0 kWh", False),
    ],
)
def test_a_slip_is_a_warning_and_one_in_a_price_reaches_the_verdict(
    tmp_path, island, words, is_price
):
    results = assess_text(tmp_path, f"{SITE}island: {{{island}}}")
    assert sum(words in warning for warning in results.data_warnings) == 1
    assert bool(results.verdict.slips) == is_price


def test_real_figures_in_a_small_currency_are_no_slip(tmp_path):
    island = """
economics: {currency: CVE, per_usd: 100}
island:
  diesel_per_mwh: 62000
  costs: {sun: {per_kw: 120000, upkeep_per_year: 0}, wind: {upkeep_per_year: 10000}}
  existing: {battery_kw: 1000, battery_kwh: 500}
  most: {wind_kw: 0, sun_kw: 10000000}
"""
    results = assess_text(tmp_path, SITE + island)
    plain = assess_text(tmp_path, SITE + "island: {}")
    assert (results.data_warnings, results.verdict.slips) == (plain.data_warnings, ())
