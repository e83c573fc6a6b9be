"""What the source of a class or a function says, beyond what Python keeps of it."""

import ast
import inspect
import re
import textwrap
from collections.abc import Callable
from dataclasses import is_dataclass
from functools import cache
from itertools import takewhile, zip_longest
from pathlib import Path
from typing import Any

from manual.markdown import one_line


def field_notes(kind: type) -> dict[str, str]:
    """What the source says of each field: its docstring, or else the comment beside or above it."""
    notes: dict[str, str] = {}
    for owner in filter(is_dataclass, reversed(kind.__mro__)):
        lines, classes = _parsed(inspect.getfile(owner))
        body = classes[owner.__name__].body
        for node, after in zip_longest(body, body[1:]):
            if isinstance(node, ast.AnnAssign):
                beside = lines[node.end_lineno - 1].partition("  # ")[2]
                above = _comment_above(lines, node.lineno)
                comment = " ".join(_as_sentence(text) for text in (above, beside) if text)
                text = after.value.value if isinstance(after, ast.Expr) else comment
                notes[node.target.id] = one_line(text)
    return notes


@cache
def _parsed(file: str) -> tuple[list[str], dict[str, ast.ClassDef]]:
    text = Path(file).read_text(encoding="utf-8")
    classes = {node.name: node for node in ast.parse(text).body if isinstance(node, ast.ClassDef)}
    return text.split("\n"), classes


def _comment_above(lines: list[str], number: int) -> str:
    upwards = takewhile(lambda line: line.startswith("    # "), reversed(lines[: number - 1]))
    return " ".join(line.removeprefix("    # ") for line in reversed(list(upwards)))


def _as_sentence(comment: str) -> str:
    is_symbol = re.match(r"(tp|te|tz|kW|kWh)\b", comment)
    return (comment if is_symbol else comment[0].upper() + comment[1:]).removesuffix(".") + "."


def returned_keys(function: Callable[..., Any]) -> list[str]:
    """The keys of the dict that a function's last line spells out."""
    (definition,) = ast.parse(textwrap.dedent(inspect.getsource(function))).body
    return [key.value for key in _literal_keys(definition.body[-1].value)]


def _literal_keys(node: ast.expr) -> list[ast.expr]:
    if isinstance(node, ast.BinOp):
        return _literal_keys(node.left) + _literal_keys(node.right)
    return list(filter(None, node.keys)) if isinstance(node, ast.Dict) else []
