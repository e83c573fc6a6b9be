"""The work for one page. A job reads its inputs and returns bytes, so it can run anywhere."""

import gc
import traceback
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from reportgen.caching.cache import Cache
from reportgen.caching.store import EntryKeys, PageStore
from reportgen.config.site import Site
from reportgen.context import Context
from reportgen.errors import ReportgenError, located
from reportgen.logs import own_root_logger
from reportgen.parallel import open_executor, preload
from reportgen.pipeline.assessment import assess_group, assess_with
from reportgen.pipeline.fingerprint import if_ours
from reportgen.pipeline.options import Options
from reportgen.pipeline.overrides import forget_if_changed
from reportgen.render.brand import Brand

if TYPE_CHECKING:
    from reportgen.analysis.coast.group import Group
    from reportgen.analysis.coast.region import Region
    from reportgen.waves.area_runs import AreaRuns
    from reportgen.waves.record import Record

# What a second process loads while the first reads a series, and while it reads the templates.
_STATISTICS = ("scipy.stats", "statsmodels.tsa.arima.model", "statsmodels.stats.diagnostic")
_DRAWING = ("reportgen.render.drawing.figure_cache", "reportgen.figures.kit.plots")


@dataclass(frozen=True)
class Job:
    """The report of a site or a point; or, given its points' results, the page of a group."""

    folder: str
    site: Site
    brand: Brand
    options: Options
    fingerprint: str
    group: str | None = None
    points: tuple[dict[str, Any], ...] = ()
    keys: EntryKeys | None = None
    force: bool = False
    # This and `region` are set if they were read beforehand.
    record: "Record | None" = field(default=None, repr=False)
    region: "Region | None" = field(default=None, repr=False)
    has_spare_core: bool = False
    output: Path | None = None  # where no cache may lie
    area_runs: "AreaRuns | None" = field(default=None, repr=False)  # if SWAN was run beforehand

    @property
    def cache(self) -> Cache:
        """The cache of its site."""
        return Cache.beside(self.site.folder, refresh=self.force, published=self.output)

    @property
    def store(self) -> PageStore:
        """Its record and results in that cache."""
        return PageStore(self.site, if_ours(self.keys), self.cache)


@dataclass(frozen=True)
class Page:
    """What a job sends back."""

    files: dict[str, bytes] = field(default_factory=dict)
    error: str | None = None
    trace: str | None = None
    pdf_problem: str | None = None
    warnings: tuple[str, ...] = ()
    is_as_planned: bool = True  # False if a file changed between the fingerprint and the reading


def failure(site: Site, error: BaseException) -> Page:
    """An error as a message, with its traceback kept for `--debug`."""
    message = str(error)
    if isinstance(error, OSError) and error.filename:
        message = located(site.path, f"'{error.filename}' cannot be used: {error.strerror}.")
    elif not isinstance(error, ReportgenError):
        problem = f"reportgen itself failed ({type(error).__name__}: {error}). --debug shows where."
        message = located(site.path, problem)
    return Page(error=message, trace="".join(traceback.format_exception(error)))


@contextmanager
def undisturbed() -> Iterator[None]:
    """Keep libraries' warnings off the terminal, and collect garbage less often.

    Laying out a PDF makes millions of small objects, and collection took a sixth of its time.
    """
    thresholds = gc.get_threshold()
    gc.set_threshold(1_000_000, 20, 50)
    try:
        with warnings.catch_warnings(), own_root_logger():
            warnings.simplefilter("ignore")
            yield
    finally:
        gc.set_threshold(*thresholds)


def run_job(job: Job) -> Page:
    """Run a job. It never raises, since one bad site must not stop the others."""
    try:
        with undisturbed(), open_executor(1) if job.has_spare_core else nullcontext() as executor:
            return _run(job, Context(job.cache, executor))
    except Exception as error:
        return failure(job.site, error)


def _run(job: Job, context: Context) -> Page:
    store = job.store
    is_cold = not job.points and not store.has("waves")  # so there is much to compute and draw
    if is_cold and job.site.waves.series:
        preload(context.executor, *_STATISTICS)
    from reportgen.analysis.results import Results, to_json
    from reportgen.render import overview_files

    results: Group | Results
    if job.points:
        results, as_planned = assess_group(job.site, job.points, job.region, store), True
    else:
        results = assess_with(store, job.record, context.executor, job.area_runs)
        as_planned = not job.keys or job.keys.fit("steps", results.provenance.inputs)
    if is_cold and job.options.draws:
        preload(context.executor, *_DRAWING)
    files = {"results.json": to_json(results.to_dict())}
    if not isinstance(results, Results):
        files |= overview_files.of_points(results)
    if job.options.is_json_alone or (job.options.strict and results.data_warnings):
        return Page(files, is_as_planned=as_planned)
    from reportgen.render.languages.publication import render_site

    forget_if_changed(job.brand.overrides)
    brand = replace(job.brand, context=context)
    rendered = render_site(results, job.group, brand, job.options.formats)
    return Page(
        files | rendered.files,
        pdf_problem=rendered.pdf_problem,
        warnings=tuple(rendered.warnings),
        is_as_planned=as_planned,
    )
