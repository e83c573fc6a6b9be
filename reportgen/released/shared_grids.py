"""Reading many points of a grid, as release 0.2.0 offered it.

A `Sharing` only made reading faster. Readers no longer look for one, and give the same records.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext, suppress
from dataclasses import dataclass, field
from typing import Any, TypeVar

from reportgen.analysis.coast.region import Region
from reportgen.caching.store import PageStore
from reportgen.config.site import Site
from reportgen.pipeline.region_map import region_of
from reportgen.readers.archives import UnpackedPaths
from reportgen.readers.grids.many_points import SharedGrid, open_shared

T = TypeVar("T")


@dataclass
class Sharing:
    """What is kept from one place to the next, until `stack` is closed."""

    stack: ExitStack
    positions: Sequence[tuple[float, float]]
    mapped: Sequence[tuple[float, float]] = ()
    files: int = 1
    _kept: dict[Hashable, Any] = field(default_factory=dict)

    def once(self, key: Hashable, enter: Callable[[], AbstractContextManager[T]]) -> Any:
        """What a context gives, entered the first time that it is asked for."""
        if key not in self._kept:
            self._kept[key] = self.stack.enter_context(enter())
        return self._kept[key]

    def in_use(self) -> AbstractContextManager[None]:
        """A context in which to read."""
        return nullcontext()


def current() -> None:
    """The sharing that readers use, which is none."""


def holding(dataset: T, sharing: Sharing) -> T:
    """A dataset that answers exactly as its file does."""
    return dataset


class Grid(SharedGrid):
    """Files that several sites read."""

    def __init__(self, sharing: Sharing | None, files: UnpackedPaths | None = None) -> None:
        self.sharing, self.files = sharing, files

    def region(self, store: PageStore) -> Region | None:
        """The map of a group, which is kept in the cache too."""
        with suppress(Exception):
            return region_of(store, self.blocks(store.site))
        return None


@contextmanager
def opened(sites: Sequence[Site], groups: Sequence[Site]) -> Iterator[Grid | None]:
    """The files that these sites share, and that these groups map. None unless they are grids."""
    with open_shared(sites, groups) as grid:
        yield Grid(None, grid.files) if grid else None
