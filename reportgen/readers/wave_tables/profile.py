"""Depth profiles and SWAN tables of points."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from reportgen.errors import bad_input
from reportgen.readers.archives import unpacked
from reportgen.readers.names import METRES, Meaning, identify, unit_of
from reportgen.readers.piece import Request
from reportgen.readers.series import read_series
from reportgen.readers.tables.cells import sheets
from reportgen.readers.tables.parsing import Table
from reportgen.readers.wave_tables.wave_table import text_table
from reportgen.waves.record import Profile, Record
from reportgen.waves.theory import Array
from reportgen.words import _

_SHALLOWEST_M = 2.0  # the least depth that a report quotes
_DEEPEST_M = 11_000.0
_LONGEST_M = 999_000.0  # our assumption, by which 1,250 km is a decimal


def read_swan(path: Path) -> Record:
    """A SWAN TABLE with one row for each point."""
    record = read_series([path], Request(block="nearshore"))
    if record.kind != "points":
        problem = _("this is a time series, not a SWAN table of points. Name it as 'series:'.")
        raise bad_input(path, problem)
    return record


def _meaning(name: str) -> Meaning:
    found = identify(name)
    words = name.lower().replace("_", " ").split() or [""]
    if found.quantity is None and identify(words[0]).quantity in ("distance", "depth", "elevation"):
        return Meaning(identify(words[0]).quantity, unit=unit_of(words[-1]))
    return replace(found, quantity="distance") if found.quantity == "x" else found


def read_profile(path: Path) -> Profile:
    """Distance and depth, in either order along the line. It ends where it first meets land."""
    with unpacked([path]) as items:
        text = next(iter(sheets(items[0]).values()))
        table = text_table(items[0], text, _meaning, "distance")
    found = {_meaning(name).quantity: n for n, name in enumerate(table.names)} if table else {}
    column = found.get("depth", found.get("elevation"))
    if table is None or column is None:
        problem = _("the profile has no depths. Give it the header 'distance_m,depth_m'.")
        raise bad_input(path, problem)
    notes: list[str] = []
    distance = _metres(table, found["distance"], _LONGEST_M, notes)
    depth = _metres(table, column, _DEEPEST_M, notes)
    for row in np.flatnonzero(np.isnan(distance) != np.isnan(depth))[:1]:
        if np.isnan(depth[row]):
            problem = _("the profile has no depth here. Give a number, or remove the row.")
        else:
            problem = _("the profile has no distance here. Give a number, or remove the row.")
        raise bad_input(path, problem, table.frame.index[row])
    if table.ragged:
        problem = _("a row of the profile does not match its header. Give every value.")
        raise bad_input(path, problem)
    distance, depth = distance[np.isfinite(distance)], depth[np.isfinite(distance)]
    if ("depth" not in found and depth.min() < 0) or depth.max() <= 0:
        depth = -depth
        notes.append(_("The profile's negative values are taken as depths below the surface."))
    order = np.argsort(distance, kind="stable")
    order = order if depth[order[0]] >= depth[order[-1]] else order[::-1]
    distance, depth = np.abs(distance[order] - distance[order[0]]), depth[order]
    if (np.diff(distance) == 0).any():
        raise bad_input(path, _("the profile gives one distance twice. Keep one row for each."))
    if -depth.min() > depth.max() or depth.max() > _DEEPEST_M:
        problem = _(
            "the profile is mostly land, or deeper than any sea. Give depths as positive metres."
        )
        raise bad_input(path, problem)
    distance, depth = _in_the_sea(path, distance, depth, notes)
    return Profile(distance, depth, tuple(dict.fromkeys(notes)))


def _in_the_sea(path: Path, distance: Array, depth: Array, notes: list[str]) -> tuple[Array, Array]:
    """The profile up to where it first meets land. A beach is followed into shallow water."""
    wet = int(np.argmax(np.append(depth, 0) <= 0))
    if wet == 0 or (wet == 1 and (len(depth) == 1 or depth[0] <= _SHALLOWEST_M)):
        problem = _("the profile runs onto land at once. It needs two depths in the sea.")
        raise bad_input(path, problem)
    slope = -np.diff(depth) / np.diff(distance)
    if slope[: max(wet - 1, 1)].mean() > 1:
        problem = _("the profile is steeper than 45°. If distances are in km, write distance_km.")
        raise bad_input(path, problem)
    if wet == len(depth):
        return distance, depth
    last = wet - 1
    shore = distance[last] + depth[last] / slope[last]
    if depth[last] <= _SHALLOWEST_M or slope[last] > 1:  # a slope over 1 is a cliff or a wall
        note = _(
            "The profile runs onto land {km:.3g} km from its seaward end, and is cut at the "
            "last depth before that, {depth:g} m.",
            km=shore / 1000,
            depth=depth[last],
        )
        notes.append(note)
        return distance[:wet], depth[:wet]
    note = _(
        "The profile meets the shore {km:.3g} km from its seaward end, and is followed to a depth "
        "of {depth:g} m.",
        km=shore / 1000,
        depth=_SHALLOWEST_M,
    )
    notes.append(note)
    end = shore - _SHALLOWEST_M / slope[last]
    return np.append(distance[:wet], end), np.append(depth[:wet], _SHALLOWEST_M)


def _metres(table: Table, column: int, most_m: float, notes: list[str]) -> Array:
    values, _unreadable, in_cells = table.numbers(column)
    unit = in_cells or _meaning(table.names[column]).unit or unit_of(table.units[column])
    if unit not in METRES:
        notes.append(_("Where the profile states no unit, it is taken to be in metres."))
    metres = METRES.get(unit or "m", 1.0)
    table.refuse_doubtful(column, most_m / metres)
    return np.where(np.isfinite(values), values, np.nan) * metres
