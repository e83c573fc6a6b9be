"""The entries of a catalogue's text, checked line by line.

Babel passes over much without a word: it cuts a letter from a line that lacks its closing quote,
and keeps the first of two translations. So the text is checked and put in order first.
"""

import gettext
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field

from reportgen.words.messages import _

_LINE = re.compile(r"(msgctxt|msgid_plural|msgid|msgstr(?: ?\[\d+\])?)?\s*(.*)")
_RULE = re.compile(r"nplurals\s*=\s*([1-6])\s*;\s*plural\s*=\s*([^;]+?)[\s;]*")
_UNFILLED = "nplurals=INTEGER"  # in the header of gettext's templates


class CatalogueError(ValueError):
    """A catalogue cannot be used. Its arguments are the problem, and the line if known."""


@dataclass
class Entry:
    """A sentence and its translation. Lines count from 1, and `rows` has its comments too."""

    line: int = 0
    rows: list[int] = field(default_factory=list)
    parts: dict[str, str] = field(default_factory=dict)  # by keyword, as typed between the quotes

    @property
    def key(self) -> tuple[str | None, str]:
        """Its context and its English."""
        return self.parts.get("msgctxt"), self.parts.get("msgid", "")

    @property
    def translation(self) -> list[str]:
        """Its forms that are filled in."""
        return [text for name, text in self.parts.items() if name.startswith("msgstr") and text]


def not_a_line(line: int | None) -> CatalogueError:
    """The error for a line that is out of place."""
    problem = _(
        'this is not a catalogue\'s line. Write msgid "English", and msgstr "yours" under it.'
    )
    return CatalogueError(problem, line)


def in_order(text: str) -> tuple[str, list[int]]:
    """The text with a plain header and each sentence once, and the lines of overruled translations.

    Of several translations the last counts. Every entry stays on its line.
    """
    lines = re.split(r"\r\n|\r|\n", text)
    kept: dict[tuple[str | None, str], Entry] = {}
    overruled = []
    for entry in list(_entries(lines)):
        earlier = kept.setdefault(entry.key, entry)
        if earlier is not entry:
            winner, loser = (entry, earlier) if entry.translation else (earlier, entry)
            if entry.key[1] and loser.translation not in ([], winner.translation):
                overruled.append(loser.line)
            kept[entry.key] = winner
            _erase(lines, loser)
    if header := kept.get((None, "")):
        plain = _plain_header(header, lines)
        _erase(lines, header)
        lines[header.line - 1 : header.line + 1] = 'msgid ""', f'msgstr "{plain}"'
    return "\n".join(lines), overruled


def _erase(lines: list[str], entry: Entry) -> None:
    for row in entry.rows:
        lines[row - 1] = ""


def _entries(lines: list[str]) -> Iterator[Entry]:
    entry, keyword, comments = Entry(), "", list[int]()
    for number, line in enumerate(map(str.strip, lines), 1):
        if not line or line.startswith("#"):
            comments.append(number)
            continue
        word, quoted = found.groups() if (found := _LINE.fullmatch(line)) else (None, "")
        if word in ("msgctxt", "msgid") and "msgid" in entry.parts:
            yield _whole(entry)
            entry = Entry()
        is_first = word in ("msgctxt", "msgid")
        if not (is_first or "msgid" in entry.parts or (keyword and not word)):
            raise not_a_line(number)
        if not word and '"' not in quoted:
            raise not_a_line(number)
        if word in entry.parts:
            problem = _("this sentence has a {word} already. Keep one.", word=word)
            raise CatalogueError(problem, number)
        keyword = word or keyword
        entry.parts[keyword] = entry.parts.get(keyword, "") + _unquoted(quoted, number)
        entry.line = number if word == "msgid" else entry.line
        entry.rows += [*comments, number]
        comments = []
    if entry.parts:
        yield _whole(entry)


def _whole(entry: Entry) -> Entry:
    if not any(name.startswith("msgstr") for name in entry.parts):
        raise not_a_line(entry.line or entry.rows[-1])
    return entry


def _unquoted(quoted: str, line: int) -> str:
    """The text between the quotes. Pairs of quotes inside pass, since they print as meant."""
    bare = re.sub(r"\\.", "x", quoted)
    if not (bare.startswith('"') and bare.endswith('"')) or bare.count('"') % 2:
        problem = _(
            "the text must stand between two straight double quotes, with nothing after them. "
            "Put a backslash before a quote inside it."
        )
        raise CatalogueError(problem, line)
    return quoted[1:-1]


def _plain_header(header: Entry, lines: list[str]) -> str:
    """A header with only the language and the rule for plurals, so other slips do no harm."""
    from babel import localedata

    text, plain = "".join(header.translation), ""
    language = re.search(r"(?i)(?:^|\\n)\s*Language:\s*([\w-]+)", text)
    if language and localedata.exists(name := language[1].replace("-", "_")):
        plain += f"Language: {name}\\n"
    stated = re.search(r"(?i)Plural-Forms:\s*(.*?)(\\n|$)", text)
    if not stated or not stated[1] or stated[1].startswith(_UNFILLED):
        return plain
    if (rule := _RULE.fullmatch(stated[1])) and _picks_a_form(rule[2], int(rule[1])):
        return f"{plain}Plural-Forms: nplurals={rule[1]}; plural={rule[2]};\\n"
    problem = _(
        "the header's rule for plurals cannot be used. Write it as in "
        "'Plural-Forms: nplurals=2; plural=(n != 1);', or remove it."
    )
    rows = (row for row in header.rows if "plural-forms" in lines[row - 1].lower())
    raise CatalogueError(problem, next(rows, header.line))


def _picks_a_form(rule: str, forms: int) -> bool:
    with suppress(ValueError, SyntaxError, ArithmeticError, RecursionError):
        return set(map(gettext.c2py(rule), range(201))) <= set(range(forms))
    return False
