"""The figures of the data chapter."""

import numpy as np

from reportgen.analysis.results import Results
from reportgen.figures.kit import maps
from reportgen.figures.kit.palette import NAVY, TEAL
from reportgen.figures.kit.plots import long_form, year_map
from reportgen.figures.kit.style import Drawing, canvas, present
from reportgen.words import _, formats, say, worded


def coverage(results: Results) -> Drawing:
    """The share of each month that has data."""
    calendar = present(results.record.calendar)
    figure = year_map(calendar.years, calendar.by_month * 100, say("Coverage (%)"), top=100)
    axes = {"year": calendar.years, "month": np.arange(1, 13)}
    return Drawing(figure, long_form(axes, {"coverage": calendar.by_month}))


def locator(results: Results) -> Drawing:
    """Where the site is."""
    if spot := results.spot:
        return maps.locator(spot.position, results.site.name, spot.shoreline)
    return maps.locator(present(results.position), results.site.name)


def uncertainty(results: Results) -> Drawing:
    """The terms of the uncertainty budget, and their total."""
    budget = present(results.resource.uncertainty)
    sources = {
        "buoy": _("The instrument"),
        "model": _("The wave model, unchecked"),
        "checked": _("The wave model, as checked"),
        "doubted": _("The difference from the reference"),
    }
    may_be_trend = results.trend and results.trend.possible_step
    names = {
        "length": _("The length of the record"),
        "period": _("The energy period"),
        "source": sources[budget.source],
        "step": _("The change in the record") if may_be_trend else _("The jump in the record"),
    }
    labels = [*(names[term] for term in budget.terms), _("All together")]
    shares = np.array([*budget.terms.values(), budget.total_share])
    figure, (ax,) = canvas(11 + 5.5 * len(labels), left=56, top=1, bottom=10, grid="x")
    colours = [TEAL] * len(budget.terms) + [NAVY]
    bars = ax.barh(range(len(labels)), 100 * shares, 0.62, color=colours)
    ax.bar_label(bars, [formats.pct(share, 1) for share in shares], padding=3, size=8.5)
    ax.set_yticks(range(len(labels)), [*map(worded, labels)])
    ax.tick_params(axis="y", length=0)
    ax.set_xlabel(say("Standard uncertainty of the mean power (%)"))
    ax.set(xlim=(0, 115 * budget.total_share), ylim=(len(labels) - 0.45, -0.55))
    return Drawing(figure, {"term": [*budget.terms, "total"], "share": shares})
