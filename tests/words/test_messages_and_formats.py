import copy
import json
import pickle

import numpy as np
import pytest

from helpers import write
from reportgen.render.templating import environment
from reportgen.waves.calendar import MONTHS
from reportgen.words import Message, _, _n, catalogue_files, formats, worded
from reportgen.words.language import Language, speaking

PORTUGUESE = """
    msgid ""
    msgstr ""
    "Content-Type: text/plain; charset=utf-8\\n"
    "Plural-Forms: nplurals=2; plural=(n != 1);\\n"

    msgid "{share:.1%} is missing in {months:and}."
    msgstr "Em {months:and} faltam {share:.1%}."

    msgid "{count} row"
    msgid_plural "{count} rows"
    msgstr[0] "{count} linha"
    msgstr[1] "{count} linhas"

    msgid "**{name}** keeps 5% back."
    msgstr "**{name}** retém 5%."
    """
MISSING = _("{share:.1%} is missing in {months:and}.", share=np.float64(0.125), months=MONTHS[:3])


@pytest.fixture
def portuguese(tmp_path):
    with speaking(Language.load("pt_BR", write(tmp_path / "pt.po", PORTUGUESE))):
        yield


def test_a_message_is_its_english_until_it_is_worded(portuguese):
    assert MISSING == "12.5% is missing in January, February and March."
    assert json.dumps(MISSING) == '"12.5% is missing in January, February and March."'
    assert worded(MISSING) == "Em janeiro, fevereiro e março faltam 12,5%."
    assert [worded(_n("{count} row", "{count} rows", n)) for n in (1, 1200)] == [
        "1 linha",
        "1.200 linhas",
    ]


def test_a_message_survives_another_process_and_results_json(portuguese):
    stored = Message.from_data(json.loads(json.dumps(MISSING.to_data())))
    for again in (stored, pickle.loads(pickle.dumps(MISSING)), copy.deepcopy(MISSING)):
        assert worded(again) == "Em janeiro, fevereiro e março faltam 12,5%."


def test_a_users_text_is_neither_translated_nor_filled_in(portuguese):
    assert worded("{count} row") == "{count} row"
    assert _("{a} and {b}", a="{b} 1.5", b=2) == "{b} 1.5 and 2"


def test_a_sentence_keeps_its_markup_and_escapes_its_values(portuguese):
    source = "{% trans name=name %}\n**{{ name }}** keeps\n5% back.\n{% endtrans %}\nNext"
    text = environment(None, True).from_string(source).render(name="*a* <b>")
    assert text == "**\\*a\\* \\<b\\>** retém 5%.\nNext"


def test_formats_follow_the_language(portuguese):
    assert (formats.num(-1234.56, 1), formats.exact(0.25), formats.pct(0.0001)) == (
        "−1.234,6",
        "0,25",
        "<1%",
    )
    assert formats.date(np.datetime64("2025-06-05T03")) == "5 de junho de 2025"
    assert formats.listed("abc", "or") == "a, b ou c"


@pytest.mark.parametrize(
    ("hours", "text"),
    [
        (0.5, "30 minutes"),
        (1, "1 hour"),
        (1.5, "1.5 hours"),
        (72, "3 days"),
        (8766, "1 year"),
        (13149, "1.5 years"),
    ],
)
def test_durations(hours, text):
    assert formats.duration(hours) == text


@pytest.mark.parametrize(
    ("language", "english", "amount", "expected"),
    [
        ("pt", "{sum} {cur}.", 23.5e6, "23,5 milhões de EUR."),
        ("es", "**{sum} {cur}**", 23.5e9, "**23,5 mil millones de EUR**"),
        ("pt", "{sum} litres", 23.5e6, "23,5 milhões de litres"),
        ("pt", "{sum} {cur}", 235, "235 EUR"),
        ("pt", "{sum} a year", 23.5e6, "23,5 milhões a year"),
        ("es", "({sum})", 23.5e6, "(23,5 millones)"),
        ("en", "{sum} {cur}", 23.5e6, "23.5 million EUR"),
    ],
)
def test_millions_are_joined_to_what_they_count(language, english, amount, expected):
    with speaking(catalogue_files.load(language)):
        assert worded(Message(english, {"sum": formats.large(amount), "cur": "EUR"})) == expected


def test_millions_are_joined_once_in_a_template_and_in_a_projects_own_wording():
    sentence = "{% trans grant=2e6|large, cur='$' %}A grant would pay {{ grant }} {{ cur }} of the investment.{% endtrans %}"
    own = (
        'msgid "A grant would pay {grant} {cur} of the investment."\nmsgstr "Dão {grant} de {cur}."'
    )
    for catalogue, words in ((None, "2,00 milhões de \\$ do"), (own.encode(), "milhões de \\$.")):
        with speaking(catalogue_files.load("pt", catalogue)):
            assert words in environment(None, True).from_string(sentence).render()
            assert formats.before_unit(formats.large(2e6), "EUR") == "2,00 milhões de"
