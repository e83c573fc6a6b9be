"""The settings that every cell shares, and the converter."""

import glob
import os
from collections.abc import Sequence
from pathlib import Path

from reportgen.config.data import WAVE_SOURCES
from reportgen.config.load import SUFFIXES, load_settings, load_site
from reportgen.config.site import Site
from reportgen.devices.device import Device
from reportgen.errors import InputError, bad_input
from reportgen.readers.matrices.device_file import read_devices_and_left_out
from reportgen.readers.paths import library, library_id
from reportgen.text import listed, with_home


def shared_settings(grids: Sequence[str], file: Path | None, device: str) -> tuple[Site, Device]:
    """The settings that all cells share, and the converter.

    `grids` and a device's file are named from the working folder, as on a command line.
    """
    for name in grids:
        path = with_home(name)
        if path.is_dir():
            raise bad_input(name, f"this is a folder. For all its grids, write '{path}/*.nc'.")
        if not (path.is_file() or glob.glob(str(path), recursive=True)):  # noqa: PTH207
            raise bad_input(name, "there is no such file.")
    folder = file.parent if file else Path()
    site = load_settings(file, [_seen_from(folder, name) for name in grids])
    return _with_converter(site, device)


def names_a_site(arguments: Sequence[str]) -> bool:
    """Whether the command is given a site file in place of a grid."""
    sites = [name for name in arguments if name.lower().endswith(SUFFIXES)]
    if sites and len(arguments) > 1:
        raise bad_input(
            sites[0], "screen one site file alone. For a grid's settings, name it with --settings."
        )
    return bool(sites)


def coast_settings(file: Path, device: str) -> tuple[Site, Device]:
    """A site's record and settings, without those that hold for one plant's spot alone."""
    if not file.is_file():
        raise bad_input(file, "there is no such file.")
    site = load_site(file)
    if not any(getattr(site.waves, source) for source in WAVE_SOURCES):
        problem = "only its points have wave data. Give the record to screen above 'points:'."
        raise site.error(("waves",), problem)
    site = site.model_copy(update={"distance_to_shore_km": None, "nearshore": None})
    site._points = site._scenarios = ()
    return _with_converter(site, device)


def _with_converter(site: Site, device: str) -> tuple[Site, Device]:
    folder = site.folder
    own = _devices(site) if site.devices else {}
    if found := own.get(device) or own.get(library_id(device)):
        return site, found
    if library_id(device) not in library():
        if not Path(device).is_file():
            ids = listed(dict.fromkeys([*own, *library()]))
            raise InputError(f"--device: '{device}' is neither a file nor one of {ids}.")
        device = seen if "." in (seen := _seen_from(folder, device)) else f"./{seen}"
    site = site.model_copy(update={"devices": (*(site.devices or ()), device)})
    added = [one for id, one in _devices(site).items() if id not in own]
    if len(added) != 1:
        raise InputError(
            f"--device: '{device}' must give one converter whose matrix can be read with "
            "certainty. Name it in a device file, and try that with 'reportgen check'."
        )
    return site, added[0]


def _devices(site: Site) -> dict[str, Device]:
    return {device.id: device for device in read_devices_and_left_out(site)[0]}


def _seen_from(folder: Path, name: str) -> str:
    path = with_home(name)
    try:
        seen = path if path.is_absolute() else os.path.relpath(path, folder.resolve())
        return Path(seen).as_posix()
    except ValueError:  # on another drive
        return path.absolute().as_posix()
