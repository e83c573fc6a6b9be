"""Assemble the Quarto project, run Quarto on it, and take its pages into the site."""

import re
import shutil
import subprocess
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from reportgen.errors import ReportgenError
from reportgen.output import manifest
from reportgen.output.manifest import Manifest
from reportgen.output.ownership import in_the_way
from reportgen.output.publish import Publisher
from reportgen.parallel import programs
from reportgen.render.brand import Brand

if TYPE_CHECKING:
    from reportgen.analysis.coast.overview import Entry

_MEANWHILE = "Meanwhile the pages come from the built-in engine."
_LINK_TO = rb'(<link\b[^>]* href="(?:\.\.?/)*)(?=%s")'


def find_quarto() -> str | None:
    """The path of Quarto: the extra's binary, or else the one on PATH.

    The extra's `quarto` script is not used, since it drops the exit code.
    """
    try:
        import quarto_cli

        return str(quarto_cli.find_version())
    except (ImportError, OSError):
        return shutil.which("quarto")


def identity() -> str | None:
    """The version that Quarto gives; None if it is missing or gives none."""
    program = find_quarto()
    try:
        return (_call(program, "--version").stdout.strip() or None) if program else None
    except ReportgenError:
        return None


def render_site(
    output: Publisher,
    entries: Sequence["Entry"],
    index: Mapping[str, bytes],
    brand: Brand,
    built: Sequence[str],
) -> bytes:
    """Stage the project, its libraries and the pages just built. Returns the index page."""
    from reportgen.render.quarto import PAGE, STYLES, project_files  # slow to import

    files = project_files(entries, brand, "index-map.svg" in index)
    files |= {name: data for name, data in index.items() if name != "index.html"}
    for name, listing in output.sites().items():
        for page in (Path(), *map(Path, listing.points)):
            place = output.current(name) / page
            own = (Manifest.read(place) or Manifest()).files
            for file in (file for file in own if file != "index.html" and PAGE in own):
                files[(name / page / file).as_posix()] = (place / file).read_bytes()
    _stage_folder(output, "quarto", files)
    site = _run(output, files)
    pages = {folder: _page(site / folder, STYLES) for folder in ("", *built)}
    libraries = sorted(path for path in (site / "site_libs").rglob("*") if path.is_file())
    shared = {p.relative_to(site / "site_libs").as_posix(): p.read_bytes() for p in libraries}
    # The stylesheet goes with the libraries, where it outlasts a built-in index and cannot clash
    # with a user's file.
    _stage_folder(output, "site_libs", shared | {STYLES: files[STYLES]})
    for folder in built:
        listing = Manifest.read(output.work / "new" / folder) or Manifest()
        page_file = {"index.html": pages[folder]}
        listing = replace(
            listing,
            files=listing.files | Manifest.of(page_file, "").files,
            formats=sorted([*listing.formats, "quarto"]),
        )
        output.write(folder, page_file | {manifest.NAME: listing.to_bytes()})
    return pages[""]


def _stage_folder(output: Publisher, name: str, files: Mapping[str, bytes]) -> None:
    old = Manifest.read(output.root / name)
    if old and old.fingerprint:  # a report or an index, which someone has put here
        raise in_the_way(output.root / name)
    listing = replace(Manifest.of(files, ""), folder=name)
    output.write(name, {**files, manifest.NAME: listing.to_bytes()})
    output.stage(name)


def _run(output: Publisher, files: Mapping[str, bytes]) -> Path:
    """Render a copy, so that Quarto's own working files stay out of the output."""
    program, project = find_quarto(), output.root / "quarto"
    if program is None:
        raise ReportgenError(
            f"Quarto is not installed, so the project is left unrendered in {project}. Install it "
            f"from quarto.org, or with 'pip install quarto-cli', and build again. {_MEANWHILE}"
        )
    # Not in the work folder: Quarto passes over all that lies under a hidden folder.
    with tempfile.TemporaryDirectory(prefix="reportgen-") as scratch:
        for name, data in files.items():
            (Path(scratch) / name).parent.mkdir(parents=True, exist_ok=True)
            (Path(scratch) / name).write_bytes(data)
        done = _call(program, "render", scratch)
        if done.returncode or not (Path(scratch) / "_site").is_dir():
            said = "\n".join((done.stderr or done.stdout).strip().splitlines()[-15:])
            problem = f"Quarto failed on the project in {project}."
            if done.returncode in (126, 127) or not identity():  # a shell's codes for "cannot run"
                problem = f"Quarto is at {program}, but cannot start."
                if any((folder / "conda-meta").is_dir() for folder in Path(program).parents):
                    problem += " It came from conda: activate its environment, and build again."
            raise ReportgenError(f"{problem} {_MEANWHILE}\n{said}")
        return Path(shutil.move(Path(scratch) / "_site", output.work / "rendered"))


def _call(program: str, word: str, folder: str | None = None) -> subprocess.CompletedProcess[str]:
    try:
        return programs.run([program, word], cwd=folder, encoding="utf-8", errors="replace")
    except OSError as error:
        raise ReportgenError(f"{program} cannot be run: {error.strerror}. {_MEANWHILE}") from error


def _page(folder: Path, styles: str) -> bytes:
    """Quarto exits 0 on a reference that it cannot resolve, and only marks it in the page."""
    if not (folder / "index.html").is_file():
        raise ReportgenError(f"Quarto made no page for '{folder.name}'. {_MEANWHILE}")
    page = (folder / "index.html").read_bytes()
    if b"quarto-unresolved-ref" in page or b"<strong>?@" in page:
        raise ReportgenError(f"Quarto left a reference unresolved in '{folder.name}'. {_MEANWHILE}")
    return re.sub(_LINK_TO % re.escape(styles).encode(), rb"\1site_libs/", page)
