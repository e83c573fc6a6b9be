"""Providers' quality flags."""

import re
from collections.abc import Mapping

import numpy as np
import pandas as pd

from reportgen.readers.piece import Piece, Request, quoted, some
from reportgen.waves.theory import Mask
from reportgen.words import _

FLAGGED = _("flagged by the provider")
_BLANKED = {
    "direction": _("direction flagged by the provider"),
    "hmax": _("Hmax flagged by the provider"),
}
_BLANKED_PERIOD = _("period flagged by the provider")
_GOOD_WORDS = re.compile(r"good|ok|pass(ed)?|valid[oa]?|buen[oa]|bo[mn]|not.evaluated|no.qc.*|")
_BAD_WORDS = re.compile(r"bad|fail(ed)?|suspect|invalid[oa]?|missing|questionable|poor|mal[oa]")


def bad_rows(
    piece: Piece, request: Request, name: str, flags: pd.Series, scale: str | None
) -> Mask:
    """The rows that a flag rejects. `scale` names a known convention, if the format has one."""
    flags = flags.str.lower()
    has_waves = np.isfinite(piece.values["hs"]) if "hs" in piece.values else slice(None)
    seen = set(flags[has_waves]) - {""}
    numeric = all(flag.isdigit() for flag in seen)
    if request.settings.good_flags:
        good = {flag.lower() for flag in request.settings.good_flags}
    elif scale == "ocean" or (numeric and seen and "0" not in seen and seen <= set("123456789")):
        good = {"0", "1", "2", "5"}  # OceanSITES, Copernicus, QARTOD: 3, 4 and 9 are not usable
    elif seen <= {"0"}:
        good = {"0"}
    elif all(_GOOD_WORDS.fullmatch(flag) or _BAD_WORDS.fullmatch(flag) for flag in seen):
        good = {flag for flag in seen if _GOOD_WORDS.fullmatch(flag)}
    else:
        counts = flags[has_waves][lambda cells: cells != ""].value_counts()
        found = some([f"{flag} ({count:,} rows)" for flag, count in counts.items()])
        raise request.ask(
            piece.item,
            f"the quality flag '{name}' takes the values {found}, and providers differ on which "
            "are good. List the good ones.",
            f"good_flags: [{quoted(counts.index[0])}]",
        )
    if seen - good:
        rejected = some(sorted(seen - good))
        piece.assume("Values whose flag {name} is {flags} are left out.", name=name, flags=rejected)
    return np.asarray(~flags.isin(good | {""}))


def by_costs(
    piece: Piece, name: str, flags: pd.Series, costs: Mapping[str, tuple[str, ...]]
) -> Mask:
    """Apply a provider's own scale, in which some flags spare the height."""
    for flag, quantities in costs.items():
        for quantity in quantities:
            reject(piece, quantity, np.asarray(flags == flag))
    piece.assume(
        "Heights are used where {name} is one of {flags:list}, and left out otherwise.",
        name=name,
        flags=sorted(costs),
    )
    return np.asarray(~flags.isin(costs))


def reject(piece: Piece, quantity: str, rows: Mask) -> Mask:
    """Blank a flagged period or direction. For the height, return the rows to drop."""
    if quantity == "hs" and "hs" in piece.values:
        return rows & np.isfinite(piece.values["hs"])
    if quantity in piece.values:
        piece.blank(quantity, rows, _BLANKED.get(quantity, _BLANKED_PERIOD))
    return np.zeros(len(rows), bool)
