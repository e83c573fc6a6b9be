"""The few sea states that SWAN runs, and every row's ratios from theirs (Camus et al. 2011)."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from reportgen.analysis.shelter.row_ratios import Depths, Directions, filled
from reportgen.waves.area_runs import AreaRuns, AreaSeas, Wind
from reportgen.waves.states import SeaStates
from reportgen.waves.theory import Array, Indices, Mask
from reportgen.waves.transfer import Ratios, mean_group_velocity
from reportgen.waves.water import Water

# Our choices. In the distance between two seas, a radian of direction counts as one.
_OF_HEIGHT, _OF_PERIOD, _OF_WIND = 0.25, 1.5, 0.5
_SAME = 0.02  # seas that are nearer than this need only one run
_CANDIDATES = 1000  # drawn from the record, so that no run is spent on a freak
_BY_TIME = 0.2  # so many of those are drawn by their time, and the rest by their energy
_HELD_OUT = 0.2  # of the runs
_LEAST_HS_M, _LEAST_RATIO = 0.05, 1e-3


def of_record(states: SeaStates) -> tuple[AreaSeas, Mask, Wind]:
    """Every row as SWAN would be given it, which rows have a direction, and what wind there is.

    The wind counts if rows with half of the energy have it. The other rows are then calm.
    """
    direction = Directions.of(states).mean_deg
    blank = np.full(len(direction), np.nan)
    speed, own = (states.others.get(name, blank) for name in ("wind", "wind_direction"))

    def is_usual(values: Array) -> bool:
        return states.mean(states.power * np.isfinite(values)) > states.mean(states.power) / 2

    wind: Wind = "none" if not is_usual(speed) else "recorded" if is_usual(own) else "with_waves"
    seas = AreaSeas(
        np.maximum(states.hs, _LEAST_HS_M),
        states.te,
        direction,
        np.nan_to_num(speed) * (wind != "none"),
        np.where(np.isfinite(own), own, direction),
    )
    return seas, np.isfinite(direction) & np.isfinite(states.te) & (states.te > 0), wind


def choose(states: SeaStates, runs: int) -> tuple[AreaSeas, int, Wind]:
    """At most so many seas, how many of the last are held out, and what wind they have.

    The first are each as unlike those before as can be. Those held out are a fair sample of the
    rest of the energy.
    """
    seas, known, wind = of_record(states)
    order = np.flatnonzero(known)[np.argsort(seas.direction_deg[known], kind="stable")]
    seas, time, energy = (
        seas.only(order),
        states.weight[order],
        (states.weight * states.power)[order],
    )
    places, tested = _places(seas), max(round(_HELD_OUT * runs), 1)
    candidates = _drawn(_BY_TIME * time / time.sum() + (1 - _BY_TIME) * energy / energy.sum())
    chosen: list[np.intp] = []
    apart = np.full(len(seas), np.inf)
    row = np.linalg.norm(places - np.average(places, 0, energy), axis=1).argmin()
    while len(chosen) < runs - tested and apart[row] > _SAME:
        chosen.append(row)
        apart = np.minimum(apart, np.linalg.norm(places - places[row], axis=1))
        row = candidates[apart[candidates].argmax()]
    left = energy * (apart > _SAME)
    held = _drawn(left, tested) if left.any() else np.empty(0, np.intp)
    return seas.only(np.append(chosen, held)), len(held), wind


def _drawn(weights: Array, count: int = _CANDIDATES) -> Indices:
    """Rows at even steps of their summed weight."""
    return np.unique(
        np.searchsorted(np.cumsum(weights), weights.sum() * (np.arange(count) + 0.5) / count)
    )


def _places(seas: AreaSeas) -> Array:
    """Seas as points that are near where SWAN's ratios should be alike.

    A wind matters by its speed over √(g Hs), since the sea that it raises adds to that height.
    """
    waves = np.exp(1j * np.radians(seas.direction_deg))
    strength = np.minimum(seas.wind_m_s / np.sqrt(9.81 * seas.hs_m), 4)
    wind = _OF_WIND * strength * np.exp(1j * np.radians(seas.wind_deg))
    sizes = _OF_HEIGHT * np.log(seas.hs_m), _OF_PERIOD * np.log(seas.te_s)
    return np.column_stack([*sizes, waves.real, waves.imag, wind.real, wind.imag])


@dataclass(frozen=True)
class SpotRuns:
    """What SWAN makes of each of its seas at one spot."""

    seas: AreaSeas
    held_out: int
    wind: Wind
    # For each sea: the root of the ratio of power, the ratio of Te, and a heading's east and north.
    values: Array
    cell_m: float
    version: str | None

    @classmethod
    def of(
        cls, runs: AreaRuns, position: tuple[float, float], start_m: float | None, water: Water
    ) -> Self:
        """SWAN's results at a spot, which must have a wet node beside it.

        The power is worked out from Hs and Te, since in a lee the waves from both sides would
        cancel in SWAN's own transport.
        """
        rows, columns, weights = runs.mesh.round(position)
        hs, te, direction = (f[:, rows, columns] for f in (runs.hs, runs.te, runs.direction_deg))
        offshore = runs.seas.te_s[:, None]
        speed = mean_group_velocity(te * offshore, runs.mesh.depth_m[rows, columns], water)
        power = hs**2 * speed / mean_group_velocity(offshore, start_m, water) @ weights
        energy = weights * np.maximum(hs, _LEAST_RATIO) ** 2
        heading = np.average(np.exp(1j * np.radians(direction)), 1, energy)
        values = np.sqrt(power), np.average(te, 1, energy), heading.imag, heading.real
        about = runs.mesh.cell_m, runs.version
        return cls(runs.seas, runs.held_out, runs.wind, np.column_stack(values), *about)

    def ratios(self, states: SeaStates, depths_m: Depths) -> Ratios:
        """Each row's ratios. The height is that which carries the power at the spot's own depth."""
        (seas, known, _wind), water = of_record(states), states.conversion.water
        seas, found = seas.only(np.flatnonzero(known)), np.ones((4, len(known)))
        root, te, east, north = self._between(slice(None), seas).T
        before = mean_group_velocity(seas.te_s, depths_m[0], water)
        after = mean_group_velocity(te * seas.te_s, depths_m[1], water)
        direction = np.degrees(np.arctan2(east, north)) % 360
        found[:, known] = root * np.sqrt(before / after), te, root**2, direction
        return Ratios(*found) if known.all() else filled(states, Ratios(*found), known)

    @property
    def error(self) -> float:
        """The root-mean-square error in the share of a held-out sea, as found from the others."""
        if not self.held_out:
            return 0.0
        held = slice(-self.held_out, None)
        found = self._between(slice(-self.held_out), self.seas.only(held))
        return float(np.sqrt(np.mean((found[:, 0] ** 2 - self.values[held, 0] ** 2) ** 2)))

    def _between(self, runs: slice, seas: AreaSeas) -> Array:
        """By radial basis functions, and never far beyond what the runs gave."""
        from scipy.interpolate import RBFInterpolator

        known = self.values[runs]
        through = RBFInterpolator(
            _places(self.seas.only(runs)), known, kernel="multiquadric", epsilon=1, smoothing=1e-4
        )
        found, spare = through(_places(seas)), 0.1 * np.ptp(known, axis=0)
        found = np.clip(found, known.min(axis=0) - spare, known.max(axis=0) + spare)
        found[:, 0] = np.maximum(found[:, 0], _LEAST_RATIO)
        return np.asarray(found)
