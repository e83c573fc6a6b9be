"""Steps and inputs see only what they declare, and their tables miss nothing."""

from dataclasses import fields
from functools import reduce
from graphlib import TopologicalSorter

import grimp
import pytest

import reportgen
from helpers import SEA_STATE, sea, study_of, write
from reportgen.analysis.assembly import REPORTED
from reportgen.analysis.chapters import TITLES
from reportgen.analysis.steps import SEA_SETTINGS, STEPS, Step
from reportgen.analysis.study import Study
from reportgen.caching.store import PageStore
from reportgen.config.fields import file_settings
from reportgen.config.site import Site
from reportgen.pipeline import schedule
from reportgen.readers.site_files import INPUTS, Input


def run_alone(step, monkeypatch):
    monkeypatch.setitem(schedule._BY_NAME, step.name, step)
    monkeypatch.setitem(schedule._NEEDS, step.name, ())
    outcomes = schedule.Outcomes()
    study = study_of(sea(0.1), with_devices=True, devices=["rm3"], plant={"units": 3})
    outcomes.run([step], study, PageStore(study.site), None)
    return outcomes.found[step.name]


@pytest.mark.parametrize(
    ("read", "declared", "value"),
    [
        (lambda study: study.site.plant.units, {"settings": ("plant",)}, 3),
        (lambda study: study.site.plant.units, {"settings": ("plant.units",)}, 3),
        (lambda study: len(study.seasons), {"settings": ("seasons",)}, 4),
        (lambda study: [device.id for device in study.devices], {"inputs": ("devices",)}, ["rm3"]),
        (lambda study: study.tracks is not None, {"inputs": ("tracks",)}, False),
    ],
)
def test_a_step_can_read_only_what_it_declares(monkeypatch, read, declared, value):
    assert run_alone(Step("new", read, **declared), monkeypatch) == value
    with pytest.raises(AttributeError):
        run_alone(Step("new", read, settings=("plant.share",)), monkeypatch)


@pytest.mark.parametrize("name", ["id", "points", "project"])
def test_no_step_can_read_what_no_key_covers(monkeypatch, name):
    with pytest.raises(AttributeError):
        run_alone(Step("new", lambda study: getattr(study.site, name)), monkeypatch)


def test_a_reader_can_read_only_what_it_declares(tmp_path):
    site = reportgen.load_site(write(tmp_path / "a.yml", SEA_STATE))
    assert Input("a", (), "inputs:read_waves", ("waves",)).read(site).values["hs"] == [2]
    with pytest.raises(AttributeError, match="waves"):
        Input("a", (), "inputs:read_waves", ("depth_m",)).read(site)


def test_every_setting_that_names_a_file_is_in_the_table_of_inputs():
    listed = sorted(setting for one in INPUTS for setting in one.named_by)
    assert {"waves.series", "extremes.tracks", "devices"} <= {*listed}
    assert sorted({*file_settings(Site)} - {"chapters.add.file"}) == listed  # which no step reads


def test_the_tables_name_only_what_exists_and_every_step_is_used():
    whole = {"name": "A", "nearshore": {"profile": "a.csv"}, "reference": {"series": "a.csv"}}
    site = Site.model_validate(whole | {"island": {}})
    for setting in {*SEA_SETTINGS, *(s for one in (*STEPS, *INPUTS) for s in one.settings)}:
        reduce(getattr, setting.split("."), site)
    inputs = {name for one in INPUTS for name in one.fields} | {n for s in STEPS for n in s.inputs}
    assert inputs == {one.name for one in fields(Study)} - {
        "site",
        "uncorrected",
        "plant_reference",
        "carried",
        "grid_depth_m",
    }
    needed = {name for step in STEPS for name in (*step.needs, *step.optional)}
    assert sorted(step.name for step in STEPS) == sorted({*needed, *REPORTED})
    assert {step.chapter for step in STEPS} <= {None, *TITLES}


def test_there_is_no_circle_of_imports():
    graph = grimp.build_graph("reportgen", cache_dir=None)
    imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
    order = [*TopologicalSorter(imports).static_order()]  # which raises for a circle
    assert order.index("reportgen.errors") < order.index("reportgen.cli")
