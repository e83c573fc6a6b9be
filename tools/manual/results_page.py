"""The reference for results.json, from the dataclasses that it is written from."""

import inspect
import re
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields, is_dataclass
from types import NoneType, UnionType
from typing import Any, Literal, NamedTuple, Union, get_args, get_origin, get_type_hints

import numpy as np

from manual.markdown import Page, anchor, either, one_line, table
from manual.source import field_notes, returned_keys
from reportgen.analysis.coast.group import Group
from reportgen.analysis.coast.overview import Overview
from reportgen.analysis.coast.region import Region
from reportgen.analysis.economy.pricing import Basis
from reportgen.analysis.hazards.joint_model import Periods
from reportgen.analysis.headlines import SIGNALS, Signal
from reportgen.analysis.island.grid import Input
from reportgen.analysis.power.joint import Joint
from reportgen.analysis.power.record import RecordSummary
from reportgen.analysis.power.resource import Zone
from reportgen.analysis.results import SCHEMA, Results, describe_site
from reportgen.analysis.stats.basics import Interval
from reportgen.analysis.stats.step_change import ChangeKind
from reportgen.analysis.stats.trend_test import Finding
from reportgen.analysis.verdict_result import Confidence, Outcome
from reportgen.waves.island import Origin

_INTRODUCTION = """
Every report has a `results.json` beside it, which holds all of its numbers, unrounded. This page
lists every key, for [one site](#one-site) and for
[a comparison of points](#a-comparison-of-points). Later releases add keys, and keep these.

In Python, `results.to_dict()` gives the same content. The keys are also attributes, as in
`results.verdict.lcoe_per_mwh`.

## How to read the keys

- The file is strict JSON. A value that is unknown or does not apply is `null`, and so is any number
  that could not be worked out, even inside an array. Where a whole part is `null`, `skipped`
  says why.
- Shares, rates and capacity factors are fractions of 1, not percentages.
- Money is in the site's currency, which `site.currency` names.
- Times are in UTC, as in `2005-12-31T23:00:00Z`. Directions are those that the waves come from,
  clockwise from north.
- An *array* is a list of numbers, or for a table a list of rows. Arrays that stand side by side
  in one object usually run in step, such as `forecast.years` and `forecast.mean_kw_m`.
- An array whose name starts with `monthly` has twelve values, from January. One whose name ends in
  `edges` has the limits of some classes, and so one value more than there are classes.
- A pair of numbers is a range with the lower end first, unless its meaning says otherwise.
- *List of (number or null)* may have `null` among its items. *List of number, or null* may be
  `null` as a whole. The same goes for mappings.
- `hs` is the significant wave height. `te`, `tp` and `tz` are the energy, peak and zero-crossing
  periods. `sd` is a standard deviation, and `cov` is a standard deviation divided by the mean.
  `lcoe` is the levelised cost of energy. `net` means after losses.
- A *complete year* has ten or more months that are each at least 70 % covered.
- In a meaning, a dotted name that is no key on this page, such as `plant.position`, is a
  [setting](settings.md).
- In a heading, `[]` stands for each item of a list, and `<key>` for each key of a mapping, such as
  a device's id. An object that several keys share is listed once.

The end of a name gives its unit:
"""
# The first ending that fits counts, so the longer ones come first.
_UNITS = {
    "g_per_kwh": "g/kWh", "kw_m_per_year": "kW/m a year", "t_per_year": "tonnes a year",
    "mwh_per_ha": "MWh/ha", "per_mwh": "money/MWh", "per_kw": "money/kW", "kw_m": "kW/m",
    "mwh_m": "MWh/m", "m_s": "m/s", "kwh": "kWh", "mwh": "MWh", "kw": "kW", "mw": "MW", "km": "km",
    "m": "m", "s": "s", "deg": "degrees", "ha": "hectares", "kt": "knots", "hours": "hours",
    "days": "days", "share": "fraction of 1",
}  # fmt: skip
_PLAIN = {
    str: "text", float: "number", int: "whole number", bool: "true or false",
    np.datetime64: "time", Any: "any value",
}  # fmt: skip
_RECURRING = {Interval: "An estimate with its limits", Joint: "A table of shares by class"}
_WAVE_DATA = Literal["series", "scatter", "sea_state"]  # a report refuses any other kind of record
# The codes that a key may hold, where its field's type allows more.
_CODES: dict[type, dict[str, Any]] = {
    Overview: {
        "kind": _WAVE_DATA,
        "zone": Literal[Zone, "unclassed"],
        "trend": Finding | None,
        "outcome": Outcome,
        "confidence": Confidence,
        "signal": Signal | None,
        "cost_basis": Basis | None,
        "change": ChangeKind | None,
    },
    RecordSummary: {"kind": _WAVE_DATA},
    Input: {"origin": Origin | None},
}
_FORMULAS = (Periods,)  # whose keys are the letters of the formula above their table


class Key(NamedTuple):
    """One key of an object. Its kind is a type, or the keys of an object that has no class."""

    name: str
    kind: Any
    meaning: str = ""


class Object(tuple[Key, ...]):
    """An object that `to_dict` puts together by hand."""


def _spelled_out(function: Any, *known: Key) -> Object:
    """The keys that a function returns. One that is not described here is reported."""
    by_name = {key.name: key for key in known}
    return Object(by_name.get(name, Key(name, Any)) for name in returned_keys(function))


_SCHEMA = Key("schema", int, f"The version of this layout, which is {SCHEMA}.")
_SITE = _spelled_out(
    describe_site,
    Key("id", str, "The name of the report's folder."),
    Key("name", str, "The name of the site."),
    Key("description", str | None, "The description of the site."),
    Key("depth_m", float | None, "The water depth at the wave data's position."),
    Key("currency", str, "The currency of every sum of money, as three letters."),
    Key("names", Mapping[str, str], "The site's name in other languages, by the language's code."),
)
_POSITION = (
    Key("lat", float | None, "The latitude that the wave figures describe."),
    Key("lon", float | None, "The longitude that the wave figures describe."),
)
_ONE_SITE = _spelled_out(
    Results.to_dict,
    _SCHEMA,
    Key("site", Object((*_SITE, *_POSITION)), "The site that was assessed."),
    Key(
        "messages",
        Mapping[str, Any],
        "The code and values of the headline and of each warning about the data, by its English "
        "text. The index uses them to word these in other languages.",
    ),
)
_GROUP_VERDICT = Object((
    Key("headline", str, "The verdict in one line."),
    Key("signal", Literal[tuple(SIGNALS)], "The sign on the cover and in the index."),
))  # fmt: skip
_COMPARISON = _spelled_out(
    Group.to_dict,
    _SCHEMA,
    Key("site", _SITE, "The site that holds the points."),
    Key("points", Mapping[str, Overview], "The main figures of each point, by its id."),
    Key("region", Region | None, "The wave power round the points, if they share a gridded file."),
    Key("verdict", _GROUP_VERDICT, "The verdict of the most favourable points."),
    Key(
        "strongest",
        Sequence[str],
        "The id of the point with the most wave power, then those that it does not clearly beat.",
    ),
    Key(
        "cheapest",
        Sequence[str],
        "The id of the point with the lowest cost, then those that it does not clearly beat.",
    ),
    Key("warnings", Sequence[str], "The points' warnings, each listed once."),
)


def top_keys() -> Object:
    """The top level of one site's file."""
    own = [key for key in keys_of(Results) if key.name not in ("site", "position")]
    return Object((*_ONE_SITE[:2], *own, *_ONE_SITE[2:]))


def keys_of(shape: Any) -> Sequence[Key]:
    """The keys of one object of the file."""
    if isinstance(shape, Object):
        return shape
    kinds, notes = get_type_hints(shape) | _CODES.get(shape, {}), field_notes(shape)
    written = [field.name for field in fields(shape) if field.metadata.get("json", True)]
    return [Key(name, kinds[name], notes[name]) for name in written]


def page() -> Page:
    """Every key, with one table for each kind of object."""
    out = Page("results.json", "the docstrings in reportgen/analysis/, or tools/manual/")
    endings = [(f"`_{ending}`", unit) for ending, unit in sorted(_UNITS.items())]
    out.add(_INTRODUCTION, table(("Ending", "Unit"), endings))
    out.add("Wave power in kW/m, and wave energy in MWh/m, are for each metre of wave crest.")
    headings: dict[Any, str] = dict(_RECURRING)
    for title, top, prefix in (
        ("One site", top_keys(), ""),
        ("A comparison of points", _COMPARISON, "Comparison: "),
    ):
        paths = _paths(top, known=headings)
        headings |= {shape: f"{prefix}`{path}`" for shape, path in paths.items()}
        out.add(f"## {title}", _table(out, top, headings))
        for key in top:
            for shape, path in paths.items():
                if re.split(r"[.\[]", path)[0] == key.name:
                    is_inner = "." in path.removesuffix(".<key>")
                    out.add(f"{'####' if is_inner else '###'} {headings[shape]}")
                    out.add(_about(shape), _table(out, shape, headings))
    out.add("## Objects that recur")
    for shape, title in _RECURRING.items():
        out.add(f"### {title}", _about(shape), _table(out, shape, headings))
    return out


def _paths(top: Object, known: Mapping[Any, str]) -> dict[Any, str]:
    """The shortest path to each kind of object."""
    paths: dict[Any, str] = {}
    waiting = deque([(top, "")])
    while waiting:
        holder, prefix = waiting.popleft()
        for key in keys_of(holder):
            for shape, path in objects_in(key.kind, prefix + key.name):
                if shape not in paths and shape not in known:
                    paths[shape] = path
                    waiting.append((shape, f"{path}."))
    return paths


def objects_in(kind: Any, path: str = "") -> Iterator[tuple[Any, str]]:
    """The kinds of object that a value may hold, each with the path to it."""
    if isinstance(kind, Object) or is_dataclass(kind):
        yield kind, path
    origin = get_origin(kind)
    step = ".<key>" if origin in (dict, Mapping) else "[]" if origin in (tuple, Sequence) else ""
    for part in get_args(kind):
        yield from objects_in(part, path + step)


def _about(shape: Any) -> str:
    return "" if isinstance(shape, Object) else _for_json(one_line(inspect.getdoc(shape)))


def _for_json(text: str) -> str:
    return re.sub(r"\b(None|NaN)\b", "`null`", text)


def _table(out: Page, shape: Any, headings: Mapping[Any, str]) -> str:
    rows = []
    for name, kind, meaning in keys_of(shape):
        words = _in_words(kind, headings)
        inner = next((one for one, _path in objects_in(kind) if one not in _RECURRING), None)
        about = re.split(r"(?<=[a-z)]\.) (?=[A-Z`])", _about(inner))[0] if inner else ""
        about = f"Each item: {about}" if about and words.startswith("list") else about
        ending = next((end for end in _UNITS if f"_{name}".endswith(f"_{end}")), None)
        unit = _UNITS[ending] if ending and kind is not bool and not inner else ""
        text = _for_json(meaning) or about
        if shape not in _FORMULAS:
            out.meaning(f"{headings.get(shape, 'top level')}: {name}", text)
        rows.append((f"`{name}`", words, unit, text))
    return table(("Key", "Type", "Unit", "Meaning"), rows)


def _in_words(kind: Any, headings: Mapping[Any, str]) -> str:
    if isinstance(kind, Object) or is_dataclass(kind):
        return f"[object](#{anchor(headings[kind])})"
    if kind in _PLAIN:
        return _PLAIN[kind]
    origin, parts = get_origin(kind), get_args(kind)
    if origin is Literal:
        return either(f"`{part}`" for part in parts)
    if origin is np.ndarray or getattr(origin, "__name__", "") == "NDArray":
        return "list of times" if "datetime64" in str(kind) else "array"
    names = [_in_words(part, headings) for part in parts if part not in (NoneType, Ellipsis)]
    if origin in (Union, UnionType):
        return ", or ".join([*names, *["null"] * (NoneType in parts)])
    if origin in (dict, Mapping):
        return f"mapping to {_as_item(names[1])}"
    assert origin in (tuple, list, Sequence), f"Teach {__file__} to describe {kind}."
    is_fixed = origin is tuple and Ellipsis not in parts
    return f"[{', '.join(names)}]" if is_fixed else f"list of {_as_item(names[0])}"


def _as_item(words: str) -> str:
    """In brackets if it is a choice, so that a null item is told from a null list."""
    return f"({words.replace(', or ', ' or ')})" if words.endswith(", or null") else words
