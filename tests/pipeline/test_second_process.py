"""One report on two cores is the same as on one, whatever becomes of the second process."""

import os
import sys
import time
from dataclasses import replace
from functools import partial

import psutil
import pytest

import reportgen
from helpers import PLAIN, SEA_STATE, assess_text, blank_drawing, sea, write
from reportgen.analysis.results import to_json
from reportgen.caching.store import PageStore
from reportgen.context import Context
from reportgen.parallel import delegate, delegation, open_executor
from reportgen.pipeline.assessment import assess_with
from reportgen.render import contents, document, pdf
from reportgen.render.drawing.figure_cache import FigureCache
from reportgen.render.languages.editions import Edition
from reportgen.render.pages import render_report
from reportgen.words.language import speaking


@pytest.fixture(scope="module")
def second():
    with open_executor(1) as executor:
        yield executor


@pytest.fixture(params=["dies", "hangs", "cannot start"])
def broken(request, monkeypatch):
    monkeypatch.setattr(delegation, "PATIENCE_SECONDS", 0.2)
    if request.param == "cannot start":
        monkeypatch.setattr(sys, "executable", os.devnull)
    with open_executor(1) as executor:
        executor.submit(*((os._exit, 9) if request.param == "dies" else (time.sleep, 600)))
        yield executor


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return assess_text(tmp_path_factory.mktemp("bay"), SEA_STATE + "devices: [rm3]")


def test_an_error_there_is_raised_here_and_the_process_serves_until_the_end():
    with open_executor(1) as executor:
        with pytest.raises(ValueError, match="'ten'"):
            delegate(executor, partial(int, "ten")).result()
        unsendable = (n for n in [7])
        assert delegate(executor, partial(next, unsendable)).result() == 7
        worker = delegate(executor, os.getpid).result()
        assert worker != os.getpid()
        executor.submit(time.sleep, 600)
    assert not psutil.pid_exists(worker)
    assert delegate(executor, os.getpid).result() == os.getpid()


def test_the_statistics_made_there_are_those_made_here(second, tmp_path, monkeypatch):
    sites = []
    for years in (11, 4):  # the second has no trend
        sea(years, 6).to_csv(tmp_path / f"{years}.csv", index=False)
        text = f"name: A\ndevices: [rm3]\nwaves: {{series: {years}.csv}}"
        sites.append(reportgen.load_site(write(tmp_path / f"{years}.yml", text)))
    alone = [*map(reportgen.assess, sites)]
    assert alone[0].forecast
    assert alone[0].contours
    assert [*alone[1].skipped][:4] == ["validation", "swell", "trend", "forecast"]
    for name in (
        "outlook.trend.fit_line",
        "outlook.forecast._fit",
        "hazards.joint_model.fit_heights",
    ):
        monkeypatch.setattr(f"reportgen.analysis.{name}", None)  # so this process cannot do them
    for site, expected in zip(sites, alone, strict=True):
        found = assess_with(PageStore(site), executor=second)
        assert to_json(found.to_dict()) == to_json(expected.to_dict())


def test_a_figure_drawn_there_is_the_one_drawn_here(second, results, monkeypatch):
    portuguese = Edition("pt", ("pt",))
    with speaking(portuguese.language):
        figure = document.paint(results, "summary.costs")
    monkeypatch.setattr(document, "draw", None)
    figures = FigureCache(document.paint, results, portuguese, Context(executor=second))
    assert not figures.picture("summary.costs").svg
    second.submit(int).result()  # by when the figure is begun
    assert figures.catch_up()
    assert figures.picture("summary.costs") == figure


def test_a_pdf_made_there_has_the_same_bytes_and_complaints(second, results, monkeypatch):
    page = '<html lang="en"><style>p{colour:red}</style><body><img alt="a" src="figures/a.svg">'
    figures = {"a": document.paint(results, "summary.costs").svg}
    data, heard = pdf.begin(page, figures, False)()
    assert "colour" in heard[0]
    monkeypatch.setattr(pdf, "write_pdf", None)
    assert pdf.begin(page, figures, False, second)() == (data, heard)


def test_work_is_done_here_if_the_second_process_fails(broken, results, monkeypatch):
    monkeypatch.setattr(document, "draw", lambda *_: blank_drawing())
    report, brand = contents.site_report(results), replace(PLAIN, context=Context(executor=broken))
    assert render_report(report, brand, {"html"}) == render_report(report, PLAIN, {"html"})
    assert delegate(broken, os.getpid).result() == os.getpid()
