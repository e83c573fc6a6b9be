"""The figures of the converters chapter."""

from typing import Any

import numpy as np
from matplotlib.transforms import blended_transform_factory

from reportgen.analysis.economy.lineup import by_depth, depth_class
from reportgen.analysis.economy.ranking import leading
from reportgen.analysis.economy.yields import cell_edges
from reportgen.analysis.results import Results
from reportgen.figures.kit.labels import device_name, month_axis, tick_text
from reportgen.figures.kit.palette import DASHES, GREY, NAVY, ORANGE, PLUM, WARM
from reportgen.figures.kit.plots import colour_bar, heatmap, long_form
from reportgen.figures.kit.style import Drawing, canvas, column, legend
from reportgen.waves.calendar import MONTHS
from reportgen.waves.record import PERIODS
from reportgen.words import say, worded


def comparison(results: Results) -> Drawing:
    """The India study's three measures, for every converter, by the depth it is designed for."""
    devices = list(results.devices.values())[:30]
    panels = (
        (say("Capacity factor (%)"), "capacity_factor", 100),
        (say("Capture width (m)"), "capture_width_m", 1),
        (say("Time idle (%)"), "time_at_zero", 100),
    )[: 3 if any(device.time_at_zero for device in devices) else 2]
    classes = by_depth(devices)
    rows: dict[str, int] = {}
    headings: dict[int, str] = {}
    for group in classes:
        if len(classes) > 1:
            headings[len(rows) + len(headings)] = worded(group.name)
        for device in group.devices:
            rows[device.id] = len(rows) + len(headings)
    count, places = len(rows) + len(headings), [rows[device.id] for device in devices]
    height = 14 + (4.2 if headings else 5.5) * count
    figure, axes = canvas(
        height, len(panels), left=36, right=4, top=6, bottom=6, across=7, grid="x"
    )
    data: dict[str, Any] = {"converter": [device.name for device in devices]}
    for ax, (title, name, unit) in zip(axes, panels, strict=True):
        data[name] = column(devices, name)
        ax.barh(places, data[name] * unit, 0.62, color=NAVY)
        ax.set(title=title, yticks=[], ylim=(count - 0.4, -0.6))
    axes[0].set_yticks(places, [device_name(device) for device in devices])
    margin = blended_transform_factory(figure.transFigure, axes[0].transData)
    for row, heading in headings.items():
        axes[0].text(0.002, row, heading, transform=margin, va="center", color=PLUM)
        for ax in axes:
            ax.axhline(row, color=GREY, lw=0.5)
    data["depth_class"] = [depth_class(device.depth_range_m) for device in devices]
    named = {device.id: str(group.name) for group in classes for device in group.devices}
    data["designed_for"] = [named[device.id] for device in devices]
    return Drawing(figure, data)


def matrices(results: Results) -> Drawing:
    """Each power matrix under the site's seas, and where the energy comes from."""
    devices = leading(results.devices)
    rows = 2 if devices[0].produces and results.record.kind != "sea_state" else 1
    spare = max(3 - len(devices), 0) * 20
    figure, axes = canvas(
        14 + 35 * rows, len(devices), rows, left=12 + spare, right=18 + spare, across=8, down=6
    )
    busiest = max(device.overlay.time.max() for device in devices) or 1
    richest = 100 * max(device.overlay.output.max() for device in devices)
    tables = []
    for index, device in enumerate(devices):
        cells, ax = device.overlay, axes[index]
        edges = cell_edges(cells.period_s), cell_edges(cells.hs_m)
        scales = [heatmap(ax, *edges, 100 * cells.power_kw / device.rated_kw, top=100)]
        row, col = np.nonzero(cells.time > busiest / 200)
        size = 26 * cells.time[row, col] / busiest
        ax.scatter(cells.period_s[col], cells.hs_m[row], size, ORANGE, lw=0, clip_on=False)
        ax.set_title(device_name(device, 76 // max(len(devices), 3)))
        if rows == 2:
            ax.tick_params(labelbottom=False)
            ax = axes[len(devices) + index]
            shares = np.where(cells.output > 1e-4, 100 * cells.output, 0)
            scales.append(heatmap(ax, *edges, shares, colours=WARM, top=richest, gamma=0.6))
        ax.set_xlabel(f"{PERIODS[device.period][0]} (s)")
        parts = {
            "power_kw": cells.power_kw,
            "share_of_time": cells.time,
            "share_of_output": cells.output,
            "share_of_rated": cells.power_kw / device.rated_kw,
        }
        table = long_form({"hs_m": cells.hs_m, "period_s": cells.period_s}, parts)
        tables.append({"converter": [device.name] * cells.time.size} | table)
    for n, label in enumerate((say("Output (% of rated)"), say("Energy (%)"))[:rows]):
        axes[n * len(devices)].set_ylabel("Hs (m)")
        colour_bar(axes[(n + 1) * len(devices) - 1], scales[n], label)
    return Drawing(figure, {name: [v for t in tables for v in t[name]] for name in tables[0]})


def months(results: Results) -> Drawing:
    """Capacity factor through the year."""
    figure, (ax,) = canvas(48, bottom=7)
    data: dict[str, Any] = {"month": MONTHS}
    for device, dash in zip(leading(results.devices), DASHES, strict=False):
        factor = device.monthly_power_kw / device.rated_kw
        ax.plot(range(12), 100 * factor, ls=dash, marker=".", label=device_name(device))
        data[f"capacity_factor: {device.id}"] = factor
    ax.set(ylabel=say("Capacity factor (%)"), ylim=(0, None))
    month_axis(ax)
    legend(figure, ax)
    return Drawing(figure, data)


def scaling(results: Results) -> Drawing:
    """Capacity factor and energy against size."""
    figure, (left, right) = canvas(52, 2, across=20)
    data: dict[str, Any] = {}
    for device, dash in zip(leading(results.devices), DASHES, strict=False):
        names = "scale", "capacity_factor", "annual_energy_mwh"
        scale, factor, energy = (column(device.scaling, name) for name in names)
        left.plot(scale, 100 * factor, ls=dash, label=device_name(device))
        right.plot(scale, np.where(energy > 0.01, energy, np.nan), ls=dash)
        data |= {"scale": scale, f"capacity_factor: {device.id}": factor}
        data[f"annual_energy_mwh: {device.id}"] = energy
    if any(np.isfinite(line.get_ydata()).any() for line in right.lines):
        right.set_yscale("log")
        low, high = np.log10(right.get_ylim())
        powers = 10.0 ** np.arange(np.floor(low), np.ceil(high) + 1)
        right.set_yticks(powers, [*map(tick_text, powers)])
        right.minorticks_off()
    across = {"xlabel": say("Scale λ"), "xlim": (0.18, 1.02)}
    left.set(ylabel=say("Capacity factor (%)"), ylim=(0, None), **across)
    right.set(ylabel=say("Energy (MWh a year)"), **across)
    legend(figure, left)
    return Drawing(figure, data)
