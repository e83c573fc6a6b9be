"""From spectra to sea-state parameters."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from reportgen.waves.calendar import ratio
from reportgen.waves.theory import Array, group_velocity
from reportgen.waves.water import SEA_WATER, Water

_HEADINGS = np.radians(np.arange(0.0, 360.0, 2.0))


@dataclass(frozen=True)
class Spectra:
    """Variance density in m²/Hz by time (rows) and frequency (columns).

    A row with any NaN is a missing spectrum. Directions are "coming from", clockwise from north,
    given either as a buoy's circular moments r·exp(i n α) or as a model's sectors.
    """

    frequency_hz: Array
    density: Array
    width_hz: Array | None = None  # the default reaches halfway to each neighbour
    first_moment: NDArray[np.complex128] | None = None
    second_moment: NDArray[np.complex128] | None = None
    sector_deg: Array | None = None
    sector_density: Array | None = None  # time, frequency, sector; sums over sectors to `density`
    separation_hz: Array | None = None  # above which the waves are wind sea, if the file says


def sector_widths(centre_deg: Array) -> Array:
    """The width of each sector in degrees, halfway to each neighbour.

    A gap half as wide again as those on both sides of it is a part of the circle that the sectors
    leave out, which is our assumption. A sector beside it is as wide on that side as on the other.
    """
    order = np.argsort(centre_deg % 360)
    around = centre_deg[order] % 360
    after = np.diff(around, append=around[0] + 360)
    before = np.roll(after, 1)
    is_open = after > 1.5 * np.maximum(before, np.roll(after, -1))
    width = np.empty(len(order))
    width[order] = (
        np.where(is_open, before, after) + np.where(np.roll(is_open, 1), after, before)
    ) / 2
    return width


def reduce_spectra(
    spectra: Spectra, depth_m: float | None = None, water: Water = SEA_WATER
) -> dict[str, Array]:
    """Heights, periods, widths, power and directions, from the moments mₙ = ∫ fⁿ S df.

    Hs and Te are equations 2 and 3 of Monteiro et al. (2016). Power, Tm01 and Tz, and `width_nu`
    are equations 10, 16 and 17 of Perera et al. (2010), here in f and not ω. `width_e0` is the
    counterpart of `width_nu` around the energy period.
    """
    f = spectra.frequency_hz
    width = np.gradient(f) if spectra.width_hz is None else spectra.width_hz
    variance = spectra.density * width
    m = {n: (variance * f**n).sum(axis=1) for n in (-2, -1, 0, 1, 2)}
    to_kw = water.density * water.gravity / 1000
    speed = group_velocity(1 / f, depth_m, water)
    values = {
        "hs": 4 * np.sqrt(m[0]),
        "te": ratio(m[-1], m[0]),
        "tp": np.where(m[0] > 0, 1 / f[np.argmax(np.nan_to_num(spectra.density), axis=1)], np.nan),
        "tz": np.sqrt(ratio(m[0], m[2])),
        "tm01": ratio(m[0], m[1]),
        "width_nu": np.sqrt(np.maximum(ratio(m[0] * m[2], m[1] ** 2) - 1, 0)),
        "width_e0": np.sqrt(np.maximum(ratio(m[0] * m[-2], m[-1] ** 2) - 1, 0)),
        "power": to_kw * (variance * speed).sum(axis=1),
        "deep_power": to_kw * (variance * group_velocity(1 / f, None, water)).sum(axis=1),
    }
    return values | _directions(spectra, width, speed) | _parts(spectra, width)


def separation_hz(
    frequency_hz: Array, variance: Array, gravity: float = SEA_WATER.gravity
) -> Array:
    """The frequency above which each spectrum is wind sea; infinite where it is all swell.

    Portilla et al. (2009) call waves wind sea if they are as steep as the fully developed sea of
    Pierson and Moskowitz (1964). We apply that to all the waves above a frequency, taken as 0.75 of
    that sea's peak as in Gilhousen and Hervey (2001), and take the lowest at which it holds.
    """
    above = np.cumsum(variance[:, ::-1], axis=1)[:, ::-1]
    developed = 0.0081 * gravity**2 / (5 * (2 * np.pi * frequency_hz / 0.75) ** 4)
    is_steep = above >= developed
    return np.where(is_steep.any(axis=1), frequency_hz[is_steep.argmax(axis=1)], np.inf)


def _parts(spectra: Spectra, width: Array) -> dict[str, Array]:
    """The height, the energy period and the mean direction of the swell and of the wind sea."""
    f, variance = spectra.frequency_hz, spectra.density * width
    limit = separation_hz(f, variance)
    if spectra.separation_hz is not None:
        limit = np.where(np.isfinite(spectra.separation_hz), spectra.separation_hz, limit)
    headings: NDArray[np.complex128] | None = None
    if spectra.sector_density is not None and spectra.sector_deg is not None:
        resultant = spectra.sector_density @ np.exp(1j * np.radians(spectra.sector_deg))
        headings = (resultant / np.where(spectra.density > 0, spectra.density, 1)).astype(complex)
    elif spectra.first_moment is not None:
        headings = spectra.first_moment
    found = {}
    for part, bands in (("swell", f < limit[:, None]), ("sea", f >= limit[:, None])):
        own = variance * bands
        found[f"{part}_hs"] = 4 * np.sqrt(own.sum(axis=1))
        found[f"{part}_te"] = ratio((own / f).sum(axis=1), own.sum(axis=1))
        if headings is not None:
            found[f"{part}_direction"] = _bearing(_band_sum(own, headings))
    return found


def _directions(spectra: Spectra, width: Array, speed: Array) -> dict[str, Array]:
    """The mean direction, and the heading across which most power passes, with its share.

    The mean direction is equation 18 of Perera et al. (2010). The share is the directionality
    coefficient of IEC TS 62600-101.
    """
    variance = spectra.density * width
    flux = variance * speed
    across = None
    if spectra.sector_density is not None and spectra.sector_deg is not None:
        angle = np.radians(spectra.sector_deg)
        resultant = np.einsum("tfd,f->td", spectra.sector_density, width) @ np.exp(1j * angle)
        by_sector = np.einsum("tfd,f->td", spectra.sector_density, width * speed)
        across = by_sector @ np.maximum(np.cos(angle[:, None] - _HEADINGS), 0)
    elif spectra.first_moment is not None:
        resultant = _band_sum(variance, spectra.first_moment)
        if spectra.second_moment is not None:
            # max(cos x, 0) = 1/π + cos(x)/2 + 2 cos(2x)/3π + terms that a buoy cannot measure.
            first = np.outer(_band_sum(flux, spectra.first_moment), np.exp(-1j * _HEADINGS))
            second = np.outer(_band_sum(flux, spectra.second_moment), np.exp(-2j * _HEADINGS))
            whole = flux.sum(axis=1)[:, None]
            across = whole / np.pi + first.real / 2 + second.real / (1.5 * np.pi)
    else:
        return {}
    found = {"direction": _bearing(resultant)}
    if across is not None:
        share = np.minimum(ratio(across.max(axis=1), flux.sum(axis=1)), 1)
        heading = np.degrees(_HEADINGS[np.argmax(np.nan_to_num(across), axis=1)])
        found["directionality"] = share
        found["power_direction"] = np.where(np.isfinite(share), heading, np.nan)
    return found


def _bearing(resultant: NDArray[np.complex128]) -> Array:
    return np.where(abs(resultant) > 0, np.angle(resultant, deg=True) % 360, np.nan)


def _band_sum(weight: Array, moment: NDArray[np.complex128]) -> NDArray[np.complex128]:
    """A sum over the bands that have a direction, unless those hold under 90 % of the weight."""
    known = np.isfinite(moment)
    enough = (weight * known).sum(axis=1) >= 0.9 * weight.sum(axis=1)
    return np.where(enough, (weight * np.where(known, moment, 0)).sum(axis=1), np.nan)
