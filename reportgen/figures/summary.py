"""The map of page one, and the chart of costs that the economics chapter and the brief print."""

import numpy as np

from reportgen.analysis.economy.published import MATURE_YEAR
from reportgen.analysis.results import Results
from reportgen.figures.data import locator as locator
from reportgen.figures.kit.lettering import LEAST_PT, width_pt
from reportgen.figures.kit.palette import GREY, INK, MIST, NAVY, ORANGE, TEAL
from reportgen.figures.kit.style import NARROW_MM, Drawing, canvas
from reportgen.words import _, formats, say

_BACKING = {"fc": "white", "lw": 0, "pad": 0.5}  # keeps the lines out of a name


def costs_narrow(results: Results) -> Drawing:
    """The costs for a telephone, with each name above its bar."""
    return costs(results, narrow=True)


def costs(results: Results, narrow: bool = False) -> Drawing:
    """The cost of energy beside the tariff, the sector's targets and the alternatives."""
    verdict = results.verdict
    assert verdict and verdict.lcoe_per_mwh and verdict.lcoe_at_targets_per_mwh
    cost, tariff, cur = verdict.lcoe_per_mwh, verdict.tariff_per_mwh, results.site.economics.symbol
    given = verdict.cost_basis == "user"
    here = _("This site, at the price given") if given else _("This site, at today's costs")
    mature = _("This site, if the sector matures"), *verdict.lcoe_at_targets_per_mwh, MATURE_YEAR
    rows = [
        (here, *(verdict.lcoe_range_per_mwh or (cost, cost)), verdict.cost_year),
        *([] if verdict.is_quote else [mature]),
        *((other.name, other.low, other.high, other.year) for other in verdict.benchmarks),
    ]
    if narrow:
        height = 11 + 10 * len(rows)
        figure, (ax,) = canvas(height, left=2, right=22, top=5, bottom=6, width=NARROW_MM, grid="x")
    else:
        height = 10 + 5 * len(rows)
        figure, (ax,) = canvas(height, left=66, right=26, top=4.5, bottom=5.5, grid="x")
    top = -0.8 if narrow else -0.6
    worth = verdict.grid_worth.value_per_mwh if verdict.grid_worth else None
    price = worth if verdict.rests_on_grid else tariff
    reach = 1.03 * max(cost, price or 0, *(row[2] for row in rows))
    for at, row in enumerate(rows):
        low, high = row[1:3]
        colour = NAVY if at == 0 else TEAL if at < 3 - verdict.is_quote else GREY
        edge = 1.2 if high - low < reach / 200 else 0  # so that a single value still shows
        ax.barh(at, high - low, 0.36 if narrow else 0.62, low, color=colour, ec=colour, lw=edge)
        text = (
            formats.span((low, high), 2 if row is mature else 3)
            if high > low
            else formats.sig(high)
        )
        ax.text(1.03 * reach, at, text, va="center_baseline", size=8.5, color=INK)
    ax.plot(cost, 0, "o", ms=4.5, color="white", mec=NAVY, mew=1.1, zorder=4)
    if price:
        ax.axvline(price, color=ORANGE, ls="--", lw=1.2, zorder=2)
        label = say("Tariff: {tariff}", tariff=formats.exact(tariff))
        if verdict.rests_on_grid:
            label = say("Worth to the grid: {value}", value=formats.sig(worth))
        side = "right" if price > 0.8 * reach else "center"
        side = "left" if narrow and price < 0.2 * reach else side
        ax.text(price, top - 0.12, label, ha=side, va="bottom", size=8.5, color=INK)
    labels = [
        say("{name} ({year} prices)", name=name, year=year)
        if year
        else say("{name} (undated)", name=name)
        for name, _low, _high, year in rows
    ]
    if narrow:
        ax.set_yticks([])
        ax.spines["left"].set_visible(False)
        room = (NARROW_MM - 4) * 72 / 25.4
        size = float(np.clip(room / max(width_pt(text, 1) for text in labels), LEAST_PT, 8.5))
        for at, text in enumerate(labels):
            ax.text(0, at - 0.22, text, va="bottom", size=size, bbox=_BACKING)
            ax.axhline(at + 0.3, xmax=1.3, color=MIST, lw=0.6, clip_on=False, zorder=1)
    else:
        ax.set_yticks(range(len(rows)), labels)
    ax.tick_params(axis="y", length=0)
    ax.set(xlim=(0, reach), ylim=(len(rows) - (0.7 if narrow else 0.45), top))
    ax.text(1.03 * reach, top - 0.12, f"{cur}/MWh", va="bottom", size=8.5, color=INK)
    headings = "name", "low_per_mwh", "high_per_mwh", "price_year"
    columns = dict(zip(headings, zip(*rows, strict=True), strict=True))
    columns |= {"central_per_mwh": (cost,), "tariff_per_mwh": (tariff,)}
    return Drawing(figure, columns | ({"worth_per_mwh": [worth]} if verdict.rests_on_grid else {}))
