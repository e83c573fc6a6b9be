"""What every call of the Python interface does round its work."""

import logging
import re
import sys
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, nullcontext
from datetime import date, tzinfo
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from reportgen import limits
from reportgen.config.site import Site
from reportgen.config.yamlfile import parse_yaml
from reportgen.errors import InputError, ReportgenError
from reportgen.logs import ONE_CALL, own_root_logger

SETTINGS = "settings"  # what stands for the site file, where a site is made in Python
NO_FILE = "site.<python>"  # gives such a site its id, and is no possible site file
_ASKED = re.compile(
    r" Add (this|one of these) under '(\w+):' in the site file([^:]*):((?:\n {4}.*)+)"
)
_POSITION = re.compile(r"(?m)^( +)position: \{lat: (\S+), lon: (\S+)\}")
_WRITE = re.compile(r"(:)\n(\w+:.*(?:\n(?: .*|\w+:.*|(?=\n\w+:)))*)")
_QUIETENED = ("weasyprint", "fontTools", "cfgrib")  # where they are used
_WORDS = {
    r" \(or give --lat and --lon to inspect\)": "",
    r"(?s)^(waves: .*)Save one of them as a file of its own": r"\1Select one of them with .isel()",
    r"(?m)^waves:(\d+): ": r"waves: row \1: ",
    r"(?m)^settings(:\d+)?: ": "settings: ",
    r"(?m)^(settings: .*)found a block or a list": r"\1found a dict or a list",
    r"(?m)^(settings: .*)Write lines of the form 'key: value' under it": r"\1Give a dict",
    r"(?m)^(settings: .*)Write plain text, in quotes .*": r"\1Give a string.",
    r"(?m)^(settings: .*)Add '(\w+):' and its value": r"\1Add the key '\2'",
    r"(?m)^(settings: .*)write the position as \{lat: (\S+), lon: (\S+)\}": r"\1give (\2, \3)",
    r"It belongs in a site file": "It belongs in the settings",
    r"relative to the site file|from the site file": "relative to the working folder",
    r"the site file says": "the settings say",
    r"(?:the|a) site file": "the settings",
    r"(?<=another) (?:folder )?after -o|(?<=folder) after -o": "",
    r"Give -o a": "Give a",
    r"a screen did not write this": "write_report did not write this",
}
Advice = Callable[[str, dict[str, Any]], str]  # how to give one block's settings to a call


def is_made(site: Site) -> bool:
    """Whether a site comes from `make_site`, and not from a file."""
    return site.path.name == NO_FILE


def as_settings(block: str, values: dict[str, Any]) -> str:
    """Some settings as a call of `make_site`, for an error's advice."""
    return f"make_site({{..., {block!r}: {values!r}}})"


def as_keywords(_block: str, values: dict[str, Any]) -> str:
    """Some settings as a call of `read_waves`, for an error's advice."""
    return f"read_waves(..., {', '.join(f'{key}={value!r}' for key, value in values.items())})"


@contextmanager
def undisturbed() -> Iterator[None]:
    """Keep the libraries' warnings from the user, and put back the filters and the loggers.

    Calls from several threads take turns, or one would put back what another had changed.
    """
    with ONE_CALL, warnings.catch_warnings(), own_root_logger(), _usual_arithmetic():
        warnings.simplefilter("ignore")
        loggers = [(one, one.level, one.propagate) for one in map(logging.getLogger, _QUIETENED)]
        try:
            yield
        finally:
            for logger, level, propagates in loggers:
                logger.setLevel(level)
                logger.propagate = propagates


def _usual_arithmetic() -> AbstractContextManager[Any]:
    """Set aside the user's `numpy.seterr`, which could make a harmless underflow an error."""
    numpy = sys.modules.get("numpy")
    return numpy.errstate(all="ignore") if numpy else nullcontext()


@contextmanager
def in_python(argument: str | None = None, advice: Advice = as_settings) -> Iterator[None]:
    """As `undisturbed`, with errors that name an argument and show their remedy as Python."""
    with undisturbed():
        try:
            yield
        except ReportgenError as error:
            text = _reworded(str(error), advice)
            if argument and not text.startswith((f"{argument}:", f"{SETTINGS}:")):
                text = f"{argument}: {text}"
            kind = InputError if argument else type(error)
            raise kind(text).with_traceback(error.__traceback__) from None


def _reworded(text: str, advice: Advice) -> str:
    def asked(match: re.Match[str]) -> str:
        lines = [line.strip() for line in match[4].strip().split("\n")]
        calls = [advice(match[2], found) if (found := _parsed(line)) else line for line in lines]
        return "\n    ".join([f" Give {match[1]}{match[3]}:", *calls])

    def written(match: re.Match[str]) -> str:
        blocks = [_parsed(lines) or lines for lines in match[2].split("\n\n")]
        return "\n    ".join([":", *map(str, blocks)])

    position = "position=(\\2, \\3)"
    if advice is as_settings:
        position = "make_site({..., 'position': (\\2, \\3)})"
    text = _POSITION.sub(f"\\1{position}", _WRITE.sub(written, _ASKED.sub(asked, text)))
    for pattern, words in _WORDS.items():
        text = re.sub(pattern, words, text)
    return text


def _parsed(lines: str) -> dict[str, Any] | None:
    try:
        found: dict[str, Any] = _with_numbers(parse_yaml(lines, Path(SETTINGS)).data)
    except InputError:
        return None
    return found


def _with_numbers(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _with_numbers(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_with_numbers(item) for item in value]
    if isinstance(value, str) and re.fullmatch(r"-?(0|[1-9]\d*)(\.\d+)?", value):
        return float(value) if "." in value else int(value)
    return value


def plain_settings(value: Any, key: str = "", depth: int = 0) -> Any:
    """A copy of some settings in the types that a site file gives."""
    if depth > limits.YAML_DEPTH:
        raise InputError(f"{SETTINGS}: nesting is over the limit of {limits.YAML_DEPTH} levels.")
    if type(value).__name__ in ("DataFrame", "Dataset"):  # by name, so as not to import them
        remedy = "Save it as a file, and give its path."
        if key in ("waves", "series"):
            remedy = "Give it to assess(site, waves=...)."
        raise InputError(f"{SETTINGS}: {key}: a setting cannot hold a table of data. {remedy}")
    if hasattr(value, "tolist"):  # numpy's and pandas' numbers and arrays
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(k): plain_settings(item, str(k), depth + 1) for k, item in value.items()}
    if isinstance(value, list | tuple | range | Iterator):
        items = [plain_settings(item, depth=depth + 1) for item in value]
        is_pair = key == "position" and len(items) == 2
        return dict(zip(("lat", "lon"), items, strict=True)) if is_pair else items
    if isinstance(value, PathLike):
        return fspath(value)
    if isinstance(value, tzinfo):
        return str(value)
    if isinstance(value, date):
        return value.isoformat()[:10]
    return str(value) if type(value) is int else value  # it may be a name, such as a station's


def require(argument: str, value: Any, kind: Any, wanted: str) -> None:
    """Refuse an argument of the wrong type."""
    if not isinstance(value, kind):
        raise InputError(f"{argument}: expected {wanted}, but got {type(value).__name__}.")
