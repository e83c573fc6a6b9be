"""A plant's carbon, and its other effects."""

from dataclasses import dataclass

from reportgen.config.methods import Economics
from reportgen.devices.device import Device


@dataclass(frozen=True)
class Footprint:
    """Carbon and other effects, for the plant or, without a demand, for one unit."""

    co2_g_per_kwh: tuple[float, float] | None
    avoided_t_per_year: tuple[float, float] | None  # net of the device's own
    impacts: str | None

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
