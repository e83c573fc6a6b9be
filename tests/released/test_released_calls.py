"""Calls that the product no longer makes still do what they did in release 0.2.0."""

import os
import subprocess
import sys
from importlib import import_module

import pytest
from released import api, records

import reportgen
from helpers import SEA_STATE, sea, study_of, write
from reportgen.errors import NotPossibleError

KEY = "a" * 64


def old(name):
    return import_module(f"reportgen.{name}")


@pytest.fixture
def site(tmp_path, monkeypatch):
    monkeypatch.delenv("REPORTGEN_CACHE")
    return reportgen.load_site(write(tmp_path / "a.yml", SEA_STATE + "devices: [rm3]"))


def test_the_chapters_and_their_analyses():
    chapters, known = old("analysis.chapters"), {}
    study = study_of(sea(11, 24), forecast={"order": [0, 0, 0]}, with_devices=True, devices=["rm3"])
    results = chapters.analyse(study, known)
    assert known["trend"].years == old("analysis.outlook.trend").begin(study)().years == 11
    assert old("analysis.outlook.forecast").begin(study)().order == (0, 0, 0)
    with pytest.raises(NotPossibleError, match="short"):
        old("analysis.hazards.contours").begin(study, None, "Too short.")
    by_id, study = {one.id: one for one in chapters.CHAPTERS}, study_of(sea(0.1))
    assert chapters.analyse(study, {"trend": known["trend"]}).trend is known["trend"]
    assert (by_id["trend"].is_in(results), by_id["nearshore"].is_in(results)) == (True, False)
    assert by_id["climate"].analyses["climate"](study, results).commonest
    with pytest.raises(NotPossibleError, match="No depth profile"):
        by_id["nearshore"].analyses["nearshore"](study, results)


def test_the_cache_heeds_the_blocks_that_it_is_used_in(site, tmp_path):
    cache, kept = old("cache"), old("render.drawing.kept")
    store = cache.Cache.beside(tmp_path, "mine")
    store.put(KEY, b"x")
    with cache.refreshing():
        assert store.get(KEY) is None
    with cache.outside(tmp_path), old("readers.paths").digests_remembered():
        assert cache.Cache.beside(tmp_path, "mine").folder is None
    assert (store.get(KEY), kept.key_of(1)) == (b"x", None)
    with old("pipeline.drawing").drawing_for(tmp_path):
        kept.put(kept.key_of(1), b"one")
        assert (kept.get(kept.key_of(1)), kept.get(kept.key_of(2))) == (b"one", None)
        assert kept.text(os.path.basename, "a/b") == "b"
    program = old("swan.program").Program(tmp_path, KEY, 1)
    old("swan.cache").Tables(tmp_path, program).store({"INPUT": "a"}, "table")
    assert old("swan.cache").Tables(tmp_path, program).load({"INPUT": "a"}) == "table"


def test_a_store_keeps_results_under_the_keys_of_a_site(site):
    module, keys = old("caching.store"), old("pipeline.fingerprint").keys(site)
    assert len({keys.waves, keys.sea, keys.results}) == 3
    for given in (keys, module.Keys(frozenset(), results=KEY)):
        store = module.Store(site, given)
        results = old("pipeline.assessment").assess_with(store)
        store.keep("results", results, [])
        assert store.load("results").resource.mean_hs_m == 2
        with old("cache").refreshing():
            assert not store.has("results")
    assert "notes" not in old("render.drawing.studio").drawn_from(results)["site"]


def test_the_second_process_and_the_workers(site):
    second = old("second_process")
    with second.spare_core(True):
        second.at_hand().prepare("json")
        assert second.begin(os.getpid)() != os.getpid()
        assert second.at_hand().orders_for(pow)(2, 5).result() == 32
    assert second.begin(os.getpid)() == os.getpid()
    brand = old("render.brand").load_brand(site.project, site.folder)
    options = old("pipeline.options").Options.of("json", "builtin", False)
    with old("pipeline.workers").runner(1, None) as run:
        [(_job, page)] = run([old("pipeline.jobs").Job("a", site, brand, options, "")])
    assert [*page.files] == ["results.json"]


def test_every_released_name_comes_with_a_star_import():
    missing = []
    for module, names in api.named_in(records.read("api")).items():
        exec(f"from {module} import *", found := {})
        if "__all__" not in vars(import_module(module)):  # else it never gave the others
            missing += [f"{module}.{name}" for name in names - found.keys() if name[0] != "_"]
    assert missing == []


def test_a_module_that_moved_is_still_an_attribute_of_its_package():
    script = "import reportgen; print(reportgen.cache.FOLDER, reportgen.pipeline.manifest.NAME, reportgen.config.load.SUFFIXES[0])"
    printed = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert printed.split() == [".reportgen-cache", ".reportgen.json", ".yml"]


def test_the_tables_that_a_site_names(tmp_path):
    tracks = write(
        tmp_path / "t.csv", "storm,name,time,lat,lon,wind_kt\n1,Ada,2007-12-11 00:00,16,-24,80\n"
    )
    site = reportgen.load_site(write(tmp_path / "a.yml", SEA_STATE + "extremes: {tracks: t.csv}"))
    files = old("readers.paths").single_files(site)
    assert files == {"tracks": tracks}
    assert old("readers.inputs").read_cyclones(files).lat.tolist() == [16]
