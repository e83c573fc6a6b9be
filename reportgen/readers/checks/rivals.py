"""Where several columns could serve for one quantity: which goes first, and why."""

import dataclasses
import re
from collections.abc import Sequence

from reportgen.readers.names import AT_PEAK, VAGUE, Meaning
from reportgen.readers.piece import some
from reportgen.text import fold
from reportgen.words import Message, _

_FLOW = re.compile(r"wind|wnd|wspd?|gust|speed|spd|veloc|\bvel\b|vitesse|vi?ento?|curr|uabs")
_NOT_WAVES = re.compile(
    rf"{_FLOW.pattern}|^(w|u|g|c|cm|cur)[ _]?d|swell|sea|sw|ww|spr|std|qc|flag|corr|cour|\d"
)
_DIRECTION = re.compile(r"dir|theta|^th\b|richt|retning")
_SPECTRAL = re.compile(r"v?hm[0o]")
_COUNTED = re.compile(r"h13|vavh")


def rank(names: Sequence[str], meanings: Sequence[Meaning], index: int) -> int:
    """A column's rank among its rivals. A bare direction after a speed comes last."""
    if _follows_a_speed(names, meanings, index):
        return 2 * AT_PEAK
    return meanings[index].rank + _is_magnetic(names[index], meanings[index])


def _follows_a_speed(names: Sequence[str], meanings: Sequence[Meaning], index: int) -> bool:
    if (meanings[index].quantity, meanings[index].rank) != ("direction", VAGUE):
        return False
    before = fold(names[index - 1]) if index else ""
    after = fold(names[index + 1]) if index + 1 < len(names) else ""
    has_own = any(_FLOW.search(name) and "dir" in name for name in map(fold, names))
    return not has_own and bool(_FLOW.search(before) or re.match(r"speed|spd", after))


def explained(
    names: Sequence[str], meanings: Sequence[Meaning], used: int, usable: Sequence[int]
) -> Meaning:
    """The meaning of the column that is used, with the reason for passing over each other one."""
    meaning = meanings[used]
    notes = [_reason(names, meanings, used, other) for other in usable if other != used]
    doubts = []
    if _is_magnetic(names[used], meaning):
        doubt = _(
            "The directions in {name} are from magnetic north, and are not corrected to true "
            "north.",
            name=names[used],
        )
        doubts.append(doubt)
    if _follows_a_speed(names, meanings, used):
        doubt = _(
            "The column {name} is taken as the waves' direction, but it stands beside a speed "
            "and may be that of wind or current. If it is the waves', name it under 'columns'.",
            name=names[used],
        )
        doubts.append(doubt)
    return dataclasses.replace(meaning, notes=(*meaning.notes, *notes), doubts=tuple(doubts))


def _is_magnetic(name: str, meaning: Meaning) -> bool:
    is_marked = re.search(r"(?<![a-z])mag(netic)?\b", fold(name))
    return meaning.quantity == "direction" and bool(is_marked)


def _reason(names: Sequence[str], meanings: Sequence[Meaning], used: int, other: int) -> Message:
    both = {"used": names[used], "other": names[other]}
    ours, theirs = meanings[used], meanings[other]
    first, second = (re.sub(r"[\W_]", "", fold(name)) for name in both.values())
    if _follows_a_speed(names, meanings, other):
        return _(
            "The column “{used}” is used, not “{other}”, which stands beside a speed and may be "
            "the direction of wind or current.",
            **both,
        )
    if ours.quantity == "direction" and ours.rank < AT_PEAK <= theirs.rank:
        return _(
            "The column “{used}” is used, not “{other}”: a mean direction goes before a peak one.",
            **both,
        )
    if _is_magnetic(names[other], theirs):
        return _(
            "The column “{used}” is used, not “{other}”, which is from magnetic north.", **both
        )
    if _SPECTRAL.match(first) and _COUNTED.match(second):
        return _(
            "The column “{used}” is used, not “{other}”: wave power is defined by the height from "
            "the spectrum.",
            **both,
        )
    if ours.rank == theirs.rank:
        return _("The column “{used}” is used, not “{other}”: it comes first in the file.", **both)
    return _(
        "The column “{used}” is used, not “{other}”: its name is the more usual or the more exact.",
        **both,
    )


def unused_directions(names: Sequence[str], meanings: Sequence[Meaning]) -> list[Message]:
    """A note of the columns that may be wave directions under a name that we do not know."""
    unknown = [names[n] for n, meaning in enumerate(meanings) if meaning.quantity is None]
    found = [x for x in unknown if _DIRECTION.search(fold(x)) and not _NOT_WAVES.search(fold(x))]
    note = _(
        "No column is known to hold wave directions. If one of these does, name it as 'direction' "
        "under 'columns': {names}.",
        names=some(found, 4),
    )
    return [note] if found else []


def unused_periods(names: Sequence[str], meanings: Sequence[Meaning]) -> list[Message]:
    """A note of the columns of unknown name, for a table in which no period was found."""
    found = [n for n, meaning in zip(names, meanings, strict=True) if n and not meaning.quantity]
    note = _(
        "No column is known to hold a period. If one of these does, name it as 'te', 'tp', 'tz' or "
        "'tm01' under 'columns': {names}.",
        names=some(found),
    )
    return [note] if found else []
