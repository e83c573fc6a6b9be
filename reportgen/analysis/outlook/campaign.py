"""How long to measure: by the published formula, and by replaying campaigns on the record."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import ClassVar, Literal

import numpy as np

from reportgen.analysis.economy.device_result import DeviceResult
from reportgen.analysis.economy.yields import LEAST_YEARS, Exposure
from reportgen.analysis.outlook.campaign_replay import LENGTHS, YEAR, Option, Replay, iced_months
from reportgen.analysis.outlook.sample_size import (
    READINGS_PER_DAY,
    MonthPlan,
    monthly_spreads,
    sample_size,
)
from reportgen.analysis.power.nearshore import Nearshore, converter_site
from reportgen.analysis.power.resource import Resource
from reportgen.analysis.stats.step_change import find_step
from reportgen.analysis.study import Study
from reportgen.waves.calendar import MONTHS
from reportgen.waves.theory import Array

# Which error the advice rests on. "replayed" and "typical" are for a campaign tied to a model, with
# this site's gain or a typical one. "step" and "no_gain" are for a campaign alone, because the
# record has a step or this site's model is no help.
Basis = Literal["replayed", "typical", "step", "no_gain"]
# The tied error over the error alone, for ERA5 and the buoy off Sydney: see docs/methods/ranges.md.
TYPICAL_GAIN = 0.55


@dataclass(frozen=True)
class Campaign:
    """How long the waves must be measured, and when to start."""

    margin_kw_m: float
    """The error in the mean power that is accepted."""
    margin_share: float  # the accepted error, as a share of the mean power
    months: tuple[MonthPlan, ...]
    shortest: MonthPlan
    """The month that needs the fewest readings, leaving out those that are often frozen."""
    longest: MonthPlan
    """The month that needs the most readings."""
    hit_rates: tuple[float, float] | None
    """The lowest and the highest `hit_rate` of the months."""
    no_replay_because: str | None = None
    """Why campaigns could not be replayed on the record, in English."""
    device: str | None = None
    """The name of the converter that `output_error_share` is for."""
    options: tuple[Option, ...] = ()
    """Each length of campaign, from each month."""
    best_by_length: tuple[Option, ...] = ()
    """The best start for each length. Its errors are those of all starts together."""
    recommended: Option | None = None
    """The shortest campaign of a year or more that meets the margin."""
    one_year: Option | None = None
    """The campaign of one year."""
    basis: Basis | None = None
    """Which error the advice rests on. `replayed` and `typical` are for a tied campaign, with this
    site's gain or another's. `step` and `no_gain` are for a campaign alone, because the record has
    a step or the model is no help.
    """
    advised_error_share: float | None = None
    """The error on that basis of `recommended`, or else of `one_year`."""
    enough_alone: Option | None = None
    """The shortest campaign of a year or more that meets the margin without a model."""
    paired_years: int | None = None
    """The number of years that are complete in both the measured record and the model."""
    # Which of the two records holds the years of measurements.
    measured_by: Literal["record", "reference"] | None = None
    step_year: int | None = None
    """The first year at the new level, if the record has or may have a step."""
    iced_months: tuple[str, ...] = ()  # the months that are often frozen
    part_year: Option | None = None
    """The shortest campaign that meets the margin, if that is under a year."""
    typical_gain: ClassVar[float] = TYPICAL_GAIN
    tied_year_elsewhere: ClassVar[float] = 0.10  # the error of a tied year off Sydney
    least_years: ClassVar[int] = LEAST_YEARS
    hit_rates_elsewhere: ClassVar[tuple[float, float]] = (0.51, 0.85)  # see docs/methods/studies.md

    @property
    def advised(self) -> Option | None:
        """What to tender for: the recommended campaign, or else a year."""
        return self.recommended or self.one_year

    @property
    def is_tied(self) -> bool:
        """Whether the advice counts on a gain from a model."""
        return self.basis in ("replayed", "typical")

    @property
    def year_would_give(self) -> float | None:
        """The error of a full year, where the advice is for less and a year does better.

        Only copies of release 0.2.0's template use it.
        """
        if not (self.advised and self.advised.misses_a_season and self.one_year):
            return None
        error = self.error_share(self.one_year)
        return error if error < self.error_share(self.advised) - 0.01 else None

    def error_share(self, option: Option) -> float:
        """An option's error on the basis of the advice."""
        tied = option.tied_error_share if self.basis == "replayed" else None
        errors = (tied, option.typical_tied_error_share, option.error_share)
        return next(error for error in errors if error is not None)


def plan(
    study: Study,
    resource: Resource,
    devices: Mapping[str, DeviceResult],
    shore: Nearshore | None = None,
) -> Campaign:
    """Size a campaign from a series, or from a published monthly table."""
    spreads = monthly_spreads(study)
    if why := _why_no_replay(study):
        return replace(_by_formula(study, resource, spreads, None), no_replay_because=why)
    leader = next((device for device in devices.values() if device.produces), None)
    replay = Replay(study, resource, _output_kw(study, leader.id, shore) if leader else None)
    campaign = _by_formula(study, resource, spreads, replay)
    tried = [replay.options(length) for length in LENGTHS]
    best = tuple(option for _, option in tried if option)
    options = tuple(option for options, _ in tried for option in options)
    pair, step = replay.pair, find_step(study.series()[1])
    basis = _basis(best, has_step=step is not None)
    if basis == "typical":
        best = tuple(
            replace(o, typical_tied_error_share=TYPICAL_GAIN * o.error_share) for o in best
        )
    campaign = replace(campaign, best_by_length=best, basis=basis)
    return replace(
        _with_advice(campaign),
        device=leader.name if leader else None,
        options=options,
        paired_years=pair.years if pair else None,
        measured_by="record" if study.record.measured else "reference" if pair else None,
        step_year=step.year if step else None,
    )


def _basis(best: tuple[Option, ...], has_step: bool) -> Basis | None:
    """Which error the advice rests on.

    Scaling a model cannot mend a step in it, so a record with a step borrows no typical gain.
    """
    if not best:
        return None
    gains = [o.error_share - o.tied_error_share for o in best if o.tied_error_share is not None]
    if gains:
        return "replayed" if np.median(gains) > 0 else "no_gain"
    return "step" if has_step else "typical"


def _with_advice(campaign: Campaign) -> Campaign:
    """Add the advice. Part of a year misses some seasons, so it is shown but not advised."""
    best, margin = campaign.best_by_length, campaign.margin_share
    enough = [o for o in best if campaign.error_share(o) <= margin]
    campaign = replace(
        campaign,
        recommended=next((o for o in enough if o.days >= YEAR), None),
        part_year=next((o for o in enough if o.days < YEAR), None),
        enough_alone=next((o for o in best if o.days >= YEAR and o.error_share <= margin), None),
        one_year=next((o for o in best if o.days == YEAR), None),
    )
    advised = campaign.advised
    return replace(campaign, advised_error_share=campaign.error_share(advised) if advised else None)


def _why_no_replay(study: Study) -> str | None:
    if study.annual_power is None:
        return "A replay needs a time series"
    if (years := study.annual_power.counts.sum()) < LEAST_YEARS:
        return f"A replay needs {LEAST_YEARS} complete years, and the record has {years}"
    return None


def _output_kw(study: Study, id: str, shore: Nearshore | None) -> Array:
    device = next(device for device in study.devices if device.id == id)
    states = converter_site(study, shore)[0]
    return Exposure(device, states, study.site.converters.lookup).output_kw()


def _by_formula(
    study: Study, resource: Resource, spreads: Array, replay: Replay | None
) -> Campaign:
    """Each month's published sample size, and how often it would have been enough."""
    settings = study.site.campaign
    margin = settings.margin_kw_m or resource.mean_power_kw_m / 6

    def month_plan(month: int, sd: float) -> MonthPlan:
        if np.isnan(sd):
            return MonthPlan(MONTHS[month], None, None, None, None)
        samples = sample_size(sd, margin, settings.power, settings.significance)
        days = math.ceil(samples / READINGS_PER_DAY)
        hit_rate = replay.hit_rate(month, days, margin) if replay else None
        return MonthPlan(MONTHS[month], float(sd), samples, days, hit_rate)

    months = tuple(month_plan(month, sd) for month, sd in enumerate(spreads))
    sized = sorted((month for month in months if month.samples), key=lambda m: m.samples or 0)
    iced = tuple(MONTHS[month] for month in np.flatnonzero(iced_months(study)))
    rates = [month.hit_rate for month in months if month.hit_rate is not None]
    return Campaign(
        margin_kw_m=margin,
        margin_share=margin / resource.mean_power_kw_m,
        months=months,
        shortest=next((month for month in sized if month.name not in iced), sized[0]),
        longest=sized[-1],
        hit_rates=(min(rates), max(rates)) if rates else None,
        iced_months=iced,
    )
