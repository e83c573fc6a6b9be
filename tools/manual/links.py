"""Finding the broken links and anchors in Markdown pages, and in a rendered website."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from html.parser import HTMLParser
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote, urlsplit

from markdown_it import MarkdownIt

from manual.markdown import anchor


class Links(NamedTuple):
    """What a page links to, and the ids in it that a link may name."""

    targets: list[str]
    ids: set[str]


class _Tags(HTMLParser):
    def __init__(self, html: str) -> None:
        super().__init__()
        self.found = Links([], set())
        self.feed(html)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        for name, value in attrs:
            if value and name in ("href", "src"):
                self.found.targets.append(value)
            elif value and name == "id":
                self.found.ids.add(value)


def _in_html(page: Path) -> Links:
    return _Tags(page.read_text(encoding="utf-8")).found


def _in_markdown(page: Path) -> Links:
    parser = MarkdownIt().enable("table")
    tokens = parser.parse(page.read_text(encoding="utf-8"))
    found, seen = _Tags(parser.renderer.render(tokens, parser.options, {})).found, Counter[str]()
    for n, token in enumerate(tokens):
        if token.type == "heading_open":
            parts = [one for one in tokens[n + 1].children or () if one.type != "html_inline"]
            id = anchor("".join(one.content for one in parts))
            found.ids.add(f"{id}-{seen[id]}" if seen[id] else id)
            seen[id] += 1
    return found


_READERS: dict[str, Callable[[Path], Links]] = {".md": _in_markdown, ".html": _in_html}


def broken(pages: Iterable[Path]) -> Iterator[str]:
    """A line for each link to a file or an anchor that is missing. Other hosts are not asked."""
    read = cache(lambda page: _READERS[page.suffix](page))
    for page in pages:
        for target in dict.fromkeys(read(page.resolve()).targets):
            url = urlsplit(target)
            if url.scheme or url.netloc:
                continue
            file = (page.parent / unquote(url.path) if url.path else page).resolve()
            id = unquote(url.fragment)
            if url.path.startswith("/") or not file.exists():
                yield f"{page}: {target}: there is no such file."
            elif id and file.suffix in _READERS and id not in read(file).ids:
                yield f"{page}: {target}: that page has no such heading."
