"""Digests of all that a page depends on. Content counts; file times and folders do not."""

import hashlib
import json
import platform
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from reportgen import shipped
from reportgen.caching.store import Keys
from reportgen.config.site import Site
from reportgen.pipeline import overrides
from reportgen.readers.paths import find_series, input_files, sha256
from reportgen.render.brand import Brand
from reportgen.swan import program
from reportgen.version import NUMERICAL, versions

_RENDERING = (
    "matplotlib", "weasyprint", "ziamath", "markdown-it-py", "fonttools", "jinja2", "babel",
    "font-source-sans-pro", "latex2mathml", "ziafont",
)  # fmt: skip
_READING = (
    "xarray", "netCDF4", "cftime", "python-calamine", "charset-normalizer", "tzdata",
    "pyarrow", "cfgrib", "eccodes", "mikecore",
)  # fmt: skip
_WORDING = {"notes", "language", "languages", "translations"}  # no analysis reads these
_MONEY = {"economics", "plant"}  # nor does any of `chapters.OF_THE_SEA` read these


def digest(*parts: Any) -> str:
    """One digest of any values that JSON can hold."""
    return hashlib.sha256(json.dumps(parts, default=str).encode()).hexdigest()


def _tree(folder: Path, *patterns: str) -> list[tuple[str, str]]:
    files = sorted(file for pattern in patterns for file in folder.rglob(pattern) if file.is_file())
    return [(file.relative_to(folder).as_posix(), sha256(file)) for file in files]


@cache
def software() -> str:
    """The code too, since an install from git can change without a new version number."""
    from importlib.metadata import distributions

    # An extra that is not installed has no version.
    readers = [[found.version for found in distributions(name=name)] for name in _READING]
    code = _tree(shipped.PACKAGE, "*.py", "*.npz", "*.po")
    return digest(versions(NUMERICAL + _RENDERING), readers, code)


def _settings(model: BaseModel, **which: Any) -> list[Any]:
    """Those in force, and which of them are stated: a default can mean something else if it is."""
    return [model.model_dump(mode="json", exclude_unset=x, **which) for x in (False, True)]


def look(brand: Brand, engine: str) -> str:
    """What every page of a project depends on."""
    ours = _tree(shipped.TEMPLATES, "*.j2", "*.css", "*.js", "*.md")
    templates = [ours, overrides.digests(brand.overrides)]
    project = _settings(brand.project)
    return digest(software(), templates, project, brand.logo, brand.date, engine, brand.edition)


def _numerical_software() -> str:
    """All that could change a number's last digit."""
    return digest(software(), platform.python_version(), platform.machine())


def _beyond_settings(site: Site) -> list[Any]:
    files = [(path.name, sha256(path)) for path in input_files(site)]
    doubts = site.ignored_files, [(n.place, n.typed) for n in site.ambiguous_numbers]
    shore = site.nearshore and (
        site.nearshore.cap,
        program.identity() if site.nearshore.model == "swan" else None,
    )
    return [shore, site.code_page, doubts, files]


def _as_meant(site: Site) -> list[Any]:
    """The settings, and which are stated of those whose default then means something else."""
    own_seasons = "seasons" in site.model_fields_set  # a user's names are not translated
    stated = site.economics.losses.states_downtime, site.physics.stated_ratios, own_seasons
    return [site.settings(), stated]


def of_site(site: Site, look: str, group: str | None) -> str:
    """A site's settings and files. A comment or a sibling point changes nothing."""
    names = [site.group_name(code) for code in site.codes]
    return digest(look, group, names, site.id, _as_meant(site), *_beyond_settings(site))


def of_group(site: Site, look: str, points: Sequence[str]) -> str:
    """The page of a site with points, given their digests."""
    return digest(look, _as_meant(site), points)


def keys(site: Site) -> Keys:
    """Where the cache has a site's record and results. No wording or template counts."""
    made_by = _numerical_software()

    def series(block: str) -> tuple[str | None, frozenset[str]]:
        if not (patterns := getattr(getattr(site, block), "series", None)):
            return None, frozenset()
        files = [(path.name, sha256(path)) for path in find_series(site, block, patterns)]
        read_with = _settings(site, include={block, "position", "depth_m", "physics"})
        return digest(made_by, block, read_with, files), _contents(files)

    if site.points:
        points = [keys(point) for point in site.points]
        mapped = _settings(site, exclude=_WORDING | _MONEY), [point.waves for point in points]
        region = digest("region", made_by, mapped)
        files = points[0].wave_files
        return Keys(files, region=region, wave_files=files, software=made_by)
    (waves, wave_files), (reference, reference_files) = series("waves"), series("reference")
    beyond = _beyond_settings(site)
    common = [made_by, site.id, waves, reference, beyond]
    return Keys(
        waves=waves,
        reference=reference,
        sea=digest("sea", common, _settings(site, exclude=_WORDING | _MONEY)),
        results=digest("results", common, _settings(site, exclude=_WORDING)),
        files=_contents(beyond[-1]),
        wave_files=wave_files,
        reference_files=reference_files,
        software=made_by,
    )


def _contents(files: Sequence[tuple[str, str]]) -> frozenset[str]:
    return frozenset(content for _name, content in files)


def if_ours(keys: Keys | None) -> Keys | None:
    """None on a worker with other code or libraries, whose numbers must not pass for ours."""
    return keys if keys and keys.software == _numerical_software() else None
