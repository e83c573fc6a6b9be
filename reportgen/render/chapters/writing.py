"""Runs the templates of a report, in one language and for one engine."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from reportgen.errors import bad_input
from reportgen.readers.chapters import OwnChapter
from reportgen.render import old_chapters
from reportgen.render.brand import Brand
from reportgen.render.chapters.annex import Annex, annex_of
from reportgen.render.chapters.omissions import without_references
from reportgen.render.chapters.order import ANNEX, METHODS
from reportgen.render.chapters.own import OwnText
from reportgen.render.document import Document, slug_of
from reportgen.render.templating import environment
from reportgen.text import suggestion
from reportgen.words import glossary, say, worded
from reportgen.words.escaping import markdown_text


@dataclass(frozen=True)
class Outline:
    """The fields of a `Report` that its text is written from."""

    chapters: Mapping[str, tuple[str, str]]
    context: Mapping[str, Any]
    own_context: Mapping[str, Mapping[str, Any]]
    notes: Mapping[str, Sequence[str]]
    prefaces: Mapping[str, str]
    added: Mapping[str, OwnChapter]
    annexes: Sequence[str]
    omitted: Mapping[str, tuple[str, str]]
    has_annex: bool


class Writer:
    """Gives the chapters, then the annex of each, then the chapters that are annexes as a whole."""

    def __init__(
        self, outline: Outline, document: Document, brand: Brand, details: frozenset[str]
    ) -> None:
        self._outline, self._document, self._brand = outline, document, brand
        self._env = environment(brand.overrides, True)
        self._annex = Annex(document, not outline.has_annex)
        self._context = {**outline.context, **document.macros(), "has": list(outline.chapters)}
        self._context |= {"edition": brand.edition, "details": details}
        self._context["risks_on_page_one"] = old_chapters.lists_risks(brand.overrides)
        self._own: dict[str, OwnText] = {}
        self._titles = {id: worded(title) for id, (title, _template) in outline.chapters.items()}

    def chapters(self) -> dict[str, tuple[str, str]]:
        """The title and the Markdown of each, by id."""
        outline = self._outline
        # The glossary and the references need all the other text first.
        last = METHODS if METHODS in outline.chapters else list(outline.chapters)[-1]
        self._note_omitted()
        early = [id for id in outline.chapters if id != last and id not in outline.annexes]
        bodies = {id: self._body(id) for id in early}
        for id, text in self._annex.texts.items():
            self._titles[annex_of(id)] = self._titles[id]
            bodies[annex_of(id)] = self._preface(id) + text
            bodies[id] += f"\n\n{self._render('chapters/_more.md.j2', annex_id=annex_of(id))}"
        for id in outline.annexes:
            self._document.letter_for(id)
            bodies[id] = "" if id == last else self._body(id)
        bodies = {id: without_references(text, self._gone()) for id, text in bodies.items()}
        with_links, terms = glossary.linked(bodies)
        closing = without_references(self._body(last, glossary=terms), self._gone())
        if all(term.anchor in closing for term in terms):  # an override may have no glossary
            bodies = with_links
        bodies[last] = closing
        if last in outline.omitted and not self._document.cited and not outline.notes.get(last):
            del bodies[last]
        return {id: (self._title(id), self._finished(id, bodies)) for id in bodies}

    def alone(self, id: str, template: str = "") -> str:
        """The Markdown of one chapter with its notes, or of `template` run in its place."""
        if template:
            return self._run(id, template)
        return self._with_notes(id, self._body(id))

    def _with_notes(self, id: str, text: str) -> str:
        notes = self._render("chapters/_notes.md.j2", notes=self._outline.notes.get(id))
        return f"{text}\n\n{notes}"

    def _render(self, template: str, **more: Any) -> str:
        overrides = self._brand.overrides
        variables = old_chapters.for_template(template, self._context | more, overrides)
        text = self._env.get_template(template).render(variables)
        return old_chapters.corrected(template, text, self._context, overrides, self._env)

    def _preface(self, id: str) -> str:
        template = self._outline.prefaces.get(id)
        return f"{self._render(template)}\n\n" if template else ""

    def _body(self, id: str, **more: Any) -> str:
        template = self._outline.chapters[id][1]
        if id not in self._outline.annexes:
            return self._preface(id) + self._run(id, template, **more)
        with self._annex.writing(id):
            return self._run(id, template, **more)

    def _run(self, id: str, template: str, **more: Any) -> str:
        more |= {**self._outline.own_context.get(id, {}), "annex": self._annex.macro(id)}
        if id not in self._outline.added:
            return self._render(template, **more)
        file = self._outline.added[id].in_language(self._brand.edition.code)
        text = self._own[id] = self._own[annex_of(id)] = OwnText(id, file, self._document)
        self._titles[id], body = text.convert(self._env, self._context | more)
        return body

    def _note_omitted(self) -> None:
        """Run the omitted chapters too, to learn the ids that other chapters may refer to."""
        omitted = self._document.omitted
        with self._document.omitting():
            for id, (title, template) in self._outline.omitted.items():
                if template or id in self._outline.added:
                    self._run(id, template, glossary=())
                omitted[slug_of(id)] = self._titles.get(id) or worded(title)

    def _gone(self) -> set[str]:
        """The slugs of all that is left out, and not printed in a short form either."""
        printed = {*map(slug_of, self._outline.chapters), *self._document.items}
        return self._document.omitted.keys() - printed

    def _title(self, id: str) -> str:
        title = self._titles[id]
        return say("Annex: {title}", title=title) if id in self._document.letters else title

    def _finished(self, id: str, bodies: dict[str, str]) -> str:
        """A chapter's Markdown, with the author's notes added and references checked."""
        known = [*map(slug_of, bodies), *self._document.items]
        first_annex = next(iter(self._document.letters), None)

        def reference(slug: str, words: str) -> str:
            if slug == ANNEX and first_annex:
                slug = slug_of(first_annex)
            if slug in known:
                return f"{words} (<ref:{slug}>)" if words else f"<ref:{slug}>"
            # Keep the author's sentence, without a link.
            if slug in self._document.omitted or slug == ANNEX:
                name = self._document.omitted.get(slug, say("Annex")).rstrip(".")
                return words or markdown_text(say("“{name}” (not in this report)", name=name))
            problem = f"the report has no '{slug}' to refer to. {suggestion(slug, known)}"
            raise bad_input(self._own[id].file.path, problem)

        text = bodies[id]
        if id in self._own:
            text = self._own[id].resolved(text, {*known, *self._document.omitted}, reference)
        return self._with_notes(id, text)
