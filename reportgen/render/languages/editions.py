"""A page in one of its languages. The first has the plain file names; others have index.pt.html."""

import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from urllib.parse import unquote

from reportgen import limits
from reportgen.errors import ReportgenError, bad_input, located
from reportgen.text import read_bytes
from reportgen.words import _, _n, catalogue_files
from reportgen.words.language import Language

FOLDER = "translations"
_MOST_NAMED = 10  # of the translations in one catalogue that are not used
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
    """One language of a page.

    `codes` are all the languages of the page, and `own` the project's catalogues for them.
    """

    code: str = "en"
    codes: tuple[str, ...] = ("en",)
    own: Mapping[str, bytes] = field(default_factory=dict)
    # For each language, the names of the files that seem to be its catalogue. The file that was
    # read into `own` comes first.
    files: Mapping[str, tuple[str, ...]] = field(default_factory=dict)

    @property
    def language(self) -> Language:
        """The language's sentences and conventions."""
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
        """Warnings that sentences stay in English, or that parts are not set right to left."""
        found: list[str] = []
        if count := catalogue_files.untranslated(self.code, self.own.get(self.code)):
            file = f"{FOLDER}/{self.files.get(self.code, [f'{self.code}.po'])[0]}"
            values = {"file": file, "count": count}
            found += [_("{file} lacks {count} of the sentences, which stay in English.", **values)]
        if self.language.is_set_from_the_right:
            warning = _(
                "The pages and the PDF in '{code}' are set from right to left, but the figures and "
                "the Word file are not. Check the order of numbers, units and Latin words, above "
                "all in the PDF.",
                code=self.code,
            )
            found.append(warning)
        elif catalogue_files.runs_from_the_right(self.code):
            warning = _(
                "The language '{code}' runs from right to left, but the report is set from the "
                "left until most of its sentences are translated.",
                code=self.code,
            )
            found.append(warning)
        return found

    def passed_over(self, overrides: Path | None) -> list[str]:
        """The project's files and translations for this language that are not used, and why."""
        names = [f"{FOLDER}/{name}" for name in self.files.get(self.code, ())]
        found: list[str] = []
        if (own := self.own.get(self.code)) is not None and names:
            file, unused = names.pop(0), catalogue_files.passed_over(own, _text_of(overrides))
            found += [located(file, why, line) for line, why in unused[:_MOST_NAMED]]
            if (count := len(unused) - _MOST_NAMED) > 0:
                more = _n(
                    "there is {count} more problem.", "there are {count} more problems.", count
                )
                found.append(located(file, more))
        wanted = f"{FOLDER}/{self.code}.po"
        for name in names:
            warning = _(
                "{file} is not used, since the language '{code}' takes one catalogue, {wanted}.",
                file=name,
                code=self.code,
                wanted=wanted,
            )
            found.append(warning)
        return found


def _text_of(templates: Path | None) -> str:
    texts = []
    for path in sorted(templates.rglob("*.j2")) if templates else ():
        with suppress(OSError):
            texts.append(path.read_text(encoding="utf-8", errors="replace"))
    return "\n".join(texts)


def named(file: str, code: str, codes: tuple[str, ...]) -> str:
    """A file's name in a language. It is the plain name for a language that the page lacks."""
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


def edition_for(codes: tuple[str, ...], folder: Path | None) -> Edition:
    """A page in the first of its languages, with the catalogues of the project in a folder."""
    files = {}
    for code in codes:
        used = [path for path in [own_catalogue(code, folder)] if path]
        others = [own_catalogue(other, folder) for other in codes]
        language = re.compile(rf"{code.partition('-')[0]}([-_. ].*)?\.pot?(\.txt)?", re.IGNORECASE)
        alike = [p for p in _files(folder) if language.fullmatch(p.name) and p not in others]
        if paths := used + alike:
            files[code] = tuple(path.name for path in paths)
    return Edition(codes[0], codes, catalogues(codes, folder), files)


def with_languages(edition: Edition, codes: Iterable[str], folder: Path) -> Edition:
    """The same page in further languages. One with no catalogue at hand stays English."""
    more = tuple(code for code in codes if code not in edition.codes)
    own = catalogues(tuple(code for code in more if own_catalogue(code, folder)), folder)
    return replace(edition, codes=edition.codes + more, own={**edition.own, **own})


def _files(folder: Path | None) -> list[Path]:
    """The files in `translations/` beside the site files, and then beside their folder."""
    homes = (folder, folder.resolve().parent) if folder else ()
    return [path for home in homes for path in sorted((home / FOLDER).glob("*")) if path.is_file()]


def own_catalogue(code: str, folder: Path | None) -> Path | None:
    """The project's file for a language. Editors spell pt-BR.po as pt_BR.po, which will do."""
    files, name = _files(folder), f"{code}.po"
    spelt = (path for path in files if path.name.lower().replace("_", "-") == name.lower())
    return next((path for path in files if path.name == name), next(spelt, None))


def catalogues(codes: tuple[str, ...], folder: Path | None) -> dict[str, bytes]:
    """The content of the project's own catalogues, by language."""
    found = {}
    for code in codes:
        if path := own_catalogue(code, folder):
            found[code] = read_bytes(path, limits.LOGO_BYTES)
            require_known(code)
            try:
                catalogue_files.check(found[code])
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
