"""Spectra in NetCDF: their axes, units and conventions."""

import dataclasses
import math
import re
from collections.abc import Hashable

import numpy as np
import xarray as xr

from reportgen import limits
from reportgen.readers.grids.datasets import Dims
from reportgen.readers.grids.era5_spectra import from_era5
from reportgen.readers.names import METRES, convention_of, unit_of
from reportgen.readers.piece import Piece, Request
from reportgen.readers.quantities import CONVENTION_NOTES, coming_from
from reportgen.readers.wave_tables.ndbc_spectra import Moment, directional_moment, store_spectra
from reportgen.waves.spectra import Spectra, sector_widths
from reportgen.waves.theory import Array
from reportgen.words import _

_DENSITIES = ("efth", "ef", "spectral_wave_density", "waveEnergyDensity", "d2fd")
_STANDARD = re.compile(r"sea_surface_wave_(directional_)?variance_spectral_density$")
_LOGARITHM = re.compile(
    r"\s*(log_?10|log|lg|ln)\b(?:.*\+\s*([\d.]+(?:e[-+]?\d+)?))?", re.IGNORECASE
)
_CDIP_MOMENTS = ("waveA1Value", "waveB1Value", "waveA2Value", "waveB2Value")
_VALUES_AT_ONCE = 2_000_000
_NOTES = CONVENTION_NOTES | {
    "to": _("The spectra's directions are “going to”; they are turned by 180° to “coming from”."),
}


def _said(variable: xr.DataArray, *keys: str) -> str:
    return " ".join(str(variable.attrs.get(key, "")) for key in keys).strip()


def is_frequency(dataset: xr.Dataset, dim: Hashable) -> bool:
    """Whether a dimension runs over the bands of a spectrum."""
    if "freq" in str(dim).lower() or str(dim).lower() in ("f", "omega"):
        return True
    if dim not in dataset.variables:
        return False
    axis = dataset[dim]
    return "frequency" in _said(axis, "standard_name") or unit_of(_said(axis, "units")) == "hz"


def density_variable(dataset: xr.Dataset) -> str | None:
    """The name of the variable that holds the spectra."""
    standard = {str(n): _said(v, "standard_name") for n, v in dataset.data_vars.items()}
    described = [name for name, words in standard.items() if _STANDARD.search(words)]
    names = (name for name in (*_DENSITIES, *described) if name in dataset)
    return next((n for n in names if any(is_frequency(dataset, d) for d in dataset[n].dims)), None)


def is_logarithm(density: xr.DataArray) -> bool:
    """Whether spectra are stored as logarithms, so that sound values may be negative."""
    stated = _LOGARITHM.match(_said(density, "units"))
    return bool(stated) or density.name == "d2fd" or "logarithm" in _said(density, "standard_name")


def add_spectra(piece: Piece, place: xr.Dataset, name: str, times: Dims, request: Request) -> None:
    """Reduce the spectra a block of times at a time, since a long record is large."""
    if not set(times) <= set(place[name].dims):
        return
    first = times[0]

    def plain(rows: slice) -> xr.Dataset:
        block = place.isel({first: rows})
        return from_era5(piece.item, block, times) if name == "d2fd" else block

    try:
        layout = _Layout(plain(slice(1)), "efth" if name == "d2fd" else name, times, request)
    except _LayoutError as error:
        if "hs" not in piece.values:
            raise piece.item.error(str(error)) from None
        piece.warn("The spectra in {name} cannot be read, and are not used.", name=name)
        return
    rows_each = math.prod(place.sizes[dim] for dim in times[1:])
    count = min(max(_VALUES_AT_ONCE * place.sizes[first] // place[name].size, 1), 2000)
    blocks = []
    for start in range(0, place.sizes[first], count):
        rows = slice(start * rows_each, (start + count) * rows_each)
        block = dataclasses.replace(piece, values={q: v[rows] for q, v in piece.values.items()})
        spectra = layout.spectra(plain(slice(start, start + count)))
        store_spectra(block, spectra, request, name)
        blocks.append(block.values)
    piece.values = {q: np.concatenate([block[q] for block in blocks]) for q in blocks[0]}
    if layout.direction is None:
        return
    if piece.columns.get("direction") == name:
        piece.assumptions.append(_NOTES[layout.convention])
    if layout.width_deg.sum() < 359 and piece.columns.get("hs") == name:
        piece.warn(
            "The spectra cover {degrees:.0f}° of the circle. Waves from other directions are "
            "not counted.",
            degrees=float(layout.width_deg.sum()),
        )


class _LayoutError(Exception):
    """Spectra that cannot be read without a guess."""


class _Layout:
    """How one variable holds its spectra."""

    def __init__(self, place: xr.Dataset, name: str, times: Dims, request: Request) -> None:
        self.name, self.times, self.for_sectors = name, times, request.sectors
        density = place[name]
        self.frequency = next(dim for dim in density.dims if is_frequency(place, dim))
        others = [dim for dim in density.dims if dim not in (*times, self.frequency)]
        self.direction = next((dim for dim in others if _is_direction(place, dim)), None)
        self.single = [dim for dim in others if dim != self.direction]
        if several := [dim for dim in self.single if place.sizes[dim] > 1]:
            raise _LayoutError(
                f"'{name}' holds {place.sizes[several[0]]} spectra along '{several[0]}', which is "
                "not a direction or a place. Save one of them as a file of its own."
            )
        if not 0 < density.size <= limits.ROWS * place.sizes[times[0]]:
            raise _LayoutError(f"'{name}' is empty, or over the limit of {limits.ROWS:,} bands.")
        axis = _axis(place, self.frequency, "freq")
        angular = "rad" in _said(axis, "units").lower()
        hz = axis.values.astype(float) / (2 * np.pi if angular else 1)
        self.order = np.argsort(hz)
        self.hz = hz[self.order]
        units = _said(density, "units").lower()
        # One radian in the unit belongs to the direction, where there is one and it has no other.
        radians = 2 if re.search(r"rad\W*2", units) else units.count("rad")
        per_omega = angular and radians > (self.direction is not None and "deg" not in units)
        if angular and not per_omega and "hz" not in units:
            raise _LayoutError(
                f"the frequencies of '{name}' are in rad/s, and its units do not say whether it "
                "is a density over those or over Hz. Save it in m2/Hz, over frequencies in Hz."
            )
        self.factor = 2 * np.pi if per_omega else 1.0
        if length := re.search(r"\b(cm|mm|ft)[ ^*]*[2²]", units):
            self.factor *= METRES[length[1]] ** 2
        if self.direction is not None:
            self._sectors(_axis(place, self.direction, "dir"), units, request)

    def _sectors(self, axis: xr.DataArray, units: str, request: Request) -> None:
        is_ww3 = self.direction == "direction" and self.name == "efth"
        if not (is_ww3 or "deg" in units or "rad" in units):
            raise _LayoutError(
                f"'{self.name}' does not say whether its density is per degree or per radian, "
                "which changes the power 57-fold. Set its 'units' attribute to 'm2 s degree-1' "
                "or 'm2 s rad-1'."
            )
        angle = axis.values.astype(float)
        angle = np.degrees(angle) if unit_of(_said(axis, "units")) == "rad" else angle
        described = (_said(axis, key) for key in ("standard_name", "long_name"))
        stated = (convention_of(words.replace("_", " ").lower()) for words in described)
        in_file = next(filter(None, stated), "to" if is_ww3 else None)
        self.convention: str | None = request.settings.direction_convention or in_file
        self.from_deg = coming_from(angle, self.convention)
        self.width_deg = sector_widths(self.from_deg)
        self.width = self.width_deg if "deg" in units else np.radians(self.width_deg)

    def _bands(self, variable: xr.DataArray) -> Array:
        variable = variable.isel(dict.fromkeys(self.single, 0), missing_dims="ignore")
        values = variable.transpose(*self.times, self.frequency, ...).values.astype(float)
        values = values.reshape(-1, *values.shape[len(self.times) :])[:, self.order]
        return np.where((values == 999) | (np.abs(values) > 1e9), np.nan, values)

    def spectra(self, place: xr.Dataset) -> Spectra:
        """The spectra of some times."""
        density = self._bands(place[self.name])
        if is_logarithm(place[self.name]):
            stated = _LOGARITHM.match(_said(place[self.name], "units"))
            base = np.e if stated and stated[1].lower() == "ln" else 10.0
            density = np.maximum(base**density - float((stated and stated[2]) or 0), 0)
        density = np.where(density < 0, np.nan, density) * self.factor
        if self.direction is not None:
            sectors = density * self.width
            return Spectra(
                self.hz, sectors.sum(axis=2), sector_deg=self.from_deg, sector_density=sectors
            )
        width = None
        if "waveBandwidth" in place:
            width = place["waveBandwidth"].values.astype(float)[self.order]
        first = self._moment(place, 1, "mean_wave_dir", "wave_spectrum_r1")
        second = self._moment(place, 2, "principal_wave_dir", "wave_spectrum_r2")
        if self.for_sectors and set(_CDIP_MOMENTS) <= set(place):
            a1, b1, a2, b2 = (self._bands(place[name]) for name in _CDIP_MOMENTS)
            first, second = (
                np.where(np.hypot(a, b) <= 1, a + 1j * b, np.nan) for a, b in ((a1, b1), (a2, b2))
            )
        return Spectra(self.hz, density, width, first, second)

    def _moment(self, place: xr.Dataset, order: int, angle: str, ratio: str) -> Moment | None:
        if angle not in place or ratio not in place:
            return None
        return directional_moment(order, self._bands(place[angle]), self._bands(place[ratio]))


def _is_direction(place: xr.Dataset, dim: Hashable) -> bool:
    is_named = re.search(r"dir|theta|^d$|^th$|angle", str(dim).lower())
    return bool(is_named) or "direction" in _said(place[dim], "standard_name", "long_name")


def _axis(place: xr.Dataset, dim: Hashable, hint: str) -> xr.DataArray:
    """The values along a dimension: its coordinate, or a variable named for them."""
    if dim in place.variables:
        return place[dim]
    for name, variable in place.variables.items():
        if variable.dims == (dim,) and hint in str(name).lower():
            return place[name]
    raise _LayoutError(f"the file gives no values for the dimension '{dim}' of its spectra.")
