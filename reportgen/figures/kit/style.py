"""The look of every figure, and the way to SVG."""

import io
import re
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

import matplotlib as mpl
import numpy as np
from cycler import cycler
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from reportgen.analysis.economy.yields import Yield
from reportgen.figures.kit import lettering
from reportgen.figures.kit.fitting import fit, fitted_legend
from reportgen.figures.kit.spots import Spot
from reportgen.waves.calendar import MONTHS
from reportgen.words import _, worded
from reportgen.words.language import spoken
from reportgen.words.terms import term

# The UK Government Analysis Function's accessible palette.
NAVY, TEAL, PLUM, ORANGE, INK, LILAC = PALETTE = (
    "#12436d", "#28a197", "#801650", "#f46a25", "#3d3d3d", "#a285d1",
)  # fmt: skip
GREY, PALE, MIST = "#8b949e", "#cfe0ee", "#e6e9ed"
DASHES = ("-", "--", "-.", ":")
SEA = LinearSegmentedColormap.from_list("sea", ["#eef6f8", "#a5d8d3", TEAL, NAVY])
WARM = LinearSegmentedColormap.from_list("warm", ["#fdf3ea", "#fbc294", ORANGE, PLUM])
ZONES = {
    "suitable": (NAVY, "o"),
    "intermediate": (TEAL, "s"),
    "exclusion": (ORANGE, "v"),
    "unclassed": (GREY, "D"),
}

FONT = lettering.FONT
FONT_FOLDER = lettering.FONT_FOLDER
WIDTH_MM = 170.0
NARROW_MM = 88.0  # what a telephone shows at full size
SHADED = "shaded"  # the label of a figure with a colour scale
MONTH_LABELS = [month[:3] for month in MONTHS]  # in English; `month_axis` follows the language
POWER = _("Wave power (kW/m)")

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
    "xtick.color": GREY,
    "ytick.color": GREY,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "xtick.labelsize": 8.5,
    "ytick.labelsize": 8.5,
    "xtick.major.size": 2.5,
    "ytick.major.size": 2.5,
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


def tick_text(value: float, _position: int | None = None) -> str:
    """A number with thousands marked and a true minus sign."""
    return spoken().digits(f"{round(value, 9) + 0.0:,.9g}").replace("-", "−")


def legend(figure: Figure, *axes: Axes, most: int = 6) -> None:
    """One legend along the top of the figure."""
    entries: dict[str, Any] = {}
    for ax in axes:
        for handle, label in zip(*ax.get_legend_handles_labels(), strict=True):
            entries.setdefault(label, handle)
    fitted_legend(figure, entries, min(len(entries), most))


def month_axis(ax: Axes, short: bool = False) -> None:
    """The twelve months along x, at 0 to 11."""
    ax.set_xticks(range(12), spoken().months("narrow" if short else "abbreviated"))
    ax.set_xlim(-0.6, 11.6)


def year_axis(ax: Axes, most: int = 8, axis: Literal["x", "y"] = "x") -> None:
    """Whole years, without a thousands mark."""
    target = ax.xaxis if axis == "x" else ax.yaxis
    target.set_major_locator(MaxNLocator(most, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    target.set_major_formatter(FuncFormatter(lambda value, _position: f"{value:.0f}"))


def short(text: str, width: int = 22) -> str:
    """A name, worded and cut to fit. A leading underscore would hide it in a legend."""
    text = worded(text)
    cut = text if len(text) <= width else text[: width - 1].rstrip() + "…"
    return f" {cut}" if cut.startswith("_") else cut


def device_name(device: Yield, width: int = 19) -> str:
    """A converter's name, cut to fit, with its mark if it is outside its depth."""
    return short(device.name, width) + device.label.removeprefix(device.name)


def zone_name(zone: str) -> str:
    """A zone, as a legend names it."""
    return worded(term(zone, "zone")).capitalize()


def column(rows: Sequence[Any], name: str) -> np.ndarray:
    """One field of some results as numbers, with NaN for None."""
    return np.array([getattr(row, name) for row in rows], float)
