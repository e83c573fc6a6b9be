"""The reference for site, project and device files, from the models that validate them."""

import json
import re
from collections.abc import Iterator, Sequence
from datetime import date
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from manual.markdown import Page, anchor, either, one_line, table
from reportgen.config import fields
from reportgen.config.scenarios import CHANGEABLE, MOST_SCENARIOS
from reportgen.config.site import DeviceFile, Project, Site

_INTRODUCTION = """
This page lists every setting of a [site file](#the-site-file), a [project file](#the-project-file)
and a [device file](#a-device-file). All three are YAML. In Python, `make_site` takes the settings
of a site file as nested dicts.

A dotted name such as `economics.losses.downtime` is a key inside blocks:

```yaml
economics:
  losses:
    downtime: 8%
```

- The end of a name gives its unit: `depth_m` is in metres, and `tariff_per_mwh` is in the site's
  currency for each MWh.
- A *share* is a fraction of 1, or a percentage with its sign: `0.12` or `12%`.
- A *path* is relative to the file that holds it.
- A setting without a default may be left out, unless it is marked **required**. A required setting
  in an optional block is needed only if you give that block.
- For a list or a mapping, the limits are on the number of its items, and then on each item.
"""
_HEADER = ("Setting", "Type", "Default", "Limits", "Meaning")
_PLAIN = {
    str: "text", float: "number", int: "whole number", bool: "`true` or `false`", date: "date",
}  # fmt: skip
_BY_VALIDATOR = {"_fraction": "share", "_path": "path", "_identifier": "id"}
_NO_LIMIT = 1e12  # a bound from here up only keeps the arithmetic finite
# The loader takes these keys out of a file before the model sees it.
_LOADED_APART = {
    Site: [
        (
            "`points`", "list of blocks", "", "",
            "Several places in one file, each with its own report. A point needs an `id`, may give "
            "any setting of a site, and inherits the rest.",
        ),
        (
            "`scenarios`", "list of blocks", "", f"up to {MOST_SCENARIOS} items",
            "The same site under other settings, side by side. A scenario needs an `id`, and may "
            f"give {either(f'`{key}`' for key in ('name', 'translations', *CHANGEABLE))}.",
        ),
    ],
    Project: [
        ("`defaults`", "block", "", "", "Settings of a site file that every site inherits."),
    ],
}  # fmt: skip
Headings = dict[type[BaseModel], str]


def page() -> Page:
    """Every setting, with one table for each block."""
    out = Page("Settings", "the docstrings in reportgen/config/")
    out.add(_INTRODUCTION)
    for title, model, prefix in (
        ("The site file", Site, ""),
        ("The project file", Project, "Project: "),
        ("A device file", DeviceFile, "Device: "),
    ):
        headings = {model: title}
        _find_blocks(model, "", headings)
        # The prefix keeps a heading apart from the site file's heading for the same key.
        titles = {block: f"{prefix}`{path}`" for block, path in headings.items()} | {model: title}
        for block, path in headings.items():
            is_top = block is model
            level = "##" if is_top else "####" if "." in path.removesuffix(".<key>") else "###"
            out.add(f"{level} {titles[block]}", one_line(block.__doc__))
            rows = _rows(out, block, prefix + ("" if is_top else f"{path}."), titles)
            out.add(table(_HEADER, [*rows, *_LOADED_APART.get(block, ())]))
    return out


def _find_blocks(model: type[BaseModel], prefix: str, headings: Headings) -> None:
    """A block that several settings share is listed once, under the first of them."""
    for name, field in model.model_fields.items():
        for block in _blocks_in(field.annotation):
            if block not in headings:
                headings[block] = prefix + name + ".<key>" * (get_origin(field.annotation) is dict)
                _find_blocks(block, f"{headings[block]}.", headings)


def _blocks_in(kind: Any) -> Iterator[type[BaseModel]]:
    if isinstance(kind, type) and issubclass(kind, BaseModel):
        yield kind
    for part in get_args(kind):
        yield from _blocks_in(part)


def _rows(
    out: Page, model: type[BaseModel], prefix: str, headings: Headings
) -> Iterator[tuple[str, ...]]:
    for name, field in model.model_fields.items():
        kind, limits = _describe(field.annotation, field.metadata, headings)
        block = next(_blocks_in(field.annotation), None)
        text = field.description or (block and (block.__doc__ or "").split("\n\n")[0])
        limit = "; ".join(dict.fromkeys(limits))
        yield f"`{name}`", kind, _default(field), limit, out.meaning(prefix + name, text)


def _default(field: FieldInfo) -> str:
    if field.is_required():
        return "**required**"
    value = field.get_default(call_default_factory=True)
    if value is None or isinstance(value, BaseModel) or value in ((), {}):
        return ""
    if isinstance(value, float):
        return f"`{value:.10g}`"
    return "`" + json.dumps(value, ensure_ascii=False).replace('"', "") + "`"


def _describe(kind: Any, rules: Sequence[Any], headings: Headings) -> tuple[str, list[str]]:
    """A type in words, and its limits."""
    origin, parts = get_origin(kind), get_args(kind)
    if origin is Annotated:
        return _describe(parts[0], [*parts[1:], *rules], headings)
    rules = [one for rule in rules for one in getattr(rule, "metadata", [rule])]
    if origin is Literal:
        return either(f"`{part}`" for part in parts), []
    if kind in headings:
        return f"[block](#{anchor(headings[kind])})", []
    if kind in _PLAIN:
        named = [_BY_VALIDATOR[name] for name in _validators(rules) if name in _BY_VALIDATOR]
        return (named or [_PLAIN[kind]])[0], _bounds(rules) + _lengths(rules, "characters")
    is_union = origin in (Union, UnionType)
    inner = [
        _describe(part, rules if is_union else (), headings)
        for part in parts
        if part not in (NoneType, Ellipsis)
    ]
    names, limits = [name for name, _ in inner], [limit for _, found in inner for limit in found]
    if is_union:
        return ", or ".join(names), limits
    limits = _lengths(rules, "items") + limits
    if fields.Ascending in rules:
        limits.append("lowest first")
    if origin is dict:
        return f"mapping from {names[0]} to {names[1]}", limits
    assert origin is tuple, f"Teach {__file__} to describe {kind}."
    if Ellipsis not in parts:
        if len({tuple(found) for _, found in inner}) > 1:
            limits = [", then ".join(" and ".join(found) for _, found in inner)]
        return f"[{', '.join(names)}]", limits
    return f"{names[0]}, or a list" if fields.OneOrMore in rules else f"list of {names[0]}", limits


def _validators(rules: Sequence[Any]) -> list[str]:
    return [rule.func.__name__ for rule in rules if hasattr(rule, "func")]


def _values(rules: Sequence[Any], name: str) -> list[float]:
    return [getattr(rule, name) for rule in rules if hasattr(rule, name)]


def _bounds(rules: Sequence[Any]) -> list[str]:
    """The tightest bounds on a number."""
    validators = _validators(rules)
    lows = [(value, name == "gt") for name in ("ge", "gt") for value in _values(rules, name)]
    highs = [(value, True) for value in _values(rules, "le") if value < _NO_LIMIT]
    highs += [(1, True)] * ("_at_most_one" in validators)
    highs += [(1, False)] * ("_below_one" in validators)
    words = []
    if lows:
        low, is_excluded = max(lows)
        words.append(f"over {low:g}" if is_excluded else f"at least {low:g}")
    if highs:
        high, is_included = min(highs)
        words.append(f"at most {high:g}" if is_included else f"under {high:g}")
    both = " and ".join(words)
    return [re.sub(r"at least (\S+) and at most", r"\1 to", both)] if words else []


def _lengths(rules: Sequence[Any], unit: str) -> list[str]:
    least, most = max(_values(rules, "min_length"), default=0), _values(rules, "max_length")
    if not most:
        return []
    if least == min(most):
        return [f"{least} {unit}"]
    return [f"{least} to {min(most)} {unit}" if least else f"up to {min(most)} {unit}"]
