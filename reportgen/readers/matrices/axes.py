"""What a block's axes are: which is the height, in what unit, and which kind of period."""

import re
from collections.abc import Sequence
from pathlib import Path

from reportgen.errors import bad_input
from reportgen.readers.matrices.block import MatrixBlock
from reportgen.readers.matrices.class_labels import Label, largest
from reportgen.readers.names import Meaning, identify
from reportgen.text import fold
from reportgen.waves.record import PERIODS

_PHRASE = re.compile(r"[^/\\|×;,:\n\t]+")
_WORD_WITH_UNIT = re.compile(r"\w+(?:\s*[(\[]\w+[)\]])?")
_CLEARLY_LARGER = 1.5  # our assumption


def what_rows_are(
    path: Path,
    grid: MatrixBlock,
    down: Sequence[Label],
    across: Sequence[Label],
    how_to_orient: str,
) -> str:
    """Whether the rows are "hs" or "period": by a title, else the corner, else the numbers."""
    if by_title := _rows_by_title(grid):
        return by_title
    by_size, names = _rows_by_size(down, across), _named_in_corner(grid)
    if not names:
        if by_size is None:
            raise bad_input(path, f"it does not say which axis is the height. {how_to_orient}")
        return by_size
    by_corner = "hs" if names[0].quantity == "hs" else "period"
    sizes_mislead = any(name.unit in ("ft", "cm", "mm") for name in names)
    if by_size not in (None, by_corner) and not sizes_mislead:
        raise bad_input(
            path,
            f"the corner '{grid.corner[:40]}' puts {'Hs' if by_corner == 'hs' else 'the periods'} "
            f"down the first column, but the numbers suggest the reverse. {how_to_orient}",
            grid.header_line,
        )
    return by_corner


def period_kind(grid: MatrixBlock) -> str | None:
    """The kind of period that the corner names, or else the title. None if it names several."""
    for names in (_named_in_corner(grid), _named_in(grid.around)):
        if kinds := {name.quantity for name in names if name.quantity in PERIODS}:
            return kinds.pop() if len(kinds) == 1 else None
    return None


def height_unit(grid: MatrixBlock) -> str:
    """The unit beside the height's name, or else in the labels, or else the metre."""
    for name in (*_named_in_corner(grid), *_named_in(grid.around)):
        if name.quantity == "hs" and name.unit:
            return name.unit
    in_labels = re.search(r"\d ?(ft|cm|mm)\b", " ".join([*grid.header, *grid.row_labels]))
    return in_labels[1] if in_labels else "m"


def labelled_edge(grid: MatrixBlock) -> str | None:
    """Which edge of its class a label is, "lower" or "upper", if the table says."""
    said = re.search(r"\b(lower|upper) (bound|edge|limit)", fold(f"{grid.around} {grid.corner}"))
    return said[1] if said else None


def _rows_by_title(grid: MatrixBlock) -> str | None:
    """What the text above the block says, as in "Rows: Hs"."""
    said = re.search(r"\brows?\W+(\w+)", fold(grid.around))
    quantity = identify(said[1]).quantity if said else None
    return "hs" if quantity == "hs" else "period" if quantity in PERIODS else None


def _rows_by_size(down: Sequence[Label], across: Sequence[Label]) -> str | None:
    """Periods in seconds run well past heights in metres, in all but odd tables."""
    if largest(across) >= _CLEARLY_LARGER * largest(down):
        return "hs"
    return "period" if largest(down) >= _CLEARLY_LARGER * largest(across) else None


def _named_in_corner(grid: MatrixBlock) -> list[Meaning]:
    """The heights and periods that the corner names. The rows' comes first."""
    axes = ("hs", "tm", "period", *PERIODS)
    return [name for name in _named_in(grid.corner) if name.quantity in axes]


def _named_in(text: str) -> list[Meaning]:
    """The meaning of each phrase of a text, or of the words in it such as Hs (m) and Tp."""
    found = []
    for phrase in _PHRASE.findall(re.sub(r"(?i) (x|by|vs\.?|and) ", "/", text)):
        words = map(identify, _WORD_WITH_UNIT.findall(phrase))
        found += [word for word in words if word.quantity in ("hs", *PERIODS)] or [identify(phrase)]
    return found
