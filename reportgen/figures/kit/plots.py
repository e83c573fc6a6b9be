"""Kinds of plot that several chapters use."""

import itertools
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import Colormap, Normalize, PowerNorm
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from reportgen.figures.kit.labels import tick_text, year_axis
from reportgen.figures.kit.palette import GREY, INK, MIST, SEA
from reportgen.figures.kit.style import BACKDROP, SHADED, canvas, size_mm
from reportgen.waves.theory import Array, Indices
from reportgen.words import worded
from reportgen.words.language import spoken
from reportgen.words.terms import term


class Cells(PolyCollection):
    """The cells of a heat map, with the values that their colours stand for."""

    values: Array


class Petals(PolyCollection):
    """One layer of a rose. The length of each petal is its value."""


def heatmap(
    ax: Axes,
    x_edges: Array,
    y_edges: Array,
    values: Array,
    *,
    colours: Colormap = SEA,
    top: float | None = None,
    gamma: float = 1.0,
    zero_is_blank: bool = True,
) -> ScalarMappable:
    """Cells of any size, rows along y. Each has an edge of its own colour, so no seam shows."""
    shown = np.isfinite(values) & ((values > 0) | (not zero_is_blank))
    top = top or float(values[shown].max(initial=0)) or 1.0
    scale = ScalarMappable(PowerNorm(gamma, 0, top) if gamma != 1 else Normalize(0, top), colours)
    row, column = np.nonzero(shown)
    x = np.stack([x_edges[column], x_edges[column + 1]], axis=1)[:, [0, 1, 1, 0]]
    y = np.stack([y_edges[row], y_edges[row + 1]], axis=1)[:, [0, 0, 1, 1]]
    fills = scale.to_rgba(values[shown])
    cells = Cells(list(np.stack([x, y], axis=2)), fc=fills, ec=fills, lw=0.2)
    cells.values = values[shown]
    cells.set_clip_on(False)  # a clip path for each cell doubles the time that the PDF takes
    ax.add_collection(cells, autolim=False)
    ax.set(xlim=(x_edges[0], x_edges[-1]), ylim=(y_edges[0], y_edges[-1]))
    ax.grid(False)
    ax.figure.set_label(SHADED)
    return scale


def label_cells(
    ax: Axes,
    x_edges: Array,
    y_edges: Array,
    values: Array,
    scale: ScalarMappable,
    least: float | None,
) -> None:
    """Print the values of a heat map, from `least` up, if its cells are large enough."""
    width, height = size_mm(ax)
    cell_w = width * np.diff(x_edges).min() / np.ptp(x_edges)
    cell_h = height * np.diff(y_edges).min() / np.ptp(y_edges)
    if cell_w < 3.2 or cell_h < 2.3:
        return
    digits = 1 if cell_w > 6 and least is not None and least < 1 else 0
    least = 0 if least is None else least if digits else max(least, 0.5)
    size = 7.5 if min(cell_w, cell_h) > 4 else 7
    for row, column in np.argwhere(values >= least):
        value = values[row, column]
        x, y = x_edges[column : column + 2].mean(), y_edges[row : row + 2].mean()
        text = spoken().digits(f"{value:.{digits}f}")
        colour = "white" if np.asarray(scale.norm(value)) > 0.56 else INK
        ax.text(x, y, text, ha="center", va="center_baseline", size=size, color=colour)


def colour_key(ax: Axes, edges: Array, fills: Array, label: str, seam: float = 0) -> Axes:
    """A bar of colours to the right of a plot. An outline `seam` points wide hides the joins."""
    box, width = ax.get_position(), ax.figure.bbox.width / ax.figure.dpi * 25.4
    key = ax.figure.add_axes((box.x1 + 2 / width, box.y0, 2.5 / width, box.height))
    steps = [[(0, a), (1, a), (1, b), (0, b)] for a, b in itertools.pairwise(edges)]
    key.add_collection(PolyCollection(steps, fc=fills, ec=fills, lw=seam, clip_on=False))
    key.set(xlim=(0, 1), ylim=(edges[0], edges[-1]), xticks=[], ylabel=label, frame_on=False)
    key.yaxis.set(ticks_position="right", label_position="right")
    return key


def colour_bar(ax: Axes, scale: ScalarMappable, label: str) -> None:
    """A key to the right of a heat map. It needs 17 mm of margin."""
    levels = np.linspace(0, scale.norm.vmax or 1, 41)
    key = colour_key(ax, levels, scale.to_rgba((levels[:-1] + levels[1:]) / 2), label, seam=0.3)
    key.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    key.yaxis.set_major_formatter(FuncFormatter(tick_text))


def year_map(years: Indices, values: Array, label: str, top: float | None = None) -> Figure:
    """Months against years. A few years lie along the page; many stand side by side."""
    few = len(years) < 5
    height = 16 + 6 * len(years) if few else 54
    figure, (ax,) = canvas(max(height, 30), left=11, right=18, top=3, bottom=7, grid=None)
    year_edges, month_edges = np.append(years, years[-1] + 1) - 0.5, np.arange(13) - 0.5
    x, y = (month_edges, year_edges) if few else (year_edges, month_edges)
    scale = heatmap(ax, x, y, values if few else values.T, top=top, zero_is_blank=False)
    ax.hlines(y, x[0], x[-1], color="white", lw=0.5, label=BACKDROP)
    ax.vlines(x, y[0], y[-1], color="white", lw=0.5 if len(years) < 60 else 0, label=BACKDROP)
    (ax.set_xticks if few else ax.set_yticks)(range(12), spoken().months("abbreviated"))
    year_axis(ax, 12, "y" if few else "x")
    ax.invert_yaxis()
    colour_bar(ax, scale, label)
    return figure


def rose(
    ax: Axes, layers: Array, colours: Sequence[Any], labels: Sequence[str], top: float = 0
) -> None:
    """Petals towards where waves come from, in percent, stacked by layer (rows).

    Roses that are given the same `top`, the longest petal of any, have one scale.
    """
    total = layers.sum(axis=0)
    top = max(top, total.max())
    ticks = MaxNLocator(4, steps=[1, 2, 4, 5, 10]).tick_values(0, top)
    rings = [ring for ring in ticks if 0 < ring <= 1.12 * top]
    turn = np.linspace(0, 2 * np.pi, 73)
    reach = max(rings[-1], top)
    guide: dict[str, Any] = {"color": MIST, "lw": 0.7, "zorder": 0, "label": BACKDROP}
    for ring in rings:
        ax.plot(ring * np.sin(turn), ring * np.cos(turn), **guide)
    cross = [-reach, reach, np.nan, 0, 0], [0, 0, np.nan, -reach, reach]
    ax.plot(*cross, **guide)
    sector = 2 * np.pi / len(total)
    angles = np.arange(len(total))[:, None] * sector + np.linspace(-0.44, 0.44, 4) * sector
    inner = np.zeros(len(total))
    for layer, colour, label in zip(layers, colours, labels, strict=True):
        petals = []
        for n in np.flatnonzero(layer > reach / 400):
            radius = np.repeat([inner[n], inner[n] + layer[n]], 4)
            angle = np.concatenate([angles[n], angles[n][::-1]])
            petals.append(np.column_stack([radius * np.sin(angle), radius * np.cos(angle)]))
        ax.add_collection(Petals(petals, fc=colour, lw=0, label=label, clip_on=False))
        inner += layer
    diagonals = np.array([2, 6, 10, 14])  # ring labels go where the petals are shortest
    quiet = diagonals[np.argmin(sum(total[(diagonals + n) % 16] for n in (-1, 0, 1)))] * sector
    for ring in rings[-1:] if len(rings) < 4 else (rings[1], rings[-1]):
        x, y = ring * np.sin(quiet), ring * np.cos(quiet)
        share = spoken().percent(spoken().digits(f"{ring:g}"))
        ax.text(x, y, share, size=7, color=INK, ha="center", va="center", label=BACKDROP)
    for point, x, y in (("N", 0, 1), ("E", 1, 0), ("S", 0, -1), ("W", -1, 0)):
        letter, out = worded(term(point, "cardinal")), 1.14 * reach
        ax.text(out * x, out * y, letter, size=8, color=GREY, ha="center", va="center")
    ax.set(xlim=(-1.25 * reach, 1.25 * reach), ylim=(-1.25 * reach, 1.25 * reach), aspect="equal")
    ax.set_axis_off()
    ax.figure.set_label(SHADED)


def long_form(axes: Mapping[str, Any], tables: Mapping[str, Array]) -> dict[str, Any]:
    """Tables as CSV columns: one row for each cell, led by the values of the two axes."""
    (rows_name, rows), (columns_name, columns) = axes.items()
    index = {rows_name: np.repeat(rows, len(columns)), columns_name: np.tile(columns, len(rows))}
    return index | {name: np.ravel(table) for name, table in tables.items()}
