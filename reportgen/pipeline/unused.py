"""Finds the templates in a project's folder that nothing uses, such as one with a misspelt name."""

import re
from collections.abc import Iterable
from contextlib import suppress
from difflib import get_close_matches
from pathlib import Path

from reportgen import shipped
from reportgen.config.site import Site
from reportgen.errors import ReportgenError, located
from reportgen.pipeline.overrides import template_files
from reportgen.readers.chapters import chapter_files
from reportgen.render.brand import overrides_for

_ENDINGS = (".j2", ".jinja", ".md", ".html", ".css", ".js")
_ASKS_FOR = re.compile(r"\{%[-+]?\s*(?:include|import|from|extends)\s(.*?)%\}", re.DOTALL)
_QUOTED = re.compile(r"""["']([^"']*)["']""")


def unused_templates(sites: Iterable[Site]) -> list[str]:
    """A warning for each unused template in the projects of some sites."""
    projects: dict[Path, list[Site]] = {}
    for site in sites:
        if folder := overrides_for(site.folder):
            projects.setdefault(folder, []).append(site)
    return [warning for folder, own in projects.items() for warning in _unused(folder, own)]


def _unused(folder: Path, sites: list[Site]) -> list[str]:
    ours = {
        path.relative_to(home).as_posix()
        for home in (shipped.TEMPLATES, shipped.TEMPLATES / "released")
        for path in home.rglob("*.*")
    }
    files = {
        path.relative_to(folder).as_posix(): path
        for path in template_files(folder)
        if path.suffix.lower() in _ENDINGS and path.stem.upper() != "README"
    }
    # A site that is not being built may add one as a chapter.
    homes = {site.folder for site in sites}
    settings = " ".join(_text(path) for home in homes for path in home.glob("*.y*ml"))
    unused = {
        name: path
        for name, path in files.items()
        if name not in ours and not _is_named(path, settings)
    }
    users = [path for name, path in files.items() if name not in unused]
    for page in (page for site in sites for page in site.points or [site]) if unused else ():
        with suppress(ReportgenError, OSError):  # the build reports those
            users += [path for path in chapter_files(page) if path.suffix.lower() in _ENDINGS]
    for user in dict.fromkeys(users):
        _strike_out_used(user, unused)
    return [located(path, _advice(name, ours)) for name, path in unused.items()]


def _is_named(path: Path, settings: str) -> bool:
    """Whether some settings name a chapter's file, or the file that it translates."""
    original = re.sub(r"\.[a-z]{2,3}(?:-\w+)?(?=\.md)", "", path.name, count=1)
    return any(
        re.search(rf"/{re.escape(name)}(?![\w.])", settings) for name in (path.name, original)
    )


def _strike_out_used(user: Path, unused: dict[str, Path]) -> None:
    """Remove from `unused` the templates that one asks for, directly or through others.

    A name that is put together as the template runs may be any with the same beginning.
    """
    for asked in _ASKS_FOR.findall(_text(user)):
        is_computed = bool(re.search(r"[~+%]|\.format", _QUOTED.sub("", asked).rstrip("+")))
        quoted = _QUOTED.findall(asked)
        start = re.split("[%{]", quoted[0])[0] if quoted else ""
        for name in list(unused):
            is_used = name in quoted or ((is_computed or not quoted) and name.startswith(start))
            if is_used and name in unused:
                _strike_out_used(unused.pop(name), unused)


def _advice(name: str, ours: set[str]) -> str:
    problem = "nothing uses this template."
    if near := get_close_matches(name, sorted(ours), n=1, cutoff=0.87):
        return f"{problem} To replace ours, name it '{near[0]}'."
    if name.endswith((".md", ".md.j2")):
        return f"{problem} To make it a chapter, list it under 'chapters: {{add: ...}}'."
    return f"{problem} Give it the name of one of ours, or include it from another."


def _text(path: Path) -> str:
    with suppress(OSError):
        return path.read_text(encoding="utf-8", errors="replace") if path.is_file() else ""
    return ""
