"""What a reader should know before trusting the costs, and figures that look like slips."""

from collections.abc import Iterator, Mapping, Sequence

from reportgen.analysis.economy import reference_model
from reportgen.analysis.economy.ranking import MUCH_OUTSIDE, Brief, DeviceResult
from reportgen.analysis.economy.surplus import NOTABLE
from reportgen.config.methods import Plant
from reportgen.config.site import Site
from reportgen.config.thousands import Ambiguous
from reportgen.devices.device import Device, LeftOut
from reportgen.words import Message, _

# Our assumptions, set wide so that only a slip of unit or currency falls outside them.
TARIFF_USD_PER_MWH = (10, 3000)
COST_USD_PER_KW = (200, 150_000)
LEAST_DEMAND_MWH = 250  # a hamlet's
MOST_SUPPLY_MWH = 2_000_000  # a few thousand units
LEAST_SPACING_M = 10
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
    if economics.tariff_per_mwh:
        found += _tariff_slips(economics.tariff_per_mwh, rate, cur)
    for device in devices.values():
        if device.price and device.price.basis == "user":
            costs = (device.price.per_kw, *(device.price.range_per_kw or ()))
            doubts = [text for cost in costs for text in _cost_slips(device.name, cost, rate, cur)]
            found += doubts[:1] or ([_outside_range(device)] if device.price.outside_range else [])
    if site.plant.demand_mwh:
        found += _demand_slips(site.plant)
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


def matrix_warnings(devices: Sequence[Device], left_out: Sequence[LeftOut]) -> list[str]:
    """The power matrices that were not used, then those that may have been misread."""
    return [one.warning for one in left_out] + [text for one in devices for text in one.warnings]


def setting_warnings(site: Site, devices: Sequence[Device]) -> list[Message]:
    """Settings that may not have been taken as they were meant."""
    found = [
        _(
            "The file {file} is ignored, because a folder has one project file: _project.yml, or "
            "failing that _project.yaml. Move its settings there, and delete it.",
            file=name,
        )
        for name in site.ignored_files
    ]
    found += [
        _(
            "The setting '{key}: {typed}' is read as {value:.10g}. If the point marks thousands, "
            "write {meant}; if not, write {typed}0.",
            key=".".join(step for step in number.place if isinstance(step, str)),
            typed=number.typed,
            value=number.value,
            meant=number.typed.replace(".", ""),
        )
        for number in site.ambiguous_numbers
        if _may_be_thousands(number, site)
    ]
    return found + [
        _(
            "The units of {device} are only {spacing:.10g} m apart. If a point in 'spacing_m' "
            "marks thousands, leave it out.",
            device=device.name,
            spacing=device.spacing_m,
        )
        for device in devices
        if device.spacing_m and device.spacing_m < LEAST_SPACING_M
    ]


def _may_be_thousands(number: Ambiguous, site: Site) -> bool:
    """Money often has three decimals, so it is queried only where it is too little as read."""
    economics, place = site.economics, number.place
    rough = _ROUGH_PER_USD.get(economics.currency)
    if place[-1] == "per_usd":
        return rough is None or number.value < rough / _RATE_FACTOR
    usd = number.value / (economics.per_usd or 1.0)
    if place[-1] == "tariff_per_mwh":
        return usd < TARIFF_USD_PER_MWH[0]
    if "costs" in place:
        return usd < COST_USD_PER_KW[0]
    if "monthly_demand" in place:  # only the months' ratios count
        return max(site.plant.monthly_demand or ()) > 50 * number.value
    return True


def cost_warnings(
    site: Site, judged: DeviceResult | Brief | None, has_times: bool
) -> tuple[str, ...]:
    """Where the costing of the verdict's device is stretched."""
    return () if judged is None else tuple(_stretches(site, judged, has_times))


def _stretches(site: Site, judged: DeviceResult | Brief, has_times: bool) -> Iterator[Message]:
    losses, modelled, cheapest = site.economics.losses, judged.reference_model, judged.cheapest_size
    if modelled and max(modelled.units, cheapest.units if cheapest else 0) > reference_model.UNITS:
        yield _(
            "The reference model is for plants of up to {most} units. Costs for larger ones "
            "are an extrapolation.",
            most=reference_model.UNITS,
        )
    if modelled and modelled.is_lower_bound:
        yield _(
            "At {distance:,g} km from the shore the cost is a lower bound: the model adds "
            "cable, but no boat time or cable losses.",
            distance=modelled.distance_km,
        )
    if judged.waiting and judged.waiting[0].never_calm:
        yield _(
            "The record has no calm spell long enough for a repair, so a failed unit might "
            "never be reached."
        )
    elif losses.states_downtime and (judged.waiting_loss or 0) > losses.downtime:
        yield _(
            "Waiting for calm weather would alone lose {waiting:.1%} of the output, more than "
            "the stated downtime of {downtime:.1%}.",
            waiting=judged.waiting_loss,
            downtime=losses.downtime,
        )
    made, demand = judged.plant.annual_energy_mwh or 0, site.plant.demand_mwh
    if demand and judged.plant.surplus_share is None and made > (1 + NOTABLE) * demand:
        yield _(
            "The plant would make {times:,.1f} times the whole demand, so much of its output "
            "could not be sold and the true cost is higher.",
            times=made / demand,
        )
    if site.plant.monthly_demand and not (has_times and site.plant.demand_mwh):
        yield _("The monthly demand is not used: it needs a yearly demand and a time series.")


def device_warnings(devices: Mapping[str, DeviceResult | Brief]) -> list[str]:
    """What a reader should know before comparing the devices."""
    odd = [d for d in devices.values() if d.price and d.price.outside_range]
    ranges = [_outside_range(d) for d in odd if d.cost_basis != "user"]  # a user's is a slip
    shares = [
        Message("{name} ({share:.0%})", {"name": d.name, "share": d.energy_outside})
        for d in devices.values()
        if d.energy_outside > MUCH_OUTSIDE and d.produces
    ]
    if not shares:
        return ranges
    beyond = _(
        "Much of the wave energy comes in seas outside the power matrix of {devices:and}. Output "
        "there is taken as zero, which may understate it.",
        devices=shares,
    )
    return [beyond, *ranges]


def _outside_range(device: DeviceResult | Brief) -> str:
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
