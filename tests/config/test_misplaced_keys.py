"""A key in the wrong place, or under a near name, is answered with the lines to write."""

import pytest

from helpers import SEA_STATE, write
from reportgen import InputError, load_site
from reportgen.config.load import load_device_file

TARIFF = "economics:\n  tariff_per_mwh: 330"
DEMAND = "plant:\n  demand_mwh: 1200"
COST = "economics:\n  costs:\n    <id>:\n      per_kw: 3000"


def refusal(load, path, text):
    with pytest.raises(InputError) as caught:
        load(write(path, text))
    return str(caught.value)


def for_site(folder, lines):
    return refusal(load_site, folder / "a.yml", SEA_STATE + lines)


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        ("tariff: 330", TARIFF),
        ("Tarif: 330", TARIFF),
        ("economics.tariff: 330", TARIFF),
        ("economics: {tariff: 330}", TARIFF),
        ("plant: {tariff: 330}", TARIFF),
        ("demand: 1200", DEMAND),
        ("demand_mwh: 1200", DEMAND),
        ("annual_demand: 1200", DEMAND),
        ("economics: {demand: 1200}", DEMAND),
        ("units: 20", "plant:\n  units: 20"),
        ("units: {hs: ft}", "waves:\n  units: {hs: ft}"),
        ("share: 0.2", "plant:\n  share: 0.2"),
        ("power: 0.9", "campaign:\n  power: 0.9"),
        ("economics: {years: 25}", "economics:\n  lifetime_years: 25"),
        ("interest: 8 %", "economics:\n  interest_rate: 8 %"),
        ("depth: 50", "depth_m: 50"),
        ("water_depth: 50", "depth_m: 50"),
        ("plant_depth: 50", "plant:\n  depth_m: 50"),
        ("plant.depth_m: 50", "plant:\n  depth_m: 50"),
        ("plant: {depth: 50}", "plant:\n  depth_m: 50"),
        ("location: {lat: 1, lon: 2}", "position: {lat: 1, lon: 2}"),
        ("plant: {location: {lat: 1, lon: 2}}", "plant:\n  position: {lat: 1, lon: 2}"),
        ("downtime: 0.1", "economics:\n  losses:\n    downtime: 0.1"),
        ("plant: {distance_to_shore_km: 3}", "distance_to_shore_km: 3"),
        ("cost_per_kw: 3000", COST),
        ("economics: {cost_per_kw: 3000}", COST),
        ("credit: 'Us: 2020'", 'waves:\n  credit: "Us: 2020"'),
        ("points: [{id: b, tariff: 330}]", "points:\n  - id: b\n    economics:\n      tariff_per_mwh: 330"),
    ],
)  # fmt: skip
def test_the_lines_shown_are_the_right_ones_and_load(tmp_path, wrong, right):
    message = for_site(tmp_path, wrong)
    assert message.startswith(f"{tmp_path / 'a.yml'}:4: unknown key")
    assert message.endswith(f"Write:\n{right}")
    assert "unit differs" not in message
    mended = right.removeprefix("waves:\n").replace("<id>", "rm3")
    load_site(write(tmp_path / "a.yml", SEA_STATE + mended))


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        ("tariff_per_kwh: 0.33", TARIFF),
        ("economics: {tariff_kwh: '0,33'}", TARIFF),
        ("demand_gwh: 1.2", DEMAND),
        ("cost_per_mw: 3000000", COST),
        ("depth_ft: 100", "depth_m: 30.48"),
        ("demand_mw: 3", "plant:\n  demand_mwh: <value>"),
        ("demand_gj: 3", "plant:\n  demand_mwh: <value>"),
        ("tariff_cents_per_kwh: 33", "economics:\n  tariff_per_mwh: <value>"),
    ],
)
def test_a_value_in_another_unit_is_converted_or_left_open(tmp_path, wrong, right):
    message = for_site(tmp_path, wrong)
    assert "The unit differs" in message and message.endswith(f"Write:\n{right}")


@pytest.mark.parametrize(
    ("wrong", "choices"),
    [
        ("years: 20", "forecast:\n  years: 20\n\neconomics:\n  lifetime_years: 20"),
        ("power: 500", "plant:\n  demand_mwh: <value>\n\nplant:\n  units: <value>"),
        ("nearshore: {depth_m: 9}", "nearshore:\n  converter_depth_m: 9\n\ndepth_m: 9"),
        ("shelter: {depth: 9}", "depth_m: 9\n\nplant:\n  depth_m: 9"),
    ],
)
def test_an_ambiguous_key_gets_each_candidate(tmp_path, wrong, choices):
    assert for_site(tmp_path, wrong).endswith(f"Write one of these:\n{choices}")


def test_a_value_that_would_be_refused_there_is_pointed_out(tmp_path):
    assert for_site(tmp_path, "interest: 8").endswith("For 8 %, write 0.08.")


def test_a_key_like_none_gets_the_keys_of_its_block(tmp_path):
    assert "Choose from: demand_mwh, share, units" in for_site(tmp_path, "plant: {xyzzy: 1}")


@pytest.mark.parametrize(
    "wrong",
    [
        "tariff_years: 15", "tariff_percent: 2", "interest_years: 10", "maintenance_days: 12",
        "decommissioning_year: 2050", "debt_share: 0.6", "peak_demand: 3", "demand_max: 3",
        "lone: {share: 0.5}", "tariff: {day: 300, night: 200}", "cable_depth_m: 2",
        "loan_years: 10", "inflation_rate: 0.02", "lifetime_mwh: 9000", "tariff_per_year: 9",
        "cost_per_mwh: 200", "cost_per_km: 3", "cost_per_kw_per_year: 90", "units_per_row: 4",
    ],
)  # fmt: skip
def test_no_hint_offers_a_setting_with_another_meaning(tmp_path, wrong):
    message = for_site(tmp_path, f"economics: {{{wrong}}}")
    assert "'. Choose from: tariff_per_mwh, interest_rate, " in message


@pytest.mark.parametrize(
    ("wrong", "key"), [("depth: 9", "depth_m"), ("lat: 9", "position"), ("  depth_m: 9", "depth_m")]
)
def test_a_place_at_the_top_level_is_said_to_be_that_of_the_data(tmp_path, wrong, key):
    assert f"wave data. The plant's own is 'plant.{key}'. Write:" in for_site(tmp_path, wrong)


def test_each_point_gets_its_whole_lines(tmp_path):
    message = for_site(tmp_path, "points:\n- {id: a, demand: 1}\n- {id: b, demand: 1}")
    for id in "ab":
        assert f"points:\n  - id: {id}\n    plant:\n      demand_mwh: 1" in message


@pytest.mark.parametrize(
    ("wrong", "ending"),
    [
        ("tariff: 330", "defaults:\n  economics:\n    tariff_per_mwh: 330"),
        ("defaults: {tariff: 330}", "defaults:\n  economics:\n    tariff_per_mwh: 330"),
        ("plant: {tariff: 330}", f"Write:\n{TARIFF}"),
        ("defaults: {title: Coast}", "top level of _project.yml. Write:\ntitle: Coast"),
        ("name: Coast", "Write:\ntitle: Coast"),
    ],
)
def test_in_the_project_file(tmp_path, wrong, ending):
    write(tmp_path / "_project.yml", f"pdf_a: true\n{wrong}")
    message = for_site(tmp_path, "")
    assert "_project.yml:2: " in message and message.endswith(ending)


@pytest.mark.parametrize(
    ("wrong", "ending"),
    [
        ("cost: 3000", "Write:\ncost_per_kw: 3000"),
        ("cost_per_mw: 3000000", "Write:\ncost_per_kw: 3000"),
        ("depth: [30, 80]", "Write:\ndepth_m: [30, 80]"),
        ("power: 100", "Write:\nrated_kw: 100"),
        ("units: kW", "Write:\nunit: kW"),
        ("units: 20", "in a site file. Write:\nplant:\n  units: 20"),
        ("tariff: 330", f"in a site file. Write:\n{TARIFF}"),
    ],
)
def test_in_a_device_file(tmp_path, wrong, ending):
    text = f"name: A\nmatrix: m.csv\nrated_kw: 1\n{wrong}"
    message = refusal(load_device_file, tmp_path / "d.yml", text)
    assert "d.yml:4: " in message and message.endswith(ending)
