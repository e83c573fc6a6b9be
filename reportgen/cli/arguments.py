"""The arguments that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from reportgen.pipeline.options import Options

Paths = Annotated[
    list[Path] | None, typer.Argument(help="Site files or folders.", show_default="sites/")
]
OutputFolder = Annotated[Path, typer.Option("--output", "-o", help="The output folder.")]
Formats = Annotated[
    str,
    typer.Option(
        "--format", help="Any of html, pdf, json, docx and xlsx. results.json is always written."
    ),
]
Jobs = Annotated[
    int | None,
    typer.Option("--jobs", "-j", min=1, help="Worker processes.", show_default="one for each core"),
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
]
Strict = Annotated[bool, typer.Option("--strict", help="Fail on warnings about the data.")]
Debug = Annotated[bool, typer.Option("--debug", help="Show tracebacks.")]


def check_usage(formats: str, engine: str) -> None:
    """Refuse an unknown format or engine as wrong usage."""
    try:
        Options.of(formats, engine, strict=False)
    except ValueError as error:
        raise typer.BadParameter(str(error)) from None
