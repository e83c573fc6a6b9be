"""The work for one page. A job reads its inputs and returns bytes, so it can run anywhere."""

import gc
import traceback
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from reportgen import cache, second_process
from reportgen.caching.store import Keys, Store
from reportgen.config.site import Site
from reportgen.errors import ReportgenError, located
from reportgen.pipeline.assessment import assess_group, assess_with
from reportgen.pipeline.drawing import drawing_for
from reportgen.pipeline.fingerprint import if_ours
from reportgen.pipeline.options import Options
from reportgen.pipeline.overrides import forget_if_changed
from reportgen.pipeline.region_map import keep_region
from reportgen.render.brand import Brand

if TYPE_CHECKING:
    from reportgen.analysis.coast.group import Group
    from reportgen.analysis.coast.region import Region
    from reportgen.analysis.results import Results
    from reportgen.waves.record import Record

# What a second process loads while the first reads a series, and while it reads the templates.
_STATISTICS = ("scipy.stats", "statsmodels.tsa.arima.model", "statsmodels.stats.diagnostic")
_DRAWING = ("reportgen.render.pages", "reportgen.figures.kit.plots")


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
    keys: Keys | None = None
    force: bool = False
    record: "Record | None" = field(default=None, repr=False)  # these two, if read beforehand
    region: "Region | None" = field(default=None, repr=False)
    has_spare_core: bool = False
    output: Path | None = None  # where no cache may lie

    @property
    def store(self) -> Store:
        """Its record and results in the cache."""
        return Store(self.site, if_ours(self.keys))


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
    if not isinstance(error, ReportgenError):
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
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    finally:
        gc.set_threshold(*thresholds)


def run_job(job: Job) -> Page:
    """Never raises: one bad site must not stop the others."""
    try:
        with (
            undisturbed(),
            cache.refreshing(job.force),
            cache.outside(job.output),
            second_process.spare_core(job.has_spare_core),
        ):
            return _run(job)
    except Exception as error:
        return failure(job.site, error)


def _run(job: Job) -> Page:
    second = None if job.store.has("results") else second_process.at_hand()
    if second and job.site.waves.series and not job.store.has("sea"):
        second.prepare(*_STATISTICS)
    from reportgen.analysis.results import to_json

    results: Group | Results
    if job.points:
        ready = job.region or job.store.load("region")
        results, as_planned = assess_group(job.site, job.points, ready), True
        keep_region(job.store, None if ready else results.region)
    else:
        results = assess_with(job.store, job.record)
        as_planned = not job.keys or job.keys.fit("results", results.provenance.inputs)
    if second and job.options.draws:
        second.prepare(*_DRAWING)
    files = {"results.json": to_json(results.to_dict())}
    if not job.options.draws or (job.options.strict and results.data_warnings):
        return Page(files, is_as_planned=as_planned)
    from reportgen.render.languages.publication import render_site

    forget_if_changed(job.brand.overrides)
    with drawing_for(job.site.folder):
        rendered = render_site(results, job.group, job.brand, job.options.formats)
    return Page(
        files | rendered.files,
        pdf_problem=rendered.pdf_problem,
        warnings=tuple(rendered.warnings),
        is_as_planned=as_planned,
    )
