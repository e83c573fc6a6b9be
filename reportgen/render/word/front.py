"""The cover and the contents."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass

from reportgen.render.brand import Brand
from reportgen.render.report import Report
from reportgen.render.word import nodes
from reportgen.render.word.nodes import TAB, Node, paragraph, raw, text
from reportgen.render.word.package import colour_of
from reportgen.words import _, say, worded
from reportgen.words.credits import ADDRESS, Credit
from reportgen.words.formats import date
from reportgen.words.terms import term

_LINES_OF_A_PAGE = 62  # longer contents list the chapters alone


@dataclass(frozen=True)
class Heading:
    """A line of the contents."""

    id: str
    level: int
    number: str
    title: Sequence[Node]


def headline(signal: str, words: str) -> list[Node]:
    """A verdict after its signal."""
    label = worded(term(signal, "signal"))
    return [text(f"\xa0{label}\xa0", f"Signal {signal}"), text(f" {words}")]


def cover(report: Report, brand: Brand, logo: tuple[bytes, float] | None) -> list[Node]:
    """The title on the project's colour, then the verdict, the facts and the publisher."""
    band = [
        paragraph("Cover Kind", text(worded(report.kind))),
        paragraph("Long Title" if report.has_long_title else "Title", text(report.title)),
    ]
    if report.description:
        short = textwrap.shorten(report.description, 420, placeholder="…")
        band.append(paragraph("Subtitle", text(short)))
    blocks = nodes.grid(
        [[band]],
        [nodes.TEXT_WIDTH],
        row='<w:trHeight w:val="7400" w:hRule="atLeast"/>',
        cell=nodes.fill(colour_of(brand))
        + f'<w:tcMar>{nodes.margins(0, 600, 0)}</w:tcMar><w:vAlign w:val="center"/>',
    )
    if report.signal and report.headline:
        blocks.append(paragraph("Cover Verdict", *headline(report.signal, worded(report.headline))))
    for name, value in [*report.facts, *([(_("Date"), date(brand.date))] if brand.date else [])]:
        label = text(worded(name), "Label")
        blocks.append(paragraph("Cover Fact", label, TAB, *_fact(value)))
    if logo:
        blocks.append(paragraph("Logo", nodes.picture(logo[0], say("Logo"), logo[1])))
    if brand.project.organisation:
        blocks.append(paragraph("Publisher", text(brand.project.organisation)))
    return blocks


def _fact(value: str) -> list[Node]:
    before, name, after = value.parts if isinstance(value, Credit) else (worded(value), "", "")
    link = nodes.node("Link", [nodes.attributes(), [text(name)], [ADDRESS, ""]])
    return [text(before), link, text(after)] if name else [text(before)]


def _for_word_alone(xml: str) -> Node:
    """Markup that Word reads and LibreOffice skips.

    LibreOffice freezes the page numbers inside a contents field, and fills in those outside.
    """
    return raw(
        '<mc:AlternateContent xmlns:w15="http://schemas.microsoft.com/office/word/2012/wordml" '
        'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006">'
        f'<mc:Choice Requires="w15">{xml}</mc:Choice><mc:Fallback/></mc:AlternateContent>'
    )


def contents(headings: Sequence[Heading]) -> list[Node]:
    """The table of contents. The program that opens the file adds the page numbers."""
    depth = 2 if len(headings) <= _LINES_OF_A_PAGE else 1
    headings, lines = [heading for heading in headings if heading.level <= depth], []
    for heading in headings:
        page = nodes.field(rf"PAGEREF {nodes.bookmark_name(heading.id)} \h", text(" "))
        line = [text(heading.number), TAB, *heading.title, TAB, *page]
        lines.append(nodes.linked(heading.id, line))
    lines[0].insert(0, _for_word_alone(nodes.field_start(rf'TOC \o "1-{depth}" \h \z \u')))
    lines[-1].append(_for_word_alone(nodes.FIELD_END))
    return [
        paragraph("TOC Heading", text(say("Contents"))),
        *(paragraph(f"toc {h.level}", *line) for h, line in zip(headings, lines, strict=True)),
    ]
