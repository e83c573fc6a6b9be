"""The settings and files in which two reports differ, from the provenance of each."""

from collections.abc import Iterator, Mapping
from itertools import zip_longest
from typing import Any, get_args, get_origin

from pydantic import BaseModel
from pydantic_core import to_jsonable_python

from reportgen.analysis.provenance import setting_text
from reportgen.config.site import Site
from reportgen.words.formats import ABSENT

Change = tuple[str, str, str]  # what changed, and its old and new value
_LONGEST = 100  # characters of a value
_INHERITED = "as the site"


def settings(old: Mapping[str, Any], new: Mapping[str, Any]) -> list[Change]:
    """The settings that changed, by their full names.

    A setting that one release did not have is no change if it is at its default.
    """
    sites = [dict(provenance.get("settings", {})) for provenance in (old, new)]
    before, after = (site.pop("scenarios", {}) for site in sites)
    return [*_in_block(sites[0], sites[1], Site, {}, ""), *_in_scenarios(before, after)]


def newly_stated(old: Mapping[str, Any], new: Mapping[str, Any]) -> list[Change]:
    """Settings that only one site file states. Stating a default can change a result."""
    if "stated" not in old or "stated" not in new:
        return []
    words = ("default", "stated")
    return [
        (name, words[name in old["stated"]], words[name in new["stated"]])
        for name in sorted({*old["stated"]} ^ {*new["stated"]})
    ]


def files(old: Mapping[str, Any], new: Mapping[str, Any]) -> dict[str, list[str]]:
    """The names of the input files that were changed, added and removed."""
    before, after = (
        {(file["name"], file["sha256"]) for file in provenance.get("inputs", ())}
        for provenance in (old, new)
    )
    gone, come = ({name for name, _digest in some} for some in (before - after, after - before))
    kinds = {"changed": gone & come, "added": come - gone, "removed": gone - come}
    return {kind: sorted(names) for kind, names in kinds.items() if names}


def _in_block(
    old: Mapping[str, Any], new: Mapping[str, Any], kind: Any, usual: Any, prefix: str
) -> Iterator[Change]:
    """`kind` is the block's type, and `usual` its default, where it has one."""
    for key in dict.fromkeys([*old, *new]):
        inner, default = _field(kind, key)
        default = usual.get(key, default) if isinstance(usual, dict) else default
        before, after = old.get(key, default), new.get(key, default)
        if before == after or not (before or after or 0 in (before, after)):
            continue
        parts: list[Change] = []
        if all(value is None or isinstance(value, dict) for value in (before, after)):
            blocks = old.get(key) or {}, new.get(key) or {}
            parts = [*_in_block(*blocks, inner, default, f"{prefix}{key}.")]
            if before is not None and after is not None and not parts:
                continue
        yield from parts or [_change(prefix + key, old.get(key), new.get(key))]


def _field(kind: Any, key: str) -> tuple[Any, Any]:
    """The type and the default of one setting of a block. The keys of a mapping are the user's."""
    if get_origin(kind) is dict:
        return get_args(kind)[1], None
    if isinstance(kind, type) and issubclass(kind, BaseModel):
        if (field := kind.model_fields.get(key)) is None:
            return None, None
        default = None if field.is_required() else field.get_default(call_default_factory=True)
        return field.annotation, to_jsonable_python(default)
    found = (_field(member, key) for member in get_args(kind))
    return next((one for one in found if one[0] is not None), (None, None))


def _in_scenarios(old: Mapping[str, Any], new: Mapping[str, Any]) -> Iterator[Change]:
    """Each scenario holds its name, and the settings in which it differs from its site."""
    for id in dict.fromkeys([*old, *new]):
        both = old.get(id, {}), new.get(id, {})
        lacking = _INHERITED if all(both) else ABSENT
        for key in dict.fromkeys([*both[0], *both[1]]):
            before, after = (
                setting_text(one[key], nested=True) or "null" if key in one else lacking
                for one in both
            )
            if before != after:
                yield _change(f"scenarios.{id}.{key}", before, after)


def _change(name: str, old: Any, new: Any) -> Change:
    """One change as text. Long values are cut to the part where they start to differ."""
    texts = [ABSENT if value is None else setting_text(value, True) or "{}" for value in (old, new)]
    is_long = max(map(len, texts)) > _LONGEST
    differing = (n for n, pair in enumerate(zip_longest(*texts)) if pair[0] != pair[1])
    start = max(next(differing, 0) - _LONGEST // 4, 0) if is_long else 0
    before, after = (
        "…" * bool(start) + text[start : start + _LONGEST] + "…" * (len(text) > start + _LONGEST)
        for text in texts
    )
    return name, before, after
