"""The list that reportgen keeps in each folder it writes, so that it knows its own files."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path, PurePosixPath
from typing import Self

NAME = ".reportgen.json"


@dataclass(frozen=True)
class Manifest:
    """`site` and `folder` are the paths of the site file and of this folder, from the output.

    Release 0.1.0 wrote neither, but only `source`: the name of the folder that held the site file.
    """

    fingerprint: str = ""
    formats: list[str] = field(default_factory=list)
    files: dict[str, str] = field(default_factory=dict)  # path: SHA-256
    points: list[str] = field(default_factory=list)
    source: str = ""
    site: str = ""
    folder: str = ""
    warnings: list[str] = field(default_factory=list)  # about the page, repeated while it stands
    programs: dict[str, str] = field(default_factory=dict)  # format: the version that made it

    @classmethod
    def of(
        cls,
        files: Mapping[str, bytes],
        fingerprint: str,
        formats: Iterable[str] = (),
        points: Iterable[str] = (),
        source: str = "",
    ) -> Self:
        """The manifest of some files."""
        digests = {name: hashlib.sha256(files[name]).hexdigest() for name in sorted(files)}
        return cls(fingerprint, sorted(formats), digests, list(points), source)

    @classmethod
    def read(cls, folder: Path) -> Self | None:
        """A folder's manifest; None if it has none that can be trusted."""
        try:
            stored = json.loads((folder / NAME).read_bytes())
            data = {"site": "", "folder": "", "warnings": [], "programs": {}} | stored
            manifest = cls(**{key: data[key] for key in asdict(cls())})
            names = [*manifest.files.keys(), *manifest.points]
            sound = all(type(data[key]) is type(usual) for key, usual in asdict(cls()).items())
            return manifest if sound and all(map(stays_inside, names)) else None
        except (OSError, ValueError, TypeError, KeyError, AttributeError):
            return None

    def to_bytes(self) -> bytes:
        """The file's content."""
        data = {key: value for key, value in asdict(self).items() if value or key != "programs"}
        return (json.dumps(data, indent=1) + "\n").encode()

    def is_intact(self, folder: Path) -> bool:
        """Whether every file is still as it was written."""
        try:
            return all(
                hashlib.sha256((folder / name).read_bytes()).hexdigest() == digest
                for name, digest in self.files.items()
            )
        except OSError:
            return False


def stays_inside(name: str) -> bool:
    """Whether a path from a list of files leads to somewhere within its folder."""
    path = PurePosixPath(name)
    return bool(path.parts) and not (
        path.is_absolute() or ".." in path.parts or {"\\", ":"} & set(name)
    )


def own_files(folder: Path) -> set[str]:
    """The paths that reportgen wrote in a site's folder, its points' folders included."""
    manifest = Manifest.read(folder)
    if manifest is None:
        return set()
    below = {f"{point}/{name}" for point in manifest.points for name in own_files(folder / point)}
    return {NAME, *manifest.files, *below}
