"""The cache as release 0.2.0 offered it, with settings that hold within a `with` block."""

import hashlib
import json
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from pathlib import Path
from typing import Any, Self

from reportgen.caching import cache as current
from reportgen.caching.digests import software
from reportgen.caching.store import EntryKeys, PageStore
from reportgen.config.site import Site
from reportgen.pipeline.fingerprint import input_keys, of_site
from reportgen.swan.program import Program

_REFRESHING = ContextVar("refreshing", default=False)
_PUBLISHED: ContextVar[Path | None] = ContextVar("published", default=None)
_FIGURES = ContextVar("figures", default=(current.NO_CACHE, ""))


@contextmanager
def holding(variable: ContextVar[Any], value: Any) -> Iterator[None]:
    """Set a context variable for the length of a `with` block."""
    token = variable.set(value)
    try:
        yield
    finally:
        variable.reset(token)


def refreshing(wanted: bool = True) -> AbstractContextManager[None]:
    """Within this, a `Cache` finds no entry."""
    return holding(_REFRESHING, wanted)


def outside(published: Path | None) -> AbstractContextManager[None]:
    """Within this, a `Cache` that would lie in the folder that is published keeps nothing."""
    return holding(_PUBLISHED, published)


def digests_remembered() -> AbstractContextManager[None]:
    """The digests of files are now always remembered."""
    return nullcontext()


class Cache(current.Cache):
    """A cache that heeds `refreshing` and `outside`."""

    @classmethod
    def beside(cls, sites: Path, kind: str = "", *_settings: Any) -> Self:
        return super().beside(sites, kind, published=_PUBLISHED.get())

    @property
    def is_read(self) -> bool:
        return super().is_read and not _REFRESHING.get()


class Store(PageStore):
    """A store whose cache heeds `refreshing` and `outside`."""

    def of(self, kind: str) -> current.Cache:
        return Cache.beside(self.site.folder, kind)


def digest(*parts: Any) -> str:
    """One digest of any values that JSON can hold, or that have a text."""
    return hashlib.sha256(json.dumps(parts, default=str).encode()).hexdigest()


class Keys(EntryKeys):
    """A digest for each part that is kept. None where a page has no such part."""

    waves = reference = sea = results = region = None
    wave_files = reference_files = frozenset[str]()

    def __init__(
        self, files: frozenset[str], waves: Any = None, reference: Any = None, sea: Any = None,
        results: Any = None, region: Any = None, wave_files: frozenset[str] = frozenset(),
        reference_files: frozenset[str] = frozenset(), software: str = "",
    ) -> None:  # fmt: skip
        own = dict(waves=waves, reference=reference, sea=sea, results=results, region=region)  # noqa: C408
        records = {"waves": wave_files, "reference": reference_files}
        super().__init__({part: key for part, key in own.items() if key}, files, records, software)
        vars(self).update(own, wave_files=wave_files, reference_files=reference_files)


def keys(site: Site) -> Keys:
    """Where the cache has a site's record and results."""
    found = input_keys(site)
    parts, records = dict(found.parts), found.record_files
    if not site.points:
        parts |= {part: of_site(site, found.software, part) for part in ("sea", "results")}
    named = [parts.get(part) for part in ("waves", "reference", "sea", "results", "region")]
    files = records["waves"], records.get("reference", frozenset())
    old = Keys(found.files, *named, *files, found.software)  # type: ignore
    vars(old)["parts"] = parts
    return old


class Tables:
    """SWAN's tables for one program."""

    def __init__(self, site_folder: Path, program: Program) -> None:
        self._cache, self._program = Cache.beside(site_folder, "swan"), program

    def load(self, files: Mapping[str, str]) -> str | None:
        """The table of a run, if it is there and is as it was written."""
        table = self._cache.get(digest(self._program.sha256, files))
        return table.decode(errors="replace") if table else None

    def store(self, files: Mapping[str, str], table: str) -> None:
        """Keep the table of a run."""
        self._cache.put(digest(self._program.sha256, files), table.encode())


def keeping(cache: current.Cache | None, software: str) -> AbstractContextManager[None]:
    """Give `key_of`, `get`, `put` and `text` a cache meanwhile."""
    return holding(_FIGURES, (cache or current.NO_CACHE, software))


def drawing_for(sites: Path) -> AbstractContextManager[None]:
    """The same, with the cache of a folder of site files."""
    return keeping(Cache.beside(sites, "figures"), software())


def key_of(*parts: Any) -> str | None:
    """The digest of the software and some values; None with no cache, or for an unknown type."""
    return _FIGURES.get()[0].key(_FIGURES.get()[1], parts) or None


def get(key: str | None) -> bytes | None:
    """An entry, if there is one."""
    return _FIGURES.get()[0].get(key or "")


def put(key: str | None, content: bytes) -> None:
    """Keep an entry, if there is a cache."""
    _FIGURES.get()[0].put(key or "", content)


def text(make: Callable[..., str], *arguments: Any) -> str:
    """The result of a function that depends on its arguments alone."""
    return _FIGURES.get()[0].text(make, *arguments)
