"""Pieces of pandoc's tree. Words go in through `text` or `xml_text` alone, and so stay words."""

import base64
import re
import zlib
from collections.abc import Sequence
from typing import Any
from xml.sax.saxutils import escape

Node = dict[str, Any]
TEXT_WIDTH = 9638  # 170 mm, in the twentieths of a point that Word measures in
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_UNIT = re.compile(r"(?<=\d) (?=(?:[kMG]?Wh?|km|m|s|h)\b|\\?[$€£])")


def node(kind: str, content: Any = None) -> Node:
    """One element."""
    return {"t": kind} if content is None else {"t": kind, "c": content}


def attributes(**pairs: str) -> list[Any]:
    """An element's id, classes and settings."""
    return ["", [], [[name.replace("_", "-"), value] for name, value in pairs.items()]]


def legal(words: str) -> str:
    """Without the characters that XML forbids, and with no break between a number and its unit."""
    return _UNIT.sub("\xa0", _NOT_XML.sub("", words))


def text(words: str, style: str = "") -> Node:
    """Plain words, in a character style if one is named."""
    plain = node("Str", re.sub(r"[^\S\xa0\u202f]+", " ", legal(words)))
    return node("Span", [attributes(custom_style=style), [plain]]) if style else plain


def xml_text(words: str) -> str:
    """Plain words for an XML element or attribute."""
    return escape(_NOT_XML.sub("", words), {'"': "&quot;"})


def paragraph(style: str, *inlines: Node) -> Node:
    """A paragraph in a named style."""
    return node("Div", [attributes(custom_style=style), [node("Para", list(inlines))]])


def raw(xml: str) -> Node:
    """Word's own markup within a paragraph."""
    return node("RawInline", ["openxml", xml])


def raw_block(xml: str) -> Node:
    """Word's own markup between paragraphs."""
    return node("RawBlock", ["openxml", xml])


TAB = raw("<w:r><w:tab/></w:r>")
# Keeps Word from joining two tables.
GAP = raw_block('<w:p><w:pPr><w:pStyle w:val="Gap"/></w:pPr></w:p>')
FIELD_END = '<w:r><w:fldChar w:fldCharType="end"/></w:r>'


def field_start(code: str, style: str = "") -> str:
    """What comes before the shown value of a field."""
    run = f'<w:r><w:rPr><w:rStyle w:val="{style}"/></w:rPr>' if style else "<w:r>"
    return (
        f'{run}<w:fldChar w:fldCharType="begin"/></w:r>'
        f'{run}<w:instrText xml:space="preserve"> {code} </w:instrText></w:r>'
        f'{run}<w:fldChar w:fldCharType="separate"/></w:r>'
    )


def field(code: str, shown: Node, style: str = "") -> list[Node]:
    """A value that Word keeps up to date."""
    return [raw(field_start(code, style)), shown, raw(FIELD_END)]


def bookmark_name(id: str) -> str:
    """The bookmark for an id. Word hides names that start with _Ref, and allows no hyphens."""
    return f"_Ref{_number(id)}"


def _number(id: str) -> int:
    return 1_000_000_000 + zlib.crc32(id.encode()) % 1_000_000_000  # clear of pandoc's own


def bookmarked(id: str, inlines: Sequence[Node]) -> list[Node]:
    """Words that a link or a field can point at."""
    start = f'<w:bookmarkStart w:id="{_number(id)}" w:name="{bookmark_name(id)}"/>'
    return [raw(start), *inlines, raw(f'<w:bookmarkEnd w:id="{_number(id)}"/>')]


def linked(id: str, inlines: Sequence[Node]) -> list[Node]:
    """A link to a bookmark."""
    return [raw(f'<w:hyperlink w:anchor="{bookmark_name(id)}">'), *inlines, raw("</w:hyperlink>")]


def picture(png: bytes, alt: str, width_mm: float) -> Node:
    """A picture that is carried in the tree itself."""
    return image(png_address(png), alt, width_mm)


def png_address(png: bytes) -> str:
    """A PNG file as a data: address."""
    return f"data:image/png;base64,{base64.b64encode(png).decode()}"


def image(address: str, alt: str, width_mm: float) -> Node:
    """A picture from a data: address."""
    return node("Image", [attributes(width=f"{width_mm:.1f}mm"), [text(alt)], [address, ""]])


def grid(
    rows: Sequence[Sequence[Sequence[Node]]],
    widths: Sequence[int],
    *,
    row: str = "<w:cantSplit/>",
    cell: str = "",
    description: str = "",
) -> list[Node]:
    """Blocks set side by side or in a box. `row` and `cell` are Word's properties."""
    columns = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    alt = f'<w:tblDescription w:val="{xml_text(description)}"/>' if description else ""
    size = f'<w:tblW w:w="{sum(widths)}" w:type="dxa"/><w:tblLayout w:type="fixed"/>'
    properties = f'<w:tblPr><w:tblStyle w:val="Layout"/>{size}{alt}</w:tblPr>'
    blocks = [raw_block(f"<w:tbl>{properties}<w:tblGrid>{columns}</w:tblGrid>")]
    for cells in rows:
        blocks.append(raw_block(f"<w:tr><w:trPr>{row}</w:trPr>"))
        for width, content in zip(widths, cells, strict=True):
            start = f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{cell}</w:tcPr>'
            ends_well = content and content[-1]["t"] != "Table"  # a cell must end in a paragraph
            blocks += [raw_block(start), *content, *([] if ends_well else [GAP])]
            blocks.append(raw_block("</w:tc>"))
        blocks.append(raw_block("</w:tr>"))
    return [*blocks, raw_block("</w:tbl>"), GAP]


def fill(colour: str) -> str:
    """The property that colours a background."""
    return f'<w:shd w:val="clear" w:color="auto" w:fill="{colour}"/>'


def margins(top: int, side: int, bottom: int) -> str:
    """The margins of a cell, without the element round them."""
    sizes = {"top": top, "left": side, "bottom": bottom, "right": side}
    return "".join(f'<w:{edge} w:w="{size}" w:type="dxa"/>' for edge, size in sizes.items())


def border(edge: str, eighths: int, colour: str, space: int = 0) -> str:
    """One line of a frame, in eighths of a point."""
    return f'<w:{edge} w:val="single" w:sz="{eighths}" w:space="{space}" w:color="{colour}"/>'
