"""Whatever a user writes in a catalogue is used, or the line is named."""

import errno
from pathlib import Path

import pytest

import reportgen
from helpers import SEA_STATE, invoke, write
from reportgen.config.site import Project
from reportgen.render.brand import load_brand
from reportgen.words import _, _n, catalogue_files
from reportgen.words.terms import term

NEXT = 'msgid "What next?"\nmsgstr "E agora?"\n'
PLURAL = 'msgid "there is {count} more problem."\nmsgid_plural "there are {count} more problems."\n'


def header(*fields):
    return 'msgid ""\nmsgstr ""\n' + "".join(f'"{field}\\n"\n' for field in fields) + "\n"


@pytest.fixture
def brand(tmp_path):
    def with_catalogue(text, name="pt.po", code="pt"):
        write(tmp_path / "translations" / name, text)
        return load_brand(Project(), tmp_path / "sites", (code,))

    return with_catalogue


def printed(brand):
    return _("What next?").words(brand.edition.language)


@pytest.mark.parametrize(
    ("text", "error"),
    [
        (NEXT.replace('agora?"', "agora?"), ":2: the text must stand between"),
        (NEXT.replace('"E', "E"), ":2: the text must"),
        (NEXT.replace('next?"', "next?"), ":1: the text must"),
        (NEXT.replace('"E agora?"', "“E agora?”"), ":2: the text must"),
        (NEXT.replace('agora?"', 'agora?" # sure'), ":2: the text must"),
        (NEXT.replace('agora?"', 'agora?\\"'), ":2: the text must"),
        (NEXT + '"and more', ":3: the text must"),
        (NEXT + 'msgstr "Outra"', ":3: this sentence has a msgstr already"),
        ('msgid "Summary"\n\n' + NEXT, ":1: this is not a catalogue"),
        *(
            (header("Language: pt", f"Plural-Forms: {rule}") + NEXT, ":4: the header's rule")
            for rule in (
                "nplurals=2; plural=(n <> 1);",
                "nplurals=2; plural=n;",
                "nplurals=2; plural=1/n;",
                "nplurals=two; plural=(n != 1);",
                "plural=(n != 1);",
            )
        ),
    ],
)
def test_a_slip_is_refused_with_its_line(brand, text, error):
    with pytest.raises(reportgen.InputError, match=f"pt.po{error}"):
        brand(text)


@pytest.mark.parametrize(
    "text",
    [
        header("Plural-Forms: nplurals=INTEGER; plural=EXPRESSION;", "Language: ") + NEXT,
        header("Language: Português", "PO-Revision-Date: today", "Content-Type: x; charset=Y") + NEXT,
        NEXT.replace("E agora?", "") + NEXT,
        NEXT + NEXT.replace("E agora?", ""),
        "#, fuzzy\n" + NEXT.replace("E agora?", "") + NEXT + NEXT,
        NEXT.replace("\n", "\r"),
    ],
)  # fmt: skip
def test_what_is_clear_is_used_without_a_word(brand, text):
    own = brand(text)
    assert (printed(own), own.catalogue_warnings()) == ("E agora?", [])


def test_the_last_of_two_translations_is_used_and_the_first_is_named(brand):
    own = brand(NEXT + NEXT.replace("agora", '"depois"'))
    assert printed(own) == 'E "depois"?'
    assert own.catalogue_warnings()[0].startswith("translations/pt.po:1: The sentence is")


@pytest.mark.parametrize(
    ("text", "why"),
    [
        (NEXT.replace("What", "what"), "No report has the sentence 'what next?'"),
        ('msgctxt "page"\n' + NEXT, "No report has"),
        ("#, fuzzy\n" + NEXT, "fuzzy"),
        (PLURAL + 'msgstr[0] "mais um"\nmsgstr[1] ""', "plural forms"),
    ],
)
def test_a_translation_that_is_not_used_is_named(brand, text, why):
    (warning,) = brand(text).catalogue_warnings()
    assert warning.startswith("translations/pt.po:") and why in warning


def test_retired_sentences_and_those_of_own_templates_are_known(brand, tmp_path):
    template = "{% trans who=site.name %}Made for\n  {{ who }} by us.{% endtrans %}"
    write(tmp_path / "templates/chapters/data.md.j2", template)
    retired = (catalogue_files.RETIRED / "pt.po").read_text("utf-8")
    own = brand(retired + '\nmsgid "Made for {who} by us."\nmsgstr "Para {who}."')
    assert own.catalogue_warnings() == []


def test_a_rule_of_three_forms_is_followed(brand):
    rule = "Plural-Forms: nplurals=3; plural=n==1 ? 0 : n==2 ? 1 : 2"
    forms = 'msgstr[0] "a"\nmsgstr[1] "b"\nmsgstr[2] "c"'
    language = brand(header(rule) + PLURAL + forms).edition.language
    one, many = "there is {count} more problem.", "there are {count} more problems."
    assert [_n(one, many, n).words(language) for n in (1, 2, 7)] == ["a", "b", "c"]


@pytest.mark.parametrize("name", ["pt_BR.po", "pt-br.po", "PT_br.PO"])
def test_any_spelling_of_the_code_names_the_file(brand, tmp_path, name):
    own = brand(NEXT, name, "pt-BR")
    assert (printed(own), own.catalogue_warnings()) == ("E agora?", [])
    assert "there already" in invoke("catalogue", "pt-BR", cwd=tmp_path).stderr


@pytest.mark.parametrize(
    ("name", "code"), [("pt_PT.po", "pt"), ("pt.po", "pt-BR"), ("pt.po.txt", "pt")]
)
def test_a_file_that_is_not_used_is_named(brand, name, code):
    (warning,) = brand(NEXT, name, code).catalogue_warnings()
    assert warning.startswith(f"translations/{name} is not used")


def test_a_page_in_hebrew_runs_from_the_right_and_the_build_gives_each_warning(
    tmp_path, blank_figures
):
    whole = (catalogue_files.FOLDER / "es.po").read_text("utf-8")  # it stands in for Hebrew
    write(tmp_path / "translations/he.po", 'msgid "Wat next?"\nmsgstr "מה הלאה?"\n\n' + whole)
    site = write(tmp_path / "sites/bay.yml", SEA_STATE + "devices: [rm3]\nlanguage: he")
    said = " ".join(reportgen.build(site, tmp_path / "out", formats="html").warnings["bay"])
    assert '<html lang="he" dir="rtl">' in (tmp_path / "out/bay/index.html").read_text("utf-8")
    assert "are set from right to left" in said and "he.po:1: No report has" in said
    assert "he.po:1: No report has" in invoke("check", cwd=tmp_path).stderr


def test_a_page_that_is_still_mostly_english_is_set_from_the_left(brand):
    edition = brand(NEXT, "ar.po", "ar").edition
    assert not edition.language.is_set_from_the_right
    assert "set from the left until" in edition.warnings()[-1]


def test_a_full_disk_leaves_no_part_of_a_catalogue(tmp_path, monkeypatch):
    def fill_up(path, content):
        path.write_text("msgid")
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill_up)
    assert "No space" in invoke("catalogue", "fr", cwd=tmp_path).stderr
    assert list((tmp_path / "translations").iterdir()) == []


@pytest.mark.parametrize(
    ("more", "label"),
    [("", "▽ Ainda não"), ('\nmsgid "▽ Not now"\nmsgstr "▽ Mais tarde"\n', "▽ Mais tarde")],
)
def test_a_translation_of_the_signal_with_its_old_square_is_still_used(brand, more, label):
    own = brand(f'msgid "■ Not now"\nmsgstr "■ Ainda não"\n{more}')
    assert term("not_now", "signal").words(own.edition.language) == label
    assert own.catalogue_warnings() == []
