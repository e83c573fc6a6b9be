"""A cached build gives the bytes and the warnings of a cold one."""

import json
import os
import shutil
import subprocess
import sys
from collections import Counter

import numpy as np
import pandas as pd
import pytest

import reportgen
from helpers import SEA_STATE, write
from reportgen import shipped
from reportgen.analysis import verdict
from reportgen.analysis.economy import production
from reportgen.analysis.power import climate
from reportgen.caching import cache, codec
from reportgen.caching.store import EntryKeys, PageStore
from reportgen.pipeline import fingerprint
from reportgen.pipeline.schedule import step_keys
from reportgen.readers import inputs
from reportgen.tasks.scaffold import start_project
from reportgen.waves.record import Source
from reportgen.words import _

SITE = "name: Bay\ndevices: [rm3]\nwaves: {series: a.csv}\n"
NOTE = "notes: {summary: Ask the harbour.}\n"
TARIFF = "economics: {tariff_per_mwh: 321}\n"


@pytest.fixture(autouse=True)
def cache_on(monkeypatch):
    monkeypatch.delenv(cache.VARIABLE)


@pytest.fixture
def calls(monkeypatch):
    """How often a record is read, its climate described, its converters run, and a verdict drawn."""
    counts = Counter()
    for module, name in ((inputs, "read_waves"), (climate, "season_mean"), (production, "of_devices"), (verdict, "judge")):  # fmt: skip
        real = getattr(module, name)

        def counted(*arguments, name=name, real=real):
            counts[name] += 1
            return real(*arguments)

        monkeypatch.setattr(module, name, counted)
    return counts


@pytest.fixture
def build(tmp_path, calls):
    """Builds into an empty folder. Gives what came of it, and the work that it took."""
    hs, tp = np.random.default_rng(0).uniform([1, 7], [3, 12], (400, 2)).round(2).T
    time = pd.date_range("2020", periods=400, freq="3h")
    pd.DataFrame({"time": time, "hs": hs, "tp": tp}).to_csv(tmp_path / "a.csv", index=False)

    def run(more="", **options):
        calls.clear()
        shutil.rmtree(tmp_path / "out", ignore_errors=True)
        site = write(tmp_path / "a.yml", SITE + more)
        built = reportgen.build(site, tmp_path / "out", formats="json", **options)
        assert built.failed == {}
        return ((tmp_path / "out/a/results.json").read_bytes(), built.warnings), set(calls)

    return run


ALL = {"read_waves", "season_mean", "of_devices", "judge"}


@pytest.mark.parametrize(
    ("edit", "work"),
    [
        (NOTE + "language: pt\n", set()),
        (TARIFF, {"judge"}),
        ("economics: {losses: {downtime: 0.2}}", {"of_devices", "judge"}),
        ("seasons: {A: [1, 2, 3, 4, 5, 6], B: [7, 8, 9, 10, 11, 12]}", ALL - {"read_waves"}),
        ("depth_m: 30\n", ALL),
    ],
)
def test_an_edit_costs_only_the_work_that_it_changes(build, edit, work):
    before, _work = build()
    cached, done = build(edit)
    assert done == work
    assert cached != before
    assert build(edit, force=True) == (cached, ALL)


def test_a_damaged_cache_only_costs_time(build, tmp_path):
    cold = build()
    for entry in (tmp_path / cache.FOLDER).glob("*/[0-9a-f]*"):
        entry.write_bytes(entry.read_bytes().replace(b"1", b"2"))
    assert build() == cold
    shutil.rmtree(tmp_path / cache.FOLDER)
    write(tmp_path / cache.FOLDER, "a file, so nothing can be stored")
    assert build() == cold


def test_a_file_that_changes_during_a_build_is_not_kept(build, tmp_path, monkeypatch):
    data, read = tmp_path / "a.csv", inputs.read_waves
    whole = data.read_text()

    def cut_first(site):
        data.write_text("".join(whole.splitlines(True)[:200]))
        return read(site)

    with monkeypatch.context() as patch:
        patch.setattr(inputs, "read_waves", cut_first)
        build()
    data.write_text(whole)
    assert build()[1] == ALL


def test_where_it_writes(tmp_path, monkeypatch):
    site = write(tmp_path / "sites/a.yml", SEA_STATE + "devices: [rm3]\n")
    reportgen.assess(reportgen.load_site(site))
    for chosen in ("off", str(tmp_path / "moved")):
        monkeypatch.setenv(cache.VARIABLE, chosen)
        reportgen.build(site, tmp_path / "out", formats="json", force=True)
    assert [*site.parent.iterdir()] == [site]
    assert (tmp_path / "moved/results/.gitignore").read_text() == "*\n"


@pytest.mark.parametrize(
    "stated",
    [
        "physics: {te_over_tp: 0.83}",
        "seasons: {Dec–Feb: [12, 1, 2], Mar–May: [3, 4, 5], Jun–Aug: [6, 7, 8], Sep–Nov: [9, 10, 11]}",
    ],
)
def test_a_stated_default_has_another_key(tmp_path, stated):
    sites = [
        reportgen.load_site(write(tmp_path / "a.yml", SEA_STATE + more)) for more in ("", stated)
    ]
    plain, other = (step_keys(site, fingerprint.input_keys(site).parts) for site in sites)
    assert plain["step climate"] != other["step climate"]


def test_a_result_that_cannot_be_kept_is_reported(tmp_path, caplog):
    PageStore(None, EntryKeys({"a": "0" * 64}, frozenset()), cache.Cache(tmp_path)).keep(
        "a", {1j}, []
    )
    assert cache.Cache(tmp_path).key(1j) == ""
    assert ["cannot cache" in text for text in caplog.messages] == [True, True]
    caplog.clear()


def test_pruning_takes_the_longest_unused_and_no_other_file(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "MOST_BYTES", 300)
    store, (a, b, c) = cache.Cache(tmp_path), (letter * 64 for letter in "abc")
    mine = write(tmp_path / "mine.txt", "x" * 1000)
    for age, key in enumerate((a, b)):
        store.put(key, bytes(100))
        os.utime(tmp_path / key, (age, age))
    store.get(a)
    store.put(c, bytes(100))
    assert [store.has(key) for key in (a, b, c)] == [True, False, True]
    assert mine.exists()


def test_values_keep_their_types():
    said = _("{count} of {file}", count=np.int64(3), file=_("Summary"))
    table = np.asfortranarray(np.arange(6.0).reshape(2, 3))
    value = {
        said: (1, 1.0, [None, np.float32(2), np.datetime64("2020-01")], Source("a", "b"), table)
    }
    back = codec.decode(codec.encode(value, None), None)
    assert repr(back) == repr(value)
    assert repr(next(iter(back)).values) == repr(said.values)
    assert next(iter(back.values()))[-1].flags.f_contiguous


@pytest.mark.parametrize(
    "tree",
    [
        ["dataclass", "pathlib", "Path"],
        ["dataclass", "reportgen.analysis.results", "Site"],
        ["dataclass", "reportgen.analysis.results", "plain"],
        ["array", "|O", [1], "C"],
    ],
)
def test_only_our_own_dataclasses_and_numbers_are_decoded(tree):
    with pytest.raises(codec.CodecError):
        codec.decode(json.dumps(tree).encode() + b"\n" + bytes(8), None)


def test_a_new_project_gets_no_cache(tmp_path, monkeypatch):
    write(tmp_path / "sites/a.yml", SEA_STATE)
    write(tmp_path / "sites" / cache.FOLDER / "results/entry", "x")
    monkeypatch.setattr(shipped, "SITES", tmp_path / "sites")
    start_project(tmp_path / "new")
    assert [path.name for path in (tmp_path / "new/sites").iterdir()] == ["a.yml"]


def test_an_edited_tariff_loads_no_library_for_reading_or_statistics(build, tmp_path):
    build()
    write(tmp_path / "a.yml", SITE + TARIFF)
    script = """
import sys, reportgen
assert reportgen.build("a.yml", "out", formats="json", jobs=2).built
print({"pandas", "xarray", "scipy.stats", "loky"} & set(sys.modules))
"""
    assert subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path) == b"set()\n"
