"""The site in Chromium, opened from its folder. These need `chromium` and `npm install`."""

import io
import re
import shutil
from dataclasses import replace
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

import pytest
from in_browser import needs_browser, serious_findings
from PIL import Image
from playwright.sync_api import expect

from helpers import HOSTILE, PLAIN, write
from reportgen.analysis.coast.overview import Entry, Overview
from reportgen.render.index import render_index

PAGES = ["", "São Vicente", "cape-verde", "leeward-islands", "leeward-islands/maio", "nora10-hindcast"]  # fmt: skip

pytestmark = needs_browser


@pytest.fixture
def visit(browser, published):
    """Opens a page of the site. A script's error fails the test."""
    pages, errors = [], []

    def open_page(path, anchor="", width=1280, **options):
        page = browser.new_page(viewport={"width": width, "height": 800}, offline=True, **options)
        pages.append(page)
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.goto((published / path).as_uri() + anchor)
        return page

    yield open_page
    for page in pages:
        page.close()
    assert errors == []


def style(page, selector, name):
    return page.locator(selector).first.evaluate(
        "(node, name) => getComputedStyle(node)[name]", name
    )


def search(page, words):
    page.keyboard.press("/")
    page.keyboard.insert_text(words)
    page.wait_for_selector(".search.open")
    return page.locator(".found a")


@pytest.mark.parametrize("folder", PAGES)
def test_page(browser, published, folder):
    page = browser.new_page(viewport={"width": 375, "height": 800}, offline=True)
    requests, errors = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: message.type == "error" and errors.append(message.text))
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.goto((published / folder / "index.html").as_uri())
    assert errors == []
    assert [url for url in requests if not url.startswith((published.as_uri(), "data:"))] == []
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    ids = page.evaluate("[...document.querySelectorAll('[id]')].map(node => node.id)")
    assert len(ids) == len(set(ids))
    for link in map(urlsplit, page.evaluate("[...document.links].map(link => link.href)")):
        assert link.scheme == "file" and Path(url2pathname(link.path)).is_file(), link
        assert not link.fragment or unquote(link.fragment) in ids, link
    schemes = ("light", "dark") if PAGES.index(folder) % 2 else ("dark", "light")
    for width, scheme in zip((375, 1280), schemes, strict=True):
        page.set_viewport_size({"width": width, "height": 800})
        page.emulate_media(color_scheme=scheme)
        assert serious_findings(page) == []
    page.close()


def test_the_index_sorts(browser, published):
    page = browser.new_page(offline=True)
    page.goto((published / "index.html").as_uri())
    assert "NORA10" in page.inner_text("tbody tr")
    page.get_by_role("button", name="Wave power").click()
    assert "Malaysia" in page.inner_text("tbody tr")


def test_the_search_crosses_reports_by_keyboard_and_ignores_accents(visit):
    page = visit("leeward-islands/maio/index.html", "#economics", color_scheme="dark")
    place = page.evaluate("scrollY")
    found = search(page, "SAO vicénte")
    assert page.evaluate("scrollY") == place
    assert found.first.locator("b").inner_text() == HOSTILE
    assert found.first.locator("b mark").all_inner_texts() == ["São", "Vicente"]
    assert page.locator(".found script").count() == 0
    assert serious_findings(page, ".toolbar") == []
    page.keyboard.press("Escape")
    expect(found.first).to_be_hidden()
    page.keyboard.insert_text("ainty")  # only the end of a word
    expect(page.get_by_role("status")).to_have_text("Nothing matches.")
    page.get_by_role("searchbox").fill("santiago environment")
    expect(found.first).to_contain_text("Santiago")
    page.keyboard.press("ArrowDown")
    expect(found.first).to_be_focused()
    page.keyboard.press("Enter")
    page.wait_for_url("**/leeward-islands/santiago/index.html#environment")


def test_the_search_quotes_numbers_as_the_page_prints_them(visit):
    page = visit("index.html")
    found = search(page, "maio 17.7 range")
    quoted = found.first.locator("span").inner_text()
    assert "17.7 kW" in quoted.replace("\xa0", " ")
    page.keyboard.press("Enter")
    expect(page.locator("#summary")).to_contain_text(quoted, use_inner_text=True)


def test_a_page_copied_out_of_the_site_says_why_it_cannot_search(visit, published, tmp_path):
    page = visit(shutil.copy(published / "group/index.html", tmp_path))
    search(page, "waves")
    expect(page.get_by_role("status")).to_contain_text("needs the whole site")


def test_the_language_switch_keeps_the_place_and_the_search_keeps_the_language(visit):
    page = visit("cape-verde/index.html")
    page.evaluate("document.getElementById('economics-1').scrollIntoView(); scrollBy(0, 20)")
    expect(page.locator(".contents [aria-current]")).to_have_attribute("href", "#economics-1")
    page.get_by_role("link", name="Português").click()
    page.wait_for_url("**/cape-verde/index.pt.html#economics-1")
    assert 40 < page.locator("#economics-1").bounding_box()["y"] < 80  # just under the toolbar
    addresses = search(page, "Monteiro").evaluate_all("links => links.map(link => link.pathname)")
    assert addresses[0].endswith("/cape-verde/index.pt.html")
    assert not [address for address in addresses if address.endswith("/cape-verde/index.html")]
    assert [address for address in addresses if address.endswith("/index.html")]  # English only
    page.keyboard.press("Escape")
    page.get_by_role("link", name="English").click()
    page.wait_for_url("**/cape-verde/index.html#economics-1")


def test_a_phone_has_a_skip_link_and_contents_that_open_anywhere(visit):
    page = visit("leeward-islands/maio/index.html", width=375)
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator("main")).to_be_focused()
    opener = page.get_by_role("button", name="Contents")
    opener.click()
    assert serious_findings(page, ".contents") == []
    page.locator(".contents a[href='#methods-1']").click()
    expect(page.locator(".contents")).to_be_hidden()
    expect(opener).to_contain_text(page.inner_text("#methods-1"))
    expect(opener).to_be_in_viewport()


def test_without_scripts_a_page_has_its_contents_and_languages_and_no_dead_control(visit):
    page = visit("cape-verde/index.html", width=375, java_script_enabled=False)
    assert page.locator(".contents a[href='#economics']").is_visible()
    assert page.get_by_role("link", name="Português").is_visible()
    assert page.locator("button:visible, input:visible").count() == 0


def test_dark_colours_follow_the_system_or_the_switch_and_stay_off_paper(visit):
    def brightness(selector, name):
        return sum(map(int, style(page, selector, name)[4:-1].split(","))) / 3

    def corner():
        shot = page.screenshot(clip={"x": 0, "y": 700, "width": 1, "height": 1})
        return Image.open(io.BytesIO(shot)).convert("L").getpixel((0, 0))

    page = visit("group/index.html", color_scheme="dark")
    switch = page.get_by_role("button", name="Dark colours")
    assert corner() < 40 < 150 < brightness("h2", "color")
    switch.click()
    page.reload()
    assert corner() == 255
    expect(switch).to_have_attribute("aria-pressed", "false")
    page.emulate_media(color_scheme="light")
    switch.click()
    assert corner() < 40
    page.emulate_media(media="print")
    for selector in ("h1", "h2", ".masthead dd", ".signal", "main p"):
        assert brightness(selector, "color") < 100, selector
    assert corner() == 255
    assert page.locator(".toolbar").is_hidden()


def test_every_table_of_a_comparison_sorts_and_the_first_has_the_cost(visit):
    page = visit("leeward-islands/index.html")
    assert page.locator("table").count() == page.locator("table:has(th button)").count() > 1
    costs = "#group-verdicts button:has-text('Cost of energy')"
    for names in (["Santiago", "Maio"], ["Maio", "Santiago"]):  # Maio's small plant is dearer
        page.click(costs)
        assert page.locator("#group-verdicts a.point").all_inner_texts() == names
    page.click("#group-converters button:has-text('Units')")
    units = [
        int(text)
        for text in page.locator("#group-converters td:nth-last-child(2)").all_inner_texts()
    ]
    assert units == sorted(units) and len(units) == 2


def test_the_index_keeps_each_currency_together_and_its_order_after_back(visit, example, tmp_path):
    def costs():
        return page.locator("td[data-currency]").evaluate_all(
            "cells => cells.map(cell => cell.innerText.split(/\\s/).slice(0, 2).join(' '))"
        )

    site = replace(Overview.of(example("cape-verde").to_dict()), lat=None, lon=None)
    sums = (900, "USD"), (85_000, "CVE"), (1100, "USD"), (950, "EUR"), (99_000, "CVE")
    entries = [
        Entry("a", replace(site, lcoe_per_mwh=n, currency=c), ["index.html"]) for n, c in sums
    ]
    (tmp_path / "index.html").write_bytes(render_index(entries, PLAIN)["index.html"])
    write(tmp_path / "a/index.html", '<p id="summary">A report</p>')
    page = visit(tmp_path / "index.html")
    page.get_by_role("button", name="Cost of energy").click()
    page.get_by_role("button", name="Cost of energy").click()
    order = ["99,000 CVE", "85,000 CVE", "950 EUR", "1,100 USD", "900 USD"]
    assert costs() == order
    expect(page.locator("main")).to_contain_text("sorted within each currency")
    page.locator("tbody a").first.click()
    page.wait_for_selector("#summary")
    page.go_back()
    expect(page.locator("th[aria-sort=descending]")).to_contain_text("Cost of energy")
    assert costs() == order


def test_the_search_knows_names_dashes_and_spellings(visit):
    page = visit("index.html")
    for words, address, quoted in [
        ("Cape Verde cost", "/cape-verde/index.html#economics", ""),
        ("Cabo Verde", "/cape-verde/index.html", ""),
        ("leeward", "/leeward-islands/index.html", ""),
        ("nora10 100-year", "/nora10-hindcast/index.html#extremes-2", "100 years"),
        ("levelized", "", "levelised"),
        ("Mann–Kendall", "", "Mann-Kendall"),
        ("meters of wave crest", "", "metre of wave crest"),
    ]:
        page.get_by_role("searchbox").fill(words)
        first = page.locator(".found a").first
        expect(first).to_have_attribute("href", re.compile(re.escape(address) + r"(-\d)?$"))
        expect(first).to_contain_text(quoted)
    page.get_by_role("searchbox").fill("a(b [c* d\\")
    expect(page.get_by_role("status")).to_have_text("Nothing matches.")


def test_on_a_phone_rows_keep_their_names_as_they_scroll(visit):
    page = visit("nora10-hindcast/index.html", width=375)
    for scroller, names in (
        (".scroll:has(th:nth-child(8))", "td"),
        ("#campaign-replay .picture", ".row-names"),
    ):
        box = page.locator(scroller).first
        assert box.evaluate("node => (node.scrollLeft = 999, node.scrollLeft)") > 50
        name = box.locator(names).first.bounding_box()
        assert name["x"] == pytest.approx(box.bounding_box()["x"], abs=1)
        assert 30 < name["width"] < 170
    assert page.locator("#climate-exceedance .row-names").count() == 1  # one scale for both plots
    assert page.locator("#trend-height-and-period .row-names").count() == 0  # a scale for each


def test_tapping_a_figure_enlarges_it(visit):
    page = visit("cape-verde/index.html", width=375, has_touch=True)
    for figure in ("#economics-cash-flow", "#summary-costs"):  # the second has a narrow version
        before = page.locator(f"{figure} img").first.bounding_box()["width"]
        page.locator(f"{figure} .picture").tap()
        enlarged = page.locator("dialog img").first
        assert enlarged.bounding_box()["width"] == pytest.approx(1.5 * before, abs=1)
        page.get_by_role("button", name="Zoom in").tap()
        assert enlarged.bounding_box()["width"] > 2 * before
        assert serious_findings(page, "dialog", impacts=None) == []
        page.keyboard.press("Escape")
        expect(page.locator(f"{figure} .picture")).to_be_focused()
