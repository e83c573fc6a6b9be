"""Page one keeps to its length whatever it has to say, and fits its page in every language."""

import itertools
import re
import shutil
import subprocess
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

import pypdfium2
import pytest
from by_hand import case, steady, twin_case
from render.crowded import FINANCE, QUOTE, crowded_site, write_inputs

import reportgen
from helpers import PLAIN, blank_drawing, check_wording, page_one, text_of, write
from reportgen.render import document
from reportgen.render.contents import site_report
from reportgen.render.html import HtmlDocument
from reportgen.render.page_one import DETAILS, details_that_fit

OFFICE = shutil.which("soffice")
HAS_WRITER = OFFICE and any(Path(OFFICE).resolve().parent.glob("*swlo*"))  # Calc comes without it
PRICE = {"quote": None, "costs": {"rm3": 1500}, "cost_factor": 1.1, "maintenance": 0.02}
SLIPS = {"finance": FINANCE | {"tax": 0.001, "inflation": 0.9}, "tariff_per_mwh": 0.45}
SLIPS |= {"cost_factor": 30, "losses": {"array": 0.7, "ageing_per_year": 0.2}}
TERMS = {
    "quote": {},
    "no upkeep": {"quote": QUOTE | {"upkeep_per_year": 0}, "tariff_per_mwh": 700},
    "losing": {"tariff_per_mwh": 100},
    "price": PRICE,
    "model": {"quote": None, "tariff_per_mwh": None},
    "slips": SLIPS,
}
CASES = [*itertools.product(["waves.csv"], TERMS), *itertools.product(["no-directions.csv"], ["price", "slips"])]  # fmt: skip


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    write_inputs(folder := tmp_path_factory.mktemp("crowded"))
    return folder


@pytest.fixture(scope="module")
def crowded(folder):
    return reportgen.assess(reportgen.load_site(crowded_site(folder)))


def first_page(results):
    """Its HTML, with the numbers of the other chapters but none of their text."""
    report, page = site_report(results), HtmlDocument(results, None)
    texts = dict.fromkeys(report.chapters, ("", ""))
    with patch.object(document, "draw", blank_drawing):
        texts["summary"] = "Summary", report.alone("summary", page, PLAIN)
    return page.chapters(texts)[0].body


def words(results):
    html = first_page(results)
    check_wording(re.sub(r"<figure.*?</figure>", "", html))
    return len(f"1 Summary {text_of(re.sub(r'<dl.*?</dl>', '', html))}".split())


@pytest.mark.parametrize(("series", "terms"), CASES)
def test_a_crowded_page_has_at_most_250_words(folder, series, terms):
    site = crowded_site(folder, series, TERMS[terms])
    results = reportgen.assess(reportgen.load_site(site))
    assert results.verdict.is_drifting and results.cyclones.missed and results.verdict.grid_worth
    assert 200 < words(results) <= 250
    text = page_one(results)
    for said in ("Marlow", "Confidence in the wave figures is", "Since 2007", "cheapest grid"):
        assert said in text
    assert ("open sea's waves" if results.verdict.open_sea else "reaches the plant") in text[:450]
    assert ("replacement machine" in text) == (terms == "price")
    assert ("upkeep would be" in text) == (terms != "slips")
    assert all(slip in text for slip in results.verdict.slips) or "6 figures are in doubt" in text


@pytest.mark.parametrize("tariff", [None, 0.2, 40, 80, 200, 900])
@pytest.mark.parametrize("make", [case, twin_case])
def test_a_plain_page_has_at_most_250_words(make, tariff):
    assert words(make(steady(), tariff=tariff, depth_m=500, plant={"demand_mwh": 400})) <= 250
    assert words(make(1.0, tariff=tariff, rival=500)) <= 250


def test_with_no_room_for_any_detail_the_money_is_still_told(crowded):
    """The author's notes count too, and are never cut."""
    site = crowded.site.model_copy(update={"notes": {"summary": ("word " * 200,)}})
    results = replace(crowded, site=site)
    text = page_one(results)
    assert text.count("word") == 200 and "They rest on" not in text
    for said in ("24.0 million $", "and income", "owners would", "starting tariff", "loan is at risk", "Marlow"):  # fmt: skip
        assert said in text


def test_a_short_page_has_every_detail():
    assert details_that_fit(site_report(case(steady(), tariff=200)).outline, PLAIN) == set(DETAILS)


def page_texts(pdf):
    with closing(pypdfium2.PdfDocument(pdf)) as pages:
        return [" ".join(page.get_textpage().get_text_range().split()) for page in pages]


@pytest.fixture(scope="module")
def published(folder):
    """The crowded site in three languages, with no chapter printed but the first."""
    from reportgen.render import contents
    from reportgen.render.languages import publication

    def first_alone(*arguments):
        report = contents.site_report(*arguments)
        rest = dict.fromkeys(list(report.chapters)[1:], ("Next", "chapters/_words.md.j2"))
        return replace(report, chapters=report.chapters | rest)

    write(folder / "_project.yml", "organisation: Ministry of the Sea")
    site = crowded_site(folder, languages=["en", "pt", "es"], description="A long story. " * 30)
    with patch.object(publication, "site_report", first_alone):
        assert reportgen.build(site, folder / "out", formats=["pdf", "docx"]).failed == {}
    return folder / "out/point"


LANGUAGES = [
    ("", "Is this a good place?"),
    (".pt", "É um bom local?"),
    (".es", "¿Es un buen lugar?"),
]


def page_with(question, pdf):
    return next(page for page in page_texts(pdf) if question in page)


def numbers(text):
    return sorted(re.findall(r"\d+", text))


@pytest.mark.parametrize(("code", "question"), LANGUAGES)
def test_it_fits_one_page_of_the_pdf_and_says_the_same_in_each_language(published, code, question):
    """A page that ran over would lose some of its numbers."""
    english = page_with(LANGUAGES[0][1], published / "report.pdf")
    assert re.search(r"Chapter \d+ lists the risks\.", english)
    assert numbers(page_with(question, published / f"report{code}.pdf")) == numbers(english)
    assert len(page_texts(published / f"brief{code}.pdf")) == 2


@pytest.mark.skipif(not HAS_WRITER, reason="LibreOffice Writer is not installed")
def test_it_fits_one_page_in_word(published, tmp_path):
    files = [published / f"report{code}.docx" for code, _question in LANGUAGES]
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", tmp_path]
    subprocess.run([*command, *files], capture_output=True, check=True)
    for code, question in LANGUAGES:
        pages = page_texts(tmp_path / f"report{code}.pdf")
        first = next(n for n, page in enumerate(pages) if "24" in page and "RM3" in page)
        assert question in pages[first] and "Marlow" in pages[first]
        assert re.search(r"^.{0,70} 2 Next", pages[first + 1])
