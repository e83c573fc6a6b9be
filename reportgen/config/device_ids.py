"""The ids of devices: those of a user's own files, and the settings that they are keys of."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from reportgen import shipped
from reportgen.config.yamlfile import plain_key, plain_keys, read_yaml
from reportgen.errors import InputError

BY_DEVICE = {"economics": "costs", "converters": "periods"}  # a block, and the setting in it
FOLDER = "devices"
_YAML = (".yml", ".yaml")
_TABLES = (".csv", ".tsv", ".xlsx", ".xls", ".ods")


def with_own_spelling(data: dict[str, Any], folder: Path) -> dict[str, Any]:
    """A site's settings, with `Wave_Dragon` and the like spelt as the device spells its id."""
    for block, setting in BY_DEVICE.items():
        values = data.get(block)
        if not isinstance(values, dict):
            continue
        for key, given in values.items():
            if plain_key(key) == setting and isinstance(given, dict):
                ids = [*_own_ids(data.get("devices"), folder), *_built_in_ids()]
                spelt = {_spelling(id, ids): value for id, value in given.items()}
                data = data | {block: data[block] | {key: spelt}}
            elif plain_key(key) == "quote" and isinstance(given, dict):
                ids = [*_own_ids(data.get("devices"), folder), *_built_in_ids()]
                if isinstance(id := plain_keys(given).get("device"), str):
                    spelt = plain_keys(given) | {"device": _spelling(id, ids)}
                    data = data | {block: data[block] | {key: spelt}}
    return data


def _spelling(id: str, ids: list[str]) -> str:
    return id if id in ids else next((own for own in ids if plain_key(own) == plain_key(id)), id)


def _built_in_ids() -> list[str]:
    return [path.stem for path in shipped.DEVICES.glob("*.yml")]


@dataclass(frozen=True)
class Added:
    """A file in the `devices` folder beside a site file."""

    id: str
    path: Path
    is_bare: bool = False  # a table that no device file names as its matrix

    def answers_to(self, name: str) -> bool:
        """Whether a name is its id, whatever the capitals, hyphens and underscores."""
        return plain_key(self.id) == plain_key(name)


def added_devices(folder: Path) -> list[Added]:
    """The device files in a folder's `devices`, then its bare tables. None is validated."""
    try:
        paths = sorted(path for path in (folder / FOLDER).iterdir() if path.is_file())
    except OSError:
        return []
    paths = [path for path in paths if not path.name.startswith((".", "~$"))]
    files = {path: _keys(path) for path in paths if path.suffix.lower() in _YAML}
    used = {
        Path(str(keys.get("matrix")).strip().replace("\\", "/")).name for keys in files.values()
    }
    tables = [path for path in paths if path.suffix.lower() in _TABLES and path.name not in used]
    devices = [Added(_id(path, keys), path) for path, keys in files.items()]
    return devices + [Added(_id(path, {}), path, is_bare=True) for path in tables]


def _keys(path: Path) -> dict[str, Any]:
    try:
        return plain_keys(read_yaml(path).data)
    except InputError:  # it is reported when the device is read
        return {}


def _id(path: Path, keys: dict[str, Any]) -> str:
    return str(keys.get("id") or re.sub(r"[^\w-]+", "-", path.stem)).strip()


def _own_ids(listed: Any, folder: Path) -> Iterator[str]:
    built_in = {plain_key(id) for id in _built_in_ids()}
    for name in listed if isinstance(listed, list) else [listed]:
        path = folder / str(name).strip().replace("\\", "/")
        if path.suffix.lower() in _YAML:
            yield _id(path, _keys(path))
        elif name and plain_key(str(name)) not in built_in:
            yield from (one.id for one in added_devices(folder) if one.answers_to(str(name)))
