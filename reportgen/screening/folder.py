"""A screen's output folder, in which it replaces only what it wrote and nobody has changed."""

import hashlib
import json
import os
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path

from reportgen.errors import bad_input

RECORD = ".reportgen-screen.json"


class Folder:
    """Keeps the digest of each file that it writes."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._written: set[str] = set()
        try:
            self._digests = dict(json.loads((path / RECORD).read_bytes()))
        except (OSError, ValueError, TypeError):
            self._digests = {}

    def require_free(self, names: Iterable[str]) -> None:
        """Refuse, if one of these files is there and is not a screen's own."""
        nearest = next(path for path in (self.path, *self.path.absolute().parents) if path.exists())
        if not nearest.is_dir():
            raise bad_input(nearest, "this is a file. Give a folder after -o.")
        if not os.access(nearest, os.W_OK):
            raise bad_input(nearest, "this folder cannot be written to. Give another after -o.")
        for name in names:
            path = self.path / name
            if (path.exists() or not self._is_inside(name)) and not self._is_own(name):
                raise bad_input(
                    path,
                    "a screen did not write this, or it has been edited since. Move it, or give "
                    "another folder after -o.",
                )

    def write(self, files: Mapping[str, bytes]) -> None:
        """Write all of them, or none."""
        self.require_free(files)
        try:
            for name, content in files.items():
                _replace(self.path / name, content)
                self._digests[name] = hashlib.sha256(content).hexdigest()
                self._written.add(name)
        finally:
            self._save()

    def remove_stale(self) -> None:
        """Remove what an earlier screen wrote and this one did not."""
        for name in self._digests.keys() - self._written:
            if self._is_own(name):
                (self.path / name).unlink()
            del self._digests[name]
        self._save()

    def _save(self) -> None:
        _replace(self.path / RECORD, json.dumps(self._digests, indent=1, sort_keys=True).encode())

    def _is_inside(self, name: str) -> bool:
        """Whether a name leads where it says, by no link."""
        root = self.path.resolve()
        return (root / name).resolve() == root / name and (root / name).is_relative_to(root)

    def _is_own(self, name: str) -> bool:
        path = self.path / name
        if name not in self._digests or not (self._is_inside(name) and path.is_file()):
            return False
        return bool(hashlib.sha256(path.read_bytes()).hexdigest() == self._digests[name])


def _replace(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".reportgen-", dir=path.parent) as scratch:
        (draft := Path(scratch) / path.name).write_bytes(content)
        draft.replace(path)
