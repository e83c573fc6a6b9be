"""Dark colours for a project, unless its own templates count on a white page."""

import colorsys
import re
from pathlib import Path

from reportgen.render.templating import static_text

_SHEETS = ("base.css", "screen.css", "custom.css")
_SETS_COLOUR = re.compile(r"(?<![\w-])(?:color|background|background-color)\s*:", re.IGNORECASE)
_COMMENT = re.compile(r"(?s)/\*.*?\*/")
_INK_LUMINANCE = 0.45  # our choice: 6 to 1 against the lightest ground in dark.css


def has_dark(overrides: Path | None) -> bool:
    """Whether the pages get dark colours.

    Colours that a user chose for a white page could be unreadable on a dark one.
    """
    if overrides is None:
        return True
    if (overrides / "static/dark.css").is_file():
        return bool(_COMMENT.sub("", static_text(overrides, "dark.css")).strip())
    own = [overrides / "static" / name for name in _SHEETS]
    own += overrides.glob("layouts/*.html.j2")
    files = [path for path in own if path.is_file() and path.name != "print.html.j2"]
    texts = [path.read_bytes().replace(b"\0", b"").decode("latin-1") for path in files]
    text = _COMMENT.sub("", "".join(texts))
    return "prefers-color-scheme" in text or not _SETS_COLOUR.search(text)


def kept_light(css: str) -> str:
    """The rules, with those for a dark page never applying."""
    return css.replace("(prefers-color-scheme: dark)", "(max-width: 0px)")


def ink(colour: str) -> str:
    """A colour with its hue kept, made light enough for text on a dark page."""
    hue, lightness, saturation = colorsys.rgb_to_hls(*(v / 255 for v in bytes.fromhex(colour[1:])))
    while _luminance(rgb := colorsys.hls_to_rgb(hue, lightness, saturation)) < _INK_LUMINANCE:
        lightness += 0.01
    return "#" + bytes(round(255 * value) for value in rgb).hex()


def _luminance(rgb: tuple[float, float, float]) -> float:
    """Relative luminance, as WCAG 2.2 defines it."""
    red, green, blue = (v / 12.92 if v <= 0.04045 else ((v + 0.055) / 1.055) ** 2.4 for v in rgb)
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue
