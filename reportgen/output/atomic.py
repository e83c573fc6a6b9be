"""Write one file so that a reader finds its old content or its new content, and never a part."""

import uuid
from pathlib import Path


def write(path: Path, content: bytes) -> None:
    """Replace a file in one step, making its folder if need be.

    The content goes first to a hidden draft beside it, whose name matches no pattern for data.
    """
    draft = path.with_name(f".{path.name}.{uuid.uuid4().hex}.part")
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def create(path: Path, content: bytes) -> None:
    """Write a new file, or raise FileExistsError. A write that fails leaves no file behind."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.touch(exist_ok=False)  # which takes the name, since not every disk can link a draft to it
    try:
        write(path, content)
    except BaseException:
        path.unlink()
        raise
