"""Depths from GeoTIFF, through rasterio. A projected file is converted to degrees."""

import warnings
from contextlib import ExitStack
from dataclasses import replace
from typing import Any

import numpy as np

from reportgen import limits
from reportgen.readers.archives import Item
from reportgen.readers.depths import lattice
from reportgen.waves.depths import DepthGrid
from reportgen.waves.shoreline import Box
from reportgen.waves.theory import Array

SIGNATURES = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_WGS84 = "EPSG:4326"
# GDAL must read no file beside the grid, since an edit to one would not make a report stale.
_ALONE = {"GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR", "GDAL_PAM_ENABLED": "NO"}


def read(item: Item, box: Box) -> DepthGrid:
    """The values over a box."""
    try:
        import rasterio
    except ImportError as error:
        raise item.error(
            "reading GeoTIFF needs the 'geotiff' extra: pip install rasterio"
        ) from error
    try:
        with warnings.catch_warnings(), rasterio.Env(**_ALONE), ExitStack() as stack:
            warnings.simplefilter("ignore")
            file = stack.enter_context(rasterio.open(item.path.resolve(), driver="GTiff"))
            _require_depths(item, file)
            source = file if _is_in_degrees(file) else stack.enter_context(_warped(item, file, box))
            grid = _cut(item, source, box)
            grid = replace(grid, depth_m=grid.depth_m * file.scales[0] + file.offsets[0])
            return lattice.in_metres(item, grid, file.units[0])
    except (rasterio.errors.RasterioError, rasterio.errors.CRSError) as error:
        reason = str(error.__cause__ or error).replace(str(item.path), item.name)[:200]
        raise item.error(f"it is damaged, or cannot be read as GeoTIFF ({reason}).") from error


def _require_depths(item: Item, file: Any) -> None:
    if file.dtypes[0] == "uint8":
        raise item.error("this is a picture of the seabed, not its depths. Download the grid.")
    if file.transform.is_identity:
        raise item.error("this TIFF does not say where it is. Save it as a GeoTIFF.")


def _is_in_degrees(file: Any) -> bool:
    """Whether its rows are parallels and its columns meridians, counted from Greenwich."""
    plain = not file.crs or (file.crs.is_geographic and "pm" not in file.crs.to_dict())
    return plain and file.transform.b == file.transform.d == 0


def _warped(item: Item, file: Any, box: Box) -> Any:
    """A view of the box in degrees, with cells of about the file's own size."""
    from rasterio.transform import from_bounds
    from rasterio.vrt import WarpedVRT
    from rasterio.warp import Resampling, transform_bounds

    if not (file.crs and (file.crs.is_projected or file.crs.is_geographic)):
        raise lattice.projected(item, "whose system it does not name")
    west, south, east, north = transform_bounds(file.crs, _WGS84, *file.bounds)
    (south, north), wide = sorted((south, north)), (east - west) % 360 or 360
    west = float(lattice.eastwards(np.array(west + wide / 2), box)) - wide / 2
    part = Box(*np.maximum(box[:2], (west, south)), *np.minimum(box[2:], (west + wide, north)))
    if not (part.west < part.east and part.south < part.north):
        raise lattice.elsewhere(item, np.array([west, west + wide]), np.array([south, north]), box)
    shares = (part.east - part.west) / wide, (part.north - part.south) / (north - south)
    sizes = np.clip(np.multiply(shares, (file.width, file.height)), 2, limits.DEPTH_NODES - 1)
    width, height = sizes.astype(int).tolist()
    return WarpedVRT(
        file, crs=_WGS84, transform=from_bounds(*part, width, height), width=width, height=height,
        resampling=Resampling.bilinear, dtype="float32", nodata=np.nan,
    )  # fmt: skip


def _cut(item: Item, source: Any, box: Box) -> DepthGrid:
    def values(rows: slice, columns: slice) -> Array:
        across = columns.start, columns.stop
        if rows.step == 1:
            whole = source.read(1, window=((rows.start, rows.stop), across), masked=True)
        else:
            each = range(rows.start, rows.stop, rows.step)
            lines = (source.read(1, window=((n, n + 1), across), masked=True) for n in each)
            return np.ma.vstack([line[:, :: columns.step].copy() for line in lines])
        return np.ma.asarray(whole[:, :: columns.step])

    at = source.transform
    lon = at.c + at.a * (np.arange(source.width) + 0.5)
    lat = at.f + at.e * (np.arange(source.height) + 0.5)
    return lattice.cut(item, lon, lat, values, box)
