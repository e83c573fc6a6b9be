import pytest
from markdown_it import MarkdownIt
from markupsafe import escape

from helpers import invoke, write
from reportgen.words.credits import credit_for, notice_for

LINK = '<a href="https://open-meteo.com/">Open-Meteo.com</a>'


@pytest.mark.parametrize(
    ("text", "source", "html"),
    [
        ("<b>*Ours*</b>, by Open-Meteo.com", None, f"&lt;b&gt;*Ours*&lt;/b&gt;, by {LINK}"),
        ("ERA5.", "open-meteo", f"ERA5. Weather data by {LINK}"),
        (None, "open-meteo", f"Weather data by {LINK}"),
        ("[ERA5](open-meteo.example)", "cds", "[ERA5](open-meteo.example)"),
    ],
)
def test_the_service_s_name_is_a_link_and_the_rest_stays_text(text, source, html):
    credit = credit_for(text, source)
    assert escape(credit) == MarkdownIt().renderInline(credit.markdown) == html


def test_an_index_has_the_notice_if_any_site_needs_it():
    assert notice_for([None, "ERA5"]) is None
    assert LINK in escape(notice_for(["ERA5", "From Open-Meteo"]))


def test_a_report_and_the_index_have_the_link(tmp_path, blank_figures):
    waves = "{sea_state: {hs_m: 2, te_s: 9}, credit: From Open-Meteo.com}"
    write(tmp_path / "sites/a.yml", f"name: A\ndevices: [pelamis]\nwaves: {waves}")
    assert invoke("build", "--format", "html", "-j", 1, cwd=tmp_path).returncode == 0
    pages = [tmp_path / "_output" / name for name in ("a/index.html", "index.html")]
    assert [page.read_text("utf-8").count(LINK) for page in pages] == [2, 1]
