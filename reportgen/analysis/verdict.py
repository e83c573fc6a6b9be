"""The verdict, by the rules that the methods chapter states.

The rules and their margins are our own.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from reportgen.analysis.economy import published
from reportgen.analysis.economy.device_result import MUCH_OUTSIDE, DeviceResult
from reportgen.analysis.economy.funding import outlay_of
from reportgen.analysis.economy.slips import slips
from reportgen.analysis.economy.tariffs import level_tariff, stated_tariff
from reportgen.analysis.hazards.access import Access
from reportgen.analysis.hazards.extremes import Extremes
from reportgen.analysis.headlines import headline_of
from reportgen.analysis.island.mixes import Mixes
from reportgen.analysis.island.worth import worth_of
from reportgen.analysis.outlook.trend import Trend
from reportgen.analysis.power.climate import Climate
from reportgen.analysis.power.nearshore import Nearshore
from reportgen.analysis.power.record import RecordSummary
from reportgen.analysis.power.resource import Resource, Zone, zone_of
from reportgen.analysis.power.validation import Validation
from reportgen.analysis.shelter.at_plant import AtPlant
from reportgen.analysis.shelter.shadow import Shadow
from reportgen.analysis.shelter.spot import Spot
from reportgen.analysis.verdict_result import (
    THIN_MARGIN,
    Comparison,
    Confidence,
    DepthFit,
    NextStep,
    Outcome,
    Verdict,
)
from reportgen.config.methods import Economics
from reportgen.config.site import Site
from reportgen.words.formats import as_printed

_MOST_RISKS = 4


@dataclass(frozen=True)
class Findings:
    """The parts of the results that the verdict rests on."""

    site: Site
    record: RecordSummary
    resource: Resource
    devices: Mapping[str, DeviceResult]
    validation: Validation | None
    trend: Trend | None
    extremes: Extremes | None
    access: Access | None
    nearshore: Nearshore | None
    climate: Climate | None
    at_plant: AtPlant | None = None
    spot: Spot | None = None
    shadow: Shadow | None = None


def judge(found: Findings, depth_m: float | None, grid: Mixes | None = None) -> Verdict:
    """Apply the rules. The devices come ranked, so the first that produces is the one judged."""
    if found.at_plant:
        found = replace(found, resource=found.at_plant.resource)
    producing = [device for device in found.devices.values() if device.produces]
    best = producing[0] if producing else None
    power, check = _power_at_converters(found), found.validation
    recent = found.resource.recent_kw_m
    recent = None if recent is None else recent * power / found.resource.mean_power_kw_m
    by_reference = power / (1 + check.power_bias_left) if check and _is_biased(check) else None
    risks = _risks(found, best)
    verdict = Verdict(
        headline="",
        outcome="no_output",
        zone=_zone(power, recent, found.site.climate.zone_limits_kw_m),
        device=best.id if best else None,
        depth_m=depth_m,
        depth_fit=_depth_fit(best, depth_m),
        lcoe_per_mwh=None,
        lcoe_range_per_mwh=None,
        tariff_per_mwh=level_tariff(found.site.economics),
        cheapest_device=None,
        literature_costs=False,
        confidence=_confidence(found),
        risks=risks[:_MOST_RISKS],
        all_risks=risks,
        next_step="rethink",
        power_kw_m=power,
        power_by_reference_kw_m=by_reference,
        class_in_doubt=_class_in_doubt(found, power, by_reference),
        month_ratio=_month_ratio(found),
        benchmarks=published.benchmarks(found.site.economics),
        storm_hs_m=found.extremes.storm_hs_m if found.extremes else None,
        doubt_lowers_confidence=_if_steady(found) != _by_record(found),
        is_drifting=recent is not None,
        recent_kw_m=recent,
        digits=_digits(found, power),
        slips=slips(found.site, found.devices),
    )
    if best and best.cost_basis:
        verdict = _with_costs(verdict, best, producing, found.site.economics)
    verdict = replace(verdict, outcome=_outcome(found, verdict))
    if best and grid and not verdict.is_withheld:
        verdict = _with_worth(verdict, best, grid)
    case = _case(verdict, best, found.site.economics)
    signal, headline = headline_of(case, verdict.zone)
    step = _next_step(found, verdict, case)
    return replace(verdict, headline=headline, signal=signal, next_step=step)


def _with_costs(
    verdict: Verdict, best: DeviceResult, producing: Sequence[DeviceResult], economics: Economics
) -> Verdict:
    assert best.price and best.costs_per_kw and best.lcoe_used_per_mwh
    cost, investment = best.lcoe_used_per_mwh, best.costs_per_kw.investment
    span = (best.distribution.p10, best.distribution.p90) if best.distribution else None
    peers = [
        device for device in producing if device.price and device.price.kind == best.price.kind
    ]
    cheapest = min(peers, key=lambda device: device.lcoe_used_per_mwh or 0)
    tariff, rate = verdict.tariff_per_mwh, economics.per_usd or 1.0
    ends = _ends(cost, span, best.recent_lcoe_per_mwh)
    mature = published.MATURE_USD_PER_KW[0] * rate
    if best.sales and best.cost_basis != "literature":
        price = stated_tariff(economics)
        income = price * float(best.sales.mwh[0]) if price else None
        upkeep = outlay_of(best).upkeep_per_year
        verdict = replace(verdict, upkeep_per_year=upkeep, income_per_year=income)
    is_own = best.cost_basis == "user" or economics.cost_factor < 1
    return replace(
        verdict,
        lcoe_per_mwh=cost,
        lcoe_range_per_mwh=span,
        recent_lcoe_per_mwh=best.recent_lcoe_per_mwh,
        cheapest_device=None if cheapest is best else cheapest.id,
        literature_costs=best.cost_basis == "literature",
        cost_basis=best.cost_basis,
        cost_year=best.price.year,
        investment_per_kw=investment,
        break_even_investment_per_kw=investment * tariff / cost if tariff else None,
        lcoe_at_targets_per_mwh=published.cost_if_mature(best.net_capacity_factor, economics),
        under_mature_target=is_own and investment < mature,
        is_quote=best.is_quoted,
        lcoe_by_model_per_mwh=best.lcoe_by_model_per_mwh,
        mature_investment_per_kw=mature,
        against_diesel=_against(ends, published.DIESEL.low * rate, published.DIESEL.high * rate),
    )


def _with_worth(verdict: Verdict, best: DeviceResult, grid: Mixes) -> Verdict:
    """Add the waves' worth to the island's grid.

    The worth counts what is spilt, so it is set against the cost of a MWh made.
    """
    worth = worth_of(grid, best, verdict.judges_cost)
    if not (worth and worth.lcoe_per_mwh and verdict.lcoe_per_mwh):
        return replace(verdict, grid_worth=worth)
    ends = _ends(verdict.lcoe_per_mwh, verdict.lcoe_range_per_mwh, verdict.recent_lcoe_per_mwh)
    price = worth.value_per_mwh * verdict.lcoe_per_mwh / worth.lcoe_per_mwh  # of a MWh used
    return replace(verdict, grid_worth=worth, against_grid=_against(ends, price, price))


def _against(costs: tuple[float, float], low: float, high: float) -> Comparison:
    return "dearer" if costs[0] > high else "cheaper" if costs[1] < low else "alike"


def _digits(found: Findings, power: float) -> int:
    """Two significant digits where the shelter is estimated, unless they would change the class."""
    limits = found.site.climate.zone_limits_kw_m
    keeps_class = zone_of(as_printed([power], 2)[0], limits) == zone_of(power, limits)
    return 2 if found.at_plant and found.at_plant.is_estimated and keeps_class else 3


def _zone(power: float, recent: float | None, limits: tuple[float, float]) -> Zone:
    """The class of the waves: good or weak only if the record and its recent years agree."""
    zone = zone_of(power, limits)
    return zone if recent is None or zone_of(recent, limits) == zone else "intermediate"


def _ends(cost: float, span: Sequence[float] | None, recent: float | None) -> tuple[float, float]:
    """The range that a price must clear: that of the cost, and at least the thin margin.

    It stretches to hold the same range about the cost of the recent years.
    """
    low, high = span or (cost, cost)
    low, high = min(low, cost / (1 + THIN_MARGIN)), max(high, cost * (1 + THIN_MARGIN))
    factor = (recent or cost) / cost
    return low * min(factor, 1), high * max(factor, 1)


def _outcome(found: Findings, verdict: Verdict) -> Outcome:
    cost, tariff = verdict.lcoe_per_mwh, verdict.tariff_per_mwh
    if not found.record.covers_year:
        return "incomplete"
    if found.validation and found.validation.disagrees:
        return "disputed"
    if verdict.device is None:
        return "no_output"
    if cost is None or verdict.literature_costs:
        return "no_cost"
    if tariff is None:
        return "no_tariff"
    if verdict.model_decides:
        return "unconfirmed"
    span = verdict.lcoe_range_per_mwh and as_printed(verdict.lcoe_range_per_mwh)
    low, high = _ends(as_printed([cost])[0], span, verdict.recent_lcoe_per_mwh)
    if cost > tariff:
        return "just_above" if low <= tariff else "above"
    if verdict.confidence == "very low" or verdict.slips:
        return "unconfirmed"
    return "below" if high <= tariff else "just_below"


def _case(verdict: Verdict, best: DeviceResult | None, economics: Economics) -> str:
    """The outcome, told apart further wherever one headline for it would mislead."""
    outcome: str = verdict.outcome
    if verdict.is_withheld or best is None:
        return outcome
    if verdict.slips:
        return "slip"
    if verdict.model_decides:
        return "two_ways"
    if verdict.years_decide and outcome in ("just_below", "just_above"):
        return "dearer_of_late" if outcome == "just_below" else "cheaper_of_late"
    if verdict.is_at_tariff and outcome in ("just_below", "just_above"):
        outcome = "at_tariff"
    if outcome in ("below", "just_below", "at_tariff"):
        return _reservation(verdict, best, economics) or outcome
    against = verdict.against_grid or verdict.against_diesel
    dear = outcome == "above" or (outcome == "no_tariff" and against == "dearer")
    if (dear or outcome == "just_above") and (size := best.cheapest_size):
        price = verdict.tariff_per_mwh or published.DIESEL.high * (economics.per_usd or 1.0)
        if verdict.rests_on_grid and verdict.grid_worth:
            price = verdict.grid_worth.value_per_mwh
        if size.units < (best.plant.units or 0) and size.lcoe_used_per_mwh <= price:
            return "too_large"
    if outcome == "above" and not verdict.times_tariff and verdict.zone == "exclusion":
        return "weak_but_near"
    if dear:
        return "dear_quote" if verdict.cost_basis == "user" else "too_dear"
    return outcome


def _reservation(verdict: Verdict, best: DeviceResult, economics: Economics) -> str | None:
    """The gravest reason why a cost under the tariff is not plain good news."""
    assert verdict.lcoe_per_mwh and verdict.tariff_per_mwh
    losses = economics.losses
    with_waiting = verdict.lcoe_per_mwh * (1 - losses.downtime) / (1 - (best.waiting_loss or 0))
    applies = {
        "out_of_reach": losses.states_downtime and with_waiting > verdict.tariff_per_mwh,
        "weak_but_cheap": verdict.zone == "exclusion",
        "other_depth": verdict.depth_fit == "none_suits",
        "lower_bound": best.reference_model and best.reference_model.is_lower_bound,
        "below_if_true": verdict.outcome == "below" and verdict.under_mature_target,
    }
    return next((case for case, holds in applies.items() if holds), None)


def _is_biased(check: Validation) -> bool:
    """Whether the reference shows a bias in the series.

    A model that differs from a buoy casts no doubt on the buoy, unless they disagree outright.
    """
    return not check.is_close and (check.disagrees or not check.trusts_series)


def _power_at_converters(found: Findings) -> float:
    transect = found.nearshore.profile if found.nearshore else None
    if transect and transect.converter_depth_m:
        return transect.headline.power_kw_m
    return found.resource.mean_power_kw_m


def _class_in_doubt(found: Findings, power: float, by_reference: float | None) -> bool:
    """Whether the plausible range, carried to the converters, or the reference gives another."""
    resource, limits = found.resource, found.site.climate.zone_limits_kw_m
    ends = [end * power / resource.mean_power_kw_m for end in resource.plausible_kw_m]
    zones = {zone_of(value, limits) for value in (*ends, by_reference or power)}
    return len(zones) > 1 or _confidence(found) == "very low"


def _month_ratio(found: Findings) -> float | None:
    climate = found.climate
    if not (climate and climate.months_differ and found.record.covers_year):
        return None
    monthly = found.resource.monthly_power_kw_m
    return float(monthly.max() / monthly.min()) if monthly.min() > 0 else None


def _depth_fit(best: DeviceResult | None, depth_m: float | None) -> DepthFit:
    if depth_m is None:
        return "no_depth"
    if best is not None and best.suits_depth is None:
        return "no_range"
    return "suits" if best and best.suits_depth else "none_suits"


def _confidence(found: Findings) -> Confidence:
    """The confidence in the wave data, which is at most moderate if the record is not steady."""
    level = _if_steady(found)
    return "moderate" if level == "good" and found.resource.recent else level


def _if_steady(found: Findings) -> Confidence:
    """What the record deserves, held down where the uncertainty budget is large."""
    level, budget = _by_record(found), found.resource.uncertainty
    if budget is None or level == "very low":
        return level
    if budget.total_share > budget.low_above:
        return "low"
    return "moderate" if level == "good" and budget.total_share > budget.moderate_above else level


def _by_record(found: Findings) -> Confidence:
    record = found.record
    if record.kind == "sea_state" or (record.calendar and record.calendar.missing_months):
        return "very low"
    check = found.validation
    if not record.is_long or (check and check.disagrees):
        return "low"
    return "good" if record.measured or (check and check.agrees) else "moderate"


def _risks(found: Findings, best: DeviceResult | None) -> tuple[str, ...]:
    """The risks that apply, the gravest first."""
    resource, check, trend = found.resource, found.validation, found.trend
    table_mean = resource.monthly_table_mean_kw_m
    applies = {
        "tables_disagree": table_mean and abs(table_mean / resource.mean_power_kw_m - 1) > 0.05,
        "biased": check and _is_biased(check),
        "step": trend and trend.step,
        "step_or_trend": trend and trend.possible_step,
        "falling": trend and trend.finding == "falling",
        "drifting": trend and trend.change == "trend" and trend.finding != "falling",
        "storms": found.extremes,
        "storms_unknown": not found.extremes,
        "access": found.access and found.access.typical.worst_share < 0.5,
        "near_limit": resource.near_limit_kw_m is not None and _confidence(found) != "very low",
        "outside_matrix": best and best.energy_outside > MUCH_OUTSIDE,
        "period_assumed": resource.period_basis != "te",
        "unproven": best is not None,
    }
    return tuple(risk for risk, holds in applies.items() if holds)


def _next_step(found: Findings, verdict: Verdict, case: str) -> NextStep:
    """The cheapest step that could change the answer."""
    first: dict[str, NextStep] = {
        "slip": "check_figures",
        "incomplete": "complete_record",
        "disputed": "reconcile",
        "two_ways": "quote",
        "too_large": "resize",
        "out_of_reach": "plan_repairs",
        "dearer_of_late": "explain_step",
        "cheaper_of_late": "explain_step",
    }
    if case in first:
        return first[case]
    too_dear = case in ("too_dear", "dear_quote", "weak_but_near")
    unpriced = case in ("no_cost", "no_tariff")
    weak = case == "no_cost" and verdict.zone == "exclusion" and not verdict.class_in_doubt
    if (too_dear or weak or case == "no_output") and verdict.confidence != "very low":
        if verdict.outcome == "above" and not verdict.times_tariff:
            return "close_gap"
        return "await_costs" if too_dear and verdict.zone == "suitable" else "rethink"
    if verdict.outcome in ("below", "just_below") and verdict.depth_fit == "none_suits":
        return "design_depth"
    if found.record.kind != "series":
        return "get_series"
    if verdict.confidence == "low" and not found.record.is_long:
        return "extend_record"
    if found.trend and found.trend.levels:
        return "explain_step"
    if found.validation and _is_biased(found.validation):
        return "reconcile"
    if unpriced:
        return "price"
    # Measuring is dear, so a price that is in doubt is settled first.
    if found.at_plant and found.at_plant.is_estimated:  # unless the waves are in greater doubt
        return "measure"
    doubtful = verdict.cost_basis == "reference" or verdict.under_mature_target
    return "measure" if _if_steady(found) != "good" and not doubtful else "quote"
