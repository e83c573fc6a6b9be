"""What page one says of the island's grid."""

from dataclasses import dataclass
from typing import ClassVar

from reportgen.analysis.economy.device_result import DeviceResult
from reportgen.analysis.island.mixes import HEADLINED, TARGETS, Mixes, value_in


@dataclass(frozen=True)
class Worth:
    """What the waves' first MWh is worth to the cheapest grid, and to a 95 % renewable one.

    The cost and the investments are None if the converter's cost may not carry a verdict.
    """

    value_per_mwh: float
    """What the first MWh saves the cheapest grid."""
    high_value_per_mwh: float | None
    """What it saves the 95 % renewable grid. It is None if that is out of reach without waves."""
    lcoe_per_mwh: float | None
    """The levelised cost of a MWh made."""
    investment_per_kw: float | None
    """The investment at which that cost would equal `value_per_mwh`, if all costs moved together.
    """
    high_investment_per_kw: float | None
    """The investment at which it would equal `high_value_per_mwh`."""
    lacks_rival: bool
    """Whether data for the sun or for the wind is missing, which flatters waves."""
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
