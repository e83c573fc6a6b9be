"""Warnings of what a page leaves out or draws wrongly."""

import base64
import html
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence

from reportgen.render import pdf
from reportgen.render.brand import Brand
from reportgen.words import Message, _, _n

_MOST_OF_A_KIND = 5
_MOST_LETTERS = 12
# These match WeasyPrint's log. What none of them matches is passed on as it is.
_NO_GLYPH = re.compile(r"(?s)\.notdef glyph .*\(U\+([0-9A-F]+)\)")
_NO_PICTURE = re.compile(r"Failed to (?:load image at|render SVG image) ['\"]?([^\s'\"]*)")
_POSITION = re.compile(r" at (\d+):\d+")
_HARMLESS = re.compile(r"Using fontTools instead|Unable to subset .* with HarfBuzz")

_CSS_ASIDES = re.compile(
    r"""(?s)/\*.*?\*/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|url\([^)'"]*\)"""
)
_SVG_TEXT = re.compile(r"(?s)<text\b[^>]*>(.*?)</text>")
# From Devanagari to Myanmar, then Khmer and Mongolian: their letters join or change places.
_SHAPED = re.compile("[\u0900-\u109f\u1780-\u18af]")


def of_pdf(heard: Sequence[str], brand: Brand, sheets: Mapping[str, str]) -> list[Message]:
    """The PDF engine's complaints as warnings. `sheets` are the user's stylesheets, by name."""
    warnings, explained = [], set()
    for name, css in sheets.items():
        complaints = pdf.stylesheet_complaints(css)
        explained |= {_POSITION.sub("", text) for text in complaints}
        warnings += _first_few([_rule(name, text) for text in complaints])
    letters, others = [], []
    for text in dict.fromkeys(heard):
        if found := _NO_GLYPH.match(text):
            letters.append(chr(int(found[1], 16)))
        elif found := _NO_PICTURE.match(text):
            others.append(_picture(found[1], brand))
        elif not _HARMLESS.match(text) and _POSITION.sub("", text) not in explained:
            others.append(_("The PDF engine reports: {complaint}", complaint=_brief(text)))
    if letters:
        shown = " ".join(map(_shown, letters[:_MOST_LETTERS]))
        shown += " …" if len(letters) > _MOST_LETTERS else ""
        boxes = _n(
            "No font on this machine has {count} character of the report ({letters}), so the "
            "PDF shows a box. Install a font that has it, such as one of the Noto family, and "
            "build with --force.",
            "No font on this machine has {count} characters of the report ({letters}), so the "
            "PDF shows boxes. Install a font that has them, such as one of the Noto family, "
            "and build with --force.",
            len(letters),
            letters=shown,
        )
        warnings.append(boxes)
    return warnings + _first_few(others)


def of_lettering(figures: Iterable[str], brand: Brand) -> list[Message]:
    """Warnings of labels that the PDF misspells.

    WeasyPrint sets the text of an SVG picture one letter at a time, from left to right.
    """
    warnings = []
    if labels := [*dict.fromkeys(label for svg in figures for label in _shaped_labels(svg))]:
        warnings.append(
            _(
                "The figures of the PDF cannot join letters or set them from right to left, so "
                "they misspell labels such as {labels:and}. Its text and tables are right, and so "
                "is the web page. For the PDF, write such names in Latin letters.",
                labels=labels[:3],
            )
        )
    if _shaped_labels(_logo_svg(brand)):
        warnings.append(
            _(
                "The PDF cannot join the letters of the logo {file} or set them from right to "
                "left. Turn its text into outlines, or save it as a PNG file.",
                file=brand.project.logo,
            )
        )
    return warnings


def of_brackets(sheets: Mapping[str, str]) -> list[Message]:
    """Warnings of an unmatched brace or an open comment in a stylesheet.

    It swallows the rules after it, and no engine counts that as an error.
    """
    bare = {name: _CSS_ASIDES.sub("", css) for name, css in sheets.items()}
    return [
        _(
            "The stylesheet {file} has a brace or a comment without its partner, so rules after "
            "it are lost.",
            file=name,
        )
        for name, css in bare.items()
        if css.count("{") != css.count("}") or "/*" in css
    ]


def _rule(sheet: str, complaint: str) -> Message:
    line = _POSITION.search(complaint)
    place = f"{sheet}:{line[1]}" if line else sheet
    return _(
        "The PDF ignores part of the stylesheet {place} ({complaint}). Correct it, or put a rule "
        "that is for the web page alone inside '@media screen'.",
        place=place,
        complaint=_brief(_POSITION.sub("", complaint)).rstrip("."),
    )


def _picture(address: str, brand: Brand) -> Message:
    if address == brand.logo or (address and address[:80] in _logo_svg(brand)):
        return _(
            "The logo {file} cannot be drawn in the PDF, or only in part. Save it again with its "
            "pictures embedded, or as a PNG file.",
            file=brand.project.logo,
        )
    return _("A picture cannot be drawn in the PDF: {address}", address=_brief(address, 60))


def _logo_svg(brand: Brand) -> str:
    kind, _comma, data = (brand.logo or "").partition(",")
    return base64.b64decode(data).decode(errors="replace") if "svg" in kind else ""


def _shaped_labels(svg: str) -> list[str]:
    labels = (html.unescape(re.sub("<[^>]*>", "", text)) for text in _SVG_TEXT.findall(svg))
    return [
        label.strip()
        for label in labels
        if _SHAPED.search(label) or {"R", "AL"} & set(map(unicodedata.bidirectional, label))
    ]


def _first_few(warnings: Sequence[Message]) -> list[Message]:
    distinct = list(dict.fromkeys(warnings))
    if (more := len(distinct) - _MOST_OF_A_KIND) > 0:
        distinct[_MOST_OF_A_KIND:] = [
            _n("The PDF has {count} more such flaw.", "The PDF has {count} more such flaws.", more)
        ]
    return distinct


def _shown(letter: str) -> str:
    return letter if letter.isprintable() else f"U+{ord(letter):04X}"


def _brief(text: str, most: int = 200) -> str:
    """A complaint cut short and put on one line, since it may quote a whole embedded file."""
    text = " ".join(text.split())
    return text if len(text) <= most else f"{text[:most]}…"
