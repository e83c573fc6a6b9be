"""A new project."""

import json
import re
from pathlib import Path
from urllib.parse import urlsplit

from reportgen import shipped
from reportgen.caching import cache
from reportgen.config.load import SUFFIXES
from reportgen.errors import bad_input
from reportgen.output import atomic
from reportgen.tasks import drafting
from reportgen.version import DISTRIBUTION, FORMER_DISTRIBUTION, own_distribution

_STARTER = {
    ".gitignore": "gitignore.txt",
    ".gitattributes": "gitattributes.txt",
    ".github/workflows/reports.yml": "reports.yml",
    "requirements.txt": "requirements.txt",
}


def start_project(folder: Path) -> tuple[list[Path], list[Path]]:
    """Write the examples and the workflow. Returns what was written, and what was left alone."""
    files = {
        Path("sites") / file.relative_to(shipped.SITES): file.read_bytes()
        for file in sorted(shipped.SITES.rglob("*"))
        if file.is_file() and cache.FOLDER not in file.relative_to(shipped.SITES).parts
    }
    for path, source in _STARTER.items():
        text = (shipped.TEMPLATES / "project" / source).read_text(encoding="utf-8")
        files[Path(path)] = text.replace("REPORTGEN_REQUIREMENT", _requirement()).encode()
    written, kept = [], []
    for name, data in files.items():
        target = folder / name
        try:
            if theirs := _already_there(target):
                kept.append(theirs)
            else:
                atomic.create(target, data)
                written.append(target)
        except OSError as error:
            raise bad_input(target, f"cannot be written: {error.strerror}.") from error
    return written, kept


def outdated(kept: list[Path]) -> list[str]:
    """What to change in the files that `start_project` left alone."""
    advice = []
    for path in kept:
        if path.stem.lower() not in ("requirements", "reports"):
            continue
        try:
            text = path.read_text(encoding="utf-8", errors="replace")
        except OSError:
            continue
        if re.search(rf"(?im)^{FORMER_DISTRIBUTION}(?![\w./-])", text):
            advice.append(
                f"{path} names '{FORMER_DISTRIBUTION}', which on PyPI is someone else's package. "
                f"For this version, write: {_requirement().removeprefix('# ')}"
            )
        if "reportgen build" in text and "reportgen fetch" not in text:
            advice.append(
                f"{path} does not fetch new data. For a workflow that does, run 'reportgen init' "
                "on an empty folder, and copy it from there."
            )
    return advice


def _already_there(target: Path) -> Path | None:
    """The file itself, or a YAML file of that name which it would hide or clash with."""
    if target.exists() or target.is_symlink():
        return target
    return drafting.taken(target) if target.suffix in SUFFIXES else None


def _requirement() -> str:
    """How CI can install this very reportgen, if it came from a repository that CI can reach."""
    ours = own_distribution()
    origin = json.loads((ours and ours.read_text("direct_url.json")) or "{}")
    url = urlsplit(origin.get("url", ""))
    if not ours or "vcs_info" not in origin or url.scheme != "https":
        return f"# {DISTRIBUTION}[cds] @ git+https://HOST/OWNER/reportgen.git@COMMIT"
    address = f"https://{url.netloc.rpartition('@')[2]}{url.path}"  # without any credentials
    return f"{ours.name}[cds] @ git+{address}@{origin['vcs_info']['commit_id']}"
