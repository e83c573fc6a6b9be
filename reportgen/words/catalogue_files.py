"""A language from its catalogues: ours, with a project's own laid over it."""

import io
import re
from collections.abc import Iterator
from functools import cache, lru_cache
from gettext import GNUTranslations, NullTranslations
from pathlib import Path
from textwrap import shorten
from typing import TYPE_CHECKING

from reportgen.words.language import ENGLISH, Language
from reportgen.words.messages import PLACEHOLDER, _
from reportgen.words.po_entries import CatalogueError as CatalogueError
from reportgen.words.po_entries import in_order, not_a_line

if TYPE_CHECKING:
    from babel.messages import Catalog

FOLDER = Path(__file__).parent / "catalogues"
RETIRED = FOLDER / "retired"  # sentences that only overrides and stored results still hold
# Cabo Verde writes Portuguese as Portugal does.
_LOCALES = {"en": ENGLISH.locale_name, "pt": "pt_PT", "es": "es_ES"}
_OLD_NOT_NOW, _NOT_NOW = "■ Not now", "▽ Not now"  # release 0.2.0's label, and today's


def built_in(code: str) -> Path | None:
    """Our catalogue for a language, or for the one that it is a variety of."""
    path = FOLDER / f"{code.partition('-')[0]}.po"
    return path if path.is_file() else None


def is_english(code: str) -> bool:
    """Whether a language needs no catalogue."""
    return code.partition("-")[0] == "en"


def locale_of(code: str) -> str:
    """The name of a language's conventions in Unicode's CLDR."""
    return _LOCALES.get(code, code.replace("-", "_"))


def read(content: bytes) -> "Catalog":
    """A catalogue whose every translation has placeholders that its English can fill."""
    from babel.messages import pofile

    text = in_order(_text(content))[0]
    try:
        catalogue = pofile.read_po(io.BytesIO(text.encode()), abort_invalid=True)
    except (pofile.PoFileError, ValueError, LookupError) as error:
        line = getattr(error, "lineno", None)
        raise not_a_line(None if line is None else line + 1) from None
    for line, name in wrong_placeholders(catalogue):
        problem = _(
            "the translation must have the same placeholders as the English, and differs in "
            "{name}.",
            name=name,
        )
        raise CatalogueError(problem, line)
    return catalogue


def _with_todays_labels(catalogue: "Catalog") -> "Catalog":
    """A translation of the signal with its old shape serves for the signal with its new one."""
    old, new = catalogue.get(_OLD_NOT_NOW), catalogue.get(_NOT_NOW)
    if old and old.string and not old.fuzzy and not (new and new.string):
        catalogue.delete(_NOT_NOW)
        catalogue.add(_NOT_NOW, str(old.string).replace(_OLD_NOT_NOW[0], _NOT_NOW[0]))
    return catalogue


def _text(content: bytes) -> str:
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        raise CatalogueError(_("the catalogue is not saved as UTF-8."), None) from None


@lru_cache(maxsize=16)
def check(content: bytes) -> None:
    """Raise what `read` would. All the sites of a project share one reading."""
    read(content)


@lru_cache(maxsize=16)
def passed_over(content: bytes, templates: str = "") -> tuple[tuple[int, str], ...]:
    """The line of each translation that no report will print, and why.

    `templates` is the text of the project's own, which may have sentences that ours lack.
    """
    twice = _("The sentence is translated again further down, and that translation is used.")
    found: list[tuple[int, str]] = [(line, twice) for line in in_order(_text(content))[1]]
    own = _skeleton(templates)
    for message in read(content):
        english, line = forms(message.id), message.lineno or 0
        if not message.id or not any(forms(message.string)):
            continue
        is_known = (message.context, english[0], message.pluralizable) in _known()
        if not is_known and _skeleton(english[0]) not in own:
            why = _(
                "No report has the sentence '{sentence}', so its translation is not used. Copy "
                "the entry exactly from a new 'reportgen catalogue'.",
                sentence=shorten(english[0], 60, placeholder="…"),
            )
        elif message.fuzzy:
            why = _("The translation is marked as fuzzy, and is not used until that mark is gone.")
        elif not all(forms(message.string)):
            why = _("The translation lacks one of its plural forms, so it is not used.")
        else:
            continue
        found.append((line, why))
    return tuple(sorted(found))


@cache
def _known() -> set[tuple[str | None, str, bool]]:
    """Every sentence, current or retired: its context, its English, and whether it is plural."""
    files = FOLDER / "messages.pot", *RETIRED.glob("*.po")
    messages = (message for file in files for message in read(file.read_bytes()))
    return {(m.context, forms(m.id)[0], m.pluralizable) for m in messages}


def _skeleton(text: str) -> str:
    """A sentence without what a template writes differently: placeholders and line breaks."""
    return " ".join(re.sub(r"\{\{.*?\}\}|\{\w+(:[^{}]*)?\}|\\", "", text).split())


def wrong_placeholders(catalogue: "Catalog") -> Iterator[tuple[int | None, str]]:
    """The line and name of each placeholder that is lost, unknown, or in another format.

    One form of a plural may leave out the count, as in "one year".
    """
    for message in catalogue:
        english = [_placeholders(form) for form in forms(message.id)]
        known, needed = set().union(*english), set.intersection(*english)
        for form in filter(None, forms(message.string) if message.id else ()):
            used, spare = _placeholders(form), {"{count}"} if message.pluralizable else set()
            for name in sorted((used - known) | (needed - used - spare)):
                yield message.lineno, name


def forms(text: object) -> tuple[str, ...]:
    """A message's one form, or its plural forms."""
    return tuple(text) if isinstance(text, list | tuple) else (str(text or ""),)


def _placeholders(text: str) -> set[str]:
    return {found[0] for found in PLACEHOLDER.finditer(text)}


def load(code: str, own: bytes | None = None) -> Language:
    """A sentence comes from the project's catalogue, else from ours, else stays English."""
    if code == "en" and own is None:
        return ENGLISH
    ours = built_in(code)
    texts = [own, *(path.read_bytes() for path in ((ours, RETIRED / ours.name) if ours else ()))]
    layers = [_compiled(_with_todays_labels(read(text)), code) for text in texts if text]
    for layer in layers[1:]:
        layers[0].add_fallback(layer)
    # English is jumbled in a right-to-left page, so a page is set that way only if most of it is
    # translated.
    turned = runs_from_the_right(code) and 2 * untranslated(code, own) < untranslated(code, None)
    return Language(locale_of(code), layers[0] if layers else NullTranslations(), turned)


def runs_from_the_right(code: str) -> bool:
    """Whether a language is written from right to left, as Arabic, Hebrew and Dhivehi are."""
    if is_english(code) or built_in(code):
        return False
    from babel import Locale

    return Locale.parse(locale_of(code)).text_direction == "rtl"


def _compiled(catalogue: "Catalog", code: str) -> GNUTranslations:
    from babel.messages import mofile

    catalogue.fuzzy = False
    catalogue.locale = catalogue.locale or locale_of(code)
    for message in [m for m in catalogue if m.id and not all(forms(m.string))]:
        catalogue.delete(message.id, message.context)  # or a plural would be compiled as English
    compiled = io.BytesIO()
    mofile.write_mo(compiled, catalogue)
    compiled.seek(0)
    return GNUTranslations(compiled)


def untranslated(code: str, own: bytes | None) -> int:
    """How many of the sentences that a report can print neither catalogue has."""
    if is_english(code) or built_in(code):
        return 0
    theirs = _with_todays_labels(read(own or b""))
    done = {(m.context, m.id) for m in theirs if all(forms(m.string)) and not m.fuzzy}
    english = read((FOLDER / "messages.pot").read_bytes())
    needed = (m for m in english if m.id and can_reach_a_report(m.locations))
    return sum((m.context, m.id) not in done for m in needed)


def can_reach_a_report(locations: list[tuple[str, int]]) -> bool:
    """Whether a message is used outside the command line and its tasks."""
    terminal = tuple(f"reportgen/{name}/" for name in ("cli", "tasks", "sources", "config"))
    return not all(file.startswith(terminal) for file, _line in locations)
