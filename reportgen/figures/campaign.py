"""The figures of the campaign chapter."""

import numpy as np

from reportgen.analysis.results import Results
from reportgen.figures.kit.labels import month_axis
from reportgen.figures.kit.palette import INK, NAVY, WARM
from reportgen.figures.kit.plots import colour_bar, heatmap, label_cells
from reportgen.figures.kit.style import Drawing, canvas, column, present
from reportgen.waves.calendar import MONTHS
from reportgen.words import _p, say, worded
from reportgen.words.language import spoken

_COLUMNS = ("days", "start_month", "error_kw_m", "error_share", "output_error_share", "energy_seen")


def days(results: Results) -> Drawing:
    """The days of measurement that the published formula asks for."""
    needed = column(present(results.campaign).months, "days")
    figure, (ax,) = canvas(42, top=5, bottom=7)
    bars = ax.bar(range(12), np.nan_to_num(needed), 0.66, color=NAVY)
    labels = [spoken().digits(f"{n:,.0f}") if n > 0 else "" for n in needed]
    ax.bar_label(bars, labels, size=8.5, padding=1.5)
    ax.set_ylabel(worded(_p("length of a campaign", "Days")))
    month_axis(ax)
    return Drawing(figure, {"month": MONTHS, "days": needed})


def replay(results: Results) -> Drawing:
    """The error of the annual mean for each length and start, and for all starts together."""
    campaign = present(results.campaign)
    best = campaign.best_by_length
    lengths = [option.length for option in best]
    shown = "tied_error_share" if campaign.basis == "replayed" else "error_share"
    summaries = [(shown, say("All"))]
    if campaign.basis == "typical":
        summaries.append(("typical_tied_error_share", say("With\nmodel")))
    errors = np.full((len(lengths), 12 + len(summaries)), np.nan)
    for option, error in zip(campaign.options, column(campaign.options, shown), strict=True):
        errors[lengths.index(option.length), MONTHS.index(option.start_month)] = error
    errors[:, 12:] = np.transpose([column(best, name) for name, _label in summaries])
    last = errors.shape[1] - 1
    figure, (ax,) = canvas(20 + 4.4 * len(lengths), left=23, right=18, top=3, bottom=14)
    edges = np.arange(last + 2) - 0.5, np.arange(len(lengths) + 1) - 0.5
    scale = heatmap(ax, *edges, errors * 100, colours=WARM, zero_is_blank=False)
    label_cells(ax, *edges, errors * 100, scale, 1)
    ax.axvline(11.5, color="white", lw=3)
    if choice := campaign.recommended:
        y = lengths.index(choice.length)
        ax.bar(last, 1, 1, y - 0.5, fill=False, ec=INK, lw=1.4, clip_on=False, zorder=3)
    ax.set_yticks(range(len(lengths)), [*map(worded, lengths)])
    labels = [*spoken().months("abbreviated"), *(label for _name, label in summaries)]
    ax.set_xticks(range(last + 1), labels)
    ax.set(xlabel=say("Starting in"), xlim=(-0.5, last + 0.5), ylim=(len(lengths) - 0.5, -0.5))
    colour_bar(ax, scale, say("Error (%)"))
    names = _COLUMNS + (("tied_error_share",) if campaign.paired_years else ())
    data = {name: [getattr(option, name) for option in campaign.options] for name in names}
    data["length"] = [option.length for option in campaign.options]
    data["all_starts_length"] = [*lengths]
    data |= {f"all_starts_{name}": [*column(best, name)] for name, _label in summaries}
    data["is_recommended"] = [bool(choice and choice.length == length) for length in lengths]
    return Drawing(figure, data)
