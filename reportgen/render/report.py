"""A document to render, whichever engine renders it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any

from reportgen.readers.chapters import OwnChapter
from reportgen.render import page_one
from reportgen.render.brand import Brand
from reportgen.render.chapters.writing import Outline, Writer
from reportgen.render.document import Document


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
    signal: str | None = None  # this and `headline` are the verdict, for the cover
    headline: str | None = None
    last_day: str | None = None  # of the record, as 2020-12-31
    own_context: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)  # by chapter
    prefaces: Mapping[str, str] = field(default_factory=dict)  # a template to open a chapter with
    # The author's chapters, which have no template in `chapters`.
    added: Mapping[str, OwnChapter] = field(default_factory=dict)
    annexes: Sequence[str] = ()  # the chapters that are lettered as a whole
    # The omitted chapters, in the form of `chapters`. A chapter that is in both is printed in a
    # short form. One with no template is a chapter that the data does not support.
    omitted: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    has_annex: bool = True
    details: frozenset[str] | None = None  # those that fit on page one; None if not yet chosen

    @property
    def has_long_title(self) -> bool:
        """Whether the cover must set the title smaller."""
        return len(self.title) > 45

    @property
    def is_brief(self) -> bool:
        """Whether the contents are too short for a page of their own."""
        return len(self.chapters) < 4

    def markdown(self, document: Document, brand: Brand) -> dict[str, tuple[str, str]]:
        """Run the templates: the title and Markdown of each chapter and annex, by id."""
        return self._writer(document, brand).chapters()

    def alone(self, id: str, document: Document, brand: Brand, template: str = "") -> str:
        """One chapter's Markdown, or that of `template` run with the chapter's variables."""
        return self._writer(document, brand).alone(id, template)

    @property
    def outline(self) -> Outline:
        """What its text is written from."""
        return Outline(*(getattr(self, one.name) for one in fields(Outline)))

    def _writer(self, document: Document, brand: Brand) -> Writer:
        outline, details = self.outline, self.details
        if details is None:
            details = page_one.details_that_fit(outline, brand)
        return Writer(outline, document, brand, details)
