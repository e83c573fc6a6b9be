"""Tables of data, with columns as wide as their contents need."""

import re
from collections.abc import Sequence

from reportgen.render.document import Column, Rows
from reportgen.render.word.nodes import TEXT_WIDTH, Node, attributes, legal, node, paragraph, text
from reportgen.render.word.styles import CELL_MARGIN

_LETTER = 96  # a little over a digit of 9-point Calibri, in twentieths of a point
_LONGEST_WORD = 22  # a longer one, such as a checksum, is broken
_NAME, _NUMBER = 14, 24  # a cell of so many letters stays on one line
_SHORT = 8  # a table of so many rows stays on one page


def _width(words: str) -> float:
    letters = sum(0.55 if c in " ,.:()/fijlrtI" else 1.6 if c in "mwMW%" else 1 for c in words)
    return letters * _LETTER + 2 * CELL_MARGIN + 30


def _widest_word(words: str) -> float:
    return max(_width(word[:_LONGEST_WORD]) for word in re.split(" |(?<=-)", legal(words)))


def shares(columns: Sequence[Column], cells: Rows) -> list[float]:
    """Share out the width among the columns, as a browser does.

    Whole words come first, then short cells on one line, and what is left goes to long lines.
    """
    words, least, most = [], [], []
    for n, column in enumerate(columns):
        head, body = [column.heading, column.unit], [row[n].text for row in cells]
        whole = [it for it in body if len(it) <= (_NUMBER if column.numeric else _NAME)]
        words.append(max(map(_widest_word, head + body)))
        least.append(max([words[-1], *map(_width, whole)]))
        most.append(max(map(_width, head + body)))
    widths = most if sum(most) <= TEXT_WIDTH else words
    for narrow, wide in ((words, least), (least, most)):
        if sum(narrow) <= TEXT_WIDTH < sum(wide):
            part = (TEXT_WIDTH - sum(narrow)) / (sum(wide) - sum(narrow))
            widths = [low + part * (high - low) for low, high in zip(narrow, wide, strict=True)]
    return [width / sum(widths) for width in widths]


def table(columns: Sequence[Column], cells: Rows) -> Node:
    """A table whose header repeats on each page, and that leaves no row or two alone on one."""

    def row(style: str, contents: Sequence[Sequence[Node]]) -> list[object]:
        blocks = ([paragraph(style, *inlines)] for inlines in contents)
        return [attributes(), [[attributes(), node("AlignDefault"), 1, 1, it] for it in blocks]]

    def style(n: int) -> str:
        after = len(cells) - 1 - n
        kept = after and (len(cells) <= _SHORT or n < 2 or after < 3)
        return "Table Text Kept" if kept else "Table Text"

    headings = [
        [text(c.heading), *([node("LineBreak"), text(c.unit, "Unit")] if c.unit else [])]
        for c in columns
    ]
    body = [row(style(n), [[text(cell.text)] for cell in line]) for n, line in enumerate(cells)]
    specs = [
        [node("AlignRight" if column.numeric else "AlignLeft"), node("ColWidth", round(share, 4))]
        for column, share in zip(columns, shares(columns, cells), strict=True)
    ]
    head, foot = [attributes(), [row("Table Head", headings)]], [attributes(), []]
    bodies = [[attributes(), 0, [], body]]
    return node("Table", [attributes(), [None, []], specs, head, bodies, foot])
