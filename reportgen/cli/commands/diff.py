"""`reportgen diff`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from reportgen.cli.arguments import Debug
from reportgen.cli.terminal import explained


def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD", help="An earlier output folder.")],
    new: Annotated[Path, typer.Argument(metavar="NEW", help="A later one.")],
    debug: Debug = False,
) -> None:
    """Show what changed between two output folders, as Markdown."""
    from reportgen.tasks.diff import describe_changes
    from reportgen.words.escaping import without_escapes

    with explained(debug):
        text = describe_changes(old, new)
        print(without_escapes(text) if sys.stdout.isatty() else text)
