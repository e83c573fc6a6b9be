"""The manual's reference is up to date, its links hold, and Quarto renders it."""

import json
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import make_docs
import make_reference
import pytest
from real_programs import needs

from helpers import ROOT, write
from manual import links, results_page, settings_page, website
from manual.markdown import anchor
from reportgen.config.site import Site
from reportgen.pipeline.quarto import find_quarto

DOCS = ROOT / "docs"


@pytest.mark.parametrize("name", make_reference.PAGES)
def test_the_reference_is_up_to_date_and_describes_everything(name):
    page = make_reference.PAGES[name]()
    assert page.undescribed == [], "Give these a docstring or a help text in the source."
    is_current = (make_reference.FOLDER / name).read_text(encoding="utf-8") == page.text
    assert is_current, "Run 'make reference'."


def test_a_setting_without_a_description_is_found(monkeypatch):
    monkeypatch.setattr(Site.model_fields["depth_m"], "description", None)
    assert settings_page.page().undescribed == ["depth_m"]


@pytest.mark.parametrize(
    "start",
    [
        "| `interest_rate` | share | `0.12` | at least 0 and under 1 |",
        "| `buoy` | share | `0.03` | 0 to 0.6 |",
        "| `share` | share | `1` | over 0 and at most 1 |",
        "| `rated_kw` | number | **required** | over 0 |",
        "| `lookup` | `bilinear` or `nearest` | `bilinear` |",
        "| `access_hours` | list of whole number | `[12, 24, 48]` | 1 to 4 items; 1 to 720; lowest first |",
    ],
)
def test_a_setting_has_its_type_default_and_limits(start):
    assert start in settings_page.page().text


@dataclass
class Part:
    height_m: float
    """The height,
    on two lines."""
    is_old: bool  # whether it is old
    # For both kinds, unless they name the plant or
    # the converters.
    cost: float | None
    bare: int
    mean: float  # kW of demand
    drawn: int = field(metadata={"json": False})


def test_a_result_s_meaning_is_its_docstring_or_its_comment():
    assert {key.name: key.meaning for key in results_page.keys_of(Part)} == {
        "height_m": "The height, on two lines.",
        "is_old": "Whether it is old.",
        "cost": "For both kinds, unless they name the plant or the converters.",
        "bare": "",
        "mean": "kW of demand.",
    }


@dataclass
class Whole:
    """A summary.

    A paragraph that runs on, unless it names the plant or
    the converters.
    """

    items: tuple[float | None, ...]
    """Null items."""
    whole: tuple[float, ...] | None
    """A null list."""
    both: Mapping[str, float | None] | None
    """Either may be None."""
    code: Literal["low", "high"] | None
    """A code."""
    bare: int


@pytest.fixture
def small_page(monkeypatch):
    key = results_page.Key("part", Whole, "A part.")
    monkeypatch.setattr(results_page, "top_keys", lambda: results_page.Object([key]))
    return results_page.page()


@pytest.mark.parametrize(
    "line",
    [
        "A summary. A paragraph that runs on, unless it names the plant or the converters.",
        "| `items` | list of (number or null) | Null items. |",
        "| `whole` | list of number, or null | A null list. |",
        "| `both` | mapping to (number or null), or null | Either may be `null`. |",
        "| `code` | `low` or `high`, or null | A code. |",
    ],
)
def test_an_object_has_its_whole_description_and_types_that_say_what_may_be_null(small_page, line):
    assert line in small_page.text.splitlines()


def test_an_inner_key_without_a_meaning_is_found(small_page):
    assert small_page.undescribed == ["`part`: bare"]


def test_a_row_of_the_csv_files_lists_its_codes():
    row = "| `zone` | `suitable`, `intermediate`, `exclusion` or `unclassed` |"
    assert row in results_page.page().text.partition("### Comparison: `points.<key>`")[2]


@pytest.mark.parametrize("name", make_reference.PAGES)
def test_no_two_headings_of_a_reference_page_share_a_link(name):
    headings = re.findall(r"(?m)^##+ (.*)", make_reference.PAGES[name]().text)
    assert [link for link, count in Counter(map(anchor, headings)).items() if count > 1] == []


def test_the_listed_keys_are_those_of_a_real_file(example):
    def compare(value, shape, steps):
        if isinstance(value, list) or (isinstance(value, Mapping) and steps.startswith(".<key>")):
            rest = re.sub(r"^(\[\]|\.<key>)", "", steps)
            return sum(
                compare(one, shape, rest)
                for one in (value if isinstance(value, list) else value.values())
            )
        if value is None:
            return 0
        keys = results_page.keys_of(shape)
        assert set(value) == {key.name for key in keys}
        inner = [(key, *one) for key in keys for one in results_page.objects_in(key.kind)]
        return 1 + sum(compare(value[key.name], kind, path) for key, kind, path in inner)

    assert compare(example("cape-verde").to_dict(), results_page.top_keys(), "") > 100


def test_no_link_in_the_markdown_is_broken():
    assert list(links.broken([*ROOT.glob("*.md"), *DOCS.rglob("*.md")])) == []


def test_broken_links_are_told_from_sound_ones(tmp_path):
    write(tmp_path / "deep/b.md", "# B\n## In `results.json`\n## Twice\n## Twice\n```\n# Code\n```")
    write(tmp_path / "c.html", '<h2 id="here"></h2><a href="#here"></a><img src="none.png">')
    sound = ["deep/b.md#in-resultsjson", "deep/b.md#twice-1", "#a", "deep", "https://example.org/x"]
    wrong = ["b.md", "deep/b.md#code", "deep/b.md#twice-2", "#b", "c.html#there", "/c.html"]
    text = "".join(f"[x]({target})\n" for target in sound + wrong)
    page = write(tmp_path / "a.md", f"# A\n{text}`[x](code.md)` ![x][y]\n\n[y]: gone.png")
    found = [line.split(": ")[1] for line in links.broken([page, tmp_path / "c.html"])]
    assert found == [*wrong, "gone.png", "none.png"]


def test_the_website_follows_the_folders_and_links_to_nothing_outside_itself(tmp_path):
    write(tmp_path / "docs/index.md", "# Front\n[z](guides/z.md)")
    write(
        tmp_path / "docs/guides/z.md", "# Z\n[s](../../sites) [t](../../templates) [i](../index.md)"
    )
    for name in ("guides/a.md", "reference/r.md", "loose.md"):
        write(tmp_path / "docs" / name, "# Page")
    website.write_project(tmp_path / "docs", tmp_path / "out")
    settings = json.loads((tmp_path / "out/_quarto.yml").read_bytes())
    assert settings["website"]["sidebar"]["contents"][2:] == [
        {"section": "How-to guides", "contents": ["guides/z.md", "guides/a.md"]},
        {"section": "Reference", "contents": ["reference/r.md"]},
        {"section": "More", "contents": ["loose.md"]},
    ]
    text = (tmp_path / "out/guides/z.md").read_text(encoding="utf-8")
    assert text == '---\ntitle: "Z"\n---\n[s](../examples/index.html) t [i](../index.md)'


def test_without_quarto_the_message_says_how_to_get_it(monkeypatch, tmp_path):
    monkeypatch.setattr(make_docs, "find_quarto", lambda: None)
    with pytest.raises(SystemExit, match=r"Quarto was not found.*environment.yml"):
        make_docs.render(DOCS, tmp_path, tmp_path / "out")


@needs("Quarto", find_quarto)
def test_quarto_renders_the_manual_with_its_search_and_no_broken_link(tmp_path):
    examples, output = (
        write(tmp_path / "examples/index.html", "<p>Reports").parent,
        tmp_path / "out",
    )
    assert make_docs.render(DOCS, examples, output) == []
    searched = {
        entry["href"].partition("#")[0]
        for entry in json.loads((output / "search.json").read_bytes())
    }
    assert searched == {
        page.relative_to(DOCS).with_suffix(".html").as_posix() for page in DOCS.rglob("*.md")
    }
    html = (output / "reference/settings.html").read_text(encoding="utf-8")
    assert "How-to guides" in html and "<table" in html and "../examples/index.html" in html
