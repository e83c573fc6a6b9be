"""Keeps a site's first page short, by leaving out the details that there is no room for."""

from collections.abc import Sequence
from dataclasses import replace

from markupsafe import Markup

from reportgen.render import old_chapters
from reportgen.render.brand import Brand
from reportgen.render.chapters.writing import Outline, Writer
from reportgen.render.drawing.picture import Picture
from reportgen.render.html import HtmlDocument
from reportgen.render.languages.editions import Edition
from reportgen.words.language import ENGLISH, speaking

SUMMARY = "summary"
MOST_WORDS = 250  # of English, in all but the key figures
_TITLE_WORDS = 2  # the chapter's number and title
# What page one can do without, or say in fewer words. The most important comes first.
DETAILS = (
    "slips", "cost_warnings", "additions", "warnings", "reasons", "basis", "cyclone", "terms",
    "change", "left_out", "depth", "mature", "seasons", "measuring", "converter",
)  # fmt: skip


class _Draft(HtmlDocument):
    """Draws nothing, and holds only the words that count."""

    def mark_key_figures(self, figures: Sequence[Sequence[str]]) -> str:
        return ""

    def ref(self, id: str) -> Markup:
        return Markup("Chapter 1")


def details_that_fit(outline: Outline, brand: Brand) -> frozenset[str]:
    """The details to print: each in turn is taken if the English page stays short enough."""
    taken = frozenset(DETAILS)
    if SUMMARY not in outline.chapters or old_chapters.is_in(brand.overrides):
        return taken
    if _words(outline, brand, taken) <= MOST_WORDS:
        return taken
    taken = frozenset()
    most = max(MOST_WORDS, _words(outline, brand, taken))  # the author's own text may be longer
    for detail in DETAILS:
        if _words(outline, brand, taken | {detail}) <= most:
            taken |= {detail}
    return taken


def _words(outline: Outline, brand: Brand, details: frozenset[str]) -> int:
    draft = _Draft(None, brand.overrides)
    draft.picture = lambda _id: Picture("", "", (1, 1), False)
    with speaking(ENGLISH):
        text = Writer(outline, draft, replace(brand, edition=Edition()), details).alone(SUMMARY)
    (page,) = draft.chapters({SUMMARY: ("", text)})
    return _TITLE_WORDS + len(Markup(page.body).striptags().split())
