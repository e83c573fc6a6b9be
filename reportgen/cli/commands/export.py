"""`reportgen export`."""

from pathlib import Path
from typing import Annotated

import typer

from reportgen.cli.arguments import Debug
from reportgen.cli.terminal import explained, report, show
from reportgen.text import counted

_USUAL = Path("hourly.csv")


def export(
    site: Annotated[Path, typer.Argument(metavar="SITE", help="A site file.")],
    output: Annotated[Path, typer.Option("--output", "-o", help="The CSV file to write.")] = _USUAL,
    point: Annotated[
        str | None, typer.Option(metavar="ID", help="One of the site's points. By default, all.")
    ] = None,
    debug: Debug = False,
) -> None:
    """Write the waves, each converter's output and the island's series for every row."""
    from reportgen.tasks import export as task

    with explained(debug):
        done = task.export(site, output, point)
    report(done.warnings, {})
    show(f"Wrote {counted(done.rows, 'row')} to {output}.")
