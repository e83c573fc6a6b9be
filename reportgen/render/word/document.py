"""The macros for Word. Each leaves a mark in the Markdown, and keeps what is to take its place."""

import importlib
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from markupsafe import Markup

from reportgen.errors import ReportgenError
from reportgen.figures.kit.style import WIDTH_MM
from reportgen.render.chapters.pictures import OwnPicture
from reportgen.render.document import Column, Document, Numbered, Rows, slug_of
from reportgen.render.references import WORKS
from reportgen.render.word import front, nodes, pictures, tables
from reportgen.render.word.nodes import GAP, TEXT_WIDTH, Node, node, paragraph, text
from reportgen.render.word.styles import BOXES, RULE, SIGNALS
from reportgen.words.formats import listed

END = "word:end"
_ASIDE_WIDTH, _GUTTER = 3460, 200  # in twentieths of a point
_RAISED = re.compile(r"(?<!\\left)\(([^()]*)(?<!\\right)\)(?=[\^_])")


@dataclass(frozen=True)
class Box:
    """A callout, which holds the blocks from its mark to the next `END`."""

    kind: str
    title: str

    def around(self, body: Sequence[Node]) -> list[Node]:
        """Put some blocks in a cell with a coloured edge. Warnings and notes may span pages."""
        kind, _space, signal = self.kind.partition(" ")
        line, background = SIGNALS.get(signal) or BOXES.get(kind, BOXES["note"])
        if signal in SIGNALS:
            title = [paragraph("Verdict", *front.headline(signal, self.title))]
        else:
            title = [paragraph("Box Title", text(self.title))] if self.title else []
        return nodes.grid(
            [[[*title, *body]]],
            [TEXT_WIDTH],
            row="" if kind in ("warning", "note") else "<w:cantSplit/>",
            cell=f"<w:tcBorders>{nodes.border('left', 18, line)}</w:tcBorders>"
            f"{nodes.fill(background)}<w:tcMar>{nodes.margins(110, 180, 10)}</w:tcMar>",
        )


def _portable(tex: str) -> str:
    """Rewrite TeX so that LibreOffice shows it too.

    LibreOffice cuts a formula short at a bare bracket with a power, and drops wide spaces.
    """
    return _RAISED.sub(r"{\\left(\1\\right)}", tex).replace(r"\qquad", "\\text{\u2003\u2003}")


def _number(item: Numbered, style: str = "") -> list[Node]:
    return nodes.field(rf"SEQ {item.kind}{item.letter} \* ARABIC", text(str(item.number)), style)


def _caption(style: str, item: Numbered, caption: str) -> Node:
    before, _digits, after = item.label.partition(str(item.number))
    label = nodes.bookmarked(item.slug, [text(before), *_number(item, "Label"), text(after)])
    strong = node("Span", [nodes.attributes(custom_style="Label"), [*label, text(".")]])
    return paragraph(style, strong, text(f" {caption}"))


def _side_by_side(cells: list[list[Node]], across: int, width: int) -> list[Node]:
    """Key figures in rows, each under a rule."""
    cells = cells + [[]] * (-len(cells) % across)
    rows = [cells[n : n + across] for n in range(0, len(cells), across)]
    look = f"<w:tcBorders>{nodes.border('top', 4, RULE)}</w:tcBorders>"
    look += f"<w:tcMar>{nodes.margins(0, 60, 40)}</w:tcMar>"
    return nodes.grid(rows, [width // across] * across, cell=look) if rows else []


class WordDocument(Document):
    """Marks up for Word. A mark is a link such as `<word:3>`, which escaped text cannot spell."""

    def __init__(self, subject: Any, twin: Document | None = None) -> None:
        super().__init__(subject, twin)
        self.pieces: dict[str, list[Node] | Box] = {}
        self._drawn_by: dict[str, str] = {}
        # The latest key figures: their mark and their cells.
        self._key_figures: tuple[str, list[list[Node]]] = "", []

    def _mark(self, piece: list[Node] | Box) -> str:
        address = f"word:{len(self.pieces)}"
        self.pieces[address] = piece
        return f"<{address}>"

    def figure(self, id: str, caption: str, alt: str, aside: bool = False) -> Markup:
        self._drawn_by[slug_of(id)] = id
        return super().figure(id, caption, alt, aside)

    def _function(self, item: Numbered) -> Any:
        module, _dot, name = self._drawn_by[item.slug].partition(".")
        return getattr(importlib.import_module(f"reportgen.figures.{module}"), name)

    def mark_figure(
        self, item: Numbered, caption: str, alt: str, size: tuple[int, ...], aside: bool
    ) -> str:
        """Mark up a figure and its caption.

        No figure floats, since LibreOffice loses a reference to a floating caption. A small figure
        that follows key figures shares a table with them.
        """
        png = pictures.figure_png(self._function(item), self.subject)
        widest = _ASIDE_WIDTH / 20 * 25.4 / 72 if aside else WIDTH_MM
        picture = nodes.picture(png, alt, min(size[0] * 25.4 / 96, widest))
        figure = [paragraph("Figure", picture), _caption("caption", item, caption)]
        address, cells = self._key_figures
        if not (aside and address == next(reversed(self.pieces), None)):
            return self._mark(figure)
        widths = [TEXT_WIDTH - _ASIDE_WIDTH, _ASIDE_WIDTH]
        keys = _side_by_side(cells, 2, widths[0] - _GUTTER)
        self.pieces[address], self._key_figures = nodes.grid([[keys, figure]], widths), ("", [])
        return ""

    def mark_own_figure(self, item: Numbered, caption: str, alt: str, picture: OwnPicture) -> str:
        address = pictures.bitmap_address(picture)
        if address is None:
            raise ReportgenError(
                f"the SVG picture '{caption}' cannot be drawn for Word. That needs pypdfium2 and "
                "the Pango library. A PNG picture needs neither."
            )
        image = nodes.image(address, alt, picture.width_mm)
        return self._mark([paragraph("Figure", image), _caption("caption", item, caption)])

    def mark_table(
        self, item: Numbered, caption: str, columns: Sequence[Column], cells: Rows
    ) -> str:
        heading = _caption("Table Caption", item, caption)
        return self._mark([heading, tables.table(columns, cells), GAP])

    def mark_equation(self, item: Numbered, tex: str, alt: str) -> str:
        formula = paragraph("Equation", node("Math", [node("DisplayMath"), _portable(tex)]))
        number = nodes.bookmarked(item.slug, _number(item))
        cells = [[formula], [paragraph("Equation Number", text("("), *number, text(")"))]]
        centred = '<w:vAlign w:val="center"/>'
        return self._mark(
            nodes.grid([cells], [TEXT_WIDTH - 600, 600], cell=centred, description=alt)
        )

    def mark_callout(self, kind: str, title: str, body: str) -> str:
        return f"{self._mark(Box(kind, title))}\n\n{body}\n\n<{END}>"

    def mark_headline(self, signal: str, headline: str) -> str:
        return headline  # its box adds the signal

    def mark_key_figures(self, figures: Sequence[Sequence[str]]) -> str:
        cells: list[list[Node]] = [
            [
                paragraph("Key Label", text(label)),
                paragraph("Key Figure", text(str(value)), text(f" {unit}", "Unit")),
                *(paragraph("Key Note", text(words)) for words in note if words),
            ]
            for label, value, unit, *note in figures
        ]
        mark = self._mark(_side_by_side(cells, 4 if len(cells) == 4 else 3, TEXT_WIDTH))
        self._key_figures = mark.strip("<>"), cells
        return mark

    def mark_citation(self, key: str, brackets: bool) -> str:
        work = WORKS[key]
        label = f"({work.names} {work.year})" if brackets else f"{work.names} ({work.year})"
        link = nodes.linked(f"work {key}", [text(label)])
        return self._mark([node("Span", [nodes.attributes(), link])])

    def mark_references(self) -> str:
        entries = []
        for key, work in WORKS.items():
            if key in self.cited:
                start = text(f"{listed(work.authors)} ({work.year}). {work.title}. ")
                rest = node("Emph", [text(work.published_in)]), text(".")
                marked = nodes.bookmarked(f"work {key}", [start])
                entries.append(paragraph("Bibliography", *marked, *rest))
        return self._mark(entries)

    def reference_to(self, item: Numbered) -> list[Node]:
        """A field that follows its figure, table or equation when a reader adds another."""
        code = rf"REF {nodes.bookmark_name(item.slug)} \h \* MERGEFORMAT"
        if item.kind != "Equation":
            return nodes.field(code, text(item.label))
        before, digits, after = item.label.partition(str(item.number))
        return [text(before), *nodes.field(code, text(digits)), text(after)]
