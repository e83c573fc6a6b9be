"""What goes into the report of a site, and into the comparison of its points."""

from dataclasses import replace

from reportgen.analysis.chapters import TITLES, is_printed, steps_of
from reportgen.analysis.coast.group import Group
from reportgen.analysis.decision import decide
from reportgen.analysis.economy.funding import sums
from reportgen.analysis.economy.lineup import Lineup, as_shown
from reportgen.analysis.economy.pricing import added_to_price
from reportgen.analysis.economy.ranking import leading
from reportgen.analysis.economy.tariffs import stated_tariff
from reportgen.analysis.power.validation import Validation
from reportgen.analysis.results import Results
from reportgen.analysis.stats.annual import MONTH_COVERAGE
from reportgen.analysis.stats.basics import LEVEL
from reportgen.config.site import Site
from reportgen.render import overview_files
from reportgen.render.chapters.order import ANNEX, Order, order_of
from reportgen.render.report import Report
from reportgen.text import money_symbol
from reportgen.waves.calendar import HOURS_PER_YEAR, MONTHS
from reportgen.waves.geography import position_text
from reportgen.waves.record import PERIODS
from reportgen.words import Message, _, formats
from reportgen.words.credits import Credit

_Chapters = dict[str, tuple[str, str]]  # the title and the template of each, by id
_PARTS = {
    "forecast": _("Outlook"),
    "extremes": _("Storms and return levels"),
    "contours": _("Contours of height and period"),
    "trend": _("Trend"),
    "access": _("Access"),
    "swell": _("Swell and wind sea"),
}
# These describe the data's position, wherever the plant stands.
_OF_THE_DATA = ("climate", "stability", "trend", "extremes")
_OF_THE_PLANT = (  # in these chapters, `resource` describes the waves at the plant
    "summary", "nearshore", "campaign", "converters", "economics", "island", "environment",
    "decision",
)  # fmt: skip


def site_report(results: Results, group: str | None = None) -> Report:
    """The chapters that the results support. `group` names the site that a point belongs to."""
    site, record = results.site, results.record
    named = {one.id: replace(results.scenarios[one.id], name=one.name) for one in site.scenarios}
    results = replace(results, devices=as_shown(results.devices), scenarios=named)
    order = order_of(site)
    chapters, omitted = _chapters(results, order)
    annexes = [id for id in order.annexes if id in chapters and ANNEX not in order.omitted]
    notes: dict[str, list[str]] = {}
    for chapter, texts in site.notes.items():  # a note on a missing chapter moves to another
        home = next(id for id in (chapter, "data", "decision") if id in chapters)
        notes.setdefault(home, []).extend(texts)
    left_out: dict[str, list[str]] = {}
    for id, title in TITLES.items():
        keys = [key for key in steps_of(id) if key in results.skipped and id not in order.omitted]
        for key in keys if id in chapters else keys[:1]:
            name = _PARTS.get(key, title) if id in chapters else title
            left_out.setdefault(results.skipped[key], []).append(name)
    assert results.verdict
    spot, plant = results.spot, results.at_plant
    place = position_text(*results.position) if results.position else None
    is_moved = results.describes_reference and results.validation and results.validation.position
    whose = _("Position of the wave data") if spot else _("Position")
    facts = {
        _("Part of"): group,
        _("Position of the plant"): spot and spot.place,
        _("Depth at the plant"): _metres(spot.depth_m if spot else site.plant.depth_m),
        _("Position of the reference") if is_moved else whose: (
            position_text(*spot.data_position) if spot and spot.data_position else place
        ),
        _("Water depth"): None if spot or site.plant.depth_m else _metres(results.depth_m),
        _("Wave data"): site.waves.shown_credit,
    }
    of_the_plant = (*_OF_THE_PLANT, *order.added)
    is_apart = results.verdict.open_sea or (plant and plant.is_carried)
    if record.calendar:
        facts[_("Record")] = _("{start:date} to {end:date}", start=record.start, end=record.end)
    facts |= _signed(site)
    parents = [(site.project.title, "../../index.html" if group else "../index.html")]
    return Report(
        title=site.name,
        kind=_("Wave-energy feasibility report"),
        description=site.description,
        facts=[(name, value) for name, value in facts.items() if value],
        parents=[*parents, (group, "../index.html")] if group else parents,
        subject=results,
        chapters=chapters,
        context=vars(results)
        | {
            "best": results.devices.get(results.verdict.device or ""),
            "left_out": left_out,
            "cur": site.economics.symbol,
            "place": spot.place if spot else place,
            "offshore": results.resource,
            "MONTHS": MONTHS,
            "PERIODS": PERIODS,
            "HOURS_PER_YEAR": HOURS_PER_YEAR,
            "MONTH_COVERAGE": MONTH_COVERAGE,
            "LEVEL": LEVEL,
            "VALIDATION": Validation,
            "lineup": Lineup(results.devices),
            "cases": results.cases,
            "decision": decide(results),
            "sums": sums(results.finance, site.economics, results.verdict.income_per_year),
            "stated_tariff": stated_tariff(site.economics),
            "added": added_to_price(site.economics),
            "shown": leading(results.devices),
            "priced": leading(results.devices, costed=True),
        },
        own_context={id: {"resource": plant.resource} for id in of_the_plant} if plant else {},
        prefaces=dict.fromkeys(_OF_THE_DATA if is_apart else (), "chapters/_data_position.md.j2"),
        notes=notes,
        signal=results.verdict.signal,
        headline=results.verdict.headline,
        last_day=None if record.end is None else str(record.end)[:10],
        added=order.added,
        annexes=annexes,
        omitted=omitted,
        has_annex=ANNEX not in order.omitted,
    )


def _chapters(results: Results, order: Order) -> tuple[_Chapters, _Chapters]:
    """The chapters to print, and those that are omitted or that the data does not support."""
    supported, short = _supported(results), _short_forms(results)
    printed, omitted = {}, {}
    for id in order.ids:
        chapter = supported.get(id, (TITLES.get(id, ""), ""))
        if id in order.omitted and id in short:
            printed[id], omitted[id] = short[id], chapter
        elif id in order.omitted or not (id in supported or id in order.added):
            omitted[id] = chapter
        else:
            printed[id] = chapter
    return printed, omitted


def _supported(results: Results) -> _Chapters:
    """The title and the template of each of our chapters that the results support."""
    chapters: _Chapters = {
        id: (title, f"chapters/{id}.md.j2")
        for id, title in TITLES.items()
        if is_printed(id, results)
    }
    # A scenario may have costs where the site has none.
    if results.scenarios and "economics" not in chapters:
        chapters["economics"] = TITLES["economics"], "chapters/economics/scenarios.md.j2"
    return chapters


def _short_forms(results: Results) -> _Chapters:
    """What stays of an omitted chapter: the warnings that page one relies on, and the sources."""
    short: _Chapters = {
        "decision": (_("The risks at this site"), "chapters/decision/risks.md.j2"),
        "methods": (_("References"), "chapters/references.md.j2"),
    }
    if results.data_warnings:
        short["data"] = _("Warnings about the data"), "chapters/data/warnings.md.j2"
    if results.cost_warnings or (results.verdict and results.verdict.slips):
        short["economics"] = _("Warnings about the costs"), "chapters/economics/warnings.md.j2"
    return short


def _signed(site: Site) -> dict[Message, str | None]:
    return {_("Author"): site.author, _("Reviewer"): site.reviewer, _("Revision"): site.revision}


def _metres(depth: float | None) -> str | None:
    return f"{formats.exact(depth)} m" if depth else None


def group_report(group: Group) -> Report:
    """The points of a site, side by side."""
    site, points = group.site, group.points
    credits = dict.fromkeys(point.credit for point in points if point.credit)
    facts = {_("Points"): str(len(points)), _("Wave data"): Credit("; ".join(credits))} | _signed(
        site
    )
    return Report(
        title=site.name,
        kind=_("Wave-energy comparison"),
        description=site.description,
        facts=[(name, value) for name, value in facts.items() if value],
        parents=[(site.project.title, "../index.html")],
        subject=group,
        chapters={
            "overview": (_("Summary"), "group/overview.md.j2"),
            "waves": (_("The waves"), "group/waves.md.j2"),
            "converters": (_("Converters and costs"), "group/converters.md.j2"),
        },
        context=vars(group) | {"group": group, "money": money_symbol},
        signal=group.signal,
        headline=group.headline,
        last_day=group.last_day,
        downloads=[(_("Points (CSV)"), "points.csv"), (_("Points (GeoJSON)"), "points.geojson")],
        files=overview_files.of_points(group),
    )
