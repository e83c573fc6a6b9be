"""The pictures of the author's chapters, checked and made ready for every format."""

import base64
import io
import re
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from xml.etree import ElementTree

from reportgen import limits
from reportgen.errors import bad_input
from reportgen.render.logo import open_bitmap
from reportgen.text import read_bytes

TEXT_WIDTH_MM = 170
_TALLEST_MM = 110  # so that a picture that moves to the next page leaves no large gap
_LEAST_DPI = 96  # a small picture is not enlarged
_MOST_PIXELS = 2000  # 300 dpi across the page
_PIXELS = {"in": 96, "cm": 96 / 2.54, "mm": 96 / 25.4, "pt": 96 / 72, "pc": 16}  # in each unit
_OTHER_FILE = re.compile(r"""(?:url\(|@import)(?![\s"']*(?:#|data:|url\())""")


@dataclass(frozen=True)
class OwnPicture:
    """A picture as a data: address, and its size on paper."""

    address: str
    width_mm: float
    height_mm: float

    @property
    def percent(self) -> int:
        """Its width, as a share of the text's."""
        return max(round(100 * self.width_mm / TEXT_WIDTH_MM), 1)


class _UnfitError(Exception):
    """Why a file cannot be shown."""


def read_picture(path: Path) -> OwnPicture:
    """A PNG, JPEG or SVG file."""
    try:
        return _picture(read_bytes(path, limits.PICTURE_BYTES), path.suffix.lower() == ".svg")
    except _UnfitError as error:
        raise bad_input(path, str(error)) from None
    except (OSError, SyntaxError, ValueError, LookupError, ZeroDivisionError):
        raise bad_input(path, "the picture cannot be read. Give a PNG, JPEG or SVG file.") from None


@lru_cache(maxsize=16)
def _picture(data: bytes, is_svg: bool) -> OwnPicture:
    if is_svg:
        kind, ratio, most_mm = "svg+xml", _ratio_of_svg(data), float(TEXT_WIDTH_MM)
    else:
        kind, data, (across, down) = _bitmap(data)
        ratio, most_mm = across / down, across * 25.4 / _LEAST_DPI
    width = min(most_mm, TEXT_WIDTH_MM, _TALLEST_MM * ratio)
    address = f"data:image/{kind};base64,{base64.b64encode(data).decode()}"
    return OwnPicture(address, width, width / ratio)


def _ratio_of_svg(data: bytes) -> float:
    """An SVG's width over its height.

    An SVG that needs another file is refused, since no format would load that file.
    """
    root = ElementTree.fromstring(data)
    if not root.tag.endswith("}svg"):
        raise ValueError("not an SVG")
    for element in root.iter():
        links = [value for name, value in element.items() if name.endswith("href")]
        is_linked = any(not link.startswith(("#", "data:")) for link in links)
        styles = [*element.attrib.values(), element.tag.endswith("}style") and element.text]
        if (is_linked and not element.tag.endswith("}a")) or any(
            _OTHER_FILE.search(style) for style in styles if style
        ):
            raise _UnfitError(
                "this SVG refers to another file or to an address. Save it again with its "
                "pictures and fonts embedded, or as a PNG file."
            )
    size = root.get("viewBox") or f"{root.get('width', '3')} {root.get('height', '2')}"
    lengths = re.findall(r"([\d.]+(?:[eE][+-]?\d+)?)([a-z]*)", size)
    *_corner, width, height = (float(number) * _PIXELS.get(unit, 1) for number, unit in lengths)
    return width / height


def _bitmap(data: bytes) -> tuple[str, bytes, tuple[int, int]]:
    """A PNG or JPEG turned upright, shrunk to print size and stripped of its metadata."""
    from PIL import Image, ImageOps

    if (opened := open_bitmap(data)) is None:
        raise _UnfitError(
            f"the picture is over the limit of {limits.LOGO_PIXELS:,} pixels. Save a smaller copy."
        )
    kind, data = opened
    image = ImageOps.exif_transpose(Image.open(io.BytesIO(data)))
    image = image.convert("RGBA" if image.has_transparency_data else "RGB")
    image.thumbnail((_MOST_PIXELS, _MOST_PIXELS))
    out = io.BytesIO()
    image.save(out, kind, quality=90, icc_profile=None)
    return kind, out.getvalue(), image.size
