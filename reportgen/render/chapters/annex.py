"""Collects what the chapters send to the annex.

A chapter's template keeps its details beside its finding, inside `{% call annex(title) %}`. So a
project's copy of an older chapter, which has no such call, prints all of its content once.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from markupsafe import Markup

from reportgen.render.document import Document
from reportgen.words import worded
from reportgen.words.escaping import markdown_text


def annex_of(chapter: str) -> str:
    """The id of a chapter's annex."""
    return f"annex_{chapter}"


class Annex:
    """The annexes of a report.

    Each chapter that sends anything gets an annex of its own, with the next free letter.
    """

    def __init__(self, document: Document, is_omitted: bool) -> None:
        self._document, self._is_omitted = document, is_omitted
        self._last_title: dict[str, str] = {}
        self.texts: dict[str, str] = {}  # by the id of the chapter

    @contextmanager
    def writing(self, id: str) -> Iterator[None]:
        """Number figures and tables within this annex for the length of the `with` block."""
        document = self._document
        before, document.letter = document.letter, document.letter_for(id)
        try:
            yield
        finally:
            document.letter = before

    def macro(self, chapter: str) -> Callable[..., Markup]:
        """`annex`, for the templates of one chapter."""
        document = self._document

        def annex(title: str = "", when: object = True, *, caller: Callable[[], str]) -> Markup:
            """Send the text of a `call` block to the chapter's annex.

            Successive calls with the same title make one section. If `when` is false, the text
            stays where it is, with no heading.
            """
            if not when:
                return Markup(f"\n\n{caller()}\n\n")
            heading = f"### {markdown_text(worded(title))}\n\n" if title else ""
            if document.letter or document.is_omitting:
                return Markup(f"\n\n{heading}{caller()}\n\n")
            if self._is_omitted:
                with document.omitting():
                    caller()
                return Markup("\n\n")
            with self.writing(annex_of(chapter)):
                body = str(caller()).strip()
            if body:
                opening = "" if self._last_title.get(chapter) == heading else heading
                self.texts[chapter] = f"{self.texts.get(chapter, '')}{opening}{body}\n\n"
                self._last_title[chapter] = heading
            elif chapter not in self.texts:
                del document.letters[annex_of(chapter)]
            return Markup("\n\n")

        return annex
