"""The parts of a Word file that pandoc is given, and those put right after it."""

import io
import re
import textwrap
import zipfile
from collections.abc import Mapping

from reportgen.render.brand import Brand
from reportgen.render.report import Report
from reportgen.render.word import pandoc
from reportgen.render.word.nodes import FIELD_END, field_start, xml_text
from reportgen.render.word.styles import NAMESPACE, NAVY, numbering_xml, styles_xml
from reportgen.version import __version__
from reportgen.words import worded

_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_TYPES = "application/vnd.openxmlformats-officedocument.wordprocessingml"
_A4 = (
    '<w:sectPr><w:headerReference w:type="default" r:id="header"/>'
    '<w:footerReference w:type="default" r:id="footer"/><w:pgSz w:w="11906" w:h="16838"/>'
    '<w:pgMar w:top="1247" w:right="1134" w:bottom="1134" w:left="1134" w:header="624" '
    'w:footer="567" w:gutter="0"/><w:titlePg/></w:sectPr>'
)
# Without `compatibilityMode`, Word opens the file in the mode of Word 2007.
_SETTINGS = (
    f'<w:settings {NAMESPACE}><w:updateFields w:val="true"/><w:compat><w:compatSetting '
    'w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/>'
    "</w:compat></w:settings>"
)


def colour_of(brand: Brand) -> str:
    """The project's colour as six hexadecimal digits."""
    return (brand.project.colour or NAVY).removeprefix("#").upper()


def _language(brand: Brand) -> str:
    """The language code with a region.

    Word takes a bare code for the American variety, and would mark our spelling as wrong.
    """
    code = brand.edition.code
    return {"en": "en-GB", "pt": "pt-PT", "es": "es-ES"}.get(code, xml_text(code))


def _unpacked(data: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def _packed(parts: Mapping[str, bytes], replaced: Mapping[str, str]) -> bytes:
    """The parts as a zip file, with no trace of the clock or of the system."""
    whole = {**parts, **{name: (_DECLARATION + xml).encode() for name, xml in replaced.items()}}
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, data in whole.items():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 0
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return out.getvalue()


def _with(xml: bytes, addition: str) -> bytes:
    head, closing, tail = xml.rpartition(b"</")
    return head + addition.encode() + closing + tail


def reference(report: Report, brand: Brand) -> bytes:
    """Pandoc's own reference document, with our styles, paper, header and page numbers."""
    parts = _unpacked(pandoc.default_reference())
    for name in ("header", "footer"):
        relation = f'<Relationship Id="{name}" Type="{_RELATIONS}/{name}" Target="{name}1.xml"/>'
        kind = f'<Override PartName="/word/{name}1.xml" ContentType="{_TYPES}.{name}+xml"/>'
        for part, xml in ("word/_rels/document.xml.rels", relation), ("[Content_Types].xml", kind):
            parts[part] = _with(parts[part], xml)
    title = report.title if len(report.title) <= 60 else f"{report.title[:59]}…"
    header = f"<w:t>{xml_text(title)}</w:t><w:tab/><w:t>{xml_text(worded(report.kind))}</w:t>"
    page = f"{field_start('PAGE')}<w:r><w:t>1</w:t></w:r>{FIELD_END}"
    line = '<w:p><w:pPr><w:pStyle w:val="{}"/></w:pPr>{}</w:p>'.format
    ours = {
        "word/styles.xml": styles_xml(colour_of(brand), _language(brand)),
        "word/numbering.xml": numbering_xml(),
        "word/header1.xml": f"<w:hdr {NAMESPACE}>{line('Header', f'<w:r>{header}</w:r>')}</w:hdr>",
        "word/footer1.xml": f"<w:ftr {NAMESPACE}>{line('Footer', page)}</w:ftr>",
        "word/document.xml": (
            f'<w:document {NAMESPACE} xmlns:r="{_RELATIONS}"><w:body>{_A4}</w:body></w:document>'
        ),
    }
    return _packed(parts, ours)


def finished(data: bytes, report: Report, brand: Brand) -> bytes:
    """The Word file with the report's metadata, and with no row split between pages."""
    parts = _unpacked(data)
    body = parts["word/document.xml"]
    body = re.sub(rb"<w:tr>(?=\s*<w:tc>)", b"<w:tr><w:trPr><w:cantSplit/></w:trPr>", body)
    # In an equation, the schema lets a run be normal text or have a style, but not both.
    body = re.sub(rb"(<m:nor\b[^>]*/>)(?:\s*<m:(?:scr|sty)\b[^>]*/>)+", rb"\1", body)
    # Pandoc describes a picture by its address, which here is the whole picture again.
    parts["word/document.xml"] = re.sub(rb' descr="data:image/[^"]*"', b"", body)
    facts = {
        "title": report.title,
        "subject": worded(report.kind),
        "creator": brand.project.organisation,
        "description": textwrap.shorten(report.description or "", 250, placeholder="…"),
        "language": _language(brand),
    }
    core = "".join(f"<dc:{key}>{xml_text(it)}</dc:{key}>" for key, it in facts.items() if it)
    if brand.date:
        noon = f"{brand.date}T12:00:00Z"
        core += f'<dcterms:created xsi:type="dcterms:W3CDTF">{noon}</dcterms:created>'
    ours = {
        "word/settings.xml": _SETTINGS,
        "docProps/core.xml": (
            '<cp:coreProperties xmlns:dc="http://purl.org/dc/elements/1.1/" '
            'xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties" '
            'xmlns:dcterms="http://purl.org/dc/terms/" '
            f'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">{core}</cp:coreProperties>'
        ),
        "docProps/app.xml": (
            '<Properties xmlns="http://schemas.openxmlformats.org/officeDocument/2006/'
            f'extended-properties"><Application>reportgen {__version__}</Application></Properties>'
        ),
    }
    return _packed(parts, ours)
