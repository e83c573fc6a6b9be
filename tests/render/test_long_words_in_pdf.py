"""A table stays on the page, however long a file's name is."""

from io import BytesIO

import pdfplumber

from reportgen.render import pdf
from reportgen.render.templating import static_text


def test_a_long_file_name_leaves_room_for_its_digest():
    css = "".join(static_text(None, name) for name in ("base.css", "print.css"))
    row = f'<td class="code">{"x" * 150}</td><td class="code">{"7" * 64}</td>'
    html = f'<html lang="en"><style>{css}</style><body><table><tr>{row}</tr></table>'
    with pdfplumber.open(BytesIO(pdf.write_pdf(html, {}, False))) as document:
        page = document.pages[0]
        seen = [letter["text"] for letter in page.chars if letter["x1"] < page.width]
    assert (seen.count("x"), seen.count("7")) == (150, 64)
