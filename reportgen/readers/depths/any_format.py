"""A depth grid in any of its formats, which are told apart by content."""

from collections.abc import Callable
from pathlib import Path

from reportgen.errors import InputError, bad_input
from reportgen.readers.archives import Item, unpacked
from reportgen.readers.depths import agreement, esri, geotiff, netcdf, xyz
from reportgen.waves.depths import DepthGrid
from reportgen.waves.shoreline import Box, Shoreline
from reportgen.waves.surroundings import REACH_M

_JUDGED_KM = 40  # a grid is checked against the coastline this far round the area
_BESIDE = (".pdf", ".prj", ".xml", ".html", ".tfw", ".md")  # what comes with a downloaded grid


def read_grid(path: Path, area: Box, shoreline: Shoreline) -> DepthGrid:
    """The depths as far as rays reach from any spot in an area."""
    box, focus = area.widened(1.01 * REACH_M / 1000), area.widened(_JUDGED_KM)
    unread: list[InputError] = []
    misfits: list[InputError] = []
    with unpacked([path]) as items:
        item, *others = [one for one in items if not one.name.lower().endswith(_BESIDE)] or items
        if others:
            raise bad_input(path, "the archive holds several files. Unpack it, and name one.")
        readings, is_height = _readings(item, box)
        for read in readings:
            grid = None
            try:
                return agreement.as_depths(item, grid := read(), is_height, shoreline, focus)
            except InputError as error:
                (misfits if grid else unread).append(error)
    raise (misfits or unread)[0]


def _readings(item: Item, box: Box) -> tuple[list[Callable[[], DepthGrid]], bool]:
    """The ways to read a file, the likeliest first, and whether it says that it holds heights."""
    if item.kind == "netcdf":
        grid, is_height = netcdf.read(item, box)
        return [lambda: grid], is_height
    with item.path.open("rb") as file:
        if file.read(4) in geotiff.SIGNATURES:
            return [lambda: geotiff.read(item, box)], False
    if esri.recognises(text := item.text()):
        return [lambda: esri.read(item, text, box)], False
    return xyz.readings(item, text, box), False
