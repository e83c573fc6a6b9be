"""Making a site, and assessing it."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from reportgen.api.calls import (
    NO_FILE,
    SETTINGS,
    in_python,
    is_made,
    plain_settings,
    require,
    undisturbed,
)
from reportgen.api.waves import record_of
from reportgen.caching.cache import NO_CACHE
from reportgen.caching.store import PageStore
from reportgen.config.data import WAVE_SOURCES, Waves
from reportgen.config.load import site_of
from reportgen.config.site import Site
from reportgen.config.yamlfile import YamlFile
from reportgen.errors import InputError
from reportgen.pipeline.assessment import assess_with

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr

    from reportgen.analysis.results import Results


def make_site(settings: Mapping[str, Any]) -> Site:
    """Make a site from the settings that a site file would hold, as nested dicts and lists.

    Only `name` is needed, and `waves` may be left to `assess`. A position may be a pair of latitude
    and longitude. Paths are relative to the working folder, and no project file or templates are
    read: for those, use `load_site`.
    """
    require("settings", settings, Mapping, "a dict")
    with in_python(SETTINGS):
        file = YamlFile(Path(SETTINGS), plain_settings(settings))
        return site_of(file, Path.cwd() / NO_FILE, in_project=False, needs_waves=False)


def assess(site: Site, waves: pd.DataFrame | xr.Dataset | None = None) -> Results:
    """Compute every result for a site. Nothing is drawn or written.

    `waves` takes the place of any data that the site names. It is a frame from `read_waves`, or a
    DataFrame or an xarray Dataset of your own, which passes the same checks as a file. For a site
    with points, assess each of `site.points`.

    The results show page one in a notebook, and `to_dict()` gives the content of `results.json`.
    A site file that runs SWAN keeps those runs in `.reportgen-cache` beside it.
    """
    require("site", site, Site, "a site from make_site or load_site")
    if waves is None and not is_made(site):
        with undisturbed():
            return _shown(assess_with(PageStore(site)))
    if site.points:
        raise InputError("site: it has points. Assess each of site.points.")
    record = None
    if waves is not None:
        site = _without_data(site)
        with in_python("waves"):
            record = record_of(waves, site)
    elif not _names_data(site):
        raise InputError("waves: the site names no wave data. Call assess(site, waves=...).")
    with in_python("site"):
        return _shown(assess_with(PageStore(site, cache=NO_CACHE), record))


def _names_data(site: Site) -> bool:
    return any(getattr(site.waves, source) for source in WAVE_SOURCES)


def _without_data(site: Site) -> Site:
    """The site without its own wave files, or the settings that describe them, such as credit."""
    if not _names_data(site):
        return site
    other = site.model_copy(update={"waves": Waves(years=site.waves.years)})
    other._scenarios = tuple(map(_without_data, site.scenarios))
    return other


def _shown(results: Results) -> Results:
    from reportgen.api.display import Results

    return Results(**vars(results))
