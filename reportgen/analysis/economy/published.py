"""Published costs of wave plants and of other sources, to set a site's cost beside.

All are in US dollars of their own year, and nothing is inflated. Euros are converted at the
European Central Bank's mean rate for that year. docs/methods/costs.md gives the sources in full.
"""

from dataclasses import dataclass

from reportgen.analysis.economy import finance
from reportgen.config.methods import Economics
from reportgen.words import _

# The Danish Energy Agency's projection for 2030, if development, scale and learning all succeed.
MATURE_USD_PER_KW = (2200 * 1.392, 4500 * 1.392)
MATURE_UPKEEP_USD_PER_MWH = 10 * 1.285
MATURE_YEAR = 2011  # of the investment's prices


@dataclass(frozen=True)
class Benchmark:
    """A range for the cost of a MWh."""

    name: str
    """The source of power, or the target, that the range is for."""
    low: float
    """The low end of the cost of a MWh."""
    high: float
    """The high end of the cost of a MWh."""
    year: int | None
    """The year whose money the range is in. It is not adjusted for inflation."""
    source: str
    """Who published the range."""


TARGETS = Benchmark(  # 150 euros, and 80 % under 840 dollars
    _("Wave energy's targets for 2030"),
    150 * 1.107,
    168,
    2016,
    _("EU SET Plan; US Department of Energy"),
)
DIESEL = Benchmark(
    _("Diesel on islands"), 240, 360, None, _("Rocky Mountain Institute, for the Caribbean")
)
ALTERNATIVES = (
    DIESEL,
    Benchmark(_("Offshore wind"), 72, 140, 2023, _("Lazard, for the United States")),
    Benchmark(_("Onshore wind"), 23, 139, 2024, _("Wood Mackenzie, worldwide")),
    Benchmark(_("Solar farms"), 28, 117, 2024, _("Wood Mackenzie, worldwide")),
)


def benchmarks(economics: Economics) -> tuple[Benchmark, ...]:
    """The targets and the alternatives, in the site's currency."""
    rate = economics.per_usd or 1.0
    return tuple(
        Benchmark(b.name, b.low * rate, b.high * rate, b.year, b.source)
        for b in (TARGETS, *ALTERNATIVES)
    )


def cost_if_mature(net_capacity_factor: float, economics: Economics) -> tuple[float, float]:
    """The cost of a MWh at the mature investment and upkeep, on the site's output and terms."""
    terms = economics.interest_rate, economics.lifetime_years
    factor = net_capacity_factor * finance.lasting_share(economics.losses.ageing_per_year, *terms)
    per_mwh = finance.annuity_factor(*terms) / (finance.MWH_PER_KW_YEAR * factor)
    low, high = (
        (investment * per_mwh + MATURE_UPKEEP_USD_PER_MWH) * (economics.per_usd or 1.0)
        for investment in MATURE_USD_PER_KW
    )
    return low, high
