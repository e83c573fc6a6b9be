"""Keep every file that a build did not write, or that was changed after it was written."""

import filecmp
import hashlib
import itertools
import os
import shutil
import stat
from collections.abc import Iterator, Mapping
from pathlib import Path

from reportgen.output.manifest import NAME

Written = Mapping[str, str | None]  # path: SHA-256, or None for a manifest


def contents(folder: Path) -> Iterator[Path]:
    """The paths of the files, links and empty folders in a folder. No link is followed."""
    for parent, folders, files in os.walk(folder):
        here = Path(parent).relative_to(folder)
        if not files and not folders and here.parts:
            yield here
        links = [name for name in folders if Path(parent, name).is_symlink()]
        yield from (here / name for name in (*files, *links))


def is_folder(path: Path) -> bool:
    """A folder, and not a link to one."""
    return path.is_dir() and not path.is_symlink()


def is_unchanged(file: Path, digest: str | None) -> bool:
    """Whether a file that a build wrote is as the build left it."""
    try:
        if not stat.S_ISREG(file.lstat().st_mode):
            return False
        return digest is None or hashlib.sha256(file.read_bytes()).hexdigest() == digest
    except OSError:
        return False


def are_alike(a: Path, b: Path) -> bool:
    """Whether nothing is lost if one of two files is deleted."""
    try:
        if os.path.samestat(a.lstat(), b.lstat()):
            return True
        if a.is_symlink() or b.is_symlink():
            return a.readlink() == b.readlink()
        filecmp.clear_cache()
        return filecmp.cmp(a, b, shallow=False)
    except OSError:
        return False


def obstacle(folder: Path, path: Path) -> Path | None:
    """What keeps a file from being put at a path in a folder."""
    for parent in reversed(path.parents[:-1]):
        if os.path.lexists(folder / parent) and not is_folder(folder / parent):
            return parent
    return path if os.path.lexists(folder / path) else None


def free_name(path: Path) -> Path:
    """The first of `index.kept-1.html`, `index.kept-2.html`, ... that is not taken."""
    names = (path.with_name(f"{path.stem}.kept-{n}{path.suffix}") for n in itertools.count(1))
    return next(name for name in names if not os.path.lexists(name))


def carry(old: Path, new: Path, path: Path) -> None:
    """Give the next version of a folder one of its entries, if there is room for it."""
    if obstacle(new, path):
        return
    (new / path).parent.mkdir(parents=True, exist_ok=True)
    try:
        if is_folder(old / path):
            (new / path).mkdir()
        else:
            _link(old / path, new / path)
        for parent in path.parents:  # a private folder stays private
            if (mode := (old / parent).stat().st_mode) != (new / parent).stat().st_mode:
                (new / parent).chmod(stat.S_IMODE(mode) | stat.S_IRWXU)
    except (FileNotFoundError, PermissionError, shutil.SpecialFileError):
        return  # if it is still there after the swap, `clear` moves it across


def _link(source: Path, target: Path) -> None:
    try:
        os.link(source, target, follow_symlinks=False)
    except (OSError, NotImplementedError):
        shutil.copy2(source, target, follow_symlinks=False)


def clear(old: Path, live: Path, written: Written) -> Iterator[tuple[Path, Path]]:
    """Empty a folder that was swapped out, moving whatever would be lost to the one in its place.

    Yields the old and new path of each file that had to take another name.
    """

    def empty(here: Path) -> Iterator[tuple[Path, Path]]:
        if not os.access(old / here, os.R_OK | os.W_OK | os.X_OK):
            (old / here).chmod(stat.S_IRWXU)
        # The manifest goes last, so that a build which is stopped here can be finished by the next.
        while entries := sorted((old / here).iterdir(), key=lambda entry: entry.name == NAME):
            for path in (here / entry.name for entry in entries):
                if is_folder(old / path):
                    yield from empty(path)
                elif (target := _put_back(old, live, path, written)) and target != live / path:
                    yield live / path, target
        try:
            (old / here).rmdir()
        except OSError:
            if not any((old / here).iterdir()):
                raise
            yield from empty(here)  # a file was being saved as the folders were swapped

    return empty(Path())


def _delete(file: Path, twin: Path) -> None:
    """Delete a file even if it is read-only, which Windows refuses to do.

    Links to one file share that mark, so it is put back on `twin`.
    """
    try:
        file.unlink(missing_ok=True)
    except PermissionError:
        was = file.lstat()
        if not stat.S_ISREG(was.st_mode) or was.st_mode & stat.S_IWUSR:
            raise
        file.chmod(was.st_mode | stat.S_IWUSR)
        file.unlink()
        if twin.exists() and os.path.samestat(was, twin.stat()):
            twin.chmod(was.st_mode)


def _put_back(old: Path, live: Path, path: Path, written: Written) -> Path | None:
    """Delete a file if that loses nothing. Otherwise move it, and return where it went."""
    file, ours = old / path, path.as_posix() in written
    if (ours and is_unchanged(file, written[path.as_posix()])) or are_alike(file, live / path):
        _delete(file, live / path)
        return None
    taken = obstacle(live, path)
    target = free_name(live / (taken or path)) if taken or ours else live / path
    if taken and taken != path:
        target /= path.relative_to(taken)
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        file.rename(target)
    except FileNotFoundError:
        if os.path.lexists(file):
            raise
        return None
    return target
