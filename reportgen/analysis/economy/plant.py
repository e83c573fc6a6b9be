"""The plant that would meet a demand, or that the site file asks for."""

import math
from dataclasses import dataclass

from reportgen.devices.device import Device
from reportgen.waves.calendar import HOURS_PER_YEAR


@dataclass(frozen=True)
class Plant:
    """A number of identical units. What needs a demand, a size or a cost is None without it."""

    units: int | None = None
    """The number of units that the site file states, or else the fewest that make the energy asked
    for.
    """
    required_mw: float | None = None
    """The rated power that would make just the energy asked for, which is `plant.share` of the
    demand.
    """
    installed_mw: float | None = None
    """The rated power of all the units."""
    annual_energy_mwh: float | None = None
    """The output of all the units in a mean year, after losses."""
    supply_ratio: float | None = None
    """That output divided by the energy asked for."""
    line_area_ha: float | None = None
    """The area of the units in a single line, with the gaps between them."""
    line_mwh_per_ha: float | None = None
    """The yearly output divided by that area."""
    lease_area_ha: float | None = None
    """The area if each unit takes a square whose side is the spacing."""
    investment: float | None = None
    """The cost of building the plant."""
    lifetime_cost: float | None = None
    """The investment, all the upkeep and the removal, added up without discounting."""
    surplus_share: float | None = None  # the share of the output that is above the whole demand
    demand_mwh: float | None = None
    """The yearly demand: the site file's, or else that of the island's series."""
    follows_hourly_demand: bool = False
    """Whether the surplus is found against an hourly demand."""
    beside_existing: bool = False
    """Whether the island's existing sun or wind meets the demand first."""


def line_area_ha(device: Device, units: int) -> float | None:
    """The area of units in a single line, as in Monteiro and Sarmento (2025), section 2.6."""
    if not (device.width_m and device.length_m and device.spacing_m):
        return None
    return (units * device.width_m + (units - 1) * device.spacing_m) * device.length_m / 1e4


def size_plant(
    device: Device,
    net_capacity_factor: float,
    supply_mwh: float | None,
    investment_per_kw: float | None = None,
    lifetime_per_kw: float | None = None,
    units: int | None = None,
) -> Plant:
    """Some units, or else the fewest whose mean output over a year meets the supply."""
    required_kw = (supply_mwh or 0) * 1000 / (HOURS_PER_YEAR * net_capacity_factor)
    units = units or max(math.ceil(required_kw / device.rated_kw - 1e-9), 1)
    installed_kw = units * device.rated_kw
    energy = installed_kw * net_capacity_factor * HOURS_PER_YEAR / 1000
    line = line_area_ha(device, units)
    return Plant(
        units=units,
        required_mw=required_kw / 1000 if required_kw else None,
        installed_mw=installed_kw / 1000,
        annual_energy_mwh=energy,
        supply_ratio=energy / supply_mwh if supply_mwh else None,
        line_area_ha=line,
        line_mwh_per_ha=energy / line if line else None,
        lease_area_ha=units * device.spacing_m**2 / 1e4 if device.spacing_m else None,
        investment=installed_kw * investment_per_kw if investment_per_kw else None,
        lifetime_cost=installed_kw * lifetime_per_kw if lifetime_per_kw else None,
    )
