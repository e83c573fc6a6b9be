"""A plant's carbon, and its other effects."""

from dataclasses import dataclass

from reportgen.config.methods import Economics
from reportgen.devices.device import Device


@dataclass(frozen=True)
class Footprint:
    """Carbon and other effects, for the plant or, if it has no size, for one unit."""

    co2_g_per_kwh: tuple[float, float] | None
    """The lowest and the highest estimate of the device's emissions over its life."""
    avoided_t_per_year: tuple[float, float] | None
    """The range of the CO₂ that is avoided, less the device's own. It needs
    `economics.grid_co2_g_per_kwh`.
    """
    impacts: str | None
    """The device's effects on the environment, from its device file."""

    @property
    def avoids(self) -> str | None:
        """Whether it avoids "some" carbon, "nothing", or "perhaps" some."""
        if not self.avoided_t_per_year:
            return None
        least, most = self.avoided_t_per_year
        return "some" if least >= 0 else "nothing" if most <= 0 else "perhaps"


def footprint(
    device: Device, made_mwh: float, surplus_share: float, economics: Economics
) -> Footprint:
    """A plant's carbon and other effects.

    Only energy that is used replaces the grid's, but all that is made carries the device's carbon.
    """
    own, grid = device.co2_g_per_kwh, economics.grid_co2_g_per_kwh
    avoided = None
    if own and grid is not None:
        saved = grid * (1 - surplus_share)
        avoided = (saved - own[1]) * made_mwh / 1000, (saved - own[0]) * made_mwh / 1000
    return Footprint(own, avoided, device.impacts)
