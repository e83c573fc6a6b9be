"""Two sheets that serve the formulas of the others."""

import numpy as np

from reportgen.analysis.economy.finance import discounted
from reportgen.analysis.economy.use_curve import UseCurve
from reportgen.render.workbook.sheet import FACTOR, TENTHS, WHOLE, Cell, Formula, Sheet
from reportgen.waves.theory import Array
from reportgen.words import _

_HALVINGS = 40
_RATE = "0.000000%"


def write_search(sheet: Sheet, flows: Array) -> None:
    """Bracket the positive rate of return, as `internal_rate` does, and name it `return_guess`."""
    sheet.title(_("Search for the return"))
    sheet.paragraph(
        _(
            "Left to itself, a spreadsheet's IRR may fail, or find a negative rate that comes "
            "from the cost of removal. This table narrows down the positive rate, and IRR starts "
            "from its last row."
        ),
        "note",
    )
    headings = _("Lower rate"), _("Higher rate"), _("Rate tried"), _("Present value")
    sheet.head(*headings, numbers=range(len(headings)))
    low = Formula("0", 0.0)
    high = Formula("MAX(yearly_owners,0)/equity_sum+1", max(flows[1:].max(), 0) / -flows[0] + 1)
    for step in range(1, _HALVINGS + 1):
        row, rate = sheet.row + 1, (float(low.value) + float(high.value)) / 2
        with np.errstate(over="ignore"):
            worth = float(discounted(flows, rate).sum())
        sheet.add(
            Cell(low, digits=_RATE),
            Cell(high, digits=_RATE),
            Cell(
                Formula(f"(A{row}+B{row})/2", rate), "", _RATE, "return_guess" * (step == _HALVINGS)
            ),
            Cell(Formula(f"IFERROR(NPV(C{row},yearly_owners),0)-equity_sum", worth), digits=WHOLE),
        )
        low = Formula(f"IF(D{row}>0,C{row},A{row})", rate if worth > 0 else low.value)
        high = Formula(f"IF(D{row}>0,B{row},C{row})", high.value if worth > 0 else rate)


def write_surplus(sheet: Sheet, curve: UseCurve) -> None:
    """The columns are named `curve_made`, `curve_used` and `curve_slope`."""
    sheet.title(_("Surplus"))
    sheet.paragraph(
        _(
            "The grid cannot use all of the output at every moment. This table comes from the "
            "report's waves and demand, and the cash flow reads between its rows."
        ),
        "note",
    )
    headings = _("Energy made (MWh)"), _("Energy sold (MWh)"), _("Share sold of a further MWh")
    sheet.head(*headings, numbers=range(len(headings)))
    sheet.page.freeze_panes(top := sheet.row, 0)
    slopes = np.append(np.diff(curve.used_mwh) / np.diff(curve.made_mwh), 0)
    for row in np.column_stack([curve.made_mwh, curve.used_mwh, slopes]).tolist():
        sheet.add(*map(Cell, row, ["fixed"] * len(row), (TENTHS, TENTHS, FACTOR)))
    for column, name in enumerate(("curve_made", "curve_used", "curve_slope")):
        sheet.name(name, top, column, sheet.row - 1, column)
