"""Wave parameters and spectra from NetCDF and GRIB."""

import dataclasses
from contextlib import suppress

import xarray as xr

from reportgen.errors import InputError
from reportgen.readers import quantities
from reportgen.readers.archives import Item
from reportgen.readers.grids import beside_total, forecasts
from reportgen.readers.grids.cell_reader import CellReader, readers_of
from reportgen.readers.grids.cleaning import BlockCleaner
from reportgen.readers.grids.datasets import has_360_days, in_utc, meaning_of, time_of
from reportgen.readers.grids.ice_cover import ice_variable
from reportgen.readers.grids.sea_cell import locate
from reportgen.readers.grids.spectra import add_spectra, density_variable
from reportgen.readers.grids.variables import DEPTHS, has_swell_as_swh, has_waves, wave_variables
from reportgen.readers.piece import LEAD, NoWavesError, Piece, Request, no_waves, some
from reportgen.words import _

# Producers whose conventions are documented, by a variable that only they use.
_PRODUCERS = {
    "swh": "ERA5",
    "d2fd": "ERA5",
    "VHM0": "Copernicus Marine",
    "VAVH": "Copernicus Marine",
    "waveHs": "CDIP",
    "spectral_wave_density": "NDBC",
    "efth": "WAVEWATCH III",
    "ef": "WAVEWATCH III",
}


def read_datasets(item: Item, request: Request) -> list[Piece]:
    """The wave record at one place. A GRIB file may hold its variables in several datasets."""
    with readers_of(item) as readers:
        pieces, refusals = [], []
        for reader in readers:
            try:
                pieces.append(_read(item, reader, request))
            except NoWavesError as error:
                refusals.append(error)
    if not pieces:
        raise refusals[0] if refusals else item.error("the file holds no data.")
    return pieces


def read_dataset(item: Item, dataset: xr.Dataset, request: Request) -> Piece:
    """The wave record, or the ice cover, at one place in an open dataset."""
    return _read(item, CellReader(dataset), request)


def _read(item: Item, reader: CellReader, request: Request) -> Piece:
    dataset = reader.dataset
    cover = ice_variable(dataset)
    if cover and not has_waves(dataset, request):
        return _read_ice(item, reader, cover, request)
    variables, density = wave_variables(item, dataset, request), density_variable(dataset)
    if not density and "hs" not in variables and (not variables or _heights(dataset)):
        raise _no_waves(item, dataset)
    producer = next((_PRODUCERS[name] for name in _PRODUCERS if name in dataset), "")
    if producer == "WAVEWATCH III" and "freq" in dataset.dims:  # wavespectra borrows its name
        producer = ""
    if has_swell_as_swh(dataset):
        producer = ""
    for quantity, (name, meaning) in variables.items():
        if producer and not meaning.convention:
            variables[quantity] = name, dataclasses.replace(meaning, convention="from")
    piece = Piece(item, _format_name(item, producer))
    piece.measured = producer in ("CDIP", "NDBC") or "TIME_QC" in dataset
    subject = dataset[next(iter(variables.values()))[0] if variables else density]
    block, time = _block_at_place(piece, reader, subject, request)
    block.store_waves(variables)
    place = dataset.isel(block.cells)
    if density:
        if "hs" in piece.values and not (piece.values["hs"] > 0).any():  # the spectra give it
            del piece.values["hs"], piece.columns["hs"]
        place[density] = reader.take(density, block.cells).variable
        add_spectra(piece, place, density, time.dims, request)
    quantities.require_named_period(piece, request)
    if "hs" in piece.values:
        beside_total.store(
            piece, request, place, time.dims, variables, lambda name: block.column(name)[0]
        )
    is_series = cover and set(place[cover].dims) - {"expver"} == set(time.dims)
    block.store_ice(cover if is_series else None)
    if (lead := forecasts.lead_hours(dataset, subject, time)) is not None:
        piece.values[LEAD] = lead.values.ravel().astype(float)
    for depth in (reader.take(name, block.cells) for name in DEPTHS if name in dataset):
        if depth.notnull().any():
            piece.depth_m = round(float(depth.median()), 1)
    block.drop_rejected()
    return piece


def _read_ice(item: Item, reader: CellReader, name: str, request: Request) -> Piece:
    """Ice cover in a file of its own, as ERA5 delivers it."""
    piece = Piece(item, _format_name(item, ""))
    with suppress(InputError):
        block, _time = _block_at_place(piece, reader, reader.dataset[name], request)
        block.store_ice(name)
        block.drop_rejected()
    if piece.refusal or not piece.values:
        raise _no_waves(item, reader.dataset)
    return piece


def _block_at_place(
    piece: Piece, reader: CellReader, subject: xr.DataArray, request: Request
) -> tuple[BlockCleaner, xr.DataArray]:
    """The block of one cell and all times, and those times. Sets both in the piece."""
    time = time_of(piece.item, reader.dataset, subject)
    cell = locate(reader.dataset, subject, time.dims, piece, request, reader)
    piece.time = in_utc(piece, time, request)
    piece.columns["time"] = str(time.name)
    if has_360_days(time):
        piece.assume(
            "The file's years have 360 days. They are spread over real years, which leaves "
            "five or six days of each without data."
        )
    return BlockCleaner(piece, request, reader, cell, time.sizes), time


def _heights(dataset: xr.Dataset) -> list[str]:
    """The variables that give a significant height, of the total sea or of a part."""
    names = map(str, dataset.data_vars)
    return [name for name in names if meaning_of(name, dataset.variables[name]).quantity == "hs"]


def _format_name(item: Item, producer: str) -> str:
    if item.kind == "grib":
        return "GRIB"
    return _("{producer} NetCDF", producer=producer) if producer else "NetCDF"


def _no_waves(item: Item, dataset: xr.Dataset) -> NoWavesError:
    names = [str(name) for name in dataset.data_vars]
    if parts := _heights(dataset):
        problem = (
            f"its heights ({some(parts)}) are for part of the sea only. Download the total too."
        )
        return no_waves(item, problem)
    hint = " If one is the significant height, name it under 'columns:', as in {hs: NAME}."
    if {"u10", "v10", "t2m", "msl", "sp"} & set(names):
        hint = " This is ERA5's atmosphere stream; the waves come as 'data_stream-wave'."
    return no_waves(item, f"it holds no wave height or period, only {some(names)}.{hint}")
