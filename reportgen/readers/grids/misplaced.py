"""ERA5's waves in a corner of its wind's grid.

Asked for both in one NetCDF file, the old Climate Data Store wrote the wave cells of 0.5° into the
north-west quarter of the atmosphere's cells of 0.25°. Each then has another cell's position.
"""

import numpy as np
import xarray as xr

from reportgen.readers.archives import Item
from reportgen.waves.theory import Mask

_WAVES = ("swh", "mwp", "pp1d", "mp1", "mp2")
_ATMOSPHERE = {"u10", "v10", "u100", "v100", "si10", "i10fg", "t2m", "d2m", "msl", "sp", "sst"}
_ATMOSPHERE |= {"lsm", "siconc", "ssrd", "tcc", "tp"}
_WIDE = 7  # cells; our assumption: no coast makes a square corner of half so many
_CHECKED = "reportgen_waves_in_place"  # in a dataset's encoding, for the next point that reads it


def require_waves_in_place(item: Item, dataset: xr.Dataset) -> None:
    """Refuse a file whose waves lie in a corner of the wind's grid."""
    name = next((name for name in _WAVES if name in dataset), None)
    if name is None or dataset.encoding.get(_CHECKED):
        return
    if _is_in_corner(dataset, dataset[name]):
        raise item.error(
            f"'{name}' fills only the north-west quarter of the grid. The old Climate Data Store "
            "wrote ERA5's wave cells so when wind and waves were asked for together, and each then "
            "has another cell's position. Download the waves on their own. If the empty cells are "
            "truly land, cut the grid down to its sea."
        )
    dataset.encoding[_CHECKED] = True


def _is_in_corner(dataset: xr.Dataset, waves: xr.DataArray) -> bool:
    axes = [
        str(d) for start in ("lat", "lon") for d in waves.dims if str(d).lower().startswith(start)
    ]
    if len(axes) != 2 or not waves.size or min(waves.sizes[axis] for axis in axes) < 3:
        return False
    lat, lon = (dataset[axis].values for axis in axes)
    has_air = bool(_ATMOSPHERE & set(map(str, dataset.data_vars)))
    if round(abs(float(lat[1] - lat[0])), 3) not in ((0.25, 0.5) if has_air else (0.25,)):
        return False
    from_north = slice(None, None, -1 if lat[1] > lat[0] else 1)

    def known(variable: xr.DataArray, **cells: slice) -> Mask:
        """The cells that have a value at the first or the last time, from the north-west."""
        ends = {
            d: slice(None, None, max(n - 1, 1)) for d, n in variable.sizes.items() if d not in axes
        }
        found = (variable.isel({**ends, **cells}) > 0).any(list(ends))
        return np.asarray(found.transpose(*axes).values[from_north])

    corners = {axis: slice(None, None, waves.sizes[axis] - 1) for axis in axes}
    if known(waves, **corners).ravel()[1:].any():  # spares most files the reading of a whole field
        return False
    sea, half = known(waves), ((len(lat) + 1) // 2, (len(lon) + 1) // 2)
    if not sea.any():
        return False
    rows, columns = (int(at.max()) + 1 for at in np.nonzero(sea))
    if rows > half[0] or columns > half[1]:
        return False
    if "sst" in dataset and set(axes) <= set(dataset["sst"].dims):  # it shows where the sea is
        return bool(known(dataset["sst"]).sum() > 2.5 * sea.sum())
    reaches = rows >= len(lat) // 2, columns >= len(lon) // 2
    is_wide = min(len(lat), len(lon)) >= _WIDE
    if not has_air:
        return is_wide and all(reaches) and bool(sea[:rows, :columns].all())
    edges = sea[rows - 1].sum(), sea[:, columns - 1].sum()
    is_cut = any(at_half and cells >= 3 for at_half, cells in zip(reaches, edges, strict=True))
    return (is_wide and is_cut) or (all(reaches) and sea[:rows, :columns].mean() > 0.7)
