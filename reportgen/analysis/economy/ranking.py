"""The devices of a site, appraised and put in order of rank."""

from collections.abc import Mapping
from dataclasses import replace

from reportgen.analysis.economy import appraisal
from reportgen.analysis.economy.device_result import DeviceResult
from reportgen.analysis.economy.one_device import appraise_one, costing_of
from reportgen.analysis.economy.pricing import KINDS, Price, price_of
from reportgen.analysis.economy.production import Production, of_devices
from reportgen.analysis.economy.surplus import (
    Room,
)
from reportgen.analysis.economy.yields import Exposure
from reportgen.analysis.power.uncertainty import Budget
from reportgen.analysis.study import Study
from reportgen.errors import NotPossibleError, not_possible
from reportgen.waves.states import SeaStates
from reportgen.words import _

DETAILED = 4  # devices drawn in the report, so that it stays short as the library grows
_NONE_READ = _(
    "No converter's power matrix could be read with certainty. A corrected matrix would give this."
)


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
        found = found or appraise_one(study, exposure, depth_m, production[device.id], priced, room)
        if found.price and found.lcoe_per_mwh:
            costing = costing_of(study, device, found.plant, depth_m)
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
    results = []
    for device in study.devices:
        if places[device.id] <= max(first, KINDS.index("user")):
            exposure = Exposure(device, states, study.site.converters.lookup)
            made = production[device.id]
            results.append(appraise_one(study, exposure, depth_m, made, priced, room))
    return _ranked(results)


def _place(price: Price | None) -> int:
    return KINDS.index(price.kind) if price else len(KINDS)


def _ranked(results: list[DeviceResult]) -> dict[str, DeviceResult]:
    """Sort devices by the basis of the cost, then the fit to the depth, then that cost.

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
