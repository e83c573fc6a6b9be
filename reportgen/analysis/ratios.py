"""Which ratios turn a site's periods into the energy period."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from reportgen.analysis.stats.pairing import pair
from reportgen.config.site import Site
from reportgen.waves.calendar import HOURS_PER_YEAR, Timeline
from reportgen.waves.periods import (
    RATIO_ERROR,
    SEEN,
    WIND_SEA,
    Conversion,
    Origin,
    energy_weighted,
    period_basis,
)
from reportgen.waves.record import Record

# These limits are our assumptions.
_LEAST_YEARS, _FULL_YEARS = 28 / 365.25, 0.7  # of a reference, for a ratio and for a firm one
_REFERENCE_ERROR = 0.02  # of a firm one, which is measured elsewhere or in other years


def by_settings(site: Site, kinds: Collection[str], basis: str | None) -> Conversion:
    """The conversion for a record with some kinds of period, of which `basis` serves.

    A site that states the ratio for its own period has chosen a shape of spectrum, so the ratios
    that it leaves unsaid are those of one spectrum too, not the means of mixed seas.
    """
    physics, stated = site.physics, site.physics.stated_ratios
    ratios = physics.te_over
    is_own = basis in stated or any(
        kind in kinds or basis == "te" for kind in stated if kind != "tm01"
    )
    if is_own:
        ratios |= {kind: ratio for kind, ratio in WIND_SEA.items() if kind not in stated}
    origins: dict[str, Origin] = dict.fromkeys(WIND_SEA if is_own else stated, "stated")
    depth = site.power_depth_m
    errors = RATIO_ERROR | {kind: _stated_error(kind, ratios[kind]) for kind in origins}
    return Conversion(
        ratios, depth, physics.water, physics.squared_edges, not is_own, origins, errors
    )


def _stated_error(kind: str, ratio: float) -> float:
    """A ratio beyond all that real records show adds its distance from their middle."""
    low, high = SEEN[kind]
    gap = 0.0 if low <= ratio <= high or kind == "tm01" else (low + high) / 2 / ratio - 1
    return float(np.hypot(RATIO_ERROR[kind], gap))


def conversion_for(site: Site, record: Record, reference: Record | None) -> Conversion:
    """A stated ratio comes first, then one that a reference gives, then the default."""
    basis = record.scatter.period if record.scatter else period_basis(record.values)
    found = by_settings(site, [*record.values, str(basis)], basis)
    if reference is None or "te" not in reference.values:
        return found
    ratios, origins, errors = dict(found.te_over), dict(found.origins), dict(found.errors)
    for kind in (kind for kind in WIND_SEA if kind not in origins):
        ratio, years = _measured(kind, record, reference)
        if years >= _LEAST_YEARS and 0.5 <= ratio <= 2:
            ratios[kind], origins[kind] = round(ratio, 3), "reference"
            if years >= _FULL_YEARS:
                errors[kind] = _REFERENCE_ERROR
    blends = found.blends and basis not in origins
    return replace(found, te_over=ratios, blends=blends, origins=origins, errors=errors)


def _measured(kind: str, record: Record, reference: Record) -> tuple[float, float]:
    """The reference's Te over its own period, else over the record's, and the years behind it."""
    if reference.time is None:
        return np.nan, 0.0
    theirs, values = Timeline.of(reference.time), reference.values
    if kind in values:
        rows = np.isfinite(values["te"] + values[kind]) & (values["hs"] > 0)
        hs, te, period = (values[name][rows] for name in ("hs", "te", kind))
        hours = float(theirs.observed_hours()[rows].sum())
    elif record.time is not None and kind == period_basis(record.values):
        ours = Timeline.of(record.time)
        periods = pair((ours, record.values[kind]), (theirs, values["te"]))
        heights = pair((ours, record.values[kind]), (theirs, values["hs"] + 0 * values["te"]))
        hs, te, period = heights.reference, periods.reference, periods.series
        hours = len(hs) * max(ours.typical_step_hours, theirs.typical_step_hours)
    else:
        return np.nan, 0.0
    return (energy_weighted(hs, te, period), hours / HOURS_PER_YEAR) if hs.any() else (np.nan, 0.0)
