"""`reportgen build`."""

from pathlib import Path
from typing import Annotated

import typer

from reportgen.cli.arguments import (
    Debug,
    Formats,
    Jobs,
    OutputFolder,
    Paths,
    Scheduler,
    Strict,
    check_usage,
)
from reportgen.cli.terminal import explained, run_build
from reportgen.parallel import cores


def build_command(
    paths: Paths = None,
    output: OutputFolder = Path("_output"),
    formats: Formats = "html,pdf,json",
    engine: Annotated[str, typer.Option(help="builtin or quarto.")] = "builtin",
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    force: Annotated[bool, typer.Option("--force", help="Build unchanged sites too.")] = False,
    strict: Strict = False,
    debug: Debug = False,
) -> None:
    """Build the reports that are out of date, and the index."""
    check_usage(formats, engine)
    with explained(debug):
        ok = run_build(
            paths or [Path("sites")],
            output,
            formats=formats,
            engine=engine,
            jobs=jobs or cores(),
            scheduler=scheduler,
            force=force,
            strict=strict,
        )
    raise typer.Exit(0 if ok else 1)
