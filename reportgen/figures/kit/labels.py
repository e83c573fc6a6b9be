"""The text of ticks, axes and legends, in the language of the report."""

from typing import Literal

from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator

from reportgen.analysis.economy.yields import Yield
from reportgen.waves.calendar import MONTHS
from reportgen.words import _, worded
from reportgen.words.language import spoken
from reportgen.words.terms import term

MONTH_LABELS = [month[:3] for month in MONTHS]  # in English; `month_axis` follows the language
POWER = _("Wave power (kW/m)")


def tick_text(value: float, _position: int | None = None) -> str:
    """A number with thousands marked and a true minus sign."""
    return spoken().digits(f"{round(value, 9) + 0.0:,.9g}").replace("-", "−")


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
