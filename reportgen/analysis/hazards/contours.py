"""Environmental contours: the pairs of Hs and period to design for at each return period."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np
import scipy

from reportgen.analysis.hazards import joint_model
from reportgen.analysis.hazards.design_period import design_period
from reportgen.analysis.hazards.extremes import RUNAWAY, Extremes, fine_heights
from reportgen.analysis.hazards.joint_model import GRAVITY, Classes, Heights, Periods
from reportgen.analysis.study import Study
from reportgen.errors import NotPossibleError, not_possible
from reportgen.waves.calendar import HOURS_PER_YEAR
from reportgen.waves.theory import Array
from reportgen.words import _

# The greatest steepness 2π Hs / (g T²) at two periods, and linear between them (DNV-RP-C205).
STEEPEST = {"tz": ((6, 12), (1 / 10, 1 / 15)), "tp": ((8, 15), (1 / 15, 1 / 25))}

# These are our assumptions.
LONGEST_OVER_RECORD = 1.25
_UNEVEN = 1.25  # rows count alike, as published, until one weighs this much more than the mean
_WIDER_THAN_FIT = 1.5
_HS_OVER_DEPTH = 0.6
_SPELL_HOURS = 12  # for which a sea stays outside a contour; our assumption
_ANGLES = np.radians(np.arange(360))
_DRAWN_CELLS = (90, 50)  # along period and height


@dataclass(frozen=True)
class Contour:
    """One return period. The points go round from the highest, long periods first."""

    years: float
    """The return period."""
    hs_m: Array
    """The significant wave height at each point of the contour."""
    period_s: Array
    """The period at each point."""
    top_hs_m: float
    """The greatest height on the contour."""
    top_period_s: float
    """The period at that height."""
    storm_hs_m: float | None
    """The cautious height for the same return period, from the storm peaks."""
    extrapolated: bool
    """Whether the return period is over three times the years of data."""
    radius: float
    """The radius of the contour in standard normal variables."""
    rows_outside: int
    """The number of readings outside the fitted contour, before its periods are limited."""
    points_too_steep: int
    """The number of the contour's points whose period was raised to the limit on steepness."""
    points_too_long: int
    """The number of its points whose period was cut to `contours.longest_period_s`."""
    rows_expected: float = 0.0
    """The number of readings that an exact fit would leave outside."""
    most_rows_outside: float = 0.0  # the most readings outside that chance would explain

    @property
    def holds_the_record(self) -> bool:
        """Whether no more readings lie outside it than chance would explain."""
        return self.rows_outside <= self.most_rows_outside

    @property
    def is_below_storms(self) -> bool:
        """Whether storm peaks give a greater height, to a decimetre."""
        return round(self.storm_hs_m or 0, 1) > round(self.top_hs_m, 1)


@dataclass(frozen=True)
class Contours:
    """The contours, the model behind them, and the reasons to doubt it."""

    period: str
    """The kind of period: `te`, `tp` or `tz`."""
    period_converted: bool
    """Whether that period had to be converted from another kind."""
    by_years: Mapping[str, Contour]
    """The contour for each return period, by its years."""
    sea_state_hours: float
    """How long one sea state is taken to last."""
    open_water_share: float
    """The share of the time in which the sea is not frozen."""
    weighted: bool
    """Whether the rows were weighted, because the record is too uneven for them to count alike."""
    heights: Heights
    """The fitted distribution of the significant wave height."""
    periods: Periods
    """The fitted distribution of the period at each height."""
    classes: Classes
    """The data that `periods` is fitted to."""
    longest_period_s: float  # the period at which the contours are cut
    rows_too_steep: int
    """The number of readings that are steeper than the limit on steepness."""
    cautions: tuple[str, ...]
    """The reasons to doubt the contours."""
    seen_hs_m: Array = field(metadata={"json": False})  # the record, thinned for drawing
    seen_period_s: Array = field(metadata={"json": False})
    longest_over_record: ClassVar[float] = LONGEST_OVER_RECORD

    @property
    def quoted(self) -> Contour:
        """The 50-year contour, which the report leads with."""
        return self.by_years["50"]

    @property
    def is_steepness_limited(self) -> bool:
        """Whether any period was raised."""
        return any(contour.points_too_steep for contour in self.by_years.values())

    @property
    def is_below_storms(self) -> bool:
        """Whether storm peaks give a greater height for any return period."""
        return any(contour.is_below_storms for contour in self.by_years.values())

    @property
    def too_narrow(self) -> list[Contour]:
        """The contours that leave too many readings outside."""
        return [contour for contour in self.by_years.values() if not contour.holds_the_record]

    @property
    def has_ice(self) -> bool:
        """Whether the sea is ever frozen."""
        return self.open_water_share < 1


def shortest_period(hs: Array, kind: str, te_over_tp: float) -> Array:
    """The period at which each height is as steep as a sea can be, rounded up to a millisecond."""
    if kind == "te":
        return te_over_tp * shortest_period(hs, "tp", te_over_tp)
    period = np.arange(1, 15_001) / 1000
    height = np.interp(period, *STEEPEST[kind]) * GRAVITY * period**2 / (2 * np.pi)
    beyond = np.sqrt(2 * np.pi * hs / (GRAVITY * STEEPEST[kind][1][1]))
    return np.where(hs > height[-1], beyond, period[np.searchsorted(height[:-1], hs)])


def trace(study: Study, storms: Extremes | None, why_not: str = "") -> Contours:
    """The inverse first-order reliability method (Winterstein et al. 1993).

    A record too short for return heights is too short for this, for the reason `why_not`. Time
    under ice holds no sea states. A height with no period still counts among the heights.
    """
    if storms is None:
        raise NotPossibleError(why_not)
    rows = sample(study, storms)
    return from_fit(study, storms, rows, joint_model.fit(*rows))


def _pairs(study: Study) -> tuple[Array, Array]:
    """The height and the design period of each row that has both."""
    hs, period = fine_heights(study)[0], design_period(study)[1]
    return hs[np.isfinite(period)], period[np.isfinite(period)]


def sample(study: Study, _storms: Extremes) -> tuple[Array, Array, Classes]:
    """What the model is fitted to: the heights in open water, their weights, and their classes."""
    all_hs = fine_heights(study)[0]
    classes = joint_model.classify(*_pairs(study))
    if classes is None:
        raise not_possible(
            "Too few readings have both a height and a varying period to show how one follows "
            "the other. A longer record of both would give this."
        )
    weight = study.heights[1][all_hs > 0]
    is_uneven = weight.max() > _UNEVEN * weight.mean()
    return all_hs[all_hs > 0], weight if is_uneven else np.ones(len(weight)), classes


def from_fit(
    study: Study, storms: Extremes, rows: tuple[Array, Array, Classes], fit: tuple[Heights, Periods]
) -> Contours:
    """The contours of a model that was fitted to the rows of `sample`."""
    (all_hs, timeline), (kind, _period, converted) = fine_heights(study), design_period(study)
    (hs, period), (_hs, weight, classes), (heights, periods) = _pairs(study), rows, fit
    open_share = 1.0 if (all_hs > 0).all() else float(study.heights[1][all_hs > 0].sum())
    hours, longest = timeline.typical_step_hours, LONGEST_OVER_RECORD * float(period.max())
    te_over_tp, seen = study.conversion.te_over["tp"], _thinned(hs, period)
    normal_period = (np.log(period) - periods.mean(hs)) / periods.deviation(hs)
    distance = np.hypot(heights.normal(hs), normal_period)
    by_years = {}
    for level in storms.levels_in_order:
        chance = hours / (HOURS_PER_YEAR * level.years * open_share)
        radius = float(-scipy.special.ndtri(min(chance, 0.5)))
        ring_hs = heights.at(radius * np.cos(_ANGLES))
        spread = periods.deviation(ring_hs) * radius * np.sin(_ANGLES)
        fitted = np.exp(periods.mean(ring_hs) + spread)
        shortest = shortest_period(ring_hs, kind, te_over_tp)
        ring_period = np.maximum(np.minimum(fitted, longest), shortest)
        expected, most = rows_outside_by_chance(len(hs), radius, hours)
        by_years[level.key] = Contour(
            years=level.years,
            hs_m=ring_hs,
            period_s=ring_period,
            top_hs_m=float(ring_hs[0]),
            top_period_s=float(ring_period[0]),
            storm_hs_m=level.cautious_m,
            extrapolated=level.extrapolated,
            radius=radius,
            rows_outside=int((distance > radius).sum()),
            points_too_steep=int((fitted < shortest).sum()),
            points_too_long=int((ring_period < fitted).sum()),
            rows_expected=expected,
            most_rows_outside=most,
        )
    return Contours(
        period=kind,
        period_converted=converted,
        by_years=by_years,
        sea_state_hours=hours,
        open_water_share=open_share,
        weighted=bool((weight != 1).any()),
        heights=heights,
        periods=periods,
        classes=classes,
        longest_period_s=longest,
        rows_too_steep=int((period < shortest_period(hs, kind, te_over_tp)).sum()),
        cautions=(
            *_period_cautions(by_years, periods, classes, longest),
            *_height_cautions(by_years, float(all_hs.max()), study.conversion.depth_m),
        ),
        seen_hs_m=seen[0],
        seen_period_s=seen[1],
    )


def rows_outside_by_chance(rows: int, radius: float, step_hours: float) -> tuple[float, float]:
    """How many readings an exact fit leaves outside a contour: on average, and at most.

    Two standard normal variables pass a radius r with the chance exp(-r²/2). Such readings come
    in spells, whose number is Poisson, and the limit is its 99th percentile.
    """
    expected, spell = rows * float(np.exp(-(radius**2) / 2)), max(_SPELL_HOURS / step_hours, 1)
    return expected, spell * float(np.ceil(scipy.special.pdtrik(0.99, expected / spell)))


def _period_cautions(
    by_years: Mapping[str, Contour], periods: Periods, classes: Classes, longest: float
) -> Iterator[str]:
    if any(contour.points_too_long for contour in by_years.values()):
        yield _(
            "The fit runs to periods far longer than any in the record, so the contours are "
            "cut at {period:.1f} s. Their long-period side is the least certain.",
            period=longest,
        )
    if classes.deviation[-1] > _WIDER_THAN_FIT * periods.deviation(classes.centre_m)[-1]:
        yield _(
            "The periods of high seas vary more than the fit allows, so the contours are too "
            "narrow at the top."
        )


def _height_cautions(
    by_years: Mapping[str, Contour], highest: float, depth_m: float | None
) -> Iterator[str]:
    """Warnings of implausible heights, each with the shortest return period that it affects."""
    if years := [c.years for c in by_years.values() if c.top_hs_m > RUNAWAY * highest]:
        yield _(
            "From the {years:,g}-year contour up, the heights are over {times:g} times the "
            "highest in the record. Do not rely on them.",
            years=years[0],
            times=RUNAWAY,
        )
    breaking = _HS_OVER_DEPTH * (depth_m or np.inf)
    if years := [c.years for c in by_years.values() if c.top_hs_m > breaking]:
        yield _(
            "From the {years:,g}-year contour up, the highest seas would break in {depth:g} m "
            "of water. The contours do not allow for that.",
            years=years[0],
            depth=depth_m,
        )


def _thinned(hs: Array, period: Array) -> tuple[Array, Array]:
    """One row from each cell of a fine grid, the highest, so that every outlier is kept."""
    across, up = _DRAWN_CELLS
    cell = np.round(period / period.max() * across) * (up + 1) + np.round(hs / hs.max() * up)
    order = np.argsort(-hs, kind="stable")
    rows = order[np.unique(cell[order], return_index=True)[1]]
    return hs[rows], period[rows]
