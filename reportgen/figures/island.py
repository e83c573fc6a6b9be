"""The figures of the chapter on the island's grid."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from reportgen.analysis.island.replay import Supply, Week
from reportgen.analysis.results import Results
from reportgen.figures.kit.labels import month_axis
from reportgen.figures.kit.palette import GREY, INK, LILAC, NAVY, ORANGE, PLUM, TEAL
from reportgen.figures.kit.style import NARROW_MM, WIDTH_MM, Drawing, canvas, legend, present
from reportgen.words import _, _p, formats, say, worded

_SOURCES = {
    "sun": (_p("source of power", "Sun"), ORANGE),
    "wind": (_p("source of power", "Wind"), TEAL),
    "waves": (_p("source of power", "Waves"), NAVY),
    "battery": (_("Battery"), LILAC),
    "diesel": (_("Diesel"), GREY),
    "demand": (_("Demand"), INK),
}


def values_narrow(results: Results) -> Drawing:
    """The values for a telephone."""
    return values(results, NARROW_MM)


def values(results: Results, width: float = WIDTH_MM) -> Drawing:
    """What the first MWh of each source is worth in each case, and what one of waves costs."""
    island, cur = present(results.island), results.site.economics.symbol
    cases = [case for case in island.reached if case is not island.without_diesel]
    known = [name for name, value in cases[0].value_per_mwh.items() if value is not None]
    is_narrow = width < WIDTH_MM
    figure, (ax,) = canvas(62 if is_narrow else 54, top=12 if is_narrow else 7, width=width)
    data: dict[str, Any] = {"case": [case.label for case in cases]}
    for at, name in enumerate(known):
        worth = [present(case.value_per_mwh[name]) for case in cases]
        label, colour = _SOURCES[name]
        x = np.arange(len(cases)) + 0.27 * (at - (len(known) - 1) / 2)
        bars = ax.bar(x, worth, 0.25, color=colour, label=worded(label))
        if name == "waves" or not is_narrow:
            ax.bar_label(bars, [formats.sig(value) for value in worth], size=8, padding=1)
        data[f"{name}_per_mwh"] = worth
    if cost := island.lcoe_per_mwh:
        text = say("Cost of waves: {cost}", cost=formats.sig(cost))
        ax.axhline(cost, color=PLUM, ls="--", lw=1.2, label=text)
    names = [worded(case.label) for case in cases]
    ax.set_xticks(range(len(cases)), [n.replace(" ", "\n", 1) if is_narrow else n for n in names])
    ax.margins(y=0.12)
    ax.set(ylabel=f"{cur}/MWh", ylim=(0, None))
    legend(figure, ax, most=2 if is_narrow else 4)
    return Drawing(figure, data | {"cost_of_waves_per_mwh": [cost]})


def seasons(results: Results) -> Drawing:
    """Each month's sun, wind, waves and demand, over their own means."""
    inputs = present(results.island).inputs
    figure, (ax,) = canvas(52, bottom=7)
    data: dict[str, Any] = {"month": np.arange(1, 13)}
    for name, mark in (("sun", "o-"), ("wind", "s-"), ("waves", "D-"), ("demand", "--")):
        if name in inputs:
            (label, colour), percent = _SOURCES[name], 100 * inputs[name].monthly
            ax.plot(percent, mark, color=colour, label=worded(label))
            data[f"{name}_percent_of_mean"] = percent
    month_axis(ax)
    ax.set(ylabel=say("Percent of the yearly mean"), ylim=(0, None))
    legend(figure, ax)
    return Drawing(figure, data)


def week(results: Results) -> Drawing:
    """Who meets each hour's demand in the hardest week, without the wave plant and with it."""
    hardest = present(present(results.island).week)
    panels = [("without", say("Without the wave plant"), hardest.without_plant)]
    if hardest.with_plant:
        panels.append(("with", say("With the wave plant"), hardest.with_plant))
    figure, axes = canvas(14 + 36 * len(panels), rows=len(panels), top=12, bottom=10, down=12)
    data: dict[str, Any] = {
        "time_utc": np.datetime_as_string(hardest.time, "m"),
        "demand_kw": hardest.demand_kw,
    }
    for ax, (key, title, supply) in zip(axes, panels, strict=True):
        data |= {f"{name}_kw_{key}_plant": kw for name, kw in _stack(ax, hardest, supply).items()}
        ax.set_title(title)
    first = formats.date(hardest.clock[0])
    axes[-1].set_xlabel(say("Day of the month at midnight; the week begins on {date}", date=first))
    legend(figure, *axes[::-1])
    return Drawing(figure, data)


def _stack(ax: Axes, hardest: Week, supply: Supply) -> dict[str, Any]:
    drawn = {name: kw for name in list(_SOURCES)[:-1] if (kw := getattr(supply, name)).any()}
    labels, colours = zip(*(_SOURCES[name] for name in drawn), strict=True)
    hours, mw = np.arange(len(hardest.time)) + 0.5, np.array(list(drawn.values())) / 1000
    ax.stackplot(hours, mw, labels=[worded(label) for label in labels], colors=colours, lw=0)
    ax.plot(hours, hardest.demand_kw / 1000, color=INK, lw=0.8, label=worded(_SOURCES["demand"][0]))
    days = hardest.clock.astype("datetime64[D]")
    starts = np.flatnonzero(days[1:] != days[:-1]) + 1
    ax.set_xticks(starts, [str(day.day) for day in days[starts].tolist()])
    ax.set(xlim=hours[[0, -1]], ylabel="MW", ylim=(0, None))
    return drawn
