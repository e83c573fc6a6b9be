"""A whole screen: from what the command is given to the files in its folder."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from reportgen.analysis.coast.cells import Screening
from reportgen.screening import tables
from reportgen.screening.area import Area
from reportgen.screening.folder import Folder
from reportgen.screening.settings import shared_settings
from reportgen.screening.survey import Progress, survey

_PAGES = {"html": "index.html", "pdf": "report.pdf"}
_SITE_FILE = "shortlist.yml"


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
) -> Screened:
    """Whatever can be refused is refused before the long work, and the tables are written first."""
    from reportgen.render.atlas.pages import atlas_files
    from reportgen.render.brand import load_brand

    site, converter = shared_settings(grids, settings, device)
    brand, folder = load_brand(site.project, site.folder, site.codes[:1]), Folder(output)
    folder.require_free([*tables.NAMES, _SITE_FILE, *(_PAGES[f] for f in _PAGES if f in formats)])
    screening = survey(site, converter, area, jobs, scheduler, progress)
    folder.write(tables.table_files(screening))
    folder.remove_stale()  # now, so that no interruption leaves an old atlas beside new tables
    progress("Drawing", 0, 1)
    atlas = atlas_files(
        screening, brand, formats, count=shortlist, beyond_km=offshore, output=output
    )
    folder.write(atlas.files)
    warnings = (*screening.warnings, *atlas.warnings)
    return Screened(screening, (*tables.NAMES, *atlas.files), warnings, atlas.pdf_problem)
