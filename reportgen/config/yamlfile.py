"""YAML as plain values with their line numbers.

Every scalar stays text, and the models convert it. So `name: 2030`, `id: 07` and
`timezone: +10:00` mean what they look like.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML, events
from ruamel.yaml.error import MarkedYAMLError, YAMLError

from reportgen import limits
from reportgen.errors import InputError, bad_input
from reportgen.text import decode, read_bytes
from reportgen.words import _

Place = tuple[str | int, ...]


def plain_key(key: str) -> str:
    """The spelling of a key that the models use, whatever its case or word separator."""
    return re.sub(r"[\s-]+", "_", key.strip().lower())


def plain_keys(data: dict[str, Any]) -> dict[str, Any]:
    """A block of settings with its keys in that spelling."""
    return {plain_key(key): value for key, value in data.items()}


def plain_place(place: Sequence[str | int]) -> Place:
    """A place with its keys in that spelling."""
    return tuple(plain_key(step) if isinstance(step, str) else step for step in place)


def dotted(place: Place) -> str:
    """A place as messages write it, such as waves.series."""
    return ".".join(map(str, place))


@dataclass
class YamlFile:
    """A parsed file."""

    path: Path
    data: dict[str, Any] = field(default_factory=dict)
    lines: dict[Place, int] = field(default_factory=dict)
    code_page: str | None = None

    def find(self, place: Sequence[str | int]) -> tuple[int, int]:
        """How many steps of a place the file holds, and the line of the last of them."""
        steps = plain_place(place)
        for depth in range(len(steps), 0, -1):
            if steps[:depth] in self.lines:
                return depth, self.lines[steps[:depth]]
        return 0, 1


def read_yaml(path: Path) -> YamlFile:
    """Parse a file that holds one mapping."""
    text, code_page = decode(read_bytes(path, limits.YAML_BYTES), path)
    return parse_yaml(text, path, code_page)


def parse_yaml(text: str, path: Path, code_page: str | None = None) -> YamlFile:
    """Parse text that holds one mapping. `path` is what errors call it."""
    text = re.sub(r"(?m)^[ \xa0]+|(?<=:)[\xa0\t]+|(?<!\t)\t+$", lambda m: " " * len(m[0]), text)
    file = YamlFile(path, code_page=code_page)
    try:
        data = _Builder(file, YAML(typ="safe", pure=True).parse(text)).document()
    except MarkedYAMLError as error:
        raise _syntax_error(path, text, error) from error
    except (YAMLError, AssertionError) as error:
        raise bad_input(path, f"this is not valid YAML: {str(error).splitlines()[0]}.") from error
    if data is not None and not isinstance(data, dict):
        raise bad_input(path, "expected lines of the form 'key: value'.", 1)
    file.data = data or {}
    return file


def _syntax_error(path: Path, text: str, error: MarkedYAMLError) -> InputError:
    unclosed = any(word in str(error.context) for word in ("flow", "quoted", "simple key"))
    mark = error.context_mark if unclosed else error.problem_mark
    line = mark.line + 1 if mark else 1
    found = "".join(text.split("\n")[line - 1 : line])
    remedy = "Check the indentation and brackets, and put quotes round text that holds ':' or '#'."
    if "\t" in found:
        remedy = "Indent with spaces, not tabs."
    elif "\\" in found:
        remedy = "Write paths with / in place of \\."
    return bad_input(path, f"this is not valid YAML ({error.problem}). {remedy}", line)


class _Builder:
    """Builds values from parser events, so that the limits act before anything is expanded."""

    def __init__(self, file: YamlFile, stream: Iterator[Any]) -> None:
        self.file = file
        self.stream = stream
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.aliases = 0
        self.size = 0
        self.counts: Counter[Place] = Counter()

    def document(self) -> Any:
        data = None
        for event in self.stream:
            if isinstance(event, events.NodeEvent):
                value = self.value(event, ())
                if data is not None and value is not None:
                    raise self.error(event, "a second document starts here. Remove the '---'.")
                data = value if data is None else data
        return data

    def error(self, event: Any, problem: str) -> InputError:
        return bad_input(self.file.path, problem, event.start_mark.line + 1)

    def value(self, event: Any, place: Place) -> Any:
        if len(place) > limits.YAML_DEPTH:
            raise self.error(event, f"nesting is over the limit of {limits.YAML_DEPTH} levels.")
        if isinstance(event, events.AliasEvent):
            return self.alias(event)
        self.count(event, place)
        before, self.size = self.size, self.size + 1
        result: Any
        if isinstance(event, events.MappingStartEvent):
            result = self.mapping(place)
        elif isinstance(event, events.SequenceStartEvent):
            result = []
            while not isinstance(item := next(self.stream), events.SequenceEndEvent):
                self.file.lines[(*place, len(result))] = item.start_mark.line + 1
                result.append(self.value(item, (*place, len(result))))
        elif not event.style and event.value in ("", "~", "null", "Null", "NULL"):
            result = None
        else:
            result = unicodedata.normalize("NFC", event.value)
        if event.anchor:
            self.anchors[event.anchor] = (result, self.size - before)
        return result

    def count(self, event: Any, place: Place) -> None:
        """Count a value, and refuse too many, since pasted data is slow to parse.

        Each point has its own allowance.
        """
        owner = place[:2] if place[:1] == ("points",) and len(place) > 2 else ()
        self.counts[owner] += 1
        has_too_many = self.counts[owner] > limits.YAML_SETTINGS
        if not has_too_many and self.size < limits.YAML_VALUES:
            return
        problem = _(
            "at '{key}', the settings pass the limit of {most:,} values. Keep a record in a file "
            "of its own, named as in 'waves: {example}', and share many points among site files.",
            key=str(place[0])[:60],
            most=limits.YAML_SETTINGS if has_too_many else limits.YAML_VALUES,
            example="{series: data/waves.csv}",
        )
        raise bad_input(self.file.path, problem, self.file.find(place[:1])[1])

    def alias(self, event: Any) -> Any:
        if event.anchor not in self.anchors:
            problem = f"'*{event.anchor}' is no alias. Put quotes round text that starts with *."
            raise self.error(event, problem)
        result, size = self.anchors[event.anchor]
        self.aliases, self.size = self.aliases + 1, self.size + size
        if self.aliases > limits.YAML_ALIASES or self.size > limits.YAML_VALUES:
            most = f"{limits.YAML_ALIASES:,} uses or {limits.YAML_VALUES:,} values"
            raise self.error(event, f"aliases are over the limit of {most}.")
        return result

    def mapping(self, place: Place) -> dict[str, Any]:
        result: dict[str, Any] = {}
        inherited: dict[str, Any] = {}
        while not isinstance(event := next(self.stream), events.MappingEndEvent):
            if not isinstance(event, events.ScalarEvent):
                raise self.error(event, "a key must be plain text. Put quotes round { and [.")
            key = str(event.value)
            here = (*place, plain_key(key))
            if here in self.file.lines:
                first = self.file.lines[here]
                raise self.error(event, f"'{key}' is already set on line {first}. Keep one.")
            self.file.lines[here] = event.start_mark.line + 1
            value = self.value(next(self.stream), here)
            if key != "<<":
                result[key] = value
                continue
            for part in value if isinstance(value, list) else [value]:
                if not isinstance(part, dict):
                    raise self.error(event, "'<<' takes an alias of a mapping.")
                inherited = part | inherited
        return inherited | result
