"""MIKE time series (.dfs0), through DHI's own library."""

import importlib.util
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from reportgen import limits
from reportgen.parallel import programs
from reportgen.readers.archives import Item
from reportgen.readers.exports import mike_dump
from reportgen.readers.exports.named_columns import Conventions, read_as, table_of
from reportgen.readers.piece import Piece, Request
from reportgen.readers.station_choice import pick_station
from reportgen.readers.tables.timed import with_settings
from reportgen.text import fold
from reportgen.words import _

# The items that MIKE 21 SW writes for the total sea.
_ITEMS = {
    "sign. wave height": "hm0",
    "max. wave height": "hmax",
    "peak wave period": "tp",
    "wave period, t01": "tm01",
    "wave period, t02": "tm02",
    "wave period, tm10": "te",
    "mean wave direction": "mwd",
    "peak wave direction": "dirp",
}
_UNITS = {"feetUS": "ft"}
_PATIENCE_S = 300


def read_mike(item: Item, request: Request) -> list[Piece]:
    """The record of one point."""
    content = _content(item)
    names = [str(name).strip() for name in content["names"]]
    points = [name.rpartition(":")[0].strip() for name in names]
    choice = Piece(item, "")
    if known := list(dict.fromkeys(filter(None, points))):
        point = known[pick_station(choice, request, known)]
        request = with_settings(request, station=None)
        names = [
            name.rpartition(":")[2].strip() if its in (point, "") else ""
            for name, its in zip(names, points, strict=True)
        ]
    seconds = np.rint(content["seconds"]).astype("timedelta64[s]")
    columns, units = {"time": content["start"] + seconds}, {}
    for n, (name, unit) in enumerate(zip(names, map(str, content["units"]), strict=True)):
        if name:
            name = f"{name} ({n + 1})" if name in columns else name
            columns[name], units[name] = content["values"][:, n], _UNITS.get(unit, unit)
    aliases = {name: _ITEMS[fold(name)] for name in columns if fold(name) in _ITEMS}
    format = Conventions(_("MIKE time series"), aliases=aliases)
    piece = read_as(format, table_of(item, columns, units), request)
    piece.assumptions += choice.assumptions
    return [piece]


def _content(item: Item) -> dict[str, Any]:
    if importlib.util.find_spec("mikecore") is None:
        problem = _(
            "reading a MIKE file needs the 'mike' extra, on Windows or Linux: pip install "
            "mikecore. Or export the time series from MIKE Zero as CSV."
        )
        raise item.error(problem)
    item.check_size()
    with tempfile.TemporaryDirectory(prefix="reportgen-", ignore_cleanup_errors=True) as scratch:
        shutil.copyfile(item.path, Path(scratch, "in.dfs0"))  # the library is fussy about names
        arguments = [mike_dump.__file__, "in.dfs0", "out.npz", str(limits.SHEET_CELLS)]
        command = [sys.executable, "-P", *arguments]
        try:
            code = programs.run(command, seconds=_PATIENCE_S, cwd=scratch).returncode
        except subprocess.TimeoutExpired:
            code = 1
        if code == 0 and Path(scratch, "out.npz").is_file():
            with np.load(Path(scratch, "out.npz")) as archive:
                return dict(archive)
    if code == mike_dump.TOO_LARGE:
        raise item.error(_("over the limit of {most:,} cells.", most=limits.SHEET_CELLS))
    if code == mike_dump.NOT_A_SERIES:
        problem = _(
            "this MIKE file is a grid or a mesh, or has no calendar dates. Extract a point's "
            "time series with its dates, as .dfs0 or CSV."
        )
        raise item.error(problem)
    problem = _(
        "DHI's library cannot read this MIKE file, which may be cut short. Copy it again, or "
        "export the time series from MIKE Zero as CSV."
    )
    raise item.error(problem)
