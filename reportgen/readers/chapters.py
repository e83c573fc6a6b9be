"""Find and read the author's own chapters, their translations and their pictures."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import unquote

from reportgen import limits
from reportgen.config.site import Site
from reportgen.errors import bad_input
from reportgen.readers.paths import find_file
from reportgen.text import decode, read_bytes

if TYPE_CHECKING:
    from markdown_it import MarkdownIt

_NAME = re.compile(r"(.+?)(\.md\.j2|\.md\.jinja|\.j2|\.jinja|\.md|\.markdown)", re.IGNORECASE)
_REMOTE = re.compile(r"[A-Za-z][\w+.-]+:|//|\\\\")  # one letter before a colon is a drive
_CODE_OR_COMMENT = re.compile(
    r"^[ \t>]*(?P<fence>`{3,}|~{3,})[^\n`]*\n.*?(?:^[ \t>]*(?P=fence)[`~]*|\Z)"
    r"|\\."
    r"|(?<!`)(?P<ticks>`+)(?!`)(?:(?!\n[ \t]*\n).)+?(?<!`)(?P=ticks)(?!`)"
    r"|(?:^[ \t]*|[ \t])?<!--.*?(?:(?P<closed>-->)|\Z)",
    re.MULTILINE | re.DOTALL,
)


def markdown_parser() -> "MarkdownIt":
    """CommonMark with tables, in which HTML is plain text. Callers check each link's address."""
    from markdown_it import MarkdownIt

    parser = MarkdownIt("commonmark", {"html": False}).enable("table")
    vars(parser)["validateLink"] = lambda _address: True
    return parser


def without_comments(text: str, keeps_lines: bool = False) -> str:
    """Markdown without its HTML comments, except those that it shows as code."""

    def kept(found: re.Match[str]) -> str:
        return "\n" * (keeps_lines * found[0].count("\n")) if found["closed"] else found[0]

    return _CODE_OR_COMMENT.sub(kept, text)


def plain_name(words: str) -> str:
    """Words as lower-case ASCII letters and digits, joined by underscores."""
    letters = unicodedata.normalize("NFKD", words).encode("ascii", "ignore").decode()
    return "_".join(re.findall("[a-z0-9]+", letters.lower()))


@dataclass(frozen=True)
class ChapterFile:
    """One of the author's chapters, in one language."""

    path: Path

    @property
    def is_template(self) -> bool:
        """Whether it is run as Jinja. A Markdown file never is."""
        return self.path.suffix.lower() in (".j2", ".jinja")

    @cached_property
    def text(self) -> str:
        """Its content."""
        return decode(read_bytes(self.path, limits.CHAPTER_BYTES), self.path)[0]

    @cached_property
    def pictures(self) -> dict[str, Path]:
        """The file of each picture, by the address that the text gives."""
        parser = markdown_parser()
        if self.is_template:  # whose lines may be indented under a tag
            parser.disable("code")
        found = {}
        for block in parser.parse(without_comments(self.text, keeps_lines=True)):
            for image in (token for token in block.children or () if token.type == "image"):
                address = str(image.attrs["src"])
                found[address] = self._find_picture(unquote(address), (block.map or [0])[0] + 1)
        return found

    def _find_picture(self, name: str, line: int) -> Path:
        if _REMOTE.match(name):
            problem = f"the picture '{name[:60]}' is not a local file. Save it beside this chapter."
            raise bad_input(self.path, problem, line)
        path = self.path.parent / name.replace("\\", "/")
        if not path.is_file():
            problem = f"there is no picture '{name}'. Its path is relative to this chapter's file."
            raise bad_input(self.path, problem, line)
        return path


@dataclass(frozen=True)
class OwnChapter:
    """An entry of `chapters.add`."""

    id: str
    after: str | None
    path: Path

    def in_language(self, code: str) -> ChapterFile:
        """The chapter's file in a language.

        For pt-BR that is permits.pt-BR.md, or else permits.pt.md, or else permits.md.
        """
        name = _NAME.fullmatch(self.path.name)
        assert name
        codes = code, code.partition("-")[0]
        paths = (self.path.with_name(f"{name[1]}.{one}{name[2]}") for one in codes)
        return ChapterFile(next((path for path in paths if path.is_file()), self.path))


def own_chapters(site: Site) -> Iterator[OwnChapter]:
    """The chapters that a site adds, in the order listed."""
    for index, added in enumerate(site.chapters.add):
        place = ("chapters", "add", index, "file")
        path = find_file(site, place, added.file)
        if not (name := _NAME.fullmatch(path.name)):
            problem = "is neither Markdown nor Jinja. Give a file that ends in .md or .md.j2."
            raise site.error(place, f"'{added.file}' {problem}")
        id = plain_name(added.id or name[1]) or f"chapter_{index + 1}"
        yield OwnChapter(id, added.after, path)


def chapter_files(site: Site) -> list[Path]:
    """The text and the pictures of those chapters, in every language of the site."""
    files = dict.fromkeys(
        one.in_language(code) for one in own_chapters(site) for code in site.codes
    )
    return [path for file in files for path in (file.path, *file.pictures.values())]
