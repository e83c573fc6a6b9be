"""Depths from an ESRI ASCII grid: a header of keys and values, and then the rows from the north."""

import re

import numpy as np

from reportgen.readers.archives import Item
from reportgen.readers.depths import lattice
from reportgen.readers.tables.cells import number
from reportgen.waves.depths import DepthGrid
from reportgen.waves.shoreline import Box
from reportgen.waves.theory import Array

_KEYS = "ncols|nrows|[xy]ll(?:corner|center|centre)|cellsize|d[xy]|nodata(?:_value)?"
_ENTRY = re.compile(rf"(?im)^[^\S\n]*({_KEYS})[^\S\n]+(\S+)[^\S\n]*$")
_HEADER_CHARACTERS, _CHUNK = 4000, 2**22


def recognises(text: str) -> bool:
    """Whether a text starts as one does."""
    return bool(re.search(r"(?im)^\W*n(cols|rows)\b", text[:_HEADER_CHARACTERS]))


def read(item: Item, text: str, box: Box) -> DepthGrid:
    """The values over a box."""
    entries = list(_ENTRY.finditer(text, 0, _HEADER_CHARACTERS))
    header = {entry[1].lower().replace("centre", "center"): entry[2] for entry in entries}

    def stated(*keys: str) -> float:
        if (found := number(next((header[key] for key in keys if key in header), ""))) is None:
            raise item.error(f"the header of this ESRI grid has no number for '{keys[0]}'.")
        return found

    wide, tall = int(stated("ncols")), int(stated("nrows"))
    values = _numbers(item, text, entries[-1].end())
    if len(values) != wide * tall or wide < 1:
        raise item.error(
            f"its header promises {tall:,} rows of {wide:,} values, but it holds {len(values):,} "
            "values in all. The file may be cut short."
        )
    if (fill := number(header.get("nodata_value", header.get("nodata", "")))) is not None:
        values[values == np.float32(np.clip(fill, -3e38, 3e38))] = np.nan
    axes = []
    for axis, count in (("x", wide), ("y", tall)):
        first = np.arange(count) + 0.5 * (f"{axis}llcorner" in header)
        step = stated("cellsize", f"d{axis}")
        axes.append(stated(f"{axis}llcorner", f"{axis}llcenter") + first * step)
    rows = values.reshape(tall, wide)
    return lattice.cut(item, axes[0], axes[1][::-1], lambda *part: rows[part], box)


def _numbers(item: Item, text: str, start: int) -> Array:
    """All the numbers from some place on, however they are broken into lines."""
    found = [np.empty(0, np.float32)]
    while start < len(text):
        stop = text.find("\n", start + _CHUNK) + 1 or len(text)
        cells = text[start:stop].replace(",", ".").replace("−", "-").split()
        try:
            with np.errstate(over="ignore"):
                found.append(np.array(cells, np.float32))
        except ValueError as error:
            cell = next(c for c in cells if number(c) is None and c.lower() != "nan")
            line = text.count("\n", 0, max(text.find(cell, start), start)) + 1
            problem = f"'{cell[:40]}' is not a number. The values must have spaces between them."
            raise item.error(problem, line) from error
        start = stop
    return np.concatenate(found)
