"""What becomes of the verdict where the plant's waves are not known, or next to none arrive."""

from dataclasses import replace

from reportgen.analysis.headlines import headline_of
from reportgen.analysis.shelter.at_plant import AtPlant
from reportgen.analysis.verdict import Findings
from reportgen.analysis.verdict_result import Verdict
from reportgen.words import _

_NEED_THE_WAVES = ("rethink", "await_costs", "close_gap", "measure", "quote")


def allowing_for(found: Findings, verdict: Verdict) -> Verdict:
    """The verdict, with no good news that rests on the open sea's waves or on a slip."""
    if found.at_plant:
        verdict = _at_plant(found.at_plant, verdict)
    elif found.spot or found.shadow:
        verdict = _in_open_sea(found, verdict)
    if not (found.spot and found.spot.slip):
        return verdict
    verdict = replace(verdict, slips=(found.spot.slip, *verdict.slips))
    if verdict.is_withheld:
        return verdict
    signal, headline = headline_of("slip", verdict.zone)
    return replace(verdict, signal=signal, headline=headline, next_step="check_figures")


def _at_plant(plant: AtPlant, verdict: Verdict) -> Verdict:
    """The verdict, allowing for a plant that next to no waves reach.

    A spot is not given up on the strength of a record that misses the seas which reach it.
    """
    if verdict.is_withheld:
        return verdict
    if plant.is_cut_off:
        headline = _("Too sheltered: almost none of the waves reach this spot")
        if plant.misses_seas:
            headline = _("Almost none of this record's waves reach the plant, but other seas may")
        verdict = replace(
            verdict, headline=headline, signal="no", next_step="rethink", is_cut_off=True
        )
    if plant.misses_seas and verdict.next_step in _NEED_THE_WAVES:
        return replace(verdict, next_step="get_open_record")
    return verdict


def _in_open_sea(found: Findings, verdict: Verdict) -> Verdict:
    verdict = replace(
        verdict,
        open_sea=True,
        class_in_doubt=verdict.class_in_doubt or verdict.zone != "exclusion",
        confidence="very low" if verdict.confidence == "very low" else "low",
    )
    if verdict.is_withheld or verdict.slips or verdict.outcome == "no_output":
        return verdict
    if verdict.signal in ("no", "not_now"):  # shelter could only make these worse
        if verdict.zone == "exclusion":
            return replace(verdict, headline=_("Weak waves, even in the open sea"))
        return replace(verdict, headline=_("Too dear, even with the waves of the open sea"))
    if found.spot and verdict.outcome in ("below", "just_below"):
        verdict = replace(verdict, outcome="unconfirmed")
    headline = _("No verdict: the waves are known only in the open sea")
    return replace(verdict, headline=headline, signal="undecided", next_step="carry_waves")
