"""Depths from NetCDF, as GEBCO, ETOPO, EMODnet and GMT write it."""

import numpy as np
import xarray as xr

from reportgen.readers.archives import Item
from reportgen.readers.depths import lattice
from reportgen.readers.grids.datasets import opened
from reportgen.readers.tables.labels import METRES, unit_of
from reportgen.text import listed
from reportgen.waves.depths import DepthGrid
from reportgen.waves.shoreline import Box

_NAMES = (
    "elevation", "z", "altitude", "depth", "deptho", "bathymetry", "bathy", "topo", "topography",
    "elev", "rose", "band1", "dpt", "wmb", "h",
)  # fmt: skip
_WORDS = ("depth", "bathy", "elevation", "altitude", "topo")  # in any other name for them
_AXES = {"lon": ("longitude", "x", "east"), "lat": ("latitude", "y", "north")}


def read(item: Item, box: Box) -> tuple[DepthGrid, bool]:
    """The values over a box, and whether the file says that they are heights."""
    with opened(item) as (dataset,):
        if {"x_range", "y_range", "dimension", "z"} <= set(dataset.variables):
            dataset = _from_old_gmt(dataset)
        lon, lat = (_axis(item, dataset, kind) for kind in _AXES)
        values = _depths(item, dataset, lat.dims + lon.dims)
        grid = lattice.cut(
            item, lon.values.astype(float), lat.values.astype(float),
            lambda rows, columns: values[rows, columns].values, box,
        )  # fmt: skip
    unit, upwards = str(values.attrs.get("units", "")), str(values.attrs.get("positive")).lower()
    is_height = upwards == "up" or (upwards != "down" and values.name in ("elevation", "altitude"))
    return lattice.in_metres(item, grid, None if unit == "user_z_unit" else unit), is_height


def _axis(item: Item, dataset: xr.Dataset, kind: str) -> xr.DataArray:
    """The longitudes or the latitudes. A variable that says so is preferred to a plain x or y."""
    word, letter, towards = _AXES[kind]

    def rank(variable: xr.DataArray) -> int:
        name, unit = str(variable.name).lower(), str(variable.attrs.get("units", "")).lower()
        said = unit.startswith("degree") and towards in unit
        return 2 if said or name.startswith(kind) else int(name == letter)

    found = [dataset[name] for name in dataset.variables if dataset[name].ndim == 1]
    if not (found := sorted(filter(rank, found), key=rank)):
        raise item.error(
            f"it has no axis of {word}s. A curved or unstructured mesh cannot be read: save it as "
            "a table with the columns 'lon,lat,depth'."
        )
    if unit_of(str(found[-1].attrs.get("units", ""))) in METRES:
        raise lattice.projected(item, f"'{found[-1].name}' in {found[-1].attrs['units']}")
    return found[-1]


def _depths(item: Item, dataset: xr.Dataset, dims: tuple[object, ...]) -> xr.DataArray:
    maps = {
        str(name).lower(): values.squeeze(drop=True).transpose(*dims)
        for name, values in dataset.data_vars.items()
        if values.dtype.kind in "fiu" and len(set(dims)) == 2
        if {dim for dim, size in values.sizes.items() if size > 1} == set(dims)
    }
    for name in _NAMES:
        if name in maps:
            return maps[name]
    for values in maps.values():
        said = f"{values.name} {values.attrs.get('standard_name')} {values.attrs.get('long_name')}"
        if any(word in said.lower() for word in _WORDS):
            return values
    raise item.error(
        "no variable is a map of depths over latitude and longitude, such as 'elevation', 'z' or "
        f"'depth'. It has: {listed(list(dataset.data_vars)[:8]) or 'none'}."
    )


def _from_old_gmt(dataset: xr.Dataset) -> xr.Dataset:
    """GMT's first format has the ranges, and all the rows in one list, the northern one first."""
    (wide, tall), centred = dataset["dimension"].values, dataset["z"].attrs.get("node_offset") == 1
    lon, lat = (
        np.linspace(low, high, 2 * n + 1)[1::2] if centred else np.linspace(low, high, n)
        for (low, high), n in ((dataset["x_range"].values, wide), (dataset["y_range"].values, tall))
    )
    values = dataset["z"].values.reshape(tall, wide)
    return xr.Dataset({"z": (("lat", "lon"), values)}, {"lat": lat[::-1], "lon": lon})
