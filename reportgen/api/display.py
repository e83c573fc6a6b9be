"""How results show themselves in a terminal and in a notebook."""

from textwrap import fill

from reportgen.analysis import results
from reportgen.words import formats
from reportgen.words.terms import term

_MOST_WARNINGS = 3


class Results(results.Results):
    """Every number in a report. An analysis that was not possible is None, and in `skipped`."""

    def __repr__(self) -> str:
        verdict = self.verdict
        assert verdict
        power = formats.sig(verdict.power_kw_m, verdict.digits)
        lines = [
            f"{self.site.name}: {term(verdict.signal, 'signal')} · {verdict.headline}",
            f"  Wave power: {power} kW/m, with {verdict.confidence} confidence",
        ]
        if verdict.judges_cost and verdict.device:
            device, cur = self.devices[verdict.device], self.site.economics.symbol
            basis = device.price.described if device.price else ""
            cost = formats.sig(verdict.lcoe_per_mwh)
            lines.append(f"  Cost of energy: {cost} {cur}/MWh with {device.name} ({basis})")
        shown, more = self.data_warnings[:_MOST_WARNINGS], self.data_warnings[_MOST_WARNINGS:]
        lines += [fill(f"  Warning: {text}", 100, subsequent_indent="    ") for text in shown]
        return "\n".join([*lines, *([f"  {len(more)} more in .data_warnings"] if more else [])])

    def _repr_html_(self) -> str:
        from reportgen.api.reports import page_one

        return page_one(self)
