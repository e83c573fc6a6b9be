"""The verdict as a result: its codes, its figures, and what templates ask of it."""

from dataclasses import dataclass, field
from typing import ClassVar, Literal

from reportgen.analysis.economy.pricing import Basis
from reportgen.analysis.economy.published import Benchmark
from reportgen.analysis.headlines import Signal
from reportgen.analysis.island.worth import Worth
from reportgen.analysis.power.resource import Zone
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
