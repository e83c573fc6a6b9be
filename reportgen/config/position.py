"""A position, in decimal degrees or in degrees, minutes and seconds."""

import re
from typing import Annotated, Any

from pydantic import BeforeValidator, Field, field_validator, model_validator

from reportgen.config.fields import Model
from reportgen.text import typed_number

_PART = r"(\d+(?:[.,]\d+)?)"
_ANGLE = re.compile(
    rf"{_PART}\s*[°ºd]?\s*(?:(?<![\d.,]){_PART}\s*['′’]?\s*)?"
    rf"(?:(?<![\d.,]){_PART}\s*(?:\"|″|”|''|’’)?\s*)?([NSEWO])",
    re.IGNORECASE,
)


def degrees(text: str, letters: str) -> float:
    """Read 15°04'32"N, 15.07 N or -23.16. `letters` are the hemispheres allowed."""
    match = _ANGLE.fullmatch(text.strip())
    if not match:
        try:
            return float(re.sub(r"^([+-]?\d+),(\d+)$", r"\1.\2", text.strip(" °º")))
        except ValueError:
            return float(typed_number(text))
    whole, minutes, seconds = (float(part.replace(",", ".")) for part in match.groups("0")[:3])
    if match[4].upper() not in letters or minutes >= 60 or seconds >= 60:
        raise ValueError(text)
    return (whole + minutes / 60 + seconds / 3600) * (-1 if match[4].upper() in "SWO" else 1)


def _angle(letters: str, example: str) -> BeforeValidator:
    def read(value: Any) -> Any:
        try:
            return degrees(value, letters) if isinstance(value, str) else value
        except ValueError:
            raise ValueError(f"'{value}' cannot be read. Write it as {example}") from None

    return BeforeValidator(read, json_schema_input_type=float | str)


class Position(Model):
    """Degrees north and east."""

    lat: Annotated[float, Field(ge=-90, le=90), _angle("NS", "15.07 or 15°04'32\"N")]
    """The latitude, in degrees north. South is negative."""
    lon: Annotated[float, Field(ge=-180, le=360), _angle("EWO", "-23.16 or 23°09'21\"W")]
    """The longitude, in degrees east. West is negative."""

    @model_validator(mode="before")
    @classmethod
    def _from_text(cls, data: Any) -> Any:
        if not isinstance(data, str):
            return data
        match = re.fullmatch(r"(.+?[NS])[\s,;]*(\d.*[EWO])", data.strip(), re.IGNORECASE)
        if not match:
            raise ValueError(
                "write the position as {lat: 15.07, lon: -23.16} or 15°04'32\"N 23°09'21\"W"
            )
        return {"lat": match[1], "lon": match[2]}

    @field_validator("lon")
    @classmethod
    def _west_is_negative(cls, lon: float) -> float:
        return lon - 360 if lon > 180 else lon

    @property
    def pair(self) -> tuple[float, float]:
        """Latitude and longitude."""
        return self.lat, self.lon
