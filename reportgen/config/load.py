"""Load site files, with their project's defaults, their points and their scenarios."""

import os
import re
from pathlib import Path
from typing import Any

from reportgen import limits
from reportgen.config import scenarios
from reportgen.config.data import WAVE_SOURCES
from reportgen.config.device_ids import BY_DEVICE, with_own_spelling
from reportgen.config.explain import validate
from reportgen.config.fields import Identifier, Model
from reportgen.config.site import DeviceFile, Origin, Project, Site
from reportgen.config.thousands import Ambiguous, ambiguous
from reportgen.config.yamlfile import Place, YamlFile, plain_key, plain_keys, read_yaml
from reportgen.errors import InputError, bad_input
from reportgen.words import _

SUFFIXES = (".yml", ".yaml")
_REPLACED_WHOLE = ("position", "seasons", "sea_state", "columns", "investment")
_DEVICE_NAMES = re.compile(r"con|prn|aux|nul|com\d|lpt\d")  # Windows allows no such folder
_LIKE_A_PROJECT = re.compile(r"_projects?(\.ya?ml)*(\.txt)?", re.IGNORECASE)
_TAKEN_IN_OUTPUT = ("index.html", "index-map.svg", "sites.csv", "quarto", "site_libs")
_LANGUAGES = {"language", "languages"}
_OF_ONE_PLACE = (
    "points", "position", "depth_m", "distance_to_shore_km", "reference", "nearshore", "shelter",
    "scenarios", "island",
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
    return site_of(file, path)


def site_of(file: YamlFile, path: Path, in_project: bool = True, needs_waves: bool = True) -> Site:
    """The site that some settings describe, as if they were the file at `path`."""
    project, defaults, inherited = _project(path.parent) if in_project else (Project(), {}, ())
    data = plain_keys(file.data)
    if {"matrix", "rated_kw"} <= data.keys() and "waves" not in data:
        problem = _(
            "this is a device file, and every .yml file beside the sites is taken for a site. "
            "Move it to a folder of its own, such as devices/."
        )
        raise bad_input(path, problem)
    points = data.pop("points", None)
    if lack := scenarios.lacks_own_quote(defaults, data):
        raise bad_input(path, lack, file.find(("plant", "units"))[1])
    data = _inherit(defaults, data)
    origin = Origin(((file, ()), *inherited))
    site = _site(data, origin, path.stem, path, project, is_whole=points is None)
    if in_project:
        site._ignored = _ignored(path.parent, inherited[0][0].path if inherited else None)
    if points is None:
        return _with_scenarios(_with_waves(site) if needs_waves else site, data)
    site._points = _points(site, data, points, file, needs_waves)
    site._plants = tuple(one.plant.position.pair for one in site.points if one.plant.position)
    for page in (page for point in site.points for page in (point, *point.scenarios)):
        page._plants = site.plants
    return site


def load_settings(path: Path | None, series: list[str]) -> Site:
    """A site file's settings, or the defaults, for any place in other data."""
    project, data, origin = Project(), dict[str, Any](), Origin()
    if path:
        file = read_yaml(path)
        project, defaults, inherited = _project(path.parent)
        data, origin = _inherit(defaults, file.data), Origin(((file, ()), *inherited))
    data = {key: value for key, value in data.items() if key not in _OF_ONE_PLACE}
    if isinstance(plant := data.get("plant"), dict):
        data["plant"] = {k: v for k, v in plain_keys(plant).items() if k not in _OF_ONE_PLACE}
    data = _merge({"name": "Screening"} | data, {"waves": {"series": series}})
    return _site(data, origin, "screen", path or Path("screen.yml"), project)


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


def _inherit(inherited: dict[str, Any], own: dict[str, Any]) -> dict[str, Any]:
    return _merge(scenarios.without_outdated(inherited, own), own)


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
    """As `_merge`, for keys that are ids of devices and so keep their spelling."""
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
    data: dict[str, Any],
    origin: Origin,
    id: str,
    path: Path,
    project: Project,
    is_whole: bool = True,
) -> Site:
    data = with_own_spelling({k: v for k, v in data.items() if k != "scenarios"}, path.parent)
    site = validate(Site, data, origin)
    site._ambiguous = ambiguous(site, data)
    site._id, site._path, site._project, site._origin = id, path, project, origin
    site._loaded_from = path.parent.absolute()
    if is_whole and site.economics.quote and not site.plant.units:
        raise site.error(
            ("economics", "quote"),
            "a quote is for a plant of some size. Add the number of units that it covers, as in:"
            "\nplant: {units: 3}",
        )
    return site


def _with_waves(site: Site) -> Site:
    if not any(getattr(site.waves, source) for source in WAVE_SOURCES):
        raise site.error(
            ("waves",),
            "no wave data is given. Add 'waves: {series: data/waves.csv}', "
            "or give 'scatter' or 'sea_state' in place of 'series'.",
        )
    return site


def _with_scenarios(site: Site, data: dict[str, Any]) -> Site:
    """Give a site or a point the scenarios that its settings list."""
    if (listed := data.get("scenarios")) is None:
        return site
    if not isinstance(listed, list) or not all(isinstance(one, dict) for one in listed):
        example = "'- {id: dear, name: High cost, economics: {cost_factor: 1.3}}'"
        raise site.error(("scenarios",), f"write a list of scenarios, each as {example}.")
    if len(listed) > scenarios.MOST_SCENARIOS:
        raise site.error(("scenarios",), f"keep to {scenarios.MOST_SCENARIOS}, to fit one table.")
    found: dict[str, Site] = {}
    for index, own in enumerate(map(plain_keys, listed)):
        one = _scenario(site, data, own, ("scenarios", index))
        if one.id.lower() in found:
            raise site.error(("scenarios", index, "id"), f"'{one.id}' is taken. Choose another id.")
        found[one.id.lower()] = one
    site._scenarios, inherited = tuple(found.values()), site._ambiguous
    site._ambiguous += tuple(
        Ambiguous(("scenarios", *number.place), number.typed)
        for one in site._scenarios
        for number in one._ambiguous
        if number not in inherited
    )
    for one in site._scenarios:
        one._ambiguous, one._ignored = site._ambiguous, site._ignored
    return site


def _scenario(site: Site, data: dict[str, Any], own: dict[str, Any], place: Place) -> Site:
    file, prefix = site._origin.layer(place) or site._origin.layers[0]
    origin = Origin(((file, (*prefix, *place)), *site._origin.layers))
    id = validate(_Point, {"id": own.pop("id", None)}, origin).id
    if fault := scenarios.forbidden(own):
        raise site.error((*place, *fault[0]), fault[1])
    if problem := scenarios.lacks_own_quote(data, own):
        raise site.error(place, problem)
    merged = _inherit(data | {"name": id, "translations": {}}, own)
    found = _site(merged, origin, id, site.path, site.project)
    if found.economics.currency != site.economics.currency:
        problem = "scenarios stand side by side in the site's currency. Remove this line."
        raise site.error((*place, "economics", "currency"), problem)
    if (found.plant.position, found.plant.depth_m) != (site.plant.position, site.plant.depth_m):
        raise site.error((*place, "plant"), "a scenario keeps the plant's spot. Remove this line.")
    return found


def _inherited_text(site: Site, point: dict[str, Any]) -> dict[str, Any]:
    """The site's translations, but for the text that a point has of its own."""
    waves = point.get("waves")
    own = {"name", *point, *(waves if isinstance(waves, dict) else ())}
    return {
        code: text.model_dump(exclude=own, exclude_none=True)
        for code, text in site.translations.items()
    }


def _points(
    site: Site, data: dict[str, Any], points: Any, file: YamlFile, needs_waves: bool
) -> tuple[Site, ...]:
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
            if lack := scenarios.lacks_own_quote(data, point):
                raise site.error(("points", index), lack)
            merged = _inherit(inherited, point)
            own = _site(merged, origin, id, site.path, site.project)
            own = _with_waves(own) if needs_waves else own
            own._ignored, own._group_text = site._ignored, site.translations
            sites[id.lower()] = _with_scenarios(own, merged)
        except InputError as error:
            problems.append(str(error))
    if problems:
        raise InputError("\n".join(dict.fromkeys(problems)))
    return tuple(sites.values())
