"""What a transfer does to each row, by the most detailed directions that the row has."""

from dataclasses import dataclass
from typing import Literal, Self

import numpy as np

from reportgen.analysis.power.swell import Part, partitions
from reportgen.waves.calendar import ratio
from reportgen.waves.sectors import COLUMNS, sector_shares
from reportgen.waves.states import SeaStates
from reportgen.waves.theory import Array, Mask, totals, wave_power
from reportgen.waves.transfer import PART_SPREAD_DEG, Ratios, Transfer

Detail = Literal["spectra", "partitions", "direction"]
Depths = tuple[float | None, float | None]  # at the data's position, and at the plant
_LEAST_DIRECTED = 0.9  # of the parts' variance must have a direction, for the parts to be used


@dataclass(frozen=True)
class Directions:
    """The rows that go by their spectrum, by their partitions, and by one direction."""

    rows: dict[Detail, Mask]
    parts: list[Part]  # with no height where they have no direction
    mean_deg: Array  # the row's own direction, or else that of its parts

    @classmethod
    def of(cls, states: SeaStates) -> Self:
        """Give each row the most detailed kind of direction that it has, if it has any."""
        blank = np.full(len(states.hs), np.nan)
        (given, usable), own = partitions(states), states.others.get("direction", blank)
        parts = [
            Part(np.where(np.isnan(p.direction), 0, p.hs), p.te, np.nan_to_num(p.direction))
            for p in given
        ]
        directed, whole = (sum((p.hs**2 for p in some), 0 * states.hs) for some in (parts, given))
        parted = usable & (directed > 0) & (directed >= _LEAST_DIRECTED * whole)
        if parted.any():
            heading = sum(p.hs**2 * np.exp(1j * np.radians(p.direction)) for p in parts)
            own = np.where(np.isnan(own) & parted, np.angle(heading, deg=True) % 360, own)
        spectral = np.isfinite(states.others.get(COLUMNS[0], blank)) & states.open_water
        single = np.isfinite(own) & ~spectral & ~parted
        return cls(
            {"spectra": spectral, "partitions": parted & ~spectral, "direction": single}, parts, own
        )

    @property
    def known(self) -> Mask:
        """The rows that have any kind of direction."""
        return np.asarray(np.any([*self.rows.values()], axis=0))

    def unknown_share(self, states: SeaStates) -> float:
        """The share of the wave energy that is in rows without a direction."""
        return states.mean(states.power * ~self.known) / (states.mean(states.power) or 1)

    def detail(self, states: SeaStates) -> Detail:
        """The kind of direction that most of the energy has."""
        return max(self.rows, key=lambda kind: states.mean(states.power * self.rows[kind]))


def has_directions(states: SeaStates) -> bool:
    """Whether rows with a direction hold at least half of the energy."""
    return Directions.of(states).unknown_share(states) <= 0.5


def row_ratios(states: SeaStates, transfer: Transfer, depths_m: Depths) -> Ratios:
    """Each row's ratios at the plant.

    A row with no direction takes the mean ratios of its calendar month, and still has no direction.
    """
    directions, water = Directions.of(states), states.conversion.water
    found = np.ones((len(Ratios._fields), len(states.hs)))
    if (rows := directions.rows["direction"]).any():
        found[:, rows] = transfer.ratios(
            states.te[rows], directions.mean_deg[rows], depths_m, water
        )
    if (rows := directions.rows["partitions"]).any():
        parts = [Part(p.hs[rows], p.te[rows], p.direction[rows]) for p in directions.parts]
        found[:, rows] = _of_parts(states, parts, transfer, depths_m)
    if (shares := sector_shares(states.others)) is not None:
        rows = directions.rows["spectra"]
        found[:, rows] = transfer.of_spectra(shares[rows], depths_m, water)
    known = directions.known
    return Ratios(*found) if known.all() else filled(states, Ratios(*found), known)


def _of_parts(states: SeaStates, parts: list[Part], transfer: Transfer, depths_m: Depths) -> Ratios:
    """Each part is carried on its own, and their energies are added."""
    water = states.conversion.water
    variance, te = np.array([part.hs**2 for part in parts]), np.array([part.te for part in parts])
    each = [transfer.ratios(p.te, p.direction, depths_m, water, PART_SPREAD_DEG) for p in parts]
    hs_by, te_by, power_by, direction = np.swapaxes(each, 0, 1)
    left, power = variance * hs_by**2, wave_power(np.sqrt(variance), te, depths_m[0], water)
    heading = (left * np.exp(1j * np.radians(direction))).sum(axis=0)
    return Ratios(
        np.sqrt(np.average(hs_by**2, 0, variance)),
        np.average(te * te_by, 0, left) / np.average(te, 0, variance),
        np.average(power_by, 0, power),
        np.angle(heading, deg=True) % 360,
    )


def filled(states: SeaStates, found: Ratios, known: Mask) -> Ratios:
    """The ratios, with the mean of its calendar month for each row that is not known."""
    month = states.timeline.month.astype(np.intp) if states.timeline else np.zeros(len(known), int)

    def mended(values: Array, by: Array) -> Array:
        weight = states.weight * by * known
        monthly = ratio(totals(month, weight * values, 12), totals(month, weight, 12))
        overall = (weight * values).sum() / (weight.sum() or 1)
        return np.where(known, values, np.where(np.isfinite(monthly), monthly, overall)[month])

    energy = states.hs**2
    return Ratios(
        np.sqrt(mended(found.hs**2, energy)),
        mended(found.te, energy * found.hs**2),
        mended(found.power, states.power),
        np.where(known, found.direction_deg, np.nan),
    )
