"""The figures of the trend and outlook chapter."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from reportgen.analysis.outlook.trend import Line, Trend
from reportgen.analysis.results import Results
from reportgen.analysis.stats.step_change import StepChange
from reportgen.analysis.stats.trend_test import SIGNIFICANCE
from reportgen.figures.kit.labels import POWER, year_axis
from reportgen.figures.kit.palette import GREY, NAVY, ORANGE, PALE, TEAL
from reportgen.figures.kit.style import Drawing, canvas, legend, present
from reportgen.waves.theory import Array, Indices
from reportgen.words import _p, say, worded
from reportgen.words.language import spoken


def _line(ax: Axes, trend: Trend, line: Line, size: float = 3.5) -> dict[str, Any]:
    years = trend.calendar_years
    ax.plot(years, line.values, color=NAVY, lw=0.9, marker="o", ms=size, label=say("Annual mean"))
    if trend.filled.any():
        filled = years[trend.filled], line.values[trend.filled]
        label = say("With months filled in")
        ax.plot(*filled, "o", ms=size + 0.5, color=NAVY, mfc="white", label=label)
    parts = {"mean": line.values, "moving_average": line.moving_average, "line": line.fitted}
    if trend.levels:
        parts["level"] = _levels(ax, years, line.values, trend.levels)
    if trend.possible_step:
        ax.plot(years, line.fitted, color=TEAL, ls="--", lw=1.2, label=say("Straight line"))
    elif not trend.step:
        ax.plot(years, line.moving_average, color=TEAL, lw=1.8, label=say("7-year average"))
        ax.plot(years, line.fitted, color=ORANGE, ls="--", lw=1.2, label=say("Straight line"))
    if np.ptp(ax.get_ylim()) < 1e-3 * line.mean:
        ax.set_ylim(0, 2 * line.mean)
    return {"year": years} | {f"{line.name} {name}": values for name, values in parts.items()}


def _levels(ax: Axes, years: Indices, values: Array, step: StepChange) -> Array:
    """Draw the means before a step and from it on, and return each year's level."""
    year = step.year
    before, after = np.nanmean(values[years < year]), np.nanmean(values[years >= year])
    ends = years[0] - 0.5, year - 0.5, years[-1] + 0.5
    label = say("Mean before and after the step") if step.is_clear else say("Two levels")
    ax.hlines([before, after], ends[:2], ends[1:], color=ORANGE, lw=1.8, label=label)
    ax.axvline(ends[1], color=GREY, ls=":", lw=1)
    return np.where(years < year, before, after)


def annual(results: Results) -> Drawing:
    """Annual mean power, with the outlook if there is one."""
    trend, forecast = present(results.trend), results.forecast
    figure, (ax,) = canvas(64, top=11 if trend.filled.any() else 7, bottom=7, right=5)
    data = _line(ax, trend, trend.power)
    if forecast:
        low, high = forecast.low_kw_m, forecast.high_kw_m
        label = worded(_p("forecast", "Outlook"))
        ax.plot(forecast.years, forecast.mean_kw_m, color=NAVY, ls=":", marker=".", label=label)
        band = say("{level:.0%} range of a year", level=0.95)
        ax.bar(forecast.years, high - low, 1.0, low, color=PALE, lw=0, label=band)
        data |= {"outlook_year": forecast.years, "outlook_kw_m": forecast.mean_kw_m}
        data |= {"low_kw_m": low, "high_kw_m": high}
    ax.set(ylabel=worded(POWER), ylim=(0, 1.05 * ax.get_ylim()[1]))
    year_axis(ax, 12)
    legend(figure, ax, most=3 if trend.filled.any() else 5)
    return Drawing(figure, data)


def height_and_period(results: Results) -> Drawing:
    """Annual mean height and period."""
    trend = present(results.trend)
    figure, axes = canvas(46, 2, bottom=7, right=5)
    data: dict[str, Any] = {}
    labels = "Hs (m)", f"{results.resource.period_symbol} (s)"
    for ax, line, label in zip(axes, (trend.hs, trend.period), labels, strict=True):
        data |= _line(ax, trend, line, 2.5)
        ax.set_ylabel(label)
        year_axis(ax, 5)
    legend(figure, axes[0])
    return Drawing(figure, data)


def _p_value(p: float) -> str:
    number = f"{p:.2f}"
    return f"p {spoken().digits('<0.01' if number == '0.00' else number)}"


def months(results: Results) -> Drawing:
    """Each calendar month through the years, side by side on one axis."""
    trend = present(results.trend)
    figure, (ax,) = canvas(52, bottom=11)
    across = np.linspace(-0.42, 0.42, len(trend.calendar_years))
    yearly = say("Year by year")
    significant = say("Line, with p under {level:g}", level=SIGNIFICANCE)
    for at, line in enumerate(trend.months):
        ax.plot(at + across, line.values, color=NAVY, lw=0.7, marker=".", ms=1.5, label=yearly)
        ends = at + across[[0, -1]], line.fitted[[0, -1]]
        if line.mann_kendall_p < SIGNIFICANCE:
            ax.plot(*ends, color=ORANGE, ls="-", lw=1.8, label=significant)
        else:
            ax.plot(*ends, color=TEAL, ls="--", lw=1.2, label=worded(_p("fitted trend", "Line")))
    named = zip(spoken().months("abbreviated"), trend.months, strict=True)
    labels = [f"{month}\n{_p_value(line.mann_kendall_p)}" for month, line in named]
    ax.set_xticks(range(len(labels)), labels)
    ax.set(ylabel=worded(POWER), ylim=(0, None), xlim=(-0.6, len(labels) - 0.4))
    legend(figure, ax)
    data: dict[str, Any] = {"year": trend.calendar_years}
    data |= {f"{line.name}_kw_m": line.values for line in trend.months}
    data |= {f"{line.name}_line_kw_m": line.fitted for line in trend.months}
    data["month"] = [line.name for line in trend.months]
    data["mann_kendall_p"] = [line.mann_kendall_p for line in trend.months]
    return Drawing(figure, data)


def daily(results: Results) -> Drawing:
    """The daily means, as the band that they fill at the width of the page."""
    trend = present(results.trend)
    group = -(-len(trend.days) // 700)
    starts = np.arange(0, len(trend.days), group)
    low, high = (pick.reduceat(trend.daily_kw_m, starts) for pick in (np.fmin, np.fmax))
    years = 1970 + trend.days[starts].astype(float) / 365.2425
    figure, (ax,) = canvas(40, top=3, bottom=7, right=5)
    ax.fill_between(years, low, high, color=NAVY, lw=0.3)
    ax.set(ylabel=worded(POWER), ylim=(0, None), xlim=(years[0], years[-1]))
    year_axis(ax, 12)
    return Drawing(figure, {"day": trend.days, "mean_kw_m": trend.daily_kw_m})


def spread(results: Results) -> Drawing:
    """The annual means as a histogram, and against a normal distribution."""
    found = present(present(results.trend).spread)
    figure, (left, right) = canvas(44, 2, top=3)
    counts, edges = np.histogram(found.ordered_kw_m, "sturges")
    left.bar(edges[:-1], counts, np.diff(edges), align="edge", color=NAVY, ec="white")
    left.set(xlabel=say("Annual mean power (kW/m)"), ylabel=worded(_p("number of years", "Years")))
    year_axis(left, 4, "y")
    ends = found.normal_kw_m[[0, -1]]
    right.plot(ends, ends, color=ORANGE, ls="--", lw=1.1)
    right.plot(found.normal_kw_m, found.ordered_kw_m, "o", color=NAVY)
    right.set(xlabel=say("If normally distributed (kW/m)"), ylabel=say("Observed (kW/m)"))
    data = {"observed_kw_m": found.ordered_kw_m, "normal_kw_m": found.normal_kw_m}
    bars = {"class_from_kw_m": edges[:-1], "class_to_kw_m": edges[1:], "years_in_class": counts}
    return Drawing(figure, data | bars)


def diagnostics(results: Results) -> Drawing:
    """Autocorrelation, partial autocorrelation and the model's residuals."""
    forecast = present(results.forecast)
    figure, axes = canvas(44, 3, across=13, left=12, right=5)
    lags = np.arange(1, len(forecast.acf) + 1)
    panels = (say("Autocorrelation"), forecast.acf), (say("Partial autocorrelation"), forecast.pacf)
    for ax, (title, values) in zip(axes, panels, strict=False):
        ax.axhspan(-forecast.correlation_limit, forecast.correlation_limit, color=PALE, lw=0)
        ax.bar(lags, values, 0.45, color=NAVY)
        ax.set(title=title, xlabel=say("Lag (years)"), ylim=(-1, 1))
        year_axis(ax, 5)
    axes[2].bar(forecast.past_years, np.nan_to_num(forecast.residuals_kw_m), 0.7, color=NAVY)
    axes[2].set(title=say("Residuals (kW/m)"), xlabel=worded(_p("time axis", "Year")))
    year_axis(axes[2], 3)
    for ax in axes:
        ax.axhline(0, color=GREY, lw=0.6)
    data = {"lag": lags, "acf": forecast.acf, "pacf": forecast.pacf}
    data |= {"year": forecast.past_years, "residual_kw_m": forecast.residuals_kw_m}
    limit = np.full(len(lags), forecast.correlation_limit)
    data |= {"chance_low": -limit, "chance_high": limit}
    return Drawing(figure, data)
