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
    settings = {
        "depth_m: 50": _("the depth at the plant, which decides the converters that suit"),
        "economics: {tariff_per_mwh: 250}": _("what a MWh would earn, in US dollars"),
        "plant: {demand_mwh: 10000}": _("the island's or the grid's demand in a year"),
    }
    lines = [f"# {setting:<34}# {why}" for setting, why in settings.items()]
    return ["# " + _("Worth adding, with your own figures:"), *lines[has_depth:]]


def write_new(path: Path, text: str) -> None:
    """Write a site file, unless there is one of that name."""
    if other := taken(path):
        problem = _("this site file is there already, and is left alone. Choose another --name.")
        raise bad_input(other, problem)
    atomic.create(path, f"{text}\n".encode())
