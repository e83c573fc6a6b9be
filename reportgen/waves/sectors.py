"""Directional spectra in a small, fixed form, which a record can hold as columns.

A row's variance is shared among 24 sectors at each of six periods. That is enough to tell which
part of a sea the land hides, and how the seabed turns the rest.
"""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from reportgen.waves.calendar import ratio
from reportgen.waves.spectra import Spectra, sector_widths
from reportgen.waves.theory import Array

PERIODS_S = np.array([3.0, 6, 9, 12, 16, 24])
SECTORS = 24  # the first runs from 0° to 15°
COLUMNS = tuple(f"sector_{period:g}s_{n}" for period in PERIODS_S for n in range(SECTORS))
_LEAST_KNOWN = 0.9  # of a row's variance must have directions
_FINE = np.radians(np.arange(360) + 0.5)
_ROWS_AT_ONCE = 500


def sector_columns(spectra: Spectra) -> dict[str, Array]:
    """The shares of each row's variance, or nothing if the spectra have no directions."""
    f = spectra.frequency_hz
    width = np.gradient(f) if spectra.width_hz is None else spectra.width_hz
    # A band is split between the two nearest periods, in a way that keeps its mean period.
    to_periods = np.array([np.interp(1 / f, PERIODS_S, one) for one in np.eye(len(PERIODS_S))])
    if spectra.sector_density is not None and spectra.sector_deg is not None:
        found: Array = (to_periods * width) @ spectra.sector_density @ _overlaps(spectra.sector_deg)
    elif spectra.first_moment is not None:
        variance = spectra.density * width
        found = _from_moments(variance, to_periods, spectra.first_moment, spectra.second_moment)
    else:
        return {}
    flat = found.reshape(len(found), len(COLUMNS))
    shares = ratio(flat, flat.sum(axis=1, keepdims=True)).astype(np.float32)
    return dict(zip(COLUMNS, shares.T, strict=True))


def sector_shares(values: Mapping[str, Array]) -> Array | None:
    """A record's columns as one table, with NaN in the rows that have no directional spectrum."""
    return np.column_stack([values[name] for name in COLUMNS]) if COLUMNS[0] in values else None


def _overlaps(centre_deg: Array) -> Array:
    """The share of each of a file's sectors (rows) that lies in each of ours."""
    width, ours = np.maximum(sector_widths(centre_deg), 1e-6)[:, None], 360 / SECTORS
    apart = (centre_deg[:, None] - (np.arange(SECTORS) + 0.5) * ours + 180) % 360 - 180
    inside = np.minimum(apart + width / 2, ours / 2) - np.maximum(apart - width / 2, -ours / 2)
    return np.asarray(np.maximum(inside, 0) / width)


def _from_moments(
    variance: Array,
    to_periods: Array,
    first: NDArray[np.complex128],
    second: NDArray[np.complex128] | None,
) -> Array:
    """A buoy's spectra, spread over the sectors by the mean moments at each period."""
    known = np.isfinite(first if second is None else first + second)
    weight = np.where(known, variance, 0)
    totals = weight @ to_periods.T
    c1, c2 = (
        None if moment is None else np.nan_to_num(weight * moment) @ to_periods.T / (totals + 1e-30)
        for moment in (first, second)
    )
    assert c1 is not None
    found = np.empty((*totals.shape, SECTORS))
    for rows in (slice(n, n + _ROWS_AT_ONCE) for n in range(0, len(found), _ROWS_AT_ONCE)):
        spread = _spread(c1[rows, :, None], None if c2 is None else c2[rows, :, None])
        spread = spread.reshape(-1, len(PERIODS_S), SECTORS, len(_FINE) // SECTORS).sum(axis=3)
        found[rows] = totals[rows, :, None] * spread / spread.sum(axis=2, keepdims=True)
    found[~(weight.sum(axis=1) >= _LEAST_KNOWN * variance.sum(axis=1))] = np.nan
    return found


def _spread(c1: NDArray[np.complex128], c2: NDArray[np.complex128] | None) -> Array:
    """The distribution of greatest entropy that has two moments (Lygre and Krogstad 1986).

    With one moment it is cos²ˢ(Δθ / 2), whose first moment is s / (s + 1). Neither sums to 1.
    """
    r1 = np.minimum(np.abs(c1), 0.995)
    if c2 is None:
        return np.asarray(((1 + np.cos(_FINE - np.angle(c1))) / 2) ** (r1 / (1 - r1)))
    phi1 = (c1 - c2 * c1.conj()) / (1 - r1**2)
    turn = np.exp(-1j * _FINE)
    return np.asarray(1 / (np.abs(1 - phi1 * turn - (c2 - c1 * phi1) * turn**2) ** 2 + 1e-6))
