"""How results show themselves in a terminal and in a notebook."""

from textwrap import fill

from reportgen.analysis import results
from reportgen.analysis.verdict_result import Verdict
from reportgen.words import formats
from reportgen.words.terms import term

_MOST_WARNINGS = 3


class Results(results.Results):
    """Every number in a report. An analysis that was not possible is None, and in `skipped`."""

    def __repr__(self) -> str:
        verdict = self.verdict
        assert verdict
        lines = [
            f"{self.site.name}: {term(verdict.signal, 'signal')} · {verdict.headline}",
            f"  Wave power: {_power(verdict)}",
        ]
        if verdict.judges_cost and verdict.device:
            lines.append(f"  Cost of energy: {_cost(self, verdict)}")
        shown, more = self.data_warnings[:_MOST_WARNINGS], self.data_warnings[_MOST_WARNINGS:]
        lines += [fill(f"  Warning: {text}", 100, subsequent_indent="    ") for text in shown]
        return "\n".join([*lines, *([f"  {len(more)} more in .data_warnings"] if more else [])])

    def _repr_html_(self) -> str:
        from reportgen.api.reports import page_one

        return page_one(self)


def _power(verdict: Verdict) -> str:
    """The wave power, withheld where page one withholds it."""
    if verdict.is_withheld:
        return "not known"
    power = f"{formats.sig(verdict.power_kw_m, verdict.digits)} kW/m"
    text = f"{power}, with {verdict.confidence} confidence"
    return f"not known. In the open sea: {text}" if verdict.open_sea else text


def _cost(found: results.Results, verdict: Verdict) -> str:
    """The cost of energy, withheld where page one withholds it."""
    if verdict.is_cut_off or verdict.model_decides:
        return "not known"
    assert verdict.device
    device, cur = found.devices[verdict.device], found.site.economics.symbol
    basis = device.price.described if device.price else ""
    cost = verdict.lcoe_per_mwh
    if verdict.rests_on_grid and verdict.grid_worth:
        cost = verdict.grid_worth.lcoe_per_mwh
    text = f"{formats.sig(cost)} {cur}/MWh with {device.name} ({basis})"
    if verdict.open_sea:
        return f"not known. In the open sea: {text}"
    return f"not known. On the figures as given: {text}" if verdict.slips else text
