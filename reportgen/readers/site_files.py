"""The one table of the files that a site names, and of their readers.

What makes a report stale, the cache's keys, the provenance and the preview's watch list all follow
from it. It is light to import, since an unchanged site needs no more.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from reportgen.caching.digests import sha256
from reportgen.config.fields import setting_at
from reportgen.config.load import load_device_file
from reportgen.config.site import Site
from reportgen.readers import paths
from reportgen.readers.chapters import chapter_files


@dataclass(frozen=True)
class Input:
    """Some of a site's files, and the fields of the `Study` that they fill."""

    name: str
    named_by: tuple[str, ...]  # the settings that name its files
    reader: str  # `module:function` under `readers`, which is imported only when it is needed
    settings: tuple[str, ...] = ()  # with these, the reader is given the site; without, the path
    fills: tuple[str, ...] = ()  # by default, the field of its own name
    is_record: bool = False  # the reader gives a `Record`, which is cached and lists its own files
    find: Callable[[Site], list[Path]] | None = None  # for files that the settings only imply

    @property
    def fields(self) -> tuple[str, ...]:
        """The fields of the `Study` that it fills. The reader returns a value for each."""
        return self.fills or (self.name,)

    def files(self, site: Site) -> list[Path]:
        """Its files for a site."""
        if self.find:
            return self.find(site)
        return [path for setting in self.named_by for path in named_files(site, setting)]

    def read(self, site: Site) -> Any:
        """What its files hold. The reader can see no setting that is not declared here."""
        files = [] if self.settings else self.files(site)
        if not (self.settings or files):
            return None
        reader = resolve_name(f"reportgen.readers.{self.reader}")
        return reader(site.only(self.settings)) if self.settings else reader(*files)


def named_files(site: Site, setting: str) -> list[Path]:
    """The files that one setting names, such as `waves.series`."""
    place = tuple(setting.split("."))
    names = setting_at(site, setting)
    if isinstance(names, str):
        return [paths.find_file(site, place, names)]
    return paths.find_series(site, setting.rpartition(".")[0], names) if names else []


def patterns_of(site: Site, setting: str) -> tuple[str, ...]:
    """The paths and globs of one setting, as they are written."""
    names = setting_at(site, setting)
    return (names,) if isinstance(names, str) else tuple(names or ())


def _device_files(site: Site) -> list[Path]:
    """The device files and their matrices, and the passed-over files that bring a warning."""
    found = []
    for path in paths.find_devices(site):
        found.append(path)
        if paths.is_device_file(path):
            found.append(path.parent / _matrix_of(path, sha256(path)))
    return found + [one.path for one in paths.shadowed_devices(site)]


@lru_cache(maxsize=256)
def _matrix_of(device_file: Path, _content: str) -> str:
    return load_device_file(device_file)[0].matrix


def read_shore(site: Site) -> tuple[Any, Any, tuple[str, ...]]:
    """The profile, the SWAN table, and what is wrong with them."""
    from reportgen.readers.inputs import read_nearshore

    return read_nearshore(
        {key: path for key in ("profile", "swan") for path in named_files(site, f"nearshore.{key}")}
    )


def read_depths(site: Site, area: Any = None) -> Any:
    """The depth grid, as far as rays reach from a `Box`, which by default is the plant's spot."""
    if not site.shelter.depths or not (area or site.plant.position):
        return None
    from reportgen.readers.coastline import read_coastline
    from reportgen.readers.depths.any_format import read_grid
    from reportgen.waves.shoreline import Box, gshhg

    (path,), coast = named_files(site, "shelter.depths"), named_files(site, "shelter.coastline")
    area = area or (site.plant.position and Box.around(*site.plant.position.pair, 0))
    return read_grid(path, area, read_coastline(*coast) if coast else gshhg())


_PLACE = ("position", "depth_m", "physics")
ISLAND_BLOCKS = ("island.demand", "island.sun", "island.wind", "island.weather")

INPUTS = (
    Input(
        "devices",
        ("devices",),
        "matrices.device_file:read_listed",
        settings=("devices", "converters.periods", "economics.currency"),
        fills=("devices", "left_out"),
        find=_device_files,
    ),
    Input(
        "waves",
        ("waves.series", "waves.scatter"),
        "inputs:read_waves",
        settings=("waves", *_PLACE, "plant.position"),
        fills=("record",),
        is_record=True,
    ),
    Input("monthly", ("waves.monthly",), "matrices.scatter:read_monthly"),
    Input(
        "shore",
        ("nearshore.profile", "nearshore.swan"),
        "site_files:read_shore",
        settings=("nearshore.profile", "nearshore.swan"),
        fills=("profile", "swan", "nearshore_problems"),
    ),
    Input(
        "reference",
        ("reference.series",),
        "inputs:read_reference",
        settings=("reference", *_PLACE),
        is_record=True,
    ),
    Input("tracks", ("extremes.tracks",), "tracks:read_tracks"),
    Input("coastline", ("shelter.coastline",), "coastline:read_coastline"),
    Input(
        "depths",
        ("shelter.depths",),
        "site_files:read_depths",
        settings=("shelter.depths", "shelter.coastline", "plant.position"),
    ),
    Input(
        "island",
        tuple(f"{block}.series" for block in ISLAND_BLOCKS),
        "island.entry:read_island",
        settings=(*ISLAND_BLOCKS, "position", "plant.position"),
        is_record=True,
    ),
)


def input_files(site: Site) -> list[Path]:
    """Every file that a site's report is made from: data, devices and the author's chapters."""
    own = [path for one in INPUTS for path in one.files(site)] + chapter_files(site)
    return own + [path for one in site.scenarios for path in input_files(one) if path not in own]
