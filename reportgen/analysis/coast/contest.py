"""Which of some places leads, in power or in cost, and whether its lead means anything."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import ClassVar

from reportgen.analysis.coast.overview import Z_90, Overview


@dataclass(frozen=True)
class Contest:
    """The leader, and then the places that it does not clearly beat."""

    least_lead: ClassVar[float] = 0.03  # our assumption: not even a buoy measures power better

    front: tuple[Overview, ...]
    is_within_error: bool  # a tie is due to the error of carrying the waves, not to `least_lead`

    @property
    def winner(self) -> Overview | None:
        """The leading place; None in a tie."""
        return self.front[0] if len(self.front) == 1 else None


def by_power(places: Sequence[Overview]) -> Contest | None:
    """The contest in power where the converters stand, among the places that can be ranked."""
    return _contest([place for place in places if place.is_ranked], lambda place: place.power_kw_m)


def by_cost(places: Sequence[Overview]) -> Contest | None:
    """The contest in cost. The energy that a sum buys is taken to be as uncertain as the power."""
    ranked = [place for place in with_costs(places) if place.is_ranked]
    return _contest(ranked, lambda place: 1 / (place.lcoe_per_mwh or math.inf))


def with_costs(places: Sequence[Overview]) -> list[Overview]:
    """The places whose cost may carry a verdict; none unless they all share a currency."""
    costed = [place for place in places if place.printed_lcoe_per_mwh and not place.literature_cost]
    return costed if len({place.currency for place in costed}) == 1 else []


def is_within_error(difference: float, *errors: float | None) -> bool:
    """Whether a difference is within the 90 % range of some independent standard errors."""
    return bool(abs(difference) <= Z_90 * math.hypot(*filter(None, errors)))


def _contest(places: Sequence[Overview], merit: Callable[[Overview], float]) -> Contest | None:
    """The leader by some merit, and the places that it does not clearly beat.

    Only the errors of carrying the waves count, since places may share their record's error.
    """
    if not places:
        return None
    first, *others = sorted(places, key=merit, reverse=True)

    def error(place: Overview) -> float:
        per_kw_m = merit(place) / place.power_kw_m if place.power_kw_m else 1
        return per_kw_m * (place.converter_error_kw_m or 0)

    front, any_in_doubt = [first], False
    for other in others:
        lead = merit(first) - merit(other)
        errors = (error(first), error(other))
        # Two plants on one spot have one error between them, which cannot change their order.
        in_doubt = any(errors) and is_within_error(lead, *errors) and not first.stands_with(other)
        if in_doubt or lead <= Contest.least_lead * merit(first):
            front.append(other)
            any_in_doubt |= in_doubt
    return Contest(tuple(front), any_in_doubt)
