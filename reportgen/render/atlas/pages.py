"""A screened grid or coast as the files of its atlas."""

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from markupsafe import Markup

from reportgen.analysis.coast.cells import Screening
from reportgen.analysis.coast.shortlist import Atlas, Place, shortlist
from reportgen.figures.kit import gazetteer
from reportgen.render.atlas import site_file
from reportgen.render.brand import Brand
from reportgen.render.pages import Rendered, render_report
from reportgen.render.report import Report
from reportgen.waves.geography import distance_km
from reportgen.words import _, formats
from reportgen.words.escaping import code_span
from reportgen.words.language import speaking

_TOWN_KM = 100  # a town farther off than this is no help in finding a place


def atlas_files(
    screening: Screening,
    brand: Brand,
    formats: Collection[str],
    *,
    count: int = 10,
    beyond_km: bool = False,
    output: Path = Path(),
) -> Rendered:
    """The atlas in the brand's language, and shortlist.yml unless no cell qualifies.

    `output` is the folder that they are for, beside screen.csv. Nothing is written.
    """
    code = brand.edition.code
    (brand,) = replace(brand, edition=replace(brand.edition, codes=(code,))).in_each_language()
    atlas = Atlas(screening, shortlist(screening, count, beyond_km))
    rendered = Rendered({})
    with speaking(brand.edition.language):
        if wanted := {"html", "pdf"} & set(formats):
            rendered = render_report(_report(atlas, code, output), brand, wanted)
            rendered.warnings += [*brand.edition.warnings(), *brand.warnings()]
        if places := atlas.shortlist.places:
            text = site_file.site_file(screening.settings, places, output, code)
            rendered.files[site_file.NAME] = text
    return rendered


def _report(atlas: Atlas, code: str, output: Path) -> Report:
    screening, places = atlas.screening, atlas.shortlist.places
    site = screening.settings.in_language(code)
    count, span = formats.num(len(screening.cells.lat)), None
    if screening.start is not None:
        span = _("{start:date} to {end:date}", start=screening.start, end=screening.end)
    facts = {
        _("Spots along the coast") if screening.coast else _("Sea cells"): count,
        _("Wave data"): site.waves.shown_credit,
        _("Record"): span,
        _("Converter"): screening.device_name,
    }
    folder = "atlas/coast" if screening.coast else "atlas"
    chapters = {
        "overview": (_("Summary"), f"{folder}/overview.md.j2"),
        "maps": (_("Maps"), f"{folder}/maps.md.j2"),
        "limits": (_("What a screen cannot tell"), f"{folder}/limits.md.j2"),
    }
    # A user's coastline may show no real place.
    is_own_coast = screening.coast and screening.coast.shoreline
    hours = site.extremes.access_hours
    return Report(
        title=site.name,
        kind=_("Wave-energy atlas"),
        description=site.description,
        facts=[(name, value) for name, value in facts.items() if value],
        parents=(),
        subject=atlas,
        chapters=chapters,
        context={
            "atlas": atlas,
            "screening": screening,
            "coast": screening.coast,
            "build_command": Markup(code_span(site_file.build_command(output))),
            "shortlist": atlas.shortlist,
            "places": places,
            "towns": [None if is_own_coast else _town(place) for place in places],
            "site": site,
            "cur": site.economics.symbol,
            "boat_hs_m": site.extremes.access_hs_m[0],
            "boat_hours": hours[len(hours) // 2],
        },
        downloads=[(name, name) for name in ("screen.csv", *([site_file.NAME] if places else []))],
        last_day=str(screening.end)[:10] if span else None,
    )


def _town(place: Place) -> tuple[float, str] | None:
    """The distance in km to the nearest town that the maps know, and its name."""
    towns = gazetteer.towns(place.lon - 4, place.lat - 1, place.lon + 4, place.lat + 1)
    here = place.lat, place.lon
    away = [(float(distance_km(lat, lon, here)), name) for name, lon, lat in towns]
    return min((town for town in away if town[0] <= _TOWN_KM), default=None)
