"""What a build lends to the work on a page."""

from concurrent.futures import Executor
from dataclasses import dataclass

from reportgen.caching.cache import NO_CACHE, Cache


@dataclass(frozen=True)
class Context:
    """The cache, and a second process if there is a core to spare. Neither changes any result."""

    cache: Cache = NO_CACHE
    executor: Executor | None = None

    @property
    def figures(self) -> Cache:
        """The entries for all that is drawn: figures, equations and the subsets of the font."""
        return self.cache.of("figures")
