"""ETOPO 2022 at 15 seconds of arc, from an ERDDAP server of NOAA's. It is in the public domain."""

import tempfile
from pathlib import Path
from urllib.parse import quote

import numpy as np
import xarray as xr

from reportgen.errors import InputError
from reportgen.readers.archives import Item
from reportgen.readers.depths.any_format import read_grid
from reportgen.readers.grids.datasets import opened
from reportgen.sources import web
from reportgen.sources.contract import FetchError, Position, Say, fetch_error
from reportgen.waves.shoreline import Box, gshhg
from reportgen.waves.surroundings import REACH_M

TITLE, ADDRESS = "ETOPO 2022", "REPORTGEN_ETOPO_URL"
CREDIT = "NOAA National Centers for Environmental Information, ETOPO 2022"
_DATASET = "/erddap/griddap/ETOPO_2022_v1_15s.nc"
_STEP_DEG = 1 / 240
_MOST_COLUMNS = 3000  # towards the poles, every second or third is enough
_NOT_FOUND = 404


def fetch(site: Position, say: Say) -> bytes:
    """A NetCDF file of the heights as far as rays reach from a site, checked as a build would."""
    base = web.address(ADDRESS, "https://coastwatch.pfeg.noaa.gov")
    base = base.removesuffix("/griddap").removesuffix("/erddap")
    box = Box.around(*site, REACH_M / 1000)
    with tempfile.TemporaryDirectory(prefix="reportgen-") as scratch:
        path = Path(scratch, TITLE)
        # Some servers count longitudes from 0° to 360°, and answer 404 to a negative one.
        parts = _parts(base, box, -180, path, say) or _parts(base, box, 0, path, say)
        if not parts:
            raise fetch_error(
                "{service} is not on that server (status 404). Check {variable}, or download a "
                "grid yourself and name it as 'shelter.depths'.",
                service=TITLE,
                variable=ADDRESS,
            )
        heights = xr.concat(parts, "longitude", join="override").drop_duplicates("longitude")
        heights.attrs = {"units": "m", "positive": "up"}
        dataset = heights.to_dataset(name="z").assign_attrs(source=CREDIT)
        dataset.to_netcdf(path, engine="netcdf4", encoding={"z": {"zlib": True}})
        try:
            read_grid(path, Box.around(*site, 0), gshhg())
        except InputError as error:
            raise _unsound(str(error).removeprefix(f"{path}: ")) from error
        return path.read_bytes()


def _parts(base: str, box: Box, seam: float, path: Path, say: Say) -> list[xr.DataArray]:
    """The box on each side of the meridian at which a server's longitudes start, west to east."""
    found: list[xr.DataArray] = []
    edge = _STEP_DEG / 2
    south, north = np.clip([box.south, box.north], edge - 90, 90 - edge)
    stride = 1 + int((box.east - box.west) / _STEP_DEG) // _MOST_COLUMNS
    for turn in (-360, 0, 360):
        west, east = max(box.west - turn, seam + edge), min(box.east - turn, seam + 360 - edge)
        if east - west < 2 * stride * _STEP_DEG:
            continue
        query = f"z[({south:.5f}):1:({north:.5f})][({west:.5f}):{stride}:({east:.5f})]"
        url = f"{base}{_DATASET}?{quote(query, safe='():')}"
        reply = web.get(url, TITLE, say, lambda body: _heights(body, path) is not None, _unreadable)
        if reply.status == _NOT_FOUND:
            return []
        if (part := _heights(reply.body, path) if reply.status == 200 else None) is None:
            raise fetch_error(
                "{service} refused the request (status {status}). Try again later, or download a "
                "grid yourself and name it as 'shelter.depths'.",
                service=TITLE,
                status=reply.status,
            )
        ends = [part[axis].values[end] for axis in part.dims for end in (0, -1)]
        spacing = (east - west) / (part.shape[1] - 1)
        has_gaps = not np.isfinite(part).mean() > 0.99 or (found and len(part) != len(found[0]))
        if has_gaps or not np.allclose(ends, [south, north, west, east], 0, 2 * spacing):
            raise fetch_error(
                "{service} sent other depths than were asked for, or only a part of them. None "
                "are stored. Try again later.",
                service=TITLE,
            )
        found.append(part.assign_coords(longitude=part["longitude"].values + turn))
    return found


def _heights(body: bytes, path: Path) -> xr.DataArray | None:
    """The grid in a reply, south to north and west to east, if the reply is a whole one."""
    path.write_bytes(body)
    try:
        with opened(Item(path, TITLE, "netcdf")) as (dataset,):
            heights = dataset["z"].transpose("latitude", "longitude")
            if min(heights.shape) < 2 or heights.size > web.REPLY_BYTES:
                return None
            return heights.sortby(["latitude", "longitude"]).astype(np.float32).drop_encoding()
    except InputError:
        return None


def _unreadable(service: str) -> FetchError:
    return fetch_error(
        "{service} sent a reply that cannot be read as depths. Try again later; if it goes on, "
        "the service may have changed its format.",
        service=service,
    )


def _unsound(why: str) -> FetchError:
    return fetch_error(
        "{service} sent a grid that a build would refuse, so it is not stored: {why}",
        service=TITLE,
        why=why,
    )
