"""The words for codes that results.json keeps in English, for where one stands alone.

A sentence never takes one of these: it is chosen whole by the code.
"""

from reportgen.words.messages import Message, _, _p

_TERMS = {
    "confidence": (
        _p("confidence", "very low"),
        _p("confidence", "low"),
        _p("confidence", "moderate"),
        _p("confidence", "good"),
    ),
    "trend": (
        _p("trend", "rising"),
        _p("trend", "falling"),
        _p("trend", "unclear"),
        _p("trend", "none found"),
        _p("trend", "step or trend"),
    ),
}
TERMS = {kind: {str(word): word for word in words} for kind, words in _TERMS.items()}
TERMS["zone"] = {  # "exclusion" would read as a legal ban
    "suitable": _p("waves", "good"),
    "intermediate": _p("waves", "borderline"),
    "exclusion": _p("waves", "weak"),
    "unclassed": _p("waves", "unclassed"),
}
TERMS["basis"] = {
    "quote": _p("basis of a cost", "quote"),
    "user": _p("basis of a cost", "given price"),
    "reference": _p("basis of a cost", "reference model"),
    "literature": _p("basis of a cost", "old literature"),
}
TERMS["signal"] = {  # each with a shape of its own, for those who cannot tell the colours
    "promising": _("▲ Promising"),
    "marginal": _("◆ Marginal"),
    "not_now": _("▽ Not now"),
    "no": _("▼ No"),
    "undecided": _("◉ Undecided"),
}
TERMS["cost line"] = {
    "device": _("Devices"),
    "mooring": _("Moorings"),
    "development": _("Development"),
    "engineering": _("Engineering"),
    "installation": _("Installation"),
    "array_cables": _("Cables between units"),
    "export_cable": _("Cable to the shore"),
    "substations": _("Substations"),
    "other_electrical": _("Other electrical work"),
    "commissioning_port": _("Commissioning and port"),
    "financial": _("Contingency, insurance and reserves"),
}
TERMS["compass"] = {
    "N": _("north"),
    "NNE": _("north-north-east"),
    "NE": _("north-east"),
    "ENE": _("east-north-east"),
    "E": _("east"),
    "ESE": _("east-south-east"),
    "SE": _("south-east"),
    "SSE": _("south-south-east"),
    "S": _("south"),
    "SSW": _("south-south-west"),
    "SW": _("south-west"),
    "WSW": _("west-south-west"),
    "W": _("west"),
    "WNW": _("west-north-west"),
    "NW": _("north-west"),
    "NNW": _("north-north-west"),
}
TERMS["cardinal"] = {
    "N": _p("north", "N"),
    "E": _p("east", "E"),
    "S": _p("south", "S"),
    "W": _p("west", "W"),
}

RANKS: dict[str, tuple[str | None, ...]] = {  # from the worst to the best, for sorting a table
    "zone": ("unclassed", "exclusion", "intermediate", "suitable"),
    "signal": ("no", None, "undecided", "not_now", "marginal", "promising"),
    "confidence": ("very low", "low", "moderate", "good"),
}


def term(code: str, kind: str) -> Message:
    """The word for a code of some kind, such as a zone."""
    return TERMS[kind][code]


def money_year(basis: str, year: int | None) -> Message:
    """Which year's money a cost of some basis is in."""
    if basis == "reference":
        return _("about {year} US dollars", year=year)
    return _("{year} prices", year=year) if year else _("year not stated")
