"""`reportgen fetch`."""

import re
from pathlib import Path
from typing import Annotated

import typer

from reportgen.cli.arguments import Debug, Paths
from reportgen.cli.terminal import STATE, explained, report, show
from reportgen.words import _


def fetch(
    paths: Paths = None,
    at: Annotated[
        str | None,
        typer.Option(
            metavar="LAT,LON", help="Start a site with its plant here, in degrees north and east."
        ),
    ] = None,
    name: Annotated[str | None, typer.Option(help="The new site's name.")] = None,
    source: Annotated[
        str | None,
        typer.Option(
            help="cds, open-meteo or ndbc. By default cds if its key is set up, else open-meteo."
        ),
    ] = None,
    years: Annotated[
        str | None,
        typer.Option(
            metavar="FIRST-LAST", help="What to get first. The default is the last 30 whole years."
        ),
    ] = None,
    reference: Annotated[
        str | None,
        typer.Option(metavar="SOURCE", help="Also fetch a record to check against, as from ndbc."),
    ] = None,
    debug: Debug = False,
    depth: Annotated[
        str | None, typer.Option(metavar="METRES", help="The depth of water at the plant.")
    ] = None,
    island: Annotated[
        bool,
        typer.Option("--island", help="Also fetch ERA5's sun and wind, for the island's grid."),
    ] = False,
    bathymetry: Annotated[
        bool, typer.Option("--bathymetry", help="Also fetch ETOPO 2022's depths for the area.")
    ] = False,
) -> None:
    """Get wave data for a position, or bring every site that has a source up to date."""
    paths = paths or [Path("sites")]
    if at is None:
        if any(option is not None for option in (name, source, years, reference)):
            raise typer.BadParameter(_("--name, --source, --years and --reference go with --at."))
        if depth is not None:
            problem = _("--depth goes with --at. For a site that you have, set plant.depth_m.")
            raise typer.BadParameter(problem)
        if island:
            problem = _(
                "--island goes with --at. For a site that you have, add 'island: {weather: "
                "{series: data/weather/*.csv, source: open-meteo}}' to its file, and fetch again."
            )
            raise typer.BadParameter(problem)
        _update(paths, debug, bathymetry)
        return
    if not name or not name.strip():
        raise typer.BadParameter(_("give the new site a --name."))
    if len(paths) > 1 or paths[0].is_file() or paths[0].suffix.lower() in (".yml", ".yaml"):
        raise typer.BadParameter(_("with --at, name one folder of sites, or none."))
    site, span = _position(at), _years(years) if years is not None else None
    depth_m = _depth(depth) if depth is not None else None
    from reportgen.tasks import first_fetch

    with explained(debug):
        of_waves = (source or first_fetch.default_source(show)).lower()
        order = first_fetch.Order(
            name.strip(),
            site,
            of_waves,
            span or first_fetch.default_years(),
            reference and reference.lower(),
            depth_m,
            first_fetch.weather_source(of_waves, show) if island else None,
            bathymetry,
        )
        if source is None and order.source == "cds":
            note = _(
                "The Climate Data Store is used, since you have a key for it. To do without it, "
                "add --source open-meteo."
            )
            show(note)
        _started(first_fetch.start_site(order, paths[0], show))


def _started(path: Path) -> None:
    note = _(
        "Wrote {file} and its data. Add your own figures where it shows, then run 'reportgen "
        "build'.",
        file=str(path),
    )
    show(note)


def _update(paths: list[Path], debug: bool, bathymetry: bool) -> None:
    from reportgen.tasks import depth_fetch
    from reportgen.tasks.fetching import fetch_all

    with explained(debug):
        result = fetch_all(paths, show, STATE["debug"])
        result.failed |= depth_fetch.for_sites(paths, show) if bathymetry else {}
    for path in result.started:
        _started(path)
    for name, written in result.written.items():
        if written:
            show(_("{site}: wrote {years:list}.", site=name, years=[*map(str, written)]))
        else:
            show(_("{site}: nothing is new.", site=name))
    if not (result.written or result.started or result.failed or bathymetry):
        show(_("No site has a source. Start one with: reportgen fetch --at LAT,LON --name NAME"))
    report({}, result.failed)
    raise typer.Exit(1 if result.failed else 0)


def _position(text: str) -> tuple[float, float]:
    from reportgen.config.position import degrees

    try:
        north, east = text.split(",")
        lat, lon = degrees(north.strip(), "NS"), degrees(east.strip(), "EW")
    except ValueError:
        problem = _("write --at as latitude,longitude with decimal points, as in 14.9,-23.8.")
        raise typer.BadParameter(problem) from None
    if abs(lat) <= 90 and -180 <= lon <= 360:
        return lat, round(lon - 360, 7) if lon > 180 else lon
    problem = _("--at is not on the Earth: a latitude is within ±90, and a longitude within ±180.")
    if abs(lon) <= 90 and -180 <= lat <= 360:
        problem = _(
            "a latitude is at most 90, so the two look swapped. Give --at {lon:g},{lat:g}.",
            lat=lat,
            lon=lon,
        )
    raise typer.BadParameter(problem)


def _depth(text: str) -> float | None:
    """The value of `--depth`, checked as `plant.depth_m` is."""
    from reportgen.config.methods import Plant

    try:
        return Plant.model_validate({"depth_m": text}).depth_m
    except ValueError:
        problem = _("write --depth in metres, from 0.5 to 11000 and without a unit, as in 60.")
        raise typer.BadParameter(problem) from None


def _years(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"((?:19|20)\d\d)(?: ?[-–] ?((?:19|20)\d\d))?", text.strip())
    if not match or int(match[1]) > int(match[2] or match[1]):
        raise typer.BadParameter(_("write --years as first-last, as in 1995-2024."))
    return int(match[1]), int(match[2] or match[1])
