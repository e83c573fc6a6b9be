"""The chapters of a report, in order, each with the analyses it needs.

A chapter's template is `templates/chapters/<id>.md.j2`, and its figures are in
`reportgen/figures/<id>.py`. An analysis that raises `NotPossibleError` is recorded in `skipped`;
a chapter is left out when all of its analyses are.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from reportgen import second_process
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
from reportgen.analysis.study import NotPossibleError, Study
from reportgen.words import _

Analysis = Callable[[Study, Results], Any]


@dataclass(frozen=True)
class Chapter:
    """`analyses` maps a field of `Results` to the function that fills it."""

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
        {"trend": lambda s, r: trend.find(s), "forecast": lambda s, r: forecast.project(s)},
    ),
    Chapter(
        "extremes",
        _("Extremes and access"),
        {
            "extremes": lambda s, r: extremes.estimate(s),
            "contours": lambda s, r: contours.trace(s, r.extremes, r.skipped.get("extremes", "")),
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


# These alone need scipy.stats and statsmodels, which take longer to load than to run. They use no
# other result, and no analysis uses theirs, so a second process can take them.
APART = ("stability", "trend", "forecast")


def _analyses() -> dict[str, Analysis]:
    """In the order in which they can run."""
    chapters = sorted(CHAPTERS, key=lambda chapter: chapter.late)
    return {key: analysis for chapter in chapters for key, analysis in chapter.analyses.items()}


def _run(keys: list[str], study: Study, known: Results) -> tuple[dict[str, Any], dict[str, str]]:
    """What some analyses find, and why the rest of them cannot be done."""
    import scipy.linalg  # noqa: F401  (loads its BLAS, so that the limit below reaches it)
    from threadpoolctl import threadpool_limits

    analyses = _analyses()
    parts: dict[str, Any] = {}
    skipped: dict[str, str] = {}
    with threadpool_limits(1):  # the number of threads would change the last digits
        for key in keys:
            try:
                parts[key] = analyses[key](study, replace(known, **parts, skipped=skipped))
            except NotPossibleError as error:
                skipped[key] = error.reason
    return parts, skipped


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
    keys = [key for key in _analyses() if key not in sea]
    apart = [key for key in keys if key in APART]
    work = partial(_run, apart, study, results)
    is_worth_it = "stability" in apart and study.states.timeline is not None
    finish = second_process.begin(work) if is_worth_it else work
    found = _run([key for key in keys if key not in APART], study, replace(results, **sea))
    parts, skipped = (here | there for here, there in zip(found, finish(), strict=True))
    reasons = {key: skipped[key] for key in keys if key in skipped}
    results = replace(results, **sea, **parts, skipped=reasons)
    sea |= {key: parts[key] for key in OF_THE_SEA if key in parts}
    named, storms = cyclones.identify(study.tracks, results.position, results.extremes)
    results = replace(results, extremes=named, cyclones=storms)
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
