"""`reportgen serve`."""

import gc
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated

import typer

from reportgen.cli.arguments import Debug, Formats, Jobs, OutputFolder, Paths, check_usage
from reportgen.cli.terminal import explained, shown_build, stderr, tell
from reportgen.errors import ReportgenError
from reportgen.parallel import cores
from reportgen.pipeline.options import Options


def serve(
    paths: Paths = None,
    output: OutputFolder = Path("_output"),
    formats: Formats = "html",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 8000,
    jobs: Jobs = None,
    debug: Debug = False,
) -> None:
    """Preview the site on this machine. A change to a file rebuilds it and reloads the page."""
    from reportgen.tasks.live_page import Build
    from reportgen.tasks.preview import Preview, changes, serving
    from reportgen.tasks.preview_copy import copy_output, would_lose

    check_usage(formats, "builtin")
    paths = paths or [Path("sites")]
    made = Options.of(formats, "builtin", strict=False).formats
    folder, preview = output, Preview(Build(output))
    with (
        explained(debug),
        TemporaryDirectory(prefix="reportgen-preview-") as scratch,
        serving(output, port, preview) as address,
        suppress(KeyboardInterrupt),
    ):
        stderr.print(f"Serving {output} at {address} (Ctrl-C stops it)")
        for _ in changes(paths):
            # Asked each time, since a `build` may have run meanwhile.
            if folder == output and would_lose(output, made):
                folder = Path(scratch) / "output"
                copy_output(output, folder, stderr.print)
                stderr.print(
                    f"{output} holds formats that this preview does not make, so it stays as it "
                    "is and the preview works on a copy. 'reportgen build' brings it up to date."
                )
            preview.build = Build(folder, _errors_of_build(paths, folder, formats, jobs or cores()))
            gc.collect()  # the command line puts that off, and each build leaves its figures


def _errors_of_build(paths: list[Path], folder: Path, formats: str, jobs: int) -> list[str]:
    try:
        return list(shown_build(paths, folder, formats=formats, jobs=jobs).failed.values())
    except ReportgenError as error:
        tell("error:", "bold red", str(error))
        return [str(error)]
