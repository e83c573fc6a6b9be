"""One page's records and results in the cache. Light to import, since planning needs the keys."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from reportgen.caching.cache import NO_CACHE, Cache, report_uncached
from reportgen.config.site import Site

if TYPE_CHECKING:
    from reportgen.waves.record import Source

Part = str  # the name of an input, the name of a step, or "region" for a group's map


@dataclass(frozen=True)
class EntryKeys:
    """The key of each part, and the digests of the site's files when those keys were made."""

    parts: Mapping[Part, str]
    files: frozenset[str]
    record_files: Mapping[Part, frozenset[str]] = field(default_factory=dict)  # of each record
    software: str = ""  # the digest of the installation that made the keys
    scenarios: Mapping[str, EntryKeys] = field(default_factory=dict)  # by id

    def with_parts(self, more: Mapping[Part, str]) -> EntryKeys:
        """With the keys of some more parts."""
        parts = {**self.parts, **more}
        return EntryKeys(parts, self.files, self.record_files, self.software, self.scenarios)

    def fit(self, part: Part, sources: Iterable[Source]) -> bool:
        """Whether a part was made from these very files: none changed, added or gone since."""
        needed = self.record_files.get(part, frozenset().union(*self.record_files.values()))
        return needed <= {one.sha256 for one in sources} <= self.files


@dataclass(frozen=True)
class PageStore:
    """One page's entries in the cache. Without keys, it finds and keeps nothing."""

    site: Site
    keys: EntryKeys | None = None
    cache: Cache | None = None  # by default, that beside the site file

    def of(self, kind: str) -> Cache:
        """The site's entries of one kind."""
        return (self.cache or Cache.beside(self.site.folder)).of(kind)

    def _entry(self, part: Part) -> tuple[Cache, str]:
        if not (self.keys and part in self.keys.parts):
            return NO_CACHE, ""
        kind = "records" if part in self.keys.record_files else "results"
        return self.of(kind), self.keys.parts[part]

    def has(self, part: Part) -> bool:
        """Whether a part is likely to load."""
        cache, key = self._entry(part)
        return cache.has(key)

    def load(self, part: Part) -> Any:
        """A part, or None."""
        from reportgen.caching.codec import CodecError, decode

        cache, key = self._entry(part)
        with suppress(CodecError):
            return decode(content, self.site) if (content := cache.get(key)) else None
        return None

    def keep(self, part: Part, value: Any, sources: Iterable[Source]) -> None:
        """Store a part, unless a file that it was made from has changed since the keys were."""
        from reportgen.caching.codec import CodecError, encode

        cache, key = self._entry(part)
        if cache.folder and self.keys and self.keys.fit(part, sources):
            try:
                cache.put(key, encode(value, self.site))
            except CodecError as error:
                report_uncached(error)
