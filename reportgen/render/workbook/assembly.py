"""A site's results as `finance.xlsx`, in the language being spoken."""

import numpy as np

from reportgen.analysis.results import Results
from reportgen.render.brand import Brand
from reportgen.render.pages import Rendered
from reportgen.render.workbook import flows, inputs, scenarios, summary, workings
from reportgen.render.workbook.plan import Plan
from reportgen.render.workbook.sheet import Book
from reportgen.words import _

NAME = "finance.xlsx"


def render_workbook(results: Results, brand: Brand) -> Rendered:
    """The file, or else a warning that says why there is none."""
    if reason := _why_none(results):
        return Rendered({}, warnings=[reason])
    plan, book = Plan(results), Book(results.site.name, brand)
    sections = flows.lines(plan)
    yearly = {line.key: line.values for lines in sections.values() for line in lines}
    summary.write(book.sheet(_("Summary"), summary.WIDTHS), plan, yearly)
    inputs.write(book.sheet(_("Inputs"), inputs.WIDTHS), plan)
    flows.write(book.sheet(_("Cash flow"), flows.widths(plan)), plan, sections)
    if results.scenarios:
        scenarios.write(book.sheet(_("Scenarios"), scenarios.widths(results)), results)
    if curve := plan.device.use_curve:
        workings.write_surplus(book.sheet(_("Surplus"), [28] * 3), curve)
    owners = np.append(-(results.finance.equity or 0), yearly["owners"])
    workings.write_search(book.sheet(_("Search for the return"), [22] * 4), owners)
    return Rendered({NAME: book.to_bytes()})


def _why_none(results: Results) -> str | None:
    verdict = results.verdict
    assert verdict
    if verdict.judges_cost:
        return None
    if verdict.outcome == "no_cost" and not verdict.is_cut_off:
        return _(
            "There is no {file}, since no converter that would run here has a current cost. Give "
            "one in 'economics.quote' or 'economics.costs'.",
            file=NAME,
        )
    return _(
        "There is no {file}, since the report has no cost of energy. {headline}.",
        file=NAME,
        headline=verdict.headline,
    )
