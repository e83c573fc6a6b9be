"""The brief: page one, and one page of the figures that matter most, from a finished report."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from markupsafe import Markup

from reportgen.analysis.coast.group import Group
from reportgen.analysis.results import Results
from reportgen.render.brand import Brand
from reportgen.render.document import slug_of
from reportgen.render.html import HtmlDocument, Section
from reportgen.render.report import Report
from reportgen.words import _p, worded

FILE = "brief.pdf"
_MOST_POINTS = 12  # the table and ranking of so many points fit on the second page
# The figures of a site's second page, the most wanted first. One of each row is taken if it fits.
_WANTED = (
    ("summary.costs",),
    ("island.values", "economics.scenarios"),
    ("at_plant.rays", "at_plant.months", "climate.months"),
    ("economics.scenarios", "at_plant.months", "climate.months"),
    ("converters.comparison",),
)
_ALIKE = {"at_plant.months", "climate.months"}
_ROOM_MM, _WORDS_MM = 245, 19  # for all the figures, and for the finding and caption of each
_MM_PER_LETTER = 0.03  # of the facts at the foot of the page
_MM_PER_PIXEL = 25.4 / 96
_REFERENCE = re.compile(r"(\s\()?<ref:([\w-]+)>(?(1)\))")
_SENTENCE_START = re.compile(r"(?:^|[.?!]\**\s|\n\n)\s*$")
_LINK = re.compile(r'<a href="#([^"]*)">(.*?)</a>', re.DOTALL)


def is_made_for(report: Report) -> bool:
    """A site has a brief, and so has a comparison of a few points. An atlas has none."""
    if isinstance(report.subject, Group):
        return len(report.subject.points) <= _MOST_POINTS
    return isinstance(report.subject, Results)


def chosen_figures(heights_mm: Mapping[str, float], room: float = _ROOM_MM) -> list[str]:
    """The ids of the figures for a site's second page, chosen from those in its report."""
    chosen: list[str] = []
    for row in _WANTED:
        shown = {*chosen, *(_ALIKE if _ALIKE.intersection(chosen) else ())}
        for id in (id for id in row if id in heights_mm and id not in shown):
            if heights_mm[id] + _WORDS_MM <= room:
                chosen.append(id)
                room -= heights_mm[id] + _WORDS_MM
                break
    return chosen


def pages(
    report: Report, brand: Brand, whole: HtmlDocument
) -> tuple[Sequence[Section], dict[str, str]]:
    """The brief's two pages and their figures, which `whole` has drawn already."""
    document = HtmlDocument(report.subject, brand.overrides)
    document.figures, document.sizes = dict(whole.figures), whole.sizes
    ids = [id for row in (*_WANTED, ("group.ranking",)) for id in row if whole.is_printed(id)]
    first = next(iter(report.chapters))
    opening = report.alone(first, document, brand)
    heights = {
        id: whole.sizes[slug_of(id)][1] * _MM_PER_PIXEL for id in ids if not document.is_printed(id)
    }
    is_group = isinstance(report.subject, Group)
    template = "brief/points.md.j2" if is_group else "brief/site.md.j2"
    letters = sum(len(name) + len(value) for name, value in report.facts)
    room = _ROOM_MM - letters * _MM_PER_LETTER
    chosen = list(heights) if is_group else chosen_figures(heights, room)
    given = replace(report, context={**report.context, "chosen": chosen})
    texts = {first: opening, "brief": given.alone(first, document, brand, template)}
    markdown = {id: ("", _pointing_to_report(text, document)) for id, text in texts.items()}
    sections = [
        replace(section, body=_without_loose_links(section.body, document))
        for section in document.chapters(markdown)
    ]
    return sections, {slug: svg for slug, svg in whole.figures.items() if slug in document.items}


def _pointing_to_report(markdown: str, document: HtmlDocument) -> str:
    """Reword references to what the brief lacks as "the full report"; drop bracketed ones."""
    name = worded(_p("in place of Chapter 2", "the full report"))

    def mended(found: re.Match[str]) -> str:
        if found[2] in document.items:
            return found[0]
        if found[1]:
            return ""
        opens_sentence = _SENTENCE_START.search(markdown[: found.start()])
        return name[0].upper() + name[1:] if opens_sentence else name

    return _REFERENCE.sub(mended, markdown)


def _without_loose_links(html: str, document: HtmlDocument) -> Markup:
    """Keep only the words of links to what the brief lacks, such as the glossary."""
    return Markup(_LINK.sub(lambda link: link[0] if link[1] in document.items else link[2], html))
