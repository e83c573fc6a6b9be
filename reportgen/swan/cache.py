"""SWAN's tables, kept by the content of the program and its input. Losing one only costs time."""

import hashlib
import json
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from reportgen.cache import FOLDER, Cache, is_entry
from reportgen.swan.program import Program

_KIND = "swan"


class Tables:
    """Those of one program. Any thread may use them, under the rules of the one that made them."""

    def __init__(self, site_folder: Path, program: Program) -> None:
        self._cache, self._program = Cache.beside(site_folder, _KIND), program
        self._is_read = self._cache.is_read
        self._former = site_folder / FOLDER / _KIND

    def _key(self, files: Mapping[str, str]) -> str:
        return hashlib.sha256(json.dumps([self._program.sha256, files]).encode()).hexdigest()

    def load(self, files: Mapping[str, str]) -> str | None:
        """The table of a run, if it is there and is as it was written."""
        if not self._is_read:
            return None
        key = self._key(files)
        table = self._cache.get(key) or _in_former_form(self._former / f"{key}.txt")
        return table.decode(errors="replace") if table else None

    def store(self, files: Mapping[str, str], table: str) -> None:
        """Keep the table of a run."""
        key = self._key(files)
        self._cache.put(key, table.encode())
        if self._cache.get(key):  # the former must not come back when this one is pruned
            with suppress(OSError):
                (self._former / f"{key}.txt").unlink()


def _in_former_form(path: Path) -> bytes | None:
    """Earlier versions wrote a line with the digest of the file's name and the table, then that."""
    with suppress(OSError):
        seal, _newline, table = (path.read_bytes() if is_entry(path) else b"").partition(b"\n")
        if seal == hashlib.sha256(path.name.encode() + table).hexdigest().encode():
            return table
    return None
