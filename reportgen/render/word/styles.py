"""The look of a Word report, after the PDF, in named styles that a reader can edit."""

from collections.abc import Sequence

from reportgen.render.word.nodes import TEXT_WIDTH, border, fill, margins

NAVY, TEAL, INK, MUTED, RULE, PALE = "12436D", "28A197", "22272D", "4A535D", "D5DAE0", "EAF1F7"
# The line and the background of each kind of box, and of each verdict.
BOXES = {"finding": (TEAL, "EDF7F6"), "warning": ("F46A25", "FEF4EC"), "note": ("8B949E", "F4F6F8")}
SIGNALS = {
    "promising": ("1B7A4B", "ECF6F0"),
    "marginal": ("9A5B00", "FDF4E5"),
    "not_now": ("1D5FA8", PALE),
    "no": ("B3261E", "FBEFEE"),
    "undecided": ("5C6670", "F1F3F5"),
}
NAMESPACE = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
ANNEX_HEADINGS = ("Annex Heading", "Annex Section")
CELL_MARGIN = 80
_KEEP = "<w:keepNext/><w:keepLines/>"
_NEW_PAGE = "<w:pageBreakBefore/>"
_UNDERLINE = f"<w:pBdr>{border('bottom', 12, TEAL, 3)}</w:pBdr>"
_CENTRE = '<w:jc w:val="center"/>'


def _type(points: float = 0, colour: str = "", bold: bool = False) -> str:
    size = round(2 * points)
    return (
        ("<w:b/>" if bold else "")
        + (f'<w:color w:val="{colour}"/>' if colour else "")
        + (f'<w:sz w:val="{size}"/><w:szCs w:val="{size}"/>' if size else "")
    )


def _space(before: float, after: float, line: int = 240) -> str:
    return (
        f'<w:spacing w:before="{round(20 * before)}" w:after="{round(20 * after)}" '
        f'w:line="{line}" w:lineRule="auto"/>'
    )


def _style(name: str, layout: str = "", letters: str = "", base: str = "Normal") -> str:
    id = name.replace(" ", "")
    follows = '<w:next w:val="BodyText"/>' if name.startswith("heading") else ""
    return (
        f'<w:style w:type="paragraph" w:styleId="{id[0].upper()}{id[1:]}"><w:name w:val="{name}"/>'
        f'<w:basedOn w:val="{base}"/>{follows}<w:qFormat/>'
        f"<w:pPr>{layout}</w:pPr><w:rPr>{letters}</w:rPr></w:style>"
    )


def _letters(name: str, letters: str) -> str:
    return (
        f'<w:style w:type="character" w:styleId="{name.replace(" ", "")}">'
        f'<w:name w:val="{name}"/><w:rPr>{letters}</w:rPr></w:style>'
    )


def _heading(level: int, before: int, points: float, brand: str) -> str:
    number = f'<w:numPr><w:ilvl w:val="{level - 1}"/><w:numId w:val="1"/></w:numPr>'
    rule = _UNDERLINE if level == 1 else ""
    layout = _KEEP + (number if level < 3 else "") + rule + _space(before, 8 if rule else 3)
    outline = f'<w:outlineLvl w:val="{level - 1}"/>'
    return _style(f"heading {level}", layout + outline, _type(points, brand, True))


def _annex_heading(level: int, name: str, points: float) -> str:
    number = f'<w:numPr><w:ilvl w:val="{level}"/><w:numId w:val="2"/></w:numPr>'
    outline = f'<w:outlineLvl w:val="{2 * level}"/>'  # keeps its sections out of the contents
    return _style(name, number + outline, _type(points), base=f"Heading{level + 1}")


def _tabs(left: int, leader: str = "dot") -> str:
    first = f'<w:tab w:val="left" w:pos="{left}"/>' if left else ""
    last = f'<w:tab w:val="right" w:leader="{leader}" w:pos="{TEXT_WIDTH}"/>'
    return f"<w:tabs>{first}{last}</w:tabs>"


def _tables(brand: str) -> str:
    lines = border("top", 6, brand) + border("bottom", 4, RULE) + border("insideH", 4, RULE)
    return (
        '<w:style w:type="table" w:default="1" w:styleId="Layout"><w:name w:val="Normal Table"/>'
        f"<w:tblPr><w:tblCellMar>{margins(0, 0, 0)}</w:tblCellMar></w:tblPr></w:style>"
        '<w:style w:type="table" w:styleId="Table"><w:name w:val="Table"/>'
        f"<w:tblPr><w:tblBorders>{lines}</w:tblBorders>"
        f"<w:tblCellMar>{margins(25, CELL_MARGIN, 25)}</w:tblCellMar></w:tblPr>"
        f'<w:tblStylePr w:type="firstRow"><w:tcPr>{fill(PALE)}<w:vAlign w:val="bottom"/></w:tcPr>'
        "</w:tblStylePr></w:style>"
    )


def styles_xml(brand: str, language: str) -> str:
    """Every style. `brand` is six hexadecimal digits."""
    strong, white = _type(0, brand, True), "FFFFFF"
    hanging = '<w:ind w:left="{0}" w:hanging="{0}"/>'.format
    styles = [
        '<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/>'
        "<w:qFormat/><w:pPr><w:widowControl/></w:pPr></w:style>",
        _style("Body Text", _space(0, 6, 252)),
        _style("First Paragraph", base="BodyText"),
        _style("Compact", _space(0, 3, 252)),
        _style("Block Text", '<w:ind w:left="400"/>', base="BodyText"),
        _style("Gap", '<w:spacing w:line="140" w:lineRule="exact"/>', _type(2)),
        _heading(1, 20, 18, brand),
        _heading(2, 10, 12, brand),
        *(_heading(level, 8, 10.5, brand) for level in (3, 4, 5)),
        *map(_annex_heading, (0, 1), ANNEX_HEADINGS, (15, 11)),
        _style("Cover Kind", _space(0, 12), "<w:caps/>" + _type(12, white)),
        _style("Title", _space(0, 14), _type(34, white, True)),
        _style("Long Title", "", _type(22), base="Title"),
        _style("Subtitle", "", _type(13, white)),
        _style("Cover Verdict", _space(18, 16), _type(15, brand, True)),
        _style("Cover Fact", _space(0, 6) + hanging(3000), _type(11)),
        _style("Logo", _space(36, 0)),
        _style("Publisher", _space(12, 0), _type(13, brand, True)),
        _style("TOC Heading", _NEW_PAGE + _UNDERLINE + _space(0, 6), _type(18, brand, True)),
        _style("toc 1", _tabs(360) + _space(3, 0), strong),
        _style("toc 2", _tabs(860) + _space(0, 0, 228) + '<w:ind w:left="360"/>', _type(9)),
        _style("header", _tabs(0, "none"), _type(8.5, MUTED)),
        _style("footer", '<w:jc w:val="right"/>', _type(8.5, MUTED)),
        _style("Figure", _KEEP + _space(6, 0) + _CENTRE),
        _style("caption", "<w:keepLines/>" + _space(3, 9), _type(9, MUTED)),
        _style("Table Caption", _KEEP + _space(6, 3), base="Caption"),
        _style("Table Text", "", _type(9)),
        _style("Table Text Kept", _KEEP, base="TableText"),
        _style("Table Head", _KEEP, strong, base="TableText"),
        _style("Equation", _space(2, 2) + _CENTRE),
        _style("Equation Number", '<w:jc w:val="right"/>'),
        _style("Box Title", _KEEP + _space(0, 3), _type(bold=True)),
        _style("Verdict", _KEEP + _space(0, 4), _type(13.5, brand, True)),
        _style("Key Label", _space(2, 0), _type(8.5, MUTED)),
        _style("Key Figure", _space(0, 2), _type(16, brand, True)),
        _style("Key Note", "", _type(8.5, MUTED)),
        _style("Bibliography", _space(0, 3) + hanging(360), _type(9.5)),
        _letters("Label", strong),
        _letters("Unit", '<w:b w:val="0"/>' + _type(8.5, MUTED)),
        _letters("Hyperlink", _type(0, brand)),
        _letters("Verbatim Char", fill("EEF1F4")),
        *(
            _letters(f"Signal {signal}", _type(0, white) + fill(colour))
            for signal, (colour, _background) in SIGNALS.items()
        ),
        _tables(brand),
    ]
    font = '<w:rFonts w:ascii="Calibri" w:hAnsi="Calibri" w:cs="Calibri"/>'
    return (
        f"<w:styles {NAMESPACE}><w:docDefaults><w:rPrDefault><w:rPr>{font}{_type(10, INK)}"
        f'<w:lang w:val="{language}"/></w:rPr></w:rPrDefault><w:pPrDefault/></w:docDefaults>'
        f"{''.join(styles)}</w:styles>"
    )


def _list_of_headings(id: int, styles: Sequence[str], first_format: str) -> str:
    levels = "".join(
        f'<w:lvl w:ilvl="{level}"><w:start w:val="1"/><w:numFmt w:val="{format}"/>'
        f'<w:pStyle w:val="{styles[level].replace(" ", "")}"/><w:lvlText w:val="{pattern}"/>'
        '<w:lvlJc w:val="left"/><w:pPr><w:ind w:left="567" w:hanging="567"/></w:pPr>'
        f"<w:rPr>{_type(0, '1B7A72')}</w:rPr></w:lvl>"
        for level, (format, pattern) in enumerate([(first_format, "%1"), ("decimal", "%1.%2")])
    )
    return (
        f'<w:abstractNum w:abstractNumId="{id}"><w:multiLevelType w:val="multilevel"/>'
        f"{levels}</w:abstractNum>"
    )


def numbering_xml() -> str:
    """Word itself numbers the chapters and their sections, and letters the annexes."""
    lists = _list_of_headings(1, ("Heading1", "Heading2"), "decimal")
    lists += _list_of_headings(2, ANNEX_HEADINGS, "upperLetter")
    uses = "".join(f'<w:num w:numId="{n}"><w:abstractNumId w:val="{n}"/></w:num>' for n in (1, 2))
    return f"<w:numbering {NAMESPACE}>{lists}{uses}</w:numbering>"
