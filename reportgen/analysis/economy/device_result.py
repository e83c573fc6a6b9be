"""What a report knows of one device: its yield, its plant, its costs and its footprint."""

from dataclasses import dataclass, field

from reportgen.analysis.economy.appraisal import Case, Distribution, Returns
from reportgen.analysis.economy.exceedance import Exceedance
from reportgen.analysis.economy.finance import Costs
from reportgen.analysis.economy.footprint import Footprint
from reportgen.analysis.economy.plant import Plant
from reportgen.analysis.economy.pricing import Basis, Modelled, Price
from reportgen.analysis.economy.surplus import (
    NOTABLE,
    Sales,
    Size,
)
from reportgen.analysis.economy.use_curve import UseCurve
from reportgen.analysis.economy.waiting import Waiting
from reportgen.analysis.economy.yields import Yield
from reportgen.words import _

MUCH_OUTSIDE = 0.25  # of the wave energy; our assumption


@dataclass(frozen=True)
class DeviceResult(Yield):
    """What one converter would produce and cost. Costs are None without a price or an output."""

    plant: Plant
    """The size, output and cost of the whole plant."""
    footprint: Footprint
    price: Price | None = None
    costs_per_kw: Costs | None = None
    lifetime_cost_per_kw: float | None = None
    """The investment, all the upkeep and the removal, added up without discounting."""
    lcoe_per_mwh: float | None = None
    """The levelised cost of a MWh that is made."""
    cost_benefit_per_mwh: float | None = None
    """The cost-benefit ratio of Monteiro and Sarmento (2025), equation 8. It spreads the investment
    over the life divided by the capacity factor, and leaves out the removal.
    """
    distribution: Distribution | None = None
    sensitivity: tuple[Case, ...] = ()
    """The levelised cost of a MWh made, with one assumption changed at a time."""
    returns: Returns | None = None
    scaled_lcoe_per_mwh: tuple[float | None, ...] | None = None
    """The cost of a MWh made at each size in `scaling`. It needs `economics.cost_scale_exponent`,
    and a cost that is neither a quote nor the reference model's.
    """
    cost_basis: Basis | None = None
    """Where the cost comes from, as in `verdict.cost_basis`."""
    lcoe_used_per_mwh: float | None = None
    """The levelised cost of a MWh that is used, which leaves out any surplus."""
    waiting_loss: float | None = None
    """The share of the output that is lost while failed units wait for calm weather. It is among
    the losses unless the site file states its downtime.
    """
    waiting: tuple[Waiting, ...] = ()
    """That loss for the site's own limit on the wave height, and then for 1.5 m if that differs."""
    reference_model: Modelled | None = None
    by_size: tuple[Size, ...] = ()
    """Plants of several sizes, if the reference model gives the cost or `plant.sizes` is set."""
    cheapest_size: Size | None = None
    """The size with the lowest cost of a MWh used, if over a tenth of the plant's output is
    surplus.
    """
    uncertainty_share: float | None = None
    """The standard error of the long-term mean output, as a share of it."""
    lifetime_p50_net_mwh: float | None = None
    """The mean net output a year over the plant's life, with all of the uncertainty budget. It is
    as likely to be exceeded as not.
    """
    lifetime_p90_net_mwh: float | None = None
    """The mean net output a year over the plant's life that is exceeded nine times in ten."""
    recent_net_mwh: float | None = None
    """One unit's yearly output after losses in the waves of the recent years, if the record is not
    steady.
    """
    recent_lcoe_per_mwh: float | None = None
    """The cost of a MWh used in those waves."""
    exceedance: Exceedance | None = None
    """The P50, P90 and P99 of one unit's output."""
    lcoe_by_model_per_mwh: float | None = None
    """The cost of a MWh used by the reference model, where a price per kW is costed both ways."""
    sales: Sales | None = field(default=None, metadata={"json": False})
    use_curve: UseCurve | None = field(default=None, metadata={"json": False})  # with a demand

    @property
    def is_quoted(self) -> bool:
        """Whether its cost is a quote for the whole plant."""
        return bool(self.price and self.price.is_quote)

    @property
    def device_cost_per_kw(self) -> float | None:
        """The cost per kW of the device alone, which a quote does not give."""
        return self.costs_per_kw.device if self.costs_per_kw and not self.is_quoted else None

    @property
    def with_current_cost(self) -> "DeviceResult | None":
        """This result, if it has a cost that is not an old one from the literature; else None."""
        return self if self.lcoe_per_mwh and self.cost_basis != "literature" else None

    @property
    def cost_label(self) -> str:
        """Its label for a place that has no room for the basis of its cost."""
        if self.cost_basis != "literature":
            return self.label
        return _("{device} (old literature)", device=self.label)

    @property
    def chance_of_paying(self) -> float | None:
        """The share of outcomes under the tariff, where the cost may carry a verdict."""
        if self.distribution is None or self.cost_basis == "literature":
            return None
        return self.distribution.chance_below_tariff

    @property
    def spills_much(self) -> bool:
        """Whether the surplus is notable."""
        return (self.plant.surplus_share or 0) > NOTABLE

    @property
    def misses_much(self) -> bool:
        """Whether much of the wave energy comes in seas that its power matrix lacks."""
        return self.energy_outside > MUCH_OUTSIDE

    def megawatts(self, units: int) -> float:
        """The rated power of a plant."""
        return units * self.rated_kw / 1000

    @property
    def best_scaled_lcoe_per_mwh(self) -> float | None:
        """The cost at the best scale, if the site file says how cost scales."""
        pairs = zip(self.scaling, self.scaled_lcoe_per_mwh or (), strict=False)
        return next((lcoe for case, lcoe in pairs if case.scale == self.best_scale), None)


@dataclass(frozen=True)
class Brief:
    """The fields of a `DeviceResult` that give its cost of energy and the warnings about it."""

    name: str
    capacity_factor: float
    produces: bool = False
    energy_outside: float = 0.0
    plant: Plant = field(default_factory=Plant)
    price: Price | None = None
    cost_basis: Basis | None = None
    lcoe_used_per_mwh: float | None = None
    waiting_loss: float | None = None
    waiting: tuple[Waiting, ...] = ()
    reference_model: Modelled | None = None
    cheapest_size: Size | None = None  # always None, since `in_brief` does not look for it
