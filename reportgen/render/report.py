"""A document to render, whichever engine renders it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from reportgen.render import old_chapters
from reportgen.render.brand import Brand
from reportgen.render.document import Document
from reportgen.render.templating import environment
from reportgen.words import glossary, worded


@dataclass(frozen=True)
class Report:
    """A document to render: a site's report, or the comparison of a site's points."""

    title: str
    kind: str
    description: str | None
    facts: Sequence[tuple[str, str]]  # for the cover
    parents: Sequence[tuple[str, str]]  # links upwards, as (title, address); an atlas has none
    subject: Any  # what the figures are drawn from
    chapters: Mapping[str, tuple[str, str]]  # id: (title, template)
    context: Mapping[str, Any]
    notes: Mapping[str, Sequence[str]] = field(default_factory=dict)
    downloads: Sequence[tuple[str, str]] = ()  # links to `files`, as (title, name)
    files: Mapping[str, bytes] = field(default_factory=dict)
    signal: str | None = None  # these two are the verdict, for the cover
    headline: str | None = None
    last_day: str | None = None  # of the record, as 2020-12-31
    own_context: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)  # by chapter
    prefaces: Mapping[str, str] = field(default_factory=dict)  # a template to open a chapter with

    @property
    def has_long_title(self) -> bool:
        """Whether the cover must set the title smaller."""
        return len(self.title) > 45

    @property
    def is_brief(self) -> bool:
        """Whether the contents are too short for a page of their own."""
        return len(self.chapters) < 4

    def markdown(self, document: Document, brand: Brand) -> dict[str, tuple[str, str]]:
        """Run the templates: each chapter's title and Markdown, by id."""
        env = environment(brand.overrides, True)
        context = {**self.context, **document.macros(), "has": list(self.chapters)}
        context["edition"] = brand.edition

        def body(template: str, **more: Any) -> str:
            variables = old_chapters.for_template(template, context | more, brand.overrides)
            text = env.get_template(template).render(variables)
            return old_chapters.corrected(template, text, context, brand.overrides, env)

        *early, last = self.chapters
        bodies = {id: body(self.chapters[id][1], **self.own_context.get(id, {})) for id in early}
        for id in bodies.keys() & self.prefaces:
            bodies[id] = f"{body(self.prefaces[id])}\n\n{bodies[id]}"
        with_links, terms = glossary.linked(bodies)
        bodies[last] = body(self.chapters[last][1], glossary=terms)
        if all(term.anchor in bodies[last] for term in terms):  # an override may have no glossary
            bodies |= with_links
        notes = env.get_template("chapters/_notes.md.j2")
        for id in bodies:
            bodies[id] += f"\n\n{notes.render(context, notes=self.notes.get(id))}"
        return {id: (worded(self.chapters[id][0]), text) for id, text in bodies.items()}
