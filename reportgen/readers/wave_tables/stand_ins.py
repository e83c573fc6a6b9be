"""Tables in which one column takes over from another, as when a provider changes its method."""

from collections.abc import Sequence

import numpy as np

from reportgen.errors import InputError
from reportgen.readers import quantities
from reportgen.readers.names import Meaning
from reportgen.readers.piece import Piece, Request
from reportgen.readers.tables.parsing import Table
from reportgen.readers.tables.preamble import stated_fill
from reportgen.waves.record import PERIODS
from reportgen.waves.theory import Array, Mask
from reportgen.words import _n

_SYMBOLS = 100  # below this rank a name is a provider's own symbol, not "Hs model" or the like
_AGREEMENT = 0.15  # our assumption: two estimates of one quantity typically differ by less


def fill_gaps(
    table: Table,
    chosen: dict[str, int],
    names: Sequence[str],
    meanings: Sequence[Meaning],
    piece: Piece,
    request: Request,
) -> None:
    """Where a height or period is missing, take it from another column that agrees with it."""
    for quantity in ("hs", *PERIODS):
        if quantity not in chosen or getattr(request.settings.columns, quantity):
            continue
        for index, meaning in sorted(enumerate(meanings), key=lambda pair: pair[1].rank):
            is_rival = meaning.quantity == quantity and index != chosen[quantity]
            if not is_rival or meaning.partial or meaning.rank >= _SYMBOLS:
                continue
            other = _stored(table, index, names[index], meaning, request)
            own = piece.values.get(quantity, np.full(len(other), np.nan))
            gaps, both = ~(own > 0) & (other > 0), (own > 0) & (other > 0)
            differs = both.any() and abs(np.median(other[both] / own[both]) - 1) > _AGREEMENT
            if not gaps.any() or differs:
                continue
            if not _move_flags(table, meanings, chosen[quantity], index, gaps):
                continue
            piece.values[quantity] = np.where(gaps, other, own)
            piece.columns.setdefault(quantity, names[index])
            note = _n(
                "{other} stands in for {name} in {count:,} row where that has no value.",
                "{other} stands in for {name} in {count:,} rows where that has no value.",
                int(gaps.sum()),
                other=names[index],
                name=names[chosen[quantity]],
            )
            piece.assumptions.append(note)


def _stored(table: Table, index: int, name: str, meaning: Meaning, request: Request) -> Array:
    """A column in our units; all missing if it could not be used on its own."""
    values, scratch = table.numbers(index)[0], Piece(table.item, "")
    values = np.where(values == stated_fill(table.preamble), np.nan, values)
    missing = np.full(len(values), np.nan)
    try:
        quantities.store(scratch, request, name, meaning, values)
    except InputError:
        return missing
    return scratch.values.get(str(meaning.quantity), missing)


def _move_flags(
    table: Table, meanings: Sequence[Meaning], own: int, other: int, rows: Mask
) -> bool:
    """Give the rows the stand-in's flags. False if it has flags that would go unheeded."""
    flags = {m.rank: n for n, m in enumerate(meanings) if m.flags == meanings[own].quantity}
    target, source = (flags.get(meanings[n].rank) for n in (own, other))
    if target is None:
        return source is None
    cells = "" if source is None else table.texts(source)
    table.frame[target] = table.texts(target).mask(rows, cells)
    return True
