"""The settings that add the author's own chapters to a report, and leave ours out."""

from typing import Annotated

from pydantic import BeforeValidator

from reportgen.config.fields import File, Identifier, Lower, Model, OneOrMore

ChapterId = Annotated[Identifier, Lower]


def _as_list(value: object) -> object:
    """Expand the short forms: one chapter without a list, and a chapter as its file alone."""
    listed = [value] if isinstance(value, str | dict) else value
    if not isinstance(listed, list):
        return listed
    return [{"file": one} if isinstance(one, str) else one for one in listed]


class AddedChapter(Model):
    """A chapter of your own."""

    file: File
    """A Markdown file (.md), or a Jinja template of one (.md.j2)."""
    after: ChapterId | None = None
    """The chapter that it follows. By default it comes just before the steps to a decision."""
    id: ChapterId | None = None
    """The name by which other chapters refer to it. The default comes from the file's name."""


class Chapters(Model):
    """What to add to the report, and what to leave out."""

    add: Annotated[tuple[AddedChapter, ...], BeforeValidator(_as_list)] = ()
    """Your own chapters, each with its file."""
    omit: Annotated[tuple[ChapterId, ...], OneOrMore] = ()
    """The ids of chapters, or `annex`."""
