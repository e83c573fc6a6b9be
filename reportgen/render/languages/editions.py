"""A page in one of its languages. The first has the plain file names; others have index.pt.html."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from urllib.parse import unquote

from reportgen import limits
from reportgen.errors import ReportgenError, bad_input
from reportgen.text import read_bytes
from reportgen.words import _, catalogue_files
from reportgen.words.language import Language

FOLDER = "translations"
_SHARED = (".csv", ".json", ".geojson")  # the same in every language
_LINK = re.compile(r'( (?:href|src|srcset)=")([^":#?]+)')


@dataclass(frozen=True)
class Link:
    """A page in some language, for the switch. `name` is the language's own name for itself."""

    code: str
    name: str
    address: str
    is_current: bool


@dataclass(frozen=True)
class Edition:
    """`codes` are all the languages of a page, and `own` the project's catalogues for them."""

    code: str = "en"
    codes: tuple[str, ...] = ("en",)
    own: Mapping[str, bytes] = field(default_factory=dict)

    @property
    def language(self) -> Language:
        """Its sentences and conventions."""
        return _load(self.code, self.own.get(self.code))

    @property
    def is_first(self) -> bool:
        """Whether its files have the plain names."""
        return self.code == self.codes[0]

    @property
    def is_by_model(self) -> bool:
        """Whether its sentences come from a catalogue of ours, which a model translated."""
        return catalogue_files.built_in(self.code) is not None

    @property
    def switch(self) -> list[Link]:
        """The page in each language, if there are several."""
        from babel import Locale

        links = []
        for code in self.codes if len(self.codes) > 1 else ():
            name = Locale.parse(code, sep="-").get_display_name() or code
            page = named("index.html", code, self.codes)
            links.append(Link(code, name[0].upper() + name[1:], page, code == self.code))
        return links

    def named(self, file: str) -> str:
        """What a file of the page is called in this language."""
        return named(file, self.code, self.codes)

    def warnings(self) -> list[str]:
        """That some sentences stay English, if they do."""
        if not (count := catalogue_files.untranslated(self.code, self.own.get(self.code))):
            return []
        values = {"file": f"{FOLDER}/{self.code}.po", "count": count}
        return [_("{file} lacks {count} of the sentences, which stay in English.", **values)]


def named(file: str, code: str, codes: tuple[str, ...]) -> str:
    """A page that is not in a language is offered in its first."""
    if code not in codes[1:] or file.endswith(_SHARED):
        return file
    stem, _dot, ending = file.rpartition(".")
    return f"{stem}.{code}.{ending}"


def relinked(html: bytes, rename: Callable[[str], bool], code: str) -> bytes:
    """Point a page's links at the files of its language, whichever templates wrote them.

    `rename` says whether a plain relative path has a twin in that language. A link with `hreflang`
    has chosen its own.
    """

    def link(found: re.Match[str]) -> str:
        path = found[2]
        return found[1] + (named(path, code, ("", code)) if rename(unquote(path)) else path)

    def tag(found: re.Match[str]) -> str:
        return found[0] if " hreflang=" in found[0] else _LINK.sub(link, found[0])

    return re.sub(r"<(?:a|area|img|source|script|link)\b[^>]*>", tag, html.decode()).encode()


def catalogues(codes: tuple[str, ...], folder: Path) -> dict[str, bytes]:
    """The project's own, from `translations/` beside the site files or beside their folder."""
    found = {}
    for code in codes:
        places = (home / FOLDER / f"{code}.po" for home in (folder, folder.resolve().parent))
        if path := next((path for path in places if path.is_file()), None):
            found[code] = read_bytes(path, limits.LOGO_BYTES)
            require_known(code)
            try:
                catalogue_files.read(found[code])
            except catalogue_files.CatalogueError as error:
                raise bad_input(path, *error.args) from None
        elif not (catalogue_files.is_english(code) or catalogue_files.built_in(code)):
            raise ReportgenError(
                _(
                    "There is no catalogue for the language '{code}'. Choose en, pt or es, or "
                    "start one with 'reportgen catalogue {code}'.",
                    code=code,
                )
            )
        elif "-" in code:
            require_known(code)
    return found


def require_known(code: str) -> None:
    """Refuse a language whose conventions Babel lacks."""
    from babel import localedata

    if not localedata.exists(catalogue_files.locale_of(code)):
        problem = _("'{code}' is no language whose numbers and dates are known.", code=code)
        raise ReportgenError(problem)


@lru_cache(maxsize=16)
def _load(code: str, own: bytes | None) -> Language:
    return catalogue_files.load(code, own)
