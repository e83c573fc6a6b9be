"""Commands, users' files and Python names stay as they were released. Additions are free."""

import subprocess
import sys

import pytest
from released import api, interface, records, signatures

import reportgen
from helpers import ROOT, write
from reportgen.waves.record import Record

IMPORT_ALL = """
import importlib, inspect, sys
import reportgen

function = reportgen.build
assert inspect.isfunction(function)
for name in sys.argv[1:]:
    importlib.import_module(name)
    assert reportgen.build is function, f"importing {name} replaced reportgen.build"

from reportgen.build import BuildResult, assess, build
from reportgen.build.run import Progress
import reportgen.build.run

assert build is function is reportgen.build and assess is reportgen.assess
assert BuildResult is importlib.import_module("reportgen.build.run").BuildResult
"""


@pytest.mark.parametrize(
    "subject", ["api", "commands", "inspect", "results", "settings", "tables", "templates"]
)
def test_the_record_is_there_and_sorted(subject):
    lines = (records.FOLDER / f"{subject}.txt").read_text(encoding="utf-8").splitlines()
    assert lines
    assert lines == sorted(set(lines))


def test_commands_keep_their_arguments_flags_and_defaults():
    records.hold(records.read("commands") - interface.commands())


def test_site_project_and_device_files_keep_their_keys():
    records.hold(records.read("settings") - interface.settings())


def test_modules_keep_their_names_and_every_call_still_binds():
    recorded = records.read("api")
    records.hold(signatures.broken(recorded, api.describe(api.named_in(recorded))))


def test_the_manual_lists_the_names_of_all_and_each_name_that_it_lists_exists():
    listed = [name.rpartition(".") for name in api.in_manual(ROOT)]
    assert {name for module, _, name in listed if module == "reportgen"} == {*reportgen.__all__}
    assert api.named_in(api.describe(api.declared(ROOT))) == api.declared(ROOT)


def test_a_release_adds_only_the_names_that_it_declares(tmp_path, monkeypatch):
    def added():
        entries = api.describe(api.declared(tmp_path)) - records.read("api")
        return {entry for entry in entries if "novel" in entry}

    manual = write(
        tmp_path / "docs/reference/python.md", "| `reportgen.waves.record.novel` | Elsewhere |"
    )
    for owner in (reportgen, sys.modules[Record.__module__], Record):
        monkeypatch.setattr(owner, "novel", lambda a, b=1: None, raising=False)
    assert added() == set()
    monkeypatch.setattr(reportgen, "__all__", [*reportgen.__all__, "novel"])
    assert added() == {"reportgen novel function(a, b=...)"}
    write(manual, "## The public names\n\n| `reportgen.waves.record.novel` | A function |")
    assert added() == {
        "reportgen novel function(a, b=...)",
        "reportgen.waves.record novel function(a, b=...)",
    }


def test_build_stays_the_function_whatever_is_imported():
    modules = sorted(api.named_in(records.read("api")))
    command = [sys.executable, "-c", IMPORT_ALL, *modules]
    done = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize(
    ("old", "new", "accepted"),
    [
        ("(a, b=...)", "(a, b=..., c=..., *, d=...)", True),
        ("(a, *, b)", "(a=..., b=...)", True),
        ("(a, /)", "(b)", True),
        ("(a, b=...)", "(*args, **kwargs)", True),
        ("(a, b=...)", "(a, c=..., b=...)", False),
        ("(a, b)", "(b, a)", False),
        ("(a, b=...)", "(a, b)", False),
        ("(a, b=...)", "(a, *, b=...)", False),
        ("(a)", "(a, *, b)", False),
        ("(a)", "(a, /)", False),
        ("(a)", "(b)", False),
        ("(a, *rest)", "(a, b=...)", False),
        ("(a, *rest)", "(a, b=..., *rest)", False),
        ("(a, **options)", "(a)", False),
    ],
)
def test_which_signatures_can_stand_in_for_another(old, new, accepted):
    assert signatures.accepts(new, old) is accepted
