"""The terms that a report explains. Translate each as the text spells it, or it is not found."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass

from reportgen.words.messages import _, _p, worded

_TERMS = {
    _p("glossary", "capacity factor"): _(
        "A converter's mean output, as a share of the most that it can make."
    ),
    _p("glossary", "capture width"): _(
        "The length of wave crest that carries as much power as a converter makes."
    ),
    _p("glossary", "converter"): _("A machine that turns waves into electricity."),
    _p("glossary", "cost of energy"): _(
        "The price of a MWh at which a plant would just repay its costs and interest over its "
        "life. It is also called the levelised cost, or LCOE."
    ),
    _p("glossary", "energy period"): _(
        "Te, the wave period that sets how fast the waves' energy arrives."
    ),
    _p("glossary", "50-year height"): _(
        "The significant wave height that storms pass once in 50 years on average. It can "
        "come in any year."
    ),
    _p("glossary", "P90"): _(
        "For output, a figure that is reached nine times in ten. For a cost, one that is "
        "passed only once in ten."
    ),
    _p("glossary", "peak period"): _("Tp, the period of the waves that hold most energy."),
    _p("glossary", "power matrix"): _(
        "A table of a converter's output for each wave height and period."
    ),
    _p("glossary", "sea state"): _("The height and period of the waves over an hour or so."),
    _p("glossary", "significant wave height"): _(
        "Hs, about the mean height of the highest third of the waves. Single waves reach "
        "nearly twice that."
    ),
    _p("glossary", "swell"): _("Long, regular waves from distant storms."),
    _p("glossary", "tariff"): _("What a plant would be paid for each MWh."),
    _p("glossary", "wave power"): _(
        "The rate at which energy crosses one metre of wave crest, in kW/m."
    ),
    _p("glossary", "wind sea"): _("Short, steep waves that the local wind raises."),
}
# An anchor is made of the English term, except for these.
_IDS = {"50-year height": "fifty-year-height", "significant wave height": "significant-height"}
# Lines that are no prose, and links, code and marks within prose.
_NOT_PROSE = (
    r"(?m:^(?:<(?!ref:|own:)|[#|!:$+=]).*)|"
    r"\[(?:\\.|[^\]\\])*\](?:\([^)]*\)|\{[^}]*\})?|`[^`]*`|<[^>]*>|@[\w-]+"
)


@dataclass(frozen=True)
class Entry:
    """One term, in the language being spoken."""

    anchor: str
    term: str
    meaning: str


def linked(chapters: Mapping[str, str]) -> tuple[dict[str, str], list[Entry]]:
    """Chapters of Markdown with each term's first use linked, and the terms that were found."""
    texts, found = dict(chapters), []
    for term, meaning in _TERMS.items():
        id = _IDS.get(term, term.lower().replace(" ", "-"))
        name, anchor = worded(term), f"term-{id}"
        words = r"[ \xa0\n]".join(re.escape(word) + "(?:e?s)?" for word in name.split())
        pattern = re.compile(
            rf"{_NOT_PROSE}|(?<![\w\\-])(?P<term>{words})(?![\w\\-])", re.IGNORECASE
        )
        for chapter, text in texts.items():
            if use := next((m for m in pattern.finditer(text) if m["term"]), None):
                texts[chapter] = f"{text[: use.start()]}[{use[0]}](#{anchor}){text[use.end() :]}"
                found.append(Entry(anchor, name[0].upper() + name[1:], worded(meaning)))
                break
    return texts, sorted(found, key=lambda entry: unicodedata.normalize("NFKD", entry.term))
