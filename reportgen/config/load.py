"""Load site files, with their project's defaults and their points."""

import os
import re
from pathlib import Path
from typing import Any

from reportgen import limits
from reportgen.config.data import WAVE_SOURCES
from reportgen.config.device_ids import BY_DEVICE, with_own_spelling
from reportgen.config.explain import validate
from reportgen.config.fields import Identifier, Model
from reportgen.config.site import DeviceFile, Origin, Project, Site
from reportgen.config.thousands import ambiguous
from reportgen.config.yamlfile import Place, YamlFile, plain_key, plain_keys, read_yaml
from reportgen.errors import InputError, bad_input
from reportgen.words import _

SUFFIXES = (".yml", ".yaml")
_REPLACED_WHOLE = ("position", "seasons", "sea_state", "columns")
_DEVICE_NAMES = re.compile(r"con|prn|aux|nul|com\d|lpt\d")  # Windows allows no such folder
_LIKE_A_PROJECT = re.compile(r"_projects?(\.ya?ml)*(\.txt)?", re.IGNORECASE)
_TAKEN_IN_OUTPUT = ("index.html", "index-map.svg", "sites.csv", "quarto", "site_libs")
_LANGUAGES = {"language", "languages"}
_OF_ONE_PLACE = (
    "points", "position", "depth_m", "distance_to_shore_km", "reference", "nearshore", "shelter",
)  # fmt: skip
_TAKEN_IN_SITE = ("figures", "tables")


class _Point(Model):
    id: Identifier


def load_site(path: str | os.PathLike[str]) -> Site:
    """Read and validate a site file. Raises `InputError` with the file, line and remedy."""
    path = Path(path)
    file = read_yaml(path)
    if not can_name_site(path.stem):
        raise bad_input(path, f"'{path.stem}' cannot name the site's folder. Rename the file.")
    project, defaults, inherited = _project(path.parent)
    data = plain_keys(file.data)
    if {"matrix", "rated_kw"} <= data.keys() and "waves" not in data:
        problem = _(
            "this is a device file, and every .yml file beside the sites is taken for a site. "
            "Move it to a folder of its own, such as devices/."
        )
        raise bad_input(path, problem)
    points = data.pop("points", None)
    data = _merge(defaults, data)
    origin = Origin(((file, ()), *inherited))
    site = _site(data, origin, path.stem, path, project, needs_waves=points is None)
    site._ignored = _ignored(path.parent, inherited[0][0].path if inherited else None)
    if points is not None:
        site._points = _points(site, data, points, file)
    return site


def load_settings(path: Path | None, series: list[str]) -> Site:
    """A site file's settings, or the defaults, for any place in other data."""
    project, data, origin = Project(), dict[str, Any](), Origin()
    if path:
        file = read_yaml(path)
        project, defaults, inherited = _project(path.parent)
        data, origin = _merge(defaults, file.data), Origin(((file, ()), *inherited))
    data = {key: value for key, value in data.items() if key not in _OF_ONE_PLACE}
    if isinstance(plant := data.get("plant"), dict):
        data["plant"] = {k: v for k, v in plain_keys(plant).items() if k not in _OF_ONE_PLACE}
    data = _merge({"name": "Screening"} | data, {"waves": {"series": series}})
    return _site(data, origin, "screen", path or Path("screen.yml"), project, needs_waves=True)


def load_project(folder: Path) -> Project:
    """What the `_project.yml` in a folder says, or the defaults."""
    return _project(folder)[0]


def inherited_keys(folder: Path, block: str) -> set[str]:
    """The settings that the `_project.yml` in a folder gives one block of every site."""
    given = _project(folder)[1].get(block)
    settings = plain_keys(given) if isinstance(given, dict) else {}
    return {key for key, value in settings.items() if value is not None}


def load_device_file(path: Path) -> tuple[DeviceFile, Origin]:
    """Read and validate a device file."""
    file = read_yaml(path)
    origin = Origin(((file, ()),))
    return validate(DeviceFile, file.data, origin), origin


def can_name_site(stem: str) -> bool:
    """Whether a site file's stem can be its report's folder, on any system."""
    return stem.lower() not in _TAKEN_IN_OUTPUT and _is_folder_name(stem)


def _is_folder_name(name: str) -> bool:
    unsafe = re.search(r'^[.\s]|[.\s]$|[<>:"/\\|?*\x00-\x1f\ud800-\udfff]|\{\{', name)
    return bool(name) and not unsafe and not _DEVICE_NAMES.fullmatch(name.lower())


def _merge(base: dict[str, Any], over: dict[str, Any]) -> dict[str, Any]:
    """Lay settings over inherited ones, block by block."""
    merged, over = plain_keys(base), plain_keys(over)
    if any(over.get(source) for source in WAVE_SOURCES):  # new data replaces the old, of any kind
        had_own = any(merged.get(source) for source in WAVE_SOURCES)
        stale = (*WAVE_SOURCES, "monthly", *(["measured", "source"] if had_own else []))
        merged = {key: value for key, value in merged.items() if key not in stale}
    for key, value in over.items():
        both = isinstance(value, dict) and isinstance(merged.get(key), dict)
        if both and key in BY_DEVICE.values():
            merged[key] = _merge_by_device(merged[key], value)
        elif both and key not in _REPLACED_WHOLE:
            merged[key] = _merge(merged[key], value)
        else:
            merged[key] = value
    return merged


def _merge_by_device(base: dict[str, Any], over: dict[str, Any]) -> dict[str, Any]:
    """The same, where the keys are ids and so keep their spelling."""
    spelling = {plain_key(id): id for id in (*base, *over)}
    return {spelling[key]: value for key, value in _merge(base, over).items()}


def _ignored(folder: Path, used: Path | None) -> tuple[str, ...]:
    """Other files that are named like a project file, such as `_project.yml.txt`."""
    alike = (path for path in folder.glob("_*") if _LIKE_A_PROJECT.fullmatch(path.name))
    return tuple(sorted(p.name for p in alike if p.is_file() and not (used and p.samefile(used))))


def _project(folder: Path) -> tuple[Project, dict[str, Any], tuple[tuple[YamlFile, Place], ...]]:
    """The project, its defaults for sites, and where those stand in the file."""
    paths = [path for suffix in SUFFIXES if (path := folder / f"_project{suffix}").exists()]
    if not paths:
        return Project(), {}, ()
    file = read_yaml(paths[0])
    data = plain_keys(file.data)
    block = data.pop("defaults", None) or {}
    if not isinstance(block, dict):
        line = file.find(["defaults"])[1]
        raise bad_input(file.path, "defaults: write site settings under it, indented.", line)
    shareable = [key for key in Site.model_fields if key != "name"]
    loose = {k: data.pop(k) for k in shareable if k in data and k not in Project.model_fields}
    for key in plain_keys(block).keys() & {"name", "points"}:
        line = file.find(["defaults", key])[1]
        raise bad_input(file.path, f"'{key}' cannot be a default. Move it to a site file.", line)
    if not data.keys() & _LANGUAGES:  # then the sites' defaults are the index's too
        data |= {key: block[key] for key in _LANGUAGES if key in block}
    layers = ((file, ("defaults",)), (file, ()))
    return validate(Project, data, Origin(layers[1:])), _merge(loose, block), layers


def _site(
    data: dict[str, Any], origin: Origin, id: str, path: Path, project: Project, needs_waves: bool
) -> Site:
    data = with_own_spelling(data, path.parent)
    site = validate(Site, data, origin)
    site._ambiguous = ambiguous(site, data)
    site._id, site._path, site._project, site._origin = id, path, project, origin
    if needs_waves and not any(getattr(site.waves, source) for source in WAVE_SOURCES):
        raise site.error(
            ("waves",),
            "no wave data is given. Add 'waves: {series: data/waves.csv}', "
            "or give 'scatter' or 'sea_state' in place of 'series'.",
        )
    return site


def _inherited_text(site: Site, point: dict[str, Any]) -> dict[str, Any]:
    """The site's translations, but for the text that a point has of its own."""
    waves = point.get("waves")
    own = {"name", *point, *(waves if isinstance(waves, dict) else ())}
    return {
        code: text.model_dump(exclude=own, exclude_none=True)
        for code, text in site.translations.items()
    }


def _points(site: Site, data: dict[str, Any], points: Any, file: YamlFile) -> tuple[Site, ...]:
    if not isinstance(points, list) or not points or not all(isinstance(p, dict) for p in points):
        raise site.error(("points",), "write a list of points, each as '- {id: a, name: A}'.")
    if len(points) > limits.POINTS:
        raise site.error(("points",), f"over the limit of {limits.POINTS:,}. Split the file.")
    sites: dict[str, Site] = {}
    problems: list[str] = []
    for index, point in enumerate(map(plain_keys, points)):
        origin = Origin(((file, ("points", index)), *site._origin.layers))
        try:
            id = validate(_Point, {"id": point.pop("id", None)}, origin).id
            if id.lower() in (*sites, *_TAKEN_IN_SITE) or not _is_folder_name(id):
                raise site.error(("points", index, "id"), f"'{id}' is taken. Choose another id.")
            for key in point.keys() & _LANGUAGES:
                problem = _("a site's points share its language. Move this to the top of the file.")
                raise site.error(("points", index, key), problem)
            inherited = data | {"name": id, "translations": _inherited_text(site, point)}
            merged = _merge(inherited, point)
            own = _site(merged, origin, id, site.path, site.project, needs_waves=True)
            own._ignored, own._group_text = site._ignored, site.translations
            sites[id.lower()] = own
        except InputError as error:
            problems.append(str(error))
    if problems:
        raise InputError("\n".join(dict.fromkeys(problems)))
    return tuple(sites.values())
