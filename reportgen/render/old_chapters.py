"""Keeps users' copies of earlier releases' chapters complete, and true to today's results."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from jinja2 import Environment

from reportgen.analysis.economy.plant import Plant
from reportgen.render.templating import OLD_VERDICT, SUMMARY

_CAMPAIGN = "chapters/campaign.md.j2"
_ECONOMICS = "chapters/economics.md.j2"
_SOURCES = "chapters/economics/sources.md.j2"
_SHORE = "chapters/nearshore.md.j2"
_MODEL = "chapters/nearshore/model.md.j2"
_CORRECTION = "chapters/nearshore/correction.md.j2"

# The method as release 0.1 printed it. That text is true only of the simple model, or of a SWAN
# table without transport.
_METHOD = re.compile(r"On the way it slows and steepens, [^\n]*? passes \S+ of the depth\.")
_CLAUSES = re.compile(
    r", and each sea as one period from one direction"
    r"|, which gives the most power that could arrive"
)
_COMPUTED = re.compile(r"Power is computed from each point's height, [^.\n]* and depth\. ?")


def is_in(overrides: Path | None) -> bool:
    """Whether a project has a copy of 0.1's verdict template, or a summary that uses it."""
    if overrides is None:
        return False
    summary = overrides / SUMMARY
    return (overrides / OLD_VERDICT).is_file() or (
        summary.is_file() and OLD_VERDICT.encode() in summary.read_bytes()
    )


def lists_risks(overrides: Path | None) -> bool:
    """Whether a project's page one lists the gravest risks, as both releases' did."""
    names = SUMMARY, "chapters/summary/doubts.md.j2"
    copies = [overrides / name for name in names if overrides and (overrides / name).is_file()]
    return is_in(overrides) or any(b"for risk in verdict.risks" in c.read_bytes() for c in copies)


def variables(context: Mapping[str, Any]) -> dict[str, Any]:
    """The variables for release 0.1's page one.

    That page sets `best`'s cost against the tariff, and knows only plants that meet a demand.
    """
    if (best := context.get("best")) is None:
        return dict(context)
    plant = Plant() if context["site"].plant.units else best.plant
    return {**context, "best": replace(best, lcoe_per_mwh=best.lcoe_used_per_mwh, plant=plant)}


def for_template(
    template: str, context: Mapping[str, Any], overrides: Path | None
) -> Mapping[str, Any]:
    """What a chapter's template is given."""
    if template == SUMMARY and is_in(overrides):
        return _unaided(variables(context))
    copy = overrides / template if overrides and template == _CAMPAIGN else None
    if copy and copy.is_file() and b"campaign.basis" not in copy.read_bytes():
        return _unaided(context)
    return context


def _unaided(context: Mapping[str, Any]) -> Mapping[str, Any]:
    """The variables with the campaign that needs no model, which is what 0.1's text describes."""
    if (campaign := context.get("campaign")) is None:
        return context
    return {**context, "campaign": replace(campaign, recommended=campaign.enough_alone)}


def corrected(
    template: str, body: str, context: Mapping[str, Any], overrides: Path | None, env: Environment
) -> str:
    """A chapter's Markdown, with what an old copy of its template lacks or gets wrong."""
    copy = overrides / template if overrides and template in (_SHORE, _ECONOMICS) else None
    if not copy or not copy.is_file():
        return body
    if template == _SHORE:
        return _corrected_shore(copy.read_bytes(), body, context, env)
    # Both releases drew the chart of costs on page one, so their economics chapters lack it.
    source = copy.read_bytes()
    is_old = b"economics.plant" in source and b"economics/sources" not in source
    if is_old and context["verdict"].judges_cost and not context["is_printed"]("summary.costs"):
        return f"{body}\n\n{env.get_template(_SOURCES).render(context)}"
    return body


def _corrected_shore(source: bytes, body: str, context: Mapping[str, Any], env: Environment) -> str:
    """The shore's chapter. Where the user has reworded the method, a correction follows it."""
    shore = context["nearshore"]
    if shore.swan and shore.swan.own_transport:
        body = _COMPUTED.sub("", body)
    knows_models = b"profile.model" in source or _MODEL.encode() in source
    if knows_models or not shore.profile or shore.profile.model == "simple":
        return body
    body = _CLAUSES.sub("", body)
    if _METHOD.search(body):
        model = env.get_template(_MODEL).render(context).strip()
        return _METHOD.sub(lambda _: model, body)
    return f"{body}\n\n{env.get_template(_CORRECTION).render(context)}"
