"""What follows from each device's production: its plant, costs and footprint, and the ranking."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from reportgen.analysis.economy import appraisal, finance
from reportgen.analysis.economy.appraisal import Case, Distribution, Returns
from reportgen.analysis.economy.exceedance import Exceedance, OutputError
from reportgen.analysis.economy.finance import Costs
from reportgen.analysis.economy.footprint import Footprint, footprint
from reportgen.analysis.economy.plant import Plant, size_plant
from reportgen.analysis.economy.pricing import KINDS, Basis, Costing, Modelled, Price, price_of
from reportgen.analysis.economy.production import Production, of_devices, share_kept
from reportgen.analysis.economy.reference_model import UNITS
from reportgen.analysis.economy.surplus import (
    NOTABLE,
    SIZES,
    Room,
    Sales,
    Size,
    Surplus,
    cheapest_size,
    compare_sizes,
    size_of,
    used_by_year,
)
from reportgen.analysis.economy.tariffs import level_tariff, real_tariffs
from reportgen.analysis.economy.use_curve import UseCurve, use_curve
from reportgen.analysis.economy.waiting import Waiting, Waits
from reportgen.analysis.economy.yields import NEGLIGIBLE, Exposure, Yield
from reportgen.analysis.power.nearshore import converter_site
from reportgen.analysis.power.uncertainty import Budget
from reportgen.analysis.study import Study
from reportgen.config.methods import Economics
from reportgen.devices.device import Device
from reportgen.devices.matrix import FROUDE_POWER
from reportgen.errors import NotPossibleError, not_possible
from reportgen.waves.states import SeaStates
from reportgen.waves.theory import Array
from reportgen.words import _

MUCH_OUTSIDE = 0.25  # of the wave energy; our assumption
DETAILED = 4  # devices drawn in the report, so that it stays short as the library grows
_NONE_READ = _(
    "No converter's power matrix could be read with certainty. A corrected matrix would give this."
)


@dataclass(frozen=True)
class DeviceResult(Yield):
    """A yield, with all that follows from it. Costs are None without a price or an output."""

    plant: Plant
    footprint: Footprint
    price: Price | None = None
    costs_per_kw: Costs | None = None
    lifetime_cost_per_kw: float | None = None
    lcoe_per_mwh: float | None = None
    """The levelised cost of a MWh that is made."""
    cost_benefit_per_mwh: float | None = None
    distribution: Distribution | None = None
    sensitivity: tuple[Case, ...] = ()
    returns: Returns | None = None
    scaled_lcoe_per_mwh: tuple[float | None, ...] | None = None  # one for each of `scaling`
    cost_basis: Basis | None = None
    """Where the cost comes from."""
    lcoe_used_per_mwh: float | None = None
    """The levelised cost of a MWh that is used, which leaves out any surplus."""
    waiting_loss: float | None = None  # part of the losses unless the site states its downtime
    waiting: tuple[Waiting, ...] = ()
    reference_model: Modelled | None = None
    by_size: tuple[Size, ...] = ()  # where the cost depends on it, or the site file lists sizes
    cheapest_size: Size | None = None  # where the surplus is notable
    uncertainty_share: float | None = None  # the standard error of the long-term mean output
    lifetime_p50_net_mwh: float | None = None
    """The mean net output a year over the plant's life, with all of the uncertainty budget. It is
    as likely to be exceeded as not.
    """
    lifetime_p90_net_mwh: float | None = None
    """The mean net output a year over the plant's life that is exceeded nine times in ten."""
    # In the waves of the recent years alone, where the record is not steady.
    recent_net_mwh: float | None = None
    recent_lcoe_per_mwh: float | None = None  # of a MWh used
    exceedance: Exceedance | None = None
    # Of a MWh used, where a price per kW is costed with the reference model as well as by shares.
    lcoe_by_model_per_mwh: float | None = None
    sales: Sales | None = field(default=None, metadata={"json": False})
    use_curve: UseCurve | None = field(default=None, metadata={"json": False})  # with a demand

    @property
    def is_quoted(self) -> bool:
        """Whether its cost is a quote for the whole plant."""
        return bool(self.price and self.price.is_quote)

    @property
    def device_cost_per_kw(self) -> float | None:
        """The cost per kW of the device alone, which a quote does not give."""
        return self.costs_per_kw.device if self.costs_per_kw and not self.is_quoted else None

    @property
    def with_current_cost(self) -> "DeviceResult | None":
        """This result, if it has a cost that is not an old one from the literature; else None."""
        return self if self.lcoe_per_mwh and self.cost_basis != "literature" else None

    @property
    def cost_label(self) -> str:
        """Its label for a place that has no room for the basis of its cost."""
        if self.cost_basis != "literature":
            return self.label
        return _("{device} (old literature)", device=self.label)

    @property
    def chance_of_paying(self) -> float | None:
        """The share of outcomes under the tariff, where the cost may carry a verdict."""
        if self.distribution is None or self.cost_basis == "literature":
            return None
        return self.distribution.chance_below_tariff

    @property
    def spills_much(self) -> bool:
        """Whether the surplus is notable."""
        return (self.plant.surplus_share or 0) > NOTABLE

    @property
    def misses_much(self) -> bool:
        """Whether much of the wave energy comes in seas that its power matrix lacks."""
        return self.energy_outside > MUCH_OUTSIDE

    def megawatts(self, units: int) -> float:
        """The rated power of a plant."""
        return units * self.rated_kw / 1000

    @property
    def best_scaled_lcoe_per_mwh(self) -> float | None:
        """The cost at the best scale, if the site file says how cost scales."""
        pairs = zip(self.scaling, self.scaled_lcoe_per_mwh or (), strict=False)
        return next((lcoe for case, lcoe in pairs if case.scale == self.best_scale), None)


def compare(
    study: Study, states: SeaStates, depth_m: float | None, budget: Budget | None = None
) -> dict[str, DeviceResult]:
    """The production of every device, and then its appraisal."""
    return appraise(study, states, depth_m, of_devices(study, states, depth_m, budget))


def appraise(
    study: Study,
    states: SeaStates,
    depth_m: float | None,
    production: Mapping[str, Production],
    priced: bool = True,
    room: Room | None = None,
    done: Mapping[str, DeviceResult] | None = None,
) -> dict[str, DeviceResult]:
    """Every device, in order of rank, with the sensitivities of its cost.

    Unless `priced`, none has a cost. `done` holds the contenders, if they are appraised already.
    """
    if study.left_out and not study.devices:
        raise NotPossibleError(_NONE_READ)
    results = []
    for device in study.devices:
        exposure = Exposure(device, states, study.site.converters.lookup)
        found = (done or {}).get(device.id)
        found = found or _appraise(study, exposure, depth_m, production[device.id], priced, room)
        if found.price and found.lcoe_per_mwh:
            costing = _costing(study, device, found.plant, depth_m)
            cases = appraisal.sensitivities(
                exposure, found, found.price, costing.economics, costing
            )
            found = replace(found, sensitivity=cases)
        results.append(found)
    return _ranked(results)


def contenders(
    study: Study,
    states: SeaStates,
    depth_m: float | None,
    production: Mapping[str, Production],
    priced: bool = True,
    room: Room | None = None,
) -> dict[str, DeviceResult]:
    """As `appraise`, but only what a verdict needs, so that a scenario is quick.

    Those are the producing devices of the highest basis, and any whose price is the user's own.
    """
    prices = {device.id: price_of(device, study.site.economics) for device in study.devices}
    places = {id: _place(price if priced else None) for id, price in prices.items()}
    first = min((places[id] for id in places if production[id].summary.produces), default=0)
    lookup = study.site.converters.lookup
    return _ranked([
        _appraise(study, Exposure(one, states, lookup), depth_m, production[one.id], priced, room)
        for one in study.devices
        if places[one.id] <= max(first, KINDS.index("user"))
    ])  # fmt: skip


def _place(price: Price | None) -> int:
    return KINDS.index(price.kind) if price else len(KINDS)


def _ranked(results: list[DeviceResult]) -> dict[str, DeviceResult]:
    """By the basis of the cost, then the fit to the depth, then that cost.

    Those without a cost come last, where their order is no judgement.
    """
    results.sort(
        key=lambda r: (
            not r.produces,
            _place(r.price),
            (True, None, False).index(r.suits_depth),
            r.lcoe_used_per_mwh or float("inf"),
            -r.capacity_factor,
        )
    )
    return {result.id: result for result in results}


def leading(devices: Mapping[str, DeviceResult], costed: bool = False) -> list[DeviceResult]:
    """The few devices that figures show in detail."""
    able = [d for d in devices.values() if d.produces and (d.lcoe_per_mwh or not costed)]
    return (able if able or costed else list(devices.values()))[:DETAILED]


@dataclass(frozen=True)
class Brief:
    """The fields of a `DeviceResult` that give its cost of energy and the warnings about it."""

    name: str
    capacity_factor: float
    produces: bool = False
    energy_outside: float = 0.0
    plant: Plant = field(default_factory=Plant)
    price: Price | None = None
    cost_basis: Basis | None = None
    lcoe_used_per_mwh: float | None = None
    waiting_loss: float | None = None
    waiting: tuple[Waiting, ...] = ()
    reference_model: Modelled | None = None
    cheapest_size: Size | None = None  # always None, since `in_brief` does not look for it


def in_brief(study: Study, device: Device) -> Brief:
    """A device in the study's own sea states, without the slow parts of `compare`."""
    site, states = study.site, study.states
    exposure = Exposure(device, states, site.converters.lookup)
    mean = states.mean(exposure.output_kw())
    factor = mean / device.rated_kw
    if factor < NEGLIGIBLE:
        return Brief(device.name, factor)
    waiting = Waits(study, states).losses(exposure.output_kw())
    kept = share_kept(site.economics.losses, waiting)
    plant, surplus = _plant(study, exposure, exposure.output_kw(), kept)
    costing = _costing(study, device, plant, converter_site(study, None)[1])
    price, net = costing.price, mean * kept / device.rated_kw
    outside = ~device.matrix.covers(states.hs, exposure.period, exposure.lookup) & states.open_water
    return Brief(
        device.name,
        factor,
        produces=True,
        energy_outside=states.mean(states.power * outside) / states.mean(states.power),
        plant=plant,
        price=price,
        cost_basis=price.basis if price else None,
        lcoe_used_per_mwh=size_of(costing, net, surplus).lcoe_used_per_mwh if price else None,
        waiting_loss=waiting[0].loss if waiting else None,
        waiting=waiting,
        reference_model=costing.modelled(),
    )


def _plant(
    study: Study, exposure: Exposure, output_kw: Array, kept: float, room: Room | None = None
) -> tuple[Plant, Surplus | None]:
    """The plant that the site asks for, of a device that produces."""
    asked, device, states = study.site.plant, exposure.device, exposure.states
    room = room or Room(None)
    asked = asked.model_copy(update={"demand_mwh": asked.demand_mwh or room.demand_mwh})
    if not (asked.demand_mwh or asked.units):
        return Plant(), None
    supply = asked.demand_mwh and asked.demand_mwh * asked.share
    net = states.mean(output_kw) * kept / device.rated_kw
    plant = replace(size_plant(device, net, supply, units=asked.units), demand_mwh=asked.demand_mwh)
    if not supply or study.record.kind == "sea_state":
        return plant, None
    surplus = Surplus(output_kw * kept, states, asked, room.kw)
    plant = replace(
        plant, follows_hourly_demand=room.is_hourly, beside_existing=room.beside_existing
    )
    return replace(plant, surplus_share=surplus.share(plant.units or 1)), surplus


def _costing(study: Study, device: Device, plant: Plant, depth_m: float | None) -> Costing:
    site = study.site
    units = (site.plant.units if site.economics.quote else plant.units) or UNITS
    return Costing(device, site.economics, units, depth_m, site.distance_to_shore_km)


def _appraise(
    study: Study,
    exposure: Exposure,
    depth_m: float | None,
    production: Production,
    priced: bool,
    room: Room | None,
) -> DeviceResult:
    """From the energy that is made to the energy that is used, and then to its cost."""
    site, device = study.site, exposure.device
    result, kept, waiting = production.summary, production.kept, production.waiting
    plant, surplus = Plant(), None
    if result.produces:
        plant, surplus = _plant(study, exposure, production.output_kw, kept, room)
    costing = _costing(study, device, plant, depth_m)
    made = plant.annual_energy_mwh or result.net_annual_energy_mwh
    error, mean = production.error, result.net_annual_energy_mwh
    life, ageing = site.economics.lifetime_years, site.economics.losses.ageing_per_year
    lifelong = mean * float(finance.output_by_year(ageing, life).mean())
    levels = Exceedance(error.levels(mean, 1), error.levels(lifelong, life)) if error else None
    sizes = site.plant.sizes or (SIZES if priced and costing.modelled() else ())
    found = DeviceResult(
        **vars(result),
        plant=plant,
        footprint=footprint(device, made, plant.surplus_share or 0, site.economics),
        waiting_loss=waiting[0].loss if waiting else None,
        waiting=waiting,
        uncertainty_share=error.long_term if error else None,
        exceedance=levels,
        lifetime_p50_net_mwh=levels.life.p50_mwh if levels else None,
        lifetime_p90_net_mwh=levels.life.p90_mwh if levels else None,
        by_size=compare_sizes(
            costing, sizes if result.produces else (), result.net_capacity_factor, surplus, priced
        ),
        recent_net_mwh=None if production.recent_share is None else mean * production.recent_share,
    )
    if costing.price is None or not priced:
        return found
    found = _with_costs(found, costing, costing.price, kept)
    if not found.produces:
        return found
    found = _with_cost_of_energy(found, costing, surplus)
    sales, curve = _sales(found, costing, surplus, error), None
    if surplus:
        shares = [1, error.p90_share(1) if error else 1]
        years = np.outer(shares, finance.output_by_year(ageing, life))
        curve = use_curve(surplus, sales.units, sales.units * mean, years)
    return replace(found, sales=sales, use_curve=curve)


def _sales(
    found: DeviceResult, costing: Costing, surplus: Surplus | None, error: OutputError | None
) -> Sales:
    """The yearly sales of the plant that is costed: one unit, if it has shares and no size."""
    units = costing.units if found.reference_model else found.plant.units or 1
    first = units * found.net_annual_energy_mwh * (1 - (found.plant.surplus_share or 0))
    poor = first * used_by_year(costing, surplus, error.p90_share(1)) if error else None
    return Sales(units, first * used_by_year(costing, surplus), poor)


def _with_costs(found: DeviceResult, costing: Costing, price: Price, kept: float) -> DeviceResult:
    """What the plant costs, whatever it yields."""
    economics, costs, modelled = costing.economics, costing.costs(), costing.modelled()
    lifetime, plant = costs.lifetime(economics.lifetime_years), found.plant
    # The reference model and a quote hold only at full size.
    can_scale = not (modelled or price.is_quote)
    if plant.units:
        kw = plant.units * found.rated_kw
        plant = replace(plant, investment=kw * costs.investment, lifetime_cost=kw * lifetime)
    return replace(
        found,
        plant=plant,
        price=price,
        cost_basis=price.basis,
        costs_per_kw=costs,
        lifetime_cost_per_kw=lifetime,
        reference_model=modelled,
        scaled_lcoe_per_mwh=_scaled_costs(found, price, kept, economics) if can_scale else None,
    )


def _with_cost_of_energy(
    found: DeviceResult, costing: Costing, surplus: Surplus | None
) -> DeviceResult:
    """Add the cost of energy. Its range and the returns are those of the energy that is used."""
    economics, price, costs = costing.economics, found.price, found.costs_per_kw
    assert price and costs
    terms, net = (economics.interest_rate, economics.lifetime_years), found.net_capacity_factor
    size, tariff = size_of(costing, net, surplus), level_tariff(economics)
    used, sold = size.lcoe_used_per_mwh, net * (1 - (size.surplus_share or 0))
    beside_device = costing.costs(0).annual(*terms) / costs.annual(*terms)
    drawn_apart = beside_device if price.basis == "user" else 0.0
    error = found.uncertainty_share or 0.0
    sells = partial(surplus.used_at, costing.units) if surplus else None
    spread = appraisal.distribution(found, price, used, economics, drawn_apart, error, sells)
    cheapest = cheapest_size(costing, net, surplus) if surplus and found.spills_much else None
    recent, returns, other = None, None, costing.by_reference_model()
    if tariff:
        by_year = used_by_year(costing, surplus) * (real_tariffs(economics) / tariff)
        returns = appraisal.returns(costs, sold, used, tariff, economics, by_year)
    if found.recent_net_mwh is not None:
        share = np.array([max(found.recent_net_mwh / found.net_annual_energy_mwh, NEGLIGIBLE)])
        recent = used / float((sells(share) if sells else share)[0])
    return replace(
        found,
        lcoe_per_mwh=size.lcoe_per_mwh,
        lcoe_used_per_mwh=used,
        cost_benefit_per_mwh=finance.cost_benefit(costs, net, *terms),
        distribution=spread,
        returns=returns,
        lcoe_by_model_per_mwh=size_of(other, net, surplus).lcoe_used_per_mwh if other else None,
        cheapest_size=cheapest,
        recent_lcoe_per_mwh=recent,
    )


def _scaled_costs(
    result: Yield, price: Price, kept: float, economics: Economics
) -> tuple[float | None, ...] | None:
    exponent = economics.cost_scale_exponent
    if exponent is None:
        return None
    return tuple(
        finance.cost_of_energy(
            Costs.of(price.per_kw * case.scale ** (exponent - FROUDE_POWER), economics),
            case.capacity_factor * kept if case.capacity_factor >= NEGLIGIBLE else 0.0,
            economics,
        )
        for case in result.scaling
    )


def costed(devices: Mapping[str, DeviceResult]) -> tuple[str, ...]:
    """The devices that the economics chapter can speak of: they have a cost or a plant."""
    ids = tuple(id for id, device in devices.items() if device.lcoe_per_mwh or device.plant.units)
    if not ids:
        _require_output(devices)
        raise not_possible(
            "No converter that would produce power has a cost. A cost per kW for it would give "
            "this."
        )
    return ids


def with_footprint(devices: Mapping[str, DeviceResult]) -> tuple[str, ...]:
    """The devices that the environment chapter can speak of."""
    _require_output(devices)
    known = {id: d.footprint for id, d in devices.items() if d.produces}
    ids = tuple(id for id, found in known.items() if found.co2_g_per_kwh or found.impacts)
    if not ids:
        raise not_possible(
            "No converter's file gives its carbon emissions or its impacts. Either would give this."
        )
    return ids


def _require_output(devices: Mapping[str, DeviceResult]) -> None:
    if not devices:
        raise NotPossibleError(_NONE_READ)
    if not any(device.produces for device in devices.values()):
        raise not_possible("No converter would produce power. One built for these seas would.")
