"""What a report says of the converters together."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import ClassVar, Literal

from reportgen.analysis.economy.appraisal import DEVICE_COST
from reportgen.analysis.economy.device_result import DeviceResult
from reportgen.analysis.economy.published import MATURE_YEAR
from reportgen.analysis.economy.ranking import DETAILED, leading
from reportgen.analysis.economy.reference_model import YEAR
from reportgen.analysis.economy.yields import Yield
from reportgen.devices.matrix import FROUDE_POWER
from reportgen.words import _

Reason = Literal["user", "reference", "depth", "other_unsuited", "cheaper", "costed"]

# Amrutha and Sanil Kumar (2020), section 3.6, compare the converters for up to 30 m apart from
# those for over 40 m. The class between them is ours.
SHALLOW_M, DEEP_M = 30, 40
_DEPTH_CLASSES = {
    "shallow": _("Up to {depth} m", depth=SHALLOW_M),
    "between": _("Middle depths"),
    "deep": _("From {depth} m", depth=DEEP_M),
    "unstated": _("Depth not given"),
}
_OF_THE_OUTPUT = (  # what a `DeviceResult` adds to a `Yield`, costs aside
    "footprint", "waiting_loss", "waiting", "uncertainty_share", "exceedance",
    "lifetime_p50_net_mwh", "lifetime_p90_net_mwh", "recent_net_mwh",
)  # fmt: skip


def depth_class(range_m: tuple[float, float] | None) -> str:
    """The class that holds the whole of a design range."""
    if range_m is None:
        return "unstated"
    return "shallow" if range_m[1] <= SHALLOW_M else "deep" if range_m[0] >= DEEP_M else "between"


@dataclass(frozen=True)
class DepthClass:
    """The converters that are designed for like depths, in order of rank."""

    id: str
    name: str
    devices: Sequence[DeviceResult]

    @property
    def size(self) -> int:
        """How many there are."""
        return len(self.devices)

    @property
    def busiest(self) -> DeviceResult | None:
        """The one with the highest capacity factor, if any produces."""
        return max(self._producing, key=lambda device: device.capacity_factor, default=None)

    @property
    def widest(self) -> DeviceResult | None:
        """The one with the greatest capture width, if any produces."""
        return max(self._producing, key=lambda device: device.capture_width_m, default=None)

    @property
    def _producing(self) -> list[DeviceResult]:
        return [device for device in self.devices if device.produces]


def by_depth(devices: Sequence[DeviceResult]) -> list[DepthClass]:
    """The classes that have a converter, the shallowest first."""
    return [
        DepthClass(id, name, members)
        for id, name in _DEPTH_CLASSES.items()
        if (members := [d for d in devices if depth_class(d.depth_range_m) == id])
    ]


def as_shown(devices: Mapping[str, DeviceResult]) -> Mapping[str, DeviceResult]:
    """The devices for a report. Beside a quote, an old published cost would pass for a rival."""
    if not any(device.is_quoted and device.produces for device in devices.values()):
        return devices
    return {
        id: _without_cost(one) if one.cost_basis == "literature" else one
        for id, one in devices.items()
    }


def _without_cost(device: DeviceResult) -> DeviceResult:
    plant = replace(device.plant, investment=None, lifetime_cost=None)
    kept = {field.name: getattr(device, field.name) for field in fields(Yield)}
    kept |= {name: getattr(device, name) for name in _OF_THE_OUTPUT}
    return DeviceResult(**kept, plant=plant)


@dataclass(frozen=True)
class SensitivityRow:
    """One changed assumption, and each leading device's cost of energy with it."""

    factor: str
    setting: str
    costs: list[float | str | None]


@dataclass(frozen=True)
class Lineup:
    """The devices, in order of rank."""

    devices: Mapping[str, DeviceResult]
    froude_exponent: ClassVar[float] = FROUDE_POWER
    model_year: ClassVar[int] = YEAR
    mature_year: ClassVar[int] = MATURE_YEAR

    @property
    def ranked(self) -> list[DeviceResult]:
        """All the devices, the best first."""
        return list(self.devices.values())

    @property
    def busiest(self) -> DeviceResult:
        """The device with the highest capacity factor."""
        return max(self.ranked, key=lambda device: device.capacity_factor)

    @property
    def busiest_suited(self) -> DeviceResult | None:
        """The busiest device that suits the depth, where the busiest of all does not."""
        suited = [device for device in self.ranked if device.suits_depth and device.produces]
        if self.busiest.suits_depth is not False:
            return None
        return max(suited, key=lambda device: device.capacity_factor, default=None)

    @property
    def depth_classes(self) -> list[DepthClass]:
        """The classes, where there are several, and too many converters to compare at a glance."""
        classes = by_depth(self.ranked)
        return classes if len(classes) > 1 and len(self.devices) > DETAILED else []

    @property
    def first_because(self) -> Reason | None:
        """Why the first device outranks the busiest, if they differ and the first has a cost."""
        first, busiest = self.ranked[0], self.busiest
        if first is busiest or first.cost_basis is None:
            return None
        if first.is_quoted:
            return "user"
        if busiest.cost_basis is None:
            return "costed"
        if first.cost_basis != busiest.cost_basis and first.cost_basis != "literature":
            return first.cost_basis
        if first.suits_depth == busiest.suits_depth:
            return "cheaper"
        return "depth" if first.suits_depth else "other_unsuited"

    @property
    def sold(self) -> list[DeviceResult]:
        """The devices whose returns are shown.

        A literature cost's are shown only if no device with a better basis has returns.
        """
        costed = [device for device in self.ranked if device.returns]
        return [device for device in costed if device.cost_basis != "literature"] or costed

    @property
    def idle(self) -> list[str]:
        """The names of the devices that yield nothing."""
        return [device.name for device in self.ranked if not device.produces]

    @property
    def idle_quotes(self) -> list[str]:
        """The names of the devices that yield nothing, but have a user's price."""
        return [d.name for d in self.ranked if not d.produces and d.cost_basis == "user"]

    @property
    def uncosted(self) -> list[str]:
        """The names of the devices that produce, but have no price."""
        return [device.name for device in self.ranked if device.produces and not device.price]

    @property
    def is_cut_short(self) -> bool:
        """Whether the figures leave some devices out."""
        return self.ranked[0].produces and len(self.devices) > len(leading(self.devices))

    @property
    def sensitivity(self) -> list[SensitivityRow]:
        """Every case but those of the device's cost, whose values differ between devices."""
        priced = leading(self.devices, costed=True)
        rows: dict[tuple[str, str], SensitivityRow] = {}
        for column, device in enumerate(priced):
            for case in (case for case in device.sensitivity if case.factor != DEVICE_COST):
                new = SensitivityRow(case.factor, case.setting, [None] * len(priced))
                row = rows.setdefault((case.factor, case.setting), new)
                row.costs[column] = case.lcoe_per_mwh or _("no output")
        return list(rows.values())
