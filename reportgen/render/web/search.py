"""The search index: the text of all reports, as one script for each language.

It is a script because a page opened from a folder cannot fetch. The text is read from the finished
pages, so it also covers those of another release or another layout.
"""

import json
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from html import unescape
from typing import Any
from urllib.parse import quote

from reportgen.analysis.coast.overview import Entry

_PAGE = re.compile(r"index(?:\.([\w-]+))?\.html")
_ASKS_FOR = re.compile(r'<form [^>]*data-source="[./]*search\.([\w-]+)\.js"')
_LANGUAGE = re.compile(r'<html\b[^>]* lang="([\w-]+)"')
_UNREAD = re.compile(
    r"(?s)<(style|script|nav|footer|form|dialog)\b.*?</\1>"
    r'|<(a|td|span) class="(?:data|n|code|number)"[^>]*>.*?</\2>'
)
_NUMBERED_TABLE = re.compile(
    r'(?s)<thead><tr><th scope="col" class="n">([^<]*)<small>([^<]*)</small>.*?</table>'
)
_ROW_NUMBER = re.compile(r'<tr><td class="n"[^>]*>([^<]*)</td>')
_HEADING = re.compile(r"(?s)(<section\b[^>]*>\s*)?(<h[1-3]\b[^>]*>)(.*?)</h[1-3]>")
_ID = re.compile(r' id="([^"]*)"')
_DESCRIPTION = re.compile(r'(?s)<p class="description">.*?</p>|<dl class="facts">.*?</dl>')
_BLOCK = re.compile(r"</(?:p|li|tr|dd|div|figcaption|h\d)>")
_CELL = re.compile(r"</(?:td|th|dt)>|<br\b[^>]*>")
_TAG = re.compile(r"<[^>]*>")
_SENTENCE_END = re.compile(r"(?<=[.?!]) (?=[^\W\d])")
_NUMBER = re.compile(r"(\d+(?:[.,]\d+)*)")


@dataclass(frozen=True)
class _Report:
    folder: str
    files: Sequence[str]
    best: str  # the file to open if it has no page
    title: str
    titles: Mapping[str, str]
    group: str | None = None
    groups: Mapping[str, str] | None = None


def search_files(
    entries: Sequence[Entry], codes: Sequence[str], read: Callable[[str], str]
) -> dict[str, bytes]:
    """A script for each of the index's `codes`, and for any other language that a report is in.

    `read` gives the text of a file by its path in the output.
    """
    reports = [(report, _pages(report, read)) for report in _reports(entries)]
    wanted = sorted({*codes, *(code for _, pages in reports for code in pages)})
    return {f"search.{code}.js": _script(reports, code) for code in wanted}


def languages_of(entries: Sequence[Entry], read: Callable[[str], str]) -> list[str]:
    """The languages in which any report has a page."""
    return sorted({code for report in _reports(entries) for code, *_ in _editions(report, read)})


_Section = tuple[str, str, list[str]]  # anchor, heading, sentences
_Pages = dict[str, tuple[str, list[_Section]]]  # by language: the file, and its sections


def _reports(entries: Iterable[Entry]) -> Iterable[_Report]:
    found = {}
    for one in entries:
        if one.group and (folder := one.group_folder):
            found[folder] = _Report(
                folder, one.group_files, one.group_page, one.group, one.group_names
            )
        titles = one.overview.name, one.names, one.group, one.group_names
        found[one.folder] = _Report(one.folder, one.files, one.page, *titles)
    return found.values()


def _editions(report: _Report, read: Callable[[str], str]) -> Iterator[tuple[str, str, str]]:
    """The language, the file and the HTML of each page. The first language comes first."""
    for name in sorted(report.files, key=lambda name: (name != "index.html", name)):
        if (named := _PAGE.fullmatch(name)) and (html := read(f"{report.folder}/{name}")):
            stated = _ASKS_FOR.search(html) or _LANGUAGE.search(html)
            yield named[1] or (stated[1] if stated else "en"), name, html


def _pages(report: _Report, read: Callable[[str], str]) -> _Pages:
    return {code: (name, list(_sections(html))) for code, name, html in _editions(report, read)}


def _with_row_names(table: re.Match[str]) -> str:
    """A table whose rows are named by numbers gains a line, as in "Return period: 10 years"."""
    numbers = _ROW_NUMBER.findall(table[0])
    names = [number if number == "1" else f"{number} {table[2]}" for number in numbers]
    return f"{table[0]}<p>{table[1].strip()}: {', '.join(names)}</p>"


def _sections(html: str) -> Iterator[_Section]:
    """A page's sections.

    The description comes first, with no anchor. A heading without an anchor starts no section.
    """
    body = _UNREAD.sub(" ", _NUMBERED_TABLE.sub(_with_row_names, html))
    yield "", "", _sentences("".join(_DESCRIPTION.findall(body)))
    body = body.partition("<main")[2].partition("</main>")[0] or body
    marks = [(m, id[1]) for m in _HEADING.finditer(body) if (id := _ID.search(m[2] + (m[1] or "")))]
    ends = [mark.start() for mark, _ in marks[1:]] + [len(body)]
    for (mark, anchor), end in zip(marks, ends, strict=False):
        yield unescape(anchor), _words(mark[3]), _sentences(body[mark.end() : end])


def _words(html: str) -> str:
    return " ".join(unescape(_TAG.sub("", _CELL.sub(" ", html))).split())


def _sentences(html: str) -> list[str]:
    blocks = filter(None, map(_words, _BLOCK.split(html)))
    return [sentence for block in blocks for sentence in _SENTENCE_END.split(block)]


def _script(reports: Sequence[tuple[_Report, _Pages]], code: str) -> bytes:
    """Reports differ mostly in their numbers, so the words between those are stored once.

    A sentence becomes the place of its words in `phrases`, then its numbers, parted by spaces.
    """
    phrases: dict[tuple[str, ...], int] = {}

    def packed(sentence: str) -> int | str:
        parts = _NUMBER.split(sentence)
        place = phrases.setdefault(tuple(parts[::2]), len(phrases))
        return " ".join([str(place), *parts[1::2]]) if parts[1:] else place

    rows: list[dict[str, Any]] = []
    for report, pages in reports:
        language = code if code in pages else next(iter(pages), code)
        file, sections = pages.get(language, (report.best, []))
        rows.append(
            {
                "address": quote(f"{report.folder}/{file}"),
                "language": language,
                "title": report.titles.get(code, report.title),
                "names": [report.title, *report.titles.values()],
                "groups": [*filter(None, [report.group]), *(report.groups or {}).values()],
                "group": (report.groups or {}).get(code, report.group),
                "sections": [
                    [anchor, *map(packed, [heading, *sentences])]
                    for anchor, heading, sentences in sections or [("", "", [])]
                ],
            }
        )
    data = json.dumps({"phrases": list(phrases), "reports": rows}, separators=(",", ":"))
    return f"window.reportgenSearch={data};\n".encode()
