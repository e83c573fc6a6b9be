"""The figures of the stability chapter."""

import numpy as np

from reportgen.analysis.power.stability import Stability
from reportgen.analysis.results import Results
from reportgen.figures.kit.labels import POWER, month_axis, year_axis
from reportgen.figures.kit.palette import GREY, NAVY, ORANGE, PALE, PLUM, TEAL
from reportgen.figures.kit.style import Drawing, canvas, column, legend, present
from reportgen.waves.calendar import MONTHS
from reportgen.words import _p, say, worded


def _by_year(found: Stability, *names: str) -> dict[str, np.ndarray]:
    """Fields of the counted years, spread over every year so that lines break at gaps."""
    counted = column(found.years, "year").astype(int)
    data = {"year": np.arange(counted[0], counted[-1] + 1)}
    for name in names:
        data[name] = np.full(len(data["year"]), np.nan)
        data[name][counted - counted[0]] = column(found.years, name)
    return data


def indices(results: Results) -> Drawing:
    """The coefficient of variation by month and, with years, the three indices by year."""
    found = present(results.stability)
    yearly = len(found.years) > 2
    figure, axes = canvas(52, 1 + yearly, bottom=7, right=5)
    at, cov = [MONTHS.index(month.name) for month in found.power], column(found.power, "cov")
    axes[0].bar(at, cov, 0.66, color=NAVY)
    limit = results.site.climate.cov_limits[0]
    stable = say("Stable below {limit:g}", limit=limit)
    axes[0].axhline(limit, color=ORANGE, ls="--", lw=1.1, label=stable)
    axes[0].set(ylabel=say("Coefficient of variation"), ylim=(0, 1.12 * max(cov.max(), limit)))
    month_axis(axes[0], short=yearly)
    data = {"month": np.array([month.name for month in found.power]), "month_cov": cov}
    if yearly:
        data |= _by_year(found, "cov", "mv", "sv")
        lines = (
            ("cov", worded(_p("variation", "Overall")), NAVY, "-"),
            ("mv", say("By month"), TEAL, "--"),
            ("sv", say("By season"), PLUM, ":"),
        )
        for name, label, colour, dash in lines:
            axes[1].plot(data["year"], data[name], color=colour, ls=dash, marker=".", label=label)
        axes[1].set(ylabel=say("Variation in the year"), ylim=(0, None))
        year_axis(axes[1], 5)
    legend(figure, *axes)
    return Drawing(figure, data | {"stable_below_cov": [limit]})


def record(results: Results) -> Drawing:
    """Every month's mean, in order."""
    found = present(results.stability)
    assert found.calendar_years is not None and found.month_by_year_kw_m is not None
    years, power = np.repeat(found.calendar_years, 12), found.month_by_year_kw_m.ravel()
    months = np.tile(np.arange(1, 13), len(found.calendar_years))
    figure, (ax,) = canvas(42, top=3, bottom=7, right=5)
    edges = found.calendar_years[0] + np.arange(len(power) + 1) / 12
    ax.stairs(np.nan_to_num(power), edges, fill=True, color=NAVY)
    ax.set(ylabel=worded(POWER), xlim=(edges[0], edges[-1]))
    year_axis(ax, 12)
    return Drawing(figure, {"year": years, "month": months, "mean_kw_m": power})


def years(results: Results) -> Drawing:
    """Each year's mean, with and without outliers, beside its median, quartiles and spread."""
    names = "mean", "mean_without_outliers", "median", "lower_quartile", "upper_quartile", "sd"
    data = _by_year(present(results.stability), *(f"{name}_kw_m" for name in names), "outliers")
    year, mean, trimmed, median, lower, upper, sd, _ = data.values()
    figure, (ax,) = canvas(58, bottom=7, right=5)
    ax.bar(year, upper - lower, 0.7, lower, color=PALE, label=say("Middle half of the readings"))
    label = worded(_p("average", "Median"))
    ax.hlines(median, year - 0.35, year + 0.35, color=TEAL, lw=1.5, label=label)
    ax.plot(year, mean, color=NAVY, marker="o", label=worded(_p("average", "Mean")))
    ax.plot(year, trimmed, color=ORANGE, ls="--", marker=".", lw=1.1, label=say("Without outliers"))
    ax.plot(year, sd, color=GREY, ls=":", marker=".", lw=1.1, label=say("Standard deviation"))
    ax.set(ylabel=worded(POWER), ylim=(0, None))
    year_axis(ax, 12)
    legend(figure, ax)
    return Drawing(figure, data)
