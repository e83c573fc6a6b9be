"""A copy of the output for the preview, whose builds would drop the formats that they lack."""

import shutil
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from pathlib import Path

from reportgen.output import atomic, manifest, ownership, publish
from reportgen.output.manifest import Manifest


def would_lose(output: Path, formats: Collection[str]) -> bool:
    """Whether the output holds a report in a format other than these."""
    return any(set(listing.formats) - set(formats) for _, listing in _reports(output))


def copy_output(output: Path, copy: Path, say: Callable[[str], None]) -> None:
    """Copy an output folder so that its reports still belong to their sites, and are up to date."""
    with publish.opened(output, say):
        shutil.copytree(output, copy, symlinks=True, ignore=_never_served)
    for folder, listing in _reports(copy):
        if listing.site:
            site = ownership.path_from(copy, ownership.site_file(output, listing))
            atomic.write(folder / manifest.NAME, replace(listing, site=site).to_bytes())


def _never_served(folder: str, names: list[str]) -> list[str]:
    return [name for name in names if name.startswith(".") and name != manifest.NAME]


def _reports(root: Path) -> Iterator[tuple[Path, Manifest]]:
    """The folder and the manifest of each site and point."""
    for folder in sorted(root.glob("*")):
        if not folder.is_symlink() and (listing := Manifest.read(folder)):
            yield folder, listing
            yield from _reports(folder) if listing.points else ()
