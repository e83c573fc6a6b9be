"""Change the output folder only by whole steps.

New folders are written in a work folder inside the output, and swapped in once all are complete.
Files that reportgen did not write are linked into the new folder first. The old folder is then
emptied file by file, so that one which was changed, or saved at the last moment, is not lost.

The output folder itself cannot be swapped, so the files that lie directly in it (an index, or a
screen) are replaced one by one, and their record last. Until then, `tidy` puts the old ones back.
"""

import ctypes
import os
import shutil
import sys
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from reportgen.errors import ReportgenError, located
from reportgen.output import manifest, ownership, user_files
from reportgen.output.manifest import Manifest
from reportgen.output.ownership import in_the_way, listing_at, written, written_at_root
from reportgen.words import _

WORK = ".reportgen-work"
_LOCK = ".reportgen.lock"


class Publisher:
    """Stages and commits the changes to an output folder, which this process alone may change."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.work = root / WORK
        self.staged: list[str] = []
        self.removed: list[str] = []
        self._root_record: str | None = None
        self.set_aside: list[tuple[str, Path, Path]] = []  # folder, old path, new path

    def current(self, name: str) -> Path:
        """Where a site's folder stands as this build will leave it."""
        return self.work / "new" / name if name in self.staged else self.root / name

    def sites(self) -> dict[str, Manifest]:
        """The sites that this build will leave, by folder."""
        names = {path.name for path in self.root.iterdir() if not path.is_symlink()}
        names = (names | set(self.staged)) - set(self.removed)
        found = {name: listing_at(self.current(name), name) for name in sorted(names)}
        reports = {n: m for n, m in found.items() if m and "results.json" in m.files and m.source}
        # Without its results, a report of release 0.1.0 cannot be told from a copy.
        return {n: m for n, m in reports.items() if m.site or ownership.id_in(self.current(n))}

    def write(self, name: str, files: Mapping[str, bytes]) -> None:
        """Add files to the next version of a folder."""
        _write_all(self.work / "new" / name, files)

    def stage(self, name: str, keep: Collection[str] = ()) -> None:
        """Complete a folder's next version with its unchanged points, if nothing is in its way."""
        old, new = self.root / name, self.work / "new" / name
        if os.path.lexists(old) and not user_files.is_folder(old):
            raise in_the_way(old)
        new.mkdir(parents=True, exist_ok=True)
        ours = written(old, name)
        # Which files of a report without its list were changed is unknown, so all are set aside.
        pages = [old, *(old / point for point in (Manifest.read(new) or Manifest()).points)]
        unlisted = [page for page in pages if ownership.lost_its_list(page)]
        for path in user_files.contents(old):
            if path.as_posix() in ours:
                if path.parts[0] in keep:
                    user_files.carry(old, new, path)
            elif user_files.obstacle(new, path) and not (
                user_files.are_alike(old / path, new / path)
                or (user_files.is_folder(old / path) and (new / path).is_dir())
                or (any(map((old / path).is_relative_to, unlisted)) and (new / path).is_file())
            ):
                raise in_the_way(old / path)
        self.staged.append(name)

    def remove(self, name: str) -> None:
        """Take away our files of a site. Its folder stays if it holds others."""
        self.stage(name)
        self.removed.append(name)

    def stage_root(self, files: Mapping[str, bytes], fingerprint: str) -> None:
        """The next version of the index and its files."""
        listing = Manifest.of(files, fingerprint)
        ours = written_at_root(self.root, manifest.NAME)
        has_screen = "index.html" in written_at_root(self.root, ownership.SCREEN_RECORD)
        if "index.html" in ours or has_screen or not _is_an_index(self.root / "index.html"):
            for name in sorted(files.keys() - ours.keys()):
                same = user_files.is_unchanged(self.root / name, listing.files[name])
                if os.path.lexists(self.root / name) and not same:
                    raise in_the_way(self.root / name)
        self.write_root(files, manifest.NAME, listing.to_bytes())

    def write_root(self, files: Mapping[str, bytes], record: str, listing: bytes) -> None:
        """Stage files for the output folder itself, and the record that lists them."""
        _write_all(self.work / "root", {**files, record: listing})
        self._root_record = record

    def commit(self) -> None:
        """Swap everything in. From the first swap on it only renames, which needs no room."""
        (self.work / "old").mkdir(parents=True, exist_ok=True)
        for name in self.staged:
            old, ours = self.root / name, written(self.root / name, name)
            for path in user_files.contents(old):
                if path.as_posix() not in ours:
                    user_files.carry(old, self.work / "new" / name, path)
        for name in (name for name in self.staged if name not in self.removed):
            self._swap(name)
        if self._root_record:
            self._swap_root(self._root_record)
        for name in self.removed:  # last, when the index no longer links to them
            self._swap(name)
            with suppress(OSError):
                (self.root / name).rmdir()

    def _swap_root(self, record: str) -> None:
        drafts = self.work / "root"
        ours, new = written_at_root(self.root, record), written_at_root(drafts, record)
        names = sorted({*ours, *new}, key=lambda name: (name == record, name))
        for name in names:
            file = self.root / name
            if self._is_beyond_a_link(name):
                if name in new:
                    raise in_the_way(file.parent)
                continue
            if os.path.lexists(file):
                user_files.carry(self.root, self.work / "replaced", Path(name))
                unchanged = name in ours and user_files.is_unchanged(file, ours[name])
                if not unchanged and not user_files.are_alike(file, drafts / name):
                    self.set_aside.append(("index", file, file.rename(user_files.free_name(file))))
                # All of a screen's old files go first, so that even a kill cannot mix two screens.
                elif name not in new or (record == ownership.SCREEN_RECORD and name != record):
                    file.unlink()
        for name in (name for name in names if name in new):
            (self.root / name).parent.mkdir(parents=True, exist_ok=True)
            (drafts / name).replace(self.root / name)

    def _restore_root(self, record: str) -> None:
        """Undo a `_swap_root` that stopped before it had moved the record."""
        drafts, replaced = self.work / "root", self.work / "replaced"
        if not (new := written_at_root(drafts, record)):
            return
        for name, digest in new.items():
            was_moved = not (drafts / name).exists() and not self._is_beyond_a_link(name)
            if was_moved and user_files.is_unchanged(self.root / name, digest):
                (self.root / name).unlink()
        for path in user_files.contents(replaced):
            user_files.carry(replaced, self.root, path)
        (drafts / record).unlink()

    def _is_beyond_a_link(self, name: str) -> bool:
        return user_files.obstacle(self.root, Path(name)) not in (None, Path(name))

    def _swap(self, name: str) -> None:
        new, old, target = self.work / "new" / name, self.work / "old" / name, self.root / name
        if not os.path.lexists(target):
            new.rename(target)
            return
        if not user_files.is_folder(target):
            raise in_the_way(target)
        new.rename(old)  # so that what is swapped out is never among what `tidy` deletes unseen
        if not _exchange(old, target):
            old.rename(new)
            target.rename(old)
            new.rename(target)
        self._clear(old)

    def _clear(self, old: Path) -> None:
        live = self.root / old.name
        try:
            for paths in user_files.clear(old, live, written(old, old.name)):
                self.set_aside.append((old.name, *paths))
        except PermissionError:  # it holds a folder of another user's
            self.set_aside.append((old.name, live, old.rename(user_files.free_name(live))))

    def tidy(self) -> None:
        """Put back whatever a stopped build had taken out, and clear the work folder."""
        for folder in (self.work, *(self.work / name for name in ("old", "root", "replaced"))):
            if folder.is_symlink():
                raise in_the_way(folder)
        for record in (manifest.NAME, ownership.SCREEN_RECORD):
            self._restore_root(record)
        for old in filter(user_files.is_folder, sorted((self.work / "old").glob("*"))):
            if not (self.root / old.name).exists() and (self.work / "new" / old.name).exists():
                old.rename(self.root / old.name)
            else:
                self._clear(old)
        shutil.rmtree(self.work, ignore_errors=True)


@contextmanager
def opened(root: Path, say: Callable[[str], None]) -> Iterator[Publisher]:
    """Lock an output folder, waiting for any other build of it."""
    from filelock import FileLock, Timeout

    if (Manifest.read(root) or Manifest()).source:
        remedy = _("this is the folder of one report. Give -o a folder for the whole site.")
        raise ReportgenError(located(root, remedy))
    try:
        root.mkdir(parents=True, exist_ok=True)
        lock = FileLock(root / _LOCK)
        try:
            lock.acquire(timeout=0)
        except Timeout:
            say(_("Waiting for another build of {folder} to finish.", folder=root))
            lock.acquire()
        output = Publisher(root)
        try:
            output.tidy()
            yield output
        finally:
            try:
                output.tidy()
            finally:
                lock.release()
    except OSError as error:
        problem = f"cannot be written: {error.strerror or error}. What it held is left whole."
        raise ReportgenError(located(root, problem)) from error


def kept_note(old: Path, new: Path) -> str:
    """The warning about a file that was set aside."""
    return _(
        "{file} was changed, or not known to be as reportgen wrote it. It is kept as {kept}.",
        file=old,
        kept=new,
    )


def _write_all(folder: Path, files: Mapping[str, bytes]) -> None:
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)


def _is_an_index(path: Path) -> bool:
    """Whether a file is a page of ours, for a copy of the output that lost its hidden files."""
    return path.is_file() and b'<meta name="generator" content="reportgen' in path.read_bytes()


def _exchange(a: Path, b: Path) -> bool:
    """Swap two folders in one step, where Linux can."""
    swap = getattr(ctypes.CDLL(None), "renameat2", None) if sys.platform == "linux" else None
    here, exchange = -100, 2  # AT_FDCWD, RENAME_EXCHANGE
    return swap is not None and swap(here, os.fsencode(a), here, os.fsencode(b), exchange) == 0
