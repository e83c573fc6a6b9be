"""The sheet of scenarios, which holds the report's figures and no formulas."""

from collections.abc import Iterator

from reportgen.analysis.results import Results
from reportgen.analysis.scenarios import Scenario
from reportgen.render.workbook.sheet import HUNDREDTHS, PERCENT, TENTHS, WHOLE, Cell, Sheet
from reportgen.render.workbook.summary import NONE
from reportgen.words import _, _p, worded
from reportgen.words.terms import term


def widths(results: Results) -> list[float]:
    """The widths of the columns, with one column for each case."""
    return [46, 11, *[26] * len(results.cases)]


def write(sheet: Sheet, results: Results) -> None:
    """The base case first, and then each scenario under its name in the language being spoken."""
    sites = results.site, *results.site.scenarios
    cases = [results.cases[0], *(results.scenarios[site.id] for site in sites[1:])]
    sheet.title(_("Scenarios"))
    sheet.paragraph(_("These figures come from the report, and do not follow the inputs."), "note")
    names = cases[0].name, *(site.name for site in sites[1:])
    sheet.head(_("Item"), _p("of measurement", "Unit"), *names, numbers=range(2, len(cases) + 2))
    sheet.page.freeze_panes(sheet.row, 2)
    columns = [[*_column(case, results.site.economics.currency)] for case in cases]
    for row in zip(*columns, strict=True):
        label, unit, _cell = row[0]
        sheet.add(Cell(label, "wrap"), Cell(unit, "note"), *(cell for *_names, cell in row))
    sheet.page.set_landscape()


def _column(case: Scenario, currency: str) -> Iterator[tuple[str, str, Cell]]:
    finance, verdict = case.finance, case.verdict

    def text(words: str | None) -> Cell:
        return Cell(words, "fixed wrap right")

    def number(value: float | None, digits: str = WHOLE, may_be_none: bool = False) -> Cell:
        return Cell(
            NONE if value is None and may_be_none and finance.gap else value, "fixed", digits
        )

    yield _("What differs"), "", text("; ".join(map(worded, case.change_lines)))
    yield _("Converter"), "", text(case.device_name)
    yield _("Units"), "", number(finance.units)
    yield _("Whole investment"), currency, number(finance.investment)
    yield _("Paid by the grant"), currency, number(finance.grant)
    yield _("Paid by the loan"), currency, number(finance.loan)
    yield _("Paid by the owners"), currency, number(finance.equity)
    yield _("Upkeep for a year"), currency, number(finance.upkeep_per_year)
    yield (
        _("Cost of a MWh used (LCOE), at today's prices"),
        f"{currency}/MWh",
        number(case.lcoe_per_mwh, TENTHS),
    )
    yield (
        _("Average worth of the tariff, at today's prices"),
        f"{currency}/MWh",
        number(verdict.tariff_per_mwh, "General"),
    )
    yield _("Return on equity (IRR)"), "%", number(finance.equity_irr, PERCENT, True)
    yield _("Target return"), "%", number(finance.target_return, PERCENT)
    yield _("Present value at the target return"), currency, number(finance.equity_npv)
    yield (
        _("Least cover with average waves (DSCR, P50)"),
        "×",
        number(finance.least_cover_p50, HUNDREDTHS, True),
    )
    yield (
        _("Least cover in a poor year (DSCR, P90)"),
        "×",
        number(finance.least_cover_p90, HUNDREDTHS, True),
    )
    yield (
        _("Tariff needed, in place of the one at the start"),
        f"{currency}/MWh",
        number(finance.needed_tariff_per_mwh, TENTHS),
    )
    yield _("Grant needed"), "%", number(finance.needed_grant_share, PERCENT, True)
    yield _("Outcome"), "", text(term(verdict.signal, "signal"))
    yield _("Verdict"), "", text(verdict.headline)
