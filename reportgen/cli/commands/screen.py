"""`reportgen screen`."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer
from rich.progress import TaskProgressColumn, TimeRemainingColumn

from reportgen.cli.arguments import Debug, Jobs, OutputFolder, Scheduler
from reportgen.cli.terminal import explained, progress_bar, show, stderr, tell
from reportgen.parallel import cores
from reportgen.text import counted

_FORMATS = ("html", "pdf", "csv", "json")  # the last two ask for the tables alone


def screen(
    grids: Annotated[
        list[str], typer.Argument(metavar="GRID...", help="NetCDF or GRIB files, or a glob.")
    ],
    output: OutputFolder = Path("_screen"),
    box: Annotated[
        str | None, typer.Option(metavar="W,S,E,N", help="Only the cells in this box, in degrees.")
    ] = None,
    polygon: Annotated[
        Path | None, typer.Option(help="Only the cells in this GeoJSON file's polygons.")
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
) -> None:
    """Compare every sea cell of a grid, and draw up a shortlist of places."""
    from reportgen.screening import area, run

    wanted = {name.strip().lower() for name in formats.split(",")}
    for name in sorted(wanted - set(_FORMATS)):
        raise typer.BadParameter(f"'{name}' is not a format of a screen. Choose html, pdf or csv.")
    try:
        bounds = None if box is None else area.parse_box(box)
    except ValueError as error:
        raise typer.BadParameter(str(error), param_hint="--box") from None
    with explained(debug), _shown() as progress:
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
        )
    for warning in done.warnings:
        tell("warning:", "yellow", warning)
    if "shortlist.yml" not in done.files:
        more = "" if offshore else " --offshore lets those beyond 20 km, or in a lake, on it."
        if not done.screening.cells.covers_year.any():
            more = " None has data in every month."
        tell("warning:", "yellow", f"no cell qualifies for the shortlist.{more}")
    if done.pdf_problem:
        tell("error:", "bold red", done.pdf_problem)
    first = next(name for name in ("index.html", "report.pdf", "screen.csv") if name in done.files)
    cells = counted(len(done.screening.cells.lat), "sea cell")
    show(f"{cells} screened. Open {output / first}")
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
