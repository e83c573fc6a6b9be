import json

import reportgen
from helpers import SEA_STATE, WIND_SEA, assess_text, invoke, write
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


def test_a_change_at_the_plant_alone_is_told(tmp_path):
    found = assess_text(tmp_path, SEA_STATE).to_dict()
    power = found["resource"]["mean_power_kw_m"]
    write(tmp_path / "old/bay/results.json", json.dumps(found))
    found["at_plant"] = {"share": 0.5, "share_error": 0.1, "mean_power_kw_m": power / 2}
    found["verdict"]["power_kw_m"] = 8.0
    write(tmp_path / "new/bay/results.json", json.dumps(found))
    text = describe_changes(tmp_path / "old", tmp_path / "new")
    assert "| Share at the plant (%) | – | 50.0 |" in text and "Mean power" not in text
    assert "| Power at the converters (kW/m) | – | 8.00 |" in text
