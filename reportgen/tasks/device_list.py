"""List the devices that a user has added beside the site files."""

from collections.abc import Sequence
from pathlib import Path

from reportgen.config.device_ids import FOLDER, Added, added_devices
from reportgen.errors import InputError, bad_input
from reportgen.readers.matrices.device_file import read_device
from reportgen.readers.paths import bare_matrix, library, library_id
from reportgen.tasks.checking import device_table


def added_tables(paths: Sequence[Path]) -> tuple[list[str], list[str]]:
    """A table for each folder of devices, and a warning for each file that an id cannot name.

    A path is a site file, a folder of them, or the folder of devices itself.
    """
    for path in paths:
        if not path.exists():
            raise bad_input(path, "no such file or folder. Name a site file, or a folder of them.")
    beside = (p.parent if p.is_file() or p.name == FOLDER else p for p in paths)
    tables, warnings = [], []
    for folder in dict.fromkeys(beside if paths else (Path("sites"), Path())):
        devices, added = [], added_devices(folder)
        for one in added:
            try:
                if problem := _id_problem(one, added):
                    raise bad_input(one.path, problem)
                devices.append(read_device(one.path))
            except InputError as error:
                warnings.append(str(error))
        if devices:
            title = f"In {folder / FOLDER}, and used only where a site names them:"
            tables.append("\n".join([title, "", *device_table(devices)]))
    return tables, warnings


def _id_problem(one: Added, added: Sequence[Added]) -> str | None:
    if one.is_bare:
        return bare_matrix(one)
    if library_id(one.id) in library():
        return f"'{one.id}' means the built-in device. Give this one another 'id:'."
    for other in added:
        if other.id == one.id and other is not one and not other.is_bare:
            return f"{other.path.name} has the id '{one.id}' too. Give one another 'id:'."
    return None
