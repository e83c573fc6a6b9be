"""The cheapest sun, wind and battery for a grid, by Kelley's cutting planes.

The diesel is convex in the sizes, and each dispatch gives a plane under it. The cheapest sizes on
all the planes so far are dispatched next, until the planes and the dispatch agree. That is the
optimum of the whole linear programme, in about a hundredth of its time.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from reportgen.analysis.island.dispatch import Battery, Operation, dispatch, margins
from reportgen.errors import not_possible
from reportgen.waves.calendar import HOURS_PER_YEAR
from reportgen.waves.theory import Array

_SCALE = 1000  # of the planes, so that the solver's own tolerance is finer than ours
_MOST_PLANES = 500  # for one sizing, which takes about 40
_INFEASIBLE = 2  # linprog's status
_PLAIN = {"presolve": False}  # which would take longer than solving


class Parts(NamedTuple):
    """A number for each thing that can be built: its size, its limit or its yearly cost."""

    sun: float
    wind: float
    battery_kw: float
    battery_kwh: float  # usable


@dataclass(frozen=True)
class Rules:
    """How the grid is run. `floor` and `reserve_hours` are our assumptions."""

    efficiency: float = 0.95  # of charging, and again of discharging
    floor: float = 0.3  # diesel's least share of each hour's demand, while the engines must run
    reserve_hours: float = 0.5  # for which a battery must carry the peak, if they are to stop


@dataclass(frozen=True)
class Terms:
    """What can be built, and at what cost. The existing plant is free."""

    yearly_costs: Parts
    diesel_per_mwh: float
    existing: Parts = Parts(0, 0, 0, 0)  # noqa: RUF009
    most: Parts = Parts(np.inf, np.inf, np.inf, np.inf)  # noqa: RUF009


@dataclass(frozen=True)
class Mix:
    """The cheapest grid under some terms."""

    sizes: Array  # as `Parts`, with the existing plant
    cost_per_year: float
    diesel_share: float
    floor: float  # zero where the engines may stop
    target_binds: bool
    value_per_mwh: Mapping[str, float]  # of one more MWh from each source that has an output


@dataclass
class Grid:
    """Some hours of demand, and of output for each kW of "sun", "wind" and any other source.

    `planes` holds, for each floor, rows of a constant, the slopes of the battery's power and
    energy, and the slope of each source. They hold at any costs, so every sizing adds to them.
    """

    demand_kw: Array
    output: Mapping[str, Array]
    rules: Rules = field(default_factory=Rules)
    planes: dict[float, list[Array]] = field(default_factory=dict)
    # Between the planes' diesel and the true one, as a share of the demand. It is fine enough for
    # the difference between two sizings to tell what a small plant saves.
    tolerance: float = 1e-8

    def __post_init__(self) -> None:
        absent = np.zeros(len(self.demand_kw))
        sources = {"sun": absent, "wind": absent, **self.output}
        self._names, self._output = list(sources), np.array(list(sources.values()))
        self._unit = float(self.demand_kw.mean())  # the programme's unit of power
        self._demand = self.demand_kw / self._unit

    def cheapest(
        self, terms: Terms, target: float = 0, free_kw: Mapping[str, float] | None = None
    ) -> Mix | None:
        """The mix that meets a renewable share, with some free plant. None if it is out of reach.

        Either the engines always run, or the battery is large enough for them to stop.
        """
        rules, peak = self.rules, float(self.demand_kw.max())
        reserve = (peak, peak * rules.reserve_hours / rules.efficiency)
        free, existing = self._free(free_kw), np.array(terms.existing, float)
        best = None
        if 0 < rules.floor <= 1 - target:
            best = self._size(terms, target, rules.floor, existing, free)
        least = np.maximum(existing, (0, 0, *reserve)) if rules.floor else existing
        to_beat = best.cost_per_year if best else np.inf
        return self._size(terms, target, 0.0, least, free, to_beat) or best

    def operate(self, mix: Mix, free_kw: Mapping[str, float] | None = None) -> Operation:
        """Each hour of a mix, in kW. Its diesel includes the floor."""
        floor = mix.floor * self.demand_kw
        made = np.append(mix.sizes[:2], self._free(free_kw)) @ self._output
        battery = Battery(float(mix.sizes[2]), float(mix.sizes[3]), self.rules.efficiency)
        run = dispatch(made + floor - self.demand_kw, battery)
        return Operation(run.diesel + floor, run.spilt, run.discharge, run.stored)

    def _free(self, free_kw: Mapping[str, float] | None) -> Array:
        return np.array([(free_kw or {}).get(name, 0.0) for name in self._names[2:]])

    def _size(
        self,
        terms: Terms,
        target: float,
        floor: float,
        least: Array,
        free: Array,
        to_beat: float = np.inf,
    ) -> Mix | None:
        """The unknowns are the four sizes, and the diesel's share of the demand."""
        from scipy.optimize import linprog

        most, unit = np.array(terms.most, float), self._unit
        if (least > most).any():
            return None
        all_diesel = terms.diesel_per_mwh * HOURS_PER_YEAR / 1000 * unit
        costs = np.append(np.array(terms.yearly_costs) * unit / all_diesel, 1)
        sunk = float(np.dot(terms.yearly_costs, terms.existing))
        bounds = [*zip(least / unit, most / unit, strict=True), (floor, 1 - target)]
        planes, free = self.planes.setdefault(floor, []), free / unit
        if not planes:
            planes.append(self._plane(floor, least / unit, free)[1])
        for _try in range(_MOST_PLANES):
            table = np.array(planes)
            slopes = np.column_stack([table[:, [3, 4, 1, 2]], -np.ones(len(table))])
            limits = -table[:, 0] - table[:, 5:] @ free
            best = linprog(costs, _SCALE * slopes, _SCALE * limits, bounds=bounds, options=_PLAIN)
            if best.status == _INFEASIBLE or (
                best.success and best.fun * all_diesel - sunk > to_beat
            ):
                return None
            if not best.success:
                break
            diesel, plane = self._plane(floor, best.x[:4], free)
            planes.append(plane)
            if diesel - best.x[4] < self.tolerance:
                sizes = np.clip(best.x[:4] * unit, least, most)
                duals = -_SCALE * best.ineqlin.marginals
                return Mix(
                    sizes=sizes,
                    cost_per_year=float(sizes @ terms.yearly_costs - sunk + diesel * all_diesel),
                    diesel_share=diesel if diesel > self.tolerance else 0.0,
                    floor=floor,
                    target_binds=bool(target and duals.sum() > 1 + 1e-6),
                    value_per_mwh=self._per_mwh(-terms.diesel_per_mwh * duals @ table[:, 3:]),
                )
        raise not_possible(
            "The cheapest mix for the island's grid could not be found. Check that the costs under "
            "island are all in the site's currency."
        )

    def _per_mwh(self, per_kw: Array) -> dict[str, float]:
        """What a kW of each source saves, over its output before any is spilt."""
        sources = zip(self._names, per_kw, self._output.mean(axis=1), strict=True)
        return {name: max(float(saved / mean), 0.0) for name, saved, mean in sources if mean > 0}

    def _plane(self, floor: float, sizes: Array, free: Array) -> tuple[float, Array]:
        """The diesel's share at some sizes, and the plane that touches it there."""
        sources, hours = np.append(sizes[:2], free), len(self._demand)
        battery = Battery(max(float(sizes[2]), 0), max(float(sizes[3]), 0), self.rules.efficiency)
        found = margins(sources @ self._output - (1 - floor) * self._demand, battery)
        savings = np.array([found.per_power, found.per_energy, *self._output @ found.per_output])
        diesel, slopes = floor + found.diesel / hours, -savings / hours
        return diesel, np.append(diesel - slopes @ np.append(sizes[2:], sources), slopes)
