"""ERA5's directional spectra, which the library wavespectra converts."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from reportgen.readers.archives import Item

if TYPE_CHECKING:
    import xarray as xr

COMING_FROM = {"standard_name": "sea_surface_wave_from_direction", "units": "degree"}
_ERA5_LOWEST_HZ, _ERA5_STEP, _ERA5_SECTORS = 0.03453, 1.1, 24


def load_wavespectra(item: Item, maker: str) -> Any:
    """The library, or an error that names the extra which brings it."""
    try:
        import wavespectra
    except ImportError as error:
        problem = f"reading {maker} spectra needs the 'spectra' extra: pip install wavespectra"
        raise item.error(problem) from error
    return wavespectra


def from_era5(item: Item, block: xr.Dataset, times: Sequence[Hashable]) -> xr.Dataset:
    """ERA5's logarithms over numbered bins, for one cell, as densities over Hz and degrees."""
    import xarray as xr

    load_wavespectra(item, "ERA5")
    from wavespectra.input.era5 import from_era5 as convert

    logarithm = block["d2fd"].squeeze(
        [d for d in block["d2fd"].dims if d not in times and block.sizes[d] == 1]
    )
    axes = [
        next((d for d in logarithm.dims if str(d).startswith(word)), None)
        for word in ("freq", "dir")
    ]
    bands, sectors = (block[axis].values if axis else np.empty(0) for axis in axes)
    is_whole = np.array_equal(sectors, np.arange(_ERA5_SECTORS) + 1)
    if not (is_whole and len(bands) > 2 and (np.diff(bands) == 1).all()):
        raise item.error(
            "its ERA5 spectra lack some directions or frequencies. Download all 24 directions "
            "and all 30 frequencies."
        )
    values = logarithm.transpose(*times, *axes, ...).values
    rows = values.reshape(-1, *values.shape[len(times) :])
    numbered = xr.Dataset(
        {"d2fd": (("time", "frequency", "direction"), rows)},
        {"frequency": bands, "direction": sectors},
    )
    found = convert(numbered, f0=_ERA5_LOWEST_HZ * _ERA5_STEP ** (bands[0] - 1.0), df=_ERA5_STEP)
    # A bin with no energy is blank, but so is a whole spectrum over land or ice.
    density = np.where(np.isnan(rows).all(axis=(1, 2), keepdims=True), np.nan, found["efth"].values)
    efth = (*times, "freq", "dir"), density.reshape(values.shape), {"units": "m2 s degree-1"}
    return xr.Dataset(
        {"efth": efth}, {"freq": found["freq"], "dir": ("dir", found["dir"].values, COMING_FROM)}
    )
