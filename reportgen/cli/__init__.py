"""The command line: arguments and messages only."""

import atexit
import gc
import os
import sys
from typing import Annotated

import typer

from reportgen.cli.arguments import Debug
from reportgen.cli.commands.build import build_command
from reportgen.cli.commands.catalogue import catalogue
from reportgen.cli.commands.check import check
from reportgen.cli.commands.devices import devices
from reportgen.cli.commands.diff import diff
from reportgen.cli.commands.export import export
from reportgen.cli.commands.fetch import fetch
from reportgen.cli.commands.init import init
from reportgen.cli.commands.inspect import inspect
from reportgen.cli.commands.schema import schema
from reportgen.cli.commands.screen import screen
from reportgen.cli.commands.serve import serve
from reportgen.cli.terminal import STATE, tell
from reportgen.interrupts import run_command
from reportgen.logs import own_root_logger
from reportgen.version import __version__, installation_clash

app = typer.Typer(
    help="Turn ocean-wave data into wave-energy feasibility reports.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
_WORK = init, fetch, inspect, check, build_command, screen, serve, diff, export
_REFERENCE = devices, catalogue, schema
for command in (*_WORK, *_REFERENCE):  # in the order of --help
    app.command(command.__name__.removesuffix("_command"))(command)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"reportgen {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    debug: Debug = False,
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Show the version.")
    ] = False,
) -> None:
    STATE["debug"] = debug


def main() -> None:
    """Run the command line."""
    if hasattr(sys.stdout, "reconfigure"):  # a redirected stream on Windows is not UTF-8
        sys.stdout.reconfigure(encoding="utf-8", errors="replace")
    atexit.register(gc.freeze)  # or Python spends half a second collecting on its way out
    gc.set_threshold(1_000_000, 20, 50)  # loading libraries makes many objects, and little garbage
    # Every analysis runs on one thread, and idle ones would spin as each library loads.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if clash := installation_clash():
        tell("warning:", "yellow", clash)
    with own_root_logger():
        run_command(lambda: app(prog_name="reportgen"))
