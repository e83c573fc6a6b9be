"""The settings that say where wave data is and how to read it."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from reportgen.config.fields import (
    Depth,
    File,
    Files,
    Identifier,
    Lower,
    Model,
    Name,
    Text,
    TimeZone,
    Typed,
)
from reportgen.config.position import Position
from reportgen.words.credits import Credit, credit_for

Period = Annotated[float, Field(ge=1, le=30), Typed]
LengthUnit = Annotated[Literal["m", "cm", "mm", "ft"], Lower]
Year = Annotated[int, Field(ge=1900, le=2200)]
TimeColumns = Name | Annotated[tuple[Name, ...], Field(min_length=1, max_length=6)]
WAVE_SOURCES = ("series", "scatter", "sea_state")
YEARS_NEED_SERIES = "only a time series has years to choose from. Remove 'years'"


class Columns(Model):
    """The file's own name for each quantity, or its column's number if the file has no header."""

    time: TimeColumns | None = None
    """The column of the times. It may be a list: a date and a time, or year, month, day, hour and
    minute.
    """
    hs: Name | None = None
    """The column of the significant wave height."""
    te: Name | None = None
    """The column of the energy period."""
    tp: Name | None = None
    """The column of the peak period."""
    tz: Name | None = None
    """The column of the zero-crossing period."""
    tm01: Name | None = None
    """The column of the mean period Tm01."""
    fp: Name | None = None
    """The column of the peak frequency, in Hz."""
    hmax: Name | None = None
    """The column of the highest single wave."""
    direction: Name | None = None
    """The column of the waves' direction."""
    station: Name | None = None
    """The column that says which station each row belongs to."""
    flag: Name | None = None
    """The column of the quality flag."""


class Units(Model):
    """Units, where the file does not state them."""

    hs: LengthUnit | None = None
    """The unit of the wave heights."""
    direction: Literal["deg", "rad"] | None = None
    """The unit of the directions: degrees or radians."""


class Provider(Model):
    """Where `reportgen fetch` gets a series. A name alone will do."""

    name: Annotated[Identifier, Lower]
    """The name of the service."""
    start: Year | None = None
    """The first year. The default is that of the stored data, or else 30 years ago."""
    end: Year | None = None
    """The last year. Without it, the record grows with every fetch."""
    station: Name | None = None
    """Which buoy of a network to fetch. The default is the nearest that measures waves."""

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, data: Any) -> Any:
        return {"name": data} if isinstance(data, str) else data

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.start and self.end and self.start > self.end:
            raise ValueError("the start is after the end. Swap them")
        return self


class Reading(Model):
    """How to read a series. Each setting is needed only when an error asks for it."""

    series: Files = ()
    """The files of a time series: a path, a glob or a list of them."""
    credit: Text | None = None
    """Who made the data, as the report should print it."""
    licence: Text | None = None
    """The terms on which the data may be used, as the report should print them."""
    columns: Columns = Columns()
    units: Units = Units()
    date_order: Annotated[Literal["dmy", "mdy", "ymd"], Lower] | None = None
    """The order of day, month and year in the dates, where the dates do not show it."""
    timezone: TimeZone | None = None
    """The zone of times that carry none. The default is UTC."""
    station: Name | None = None
    """Which station to take from a file that holds several."""
    sheet: Name | None = None
    """Which sheet to take from a workbook."""
    direction_convention: Annotated[Literal["from", "to", "cartesian"], Lower] | None = None
    """Whether directions say where the waves come from or where they go to, clockwise from north.
    `cartesian` is where they go to, anticlockwise from east.
    """
    good_flags: Annotated[tuple[Name, ...], Field(min_length=1)] | None = None
    """The values of the quality flag that mark a usable row."""
    measured: bool | None = None
    """Whether the data comes from an instrument, not a model. The default is true for a buoy's own
    format, and otherwise false.
    """
    source: Provider | None = None
    """The service that `reportgen fetch` keeps the series up to date from."""
    years: tuple[Year, Year] | None = None
    """The first and the last year to use. Rows of other years are left out."""

    @property
    def shown_credit(self) -> Credit:
        """The credit, with any notice that the terms of the source add."""
        return credit_for(self.credit, self.source.name if self.source else None)

    @field_validator("years", mode="before")
    @classmethod
    def _two_years(cls, years: Any) -> Any:
        if years is not None and not (isinstance(years, list | tuple) and len(years) == 2):
            raise ValueError("give the first and the last year, as in 'years: [1994, 2023]'")
        return years

    @field_validator("years")
    @classmethod
    def _years_in_order(cls, years: tuple[int, int] | None) -> tuple[int, int] | None:
        if years and years[0] > years[1]:
            raise ValueError(f"the first year is after the last. Write [{years[1]}, {years[0]}]")
        return years


class SeaState(Model):
    """One representative sea state: a height and at least one period."""

    hs_m: Annotated[float, Field(gt=0, le=25), Typed]
    """The significant wave height."""
    te_s: Period | None = None
    """The energy period."""
    tp_s: Period | None = None
    """The peak period."""
    tz_s: Period | None = None
    """The zero-crossing period."""
    tm01_s: Period | None = None
    """The mean period Tm01."""
    direction_deg: Annotated[float, Field(ge=0, le=360), Typed] | None = None
    """Where the waves come from, clockwise from north."""

    @model_validator(mode="after")
    def _has_period(self) -> Self:
        if not (self.te_s or self.tp_s or self.tz_s or self.tm01_s):
            raise ValueError("a sea state needs a period. Add tp_s, te_s, tz_s or tm01_s")
        return self


class Waves(Reading):
    """The wave data: one of `series`, `scatter` and `sea_state`."""

    scatter: File | None = None
    """A table of Hs by period: counts, percentages or fractions."""
    sea_state: SeaState | None = None
    monthly: File | None = None
    """Published monthly mean and standard deviation of power, beside a scatter table."""
    period: Annotated[Literal["te", "tp", "tz", "tm01"], Lower] | None = None
    """The kind of period in a scatter table that does not name it."""

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        given = [name for name in WAVE_SOURCES if getattr(self, name)]
        if len(given) > 1:
            raise ValueError(f"both {given[0]} and {given[1]} are given. Keep one")
        if self.years and (self.scatter or self.sea_state):
            raise ValueError(YEARS_NEED_SERIES)
        if self.monthly and self.series:
            raise ValueError("a series gives its own monthly figures. Remove 'monthly'")
        if self.monthly and self.sea_state:
            raise ValueError("a monthly table goes with a scatter table. Remove 'monthly'")
        return self


class Reference(Reading):
    """A measured series to compare the wave data with."""

    position: Position | None = None
    """Where the reference was measured. The default is the position in its data."""
    correct: bool = False
    """Map the wave data onto the reference, and use the result throughout the report."""
    depth_m: Depth | None = None
    """The depth at the reference, which a corrected record is then taken to be in."""

    @model_validator(mode="after")
    def _has_series(self) -> Self:
        if not self.series:
            raise ValueError("a reference needs a file. Add 'series: data/buoy.csv'")
        return self
