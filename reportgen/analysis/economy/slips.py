"""Figures that look like slips of unit or of currency."""

from collections.abc import Iterator, Mapping

from reportgen.analysis.economy import island_slips
from reportgen.analysis.economy.device_result import Brief, DeviceResult
from reportgen.config.fields import setting_at
from reportgen.config.methods import Plant
from reportgen.config.money import Quote
from reportgen.config.site import Site
from reportgen.config.thousands import Ambiguous
from reportgen.words import Message, _

# Our assumptions, set wide so that only a slip of unit or currency falls outside them.
TARIFF_USD_PER_MWH = (10, 3000)
COST_USD_PER_KW = (200, 150_000)
LEAST_DEMAND_MWH = 250  # a hamlet's
MOST_SUPPLY_MWH = 2_000_000  # a few thousand units
QUOTE_USD_PER_KW = (200, 500_000)  # a pilot of one small unit is very dear
# As shares of a quote's investment.
_LEAST_PART, _UPKEEP, _DECOMMISSIONING = 2e-4, (0.001, 0.5), (0.001, 1)
_COST_FACTOR = (0.05, 8)
# The least and the most for each rate that is not zero, whatever its sign.
_RATES = {
    "losses.array": (0.001, 0.4),
    "losses.ageing_per_year": (0.0001, 0.09),
    "quote.range": (0.01, 0.9),
    "finance.grant": (0.01, 1),
    "finance.loan.share": (0.01, 1),
    "finance.loan.rate": (0.002, 0.4),
    "finance.tax": (0.01, 0.7),
    "finance.inflation": (0.001, 0.3),
    "finance.escalation": (0.001, 0.3),
    "finance.target_return": (0.005, 0.6),
}
_RATE_FACTOR = 4  # by which an exchange rate may differ from these rough ones
_ROUGH_PER_USD = {
    "AUD": 1.5, "BRL": 5, "CAD": 1.4, "CLP": 900, "CNY": 7, "CVE": 100, "DKK": 7, "EUR": 0.9,
    "FJD": 2.2, "GBP": 0.8, "IDR": 16_000, "INR": 85, "JPY": 140, "MXN": 18, "MYR": 4.4,
    "NOK": 10, "NZD": 1.6, "PHP": 57, "XPF": 110, "ZAR": 18,
}  # fmt: skip


def slips(site: Site, devices: Mapping[str, DeviceResult | Brief]) -> tuple[str, ...]:
    """Money and demand far outside what is plausible, each with the likely cause."""
    economics, cur = site.economics, site.economics.symbol
    rate, rough = economics.per_usd or 1.0, _ROUGH_PER_USD.get(economics.currency)
    found: list[str] = []
    if rough and _is_odd_rate(rate, rough):
        found.append(
            _(
                "The exchange rate of {rate:,.6g} {cur} to the dollar is far from the usual "
                "{usual:,g}. Is it the wrong way round?",
                rate=rate,
                cur=economics.currency,
                usual=rough,
            )
        )
        rate = rough
    tariffs = filter(None, economics.finance.tariffs or [economics.tariff_per_mwh])
    found += [text for tariff in tariffs for text in _tariff_slips(tariff, rate, cur)][:1]
    found += _rate_slips(site)
    for device in devices.values():
        if economics.quote and device.price and device.price.is_quote:
            found += _quote_slips(economics.quote, device.price.per_kw, rate, cur)
        elif device.price and device.price.basis == "user":
            costs = (device.price.per_kw, *(device.price.range_per_kw or ()))
            doubts = [text for cost in costs for text in _cost_slips(device.name, cost, rate, cur)]
            found += doubts[:1] or ([outside_range(device)] if device.price.outside_range else [])
    if site.plant.demand_mwh:
        found += _demand_slips(site.plant)
    if site.island:
        found += island_slips.of_prices(site.island, rate, cur)
    return tuple(found)


def _is_odd_rate(rate: float, rough: float) -> bool:
    """Far from the usual rate, or close to its inverse where the two can be told apart."""
    inverted = abs(rate * rough - 1) < 0.15 and abs(rough - 1) > 0.15
    return inverted or not 1 / _RATE_FACTOR <= rate / rough <= _RATE_FACTOR


def _tariff_slips(tariff: float, rate: float, cur: str) -> Iterator[Message]:
    values = {"tariff": tariff, "cur": cur}
    if TARIFF_USD_PER_MWH[1] < 1000 * tariff / rate < 1000 * TARIFF_USD_PER_MWH[0]:
        yield _(
            "The tariff of {tariff:,.10g} {cur}/MWh is far too low to be real. It may be in "
            "cents per kWh, or in another currency.",
            **values,
        )
    elif tariff / rate < TARIFF_USD_PER_MWH[0]:
        yield _(
            "The tariff of {tariff:,.10g} {cur}/MWh is far too low to be real. If it is a "
            "price per kWh, write {meant}.",
            **values,
            meant=_as_typed(1000 * tariff),
        )
    elif tariff / rate > TARIFF_USD_PER_MWH[1]:
        yield _(
            "The tariff of {tariff:,.10g} {cur}/MWh is far too high to be real. Check its "
            "currency, and that it is for one MWh.",
            **values,
        )


def _cost_slips(device: str, cost: float, rate: float, cur: str) -> Iterator[Message]:
    values = {"cost": cost, "cur": cur, "device": device}
    if cost / rate < COST_USD_PER_KW[0]:
        yield _(
            "The cost of {cost:,.10g} {cur}/kW for {device} is far too low to be real. It may "
            "be per watt, in thousands or millions, or in another currency.",
            **values,
        )
    elif cost / rate > COST_USD_PER_KW[1]:
        yield _(
            "The cost of {cost:,.10g} {cur}/kW for {device} is far too high to be real. It "
            "may be per MW, for a whole unit, or in another currency.",
            **values,
        )


def _quote_slips(quote: Quote, per_kw: float, rate: float, cur: str) -> Iterator[Message]:
    values = {"sum": quote.total, "cost": per_kw, "cur": cur}
    if per_kw / rate < QUOTE_USD_PER_KW[0]:
        yield _(
            "The quoted investment of {sum:,.12g} {cur} is far too low to be real. It may be for "
            "one kW, in thousands or millions, or in another currency.",
            **values,
        )
        return
    if per_kw / rate > QUOTE_USD_PER_KW[1]:
        yield _(
            "The quoted investment comes to {cost:,.0f} {cur}/kW, which is far too high to be "
            "real. Check its currency, and the number of units.",
            **values,
        )
        return
    parts = {name: (part, (_LEAST_PART, 1.0)) for name, part in quote.parts.items()}
    parts["upkeep_per_year"] = quote.upkeep_per_year, _UPKEEP
    parts["decommissioning"] = quote.decommissioning, _DECOMMISSIONING
    for name, (part, (least, most)) in parts.items():
        values = {"name": name, "sum": part, "cur": cur}
        if 0 < part / quote.total < least:
            yield _(
                "The quote's sum of {sum:,.12g} {cur} for '{name}' is tiny beside the investment. "
                "It may be for one kW, a share, or in thousands or millions.",
                **values,
            )
        elif part / quote.total > most:
            yield _(
                "The quote's sum of {sum:,.12g} {cur} for '{name}' is far too high beside the "
                "investment. It may be for the whole life, or in another currency.",
                **values,
            )


def _rate_slips(site: Site) -> Iterator[Message]:
    """Warnings of implausible rates: 7% or 0.07 is easily mistyped as 0.07% or 0.7."""
    economics = site.economics
    rates = {
        f"economics.{name}": (setting_at(economics, name), ends) for name, ends in _RATES.items()
    }
    rates["uncertainty.matrix"] = site.uncertainty.matrix, (0.005, 1)
    for name, (rate, (least, most)) in rates.items():
        if rate and not least <= abs(rate) <= most:
            meant = 100 * 100 * rate if abs(rate) < least else rate
            yield _(
                "The setting '{name}' is read as {percent:g}%, which is far from the usual. If it "
                "means {meant:g}%, write {typed}%.",
                name=name,
                percent=100 * rate,
                meant=meant,
                typed=_as_typed(meant),
            )
    if not _COST_FACTOR[0] <= economics.cost_factor <= _COST_FACTOR[1]:
        yield _(
            "Every cost is multiplied by {factor:g}, which is far from the usual. To add 30% to "
            "the costs, write 'cost_factor: 1.3'.",
            factor=economics.cost_factor,
        )


def _demand_slips(plant: Plant) -> Iterator[Message]:
    demand = plant.demand_mwh or 0
    if demand < LEAST_DEMAND_MWH:
        yield _(
            "The demand of {demand:,.10g} MWh a year is that of a few dozen homes at most. If "
            "it is in GWh, write {meant}.",
            demand=demand,
            meant=_as_typed(1000 * demand),
        )
    elif demand * plant.share > MOST_SUPPLY_MWH and not plant.units:
        yield _(
            "The demand of {demand:,.10g} MWh a year is far beyond any wave plant. If it is "
            "in kWh, write {meant}; if not, give the share of it to meet.",
            demand=demand,
            meant=_as_typed(demand / 1000),
        )


def _as_typed(value: float) -> str:
    """A number for a site file, which takes a decimal point in every language."""
    return f"{value:.10g}"


def may_be_thousands(number: Ambiguous, site: Site) -> bool:
    """Money often has three decimals, so it is queried only where it is too little as read."""
    economics, place = site.economics, number.place
    rough = _ROUGH_PER_USD.get(economics.currency)
    if place[-1] == "per_usd":
        return rough is None or number.value < rough / _RATE_FACTOR
    usd = number.value / (economics.per_usd or 1.0)
    if place[-1] == "tariff_per_mwh" or "tariffs" in place:
        return usd < TARIFF_USD_PER_MWH[0]
    if "costs" in place:
        return usd < COST_USD_PER_KW[0]
    if "monthly_demand" in place:  # only the months' ratios count
        return max(site.plant.monthly_demand or ()) > 50 * number.value
    return True


def outside_range(device: DeviceResult | Brief) -> str:
    assert device.price and device.price.range_per_kw
    low, high = device.price.range_per_kw
    return _(
        "The cost range of {device} ({low:,.0f} to {high:,.0f} per kW) leaves out its own central "
        "cost of {cost:,.0f}, so the two give different answers.",
        device=device.name,
        low=low,
        high=high,
        cost=device.price.per_kw,
    )
