"""What the page's "What if" panel starts from. `static/what-if.js` does the sums again."""

import math
from dataclasses import dataclass
from typing import Any

from reportgen.analysis.economy.finance import output_by_year
from reportgen.analysis.economy.tariffs import stated_tariff, tariff_index
from reportgen.analysis.results import Results
from reportgen.words import _, _p
from reportgen.words.language import spoken

_MOST_TARIFF = 1e12


@dataclass(frozen=True)
class Dial:
    """A setting that the reader can move. Shares are in percent."""

    name: str
    label: str
    unit: str
    start: float
    slider: tuple[float, float, float]  # its least value, its greatest and its step
    typed: tuple[float, float]  # the least and the greatest that may be typed


@dataclass(frozen=True)
class WhatIf:
    """The "What if" panel.

    `model` is the script's data: the verdict's plant, its terms, and how to write numbers.
    """

    dials: tuple[Dial, ...]
    currency: str
    model: dict[str, Any]


def what_if(results: Results) -> WhatIf | None:
    """The panel's data; None where the report itself does not say what would close the gap."""
    verdict, funding, economics = results.verdict, results.finance, results.site.economics
    if not (verdict and funding.units) or verdict.slips or verdict.model_decides:
        return None
    sales, terms = results.devices[verdict.device or ""].sales, economics.finance
    assert sales
    tariff = stated_tariff(economics) or 0.0
    interest, grant = round(100 * economics.interest_rate, 8), round(100 * terms.grant, 8)
    reach = 1.5 * max(tariff, funding.needed_tariff_per_mwh or 0, verdict.lcoe_per_mwh or 0)
    step = 10.0 ** (math.floor(math.log10(reach / 3)) - 1) / 2
    tariffs = 0, round(step * math.ceil(reach / step), 8), step
    label = _("First year's tariff") if terms.tariffs else _p("price of energy", "Tariff")
    dials = (
        Dial("tariff", label, f"{economics.symbol}/MWh", tariff, tariffs, (0, _MOST_TARIFF)),
        Dial("interest", _("Interest rate"), "%", interest, (0, max(25, interest), 0.5), (0, 100)),
        Dial("costs", _("All costs"), _("% of this report's"), 100, (10, 200, 5), (1, 1000)),
        Dial("grant", _("Grant"), _("% of the investment"), grant, (0, 100, 1), (0, 100)),
    )
    model = {
        "investment": funding.investment,
        "upkeep": funding.upkeep_per_year,
        "removal": funding.decommissioning,
        "sold": sales.mwh.tolist(),
        "made": output_by_year(economics.losses.ageing_per_year, len(sales.mwh)).tolist(),
        "tariffIndex": tariff_index(economics).tolist(),
        "followsPrices": terms.tariff_follows_prices,
        "inflation": terms.inflation,
        "tax": terms.tax,
        "loan": terms.loan.model_dump() if terms.loan else None,
        "target": terms.target_return,
        "marks": {mark: spoken().digits(mark) for mark in ".,"},
        "percent": spoken().percent("#"),
    }
    return WhatIf(dials, economics.symbol, model)
