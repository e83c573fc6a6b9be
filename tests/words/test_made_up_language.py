"""Reports built in a language with no Latin letters, so that any English left over shows."""

import re
from html import unescape

import pytest
from babel.messages import Catalog, pofile
from released.inputs import write_sites
from ruamel.yaml import YAML

import reportgen
from helpers import copy_examples, write
from reportgen.render.references import WORKS
from reportgen.tasks.catalogue import TEMPLATE

pytestmark = pytest.mark.xdist_group("made-up language")

LATIN = "abcdefghijklmnopqrstuvwxyz"
CYRILLIC = "абцдефгхийклмнопярстувшжыз"
LETTERS = str.maketrans(LATIN + LATIN.upper(), CYRILLIC + CYRILLIC.upper())
SYMBOLS = (
    "Hs Hmax Te Tp Tz Tm m s h km ha g kW MW kWh MWh p A P AIC BIC HQC AICc ARIMA CSV PDF USD EUR"
)
NAMES = "AquaBuoy Pelamis RM et al ERA NetCDF"
NOT_OURS = (
    r"<(style|script)\b.*?</\1>",
    r'<td class="code">.*?</td>',  # file names, digests and settings as they are typed
    r'<div id="methods-settings".*?<tbody>.*?</tbody>',
    r'<ul class="references">.*?</ul>',
    r'<span class="number">.*?</span>',
    r'<g id="town-\d">.*?</g>',  # as Natural Earth spells them
)
TYPED = (
    "Wave Dragon",
    r"\b(reportgen|numpy|pandas|scipy|statsmodels) [\w.]+",
    r"[\w-]+\.(csv|txt|nc|tab)\b",
    r"“[^”]*”",  # the names of a file's columns
    r"\b\d+\.\d+\.\d+\b",
    r"\b[A-L](\.\d+)?\b",  # the letters of the annex
)


def translated(text):
    return re.sub(
        r"\{[^{}]*\}|[^{]+", lambda m: m[0] if m[0][0] == "{" else m[0].translate(LETTERS), text
    )


@pytest.fixture(scope="module")
def made_up(tmp_path_factory):
    """Our catalogue in Cyrillic letters, with Russian's numbers, dates and three plural forms."""
    catalogue, path = Catalog("ru", fuzzy=False), tmp_path_factory.mktemp("language") / "ru.po"
    with TEMPLATE.open("rb") as file:
        for message in filter(lambda m: m.id, pofile.read_po(file)):
            forms = [*message.id, message.id[1]] if message.pluralizable else None
            text = tuple(map(translated, forms)) if forms else translated(message.id)
            catalogue.add(message.id, text, context=message.context)
    with path.open("wb") as file:
        pofile.write_po(file, catalogue)
    return path


def texts_of(value):
    if isinstance(value, dict):
        return [
            text
            for key, item in value.items()
            for text in (texts_of(item) if key != "seasons" else item)
        ]
    if isinstance(value, list):
        return [text for item in value for text in texts_of(item)]
    return [" ".join(value.split()).rstrip(".")] if isinstance(value, str) else []


def left_over(path, users_text):
    """Latin words and decimal points in a page or a figure, each with what stands round it."""
    markup = path.read_text(encoding="utf-8")
    for pattern in NOT_OURS:
        markup = re.sub(f"(?s){pattern}", " ", markup)
    spoken = re.findall(r'\b(?:alt|aria-label|data-label|data-title)="([^"]*)"', markup)
    text = " ".join(unescape(" ".join([re.sub(r"<[^>]*>", " ", markup), *spoken])).split())
    for typed in users_text:
        text = re.sub(rf"(?<!\w){re.escape(typed)}(?!\w)", " ", text)
    for pattern in TYPED:
        text = re.sub(pattern, " ", text)
    authors = " ".join(author.split(",")[0] for work in WORKS.values() for author in work.authors)
    allowed = f"{SYMBOLS} {NAMES} {authors}".split()
    found = re.finditer(r"[A-Za-zÀ-ÖØ-öø-ÿ]+|\d\.\d", text)
    return {text[max(m.start() - 15, 0) : m.end() + 25] for m in found if m[0] not in allowed}


@pytest.mark.parametrize("project", ["examples", "the rarer chapters"])
def test_all_our_text_passes_through_the_catalogue(made_up, tmp_path, project, monkeypatch):
    # Cutting the font and fitting the labels take a third of the time, and change no word.
    monkeypatch.setattr("reportgen.render.fonts._subset", lambda face, letters: "")
    monkeypatch.setattr("reportgen.figures.kit.style.fit", lambda figure: None)
    sites = tmp_path / "sites"
    if project == "examples":
        copy_examples(sites)
        (sites / "nora10-hindcast.yml").unlink()  # the other project has a long hindcast
    else:
        write_sites(sites, "full", "spectra", "grid")
    write(sites / "translations/ru.po", made_up.read_text(encoding="utf-8"))
    for path in sites.glob("*.yml"):
        write(path, path.read_text(encoding="utf-8").replace("languages: [en, pt]", ""))
    with (sites / "_project.yml").open("a", encoding="utf-8") as file:
        file.write("\nlanguage: ru\n")
    assert reportgen.build(sites, tmp_path / "out", formats="html").failed == {}
    files = [YAML(typ="safe").load(path) for path in sites.rglob("*.yml")]
    users_text = sorted(set(texts_of(files)), key=len, reverse=True)
    pages = [*tmp_path.glob("out/**/*.html"), *tmp_path.glob("out/**/*.svg")]
    assert len(pages) > 50
    found = set().union(*(left_over(page, users_text) for page in pages))
    assert not found, "\n".join(sorted(found))
    assert '<html lang="ru">' in (tmp_path / "out/index.html").read_text(encoding="utf-8")
