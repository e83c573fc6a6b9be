"""A site's tables, as release 0.2.0 found and read them."""

from collections.abc import Mapping
from pathlib import Path

from reportgen.config.site import Site
from reportgen.readers.site_files import named_files
from reportgen.readers.tracks import read_tracks
from reportgen.waves.tracks import Tracks

_TABLES = "waves.scatter waves.monthly nearshore.profile nearshore.swan extremes.tracks"


def single_files(site: Site) -> dict[str, Path]:
    """The tables that a site names, by their setting."""
    return {key.split(".")[1]: path for key in _TABLES.split() for path in named_files(site, key)}


def read_cyclones(files: Mapping[str, Path]) -> Tracks | None:
    """The cyclone tracks, if the site names any."""
    return read_tracks(files["tracks"]) if "tracks" in files else None
