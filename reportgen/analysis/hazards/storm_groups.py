"""Return heights for the storms of one direction or one season."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from reportgen.analysis.stats import pareto
from reportgen.waves.geography import COMPASS
from reportgen.waves.theory import Array, Mask
from reportgen.words.terms import term

# These are our assumptions.
LEAST_GROUP_PEAKS = 20
LEAST_WITH_DIRECTION = 0.9  # of the readings over the threshold
SECTORS = COMPASS[::2]

Heights = Mapping[str, float | None]


@dataclass(frozen=True)
class StormGroup:
    """One sector or season. Its heights are None if it has too few storms."""

    name: str
    """The compass point or the season."""
    is_sector: bool
    """Whether it is a direction, and not a season."""
    peaks: int
    """The number of its storms."""
    highest_m: float | None  # the highest peak of its storms
    return_hs_m: Heights
    """The significant wave height for each return period, by its years."""
    cautious_hs_m: Heights
    """The cautious estimate of the same heights."""
    capped: bool  # whether any height was lowered to that for all storms

    @property
    def label(self) -> str:
        """The name in words."""
        return term(self.name, "compass") if self.is_sector else self.name

    @property
    def cautious_in_order(self) -> list[float | None]:
        """The cautious heights from the shortest return period to the longest."""
        return [self.cautious_hs_m[key] for key in sorted(self.cautious_hs_m, key=float)]

    @property
    def is_fitted(self) -> bool:
        """Whether it has any height."""
        return any(self.cautious_hs_m.values())

    def has_passed(self, key: str) -> bool:
        """Whether one of its storms was above its cautious height for a period, to a decimetre."""
        height = self.cautious_hs_m[key]
        return height is not None and round(self.highest_m or 0, 1) > round(height, 1)


def sector_masks(direction: Array) -> dict[str, Mask]:
    """The rows of each sector, which is centred on its compass point."""
    width = 360 / len(SECTORS)
    index = np.floor((direction + width / 2) % 360 / width)
    return {name: index == n for n, name in enumerate(SECTORS)}


def fit_group(
    name: str,
    peaks: Array,
    rate: float,
    threshold: float,
    overall: tuple[Heights, Heights],
    is_sector: bool,
) -> StormGroup:
    """Fit a group as all storms are fitted. `overall` holds their best-fit and cautious heights.

    Some of the storms cannot pass a height more often than all of them do, so each height is held
    to its like in `overall`.
    """
    best: dict[str, float | None] = dict.fromkeys(overall[0])
    cautious, capped = dict(best), False
    if len(peaks) >= LEAST_GROUP_PEAKS and len(np.unique(peaks)) >= 4:
        excess = peaks - threshold
        shape, scale = (float(value[0]) for value in pareto.fit(excess[None]))
        for key in best:
            events = np.array(float(key) * rate)
            most, most_cautious = overall[0][key], overall[1][key]
            if events <= 1 or most is None or most_cautious is None:
                continue
            fitted = threshold + float(pareto.excess_for(events, shape, scale))
            tail = threshold + float(pareto.excess_for(events, 0.0, float(excess.mean())))
            best[key], cautious[key] = min(fitted, most), min(max(fitted, tail), most_cautious)
            capped |= fitted > most or tail > most_cautious
    highest = float(peaks.max()) if len(peaks) else None
    return StormGroup(name, is_sector, len(peaks), highest, best, cautious, capped)
