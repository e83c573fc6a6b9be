"""The order of a site's chapters, after its `chapters` setting."""

from collections.abc import Mapping
from dataclasses import dataclass

from reportgen.analysis.chapters import TITLES
from reportgen.config.site import Site
from reportgen.readers.chapters import OwnChapter, own_chapters, plain_name
from reportgen.text import suggestion

ANNEX, METHODS = "annex", "methods"
_DEFAULT_PLACE = "decision"  # an added chapter comes before this one


@dataclass(frozen=True)
class Order:
    """Every chapter's id in order, whether or not the data supports that chapter."""

    ids: tuple[str, ...]
    added: Mapping[str, OwnChapter]
    omitted: frozenset[str]

    @property
    def annexes(self) -> tuple[str, ...]:
        """The chapters that belong to the annex as a whole."""
        return self.ids[self.ids.index(METHODS) :]


def order_of(site: Site) -> Order:
    """The order of a site's chapters. Raises an error for an id that is unknown or taken."""
    ids, added = list(TITLES), dict[str, OwnChapter]()
    follows: dict[str, str] = {}
    for index, chapter in enumerate(own_chapters(site)):
        place = ("chapters", "add", index)
        if chapter.id in ids or chapter.id.partition("_")[0] == ANNEX:
            problem = f"the id '{chapter.id}' is taken. Give it another, as in 'id: ours'."
            raise site.error((*place, "file"), problem)
        if chapter.after is None:
            position = ids.index(_DEFAULT_PLACE)
        else:
            after = _known(site, (*place, "after"), chapter.after, ids)
            follows[chapter.id] = after = METHODS if after == ANNEX else after
            position, passed = ids.index(after) + 1, {after}
            # Skip the chapters that were added here earlier.
            while position < len(ids) and follows.get(ids[position]) in passed:
                passed.add(ids[position])
                position += 1
        ids.insert(position, chapter.id)
        added[chapter.id] = chapter
    omitted = {
        _known(site, ("chapters", "omit", index), name, ids)
        for index, name in enumerate(site.chapters.omit)
    }
    if ids[0] in omitted:
        problem = f"'{ids[0]}' holds the verdict, and cannot be left out. Remove it from this list."
        raise site.error(("chapters", "omit"), problem)
    if ANNEX in omitted:
        omitted.update(ids[ids.index(METHODS) :])
    return Order(tuple(ids), added, frozenset(omitted))


def _known(site: Site, place: tuple[str | int, ...], name: str, ids: list[str]) -> str:
    if (id := plain_name(name)) not in (*ids, ANNEX):
        raise site.error(place, f"there is no chapter '{name}'. {suggestion(id, [*ids, ANNEX])}")
    return id
