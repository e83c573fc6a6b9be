"""The brief: page one and a page of figures, with no reference to what it lacks."""

import re
from unittest.mock import patch

import pytest
from by_hand import case, steady
from render.test_page_one_length import page_texts

import reportgen
from helpers import PLAIN, SEA_STATE, blank_drawing, text_of, write
from reportgen.analysis.coast.group import compare_points
from reportgen.render import brief, document
from reportgen.render.contents import group_report, site_report
from reportgen.render.html import HtmlDocument

SMALL = {"summary.costs": 40, "at_plant.months": 50, "climate.months": 50, "island.values": 54}


@pytest.mark.parametrize(
    ("heights", "chosen"),
    [
        (SMALL | {"at_plant.rays": 84}, ["summary.costs", "island.values", "at_plant.rays"]),
        (SMALL | {"at_plant.rays": 100}, ["summary.costs", "island.values", "at_plant.months"]),
        ({"at_plant.months": 50, "climate.months": 50}, ["at_plant.months"]),
        ({"economics.scenarios": 300, "climate.months": 50}, ["climate.months"]),
    ],
)
def test_the_figures_that_matter_most_are_taken_while_they_fit(heights, chosen):
    assert brief.chosen_figures(heights) == chosen


def test_it_draws_nothing_again_and_points_to_nothing_that_it_lacks():
    results = case(steady(), tariff=0.2, position={"lat": 30, "lon": -60})
    report, whole = site_report(results), HtmlDocument(results, None)
    with patch.object(document, "draw", blank_drawing):
        report.markdown(whole, PLAIN)
    with patch.object(document, "draw", None):
        (first, second), figures = brief.pages(report, PLAIN, whole)
    assert {"summary-locator", "summary-costs"} <= figures.keys()
    assert re.search(r"\d warnings?\. The full report lists the risks\.", text_of(first.body))
    assert "must be checked first. Figure" in text_of(second.body)
    assert not re.search(r'Chapter|href="#', first.body + second.body)


@pytest.mark.parametrize(("count", "is_made"), [(12, True), (13, False)])
def test_a_comparison_of_many_points_has_none(count, is_made):
    one = case()
    group = compare_points(one.site, [one.to_dict()] * count)
    assert brief.is_made_for(group_report(group)) == is_made


def test_a_site_and_a_comparison_have_two_pages_that_their_web_pages_link_to(
    tmp_path, blank_figures
):
    write(tmp_path / "_project.yml", "organisation: Ministry of the Sea")
    site = write(
        tmp_path / "bay.yml", f"{SEA_STATE}devices: [rm3]\npoints: [{{id: west}}, {{id: east}}]"
    )
    assert reportgen.build(site, tmp_path / "out", formats=["html", "pdf"]).failed == {}
    for folder in (tmp_path / "out/bay", tmp_path / "out/bay/west"):
        first, second = page_texts(folder / "brief.pdf")
        assert "Ministry of the Sea" in first and "A screening study" in second
        assert 'href="brief.pdf"' in (folder / "index.html").read_text(encoding="utf-8")
