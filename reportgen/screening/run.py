"""A whole screen: from what the command is given to the files in its folder."""

from collections.abc import Callable, Collection, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, replace
from pathlib import Path

from reportgen.analysis.coast.cells import Screening
from reportgen.context import Context
from reportgen.output import publish, screens
from reportgen.parallel import open_executor, preload
from reportgen.screening import tables
from reportgen.screening.area import Area, Polygon
from reportgen.screening.coast import Placing, survey_coast
from reportgen.screening.settings import coast_settings, names_a_site, shared_settings
from reportgen.screening.survey import Progress, survey
from reportgen.text import with_home
from reportgen.words import _

_PAGES = {"html": "index.html", "pdf": "report.pdf"}
_SITE_FILE = "shortlist.yml"
_MOST_COPIED = 5000  # cells, to a second process that draws some of the atlas


@dataclass(frozen=True)
class Screened:
    """What a screen found and wrote, and why it has no PDF."""

    screening: Screening
    files: tuple[str, ...]
    warnings: tuple[str, ...]
    pdf_problem: str | None


def screen(
    grids: Sequence[str],
    output: Path,
    *,
    area: Area,
    settings: Path | None,
    device: str,
    formats: Collection[str],
    shortlist: int,
    offshore: bool,
    jobs: int,
    scheduler: str | None,
    progress: Progress,
    say: Callable[[str], None] = print,
    placing: Placing | None = None,
    exclude: Sequence[Polygon] = (),
) -> Screened:
    """Screen some grids, or the coast of one site file, whose spots go by `placing`.

    Whatever can be refused is refused before the long work. All files are published together.
    """
    from reportgen.render.atlas.pages import atlas_files
    from reportgen.render.brand import load_brand

    if is_coast := names_a_site(grids):
        site, converter = coast_settings(with_home(grids[0]), device)
    else:
        site, converter = shared_settings(grids, settings, device)
    brand = load_brand(site.project, site.folder, site.codes[:1])
    pages = [name for kind, name in _PAGES.items() if kind in formats]
    screens.require_free(output, [*tables.NAMES, _SITE_FILE, *pages], say)
    with open_executor(1) if pages and jobs > 1 else nullcontext() as spare:
        preload(spare, "reportgen.figures.atlas", *["weasyprint"] * ("pdf" in formats))
        if is_coast:
            placing = placing or Placing()
            screening = survey_coast(site, converter, area, placing, jobs, scheduler, progress, say)
        else:
            screening = survey(site, converter, area, jobs, scheduler, progress)
        if exclude:
            screening = _excluding(screening, exclude)
        progress("Drawing", 0, 1)
        if len(screening.cells.lat) <= _MOST_COPIED:
            brand = replace(brand, context=Context(executor=spare))
        atlas = atlas_files(
            screening, brand, formats, count=shortlist, beyond_km=offshore, output=output
        )
    files = tables.table_files(screening) | atlas.files
    set_aside = screens.publish(output, files, say).set_aside
    kept = [publish.kept_note(old, new) for _folder, old, new in set_aside]
    warnings = (*screening.warnings, *atlas.warnings, *kept)
    return Screened(screening, tuple(files), warnings, atlas.pdf_problem)


def _excluding(screening: Screening, polygons: Sequence[Polygon]) -> Screening:
    """With the cells or spots in some polygons marked, to keep them off the shortlist."""
    cells, warnings = screening.cells, screening.warnings
    inside = Area(polygons=tuple(polygons)).holds(cells.lat, cells.lon)
    if not inside.any():
        unused = _(
            "Nothing that was screened lies in the excluded areas. If something should, check that "
            "their corners are given as longitude and then latitude."
        )
        warnings += (unused,)
    return replace(screening, cells=replace(cells, excluded=inside), warnings=warnings)
