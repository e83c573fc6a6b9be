"""The typeface, embedded so that a page or a figure needs nothing beside it."""

import base64
import io
import logging
from functools import lru_cache

from reportgen.caching.cache import NO_CACHE, Cache
from reportgen.figures.kit.lettering import FONT, FONT_FOLDER

FACES = (("Regular", 400, "normal"), ("Semibold", 600, "normal"), ("It", 400, "italic"))
# Always embedded, so that most reports share one subset and it is cut only once.
_USUAL = frozenset(map(chr, range(32, 127))) | frozenset("\xa0°±²³·×–—‘’“”…−≤≥λνεγρσξω₂†‡íó▲◆▽▼◉")


def font_face(weight: int, style: str, url: str) -> str:
    """The CSS rule for one face."""
    face = f'font-family:"{FONT}";font-weight:{weight};font-style:{style}'
    return f"@font-face{{{face};src:url({url})}}"


@lru_cache(maxsize=32)
def _subset(face: str, letters: str) -> str:
    from fontTools import subset
    from fontTools.ttLib import TTFont

    logging.getLogger("fontTools").setLevel(logging.ERROR)
    options = subset.Options(
        hinting=False, layout_features=[], notdef_outline=True, name_IDs=[0, 1, 2, 13]
    )
    options.drop_tables += ["GSUB", "GPOS", "GDEF", "BASE"]
    font = TTFont(FONT_FOLDER / f"SourceSansPro-{face}.ttf", recalcTimestamp=False, lazy=True)
    cutter = subset.Subsetter(options)
    cutter.populate(unicodes=sorted(map(ord, letters)))
    cutter.subset(font)
    font.flavor = "woff"
    out = io.BytesIO()
    font.save(out)
    font.close()
    return "data:font/woff;base64," + base64.b64encode(out.getvalue()).decode()


def embedded_css(text: str, faces: int = len(FACES), cache: Cache = NO_CACHE) -> str:
    """CSS rules that embed the first few font faces, with the letters that a text needs."""
    letters = "".join(sorted(_USUAL | frozenset(text) - frozenset("\n\t")))
    return "".join(
        font_face(w, s, cache.text(_subset, face, letters)) for face, w, s in FACES[:faces]
    )


def with_font(svg: str, cache: Cache = NO_CACHE) -> str:
    """A figure that carries its font, since an image cannot use the page's."""
    return svg.replace("</style>", f"{embedded_css(svg, 1, cache)}</style>", 1)
