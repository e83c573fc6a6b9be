"""What spectra tell beyond height and period."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from reportgen.waves.geography import COMPASS
from reportgen.waves.states import SeaStates
from reportgen.waves.theory import Array

_EDGES = np.linspace(0, 1, 41)


@dataclass(frozen=True)
class Spread:
    """A quantity between 0 and about 1: its mean, and the share of time in each class."""

    mean: float
    """Its mean."""
    edges: Array
    """The limits of the classes."""
    time: Array
    """The share of the time in each class."""


@dataclass(frozen=True)
class Spectral:
    """Spectral widths, and how closely the power keeps to one direction."""

    width_nu: Spread
    """The spectral width ν, which is √(m₀m₂ / m₁² - 1)."""
    width_e0: Spread
    """The spectral width ε₀, which is √(m₀m₋₂ / m₋₁² - 1)."""
    directionality: Spread | None
    """The directionality coefficient, which is 1 if all the power comes from one direction."""
    energy_by_power_direction: Array | None
    """The share of the energy at each of the 16 compass points, by each spectrum's direction of
    most power.
    """
    power_direction: str | None
    """The compass point with the largest share."""
    gale_width: ClassVar[float] = 0.3  # typical of gales: Perera et al. (2010), under equation 17


def spectral_shape(states: SeaStates) -> Spectral | None:
    """The widths and directionality of the spectra; None unless the record came with spectra."""
    nu, e0 = _spread(states, "width_nu"), _spread(states, "width_e0")
    if nu is None or e0 is None:
        return None
    if (directionality := _spread(states, "directionality")) is None:
        return Spectral(nu, e0, None, None, None)
    heading = states.others["power_direction"]
    rows = np.isfinite(heading)
    point = np.floor(heading[rows] / 360 * len(COMPASS) + 0.5).astype(int) % len(COMPASS)
    energy = np.bincount(point, (states.weight * states.power)[rows], len(COMPASS))
    return Spectral(nu, e0, directionality, energy / energy.sum(), COMPASS[int(np.argmax(energy))])


def _spread(states: SeaStates, name: str) -> Spread | None:
    rows = np.isfinite(states.others.get(name, np.nan))
    if not rows.any():
        return None
    values, weight = states.others[name][rows], states.weight[rows] / states.weight[rows].sum()
    time = np.histogram(np.minimum(values, 1), _EDGES, weights=weight)[0]
    return Spread(float((values * weight).sum()), _EDGES, time)
