"""A project's logo, checked once however many sites show it."""

import base64
import io
import warnings
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING
from xml.etree import ElementTree

from reportgen import limits
from reportgen.errors import bad_input
from reportgen.text import read_bytes

if TYPE_CHECKING:
    from PIL.Image import Image


class _UnfitError(Exception):
    """Why a file cannot be the logo."""


def read_logo(path: Path) -> str:
    """The logo as a data: address."""
    try:
        if not path.is_file():
            raise _UnfitError("the logo is not there. Its path is relative to _project.yml.")
        return _address(read_bytes(path, limits.LOGO_BYTES), path.suffix.lower() == ".svg")
    except OSError as error:
        raise bad_input(path, f"the logo cannot be read: {error.strerror}.") from None
    except _UnfitError as error:
        raise bad_input(path, str(error)) from None


@lru_cache(maxsize=4)
def _address(data: bytes, is_svg: bool) -> str:
    try:
        if is_svg and not ElementTree.fromstring(data).tag.endswith("}svg"):
            raise ValueError("not an SVG")
        opened = ("svg+xml", data) if is_svg else open_bitmap(data)
    except (OSError, SyntaxError, ValueError, LookupError):
        raise _UnfitError("the logo cannot be read. Give a PNG, JPEG or SVG file.") from None
    if opened is None:
        raise _UnfitError(
            f"the logo is over the limit of {limits.LOGO_PIXELS:,} pixels. Save a smaller copy: "
            "2,000 pixels across is enough for print."
        )
    kind, data = opened
    return f"data:image/{kind};base64,{base64.b64encode(data).decode()}"


def open_bitmap(data: bytes) -> tuple[str, bytes] | None:
    """The kind and the content of a PNG or JPEG that every format can show; None if too large."""
    from PIL import Image

    try:
        with warnings.catch_warnings(action="ignore"):
            image = Image.open(io.BytesIO(data), formats=["PNG", "JPEG"])
    except Image.DecompressionBombError:
        return None
    if image.width * image.height > limits.LOGO_PIXELS:
        return None
    image.load()
    if image.mode.startswith("I"):
        return "png", _with_8_bits(image)
    return "png" if image.format == "PNG" else "jpeg", data


def _with_8_bits(image: "Image") -> bytes:
    """A grey PNG of 16 bits. Pillow would cut its values off at 255 for Word and for the PDF."""
    import numpy as np
    from PIL import Image, ImageOps

    values = np.asarray(ImageOps.exif_transpose(image))
    grey = Image.fromarray((values >> 8).astype(np.uint8))
    if "transparency" in image.info:
        grey.putalpha(Image.fromarray(values != image.info["transparency"]).convert("L"))
    out = io.BytesIO()
    grey.save(out, "PNG")
    return out.getvalue()
