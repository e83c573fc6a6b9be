"""The chapters of a report, in order.

A chapter's template is `templates/chapters/<id>.md.j2`, and its figures are in
`reportgen/figures/<id>.py`. Each step names the chapter that prints its result.
"""

from reportgen.analysis.results import Results
from reportgen.analysis.steps import STEPS
from reportgen.words import _

TITLES = {
    "summary": _("Summary"),
    "data": _("Data and quality"),
    "validation": _("Check against measurements"),
    "climate": _("Wave climate"),
    "stability": _("Stability"),
    "trend": _("Trend and outlook"),
    "extremes": _("Extremes and access"),
    "at_plant": _("At the plant"),
    "nearshore": _("Towards the shore"),
    "campaign": _("Measurement campaign"),
    "converters": _("Converters"),
    "economics": _("Plant and economics"),
    "island": _("The island's grid"),
    "environment": _("Environment"),
    "decision": _("The steps to a decision"),
    "methods": _("Methods and provenance"),
}


def steps_of(chapter: str) -> list[str]:
    """The names of the steps whose results a chapter prints."""
    return [step.name for step in STEPS if step.chapter == chapter]


def is_printed(chapter: str, results: Results) -> bool:
    """Whether a chapter is printed. It is left out if it has steps, and none was possible."""
    names = steps_of(chapter)
    return not names or any(name not in results.skipped for name in names)
