"""From a grid's files to the figures of its sea cells."""

import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path

import numpy as np

from reportgen.analysis.coast.cell_figures import CellFigures
from reportgen.analysis.coast.cells import Cells, GridFile, Screening
from reportgen.analysis.economy import doubts
from reportgen.config.site import Site
from reportgen.devices.device import Device
from reportgen.errors import InputError, bad_input
from reportgen.readers.archives import Item, unpacked
from reportgen.readers.grids.tiles.mosaic import Tiles
from reportgen.readers.grids.tiles.tile import Tile
from reportgen.readers.paths import find_series
from reportgen.readers.piece import Request
from reportgen.screening.area import Area, in_lake, shore_km
from reportgen.screening.batches import Batch, Centre, runner
from reportgen.screening.gathering import gather, shared, summed_up
from reportgen.waves.geography import position_text
from reportgen.waves.shore_distance import level_at
from reportgen.waves.theory import Array, Indices
from reportgen.words import _, _n

Progress = Callable[[str, int, int], None]  # a stage, how much of it is done, and its size
BATCH_VALUES = 2_000_000
_MOST_IN_BATCH = 50  # cells
_HOW = "A screen takes a site file with --settings."


def survey(
    settings: Site,
    device: Device,
    area: Area,
    jobs: int = 1,
    scheduler: str | None = None,
    progress: Progress = lambda stage, done, total: None,
) -> Screening:
    """Screen the grid that the settings name. Nothing is drawn, and no file is left behind."""
    paths = list(dict.fromkeys(find_series(settings, "waves", settings.waves.series)))
    with runner(jobs, scheduler) as run, tempfile.TemporaryFile(prefix="reportgen-") as scratch:
        with_wind = bool(settings.extremes.access_wind_m_s)
        tiles = Tiles(Request(settings.waves), area.holds, scratch, with_wind)
        with unpacked(paths) as items:
            tiles.read(items, lambda done: progress("Reading", round(100 * done), 100))
        seas = list(zip(tiles.grids, _sea_cells(tiles.grids), strict=True))
        files = _files_of_cells(seas, paths)
        lat, lon, depth = (
            np.concatenate([getattr(grid, name)[sea] for grid, sea in seas])
            for name in ("lat", "lon", "depth_m")
        )
        if not len(lat):
            raise InputError(f"{paths[0]}: no cell in the area asked for has wave heights.")
        km = shore_km(lat, lon)
        km[in_lake(lat, lon, km)] = np.nan
        places = [Centre(*row) for row in np.column_stack([lat, lon, km, depth]).tolist()]
        found: list[CellFigures] = []
        for figures in run(_batches(settings, device, seas, places)):
            found += figures
            progress("Screening", len(found), len(places))
    sound = [cell for cell in found if cell.span]
    refused = [(place, c.refusal) for place, c in zip(places, found, strict=True) if c.refusal]
    if len(refused) >= len(sound):  # the fault is then the file's, and the rest cannot be trusted
        raise InputError(f"{refused[0][1]}\nThat is at {position_text(*refused[0][0][:2])}. {_HOW}")
    found = [_as_published(cell, paths) for cell in found]
    cells, everywhere = gather(lat, lon, found, distance_to_shore_km=km, files=files)
    general = *doubts.setting_warnings(settings, (device,)), *dict.fromkeys(tiles.warnings)
    general += tuple(_unused_quote(settings, device))
    return Screening(
        cells=cells,
        settings=settings,
        device_name=device.name,
        start=min(cell.span[0] for cell in sound if cell.span),
        end=max(cell.span[1] for cell in sound if cell.span),
        spacing_deg=next(filter(None, (grid.places.spacing_deg for grid in tiles.grids)), None),
        sources=tuple(GridFile(path.name, path.stat().st_size) for path in paths),
        assumptions=shared([cell.assumptions for cell in sound]),
        warnings=(*general, *everywhere, *_of_some(cells), *_lakes(settings, lat, lon)),
        cost_basis=next((cell.cost_basis for cell in sound if cell.cost_basis), None),
    )


def _unused_quote(settings: Site, device: Device) -> Iterator[str]:
    if (quote := settings.economics.quote) and quote.device != device.id:
        yield _(
            "The quote is for '{quoted}', but this screen is of '{screened}'. Its costs do not use "
            "the quote, but the shortlist's reports will. To use it, add '--device {quoted}'.",
            quoted=quote.device,
            screened=device.id,
        )


def _lakes(settings: Site, lat: Array, lon: Array) -> Iterator[str]:
    """A warning if cells in lakes are given the density of the sea by default."""
    if "density_kg_m3" in settings.physics.model_fields_set:
        return
    if count := int((level_at(lat, lon) >= 2).sum()):
        yield _n(
            "{count} cell lies in a lake, but its power is that of sea water. Fresh water carries "
            "2.4% less: set 'physics.density_kg_m3'.",
            "{count} cells lie in lakes, but their power is that of sea water. Fresh water carries "
            "2.4% less: set 'physics.density_kg_m3'.",
            count,
        )


def _sea_cells(grids: Sequence[Tile]) -> Iterator[Indices]:
    """The sea cells of each tile. A cell that two tiles share belongs to the first."""
    seen: set[tuple[float, float]] = set()
    for grid in grids:
        sea = np.flatnonzero(grid.is_sea)
        # A global grid may repeat its first meridian at its end, and has a row for each pole.
        first = np.unique(_spots(grid, sea, decimals=4), axis=0, return_index=True)[1]
        sea = sea[np.sort(first)]
        centres = list(map(tuple, _spots(grid, sea, decimals=3).tolist()))
        yield sea[np.array([centre not in seen for centre in centres], bool)]
        seen.update(centres)


def _spots(grid: Tile, cells: Indices, decimals: int) -> Array:
    """The latitude and longitude of each cell, rounded so that one place has one pair."""
    spots: Array = np.column_stack([grid.lat[cells], grid.lon[cells] % 360]).round(decimals)
    spots[(np.abs(spots[:, 0]) == 90) | (spots[:, 1] == 360), 1] = 0
    return spots


def _files_of_cells(
    seas: Sequence[tuple[Tile, Indices]], paths: Sequence[Path]
) -> tuple[tuple[Path, ...], ...]:
    """What a full report on each cell must read: not another tile, nor a file of depths."""

    def holds(path: Path, items: Sequence[Item]) -> bool:
        return any(f"{item.label}/".startswith(f"{path}/") for item in items)

    for path in paths:
        if sum(holds(path, grid.items) for grid, _sea in seas) > 1:
            raise bad_input(path, "it holds several grids. Save each as a file of its own.")
    read = [grid.items + grid.other_items for grid, _sea in seas]
    own = [tuple(path for path in paths if holds(path, items)) for items in read]
    if all(len(files) == len(paths) for files in own):
        return ()
    return tuple(files for files, (_grid, sea) in zip(own, seas, strict=True) for _cell in sea)


def _batches(
    settings: Site, device: Device, seas: Sequence[tuple[Tile, Indices]], places: Sequence[Centre]
) -> Iterator[Batch]:
    left = iter(places)
    for grid, sea in seas:
        size = min(max(BATCH_VALUES // grid.values_per_cell, 1), _MOST_IN_BATCH)
        for cells in (sea[at : at + size] for at in range(0, len(sea), size)):
            yield Batch(settings, device, list(islice(left, len(cells))), grid.blocks(cells))


def _as_published(cell: CellFigures, paths: Sequence[Path]) -> CellFigures:
    """The cell with its refusal fit to publish: on one line, and naming no folder."""
    if (refusal := cell.refusal) is None:
        return cell
    for path in paths:
        refusal = refusal.replace(str(path), path.name)
    reason = " ".join(refusal.split())
    return replace(cell, refusal=_("Its record cannot be used: {reason}", reason=reason))


def _of_some(cells: Cells) -> Iterator[str]:
    """One sentence for each kind of warning that only some cells have."""
    for count, position, text in summed_up(cells):
        yield _n(
            "In {count} cell, at {position}: {warning}",
            "In {count} cells, such as that at {position}: {warning}",
            count,
            position=position,
            warning=text,
        )
