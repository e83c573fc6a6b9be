"""Scenarios: what they may change, what they share with their site, and what they recompute."""

import json

import pytest

import reportgen
from helpers import HOSTILE, assess_text, chapter_text, invoke, sea, write
from reportgen import InputError
from reportgen.analysis.economy import production
from reportgen.analysis.results import plain

BASE = """
name: Bay
waves: {sea_state: {hs_m: 2, te_s: 9}}
devices: [rm3]
plant: {units: 3}
economics:
  tariff_per_mwh: 900
  quote: {device: RM3, investment: {a: 9000000, b: 1000000}, upkeep_per_year: 300000, decommissioning: 500000}
  finance: {loan: {share: 60%, rate: 7%, years: 12}}
"""
OWN_QUOTE = "{quote: {investment: {c: 15000000}, upkeep_per_year: 400000}}"


def with_scenario(folder, text, base=BASE):
    return assess_text(folder, f"{base}scenarios:\n  - {{id: x, {text}}}\n")


def test_a_scenario_gives_what_a_site_file_with_its_settings_gives(tmp_path):
    found = with_scenario(tmp_path, "economics: {cost_factor: 1.3, finance: {loan: {years: 8}}}")
    alone = assess_text(tmp_path, BASE.replace("years: 12", "years: 8") + "  cost_factor: 1.3\n")
    own = found.to_dict()["scenarios"]["x"]
    assert (own["verdict"], own["finance"]) == (plain(alone.verdict), plain(alone.finance))
    assert own["finance"]["investment"] == pytest.approx(13e6)
    assert found.finance.investment == pytest.approx(10e6)
    assert own["changes"] == {"economics.cost_factor": 1.3, "economics.finance.loan.years": 8}
    assert "every cost multiplied by 1.3; 8 years to repay the loan" in chapter_text(found, "economics")  # fmt: skip


def test_stating_a_default_that_counts_is_a_change(tmp_path):
    found = with_scenario(tmp_path, "economics: {losses: {downtime: 5%, electrical: 2%}}")
    assert found.scenarios["x"].changes == {"economics.losses.downtime": 0.05}
    assert found.scenarios["x"].change_lines == ["downtime of 5%"]


def test_a_quote_for_another_plant_inherits_no_sum(tmp_path):
    found = with_scenario(tmp_path, f"plant: {{units: 5}}, economics: {OWN_QUOTE}").scenarios["x"]
    assert (found.finance.investment, found.finance.decommissioning) == pytest.approx((15e6, 0))
    found = with_scenario(tmp_path, "plant: {units: 5}, economics: {quote: null}").scenarios["x"]
    assert found.verdict.cost_basis == "reference"


def test_a_new_tariff_replaces_an_inherited_list(tmp_path):
    base = BASE.replace("finance: {", "finance: {tariffs: [900, 500], ")
    found = with_scenario(tmp_path, "economics: {tariff_per_mwh: 700}", base)
    assert found.scenarios["x"].verdict.tariff_per_mwh == 700


def test_a_scenario_s_name_stays_text_and_its_slip_is_a_warning(tmp_path):
    found = with_scenario(tmp_path, f"name: {json.dumps(HOSTILE)}, economics: {{tariff_per_mwh: 0.9}}")  # fmt: skip
    assert f"In the scenario {HOSTILE}: The tariff of 0.9" in " ".join(found.data_warnings)
    assert f"{HOSTILE}: a tariff of 0.9 per MWh" in chapter_text(found, "economics")
    assert not found.verdict.slips


def test_scenarios_are_shown_where_the_site_itself_has_no_cost(tmp_path):
    write(tmp_path / "d.yml", "name: D\nmatrix: d.csv\nrated_kw: 100")
    write(tmp_path / "d.csv", "Hs/Te,4,8,14\n0.5,1,5,2\n3,20,100,50\n6,50,100,100")
    base = "name: Bay\nwaves: {sea_state: {hs_m: 2, te_s: 9}}\ndevices: [d.yml]\n"
    found = with_scenario(tmp_path, "name: Other, devices: [rm3]", base)
    assert "Other RM3" in chapter_text(found, "economics")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("waves: {sea_state: {hs_m: 3}}", "points:\n  - {id: other, waves: ...}"),
        ("plant: {depth_m: 30}", "points:\n  - {id: other, plant: {depth_m: ...}}"),
        ("plant: {units: 5}", "economics: {quote: {device: ID, investment: SUM"),
        ("economics: {quote: {device: pelamis}}", "Give this plant its own"),
        ("devices: [pelamis]", "the quote is for 'rm3', which is not among the devices"),
        ("economics: {lifetime_years: 10}", "Write 'years: 10' or less"),
        ("economics: {currency: EUR, per_usd: 0.9}", "in the site's currency"),
        ("cost_factor: 1.3", "scenarios:\n  - id: x\n    economics:\n      cost_factor: 1.3"),
    ],
)
def test_what_a_scenario_cannot_do_gets_the_lines_to_write(tmp_path, text, words):
    with pytest.raises(InputError, match=r"site.yml:\d+") as error:
        with_scenario(tmp_path, text)
    assert words in str(error.value)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("plant: {units: 3}", "", "plant: {units: 3}"),
        ("years: 12", "years: 25", "'lifetime_years: 25'"),
        ("a: 9000000", "a: 9,000,500", "without commas"),
        ("b: 1000000", "b: 1000000, Total: 10000000", "'Total' would be added"),
        ("share: 60%", "share: 6000000", "6,000,000 is not a share"),
        ("plant: {units: 3}", "plant: {units: 3}\npoints: [{id: a, plant: {units: 9}}]", "its own"),
        ("plant: {units: 3}", "plant: {units: 3}\nscenarios: [{id: a}, {id: A}]", "is taken"),
    ],
)
def test_and_so_does_a_quote_or_a_loan_that_cannot_be(tmp_path, old, new, words):
    with pytest.raises(InputError, match=r"site.yml:\d+") as error:
        assess_text(tmp_path, BASE.replace(old, new))
    assert words in str(error.value)


def test_a_scenario_of_prices_works_out_no_output_again(tmp_path, monkeypatch):
    calls, real = [], production.of_devices
    monkeypatch.setattr(production, "of_devices", lambda *a: calls.append(1) or real(*a))
    with_scenario(tmp_path, "economics: {costs: {rm3: 900}, interest_rate: 5%}")
    assert len(calls) == 1
    with_scenario(tmp_path, "economics: {losses: {array: 5%}}")
    assert len(calls) == 3


def test_a_cached_build_follows_edits_to_a_scenario_and_to_its_own_device(tmp_path, monkeypatch):
    sea(0.2, 6).to_csv(tmp_path / "a.csv", index=False)
    write(tmp_path / "d/d.yml", "name: D\nmatrix: d.csv\nrated_kw: 100\ncost_per_kw: 900")
    text = "name: Bay\nwaves: {series: a.csv}\ndevices: [rm3]\nscenarios: [{id: x, devices: [d/d.yml], economics: {cost_factor: %s}}]"  # fmt: skip
    seen = []
    for factor, power in ((1, 100), (2, 100), (2, 80)):
        site = write(tmp_path / "a.yml", text % factor)
        write(tmp_path / "d/d.csv", f"Hs/Te,4,8,14\n0.5,1,5,2\n3,20,{power},50\n6,50,100,100")
        for cache in ("on", "off"):
            monkeypatch.setenv("REPORTGEN_CACHE", cache)
            assert not reportgen.build(site, tmp_path / cache, formats="json").failed
        cached, cold = (json.loads((tmp_path / c / "a/results.json").read_text()) for c in ("on", "off"))  # fmt: skip
        assert cached == cold
        seen.append(cached["scenarios"]["x"]["verdict"]["lcoe_per_mwh"])
    assert seen[1] == pytest.approx(2 * seen[0]) and seen[2] > seen[1]
    assert "d.csv" in [file["name"] for file in cached["provenance"]["inputs"]]


def test_points_inherit_scenarios_which_are_not_places(tmp_path):
    more = "scenarios: [{id: x, economics: {cost_factor: 2}}]\npoints: [{id: a}, {id: b, economics: {cost_factor: 0.5}}]"  # fmt: skip
    write(tmp_path / "bay.yml", BASE + more)
    assert invoke("build", "bay.yml", "--format", "json", cwd=tmp_path).returncode == 0
    pages = sorted(path.parent.name for path in tmp_path.glob("_output/**/results.json"))
    assert pages == ["a", "b", "bay"]
    found = json.loads((tmp_path / "_output/bay/b/results.json").read_text())
    assert found["scenarios"]["x"]["finance"]["investment"] == pytest.approx(20e6)
