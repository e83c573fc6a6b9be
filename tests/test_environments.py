"""The two conda environments differ in SWAN alone."""

from ruamel.yaml import YAML

from helpers import ROOT


def test_the_environment_for_windows_and_apple_silicon_lacks_only_swan():
    whole, without = (
        YAML(typ="safe").load(ROOT / name)
        for name in ("environment.yml", "environment-without-swan.yml")
    )
    whole["dependencies"].remove("swan")
    assert without == whole
