"""The project's own look: its logo, colour, date and templates."""

import datetime
import os
from dataclasses import dataclass, field, replace
from pathlib import Path

from reportgen import shipped
from reportgen.config.site import Project
from reportgen.context import Context
from reportgen.errors import ReportgenError
from reportgen.render.languages.editions import Edition, edition_for
from reportgen.render.logo import read_logo
from reportgen.words import _

_LEAST_CONTRAST = 3  # what WCAG 2 asks of large text


@dataclass(frozen=True)
class Brand:
    """All that a page needs from outside the results."""

    project: Project
    logo: str | None  # as a data: address
    date: datetime.date | None
    overrides: Path | None
    edition: Edition = field(default_factory=Edition)
    context: Context = field(default_factory=Context, compare=False)

    def in_each_language(self) -> list["Brand"]:
        """A brand for each language of the page, with the project's own text in that language."""
        return [
            replace(self, project=self.project.in_language(edition.code), edition=edition)
            for edition in (replace(self.edition, code=code) for code in self.edition.codes)
        ]

    def catalogue_warnings(self) -> list[str]:
        """Warnings of the project's translations for this language that no report will print."""
        return self.edition.passed_over(self.overrides)

    def warnings(self) -> list[str]:
        """Warnings about the project's colour and its translations."""
        colour, found = self.project.colour, self.catalogue_warnings()
        if colour and (contrast := _contrast_with_white(colour)) < _LEAST_CONTRAST:
            found = [*found, _(
                "The project's colour, {colour}, is too light for text: its contrast with white "
                "is {contrast:.1f}, and should be at least {least:g}. Choose a darker one.",
                colour=colour, contrast=contrast, least=_LEAST_CONTRAST,
            )]  # fmt: skip
        return found


def _contrast_with_white(colour: str) -> float:
    """The contrast ratio of WCAG 2, for a colour such as #12436d."""
    parts = [part / 255 for part in bytes.fromhex(colour[1:])]
    red, green, blue = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in parts)
    return 1.05 / (0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05)


def load_brand(project: Project, folder: Path, codes: tuple[str, ...] | None = None) -> Brand:
    """Read what the project in a folder of site files refers to. `codes` are a site's languages."""
    codes = codes or project.codes
    edition = edition_for(codes, folder)
    logo = read_logo(folder / project.logo) if project.logo else None
    return Brand(project, logo, project.date or _source_date(), overrides_for(folder), edition)


def plain_brand(project: Project, codes: tuple[str, ...]) -> Brand:
    """For a site that has no folder, and so no logo, templates or catalogues of its own."""
    return Brand(project, None, _source_date(), None, edition_for(codes, None))


def overrides_for(folder: Path) -> Path | None:
    """`templates/` beside the site files, or beside their folder."""
    for candidate in (folder.resolve() / "templates", folder.resolve().parent / "templates"):
        if candidate.is_dir() and candidate != shipped.TEMPLATES.resolve():
            return candidate
    return None


def _source_date() -> datetime.date | None:
    epoch = os.environ.get("SOURCE_DATE_EPOCH")
    try:
        return datetime.datetime.fromtimestamp(int(epoch), datetime.UTC).date() if epoch else None
    except (ValueError, OverflowError, OSError):
        remedy = "Set it to whole seconds since 1970, or unset it."
        raise ReportgenError(f"SOURCE_DATE_EPOCH is '{epoch}'. {remedy}") from None
