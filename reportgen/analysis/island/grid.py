"""The island's grid, as the chapter and results.json give it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import ClassVar

import numpy as np

from reportgen.analysis.economy import island_slips
from reportgen.analysis.economy.device_result import DeviceResult
from reportgen.analysis.island import cases, costs, replay
from reportgen.analysis.island.cases import Case
from reportgen.analysis.island.costs import (
    CO2_KG_PER_LITRE,
    LITRES_PER_MWH,
    OWN_COST_RANGE,
    USABLE,
    Item,
)
from reportgen.analysis.island.hours import LEAST_COVERAGE, LONGEST_GAP_HOURS, Hours
from reportgen.analysis.island.mixes import HEADLINED, TARGETS, Mixes, Variant, value_in
from reportgen.analysis.island.sizing import Rules
from reportgen.analysis.study import Study
from reportgen.waves.calendar import HOURS_PER_YEAR, ratio
from reportgen.waves.island import Hourly, IslandSeries
from reportgen.waves.theory import Array, totals
from reportgen.words import Message, _
from reportgen.words.credits import Credit

_DEMANDS_DIFFER = 0.1  # the series' total and the stated one; our choice
_FEW_YEARS = 5  # our choice, as is the next
_OUTGROWN = 0.8  # the whole plant's value over the first MWh's
_NOTABLE_GAPS = 0.003  # of the hours; the ends of records on other clocks take less


@dataclass(frozen=True)
class Input:
    """One of the demand, the sun, the wind and the waves, over the years of the sizing."""

    mean: float
    """The mean demand in kW, or the mean output of each kW of a source."""
    monthly: Array
    """Each calendar month's mean, divided by `mean`."""
    origin: str | None = None
    """What its file held: the demand, the output of each kW, a real plant's output, a download from
    PVGIS or Renewables.ninja, sunlight, wind speeds, or `island.weather`. It is None for the waves,
    and for a demand that has no file.
    """
    credit: str | None = None
    """Who made the data."""
    is_repeated: bool = False
    """Whether its latest year stands in for years that it lacks."""

    @property
    def shown_credit(self) -> Credit:
        """With the link that a service's licence may ask for."""
        return Credit(self.credit or "")


@dataclass(frozen=True)
class Sensitivity:
    """The value of the waves' first MWh with one cost at the low and the high end of its range."""

    changed: str
    """Whose cost is changed: `sun`, `wind`, `battery` or `diesel`."""
    low: tuple[float, ...]
    """The low end of the investment per kW, or of diesel's cost per MWh. A battery has two numbers:
    per kW, then per kWh.
    """
    high: tuple[float, ...]
    """The high end, in the same form."""
    value_per_mwh: Mapping[str, tuple[float, float] | None]
    """The value at the low cost and then at the high cost, in the cases `least_cost` and `95`."""


@dataclass(frozen=True)
class IslandGrid:
    """What waves are worth beside sun, wind, batteries and diesel."""

    cases: Mapping[str, Case | None]
    """The grid without waves in each case: `today` (nothing is built), `least_cost`, and the
    renewable targets `80`, `95` and `100`, in percent. A target that is out of reach is None.
    """
    yearly_costs: Mapping[str, float]
    """The yearly cost of a kW of `sun`, `wind` and `battery_kw`, and of a usable kWh of
    `battery_kwh`. It is the upkeep, and the investment spread over its life.
    """
    costs: Mapping[str, Item]
    """The investment, upkeep and life behind those costs, by the same keys."""
    diesel_per_mwh: float
    """The fuel and upkeep for a MWh from diesel."""
    device: str | None
    """The id of the converter whose output is valued."""
    plant_mw: float | None
    """The rated power of the wave plant, if it has a size."""
    lcoe_per_mwh: float | None
    """The converter's cost of a MWh made, where that may carry a verdict."""
    reached_with_plant: tuple[str, ...]
    """The cases that only the wave plant brings within reach."""
    demand_mwh: float
    """The demand in a mean year."""
    peak_mw: float
    """The highest hourly demand in the years of the sizing."""
    inputs: Mapping[str, Input]
    """The series behind the sizing: `demand`, and those of `sun`, `wind` and `waves` that are
    known.
    """
    first_day: np.datetime64
    """The first day of the years on which the grid is sized."""
    last_day: np.datetime64
    """The last day of those years."""
    years: int
    """The number of those years."""
    replayed_years: int
    """The number of years through which each grid is then run, to find its worst year."""
    gap_share: float  # the share of the sizing's hours that is left out
    week: replay.Week | None
    sensitivity: tuple[Sensitivity, ...]
    """The value of the waves' first MWh, with one other cost changed at a time."""
    value_without_more_wind: Mapping[str, float | None] | None
    """The value of the waves' first MWh if no more wind could be built, in the cases `least_cost`
    and `95`. It is None if neither case builds any.
    """
    is_unlimited: bool
    """Whether sun or wind can be built, and `island.most` limits neither."""
    assumptions: tuple[str, ...] = ()
    """What was assumed in reading the island's files."""
    doubts: tuple[str, ...] = field(default=(), metadata={"json": False})  # among the warnings
    rules: ClassVar[Rules] = Rules()
    high_target: ClassVar[float] = TARGETS[HEADLINED[1]]
    default_year: ClassVar[int] = 2024  # whose dollars the default costs are in, roughly
    usable: ClassVar[float] = USABLE
    litres_per_mwh: ClassVar[float] = LITRES_PER_MWH
    co2_kg_per_litre: ClassVar[float] = CO2_KG_PER_LITRE
    own_cost_range: ClassVar[float] = OWN_COST_RANGE
    longest_gap_hours: ClassVar[int] = LONGEST_GAP_HOURS
    least_coverage: ClassVar[float] = LEAST_COVERAGE

    @property
    def reached(self) -> list[Case]:
        """The cases that are within reach."""
        return [case for case in self.cases.values() if case]

    @property
    def high(self) -> Case | None:
        """The case of the target that is headlined."""
        return self.cases[HEADLINED[1]]

    @property
    def without_diesel(self) -> Case | None:
        """The case that one calm spell decides."""
        return self.cases["100"]

    @property
    def out_of_reach(self) -> float | None:
        """The lowest target that cannot be met without waves."""
        return next((TARGETS[name] for name, case in self.cases.items() if not case), None)

    @property
    def plant_reaches(self) -> float | None:
        """The highest target that only the wave plant brings within reach."""
        return max((TARGETS[name] for name in self.reached_with_plant), default=None)

    @property
    def has_few_years(self) -> bool:
        """Whether other years might well give other values."""
        return self.years < _FEW_YEARS

    @property
    def has_several_years(self) -> bool:
        """Whether more than one year is replayed, so that there is a worst year."""
        return self.replayed_years > 1

    @property
    def plant_outgrows_grid(self) -> bool:
        """Whether the whole plant's MWh is worth much less than its first, at least cost."""
        case = self.cases["least_cost"]
        if case is None or case.plant_value_per_mwh is None:
            return False
        return case.plant_value_per_mwh < _OUTGROWN * (case.value_per_mwh["waves"] or 0)

    @property
    def replays_more(self) -> bool:
        """Whether the record has years before those of the sizing."""
        return self.replayed_years > self.years

    @property
    def has_gaps(self) -> bool:
        """Whether enough hours are left out to say so."""
        return self.gap_share > _NOTABLE_GAPS

    @property
    def earns_place(self) -> list[Case]:
        """The headlined cases in which the waves' first MWh is worth its cost."""
        found = [case for name in HEADLINED if (case := self.cases[name])]
        cost = self.lcoe_per_mwh or float("inf")
        return [case for case in found if (case.value_per_mwh["waves"] or 0) >= cost]

    @property
    def plant_earns_place(self) -> list[Case]:
        """The headlined cases in which the plant that was costed is worth its cost, as a whole."""
        found = [case for name in HEADLINED if (case := self.cases[name])]
        cost = self.lcoe_per_mwh or float("inf")
        return [case for case in found if _plant_value(case) >= cost]

    @property
    def first_mwh_misleads(self) -> bool:
        """Whether the first MWh's value, at least cost, must not be given without the plant's."""
        case = self.cases["least_cost"]
        falls_short = case in self.earns_place and case not in self.plant_earns_place
        return falls_short or self.plant_outgrows_grid

    @property
    def targets_fix_diesel(self) -> bool:
        """Whether some target binds, and the plant takes no such grid beyond its target."""
        saved = [case.plant_saves for case in self.reached if case.target_binds]
        return bool(saved) and not any(one and one.diesel.mwh for one in saved)

    def value_range(self, case: str) -> tuple[float, float] | None:
        """The lowest and highest value of a headlined case, with any one cost changed or none."""
        own = self.cases[case]
        value = own.value_per_mwh["waves"] if own else None
        ends = [end for row in self.sensitivity for end in row.value_per_mwh[case] or ()]
        return None if value is None else (min(value, *ends), max(value, *ends))


def _plant_value(case: Case) -> float:
    """A plant with no size has the value of its first MWh."""
    whole = case.plant_value_per_mwh
    return (case.value_per_mwh["waves"] or 0) if whole is None else whole


def describe(
    study: Study,
    hours: Hours,
    mixes: Mixes,
    variants: Sequence[Variant],
    device: DeviceResult | None,
    is_priced: bool,
) -> IslandGrid:
    """The island's grid. `is_priced` says whether the device's cost may carry a verdict."""
    series, terms = study.island or IslandSeries(), costs.terms_of(study.site, hours)
    found, with_plant = cases.describe(hours, terms, mixes, device, is_priced)
    part, plant, id = hours.for_sizing, cases.plant_of(device), device.id if device else None
    shown = next(name for name in ("95", "80", "least_cost") if mixes.cases[name])
    mix, demand = mixes.cases[shown], hours.demand_kw[part]
    assert mix
    no_wind = next((one for one in variants if one.changed == "no_wind"), None)
    first, last = hours.time[part][[0, -1]].astype("datetime64[D]")
    return IslandGrid(
        cases=found,
        yearly_costs=terms.yearly_costs._asdict(),
        costs=costs.items(study.site),
        diesel_per_mwh=terms.diesel_per_mwh,
        device=id,
        plant_mw=sum(plant.values()) / 1000 if plant else None,
        lcoe_per_mwh=device.lcoe_per_mwh if device and is_priced else None,
        reached_with_plant=with_plant,
        demand_mwh=float(demand.mean()) * HOURS_PER_YEAR / 1000,
        peak_mw=float(demand.max()) / 1000,
        inputs=_inputs(hours, series, id),
        first_day=first,
        last_day=last,
        years=len(np.unique(hours.year[part])),
        replayed_years=len(np.unique(hours.year)),
        gap_share=1 - hours.coverage,
        week=replay.hardest_week(hours, shown, mix, plant, series.timezone),
        sensitivity=tuple(_sensitivities(variants, id)) if id else (),
        value_without_more_wind=_values(no_wind, id) if no_wind and id else None,
        is_unlimited={terms.most.sun, terms.most.wind} - {0} == {np.inf},
        assumptions=series.assumptions,
        doubts=tuple(warnings(study)),
    )


def warnings(study: Study) -> Iterator[str]:
    """What is doubtful in the island's files and settings, whether or not its grid can be sized."""
    series, site = study.island or IslandSeries(), study.site
    yield from series.warnings
    for name in ("sun", "wind"):
        if (
            site.island
            and getattr(site.island.existing, f"{name}_kw")
            and not getattr(series, name)
        ):
            names = {"existing": f"island.existing.{name}_kw", "setting": f"island.{name}"}
            yield _(
                "The plant under {existing} is left out, since there is no data for its output. "
                "Add {setting} or island.weather.",
                **names,
            )
    if series.demand and (stated := site.plant.demand_mwh):
        yield from _two_demands(series.demand, stated)
    if site.island:
        flat_kw = 1000 * (site.plant.demand_mwh or 0) / HOURS_PER_YEAR
        demand_kw = float(series.demand.values.mean()) if series.demand else flat_kw
        yield from island_slips.of_sizes(site.island, demand_kw)


def _two_demands(hourly: Hourly, stated: float) -> Iterator[Message]:
    total = float(hourly.values[-round(HOURS_PER_YEAR) :].mean()) * HOURS_PER_YEAR / 1000
    if abs(total / stated - 1) > _DEMANDS_DIFFER:
        yield _(
            "The hourly demand comes to {total:,.0f} MWh a year, but plant.demand_mwh is "
            "{stated:,.0f}. The grid and the surplus follow the hourly demand. Check its unit.",
            total=total,
            stated=stated,
        )


def _inputs(hours: Hours, series: IslandSeries, device_id: str | None) -> dict[str, Input]:
    part = hours.for_sizing
    month = hours.time[part].astype("datetime64[M]").astype(np.intp) % 12
    known = {name: hours.output.get(name) for name in ("sun", "wind")}
    known["waves"] = hours.output[Hours.name_of(device_id)] if device_id else None
    found = {}
    for name, values in ({"demand": hours.demand_kw} | known).items():
        if values is not None:
            mean, own = float(values[part].mean()), getattr(series, name, None)
            monthly = ratio(
                totals(month, values[part], 12), mean * np.bincount(month, minlength=12)
            )
            origin, credit = (own.origin, own.credit) if own else (None, None)
            found[name] = Input(mean, monthly, origin, credit, name in hours.repeated)
    return found


def _values(variant: Variant, device_id: str) -> dict[str, float | None]:
    return {c: value_in(mix, device_id) for c, mix in zip(HEADLINED, variant.mixes, strict=True)}


def _sensitivities(variants: Sequence[Variant], device_id: str) -> Iterator[Sensitivity]:
    for changed, ends in groupby((one for one in variants if one.costs), lambda one: one.changed):
        low, high = ends
        cheap, dear = _values(low, device_id), _values(high, device_id)
        values = {
            case: None if (a := cheap[case]) is None or (b := dear[case]) is None else (a, b)
            for case in HEADLINED
        }
        yield Sensitivity(changed, low.costs, high.costs, values)
