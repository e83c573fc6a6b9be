"""Depths in a file of their own, as Copernicus Marine delivers them."""

import numpy as np
import xarray as xr

from reportgen.readers.grids.point_series import DEPTHS
from reportgen.readers.grids.sea_cell import coordinates
from reportgen.waves.geography import wrap
from reportgen.waves.theory import Array

_SAME_DEG = 1e-3  # two files may round one position differently


def depths_at(dataset: xr.Dataset, lat: Array, lon: Array) -> Array | None:
    """The depth of each cell, or NaN where the file lacks that very cell. None if it lacks all."""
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
