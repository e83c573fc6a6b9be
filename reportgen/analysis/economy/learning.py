"""How much wave power the world would have to build before a site paid.

Every cost is taken to fall by a fixed share each time that the built capacity doubles. The model
FTT:Power took 14 % for waves in 2023, and 5.7 % for marine energy in 2026; neither is measured.
"""

import math
from dataclasses import dataclass
from typing import ClassVar

RATES = (0.06, 0.10, 0.14)  # the middle one is our central case
# Europe had installed 12.7 MW by 2022, just ahead of the rest of the world (Ocean Energy Europe).
BUILT_MW = 25.0
_WORLD_MW = 1e7  # all the world's power stations, roughly


@dataclass(frozen=True)
class Learning:
    """The capacity at which a cost would meet the tariff."""

    rate: float
    """The share by which costs fall each time that the world's built capacity doubles."""
    doublings: float
    """How many times that capacity must double."""
    world_mw: float | None
    """The capacity that this comes to. It is None if that is more than all the world's power
    stations.
    """
    built_mw: ClassVar[float] = BUILT_MW


def to_close(cost: float, tariff: float) -> tuple[Learning, ...]:
    """The capacity needed at each learning rate, slowest first; none if the cost is met now."""
    if cost <= tariff:
        return ()
    doublings = {rate: math.log(tariff / cost) / math.log(1 - rate) for rate in RATES}
    most = math.log2(_WORLD_MW / BUILT_MW)
    return tuple(
        Learning(rate, count, BUILT_MW * 2**count if count <= most else None)
        for rate, count in doublings.items()
    )
