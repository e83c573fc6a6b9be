"""The bottom-up cost model, against the program whose curves it follows.

The table holds results of the System Advisor Model (National Laboratory of the Rockies, BSD
3-Clause): nrel-pysam 7.1.1 for the four electrical lines, and nlr-pysam 8.0.0 for the rest. Lines
and yearly upkeep are in thousands of US dollars. The last two columns are the cost of a MWh at a net
capacity factor of 0.30: at SAM's fixed charge rate of 0.108, and at 12% over 20 years.
"""

from dataclasses import replace

import pytest
from by_hand import FLOAT, TWIN, TWIN_LCOE, case, steady, twin_case

from helpers import SEA_STATE, assess_text, chapter_text, page_one, write

SAM = """
curve units   m km  devices mooring develop engineer install   array  export substat  other    port  finance upkeep  $/kW at.108  at12%
rm3       1  50  5   6493.9   642.9  1522.5    520.6  1285.5    13.5   911.4    50.0  679.6   327.2   1515.0 3320.6 48819 6419.8 6900.2
rm3      10  50  5  34237.8  6428.9  4926.6   1890.1  6012.8  1177.2   974.3   500.5  803.0  1537.7   7118.9 3645.1 22940 1426.7 1652.5
rm3      50  50  5 153610.6 32144.6 11195.0   4654.8 17676.2  6349.0  1253.9  2502.5 1351.8  6229.9  28842.3 5087.5 18588  898.7 1081.6
rm3     100  50  5 300387.2 64289.2 15942.3   6862.5 28124.2 12813.8  1603.5  5005.0 2037.7 11800.8  54633.2 6890.5 17605  814.6  987.8
rm5       1  50  5   7900.9  1407.5  1712.1    592.2  1499.8    13.6   913.2    63.0  683.1   399.2   1848.2 3329.9 47313 5460.3 5925.9
rm5      10  50  5  40788.7 10120.9  5540.1   2150.0  7015.1  1196.8   992.4   630.0  838.5  1870.4   8659.1 3738.4 22167 1305.2 1523.4
rm5      50  50  5 183338.1 48847.1 12589.1   5295.0 20622.8  6455.7  1344.4  3150.0 1529.2  7645.6  35396.4 5554.0 18123  861.6 1039.9
rm5     100  50  5 359280.6 97254.9 17927.5   7806.3 32812.3 13029.2  1784.3  6300.0 2392.6 14541.9  67323.5 7823.5 17235  790.4  960.0
rm6       1  50  5  16499.6  1520.8  1688.9    583.4  1473.2    13.6   913.0    61.3  682.7   632.8   2929.5 3328.7 77029 6774.7 7532.7
rm6      10  50  5  82401.0  9909.9  5465.1   2118.1  6890.6  1194.3   990.1   613.4  834.0  2981.2  13802.0 3726.4 36291 1894.7 2251.8
rm6      50  50  5 359675.0 47194.6 12418.5   5216.3 20256.5  6442.0  1332.8  3066.9 1506.4 12341.9  57138.6 5494.1 30048 1353.2 1648.9
rm6     100  50  5 698182.8 93800.6 17684.6   7690.2 32229.6 13001.6  1761.1  6133.8 2347.1 23566.4 109103.9 7703.7 28688 1261.7 1544.0
rm3     100  50 60 300387.2 64289.2 15942.3   6862.5 28124.2 12813.8 19066.8  5005.0 2037.7 12272.3  56816.1 6890.5 18308  843.5 1023.7
rm3     100 150  5 300387.2 64289.2 15942.3   6862.5 28124.2 15520.9  1635.2  5005.0 2037.7 11874.7  54975.5 6890.5 17715  819.1  993.5
user     20  60  3  40000.0 17983.0  8324.9   3362.4 11978.0  1457.0   666.5  1400.0 1049.6  2328.0  10777.7 4293.2 12416  714.0  836.1
"""
CASES = {" ".join(row[:4]): row for row in map(str.split, SAM.strip().splitlines()[1:])}
LINES = ("device", "mooring", "development", "engineering", "installation", "array_cables", "export_cable", "substations", "other_electrical", "commissioning_port", "financial")  # fmt: skip
RATED_KW = {"rm3": 286, "rm5": 360, "rm6": 350.5, "user": 400}
USER = CASES["user 20 60 3"]  # 5,000 $/kW, and units 300 m apart


def costed(folder, row, terms="", per_usd=1):
    """A row's plant, from files. Its device has a capacity factor of 0.30, and suits any depth."""
    curve, units, depth, distance = row[:4]
    kw = RATED_KW[curve]
    write(folder / "m.csv", f"Hs/Te,4,14\n0,0,0\n2,{0.3 * kw},{0.3 * kw}\n4,{kw},{kw}")
    own = "spacing_m: 300" if curve == "user" else f"cost_curve: {curve}"
    write(
        folder / "ours.yml", f"name: Ours\nmatrix: m.csv\nrated_kw: {kw}\ndepth_m: [40, 200]\n{own}"
    )
    if curve == "user":
        terms = f"model: reference, costs: {{ours: {5000 * per_usd}}}, {terms}"
    settings = (
        f"depth_m: {depth}\ndistance_to_shore_km: {distance}\nplant: {{units: {units}}}\n"
        f"devices: [ours.yml]\neconomics: {{losses: {{downtime: 0, electrical: 0}}, {terms}}}"
    )
    return assess_text(folder, SEA_STATE + settings)


def check(results, row, per_usd=1):
    found = results.devices["ours"]
    *lines, upkeep, per_kw, _, lcoe = map(float, row[4:])
    thousands = int(row[1]) * RATED_KW[row[0]] / 1000 / per_usd
    costs = {name: cost * thousands for name, cost in found.reference_model.lines_per_kw.items()}
    assert costs == pytest.approx(dict(zip(LINES, lines, strict=True)), abs=0.051)
    assert found.costs_per_kw.maintenance_per_year * thousands == pytest.approx(upkeep, abs=0.051)
    assert (found.costs_per_kw.logistics, found.costs_per_kw.decommissioning) == (0, 0)
    assert found.plant.investment / 1000 / per_usd == pytest.approx(sum(lines), abs=0.5)
    assert results.verdict.investment_per_kw / per_usd == pytest.approx(per_kw, abs=0.51)
    assert results.verdict.lcoe_per_mwh / per_usd == pytest.approx(lcoe, abs=0.051)
    basis = "user" if row[0] == "user" else "reference"
    assert (found.cost_basis, results.verdict.cost_basis) == (basis, basis)


@pytest.mark.parametrize("name", CASES)
def test_every_line_and_both_costs_of_energy_as_sam_has_them(tmp_path, name):
    """Over 100 years, the yearly charge is the interest rate to within 0.004%."""
    row = CASES[name]
    check(costed(tmp_path, row), row)
    charged = costed(tmp_path, row, "interest_rate: 0.108, lifetime_years: 100")
    assert charged.verdict.lcoe_per_mwh == pytest.approx(float(row[-2]), rel=1.2e-4)


@pytest.mark.parametrize("name", ["user 20 60 3", "rm5 10 50 5"])
def test_in_another_currency(tmp_path, name):
    check(costed(tmp_path, CASES[name], "currency: CVE, per_usd: 100", 100), CASES[name], 100)


def test_a_price_with_the_model_round_it_breaks_even_as_all_costs_move_together(tmp_path):
    """A tariff of half the 836.1 that its energy costs would pay for half of its 5,000 $/kW."""
    results = costed(tmp_path, USER, f"tariff_per_mwh: {836.1 / 2}")
    assert results.devices["ours"].returns.break_even_cost_per_kw == pytest.approx(2500, abs=2)
    assert "moorings are assumed to cost what RM3's do" in chapter_text(results, "economics")
    assert "a reference model of all else brings the investment to 12,400" in chapter_text(
        results, "economics"
    )
    assert "A reference model adds all else to the price" in page_one(results)


def test_only_what_the_model_adds_to_a_firm_price_has_a_range(tmp_path):
    """That is 836.1 - 5 × 58.65 = 542.9 a MWh, and eight draws in ten lie within 24% of it."""
    span = costed(tmp_path, USER).verdict.lcoe_range_per_mwh
    assert span == pytest.approx((836.1 - 130.3, 836.1 + 130.3), rel=0.005)


def test_the_library_s_rm3_is_100_units_5_km_out_unless_the_site_says_otherwise(tmp_path):
    verdict = assess_text(tmp_path, SEA_STATE).verdict
    assert (verdict.device, verdict.cost_basis, verdict.cost_year) == ("rm3", "reference", 2024)
    assert verdict.investment_per_kw == pytest.approx(17_605, abs=0.5)


@pytest.mark.parametrize(
    ("plant", "units"),
    [({}, 100), ({"demand_mwh": 9000}, 10), ({"demand_mwh": 9000, "units": 50}, 50)],
)
def test_the_plant_is_the_units_stated_or_else_those_that_meet_the_demand(plant, units):
    """A unit makes 902.5 MWh a year."""
    found = twin_case(plant=plant).devices["twin"]
    assert found.reference_model.units == units
    assert found.lcoe_per_mwh == pytest.approx(TWIN_LCOE[units], rel=1e-4)
    by_size = {size.units: size.lcoe_per_mwh for size in found.by_size}
    assert by_size == pytest.approx(TWIN_LCOE, rel=1e-4)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"plant": {"units": 100}, "distance_to_shore_km": 20}, None),
        ({"plant": {"units": 101}}, "up to 100 units. Costs for larger ones are an extrapolation"),
        ({"distance_to_shore_km": 21}, "At 21 km from the shore the cost is a lower bound"),
    ],
)
def test_beyond_100_units_or_20_km_page_one_warns(settings, words):
    results = twin_case(**settings)
    assert len(results.cost_warnings) == (1 if words else 0)
    if words:
        assert words in " ".join(results.warnings)
        assert words in page_one(results)


def test_beyond_100_units_the_formulas_still_apply():
    """200 units are 57.2 MW."""
    upkeep = twin_case(plant={"units": 200}).devices["twin"].costs_per_kw.maintenance_per_year
    assert upkeep == pytest.approx((126_083 * 57.2 + 3_284_512) / 57_200)


def test_a_lower_bound_under_the_tariff_is_not_promising():
    near, far = (twin_case(steady(), tariff=2000, distance_to_shore_km=km) for km in (20, 60))
    assert (near.verdict.signal, far.verdict.signal) == ("promising", "marginal")


@pytest.mark.parametrize(
    ("depth", "words"),
    [
        (3700, "not designed for 3,700 m of water. It is costed at 50 m, where the waves will differ"),
        (20, "not designed for 20 m of water. It is costed at 50 m, where the waves will differ"),
        (None, "costed in 50 m of water, where the waves may differ"),
    ],
)  # fmt: skip
def test_at_a_depth_that_does_not_suit_the_plant_is_costed_at_its_design_depth(depth, words):
    results = twin_case(depth_m=depth)
    assert results.verdict.investment_per_kw == pytest.approx(17_605, abs=0.5)
    assert words in page_one(results)


def test_a_scaled_device_has_no_reference_cost():
    terms = {"cost_scale_exponent": 2.5}
    assert twin_case(terms=terms).devices["twin"].scaled_lcoe_per_mwh is None
    assert case(terms=terms | {"model": "reference"}).devices["float"].scaled_lcoe_per_mwh is None
    assert case(terms=terms).devices["float"].scaled_lcoe_per_mwh


def test_a_device_with_no_curve_and_no_price_is_given_no_cost():
    found = case(cost=None, terms={"model": "reference"}).devices["float"]
    assert (found.cost_basis, found.lcoe_per_mwh, found.reference_model) == (None, None, None)


def test_a_price_of_your_own_replaces_the_curve_and_keeps_the_shares():
    own = twin_case(terms={"costs": {"twin": 1000}}).verdict
    in_file = twin_case(fleet=(replace(TWIN, cost_per_kw=1000),)).verdict
    for verdict in (own, in_file):
        assert (verdict.cost_basis, verdict.investment_per_kw) == ("user", pytest.approx(1650))


@pytest.mark.parametrize("table", [False, True])
@pytest.mark.parametrize(("stated", "reach"), [(None, 0.24), (0.5, 0.4)])
def test_a_reference_cost_has_a_range_without_a_series(tmp_path, table, stated, reach):
    """Of even draws within 30%, eight in ten lie within 24%. The table's mean height is 2 m."""
    waves = write(tmp_path / "t.csv", "Hs/Te,8-10,10-12\n1-2,25,25\n2-3,25,25") if table else 2.0
    results = twin_case(waves, terms={"reference_range": stated} if stated else {})
    expected = pytest.approx((823.2 * (1 - reach), 823.2 * (1 + reach)), rel=1e-3)
    spread = results.devices["twin"].distribution
    assert results.verdict.lcoe_range_per_mwh == expected
    assert (spread.p10, spread.p90) == expected


def test_a_range_of_zero_leaves_one_cost():
    assert twin_case(terms={"reference_range": 0}).verdict.lcoe_range_per_mwh is None


@pytest.mark.parametrize("per_usd", [1, 100])
def test_the_cost_at_the_sector_s_targets_and_the_published_ranges(per_usd):
    """The Danish Energy Agency's 2,200 to 4,500 €/kW at 1.392 $, and 10 €/MWh at 1.285 $.

    A kW makes 26.87 MWh at present value, so 3,062 / 26.87 + 12.85 and 6,264 / 26.87 + 12.85.
    """
    terms = {"currency": "CVE", "per_usd": 100} if per_usd > 1 else {}
    verdict = case(cost=1000 * per_usd, terms=terms).verdict
    mature = [cost / per_usd for cost in verdict.lcoe_at_targets_per_mwh]
    assert mature == pytest.approx([126.8, 246.0], abs=0.05)
    ranges = [(round(b.low / per_usd), round(b.high / per_usd)) for b in verdict.benchmarks]
    assert ranges == [(166, 168), (240, 360), (72, 140), (23, 139), (28, 117)]
    assert verdict.under_mature_target


@pytest.mark.parametrize(("cost", "is_under"), [(1850, True), (1860, False)])
def test_page_one_says_when_an_installed_cost_is_under_the_mature_target(cost, is_under):
    """The target of 3,062 $/kW installed is 1,856 for the Float alone."""
    text = page_one(case(cost=cost))
    assert ("Under the sector's lowest target" in text) == is_under


def test_each_cost_is_printed_with_its_basis_and_its_year():
    old = replace(FLOAT, id="old", name="Old", cost_per_kw=500, built_in=True)
    dated = case(cost={"per_kw": 1000, "year": 2021}, rival=2000, fleet=(FLOAT, TWIN, old))
    text = chapter_text(dated, "economics")
    for words in (
        "given price, 2021 prices",
        "given price, year not stated",
        "reference model, about 2024 US dollars",
        "old literature, year not stated",
    ):
        assert words in text
    assert "From a given price, not checked (2021 prices)" in page_one(dated)
    assert "From a given price, not checked (year not stated)" in page_one(case())
    assert "not a quote (about 2024 US dollars)" in page_one(twin_case())
