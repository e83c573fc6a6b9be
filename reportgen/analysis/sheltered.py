"""What becomes of the verdict where the plant's waves are not known, or next to none arrive."""

from dataclasses import replace

from reportgen.analysis.verdict import Findings, Verdict
from reportgen.words import _


def allowing_for(found: Findings, verdict: Verdict) -> Verdict:
    """The verdict, with no good news that rests on the open sea's waves."""
    if found.at_plant:
        if not found.at_plant.is_cut_off or verdict.is_withheld:
            return verdict
        headline = _("Too sheltered: almost none of the waves reach this spot")
        return replace(
            verdict, headline=headline, signal="no", next_step="rethink", is_cut_off=True
        )
    if not (found.spot or found.shadow):
        return verdict
    verdict = replace(
        verdict,
        open_sea=True,
        class_in_doubt=verdict.class_in_doubt or verdict.zone != "exclusion",
        confidence="very low" if verdict.confidence == "very low" else "low",
    )
    if verdict.is_withheld or verdict.slips or verdict.outcome == "no_output":
        return verdict
    if verdict.signal in ("no", "not_now"):  # which shelter could only make worse
        if verdict.zone == "exclusion":
            return replace(verdict, headline=_("Weak waves, even in the open sea"))
        return replace(verdict, headline=_("Too dear, even with the waves of the open sea"))
    if found.spot and verdict.outcome in ("below", "just_below"):
        verdict = replace(verdict, outcome="unconfirmed")
    headline = _("No verdict: the waves are known only in the open sea")
    return replace(verdict, headline=headline, signal="undecided", next_step="carry_waves")
