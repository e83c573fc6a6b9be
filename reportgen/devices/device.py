"""What is known of one converter."""

from dataclasses import dataclass

from reportgen.devices.matrix import PowerMatrix
from reportgen.waves.record import Source


@dataclass(frozen=True)
class Device:
    """A converter at full scale. Costs are per kW of rated power, for the device alone."""

    id: str
    name: str
    matrix: PowerMatrix
    period: str
    rated_kw: float
    built_in: bool = False
    kind: str | None = None
    depth_m: tuple[float, float] | None = None
    width_m: float | None = None
    length_m: float | None = None
    spacing_m: float | None = None
    cost_per_kw: float | None = None
    cost_range_per_kw: tuple[float, float] | None = None
    currency: str = "USD"
    co2_g_per_kwh: tuple[float, float] | None = None
    impacts: str | None = None
    note: str | None = None
    sources: tuple[str, ...] = ()
    files: tuple[Source, ...] = ()
    cost_year: int | None = None
    cost_curve: str | None = None  # of the reference model
    warnings: tuple[str, ...] = ()  # where its matrix may have been misread
    # Warnings that a user's file has this id too. No figure is in doubt.
    clashes: tuple[str, ...] = ()

    def suits(self, depth_m: float | None) -> bool | None:
        """Whether the depth is in the design range; None when either is unknown."""
        if depth_m is None or self.depth_m is None:
            return None
        return self.depth_m[0] <= depth_m <= self.depth_m[1]


@dataclass(frozen=True)
class LeftOut:
    """A converter that is not assessed, because its matrix cannot be read with certainty."""

    id: str
    name: str
    warning: str  # with the file's name, the cause and the remedy
    currency: str = "USD"
    has_price: bool = False  # in its own file
    has_curve: bool = False
    files: tuple[Source, ...] = ()
