"""Word files, read back as the XML that they are."""

import base64
import io
import json
import re
import shutil
import zipfile
from xml.etree import ElementTree

import pytest
from PIL import Image

import reportgen
from helpers import SEA_STATE, blank_drawing, write
from reportgen.render.document import Cell, Column
from reportgen.render.word import pandoc, pictures, tables

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
M = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
MARKUP = r'`<w:br/>`{=openxml} </w:t> \input{x} $x$ ![a](logo.svg) <word:0> [b]{custom-style="Title"} &amp; a|b *São*'
SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 20">{}</svg>'
RED = '<rect width="40" height="20" fill="red"/>'


def parts_of(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def words(element):
    return "".join(t.text or "" for t in element.iter(f"{W}t")).replace("\xa0", " ")


def styled(body, style):
    path = f"{W}pPr/{W}pStyle[@{W}val='{style}']"
    return [p for p in body.iter(f"{W}p") if p.find(path) is not None]


def small_picture():
    picture = io.BytesIO()
    Image.new("RGB", (4, 2)).save(picture, "PNG")
    return picture.getvalue()


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """One site, with markup wherever text can go, built as Word alone and again with HTML."""
    folder, text = tmp_path_factory.mktemp("word"), json.dumps(MARKUP)
    write(folder / "sites/logo.svg", SVG.format(RED))
    project = f'organisation: {text}\nlogo: logo.svg\ncolour: "#5a2a6b"\ndate: 2026-03-01\n'
    write(folder / "sites/_project.yml", project)
    site = f"name: {text}\ndepth_m: 50\ndescription: {text}\nnotes: {{data: {text}}}\n"
    write(folder / "sites/bay.yml", SEA_STATE.replace("name: Bay\n", site))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("reportgen.render.document.draw", blank_drawing)
        patch.setattr(pictures, "figure_png", lambda *_: small_picture())
        for name, formats in ("alone", "docx"), ("both", "html,docx"):
            result = reportgen.build(folder / "sites", folder / name, formats=formats)
            assert result.ok, result.failed
    return folder


@pytest.fixture(scope="module")
def parts(built):
    return parts_of(built / "alone/bay/report.docx")


@pytest.fixture(scope="module")
def body(parts):
    return ElementTree.fromstring(parts["word/document.xml"])


def test_the_same_inputs_give_the_same_bytes(built):
    first, second = (built / name / "bay/report.docx" for name in ("alone", "both"))
    assert first.read_bytes() == second.read_bytes()
    with zipfile.ZipFile(first) as archive:
        assert {entry.date_time[0] for entry in archive.infolist()} == {1980}


def test_pages_link_to_it(built):
    assert 'href="bay/report.docx"' in (built / "alone/index.html").read_text(encoding="utf-8")
    assert not (built / "alone/bay/index.html").exists()
    assert 'href="report.docx"' in (built / "both/bay/index.html").read_text(encoding="utf-8")


def test_users_text_stays_text(parts, body):
    for name in parts:
        if name.endswith((".xml", ".rels")):
            ElementTree.fromstring(parts[name])
    assert [words(p) for p in body.iter(f"{W}p")].count(MARKUP) == 4  # and the note
    core = ElementTree.fromstring(parts["docProps/core.xml"])
    assert core.findtext("{*}title") == core.findtext("{*}creator") == MARKUP
    assert b"External" not in parts["word/_rels/document.xml.rels"]
    assert not re.search(r"(word|ref|chapter):\w|\{#", words(body).replace(MARKUP, ""))


def test_no_run_of_an_equation_is_both_normal_text_and_styled(body):
    normal = [run for run in body.iterfind(".//{*}rPr") if run.find("{*}nor") is not None]
    assert normal and not any(run.findall("{*}sty") + run.findall("{*}scr") for run in normal)


def test_every_reference_has_its_target(parts, body):
    names = [mark.get(f"{W}name") for mark in body.iter(f"{W}bookmarkStart")]
    codes = [code.text.split() for code in body.iter(f"{W}instrText")]
    targets = {code[1] for code in codes if code[0] in ("REF", "PAGEREF")}
    targets |= {link.get(f"{W}anchor") for link in body.iter(f"{W}hyperlink")}
    assert len(names) == len(set(names))
    assert targets <= set(names)
    assert {code[0] for code in codes} == {"TOC", "PAGEREF", "REF", "SEQ"}
    styles = ElementTree.fromstring(parts["word/styles.xml"])
    used = {it.get(f"{W}val") for it in body.iter() if it.tag.endswith("Style")}
    assert used <= {style.get(f"{W}styleId") for style in styles}


def test_a_reference_to_a_chapter_gives_the_number_of_its_heading(body):
    numbers = {
        mark.get(f"{W}name"): number
        for number, heading in enumerate(styled(body, "Heading1"), 1)
        for mark in heading.iter(f"{W}bookmarkStart")
    }
    links = [link for link in body.iter(f"{W}hyperlink") if words(link).startswith("Chapter ")]
    assert links
    for link in links:
        assert words(link) == f"Chapter {numbers[link.get(f'{W}anchor')]}"


def test_a_new_pandoc_rebuilds_only_where_word_files_are_asked_for(built, tmp_path, monkeypatch):
    folder = shutil.copytree(built, tmp_path / "copy")
    monkeypatch.setattr("reportgen.render.document.draw", blank_drawing)
    monkeypatch.setattr(pictures, "figure_png", lambda *_: small_picture())
    script = f"""
        #!/bin/sh
        echo "$*" >> "{tmp_path}/calls"
        case "$*" in *--version*) [ -n "$UPGRADED" ] && exec echo pandoc 99;; esac
        exec "{pandoc.program()}" "$@"
        """
    write(tmp_path / "pandoc", script).chmod(0o755)
    monkeypatch.setattr(pandoc, "program", lambda: tmp_path / "pandoc")

    def rebuilt(formats):
        result = reportgen.build(folder / "sites", folder / "both", formats=formats)
        assert result.failed == {}
        return result.built

    assert rebuilt("html,docx") == []
    (tmp_path / "calls").unlink()
    monkeypatch.setenv("UPGRADED", "1")
    assert (rebuilt("html"), (tmp_path / "calls").exists()) == ([], False)
    assert (rebuilt("html,docx"), rebuilt("html,docx")) == (["bay"], [])


def test_headings_contents_and_captions_are_those_of_the_page(built, body):
    chapters = [words(p) for p in styled(body, "Heading1")]
    annexes = [words(p) for p in styled(body, "AnnexHeading")]
    assert (chapters[0], chapters[-1]) == ("Summary", "The steps to a decision")
    assert annexes[-1] == "Annex: Methods and provenance"
    numbered = [*enumerate(chapters, 1), *zip("ABCDEFGH", annexes, strict=False)]
    assert [words(p).strip() for p in styled(body, "Toc1")] == [f"{n}{t}" for n, t in numbered]
    assert len(styled(body, "Toc2")) == len(styled(body, "Heading2")) > 4
    page = (built / "both/bay/index.html").read_text(encoding="utf-8")
    for style, kind in ("Caption", "Figure"), ("TableCaption", "Table"):
        labels = [words(p).partition(". ")[0] for p in styled(body, style)]
        assert (
            labels
            == [f"{kind} {n}" for n in re.findall(rf"<b>{kind}\xa0([\w.]+)\.</b>", page)]
            != []
        )


def test_tables_equations_and_pictures_are_native(body):
    data = [t for t in body.iter(f"{W}tbl") if t.find(f".//{W}tblStyle").get(f"{W}val") == "Table"]
    assert len(data) == len(styled(body, "TableCaption"))
    assert all(table.find(f"{W}tr/{W}trPr/{W}tblHeader") is not None for table in data)
    assert all(cell[-1].tag == f"{W}p" for cell in body.iter(f"{W}tc"))
    assert len(list(body.iter(f"{M}oMath"))) == len(styled(body, "Equation")) > 1
    bases = ["".join(power.find(f"{M}e").itertext()) for power in body.iter(f"{M}sSup")]
    assert "1+i" in bases  # LibreOffice cuts the formula short if the base is only ")"
    alts = [picture.get("descr") for picture in body.iterfind(".//{*}docPr")]
    assert all(alts) and len(alts) == len(styled(body, "Caption")) + 1


def test_it_has_the_projects_look(parts, body):
    size = body.find(f".//{W}pgSz")
    assert (size.get(f"{W}w"), size.get(f"{W}h")) == ("11906", "16838")  # 210 by 297 mm
    assert b" PAGE " in parts["word/footer1.xml"]
    assert b'"5A2A6B"' in parts["word/styles.xml"] and b'"en-GB"' in parts["word/styles.xml"]
    assert b"2026-03-01" in parts["docProps/core.xml"]
    images = [Image.open(io.BytesIO(data)) for name, data in parts.items() if "/media/" in name]
    logo = max(images, key=lambda image: image.width)
    assert logo.width / logo.height == pytest.approx(2, rel=0.02)
    assert logo.getpixel((20, 20)) == (255, 0, 0, 255)


def test_a_logo_cannot_bring_in_a_file(tmp_path):
    Image.new("RGB", (4, 2), "red").save(tmp_path / "other.png")
    svg = SVG.format(f'<image href="{(tmp_path / "other.png").as_uri()}" width="40" height="20"/>')
    assert not pictures.logo_png(
        f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"
    )


def test_a_drawn_svg_leaves_no_bitmap_open(monkeypatch):
    import pypdfium2

    bitmaps, to_pil = [], pypdfium2.PdfBitmap.to_pil
    monkeypatch.setattr(pypdfium2.PdfBitmap, "to_pil", lambda b: bitmaps.append(b) or to_pil(b))
    svg = SVG.format('<rect width="40" height="20"/>')
    assert pictures.logo_png(f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}")
    assert [bool(bitmap.raw) for bitmap in bitmaps] == [False]


def test_a_figure_is_drawn_at_200_dots_an_inch():
    from reportgen.figures.kit.style import Drawing, canvas

    png = pictures.figure_png(lambda _: Drawing(canvas(50.8, width=127)[0], {}), None)
    assert Image.open(io.BytesIO(png)).size == (1000, 400)


def test_long_text_takes_the_room_that_numbers_leave():
    columns = [Column("Cost", 0, "num0"), Column("Remark", 1)]
    number, remark = tables.shares(
        columns, [[Cell("1,000 to 2,000", None), Cell("so " * 99, None)]]
    )
    assert number + remark == pytest.approx(1)
    assert 20 < number * 170 < 30  # millimetres, for 14 letters of 9 points


def test_without_the_extra_the_other_formats_are_made(tmp_path, monkeypatch, blank_figures):
    monkeypatch.setattr(pandoc, "program", lambda: None)
    site = write(tmp_path / "bay.yml", SEA_STATE)
    result = reportgen.build(site, tmp_path / "out", formats="html,docx")
    assert "pip install pypandoc-binary" in result.failed["Word files"]
    assert "report.docx" not in (tmp_path / "out/bay/index.html").read_text(encoding="utf-8")
