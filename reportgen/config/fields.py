"""The kinds of value that settings take, and how each is read from text."""

import re
from collections.abc import Collection, Iterator
from datetime import timedelta, timezone, tzinfo
from functools import reduce
from typing import Annotated, Any, Self, get_args
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from reportgen.config.yamlfile import plain_key
from reportgen.text import typed_number


class Model(BaseModel):
    """A block of settings: frozen, with no unknown key, and any letter case in its keys."""

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        use_attribute_docstrings=True,
        defer_build=True,
    )

    @model_validator(mode="before")
    @classmethod
    def _plain_keys(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        return {
            plain_key(key): value
            for key, value in data.items()
            if value is not None or plain_key(key) not in cls.model_fields
        }

    def states(self, setting: str) -> bool:
        """Whether the user gives a setting, such as `losses.downtime`, even at its default."""
        key, _dot, rest = setting.partition(".")
        block = getattr(self, key) if key in self.model_fields_set else None
        return block is not None and (not rest or block.states(rest))

    def only(self, settings: Collection[str]) -> Self:
        """A copy with only some settings, such as `plant.units`. Reading any other is an error."""
        part = self.model_copy()
        values, paths = vars(part), [setting.partition(".") for setting in settings]
        blocks = {name for name, dot, _rest in paths if dot}
        dropped = [name for name in type(self).model_fields if name not in settings]
        part.model_fields_set.difference_update(dropped)
        for name in dropped:
            block = values.pop(name)
            if name in blocks:
                values[name] = block and block.only([s for of, _dot, s in paths if of == name])
        return part


def _number(value: Any) -> Any:
    return typed_number(value) if isinstance(value, str) else value


def _fraction(value: Any) -> Any:
    if isinstance(value, str) and value.rstrip().endswith("%"):
        try:
            return float(typed_number(value.rstrip(" %"))) / 100
        except ValueError:
            return value
    return _number(value)


def _at_most_one(value: float) -> float:
    if value > 100:
        raise ValueError(f"{value:,.10g} is not a share or a rate. Write one such as 20%")
    if value > 1:
        raise ValueError(
            f"{value:g} is not a fraction of 1. For {value:g} %, write {value / 100:g}"
        )
    return value


def _below_one(value: float) -> float:
    if _at_most_one(value) == 1:
        raise ValueError("1 means 100 %. For 1 %, write 0.01")
    return value


def _text(value: str) -> str:
    if "{{<" in value or ">}}" in value:
        raise ValueError("text may not hold '{{<' or '>}}', which Quarto would run. Remove them")
    if re.search("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]", value):
        raise ValueError("the text holds a control character. Type it again")
    if not value.strip():
        raise ValueError("the text is empty. Write something, or remove the line")
    return " ".join(value.split())


def _ascending(values: tuple[float, ...]) -> tuple[float, ...]:
    if list(values) != sorted(values):
        raise ValueError(f"write the lower value first, as in {sorted(values)}")
    return values


def _identifier(value: str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_-]{0,63}", value):
        raise ValueError(
            f"'{value}' cannot be an id. Use up to 64 letters, digits, - and _, "
            "starting with a letter or digit"
        )
    return value


def time_zone(name: str) -> tzinfo:
    """The zone for UTC, an offset such as +10:00, or a name such as Europe/Lisbon."""
    offset = re.fullmatch(
        r"(?:UTC|GMT|Z)?\s*(?:([+-])(\d{1,2})(?::?([0-5]\d))?)?", name.replace("−", "-").upper()
    )
    if offset and int(offset[2] or 0) <= 14:
        shift = timedelta(hours=int(offset[2] or 0), minutes=int(offset[3] or 0))
        return timezone(-shift if offset[1] == "-" else shift)
    try:
        return ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise ValueError(
            f"'{name}' is not a time zone. Write UTC, an offset such as \"+10:00\", "
            "or a name such as Europe/Lisbon"
        ) from None


def _zone_name(name: str) -> str:
    time_zone(name)
    return name


def _currency(value: str) -> str:
    if not re.fullmatch("[A-Za-z]{3}", value):
        raise ValueError(f"'{value}' is not a currency code. Write three letters, such as EUR")
    return value.upper()


def _path(value: str) -> str:
    if not value.strip() or "\0" in value:
        raise ValueError("this is not a file name")
    return value.strip().replace("\\", "/")


Lower = BeforeValidator(lambda value: value.strip().lower() if isinstance(value, str) else value)
OneOrMore = BeforeValidator(lambda value: [value] if isinstance(value, str) else value)
Ascending = AfterValidator(_ascending)
BelowOne = AfterValidator(_below_one)
Typed = BeforeValidator(_number)

Number = Annotated[float, Typed]
Positive = Annotated[float, Field(gt=0, le=1e12), Typed]
NonNegative = Annotated[float, Field(ge=0, le=1e12), Typed]
Fraction = Annotated[float, BeforeValidator(_fraction)]
Share = Annotated[float, Field(ge=0), BeforeValidator(_fraction), AfterValidator(_at_most_one)]
Rate = Annotated[float, Field(ge=0), BeforeValidator(_fraction), BelowOne]
Range = Annotated[tuple[NonNegative, NonNegative], Ascending]
Text = Annotated[str, Field(max_length=2000), AfterValidator(_text)]
Name = Annotated[str, Field(max_length=120), AfterValidator(_text)]
Identifier = Annotated[str, AfterValidator(_identifier)]
TimeZone = Annotated[str, AfterValidator(_zone_name)]
Currency = Annotated[str, AfterValidator(_currency)]
File = Annotated[str, AfterValidator(_path)]
Files = Annotated[tuple[File, ...], OneOrMore]
Height = Annotated[float, Field(gt=0, le=25), Typed]
Depth = Annotated[float, Field(ge=0.5, le=11_000), Typed]
PriceYear = Annotated[int, Field(ge=1950, le=2100)]
Hours = Annotated[int, Field(ge=1, le=720)]


def setting_at(model: Model, name: str) -> Any:
    """The value of a setting such as `finance.loan.share`; None if a block on the way is."""
    return reduce(lambda block, key: block and getattr(block, key), name.split("."), model)


def file_settings(kind: Any, name: str = "") -> Iterator[str]:
    """The settings of a model that name files, such as `waves.series`."""
    if isinstance(kind, type) and issubclass(kind, Model):
        for key, field in kind.model_fields.items():
            yield from file_settings(field.rebuild_annotation(), f"{name}.{key}".lstrip("."))
    elif getattr(kind, "func", None) is _path:
        yield name
    for part in get_args(kind):
        yield from file_settings(part, name)
