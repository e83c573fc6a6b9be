"""Released calls of the analysis that the product no longer makes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from reportgen.analysis.chapters import TITLES, steps_of
from reportgen.analysis.hazards.contours import trace
from reportgen.analysis.hazards.extremes import Extremes
from reportgen.analysis.outlook import forecast, trend
from reportgen.analysis.results import Results
from reportgen.analysis.study import Study
from reportgen.analysis.verdict import judge
from reportgen.analysis.verdict_result import Verdict
from reportgen.errors import NotPossibleError
from reportgen.pipeline import assessment
from reportgen.render.drawing.figure_cache import without_prose

Analysis = Callable[[Study, Results], Any]
OF_THE_SEA = (
    "climate", "swell", "stability", "trend", "forecast", "extremes", "contours", "access",
)  # fmt: skip


def decide(results: Results, depth_m: float | None) -> Verdict:
    """The verdict on whole results."""
    return judge(results.findings(), depth_m)


def analyse(study: Study, sea: dict[str, Any] | None = None) -> Results:
    """Run every step. `sea` holds the known results of `OF_THE_SEA`, and gains the others."""
    results = replace(assessment.analyse(study), **(sea or {}))
    if sea is not None:
        sea |= {key: getattr(results, key) for key in OF_THE_SEA if key not in results.skipped}
    return results


@dataclass(frozen=True)
class Chapter:
    """`analyses` maps a field of `Results` to the function that fills it."""

    id: str
    title: str
    analyses: Mapping[str, Analysis] = field(default_factory=dict)
    late: bool = False

    def is_in(self, results: Results) -> bool:
        """Whether the report has this chapter."""
        return not self.analyses or any(key not in results.skipped for key in self.analyses)


def _part(key: str, study: Study, _results: Results) -> Any:
    if key in (results := analyse(study)).skipped:
        raise NotPossibleError(results.skipped[key])
    return getattr(results, key)


CHAPTERS = tuple(
    Chapter(id, title, {key: partial(_part, key) for key in steps_of(id)}, id == "campaign")
    for id, title in TITLES.items()
)


def drawn_from(subject: Any) -> Any:
    """The fields of a report's subject, without its prose."""
    part = without_prose(subject)
    return subject if part is subject else vars(part) | {"site": dict(part.site)}


def _finished(result: Any) -> Callable[[], Any]:
    return lambda: result


def begin_trend(study: Study) -> Callable[[], Any]:
    """Returns a function that gives the trend."""
    return _finished(trend.find(study))


def begin_forecast(study: Study) -> Callable[[], Any]:
    """Returns a function that gives the forecast."""
    return _finished(forecast.project(study))


def begin_contours(study: Study, storms: Extremes | None, why_not: str = "") -> Callable[[], Any]:
    """Returns a function that gives the contours."""
    return _finished(trace(study, storms, why_not))
