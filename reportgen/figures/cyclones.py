"""The map of the cyclones that came with the greatest storms."""

from typing import Any

import numpy as np

from reportgen.analysis.results import Results
from reportgen.figures.kit.labels import short
from reportgen.figures.kit.maps import coast, frame
from reportgen.figures.kit.palette import PALETTE
from reportgen.figures.kit.style import Drawing, canvas
from reportgen.waves.geography import wrap
from reportgen.words import Message, say

_TALL_DEG = 15  # the reach of the match, and half as much again


def tracks(results: Results) -> Drawing:
    """Each track near the site, with a dot at the fix that named the storm."""
    assert results.cyclones and results.position
    lat, lon = results.position[0], float(wrap(results.position[1]))
    figure, (ax,) = canvas(60, left=11, right=66, top=2, bottom=6, grid=None)
    frame(ax, np.array([lat]), np.array([lon]), _TALL_DEG)
    coast(ax)
    data: dict[str, list[Any]] = {"storm": [], "name": [], "lat": [], "lon": []}
    for n, fix in enumerate(results.cyclones.found):
        north, east = fix.track
        colour, dash = PALETTE[n % len(PALETTE)], "-" if n < len(PALETTE) else (0, (3, 1.2))
        label = say(
            "{name} ({year}): {km:,.0f} km, {wind:.0f} kt",
            name=short(fix.storm if isinstance(fix.name, Message) else fix.name, 20),
            year=str(fix.time)[:4],
            km=fix.distance_km,
            wind=fix.wind_kt,
        )
        line = np.unwrap(wrap(east - lon), period=360)  # so that it runs on across the date line
        line -= 360 * np.round(line[np.argmin(np.abs(wrap(line)))] / 360)
        ax.plot(lon + line, north, color=colour, ls=dash, lw=1.2, label=label, zorder=3)
        ax.plot(lon + wrap(fix.lon - lon), fix.lat, "o", ms=4.5, color=colour, zorder=4)
        data["storm"] += [fix.storm] * len(north)
        data["name"] += [fix.name] * len(north)
        data["lat"] += [*north]
        data["lon"] += [*east.round(6)]
    ax.plot(lon, lat, "*", ms=10, color="white", mec="black", mew=0.8, label=say("Site"), zorder=5)
    ax.legend(loc="upper left", bbox_to_anchor=(1.02, 1), borderaxespad=0, handlelength=2.2)
    fixes = results.cyclones.found
    for name in ("storm", "time", "lat", "lon", "distance_km", "wind_kt"):
        data[f"fix_{name}"] = [getattr(fix, name) for fix in fixes]
    data |= {"site_lat": [lat], "site_lon": [lon]}
    return Drawing(figure, data)
