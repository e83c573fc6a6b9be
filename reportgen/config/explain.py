"""Validation errors as sentences, each with its file, line and remedy."""

import re
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from reportgen.config.misplaced import block_at, unknown_key
from reportgen.config.site import Origin
from reportgen.config.thousands import as_thousands
from reportgen.config.yamlfile import Place, dotted
from reportgen.errors import InputError, located
from reportgen.words import _, _n

M = TypeVar("M", bound=BaseModel)

_ADDED_STEP = re.compile(r"\[(key|sum|parts)\]$|(function-\w+|tuple)\[.*\]$")
_REMEDIES = {
    "float_parsing": "Write a number without a unit, as in 12.5",
    "float_type": "Write one number",
    "finite_number": "Write an ordinary number",
    "int_parsing": "Write a whole number",
    "int_type": "Write a whole number",
    "bool_parsing": "Write true or false",
    "string_type": "Write plain text, in quotes if it holds ':', '[' or '{'",
    "tuple_type": "Write a list in brackets, as in [1, 2]",
    "dict_type": "Write lines of the form 'key: value' under it",
    "date_from_datetime_parsing": "Write the date as 2030-12-31",
    "greater_than": "It must be above {gt:g}",
    "greater_than_equal": "It must be at least {ge:g}",
    "less_than_equal": "It must be at most {le:g}",
    "literal_error": "Write {expected}",
    "too_short": "Give at least {min_length}",
    "too_long": "Give at most {max_length}",
    "string_too_long": "Keep it to {max_length} characters",
}
_MOST_PROBLEMS = 50  # each unknown key takes a search for what was meant


def validate(model: type[M], data: dict[str, Any], origin: Origin) -> M:
    """Validate settings, and report every problem at once."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        details = error.errors()
        lines: dict[Place, str] = {}
        for detail in details[:_MOST_PROBLEMS]:
            # Drop the steps that pydantic adds for the members of a union and for keys.
            place = tuple(step for step in detail["loc"] if not _ADDED_STEP.match(str(step)))
            follows = any(other["loc"][:-1] == detail["loc"] for other in details)
            if detail["type"] == "too_short" and follows:
                continue
            file, line = origin.locate(place)
            if detail["type"] == "extra_forbidden":
                problem = unknown_key(model, place, detail["input"], origin, _sentence)
            else:
                problem = _sentence(model, place, detail)
            lines.setdefault(place, located(file, problem, line))
        problems = list(lines.values())
        if (more := len(details) - _MOST_PROBLEMS) > 0:
            rest = _n("there is {count} more problem.", "there are {count} more problems.", more)
            problems.append(located(file, rest))
        raise InputError("\n".join(problems)) from None


def _sentence(model: type[BaseModel], place: Place, detail: ErrorDetails) -> str:
    name, kind, context = dotted(place), detail["type"], detail.get("ctx", {})
    if kind == "missing":
        if isinstance(place[-1], int):
            return f"{dotted(place[:-1])}: the list is too short. Add a value."
        return f"'{name}' is missing. Add '{place[-1]}:' and its value."
    if kind == "value_error":
        return f"{name}: {context['error']}."
    found = detail["input"]
    shown = f"'{str(found)[:60]}'" if not isinstance(found, dict | list) else "a block or a list"
    if kind == "model_type":
        keys = ", ".join(list(block_at(model, place).model_fields)[:6])
        remedy = f"Write lines of the form 'key: value' under it, with keys such as {keys}"
    elif kind in _REMEDIES:
        remedy = _REMEDIES[kind].format(**context) if context else _REMEDIES[kind]
    else:
        remedy = detail["msg"]
    sentence = f"{name}: found {shown}. {remedy}."
    if kind in ("greater_than_equal", "int_parsing") and (meant := as_thousands(found)):
        return _(
            "{problem} If the point marks thousands, write {meant}.", problem=sentence, meant=meant
        )
    return sentence
