"""Where the figures of one report come from: the cache, this process or a second one."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from reportgen import second_process
from reportgen.analysis.coast.group import Group
from reportgen.analysis.results import Results
from reportgen.render.drawing import kept
from reportgen.render.drawing.picture import Picture
from reportgen.render.languages.editions import Edition
from reportgen.words.language import speaking

Painter = Callable[[Any, str], Picture]

_BLANK = Picture("", "", (1, 1), False)
_NEVER_DRAWN = ("notes", "description", "translations")  # of a site


def drawn_from(subject: Any) -> Any:
    """All of a report's subject but its prose, which the provenance repeats."""
    if not isinstance(subject, Results | Group):
        return subject
    site = {name: value for name, value in subject.site if name not in _NEVER_DRAWN}
    return vars(subject) | {"site": site, "provenance": None}


def _in_language(paint: Painter, subject: Any, edition: Edition, id: str) -> Picture:
    with speaking(edition.language):
        return paint(subject, id)


class Studio:
    """Hands out figures by id.

    Only the templates know which are needed. With a core to spare they first run on blanks, which
    orders each missing figure; `catch_up` draws those on both cores, and the templates run again.
    """

    def __init__(self, paint: Painter, subject: Any, edition: Edition) -> None:
        self._paint = partial(paint, subject)
        self._paint_there = partial(_in_language, paint, subject, edition)
        self._key = kept.key_of(drawn_from(subject), edition.code, edition.own.get(edition.code))
        self._second = second_process.at_hand()
        self._order: Callable[[str], second_process.Order[Picture]] | None = None
        self._orders: dict[str, second_process.Order[Picture]] = {}
        self._done: dict[str, Picture] = {}

    def picture(self, id: str) -> Picture:
        """A figure, or a blank if it is on order."""
        key = self._key and kept.key_of(self._key, id)
        if found := Picture.from_bytes(kept.get(key)):
            return found
        if self._second:
            self._order = self._order or self._second.orders_for(self._paint_there)
            self._orders[id] = self._orders.get(id) or self._order(id)
            return _BLANK
        order = self._orders.get(id)
        picture = self._done.get(id) or (order.result() if order else self._paint(id))
        if key:
            kept.put(key, picture.to_bytes())
        return picture

    def catch_up(self) -> bool:
        """Draw from the far end of the orders, and take no more. True if any blank was given."""
        self._second = None
        for id, order in reversed(self._orders.items()):
            if order.take_back():
                with suppress(Exception):  # it will fail again, in its template
                    self._done[id] = self._paint(id)
        return bool(self._orders)
