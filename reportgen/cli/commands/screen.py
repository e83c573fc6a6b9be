"""`reportgen screen`."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer
from rich.progress import TaskProgressColumn, TimeRemainingColumn

from reportgen.cli.arguments import Debug, Jobs, OutputFolder, Scheduler
from reportgen.cli.terminal import explained, progress_bar, show, stderr, tell
from reportgen.errors import InputError
from reportgen.parallel import cores
from reportgen.text import counted

_FORMATS = ("html", "pdf", "csv", "json")  # the last two ask for the tables alone


def screen(
    grids: Annotated[
        list[str],
        typer.Argument(
            metavar="SITE.yml | GRID...", help="A site file; or NetCDF or GRIB files, or a glob."
        ),
    ],
    output: OutputFolder = Path("_screen"),
    box: Annotated[
        str | None,
        typer.Option(metavar="W,S,E,N", help="Only the coast or cells in this box, in degrees."),
    ] = None,
    polygon: Annotated[
        Path | None, typer.Option(help="Only what is in this GeoJSON file's polygons.")
    ] = None,
    within_km: Annotated[
        float | None, typer.Option(min=0, help="Only the cells this near to the shore.")
    ] = None,
    shortlist: Annotated[int, typer.Option(min=1, max=50, help="Places on the shortlist.")] = 10,
    offshore: Annotated[
        bool, typer.Option("--offshore", help="Let cells beyond 20 km on the shortlist.")
    ] = False,
    device: Annotated[str, typer.Option(help="A converter's id, or a device file.")] = "rm3",
    settings: Annotated[
        Path | None, typer.Option(help="A site file, for its physics and economics.")
    ] = None,
    formats: Annotated[
        str,
        typer.Option("--format", help="The atlas as html and pdf, or csv for the tables alone."),
    ] = "html,pdf",
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    debug: Debug = False,
    spacing_km: Annotated[
        float | None,
        typer.Option(min=0.05, max=500, help="Between the spots along a coast.", show_default="2"),
    ] = None,
    offset_km: Annotated[
        float | None,
        typer.Option(
            min=0.2,
            max=100,
            help="From the shore to the spots.",
            show_default="2, or the converter's depth on a depth grid",
        ),
    ] = None,
    exclude: Annotated[
        list[Path] | None,
        typer.Option(help="A GeoJSON file of areas to keep off the shortlist. It may be repeated."),
    ] = None,
) -> None:
    """Map the waves along a site's coast or over a grid, and draw up a shortlist of places."""
    from reportgen.screening import area, run
    from reportgen.screening.coast import SPACING_KM, Placing
    from reportgen.screening.settings import names_a_site

    wanted = {name.strip().lower() for name in formats.split(",")}
    for name in sorted(wanted - set(_FORMATS)):
        raise typer.BadParameter(f"'{name}' is not a format of a screen. Choose html, pdf or csv.")
    try:
        bounds = None if box is None else area.parse_box(box)
    except ValueError as error:
        raise typer.BadParameter(str(error), param_hint="--box") from None
    with explained(debug), _shown() as progress:
        is_coast = names_a_site(grids)
        for_coast = {"--spacing-km": spacing_km, "--offset-km": offset_km}
        for_grid = {"--settings": settings, "--within-km": within_km}
        for flag, value in (for_grid if is_coast else for_coast).items():
            if value is not None:
                kind = "a grid, not a site file" if is_coast else "a site file, not a grid"
                raise InputError(f"{flag} is for screening {kind}. Leave it out.")
        for flag, km in for_coast.items():
            if km is not None and math.isnan(km):
                raise InputError(f"{flag}: give a number of kilometres.")
        done = run.screen(
            grids,
            output,
            area=area.Area(bounds, area.read_polygons(polygon) if polygon else (), within_km),
            settings=settings,
            device=device,
            formats=wanted,
            shortlist=shortlist,
            offshore=offshore,
            jobs=jobs or cores(),
            scheduler=scheduler,
            progress=progress,
            say=stderr.print,
            placing=Placing(spacing_km or SPACING_KM, offset_km),
            exclude=[polygon for path in exclude or () for polygon in area.read_polygons(path)],
        )
    for warning in done.warnings:
        tell("warning:", "yellow", warning)
    if "shortlist.yml" not in done.files:
        cells = done.screening.cells
        more = "" if offshore else " --offshore lets those beyond 20 km, or in a lake, on it."
        if not cells.covers_year.any():
            more = " None has data in every month."
        elif cells.excluded is not None and cells.excluded.any():
            more = f" {cells.excluded.sum():,} of {len(cells.lat):,} are excluded."
        elif is_coast and not cells.cost_is_lower_bound.any():
            more = " Next to none of the waves reach them."
        noun = "spot" if is_coast else "cell"
        tell("warning:", "yellow", f"no {noun} qualifies for the shortlist.{more}")
    if done.pdf_problem:
        tell("error:", "bold red", done.pdf_problem)
    first = next(name for name in ("index.html", "report.pdf", "screen.csv") if name in done.files)
    count = counted(len(done.screening.cells.lat), "spot" if is_coast else "sea cell")
    show(f"{count} screened. Open {output / first}")
    raise typer.Exit(1 if done.pdf_problem else 0)


@contextmanager
def _shown() -> Iterator[Callable[[str, int, int], None]]:
    """A bar on a terminal; in a log, a line for each tenth of a stage."""
    tenths: dict[str, int] = {}
    with progress_bar(TaskProgressColumn(), TimeRemainingColumn()) as bar:
        task = bar.add_task("Reading", total=None)

        def advance(stage: str, done: int, total: int) -> None:
            if stage not in tenths:
                bar.reset(task, description=stage, total=total)
            bar.update(task, completed=done)
            if not stderr.is_terminal and 10 * done // total > tenths.get(stage, 0):
                stderr.print(f"{stage}: {done / total:.0%}")
            tenths[stage] = 10 * done // total

        yield advance
