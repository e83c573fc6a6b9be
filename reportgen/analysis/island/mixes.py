"""The cheapest grid without waves in each case, and what each converter's first MWh is worth.

Nothing here knows the price or the size of the wave plant, so a change to those sizes nothing.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from reportgen.analysis.island import costs
from reportgen.analysis.island.hours import Hours
from reportgen.analysis.island.sizing import Grid, Mix, Terms
from reportgen.analysis.study import Study
from reportgen.waves.theory import Array

TARGETS = {"today": 0.0, "least_cost": 0.0, "80": 0.8, "95": 0.95, "100": 1.0}
HEADLINED = ("least_cost", "95")  # never 100 %, which one calm spell decides
_ROUGH = 5e-5  # the tolerance of a sizing that only shows how far a value moves
_MOST_DEARER = 3  # a target that costs over this many times as much is given up; our assumption


@dataclass(frozen=True)
class Mixes:
    """Each case's mix, or None if it is out of reach."""

    cases: Mapping[str, Mix | None]
    planes: Mapping[float, Array]  # from which later sizings start


@dataclass(frozen=True)
class Variant:
    """The cases that are headlined, sized again under one other assumption."""

    changed: str  # "sun", "wind", "battery" or "diesel", whose cost it is; or "no_wind"
    costs: tuple[float, ...]
    mixes: tuple[Mix | None, ...]


def value_in(mix: Mix | None, device_id: str | None) -> float | None:
    """The value of a converter's first MWh in a mix."""
    return mix.value_per_mwh.get(Hours.name_of(device_id)) if mix and device_id else None


def grid_of(hours: Hours, earlier: Mixes | None = None) -> Grid:
    """The hours on which the grid is sized, with the planes that are known for them."""
    part = hours.for_sizing
    output = {name: values[part] for name, values in hours.output.items()}
    planes = {floor: list(rows) for floor, rows in earlier.planes.items()} if earlier else {}
    return Grid(hours.demand_kw[part], output, planes=planes)


def size_case(
    grid: Grid, terms: Terms, case: str, free_kw: Mapping[str, float] | None = None
) -> Mix | None:
    """The cheapest mix for a case. In the case "today", nothing may be built."""
    terms = replace(terms, most=terms.existing) if case == "today" else terms
    return grid.cheapest(terms, TARGETS[case], free_kw)


def without_waves(study: Study, hours: Hours) -> Mixes:
    """The cheapest mix without waves in every case."""
    grid, terms = grid_of(hours), costs.terms_of(study.site, hours)
    cases = {case: size_case(grid, terms, case) for case in TARGETS}
    return Mixes(cases, {floor: np.array(rows) for floor, rows in grid.planes.items()})


def variants(study: Study, hours: Hours, base: Mixes) -> tuple[Variant, ...]:
    """Each cost at both ends of its range, and then no room for more wind."""
    grid, terms = grid_of(hours, base), costs.terms_of(study.site, hours)
    grid.tolerance = _ROUGH
    tried = list(costs.varied(study.site, terms))
    if any(mix and mix.sizes[1] > terms.existing.wind for mix in map(base.cases.get, HEADLINED)):
        no_wind = replace(terms, most=terms.most._replace(wind=terms.existing.wind))
        tried.append(("no_wind", (), no_wind))

    def again(case: str, other: Terms) -> Mix | None:
        before = base.cases[case]
        mix = size_case(grid, other, case) if before else None
        is_sane = mix and before and mix.cost_per_year <= _MOST_DEARER * before.cost_per_year
        return mix if is_sane or not TARGETS[case] else None

    return tuple(
        Variant(name, ends, tuple(again(case, other) for case in HEADLINED))
        for name, ends, other in tried
    )
