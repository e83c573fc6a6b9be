"""Directional spectra in models' and buoys' own formats, which the library wavespectra parses."""

from __future__ import annotations

import re
import tempfile
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from reportgen.readers.archives import Item
from reportgen.readers.grids.era5_spectra import COMING_FROM, load_wavespectra
from reportgen.readers.piece import Piece, Request
from reportgen.words import _

if TYPE_CHECKING:
    import xarray as xr

_NUMBER = r"[ \t]*[-+\d.eE]+[ \t]*"
_HEAD = 2000  # characters that tell a format


@dataclass(frozen=True)
class SpectralFormat:
    """One of wavespectra's formats. `prepare` refuses a text that it would misread."""

    maker: str
    opening: str  # a pattern for the start of the text
    reader: str  # the function of wavespectra
    measured: bool = False
    options: dict[str, Any] = field(default_factory=dict)
    prepare: Callable[[Item, str], str] = lambda _item, text: text
    magnetic: bool = False  # its directions are by the buoy's compass

    def fits(self, text: str) -> bool:
        """Whether a text starts as this format does."""
        return bool(re.match(self.opening, text[:_HEAD]))

    def read(self, item: Item, text: str, request: Request) -> list[Piece]:
        """The record at one of the file's places."""
        from reportgen.readers.grids.point_series import read_dataset

        parsed = self._parsed(item, self.prepare(item, text))
        in_metres = self.reader == "read_swan" and not re.search(r"(?m)^LONLAT", text[:_HEAD])
        piece = read_dataset(item, _plain(parsed, has_positions=not in_metres), request)
        name = _("{maker} spectra", maker=self.maker)
        piece.columns = {
            key: "time" if key == "time" else _("spectral density") for key in piece.columns
        }
        if self.magnetic and "direction" in piece.values:
            piece.assume("The buoy's directions are not corrected from magnetic to true north.")
        return [replace(piece, format=name, measured=self.measured)]

    def _parsed(self, item: Item, text: str) -> xr.Dataset:
        """Parse a temporary copy of the text, so that the library reads no file beside it."""
        read = getattr(load_wavespectra(item, self.maker), self.reader)
        name = re.sub(r"[^\w}.-]", "_", item.name.removesuffix(".gz"))[-100:]
        with tempfile.TemporaryDirectory(prefix="reportgen-") as folder, warnings.catch_warnings():
            warnings.simplefilter("ignore")
            path = Path(folder, name if "}" in name else "spectra.txt")
            path.write_bytes(text.rstrip().encode("ascii", "replace") + b"\n")
            try:
                return read(str(path), **self.options).load()  # type: ignore[no-any-return]
            except Exception as error:  # its parsers raise whatever a broken line leads to
                reason = str(error).replace(str(path), item.name).strip().split("\n")[-1][:120]
                raise item.error(
                    f"it starts as {self.maker} spectra do, but is cut short or damaged "
                    f"({reason or type(error).__name__}). Give the file as it was first written."
                ) from error


def _plain(parsed: xr.Dataset, has_positions: bool) -> xr.Dataset:
    """The spectra alone, with the units and the directions that wavespectra gives every format."""
    import xarray as xr

    density = parsed["efth"].isel(freq=parsed["freq"].values > 0).reset_coords(drop=True)
    if "dir" in density.dims and density.sizes["dir"] == 1:
        density = density.isel(dir=0, drop=True)
    places = {
        name: parsed[name].values.ravel() for name in ("lat", "lon") if name in parsed.variables
    } or {
        name: np.array([float(parsed.attrs[key])])
        for name, key in (("lat", "Latitude [deg]"), ("lon", "Longitude [deg]"))
        if key in parsed.attrs
    }
    if "site" not in density.dims:
        density = density.squeeze([dim for dim in ("lat", "lon") if dim in density.dims], drop=True)
        density = density.expand_dims("site")
    plain = xr.Dataset({"efth": density.assign_coords(site=np.arange(density.sizes["site"]) + 1)})
    if has_positions and len(places) == 2:
        plain = plain.assign({name: ("site", values) for name, values in places.items()})
    plain["efth"].attrs = {"units": "m2 s degree-1" if "dir" in density.dims else "m2 s"}
    if "dir" in density.dims:
        plain["dir"].attrs = COMING_FROM
    return plain


def _swan(item: Item, text: str) -> str:
    header = text.partition("\nQUANT")[0]
    if not re.search(r"(?m)^TIME\b", header):
        raise item.error(
            "these SWAN spectra come from a stationary run, and have no times. Give the spectra "
            "of a run in time, or name a TABLE of points as 'swan:' under 'nearshore:'."
        )
    if not re.search(r"(?m)^[NC]DIR\b", header):
        raise item.error(
            "these are SWAN's one-dimensional spectra (SPEC1D), which are not read. Have SWAN "
            "write SPEC2D, or a TABLE with TIME, HSIGN, TMM10 and DIR."
        )
    return text


def _ww3(item: Item, text: str) -> str:
    """WAVEWATCH III's text for one place, made fit to parse.

    A longitude beyond 100° W fills its field, and must be parted from the latitude.
    """
    if (places := text[:_HEAD].split("'")[2].split()[2:3]) and places != ["1"]:
        raise item.error(
            f"it holds WAVEWATCH III spectra for {places[0]} places, and only one can be read "
            "from this format. Write the one that you need, or write them all as NetCDF."
        )
    return re.sub(r"(?m)^('.*' *-?[\d.]+)-", r"\1 -", text)


def _datawell(item: Item, text: str) -> str:
    if not re.search(r"\}\d{4}-\d\d-\d\dT\d\dh\d\dZ\.", item.name):
        raise item.error(
            "this is a Datawell spectrum, whose time is only in its name. Keep the name that it "
            "was written with, such as buoy}2024-09-09T01h15Z.spt."
        )
    return text


FORMATS = (
    SpectralFormat("SWAN", r"\s*SWAN +1\b", "read_swan", options={"as_site": True}, prepare=_swan),
    SpectralFormat("WAVEWATCH III", "'WAVEWATCH III SPECTRA'", "read_ww3_station", prepare=_ww3),
    SpectralFormat("Octopus", r"(?i).*\nnfreqs,\s*\d+.*\nndir", "read_octopus"),
    SpectralFormat(
        "TRIAXYS", r"TRIAXYS BUOY (DATA )?REPORT(.*\n){1,5}.*DIRECTIONAL SPECTRUM", "read_triaxys",
        measured=True, magnetic=True,
    ),
    SpectralFormat("Obscape", r"(#.*\n)+?# *Rows \[Hz\]", "read_obscape", measured=True),
    SpectralFormat(
        "Datawell", rf"({_NUMBER}\n){{12}}({_NUMBER},){{5}}{_NUMBER}\n", "read_datawell",
        measured=True, prepare=_datawell, magnetic=True,
    ),
)  # fmt: skip
