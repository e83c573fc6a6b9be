"""The author's own chapters, and chapters that are left out."""

import base64
import io
import re
import zipfile
from dataclasses import replace
from html import unescape

import pypandoc
import pytest
from PIL import Image

import reportgen
from helpers import PERMITS, PLAIN, SEA_STATE, chapter_texts, check_wording, text_of, write
from reportgen.analysis.chapters import TITLES
from reportgen.config.chapters import Chapters
from reportgen.errors import InputError
from reportgen.pipeline import fingerprint
from reportgen.pipeline.unused import unused_templates
from reportgen.render.brand import load_brand
from reportgen.render.chapters.omissions import without_references
from reportgen.render.chapters.order import order_of
from reportgen.render.chapters.pictures import read_picture
from reportgen.render.contents import site_report
from reportgen.render.languages.publication import render_site
from reportgen.render.quarto import QuartoDocument
from reportgen.render.word import pictures
from reportgen.tasks import preview
from reportgen.tasks.checking import check_sites

SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 20">{}</svg>'
pytestmark = pytest.mark.usefixtures("blank_figures")


@pytest.fixture(scope="module")
def bay(tmp_path_factory):
    text = f"{SEA_STATE}devices: [rm3]\neconomics: {{tariff_per_mwh: 300}}"
    return reportgen.assess(
        reportgen.load_site(write(tmp_path_factory.mktemp("a") / "a.yml", text))
    )


@pytest.fixture
def load(tmp_path):
    Image.new("RGB", (300, 100), "teal").save(tmp_path / "logo.png")
    return lambda settings: reportgen.load_site(write(tmp_path / "bay.yml", SEA_STATE + settings))


@pytest.fixture
def render(bay, load, tmp_path):
    """The files of a report that adds one chapter."""

    def files(text, name="permits.md", more="", omit="", formats=("html",)):
        write(tmp_path / name, text)
        site = load(f"chapters: {{add: {name}, omit: [{omit}]}}\n{more}")
        brand = load_brand(site.project, tmp_path, site.codes)
        return render_site(replace(bay, site=site), None, brand, formats).files

    return files


def chapter_of(files, name="index.html"):
    return re.search(r'(?s)<section id="permits".*?</section>', files[name].decode())[0]


def test_its_headings_pictures_and_tables_are_numbered_after_ours(render):
    files = render(PERMITS)
    html, chapter = files["index.html"].decode(), text_of(chapter_of(files))
    before = html.partition('<section id="permits"')[0]
    number, figure = before.count("<section ") + 1, before.count("<figure ") + 1
    table = before.count("<table ") + 1
    assert chapter.startswith(f"{number} Permits")
    assert (
        f"see Figure {figure}, Table {table} and Chapter {number - 2}. {number}.1 Fees" in chapter
    )
    assert f"Table {table}. What each permit costs. CSV Permit Fee Mooring 1,200" in chapter
    assert f'<a href="#permits-1"><span class="number">{number}.1</span> Fees' in before
    assert files["tables/permits-fees.csv"] == b'Permit,Fee\nMooring,"1,200"\n'


ORDINARY = r"""
    # Permits

    Plain *and* **strong** [words](https://example.org/a_(b)), $5 or $6, `a|b` and mail@example.org.
    <script>x()</script> {{ 1 + 1 }} {{< env HOME >}} [run](javascript:x()) \input{x}

    <!-- A private remark. -->

    ::: {.callout-note}

    3. three
       - nested
    4. four

    > Quoted.

    ```{python}
    ## {{< include bay.yml >}}
    ```
    """
SHOWN = (
    "Plain and strong words, $5 or $6, a|b and mail@example.org. <script>x()</script> {{ 1 + 1 }} "
    r"{{< env HOME >}} run \input{x} ::: {.callout-note} three nested four Quoted. "
    "## {\u200b{< include bay.yml >}}"
)


def test_markdown_is_kept_and_nothing_in_it_runs_in_any_engine(render, monkeypatch):
    monkeypatch.setattr(pictures, "figure_png", lambda *_: png((4, 2)))
    files = render(ORDINARY, formats=("html", "quarto", "docx"))
    source = files["index.qmd"].decode().partition("{#sec-permits}")[2].partition("\n# ")[0]
    assert "{{<" not in source
    by_pandoc = pypandoc.convert_text(source, "html", "markdown", ["--wrap=none"])
    for html in chapter_of(files), by_pandoc:
        assert text_of(html).endswith(SHOWN)
        assert re.findall('href="([^#].*?)"', html) == ["https://example.org/a_%28b%29"]
        for tag in ("<em>and", "<strong>strong", '<ol start="3"', "<ul>", "<blockquote>", "<code>"):
            assert tag in html
    word = zipfile.ZipFile(io.BytesIO(files["report.docx"])).read("word/document.xml").decode()
    assert SHOWN in unescape(text_of(word.replace("</w:p>", " ")))


def png(size):
    out = io.BytesIO()
    Image.new("RGB", size).save(out, "PNG")
    return out.getvalue()


def test_word_has_the_chapter_an_svg_picture_the_cover_and_a_lettered_annex(
    render, tmp_path, monkeypatch
):
    monkeypatch.setattr(pictures, "figure_png", lambda *_: png((4, 2)))
    write(tmp_path / "logo.svg", SVG.format('<rect width="40" height="20" fill="red"/>'))
    text = PERMITS.replace("logo.png", "logo.svg")
    files = render(text, more="author: Port office", formats=("html", "docx"))
    word = zipfile.ZipFile(io.BytesIO(files["report.docx"]))
    xml = re.sub("<w:instrText.*?</w:instrText>", "", word.read("word/document.xml").decode())
    words = text_of(xml.replace("</w:p>", " "))
    assert re.search(r"see Figure.*?Chapter \d+", text_of(chapter_of(files)))[0] in words
    for expected in ("AuthorPort office", "AAnnex: Data and quality", "Table B.1. "):
        assert expected in words
    assert xml.count('w:val="AnnexHeading"') == files["index.html"].count(b'"chapter annex"')
    media = [Image.open(word.open(name)) for name in word.namelist() if "media/" in name]
    assert (255, 0, 0) in [image.convert("RGB").getpixel((1, 1)) for image in media]


def test_a_template_has_the_results_and_its_items_are_numbered_in_order(render):
    files = render(
        """
        # Permits for {{ site.name }}

        {% call callout("finding", "") %}
        The waves carry {{ resource.mean_power_kw_m|sig }} kW/m ({{ ref("second") }}).
        {% endcall %}

        | A |
        |---|
        | 1 |

        {{ table("second", "Ours.", [(2,)], [col("B", 0)]) }}

        {% call annex("Fees") %}
        ![The berth](logo.png)
        {% endcall %}
        """,
        "permits.md.j2",
    )
    chapter = text_of(chapter_of(files))
    first = int(re.search(r"Table (\d+)\. Permits for Bay", chapter)[1])
    assert f"The waves carry 16.3 kW/m (Table {first + 1})." in chapter
    letter = re.search(r"Annex (\w) has further details", chapter)[1]
    annex = f"{letter} Annex: Permits for Bay {letter}.1 Fees Figure {letter}.1. The berth"
    assert annex in text_of(files["index.html"].decode())


def test_each_language_takes_its_own_file_if_there_is_one(render, tmp_path):
    write(tmp_path / "permits.pt.md", "# Licenças\n\nVer @sec-summary.")
    files = render("# Permits\n\nSee @sec-summary.", more="languages: [en, pt, es]")
    assert text_of(chapter_of(files, "index.pt.html")).endswith("Licenças Ver Capítulo 1.")
    assert text_of(chapter_of(files, "index.es.html")).endswith("Permits See Capítulo 1.")


def test_comments_are_dropped_wherever_they_stand_but_in_code(render):
    text = """
        # Permits <!-- secret -->

        One <!-- secret --> word, and `<!-- shown -->`.

        - Item <!-- secret,
          ![Old](gone.png) -->

        ```
        <!-- listed -->
        ```
        """
    chapter = text_of(chapter_of(render(text)))
    assert chapter.endswith("Permits One word, and <!-- shown -->. Item <!-- listed -->")


def test_a_short_footnote_is_not_lost(render):
    text = "# Permits\n\nFees[^1].\n\n[^1]: https://example.org/fees"
    assert text_of(chapter_of(render(text))).endswith("Fees[^1]. [^1]: https://example.org/fees")


@pytest.mark.parametrize("name", ["permits.md", "permits.md.j2"])
def test_a_figure_a_table_a_section_and_a_chapter_may_share_a_name(render, name):
    text = """
        # Permits

        See @fig-summary, @tbl-summary, @sec-summary, @tbl-fees and @sec-fees.

        ## Fees

        | a |
        |---|
        | 1 |

        Table: First {#tbl-summary}

        ![Map](logo.png){#fig-summary}

        | b |
        |---|
        | 2 |

        Table: Second {#tbl-fees}
        """
    chapter = text_of(chapter_of(render(text, name)))
    figure, first, second = (
        re.search(rf"(\w+ \d+)\. {caption}", chapter)[1] for caption in ("Map", "First", "Second")
    )
    assert f"See {figure}, {first}, Chapter 1, {second} and “Fees”." in chapter


def test_the_sides_of_an_svg_may_be_in_different_units(tmp_path):
    svg = '<svg xmlns="http://www.w3.org/2000/svg" width="10cm" height="50mm"/>'
    picture = read_picture(write(tmp_path / "a.svg", svg))
    assert picture.width_mm == pytest.approx(2 * picture.height_mm)


def test_a_photograph_is_turned_upright_and_loses_its_record_of_place(render, tmp_path):
    exif = Image.Exif()
    exif[0x0112], exif[0x010E] = 6, "At home"
    Image.new("RGB", (4000, 1000)).save(tmp_path / "a b.jpg", exif=exif)
    address = re.search('base64,(.*?)"', chapter_of(render("# Permits\n\n![Quay](<a b.jpg>)")))
    assert Image.open(io.BytesIO(data := base64.b64decode(address[1]))).size == (500, 2000)
    assert b"At home" not in data


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("Words.\n\n# Late", "permits.md: the chapter has no title"),
        ("# A\n\n# B", "'# B' is a second title"),
        ("# A\n\n![Map](map.png)", "permits.md:3: there is no picture 'map.png'"),
        ("# A\n\n![Map](http://127.0.0.1/map.png)", "is not a local file"),
        ("# A\n\n![Map](bay.yml)", "bay.yml: the picture cannot be read"),
        ("# A\n\n![Map](linked.svg)", "linked.svg: this SVG refers to another file"),
        ("# A\n\nSee @sec-economic.", "no 'economic' to refer to. Did you mean 'economics'"),
        ("# A\n\n![a](logo.png){#x}\n\n![b](logo.png){#x}", "the id 'x' is used twice"),
        ("# A\n\n| a |\n|---|\n| @sec-data |", "holds a reference"),
    ],
)
def test_a_faulty_chapter_is_named(render, tmp_path, text, problem):
    write(tmp_path / "linked.svg", SVG.format('<image href="logo.png"/>'))
    with pytest.raises(InputError, match=re.escape(problem)):
        render(text)


def test_a_faulty_template_is_named_with_its_line_and_check_finds_it(render, tmp_path):
    with pytest.raises(InputError, match=r"permits\.md\.j2:3: this template fails: 'fee'"):
        render("# A\n\n{{ fee }}", "permits.md.j2")
    assert "'fee' is undefined" in check_sites([tmp_path / "bay.yml"], False).failed["bay"]


@pytest.mark.parametrize(
    ("setting", "problem"),
    [
        ("add: permit.md", "bay.yml:4: .*no file 'permit.md'. Did you mean 'permits.md'"),
        ("add: logo.png", "neither Markdown nor Jinja"),
        ("add: {file: permits.md, after: enviroment}", "Did you mean 'environment'"),
        ("add: [permits.md, permits.md]", "the id 'permits' is taken"),
        ("omit: campain", "no chapter 'campain'. Did you mean 'campaign'"),
        ("omit: summary", "cannot be left out"),
    ],
)
def test_a_faulty_setting_is_named(load, tmp_path, setting, problem):
    write(tmp_path / "permits.md", "# A")
    with pytest.raises(InputError, match=problem):
        order_of(load(f"chapters: {{{setting}}}"))


def test_chapters_keep_the_order_listed_and_points_inherit_the_project_s(load, tmp_path):
    places = {"a": "data", "b": "a", "c": "data", "d": "annex", "e": "null"}
    listed = [f"{{file: {write(tmp_path / f'{n}.md', '# A').name}, after: {p}}}" for n, p in places.items()]  # fmt: skip
    write(tmp_path / "_project.yml", f"chapters: {{add: [{', '.join(listed)}]}}")
    order = order_of(load("chapters: {omit: annex}\npoints: [{id: p}]").points[0])
    assert order.ids[1:6] == ("data", "a", "b", "c", "validation")
    assert order.ids[-4:] == ("e", "decision", "methods", "d")
    assert order.omitted == {"annex", "methods", "d"}


@pytest.mark.parametrize("name", ["permits.md", "permits.pt.md", "logo.png"])
def test_an_edit_makes_the_page_stale_and_wakes_the_preview(load, tmp_path, name):
    write(tmp_path / "permits.md", PERMITS)
    site = load("chapters: {add: permits.md}\nlanguages: [en, pt]")
    before = fingerprint.of_site(site, "", None), preview._stamps([site.path])
    with (tmp_path / name).open("ab") as file:
        file.write(b"# More\n")
    assert fingerprint.of_site(site, "", None) != before[0]
    assert preview._stamps([site.path]) != before[1]


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("It is 3 m (<ref:x>). Yes.", "It is 3 m. Yes."),
        ("It is (<ref:y> and <ref:x>).", "It is (<ref:y>)."),
        ("It is (<ref:x>; p is low).", "It is (p is low)."),
        ("One.\n<ref:x> has 2.5 m, as Lee et al. 2020 do. Three.", "One.\nThree."),
        ("*One. <ref:x> gives more.*", "*One.*"),
        ("**See <ref:x>. Two.** Three.", "**Two.** Three."),
        ("### A\n- One. See <ref:x>.\n- See <ref:x>.\n- Two.", "### A\n- One.\n\n- Two."),
    ],
)
def test_a_reference_to_what_is_omitted_leaves_whole_sentences(before, after):
    assert without_references(before, {"x"}) == after


def omitting(results, *ids):
    return replace(results, site=results.site.model_copy(update={"chapters": Chapters(omit=ids)}))


@pytest.mark.parametrize(
    "omitted", [["annex"], ["methods"], list(TITLES)[1::2], list(TITLES)[2::2]]
)
def test_no_link_is_broken_by_an_omission(example, omitted):
    results = omitting(example("nora10-hindcast"), *omitted)
    files = render_site(results, None, PLAIN, ["html"]).files
    html = files["index.html"].decode()
    check_wording(html)
    assert set(re.findall('href="#([^"]+)"', html)) <= set(re.findall(' id="([^"]+)"', html))
    assert "*" not in text_of(html.partition("<main")[2].partition("</main")[0])
    assert not [id for id in omitted if id in TITLES and f" {TITLES[id]}</h2>" in html]
    assert ("Annex" in text_of(html)) == ("annex" not in omitted)
    assert ("figures/trend-diagnostics.svg" in files) == (not {"annex", "trend"} & {*omitted})


def test_an_author_s_sentence_outlives_what_it_refers_to(render):
    files = render("# Permits\n\nSee @sec-economics or [the trend](#trend).", omit="economics")
    expected = "See “Plant and economics” (not in this report) or the trend."
    assert text_of(chapter_of(files)).endswith(expected)


def test_an_omitted_chapter_keeps_its_warnings_and_its_notes(bay):
    results = omitting(bay, "data", "economics", "decision", "climate", "environment")
    site = results.site.model_copy(update={"notes": {"environment": ("Turtles nest here.",)}})
    warned = replace(results, site=site, data_warnings=("It drifts.",), cost_warnings=("Dear.",))
    texts = chapter_texts(warned, site_report(warned))
    assert "It drifts." in texts["data"] and "Turtles nest here." in texts["data"]
    assert texts["economics"] == "Dear."
    assert "Storms are not assessed" in texts["decision"] and "consent," not in texts["decision"]
    assert "data" not in site_report(replace(results, data_warnings=())).chapters


def test_quarto_letters_the_annex_as_the_other_engines_do(bay):
    report, document = site_report(bay), QuartoDocument(bay)
    page = document.page(report, PLAIN, report.markdown(document, PLAIN), [])
    assert "# A Annex\\: Data and quality {#sec-annex_data .unnumbered}" in page
    assert "## A.1 What was assumed {.unnumbered}" in page
    assert "[Annex\xa0A](#sec-annex_data)" in page


def test_a_template_that_nothing_uses_gets_a_warning(load, tmp_path):
    texts = {
        "chapters/data.md.j2": '{% include "parts/a.md.j2" %}',
        "parts/a.md.j2": '{% include "by_site/" ~ site.id ~ ".md.j2" %}',
        "by_site/bay.md.j2": "",
        "static/custom.css": "",
        "own.md.j2": "# Own",
        "own.pt.md.j2": "# Nosso",
        "chapters/enviroment.md.j2": '{% include "parts/b.md.j2" %}',
        "parts/b.md.j2": "",
    }
    for name, text in texts.items():
        write(tmp_path / "templates" / name, text)
    write(tmp_path / "other.yml", f"{SEA_STATE}chapters: {{add: templates/own.md.j2}}")
    misspelt, part = unused_templates([load("")])
    assert "name it 'chapters/environment.md.j2'" in misspelt
    assert "b.md.j2: nothing uses this template" in part
    built = reportgen.build(tmp_path / "bay.yml", tmp_path / "out", formats="json")
    assert built.warnings["templates"] == [misspelt, part]
