"""What follows from one device's production: its plant, its costs and its footprint."""

from dataclasses import replace
from functools import partial

import numpy as np

from reportgen.analysis.economy import appraisal, finance
from reportgen.analysis.economy.device_result import Brief, DeviceResult
from reportgen.analysis.economy.exceedance import Exceedance, OutputError
from reportgen.analysis.economy.finance import Costs
from reportgen.analysis.economy.footprint import footprint
from reportgen.analysis.economy.plant import Plant, size_plant
from reportgen.analysis.economy.pricing import Costing, Price
from reportgen.analysis.economy.production import Production, share_kept
from reportgen.analysis.economy.reference_model import UNITS
from reportgen.analysis.economy.surplus import (
    SIZES,
    Room,
    Sales,
    Surplus,
    cheapest_size,
    compare_sizes,
    size_of,
    used_by_year,
)
from reportgen.analysis.economy.tariffs import level_tariff, real_tariffs
from reportgen.analysis.economy.use_curve import use_curve
from reportgen.analysis.economy.waiting import Waits
from reportgen.analysis.economy.yields import NEGLIGIBLE, Exposure, Yield
from reportgen.analysis.power.nearshore import converter_site
from reportgen.analysis.study import Study
from reportgen.config.methods import Economics
from reportgen.devices.device import Device
from reportgen.devices.matrix import FROUDE_POWER
from reportgen.waves.theory import Array


def in_brief(study: Study, device: Device) -> Brief:
    """A device in the study's own sea states, without the slow parts of `appraise_one`."""
    site, states = study.site, study.states
    exposure = Exposure(device, states, site.converters.lookup)
    mean = states.mean(exposure.output_kw())
    factor = mean / device.rated_kw
    if factor < NEGLIGIBLE:
        return Brief(device.name, factor)
    waiting = Waits(study, states).losses(exposure.output_kw())
    kept = share_kept(site.economics.losses, waiting)
    plant, surplus = _plant(study, exposure, exposure.output_kw(), kept)
    costing = costing_of(study, device, plant, converter_site(study, None)[1])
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


def costing_of(study: Study, device: Device, plant: Plant, depth_m: float | None) -> Costing:
    """The plant to cost: the site's own, or else one of the reference model's size."""
    site = study.site
    units = (site.plant.units if site.economics.quote else plant.units) or UNITS
    return Costing(device, site.economics, units, depth_m, site.distance_to_shore_km)


def appraise_one(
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
    costing = costing_of(study, device, plant, depth_m)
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
