"""A grid of sea states that spans a record, and the way back from it to the record's rows."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Self

import numpy as np

from reportgen.waves.surf import Seas
from reportgen.waves.theory import Array, Indices

_STEEPEST = 0.12  # Hs over the deep-water length of Te. Our assumption: no sea is as steep
_UNBROKEN = 0.2  # of the least depth. Our assumption: lower seas do not break, and so fare alike
_LOWEST_M = 0.25


@dataclass(frozen=True)
class Spacing:
    """How far apart a grid's heights, periods and angles are. These are our choices."""

    hs_factor: float
    te_factor: float
    angle_deg: float
    parts: int  # into which cubic curves divide each interval
    te_range_s: tuple[float, float]  # periods beyond it fare as its ends do


def _axis(values: Array, step: float) -> Array:
    """Nodes at whole steps that span some values, so that a longer record keeps the same ones.

    If there are no more distinct values than nodes, the values themselves are the nodes.
    """
    nodes = np.arange(np.floor(values.min() / step), np.ceil(values.max() / step) + 1) * step
    own = np.unique(values)
    return own if len(own) <= len(nodes) else nodes


@dataclass(frozen=True)
class Grid:
    """Its axes are ln Hs, ln Te and the angle."""

    axes: tuple[Array, ...]
    parts: int

    @classmethod
    def spanning(cls, seas: Seas, least_depth_m: float, spacing: Spacing) -> Self:
        """The grid for some seas. Those with no height, under ice, need no place in it."""
        wet = seas.hs_m > 0
        lowest = min(max(_UNBROKEN * least_depth_m, _LOWEST_M), seas.hs_m.max())
        axes = (
            _axis(np.log(np.maximum(seas.hs_m[wet], lowest)), np.log(spacing.hs_factor)),
            _axis(np.log(np.clip(seas.te_s[wet], *spacing.te_range_s)), np.log(spacing.te_factor)),
            _axis(seas.angle_deg[wet], spacing.angle_deg),
        )
        return cls(axes, spacing.parts)

    @property
    def seas(self) -> Seas:
        """A sea state for each node. In the corner that no sea reaches, the height is held down."""
        ln_hs, ln_te, angle = (x.ravel() for x in np.meshgrid(*self.axes, indexing="ij"))
        te = np.exp(ln_te)
        return Seas(np.minimum(np.exp(ln_hs), _STEEPEST * 1.56 * te**2), te, angle)

    @property
    def fine_axes(self) -> list[Array]:
        """The axes, with each interval divided."""
        return [
            np.interp(np.arange((len(x) - 1) * self.parts + 1) / self.parts, np.arange(len(x)), x)
            for x in self.axes
        ]

    def refined(self, ratios: Array) -> Array:
        """Rows of ratios at the nodes, taken to the fine nodes by curves that never overshoot."""
        from scipy.interpolate import PchipInterpolator

        values = ratios.reshape(len(ratios), *map(len, self.axes))
        for n, (axis, fine) in enumerate(zip(self.axes, self.fine_axes, strict=True), 1):
            if len(axis) > 1 and n == 1:  # in the surf a ratio is a power of Hs
                curve = PchipInterpolator(axis, np.log(np.maximum(values, 1e-30)), axis=n)
                values = np.exp(curve(fine))
            elif len(axis) > 1:
                values = PchipInterpolator(axis, values, axis=n)(fine)
        return np.where(values > 1e-15, values, 0).reshape(len(ratios), -1)

    def corners(self, seas: Seas) -> Iterator[tuple[Indices, Array]]:
        """For each corner of the fine cell around each sea: its node, and its weight."""
        places = np.log(np.maximum(seas.hs_m, 1e-9)), np.log(seas.te_s), seas.angle_deg
        sides, axes = [], self.fine_axes
        for axis, place in zip(axes, places, strict=True):
            position = np.interp(place, axis, np.arange(len(axis)))
            below = position.astype(np.intp)
            above = np.minimum(below + 1, len(axis) - 1)
            sides.append([(below, 1 - position + below), (above, position - below)])
        for (i, u), (j, v), (k, w) in product(*sides):
            yield (i * len(axes[1]) + j) * len(axes[2]) + k, u * v * w
