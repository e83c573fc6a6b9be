"""The reference for Python, from `reportgen.__all__`."""

import inspect
import re
from typing import Any

import reportgen
from manual.markdown import Page, anchor, table
from manual.source import field_notes
from reportgen.pipeline.run import BuildResult

_INTRODUCTION = """
This page lists what `import reportgen` offers. The [tutorial](../tutorials/python.md) shows these
calls at work, and a [guide](../guides/python-data.md) explains how to bring your own data.

## The public names
"""
_PROMISE = """
These are the names in `reportgen.__all__`. They keep working from one release to the next, with
their arguments. So do the attributes of the results that are [keys of `results.json`](results.md).

Import them from `reportgen` itself. The modules inside it, such as `reportgen.api`, are not public.
Every name without a leading underscore that releases 0.1.0 and 0.2.0 had keeps working too. Any
newer name is public only if this page lists it. The rest may change in any release, with or without
an underscore.
"""
_VALUES = {"__version__": "The version of reportgen, as text."}
_WIDTH = 80


def page() -> Page:
    """The table of public names, and then each one's signature and docstring."""
    out = Page("Python", "the docstrings of the names in reportgen.__all__")
    values = {name: getattr(reportgen, name) for name in reportgen.__all__}
    names = sorted(values, key=lambda name: (not inspect.isfunction(values[name]), name))
    docs = {
        name: inspect.cleandoc(value.__doc__ or "") if callable(value) else _VALUES.get(name, "")
        for name, value in values.items()
    }
    rows = [
        (
            f"[`reportgen.{name}`](#{anchor(name)})",
            out.meaning(name, docs[name].partition("\n\n")[0]),
        )
        for name in names
    ]
    out.add(_INTRODUCTION, table(("Name", "Meaning"), rows), _PROMISE)
    for name in names:
        out.add(f"## `{name}`", _declaration(name, values[name]), docs[name])
        if name == "build":
            notes = field_notes(BuildResult).items()
            attributes = [(f"`{key}`", out.meaning(f"build: {key}", note)) for key, note in notes]
            attributes.append(("`ok`", BuildResult.ok.__doc__))
            out.add(BuildResult.__doc__, table(("Attribute of the result", "Meaning"), attributes))
    return out


def _declaration(name: str, value: Any) -> str:
    """Without the annotations, which name types that are not public."""
    if inspect.isclass(value):
        return f"```python\nclass {name}({value.__base__.__name__}): ...\n```"
    if not callable(value):
        return ""
    parameters = inspect.signature(value).parameters.values()
    bare = inspect.Signature([one.replace(annotation=one.empty) for one in parameters])
    text = f"reportgen.{name}{bare}"
    if len(text) > _WIDTH:
        parts = re.split(r", (?=[\w*])", str(bare)[1:-1])
        text = "\n".join([f"reportgen.{name}(", *(f"    {part}," for part in parts), ")"])
    return "```python\n" + text.replace("'", '"') + "\n```"
