"""A path that this machine cannot use fails its own site, with the cause."""

import reportgen
from helpers import SEA_STATE, invoke, write

LONG = "x" * 300
FAULTS = {
    "series": ("name: A\nwaves: {series: ~nobody-here/a.csv}", "no home folder '~nobody-here'"),
    "glob": ("name: A\nwaves: {series: ~nobody-here/*.csv}", "no home folder '~nobody-here'"),
    "device": (SEA_STATE + "devices: [~nobody-here/a.yml]", "no home folder '~nobody-here'"),
    "long": (f"name: A\nwaves: {{series: {LONG}*.csv}}", LONG),
}


def test_the_other_sites_are_built_and_checked(tmp_path):
    for name, (text, _) in (FAULTS | {"sound": (SEA_STATE + "devices: [rm3]", "")}).items():
        write(tmp_path / f"sites/{name}.yml", text)
    result = reportgen.build(tmp_path / "sites", tmp_path / "out", formats="json")
    checked = invoke("check", cwd=tmp_path)
    assert result.built == ["sound"] and "sound" in checked.stdout + checked.stderr
    for name, (_, cause) in FAULTS.items():
        assert cause in result.failed[name] and cause in checked.stderr
    assert "itself failed" not in str(result.failed) + checked.stderr


def test_a_screen_names_the_path(tmp_path):
    said = invoke("screen", "~nobody-here/a.nc", cwd=tmp_path).stderr
    assert "~nobody-here/a.nc: there is no such file" in said
