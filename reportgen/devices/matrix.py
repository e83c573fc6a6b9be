"""A converter's output as a function of the sea state."""

from dataclasses import dataclass
from typing import Literal, Self

import numpy as np

from reportgen.waves.theory import Array, Indices, Mask

Lookup = Literal["bilinear", "nearest"]
FROUDE_POWER = 3.5  # output goes as the scale to this power
_ROUNDING = 1e-9  # a sea state on the edge of the matrix is inside it


@dataclass(frozen=True)
class PowerMatrix:
    """Output in kW over ascending heights (rows) and periods (columns)."""

    hs_m: Array
    period_s: Array
    power_kw: Array

    def scaled(self, scale: float) -> Self:
        """The same machine at another size, by Froude's law.

        Monteiro and Sarmento (2025), equations 2 to 4.
        """
        return type(self)(
            self.hs_m * scale, self.period_s * scale**0.5, self.power_kw * scale**FROUDE_POWER
        )

    def covers(self, hs_m: Array, period_s: Array, lookup: Lookup = "bilinear") -> Mask:
        """Which sea states lie inside the matrix."""
        return _within(self.hs_m, hs_m, lookup) & _within(self.period_s, period_s, lookup)

    def output_kw(self, hs_m: Array, period_s: Array, lookup: Lookup = "bilinear") -> Array:
        """The output in each sea state; zero outside the matrix."""
        inside = self.covers(hs_m, period_s, lookup)
        row, up = _locate(self.hs_m, hs_m[inside], lookup)
        column, right = _locate(self.period_s, period_s[inside], lookup)
        return self._between(inside, row, up, column, right)

    def output_of_pairs_kw(
        self, hs_m: Array, period_s: Array, of_hs: Indices, of_period: Indices, lookup: Lookup
    ) -> Array:
        """As `output_kw(hs_m[of_hs], period_s[of_period])`, but each value is looked up once."""
        inside = _within(self.hs_m, hs_m, lookup)[of_hs]
        inside &= _within(self.period_s, period_s, lookup)[of_period]
        of_hs, of_period = of_hs[inside], of_period[inside]
        row, up = _locate(self.hs_m, np.nan_to_num(hs_m), lookup)
        column, right = _locate(self.period_s, np.nan_to_num(period_s), lookup)
        return self._between(inside, row[of_hs], up[of_hs], column[of_period], right[of_period])

    def _between(
        self, inside: Mask, row: Indices, up: Array, column: Indices, right: Array
    ) -> Array:
        """Interpolate the sea states that are inside."""
        cells, width = self.power_kw.ravel(), len(self.period_s)
        corner, left = row * width + column, 1 - right
        low = cells[corner] * left + cells[1:][corner] * right
        high = cells[width:][corner] * left + cells[width + 1 :][corner] * right
        output = np.zeros(len(inside))
        output[inside] = np.minimum(low * (1 - up) + high * up, cells.max())
        return output


def _within(axis: Array, values: Array, lookup: Lookup) -> Mask:
    low, high = axis[0], axis[-1]
    if lookup == "nearest":  # the outer bins reach half a step beyond their centres
        low, high = low - (axis[1] - axis[0]) / 2, high + (axis[-1] - axis[-2]) / 2
    return np.asarray((values >= low - _ROUNDING) & (values <= high + _ROUNDING))


def _locate(axis: Array, values: Array, lookup: Lookup) -> tuple[Indices, Array]:
    """The node below each value, and how far the value lies towards the next."""
    place = np.interp(values, axis, np.arange(len(axis), dtype=float))
    if lookup == "nearest":
        place = np.floor(place + 0.5 + _ROUNDING)
    below = np.minimum(place.astype(np.intp), len(axis) - 2)
    return below, place - below
