"""The Python interface, as lines of `module name kind(signature)`.

The record holds every name without an underscore of releases 0.1.0 and 0.2.0. A later release adds
only those that it declares. `describe` imports and looks up, as a user's script does, so it does
not matter where a name is really kept.
"""

import dataclasses
import importlib
import inspect
import re
from collections.abc import Mapping, Set
from functools import cached_property
from pathlib import PurePath

from pydantic import BaseModel
from released import signatures

_KINDS = {
    "boolean": bool,
    "number": int | float,
    "string": str,
    "sequence": tuple | list,
    "mapping": Mapping,
    "set": Set,
    "path": PurePath,
}


def declared(checkout):
    """The public names of the imported package, by module: its `__all__`, and the manual's list."""
    found = {"reportgen": set(importlib.import_module("reportgen").__all__)}
    for path in in_manual(checkout):
        module, _, name = path.rpartition(".")
        found.setdefault(module, set()).add(name)
    return found


def in_manual(checkout):
    """The dotted names in the manual's table of public names. Release 0.2.0 had no such table."""
    page = checkout / "docs/reference/python.md"
    manual = page.read_text(encoding="utf-8") if page.exists() else ""
    section = manual.partition("## The public names\n")[2].partition("\n#")[0]
    return re.findall(r"(?m)^\| \[?`(reportgen\.[\w.]+)`", section)


def named_in(entries):
    """The same mapping, for the names that some entries hold."""
    found = {}
    for module, *rest in map(str.split, entries):
        found.setdefault(module, set()).update(name.split(".")[0] for name in rest[:1])
    return found


def _is_ours(thing):
    return getattr(thing, "__module__", "").startswith("reportgen")


def _constructor(cls):
    if issubclass(cls, BaseModel):
        fields = [
            name + ("" if f.is_required() else "=...") for name, f in cls.model_fields.items()
        ]
        return f"({', '.join(['*', *fields])})" if fields else "()"
    try:
        return signatures.of(cls)
    except ValueError:  # it is that of a built-in, such as Exception
        return ""


def _members(cls):
    """A field and a property are both attributes, so one may become the other."""
    ours = [base for base in cls.__mro__ if _is_ours(base)]
    fields = {f.name for f in dataclasses.fields(cls)} if dataclasses.is_dataclass(cls) else set()
    names = {name for base in ours for name in vars(base)} | fields
    if issubclass(cls, BaseModel):
        fields = set(cls.model_fields)
        names = (names - set(dir(BaseModel))) | fields
    for name in (name for name in names if not name.startswith("_")):
        member = None if name in fields else inspect.getattr_static(cls, name)
        if isinstance(member, classmethod | staticmethod):
            yield f"{name} classmethod{signatures.of(getattr(cls, name))}"
        elif callable(member) and not isinstance(member, property | cached_property | type):
            signature = inspect.signature(member)
            bound = signature.replace(parameters=list(signature.parameters.values())[1:])
            yield f"{name} method{signatures.text(bound)}"
        else:
            yield f"{name} attribute"


def _entries(name, thing):
    if inspect.isclass(thing) and _is_ours(thing):
        yield f"{name} class{_constructor(thing)}"
        yield from (f"{name}.{member}" for member in _members(thing))
        if issubclass(thing, Exception):
            yield from (f"{name} is caught as {base.__name__}" for base in thing.__mro__[1:-2])
    elif callable(thing) and inspect.isroutine(inspect.unwrap(thing)):
        yield f"{name} function{signatures.of(thing)}"
    else:
        kinds = [word for word, kind in _KINDS.items() if isinstance(thing, kind)]
        yield " ".join([name, "constant", *kinds[:1]])


def describe(names):
    """What each module has now of the given names. A module that does not import has nothing."""
    found = set()
    for name, members in names.items():
        try:
            module = importlib.import_module(name)
        except ModuleNotFoundError:
            continue
        found.add(name)
        for member in (member for member in members if hasattr(module, member)):
            found |= {f"{name} {entry}" for entry in _entries(member, getattr(module, member))}
    return found
