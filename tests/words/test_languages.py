import re

import pytest

import reportgen
from helpers import SEA_STATE, files_in, invoke, text_of, write
from reportgen.render.languages.editions import Edition
from reportgen.words import _, catalogue_files, formats, glossary, worded
from reportgen.words.language import speaking

SITE = SEA_STATE + "devices: [rm3]\n"


def catalogue(name):
    return catalogue_files.read((catalogue_files.FOLDER / name).read_bytes())


@pytest.mark.parametrize("code", ["pt", "es"])
def test_no_sentence_or_placeholder_is_missing(code):
    """Reading a catalogue checks its placeholders."""
    english = {(m.context, m.id) for m in catalogue("messages.pot") if m.id}
    ours = [m for m in catalogue(f"{code}.po") if m.id]
    assert {
        (m.context, m.id) for m in ours if all(catalogue_files.forms(m.string)) and not m.fuzzy
    } == english
    for message in ours:
        for theirs, text in zip(
            *map(catalogue_files.forms, (message.id, message.string)), strict=True
        ):
            assert text.count("**") == theirs.count("**"), text


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("pt", ("12\xa0345,6", "5 de junho de 2025", "a, b e c")),
        ("es", ("12.345,6", "5 de junio de 2025", "a, b y c")),
    ],
)
def test_numbers_dates_and_lists(code, expected):
    with speaking(Edition(code, (code,)).language):
        assert (
            formats.num(12345.6, 1),
            formats.date("2025-06-05"),
            formats.listed("abc"),
        ) == expected


def built(folder, project="", **sites):
    write(folder / "sites/_project.yml", project or "title: T")
    for name, text in sites.items():
        write(folder / f"sites/{name}.yml", text)
    result = reportgen.build(folder / "sites", folder / "out", formats="html")
    assert result.failed == {}
    return {name: data.decode() for name, data in files_in(folder / "out").items()}


def links(page):
    """Those to other pages, but for the switch."""
    tags = [tag for tag in re.findall(r"<a [^>]*>", page) if "hreflang" not in tag]
    return {found[1] for tag in tags if (found := re.search(r'href="([^"#]*\.html)', tag))}


def test_each_language_links_within_itself(tmp_path, blank_figures):
    pt = SITE + "translations: {pt: {name: Baía, notes: {data: Nota nossa}}}\npoints: [{id: pt}]"
    out = built(
        tmp_path,
        "languages: [en, pt]\ntranslations: {pt: {title: Ondas}}",
        pt=pt,
        es=SITE + "language: es",
    )
    languages = {
        name: re.search(r'<html lang="(.*?)"', page)[1]
        for name, page in out.items()
        if name.endswith(".html")
    }
    assert languages == {
        "es/index.html": "es",
        "es/index.en.html": "en",
        "es/index.pt.html": "pt",
        "index.es.html": "es",  # for the breadcrumb of the site that has it
    } | {
        f"{folder}index{mark}.html": code
        for folder in ("", "pt/", "pt/pt/")
        for mark, code in (("", "en"), (".pt", "pt"))
    }
    assert links(out["index.html"]) == {"es/index.en.html", "pt/index.html", "pt/pt/index.html"}
    assert links(out["index.pt.html"]) == {
        "es/index.pt.html",
        "pt/index.pt.html",
        "pt/pt/index.pt.html",
    }
    assert links(out["pt/pt/index.pt.html"]) == {"../../index.pt.html", "../index.pt.html"}
    assert links(out["es/index.en.html"]) == {"../index.html"}
    assert links(out["es/index.html"]) == {"../index.es.html"}
    assert links(out["index.es.html"]) == {"es/index.html", "pt/index.html", "pt/pt/index.html"}
    assert 'href="index.es.html" hreflang="es"' in out["index.html"]
    assert 'src="figures/summary-costs.pt.svg"' in out["pt/pt/index.pt.html"]
    for words in ("Ondas", "Baía", "Nota nossa", "modelo"):
        assert (
            words in text_of(out["pt/pt/index.pt.html"]),
            words in text_of(out["pt/pt/index.html"]),
        ) == (True, False)
    assert "Baía" in text_of(out["index.pt.html"]) and "Baía" not in out["sites.csv"]


def test_no_credit_season_or_name_stays_english_where_it_has_a_translation(tmp_path, blank_figures):
    site = """
name: Bay
languages: [pt, en]
waves: {sea_state: {hs_m: 2, tp_s: 10}, credit: Our buoy, licence: Free to use}
devices: [rm3]
translations: {pt: {name: Baía, credit: A nossa boia, licence: Uso livre}}
scenarios: [{id: low, name: Low cost, translations: {pt: {name: Custo baixo}}, economics: {cost_factor: 0.8}}]
points: [{id: n, name: North Cape, translations: {pt: {name: Cabo Norte}}}]
"""
    out = built(tmp_path, "title: Ondas", bay=site)
    for page in ("bay/index.html", "bay/n/index.html", "index.pt.html"):
        english = "Our buoy|Free to use|Low cost|North Cape|Dec–Feb"
        assert re.findall(english, text_of(out[page])) == [], page
        assert "Cabo Norte" in text_of(out[page])
    for words in ("A nossa boia", "Uso livre", "Dez–Fev: [12, 1, 2]"):
        assert words.lower() in text_of(out["bay/n/index.html"]).lower()
    assert "Dec–Feb: [12, 1, 2]" in out["bay/n/tables/methods-settings.csv"]
    assert "North Cape" in out["bay/points.csv"]


def test_the_data_files_are_the_same_in_every_language(tmp_path):
    english, spanish = (
        {
            name: data
            for name, data in built(tmp_path / code, f"language: {code}", bay=SITE).items()
            if name.endswith((".csv", "results.json"))
        }
        for code in ("en", "es")
    )
    assert len(english) > 10 and english == spanish


def test_a_user_corrects_a_sentence_and_the_page_is_rebuilt(tmp_path, blank_figures):
    before = text_of(built(tmp_path, bay=SITE + "language: pt")["bay/index.html"])
    write(tmp_path / "translations/pt.po", 'msgid "What next?"\nmsgstr "E então <b>?"\n')
    after = text_of(built(tmp_path)["bay/index.html"])
    with speaking(Edition("pt", ("pt",)).language):
        ours = worded(_("What next?"))
    assert (ours in before, ours in after, "E então <b>?" in after) == (True, False, True)
    assert "Would it pay?" not in after


def test_a_user_adds_a_language(tmp_path, blank_figures):
    write(tmp_path / "sites/bay.yml", SITE + "language: fr")
    assert "reportgen catalogue fr" in invoke("check", cwd=tmp_path).stderr
    assert [invoke("catalogue", "fr", cwd=tmp_path).returncode for _ in "12"] == [0, 1]
    path = tmp_path / "translations/fr.po"
    write(
        path,
        path.read_text("utf-8").replace(
            '"What next?"\nmsgstr ""', '"What next?"\nmsgstr "Et ensuite ?"'
        ),
    )
    result = reportgen.build(tmp_path / "sites", tmp_path / "out", formats="html")
    text = text_of((tmp_path / "out/bay/index.html").read_text("utf-8"))
    assert all(words in text for words in ("Et ensuite ?", "Would it pay?", "16,3 kW"))
    assert "translated from English by a model" not in text
    assert any("stay in English" in warning for warning in result.warnings["bay"])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            '\n#\nmsgid "{low} to {high}"\nmsgstr "{low} a {alto}"',
            r"pt.po:2: .* differs in \{alto\}",
        ),
        ('msgid "{share:.0%} x"\nmsgstr "{share} x"', "differs in"),
        ("What next? = E agora?", "pt.po:1: this is not a catalogue"),
    ],
)
def test_a_faulty_catalogue_is_refused_with_its_line(tmp_path, text, words):
    write(tmp_path / "translations/pt.po", text)
    site = write(tmp_path / "bay.yml", SITE + "language: pt")
    assert re.search(words, reportgen.build(site, tmp_path / "out").failed["bay"])


def test_only_a_term_s_first_use_in_prose_is_linked():
    chapters = {
        "a": "### The tariff\n\n<figure>tariff</figure>\n\n[the tariff](#x), swelling",
        "b": "Tariffs and the tariff.",
    }
    texts, entries = glossary.linked(chapters)
    assert texts == chapters | {"b": "[Tariffs](#term-tariff) and the tariff."}
    assert [entry.term for entry in entries] == ["Tariff"]


def test_the_glossary_comes_before_the_references(published):
    page = (published / "nora10-hindcast/index.html").read_text("utf-8")
    terms = re.findall(r'href="#(term-[\w-]+)"', page)
    assert len(terms) == len(set(terms)) > 10
    assert all(page.index(f'id="{term}"') < page.index('class="references"') for term in terms)
