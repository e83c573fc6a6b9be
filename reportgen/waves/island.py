"""An island's demand, sun and wind, hour by hour, as read from its files."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from reportgen.waves.record import Source
from reportgen.waves.theory import Array

# What the files held: the demand; output for each kW; a real plant's output; PVGIS's or
# Renewables.ninja's model; sunlight or wind speeds of the user's; or the `weather` block.
Origin = Literal["demand", "per_kw", "plant", "pvgis", "ninja", "sunlight", "speeds", "weather"]


@dataclass(frozen=True)
class Hourly:
    """Hourly means. Short gaps are interpolated, and the hours of longer gaps are absent."""

    time: NDArray[np.datetime64]  # the start of each hour in UTC, in seconds, ascending
    values: Array  # never NaN or negative
    origin: Origin
    files: tuple[str, ...] = ()  # their names, without the folder
    credit: str | None = None


@dataclass(frozen=True)
class IslandSeries:
    """Each series has its own hours, so they may cover different years."""

    demand: Hourly | None = None  # in kW
    sun: Hourly | None = None  # output for each kW, from 0 to 1
    wind: Hourly | None = None  # output for each kW, from 0 to 1
    timezone: str = "UTC"  # that of the demand's clocks, for `config.fields.time_zone`
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    sources: tuple[Source, ...] = ()
