"""The site file that turns a shortlist into full reports."""

import glob
import io
import re
from collections.abc import Sequence
from functools import reduce
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML

from reportgen.analysis.coast.shortlist import Place
from reportgen.config.site import Site
from reportgen.output.ownership import path_from
from reportgen.readers.paths import find_devices, library, library_id
from reportgen.readers.site_files import INPUTS
from reportgen.text import command_line, with_home
from reportgen.words import catalogue_files, say

NAME = "shortlist.yml"
_OF_ONE_PLACE = {"distance_to_shore_km", "nearshore"}
# Left out for a grid's cells, but on a coast they describe the record.
_OF_ONE_CELL = {"position", "reference"}


def build_command(output: Path) -> str:
    """What builds the shortlist's reports, from the folder in which the screen is run."""
    return command_line("build", Path(path_from(Path(), output / NAME)))


def site_file(settings: Site, places: Sequence[Place], output: Path, language: str) -> bytes:
    """The shared settings and a point for each place, with paths that work from `output`."""
    is_coast = any(place.share is not None for place in places)
    # A project's own catalogues are not copied beside the shortlist.
    left_out = _OF_ONE_PLACE | {"language", "languages"}
    left_out |= set() if is_coast else _OF_ONE_CELL
    data = settings.model_dump(mode="json", exclude_unset=True, exclude_none=True, exclude=left_out)
    for setting in (setting for one in INPUTS if not one.find for setting in one.named_by):
        *blocks, key = setting.split(".")
        block = reduce(lambda outer, name: outer.get(name, {}), blocks, data)
        block.pop("source", None)  # the site file that was screened is the one that fetches
        if isinstance(names := block.get(key), str):
            block[key] = _moved(names, settings, output)
        elif names:
            block[key] = [_moved(name, settings, output) for name in names]
    for key in ("position", "depth_m"):
        data.get("plant", {}).pop(key, None)
    for index, chapter in enumerate(settings.chapters.add):
        data["chapters"]["add"][index]["file"] = _moved(chapter.file, settings, output)
    if settings.devices:
        data["devices"] = [
            name if library_id(name) in library() else path_from(output, path)
            for name, path in zip(settings.devices, find_devices(settings), strict=True)
        ]
    if catalogue_files.built_in(language):
        data["language"] = language
    # The atlas has the maps, and drawing them reads the whole grid.
    data.setdefault("region_maps", False)
    data["points"] = [_point(place) for place in places]
    for point, place in zip(data["points"], places, strict=True):
        if series := [path_from(output, path) for path in place.files]:
            is_shared = all(other.files == place.files for other in places)
            (data if is_shared else point).setdefault("waves", {})["series"] = series
    yaml, out = YAML(), io.StringIO()
    yaml.width = 10_000
    yaml.indent(mapping=2, sequence=4, offset=2)
    yaml.dump(data, out)
    return out.getvalue().encode()


def _point(place: Place) -> dict[str, Any]:
    """A place as an entry of `points`.

    Distance and depth are not rounded, so that the report's cost is the screen's.
    """
    names = {"id": f"place-{place.number}", "name": str(say("Place {number}", number=place.number))}
    position = {"lat": round(place.lat, 5), "lon": round(place.lon, 5)}
    if place.share is not None:  # a report finds a spot's distance and depth as the screen did
        return names | {"plant": {"position": position}}
    point = names | {
        "position": position,
        "distance_to_shore_km": place.distance_to_shore_km,
        "depth_m": place.depth_m,
    }
    return {key: value for key, value in point.items() if value is not None}


def _moved(name: str, settings: Site, output: Path) -> str:
    """A path or a glob of the settings, as seen from another folder."""
    path = with_home(name)
    if path.is_absolute():
        return name
    if glob.escape(name) == name or (settings.folder / path).is_file():
        return path_from(output, settings.folder / path)
    first = next(n for n, part in enumerate(path.parts) if re.search(r"[*?[]", part))
    folder = settings.folder.joinpath(*path.parts[:first]).resolve()
    return "/".join([glob.escape(path_from(output, folder)), *path.parts[first:]])
