"""The figures of the wave-climate chapter."""

import itertools
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from reportgen.analysis.power.joint import Joint
from reportgen.analysis.results import Results
from reportgen.figures.kit.labels import POWER, month_axis, short, tick_text, year_axis
from reportgen.figures.kit.palette import DASHES, INK, NAVY, ORANGE, PALE, SEA, TEAL, WARM
from reportgen.figures.kit.plots import colour_bar, heatmap, label_cells, long_form, rose, year_map
from reportgen.figures.kit.style import Drawing, canvas, column, legend, present
from reportgen.waves.calendar import MONTHS
from reportgen.waves.geography import COMPASS
from reportgen.waves.record import PERIODS
from reportgen.words import _, _p, say, worded
from reportgen.words.terms import term

_HS = "Hs (m)"


def _period(results: Results) -> str:
    return f"{results.resource.period_symbol} (s)"


def _cells(tables: Sequence[Joint], rows: str, columns: str) -> dict[str, list[Any]]:
    """Joint tables as CSV columns, without their empty classes."""
    names = ("table", f"{rows}_from", f"{rows}_to", f"{columns}_from", f"{columns}_to")
    cells = [
        (t.name, *t.row_edges[i : i + 2], *t.column_edges[j : j + 2], t.time[i, j], t.energy[i, j])
        for t in tables
        for i, j in np.argwhere(t.time > 0)
    ]
    headings = (*names, "share_of_time", "share_of_energy")
    return {name: [cell[n] for cell in cells] for n, name in enumerate(headings)}


def months(results: Results) -> Drawing:
    """Mean power by month, with the range of single years."""
    rows = present(results.climate).months
    mean, low, high = (column(rows, f"{name}_kw_m") for name in ("mean", "least", "greatest"))
    figure, (ax,) = canvas(56, bottom=7)
    ax.bar(range(12), mean, 0.66, color=NAVY, label=say("Mean of the month"))
    if np.isfinite(low).any():
        label = say("Calmest to strongest year")
        ax.vlines(range(12), low, high, color=ORANGE, lw=1.6, label=label)
    data = {"month": MONTHS, "mean_kw_m": mean, "least_kw_m": low, "greatest_kw_m": high}
    if np.isfinite(mean).all():
        year = results.resource.monthly_table_mean_kw_m or results.resource.mean_power_kw_m
        ax.axhline(year, color=TEAL, ls="--", lw=1.1, label=say("Mean of the year"))
        data["mean_of_year_kw_m"] = [year]
    ax.set_ylabel(worded(POWER))
    month_axis(ax)
    legend(figure, ax)
    return Drawing(figure, data)


def month_by_year(results: Results) -> Drawing:
    """Mean power in every month of the record."""
    climate = present(results.climate)
    assert climate.years is not None and climate.month_by_year_kw_m is not None
    axes = {"year": climate.years, "month": np.arange(1, 13)}
    figure = year_map(climate.years, climate.month_by_year_kw_m, worded(POWER))
    return Drawing(figure, long_form(axes, {"mean_kw_m": climate.month_by_year_kw_m}))


def sea_states(results: Results) -> Drawing:
    """Time and energy over height and period."""
    table = present(results.climate).sea_states
    figure, axes = canvas(float(np.clip(20 + 3.4 * len(table.time), 58, 88)), 2, left=12, across=12)
    panels = (
        (say("Share of the time (%)"), table.time, SEA),
        (say("Share of the energy (%)"), table.energy, WARM),
    )
    for ax, (title, shares, colours) in zip(axes, panels, strict=True):
        edges = table.column_edges, table.row_edges
        scale = heatmap(ax, *edges, shares * 100, colours=colours, gamma=0.7)
        label_cells(ax, *edges, shares * 100, scale, 0.05)
        ax.set(title=title, xlabel=_period(results))
        if len(table.column_edges) <= 12:
            ax.set_xticks(table.column_edges)
        if len(table.row_edges) <= 12:
            ax.set_yticks(table.row_edges)
        if not ax.texts:  # too many classes to print: the shading needs a key
            box = ax.get_position()
            ax.set_position((box.x0, box.y0, box.width - 0.055, box.height))
            colour_bar(ax, scale, "")
    axes[0].set_ylabel(_HS)
    return Drawing(figure, _cells([table], "hs_m", "period_s"))


def seasons(results: Results) -> Drawing:
    """The same tables for each season."""
    tables = present(results.climate).sea_states_by_season
    figure, axes = canvas(72, len(tables), 2, left=12, right=18, across=4, down=5)
    rows = ("time", say("Time (%)"), SEA), ("energy", say("Energy (%)"), WARM)
    for row, (name, label, colours) in enumerate(rows):
        top = 100 * max(getattr(table, name).max() for table in tables)
        for index, table in enumerate(tables):
            ax = axes[row * len(tables) + index]
            shares = getattr(table, name) * 100
            shares[shares < 0.01] = 0
            edges = table.column_edges, table.row_edges
            scale = heatmap(ax, *edges, shares, colours=colours, top=top, gamma=0.6)
            ax.tick_params(labelleft=index == 0, labelbottom=row == 1)
            ax.set_ylabel(_HS if index == 0 else "")
            if row:
                ax.set_xlabel(_period(results))
            else:
                ax.set_title(short(table.name, 84 // len(tables)))
        colour_bar(ax, scale, label)
    return Drawing(figure, _cells(tables, "hs_m", "period_s"))


def _petals(table: Joint, year: Joint) -> Joint:
    """A table in up to five classes of height, the same for every rose of the report."""
    usual = int(np.searchsorted(np.cumsum(year.energy.sum(axis=1)), 0.9)) + 1
    starts = np.arange(0, len(year.time), -(-usual // 5))[:5]
    time, energy = (np.add.reduceat(shares, starts) for shares in (table.time, table.energy))
    return Joint(table.name, year.row_edges[[*starts, -1]], table.column_edges, time, energy)


def _rose(ax: Axes, table: Joint, name: str, year: Joint) -> None:
    petals = _petals(table, year)
    edges = petals.row_edges[:-1]
    labels = [say("Hs {low:g}–{high:g} m", low=a, high=b) for a, b in itertools.pairwise(edges)]
    colours = (SEA if name == "time" else WARM)(np.linspace(0.25, 1, len(edges)))
    layers = getattr(petals, name) * 100
    rose(ax, layers, list(colours), [*labels, say("Hs over {low:g} m", low=edges[-1])])


def _rose_data(tables: Sequence[Joint], year: Joint) -> dict[str, list[Any]]:
    """Every class of height, and beside those the wider classes that the petals show."""
    petals = _cells([_petals(table, year) for table in tables], "hs_m", "direction_deg")
    drawn = {f"petal_{name}": values for name, values in petals.items()}
    return _cells(tables, "hs_m", "direction_deg") | drawn


def roses(results: Results) -> Drawing:
    """Roses of time and of energy, for the year and each season."""
    directions = present(present(results.climate).directions)
    tables = [directions.year, *(directions.seasons if len(directions.seasons) > 1 else ())]
    size = min(166 / len(tables), 38)
    side = (170 - size * len(tables)) / 2
    margins = {"left": side, "right": side, "top": 6, "bottom": 7, "across": 0, "down": 7}
    figure, axes = canvas(2 * size + 20, len(tables), 2, **margins, grid=None)
    titles = {"time": say("Share of the time"), "energy": say("Share of the energy")}
    for row, (name, title) in enumerate(titles.items()):
        panels = axes[row * len(tables) : (row + 1) * len(tables)]
        for ax, table in zip(panels, tables, strict=True):
            _rose(ax, table, name, directions.year)
            if not row:
                ax.set_title(short(table.name, 100 // len(tables)), loc="center")
        handles, labels = panels[0].get_legend_handles_labels()
        anchor = (0.56, panels[0].get_position().y0)
        figure.legend(
            handles, labels, loc="upper center", bbox_to_anchor=anchor, ncols=5, borderaxespad=0
        )
        figure.text(0.01, anchor[1] - 0.036, title, color=NAVY, size=9.5, va="center")
    return Drawing(figure, _rose_data(tables, directions.year))


def period_roses(results: Results) -> Drawing:
    """Roses of time for each band of period, which tell wind sea from swell."""
    directions = present(present(results.climate).directions)
    tables = directions.period_bands
    side = (170 - 41 * len(tables)) / 2
    margins = {"left": side, "right": side, "top": 13, "bottom": 0, "across": 0}
    figure, axes = canvas(54, len(tables), 1, **margins, grid=None)
    for ax, table, share in zip(axes, tables, directions.band_time, strict=True):
        _rose(ax, table, "time", directions.year)
        title = say("{band} ({share:.0%} of time)", band=table.name, share=share)
        ax.set_title(title, loc="center", size=9)
    legend(figure, axes[0])
    bands = {"band": [table.name for table in tables], "band_share_of_time": directions.band_time}
    return Drawing(figure, _rose_data(tables, directions.year) | bands)


def power_tables(results: Results) -> Drawing:
    """Time over power and height, power and period, and direction and height."""
    climate = present(results.climate)
    panels = [
        (climate.hs_by_power, _HS, "hs_power"),
        (climate.period_by_power, _period(results), "period_power"),
    ]
    if climate.directions:
        panels.append((climate.directions.year, _HS, "hs_direction"))
    figure, axes = canvas(54, len(panels), left=12, right=18, top=3, across=13)
    top = 100 * max(table.time.max() for table, _, _ in panels)
    for ax, (table, label, name) in zip(axes, panels, strict=True):
        steps = np.arange(len(table.column_edges), dtype=float)
        scale = heatmap(ax, steps, table.row_edges, table.time * 100, top=top, gamma=0.5)
        if name == "hs_direction":
            letters = [worded(term(point, "cardinal")) for point in COMPASS[::4]]
            ax.set_xticks(steps[:-1:4] + 0.5, letters)
        else:
            every = 2 if len(steps) > 16 / len(panels) else 1
            ax.set_xticks(steps[:-1:every], [*map(tick_text, table.column_edges[:-1:every])])
        ax.set(ylabel=label, xlabel=say("Coming from") if name == "hs_direction" else worded(POWER))
    colour_bar(ax, scale, say("Share of the time (%)"))
    named = [Joint(name, t.row_edges, t.column_edges, t.time, t.energy) for t, _, name in panels]
    return Drawing(figure, _cells(named, "row", "column"))


def exceedance(results: Results) -> Drawing:
    """How often each height and each power is exceeded."""
    curve = present(results.climate).exceedance
    figure, axes = canvas(48, 2, top=3, right=5)
    ticks = 0.1, 1, 10, 100
    for ax, values, label in zip(axes, (curve.hs_m, curve.power_kw_m), (_HS, POWER), strict=True):
        ax.plot(values, curve.share * 100, color=NAVY)
        ax.set(xlabel=worded(label), yscale="log", ylim=(0.1, 110), xlim=(0, None))
        ax.set_yticks(ticks, [*map(tick_text, ticks)])
        ax.minorticks_off()
        ax.grid(axis="x")
    axes[0].set_ylabel(say("Time exceeded (%)"))
    data = {"share_exceeded": curve.share, "hs_m": curve.hs_m, "power_kw_m": curve.power_kw_m}
    return Drawing(figure, data)


def peaks(results: Results) -> Drawing:
    """For each season and year, the mean of the months' highest seas and of their periods."""
    climate = present(results.climate)
    figure, axes = canvas(50, 2, bottom=7, right=5)
    data: dict[str, Any] = {"year": climate.years}
    for index, season in enumerate(s for s in climate.seasons if s.peak_hs_m):
        series = season.yearly_peak_hs_m, season.yearly_peak_period_s
        label, dash = short(season.name, 100 // len(climate.seasons)), DASHES[index % 4]
        for ax, values, name in zip(axes, series, ("hs_m", "period_s"), strict=True):
            ax.plot(data["year"], np.array(values), ls=dash, marker=".", lw=1.1, label=label)
            data[f"{name}: {season.name}"] = values
    for ax, label in zip(axes, (_HS, _period(results)), strict=True):
        ax.set_ylabel(label)
        year_axis(ax, 5)
    legend(figure, axes[0])
    return Drawing(figure, data)


def relations(results: Results) -> Drawing:
    """Hmax on Hs, and the mean period on Tp."""
    climate = present(results.climate)
    fits = [fit for fit in (climate.hmax_line, climate.period_curve) if fit]
    side = 0 if len(fits) > 1 else 30
    figure, axes = canvas(50, len(fits), left=14 + side, right=4 + side)
    data: dict[str, Any] = {}
    band = say("{share:.0%} of the readings", share=0.9)
    for ax, fit in zip(axes, fits, strict=True):
        ax.fill_between(fit.x, fit.low, fit.high, color=PALE, lw=0, label=band)
        ax.plot(fit.x, fit.mean, "o", color=INK, ms=2.5, label=worded(_p("average", "Mean")))
        ax.plot(fit.x, fit.fitted, color=ORANGE, label=say("Fitted curve"))
        known = PERIODS.get(fit.quantity)
        period = f"{known[0]} (s)" if known else _("Mean period (s)")
        x, y = (_HS, "Hmax (m)") if fit.quantity == "hmax" else ("Tp (s)", period)
        ax.set(xlabel=x, ylabel=worded(y))
        data[x] = fit.x
        data |= {f"{y} {part}": getattr(fit, part) for part in ("mean", "low", "high", "fitted")}
    legend(figure, axes[0])
    return Drawing(figure, data)


def spectra(results: Results) -> Drawing:
    """Spectral widths and, with directions, how the power keeps to one heading."""
    shape = present(present(results.climate).spectral)
    panels, side = (3, 0) if shape.directionality else (1, 30)
    figure, axes = canvas(52, panels, left=14 + side, right=3 + side, across=12)
    edges = shape.width_nu.edges
    data: dict[str, Any] = {"from": edges[:-1], "to": edges[1:]}
    for spread, name, dash in ((shape.width_nu, "ν", "-"), (shape.width_e0, "ε0", "--")):
        axes[0].stairs(spread.time * 100, edges, lw=1.4, ls=dash, label=name)
        data[f"share_of_time_width_{name}"] = spread.time
    axes[0].set(xlabel=say("Spectral width"), ylabel=say("Share of the time (%)"), xlim=(0, 1))
    axes[0].legend(loc="upper right")
    if shape.directionality and shape.energy_by_power_direction is not None:
        axes[1].stairs(shape.directionality.time * 100, edges, fill=True, color=NAVY)
        axes[1].set(xlabel=say("Directionality coefficient"), xlim=(0, 1))
        rose(axes[2], shape.energy_by_power_direction[None] * 100, [ORANGE], [""])
        axes[2].set_title(say("Direction of most power"), loc="center")
        data["share_of_time_directionality"] = shape.directionality.time
        data |= {"direction": COMPASS, "share_of_energy": shape.energy_by_power_direction}
    return Drawing(figure, data)
