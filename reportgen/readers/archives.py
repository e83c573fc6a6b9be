"""Tell a file's kind by its content, and unpack gzip and zip within the limits."""

import gzip
import lzma
import re
import tempfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import IO
from zipfile import BadZipFile, ZipFile, ZipInfo

from reportgen import limits
from reportgen.errors import InputError, bad_input
from reportgen.readers.paths import is_clutter
from reportgen.text import decode, read_bytes, require_file

_SIGNATURES = {
    b"\x1f\x8b": "gzip",
    b"PK\x03\x04": "zip",
    b"PK\x05\x06": "zip",
    b"CDF\x01": "netcdf",
    b"CDF\x02": "netcdf",
    b"CDF\x05": "netcdf",
    b"\x89HDF": "netcdf",
    b"PAR1": "parquet",
    b"DHI_DFS_": "MIKE",
    b"\xd0\xcf\x11\xe0": "workbook",
    b"%PDF": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"Rar!": "a RAR archive",
    b"BZh9": "a bzip2 archive",
    b"version https://git-lfs": "a Git LFS pointer in place of the data (run 'git lfs pull')",
}
_DAMAGE = (OSError, EOFError, ValueError, RuntimeError, BadZipFile, zlib.error, lzma.LZMAError)


@dataclass(frozen=True)
class Item:
    """A file ready to read: `path` may be temporary, and `label` is what messages call it."""

    path: Path
    label: str
    kind: str
    packed_with_others: bool = False

    @property
    def name(self) -> str:
        """The file's own name, without its folder or archive."""
        return PurePosixPath(self.label.replace("\\", "/")).name

    def error(self, problem: str, line: int | None = None) -> InputError:
        """An error about this file."""
        return bad_input(self.label, problem, line)

    def check_size(self) -> None:
        """Refuse a table too large to hold in memory."""
        if self.path.stat().st_size > limits.TABLE_BYTES:
            raise self.error(f"over the limit of {limits.TABLE_BYTES // limits.MIB:,} MiB.")

    def text(self, words: Sequence[str] = ()) -> str:
        """The content of a text file. Any `words` that are expected in it tell its code page."""
        if self.kind != "text":
            found = self.kind if " " in self.kind else f"a {self.kind} file"
            raise self.error(f"this is {found}, which cannot be read here. Give a CSV table.")
        self.check_size()
        text = decode(read_bytes(self.path, limits.TABLE_BYTES), self.label, words)[0]
        if not text or text.isspace():
            raise self.error("the file is empty.")
        if text[:200].lstrip().lower().startswith(("<!doctype html", "<html")):
            raise self.error("this is a web page, not data. Download the file itself.")
        return text


class UnpackedPaths(tuple[Path, ...]):
    """Paths that many sites read, with the items that they were unpacked to once for all."""

    items: Sequence[Item] = ()


@contextmanager
def unpacked(paths: Sequence[Path]) -> Iterator[list[Item]]:
    """The files, with each archive replaced by its members."""
    if isinstance(paths, UnpackedPaths):
        yield list(paths.items)
        return
    with tempfile.TemporaryDirectory(prefix="reportgen-", ignore_cleanup_errors=True) as scratch:
        items: list[Item] = []
        for path in paths:
            require_file(path)
            try:
                items += _Unpacker(Path(scratch), path).items(path, str(path), 0)
            except PermissionError as error:
                raise bad_input(path, f"the file cannot be read: {error.strerror}.") from error
            except _DAMAGE as error:
                problem = f"the archive cannot be unpacked ({error}). Download it again."
                raise bad_input(path, problem) from error
        yield items


def _kind(path: Path, label: str) -> str:
    with path.open("rb") as file:
        head = file.read(32)
    if head.startswith(b"GRIB") and head[7:8] in (b"\x01", b"\x02"):
        return "grib"
    if re.match(rb"MATLAB \d\.\d MAT-file", head):
        return "MATLAB"
    if label.lower().endswith(".mat") and bytes(2) in head[:4]:  # version 4 has no signature
        return "MATLAB"
    return next((kind for mark, kind in _SIGNATURES.items() if head.startswith(mark)), "text")


class _Unpacker:
    """Unpacks one file. Members get names of our own, so none can land outside the folder."""

    def __init__(self, scratch: Path, path: Path) -> None:
        self.scratch = scratch
        self.source = path
        by_ratio = max(64 * limits.MIB, limits.ARCHIVE_RATIO * path.stat().st_size)
        self.limit = self.room = min(limits.ARCHIVE_BYTES, by_ratio)
        self.members = 0

    def items(self, path: Path, label: str, depth: int, crowded: bool = False) -> list[Item]:
        kind = _kind(path, label)
        if kind not in ("gzip", "zip"):
            return [Item(path, label, kind, crowded)]
        if depth > 2:
            raise bad_input(label, "archives are nested over the limit of 3 deep. Unpack it first.")
        if kind == "gzip":
            with gzip.GzipFile(path) as stream:
                return self.items(self.copy(stream), label, depth + 1, crowded)
        with ZipFile(path) as archive:
            members = sorted(filter(_is_content, archive.infolist()), key=lambda m: m.filename)
            self.members += len(members)
            if self.members > limits.ARCHIVE_MEMBERS:
                raise bad_input(label, f"over the limit of {limits.ARCHIVE_MEMBERS:,} members.")
            self.check(sum(member.file_size for member in members))
            if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
                return [Item(path, label, "workbook", crowded)]
            if not members:
                raise bad_input(label, "the archive is empty.")
            found = []
            for member in members:
                with archive.open(member) as content:
                    copy = self.copy(content)
                found += self.items(copy, f"{label}/{member.filename}", depth + 1, len(members) > 1)
            return found

    def check(self, size: int) -> None:
        if size > self.room:
            raise bad_input(
                self.source,
                f"it unpacks to over {self.limit // limits.MIB:,} MiB, the limit for an archive "
                "of its size. If it is sound, unpack it yourself.",
            )

    def copy(self, stream: IO[bytes] | gzip.GzipFile) -> Path:
        with tempfile.NamedTemporaryFile(dir=self.scratch, delete=False) as target:
            while block := stream.read(limits.MIB):
                self.check(len(block))
                self.room -= len(block)
                target.write(block)
        return Path(target.name)


def _is_content(member: ZipInfo) -> bool:
    name = PurePosixPath(member.filename)
    hidden = name.name.startswith(".") or is_clutter(name.name)
    return not (member.is_dir() or hidden or "__MACOSX" in name.parts)
