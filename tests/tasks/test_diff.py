import contextlib
import copy
import io
import json
import re

import pytest

import reportgen
from helpers import ROOT, SEA_STATE, WIND_SEA, assess_text, invoke, write
from reportgen.cli.commands.diff import diff
from reportgen.config.site import Site
from reportgen.tasks.diff import describe_changes


def test_diff(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    quoted = SEA_STATE + WIND_SEA + "economics: {costs: {aquabuoy: 800}}"
    write(tmp_path / "sites/bay.yml", quoted)
    write(tmp_path / "sites/cape.yml", SEA_STATE.replace("Bay", "Cape"))
    reportgen.build(output="old", formats="json")
    assert invoke("diff", "old", "old").stdout.endswith("No change.\n")
    write(tmp_path / "sites/bay.yml", quoted.replace("Bay", "a|b").replace("hs_m: 2", "hs_m: 1.5"))
    (tmp_path / "sites/cape.yml").unlink()
    reportgen.build(output="new", formats="json")
    text = invoke("diff", "old", "new").stdout
    assert "| Mean power (kW/m) | 17.7 | 9.93 |\n| Zone | suitable | exclusion |" in text
    assert "| LCOE (per MWh) | 225 USD | 407 USD |" in text  # 209.4 / 0.931, then × 47 / 26
    assert "### a\\|b" in text
    assert "### Cape (`cape`): removed" in text
    with monkeypatch.context() as terminal, contextlib.redirect_stdout(io.StringIO()) as screen:
        terminal.setattr(screen, "isatty", lambda: True)
        diff(tmp_path / "old", tmp_path / "new")
    assert "### a|b" in screen.getvalue()


def test_a_change_at_the_plant_alone_is_told(tmp_path):
    found = assess_text(tmp_path, SEA_STATE).to_dict()
    power = found["resource"]["mean_power_kw_m"]
    write(tmp_path / "old/bay/results.json", json.dumps(found))
    found["at_plant"] = {"share": 0.5, "share_error": 0.1, "mean_power_kw_m": power / 2}
    found["at_plant"]["plausible_kw_m"] = [6, 10]
    found["verdict"]["power_kw_m"] = 8.0
    write(tmp_path / "new/bay/results.json", json.dumps(found))
    text = describe_changes(tmp_path / "old", tmp_path / "new")
    assert "| Share at the plant (%) | – | 50.0 |" in text and "Mean power" not in text
    assert "| Power at the converters (kW/m) | – | 8.00 |" in text
    assert re.search(r"Range of the power .* \| 6.00 to 10.0 \|", text)


def changes(tmp_path, old, new):
    for folder, results in {"old": old, "new": new}.items():
        if isinstance(results, str):
            results = assess_text(tmp_path, f"{SEA_STATE}devices: [rm3]\n{results}").to_dict()
        write(tmp_path / folder / "bay/results.json", json.dumps(results))
    return describe_changes(tmp_path / "old", tmp_path / "new")


def test_settings_are_named_beside_the_finance_and_each_scenario(tmp_path):
    quote = "quote: {device: rm3, investment: 1000000, upkeep_per_year: 0}"
    site = "plant: {units: 1}\neconomics: {tariff_per_mwh: 900, %s}\nscenarios: [%s]"
    loan = "finance: {loan: {share: 50%, rate: 0, years: 10}}"
    dear = "{id: dear, name: Dear, economics: {cost_factor: %s}}"
    old = site % (quote, dear % 2 + ", {id: gone, name: Gone}")
    text = changes(tmp_path, old, site % (f"{quote}, interest_rate: 10%, {loan}", dear % 3))
    assert "| `economics.interest_rate` | 0.12 | 0.1 |" in text
    assert "| `economics.finance.loan.years` | – | 10 |" in text
    assert "| `scenarios.dear.economics.cost_factor` | 2 | 3 |" in text
    assert "| `scenarios.gone.name` | Gone | – |" in text
    assert "| Scenario `dear`: Investment | 2,000,000 | 3,000,000 |" in text
    assert "\n| Least cover at P50 | – | " in text
    assert "\n| Investment" not in text and "tariff_per_mwh" not in text


def test_a_default_that_is_stated_and_a_note_that_moves_no_figure(tmp_path):
    found = assess_text(tmp_path, SEA_STATE + "economics: {losses: {downtime: 5%}}").to_dict()
    found["verdict"]["lcoe_per_mwh"] /= 2  # as a record with storms would have it
    text = changes(tmp_path, assess_text(tmp_path, SEA_STATE).to_dict(), found)
    assert "| `economics.losses.downtime` | default | stated |" in text
    text = changes(tmp_path, *(f"notes: {{data: {'word ' * 99}{end}}}" for end in ("a|b", "<c>")))
    assert "word a\\|b\\] | …" in text and "word \\<c\\>\\] |" in text and "| | Old" not in text


def test_input_files_that_changed(tmp_path):
    old = assess_text(tmp_path, SEA_STATE).to_dict()
    new = copy.deepcopy(old)
    for results, files in ((old, ["a1", "b1", "c1"]), (new, ["a1", "b2", "d1"])):
        results["provenance"]["inputs"] = [{"name": name, "sha256": sha} for name, sha in files]
    text = changes(tmp_path, old, new)
    assert text.endswith("changed: `b`.\n\nInput files added: `d`.\n\nInput files removed: `c`.")


@pytest.mark.parametrize("page", ["project/output/north-bay", "project-0.2.0/output/cove"])
def test_a_setting_that_a_release_lacked_is_no_change_at_its_default(tmp_path, page):
    old = json.loads((ROOT / "tests/released" / page / "results.json").read_bytes())
    new = copy.deepcopy(old)
    settings = Site.model_validate(old["provenance"]["settings"]).settings()
    new["provenance"] |= {"settings": settings, "stated": ["economics.model"]}
    new["finance"] = {"investment": 1e6}
    assert changes(tmp_path, old, new).endswith("No change.")
    settings["economics"]["losses"]["array"] = 0.02
    assert changes(tmp_path, old, new).endswith("---|\n| `economics.losses.array` | – | 0.02 |")
