"""The chapters of a report, in order, each with the analyses it needs.

A chapter's template is `templates/chapters/<id>.md.j2`, and its figures are in
`reportgen/figures/<id>.py`. An analysis that raises `NotPossibleError` is recorded in `skipped`;
a chapter is left out when all of its analyses are.
"""

from collections import deque
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from reportgen.analysis import left_out, provenance, verdict
from reportgen.analysis.economy import doubts, ranking
from reportgen.analysis.hazards import access, contours, cyclones, extremes
from reportgen.analysis.outlook import campaign, forecast, trend
from reportgen.analysis.power import (
    climate,
    nearshore,
    record,
    resource,
    stability,
    swell,
    validation,
)
from reportgen.analysis.results import Results
from reportgen.analysis.study import Study
from reportgen.errors import NotPossibleError
from reportgen.words import _

Analysis = Callable[[Study, Results], Any]


@dataclass(frozen=True)
class Chapter:
    """`analyses` maps a field of `Results` to the function that fills it.

    One that hands work to a second process returns a function, which is called after all the
    others have run. No other analysis can use its result.
    """

    id: str
    title: str
    analyses: Mapping[str, Analysis] = field(default_factory=dict)
    late: bool = False  # it needs the results of a chapter that is printed after it

    def is_in(self, results: Results) -> bool:
        """Whether the report has this chapter."""
        return not self.analyses or any(key not in results.skipped for key in self.analyses)


CHAPTERS = (
    Chapter("summary", _("Summary")),
    Chapter("data", _("Data and quality")),
    Chapter(
        "validation",
        _("Check against measurements"),
        {"validation": lambda s, r: validation.compare(s)},
    ),
    Chapter(
        "climate",
        _("Wave climate"),
        {
            "climate": lambda s, r: climate.describe(s, r.resource),
            "swell": lambda s, r: swell.split(s),
        },
    ),
    Chapter("stability", _("Stability"), {"stability": lambda s, r: stability.measure(s)}),
    Chapter(
        "trend",
        _("Trend and outlook"),
        {"trend": lambda s, r: trend.begin(s), "forecast": lambda s, r: forecast.begin(s)},
    ),
    Chapter(
        "extremes",
        _("Extremes and access"),
        {
            "extremes": lambda s, r: extremes.estimate(s),
            "contours": lambda s, r: contours.begin(s, r.extremes, r.skipped.get("extremes", "")),
            "access": lambda s, r: access.windows(s),
        },
    ),
    Chapter(
        "nearshore", _("Towards the shore"), {"nearshore": lambda s, r: nearshore.transform(s)}
    ),
    Chapter(
        "campaign",
        _("Measurement campaign"),
        {"campaign": lambda s, r: campaign.plan(s, r.resource, r.devices, r.nearshore)},
        late=True,
    ),
    Chapter(
        "converters",
        _("Converters"),
        {
            "devices": lambda s, r: ranking.compare(
                s, *nearshore.converter_site(s, r.nearshore), r.resource.uncertainty
            )
        },
    ),
    Chapter(
        "economics", _("Plant and economics"), {"economics": lambda s, r: ranking.costed(r.devices)}
    ),
    Chapter(
        "environment",
        _("Environment"),
        {"environment": lambda s, r: ranking.with_footprint(r.devices)},
    ),
    Chapter("methods", _("Methods and provenance")),
)

# The analyses that read nothing under `economics:` or `plant:`, so a build may keep them.
OF_THE_SEA = (
    "climate", "swell", "stability", "trend", "forecast", "extremes", "contours", "access",
)  # fmt: skip
_SOONEST = ("trend", "forecast")  # they need no other result, and keep a second process longest


def _with_chapters(study: Study, results: Results, sea: dict[str, Any]) -> Results:
    chapters = sorted(CHAPTERS, key=lambda chapter: chapter.late)
    analyses = {key: run for chapter in chapters for key, run in chapter.analyses.items()}
    results = replace(results, **sea)
    first = sorted(analyses, key=lambda key: key not in _SOONEST)
    waiting = deque((key, analyses[key]) for key in first if key not in sea)
    while waiting:
        key, analysis = waiting.popleft()
        try:
            part = analysis(study, results)
        except NotPossibleError as error:
            results = replace(results, skipped={**results.skipped, key: error.reason})
            continue
        if callable(part):
            waiting.append((key, partial(_finished, part)))
            continue
        results = replace(results, **{key: part})
        if key in OF_THE_SEA:
            sea[key] = part
    reasons = {key: results.skipped[key] for key in analyses if key in results.skipped}
    return replace(results, skipped=reasons)


def _finished(finish: Callable[[], Any], _study: Study, _results: Results) -> Any:
    return finish()


def analyse(study: Study, sea: dict[str, Any] | None = None) -> Results:
    """Run every chapter's analyses, then draw the verdict from them.

    `sea` holds those results of `OF_THE_SEA` that are known already, and gains the others.
    """
    sea = {} if sea is None else sea
    study, site = validation.with_correction(study), study.site
    results = Results(
        site=site,
        position=site.position.pair if site.position else study.record.position,
        record=record.describe(study),
        resource=resource.measure(study),
        provenance=provenance.trace(study),
    )
    results = _with_chapters(study, results, sea)
    named, found = cyclones.identify(study.tracks, results.position, results.extremes)
    results = replace(results, extremes=named, cyclones=found)
    about_data = [text for part in vars(results).values() for text in getattr(part, "warnings", ())]
    about_data += [  # what the site file asked for, and did not get
        results.skipped[key]
        for key, asked in (("validation", site.reference), ("nearshore", site.nearshore))
        if asked and key in results.skipped
    ]
    judged = verdict.judge(
        results.findings(), nearshore.converter_site(study, results.nearshore)[1]
    )
    judged = left_out.allowing_for(study.left_out, judged, site.economics)
    about_data += doubts.matrix_warnings(study.devices, study.left_out)
    about_data += [*judged.slips, *doubts.setting_warnings(site, study.devices)]
    about_costs = doubts.cost_warnings(
        site, results.devices.get(judged.device or ""), study.record.time is not None
    )
    clashes = [text for device in study.devices for text in device.clashes]
    return replace(
        results,
        verdict=judged,
        warnings=(*about_data, *about_costs, *doubts.device_warnings(results.devices), *clashes),
        data_warnings=tuple(about_data),
        cost_warnings=about_costs,
        notices=tuple(clashes),
    )
