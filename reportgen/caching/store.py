"""One site's entries in the cache. Light to import, since planning a build needs the keys."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from reportgen.cache import Cache
from reportgen.config.site import Site

if TYPE_CHECKING:
    from reportgen.waves.record import Source

Part = Literal["waves", "reference", "sea", "results", "region"]


@dataclass(frozen=True)
class Keys:
    """A digest for each part that is kept. None where a page has no such part."""

    files: frozenset[str]  # the digests of the inputs, as they were when the keys were made
    waves: str | None = None
    reference: str | None = None
    sea: str | None = None  # the analyses that no price or size of plant can change
    results: str | None = None
    region: str | None = None  # a group's map
    wave_files: frozenset[str] = frozenset()  # those of `files` in each series
    reference_files: frozenset[str] = frozenset()
    software: str = ""  # the digest of the installation that made the keys

    def fit(self, part: Part, sources: Iterable[Source]) -> bool:
        """Whether a part was made from these very files: none changed, added or gone since."""
        needed = self.reference_files if part == "reference" else self.wave_files
        if part in ("sea", "results"):
            needed |= self.reference_files
        return needed <= {one.sha256 for one in sources} <= self.files


@dataclass(frozen=True)
class Store:
    """Without keys, it finds and keeps nothing."""

    site: Site
    keys: Keys | None = None

    def _entry(self, part: Part) -> tuple[Cache, str]:
        if not (key := getattr(self.keys, part, None)):
            return Cache(None), ""
        kind = "records" if part in ("waves", "reference") else "results"
        return Cache.beside(self.site.folder, kind), key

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
            with suppress(CodecError):
                cache.put(key, encode(value, self.site))
