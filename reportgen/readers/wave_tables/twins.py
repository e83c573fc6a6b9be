"""Tables that give the height more than once: in two units, or from two models or instruments."""

import dataclasses
from collections.abc import Mapping, Sequence
from itertools import combinations

import numpy as np

from reportgen.readers.names import METRES, WAVE_QUANTITIES, Meaning
from reportgen.readers.piece import Piece, Request
from reportgen.readers.tables.labels import spellings, split_label
from reportgen.readers.tables.parsing import Table
from reportgen.text import fold


def _heights(meanings: Sequence[Meaning]) -> list[int]:
    return [n for n, one in enumerate(meanings) if one.quantity == "hs" and not one.partial]


def _words(name: str) -> list[str]:
    _text, words, _notes, _unit, suffix = split_label(name)
    return [*words, suffix] if suffix else words


def prefer_one_unit(table: Table, meanings: list[Meaning]) -> None:
    """Of two columns with the same heights in different units, prefer the one in metres."""
    stated = [n for n in _heights(meanings) if meanings[n].unit in METRES and n in table.frame]
    for first, second in combinations(sorted(stated, key=lambda n: meanings[n].unit != "m"), 2):
        one, other = meanings[first], meanings[second]
        if one.rank != other.rank or one.unit == other.unit:
            continue
        a, b = (table.numbers(n)[0] * METRES[str(meanings[n].unit)] for n in (first, second))
        both = (a > 0) & (b > 0)
        if both.any() and np.median(np.abs(a[both] / b[both] - 1)) < 0.02:
            meanings[second] = dataclasses.replace(other, rank=other.rank + 1)


def _owners(names: Sequence[str], meanings: Sequence[Meaning]) -> dict[int, int]:
    """The height that each period or direction goes with, as Tp_model goes with Hs_model."""
    heights = {n: _words(names[n]) for n in _heights(meanings)}
    shared = set.intersection(*map(set, heights.values())) if len(heights) > 1 else set()
    tags = {n: set(words) - shared for n, words in heights.items() if shared}
    owners = {}
    for column, meaning in enumerate(meanings):
        if meaning.quantity in WAVE_QUANTITIES and meaning.quantity != "hs":
            words = set(_words(names[column]))
            fits = [n for n, tag in tags.items() if tag and tag <= words]
            if fits:
                owners[column] = max(fits, key=lambda n: len(tags[n]))
    return owners


def follow_named_height(names: Sequence[str], meanings: list[Meaning], request: Request) -> None:
    """Pass over another source's periods and directions, where the named height has its own."""
    wanted, owners = fold(request.settings.columns.hs or ""), _owners(names, meanings)
    own = [n for n, height in owners.items() if wanted in spellings(names[height])]
    given = {meanings[n].quantity for n in own}
    for column in owners.keys() - own:
        if meanings[column].quantity in given:
            meanings[column] = Meaning()


def warn_of_mixed_sources(
    names: Sequence[str], meanings: Sequence[Meaning], chosen: Mapping[str, int], piece: Piece
) -> None:
    """Warn of a period or direction in use that goes with another height than the one in use."""
    for column, height in _owners(names, meanings).items():
        if height != chosen["hs"] and names[column] in piece.columns.values():
            piece.warn(
                "The column “{used}” is paired with the height “{height}”, but by its name it "
                "goes with “{other}”. Check that the two describe the same sea.",
                used=names[column],
                height=names[chosen["hs"]],
                other=names[height],
            )
