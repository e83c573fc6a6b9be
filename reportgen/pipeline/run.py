"""A build from start to finish."""

import json
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from reportgen.config.site import Site
from reportgen.errors import ReportgenError, located
from reportgen.output import manifest, ownership, publish
from reportgen.output.manifest import Manifest
from reportgen.pipeline import fingerprint, quarto, workers
from reportgen.pipeline.assessment import area_runs_for
from reportgen.pipeline.discover import Found, discover
from reportgen.pipeline.index import stage_index
from reportgen.pipeline.jobs import Job, Page, failure, undisturbed
from reportgen.pipeline.options import FORMATS, Options
from reportgen.pipeline.shared_grids import in_batches
from reportgen.pipeline.swan_area import AreaRunner
from reportgen.pipeline.unused import unused_templates
from reportgen.render.brand import load_brand
from reportgen.render.word import pandoc
from reportgen.text import listed
from reportgen.words import _
from reportgen.words.terms import term

PathLike = str | os.PathLike[str]

_MAIN_FILES = {"index.html", "report.pdf", "report.docx", "finance.xlsx"}
_UNCLAIMED = _(
    "An earlier release wrote this report, and no site file here has its name. It is left alone, "
    "since it may be another project's. If its site is gone, delete its folder."
)


@dataclass
class BuildResult:
    """What a build did. Pages are named by their folder: `site` or `site/point`."""

    output: Path
    """The output folder."""
    built: list[str] = field(default_factory=list)
    """The pages that were built."""
    unchanged: list[str] = field(default_factory=list)
    """The pages that were already up to date."""
    removed: list[str] = field(default_factory=list)
    """The pages that were removed, because their site or point is gone."""
    failed: dict[str, str] = field(default_factory=dict)
    """The error of each page or path that failed."""
    warnings: dict[str, list[str]] = field(default_factory=dict)
    """The warnings of each page."""
    tracebacks: dict[str, str] = field(default_factory=dict)
    """The traceback of each failure that has one."""
    verdicts: dict[str, str] = field(default_factory=dict)
    """The verdict of each page, in one line."""

    @property
    def ok(self) -> bool:
        """Whether everything that was asked for is there."""
        return not self.failed


class Progress:
    """Hears how a build goes. This one says nothing."""

    def say(self, message: str) -> None:
        """Something that the user may be waiting on."""

    def expect(self, pages: int) -> None:
        """How many pages are to be built."""

    def done(self, folder: str, ok: bool) -> None:
        """A page has finished."""


def build(
    paths: PathLike | Iterable[PathLike] = "sites",
    output: PathLike = "_output",
    *,
    formats: str | Iterable[str] = FORMATS,
    engine: str = "builtin",
    jobs: int = 1,
    scheduler: str | None = None,
    force: bool = False,
    strict: bool = False,
    progress: Progress | None = None,
) -> BuildResult:
    """Build site files, or folders of them, into a static site.

    The keywords are the options of `reportgen build`, but with one job by default. `progress` is
    for the command line's own display.

    A site that fails is listed in the result and keeps its last good report. `ReportgenError` is
    raised only when the build as a whole cannot go on.
    """
    options = Options.of(formats, engine, strict)
    named = [Path(path) for path in ([paths] if isinstance(paths, str | os.PathLike) else paths)]
    found = discover([path.absolute() for path in named] if scheduler else named)
    result = BuildResult(Path(output), failed=dict(found.problems))
    if not found.sites and not (found.folders and result.output.is_dir()):
        return result
    if "docx" in options.formats and pandoc.program() is None:
        result.failed["Word files"] = pandoc.MISSING
        options = replace(options, formats=options.formats - {"docx"})
    progress = progress or Progress()
    with publish.opened(result.output, progress.say) as folder:
        run = _Run(folder, options, force, result, progress)
        for site in found.sites:
            run.plan(site, found)
        run.execute(jobs, scheduler)
        run.remove_deleted(found)
        if result.removed:  # a folder whose last site was deleted is no mistake
            for path in found.empty:
                del result.failed[path]
        homes = [site.folder for site in found.sites] or [path for path in named if path.is_dir()]
        try:
            stage_index(folder, homes[0], options, force, result.built)
        except ReportgenError as error:
            if str(error) not in result.failed.values():
                result.failed["index"] = str(error)
        folder.commit()
    if unused := unused_templates(found.sites):
        result.warnings.setdefault("templates", []).extend(unused)
    for name, old, new in folder.set_aside:
        result.warnings.setdefault(name, []).append(publish.kept_note(old, new))
    return result


def _verdict_line(results: dict[str, Any]) -> str:
    """A page's signal and headline, from the content of its results.json."""
    return f"{term(results['verdict']['signal'], 'signal')} · {results['verdict']['headline']}"


@dataclass
class _Plan:
    """The pages of one site: its points, if any, and then its own."""

    points: list[Job]
    main: Job
    stale: set[str]


class _Run:
    def __init__(
        self,
        output: publish.Publisher,
        options: Options,
        force: bool,
        result: BuildResult,
        progress: Progress,
    ) -> None:
        self.output, self.options, self.force = output, options, force
        self.result, self.progress = result, progress
        self.plans: list[_Plan] = []
        self.written: set[str] = set()
        makers = {"docx": pandoc.identity, "quarto": quarto.identity}
        self.programs = {name: makers[name]() or "" for name in sorted(options.formats & {*makers})}

    def plan(self, site: Site, found: Found) -> None:
        """Work out which of a site's pages are stale."""
        try:
            brand = load_brand(site.project, site.folder, site.codes)
            look = fingerprint.look(brand, self.options.engine)

            def job(folder: str, page: Site, group: str | None = None) -> Job:
                digest = fingerprint.of_site(page, look, group)
                return Job(folder, page, brand, self.options, digest, group, force=self.force)

            points = [job(f"{site.id}/{point.id}", point, site.name) for point in site.points]
            if points:
                digest = fingerprint.of_group(site, look, [p.fingerprint for p in points])
                main = Job(site.id, site, brand, self.options, digest, force=self.force)
            else:
                main = job(site.id, site)
            ownership.claim(self.output.root, site.path, main.fingerprint, found.whole)
            stale = {job.folder for job in (*points, main) if not self._is_fresh(job)}

            def keyed(job: Job) -> Job:
                wanted = job.folder in stale or (stale and job.site.points)
                keys = fingerprint.input_keys(job.site) if wanted else None
                return replace(job, keys=keys, output=self.output.root.absolute())

            points, main = [*map(keyed, points)], keyed(main)
        except Exception as error:  # one bad site must not stop the others
            self._fail(site.id, failure(site, error))
            return
        self.plans.append(_Plan(points, main, stale | {site.id} if stale else stale))

    def _is_fresh(self, job: Job) -> bool:
        folder = self.output.root / job.folder
        old = None if self.force else ownership.listing_at(folder, job.folder)
        return (
            old is not None
            and (old.fingerprint, old.site) == (job.fingerprint, self._known_as(job))
            and self.options.formats <= set(old.formats)
            and self.programs.items() <= old.programs.items()
            and old.is_intact(folder)
        )

    def _known_as(self, job: Job) -> str:
        return ownership.path_from(self.output.root, job.site.path)

    def execute(self, count: int, scheduler: str | None) -> None:
        """Build the stale reports, then the pages of their groups, and stage the complete sites."""
        reports = [job for plan in self.plans for job in plan.points or [plan.main]]
        stale = {folder for plan in self.plans for folder in plan.stale}
        for job in (job for job in reports if job.folder not in stale):
            self._note_warnings(job)
        for job in (job for plan in self.plans for job in (*plan.points, plan.main)):
            old = None if job.folder in stale else Manifest.read(self.output.root / job.folder)
            if old and old.warnings:
                self.result.warnings.setdefault(job.folder, []).extend(map(str, old.warnings))
        if scheduler is None and count > sum(job.folder in stale for job in reports):
            reports = [replace(job, has_spare_core=True) for job in reports]
        if stale:
            self.progress.expect(len(stale))
            with workers.runner(count, scheduler) as run:
                groups = [plan for plan in self.plans if plan.points and plan.stale]
                regions: dict[str, Any] = {}
                due = [
                    *self._after_swan([job for job in reports if job.folder in stale], scheduler)
                ]
                for batch in in_batches(due, [plan.main for plan in groups], regions):
                    for job, page in run(batch):
                        self._receive(job, page)
                filled = [
                    replace(
                        plan.main,
                        points=tuple(map(self._results, plan.points)),
                        region=regions.get(plan.main.folder),
                    )
                    for plan in groups
                    if not self._has_failed(plan)
                ]
                for job, page in run(filled):
                    self._receive(job, page)
        for plan in self.plans:
            self._finish(plan)

    def _after_swan(self, jobs: list[Job], scheduler: str | None) -> Iterator[Job]:
        """Yield the jobs, each with any SWAN runs that it needs.

        The runs start from this process, so that points share them and they use every worker.
        """
        runner = AreaRunner(self.progress.say, scheduler)
        for job in jobs:
            if job.site.shelter.model == "swan":
                try:
                    with undisturbed():
                        job = replace(job, area_runs=area_runs_for(job.store, runner))
                except Exception as error:  # one bad site must not stop the others
                    self._receive(job, failure(job.site, error))
                    continue
            yield job

    def _receive(self, job: Job, page: Page) -> None:
        if page.error:
            self._fail(job.folder, page)
        else:
            # "quarto" is added once Quarto has rendered the page.
            formats = self.options.formats - {"quarto", "pdf" if page.pdf_problem else ""}
            points = [point.id for point in job.site.points]
            source = ownership.folder_name(job.site.folder)
            digest = job.fingerprint if page.is_as_planned else ""  # so the next build redoes it
            listing = Manifest.of(page.files, digest, formats, points, source)
            listing = replace(listing, site=self._known_as(job), folder=job.folder)
            listing = replace(listing, warnings=[*page.warnings], programs=self.programs)
            self.output.write(job.folder, page.files | {manifest.NAME: listing.to_bytes()})
            self.written.add(job.folder)
            if page.pdf_problem:
                self.result.failed["PDF files"] = page.pdf_problem
            if not points:
                self._note_warnings(job)
            if page.warnings:
                self.result.warnings.setdefault(job.folder, []).extend(page.warnings)
            old = Manifest.read(self.output.root / job.folder) or Manifest()
            if lost := sorted(_MAIN_FILES & old.files.keys() - page.files.keys()):
                note = (
                    f"Its old {listed(lost)} would be out of date, and this build makes no new one."
                )
                self.result.warnings.setdefault(job.folder, []).append(note)
        self.progress.done(job.folder, job.folder not in self.result.failed)

    def _results(self, job: Job) -> dict[str, Any]:
        root = self.output.work / "new" if job.folder in self.written else self.output.root
        return dict(json.loads((root / job.folder / "results.json").read_bytes()))

    def _note_warnings(self, job: Job) -> None:
        results = self._results(job)
        warnings = results["data_warnings"]
        if warnings and self.options.strict:
            lines = [located(job.site.path, f"--strict: {warning}") for warning in warnings]
            self.result.failed[job.folder] = "\n".join(lines)
        elif shown := [*warnings, *results["cost_warnings"], *results.get("notices", ())]:
            self.result.warnings[job.folder] = shown

    def _fail(self, folder: str, page: Page) -> None:
        self.result.failed[folder] = str(page.error)
        if page.trace:
            self.result.tracebacks[folder] = page.trace

    def _has_failed(self, plan: _Plan) -> bool:
        return any(job.folder in self.result.failed for job in (*plan.points, plan.main))

    def _finish(self, plan: _Plan) -> None:
        if self._has_failed(plan):
            return
        verdicts = {
            job.folder: _verdict_line(self._results(job)) for job in (plan.main, *plan.points)
        }
        try:
            if plan.stale:
                keep = [job.site.id for job in plan.points if job.folder not in plan.stale]
                self.output.stage(plan.main.folder, keep)
        except ReportgenError as error:
            self._fail(plan.main.folder, failure(plan.main.site, error))
            return
        self.result.verdicts |= verdicts
        for job in (*plan.points, plan.main):
            done = self.result.built if job.folder in plan.stale else self.result.unchanged
            done.append(job.folder)

    def remove_deleted(self, found: Found) -> None:
        """Remove the output of sites whose file has gone from a folder that was built whole."""
        for name, listing in self.output.sites().items():
            if not listing.site:
                if name not in found.folders.get(listing.source, [name]):
                    self.result.warnings.setdefault(name, []).append(_UNCLAIMED)
                continue
            file = ownership.site_file(self.output.root, listing)
            gone = name not in found.whole.get(file.parent, [name])
            # Where letter case does not count, a renamed site's file is still there.
            if gone and not os.path.lexists(file):
                self.output.remove(name)
                self.result.removed.append(name)
