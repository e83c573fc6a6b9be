"""Which site a folder of the output belongs to, and which of its files that site wrote."""

import json
import os
from collections.abc import Collection
from pathlib import Path

from reportgen.errors import ReportgenError, located
from reportgen.output.manifest import NAME, Manifest, stays_inside
from reportgen.output.user_files import is_unchanged
from reportgen.words import _

SCREEN_RECORD = ".reportgen-screen.json"  # the SHA-256 of each file of a screen, by its path


def folder_name(folder: Path) -> str:
    """All that an output folder of release 0.1.0 remembers of where a site came from."""
    return folder.resolve().name or "/"


def path_from(root: Path, file: Path) -> str:
    """A site file's path from the output folder, which is what a site is known by."""
    place = file.parent.resolve() / file.name
    try:
        return Path(os.path.relpath(place, root.resolve())).as_posix()
    except ValueError:  # another drive
        return place.as_posix()


def site_file(root: Path, listing: Manifest) -> Path:
    """Where the site file was when a folder was written."""
    return Path(os.path.normpath(root.resolve() / listing.site))


def listing_at(folder: Path, name: str) -> Manifest | None:
    """A folder's manifest, if it was written for the path `name` and not copied from another."""
    listing = None if folder.is_symlink() else Manifest.read(folder)
    if listing is None:
        return None
    if listing.folder:
        here, there = name, listing.folder
    else:  # release 0.1.0 recorded no path, but its results name the folder
        here = name.rpartition("/")[2]
        there = id_in(folder) or here
    ignores_case = here.lower() == there.lower() and _same(folder / NAME, folder / NAME.upper())
    return listing if here == there or ignores_case else None


def written(folder: Path, name: str) -> dict[str, str | None]:
    """The SHA-256 of each file written in a folder and its points. A manifest has None."""
    listing = listing_at(folder, name)
    if listing is None:
        return {}
    files: dict[str, str | None] = {NAME: None, **listing.files}
    for point in listing.points:
        below = written(folder / point, f"{name}/{point}")
        files |= {f"{point}/{path}": digest for path, digest in below.items()}
    return files


def written_at_root(folder: Path, record: str) -> dict[str, str | None]:
    """The same for the index (`NAME`) or for a screen (`SCREEN_RECORD`), which may share a folder.

    A file that was deleted from one, and that the other has written since, is the other's.
    """
    ours, theirs = (_listed(folder, name) for name in (record, *{NAME, SCREEN_RECORD} - {record}))
    lost = {n for n in ours if n in theirs and is_unchanged(folder / n, theirs[n])}
    return {name: digest for name, digest in ours.items() if name not in lost}


def _listed(folder: Path, record: str) -> dict[str, str | None]:
    if record == NAME:
        index = Manifest.read(folder)
        listed: dict[str, str | None] = {NAME: None, **index.files} if index else {}
        # An index writes no file in a subfolder.
        return {name: listed[name] for name in listed if "/" not in name}
    try:
        files = json.loads((folder / record).read_bytes())
        return {record: None} | {n: str(d) for n, d in files.items() if stays_inside(n)}
    except (OSError, ValueError, AttributeError):
        return {}


def lost_its_list(folder: Path) -> bool:
    """Whether this is a report at its own path, as a copy without hidden files leaves it."""
    return Manifest.read(folder) is None and id_in(folder) == folder.name


def claim(root: Path, file: Path, fingerprint: str, whole: Collection[Path]) -> None:
    """Raise if a site's folder holds another's work. `whole` are the folders being built whole."""
    folder = root / file.stem
    if folder.is_symlink() or Manifest.read(folder) is None:
        return  # whatever is there is judged file by file
    listing = listing_at(folder, file.stem)
    if listing is None or not listing.source:
        raise in_the_way(folder)
    if not listing.site:
        if listing.source == folder_name(file.parent):
            return
        raise _taken(folder, f"{listing.source}/{file.name}", file)
    owner = site_file(root, listing)
    if listing.site == path_from(root, file):
        return
    if listing.site.lower() == path_from(root, file).lower() and _same(owner, file):
        return
    # A site that is gone gives way if this build would remove it, or would write the same report.
    if os.path.lexists(owner) or not (owner.parent in whole or listing.fingerprint == fingerprint):
        raise _taken(folder, str(owner), file)


def in_the_way(path: Path) -> ReportgenError:
    """The error for something that stands where a build must write."""
    problem = _("reportgen did not write this, and will not replace it. Move it, or build with -o.")
    return ReportgenError(located(path, problem))


def _taken(folder: Path, owner: str, file: Path) -> ReportgenError:
    problem = _(
        "this report belongs to another site, {owner}, and {file} will not replace it. Rename one "
        "of the two files, or build with -o. If it is the same site and has moved, delete or "
        "rename this folder.",
        owner=owner,
        file=file,
    )
    return ReportgenError(located(folder, problem))


def id_in(folder: Path) -> str | None:
    """The id of the site or point whose results a folder holds."""
    try:
        results = json.loads((folder / "results.json").read_bytes())
        return str(results["site"]["id"]) if "schema" in results else None
    except (OSError, ValueError, KeyError, TypeError):
        return None


def _same(a: Path, b: Path) -> bool:
    return a.exists() and b.exists() and a.samefile(b)
