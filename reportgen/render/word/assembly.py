"""A report's chapters, put together as one Word file."""

from collections.abc import Sequence
from typing import Any

from markupsafe import Markup

from reportgen.errors import ReportgenError
from reportgen.render.brand import Brand
from reportgen.render.document import Document, resolve, slug_of
from reportgen.render.report import Report
from reportgen.render.word import front, nodes, package, pandoc, pictures
from reportgen.render.word.document import END, Box, WordDocument
from reportgen.render.word.nodes import Node, node, text
from reportgen.render.word.styles import ANNEX_HEADINGS
from reportgen.words import _
from reportgen.words.escaping import markdown_text

_NO_LOGO = _(
    "The Word file has no logo, because its SVG could not be drawn. That needs pypdfium2 and the "
    "Pango library, and an SVG that refers to no other file. A PNG logo needs none of these."
)
_ALLOWED = {"Link": ("http:", "https:", "mailto:"), "Image": ("data:image/png", "data:image/jpeg")}
_NEW_PAGE = nodes.raw_block(
    '<w:p><w:pPr><w:pStyle w:val="Gap"/><w:keepNext/><w:pageBreakBefore/></w:pPr></w:p>'
)


def write_docx(report: Report, brand: Brand, twin: Document) -> tuple[bytes, list[str]]:
    """The file, and its flaws. `twin` is the same report in another engine."""
    document = WordDocument(report.subject, twin)
    chapters = report.markdown(document, brand)
    marks = {slug_of(id): f"<ref:{id}>" for id in (*document.items, *chapters)}
    markdown = "\n\n".join(
        f"<chapter:{id}>\n\n## {markdown_text(title)}\n\n{resolve(body, marks)}"
        for id, (title, body) in chapters.items()
    )
    tree = pandoc.read(nodes.legal(markdown))
    body = _Body(document, list(chapters), report.is_brief)
    blocks = body.filled(tree["blocks"])
    logo = pictures.logo_png(brand.logo) if brand.logo else None
    tree["blocks"] = [*front.cover(report, brand, logo), *front.contents(body.headings), *blocks]
    data = pandoc.write(tree, package.reference(report, brand))
    return package.finished(data, report, brand), [_NO_LOGO] if brand.logo and not logo else []


def _address(element: Any) -> str:
    """The address of a link, or of a paragraph that is only a link; otherwise empty."""
    if isinstance(element, dict) and element["t"] in ("Para", "Plain") and len(element["c"]) == 1:
        element = element["c"][0]
    return element["c"][2][0] if isinstance(element, dict) and element["t"] == "Link" else ""


class _Body:
    """Puts the pieces in place of their marks, and numbers the headings."""

    def __init__(self, document: WordDocument, chapters: Sequence[str], is_brief: bool) -> None:
        self.document, self.chapters, self.is_brief = document, chapters, is_brief
        self.numbers = document.numbers(chapters)
        self.headings: list[front.Heading] = []
        self.chapter = self.section = 0
        self.opening = False  # the next heading is a chapter's

    def filled(self, elements: list[Any]) -> list[Any]:
        """A list from pandoc's tree, with each mark replaced by its piece."""
        done: list[Any] = []
        boxes: list[tuple[Box, int]] = []
        for element in elements:
            address = _address(element)
            piece = self.document.pieces.get(address)
            if isinstance(piece, Box):
                boxes.append((piece, len(done)))
            elif address == END:
                if not boxes:
                    problem = "a template's callout starts inside a list or a quotation."
                    raise ReportgenError(problem)
                box, start = boxes.pop()
                done[start:] = box.around(done[start:])
            elif address.startswith("chapter:"):
                self.chapter, self.section, self.opening = self.chapter + 1, 0, True
                done += [_NEW_PAGE] if self.chapter <= 2 and not self.is_brief else []
            elif piece is not None and (element["t"] == "Link" or not _is_inline(piece)):
                done += piece
            elif isinstance(element, dict):
                done += self._element(element)
            else:
                done.append(self.filled(element) if isinstance(element, list) else element)
        return done

    def _element(self, element: Node) -> list[Node]:
        kind, content = element["t"], element.get("c")
        if not isinstance(content, list):
            return [element]
        if kind == "Header":
            return [self._heading(content[0], self.filled(content[2]))]
        if kind in ("RawBlock", "RawInline"):  # HTML in a user's template: its words are kept
            words = Markup(content[1]).striptags()
            return [node("Para", [text(words)])] if words and kind == "RawBlock" else []
        if kind == "Link" and content[2][0].startswith("ref:"):
            return self._reference(content[2][0].removeprefix("ref:"))
        if kind in _ALLOWED and not content[2][0].startswith(_ALLOWED[kind]):
            return self.filled(content[1])  # the file travels without its neighbours
        return [node(kind, self.filled(content))]

    def _reference(self, id: str) -> list[Node]:
        if id not in self.chapters:
            return self.document.reference_to(self.document.items[id])
        return nodes.linked(id, [text(self.document.chapter_label(id, self.numbers[id]))])

    def _heading(self, depth: int, title: list[Node]) -> Node:
        level = 1 if self.opening else max(depth - 1, 2)
        self.opening = False
        if level <= 2:
            chapter = self.chapters[self.chapter - 1]
            is_annex = chapter in self.document.letters
            self.section += level - 1
            number = f"{self.numbers[chapter]}.{self.section}".removesuffix(".0")
            id = chapter if level == 1 else f"section {number}"
            if level == 1 or not is_annex:
                self.headings.append(front.Heading(id, level, number, title))
            title = nodes.bookmarked(id, title)
            if is_annex:
                return nodes.paragraph(ANNEX_HEADINGS[level - 1], *title)
        return node("Header", [level, nodes.attributes(), title])


def _is_inline(piece: Sequence[Node]) -> bool:
    return bool(piece) and piece[0]["t"] == "Span"
