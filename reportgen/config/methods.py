"""The settings of the methods, with their defaults."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from reportgen.config.fields import (
    Ascending,
    Currency,
    Depth,
    Fraction,
    Height,
    Hours,
    Lower,
    Model,
    NonNegative,
    Positive,
    PriceYear,
    Range,
    Rate,
    Share,
    Typed,
)
from reportgen.config.money import Finance, Quote
from reportgen.config.position import Position
from reportgen.text import money_symbol
from reportgen.waves.water import Water

PeriodRatio = Annotated[float, Field(ge=0.5, le=2), Typed]
Units = Annotated[int, Field(ge=1, le=100_000)]
Order = Annotated[int, Field(ge=0, le=5)]
Multiple = Annotated[float, Field(ge=0, le=5), Typed]
ByMonth = Annotated[tuple[NonNegative, ...], Field(min_length=12, max_length=12)]


class Physics(Model):
    """How heights and periods become power."""

    te_over_tp: PeriodRatio = 0.83
    """Energy period over peak period. The default is fitted to eight real records."""
    te_over_tz: PeriodRatio = 1.28
    """Energy period over zero-crossing period. The default is fitted to the same records."""
    te_over_tm01: PeriodRatio = 1.08
    """Energy period over mean period. The default is for a JONSWAP spectrum, γ = 3.3."""
    deep_water: bool = False
    """Use the deep-water formula even where a depth is given."""
    squared_edges: bool = False
    """Evaluate a scatter table at the mean of its squared Hs edges, not at bin centres."""
    density_kg_m3: Annotated[float, Field(ge=990, le=1250), Typed] = 1025.0
    """The density of the water. The default is the conventional value for sea water."""
    gravity_m_s2: Annotated[float, Field(ge=9.7, le=10), Typed] = 9.81
    """The acceleration of gravity. The default is standard gravity, rounded."""

    @property
    def water(self) -> Water:
        """The density and gravity in force."""
        return Water(self.density_kg_m3, self.gravity_m_s2)

    @property
    def te_over(self) -> dict[str, float]:
        """Te divided by each kind of period."""
        return {"te": 1.0, "tp": self.te_over_tp, "tz": self.te_over_tz, "tm01": self.te_over_tm01}

    @property
    def stated_ratios(self) -> tuple[str, ...]:
        """The kinds of period whose ratio is the user's own figure."""
        return tuple(kind for kind in self.te_over if f"te_over_{kind}" in self.model_fields_set)


class Uncertainty(Model):
    """Standard errors of the mean power, by its source. The defaults are our assumptions."""

    buoy: Annotated[Rate, Field(le=0.6)] = 0.03
    """The standard error of a mean power that comes from measurements."""
    model: Annotated[Rate, Field(le=0.6)] = 0.15
    """The standard error of a mean power from a model that no measurements have checked."""
    matrix: Annotated[Rate, Field(le=0.6)] = 0.0
    """The standard error of the output that a power matrix gives. By default it is left out."""


class Climate(Model):
    """Bins and thresholds of the wave-climate chapter."""

    hs_bin_m: Annotated[float, Field(ge=0.1, le=2), Typed] = 0.5
    """The width of a class of height. The default is as in Monteiro et al. (2016), table 2."""
    period_bin_s: Annotated[float, Field(ge=0.25, le=5), Typed] = 1.0
    """The width of a class of period. The default is our choice."""
    period_bands_s: Annotated[tuple[Range, ...], Field(min_length=1, max_length=4)] = (
        (0, 6), (6, 9), (9, 12), (12, 30),
    )  # fmt: skip
    """One wave rose for each band, to tell wind sea from swell. The default is our choice."""
    power_bands_kw_m: Range = (5, 10)
    """The limits of three bands of power. The default is from Amrutha and Sanil Kumar (2020)."""
    exploitable_above_kw_m: NonNegative = 2.0
    """Weaker seas are not exploitable. The default is from Amrutha and Sanil Kumar (2020)."""
    exploitable_below_hs_m: Height = 6.5
    """Higher seas are not exploitable. The default is from Amrutha and Sanil Kumar (2020)."""
    zone_limits_kw_m: Range = (13, 15)
    """Where the intermediate and suitable zones start. The default is from Perera et al. (2010)."""
    cov_limits: Range = (0.8, 0.9)
    """The coefficients of variation at which moderately unstable and unstable start.

    The default is from Monteiro et al. (2016), section 3.3, after Cornett (2008).
    """


class Forecast(Model):
    """The outlook."""

    order: tuple[Order, Annotated[int, Field(ge=0, le=2)], Order] | None = None
    """The ARIMA order p, d, q. The default is chosen from the record."""
    years: Annotated[int, Field(ge=1, le=30)] = 10
    """How far to look ahead. The default is as in Monteiro et al. (2016), section 4.3."""


class Campaign(Model):
    """The measurement campaign."""

    margin_kw_m: Annotated[float, Field(ge=0.001, le=1000), Typed] | None = None
    """The error in mean power that you can accept.

    The default is a sixth of the mean power: Monteiro et al. (2016) allow 3 kW/m in about 18.
    """
    power: Annotated[Rate, Field(ge=0.5, le=0.999)] = 0.85
    """The chance of detecting that error. The default is from Monteiro et al. (2016), table 7."""
    significance: Annotated[Rate, Field(ge=0.0001, le=0.3)] = 0.05
    """The chance of a false alarm. The default is from Monteiro et al. (2016), table 7."""


class Converters(Model):
    """How power matrices are read."""

    lookup: Annotated[Literal["bilinear", "nearest"], Lower] = "bilinear"
    """Interpolate between cells, or take the nearest. The default is our choice."""
    periods: dict[str, Annotated[Literal["te", "tp", "tz"], Lower]] = Field(default_factory=dict)
    """The period that indexes a device's matrix, by its id, in place of the device's own."""


class Losses(Model):
    """Shares of the output that are lost. They multiply. The defaults are our assumptions."""

    downtime: Rate = 0.05
    """The share of the output that is lost while units are stopped. If you state it, it is the
    whole downtime. If you do not, the wait for calm weather is lost on top of the default.
    """
    electrical: Rate = 0.02
    """The share of the output that is lost in cables and electrical equipment."""
    array: Rate = 0.0
    """The share of the output that is lost because the units shelter one another."""
    ageing_per_year: Rate = 0.0
    """Each year yields this much less than the one before."""

    @property
    def states_downtime(self) -> bool:
        """Whether the downtime is the user's own figure."""
        return "downtime" in self.model_fields_set


class Repairs(Model):
    """How often a unit fails, and the calm that a repair needs. The defaults are assumptions."""

    per_year: Annotated[float, Field(ge=0, le=52), Typed] = 1.0
    """How many times a unit fails in a year."""
    hs_m: Height = 2.0
    """The significant wave height under which a repair can be made."""
    hours: Hours = 12
    """How long the sea must stay under that height for a repair."""


class CapitalShares(Model):
    """Capital beyond the device, as multiples of its cost.

    The defaults are from Monteiro and Sarmento (2025), table 4.
    """

    replacement: Multiple = 1.0
    """The cost of replacing the device, as a multiple of its cost."""
    installation: Multiple = 0.33
    """The cost of installation, as a multiple of the device's cost."""
    cabling: Multiple = 0.10
    """The cost of cables, as a multiple of the device's cost."""
    grid: Multiple = 0.05
    """The cost of the grid connection, as a multiple of the device's cost."""
    licensing: Multiple = 0.02
    """The cost of licences, as a multiple of the device's cost."""
    components: Multiple = 0.02
    """The cost of other components, as a multiple of the device's cost."""

    @property
    def multiple(self) -> float:
        """All the capital, the device included, over the cost of the device."""
        return 1 + sum(map(float, self.model_dump().values()))


class DeviceCost(Model):
    """The cost of a device per kW, in the site's currency."""

    per_kw: Positive
    """The cost of the device alone, for each kW of rated power."""
    range_per_kw: Annotated[tuple[Positive, Positive], Ascending] | None = None
    """The lowest and the highest that this cost may be."""
    year: PriceYear | None = None
    """The year whose money the cost is in."""

    @model_validator(mode="before")
    @classmethod
    def _from_number(cls, data: Any) -> Any:
        return {"per_kw": data} if isinstance(data, str | int | float) else data


class Economics(Model):
    """Finance and costs."""

    tariff_per_mwh: Positive | None = None
    """The price that the plant is paid for each MWh. Without it, the cost of energy is compared
    with the energy's worth to the island's grid if `island` gives one, and otherwise with the cost
    of diesel.
    """
    interest_rate: Rate = 0.12
    """The yearly rate at which costs and energy are discounted. The default is from Monteiro and
    Sarmento (2025), section 3.4.
    """
    lifetime_years: Annotated[int, Field(ge=1, le=100)] = 20
    """The life of the plant. The default is from Monteiro and Sarmento (2025), section 3.4."""
    losses: Losses = Losses()
    currency: Currency = "USD"
    """The currency of every sum in the site file and the report, as three letters."""
    per_usd: Positive | None = None
    """How many units of the currency buy one US dollar. Any other currency than USD needs it."""
    costs: dict[str, DeviceCost] = Field(default_factory=dict)
    """Your own cost for a device, by its id."""
    capital: CapitalShares = CapitalShares()
    logistics: Share = 0.045
    """The cost of logistics, as a share of the capital. The default is from Monteiro and Sarmento
    (2025), section 2.7.
    """
    maintenance: Share = 0.03
    """The cost of maintenance each year, as a share of the capital. The default is from Monteiro
    and Sarmento (2025), section 2.7.
    """
    decommissioning: Share = 0.091
    """The cost of removing the plant, as a share of the capital. The default is 70 % of an
    installation cost of 13 %, from Monteiro and Sarmento (2025), section 2.7.
    """
    cost_scale_exponent: Annotated[float, Field(ge=0, le=4), Typed] | None = None
    """The cost of a rescaled unit is taken to be its scale to this power, times its cost at full
    size. Without it, rescaled units are not costed.
    """
    grid_co2_g_per_kwh: Annotated[float, Field(ge=0, le=2000), Typed] | None = None
    """The emissions of the electricity that the plant would replace."""
    model: Annotated[Literal["shares", "reference"], Lower] = "shares"
    """What is added to a price per kW of your own: the shares in `capital`, `logistics`,
    `maintenance` and `decommissioning`, or the reference model's other costs.
    """
    reference_range: Annotated[Rate, Field(le=0.9)] = 0.3
    """How far a reference cost may be out, either way. The default is our assumption."""
    repairs: Repairs = Repairs()
    quote: Quote | None = None
    """A price for the whole plant. It outranks every other cost."""
    cost_factor: Annotated[Fraction, Field(gt=0, le=200)] = 1.0
    """Every cost is multiplied by this."""
    finance: Finance = Finance()

    @property
    def scales_costs(self) -> bool:
        """Whether the costs are multiplied."""
        return self.cost_factor != 1

    @property
    def has_steady_income(self) -> bool:
        """Whether a plant earns the same each year, in today's money."""
        return self.finance.tariff_follows_prices and not self.losses.ageing_per_year

    @property
    def states_other_costs(self) -> bool:
        """Whether the site file says what is added to a price per kW."""
        stated = self.model_fields_set & {"model", "logistics", "maintenance", "decommissioning"}
        return bool(stated or self.capital.model_fields_set)

    @property
    def symbol(self) -> str:
        """How the currency is written beside a number."""
        return money_symbol(self.currency)

    @model_validator(mode="after")
    def _repays_in_time(self) -> Self:
        loan, life = self.finance.loan, self.lifetime_years
        if loan and loan.years > life:
            raise ValueError(
                f"the loan runs for {loan.years} years, but the plant lasts {life}. Write "
                f"'years: {life}' or less under 'finance.loan', or 'lifetime_years: {loan.years}'"
            )
        return self

    @model_validator(mode="after")
    def _has_rate(self) -> Self:
        if self.currency != "USD" and self.per_usd is None:
            raise ValueError(
                f"the built-in costs are in US dollars. Add 'per_usd:' with the number of "
                f"{self.currency} for one dollar"
            )
        if self.currency == "USD" and self.per_usd not in (None, 1):
            raise ValueError("per_usd is set, but not the currency. Add one, as in 'currency: EUR'")
        return self


class Plant(Model):
    """Where the plant stands, and the demand that it should meet."""

    demand_mwh: Positive | None = None
    """The demand for electricity in a year."""
    share: Annotated[Share, Field(gt=0)] = 1.0
    """The part of the demand to meet. By default, all of it."""
    units: Units | None = None
    """The number of units. The default is as many as meet the demand."""
    monthly_demand: ByMonth | None = None
    """The level of the demand in each month from January, in any unit. The default is flat."""
    position: Position | None = None
    """The plant's own spot. The waves are carried there, past any land in their way."""
    depth_m: Depth | None = None
    """The depth at that spot."""
    sizes: Annotated[tuple[Units, ...], Field(min_length=1, max_length=12)] | None = None
    """The numbers of units to compare. The reference model's default is 1, 10, 50 and 100."""

    @model_validator(mode="after")
    def _weighs_a_demand(self) -> Self:
        if self.monthly_demand and not any(self.monthly_demand):
            raise ValueError("monthly_demand is zero in every month. Give some months a weight")
        return self

    @property
    def meets_whole_demand(self) -> bool:
        """Whether the plant is sized to all of it."""
        return self.share == 1
