"""One report on two cores is the same as on one, whatever becomes of the second process."""

import os
import sys
from functools import partial

import pytest

from helpers import PLAIN, SEA_STATE, assess_text, blank_drawing, sea, study_of
from reportgen import second_process
from reportgen.analysis import chapters
from reportgen.analysis.results import to_json
from reportgen.render import contents, document, pdf
from reportgen.render.drawing.studio import Studio
from reportgen.render.languages.editions import Edition
from reportgen.render.pages import render_report
from reportgen.words.language import speaking

FAULTS = {"dies": "raise SystemExit(9)", "hangs": "import time; time.sleep(600)"}


@pytest.fixture(autouse=True)
def _allowed(monkeypatch):
    monkeypatch.setattr(second_process, "can_start", lambda: True)


@pytest.fixture(params=[*FAULTS, "cannot start"])
def _broken(request, monkeypatch):
    monkeypatch.setattr(second_process, "PATIENCE_SECONDS", 0.2)
    if request.param in FAULTS:
        monkeypatch.setattr(second_process, "_START", FAULTS[request.param])
    else:
        monkeypatch.setattr(sys, "executable", os.devnull)


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return assess_text(tmp_path_factory.mktemp("bay"), SEA_STATE)


def test_an_error_there_is_raised_here_and_the_process_serves_until_the_end():
    with second_process.spare_core(True):
        with pytest.raises(ValueError, match="'ten'"):
            second_process.begin(partial(int, "ten"))()
        assert second_process.begin(lambda: 7)() == 7  # which cannot be sent
        process = second_process.at_hand()._process
        assert second_process.begin(os.getpid)() != os.getpid()
    assert process.poll() is not None
    assert second_process.begin(os.getpid)() == os.getpid()


def test_the_statistics_and_the_figures_made_there_are_those_made_here(results, monkeypatch):
    studies = [study_of(sea(years, 6)) for years in (11, 4)]  # the second has no trend
    alone = [chapters.analyse(study) for study in studies]
    assert alone[0].forecast
    assert "trend" in alone[1].skipped
    portuguese = Edition("pt", ("pt",))
    with speaking(portuguese.language):
        figure = document.paint(results, "summary.costs")
    assert alone[0].contours
    for name in (
        "outlook.trend.fit_line",
        "outlook.forecast._fit",
        "hazards.joint_model.fit_heights",
    ):
        monkeypatch.setattr(f"reportgen.analysis.{name}", None)
    monkeypatch.setattr(document, "draw", None)
    with second_process.spare_core(True):
        for study, expected in zip(studies, alone, strict=True):
            assert to_json(chapters.analyse(study).to_dict()) == to_json(expected.to_dict())
        studio = Studio(document.paint, results, portuguese)
        assert not studio.picture("summary.costs").svg
        studio._orders["summary.costs"].result()
        assert studio.catch_up()
        assert studio.picture("summary.costs") == figure


def test_a_pdf_made_there_has_the_same_bytes_and_complaints(results, monkeypatch):
    page = '<html lang="en"><style>p{colour:red}</style><body><img alt="a" src="figures/a.svg">'
    figures = {"a": document.paint(results, "summary.costs").svg}
    data, heard = pdf.begin(page, figures, False)()
    assert "colour" in heard[0]
    monkeypatch.setattr(pdf, "write_pdf", None)
    with second_process.spare_core(True):
        assert pdf.begin(page, figures, False)() == (data, heard)


def test_reasons_for_what_is_skipped_keep_the_order_of_the_chapters():
    skipped = [*chapters.analyse(study_of(sea(2, 48))).skipped]
    assert skipped.index("validation") < skipped.index("trend") < skipped.index("extremes")


@pytest.mark.usefixtures("_broken")
def test_work_is_done_here_if_the_second_process_fails(results, monkeypatch):
    monkeypatch.setattr(document, "draw", lambda *_: blank_drawing())
    report = contents.site_report(results)
    alone = render_report(report, PLAIN, {"html"}).files
    with second_process.spare_core(True):
        assert render_report(report, PLAIN, {"html"}).files == alone
        assert second_process.begin(os.getpid)() == os.getpid()
