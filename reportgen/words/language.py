"""A language: its catalogue, and how it writes numbers, dates, months and lists."""

import datetime
import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cached_property
from gettext import GNUTranslations, NullTranslations
from pathlib import Path
from typing import TYPE_CHECKING, Literal, Self

if TYPE_CHECKING:
    from babel import Locale


@dataclass(frozen=True)
class Language:
    """Sentences come from the catalogue, and conventions from Unicode's CLDR through Babel.

    Babel is imported only when a convention is needed, which planning a build never does.
    """

    locale_name: str
    catalogue: NullTranslations = field(default_factory=NullTranslations)
    is_set_from_the_right: bool = False  # whether its pages are

    @classmethod
    def load(cls, locale_name: str, po_file: Path) -> Self:
        """A language whose sentences are in a gettext catalogue."""
        from babel.messages import mofile, pofile

        compiled = io.BytesIO()
        with po_file.open("rb") as file:
            mofile.write_mo(compiled, pofile.read_po(file, locale_name))
        compiled.seek(0)
        return cls(locale_name, GNUTranslations(compiled))

    @property
    def code(self) -> str:
        """The language's code, as HTML's `lang` has it."""
        return self.locale_name.partition("_")[0]

    @cached_property
    def _locale(self) -> "Locale":
        from babel import Locale

        return Locale.parse(self.locale_name)

    @cached_property
    def _marks(self) -> dict[int, str]:
        symbols = self._locale.number_symbols["latn"]
        return {ord("."): symbols["decimal"], ord(","): symbols["group"]}

    def digits(self, number: str) -> str:
        """A number as Python writes it, with this language's decimal and thousands marks."""
        return number.translate(self._marks)

    def percent(self, number: str) -> str:
        """A number that is already written out, with the percent sign."""
        pattern = self._locale.percent_formats[None]
        return f"{pattern.prefix[0]}{number}{pattern.suffix[0]}"

    def date(self, value: object) -> str:
        """A date, or anything that prints as one in ISO 8601, as in 5 June 2025."""
        from babel.dates import format_date

        return format_date(datetime.date.fromisoformat(str(value)[:10]), "long", self._locale)

    def months(self, width: Literal["wide", "abbreviated", "narrow"] = "wide") -> list[str]:
        """The twelve months. Abbreviations are cut to three letters if they stay distinct."""
        names = [self._locale.months["stand-alone"][width][month] for month in range(1, 13)]
        cut = [name[:3] for name in names]
        return cut if width == "abbreviated" and len(set(cut)) == 12 else names

    def listed(self, items: Sequence[str], last: str = "and") -> str:
        """Items as in a sentence, joined by "and" or by "or"."""
        from babel.lists import format_list

        return format_list(items, "or" if last == "or" else "standard", self._locale)


ENGLISH = Language("en_GB")
_spoken = ContextVar("language", default=ENGLISH)


def spoken() -> Language:
    """The language in which things are being printed."""
    return _spoken.get()


@contextmanager
def speaking(language: Language) -> Iterator[None]:
    """Print in another language for a while."""
    token = _spoken.set(language)
    try:
        yield
    finally:
        _spoken.reset(token)
