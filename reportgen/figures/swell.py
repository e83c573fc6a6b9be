"""The figure of swell and wind sea, in the climate chapter."""

import numpy as np

from reportgen.analysis.results import Results
from reportgen.figures.kit.labels import POWER, short
from reportgen.figures.kit.palette import NAVY, TEAL
from reportgen.figures.kit.plots import rose
from reportgen.figures.kit.style import WIDTH_MM, Drawing, canvas, column, legend, present
from reportgen.waves.geography import COMPASS
from reportgen.words import say, worded


def shares(results: Results) -> Drawing:
    """Each part's power by season, and a rose of each whose directions are known."""
    swell = present(results.swell)
    parts = (
        (say("Swell"), NAVY, "swell", swell.swell_directions),
        (say("Wind sea"), TEAL, "wind_sea", swell.wind_sea_directions),
    )
    roses = [part for part in parts if part[3]]
    figure, (ax,) = canvas(54, right=4 + 44 * len(roses), bottom=7)
    at, names = np.arange(len(swell.seasons)), [season.name for season in swell.seasons]
    data: dict[str, object] = {"season": names}
    below = np.zeros(len(at))
    for label, colour, key, _headings in parts:
        power = data[f"{key}_kw_m"] = column(swell.seasons, f"{key}_kw_m")
        ax.bar(at, power, 0.6, below, color=colour, label=label)
        below = below + power
    ax.set_xticks(at, [short(name, (90 - 23 * len(roses)) // len(at)) for name in names])
    ax.set(ylabel=worded(POWER), xlim=(-0.6, len(at) - 0.4))
    legend(figure, ax)
    for n, (label, colour, key, headings) in enumerate(roses):
        assert headings
        left = WIDTH_MM - 44 * (len(roses) - n)
        panel = figure.add_axes((left / WIDTH_MM, 0, 44 / WIDTH_MM, 44 / 54))
        rose(panel, 100 * headings.energy[None], [colour], [label])
        panel.set_title(label, loc="center", size=9)
        data |= {"direction": list(COMPASS), f"{key}_energy_share": headings.energy}
    return Drawing(figure, data)
