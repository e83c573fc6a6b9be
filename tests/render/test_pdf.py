import re

import numpy as np
import pdfplumber
import pypdfium2
import pytest

import reportgen
from helpers import SEA_STATE, invoke, text_of, write
from reportgen.render.pdf import write_pdf

MM = 72 / 25.4
REPORTS = ["São Vicente", "nora10-hindcast", "portland-maine", "cape-verde", "malaysia-east-coast", "leeward-islands", "leeward-islands/santiago"]  # fmt: skip


def letter_boxes(page):
    """The left, top, right and bottom of every letter, in points from the top left corner."""
    text, height = page.get_textpage(), page.get_height()
    letters = (chr(pypdfium2.raw.FPDFText_GetUnicode(text, n)) for n in range(text.count_chars()))
    boxes = [text.get_charbox(n, loose=True) for n, letter in enumerate(letters) if letter.strip()]
    left, bottom, right, top = np.array(boxes).T
    return left, height - top, right, height - bottom


@pytest.mark.parametrize("folder", REPORTS)
def test_layout(published, folder):
    path = published / folder / "report.pdf"
    document = pypdfium2.PdfDocument(path)
    pages = [page.get_textpage().get_text_range().replace("\r", "") for page in document]
    for number in range(2, len(pages) + 1):
        left, top, right, bottom = letter_boxes(document[number - 1])
        assert left.min() > 19.5 * MM, number
        assert right.max() < 190.5 * MM, number
        body = bottom[(top > 21 * MM) & (top < 282 * MM)]
        assert body.max() < 278 * MM, number
        if 3 < number < len(pages):
            assert body.max() > 165 * MM, f"page {number} is half empty"
    with pdfplumber.open(path) as pdf:
        assert not [link for link in pdf.hyperlinks if link["uri"].startswith("file:")]
    entries = re.findall(r"(?m)(?:^| )([\dA-Z][\d.]* .+?) ?\.{3,} ?(\d+)(?= |$)", pages[1])
    assert len(entries) >= 3
    for title, number in entries:
        assert title in pages[int(number) - 1]
    bookmarks = [mark.get_title() for mark in document.get_toc()]
    assert {title for title, _ in entries} <= set(bookmarks)


def words_on(page):
    return " ".join(page.get_textpage().get_text_range().split())


def test_the_summary_of_every_site_fits_its_one_page(published):
    groups = {published / name for name in ("leeward-islands", "group")}
    paths = [path for path in published.rglob("report.pdf") if path.parent not in groups]
    assert len(paths) == 8
    for path in paths:
        pdf = pypdfium2.PdfDocument(path)
        for words in ("Is this a good place?", "Would it pay?", "What next?", "lists the risks."):
            assert words in words_on(pdf[2]), path
        assert re.search(r"\b2 Data and quality ?\.{3,} ?4\b", words_on(pdf[1])), path


def test_cape_verde_is_published_in_portuguese_too(published):
    pdf = pypdfium2.PdfDocument(published / "cape-verde/report.pt.pdf")
    assert pdf.get_metadata_value("Title").startswith("Cabo Verde: relatório")
    assert all(words in words_on(pdf[2]) for words in ("É um bom local?", "15,9", "os riscos."))
    assert "não foi verificada" in " ".join(map(words_on, pdf))


def test_every_cover_has_the_headline_of_the_terminal_and_the_index(published):
    done = invoke("build", published.parent / "sites", "-o", published, "-j", 1)
    lines = dict(re.findall(r"(?m)^([^:\n]+): (. [\w ]+ · .+)$", done.stderr))
    index = text_of((published / "index.html").read_text(encoding="utf-8"))
    assert len(lines) == 10
    assert lines["leeward-islands"] == "▽ Not now · Too dear, even with the waves of the open sea"
    for folder, line in lines.items():
        cover = words_on(pypdfium2.PdfDocument(published / folder / "report.pdf")[0])
        assert line.replace(" · ", " ") in cover, folder
        assert line.replace(" · ", " ") in index, folder


@pytest.mark.parametrize("folder", ["São Vicente", "nora10-hindcast", "portland-maine"])
def test_a_long_record_keeps_to_its_lengths_with_no_page_a_third_empty(published, folder):
    pdf = pypdfium2.PdfDocument(published / folder / "report.pdf")
    starts = {mark.get_title(): mark.get_dest().get_index() for mark in pdf.get_toc()}
    annex = next(page for title, page in starts.items() if title.startswith("A Annex"))
    assert starts["1 Summary"] == 2, "the contents fit one page"
    assert 10 <= annex - starts["2 Data and quality"] <= 21
    assert 6 <= len(pdf) - annex <= 14
    for number in range(3, len(pdf) - 1):
        _left, top, _right, bottom = letter_boxes(pdf[number])
        assert bottom[top < 282 * MM].max() > (22 + 255 * 2 / 3) * MM, number + 1


def test_an_added_chapter_and_its_author_are_in_the_pdf(published):
    pdf = pypdfium2.PdfDocument(published / "group/a/report.pdf")
    cover, contents, *rest = (" ".join(p.get_textpage().get_text_range().split()) for p in pdf)
    assert "Reviewer Port office Revision 1.10" in cover
    number = re.search(r"(\d+) Permits", contents)[1]
    assert f"{number}.1 Fees" in contents
    assert re.search(
        r"Figure \d+\. The berth .* Table \d+\. What each permit costs", " ".join(rest)
    )
    assert "lighthouse keeper" in (published / "search.en.js").read_text(encoding="utf-8")


def test_a_full_report_keeps_hostile_text(published):
    pdf = pypdfium2.PdfDocument(published / "São Vicente/report.pdf")
    assert "=1+1 <script>x()</script> $x$ a|b" in " ".join(
        pdf[0].get_textpage().get_text_range().split()
    )


def test_a_group_warns_on_the_page_that_gives_its_finding(published):
    page = pypdfium2.PdfDocument(published / "leeward-islands/report.pdf")[1]
    text = " ".join(page.get_textpage().get_text_range().split())
    assert "cannot rank them" in text
    assert "rests on one sea state" in text


def test_pdf_a(tmp_path):
    write(tmp_path / "_project.yml", "pdf_a: true")
    assert reportgen.build(write(tmp_path / "a.yml", SEA_STATE), tmp_path / "out", formats="pdf").ok
    with pdfplumber.open(tmp_path / "out/a/report.pdf") as pdf:
        assert re.search(rb'pdfaid:part(="|>)3', pdf.doc.catalog["Metadata"].resolve().get_data())
        assert "OutputIntents" in pdf.doc.catalog


def test_no_line_ends_after_its_first_word_at_any_width():
    text = "The highest sea in the record is about 9 m, or <strong>unquestionably</strong> more"
    paragraphs = "".join(f'<p style="width:{width}px">{text}</p>' for width in range(200, 380, 2))
    pdf = pypdfium2.PdfDocument(write_pdf(f"<html><body>{paragraphs}", {}, False))
    lines = [line for page in pdf for line in page.get_textpage().get_text_range().splitlines()]
    starts = [line for line in lines if line.startswith("The")]
    assert len(starts) == 90
    assert all(line.startswith("The highest sea") for line in starts)
