"""Sentences that are worded when they are printed.

A sentence's English text is its code in the catalogue. A placeholder is a name in braces, with an
optional format: one of Python's for numbers, as in `{share:.0%}`, or one of these.

| Format | Value | Prints |
|---|---|---|
| `and`, `or` | A list | a, b and c |
| `list` | A list | a, b, c |
| `sentences` | A list | A. B. C. |
| `date` | A date | 5 June 2025 |
| `month` | 1 to 12 | June |

`{count}` chooses among the plural forms, and prints as a whole number.
"""

import re
from collections.abc import Callable, Mapping
from numbers import Integral, Real
from typing import Any, Self

from reportgen.words.language import ENGLISH, Language, spoken

PLACEHOLDER = re.compile(r"\{(\w+)(?::([^{}]*))?\}")
_Escape = Callable[[str, Any], str]

_NEXT_WORD = r"\s(\{|[^\W\d]+|[$€£])"
_NO_NOUNS = re.compile(  # English words that may follow a number without being what it counts
    "a|an|and|are|as|at|but|by|each|every|for|from|if|in|is|more|less|of|on|or|over|per|than|"
    "that|to|under|was|were|when|which|will|with|would"
)


class Millions(str):
    """A number that ends in a word, as 2.5 million does.

    Some languages join such a number to what it counts: 2,5 milhões de EUR. `Message` does that.
    """

    def before_a_noun(self, language: Language, following: str = "") -> str:
        """The number with the word that joins it to a noun, unless that word follows already."""
        pair = _p("millions of a currency or of things", "{sum} {noun}", sum=str(self), noun="")
        joined = pair.words(language).rstrip()
        link = joined.removeprefix(self).split()
        return str(self) if following.split()[: len(link)] == link else joined


class Message(str):
    """A code and its values. To whatever does not word it, it is the English sentence."""

    code: str
    values: Mapping[str, Any]
    plural: str | None
    context: str | None

    def __new__(
        cls,
        code: str,
        values: Mapping[str, Any] | None = None,
        plural: str | None = None,
        context: str | None = None,
    ) -> Self:
        values = values or {}
        self = super().__new__(cls, fill(_pattern(ENGLISH, code, values, plural), values, ENGLISH))
        self.code, self.values, self.plural, self.context = code, values, plural, context
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.code, self.values, self.plural, self.context)

    def words(self, language: Language, escape: _Escape | None = None) -> str:
        """The sentence in a language."""
        pattern = _pattern(language, self.code, self.values, self.plural, self.context)
        values = dict(self.values)
        for name, value in self.values.items():
            if isinstance(value, Millions) and _counts_a_noun(name, self.code):
                following = pattern.partition(f"{{{name}}}")[2]
                if re.match(_NEXT_WORD, following):
                    values[name] = value.before_a_noun(language, following)
        return fill(pattern, values, language, escape)

    def to_data(self) -> dict[str, Any]:
        """As JSON's own types, so that a page which reads results.json can word it again."""
        parts = {"plural": self.plural, "context": self.context}
        values = {name: _to_data(value) for name, value in self.values.items()}
        return {"code": self.code, "values": values} | {k: v for k, v in parts.items() if v}

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> Self:
        """The reverse of `to_data`."""
        values = {name: _from_data(value) for name, value in data["values"].items()}
        return cls(data["code"], values, data.get("plural"), data.get("context"))


def _(text: str, /, **values: Any) -> Message:
    """A message. Write the text out in the call, or the catalogue will not find it."""
    return Message(text, values)


def _n(one: str, many: str, count: float, /, **values: Any) -> Message:
    """A message whose wording depends on `{count}`."""
    return Message(one, values | {"count": count}, plural=many)


def _p(context: str, text: str, /, **values: Any) -> Message:
    """A message too short to translate without knowing what it is about."""
    return Message(text, values, context=context)


def say(text: str, /, **values: Any) -> str:
    """A message worded at once, for a figure."""
    return worded(Message(text, values))


def worded(text: str) -> str:
    """A message in the language being spoken. Any other text is a user's, and stays as it is."""
    return text.words(spoken()) if isinstance(text, Message) else text


def fill(
    pattern: str, values: Mapping[str, Any], language: Language, escape: _Escape | None = None
) -> str:
    """Put values in a pattern. `escape` is given each one's text, and the value itself."""

    def one(found: re.Match[str]) -> str:
        name, form = found[1], found[2] or (",.0f" if found[1] == "count" else "")
        if name not in values:  # braces that are part of the text
            return found[0]
        text = _text(values[name], form, language)
        return escape(text, values[name]) if escape else text

    return PLACEHOLDER.sub(one, pattern) if values else pattern


def _counts_a_noun(name: str, english: str) -> bool:
    """Whether a currency, a unit or a noun follows a placeholder in the English sentence."""
    found = re.search(rf"\{{{name}\}}{_NEXT_WORD}", english)
    return found is not None and not _NO_NOUNS.fullmatch(found[1])


def _pattern(
    language: Language,
    code: str,
    values: Mapping[str, Any],
    plural: str | None,
    context: str | None = None,
) -> str:
    if plural is not None:
        return language.catalogue.ngettext(code, plural, round(values["count"]))
    if context is not None:
        return language.catalogue.pgettext(context, code)
    return language.catalogue.gettext(code)


def _text(value: Any, form: str, language: Language) -> str:
    if isinstance(value, Message):
        return value.words(language)
    if form in ("and", "or", "list", "sentences"):
        items = [_text(item, "", language) for item in value]
        if form in ("and", "or"):
            return language.listed(items, form)
        return (", " if form == "list" else " ").join(items)
    if form == "date":
        return language.date(value)
    if form == "month":
        return language.months()[int(value) - 1]
    if not isinstance(value, Real):
        return str(value)
    number = language.digits(format(value, form))
    return language.percent(number[:-1]) if form.endswith("%") else number


def _to_data(value: Any) -> Any:
    if isinstance(value, Message):
        return value.to_data()
    if isinstance(value, list | tuple):
        return [_to_data(item) for item in value]
    if isinstance(value, Real):
        return int(value) if isinstance(value, Integral) else float(value)
    return str(value)


def _from_data(value: Any) -> Any:
    if isinstance(value, Mapping):
        return Message.from_data(value)
    return [_from_data(item) for item in value] if isinstance(value, list) else value
