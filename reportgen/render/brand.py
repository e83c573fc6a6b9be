"""The project's own look: its logo, colour, date and templates."""

import base64
import datetime
import os
from dataclasses import dataclass, field, replace
from pathlib import Path
from xml.etree import ElementTree

from reportgen import limits, shipped
from reportgen.config.site import Project
from reportgen.context import Context
from reportgen.errors import ReportgenError, bad_input
from reportgen.render.languages.editions import Edition, catalogues
from reportgen.text import read_bytes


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
        """The same for each language of the page, with the project's own text in it."""
        return [
            replace(self, project=self.project.in_language(edition.code), edition=edition)
            for edition in (replace(self.edition, code=code) for code in self.edition.codes)
        ]


def load_brand(project: Project, folder: Path, codes: tuple[str, ...] | None = None) -> Brand:
    """Read what the project in a folder of site files refers to. `codes` are a site's languages."""
    codes = codes or project.codes
    edition = Edition(codes[0], codes, catalogues(codes, folder))
    logo = _logo(folder / project.logo) if project.logo else None
    return Brand(project, logo, project.date or _source_date(), overrides_for(folder), edition)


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


def _logo(path: Path) -> str:
    from PIL import Image

    if not path.is_file():
        raise bad_input(path, "the logo is not there. Its path is relative to _project.yml.")
    data = read_bytes(path, limits.LOGO_BYTES)
    try:
        if path.suffix.lower() == ".svg":
            kind = "svg+xml" if ElementTree.fromstring(data).tag.endswith("}svg") else None
        else:
            with Image.open(path, formats=["PNG", "JPEG"]) as image:
                image.load()
                kind = str(image.format).lower()
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
        kind = None
    if kind is None:
        raise bad_input(path, "the logo cannot be read. Give a PNG, JPEG or SVG file.")
    return f"data:image/{kind};base64,{base64.b64encode(data).decode()}"
