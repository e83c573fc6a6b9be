"""The files of a project's own templates. A template can include any of them."""

from collections.abc import Iterator
from contextlib import suppress
from fnmatch import fnmatch
from pathlib import Path

from reportgen.caching.digests import sha256
from reportgen.errors import ReportgenError

# What version control, editors and file browsers leave behind.
_LITTER = (".git", ".DS_Store", "Thumbs.db", ".*.sw?", "*~", "~$*", ".~lock.*")

_compiled_from: dict[Path, list[tuple[str, str]]] = {}


def template_files(folder: Path, above: tuple[Path, ...] = ()) -> Iterator[Path]:
    """Every file in a folder, those behind links too."""
    paths: list[Path] = []
    with suppress(OSError):
        paths = [] if folder.resolve() in above else sorted(folder.iterdir())
    for path in paths:
        if any(fnmatch(path.name, pattern) for pattern in _LITTER):
            continue
        with suppress(OSError):
            if path.is_dir():
                yield from template_files(path, (*above, folder.resolve()))
            elif path.is_file():
                yield path


def digests(folder: Path | None) -> list[tuple[str, str]]:
    """The path and SHA-256 of each file that can be read."""
    found = []
    if folder:
        for file in template_files(folder):
            with suppress(OSError, ReportgenError):
                found.append((file.relative_to(folder).as_posix(), sha256(file)))
    return sorted(found)


def forget_if_changed(folder: Path | None) -> None:
    """Drop this process's compiled templates if the files differ from when it last rendered.

    Jinja goes by file times, and does not notice a new override of a template that it has loaded.
    """
    from reportgen.render.templating import environment

    if folder and _compiled_from.setdefault(folder, now := digests(folder)) != now:
        environment.cache_clear()
        _compiled_from[folder] = now
