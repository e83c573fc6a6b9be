"""From a site to its results."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from reportgen.caching.store import Part, Store
from reportgen.config.site import Site
from reportgen.swan import program

if TYPE_CHECKING:
    from reportgen.analysis.coast.group import Group
    from reportgen.analysis.coast.region import Region
    from reportgen.analysis.results import Results
    from reportgen.analysis.study import Study
    from reportgen.waves.record import Record


def read_study(site: Site) -> Study:
    """Read every file that a site names."""
    return _read_study(Store(site), None)


def _record(store: Store, part: Part, read: Callable[[], Record | None]) -> Any:
    if (record := store.load(part)) is None and (record := read()) is not None:
        store.keep(part, record, record.sources)
    return record


def _read_study(store: Store, waves: Record | None) -> Study:
    from reportgen.analysis.study import Study
    from reportgen.readers import inputs
    from reportgen.readers.matrices.device_file import read_devices_and_left_out
    from reportgen.readers.matrices.scatter import read_monthly
    from reportgen.readers.paths import single_files
    from reportgen.readers.piece import sources

    site = store.site
    files = single_files(site)
    profile, swan, problems = inputs.read_nearshore(files)
    devices, left_out = read_devices_and_left_out(site)
    return Study(
        site,
        devices=devices,
        record=_record(store, "waves", lambda: waves or inputs.read_waves(site)),
        monthly=read_monthly(files["monthly"]) if "monthly" in files else None,
        reference=_record(store, "reference", lambda: inputs.read_reference(site)),
        profile=profile,
        swan=swan,
        nearshore_problems=problems,
        sources=(*sources(*files.values()), *(file for one in left_out for file in one.files)),
        left_out=left_out,
        tracks=inputs.read_cyclones(files),
    )


def assess(site: Site) -> Results:
    """Read a site's data and compute every result. Nothing is drawn or written.

    For a site with points, assess each of `site.points`. With `nearshore.model: swan` this runs
    SWAN, and keeps its results in `.reportgen-cache` beside the site file.
    """
    return _assess(Store(site))


def assess_with(store: Store, waves: Record | None = None) -> Results:
    """As `assess`, computing only what the cache lacks. `waves` is the record, if it is read."""
    if (kept := store.load("results")) is not None:
        results: Results = replace(kept, provenance=kept.provenance.with_notes_of(store.site))
        return results
    results = _assess(store, waves)
    store.keep("results", results, results.provenance.inputs)
    return results


def rehearse(site: Site) -> Results:
    """Find what would stop `assess`, without starting SWAN: the built-in model stands in for it."""
    if site.nearshore and site.nearshore.model == "swan":
        _find_swan(site)
        shore = site.nearshore.model_copy(update={"model": "spectral"})
        site = site.model_copy(update={"nearshore": shore})
    return _assess(Store(site))


def _find_swan(site: Site) -> program.Program:
    try:
        return program.find()
    except program.SwanError as error:
        raise site.error(("nearshore", "model"), str(error)) from error


def _with_swan_runs(study: Study) -> Study:
    """A failure stops the site, so that no report stands on another model than the one named."""
    site, settings = study.site, study.site.nearshore
    if not (settings and settings.model == "swan" and study.profile):
        return study
    from reportgen.analysis.power.validation import with_correction
    from reportgen.analysis.shore.transect import seas_for_swan
    from reportgen.swan.batch import run_all
    from reportgen.swan.commands import Line

    swan, corrected = _find_swan(site), with_correction(study)
    start, water = corrected.conversion.depth_m, corrected.conversion.water
    line = Line.along(study.profile, start, settings.friction_m2_s3, water)
    seas = seas_for_swan(corrected, study.profile, settings)
    try:
        return replace(study, swan_runs=run_all(swan, line, seas, site.folder))
    except program.SwanError as error:
        raise site.error(("nearshore", "model"), str(error)) from error


def _assess(store: Store, waves: Record | None = None) -> Results:
    import scipy.linalg  # noqa: F401  (loads its BLAS, so that the limit below reaches it)
    from threadpoolctl import threadpool_limits

    from reportgen.analysis.chapters import analyse

    known = store.load("sea")
    sea = known or {}
    with threadpool_limits(1):  # the number of threads would change the last digits
        results = analyse(_with_swan_runs(_read_study(store, waves)), sea)
    if known is None:
        store.keep("sea", sea, results.provenance.inputs)
    return results


def assess_group(
    site: Site, results: Sequence[Mapping[str, Any]], region: Region | None = None
) -> Group:
    """Compare a site's points, given the content of each one's results.json, and any ready map."""
    from reportgen.analysis.coast.group import compare_points

    if region:
        return replace(compare_points(site, results), region=region)
    from reportgen.readers.inputs import read_region

    return compare_points(site, results, read_region(site))
