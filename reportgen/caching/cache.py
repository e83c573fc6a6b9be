"""What a build keeps for the next, by content, beside the sites and outside what is published.

An entry is plain bytes under a checksum. If it is missing or damaged, that only costs time.
"""

import hashlib
import logging
import os
import re
import shutil
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

from reportgen.caching.digests import digest, software
from reportgen.output import atomic

FOLDER = ".reportgen-cache"
VARIABLE = "REPORTGEN_CACHE"  # "off", or a folder to use in place of FOLDER
MOST_BYTES = 512 * 2**20  # of each kind
SPARE_BYTES = 128 * 2**20  # left on the disk for the reports; our assumption

_OURS = re.compile(r"\.?[0-9a-f]{64}(\.[0-9a-f]{32}\.part)?")  # an entry, or a draft of one
_ADDED: dict[Path, int] = {}  # the bytes that this process has stored since it pruned a folder


@dataclass(frozen=True)
class Cache:
    """A folder of entries. A key is a hexadecimal digest of all that the content depends on."""

    folder: Path | None  # None keeps nothing
    refresh: bool = False  # no entry is found, so each is made and stored again
    published: Path | None = None  # the output folder, in which no entry may lie

    @classmethod
    def beside(
        cls, sites: Path, kind: str = "", refresh: bool = False, published: Path | None = None
    ) -> Self:
        """The cache of a folder of site files, unless the environment moves it or turns it off."""
        chosen = os.environ.get(VARIABLE, "").strip()
        if chosen.lower() in ("off", "0", "no", "false"):
            return cls(None)
        is_usual = chosen.lower() in ("", "on", "1", "yes", "true")
        folder = sites / FOLDER if is_usual else Path(os.path.expanduser(chosen))  # noqa: PTH111
        return cls(folder, refresh, published).of(kind)

    def of(self, kind: str) -> Self:
        """The folder for one kind of entry, which is pruned on its own."""
        folder, published = self.folder and self.folder / kind, self.published
        if folder and published and _real(folder).is_relative_to(_real(published)):
            folder = None
        return replace(self, folder=folder)

    @property
    def is_read(self) -> bool:
        """Whether what was kept may be used now."""
        return self.folder is not None and not self.refresh

    def key(self, *parts: Any) -> str:
        """The key for what this software makes of some values. An empty one keeps nothing."""
        try:
            return digest(software(), parts) if self.folder else ""
        except TypeError as error:
            report_uncached(error)
            return ""

    def text(self, make: Callable[..., str], *arguments: Any) -> str:
        """The result of a function that depends on its arguments alone."""
        key = self.key(make.__module__, make.__name__, arguments)
        if (found := self.get(key)) is None:
            self.put(key, found := make(*arguments).encode())
        return found.decode()

    def has(self, key: str) -> bool:
        """Whether there is an entry. It may yet turn out to be damaged."""
        return bool(self.folder and self.is_read and is_entry(self.folder / key))

    def get(self, key: str) -> bytes | None:
        """The content, if it is there and whole."""
        if self.folder is None or not self.has(key):
            return None
        try:
            stored = (self.folder / key).read_bytes()
        except OSError:
            return None
        with suppress(OSError):
            os.utime(self.folder / key)  # what was used last is pruned last
        content = stored[32:]
        return content if stored[:32] == _checksum(key, content) else None

    def put(self, key: str, content: bytes) -> None:
        """Store an entry in one step, and make room for it."""
        if self.folder is None or not key or len(content) > MOST_BYTES:
            return
        with suppress(OSError):
            self.folder.mkdir(parents=True, exist_ok=True)
            if shutil.disk_usage(self.folder).free < len(content) + SPARE_BYTES:
                return
            _hide_from_git(self.folder)
            atomic.write(self.folder / key, _checksum(key, content) + content)
            added = _ADDED.get(self.folder, MOST_BYTES) + len(content)
            _ADDED[self.folder] = 0 if added > MOST_BYTES / 16 else added
            if not _ADDED[self.folder]:  # listing a full folder for every figure would be slow
                _prune(self.folder)


NO_CACHE = Cache(None)


def report_uncached(error: Exception) -> None:
    """Log a type that the cache cannot store. It is our fault, and costs the user only time."""
    logging.getLogger("reportgen").warning("reportgen cannot cache a result: %s", error)


def _real(path: Path) -> Path:
    return Path(os.path.realpath(path))


def is_entry(path: Path) -> bool:
    """Whether a path is a file, and no larger than any that is stored, which could fill memory."""
    with suppress(OSError):
        return path.is_file() and path.stat().st_size <= MOST_BYTES + 32
    return False


def _hide_from_git(folder: Path) -> None:
    """Put a .gitignore in the cache, unless the folder also holds a user's files."""
    ignore = folder / ".gitignore"
    if ignore.is_symlink() or (ignore.exists() and ignore.stat().st_size):
        return
    if all(path == ignore or _OURS.match(path.name) for path in folder.iterdir()):
        ignore.write_bytes(b"*\n")


def _prune(folder: Path) -> None:
    """Delete the entries that have gone longest unused, and never a file of any other name."""
    found = []
    with os.scandir(folder) as entries:
        for entry in entries:
            with suppress(OSError):  # another build may be pruning too
                if _OURS.fullmatch(entry.name):
                    stat = entry.stat(follow_symlinks=False)
                    found.append((stat.st_mtime_ns, stat.st_size, entry.name))
    total = 0
    for _used, size, name in sorted(found, reverse=True):
        total += size
        if total > MOST_BYTES:
            with suppress(OSError):  # one that cannot be deleted must not save the rest
                (folder / name).unlink()


def _checksum(key: str, content: bytes) -> bytes:
    checksum = hashlib.sha256(key.encode())
    checksum.update(content)
    return checksum.digest()
