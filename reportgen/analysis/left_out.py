"""What becomes of the verdict when a converter is left out."""

from collections.abc import Sequence
from dataclasses import replace

from reportgen.analysis.verdict_result import Verdict
from reportgen.config.methods import Economics
from reportgen.devices.device import LeftOut
from reportgen.words import Message, _


def allowing_for(left_out: Sequence[LeftOut], verdict: Verdict, economics: Economics) -> Verdict:
    """The verdict, withheld if a converter that is left out might have carried it."""
    slips = [slip for device in left_out if (slip := _slip(device, verdict, economics))]
    if not slips:
        return verdict
    verdict = replace(verdict, slips=(*verdict.slips, *slips), awaits_matrix=True)
    if verdict.is_withheld:
        return verdict
    if verdict.outcome == "no_output":
        verdict = replace(verdict, outcome="no_cost")
    elif verdict.outcome in ("below", "just_below"):
        verdict = replace(verdict, outcome="unconfirmed")
    headline = _("No verdict until a converter's power matrix is corrected")
    return replace(verdict, headline=headline, signal="undecided", next_step="check_figures")


def _slip(device: LeftOut, verdict: Verdict, economics: Economics) -> Message | None:
    """A warning if a device that is left out might have carried the verdict.

    A quote outranks a user's price, which outranks the reference model, and that any other cost.
    """
    quoted = economics.quote and economics.quote.device
    if verdict.is_quote:
        return None
    if device.has_price or device.id in (*economics.costs, quoted):
        return _(
            "A price is given for {device}, but it is not assessed: its power matrix is in doubt.",
            device=device.name,
        )
    if verdict.device is None or (device.has_curve and verdict.cost_basis != "user"):
        return _(
            "{device} might change the answer, but it is not assessed: its power matrix is in "
            "doubt.",
            device=device.name,
        )
    return None
