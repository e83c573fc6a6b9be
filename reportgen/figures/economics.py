"""The figures of the plant and economics chapter."""

from typing import Any

import numpy as np

from reportgen.analysis.economy.device_result import DeviceResult
from reportgen.analysis.economy.lineup import Lineup
from reportgen.analysis.economy.ranking import leading
from reportgen.analysis.economy.tariffs import level_tariff
from reportgen.analysis.results import Results
from reportgen.figures.kit.labels import device_name, short, year_axis
from reportgen.figures.kit.palette import DASHES, GREY, INK, NAVY, ORANGE, TEAL
from reportgen.figures.kit.style import Drawing, canvas, legend
from reportgen.words import _p, say, worded
from reportgen.words.terms import term

_BESIDE_BAR: dict[str, Any] = {"textcoords": "offset points", "va": "center", "size": 8}


def _cost_label(results: Results) -> str:
    return say("Cost of energy ({currency}/MWh)", currency=results.site.economics.symbol)


def _with_basis(device: DeviceResult, width: int = 19, joint: str = "\n") -> str:
    name = device_name(device, width)
    if device.cost_basis != "literature":
        return name
    return f"{name}{joint}({worded(term('literature', 'basis'))})"


def breakdown(results: Results) -> Drawing:
    """What makes up the cost of one kW over its life."""
    devices, economics = leading(results.devices, costed=True), results.site.economics
    costs = [device.costs_per_kw for device in devices if device.costs_per_kw]
    life, quoted = economics.lifetime_years, devices[0].is_quoted
    parts = {
        _p("part of the cost", "Device"): [cost.device for cost in costs],
        _p("part of the cost", "Other capital"): [cost.capital - cost.device for cost in costs],
        _p("part of the cost", "Logistics"): [cost.logistics for cost in costs],
        _p("part of the cost", "Maintenance"): [cost.maintenance_per_year * life for cost in costs],
        _p("part of the cost", "Decommissioning"): [cost.decommissioning for cost in costs],
    }
    if quoted:  # a quote does not part the device from the rest
        investment = {_p("part of the cost", "Investment"): [cost.investment for cost in costs]}
        parts = investment | dict([*parts.items()][3:])
    figure, (ax,) = canvas(19 + 7 * len(devices), left=32, right=6, grid="x")
    start = np.zeros(len(devices))
    for name, values in parts.items():
        ax.barh(range(len(devices)), values, 0.62, start, label=worded(name), ec="white", lw=0.5)
        start += values
    ax.set_yticks(range(len(devices)), [_with_basis(device) for device in devices])
    label = say("Cost over the whole life ({currency}/kW)", currency=economics.symbol)
    ax.set(xlabel=label, xlim=(0, 1.03 * start.max()), ylim=(len(devices) - 0.4, -0.6))
    legend(figure, ax)
    data = {str(name): values for name, values in parts.items()}
    return Drawing(figure, {"converter": [device.name for device in devices]} | data)


def distribution(results: Results) -> Drawing:
    """The simulated cost of energy."""
    devices = [d for d in leading(results.devices, costed=True) if d.distribution]
    is_old = any(device.cost_basis == "literature" for device in devices)
    spare = max(3 - len(devices), 0) * 18
    figure, axes = canvas(
        48, len(devices), left=12 + spare, right=5 + spare, top=15 if is_old else 12, across=11
    )
    tariff = level_tariff(results.site.economics)
    data: dict[str, Any] = {}
    for ax, device in zip(axes, devices, strict=True):
        assert device.distribution and device.lcoe_used_per_mwh
        edges, share = device.distribution.edges, device.distribution.share
        label = worded(_p("cost of energy", "Simulated"))
        ax.stairs(100 * share, edges, fill=True, color=NAVY, label=label)
        ax.axvline(device.lcoe_used_per_mwh, color=TEAL, lw=1.6, label=say("At the assumed cost"))
        if tariff and edges[0] / 2 < tariff < 2 * edges[-1]:
            label = worded(_p("price of energy", "Tariff"))
            ax.axvline(tariff, color=ORANGE, ls="--", lw=1.4, label=label)
        ax.set(title=_with_basis(device, 18), ylim=(0, 125 * share.max()))
        data |= {f"from: {device.id}": edges[:-1], f"to: {device.id}": edges[1:]}
        data[f"share: {device.id}"] = share
    data |= {f"lcoe_used_per_mwh: {device.id}": [device.lcoe_used_per_mwh] for device in devices}
    data["tariff_per_mwh"] = [tariff]
    axes[0].set_ylabel(say("Outcomes (%)"))
    figure.supxlabel(_cost_label(results), size=9, y=0.01)
    legend(figure, *axes)
    return Drawing(figure, data)


def tornado(results: Results) -> Drawing:
    """How far each assumption moves the leading converter's cost."""
    device = leading(results.devices, costed=True)[0]
    base = device.lcoe_per_mwh or 0.0
    ends: dict[str, list[tuple[float, str]]] = {}
    for case in device.sensitivity:
        if case.in_tornado and case.lcoe_per_mwh:
            ends.setdefault(case.factor, []).append((case.lcoe_per_mwh, case.setting))
    factors = sorted(ends, key=lambda name: -np.ptp([base, *(cost for cost, _ in ends[name])]))
    figure, (ax,) = canvas(15 + 6 * len(factors), left=24, right=5, top=2, grid="x")
    for row, name in enumerate(factors):
        for end, gap, align in ((min, -3, "right"), (max, 3, "left")):
            cost, text = end(ends[name])
            ax.barh(row, cost - base, 0.6, base, color=ORANGE if cost > base else TEAL)
            ax.annotate(worded(text), (end(cost, base), row), (gap, 0), ha=align, **_BESIDE_BAR)
    costs = [base, *(cost for pairs in ends.values() for cost, _ in pairs)]
    room = 0.2 * np.ptp(costs)
    ax.axvline(base, color=INK, lw=0.9)
    ax.set_yticks(range(len(factors)), [*map(worded, factors)])
    ax.set(xlabel=_cost_label(results), xlim=(min(costs) - room, max(costs) + room))
    ax.invert_yaxis()
    names = ("factor", "setting", "lcoe_per_mwh")
    data = {name: [getattr(case, name) for case in device.sensitivity] for name in names}
    return Drawing(figure, data | {"unchanged_lcoe_per_mwh": [base]})


def cash_flow(results: Results) -> Drawing:
    """The running total of the cash flow, as paid and at present value."""
    economics = results.site.economics
    figure, axes = canvas(54, 2, left=19, top=12, across=17)
    data: dict[str, Any] = {"year": np.arange(economics.lifetime_years + 1)}
    totals = {}
    for device, dash in zip(Lineup(results.devices).sold, DASHES, strict=False):
        assert device.returns
        for ax, name in zip(axes, ("cash_flow_per_kw", "discounted_per_kw"), strict=True):
            flows = data[f"{name}: {device.id}"] = getattr(device.returns, name)
            total = totals[f"running_total_{name}: {device.id}"] = np.cumsum(flows)
            ax.plot(data["year"], total, ls=dash, label=_with_basis(device, joint=" "))
    for ax, title in zip(axes, (say("As paid"), say("At present value")), strict=True):
        ax.axhline(0, color=GREY, lw=0.8)
        ax.set(title=title, xlabel=worded(_p("time axis", "Year")))
        year_axis(ax, 5)
    axes[0].set_ylabel(say("Running total ({currency}/kW)", currency=economics.symbol))
    legend(figure, axes[0])
    return Drawing(figure, data | totals)


def scenarios(results: Results) -> Drawing:
    """Each scenario's cost of energy beside its tariff, and its return beside the target."""
    cases = results.cases
    ranges = [case.lcoe_per_mwh and case.verdict.lcoe_range_per_mwh for case in cases]
    data: dict[str, Any] = {
        "scenario": [str(case.name) for case in cases],
        "lcoe_per_mwh": [case.lcoe_per_mwh for case in cases],
        "low_per_mwh": [ends[0] if ends else None for ends in ranges],
        "high_per_mwh": [ends[1] if ends else None for ends in ranges],
        "tariff_per_mwh": [case.verdict.tariff_per_mwh for case in cases],
        "equity_irr": [case.finance.equity_irr for case in cases],
        "target_return": [case.finance.target_return for case in cases],
    }
    cost, low, high, tariff, irr, target = (np.array(v, float) for v in [*data.values()][1:])
    rows, has_returns = np.arange(len(cases)), bool(np.isfinite(irr).any())
    size = 24 + 6 * len(cases)
    figure, axes = canvas(size, 1 + has_returns, left=38, right=5, top=9, across=8, grid="x")
    mark: dict[str, Any] = {"marker": "|", "ms": 13, "mew": 2, "ls": "", "color": ORANGE}
    if np.isfinite(low).any():
        axes[0].barh(rows, high - low, 0.5, low, color=NAVY, label=say("Eight outcomes in ten"))
    label = say("At the assumed cost")
    axes[0].plot(cost, rows, "o", ms=4.5, color="white", mec=NAVY, mew=1.1, label=label)
    if np.isfinite(tariff).any():
        label = say("Tariff, or target") if has_returns else worded(_p("price of energy", "Tariff"))
        axes[0].plot(tariff, rows, label=label, **mark)
    axes[0].set(xlabel=_cost_label(results), xlim=(0, 1.05 * np.nanmax([cost, high, tariff])))
    if has_returns:
        axes[1].barh(rows, 100 * np.nan_to_num(irr), 0.5, color=TEAL)
        axes[1].plot(100 * target, rows, **mark)
        axes[1].set(xlabel=say("Return on equity (%)"), xlim=(0, 108 * np.nanmax([irr, target])))
        for row in rows[np.isnan(irr)]:
            axes[1].annotate(worded(_p("return", "none")), (0, row), (3, 0), **_BESIDE_BAR)
    for ax in axes:
        names = [short(worded(case.name), 22) if ax is axes[0] else "" for case in cases]
        ax.set_yticks(rows, names)
        ax.set_ylim(len(cases) - 0.4, -0.6)
    legend(figure, axes[0])
    return Drawing(figure, data if has_returns else dict([*data.items()][:-2]))
