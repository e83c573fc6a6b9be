"""The settings for storms, design conditions and weather windows."""

import datetime
from typing import Annotated, Literal

from pydantic import Field

from reportgen.config.fields import Ascending, File, Height, Hours, Lower, Model, Name, Typed

WorkingHeights = Annotated[tuple[Height, ...], Field(min_length=1, max_length=3), Ascending]
Calms = Annotated[tuple[Hours, ...], Field(min_length=1, max_length=4), Ascending]
ReturnPeriod = Annotated[float, Field(ge=0.1, le=10_000), Typed]


class NamedStorm(Model):
    """A name for the storm that peaks within three days of a date."""

    name: Name
    """The name of the storm, as the report should print it."""
    date: datetime.date
    """A day within three days of the storm's peak."""


class Extremes(Model):
    """Storms and weather windows. The defaults are our assumptions."""

    threshold_m: Height | None = None
    """The Hs above which a sea is a storm. The default is the 99th percentile."""
    separation_hours: Annotated[float, Field(ge=6, le=720), Typed] = 48.0
    """Two storms count as separate if the lull between them is longer than this."""
    storms: tuple[NamedStorm, ...] = ()
    """Names for the storms that your readers remember."""
    access_hs_m: WorkingHeights = (1.5, 2.0)
    """The heights under which a boat can work."""
    access_hours: Calms = (12, 24, 48)
    """The lengths of calm that the work needs."""
    tracks: File | None = None
    """A file of cyclone tracks: an IBTrACS CSV, or a plain table."""
    return_years: Annotated[tuple[ReturnPeriod, ...], Field(max_length=6)] = ()
    """Return periods to give beside 1, 10, 50 and 100 years."""
    period: Annotated[Literal["tp", "tz", "te"], Lower] | None = None
    """The kind of period for contours and `access_period_s`. The default is the record's own."""
    access_period_s: Annotated[float, Field(ge=2, le=30), Typed] | None = None
    """The wave period under which a boat can work."""
    access_wind_m_s: Annotated[float, Field(ge=1, le=40), Typed] | None = None
    """The wind speed at 10 m under which a boat can work."""
