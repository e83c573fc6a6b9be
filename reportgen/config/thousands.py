"""Numbers such as 1.200, whose point marks thousands in much of the world."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel, ValidationError

from reportgen.config.yamlfile import Place, plain_key, plain_place

_EITHER = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_NEVER_THOUSANDS = ("position", "climate", "campaign")  # degrees, and thresholds of the sea


@dataclass(frozen=True)
class Ambiguous:
    """A setting that was read with decimals, and would also be allowed a thousand times greater."""

    place: Place
    typed: str

    @property
    def value(self) -> float:
        """As it was read."""
        return float(self.typed)


def as_thousands(value: Any) -> str | None:
    """1200 for 1.200, and None for anything whose point cannot mark thousands."""
    either = isinstance(value, str) and _EITHER.fullmatch(value.strip())
    return value.strip().replace(".", "") if either else None


def ambiguous(settings: BaseModel, data: dict[str, Any]) -> tuple[Ambiguous, ...]:
    """The numbers in some valid settings that could be meant either way."""
    found = []
    for place, typed in _candidates(data, ()):
        try:
            other = type(settings).model_validate(_with(data, place, as_thousands(typed)))
        except ValidationError:
            continue
        if _numbers(other.model_dump()) != _numbers(settings.model_dump()):  # else it is text
            found.append(Ambiguous(plain_place(place), typed.strip()))
    return tuple(found)


def _candidates(value: Any, place: Place) -> Iterator[tuple[Place, str]]:
    if isinstance(value, dict | list):
        for step, item in value.items() if isinstance(value, dict) else enumerate(value):
            if plain_key(str(step)) not in _NEVER_THOUSANDS:
                yield from _candidates(item, (*place, step))
    elif as_thousands(value):
        yield place, value


def _with(data: Any, place: Place, value: Any) -> Any:
    """A copy with one value replaced."""
    if not place:
        return value
    copy = data.copy()
    copy[place[0]] = _with(data[place[0]], place[1:], value)
    return copy


def _numbers(value: Any) -> list[float]:
    if isinstance(value, dict | list | tuple):
        items = value.values() if isinstance(value, dict) else value
        return [number for item in items for number in _numbers(item)]
    return [value] if isinstance(value, int | float) else []
