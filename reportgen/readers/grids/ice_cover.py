"""The variable that gives the share of the sea under ice, and its cells beside a wave grid's."""

import numpy as np
import xarray as xr

from reportgen.readers import ice
from reportgen.readers.grids.places import Places
from reportgen.readers.station_choice import FAR_KM
from reportgen.waves.geography import distance_km
from reportgen.waves.theory import Array, Indices, Mask


def ice_variable(dataset: xr.Dataset) -> str | None:
    """The name of the variable of ice cover, unless its standard name or unit rules it out."""
    for name, variable in dataset.data_vars.items():
        standard, long, units = (
            str(variable.attrs.get(key, "")) for key in ("standard_name", "long_name", "units")
        )
        if variable.dtype.kind not in "fiub" or units in ("m", "cm", "s", "K"):
            continue
        if standard == "sea_ice_area_fraction":
            return str(name)
        may_be = standard in ("", "unknown") or ice.names_ice(standard)
        by_name = ice.names_ice(str(name)) and (not long or "ice" in long.lower())
        if may_be and (by_name or ice.names_ice(long)):
            return str(name)
    return None


class NearestIce:
    """Matches cells of waves to those of files that give the ice cover on a grid of its own."""

    def __init__(self, lat: Array, lon: Array) -> None:
        self._lat, self._lon = lat, lon
        self._last: tuple[Places, tuple[Indices, Mask]] | None = None

    def cells(
        self, cover: xr.DataArray, time: xr.DataArray, places: Places
    ) -> tuple[Indices, Mask]:
        """The nearest cell of a cover to each of ours, and whether it is near enough."""
        if self._last is None or not places.same_as(self._last[0]):
            ends = cover.isel({time.dims[0]: [0, -1]}).notnull()
            known = ends.any([dim for dim in ends.dims if dim not in places.dims])
            known_cells = np.flatnonzero(known.transpose(*places.dims).values)
            self._last = places, _nearest(places, known_cells, self._lat, self._lon)
        return self._last[1]


def _nearest(places: Places, known: Indices, lat: Array, lon: Array) -> tuple[Indices, Mask]:
    """The first of the nearest known cells to each position, and whether it can stand for it."""
    from scipy.spatial import KDTree

    if not len(known):
        return np.zeros(len(lat), np.intp), np.zeros(len(lat), bool)

    def on_sphere(north: Array, east: Array) -> Array:
        phi, lam = np.radians(north), np.radians(east)
        return np.stack([np.cos(phi) * np.cos(lam), np.cos(phi) * np.sin(lam), np.sin(phi)], -1)

    north, east = places.lat.ravel(), places.lon.ravel()
    tree = KDTree(on_sphere(north[known], east[known]))
    few = known[np.sort(tree.query(on_sphere(lat, lon), range(1, min(len(known), 4) + 1))[1])]
    km = np.array(
        [distance_km(north[c], east[c], (y, x)) for c, y, x in zip(few, lat, lon, strict=True)]
    )
    return few[np.arange(len(few)), km.argmin(axis=1)], km.min(axis=1) <= FAR_KM
