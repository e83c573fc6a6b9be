"""Map a series onto its reference by quantiles."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from reportgen.analysis.stats.pairing import Pairs
from reportgen.waves.calendar import ratio
from reportgen.waves.record import PERIODS, Record
from reportgen.waves.theory import Array
from reportgen.words import _

_FOLDS = 5  # blocks of time that are held out in turn; our choice


@dataclass(frozen=True)
class QuantileMap:
    """Takes each quantile of the series to the same quantile of the reference.

    Empirical quantile mapping (Panofsky and Brier 1968). The knots and the tails are our choices.
    """

    series: Array
    reference: Array

    @classmethod
    def fit(cls, series: Array, reference: Array) -> Self:
        """Up to 99 knots, each resting on ten pairs or more."""
        series, reference = (x[(series > 0) & (reference > 0)] for x in (series, reference))
        if not len(series):  # all under ice
            return cls(np.ones(1), np.ones(1))
        knots = int(np.clip(len(series) // 10, 2, 100))
        shares = np.arange(1, knots) / knots
        x, group = np.unique(np.quantile(series, shares), return_inverse=True)
        return cls(x, np.bincount(group, np.quantile(reference, shares)) / np.bincount(group))

    def __call__(self, values: Array) -> Array:
        """Map some values.

        Beyond the outer knots their ratio holds, so storms are never cut off.
        """
        inside = np.clip(values, self.series[0], self.series[-1])
        return np.asarray(np.interp(inside, self.series, self.reference) * values / inside)


def held_out(pairs: Pairs) -> tuple[Array, str]:
    """Each value corrected by a map fitted without its own years, or months if under two years."""
    long = np.ptp(pairs.time) >= np.timedelta64(700, "D")
    block = np.unique(pairs.time.astype("M8[Y]" if long else "M8[M]"), return_inverse=True)[1]
    fold = block * min(_FOLDS, block.max() + 1) // (block.max() + 1)
    corrected = np.empty(len(fold))
    for held in (fold == n for n in np.unique(fold)):
        mapping = QuantileMap.fit(pairs.series[~held], pairs.reference[~held])
        corrected[held] = mapping(pairs.series[held])
    return corrected, "years" if long else "months"


def corrected(record: Record, heights: Pairs, periods: tuple[str, Pairs] | None) -> Record:
    """The record with its heights mapped, and its periods if one kind could be compared."""
    values = dict(record.values)
    mapped = QuantileMap.fit(heights.series, heights.reference)(values["hs"])
    by_height = np.nan_to_num(ratio(mapped, values["hs"]))  # ice stays at zero
    by_period = np.ones(len(by_height))
    note = _("The heights are corrected to match the reference record, throughout this report.")
    if periods:
        kind, pairs = periods
        factor = QuantileMap.fit(pairs.series, pairs.reference)(values[kind]) / values[kind]
        by_period = np.where(np.isfinite(factor), factor, np.nanmean(factor))
        note = _(
            "The heights and periods are corrected to match the reference record, "
            "throughout this report."
        )
    factors = dict.fromkeys(("hs", "hmax"), by_height) | dict.fromkeys((*PERIODS, "tm"), by_period)
    factors |= dict.fromkeys(("power", "deep_power"), by_height**2 * by_period)
    factors |= {name: by_height for name in values if name.endswith("_hs")}  # swell and wind sea
    factors |= {name: by_period for name in values if name.endswith("_te")}
    return replace(
        record,
        values={name: column * factors.get(name, 1.0) for name, column in values.items()},
        assumptions=(*record.assumptions, note),
    )
