"""The verdict in one line, and the signal that shows it at a glance."""

from typing import Literal

from reportgen.words import _

Signal = Literal["promising", "marginal", "not_now", "no", "undecided"]
SIGNALS: tuple[Signal, ...] = ("promising", "marginal", "not_now", "undecided", "no")  # best first

# The signal and headline for each case, and for each zone where they depend on the zone.
_HEADLINES: dict[tuple[str, str | None], tuple[Signal, str]] = {
    ("slip", None): ("undecided", _("No verdict until a doubtful figure is checked")),
    ("incomplete", None): ("undecided", _("No verdict: the record does not cover a whole year")),
    ("disputed", None): ("undecided", _("No verdict: the data and its reference disagree")),
    ("no_output", None): ("no", _("None of the converters would produce power here")),
    ("no_cost", "suitable"): (
        "undecided",
        _("Good waves, but no cost that a verdict could rest on"),
    ),
    ("no_cost", "intermediate"): (
        "undecided",
        _("Borderline waves, and no cost that a verdict could rest on"),
    ),
    ("no_cost", "exclusion"): ("no", _("Weak waves: a poor site for wave energy")),
    ("no_tariff", "suitable"): (
        "undecided",
        _("Good waves; whether a plant would pay depends on the tariff"),
    ),
    ("no_tariff", "intermediate"): (
        "undecided",
        _("Borderline waves; whether a plant would pay depends on the tariff"),
    ),
    ("no_tariff", "exclusion"): (
        "undecided",
        _("Weak waves; whether a plant would pay depends on the tariff"),
    ),
    ("too_dear", "suitable"): ("not_now", _("Good waves, but not at today's costs")),
    ("too_dear", "intermediate"): ("no", _("Borderline waves, and too dear at today's costs")),
    ("too_dear", "exclusion"): ("no", _("Weak waves: a poor site for wave energy")),
    ("dear_quote", "suitable"): ("not_now", _("Good waves, but not at this price")),
    ("dear_quote", "intermediate"): ("no", _("Borderline waves, and too dear at this price")),
    ("dear_quote", "exclusion"): ("no", _("Weak waves: a poor site for wave energy")),
    ("weak_but_near", None): ("no", _("Weak waves, and a cost somewhat above the tariff")),
    ("two_ways", None): ("undecided", _("No verdict: it depends on what is added to the price")),
    ("at_tariff", None): ("marginal", _("Level with the tariff, with no margin")),
    ("too_large", None): ("marginal", _("Too large for its grid, but a smaller plant could pay")),
    ("just_above", None): ("marginal", _("Above the tariff, unless the plant proves cheaper")),
    ("dearer_of_late", None): (
        "undecided",
        _("Under the tariff on the whole record, but above it on the recent years"),
    ),
    ("cheaper_of_late", None): (
        "undecided",
        _("Above the tariff on the whole record, but under it on the recent years"),
    ),
    ("unconfirmed", None): ("undecided", _("Under the tariff, but on too little data to rely on")),
    ("out_of_reach", None): (
        "marginal",
        _("Under the tariff only if repairs need not wait for the weather"),
    ),
    ("other_depth", None): ("marginal", _("Worth a detailed study, but at another depth")),
    ("weak_but_cheap", None): (
        "marginal",
        _("Under the tariff on these figures, though the waves are weak"),
    ),
    ("lower_bound", None): (
        "marginal",
        _("Under the tariff, but the true cost this far out is higher"),
    ),
    ("just_below", None): ("marginal", _("Worth a detailed study, but the margin is thin")),
    ("below_if_true", None): ("promising", _("Worth a detailed study, if so low a price is real")),
    ("below", None): ("promising", _("Worth a detailed study")),
}


def headline_of(case: str, zone: str) -> tuple[Signal, str]:
    """The signal and the headline for one of the verdict's cases."""
    return _HEADLINES.get((case, None)) or _HEADLINES[case, zone]
