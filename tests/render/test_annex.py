"""What goes to the annex, what is left out, and the chapter that closes the others."""

import re
from dataclasses import replace
from pathlib import Path

import pytest

from helpers import PLAIN, SEA_STATE, assess_text, chapter_texts, write
from reportgen.analysis.decision import decide
from reportgen.render.contents import site_report
from reportgen.render.languages.publication import render_site

RELEASED = Path(__file__).parents[1] / "released/templates"
NEWER = "tables/economics-sums.csv"  # than either release
QUOTE = """plant: {units: 3}
economics:
  tariff_per_mwh: 300
  quote: {device: rm3, investment: 20000000, upkeep_per_year: 900000}
  finance: {loan: {share: 60%, rate: 7%, years: 12}}
"""
DETAILS = {
    "campaign": "ask how many readings",
    "stability": "by Tukey's rule",
    "trend": "augmented Dickey-Fuller test, p",
    "converters": "shrinks each by Froude's law",
    "economics": "The cost-benefit ratio is given",
}


def texts_of(results, overrides=None):
    return chapter_texts(results, site_report(results), replace(PLAIN, overrides=overrides))


def test_the_studies_methods_and_the_old_costs_are_in_the_annex(example):
    texts = texts_of(example("nora10-hindcast"))
    for chapter, words in DETAILS.items():
        assert [id for id in texts if words in texts[id]] == [f"annex_{chapter}"]
    assert "Those from the literature are not prices" in texts["annex_economics"]
    assert "literature" not in texts["economics"] + texts["converters"]
    ids = list(texts)
    assert ids[ids.index("decision") + 1 :: len(ids)] == ["annex_data"] and ids[-1] == "methods"
    assert "Annex A has further details" in texts["data"]
    assert "Figure A.1 shows how much of each month has data" in texts["annex_data"]
    assert "readings outside the contours is acceptable" in texts["extremes"]


@pytest.mark.parametrize("release", ["0.1.0", "0.2.0"])
def test_a_copy_of_an_old_chapter_prints_its_details_once(example, release):
    texts = texts_of(example("nora10-hindcast"), RELEASED / release)
    for chapter, words in DETAILS.items():
        assert [id for id in texts if words in texts[id]] == [chapter]
    assert "Seas have reached" not in texts["decision"], "its page one says that"


def test_each_old_chapter_alone_loses_no_figure_or_table(example, tmp_path, blank_figures):
    results = example("nora10-hindcast")

    def items(overrides):
        files = render_site(results, None, replace(PLAIN, overrides=overrides), ["json"]).files
        return {name for name in files if name.startswith("tables/")} - {NEWER}

    ours = items(None)
    for path in (RELEASED / "0.2.0/chapters").glob("[!_]*.j2"):
        write(tmp_path / path.stem / "chapters" / path.name, path.read_text(encoding="utf-8"))
        assert items(tmp_path / path.stem) == ours, path.name


def test_one_converter_is_compared_with_nothing(tmp_path, blank_figures):
    results = assess_text(tmp_path, f"{SEA_STATE}devices: [rm3]\n{QUOTE}")
    files = render_site(results, None, PLAIN, ["html"]).files
    for name in ("converters-comparison", "economics-breakdown", "environment-table"):
        assert f"tables/{name}.csv" not in files
    texts = texts_of(results)
    assert not re.search("compares? the converters", texts["converters"])
    assert "Each kW of RM3 would cost 23,310 $ to build" in texts["economics"]  # 3 units of 286 kW


def test_the_steps_follow_from_what_the_study_has(tmp_path, example):
    quoted = assess_text(tmp_path, f"{SEA_STATE}devices: [rm3]\ndepth_m: 500\n{QUOTE}")
    steps, buoy = decide(quoted), decide(example("portland-maine"))
    assert steps.surveys[:2] == ("long_record", "waves") and "waves" not in buoy.surveys
    assert steps.studies[:2] == ("firm_quote", "funding") and "offer" in buoy.studies
    text = texts_of(quoted)["decision"]
    for words in ("Storms are not assessed", "not designed for 500 m", "The loan is at risk"):
        assert words in text
    assert "The answer is not yet firm" in text, "one sea state cannot rule a site out"
    assert buoy.stance == "hold"


def test_it_has_every_risk_though_the_results_list_only_the_gravest(example):
    results = example("nora10-hindcast")
    verdict = replace(results.verdict, risks=(), all_risks=("storms", "access", "unproven"))
    text = texts_of(replace(results, verdict=verdict))["decision"]
    assert re.search("Seas have reached.*Repairs may wait.*calculated, not proven", text)


def test_a_project_can_replace_one_block_of_the_closing_chapter(example, tmp_path):
    source = (
        '{% extends "builtin/chapters/decision.md.j2" %}{% block consents %}Ours.{% endblock %}'
    )
    write(tmp_path / "chapters/decision.md.j2", source)
    text = texts_of(example("cape-verde"), tmp_path)["decision"]
    assert text.endswith("what they would cost. Ours.")
