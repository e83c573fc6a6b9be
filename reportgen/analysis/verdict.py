"""The verdict, by the rules that the methods chapter states.

The rules and their margins are our own.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import ClassVar, Literal

from reportgen.analysis.economy import published
from reportgen.analysis.economy.device_result import MUCH_OUTSIDE, DeviceResult
from reportgen.analysis.economy.funding import outlay_of
from reportgen.analysis.economy.pricing import Basis
from reportgen.analysis.economy.published import Benchmark
from reportgen.analysis.economy.slips import slips
from reportgen.analysis.economy.tariffs import level_tariff, stated_tariff
from reportgen.analysis.hazards.access import Access
from reportgen.analysis.hazards.extremes import Extremes
from reportgen.analysis.headlines import Signal, headline_of
from reportgen.analysis.island.mixes import Mixes
from reportgen.analysis.island.worth import Worth, worth_of
from reportgen.analysis.outlook.trend import Trend
from reportgen.analysis.power.climate import Climate
from reportgen.analysis.power.nearshore import Nearshore
from reportgen.analysis.power.record import RecordSummary
from reportgen.analysis.power.resource import Resource, Zone, zone_of
from reportgen.analysis.power.validation import Validation
from reportgen.analysis.shelter.at_plant import AtPlant
from reportgen.analysis.shelter.shadow import Shadow
from reportgen.analysis.shelter.spot import Spot
from reportgen.config.methods import Economics
from reportgen.config.site import Site
from reportgen.words.formats import as_printed

Outcome = Literal[
    "incomplete", "disputed", "no_output", "no_cost", "no_tariff",
    "unconfirmed", "below", "just_below", "just_above", "above",
]  # fmt: skip
Confidence = Literal["very low", "low", "moderate", "good"]
DepthFit = Literal["suits", "none_suits", "no_depth", "no_range"]
Comparison = Literal["dearer", "alike", "cheaper"]
NextStep = Literal[
    "check_figures", "complete_record", "reconcile", "rethink", "await_costs", "resize",
    "get_series", "extend_record", "plan_repairs", "design_depth", "price", "measure", "quote",
    "explain_step", "carry_waves", "get_open_record", "close_gap",
]  # fmt: skip

THIN_MARGIN = 0.1  # between the cost and the tariff; our assumption
NEAR_MISS = 1.5  # a cost under this many times the tariff; our choice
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


@dataclass(frozen=True)
class Verdict:
    """Is this a good place, would it pay, and what next. Costs of energy are for a MWh used."""

    headline: str
    """The verdict in one line, as on the cover."""
    outcome: Outcome
    """How the cost compares with the tariff. It is `below` or `above`, or `just_below` or
    `just_above` if the tariff lies within the cost's range or within about 10 % of the cost.
    `unconfirmed` means that two costings fall on different sides of the tariff, or that a cost
    under it rests on very low confidence, a doubtful input or waves that could not be carried to
    the plant. The other codes say why there is no comparison: the record lacks part of the year
    (`incomplete`), the data and its reference disagree (`disputed`), no converter produces
    (`no_output`), there is no current cost (`no_cost`), or there is no tariff (`no_tariff`).
    """
    zone: Zone
    """The class of the waves at the converters. Reports call `suitable` good, `intermediate`
    borderline and `exclusion` weak.
    """
    device: str | None
    """The id of the converter that is judged."""
    depth_m: float | None
    """The depth at which the converters are assessed."""
    depth_fit: DepthFit
    """Whether that converter suits that depth. With `no_depth` the depth is unknown, and with
    `no_range` the converter states no range of depths.
    """
    lcoe_per_mwh: float | None
    """The levelised cost of a MWh that is used."""
    lcoe_range_per_mwh: tuple[float, float] | None
    """The 10th and the 90th percentile of that cost."""
    tariff_per_mwh: float | None
    """The tariff. It is levelised if it changes in today's money."""
    cheapest_device: str | None
    """The id of a converter that is cheaper on the same basis, if depth is ignored."""
    literature_costs: bool
    """Whether the only costs are old ones from the literature, which carry no verdict."""
    confidence: Confidence
    """How far the wave data can be trusted."""
    risks: tuple[str, ...]
    """Up to four risks, the gravest first. The codes are `tables_disagree` (the monthly table and
    the sea states), `biased` (against the reference), `step`, `step_or_trend`, `falling`,
    `drifting` (a trend that is not found to fall), `storms`, `storms_unknown`, `access` (a month
    with weather windows under half of the time), `near_limit` (of a class of waves),
    `outside_matrix` (much of the wave energy), `period_assumed` (the energy period is converted)
    and `unproven` (the technology).
    """
    next_step: NextStep
    """What the report advises doing next. For the data: get a whole year (`complete_record`), a
    time series (`get_series`), a longer one (`extend_record`), one for the converter's depth
    (`design_depth`) or one from the plant's side of the land (`get_open_record`); find how much
    reaches the plant (`carry_waves`); or `measure` there. For doubts: check an input
    (`check_figures`), the gap to the reference (`reconcile`), a change in the record
    (`explain_step`) or how repairs would be made (`plan_repairs`). For money: find a tariff or a
    current cost (`price`), get a firm `quote`, study a smaller plant (`resize`), ask whether a near
    miss can be made up (`close_gap`), wait for lower costs (`await_costs`), or commit nothing here
    (`rethink`).
    """
    signal: Signal = "undecided"
    """The sign on the cover and in the index."""
    power_kw_m: float | None = None
    """The mean wave power at the converters."""
    power_by_reference_kw_m: float | None = None
    """That power as the reference would put it, where the two differ notably."""
    class_in_doubt: bool = False
    """Whether the waves could plausibly be in another class than `zone`."""
    month_ratio: float | None = None
    """The wave power of the strongest month, divided by that of the calmest."""
    cost_basis: Basis | None = None
    """Where the cost comes from: your own price or quote (`user`), the reference cost model
    (`reference`), or an old published price (`literature`).
    """
    cost_year: int | None = None
    """The year whose money the cost is in."""
    investment_per_kw: float | None = None
    """The whole investment, for each kW of rated power."""
    break_even_investment_per_kw: float | None = None
    """The investment at which the cost would meet the tariff, if all costs moved together."""
    lcoe_at_targets_per_mwh: tuple[float, float] | None = None
    """The range of the cost of a MWh made, if the sector met its cost targets."""
    under_mature_target: bool = False
    """Whether the user's investment per kW is under `mature_investment_per_kw`."""
    mature_investment_per_kw: float | None = None
    """The low end of the sector's target for the investment."""
    against_diesel: Comparison | None = None
    """How the cost compares with the published range for diesel."""
    benchmarks: tuple[Benchmark, ...] = ()
    """Published costs of energy to compare with, in the site's currency."""
    slips: tuple[str, ...] = ()
    """Warnings of inputs that look as if they were typed in the wrong unit."""
    awaits_matrix: bool = False
    """Whether a converter that is left out for its matrix might carry the verdict."""
    storm_hs_m: float | None = None
    """The cautious estimate of the significant wave height that comes once in 50 years."""
    doubt_lowers_confidence: bool = False
    """Whether the uncertainty budget lowers the confidence beyond the other rules."""
    is_drifting: bool = False
    """Whether the record has a trend or a step, so that the past may not stand for the future."""
    recent_kw_m: float | None = None
    """The mean wave power at the converters in the recent years, if the record is drifting."""
    recent_lcoe_per_mwh: float | None = None
    """The cost of energy in the waves of the recent years, if the record is drifting."""
    open_sea: bool = False
    """Whether the figures are the open sea's, although land may shelter the site."""
    is_cut_off: bool = False
    """Whether so little power reaches the plant that there is no cost of energy."""
    digits: int = field(default=3, metadata={"json": False})  # that its wave power is good to
    is_quote: bool = False
    """Whether the cost comes from a quote for the whole plant."""
    upkeep_per_year: float | None = None
    """The upkeep of the whole plant in its first year, at today's prices."""
    income_per_year: float | None = None
    """The income of the whole plant in its first year, at today's prices."""
    lcoe_by_model_per_mwh: float | None = None
    """The cost by the reference model, where a price per kW is costed both ways."""
    all_risks: tuple[str, ...] = field(default=(), metadata={"json": False})  # `risks` has a few
    grid_worth: Worth | None = None
    """What the waves' first MWh is worth to the island's grid."""
    against_grid: Comparison | None = None
    """How the cost of a MWh made compares with its worth to the cheapest grid. With no tariff,
    the signal follows this.
    """
    thin_margin: ClassVar[float] = THIN_MARGIN

    @property
    def is_withheld(self) -> bool:
        """Whether the wave data can bear neither a class nor a cost."""
        return self.outcome in ("incomplete", "disputed")

    @property
    def judges_cost(self) -> bool:
        """Whether there is a cost that may carry a verdict."""
        return not self.is_withheld and self.outcome not in ("no_output", "no_cost")

    @property
    def rests_on_grid(self) -> bool:
        """Whether the worth to the island's grid stands in for a tariff."""
        return self.outcome == "no_tariff" and self.against_grid is not None

    @property
    def years_decide(self) -> bool:
        """Whether the whole record and its recent years put the cost on two sides of the tariff."""
        costs, tariff = (self.lcoe_per_mwh, self.recent_lcoe_per_mwh), self.tariff_per_mwh
        return bool(tariff and len({cost > tariff for cost in costs if cost}) > 1)

    @property
    def model_decides(self) -> bool:
        """Whether the two ways to cost a price per kW fall on different sides of the tariff."""
        costs, tariff = (self.lcoe_per_mwh, self.lcoe_by_model_per_mwh), self.tariff_per_mwh
        return bool(tariff and len({cost > tariff for cost in costs if cost}) > 1)

    @property
    def is_at_tariff(self) -> bool:
        """Whether the cost and the tariff are too close for the printed figures to tell apart."""
        cost, tariff = self.lcoe_per_mwh, self.tariff_per_mwh
        return bool(cost and tariff and as_printed([cost]) == as_printed([tariff]))

    @property
    def loses_every_year(self) -> bool:
        """Whether the upkeep alone is more than the income."""
        income, upkeep = self.income_per_year, self.upkeep_per_year
        return income is not None and upkeep is not None and upkeep > income

    @property
    def times_tariff(self) -> float | None:
        """The cost over the tariff, where it is so far above that this says more than a share."""
        ratio = (self.lcoe_per_mwh or 0) / (self.tariff_per_mwh or float("inf"))
        return ratio if ratio >= NEAR_MISS else None

    @property
    def targets_would_pay(self) -> Literal["all", "some", "none"] | None:
        """How much of the range at the sector's targets is under the tariff."""
        if not (self.tariff_per_mwh and self.lcoe_at_targets_per_mwh):
            return None
        low, high = as_printed(self.lcoe_at_targets_per_mwh, 2)
        if high <= self.tariff_per_mwh:
            return "all"
        return "some" if low <= self.tariff_per_mwh else "none"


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
