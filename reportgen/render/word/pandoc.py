"""Running the pandoc of the extra `docx`, which may read no file and reach no network."""

import importlib.util
import json
import subprocess
import tempfile
from functools import cache
from pathlib import Path
from typing import Any

from reportgen.errors import ReportgenError
from reportgen.parallel import programs

MISSING = (
    "no Word file was made, because the extra 'docx' is missing. Install it with "
    "'pip install pypandoc-binary pypdfium2'."
)
_SECONDS = 600


def program() -> Path | None:
    """The pandoc that comes with pypandoc, or None.

    A pandoc on PATH may be too old, or unable to write Word in its sandbox.
    """
    spec = importlib.util.find_spec("pypandoc")
    if spec is None or spec.origin is None:
        return None
    paths = (Path(spec.origin).parent / "files" / name for name in ("pandoc", "pandoc.exe"))
    return next((path for path in paths if path.is_file()), None)


def _run(*arguments: str, given: bytes = b"", reference: bytes = b"") -> bytes:
    if (path := program()) is None:
        raise ReportgenError(MISSING)
    with tempfile.TemporaryDirectory() as folder:  # also stands in for the user's pandoc settings
        Path(folder, "reference.docx").write_bytes(reference)
        command = [str(path), "--sandbox", f"--data-dir={Path(folder, 'none')}", *arguments]
        try:
            done = programs.run(command, given, _SECONDS, cwd=folder)
        except (OSError, subprocess.TimeoutExpired) as error:
            raise ReportgenError(f"pandoc could not make the Word file: {error}") from error
    if done.returncode:
        said = " ".join(done.stderr.decode(errors="replace").split())[:300]
        raise ReportgenError(f"pandoc could not make the Word file: {said}")
    return bytes(done.stdout)


def identity() -> str | None:
    """The name and version that pandoc gives; None if it is missing or cannot start."""
    try:
        return _run("--version").decode(errors="replace").partition("\n")[0].strip()
    except ReportgenError:
        return None


@cache
def default_reference() -> bytes:
    """The Word file that pandoc takes its styles from."""
    return _run("--print-default-data-file=reference.docx")


def read(markdown: str) -> dict[str, Any]:
    """Pandoc's tree of a text. CommonMark has no TeX, raw OpenXML, includes or metadata."""
    options = "--from=commonmark+pipe_tables+bracketed_spans", "--to=json"
    return dict(json.loads(_run(*options, given=markdown.encode())))


def write(tree: dict[str, Any], reference: bytes) -> bytes:
    """A Word file in the styles of another."""
    options = "--from=json", "--to=docx", "--reference-doc=reference.docx", "--output=-"
    return _run(*options, given=json.dumps(tree).encode(), reference=reference)
