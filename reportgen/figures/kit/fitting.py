"""Room for labels that outgrow a figure's fixed margins, as those of other languages do."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.text import Text
from matplotlib.ticker import FixedLocator

from reportgen.figures.kit.lettering import LEADING, LEAST_PT, halved, width_pt

_SLACK = 1.06  # a screen may set letters wider than the font has them
_MOST_SQUEEZE = 0.3  # of the figure's width


def fit(figure: Figure) -> None:
    """Widen the margins, then shrink or wrap what is still too long. What fits is left alone."""
    if not figure.axes:
        return
    left = max(_left_overflow(ax) for ax in figure.axes)
    right = max(_right_overflow(ax) for ax in figure.axes)
    width = 72 * figure.get_figwidth()
    if max(left, right) > 0:
        _squeeze(figure, *(min(max(side, 0) / width, _MOST_SQUEEZE) for side in (left, right)))
    below = 0.0
    for ax in figure.axes:
        x0, y0, x1, y1 = _frame(ax)
        _fit_ticks(ax, x1 - x0)
        gaps = [max(a - x1, x0 - b) for a, c, b, _d in map(_frame, figure.axes) if c == y0]
        gap = min((gap for gap in gaps if gap > -1), default=width)
        room = min(x1 - x0 + gap - 4, x0 + x1, 2 * width - x0 - x1)
        below = max(below, _fit_text(ax.xaxis.label, room, wrap=True))
        tall = min(y0 + y1, 144 * figure.get_figheight() - y0 - y1)
        _fit_text(ax.yaxis.label, tall - 2, wrap=False)
        for text in ax.get_children():
            if isinstance(text, Text) and text not in ax.texts:  # its titles
                centred = text.get_horizontalalignment() == "center"
                _fit_text(text, room if centred else min(x1 - x0 + gap - 4, width - x0), False)
    if below:
        grow(figure, bottom=below)
    if any(_too_long(ax) for ax in figure.axes):
        _wrap_y_labels(figure)


def _frame(ax: Axes) -> tuple[float, ...]:
    """Left, bottom, right and top, in points."""
    return tuple(round(float(x) * 72 / ax.figure.dpi, 3) for x in ax.bbox.extents)


def _names(ax: Axes, axis: str) -> list[Text]:
    """The tick labels, if they were given as words."""
    target = getattr(ax, f"{axis}axis")
    named = ax.axison and isinstance(target.get_major_locator(), FixedLocator)
    return [label for label in target.get_ticklabels() if label.get_text()] if named else []


def _width(text: Text) -> float:
    return width_pt(text.get_text(), float(text.get_fontsize()))


def _left_overflow(ax: Axes) -> float:
    return max((_SLACK * _width(name) + 7 for name in _names(ax, "y")), default=0) - _frame(ax)[0]


def _right_overflow(ax: Axes) -> float:
    if (key := ax.get_legend()) is None:
        return 0
    box = ax.figure.bbox
    return float(key.get_window_extent().x1 - box.x1) * 72 / ax.figure.dpi


def _squeeze(figure: Figure, left: float, right: float) -> None:
    """Narrow the plots and keep the gaps between them. The margins are shares of the width."""
    spans = sorted({tuple(ax.get_position(original=True).intervalx) for ax in figure.axes})
    shrink = (left + right) / sum(b - a for a, b in spans)
    for ax in figure.axes:
        box = ax.get_position(original=True)
        before = sum(b - a for a, b in spans if a < box.x0)
        x0 = box.x0 + left - shrink * before
        ax.set_position((x0, box.y0, box.width * (1 - shrink), box.height))


def _fit_text(text: Text, room: float, wrap: bool) -> float:
    """Shrink a label, or wrap it if it would become too small. Returns the height that it gains."""
    if (width := _width(text)) <= room:
        return 0
    size, gain = float(text.get_fontsize()), 0.0
    if wrap and size * room / width < LEAST_PT + 1 and "\n" not in text.get_text():
        text.set_text(halved(text.get_text()))
        gain = LEADING * size
    text.set_fontsize(max(min(size, size * room / _width(text)), LEAST_PT))
    return gain


def _fit_ticks(ax: Axes, width: float) -> None:
    """Shrink the names along x together until none touches its neighbour."""
    names = _names(ax, "x")
    if len(names) < 2 or ax.get_xscale() != "linear" or names[0].get_rotation():
        return
    low, high = ax.get_xlim()
    at = [name.get_position()[0] * width / (high - low) for name in names]
    share = min(
        (abs(at[n + 1] - at[n]) - 1) * 2 / (_width(names[n]) + _width(names[n + 1]))
        for n in range(len(names) - 1)
    )
    if share < 1:
        ax.tick_params(axis="x", labelsize=max(float(names[0].get_fontsize()) * share, LEAST_PT))


def _too_long(ax: Axes) -> bool:
    """Whether the label of y, at its least size, still leaves the figure."""
    _x0, y0, _x1, y1 = _frame(ax)
    height = 72 * ax.figure.bbox.height / ax.figure.dpi
    return _width(ax.yaxis.label) > min(y0 + y1, 2 * height - y0 - y1)


def _wrap_y_labels(figure: Figure) -> None:
    sides = set()
    for ax in filter(_too_long, figure.axes):
        ax.yaxis.label.set(text=halved(ax.get_ylabel()), size=LEAST_PT + 1)
        sides.add(ax.yaxis.get_label_position())
    line = LEADING * (LEAST_PT + 1) / 72 / figure.get_figwidth()
    _squeeze(figure, line * ("left" in sides), line * ("right" in sides))


def grow(figure: Figure, top: float = 0, bottom: float = 0) -> None:
    """Add points to the margins. The plots keep their size."""
    old = 72 * figure.get_figheight()
    new = old + top + bottom
    figure.set_figheight(new / 72)
    for ax in figure.axes:
        box = ax.get_position(original=True)
        ax.set_position((box.x0, (box.y0 * old + bottom) / new, box.width, box.height * old / new))


def fitted_legend(figure: Figure, entries: dict[str, Any], columns: int) -> Legend:
    """A legend along the top, in smaller letters or on more rows if it would be too wide."""
    widths, columns = [width_pt(label, 1) + 2.1 for label in entries], max(columns, 1)
    room, rows = 72 * figure.get_figwidth() - 4, -(-len(entries) // columns)

    def ems(count: int) -> float:
        least, longer = divmod(len(widths), count)  # matplotlib fills columns, the first longer
        starts = [n * least + min(n, longer) for n in range(count + 1)]
        widest = (max(widths[starts[n] : starts[n + 1]], default=0) for n in range(count))
        return sum(widest) + 1.3 * (count - 1) + 0.8

    while columns > 1 and ems(columns) * (LEAST_PT + 0.5) > room:
        columns -= 1
    size = max(min(8.5, room / ems(columns)), LEAST_PT)
    if more := -(-len(entries) // columns) - rows:
        grow(figure, top=1.55 * size * more)
    return figure.legend(
        entries.values(), entries, loc="upper center", ncols=columns, borderaxespad=0, fontsize=size
    )
