"""The reference for the command line, from the commands themselves."""

import inspect
from collections.abc import Iterator
from typing import Any

from typer.main import get_command

from manual.markdown import Page, anchor, one_line, table
from reportgen.cli import app

_INTRODUCTION = """
This page lists every command with its arguments and options. `reportgen COMMAND --help` prints the
same in a terminal.

The exit status is 0 when the work is done, 1 when a site or a file failed, and 2 for wrong usage.
"""
_HEADER = ("Argument or option", "Default", "Meaning")


def page() -> Page:
    """Every command, in the order of `--help`."""
    out = Page("Commands", "the help in reportgen/cli/")
    program: Any = get_command(app)
    summaries = [
        (f"[`{name}`](#{anchor(f'reportgen {name}')})", out.meaning(name, _help(command)[0]))
        for name, command in program.commands.items()
    ]
    out.add(_INTRODUCTION, table(("Command", "What it does"), summaries))
    out.add("These options go before the command:", table(_HEADER, _rows(out, program)))
    for name, command in program.commands.items():
        arguments = [_argument(one) for one in command.params if one.param_type_name == "argument"]
        usage = " ".join(["reportgen", name, "[OPTIONS]", *arguments])
        out.add(f"## `reportgen {name}`", f"```text\n{usage}\n```", *_help(command))
        out.add(table(_HEADER, _rows(out, command)))
    return out


def _help(command: Any) -> list[str]:
    return [one_line(part) for part in inspect.cleandoc(command.help or "").split("\n\n")]


def _argument(parameter: Any) -> str:
    name = (parameter.metavar or parameter.name.upper()).removesuffix("...")
    name += "..." * (parameter.nargs == -1)
    return name if parameter.required else f"[{name}]"


def _option(parameter: Any) -> str:
    value = "" if parameter.is_flag else f" {parameter.metavar or parameter.name.upper()}"
    return ", ".join(f"`{name}{value}`" for name in (*parameter.opts, *parameter.secondary_opts))


def _default(parameter: Any) -> str:
    if parameter.required:
        return "**required**"
    if isinstance(parameter.show_default, str):
        return parameter.show_default
    value = parameter.default
    return "" if value is None or value is False else f"`{value}`"


def _rows(out: Page, command: Any) -> Iterator[tuple[str, str, str]]:
    for one in command.params:
        if not one.hidden:
            name = f"`{_argument(one)}`" if one.param_type_name == "argument" else _option(one)
            yield name, _default(one), out.meaning(f"{command.name} {name}", one.help)
