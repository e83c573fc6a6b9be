"""The figures of the extremes and access chapter."""

from typing import Any

import numpy as np

from reportgen.analysis.results import Results
from reportgen.figures.kit.labels import month_axis, tick_text
from reportgen.figures.kit.palette import DASHES, GREY, INK, NAVY, ORANGE, PALE, PALETTE, SEA, WARM
from reportgen.figures.kit.plots import heatmap, label_cells, long_form
from reportgen.figures.kit.style import BACKDROP, Drawing, canvas, column, legend, present
from reportgen.waves.calendar import MONTHS
from reportgen.waves.record import PERIODS
from reportgen.words import _, _n, _p, formats, say, worded


def return_levels(results: Results) -> Drawing:
    """Wave height against return period."""
    found = present(results.extremes)
    years, fitted = column(found.curve, "years"), [level.pareto for level in found.curve]
    data = {"years": years} | {f"{end}_m": column(fitted, end) for end in ("value", "low", "high")}
    data["exponential_m"] = column(found.curve, "exponential_m")
    figure, (ax,) = canvas(58, right=5)
    interval = say("{level:.0%} interval", level=0.95)
    ax.fill_between(years, data["low_m"], data["high_m"], color=PALE, lw=0, label=interval)
    ax.plot(years, data["value_m"], color=NAVY, label=say("Best fit"))
    ax.plot(years, data["exponential_m"], color=ORANGE, ls="--", label=say("Exponential tail"))
    shown = found.peak_return_years >= years[0]
    storms = found.peak_return_years[shown], found.peak_hs_m[shown]
    ax.plot(*storms, "o", color=INK, ms=2.6, label=worded(_p("observed peaks", "Storms")))
    if 3 * found.observed_years < 100:
        ax.axvline(3 * found.observed_years, color=GREY, ls=":", label=say("Extrapolation starts"))
    top = 1.3 * max(data["value_m"][-1], data["exponential_m"][-1], found.peak_hs_m[0])
    ax.set(xscale="log", xlabel=say("Return period (years)"), ylabel="Hs (m)")
    ticks = 1, 2, 5, 10, 20, 50, 100
    ax.set_xticks(ticks, [*map(tick_text, ticks)])
    ax.set(xlim=(years[0], max(100, found.peak_return_years[0]) * 1.04))
    ax.set_ylim(top=min(ax.get_ylim()[1], top), bottom=0.95 * found.threshold_m)
    ax.minorticks_off()
    legend(figure, ax)
    data |= {"storm_years": found.peak_return_years, "storm_hs_m": found.peak_hs_m}
    data["extrapolation_from_years"] = np.array([3 * found.observed_years])
    return Drawing(figure, data)


def thresholds(results: Results) -> Drawing:
    """How the fit depends on the threshold."""
    found = present(results.extremes)
    names = ("threshold_m", "shape", "shape_error", "hs_50_m", "cautious_hs_50_m", "peaks")
    data = {name: column(found.thresholds, name) for name in names}
    threshold, shape, error, fitted, cautious, _peaks = data.values()
    figure, (left, right) = canvas(48, 2, left=15)
    left.fill_between(threshold, shape - error, shape + error, color=PALE, lw=0)
    left.plot(threshold, shape, color=NAVY, marker=".")
    right.plot(threshold, fitted, color=NAVY, marker=".", label=say("Best fit"))
    label = worded(_p("estimate", "Cautious"))
    right.plot(threshold, cautious, color=ORANGE, ls="--", marker=".", label=label)
    for ax, label in ((left, say("Shape of the tail")), (right, say("50-year Hs (m)"))):
        ax.axvline(found.threshold_m, color=GREY, ls=":", label=say("Threshold used"))
        ax.set(xlabel=say("Threshold (m)"), ylabel=label)
    legend(figure, right)
    band = {"shape_low": shape - error, "shape_high": shape + error}
    return Drawing(figure, data | band | {"threshold_used_m": [found.threshold_m]})


def contours(results: Results) -> Drawing:
    """The contours over the record.

    The CSV is for design programs, so it has one sea state of a contour in each row, and only
    numbers. The record's readings are not in it.
    """
    found = present(results.contours)
    rings = list(found.by_years.values())
    figure, (ax,) = canvas(68, top=3, right=32)
    # Dots as the round ends of one broken line, which a PDF draws far faster than markers.
    x = found.seen_period_s[:, None] + [0, 0.01, np.nan]
    y = found.seen_hs_m[:, None] + [0, 0, np.nan]
    dots: dict[str, Any] = {"lw": 1.6, "alpha": 0.6, "solid_capstyle": "round", "snap": False}
    ax.plot(x.ravel(), y.ravel(), color=GREY, label=BACKDROP, **dots)
    for n, ring in reversed(list(enumerate(rings))):
        count = 1 if ring.years == 1 else max(ring.years, 2)
        label = _n("{amount} year", "{amount} years", count, amount=formats.exact(ring.years))
        closed = (np.append(values, values[0]) for values in (ring.period_s, ring.hs_m))
        colour, dash = PALETTE[n % len(PALETTE)], DASHES[n % len(DASHES)]
        ax.plot(*closed, color=colour, ls=dash, lw=1.2, label=worded(label))
    ax.plot([], [], "o", color=GREY, ms=2, label=say("Readings"))
    ax.set(xlabel=f"{PERIODS[found.period][0]} (s)", ylabel="Hs (m)")
    ax.set(xlim=(0, None), ylim=(0, None))
    ax.legend(loc="upper left", bbox_to_anchor=(1.01, 1), borderaxespad=0, handlelength=2.2)
    years = np.concatenate([np.full(len(ring.hs_m), ring.years) for ring in rings])
    data = {
        "return_years": years,
        "hs_m": np.concatenate([ring.hs_m for ring in rings]),
        f"{found.period}_s": np.concatenate([ring.period_s for ring in rings]),
        "duration_h": np.full(len(years), found.sea_state_hours),
    }
    return Drawing(figure, data)


def windows(results: Results) -> Drawing:
    """Time inside calm spells, and the wait for one, by month."""
    cases = present(results.access).windows
    names = [_("{height:g} m, {hours} h", height=case.hs_m, hours=case.hours) for case in cases]
    share = np.array([case.monthly_share for case in cases])
    wait = np.array([case.monthly_wait_days for case in cases])
    figure, axes = canvas(13 + 5 * len(cases), 2, left=21, top=6, bottom=7, across=5)
    edges = np.arange(13) - 0.5, np.arange(len(cases) + 1) - 0.5
    panels = (
        (say("Time in a calm spell (%)"), 100 * share, SEA),
        (say("Mean wait for one (days)"), wait, WARM),
    )
    for ax, (title, values, colours) in zip(axes, panels, strict=True):
        scale = heatmap(ax, *edges, values, colours=colours, zero_is_blank=False)
        label_cells(ax, *edges, values, scale, None)
        month_axis(ax, short=True)
        ax.set(title=title, yticks=[], xlim=(-0.5, 11.5), ylim=(len(cases) - 0.5, -0.5))
    axes[0].set_yticks(range(len(cases)), [*map(worded, names)])
    tables = {"share_of_time": share, "wait_days": wait}
    return Drawing(figure, long_form({"window": [*map(str, names)], "month": MONTHS}, tables))
