"""The first draft of a site file, for `fetch` and `inspect`."""

import re
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from reportgen.config.fields import Name
from reportgen.config.load import SUFFIXES, can_name_site, inherited_keys
from reportgen.errors import ReportgenError, bad_input
from reportgen.output import atomic
from reportgen.text import fold
from reportgen.words import _

_OF_A_TABLE = "columns", "units", "date_order", "timezone", "station", "sheet"
_READING = *_OF_A_TABLE, "direction_convention", "good_flags", "position"
_WORTH_ADDING = _("Worth adding, with your own figures:")
_TARIFF = "economics: {tariff_per_mwh: 250}", _("what a MWh would earn, in US dollars")
_DEMAND = _("the island's or the grid's demand in a year")


def require_name(name: str) -> None:
    """Refuse a name that a site file could not hold."""
    try:
        TypeAdapter(Name).validate_python(name)
    except ValidationError as error:
        why = error.errors()[0]["msg"].removeprefix("Value error, ").rstrip(".")
        raise ReportgenError(_("--name cannot be used: {why}.", why=why)) from None


def inherited_reading(folder: Path, block: str) -> list[str]:
    """The project's defaults that would change how a new site's data is read."""
    given = inherited_keys(folder, block)
    return [key for key in _READING if key in given]


def stem_for(name: str) -> str:
    """A site file's name without its ending: Porto Mosquito gives porto-mosquito."""
    stem = "-".join(re.findall(r"[^\W_]+", fold(name)))[:60].strip("-") or "site"
    return stem if can_name_site(stem) else f"{stem}-site"


def taken(path: Path) -> Path | None:
    """The file that a new site file would overwrite, or share its report's folder with."""
    names = [path.with_suffix(end).name.lower() for end in SUFFIXES]
    beside = sorted(path.parent.iterdir()) if path.parent.is_dir() else []
    return next((other for other in beside if other.name.lower() in names), None)


def worth_adding(has_depth: bool = False) -> list[str]:
    """Comments with the few settings that change a report most."""
    depth = _suggested("depth_m: 50", _("the depth at the data's position"))
    demand = _suggested("plant: {demand_mwh: 10000}", _DEMAND)
    return [f"# {_WORTH_ADDING}", *[depth][has_depth:], _suggested(*_TARIFF), demand]


def plant_block(position: str | None, depth_m: float | None) -> list[str]:
    """The plant's settings, then those worth adding. With no position, all are comments."""
    depth = f"depth_m: {depth_m or 50:.7g}"
    why = _("the depth at the plant, which decides the converters that suit")
    if position is None:
        where = _("the plant's spot at sea, for the shelter of the land")
        own = {"position: {lat: LAT, lon: LON}": where, depth: why, "demand_mwh: 10000": _DEMAND}
        lines = [f"# {_WORTH_ADDING}", "# plant:"]
        lines += [_suggested(f"  {setting}", words) for setting, words in own.items()]
    else:
        lines = ["plant:", f"  position: {position}", *([f"  {depth}"] if depth_m else [])]
        lines += [f"  # {_WORTH_ADDING}", *([] if depth_m else [_suggested(depth, why, "  ")])]
        lines.append(_suggested("demand_mwh: 10000", _DEMAND, "  "))
    return [*lines, _suggested(*_TARIFF)]


def _suggested(setting: str, why: str, indent: str = "") -> str:
    return f"{f'{indent}# {setting}':<36}# {why}"


def write_new(path: Path, text: str) -> None:
    """Write a site file, unless there is one of that name."""
    if other := taken(path):
        problem = _("this site file is there already, and is left alone. Choose another --name.")
        raise bad_input(other, problem)
    atomic.create(path, f"{text}\n".encode())
