"""Mean wave power over a grid, summed a block at a time."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np

from reportgen.analysis.ratios import by_settings
from reportgen.config.site import Site
from reportgen.errors import not_possible
from reportgen.waves.calendar import MONTH_SHARE, ratio
from reportgen.waves.record import GridBlock
from reportgen.waves.theory import Array, Indices, wave_power

# The map may read only these settings, since its key in the cache covers just them and the points'
# records.
SETTINGS = ("region_maps", "depth_m", "physics", "seasons")


@dataclass(frozen=True)
class Region:
    """Deep-water power over latitude (rows) and longitude; NaN where there is no sea."""

    months: int
    """The number of calendar months that have data."""
    least_kw_m: float
    """The lowest mean power of any cell."""
    greatest_kw_m: float
    """The highest mean power of any cell."""
    lat: Array
    """The latitude of each row."""
    lon: Array
    """The longitude of each column."""
    annual_kw_m: Array
    """The mean power in each cell, over the months that have data."""
    seasonal_kw_m: Mapping[str, Array] = field(default_factory=dict)
    """The mean power in each cell, by the name of the season."""

    @property
    def covers_year(self) -> bool:
        """Whether every calendar month has data."""
        return self.months == 12


def map_power(blocks: Iterable[GridBlock], site: Site) -> Region | None:
    """Weighted as a point's record is. A time that two files share counts once."""
    site = site.only(SETTINGS)
    first: GridBlock | None = None
    seen: set[int] = set()
    for block in blocks:
        if first is None:
            first = block
            energy, hours = np.zeros((2, 12, len(block.lat), len(block.lon)))
        elif block.hs.shape[1:] != first.hs.shape[1:] or not (
            np.allclose(block.lon, first.lon) and np.allclose(block.lat, first.lat)
        ):
            raise not_possible("The files are not all on the same grid.")
        periods = {block.period_kind: block.period} | ({} if block.tz is None else {"tz": block.tz})
        te = by_settings(site, periods, block.period_kind).energy_period(periods, block.period_kind)
        power = wave_power(block.hs, te, None, site.physics.water)
        seconds = block.time.astype("int64").tolist()
        new = np.array([second not in seen for second in seconds])
        seen.update(seconds)
        month = block.time.astype("datetime64[M]").astype(int) % 12
        for m in np.unique(month[new]):
            rows = new & (month == m)
            step = block.step_hours[rows, None, None]
            energy[m] += np.nansum(power[rows] * step, axis=0)
            hours[m] += (np.isfinite(power[rows]) * step).sum(axis=0)
    if first is None:
        return None
    hours[:, ~energy.any(axis=0)] = 0  # a cell that never has waves is land, whatever its ice
    monthly, present = ratio(energy, hours), np.flatnonzero(hours.any(axis=(1, 2)))

    def mean(months: Indices) -> Array:
        return np.asarray(np.average(monthly[months], axis=0, weights=MONTH_SHARE[months]))

    if not len(present) or np.isnan(annual := mean(present)).all():
        raise not_possible("No cell of the grid has data in every month.")
    seasons = {name: mean(np.array(months) - 1) for name, months in site.seasons.items()}
    seasons = {name: power for name, power in seasons.items() if np.isfinite(power).any()}
    low, high = float(np.nanmin(annual)), float(np.nanmax(annual))
    return Region(len(present), low, high, first.lat, first.lon, annual, seasons)
