"""Figures and the logo as PNG, which every version of Word shows."""

import base64
import io
import threading
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from matplotlib.figure import Figure
from PIL import Image, ImageOps

from reportgen.errors import ReportgenError
from reportgen.figures.kit.style import Drawing, draw
from reportgen.render import pdf
from reportgen.render.chapters.pictures import OwnPicture
from reportgen.render.word.nodes import png_address

_DPI = 200
_LOGO_MM = 70, 17  # the most room that it gets, as in the PDF
_LOGO_PIXELS = 1400, 340
_SVG = "data:image/svg"
_PDFIUM = threading.Lock()  # it allows one thread at a time


def figure_png(function: Callable[..., Drawing], subject: Any) -> bytes:
    """Draw a figure again as a PNG. Rasterising its SVG would need Pango, which Windows lacks."""
    out = io.BytesIO()

    def in_style() -> Drawing:
        function(subject).figure.savefig(out, format="png", dpi=_DPI, metadata={"Software": None})
        return Drawing(Figure(), {})  # no SVG is wanted

    draw(in_style)
    return out.getvalue()


@lru_cache(maxsize=4)
def _bitmap(address: str) -> Image.Image:
    data = io.BytesIO(base64.b64decode(address.partition(",")[2]))
    image = ImageOps.exif_transpose(Image.open(data)).convert("RGBA")
    image.thumbnail(_LOGO_PIXELS)
    return image


def logo_png(address: str) -> tuple[bytes, float] | None:
    """A logo and its width in millimetres; None for an SVG that cannot be drawn here."""
    if address.startswith(_SVG):
        image = _rasterised(address, _LOGO_MM, _LOGO_PIXELS[0])
        image = image.crop(box) if image and (box := image.getbbox()) else None
    else:
        image = _bitmap(address)
    if image is None:
        return None
    image.thumbnail(_LOGO_PIXELS)
    out = io.BytesIO()
    image.save(out, "PNG", icc_profile=None)
    return out.getvalue(), min(_LOGO_MM[0], _LOGO_MM[1] * image.width / image.height)


def bitmap_address(picture: OwnPicture) -> str | None:
    """An author's picture as PNG or JPEG; None for an SVG that cannot be drawn here."""
    if not picture.address.startswith(_SVG):
        return picture.address
    size = picture.width_mm, picture.height_mm
    if (image := _rasterised(picture.address, size, picture.width_mm * _DPI / 25.4)) is None:
        return None
    out = io.BytesIO()
    image.save(out, "PNG")
    return png_address(out.getvalue())


def _rasterised(address: str, mm: tuple[float, float], pixels_across: float) -> Image.Image | None:
    """A picture rasterised by the PDF's engine, which loads nothing that it points at."""
    size = "width:{}mm;height:{}mm".format(*mm)
    page = (
        f"<style>@page{{size:{mm[0]}mm {mm[1]}mm;margin:0}}body{{margin:0}}</style>"
        f'<body><img src="{address}" style="display:block;object-fit:contain;{size}">'
    )
    try:
        import pypdfium2

        with pdf.listening():
            data = pdf.write_pdf(page, {}, False)
    except (ImportError, ReportgenError):
        return None
    with _PDFIUM, pypdfium2.PdfDocument(data) as document:
        scale = pixels_across / document[0].get_width()
        bitmap = document[0].render(scale=scale, fill_color=(255, 255, 255, 0))
        image: Image.Image = bitmap.to_pil().convert("RGBA")  # a copy
        bitmap.close()  # or PDFium may complain of it when Python exits
    return image
