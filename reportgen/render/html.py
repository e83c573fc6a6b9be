"""The built-in engine: chapters as numbered HTML."""

import base64
import itertools
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

from markdown_it import MarkdownIt
from markupsafe import Markup

from reportgen.analysis.results import Results
from reportgen.caching.cache import NO_CACHE, Cache
from reportgen.render.chapters.pictures import OwnPicture
from reportgen.render.document import Column, Document, Numbered, Rows, resolve, slug_of
from reportgen.render.drawing.picture import Picture
from reportgen.render.references import WORKS
from reportgen.render.templating import environment
from reportgen.render.web.on_screen import OnScreen, on_screen
from reportgen.render.web.what_if import what_if
from reportgen.words import worded
from reportgen.words.escaping import markdown_text
from reportgen.words.terms import term

_WEB_ONLY = re.compile(r"<!--web-->.*?<!--/web-->")
# The longest summary, in letters, for each density.
_DENSITIES = {"airy": 2100, "roomy": 2700, "dense": 3300}


@dataclass(frozen=True)
class Section:
    """A numbered chapter or section, for the contents."""

    anchor: str
    number: str
    title: str
    sections: tuple["Section", ...] = ()
    body: str = ""

    @property
    def is_annex(self) -> bool:
        """Whether it has a letter in place of a number."""
        return self.number[:1].isalpha()

    @property
    def on_paper(self) -> "Section":
        """The section without the parts that only the web page has."""
        return replace(self, body=Markup(_WEB_ONLY.sub("", self.body)))

    @property
    def density(self) -> str:
        """How tightly a summary of this length must be set to fit one page."""
        letters = len(Markup(self.body).striptags())
        return next((name for name, most in _DENSITIES.items() if letters <= most), "densest")


@cache
def _typeset(tex: str) -> str:
    """The address of an equation as an image, a space, and its width in ems.

    WeasyPrint has no MathML.
    """
    import ziamath

    ziamath.config.svg2 = False
    ziamath.config.precision = 2
    math = ziamath.Latex(tex, size=20)
    data = base64.b64encode(math.svg().encode()).decode()
    return f"data:image/svg+xml;base64,{data} {math.getsize()[0] / 20}"


class HtmlDocument(Document):
    """Marks up with the macros of `layouts/macros.html.j2`."""

    def __init__(self, subject: Any, overrides: Path | None, cache: Cache = NO_CACHE) -> None:
        super().__init__(subject)
        self._cache = cache
        self._layouts = environment(overrides, False)
        self._screens: dict[str, OnScreen] = {}

    def drawn(self, item: Numbered, picture: Picture) -> None:
        """Keep what the web page adds to a figure: its version for telephones, and its links."""
        if picture.narrow:
            self.figures[f"{item.slug}-narrow"] = picture.narrow.svg
        points = self.subject.points if picture.spots else ()
        pages = [(point.id, "index.html") for point in points]
        self._screens[item.slug] = on_screen(picture, picture.narrow, pages)

    def _html(self, macro: str, *arguments: Any, layout: str = "macros") -> str:
        """A macro's HTML on one line, so that Markdown passes it through untouched."""
        macros = self._layouts.get_template(f"layouts/{layout}.html.j2").module
        return re.sub(r"\s*\n\s*", " ", str(getattr(macros, macro)(*arguments))).strip()

    def what_if_panel(self) -> Markup:
        panel = isinstance(self.subject, Results) and what_if(self.subject)
        return _web_only(self._html("panel", panel, layout="what_if")) if panel else Markup()

    def what_if_link(self) -> Markup:
        panel = isinstance(self.subject, Results) and what_if(self.subject)
        return _web_only(self._html("link", layout="what_if")) if panel else Markup()

    def mark_figure(
        self, item: Numbered, caption: str, alt: str, size: tuple[int, ...], aside: bool
    ) -> str:
        item = replace(item, screen=self._screens.get(item.slug, item.screen))
        return self._html("figure", item, caption, alt, size, aside)

    def mark_own_figure(self, item: Numbered, caption: str, alt: str, picture: OwnPicture) -> str:
        layout = self._layouts.get_template("layouts/own_figure.html.j2")
        html = layout.render(item=item, caption=caption, alt=alt, picture=picture)
        return re.sub(r"\s*\n\s*", " ", html).strip()

    def mark_table(
        self, item: Numbered, caption: str, columns: Sequence[Column], cells: Rows
    ) -> str:
        compares_places = not isinstance(self.subject, Results)
        item = replace(item, is_sortable=compares_places and len(cells) > 1)
        return self._html("table", item, caption, columns, cells)

    def mark_equation(self, item: Numbered, tex: str, alt: str) -> str:
        address, width = self._cache.text(_typeset, tex).split()
        return self._html("equation", item, address, float(width), alt)

    def mark_callout(self, kind: str, title: str, body: str) -> str:
        return f"{self._html('callout_start', kind, title)}\n\n{body}\n\n</div>"

    def mark_headline(self, signal: str, headline: str) -> str:
        word = worded(term(signal, "signal"))
        return Markup('<span class="signal {}">{}</span> {}').format(signal, word, headline)

    def mark_key_figures(self, figures: Sequence[Sequence[str]]) -> str:
        """Mark up key figures. A note joins the unit, since a user's macro takes three texts."""
        noted = Markup('{} <span class="note">{}</span>')
        rows = [
            (label, value, noted.format(unit, *note) if any(note) else unit)
            for label, value, unit, *note in figures
        ]
        return self._html("key_figures", rows)

    def mark_citation(self, key: str, brackets: bool) -> str:
        work = WORKS[key]
        label = f"{work.names} {work.year}" if brackets else f"{work.names} ({work.year})"
        link = f"[{markdown_text(label)}](#ref-{key})"
        return f"({link})" if brackets else link

    def target(self, anchor: str, text: str) -> Markup:
        return Markup(f'<span id="{slug_of(anchor)}">{markdown_text(text)}</span>')

    def mark_references(self) -> str:
        return self._html("references", {k: w for k, w in WORKS.items() if k in self.cited})

    def chapters(self, markdown: Mapping[str, tuple[str, str]]) -> list[Section]:
        """Number and convert the chapters, given as id: (title, Markdown)."""
        labels = {slug: item.label for slug, item in self.items.items()}
        numbers = self.numbers(markdown)
        labels |= {id: self.chapter_label(id, number) for id, number in numbers.items()}
        links = {slug_of(id): f"[{markdown_text(text)}](#{id})" for id, text in labels.items()}
        return [
            _chapter(id, numbers[id], title, resolve(text, links))
            for id, (title, text) in markdown.items()
        ]


def _web_only(html: str) -> Markup:
    return Markup(f"\n\n<!--web-->{html}<!--/web-->\n\n")


def _chapter(id: str, number: str, title: str, text: str) -> Section:
    parser = MarkdownIt("commonmark").enable("table")
    tokens = parser.parse(text)
    sections: list[Section] = []
    for opening, inline in itertools.pairwise(tokens):
        if opening.type == "heading_open" and opening.tag == "h3":
            words = "".join(child.content for child in inline.children or [])
            section = Section(f"{id}-{len(sections) + 1}", f"{number}.{len(sections) + 1}", words)
            opening.attrSet("id", section.anchor)
            label = parser.parseInline(f'<span class="number">{section.number}</span> ')[0]
            inline.children = [*(label.children or []), *(inline.children or [])]
            sections.append(section)
    body = Markup(parser.renderer.render(tokens, parser.options, {}))
    return Section(id, number, title, tuple(sections), body)
