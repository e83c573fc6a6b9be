"""Find the site files that paths name, and load them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from reportgen.config.load import SUFFIXES, load_site
from reportgen.config.site import Site
from reportgen.errors import InputError, located
from reportgen.output.ownership import folder_name


@dataclass
class Found:
    """The sites that loaded, and the message for each path that did not."""

    sites: list[Site] = field(default_factory=list)
    problems: dict[str, str] = field(default_factory=dict)
    empty: list[str] = field(default_factory=list)  # the paths in `problems` that are empty folders
    # By a folder's name: the stems of its site files.
    folders: dict[str, set[str]] = field(default_factory=dict)
    whole: dict[Path, set[str]] = field(default_factory=dict)  # the same, by resolved path


def discover(paths: Sequence[Path]) -> Found:
    """Load site files, and those in folders. Names that start with _ or . are not sites."""
    found = Found()
    files: dict[Path, Path] = {}
    for path in paths:
        inside = [path]
        if path.is_dir():
            inside = sorted(file for file in path.iterdir() if _is_site_file(file))
            found.folders.setdefault(folder_name(path), set()).update(f.stem for f in inside)
            found.whole[path.resolve()] = {file.stem for file in inside}
            if not inside and str(path) not in found.empty:
                found.empty.append(str(path))
                found.problems[str(path)] = located(path, "there is no site file (*.yml) in it.")
        elif path.stem == "_project":  # as a shell's sites/*.yml gives it
            inside = []
        elif problem := _not_a_site(path):
            found.problems[str(path)], inside = located(path, problem), []
        files |= {file.parent.resolve() / file.name: file for file in inside}
    stems: dict[str, list[Path]] = {}
    for file in files.values():
        stems.setdefault(file.stem.lower(), []).append(file)
    for first, *others in stems.values():
        try:
            if others:
                problem = f"it would share an output folder with {others[0]}. Rename one of them."
                raise InputError(located(first, problem))
            found.sites.append(load_site(first))
        except InputError as error:
            found.problems[first.stem] = str(error)
        except OSError as error:
            problem = f"'{error.filename}' cannot be used: {error.strerror}."
            found.problems[first.stem] = located(first, problem)
    return found


def _is_site_file(path: Path) -> bool:
    return path.suffix.lower() in SUFFIXES and not path.name.startswith(("_", ".", "~$"))


def _not_a_site(path: Path) -> str | None:
    if not path.exists():
        return "no such file or folder. Name a site file, or start a project with 'reportgen init'."
    if path.suffix.lower() not in SUFFIXES:
        return f"a site file ends in .yml. For wave data, 'reportgen inspect {path}' drafts one."
    return None
