"""What a report holds, learnt by running its templates without drawing."""

import base64
import re
from collections.abc import Sequence
from typing import Any, Self

from markupsafe import Markup

from reportgen.render.brand import Brand
from reportgen.render.document import paint
from reportgen.render.drawing.picture import Picture
from reportgen.render.fonts import with_font
from reportgen.render.html import HtmlDocument, Section
from reportgen.render.report import Report
from reportgen.render.templating import environment, static_text

Columns = Sequence[tuple[str, Sequence[Any]]]  # each with its heading


class Outline(HtmlDocument):
    """The ids of the figures, and the values of the tables by their ids."""

    figure_ids: list[str]
    columns: dict[str, Columns]
    sections: list[Section]

    @classmethod
    def of(cls, report: Report, brand: Brand, drawn: str | None = None) -> Self:
        """Run a report's templates. Only the figures whose ids start with `drawn` are drawn."""
        outline = cls(report.subject, brand.overrides)
        outline.figure_ids, outline.columns = [], {}

        def picture(id: str) -> Picture:
            outline.figure_ids.append(id)
            is_wanted = drawn and id.startswith(drawn)
            return paint(report.subject, id) if is_wanted else Picture("", "", (1, 1), False)

        outline.picture = picture
        markdown = report.markdown(outline, brand)
        outline.sections = outline.chapters(markdown) if drawn else []
        return outline

    def tabulated(self, id: str, columns: Columns) -> None:
        """Keep a table's values."""
        self.columns[id] = columns

    def mark_equation(self, *_equation: Any) -> str:
        """Skip the equation: typesetting is slow, and no outline needs it."""
        return ""


def notebook_page(report: Report, brand: Brand) -> str:
    """Page one as a fragment of HTML, with its own styles and pictures, and no links."""
    outline = Outline.of(report, brand, drawn="summary.")

    def embedded(address: re.Match[str]) -> str:
        svg = with_font(outline.figures[address[2]]).encode()
        return f'{address[1]}="data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"'

    body = re.sub(r'(src|srcset)="figures/([\w-]+)\.svg"', embedded, outline.sections[0].body)
    body = re.sub(r'(?s)<a [^>]*\bdownload\b[^>]*>.*?</a>|</?a\b[^>]*>| id="[^"]*"', "", body)
    page = environment(brand.overrides, False).get_template("layouts/notebook.html.j2")
    css = Markup(static_text(brand.overrides, "notebook.css"))
    return page.render(report=report, body=Markup(body), css=css, edition=brand.edition)
