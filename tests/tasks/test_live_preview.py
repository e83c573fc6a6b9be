"""`serve` as its user meets it. Its loop runs in this process, with the test as its watcher."""

import re
import shutil
from contextlib import contextmanager

import pytest
from in_browser import CHROMIUM, needs_browser, serious_findings
from playwright.sync_api import expect, sync_playwright

import reportgen
from helpers import SEA_STATE, files_in, invoke, write
from reportgen.tasks import preview


@pytest.fixture
def serve(tmp_path, monkeypatch, blank_figures):
    """Runs `serve`. `session(address)` is a generator, and each of its yields is a build."""
    addresses, serving = [], preview.serving

    @contextmanager
    def noting(*arguments):
        with serving(*arguments) as address:
            addresses.append(address)
            yield address

    def run(session, *options):
        monkeypatch.setattr(preview, "serving", noting)
        monkeypatch.setattr(preview, "changes", lambda paths: session(addresses[-1]))
        done = invoke("serve", "--port", 0, "-j", 1, *options, cwd=tmp_path)
        assert done.returncode == 0, done.stderr
        return done.stderr

    return run


@needs_browser
def test_the_page_shows_errors_and_reloads_in_place(serve, tmp_path):
    broken = SEA_STATE + '"<b>são</b>": 1\n'
    site = write(tmp_path / "sites/bay.yml", broken)

    def session(address):
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=CHROMIUM)
            page = browser.new_page(viewport={"width": 375, "height": 700})
            errors = page.get_by_role("alert")
            yield
            page.goto(address + "bay/index.html")
            expect(errors).to_contain_text("<b>são</b>")
            assert serious_findings(page) == []

            write(site, SEA_STATE)
            yield
            expect(page.locator("h1")).to_have_text("Bay")
            expect(errors).to_have_count(0)
            page.wait_for_load_state()
            page.evaluate("location.hash = 'summary'")
            chapter = page.locator("main section").nth(2)
            chapter.evaluate("node => node.scrollIntoView({behavior: 'instant'})")
            place = pytest.approx(chapter.bounding_box()["y"], abs=2)

            write(site, SEA_STATE + f"description: {'Longer above. ' * 25}")
            with page.expect_event("load"):
                yield
            expect(page.locator("header").first).to_contain_text("Longer above.")
            assert chapter.bounding_box()["y"] == place

            write(site, broken)
            with page.expect_event("load"):
                yield
            expect(errors).to_contain_text("<b>são</b>")
            assert chapter.bounding_box()["y"] == place
            assert serious_findings(page, "#reportgen-errors") == []
            browser.close()

    serve(session)
    files = files_in(tmp_path / "_output")
    assert "bay/index.html" in files and "bay/report.pdf" not in files
    assert not any(re.search(rb"reportgen-(errors|place)", data) for data in files.values())


def test_the_pdfs_of_the_last_build_stay(serve, tmp_path, monkeypatch):
    monkeypatch.setattr("reportgen.render.pdf.write_pdf", lambda *_: b"%PDF")
    site = write(tmp_path / "sites/bay.yml", SEA_STATE + "points: [{id: a}]")
    assert reportgen.build(site, tmp_path / "_output", formats="pdf").ok
    before = files_in(tmp_path / "_output")

    def session(address):
        yield
        write(site, SEA_STATE.replace("Bay", "Cape") + "points: [{id: a}]")
        yield

    said = serve(session, "--format", "json")
    assert re.search(r"(?s)works on a copy.*0 built, 2 unchanged.*2 built\.", said)
    assert files_in(tmp_path / "_output") == before


@pytest.mark.parametrize(
    "file", ["translations/pt.po", "sites/translations/pt.po", "templates/static/custom.css"]
)
def test_a_new_catalogue_or_template_is_a_change(tmp_path, monkeypatch, file):
    write(tmp_path / "sites/bay.yml", SEA_STATE)
    waits = [lambda: None, lambda: write(tmp_path / file, "")]
    watcher = preview.changes([tmp_path / "sites"])
    next(watcher)
    monkeypatch.setattr(preview.time, "sleep", lambda _: waits.pop(0)())
    next(watcher)
    assert waits == []


def test_a_file_replaced_by_one_of_the_same_size_and_time_is_a_change(tmp_path, monkeypatch):
    site = write(tmp_path / "sites/bay.yml", SEA_STATE)
    other = write(tmp_path / "other.yml", SEA_STATE.replace("Bay", "Cay"))
    shutil.copystat(site, other)
    waits = [lambda: None, lambda: other.replace(site)]
    watcher = preview.changes([tmp_path / "sites"])
    next(watcher)
    monkeypatch.setattr(preview.time, "sleep", lambda _: waits.pop(0)())
    next(watcher)
    assert waits == []
