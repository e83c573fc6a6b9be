"""The settings of the island's grid: its demand, its other sources, and what they cost."""

from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import AliasChoices, BeforeValidator, Field, model_validator

from reportgen.config.data import Columns, Provider, Reading, TimeColumns
from reportgen.config.fields import (
    Files,
    Lower,
    Model,
    Name,
    NonNegative,
    Positive,
    Rate,
    Text,
    TimeZone,
    Typed,
)
from reportgen.words.credits import credit_for

Life = Annotated[int, Field(ge=1, le=100)]
_UNITS = {unit.lower(): unit for unit in ("kW", "MW", "kWh", "MWh", "W/m2")}


def _spelled(unit: Any) -> Any:
    plain = unit.lower().replace("²", "2").replace("^", "") if isinstance(unit, str) else ""
    return _UNITS.get(plain.replace(" ", ""), unit)


class TimeColumn(Model):
    """The file's own name for the time."""

    time: TimeColumns | None = None
    """The column of the times. It may be a list: a date and a time, or year, month, day, hour and
    minute.
    """


class SeriesFiles(Model):
    """Files with a series. A path alone will do."""

    series: Files = ()
    """The files of the series: a path, a glob or a list of them."""
    credit: Text | None = None
    """Who made the data, as the report should print it."""
    licence: Text | None = None
    """The terms on which the data may be used, as the report should print them."""

    @property
    def shown_credit(self) -> str | None:
        """The credit with its licence, as plain text."""
        parts = [text.rstrip(".") for text in (self._credit(), self.licence) if text]
        return ". ".join(parts) or None

    def _credit(self) -> str | None:
        return self.credit

    @model_validator(mode="before")
    @classmethod
    def _from_path(cls, data: Any) -> Any:
        return {"series": data} if isinstance(data, str | list) else data


class Column(SeriesFiles):
    """One column of a table with times."""

    column: Name | None = None
    """The column of the values. It is needed only where the file has several."""
    timezone: TimeZone | None = None
    """The zone of times that carry none."""
    stamps: Annotated[Literal["start", "end"], Lower] | None = None
    """Whether a row's time is the start or the end of its step. The default is the start."""
    date_order: Annotated[Literal["dmy", "mdy", "ymd"], Lower] | None = None
    """The order of day, month and year in the dates, where the dates do not show it."""
    sheet: Name | None = None
    """Which sheet to take from a workbook."""
    columns: TimeColumn = TimeColumn()

    @property
    def reading(self) -> Reading:
        """The settings that the reader of timed tables takes."""
        shared = {key: getattr(self, key) for key in ("timezone", "date_order", "sheet")}
        return Reading(columns=Columns(time=self.columns.time), **shared)

    def with_times_of(self, other: "Column") -> Self:
        """For another column of one table: what that says of the times holds for this one too."""
        if self.sheet not in (None, other.sheet):
            return self
        keys = {"timezone", "stamps", "date_order", "columns"} - self.model_fields_set
        return self.model_copy(update={key: getattr(other, key) for key in keys})


class Demand(Column):
    """The island's demand for electricity, every 60 minutes or more often."""

    unit: Annotated[Literal["kW", "MW", "kWh", "MWh"], BeforeValidator(_spelled)] | None = None
    """The unit of the column: a power, or the energy of each step. The default is the unit in the
    column's name.
    """

    @model_validator(mode="after")
    def _has_series(self) -> Self:
        if not self.series:
            raise ValueError(
                "the demand needs a file. Add 'series: data/load.csv', or remove this block and "
                "give the year's demand as plant.demand_mwh"
            )
        return self


class Output(Column):
    """The output of each kW installed, unless a setting says what else the column holds."""

    capacity_kw: Positive | None = None
    """The size of the real plant whose output the column holds."""
    mean: Annotated[Rate, Field(gt=0, le=0.8)] | None = None
    """A measured capacity factor, to which the output of each kW is scaled."""

    @model_validator(mode="after")
    def _one_meaning(self) -> Self:
        if self.capacity_kw and (other := self.weather_setting):
            raise ValueError(f"both capacity_kw and {other} are given. Keep one")
        if not self.series and (given := sorted(self.model_fields_set - {"series", "mean"})):
            raise ValueError(f"'{given[0]}' describes a file, and none is named. Add 'series:'")
        return self

    @property
    def weather_setting(self) -> str | None:
        """The setting, if it is given, which says that the column holds weather and not output."""
        return next((key for key in ("unit", "height_m") if getattr(self, key, None)), None)


class Sun(Output):
    """The output of solar panels."""

    unit: Annotated[Literal["W/m2"], BeforeValidator(_spelled)] | None = None
    """Give this if the column holds the sunlight on level ground, and not the panels' output."""


class Wind(Output):
    """The output of wind turbines."""

    height_m: Annotated[float, Field(ge=2, le=300), Typed] | None = None
    """Give this if the column holds wind speeds, and not output. It is the height
    of those speeds.
    """


class Weather(SeriesFiles):
    """ERA5's sunlight, wind and temperature, for whichever of `sun` and `wind` has no file."""

    source: Provider | None = None
    """The service that `reportgen fetch` keeps the series up to date from."""

    def _credit(self) -> str:
        """The credit, with any notice that the terms of the source add."""
        return credit_for(self.credit, self.source.name if self.source else None)

    @model_validator(mode="after")
    def _has_series(self) -> Self:
        if not self.series:
            raise ValueError("the weather needs files. Add 'series: data/weather/*.csv'")
        return self


class Existing(Model):
    """The plant that the island has already."""

    sun_kw: NonNegative = 0
    """The capacity of the solar panels that are already installed."""
    wind_kw: NonNegative = 0
    """The capacity of the wind turbines that are already installed."""
    battery_kw: NonNegative = 0
    """The power of the batteries that are already installed."""
    battery_kwh: NonNegative = 0
    """The storage of the batteries that are already installed."""


class Most(Model):
    """The most that there is room for, with the existing plant. The default is no limit."""

    sun_kw: NonNegative | None = None
    """The greatest capacity of solar panels."""
    wind_kw: NonNegative | None = None
    """The greatest capacity of wind turbines."""
    battery_kw: NonNegative | None = None
    """The greatest power of batteries."""
    battery_kwh: NonNegative | None = None
    """The greatest storage of batteries."""


class Price(NamedTuple):
    """What a kW costs, or a kWh of a battery's nameplate."""

    investment: float
    upkeep_per_year: float
    years: int


# In US dollars of about 2024, from NREL's REopt and from the Ushant example of Microgrids.py.
DEFAULT_PRICES = {
    "sun": Price(2200, 20, 25),
    "wind": Price(3800, 100, 20),
    "battery_kw": Price(970, 0.025 * 970, 15),
    "battery_kwh": Price(250, 0.025 * 250, 15),
}
DEFAULT_DIESEL_PER_MWH = 300.0


class Cost(Model):
    """A cost in the site's currency. What is left out keeps its default."""

    per_kw: Positive | None = None
    """The investment for each kW."""
    upkeep_per_year: NonNegative | None = None
    """The yearly upkeep of each kW, or of each kWh of storage."""
    years: Life | None = None
    """The life of the equipment."""

    @model_validator(mode="before")
    @classmethod
    def _from_number(cls, data: Any) -> Any:
        return {"per_kw": data} if isinstance(data, str | int | float) else data


class StorageCost(Cost):
    """The cost of a kWh of a battery's nameplate."""

    per_kw: Positive | None = Field(
        default=None, validation_alias=AliasChoices("per_kw", "per_kwh")
    )
    """The investment for each kWh. It may be written `per_kwh`."""


class Costs(Model):
    """Local costs of the other sources."""

    sun: Cost = Cost()
    """The cost of a kW of solar panels."""
    wind: Cost = Cost()
    """The cost of a kW of wind turbines."""
    battery_kw: Cost = Cost()
    """The cost of a kW of a battery's power."""
    battery_kwh: StorageCost = StorageCost()


class Island(Model):
    """The grid that the plant would feed."""

    demand: Demand | None = None
    """The island's demand for electricity, every 60 minutes or more often. The default is
    `plant.demand_mwh`, spread over the year by `plant.monthly_demand`.
    """
    sun: Sun | None = None
    wind: Wind | None = None
    weather: Weather | None = None
    diesel_per_mwh: Positive | None = None
    """The fuel and upkeep for a MWh from diesel. The default is 300 US dollars."""
    existing: Existing = Existing()
    most: Most = Most()
    costs: Costs = Costs()

    def diesel_price(self, per_usd: float | None) -> float:
        """The cost of a MWh from diesel, in the site's currency."""
        return self.diesel_per_mwh or DEFAULT_DIESEL_PER_MWH * (per_usd or 1)

    def price(self, name: str, per_usd: float | None) -> Price:
        """One of `costs` with its defaults, in the site's currency."""
        own, default, rate = getattr(self.costs, name), DEFAULT_PRICES[name], per_usd or 1
        investment = own.per_kw or default.investment * rate
        if (upkeep := own.upkeep_per_year) is None:
            if name.startswith("battery"):  # whose upkeep is a share of the investment
                rate = investment / default.investment
            upkeep = default.upkeep_per_year * rate
        return Price(investment, upkeep, own.years or default.years)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for key, built in self.existing:
            if (most := getattr(self.most, key)) is not None and most < built:
                raise ValueError(
                    f"most.{key} is less than existing.{key}. The limit counts the existing plant "
                    f"too, so write {built:.10g} or more"
                )
        for key in ("sun", "wind"):
            if (source := getattr(self, key)) and not (source.series or self.weather):
                raise ValueError(f"'{key}' has no data. Give it a 'series', or add 'weather'")
        return self
