"""Where a fetch works: the folder in which replies wait, and the lock on a record's folder."""

import hashlib
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from reportgen.caching.cache import FOLDER, Cache
from reportgen.sources.contract import FetchError, fetch_error

WAITING = Path(FOLDER, "fetch")


def waiting(sites: Path) -> Path:
    """The folder in which replies wait, within the cache of a folder of sites.

    A cache that was moved may serve several folders of sites.
    """
    usual, chosen = sites / WAITING, Cache.beside(sites, WAITING.name).folder
    if chosen is None or chosen == usual or any(usual.glob("*/*.json")):  # a fetch stopped there
        return usual
    return chosen / _name_for(sites)


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Keep this user's other fetches out of a record's folder, which need not exist yet."""
    for path in (folder, *folder.parents):
        if path.is_symlink() and not path.exists():
            raise fetch_error(
                "{link} is a link to {target}, which is not there. Connect that disk, or correct "
                "the link.",
                link=str(path),
                target=str(path.readlink()),
            )
    user = os.getuid() if hasattr(os, "getuid") else ""  # Windows gives each a temporary folder
    lock = FileLock(Path(tempfile.gettempdir(), f"reportgen-{user}-{_name_for(folder)}.lock"))
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise in_use(folder) from None
    try:
        yield
    finally:
        lock.release()


def in_use(folder: Path) -> FetchError:
    """The refusal of the second of two fetches at once."""
    return fetch_error(
        "Another fetch is filling {folder}. Wait for it to end or stop it, and run this again.",
        folder=str(folder),
    )


def _name_for(folder: Path) -> str:
    return hashlib.sha256(os.fsencode(os.path.realpath(folder).lower())).hexdigest()[:16]
