"""A site's waves and output for every row, as a table for other programs."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from reportgen.analysis.island.hours import on_hours
from reportgen.analysis.power.nearshore import converter_site
from reportgen.analysis.shelter import carrying
from reportgen.analysis.shelter.spot import as_sea
from reportgen.config.fields import file_settings
from reportgen.config.load import SUFFIXES
from reportgen.config.site import Site
from reportgen.errors import InputError, bad_input
from reportgen.output import atomic
from reportgen.pipeline.assessment import run_only
from reportgen.pipeline.discover import discover
from reportgen.readers.site_files import input_files, patterns_of
from reportgen.text import suggestion, with_home
from reportgen.waves.states import SeaStates
from reportgen.words.escaping import for_spreadsheets, no_formula


@dataclass(frozen=True)
class Exported:
    """What was written, and what its user should know."""

    rows: int
    warnings: dict[str, list[str]]  # by the name of the site or point


def export(path: Path, target: Path, point: str | None = None) -> Exported:
    """Write one CSV. A site's points follow one another, unless one is named."""
    site = _site(path)
    pages = _pages(site, point)
    _require_no_input(target, site)
    tables, warnings = [], {}
    for page in pages:
        table, warnings[site.id if page is site else f"{site.id}/{page.id}"] = _table(page)
        if site.points:
            table.insert(1, "point", no_formula(page.id))
        tables.append(table)
    whole = pd.concat(tables).rename(columns=no_formula)
    text = whole.to_csv(index=False, float_format="%.7g", lineterminator="\n")
    try:
        atomic.write(target.resolve(), for_spreadsheets(text))
    except OSError as error:
        raise bad_input(target, f"the file cannot be written: {error.strerror}.") from error
    return Exported(len(whole), warnings)


def _site(path: Path) -> Site:
    if path.is_dir():
        raise bad_input(path, "this is a folder. Name one site file, such as sites/bay.yml.")
    found = discover([path])
    if not found.sites:
        raise InputError("\n".join(found.problems.values()) or f"{path} is not a site file.")
    return found.sites[0]


def _pages(site: Site, point: str | None) -> list[Site]:
    if point is None:
        return list(site.points or [site])
    if found := [page for page in site.points if page.id.lower() == point.lower()]:
        return found
    ids = [page.id for page in site.points]
    advice = suggestion(point, ids) if ids else "The site has no points, so leave --point out."
    raise bad_input(site.path, f"there is no point '{point}'. {advice}")


def _require_no_input(target: Path, site: Site) -> None:
    """Refuse a target that is no CSV file, or that the site reads or would then read."""
    if target.is_dir():
        raise bad_input(target, "this is a folder. Name a file, as in -o hourly.csv.")
    if target.suffix.lower() in (*SUFFIXES, ".xlsx", ".xls", ".nc"):
        raise bad_input(target, "an export is a CSV table. Give it a name that ends in .csv.")
    pages = [page for one in site.points or [site] for page in (one, *one.scenarios)]
    if target.exists() and any(target.samefile(p) for page in pages for p in input_files(page)):
        raise bad_input(target, "the site reads this file, so it is left alone. Name another.")
    for page, setting in ((page, setting) for page in pages for setting in file_settings(Site)):
        for pattern in patterns_of(page, setting):
            if target.resolve().match(str((page.folder / with_home(pattern)).resolve())):
                problem = f"the site would read this file as its {setting}. Name another folder."
                raise bad_input(target, problem)


def _table(site: Site) -> tuple[pd.DataFrame, list[str]]:
    """The rows of one site or point, and the warnings that bear on them."""
    if not site.waves.series:
        kind = "a scatter table" if site.waves.scatter else "one sea state"
        problem = f"the data is {kind}, which has no times to export. Give a record as 'series'."
        raise site.error(("waves",), problem)
    study, outcomes = run_only(site, ["production"])
    found, sea = outcomes.found, as_sea(study)
    there = carrying.at_plant(sea, found.get("plant_waves"))
    met = converter_site(there, found.get("nearshore"))[0]
    columns = dict(_waves("offshore", sea.states))
    if "at_plant" in found:
        columns |= _waves("plant", there.states)
    if met is not there.states:
        columns |= _waves("converter", met)
    for id, made in found.get("production", {}).items():
        columns[f"{id}_output_kw"] = _by_time(met, made.output_kw * made.kept)
    table = pd.DataFrame(columns)
    time = table.index.to_numpy("M8[s]")
    if study.island:
        names = {"demand": "demand_kw", "sun": "sun_per_kw", "wind": "wind_per_kw"}
        table = table.assign(**{names[key]: x for key, x in on_hours(study.island, time).items()})
    table.insert(0, "time", np.char.add(np.datetime_as_string(time), "Z"))
    asked = {"at_plant": site.plant.position, "nearshore": site.nearshore, "production": True}
    reasons = [outcomes.reasons[step] for step in asked if asked[step] and step in outcomes.reasons]
    parts = study.record, study.island, found.get("at_plant"), found.get("nearshore")
    return table, [*(text for part in parts for text in getattr(part, "warnings", ())), *reasons]


def _waves(place: str, states: SeaStates) -> Iterator[tuple[str, pd.Series]]:
    """The columns of the waves at one place. The period is blank under ice."""
    columns = {"hs_m": states.hs, "te_s": np.where(states.open_water, states.te, np.nan)}
    if np.isfinite(direction := states.others.get("direction", np.nan)).any():
        columns["direction_deg"] = np.asarray(direction)
    for name, values in (columns | {"power_kw_m": states.power}).items():
        yield f"{place}_{name}", _by_time(states, values)


def _by_time(states: SeaStates, values: Any) -> pd.Series:
    assert states.timeline
    return pd.Series(values, states.timeline.time)
