"""The reader that `INPUTS` names. It is light to import, since most sites have no such series."""

from reportgen.config.site import Site
from reportgen.readers.site_files import ISLAND_BLOCKS, named_files
from reportgen.waves.island import IslandSeries


def read_island(site: Site) -> IslandSeries | None:
    """The island's series, if it names any."""
    if not any(named_files(site, f"{block}.series") for block in ISLAND_BLOCKS):
        return None
    from reportgen.readers.island.series import read_series  # slow: loads pandas

    return read_series(site)
