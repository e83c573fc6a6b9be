"""A mix run through every year of the record: its worst year, and its hardest week."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from reportgen.analysis.island.dispatch import Operation
from reportgen.analysis.island.hours import Hours, Times, on_clock
from reportgen.analysis.island.sizing import Grid, Mix
from reportgen.waves.theory import Array

WEEK_HOURS = 7 * 24
_LEAST_DIESEL = 1e-4  # of a week's demand; less is the sizing's tolerance


@dataclass(frozen=True)
class Supply:
    """The kW of each hour's demand that each source meets. What is stored or spilt is left out."""

    sun: Array
    """The kW from solar panels."""
    wind: Array
    """The kW from wind turbines."""
    waves: Array
    """The kW from the wave plant."""
    battery: Array
    """The kW from batteries."""
    diesel: Array
    """The kW from diesel engines."""
    diesel_share: float
    """The share of the week's demand that diesel meets."""


@dataclass(frozen=True)
class Week:
    """The seven days in which a mix burns most diesel."""

    case: str
    """The case whose grid is shown: the first of `95`, `80` and `least_cost` that is within reach.
    """
    time: Times  # the start of each hour, in UTC
    timezone: str
    """The time zone of the island's clocks."""
    demand_kw: Array
    """The demand in each hour."""
    without_plant: Supply
    """What meets that demand without waves."""
    with_plant: Supply | None
    """What meets it in the same grid, with the wave plant added."""

    @property
    def is_utc(self) -> bool:
        """Whether the island's clocks show UTC in this week."""
        return bool((self.clock == self.time).all())

    @property
    def clock(self) -> Times:
        """The hours on the island's clocks."""
        return on_clock(self.time, self.timezone)


def worst_year(hours: Hours, run: Operation) -> tuple[int, float]:
    """The year with the lowest renewable share, and that share."""
    years, index = np.unique(hours.year, return_inverse=True)
    shares = 1 - np.bincount(index, run.diesel) / np.bincount(index, hours.demand_kw)
    return int(years[shares.argmin()]), round(float(shares.min()), 6)


def hardest_week(
    hours: Hours, case: str, mix: Mix, plant_kw: Mapping[str, float], zone: str
) -> Week | None:
    """None if the record has no week without a gap, or the mix burns no diesel."""
    grid = Grid(hours.demand_kw, hours.output)
    run = grid.operate(mix)
    burnt = np.append(0, np.cumsum(run.diesel))
    weeks = burnt[WEEK_HOURS:] - burnt[:-WEEK_HOURS]
    lengths = (hours.time[WEEK_HOURS - 1 :] - hours.time[: len(weeks)]).astype(np.intp)
    weeks[lengths >= WEEK_HOURS] = 0
    if weeks.max() < _LEAST_DIESEL * WEEK_HOURS * hours.demand_kw.mean():
        return None
    part = slice(start := int(weeks.argmax()), start + WEEK_HOURS)
    demand, absent = hours.demand_kw[part], np.zeros(len(hours.time))

    def supply(run: Operation, waves: Mapping[str, float]) -> Supply:
        sun, wind = (hours.output.get(name, absent)[part] for name in ("sun", "wind"))
        wave = sum((kw * hours.output[name][part] for name, kw in waves.items()), absent[part])
        made = np.array([mix.sizes[0] * sun, mix.sizes[1] * wind, wave])
        battery, diesel = np.maximum(run.discharge[part], 0), run.diesel[part]
        direct = np.maximum(demand - battery - diesel, 0)
        sun, wind, wave = made * direct / np.maximum(made.sum(axis=0), 1e-12)
        return Supply(sun, wind, wave, battery, diesel, round(diesel.sum() / demand.sum(), 6))

    beside = supply(grid.operate(mix, plant_kw), plant_kw) if plant_kw else None
    return Week(case, hours.time[part], zone, demand, supply(run, {}), beside)
