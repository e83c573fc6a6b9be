"""What page one says of the island's grid."""

from dataclasses import dataclass
from typing import ClassVar

from reportgen.analysis.economy.device_result import DeviceResult
from reportgen.analysis.island.mixes import HEADLINED, TARGETS, Mixes, value_in


@dataclass(frozen=True)
class Worth:
    """The waves' first MWh to the cheapest grid, and to one with the high renewable target.

    The costs are None where the converter's may not carry a verdict.
    """

    value_per_mwh: float
    high_value_per_mwh: float | None  # None where that target is out of reach without waves
    lcoe_per_mwh: float | None  # the cost of a MWh made
    # At which waves would earn a place in each of the two, if all their costs moved together.
    investment_per_kw: float | None
    high_investment_per_kw: float | None
    lacks_rival: bool  # there is no data for the sun or for the wind, which flatters waves
    high_target: ClassVar[float] = TARGETS[HEADLINED[1]]


def worth_of(mixes: Mixes, device: DeviceResult, is_priced: bool) -> Worth | None:
    """None if the converter has no output in the grid's hours."""
    cheapest, high = (mixes.cases[case] for case in HEADLINED)
    value, high_value = value_in(cheapest, device.id), value_in(high, device.id)
    if cheapest is None or value is None:
        return None
    priced = device if is_priced else None
    return Worth(
        value,
        high_value,
        priced.lcoe_per_mwh if priced else None,
        earning_investment(priced, value),
        earning_investment(priced, high_value),
        lacks_rival=not {"sun", "wind"} <= cheapest.value_per_mwh.keys(),
    )


def earning_investment(device: DeviceResult | None, value: float | None) -> float | None:
    """The investment at which a MWh made costs what it is worth. Value counts spilling already."""
    if value is None or not (device and device.costs_per_kw and device.lcoe_per_mwh):
        return None
    return device.costs_per_kw.investment * value / device.lcoe_per_mwh
