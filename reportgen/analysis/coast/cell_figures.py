"""The few figures of a report that a screen gives for each cell, by the report's own methods."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from math import nan

import numpy as np

from reportgen.analysis.coast.cell_storms import StormFit, fit_storms
from reportgen.analysis.economy import doubts
from reportgen.analysis.economy.device_result import Brief
from reportgen.analysis.economy.one_device import in_brief
from reportgen.analysis.economy.pricing import Basis
from reportgen.analysis.economy.slips import slips
from reportgen.analysis.hazards import access
from reportgen.analysis.hazards.storm_record import on_storm_record
from reportgen.analysis.outlook import trend
from reportgen.analysis.power import record, resource, stability
from reportgen.analysis.power.nearshore import converter_site
from reportgen.analysis.power.resource import Resource
from reportgen.analysis.stats.step_change import find_step
from reportgen.analysis.study import Study
from reportgen.errors import NotPossibleError
from reportgen.words import _


@dataclass(frozen=True)
class CellFigures:
    """One cell, with NaN for what its record cannot give."""

    depth_m: float = nan
    mean_power_kw_m: float = nan
    power_low_kw_m: float = nan
    power_high_kw_m: float = nan
    month_ratio: float = nan
    cov: float = nan
    storm_hs_m: float = nan
    access_share: float = nan
    capacity_factor: float = nan
    lcoe_per_mwh: float = nan
    covers_year: bool = False
    outside_design_depth: bool = False
    low_confidence: bool = False  # in the wave figures, as a report's verdict would say
    record_warning: bool = False  # this and the next two say what the warnings are about
    storm_warning: bool = False
    cost_warning: bool = False
    storms: StormFit | None = None
    cost_basis: Basis | None = None
    warnings: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    span: tuple[np.datetime64, np.datetime64] | None = None
    refusal: str | None = None  # why its record cannot be used
    recent_kw_m: float = nan  # where the record is not steady

    def warned(self, of_record: Sequence[str]) -> "CellFigures":
        """A copy with more warnings about the waves."""
        flag = self.record_warning or bool(of_record)
        return replace(self, record_warning=flag, warnings=(*self.warnings, *of_record))


def measure(study: Study) -> CellFigures:
    """A cell's figures for one device. As in a verdict, part of a year is given no cost."""
    found = resource.measure(study)
    return with_converter(of_record(study, found), study, found)


def of_record(study: Study, found: Resource) -> CellFigures:
    """The figures that a report gives for the data's own position, wherever its plant stands."""
    described, timeline = record.describe(study), study.states.timeline
    cov, share, warnings, storms = nan, nan, [*described.warnings, *found.warnings], None
    of_storms: tuple[str, ...] = ()
    with suppress(NotPossibleError):
        mean, sd = stability.mean_and_sd(study)
        cov = sd / mean
    with suppress(NotPossibleError):
        if step := find_step(trend.long_enough(study)):
            warnings.append(trend.step_warning(step))
    with suppress(NotPossibleError):
        storms, of_storms = on_storm_record(fit_storms)(study)
    with suppress(NotPossibleError):
        share, of_access = on_storm_record(_access_share)(study)
        warnings += of_access
    return CellFigures(
        cov=cov,
        storm_hs_m=(storms.cautious_m() if storms else None) or nan,
        access_share=share,
        covers_year=described.covers_year,
        low_confidence=not described.is_long,
        record_warning=bool(warnings),
        storm_warning=bool(of_storms),
        storms=storms,
        warnings=(*warnings, *of_storms),
        assumptions=described.assumptions,
        span=(timeline.time[0], timeline.time[-1]) if timeline else None,
    )


def with_converter(
    figures: CellFigures, study: Study, found: Resource, priced: bool = True
) -> CellFigures:
    """Add the power, the output and the cost, from the waves where the one device stands."""
    (device,), depth_m = study.devices, converter_site(study, None)[1]
    monthly, budget, brief = found.monthly_power_kw_m, found.uncertainty, in_brief(study, device)
    has_cost = priced and figures.covers_year
    of_cost = tuple(_cost_warnings(study, brief, has_cost))
    return replace(
        figures,
        depth_m=depth_m or nan,
        mean_power_kw_m=found.mean_power_kw_m,
        power_low_kw_m=found.plausible_kw_m[0],
        power_high_kw_m=found.plausible_kw_m[1],
        recent_kw_m=nan if found.recent_kw_m is None else found.recent_kw_m,
        month_ratio=float(monthly.max() / monthly.min()) if monthly.min() > 0 else nan,
        capacity_factor=brief.capacity_factor,
        lcoe_per_mwh=(brief.lcoe_used_per_mwh or nan) if has_cost else nan,
        outside_design_depth=device.suits(depth_m) is False,
        low_confidence=figures.low_confidence
        or bool(budget and budget.total_share > budget.low_above),
        cost_warning=bool(of_cost),
        cost_basis=brief.cost_basis,
        warnings=(*figures.warnings, *of_cost),
    )


def _access_share(study: Study) -> tuple[float, tuple[str, ...]]:
    """The share of the time in the window that page one quotes; NaN if gaps would mislead."""
    found = access.windows(study, only_typical=True)
    if not found.is_cut_by_gaps:
        return found.typical.share, found.warnings
    gaps = _(
        "Gaps in the record break up calm spells, so the time that a boat can work is not given. "
        "They may also hide storms."
    )
    return nan, (*found.warnings, gaps)


def _cost_warnings(study: Study, brief: Brief, has_cost: bool) -> Iterator[str]:
    """A report's warnings about the cost, but not that of a lower bound, which has a column."""
    site, (device,) = study.site, study.devices
    if brief.reference_model:
        brief = replace(brief, reference_model=replace(brief.reference_model, is_lower_bound=False))
    yield from (*device.warnings, *doubts.device_warnings({device.id: brief}))
    if has_cost and brief.lcoe_used_per_mwh:
        yield from slips(site, {device.id: brief})
        yield from doubts.cost_warnings(site, brief, has_times=study.record.time is not None)
        if brief.cost_basis == "literature":
            yield _(
                "The only cost at hand for {device} is an old published one. The costs of energy "
                "can rank places, but are not prices: a real offer may be several times as high.",
                device=device.name,
            )
