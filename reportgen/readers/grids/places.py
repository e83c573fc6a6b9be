"""Where the cells of a dataset are, and how deep."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np
import xarray as xr

from reportgen.readers.archives import Item
from reportgen.readers.grids.datasets import Dims, meaning_of, time_of
from reportgen.readers.grids.variables import DEPTHS
from reportgen.waves.geography import unwrapped, wrap
from reportgen.waves.theory import Array, Indices

_SAME_DEG = 1e-3  # two files may round one position differently
_MARGIN_DEG = 5.0  # of a region, around its points
_MOST_CELLS = 160  # along each side of a region


@dataclass(frozen=True)
class Places:
    """The position of every cell of a dataset, over its dimensions of space."""

    dims: Dims
    lat: Array
    lon: Array
    spacing_deg: tuple[float, float] | None

    @property
    def bounds(self) -> tuple[float, ...]:
        """South, north, west and east."""
        axes = self.lat, self.lon
        return tuple(float(end(axis)) for axis in axes for end in (np.nanmin, np.nanmax))

    def is_spaced_as(self, other: "Places") -> bool:
        """Whether the two could be tiles of one grid. A single row has no known spacing."""
        ours, theirs = self.spacing_deg, other.spacing_deg
        return not (ours and theirs) or np.allclose(ours, theirs, rtol=0.01)

    def same_as(self, other: "Places") -> bool:
        """Whether they are the same cells, in the same order."""
        return self.lat.shape == other.lat.shape and np.allclose(
            [self.lat, self.lon], [other.lat, other.lon], rtol=0, atol=1e-4, equal_nan=True
        )


def coordinates(dataset: xr.Dataset) -> tuple[xr.DataArray, xr.DataArray] | None:
    """The latitude and longitude variables."""
    found: dict[str | None, xr.DataArray] = {}
    for name, variable in dataset.variables.items():
        if variable.dtype.kind in "fiu":
            found.setdefault(meaning_of(str(name), variable).quantity, dataset[name])
    return (found["lat"], found["lon"]) if {"lat", "lon"} <= found.keys() else None


def over_space(coordinate: xr.DataArray, dims: Sequence[Hashable]) -> xr.DataArray:
    """A coordinate over space alone: buoys and WAVEWATCH III repeat theirs at every time."""
    others = [dim for dim in coordinate.dims if dim not in dims]
    return coordinate.median(others) if others else coordinate


def time_and_places(
    item: Item, dataset: xr.Dataset, subject: xr.DataArray
) -> tuple[xr.DataArray, Places]:
    """The times and the cells of a variable that is to be read at many cells."""
    time = time_of(item, dataset, subject)
    if time.ndim != 1 or not time.size:
        raise item.error("a screen needs one run of times, not forecast runs or a single time.")
    pair = coordinates(dataset) or ()
    spanned = {dim for part in pair for dim in part.dims} - set(time.dims)
    dims = tuple(dim for dim in subject.dims if dim in spanned)
    if not (pair and dims):
        raise item.error(
            "it is not a grid or a set of places with latitudes and longitudes. For one place, "
            "use 'reportgen inspect'."
        )
    lat, lon = (over_space(part, dims) for part in pair)
    spacing = None
    if len(dims) == 2 and lat.ndim == lon.ndim == 1 and min(lat.size, lon.size) > 1:
        steps = [np.abs(wrap(np.diff(axis.values.astype(float)))) for axis in (lat, lon)]
        if all(np.ptp(step) <= 0.01 * step.mean() for step in steps):
            spacing = round(float(steps[0].mean()), 5), round(float(steps[1].mean()), 5)
    north, east = (part.transpose(*dims).values.astype(float) for part in xr.broadcast(lat, lon))
    return time, Places(dims, np.round(north, 5), np.round(wrap(east), 5), spacing)


def _near(values: Array, wanted: Array) -> Indices:
    middle = (wanted.min() + wanted.max()) / 2
    inside = np.flatnonzero(np.abs(values - middle) <= np.ptp(wanted) / 2 + _MARGIN_DEG)
    # In order, and only once where a global grid repeats its first meridian.
    inside = inside[np.unique(np.round(values[inside], 4), return_index=True)[1]]
    return inside[:: len(inside) // _MOST_CELLS + 1]


def cells_around(
    lat: xr.DataArray, lon: xr.DataArray, positions: Array
) -> tuple[Indices, Indices, Array]:
    """The rows and columns of a region, and every column's longitude on the positions' side."""
    wanted = unwrapped(positions[:, 1])
    east = wanted.mean() + wrap(lon.values - wanted.mean())
    return _near(lat.values, positions[:, 0]), _near(east, wanted), east


def depths_at(dataset: xr.Dataset, lat: Array, lon: Array) -> Array | None:
    """Depths from a file of their own: NaN where it lacks that very cell, None if it lacks all."""
    from scipy.spatial import KDTree

    name, pair = next((name for name in DEPTHS if name in dataset), None), coordinates(dataset)
    if name is None or pair is None:
        return None
    space, depth = {*pair[0].dims, *pair[1].dims}, dataset[name]
    if not space <= set(depth.dims):
        return None
    depth = depth.isel({dim: 0 for dim in depth.dims if dim not in space})
    north, east = (part.broadcast_like(depth).transpose(*depth.dims).values for part in pair)
    near = (north >= lat.min() - _SAME_DEG) & (north <= lat.max() + _SAME_DEG) & np.isfinite(east)
    tree = KDTree(np.column_stack([north[near], wrap(east[near])]), balanced_tree=False)
    found = tree.query(np.column_stack([lat, lon]), distance_upper_bound=_SAME_DEG)[1]
    depths = np.round(np.append(depth.values[near].astype(float), np.nan)[found], 1)
    return depths if (depths > 0).any() else None
