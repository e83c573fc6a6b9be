"""`reportgen inspect`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from reportgen.cli.arguments import Debug
from reportgen.cli.terminal import explained, show, stderr
from reportgen.words import _


def inspect(
    files: Annotated[list[Path], typer.Argument(metavar="FILE", help="One file, or several.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
    lat: Annotated[float | None, typer.Option(min=-90, max=90, help="Degrees north.")] = None,
    lon: Annotated[float | None, typer.Option(min=-180, max=360, help="Degrees east.")] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", help="A line from under 'waves:', as in --set 'station: M4'."),
    ] = None,
    debug: Debug = False,
    write: Annotated[
        bool, typer.Option("--write", help="Write the draft site file into sites/.")
    ] = False,
    name: Annotated[str | None, typer.Option(help="The site's name, with --write.")] = None,
) -> None:
    """Show what a data file holds, as it will be read."""
    from reportgen.tasks.inspection import inspect_files

    if (lat is None) != (lon is None):
        raise typer.BadParameter("give both --lat and --lon.")
    if name is not None and not write:
        raise typer.BadParameter(_("--name goes with --write."))
    with explained(debug):
        position = None if lat is None or lon is None else (lat, lon)
        found = inspect_files(files, position, settings or [])
        print(json.dumps(found.to_dict(), indent=2) if as_json else found.to_text(not write))
        if write:
            unseen = found.unseen_defaults(Path("sites"))
            path = found.save(Path("sites"), name and name.strip())
            show(_("Wrote {file}. Next: reportgen build", file=str(path)))
            if unseen:
                stderr.print(
                    _(
                        "The project file sets {settings:list} for every site, so a build may "
                        "read this data differently. To drop one, set it to null under 'waves:'.",
                        settings=unseen,
                    )
                )
