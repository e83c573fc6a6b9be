"""The pieces of Markdown that the reference pages are made of."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

GENERATED = "<!-- Written by `make reference`."


@dataclass
class Page:
    """A page under way, and the names on it that the source does not describe."""

    title: str
    source: str
    blocks: list[str] = field(default_factory=list)
    undescribed: list[str] = field(default_factory=list)

    def add(self, *blocks: str) -> None:
        """Append headings, paragraphs or tables."""
        self.blocks += [block.strip() for block in blocks if block]

    def meaning(self, name: str, text: str | None) -> str:
        """A description that must exist, on one line."""
        if not text:
            self.undescribed.append(name)
        return one_line(text)

    @property
    def text(self) -> str:
        """The whole page."""
        notice = f"{GENERATED} To change this page, edit {self.source}. -->"
        return "\n\n".join([f"# {self.title}", notice, *self.blocks]) + "\n"


def one_line(text: str | None) -> str:
    """A docstring without its line breaks."""
    return " ".join((text or "").split())


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A table, without any column that is empty in every row."""
    cells = [[cell.replace("|", r"\|") for cell in row] for row in rows]
    used = [n for n in range(len(header)) if any(row[n] for row in cells)]
    lines = ["| " + " | ".join(row[n] for n in used) + " |" for row in (header, *cells)]
    return "\n".join([lines[0], "|" + "---|" * len(used), *lines[1:]]) if cells else ""


def anchor(heading: str) -> str:
    """The id that GitHub gives a heading."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


def either(choices: Iterable[str]) -> str:
    """As in "a, b or c"."""
    *others, last = choices
    return f"{', '.join(others)} or {last}" if others else last
