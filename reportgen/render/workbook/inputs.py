"""The sheet of inputs: every number that a reader may change, with its limits."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import zip_longest

from reportgen.analysis.economy.funding import outlay_of
from reportgen.render.workbook.plan import Plan
from reportgen.render.workbook.sheet import (
    FACTOR,
    HUNDREDTHS,
    PERCENT,
    TENTHS,
    WHOLE,
    Cell,
    Formula,
    Sheet,
    literal,
)
from reportgen.words import _, _p, formats, worded

WIDTHS = (42, 11, 17, 17, 58, 36)
IS_LISTED = "ISNUMBER(INDEX(listed_tariffs,1))"
_VALUE, _IN_REPORT, _CHECK = 2, 3, 5  # columns


@dataclass(frozen=True)
class _Rule:
    """What a cell may hold, as a condition in which # stands for the cell."""

    condition: str
    remedy: str
    may_be_empty: str = "FALSE"

    def test(self, cell: str) -> str:
        test = f'IF(ISNUMBER(#),{self.condition},AND(#="",{self.may_be_empty}))'
        return test.replace("#", cell)


@dataclass(frozen=True)
class _Input:
    name: str
    label: str
    unit: str
    value: float | None
    digits: str
    rule: _Rule
    note: str = ""


_SUM = _Rule("#>=0", _("Enter a number of zero or more."))
_POSITIVE = _Rule("#>0", _("Enter a number above zero."))
_SHARE = _Rule("AND(#>=0,#<1)", _("Enter at least 0% and under 100%."))
_GROWTH = _Rule("AND(#>-0.5,#<1)", _("Enter more than −50% and under 100%."))


def write(sheet: Sheet, plan: Plan) -> None:
    """Write the inputs, and name each one and the columns of values and of checks."""
    sheet.title(_("Inputs"))
    sheet.paragraph(
        _(
            "Change the blue figures on yellow. Black figures are formulas. Grey figures in "
            "italics come from the report, and do not change."
        ),
        "note",
    )
    headings = _("Item"), _p("of measurement", "Unit"), _("Value"), _("In the report")
    looks = "head", "head", "head right", "head right"
    sheet.add(*map(Cell, headings, looks), Cell(_("Note"), "head indent"), Cell(None, "head"))
    sheet.page.freeze_panes(top := sheet.row, 0)
    sheet.section(_("Costs, at today's prices"))
    _block(sheet, "investment_parts", [*_investment(plan)])
    for item in _other_costs(plan):
        _row(sheet, item)
    blocks = {
        _("Energy"): _energy(plan),
        _("Tariff and prices"): _prices(plan),
        _("Grant, loan and tax"): _funding(plan),
    }
    for title, items in blocks.items():
        sheet.section(title)
        for item in items:
            _row(sheet, item)
    sheet.section(_("Tariffs year by year"))
    _block(sheet, "listed_tariffs", [*_listed(plan)])
    columns = {"input_values": _VALUE, "report_values": _IN_REPORT, "input_checks": _CHECK}
    for name, column in columns.items():
        sheet.name(name, top, column, sheet.row - 1, column)
    sheet.page.set_landscape()
    sheet.page.repeat_rows(top - 1)


def _block(sheet: Sheet, name: str, items: list[_Input]) -> None:
    sheet.name(name, sheet.row, _VALUE, sheet.row + len(items) - 1, _VALUE)
    for item in items:
        _row(sheet, item)


def _row(sheet: Sheet, item: _Input) -> None:
    """Write one input.

    A bad value is refused as it is typed. One that is pasted, or spoilt by another input, is
    marked.
    """
    rule, at = item.rule, (sheet.row, _VALUE)
    test = rule.test(f"C{sheet.row + 1}")
    refusal = {"value": f"={test}", "error_message": worded(rule.remedy)[:255]}
    sheet.page.data_validation(*at, *at, {"validate": "custom", "ignore_blank": False} | refusal)
    sheet.add(
        Cell(item.label, "wrap"),
        Cell(item.unit, "note"),
        Cell(item.value, "input", item.digits, item.name),
        Cell(item.value, "fixed", item.digits),
        Cell(item.note, "note wrap indent"),
        Cell(Formula(f'IF({test},"",{literal(rule.remedy)})', ""), "alert"),
    )


def _investment(plan: Plan) -> Iterator[_Input]:
    economics = plan.economics
    parts = economics.quote.parts if economics.quote and plan.device.is_quoted else {}
    whole = outlay_of(plan.device).investment / economics.cost_factor
    for label, part in (parts or {_("Investment"): whole}).items():
        yield _Input("", label, economics.currency, part, WHOLE, _SUM)


def _other_costs(plan: Plan) -> Iterator[_Input]:
    outlay, money, factor = (
        outlay_of(plan.device),
        plan.economics.currency,
        plan.economics.cost_factor,
    )
    upkeep, removal = outlay.upkeep_per_year / factor, outlay.decommissioning / factor
    apart = _("It does not follow a change in the investment above.")
    yield _Input("upkeep_per_year", _("Upkeep for a year"), money, upkeep, WHOLE, _SUM, apart)
    yield _Input("removal_cost", _("Removal at the end"), money, removal, WHOLE, _SUM)
    yield _Input("cost_factor", _("Factor on every cost"), "×", factor, FACTOR, _POSITIVE)


def _energy(plan: Plan) -> Iterator[_Input]:
    economics, rule, years = plan.economics, _POSITIVE, plan.horizon
    if plan.device.use_curve:
        most = formats.num(int(plan.device.use_curve.made_mwh[-1]))
        remedy = _("Enter a number above zero, up to {most}.", most=most)
        rule = _Rule("AND(#>0,#<=MAX(curve_made))", remedy)
    yield _Input(
        "first_output", _("Energy made in the first year"), "MWh", plan.made_mwh, TENTHS, rule,
        _("By the whole plant, with average waves (P50), after losses and before any surplus."),
    )  # fmt: skip
    yield _Input(
        "p90_share", _("Output of a poor year (P90)"), "%", plan.p90_share, PERCENT,
        _Rule("AND(#>=0,#<=1)", _("Enter from 0% to 100%."), "TRUE"),
        _("A share of an average year's. If it is empty, there is no cover at P90."),
    )  # fmt: skip
    ageing = economics.losses.ageing_per_year
    yield _Input("ageing", _("Output lost each year to ageing"), "%", ageing, PERCENT, _SHARE)
    remedy = _("Enter a whole number from 1 to {most}.", most=years)
    rule = _Rule(f"AND(#=INT(#),#>=1,#<={years})", remedy)
    life = economics.lifetime_years
    yield _Input("life_years", _("Life"), _p("unit", "years"), life, WHOLE, rule)


def _prices(plan: Plan) -> Iterator[_Input]:
    economics, terms = plan.economics, plan.economics.finance
    yield _Input(
        "tariff",
        _p("price of energy", "Tariff"),
        f"{economics.currency}/MWh",
        None if terms.tariffs else economics.tariff_per_mwh,
        HUNDREDTHS,
        _Rule(
            f"AND(#>0,NOT({IS_LISTED}))",
            _("Enter a tariff above zero, here or in the list."),
            "TRUE",
        ),
        _("At today's prices. Leave it empty while tariffs are listed year by year."),
    )
    yield _Input(
        "escalation", _("Yearly rise in the tariff"), "%",
        None if terms.tariffs else terms.escalation, PERCENT,
        _Rule(_GROWTH.condition, _GROWTH.remedy, "TRUE"),
        _("If it is empty, the tariff follows inflation. It does not apply to listed tariffs."),
    )  # fmt: skip
    yield _Input("tariff_factor", _("Factor on every tariff"), "×", 1, FACTOR, _POSITIVE)
    yield _Input(
        "inflation", _("Inflation"), "%", terms.inflation, PERCENT, _GROWTH,
        _("It raises the upkeep and the cost of removal, from the first year."),
    )  # fmt: skip
    yield _Input(
        "interest_rate", _("Interest rate"), "%", economics.interest_rate, PERCENT, _SHARE,
        _("The discount rate for the cost of energy, without inflation."),
    )  # fmt: skip


def _funding(plan: Plan) -> Iterator[_Input]:
    terms = plan.economics.finance
    loan, no_loan = terms.loan, "N(loan_share)=0"
    yield _Input(
        "grant_share", _("Grant"), "%", terms.grant, PERCENT, _SHARE,
        _("A share of the investment. It is not taxed."),
    )  # fmt: skip
    yield _Input(
        "loan_share", _("Loan"), "%", loan.share if loan else 0, PERCENT, _SHARE,
        _("A share of the investment that is left after the grant."),
    )  # fmt: skip
    yield _Input(
        "loan_rate", _("Interest on the loan"), "%", loan.rate if loan else None, PERCENT,
        _Rule(_SHARE.condition, _SHARE.remedy, no_loan), _("For a year, inflation included."),
    )  # fmt: skip
    yield _Input(
        "loan_years",
        _("Term of the loan"),
        _p("unit", "years"),
        loan.years if loan else None,
        WHOLE,
        _Rule(
            "AND(#=INT(#),#>=1,#<=life_years)",
            _("Enter whole years, within the plant's life."),
            no_loan,
        ),
        _("It is repaid in equal yearly instalments, from the first year."),
    )
    yield _Input("tax_rate", _("Tax on profit"), "%", terms.tax, PERCENT, _SHARE)
    yield _Input(
        "stated_target",
        _("Target return"),
        "%",
        terms.target_return,
        PERCENT,
        _Rule(_SHARE.condition, _SHARE.remedy, "TRUE"),
        _("On the owners' money. If it is empty, it is the interest compounded with inflation."),
    )


def _listed(plan: Plan) -> Iterator[_Input]:
    rule = _Rule(
        f"AND(#>0,{IS_LISTED})", _("List tariffs above zero, from the first year."), "TRUE"
    )
    note = _("Optional, and in each year's own money. An empty year repeats the one before.")
    listed = (plan.economics.finance.tariffs or ())[: plan.horizon]
    for year, tariff in zip_longest(range(1, plan.horizon + 1), listed):
        label, unit = _("Year {year}", year=year), f"{plan.economics.currency}/MWh"
        yield _Input("", label, unit, tariff, HUNDREDTHS, rule, note if year == 1 else "")
