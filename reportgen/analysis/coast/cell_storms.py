"""A cell's 50-year storm, with the slow resampling put off until the cell is shortlisted."""

from dataclasses import dataclass

import numpy as np

from reportgen.analysis.hazards import extremes
from reportgen.analysis.stats import pareto
from reportgen.analysis.study import Study
from reportgen.waves.theory import Array
from reportgen.words import _

_YEARS = 50.0


@dataclass(frozen=True)
class StormFit:
    """What `extremes.estimate` fits."""

    peaks_m: Array
    threshold_m: float
    shape_and_scale: tuple[float, float]
    rate_per_year: float
    observed_years: float

    def cautious_m(self, years: float = _YEARS) -> float | None:
        """The cautious return height; None if storms over the threshold are too rare for it."""
        events = np.array(years * self.rate_per_year)
        fits = self.shape_and_scale, (0.0, float(self.peaks_m.mean()) - self.threshold_m)
        excess = max(float(pareto.excess_for(events, *fit)) for fit in fits)
        return self.threshold_m + excess if events > 1 else None

    def level(self) -> extremes.Level:
        """The 50-year level with its interval."""
        fit = self.threshold_m, self.shape_and_scale, self.rate_per_year, self.observed_years
        return extremes.return_levels((_YEARS,), self.peaks_m, *fit)[0]


def fit_storms(study: Study) -> tuple[StormFit, tuple[str, ...]]:
    """The fit, and what a report would say against it."""
    peaks, rate, threshold, (p90, _p99) = extremes.storm_peaks(study)
    shape, scale = (float(value[0]) for value in pareto.fit(peaks[None] - threshold))
    years = extremes.fine_heights(study)[1].observed_years
    fit = StormFit(peaks, threshold, (shape, scale), rate, years)
    cautious = {period: fit.cautious_m(period) for period in extremes.return_periods(study)}
    warnings = extremes.fit_warnings(cautious, peaks[0], threshold, p90)
    if cautious[_YEARS] and extremes.is_extrapolated(_YEARS, years):
        too_short = _(
            "The record is far too short to show a {years}-year storm, so that height is an "
            "extrapolation.",
            years=round(_YEARS),
        )
        warnings += (too_short,)
    return fit, warnings
