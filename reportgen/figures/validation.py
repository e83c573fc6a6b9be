"""The figure of the validation chapter."""

import numpy as np

from reportgen.analysis.results import Results
from reportgen.figures.kit.palette import NAVY, ORANGE
from reportgen.figures.kit.plots import heatmap
from reportgen.figures.kit.style import BACKDROP, Drawing, canvas, present
from reportgen.words import _, _p, worded

_SHARES = np.concatenate([np.linspace(0.01, 0.99, 50), [0.995, 0.999]])


def agreement(results: Results) -> Drawing:
    """For each quantity, the density of the pairs above and their quantiles below."""
    found = present(results.validation)
    named = {
        "Hs (m)": found.hs,
        f"{found.period_symbol} (s)": found.period,
        _("Power (kW/m)"): found.power,
    }
    panels = {name: fit.pairs for name, fit in named.items() if fit}
    spare = (3 - len(panels)) * 27
    figure, axes = canvas(76, len(panels), 2, left=15 + spare, right=5 + spare, across=13, down=8)
    data = {"quantile": _SHARES}
    density = {}
    series = worded(_p("record under test", "Series"))
    for index, (name, pairs) in enumerate(panels.items()):
        above, below = axes[index], axes[len(panels) + index]
        ours, theirs = (np.quantile(values, _SHARES) for values in (pairs.series, pairs.reference))
        top = 1.08 * max(ours[-1], theirs[-1])
        edges = np.linspace(0, top, 31)
        counts = np.histogram2d(pairs.series, pairs.reference, [edges, edges])[0]
        heatmap(above, edges, edges, counts, gamma=0.35)
        below.plot(theirs, ours, "o", color=NAVY, ms=2.4)
        for ax in (above, below):
            ax.plot([0, top], [0, top], color=ORANGE, ls="--", lw=1, label=BACKDROP)
            ax.set(xlim=(0, top), ylim=(0, top), ylabel="" if index else series)
        above.set_title(worded(name))
        below.set_xlabel(worded(_p("record to test against", "Reference")))
        data |= {f"series {name}": ours, f"reference {name}": theirs}
        row, column = np.nonzero(counts)
        for record, at in (("series", row), ("reference", column)):
            density[f"cell {record} {name} from"] = edges[at]
            density[f"cell {record} {name} to"] = edges[at + 1]
        density[f"pairs in cell {name}"] = counts[row, column]
    return Drawing(figure, data | density)
