"""The key paths of the JSON that reportgen writes, as lines of `document path type`."""

import json
import os
import re
from unittest.mock import patch

from released.inputs import INSPECTED, swan_stand_in
from typer.testing import CliRunner

import reportgen
from reportgen.cli import app

# The objects whose keys the user or the data chooses.
_CHOSEN = re.compile(
    r"devices|points|skipped|(.*\.)?(dropped|blanked|seasonal_kw_m)"
    r"|provenance\.settings\.(seasons|notes|economics\.costs|converters\.periods)|site\.names"
)
_TYPES = {
    dict: "object",
    list: "array",
    str: "string",
    bool: "boolean",
    int: "integer",
    float: "number",
    type(None): "null",
}


def _walk(value, path=""):
    if path:
        yield path, _TYPES[type(value)]
    if isinstance(value, dict):
        chosen = _CHOSEN.fullmatch(path)
        for key, item in value.items():
            yield from _walk(item, f"{path}.{'*' if chosen else key}".lstrip("."))
    elif isinstance(value, list):
        for item in value:
            yield from _walk(item, f"{path}[]")


def shape(documents):
    """Given pairs of a label and some JSON. A path has the type null only if it has no other."""
    found = {(label, *pair) for label, document in documents for pair in _walk(document)}
    filled = {(label, path) for label, path, kind in found if kind != "null"}
    return {" ".join(entry) for entry in found if entry[2] != "null" or entry[:2] not in filled}


def results(sites, output):
    """Of results.json, for a site or a point, and for a group."""
    with patch.dict(os.environ, swan_stand_in(sites)):
        done = reportgen.build(sites, output, formats="json")
    assert done.failed == {}, done.failed
    return shape(
        (
            "group" if any(other.startswith(f"{page}/") for other in done.built) else "site",
            json.loads((output / page / "results.json").read_bytes()),
        )
        for page in done.built
    )


def inspections(sites):
    """Of `reportgen inspect --json`, for each kind of file."""
    documents = []
    for kind, calls in INSPECTED.items():
        for name, *options in calls:
            done = CliRunner().invoke(app, ["inspect", str(sites / name), "--json", *options])
            assert done.exit_code == 0, done.output
            documents.append((kind, json.loads(done.stdout)))
    return shape(documents)


def _by_path(lines):
    types = {}
    for line in lines:
        path, kind = line.rsplit(" ", 1)
        types.setdefault(path, set()).add(kind)
    return types


def broken(recorded, current):
    """The paths that have gone, have changed type, or no longer have a value anywhere."""
    now, problems = _by_path(current), []
    for path, types in sorted(_by_path(recorded).items()):
        was = types - {"null"}
        allowed = was | {"integer"} if "number" in was else was
        if path not in now:
            problems.append(f"{path} has gone")
        elif was and not now[path] <= allowed:
            problems.append(
                f"{path} was {'|'.join(sorted(was))}, and is {'|'.join(sorted(now[path]))}"
            )
    return problems
