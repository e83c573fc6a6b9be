"""What a reader should know before trusting the costs."""

from collections.abc import Iterator, Mapping, Sequence

from reportgen.analysis.economy import reference_model
from reportgen.analysis.economy.device_result import MUCH_OUTSIDE, Brief, DeviceResult
from reportgen.analysis.economy.slips import may_be_thousands, outside_range
from reportgen.analysis.economy.surplus import NOTABLE
from reportgen.analysis.economy.tariffs import stated_tariff
from reportgen.config.site import Site
from reportgen.devices.device import Device, LeftOut
from reportgen.words import Message, _

LEAST_SPACING_M = 10  # our assumption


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
        if may_be_thousands(number, site)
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
    made, demand = judged.plant.annual_energy_mwh or 0, judged.plant.demand_mwh
    if demand and judged.plant.surplus_share is None and made > (1 + NOTABLE) * demand:
        yield _(
            "The plant would make {times:,.1f} times the whole demand, so much of its output "
            "could not be sold and the true cost is higher.",
            times=made / demand,
        )
    economics = site.economics
    if economics.quote and not economics.quote.upkeep_per_year:
        yield _("The quote has no upkeep. Unless others would pay for it, the true cost is higher.")
    if economics.finance.tariffs and economics.finance.escalation is not None:
        yield _("The tariffs are listed year by year, so the escalation is not used.")
    if economics.tariff_per_mwh not in (None, stated_tariff(economics)):
        yield _("The tariffs are listed year by year, so 'tariff_per_mwh' is not used.")
    if site.plant.monthly_demand and not (has_times and site.plant.demand_mwh):
        yield _("The monthly demand is not used: it needs a yearly demand and a time series.")


def device_warnings(devices: Mapping[str, DeviceResult | Brief]) -> list[str]:
    """What a reader should know before comparing the devices."""
    odd = [d for d in devices.values() if d.price and d.price.outside_range]
    # For a user's price, this is reported as a slip.
    ranges = [outside_range(d) for d in odd if d.cost_basis != "user"]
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
