"""Reads the numbers back from a drawn figure, and finds those that its CSV lacks.

A share may be drawn as a percentage, and kW as MW. Left out are places along an axis of names, zero, and the
artists labelled `BACKDROP`, such as coastlines and the rings of a rose.
"""

import csv
import io
import re
from contextlib import suppress

import numpy as np
from matplotlib.collections import LineCollection, PathCollection, PolyCollection
from matplotlib.patches import Rectangle, StepPatch
from matplotlib.ticker import FixedLocator

from reportgen.figures.kit.plots import Cells, Petals
from reportgen.figures.kit.style import BACKDROP

NUMBER = re.compile(r"(?<![\w.])[−-]?\d[\d,]*(?:\.\d+)?")
# These digits are part of a line's name, and no value that it shows.
NAMES = re.compile(r"\d+% (interval|range|of the readings)|\d+-year|p under [\d.]+|<0\.01")


class Table:
    def __init__(self, text):
        header, *rows = csv.reader(io.StringIO(text.lstrip("\ufeff")))
        self.words = " ".join(header) + " "
        numbers, self.years = [0.0], set()
        for row in rows:
            for name, cell in zip(header, row, strict=True):
                if cell and (name == "day" or name.endswith("year")):
                    self.years.add(int(cell.split("-")[0]))
                try:
                    numbers += [
                        float(cell),
                        *([float(cell) / 1000] if "_kw" in name and "_kw_m" not in name else []),
                    ]
                except ValueError:
                    self.words += f"{cell} " * (cell not in self.words)
        self.numbers = np.unique([numbers, 100 * np.array(numbers)])

    def has(self, values, within=0.0):
        values = np.asarray(values, float)
        above = np.searchsorted(self.numbers, values).clip(1, len(self.numbers) - 1)
        away = np.minimum(*(abs(self.numbers[at] - values) for at in (above, above - 1)))
        return ~np.isfinite(values) | (away <= within + 1e-9 * (1 + abs(values)))

    def has_printed(self, number):
        value = float(number.replace(",", "").replace("−", "-"))
        whole, _point, decimals = number.replace(",", "").partition(".")
        zeros = min(len(whole) - len(whole.rstrip("0")), len(whole) - 1, max(len(whole) - 2, 2))
        step = 10.0 ** (-len(decimals) if decimals else zeros)
        in_words = re.search(rf"(?<![\d.])0?{re.escape(number)}(?!\d)", self.words)
        return bool(self.has(value, step / 2) or in_words)


def _has_names(axis):
    """Whether it has months or converters along it, where others have a scale."""
    if not isinstance(axis.get_major_locator(), FixedLocator):
        return False
    ticks = axis.get_majorticklocs()
    labels = axis.get_major_formatter().format_ticks(ticks)
    with suppress(ValueError):
        numbers = [float(label.replace(",", "").rstrip("+")) for label in labels]
        return not (numbers and np.allclose(numbers, ticks))
    return True


def _lacking(table, axis, values):
    """Of some places along an axis."""
    values = np.asarray(values, float).ravel()
    if _has_names(axis):
        return values[:0]
    if "°" in axis.get_major_formatter()(10):  # a map, on which 190° E is 170° W
        return values[~np.any([table.has(values + turn, 1e-4) for turn in (0, 360, -360)], axis=0)]
    values = values[~table.has(values)]
    if table.years and min(table.years) > 1000:  # a day or a bar's edge lies within its year
        values = values[(values < min(table.years) - 1) | (values > max(table.years) + 1)]
    return values


def _of_points(table, ax, points, transform):
    """A line across a whole plot has its place along one axis only."""
    points = np.asarray(points, float).reshape(-1, 2)
    in_data = transform.contains_branch_seperately(ax.transData)
    for axis, values, counts in zip((ax.xaxis, ax.yaxis), points.T, in_data, strict=True):
        yield from _lacking(table, axis, values) if counts else ()


def _of_bars(table, ax):
    """A bar's two ends, or its length where it is stacked on another or rises from zero."""
    for bars in ax.containers:
        is_upright = bars.orientation == "vertical"
        along, across = (ax.yaxis, ax.xaxis) if is_upright else (ax.xaxis, ax.yaxis)
        for bar in bars:
            (x, y), w, h = bar.get_xy(), bar.get_width(), bar.get_height()
            start, length, side, width = (y, h, x, w) if is_upright else (x, w, y, h)
            if not table.has(length):
                yield from _lacking(table, along, [start, start + length])
            if len(_lacking(table, across, [side + width / 2])):
                yield from _lacking(table, across, [side, side + width])


def _is_stacked_layer(table, ax, path):
    """Whether a filled band's thickness is its value, all along an axis of names."""
    x, y = path.vertices.T
    return _has_names(ax.xaxis) and table.has([np.ptp(y[x == at]) for at in np.unique(x)]).all()


def _of_artist(table, ax, artist):
    if isinstance(artist, Cells):
        yield from artist.values[~table.has(artist.values)]
    elif isinstance(artist, Petals):
        lengths = np.array([np.ptp(np.hypot(*path.vertices.T)) for path in artist.get_paths()])
        yield from lengths[~table.has(lengths)]
    elif isinstance(artist, PathCollection):
        yield from _of_points(table, ax, artist.get_offsets(), ax.transData)
    elif isinstance(artist, LineCollection | PolyCollection):
        for path in artist.get_paths():
            if isinstance(artist, PolyCollection) and _is_stacked_layer(table, ax, path):
                continue
            yield from _of_points(table, ax, path.vertices, artist.get_transform())
    elif isinstance(artist, StepPatch):
        yield from _lacking(table, ax.yaxis, artist.get_data().values)
        yield from _lacking(table, ax.xaxis, artist.get_data().edges)
    elif isinstance(artist, Rectangle):
        if not any(artist in bars for bars in ax.containers):
            corners = artist.get_bbox().get_points()
            yield from _of_points(table, ax, corners, artist.get_data_transform())
    elif artist in ax.lines:
        yield from _of_points(table, ax, artist.get_xydata(), artist.get_transform())
    elif artist in ax.images:
        values = np.ma.filled(artist.get_array().astype(float), np.nan)
        if values.ndim == 2:  # the atlas draws classes, whose limits are on its key
            yield from values[~table.has(values)]
    else:
        raise AssertionError(f"this test cannot read a {type(artist).__name__} yet")


def _texts(figure):
    yield from figure.texts
    for legend in filter(None, [*figure.legends, *(ax.get_legend() for ax in figure.axes)]):
        yield from legend.texts
    for ax in figure.axes:
        yield from (*ax.texts, ax.title, ax._left_title)
        for axis in filter(_has_names, (ax.xaxis, ax.yaxis)):
            yield from axis.get_ticklabels()


def _allow_for_crowding(table, ax):
    """A marker on a map may stand aside, at the end of a line from its true position."""
    for lines in ax.collections if "°" in ax.xaxis.get_major_formatter()(10) else ():
        for ends in lines.get_segments() if isinstance(lines, LineCollection) else ():
            if len(ends) == 2 and not [*_of_points(table, ax, ends[0], ax.transData)]:
                table.numbers = np.union1d(table.numbers, ends[1])


def missing_from(text, figure):
    """What a figure draws or prints and a CSV lacks, each as its artist and a few of the values."""
    table, found = Table(text), []
    for ax in filter(lambda ax: ax.get_frame_on(), figure.axes):  # the others are colour keys
        _allow_for_crowding(table, ax)
        drawn = [*ax.lines, *ax.collections, *ax.patches, *ax.images]
        lacking = [(a, [*_of_artist(table, ax, a)]) for a in drawn if a.get_label() != BACKDROP]
        lacking += [("bars", [*_of_bars(table, ax)])]
        found += [(str(what), np.round(values[:3], 4)) for what, values in lacking if values]
    for label in _texts(figure):
        numbers = NUMBER.findall(NAMES.sub("", label.get_text()))
        if label.get_label() != BACKDROP and not all(map(table.has_printed, numbers)):
            found.append(("text", label.get_text()))
    return found
