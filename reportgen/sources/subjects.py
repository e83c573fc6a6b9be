"""What differs between keeping a record of waves and keeping one of an island's weather."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import pandas as pd

from reportgen.readers.ice import ICE_LATITUDE
from reportgen.sources import soundness, weather
from reportgen.sources.contract import Fetcher, Location
from reportgen.words import Message, _

Frame: TypeAlias = pd.DataFrame


@dataclass(frozen=True)
class Subject:
    """The rules for one kind of record. Its messages take their values by name."""

    key: str  # the column without which a row is blank
    has_value: Callable[[Frame], pd.Series]
    is_usable: Callable[[Frame], pd.Series]
    is_final_blank: Callable[[Frame, Location], pd.Series]  # and so is not asked for again
    checked: Callable[[Frame, Location, Fetcher], Frame]
    require_revision: Callable[[Frame, Frame], None]
    merged: Callable[[Frame, Frame, Location], Frame]
    nothing_sent: Callable[..., Message]
    left_out: Callable[..., Message]
    gaps: Callable[..., Message]


WAVES = Subject(
    "hs",
    soundness.is_height,
    soundness.is_sea_state,
    lambda rows, place: rows["hs"].isna() & (abs(place.lat) >= ICE_LATITUDE),
    lambda rows, place, source: soundness.checked(rows, place, measured=source.measured),
    soundness.require_revision,
    soundness.merged,
    lambda **values: _(
        "{service} sent no waves for {first} to {last}, so nothing is stored.", **values
    ),
    lambda **values: _(
        "{service} sent values that no sea has between {first} and {last}, in {count:,} of "
        "{total:,} rows. They are left out, and replace nothing.",
        **values,
    ),
    lambda **values: _(
        "The record has no waves for {days}. A fetch asks again for any year whose file you "
        "remove.",
        **values,
    ),
)
WEATHER = Subject(
    "sunlight",
    weather.is_whole,
    weather.is_whole,
    lambda rows, _place: pd.Series(False, rows.index),
    lambda rows, place, _source: weather.checked(rows, place),
    weather.require_revision,
    lambda old, new, _place: new.combine_first(old),
    lambda **values: _(
        "{service} sent no weather for {first} to {last}, so nothing is stored.", **values
    ),
    lambda **values: _(
        "{service} sent weather that is incomplete or impossible between {first} and {last}, in "
        "{count:,} of {total:,} rows. They are left out, and replace nothing.",
        **values,
    ),
    lambda **values: _(
        "The record has no weather for {days}. The next fetch asks for those days again.", **values
    ),
)
SUBJECTS = {"waves": WAVES, "weather": WEATHER}


def of(source: Fetcher) -> Subject:
    """The rules for what a source gives."""
    return SUBJECTS[source.subject]
