"""Where the figures of one report come from: the cache, this process or a second one."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from reportgen.analysis.coast.group import Group
from reportgen.analysis.results import Results
from reportgen.context import Context
from reportgen.parallel import Delegated, delegate
from reportgen.render.drawing.picture import Picture
from reportgen.render.languages.editions import Edition
from reportgen.words.language import speaking

Painter = Callable[[Any, str], Picture]

_BLANK = Picture("", "", (1, 1), False)
_NEVER_DRAWN = (  # the settings of a site that no figure shows
    "notes", "description", "translations", "chapters", "author", "reviewer", "revision",
)  # fmt: skip


def without_prose(subject: Any) -> Any:
    """A report's subject without its prose, so that an edited note draws no figure again."""
    if not isinstance(subject, Results | Group):
        return subject
    site = subject.site.only(type(subject.site).model_fields.keys() - _NEVER_DRAWN)
    without: dict[str, Any] = {"provenance": None} if isinstance(subject, Results) else {}
    return replace(subject, site=site, **without)  # the provenance repeats the notes


def _in_language(paint: Painter, subject: Any, edition: Edition, id: str) -> Picture:
    with speaking(edition.language):
        return paint(subject, id)


class FigureCache:
    """Gives figures by id, and draws those that the cache lacks.

    Only the templates know which figures are needed. With a core to spare, they are rendered once
    with placeholders while the second process starts on the figures. `catch_up` then draws the
    rest on both cores, and the templates are rendered again.
    """

    def __init__(
        self, paint: Painter, subject: Any, edition: Edition, context: Context | None = None
    ) -> None:
        context, subject = context or Context(), without_prose(subject)
        self._paint = partial(_in_language, paint, subject, edition)
        self._cache, self._executor = context.figures, context.executor
        self._key = self._cache.key(subject, edition.code, edition.own.get(edition.code))
        self._asked: dict[str, Delegated[Picture]] = {}
        self._done: dict[str, Picture] = {}

    def picture(self, id: str) -> Picture:
        """A figure, or a placeholder if the second process has been asked for it."""
        key = self._key and self._cache.key(self._key, id)
        if found := Picture.from_bytes(self._cache.get(key)):
            return found
        if id not in self._asked:
            self._asked[id] = delegate(self._executor, partial(self._paint, id))
        if self._executor:
            return _BLANK
        picture = self._done.get(id) or self._asked[id].result()
        if key:
            self._cache.put(key, picture.to_bytes())
        return picture

    def catch_up(self) -> bool:
        """Draw what the second process has not begun. True if any placeholder was given."""
        waiting, self._executor = self._asked if self._executor else {}, None
        for id, figure in reversed(waiting.items()):
            if figure.take_back():
                # The figure fails again in its template, which reports it.
                with suppress(Exception):
                    self._done[id] = figure.work()
        return bool(waiting)
