"""Find the files that a site names. Light to import, since an unchanged site needs no more."""

import glob
import re
from pathlib import Path

from reportgen import shipped
from reportgen.config.device_ids import FOLDER, Added, added_devices
from reportgen.config.load import SUFFIXES
from reportgen.config.site import Site
from reportgen.config.yamlfile import Place
from reportgen.text import listed, suggestion, with_home

# NDBC's five spectral files share one layout, and differ only in their names.
_NDBC_PARTS = {
    "w": "data_spec",
    "d": "swdir",
    "i": "swdir2",
    "j": "swr1",
    "k": "swr2",
}
_ARCHIVED = re.compile(r"([a-z0-9]{5})([wdijk])(\d{4}.*)", re.IGNORECASE)
_CLUTTER = re.compile(r"~\$.*|\.~lock\..*|\._.*|\.ds_store|thumbs\.db|desktop\.ini", re.IGNORECASE)


def is_clutter(name: str) -> bool:
    """Whether a file is an office program's lock, or a file manager's note on its folder."""
    return bool(_CLUTTER.fullmatch(name))


def ndbc_part(name: str) -> tuple[str, str]:
    """The set that an NDBC spectral file belongs to, and its letter: w for the density."""
    name = name.removesuffix(".gz")
    if match := _ARCHIVED.fullmatch(name):
        return f"{match[1]} {match[3]}", match[2].lower()
    for letter, suffix in _NDBC_PARTS.items():
        if match := re.fullmatch(rf"(.+)\.{suffix}(\.txt)?", name):
            return match[1], letter
    return name, "w"


def with_companions(paths: list[Path]) -> list[Path]:
    """The files without clutter, and with NDBC's directional and Nortek's header files."""
    paths = [path for path in paths if not is_clutter(path.name)] or paths
    found = dict.fromkeys(paths)
    for path in paths:
        group, letter = ndbc_part(path.name)
        if letter == "w" and group != path.name.removesuffix(".gz") and path.is_file():
            beside = sorted(path.parent.iterdir())
            found |= dict.fromkeys(p for p in beside if ndbc_part(p.name)[0] == group)
        if path.suffix.lower() == ".wap" and path.is_file():
            header = f"{path.stem}.whr".lower()
            found |= dict.fromkeys(p for p in path.parent.iterdir() if p.name.lower() == header)
    return list(found)


def find_file(site: Site, place: Place, name: str) -> Path:
    """One file, relative to the site file."""
    path = site.folder / with_home(name)
    try:
        if path.is_file():
            return path
        beside = sorted(p.name for p in path.parent.glob("*") if p.is_file())
    except OSError as error:
        raise site.error(place, f"'{name}' cannot be read: {error.strerror}.") from error
    if path.is_dir():
        raise site.error(place, f"'{name}' is a folder. For all its files, write '{name}/*'.")
    if "/" in name and (home := with_home(name).parts[0]).startswith("~"):
        problem = f"there is no file '{name}', since this machine has no home folder '{home}'."
        raise site.error(place, f"{problem} Give a path from the site file.")
    near = suggestion(path.name, beside) if beside else ""
    advice = near if near.startswith("Did") else "Paths are relative to the site file."
    raise site.error(place, f"there is no file '{name}'. {advice}")


def find_series(site: Site, block: str, patterns: tuple[str, ...]) -> list[Path]:
    """The files of a path, glob or list: in the order listed, and by name within a glob."""
    paths: list[Path] = []
    for pattern in patterns:
        names = []
        if glob.escape(pattern) != pattern and not (site.folder / pattern).is_file():
            wanted = str(with_home(pattern))
            names = sorted(glob.glob(wanted, root_dir=site.folder, recursive=True))  # noqa: PTH207
            names = [name for name in names if not is_clutter(Path(name).name)]
        matches = [site.folder / name for name in names if (site.folder / name).is_file()]
        paths += matches or [find_file(site, (*block.split("."), "series"), pattern)]
    return with_companions(paths)


def library() -> dict[str, Path]:
    """The built-in devices' files, by id."""
    return {path.stem: path for path in sorted(shipped.DEVICES.glob("*.yml"))}


def is_device_file(path: Path) -> bool:
    """Whether a path in a site's `devices` is a device file, and not a library of converters."""
    return path.name.lower().endswith(SUFFIXES)


def find_devices(site: Site) -> list[Path]:
    """The device files and the libraries of converters that a site uses."""
    built_in = library()
    paths = []
    for index, name in enumerate(site.devices or built_in):
        id = library_id(name)
        if id in built_in:
            paths.append(built_in[id])
        elif re.search(r"[./]", name):
            paths.append(find_file(site, ("devices", index), name))
        else:
            paths.append(_find_added(site, index, name))
    return paths


def library_id(name: str) -> str:
    """A name as the library spells its ids."""
    return re.sub(r"[ _]", "-", name.lower())


def _find_added(site: Site, index: int, name: str) -> Path:
    """The device file beside the site that has an id."""
    added = added_devices(site.folder)
    files = [one for one in added if not one.is_bare]
    found = [one for one in files if one.id == name] or [o for o in files if o.answers_to(name)]
    if len(found) == 1:
        return found[0].path
    if found:
        names = listed(f"{FOLDER}/{one.path.name}" for one in found)
        problem = f"'{name}' is the id of {names}. Give each its own 'id:'."
    elif other := [one for one in files if library_id(one.path.stem) == library_id(name)]:
        problem = f"{FOLDER}/{other[0].path.name} has the id '{other[0].id}'. Name it by that."
    elif bare := [one for one in added if one.answers_to(name)]:
        problem = f"{FOLDER}/{bare[0].path.name}: {bare_matrix(bare[0])}"
    else:
        advice = suggestion(library_id(name), [*library(), *(one.id for one in files)])
        problem = f"'{name}' is not in the library, nor the id of a file in {FOLDER}/. {advice}"
    raise site.error(("devices", index), problem)


def bare_matrix(table: Added) -> str:
    """What a matrix lacks to be a device."""
    return (
        "a matrix alone is not a device: it needs a name and a rated power. Write "
        f"{table.path.stem}.yml beside it, with 'matrix: {table.path.name}', 'name:' and "
        "'rated_kw:'. Add 'period:' unless the matrix names it, and 'depth_m: [least, most]' to "
        "compare it by depth."
    )


def shadowed_devices(site: Site) -> list[Added]:
    """The files beside a site that are passed over, because it means a built-in device's id."""
    named = {library_id(name) for name in site.devices or library()} & library().keys()
    return [one for one in added_devices(site.folder) if library_id(one.id) in named]
