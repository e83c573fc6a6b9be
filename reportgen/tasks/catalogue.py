"""Collect every message into the catalogue that translators start from.

Run as `python -m reportgen.tasks.catalogue`, or `make messages`.
"""

import io
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from babel.messages import Catalog, extract, pofile
from ruamel.yaml import YAML

from reportgen import shipped
from reportgen.words.jinja import braced

TEMPLATE = shipped.PACKAGE / "words" / "catalogues" / "messages.pot"
_PLURAL, _WITH_CONTEXT = (1, 2), ((1, "c"), 2)
_TAKE_A_MESSAGE = ("_", "say", "fetch_error", "not_possible", "warn", "assume")
_IN_PYTHON: Any = dict.fromkeys(_TAKE_A_MESSAGE) | {"_n": _PLURAL, "_p": _WITH_CONTEXT}
_IN_JINJA: Any = {"gettext": None, "ngettext": _PLURAL}  # what {% trans %} becomes
_IN_JINJA |= {"tr": None, "trn": _PLURAL, "trp": _WITH_CONTEXT}
_JINJA_OPTIONS = {
    "trimmed": "true",
    "silent": "false",
    "newstyle_gettext": "true",
    "extensions": "jinja2.ext.do",
}
_DEVICE_TEXTS = ("kind", "impacts", "note")

Found = tuple[str, Any, str | None]  # the file, the text or its two forms, and the context


def collect() -> Catalog:
    """The messages of the code, the templates and the device library."""
    catalogue = Catalog(project="reportgen", fuzzy=False)
    for file, text, context in (*_in_python(), *_in_templates(), *_in_devices()):
        catalogue.add(text, locations=[(file, 0)], context=context)
    for message in catalogue:
        message.flags.discard("python-format")  # Babel takes "% of" for a placeholder
    return catalogue


def to_bytes(catalogue: Catalog) -> bytes:
    """The catalogue's file, with no date or line numbers, so that only a message changes it."""
    out = io.BytesIO()
    out.write(b'msgid ""\nmsgstr "Content-Type: text/plain; charset=utf-8\\n"\n\n')
    pofile.write_po(out, catalogue, width=100, omit_header=True, include_lineno=False)
    return out.getvalue().rstrip() + b"\n"


def _files(folder: Path, pattern: str) -> list[tuple[str, Path]]:
    paths = folder.rglob(pattern)
    return sorted((path.relative_to(folder.parent).as_posix(), path) for path in paths)


def _in_python() -> Iterator[Found]:
    for name, path in _files(shipped.PACKAGE, "*.py"):
        for found in extract.extract_from_file("python", path, _IN_PYTHON):
            yield name, found[1], found[3]


def _in_templates() -> Iterator[Found]:
    method = "jinja2.ext:babel_extract"
    for name, path in _files(shipped.TEMPLATES, "*.j2"):
        for found in extract.extract_from_file(method, path, _IN_JINJA, options=_JINJA_OPTIONS):
            _line, text, _comments, context = found
            yield name, braced(text) if isinstance(text, str) else (*map(braced, text),), context


def _in_devices() -> Iterator[Found]:
    for name, path in _files(shipped.PACKAGE, "library/*.yml"):
        device = YAML(typ="safe").load(path)
        for text in (*(device[key] for key in _DEVICE_TEXTS if key in device), *device["sources"]):
            yield name, text, None


if __name__ == "__main__":
    TEMPLATE.write_bytes(to_bytes(collect()))
