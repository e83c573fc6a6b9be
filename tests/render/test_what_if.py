"""The "What if" panel in Chromium, against assessments in Python with the same settings."""

import copy
import json

import pytest
from in_browser import needs_browser, serious_findings
from playwright.sync_api import expect

from helpers import PLAIN, SEA_STATE, assess_text, write
from reportgen.render import contents, pages
from reportgen.words import catalogue_files
from reportgen.words.language import speaking

pytestmark = pytest.mark.usefixtures("blank_figures")

SCATTER = (
    "Hs/Te,6-8,8-10,10-12\n0-1,500,200,50\n1-2,1500,1400,400\n2-3,500,1200,600\n3-4,50,300,300"
)
QUOTE = {"device": "rm3", "investment": 12e6, "upkeep_per_year": 4e5, "decommissioning": 1e6}
LOAN = {"share": 0.6, "rate": 0.07, "years": 12}
SITES = {
    "the reference model": {"economics": {"tariff_per_mwh": 900}},
    "no tariff": {"economics": {"currency": "EUR", "per_usd": 0.9}},
    "a quote, a loan, tax and a fixed tariff": {
        "plant": {"units": 3},
        "economics": {
            "tariff_per_mwh": 1300,
            "quote": QUOTE,
            "finance": {"grant": 0.2, "loan": LOAN, "tax": 0.25, "inflation": 0.02, "escalation": 0, "target_return": 0.15},
        },
    },
    "listed tariffs, ageing and a surplus": {
        "plant": {"units": 3, "demand_mwh": 1500},
        "economics": {
            "quote": QUOTE,
            "losses": {"ageing_per_year": 0.02},
            "finance": {"tariffs": [2500, 2500, 2400, 1200], "loan": LOAN, "tax": 0.3, "inflation": 0.04},
        },
    },
}  # fmt: skip
MOVES = [
    {"tariff": 1777, "interest": 6.5, "costs": 130, "grant": 35},
    {"tariff": 40, "interest": 0, "costs": 90, "grant": 80},  # under the upkeep
    {"tariff": 5000, "interest": 17, "costs": 75, "grant": 0},
]


def assessed(folder, name, tariff=None, interest=12, costs=100, grant=None):
    site = copy.deepcopy(SITES[name])
    economics = site["economics"]
    economics |= {"interest_rate": interest / 100, "cost_factor": costs / 100}
    finance = economics.setdefault("finance", {})
    if grant is not None:
        finance["grant"] = grant / 100
    if tariff and (listed := finance.get("tariffs")):
        finance["tariffs"] = [one * tariff / listed[0] for one in listed]
    elif tariff:
        economics["tariff_per_mwh"] = tariff
    write(folder / "scatter.csv", SCATTER)
    site |= {"name": "Bay", "depth_m": 60, "devices": ["rm3"], "waves": {"scatter": "scatter.csv"}}
    return assess_text(folder, json.dumps(site))


def files_of(results, formats=("html",), language="en"):
    with speaking(catalogue_files.load(language)):
        return pages.render_report(contents.site_report(results), PLAIN, formats).files


@pytest.fixture
def show(browser, tmp_path):
    opened, errors = [], []

    def open_page(results, language="en", **options):
        path = tmp_path / "index.html"
        path.write_bytes(files_of(results, language=language)["index.html"])
        opened.append(page := browser.new_page(offline=True, **options))
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.goto(path.as_uri())
        return page

    yield open_page
    for page in opened:
        page.close()
    assert errors == []


def unrounded(page):
    values = page.evaluate(
        "Object.fromEntries([...document.querySelectorAll('[data-value]')]"
        ".map(({dataset}) => [dataset.value, dataset.unrounded]))"
    )
    names = "cost", "level", "neededTariff", "neededGrant"
    return [float(values[name]) if values[name] else None for name in names]


@needs_browser
@pytest.mark.parametrize("name", SITES)
def test_it_agrees_with_python_at_the_start_and_after_each_move(show, tmp_path, name):
    page, gaps = show(assessed(tmp_path, name)), set()
    for move in [{}, *MOVES]:
        for dial, value in move.items():
            page.fill(f"#what-if-{dial}", str(value))
        results = assessed(tmp_path, name, **move)
        verdict, finance = results.verdict, results.finance
        expected = [verdict.lcoe_per_mwh, verdict.tariff_per_mwh]
        expected += [finance.needed_tariff_per_mwh, finance.needed_grant_share]
        assert unrounded(page) == [v if v is None else pytest.approx(v, rel=1e-6) for v in expected]
        words = page.inner_text(".outcome")
        assert ("no grant would be enough" in words) == (finance.gap == "tariff")
        assert ("meet their target" in words) == (finance.gap == "none")
        if verdict.tariff_per_mwh:
            assert ("above the tariff" in words) == (verdict.lcoe_per_mwh > verdict.tariff_per_mwh)
        gaps.add(finance.gap)
    assert gaps >= {"none", "tariff"}
    assert "surplus" not in name or results.devices["rm3"].plant.surplus_share > 0.1


@needs_browser
def test_it_works_by_keyboard_on_a_dark_phone_and_writes_numbers_as_the_report(show, tmp_path):
    results = assessed(tmp_path, "a quote, a loan, tax and a fixed tariff", tariff=1100)
    page = show(results, "pt", viewport={"width": 360, "height": 740}, color_scheme="dark")
    page.locator("#summary .what-if-link a").press("Enter")
    expect(page.locator("#what-if")).to_be_in_viewport()
    start = page.locator(".outcome dd span").all_text_contents()
    assert f"{start[0]} $/MWh" in page.text_content("#economics .finding")
    assert f"{start[1]} $/MWh" in page.inner_text("#economics-sums ~ p >> nth=0")
    assert f"<strong>{start[2]}</strong>" in page.inner_html("#economics")
    page.focus("#what-if-grant")
    page.keyboard.press("Tab")
    page.keyboard.press("End")
    expect(page.locator("#what-if-grant")).to_have_value("100")
    cost, tariff, _grant = page.locator(".outcome dd span").all_text_contents()
    assert (cost == start[0], tariff == start[1]) == (True, False)
    assert serious_findings(page, ".what-if", impacts=None) == []
    page.fill("#what-if-costs", "-5")
    expect(page.locator(".outcome")).to_contain_text("de 1 a 1")
    assert unrounded(page) == [None] * 4
    page.locator(".what-if button").press("Enter")
    assert page.locator(".outcome dd span").all_text_contents() == start
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


@needs_browser
def test_without_scripts_neither_it_nor_its_link_shows(show, tmp_path):
    page = show(assessed(tmp_path, "no tariff"), java_script_enabled=False)
    assert page.locator(".what-if, .what-if-link").count() == 2
    assert page.locator(".what-if:visible, .what-if-link:visible").count() == 0


def test_paper_and_quarto_lack_it(tmp_path, monkeypatch):
    printed = []

    monkeypatch.setattr("reportgen.render.pdf.begin", lambda html, *_: printed.append(html))
    files = files_of(assessed(tmp_path, "no tariff"), ("html", "pdf", "quarto"))
    assert "This is not the report&#39;s verdict." in files.pop("index.html").decode()
    others = [*printed, *(data.decode() for name, data in files.items() if name.endswith(".qmd"))]
    assert len(others) == 2
    assert not any("what-if" in text or "What if" in text for text in others)


@pytest.mark.parametrize(
    "settings",
    [
        "devices: [aquabuoy]\neconomics: {tariff_per_mwh: 330}",
        "economics: {tariff_per_mwh: 0.3}",
        "chapters: {omit: [economics]}",
    ],
    ids=["an old published cost", "a tariff that is probably per kWh", "no chapter"],
)
def test_it_is_absent_without_a_cost_that_carries_a_verdict_or_without_its_chapter(
    tmp_path, settings
):
    page = files_of(assess_text(tmp_path, f"{SEA_STATE}depth_m: 60\n{settings}"))["index.html"]
    assert (b'id="economics"' in page) == ("omit" not in settings)
    assert b'id="what-if"' not in page and b'href="#what-if"' not in page
