"""What a build is asked to make."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

FORMATS = ("html", "pdf", "json")  # the default
ALL_FORMATS = (*FORMATS, "docx", "xlsx")
ENGINES = ("builtin", "quarto")


@dataclass(frozen=True)
class Options:
    """The formats always include "json", and "quarto" where Quarto makes the pages."""

    formats: frozenset[str]
    engine: str
    strict: bool

    @classmethod
    def of(cls, formats: str | Iterable[str], engine: str, strict: bool) -> Self:
        """The options for some names. Raises ValueError for an unknown format or engine."""
        names = formats.split(",") if isinstance(formats, str) else formats
        wanted = frozenset(name.strip().lower() for name in names)
        for name in sorted(wanted - set(ALL_FORMATS)):
            raise ValueError(f"'{name}' is not a format. Choose from: {', '.join(ALL_FORMATS)}.")
        if engine not in ENGINES:
            raise ValueError(f"'{engine}' is not an engine. Choose from: {', '.join(ENGINES)}.")
        extra = {"json", "quarto"} if engine == "quarto" and "html" in wanted else {"json"}
        return cls(wanted | extra, engine, strict)

    @property
    def draws(self) -> bool:
        """Whether a report is drawn and rendered."""
        return bool(self.formats - {"json", "xlsx"})

    @property
    def is_json_alone(self) -> bool:
        """Whether there is neither a report nor a workbook to make."""
        return self.formats == {"json"}
