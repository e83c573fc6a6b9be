"""Publish a screen, or a report from Python, whose files lie directly in its output folder."""

import json
import os
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

from reportgen.errors import bad_input
from reportgen.output import user_files
from reportgen.output.manifest import Manifest
from reportgen.output.ownership import SCREEN_RECORD, written_at_root
from reportgen.output.publish import Publisher, opened

_OF_A_REPORT = "results.json"  # which no screen has


def require_free(root: Path, names: Iterable[str], say: Callable[[str], None] = print) -> None:
    """Refuse a folder in which a screen could not write these files. It makes no folder."""
    nearest = next(path for path in (root, *root.absolute().parents) if path.exists())
    if not nearest.is_dir():
        raise bad_input(nearest, "this is a file. Give a folder after -o.")
    if not os.access(nearest, os.W_OK):
        raise bad_input(nearest, "this folder cannot be written to. Give another after -o.")
    if (Manifest.read(root) or Manifest()).source:
        raise bad_input(root, "this is the folder of a report. Give another after -o.")
    last, names = written_at_root(root, SCREEN_RECORD), set(names)
    if last and (_OF_A_REPORT in last) != (_OF_A_REPORT in names):
        held = "report" if _OF_A_REPORT in last else "screen"
        raise bad_input(root, f"this is the folder of a {held}. Give another after -o.")
    if nearest == root:
        with opened(root, say):
            _require_room(root, set(names) - unchanged_files(root))


def unchanged_files(root: Path) -> set[str]:
    """The files that are still as the last screen wrote them."""
    ours = written_at_root(root, SCREEN_RECORD).items()
    return {name for name, sha in ours if sha and user_files.is_unchanged(root / name, sha)}


def publish(
    root: Path, files: Mapping[str, bytes], say: Callable[[str], None] = print
) -> Publisher:
    """Put these files in the place of the last screen's. One that was edited is set aside."""
    record = json.dumps(Manifest.of(files, "").files, indent=1, sort_keys=True).encode()
    with opened(root, say) as output:
        _require_room(root, files.keys() - written_at_root(root, SCREEN_RECORD).keys())
        output.write_root(files, SCREEN_RECORD, record)
        output.commit()
    return output


def _require_room(root: Path, names: Iterable[str]) -> None:
    for name in sorted(names):
        if taken := user_files.obstacle(root, Path(name)):
            raise bad_input(
                root / taken,
                "a screen did not write this, or it has been edited since. Move it, or give "
                "another folder after -o.",
            )
