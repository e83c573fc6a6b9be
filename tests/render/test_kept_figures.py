"""Figures from the cache, and in fewer elements for the PDF."""

import subprocess
import sys
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pypdfium2
import pytest

from helpers import PLAIN, SEA_STATE, assess_text, blank_drawing, files_in, write
from reportgen.caching import cache
from reportgen.caching.digests import digest
from reportgen.context import Context
from reportgen.figures.kit import plots
from reportgen.figures.kit.style import Drawing, canvas, draw
from reportgen.pipeline.run import build
from reportgen.render import document, pdf
from reportgen.render.drawing.figure_cache import FigureCache
from reportgen.render.drawing.simplify import simplify_svg
from reportgen.render.languages.editions import Edition
from reportgen.words import _

SITE = SEA_STATE + "position: {lat: 16.9, lon: -25.2}\n"
PORTUGUESE = Edition("pt", ("pt",))


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return assess_text(tmp_path_factory.mktemp("bay"), SITE)


@pytest.fixture
def drawn(monkeypatch):
    """The functions that were drawn in this process, as blanks."""
    calls = []
    monkeypatch.setattr(document, "draw", lambda f, _: calls.append(f) or blank_drawing())
    return calls


def test_an_edited_note_imports_no_drawing_library_and_gives_a_cold_builds_bytes(
    tmp_path, monkeypatch
):
    monkeypatch.delenv("REPORTGEN_CACHE", raising=False)
    site = tmp_path / "sites/bay.yml"
    write(site, SITE + "notes: {data: Second.}\n")
    assert build(site, tmp_path / "out", formats="html").ok
    cold = files_in(tmp_path / "out")
    assert any("index-map" in str(name) for name in cold)
    script = """
import pathlib, sys
from reportgen.pipeline.run import build
site = pathlib.Path(sys.argv[1])
for old, new in (("Second", "First"), ("First", "Second")):
    site.write_text(site.read_text().replace(old, new))
    assert build(site, sys.argv[2], formats="html").built
print({"matplotlib", "ziamath", "fontTools"} & set(sys.modules))
"""
    command = [sys.executable, "-c", script, site, tmp_path / "out"]
    assert subprocess.check_output(command, text=True).strip() == "set()"
    assert files_in(tmp_path / "out") == cold


def test_a_figure_is_drawn_again_when_anything_that_it_shows_changes(
    results, drawn, tmp_path, monkeypatch
):
    def draws(subject=results, edition=PLAIN.edition, software="1", id="data.locator"):
        drawn.clear()
        monkeypatch.setattr(cache, "software", lambda: software)
        FigureCache(document.paint, subject, edition, Context(cache.Cache(tmp_path))).picture(id)
        return bool(drawn)

    def with_site(**changes):
        return replace(results, site=results.site.model_copy(update=changes))

    assert draws()
    assert not draws()
    assert not draws(with_site(notes={"data": ("A note.",)}, description="Words."))
    assert draws(with_site(name="Cove"))
    assert draws(with_site(economics=results.site.economics.model_copy(update={"currency": "EUR"})))
    assert draws(replace(results, position=(17.0, -25.2)))
    assert draws(edition=PORTUGUESE)
    assert draws(edition=replace(PORTUGUESE, own={"pt": b"# ours"}))
    assert draws(software="2")
    assert draws(id="summary.locator")
    for entry in (tmp_path / "figures").iterdir():
        entry.write_bytes(entry.read_bytes()[:-1])
    assert draws()


def test_keys_tell_values_apart_and_refuse_what_they_cannot_see_into():
    long = np.zeros(5000)
    values = [long, np.where(np.arange(5000) == 2500, 1e-12, 0), long.reshape(2, -1)]
    values += [1, "1", None, _("Outlook"), "Outlook", {"a": 1, "b": 2}, {"b": 2, "a": 1}]
    assert len({*map(digest, values)}) == len(values)
    with pytest.raises(TypeError):
        digest([object()])


def test_no_figure_can_print_what_its_key_leaves_out(results):
    for paint in (lambda found, _: found.site.notes, lambda found, _: found.provenance.seed):
        with pytest.raises(AttributeError):
            FigureCache(paint, results, PLAIN.edition).picture("a")


def _sampler():
    figure, (left, right) = canvas(50, columns=2)
    plots.heatmap(
        left, np.arange(13.0), np.arange(9.0), 1.0 + np.arange(96).reshape(8, 12) // 2 % 3
    )
    x = np.linspace(0, 1, 40)
    left.scatter(12 * x, 8 * x**2, 200 * x, "orange", lw=0)
    right.plot(x, x**2, "o--", ms=8, mec="white")
    right.plot(x, 1 - x, "s", ms=9, alpha=0.4)
    right.plot(x, x / 2, "v", ms=9)
    right.plot(x[::4], 0.6 - x[::4] / 2, "o", ms=10, mew=3)
    right.bar([0.3, 0.5], [0.5, 0], 0.1, fc="none", ec="black", lw=3)
    right.fill_between(x, 0.7, 0.9, hatch="//", fc="none")
    right.set(xlim=(0, 0.8), ylabel="Power\n(kW/m) <&>")
    return Drawing(figure, {})


def test_a_simplified_figure_looks_the_same_in_fewer_elements(monkeypatch):
    svg, _drawing = draw(_sampler)
    page = '<style>@page{size:180mm 60mm;margin:0}</style><body><img alt="a" src="figures/a.svg">'

    def pixels():
        sheet = pypdfium2.PdfDocument(pdf.write_pdf(page, {"a": svg}, False))[0]
        return np.asarray(sheet.render(scale=3).to_pil().reduce(3), int)

    ours = pixels()
    monkeypatch.setattr(pdf, "simplify_svg", str.encode)
    assert ours.std() > 30
    assert np.abs(ours - pixels()).max() < 40  # of 255; only the smoothing of edges differs
    before, after = (len([*ElementTree.fromstring(x).iter()]) for x in (svg, simplify_svg(svg)))
    assert after < 0.7 * before


def test_an_svg_of_another_kind_is_left_as_it_is():
    svg = '<svg xmlns="http://www.w3.org/2000/svg"><style>g path{fill:red}</style><g/></svg>'
    assert simplify_svg(svg) == svg.encode()
