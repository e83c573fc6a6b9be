"""Depth grids for sites, from ETOPO."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from reportgen.config.site import Site
from reportgen.errors import ReportgenError
from reportgen.output import atomic
from reportgen.pipeline.discover import discover
from reportgen.sources import etopo
from reportgen.sources.contract import Position, Say
from reportgen.text import with_home
from reportgen.words import _


def file_for(stem: str) -> str:
    """Where a site's fetched depths go, from its site file."""
    return f"data/{stem}-depths.nc"


def shelter_block(stem: str) -> list[str]:
    """The lines of a new site file that name them."""
    return ["shelter:", f"  depths: {file_for(stem)}  # {etopo.CREDIT}"]


def download(position: Position, say: Say) -> bytes:
    """The file for a position."""
    say(_("Asking {service} for the depths round the site.", service=etopo.TITLE))
    return etopo.fetch(position, say)


def for_sites(paths: Sequence[Path], say: Say) -> dict[str, str]:
    """Get the depths of each site that lacks them. It returns the failures, by site."""
    failed = {}
    for site in discover(paths).sites:
        try:
            say(_for_site(site, say))
        except (ReportgenError, OSError) as error:
            failed[f"{site.id}, depths"] = f"{site.id}: {error}"
    return failed


def _for_site(site: Site, say: Say) -> str:
    """Fetch one site's depths. No file is overwritten, and the site file is not edited."""
    name = site.shelter.depths or file_for(site.id)
    path, position = site.folder / with_home(name), next(_positions(site), None)
    if path.exists():
        note = _("{site}: {file} is there already, and is left alone.", site=site.id, file=name)
    elif position is None:
        return _("{site} has no position, so no depths are fetched for it.", site=site.id)
    elif path.suffix.lower() != ".nc" or not path.resolve().is_relative_to(_home(site, name)):
        problem = _(
            "this file is missing, and fetched depths go in a NetCDF file under the site file's "
            "folder. Write 'depths: {file}'.",
            file=file_for(site.id),
        )
        raise site.error(("shelter", "depths"), problem)
    else:
        atomic.create(path, download(position, say))
        note = _("{site}: wrote {file}.", site=site.id, file=name)
    if site.shelter.depths:
        return note
    lines = f"shelter: {{depths: {name}}}"
    advice = _("To use it, add this to the site file: {lines}", lines=lines)
    return f"{note} {advice}"


def _home(site: Site, name: str) -> Path:
    """The folder that a fetched file must be in. The first folder of its path may be a link."""
    first, *rest = Path(name).parts
    is_inside = rest and first != ".." and not with_home(name).is_absolute()
    return (site.folder / first if is_inside else site.folder).resolve()


def _positions(site: Site) -> Iterator[Position]:
    """The plants' positions, and then the data's."""
    pages = site, *site.points
    stated = *(page.plant.position for page in pages), *(page.position for page in pages)
    return (position.pair for position in stated if position)
