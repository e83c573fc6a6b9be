"""The sheet of yearly flows: a line for each item and a column for each year.

The formulas repeat `analysis/economy/accounts.py`, and the stored values come from it.
"""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from xlsxwriter.utility import xl_rowcol_to_cell

from reportgen.analysis.economy.accounts import Accounts
from reportgen.analysis.economy.finance import discounted, output_by_year
from reportgen.analysis.economy.funding import LEAST_COVER, target_return
from reportgen.analysis.economy.tariffs import price_index
from reportgen.render.workbook.inputs import IS_LISTED
from reportgen.render.workbook.plan import Plan
from reportgen.render.workbook.sheet import FACTOR, HUNDREDTHS, TENTHS, WHOLE, Cell, Formula, Sheet
from reportgen.waves.theory import Array
from reportgen.words import _, _p

_START = 3  # the column of year 0
_COLUMNS_TO_A_PAGE = 11
_REFERENCE = re.compile(r"\[(\w+)( before)?\]")


@dataclass(frozen=True)
class Line:
    """In a formula, `[key]` is another line in the same year, and `[key before]` a year earlier.

    Other sheets know its years, from the first, as `yearly_KEY`.
    """

    key: str
    label: str
    unit: str
    formula: str
    values: Array  # from the first year, for as long as the line runs
    digits: str = WHOLE
    start: Formula | None = None  # for year 0
    has_total: bool = True
    looks: str = ""
    rest: float | str = 0  # its value after that


def widths(plan: Plan) -> list[float]:
    """Wide enough for the largest sum in any currency."""
    finance = plan.results.finance
    income = sum(year.income or 0 for year in finance.years)
    upkeep = (finance.upkeep_per_year or 0) * plan.horizon
    width = max(len(f"{max(finance.investment or 0, income, upkeep):,.0f}") + 3, 11)
    return [46, 10, *[width] * (plan.horizon + 2)]


def lines(plan: Plan) -> dict[str, list[Line]]:
    """By section."""
    assert plan.device.sales
    books = plan.accounts(plan.device.sales.mwh)
    return {
        _("Energy and prices"): [*_energy(plan)],
        _("Running the plant"): [*_running(plan, books)],
        _("Loan"): [*_loan(plan, books)],
        _("Tax"): [*_tax(plan, books)],
        _("To the owners"): [*_owners(plan, books)],
        _("Cover of the debt"): [*_cover(plan, books)],
        _("Cost of energy"): [*_levelising(plan)],
    }


def write(sheet: Sheet, plan: Plan, sections: dict[str, list[Line]]) -> None:
    """Write the sheet. Years past the plant's life are pale grey, ready for a longer life."""
    sheet.add(Cell(_("Cash flow"), "title"))
    sheet.page.set_row(0, 23)
    sheet.add(
        Cell(
            _("In each year's own money, with average waves, unless a line says otherwise."),
            "note wrap",
        )
    )
    headings = _p("time axis", "Year"), _p("of measurement", "Unit"), _("Total")
    rows, last = {"year": sheet.row}, _START + plan.horizon
    years = (Cell(year, "head", WHOLE) for year in range(plan.horizon + 1))
    sheet.add(*map(Cell, headings, ("head", "head", "head right")), *years)
    sheet.page.freeze_panes(top := sheet.row, _START - 1)
    keys = [key for some in sections.values() for key in ("", *(line.key for line in some))]
    rows |= {key: top + n for n, key in enumerate(keys) if key}
    for title, some in sections.items():
        sheet.section(title)
        for line in some:
            sheet.name(f"yearly_{line.key}", sheet.row, _START + 1, sheet.row, last)
            sheet.add(*_cells(line, rows, plan.horizon))
    for key in ("owners", "running_total"):
        sheet.name(f"{key}_from_start", rows[key], _START, rows[key], last)
    sheet.name(
        "running_total_before", rows["running_total"], _START, rows["running_total"], last - 1
    )
    for row in (rows["cover_p50"], rows["cover_p90"]):
        cell = xl_rowcol_to_cell(row, _START + 1)
        sheet.tint((row, _START + 1, row, last), f"AND(ISNUMBER({cell}),{cell}<{LEAST_COVER})")
    running = xl_rowcol_to_cell(rows["running"], _START + 1, row_abs=True)
    sheet.tint((top, _START + 1, sheet.row - 1, last), f"{running}=0", "#c8c8c8")
    sheet.page.set_landscape()
    sheet.page.fit_to_pages(math.ceil((plan.horizon + 2) / _COLUMNS_TO_A_PAGE), 1)
    sheet.page.repeat_columns(0, 1)


def _cells(line: Line, rows: dict[str, int], horizon: int) -> Iterator[Cell]:
    def formula(text: str, year: int, value: float | str) -> Cell:
        def address(found: re.Match[str]) -> str:
            column = _START + year - bool(found[2])
            return str(xl_rowcol_to_cell(rows[found[1]], column, row_abs=found[1] == "year"))

        return Cell(Formula(_REFERENCE.sub(address, text), value), line.looks, line.digits)

    ends = ":".join(xl_rowcol_to_cell(rows[line.key], _START + year) for year in (0, horizon))
    total = float(line.values.sum()) + float(line.start.value if line.start else 0)
    empty = Cell(None, line.looks)
    yield from (Cell(line.label, f"{line.looks} wrap"), Cell(line.unit, f"{line.looks} note"))
    yield formula(f"SUM({ends})", 0, total) if line.has_total else empty
    yield formula(line.start.text, 0, line.start.value) if line.start else empty
    values: Sequence[float | str] = [*line.values.tolist(), *[line.rest] * horizon]
    yield from (formula(line.formula, year, values[year - 1]) for year in range(1, horizon + 1))


def _sold(plan: Plan, made: str) -> str:
    """The formula for the energy sold: all that is made, or a value from the surplus table."""
    if not plan.device.use_curve:
        return made
    lookup = f"LOOKUP({made},curve_made"
    return f"{lookup},curve_used)+({made}-{lookup}))*{lookup},curve_slope)"


def _energy(plan: Plan) -> Iterator[Line]:
    economics, sales, life = plan.economics, plan.device.sales, plan.economics.lifetime_years
    assert sales
    yield Line(
        "running",
        _("The plant runs (1) or not (0)"),
        "",
        "IF([year]<=life_years,1,0)",
        np.ones(life),
    )
    made = plan.made_mwh * output_by_year(economics.losses.ageing_per_year, life)
    yield Line(
        "made",
        _("Energy made"),
        "MWh",
        "[running]*first_output*(1-ageing)^([year]-1)",
        made,
        TENTHS,
    )
    yield Line("sold", _("Energy sold"), "MWh", _sold(plan, "[made]"), sales.mwh, TENTHS)
    prices = price_index(economics.finance.inflation, plan.horizon)
    yield Line(
        "prices",
        _("Prices, over today's"),
        "×",
        "(1+inflation)^[year]",
        prices,
        FACTOR,
        has_total=False,
    )
    listed = "INDEX(listed_tariffs,[year])"
    tariff = (
        f"[running]*IF({IS_LISTED},IF(ISNUMBER({listed}),tariff_factor*{listed},[tariff before]),"
        "tariff_factor*tariff*(1+IF(ISNUMBER(escalation),escalation,inflation))^[year])"
    )
    label, unit = _p("price of energy", "Tariff"), f"{economics.currency}/MWh"
    yield Line("tariff", label, unit, tariff, plan.tariffs, HUNDREDTHS, has_total=False)


def _running(plan: Plan, books: Accounts) -> Iterator[Line]:
    money = plan.economics.currency
    yield Line("income", _("Income"), money, "[sold]*[tariff]", books.income)
    yield Line("upkeep", _("Upkeep"), money, "[running]*upkeep_today*[prices]", books.upkeep)
    left = books.income - books.upkeep
    yield Line(
        "left", _("Income less upkeep (CFADS)"), money, "[income]-[upkeep]", left, looks="total"
    )
    removal = "IF([year]=life_years,removal_today*[prices],0)"
    yield Line("removal", _("Removal"), money, removal, books.decommissioning)


def _loan(plan: Plan, books: Accounts) -> Iterator[Line]:
    money, loan = plan.economics.currency, plan.economics.finance.loan
    repaid = books.instalment - books.interest
    owed = (books.loan - np.cumsum(repaid))[: loan.years - 1 if loan else 0]
    due = "IF(AND(loan_sum>0,[year]<=loan_years),PMT(loan_rate,loan_years,-loan_sum),0)"
    yield Line("instalment", _("Instalment"), money, due, books.instalment)
    yield Line("interest", _("Of which interest"), money, "[owed before]*loan_rate", books.interest)
    yield Line("repaid", _("Of which repayment"), money, "[instalment]-[interest]", repaid)
    yield Line(
        "owed",
        _("Owed at the end of the year"),
        money,
        "IF([year]<loan_years,[owed before]-[repaid],0)",
        owed,
        start=Formula("loan_sum", books.loan),
        has_total=False,
    )


def _tax(plan: Plan, books: Accounts) -> Iterator[Line]:
    money, life = plan.economics.currency, plan.economics.lifetime_years
    written_off = np.full(life, (books.loan + books.equity) / life)
    profit = books.income - books.upkeep - books.interest - books.decommissioning - written_off
    highest = np.maximum.accumulate(np.append(0, np.cumsum(profit)))
    yield Line(
        "written_off",
        _("Investment written off"),
        money,
        "[running]*(investment-grant_sum)/life_years",
        written_off,
    )
    yield Line(
        "profit", _("Profit before tax"), money, "[left]-[removal]-[interest]-[written_off]", profit
    )
    yield Line(
        "losses", _("Losses carried forward"), money, "[running]*MAX(0,[losses before]-[profit])",
        highest[1:] - np.cumsum(profit), has_total=False,
    )  # fmt: skip
    yield Line(
        "taxed",
        _("Profit that is taxed"),
        money,
        "MAX(0,[profit]-[losses before])",
        np.diff(highest),
    )
    yield Line("tax", _("Tax"), money, "tax_rate*[taxed]", books.tax, looks="total")


def _owners(plan: Plan, books: Accounts) -> Iterator[Line]:
    money, flows = plan.economics.currency, books.equity_flows
    start, totals = Formula("[owners]", -books.equity), np.cumsum(flows)
    yield Line(
        "owners", _("Cash to the owners"), money, "[left]-[instalment]-[tax]-[removal]", flows[1:],
        start=Formula("-equity_sum", -books.equity), looks="bold",
    )  # fmt: skip
    yield Line(
        "running_total", _("Running total"), money, "[running_total before]+[owners]", totals[1:],
        start=start, has_total=False, rest=float(totals[-1]),
    )  # fmt: skip
    present = discounted(flows, target_return(plan.economics))[1:]
    label = _("Present value at the target return")
    yield Line("present", label, money, "[owners]/(1+target_return)^[year]", present, start=start)


def _cover(plan: Plan, books: Accounts) -> Iterator[Line]:
    assert plan.device.sales
    poor, none = plan.device.sales.p90_mwh, np.empty(0)
    yield Line(
        "cover_p50", _("Cover with average waves (DSCR, P50)"), "×",
        'IF([instalment]>0,[left]/[instalment],"")', books.cover, HUNDREDTHS,
        has_total=False, looks="bold", rest="",
    )  # fmt: skip
    yield Line(
        "sold_p90",
        _("Energy sold in a poor year"),
        "MWh",
        f'IF(ISNUMBER(p90_share),{_sold(plan, "[made]*p90_share")},"")',
        none if poor is None else poor,
        TENTHS,
        has_total=False,
        rest="" if poor is None else 0,
    )
    yield Line(
        "cover_p90",
        _("Cover in a poor year (DSCR, P90)"),
        "×",
        'IF(AND([instalment]>0,ISNUMBER(p90_share)),([sold_p90]*[tariff]-[upkeep])/[instalment],"")',
        none if poor is None else plan.accounts(poor).cover,
        HUNDREDTHS,
        has_total=False,
        looks="bold",
        rest="",
    )


def _levelising(plan: Plan) -> Iterator[Line]:
    economics, finance, life = plan.economics, plan.results.finance, plan.economics.lifetime_years
    costs = np.full(life, finance.upkeep_per_year)
    costs[-1] += finance.decommissioning
    yield Line(
        "costs",
        _("All costs, at today's prices"),
        economics.currency,
        "([upkeep]+[removal])/[prices]",
        costs,
        start=Formula("investment", finance.investment or 0),
    )
    worth = discounted(np.ones(plan.horizon + 1), economics.interest_rate)[1:]
    label = _("Discount factor at the interest rate")
    yield Line("discount", label, "×", "1/(1+interest_rate)^[year]", worth, FACTOR, has_total=False)
