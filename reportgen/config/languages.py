"""The settings for languages, and for a user's own text in them."""

import re
from typing import Annotated

from pydantic import AfterValidator, Field

from reportgen.config.fields import Model, Name, OneOrMore, Text


def language_code(value: str) -> str:
    """A code as HTML spells it: pt, or pt-BR."""
    match = re.fullmatch(r"([A-Za-z]{2,3})(?:[-_]([A-Za-z]{2}|\d{3}))?", value.strip())
    if not match:
        raise ValueError(f"'{value}' is not a language's code. Write en, pt or es")
    return match[1].lower() + (f"-{match[2].upper()}" if match[2] else "")


def _each_once(codes: tuple[str, ...]) -> tuple[str, ...]:
    if len(set(codes)) < len(codes):
        raise ValueError("a language is listed twice. Keep one")
    return codes


Code = Annotated[str, AfterValidator(language_code)]
Codes = Annotated[
    tuple[Code, ...], OneOrMore, Field(min_length=1, max_length=8), AfterValidator(_each_once)
]


class ProjectText(Model):
    """A project's own text in another language."""

    title: Name | None = None
    """The title of the index, in that language."""
    description: Text | None = None
    """The description on the index, in that language."""
    organisation: Name | None = None
    """The name of the organisation, in that language."""
