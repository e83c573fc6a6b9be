"""What every analysis is given."""

from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np

from reportgen.analysis.ratios import conversion_for
from reportgen.analysis.stats.annual import Annual, annual_means
from reportgen.config.site import Site
from reportgen.devices.device import Device, LeftOut
from reportgen.errors import not_possible
from reportgen.waves.area_runs import AreaRuns
from reportgen.waves.calendar import Timeline
from reportgen.waves.depths import DepthGrid
from reportgen.waves.island import IslandSeries
from reportgen.waves.periods import Conversion, period_basis
from reportgen.waves.record import MonthlyTable, Profile, Record, Source
from reportgen.waves.shoreline import Shoreline
from reportgen.waves.states import SeaStates, sea_states
from reportgen.waves.surf import SwanRuns
from reportgen.waves.theory import Array, Indices
from reportgen.waves.tracks import Tracks


@dataclass(frozen=True)
class Study:
    """A site's settings, and all that its files hold."""

    site: Site
    record: Record
    devices: tuple[Device, ...] = ()
    monthly: MonthlyTable | None = None
    reference: Record | None = None
    profile: Profile | None = None
    swan: Record | None = None
    sources: tuple[Source, ...] = ()
    nearshore_problems: tuple[str, ...] = ()  # why a profile or a SWAN table could not be read
    uncorrected: Record | None = None  # the record as read, where `record` is a correction of it
    left_out: tuple[LeftOut, ...] = ()  # the devices whose matrix is too doubtful to use
    tracks: Tracks | None = None
    swan_runs: SwanRuns | None = None  # for `nearshore.model: swan`
    coastline: Shoreline | None = None  # the user's own, in place of GSHHG
    plant_reference: Record | None = None  # a reference that stands at the plant, not at the data
    carried: Conversion | None = None  # that of `record`, where it is carried to the plant
    island: IslandSeries | None = None  # None where the site file names none of its series
    depths: DepthGrid | None = None  # of `shelter.depths`, as far as the rays reach
    grid_depth_m: float | None = None  # what they give at the plant; `spot.as_sea` finds it
    area_runs: AreaRuns | None = None  # for `shelter.model: swan`

    @property
    def plant_depth_m(self) -> float | None:
        """The depth at the plant: the site file's, or else the depth grid's."""
        return self.site.plant.depth_m or self.grid_depth_m

    @property
    def reference_position(self) -> tuple[float, float] | None:
        """Where the reference was measured, if its file or the site file says."""
        if self.site.reference and self.site.reference.position:
            return self.site.reference.position.pair
        return self.reference.position if self.reference else None

    @property
    def data_position(self) -> tuple[float, float] | None:
        """The place that the sea states describe. A corrected record describes its reference's."""
        moved = self.reference_position if self.uncorrected else None
        stated = self.site.position.pair if self.site.position else None
        return moved or self.record.position or stated

    @property
    def data_depth_m(self) -> float | None:
        """The depth at that place, as the site file gives it."""
        reference = self.site.reference if self.uncorrected else None
        return (reference and reference.depth_m) or self.site.depth_m

    @cached_property
    def conversion(self) -> Conversion:
        """How this site's records become wave power."""
        if self.carried:
            return self.carried
        found = conversion_for(self.site, self.record, self.reference)
        return found if self.site.physics.deep_water else replace(found, depth_m=self.data_depth_m)

    @cached_property
    def states(self) -> SeaStates:
        """The rows that have a height and a period."""
        return sea_states(self.record, self.conversion)

    @cached_property
    def heights(self) -> tuple[Array, Array, Timeline | None]:
        """Every height with its weight and time, whether or not its row has a period."""
        has_period = period_basis(self.record.values) is not None
        if self.record.time is None or (
            has_period and len(self.record.time) == len(self.states.hs)
        ):
            return self.states.hs, self.states.weight, self.states.timeline
        timeline = Timeline.of(self.record.time)
        return self.record.values["hs"], timeline.weights(), timeline

    @cached_property
    def annual_power(self) -> Annual | None:
        """The mean power of each month and year that is covered well enough."""
        timeline = self.states.timeline
        return None if timeline is None else annual_means(timeline, self.states.power)

    @cached_property
    def seasons(self) -> dict[str, Indices]:
        """The months of each season, counted from 0."""
        return {name: np.array(months) - 1 for name, months in self.site.seasons.items()}

    def only(self, site: Site, withheld: Iterable[str], **inputs: Any) -> "Study":
        """The same sea states, with other settings, without some inputs, and with others new."""
        part = _StudyForStep(site, self.record)
        shared = ("conversion", "states", "heights", "annual_power")
        computed = {name: getattr(self, name) for name in shared}
        vars(part).update(vars(self) | computed | inputs, site=site, _withheld=frozenset(withheld))
        return part

    def replacing(self, **inputs: Any) -> "Study":
        """A copy with other inputs. Unlike `dataclasses.replace`, it works within a step."""
        kept = {field.name for field in fields(self)} | {"_withheld"}
        other = object.__new__(type(self))
        vars(other).update({name: v for name, v in vars(self).items() if name in kept} | inputs)
        return other

    def series(self) -> tuple[Timeline, Annual]:
        """The times and annual means, for a method that cannot do without them."""
        if self.states.timeline is not None and self.annual_power is not None:
            return self.states.timeline, self.annual_power
        if self.record.scatter:
            raise not_possible(
                "The data is a scatter table, which has no times. A time series of ten years or "
                "more would give this."
            )
        raise not_possible(
            "The data is one sea state, which has no times. A time series of ten years or more "
            "would give this."
        )

    def daily_series(self) -> tuple[Timeline, Annual]:
        """The same, for a method that must see single storms and calms."""
        timeline, annual = self.series()
        if timeline.typical_step_hours > 24:
            raise not_possible(
                "Rows more than a day apart smooth out storms and calms. A reading every day, "
                "or more often, would give this."
            )
        return timeline, annual


class _StudyForStep(Study):
    """Refuses the inputs that a step has not declared."""

    def __getattribute__(self, name: str) -> Any:
        if name in super().__getattribute__("__dict__").get("_withheld", ()):
            raise AttributeError(f"the step does not declare the input '{name}'")
        return super().__getattribute__(name)
