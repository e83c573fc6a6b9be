"""What a build keeps for the next, by content, beside the sites and outside what is published.

An entry is plain bytes under a checksum. If it is missing or damaged, that only costs time.
"""

import hashlib
import os
import re
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path

FOLDER = ".reportgen-cache"
VARIABLE = "REPORTGEN_CACHE"  # "off", or a folder to use in place of FOLDER
MOST_BYTES = 512 * 2**20  # of each kind
SPARE_BYTES = 128 * 2**20  # left on the disk for the reports; our assumption

_OURS = re.compile(r"[0-9a-f]{64}(\.[0-9a-f]{32}\.part)?")
_REFRESHING = ContextVar("refreshing", default=False)
_PUBLISHED: ContextVar[Path | None] = ContextVar("published", default=None)
_ADDED: dict[Path, int] = {}  # the bytes that this process has stored since it pruned a folder


@contextmanager
def refreshing(wanted: bool = True) -> Iterator[None]:
    """Within this, no entry is found, so each is made and stored again."""
    token = _REFRESHING.set(wanted)
    try:
        yield
    finally:
        _REFRESHING.reset(token)


@contextmanager
def outside(published: Path | None) -> Iterator[None]:
    """Within this, a cache that would lie in the folder that is published keeps nothing."""
    token = _PUBLISHED.set(published and Path(os.path.realpath(published)))
    try:
        yield
    finally:
        _PUBLISHED.reset(token)


@dataclass(frozen=True)
class Cache:
    """The entries of one kind. A key is a hexadecimal digest of all that the content depends on."""

    folder: Path | None  # None keeps nothing

    @classmethod
    def beside(cls, sites: Path, kind: str) -> "Cache":
        """That of a folder of site files, unless the environment moves it or turns it off."""
        chosen = os.environ.get(VARIABLE, "").strip()
        if chosen.lower() in ("off", "0", "no", "false"):
            return cls(None)
        if chosen.lower() in ("", "on", "1", "yes", "true"):
            folder = sites / FOLDER / kind
        else:
            folder = Path(os.path.expanduser(chosen), kind)  # noqa: PTH111  (it never raises)
        published = _PUBLISHED.get()
        is_public = published and Path(os.path.realpath(folder)).is_relative_to(published)
        return cls(None if is_public else folder)

    @property
    def is_read(self) -> bool:
        """Whether what was kept may be used now."""
        return self.folder is not None and not _REFRESHING.get()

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
        if self.folder is None or len(content) > MOST_BYTES:
            return
        draft = self.folder / f"{key}.{uuid.uuid4().hex}.part"
        with suppress(OSError):
            self.folder.mkdir(parents=True, exist_ok=True)
            if shutil.disk_usage(self.folder).free < len(content) + SPARE_BYTES:
                return
            _hide_from_git(self.folder)
            try:
                draft.write_bytes(_checksum(key, content) + content)
                draft.replace(self.folder / key)
            finally:
                draft.unlink(missing_ok=True)
            added = _ADDED.get(self.folder, MOST_BYTES) + len(content)
            _ADDED[self.folder] = 0 if added > MOST_BYTES / 16 else added
            if not _ADDED[self.folder]:  # listing a full folder for every figure would be slow
                _prune(self.folder)


def is_entry(path: Path) -> bool:
    """Whether a path is a file, and no larger than any that is stored, which could fill memory."""
    with suppress(OSError):
        return path.is_file() and path.stat().st_size <= MOST_BYTES + 32
    return False


def _hide_from_git(folder: Path) -> None:
    """For a project whose .gitignore does not name the cache. A user's own folder is not hidden."""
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
    digest = hashlib.sha256(key.encode())
    digest.update(content)
    return digest.digest()
