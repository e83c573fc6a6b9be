"""The first sheet: the answers as formulas, each beside the report's own figure."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from reportgen.analysis.economy.funding import LEAST_COVER
from reportgen.render.workbook import notes
from reportgen.render.workbook.inputs import IS_LISTED
from reportgen.render.workbook.plan import Plan
from reportgen.render.workbook.sheet import (
    HUNDREDTHS,
    PERCENT,
    TENTHS,
    WHOLE,
    Cell,
    Formula,
    Sheet,
    literal,
)
from reportgen.waves.theory import Array
from reportgen.words import _, _p
from reportgen.words.terms import term

WIDTHS = (54, 11, 22, 22)
NONE = _p("a return, a cover or a grant", "none")
_NO_TARIFF, _FAULTY = _("needs a tariff"), _("check the inputs")
_HAS_TARIFF = f"OR(ISNUMBER(tariff),{IS_LISTED})"
_HAS_FAULT = "OR(SUMPRODUCT(LEN(input_checks))>0,SUM(investment_parts)<=0)"


@dataclass(frozen=True)
class _Answer:
    """A row of the summary.

    Without a formula, it shows the report's figure alone. A value of None is printed as a word.
    """

    name: str
    label: str
    unit: str
    formula: str | None
    value: float | str | None
    digits: str = WHOLE
    looks: str = ""


def write(sheet: Sheet, plan: Plan, yearly: Mapping[str, Array]) -> None:
    """Write the summary. `yearly` holds the values of the cash flow's lines."""
    sheet.title(plan.results.site.name)
    sheet.paragraph(notes.plant(plan))
    signal, headline = term(plan.verdict.signal, "signal"), plan.verdict.headline
    sheet.paragraph(
        _("The report's verdict: {signal}. {headline}.", signal=signal, headline=headline), "bold"
    )
    for warning in notes.doubts(plan):
        sheet.paragraph(warning, "alert")
    sheet.paragraph(_state(), "note")
    sheet.tint((sheet.row - 1, 0, sheet.row - 1, 0), f"A{sheet.row}<>{literal(_AS_REPORTED)}")
    headings = _("Item"), _p("of measurement", "Unit"), _("With these inputs"), _("In the report")
    sheet.head(*headings, numbers=(2, 3))
    sections = {
        _("Paying for the plant"): _sums(plan),
        _("Cost of energy"): _costs(plan, yearly),
        _("Return and cover"): _returns(plan),
        _("What would give the target return"): _needs(plan),
    }
    for title, answers in sections.items():
        sheet.section(title)
        for answer in answers:
            _row(sheet, answer)
    sheet.paragraph(_rival_rates(plan, yearly), "alert")
    for topic, texts in notes.sections(plan).items():
        sheet.section(topic)
        for text in texts:
            sheet.paragraph(text)


def _row(sheet: Sheet, answer: _Answer) -> None:
    value = NONE if answer.value is None else answer.value
    live = Cell(_("not recalculated"), "note right")
    if answer.formula:
        live = Cell(Formula(answer.formula, value), answer.looks, answer.digits, answer.name)
    if answer.name.startswith("least_cover"):
        cell = f"C{sheet.row + 1}"
        sheet.tint((sheet.row, 2, sheet.row, 2), f"AND(ISNUMBER({cell}),{cell}<{LEAST_COVER})")
    label, unit = Cell(answer.label, f"{answer.looks} wrap"), Cell(answer.unit, "note")
    sheet.add(label, unit, live, Cell(value, "fixed", answer.digits))


_AS_REPORTED = _("The inputs are those of the report. Change them on the next sheet.")


def _state() -> Formula:
    faulty = _("An input is missing or out of range. See the red words beside the inputs.")
    changed = _("The inputs have been changed, so the report's verdict and figures may not hold.")
    differs = 'SUMPRODUCT(--(input_values&""<>report_values&""))>0'
    if_sound = f"IF({differs},{literal(changed)},{literal(_AS_REPORTED)})"
    return Formula(f"IF({_HAS_FAULT},{literal(faulty)},{if_sound})", _AS_REPORTED)


def _checked(formula: str) -> str:
    return f"IF({_HAS_FAULT},{literal(_FAULTY)},{formula})"


def _at_tariff(plan: Plan, formula: str, value: float | None) -> tuple[str, float | str | None]:
    checked = _checked(f"IF({_HAS_TARIFF},{formula},{literal(_NO_TARIFF)})")
    return checked, value if plan.tariffs.any() else _NO_TARIFF


def _sums(plan: Plan) -> Iterator[_Answer]:
    finance, money = plan.results.finance, plan.economics.currency
    whole = "cost_factor*SUM(investment_parts)"
    yield _Answer(
        "investment", _("Whole investment"), money, whole, finance.investment, looks="bold"
    )
    yield _Answer(
        "grant_sum", _("Paid by the grant"), money, "investment*grant_share", finance.grant
    )
    yield _Answer(
        "loan_sum", _("Paid by the loan"), money, "(investment-grant_sum)*loan_share", finance.loan
    )
    yield _Answer(
        "equity_sum",
        _("Paid by the owners"),
        money,
        "investment-grant_sum-loan_sum",
        finance.equity,
    )
    yield _Answer(
        "upkeep_today",
        _("Upkeep for a year"),
        money,
        "cost_factor*upkeep_per_year",
        finance.upkeep_per_year,
    )
    yield _Answer(
        "removal_today",
        _("Removal at the end"),
        money,
        "cost_factor*removal_cost",
        finance.decommissioning,
    )


def _costs(plan: Plan, yearly: Mapping[str, Array]) -> Iterator[_Answer]:
    unit, life = f"{plan.economics.currency}/MWh", plan.economics.lifetime_years
    made, sold, costs = (
        f"SUMPRODUCT(yearly_{key},yearly_discount)" for key in ("made", "sold", "costs")
    )
    yield _Answer(
        "cost_of_energy", _("Cost of a MWh used (LCOE), at today's prices"), unit,
        _checked(f"(investment+{costs})/{sold}"), plan.verdict.lcoe_per_mwh, TENTHS, "bold",
    )  # fmt: skip
    weights = yearly["made"] * yearly["discount"][:life]
    level = float(np.average(yearly["tariff"] / yearly["prices"][:life], weights=weights))
    formula = f"SUMPRODUCT(yearly_tariff/yearly_prices,yearly_made,yearly_discount)/{made}"
    label = _("Average worth of the tariff, at today's prices")
    yield _Answer("level_tariff", label, unit, *_at_tariff(plan, formula, level), TENTHS)


def _returns(plan: Plan) -> Iterator[_Answer]:
    finance, none = plan.results.finance, literal(NONE)
    root = "IFERROR(IRR(owners_from_start,return_guess),return_guess)"
    rate = f"IF(SUM(owners_from_start)>0,{root},{none})"
    yield _Answer(
        "equity_irr",
        _("Return on equity (IRR)"),
        "%",
        *_at_tariff(plan, rate, finance.equity_irr),
        PERCENT,
        "bold",
    )
    target = "IF(ISNUMBER(stated_target),stated_target,(1+interest_rate)*(1+inflation)-1)"
    yield _Answer("target_return", _("Target return"), "%", target, finance.target_return, PERCENT)
    worth = _at_tariff(plan, "SUM(yearly_present)-equity_sum", finance.equity_npv)
    yield _Answer(
        "equity_npv", _("Present value at the target return"), plan.economics.currency, *worth
    )
    covers = {
        "p50": (_("Least cover with average waves (DSCR, P50)"), finance.least_cover_p50),
        "p90": (_("Least cover in a poor year (DSCR, P90)"), finance.least_cover_p90),
    }
    for key, (label, cover) in covers.items():
        least = f"IF(COUNT(yearly_cover_{key})>0,MIN(yearly_cover_{key}),{none})"
        yield _Answer(
            f"least_cover_{key}", label, "×", *_at_tariff(plan, least, cover), HUNDREDTHS, "bold"
        )


def _needs(plan: Plan) -> Iterator[_Answer]:
    finance, unit = plan.results.finance, f"{plan.economics.currency}/MWh"
    yield _Answer(
        "",
        _("Tariff needed, in place of the one at the start"),
        unit,
        None,
        finance.needed_tariff_per_mwh,
        TENTHS,
    )
    grant = finance.needed_grant_share if plan.tariffs.any() else _NO_TARIFF
    yield _Answer("", _("Grant needed"), "%", None, grant, PERCENT)


def _rival_rates(plan: Plan, yearly: Mapping[str, Array]) -> Formula:
    """A formula that warns if several rates of return may fit.

    By Norström's rule, there is just one positive rate if the running total crosses zero once.
    """
    warning = _(
        "The owners' running total falls back under zero, so more than one rate of return may "
        "fit. Rely on the present value."
    )
    totals = yearly["running_total"]
    holds = (
        plan.results.finance.equity_irr is not None and ((totals[:-1] > 0) & (totals[1:] < 0)).any()
    )
    falls = "SUMPRODUCT((running_total_before>0)*(yearly_running_total<0))>0"
    return Formula(
        f'IF(ISNUMBER(equity_irr),IF({falls},{literal(warning)},""),"")', warning if holds else ""
    )
