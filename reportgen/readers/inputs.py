"""Read everything that a site names. The readers that need pandas load only when they are used."""

from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import TypeVar

import numpy as np

from reportgen.config.data import Reading
from reportgen.config.position import Position
from reportgen.config.site import Site
from reportgen.errors import InputError
from reportgen.readers.archives import UnpackedPaths, unpacked
from reportgen.readers.matrices.scatter import read_scatter
from reportgen.readers.paths import find_file, find_series
from reportgen.readers.piece import Request
from reportgen.waves.periods import period_basis
from reportgen.waves.record import PERIODS, GridBlock, Profile, Record
from reportgen.words import Message, _

T = TypeVar("T")


def read_waves(site: Site, files: UnpackedPaths | None = None) -> Record:
    """The site's wave record, which must have a period. Its `files` may be open already."""
    waves = site.waves
    if waves.scatter:
        return read_scatter(find_file(site, ("waves", "scatter"), waves.scatter), waves)
    if waves.sea_state:
        periods = {kind: getattr(waves.sea_state, f"{kind}_s") for kind in PERIODS}
        values = {"hs": np.array([waves.sea_state.hs_m])}
        values |= {kind: np.array([period]) for kind, period in periods.items() if period}
        if waves.sea_state.direction_deg is not None:
            values["direction"] = np.array([waves.sea_state.direction_deg % 360])
        return Record("sea_state", _("one sea state"), values)
    if not waves.series:
        raise site.error(("waves",), "only its points have wave data. Assess each of site.points.")
    record = _series(site, "waves", waves, site.position, files)
    if period_basis(record.values) is None:
        raise site.error(
            ("waves", "series"),
            f"{record.sources[0].name} has wave heights but no period, and wave power needs both. "
            "Download it with a period (mwp or pp1d for ERA5), or name the period's column "
            "with 'columns: {tp: NAME}'.",
        )
    return record


def read_heights(site: Site) -> Record:
    """The site's series, whether or not it has a period."""
    return _series(site, "waves", site.waves, site.position, None)


def read_reference(site: Site) -> Record | None:
    """The series to compare with, which needs heights only."""
    if site.reference is None:
        return None
    position = site.reference.position or site.position
    return _series(site, "reference", site.reference, position, None)


def read_nearshore(
    files: Mapping[str, Path],
) -> tuple[Profile | None, Record | None, tuple[str, ...]]:
    """The profile, the SWAN table, and any faults in them, which cost only their chapter."""
    if not files.keys() & {"profile", "swan"}:
        return None, None, ()
    from reportgen.readers.wave_tables.profile import read_profile, read_swan

    problems = []

    def attempt(key: str, read: Callable[[Path], T]) -> T | None:
        try:
            return read(files[key]) if key in files else None
        except InputError as error:
            problems.append(_for_the_report(error, files[key]))
            return None

    return attempt("profile", read_profile), attempt("swan", read_swan), tuple(problems)


def _for_the_report(error: InputError, path: Path) -> str:
    """An error on one line and without its folder, since it is published. A message stays one."""

    def public(text: str) -> str:
        return " ".join(text.replace(str(path), path.name).split())

    english, said = public(str(error)), error.args[0]
    if not isinstance(said, Message):
        return english
    values = {name: public(v) if type(v) is str else v for name, v in said.values.items()}
    message = Message(said.code, values, said.plural, said.context)
    return message if message == english else english  # a nested message may hide a folder


def read_region(site: Site, files: UnpackedPaths | None = None) -> Iterator[GridBlock]:
    """The grid around a site's points, a block at a time; nothing unless they share one grid."""
    first = site.points[0]
    positions = [point.position.pair for point in site.points if point.position]
    shared = all(point.waves.series == first.waves.series for point in site.points)
    if not (site.region_maps and first.waves.series and shared and positions):
        return
    with unpacked(files or find_series(first, "waves", first.waves.series)) as items:
        if grids := [item for item in items if item.kind in ("netcdf", "grib")]:
            from reportgen.readers.grids.region_blocks import blocks_around  # slow: loads xarray

            yield from blocks_around(grids, Request(first.waves), positions)


def request_for(site: Site, block: str, settings: Reading, at: Position | None) -> Request:
    """What the reader of one of a site's series needs."""
    position = at.pair if at else None
    sectors = block == "waves" and site.plant.position is not None
    return Request(settings, block, position, site.power_depth_m, site.physics.water, sectors)


def _series(
    site: Site, block: str, settings: Reading, at: Position | None, files: UnpackedPaths | None
) -> Record:
    from reportgen.readers.series import read_series

    request = request_for(site, block, settings, at)
    record = read_series(files or find_series(site, block, settings.series), request)
    if record.kind == "points":
        raise site.error(
            (block, "series"),
            f"{record.sources[0].name} is a SWAN table of points at one time, not a time series. "
            "Name it as 'swan:' under 'nearshore:'.",
        )
    return record
