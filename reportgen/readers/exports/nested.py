"""Find the tables in nested lists and mappings, as JSON and MATLAB files hold them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from reportgen.readers.archives import Item
from reportgen.readers.names import identify, unit_of
from reportgen.words import _

_DEEPEST = 12
_MOST_COLUMNS = 2_000
_NAME_KEYS = ("columnnames", "columns", "fields", "header", "headers", "names", "cols", "colnames")
_WRAPPERS = ("properties", "attributes", "fields", "data", "values", "parameters", "measurements")
_UNIT_KEYS = ("unit", "units", "uom")
_DIGITS = re.compile(r"\d")

Keys = tuple[str, ...]  # those that lead from the root to a node
Named = dict[str, Any]


@dataclass
class NestedTable:
    """A table, where it lies, and the single values that stand around it."""

    path: Keys
    columns: Named
    around: Named
    units: dict[str, str] = field(default_factory=dict)
    ragged: int = 0
    uneven: dict[str, int] = field(default_factory=dict)  # lists of another length, left out


def tables_in(
    item: Item, node: Any, path: Keys = (), around: Mapping[str, Any] | None = None
) -> Iterator[NestedTable]:
    """Every table at or under a node."""
    around = dict(around or {})
    if len(path) > _DEEPEST:
        return
    if isinstance(node, dict):
        if all(isinstance(node.get(key), dict) for key in ("coords", "data_vars")):  # xarray's
            node = node["coords"] | node["data_vars"]
        around |= _single_values(node)
        if found := _under_names(node, path, around):
            yield found
            return
        yield from _side_by_side(node, path, around)
        yield from _keyed(item, node, path, around)
        for key, child in node.items():
            if isinstance(child, dict | list):
                yield from tables_in(item, child, (*path, str(key)), around)
    elif isinstance(node, list) and node:
        if _is_names(node[0]) and len(node) > 1 and isinstance(node[1], list):
            yield _from_rows(node[0], node[1:], path, around)
            return
        if records := [child for child in node if isinstance(child, dict)]:
            yield _from_records(item, records, path, around)
        for child in node:
            if _may_hold_tables(child):
                yield from tables_in(item, child, (*path, ""), around)


def _is_single(value: Any) -> bool:
    return not isinstance(value, dict | list | np.ndarray)


def _is_column(value: Any) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim == 1 and len(value) > 0
    return isinstance(value, list) and bool(value) and all(map(_is_single, value))


def _is_names(row: Any) -> bool:
    return _is_column(row) and all(isinstance(x, str) and not _DIGITS.match(x) for x in row)


def _may_hold_tables(node: Any) -> bool:
    if isinstance(node, dict):
        return any(isinstance(x, list | np.ndarray) or _may_hold_tables(x) for x in node.values())
    return isinstance(node, list) and bool(node) and not _is_single(node[0])


def _single_values(node: Named) -> Named:
    """A mapping's own values, and those of its descriptions of the place and the units."""
    found = {str(key): value for key, value in node.items() if _is_single(value)}
    for key, child in node.items():
        if isinstance(child, dict) and re.search(r"(?i)unit|meta|location|position|station", key):
            prefix = "unit of " if "unit" in key.lower() else ""
            found |= {f"{prefix}{k}": v for k, v in child.items() if _is_single(v)}
    return found


def _under_names(node: Named, path: Keys, around: Named) -> NestedTable | None:
    """A list of names beside a list of rows, as ERDDAP and pandas write."""
    lower = {key.lower(): value for key, value in node.items()}
    names = next((lower[key] for key in _NAME_KEYS if key in lower), None)
    units = lower.get("columnunits", lower.get("units"))
    if isinstance(names, list) and all(isinstance(name, dict) for name in names):
        units = [next((name[key] for key in _UNIT_KEYS if key in name), "") for name in names]
        names = [name.get("name", name.get("id")) for name in names]
    blocks = [value for value in node.values() if _is_block(value)]
    if names is None or not _is_names(names) or len(blocks) != 1:
        return None
    found = _from_rows(names, list(blocks[0]), path, around)
    if isinstance(units, list | np.ndarray) and len(units) == len(names):
        found.units = {n: str(unit or "") for n, unit in zip(found.columns, units, strict=True)}
    index = lower.get("index", [])
    if _is_column(index) and len(index) == len(blocks[0]) and not found.ragged:
        _add_keys_as_time(found, list(index))
    return found


def _is_block(value: Any) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim == 2
    return isinstance(value, list) and bool(value) and isinstance(value[0], list)


def _from_rows(names: Sequence[str], rows: list[Any], path: Keys, around: Named) -> NestedTable:
    names = [f"{x} ({n + 1})" if x in names[:n] else x for n, x in enumerate(names)]
    full = [row for row in rows if isinstance(row, list | np.ndarray) and len(row) == len(names)]
    found = NestedTable(path, {}, around, ragged=len(rows) - len(full))
    if full and any(isinstance(x, str) and not _DIGITS.search(x) and unit_of(x) for x in full[0]):
        is_units = not any(_DIGITS.match(str(cell)) for cell in full[0])
        found.units = dict(zip(names, map(str, full.pop(0)), strict=True)) if is_units else {}
    for n, name in enumerate(names):
        found.columns[name] = [row[n] if _is_single(row[n]) else None for row in full]
    return found


def _side_by_side(node: Named, path: Keys, around: Named) -> Iterator[NestedTable]:
    """A list for each quantity, bare or as the "data" beside its units."""
    lists, units = {}, {}
    for key, value in node.items():
        if isinstance(value, dict):
            notes = value | value["attrs"] if isinstance(value.get("attrs"), dict) else value
            units[key] = next((str(notes[name]) for name in _UNIT_KEYS if name in notes), "")
            value = value.get("data", value.get("values"))
        if _is_column(value):
            lists[key] = value
    if len(lists) > 1:
        heights = [x for name, x in lists.items() if identify(name).quantity == "hs"]
        length = max(map(len, heights or lists.values()))
        columns = {name: x for name, x in lists.items() if len(x) == length}
        uneven = {name: len(x) for name, x in lists.items() if len(x) != length}
        yield NestedTable(path, columns, around, units, uneven=uneven)


def _keyed(item: Item, node: Named, path: Keys, around: Named) -> Iterator[NestedTable]:
    """Mappings whose keys are the rows: {time: {hs: 1}}, or {hs: {time: 1}}."""
    inner = {key: value for key, value in node.items() if isinstance(value, dict) and value}
    if len(inner) < 2:
        return
    if all(map(_DIGITS.match, inner)):
        keys, found = list(inner), _from_records(item, list(inner.values()), path, around)
    else:
        inner = {name: cells for name, cells in inner.items() if all(map(_DIGITS.match, cells))}
        keys = list(dict.fromkeys(key for cells in inner.values() for key in cells))
        _require_few_columns(item, len(inner))
        columns = {name: [cells.get(key) for key in keys] for name, cells in inner.items()}
        found = NestedTable(path, {n: x for n, x in columns.items() if _is_column(x)}, around)
    if found.columns:
        _add_keys_as_time(found, keys)
        yield found


def _add_keys_as_time(found: NestedTable, keys: list[Any]) -> None:
    """The keys of rows are their times, unless they only count or a column has the time."""
    dated = any(identify(name).quantity in ("time", "year") for name in found.columns)
    if not dated and len(str(keys[0])) >= 8:
        found.columns = {"time": keys} | found.columns


def _from_records(item: Item, records: list[Named], path: Keys, around: Named) -> NestedTable:
    units: dict[str, set[str]] = {}
    rows = [dict(_flattened(record, "", units, 0)) for record in records]
    names = dict.fromkeys(name for row in rows for name in row)
    _require_few_columns(item, len(names))
    for name, stated in units.items():
        if len(stated) > 1 and identify(name).quantity:
            values = {"column": name[:60], "units": sorted(stated)}
            raise item.error(_("'{column}' mixes {units:list}. Use one unit.", **values))
    columns = {name: [row.get(name) for row in rows] for name in names}
    return NestedTable(path, columns, around, {name: min(stated) for name, stated in units.items()})


def _require_few_columns(item: Item, count: int) -> None:
    if count > _MOST_COLUMNS:
        raise item.error(_("over the limit of {most:,} columns.", most=_MOST_COLUMNS))


def _flattened(
    record: Named, prefix: str, units: dict[str, set[str]], depth: int
) -> Iterator[tuple[str, Any]]:
    """A record's values. A nested one keeps its parent's name, which may say "swell"."""
    for key, value in record.items():
        name = f"{prefix}{key}"
        if _is_single(value):
            yield name, value
        elif not isinstance(value, dict) or depth > _DEEPEST:
            continue
        elif value.get("type") == "Point" and _is_column(value.get("coordinates")):  # GeoJSON
            yield from zip(("longitude", "latitude"), value["coordinates"], strict=False)
        elif "value" in value and _is_single(value["value"]):
            yield name, value["value"]
            if unit := next((value[key] for key in _UNIT_KEYS if value.get(key)), None):
                units.setdefault(name, set()).add(str(unit))
        else:
            inner = prefix if key.lower() in _WRAPPERS else f"{name}."
            yield from _flattened(value, inner, units, depth + 1)
