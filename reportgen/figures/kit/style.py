"""The look of every figure, and the way to SVG."""

import io
import re
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal, TypeVar

import matplotlib as mpl
import numpy as np
from cycler import cycler
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from reportgen.figures.kit import lettering
from reportgen.figures.kit.fitting import fit, fitted_legend
from reportgen.figures.kit.labels import tick_text
from reportgen.figures.kit.palette import GREY, INK, MIST, NAVY, PALETTE
from reportgen.figures.kit.spots import Spot

T = TypeVar("T")

FONT = lettering.FONT
FONT_FOLDER = lettering.FONT_FOLDER
WIDTH_MM = 170.0
NARROW_MM = 88.0  # what a telephone shows at full size
SHADED = "shaded"  # the label of a figure with a colour scale
BACKDROP = "_backdrop"  # the label of what only helps the eye, and so is not in the figure's CSV
_WIDEST_NAMES = 0.34  # of a figure; a wider margin would leave a telephone no room for the plot

_TICKS = {"color": GREY, "labelcolor": INK, "labelsize": 8.5, "major.size": 2.5}
_STYLE: dict[Any, Any] = {
    "font.family": [FONT, "DejaVu Sans"],
    "font.size": 9,
    "text.color": INK,
    "text.parse_math": False,  # dollar signs are money here
    "axes.edgecolor": GREY,
    "axes.labelcolor": INK,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 9.5,
    "axes.titlelocation": "left",
    "axes.titlecolor": NAVY,
    "axes.titley": 1.0,
    "axes.titlepad": 4,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-6, 9),
    "axes.prop_cycle": cycler(color=PALETTE),
    "grid.color": MIST,
    "grid.linewidth": 0.6,
    "lines.linewidth": 1.4,
    "lines.markersize": 3.5,
    "legend.frameon": False,
    "legend.fontsize": 8.5,
    "legend.handlelength": 1.6,
    "legend.columnspacing": 1.3,
    "legend.handletextpad": 0.5,
    **{f"{axis}tick.{key}": value for axis in "xy" for key, value in _TICKS.items()},
    "svg.fonttype": "none",
    "svg.hashsalt": "reportgen",
}


@dataclass(frozen=True)
class Drawing:
    """A figure, and the columns of its CSV, which is always English. Shorter ones are padded."""

    figure: Figure
    data: Mapping[str, Any]
    spots: Sequence[Spot] = ()

    @property
    def size(self) -> tuple[int, ...]:
        """Its width and height in CSS pixels."""
        return tuple(round(96 * x) for x in self.figure.get_size_inches())

    @property
    def is_shaded(self) -> bool:
        """Whether it has a colour scale, on which darker means more."""
        return self.figure.get_label() == SHADED or any(
            layer.get_array() is not None
            for ax in self.figure.axes
            for layer in (*ax.images, *ax.collections)
        )

    @property
    def row_names(self) -> tuple[float, ...]:
        """The left margin's width, and the room above and below its plots, as shares of the whole.

        It is empty unless what that margin says is true of every plot beside it.
        """
        plots = [(ax, ax.get_position()) for ax in self.figure.axes if ax.get_frame_on()]
        left = min((box.x0 for _ax, box in plots), default=1)
        rows = {round(box.y0, 3): ax for ax, box in plots if box.x0 < left + 1e-3}
        for ax, box in plots:
            first = rows.get(round(box.y0, 3))
            if not (first and ax.axison) or ax.get_ylim() != first.get_ylim():
                return ()
            if ax.get_ylabel() not in ("", first.get_ylabel()):
                return ()
        if left > _WIDEST_NAMES:
            return ()
        spare = 1.5 / 25.4 / self.figure.get_figheight()  # for half a label at either end
        top, bottom = 1 - max(box.y1 for _ax, box in plots), min(box.y0 for _ax, box in plots)
        return float(left), float(max(top - spare, 0)), float(max(bottom - spare, 0))


@cache
def _register_font() -> None:
    font_manager.fontManager.addfont(FONT_FOLDER / "SourceSansPro-Regular.ttf")


def draw(function: Callable[..., Drawing], *arguments: Any) -> tuple[str, Drawing]:
    """Run a drawing function in our style, whatever the user's own matplotlibrc says."""
    _register_font()
    defaults = {k: v for k, v in mpl.rcParamsDefault.items() if k != "backend"}
    with mpl.rc_context(defaults | _STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the reader's own fonts fill in
        drawing = function(*arguments)
        fit(drawing.figure)
        for axis in (axis for ax in drawing.figure.axes for axis in (ax.xaxis, ax.yaxis)):
            if not axis.get_label_text():  # or every tick is measured, to place an empty label
                axis.set_label_coords(0, 0)
        out = io.StringIO()
        drawing.figure.savefig(out, format="svg", metadata={"Date": None, "Creator": None})
    svg = re.sub(r"(?s)<!DOCTYPE.*?>|<metadata>.*?</metadata>", "", out.getvalue())
    return svg.replace("'DejaVu Sans'", "sans-serif"), drawing


def canvas(
    height: float,
    columns: int = 1,
    rows: int = 1,
    *,
    left: float = 14,
    right: float = 3,
    top: float = 7,
    bottom: float = 11,
    across: float = 16,
    down: float = 16,
    width: float = WIDTH_MM,
    grid: Literal["x", "y"] | None = "y",
) -> tuple[Figure, list[Axes]]:
    """A figure with fixed margins in millimetres, which draws twice as fast as a fitted one."""
    figure = Figure(figsize=(width / 25.4, height / 25.4))
    w = (width - left - right - across * (columns - 1)) / columns
    h = (height - top - bottom - down * (rows - 1)) / rows
    axes = []
    for row in range(rows):
        for column in range(columns):
            x, y = left + column * (w + across), height - top - h - row * (h + down)
            ax = figure.add_axes((x / width, y / height, w / width, h / height))
            steps = [1, 2, 5, 10] if w > 42 else [1, 2, 3, 4, 5, 10]  # or ticks may crowd
            ax.xaxis.set_major_locator(MaxNLocator(max(int(w / 14), 3), steps=steps))
            ax.yaxis.set_major_locator(MaxNLocator(max(int(h / 8), 3), steps=[1, 2, 5, 10]))
            for axis in (ax.xaxis, ax.yaxis):
                axis.set_major_formatter(FuncFormatter(tick_text))
            if grid:
                ax.grid(axis=grid)
            axes.append(ax)
    return figure, axes


def size_mm(ax: Axes) -> tuple[float, float]:
    """The width and height of a plot's frame."""
    return ax.bbox.width / ax.figure.dpi * 25.4, ax.bbox.height / ax.figure.dpi * 25.4


def legend(figure: Figure, *axes: Axes, most: int = 6) -> None:
    """One legend along the top of the figure."""
    entries: dict[str, Any] = {}
    for ax in axes:
        for handle, label in zip(*ax.get_legend_handles_labels(), strict=True):
            entries.setdefault(label, handle)
    fitted_legend(figure, entries, min(len(entries), most))


def present(result: T | None) -> T:
    """Assert that a result exists. A template asks for a figure only if its result does."""
    assert result is not None
    return result


def column(rows: Sequence[Any], name: str) -> np.ndarray:
    """One field of some results as numbers, with NaN for None."""
    return np.array([getattr(row, name) for row in rows], float)
