"""All the series that a site's `island` block names."""

import numpy as np

from reportgen.config.site import Site
from reportgen.readers.piece import Request, sources
from reportgen.readers.site_files import named_files
from reportgen.readers.tables.timed import read_timed
from reportgen.waves.island import Hourly, IslandSeries


def read_series(site: Site) -> IslandSeries:
    """Hourly demand in kW, and hourly output for each kW of sun and wind."""
    assert site.island
    found, read = {}, []
    for name in ("demand", "sun", "wind"):
        if paths := named_files(site, f"island.{name}.series"):
            block = getattr(site.island, name)
            piece = read_timed(paths[0], [block.column], Request(block.reading, f"island.{name}"))[
                1
            ]
            known = np.isfinite(values := piece.values[block.column])
            found[name] = Hourly(
                piece.time[known], values[known], "demand" if name == "demand" else "per_kw"
            )
            read += paths
    zone = (site.island.demand and site.island.demand.timezone) or "UTC"
    return IslandSeries(*map(found.get, ("demand", "sun", "wind")), zone, sources=sources(*read))
