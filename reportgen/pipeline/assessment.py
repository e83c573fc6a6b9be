"""From a site to its results."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import AbstractContextManager
from dataclasses import replace
from functools import cache
from operator import attrgetter
from typing import TYPE_CHECKING, Any

from reportgen.caching.store import PageStore
from reportgen.config.site import Site
from reportgen.pipeline.region_map import keep_region
from reportgen.pipeline.swan_area import AreaRunner
from reportgen.readers.site_files import INPUTS, named_files
from reportgen.swan import program

if TYPE_CHECKING:
    from reportgen.analysis.coast.group import Group
    from reportgen.analysis.coast.region import Region
    from reportgen.analysis.results import Results
    from reportgen.analysis.shelter.carrying import PlantWaves
    from reportgen.analysis.steps import Step
    from reportgen.analysis.study import Study
    from reportgen.pipeline.schedule import Outcomes
    from reportgen.waves.area_runs import AreaRuns
    from reportgen.waves.record import Record


def read_study(site: Site) -> Study:
    """Read every file that a site names."""
    return _read_study(PageStore(site), None)


def _read_study(store: PageStore, waves: Record | None, base: Study | None = None) -> Study:
    """Read a site's inputs.

    For a scenario, `base` is its site's study, whose inputs are reused where the same.
    """
    from reportgen.analysis.study import Study
    from reportgen.pipeline.schedule import input_settings
    from reportgen.readers.matrices.device_file import check_ids
    from reportgen.readers.piece import sources

    site = store.site
    read: dict[str, Any] = {}
    shared = input_settings(site).items() & input_settings(base.site).items() if base else ()
    value: Any
    for one in INPUTS:
        if one.name in dict(shared):
            value = attrgetter(*one.fields)(base)
        elif not one.is_record:
            value = one.read(site)
        elif (value := store.load(one.name)) is None:
            value = waves if waves and one.name == "waves" else one.read(site)
            if value:
                store.keep(one.name, value, value.sources)
        read |= dict(zip(one.fields, value if one.fields[1:] else [value], strict=True))
        if one.name == "devices":  # before the waves, which may take long
            check_ids(site, [device.id for part in value for device in part])
    # Records and devices list their own files.
    tables = [path for one in INPUTS if not (one.is_record or one.find) for path in one.files(site)]
    unused = [file for device in read["left_out"] for file in device.files]
    return Study(site, **read, sources=(*sources(*tables), *unused))


def assess(site: Site) -> Results:
    """Read a site's data and compute every result. Nothing is drawn or written.

    For a site with points, assess each of `site.points`. With `model: swan` this runs
    SWAN, and keeps its results in `.reportgen-cache` beside the site file.
    """
    return assess_with(PageStore(site))


def assess_with(
    store: PageStore,
    waves: Record | None = None,
    executor: Executor | None = None,
    area_runs: AreaRuns | None = None,
) -> Results:
    """As `assess`, but compute only what the cache lacks.

    `waves` and `area_runs` are given where they are at hand already.
    """
    from reportgen.analysis.assembly import assemble
    from reportgen.analysis.provenance import files_read
    from reportgen.pipeline.schedule import Outcomes

    store, outcomes = _with_step_keys(store), Outcomes()
    read = cache(lambda: _read_study(store, waves))
    if due := outcomes.load(store):
        with one_thread():
            study = read()
            if store.keys and not store.keys.fit("steps", files_read(study)):  # a file has changed
                outcomes = Outcomes()
                due = outcomes.load(PageStore(store.site))
            _run(due, replace(study, area_runs=area_runs), outcomes, store, executor)
    others = list(_scenarios(store, outcomes, read))
    return assemble(store.site, outcomes.found, outcomes.reasons, others)


def run_only(site: Site, steps: Sequence[str]) -> tuple[Study, Outcomes]:
    """A site's study, and the outcomes of some steps and of those that they need."""
    from reportgen.pipeline.schedule import Outcomes

    store, outcomes = PageStore(site), Outcomes()
    with one_thread():
        study = _read_study(store, None)
        _run(outcomes.load(store, steps), study, outcomes, store, None)
    return study, outcomes


def _run(
    due: list[Step], study: Study, outcomes: Outcomes, store: PageStore, executor: Executor | None
) -> None:
    """Run the steps, and SWAN before those that need it."""
    from reportgen.pipeline.schedule import needed_by

    study = _with_area_runs(study, due, store)
    if _runs_swan(study) and any(step.name == "nearshore" for step in due):
        first = [step for step in due if step.name in needed_by("nearshore")]
        outcomes.run(first, study, store, None)
        study = _with_swan_runs(study, outcomes.found.get("plant_waves"), store)
        due = [step for step in due if step not in first]
    outcomes.run(due, study, store, executor)


def area_runs_for(store: PageStore, runner: AreaRunner) -> AreaRuns | None:
    """SWAN's runs for a site's plant, unless all that follows from them is in the cache."""
    from reportgen.pipeline.schedule import Outcomes

    if not _need_area_runs(Outcomes().load(store := _with_step_keys(store))):
        return None
    with one_thread():
        return runner.for_plant(_read_study(store, None), store.cache)


def _need_area_runs(due: Sequence[Step]) -> bool:
    return any("area_runs" in step.inputs for step in due)


def _with_area_runs(study: Study, due: Sequence[Step], store: PageStore) -> Study:
    if study.area_runs or not _need_area_runs(due):
        return study
    return replace(study, area_runs=AreaRunner().for_plant(study, store.cache))


def _with_step_keys(store: PageStore) -> PageStore:
    from reportgen.pipeline.schedule import step_keys

    if (keys := store.keys) and all(one.name in keys.parts for one in INPUTS):
        return replace(store, keys=keys.with_parts(step_keys(store.site, keys.parts)))
    return store


def _scenarios(
    store: PageStore, outcomes: Outcomes, read: Callable[[], Study]
) -> Iterator[dict[str, Any]]:
    """The results of each scenario's steps. Only those that its settings touch are run."""
    from reportgen.analysis.scenarios import KEPT
    from reportgen.pipeline.schedule import setting_keys

    ours = setting_keys(store.site) if store.site.scenarios else {}
    for scenario in store.site.scenarios:
        keys = store.keys.scenarios.get(scenario.id) if store.keys else None
        own = _with_step_keys(PageStore(scenario, keys, store.cache))
        theirs = outcomes.shared_with(ours, setting_keys(scenario))
        if due := theirs.load(own, KEPT):
            with one_thread():
                study = _with_area_runs(_read_study(own, None, read()), due, own)
                theirs.run(due, study, own, None)
            outcomes.sea = theirs.sea
        yield theirs.found


def analyse(study: Study) -> Results:
    """Run every step on a study that is read already."""
    from reportgen.analysis.assembly import assemble
    from reportgen.pipeline.schedule import Outcomes

    outcomes, store = Outcomes(), PageStore(study.site)
    due = outcomes.load(store)
    outcomes.run(due, _with_area_runs(study, due, store), store, None)
    others = list(_scenarios(store, outcomes, lambda: study))
    return assemble(study.site, outcomes.found, outcomes.reasons, others)


def one_thread() -> AbstractContextManager[object]:
    """Compute on one thread in the block, since the number of threads changes the last digits."""
    import scipy.linalg  # noqa: F401  (loads its BLAS, so that the limit reaches it)
    from threadpoolctl import threadpool_limits

    limit: AbstractContextManager[object] = threadpool_limits(1)
    return limit


def rehearse(site: Site) -> Results:
    """Find what would stop `assess`, without starting SWAN: the built-in models stand in for it."""
    for name, stand_in in (("nearshore", "spectral"), ("shelter", "rays")):
        if (block := getattr(site, name)) and block.model == "swan":
            _find_swan(site, name)
            other = {name: block.model_copy(update={"model": stand_in})}
            site = site.model_copy(update=other)
            site._scenarios = tuple(one.model_copy(update=other) for one in site.scenarios)
    return assess(site)


def _find_swan(site: Site, block: str = "nearshore") -> program.Program:
    try:
        return program.find()
    except program.SwanError as error:
        raise site.error((block, "model"), str(error)) from error


def _runs_swan(study: Study) -> bool:
    return bool(study.site.nearshore and study.site.nearshore.model == "swan" and study.profile)


def _with_swan_runs(study: Study, carried: PlantWaves | None, store: PageStore) -> Study:
    """The study with SWAN's runs along its depth profile.

    A failure stops the site, so that no report stands on another model than the one named.
    """
    from reportgen.analysis.shelter.carrying import at_plant
    from reportgen.analysis.shelter.spot import as_sea
    from reportgen.analysis.shore.transect import seas_for_swan
    from reportgen.swan.batch import run_all
    from reportgen.swan.commands import Line

    site, settings = study.site, study.site.nearshore
    assert settings and study.profile
    swan, corrected = _find_swan(site), at_plant(as_sea(study), carried)
    start, water = corrected.conversion.depth_m, corrected.conversion.water
    line = Line.along(study.profile, start, settings.friction_m2_s3, water)
    seas = seas_for_swan(corrected, study.profile, settings)
    try:
        return replace(study, swan_runs=run_all(swan, line, seas, site.folder, store.cache))
    except program.SwanError as error:
        raise site.error(("nearshore", "model"), str(error)) from error


def assess_group(
    site: Site,
    results: Sequence[Mapping[str, Any]],
    region: Region | None = None,
    store: PageStore | None = None,
) -> Group:
    """Compare a site's points, given the content of each one's results.json, and any ready map."""
    from reportgen.analysis.coast.group import compare_points
    from reportgen.readers.coastline import read_coastline
    from reportgen.readers.inputs import read_region

    store = store or PageStore(site)
    if region := region or store.load("region"):
        group = replace(compare_points(site, results), region=region)
    else:
        group = compare_points(site, results, read_region(site))
        keep_region(store, group.region)
    coastlines = {tuple(named_files(point, "shelter.coastline")) for point in site.points}
    shared = coastlines.pop() if len(coastlines) == 1 else ()
    return replace(group, shoreline=read_coastline(*shared)) if shared else group
