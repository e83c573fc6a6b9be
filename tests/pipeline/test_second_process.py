"""One report on two cores is the same as on one, whatever becomes of the second process."""

import operator
import os
import subprocess
import sys
from functools import partial
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

from helpers import PLAIN, SEA_STATE, assess_text, blank_drawing, sea, study_of, write
from reportgen import second_process
from reportgen.analysis import chapters
from reportgen.analysis.results import to_json
from reportgen.pipeline import workers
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


def _trap(path):
    """A module that leaves a mark if it is run."""
    mark = path.with_suffix(".ran")
    write(path, f"open({str(mark)!r}, 'w').close()")
    return mark


def test_it_runs_no_module_of_the_working_directory(tmp_path, monkeypatch):
    mark = _trap(tmp_path / "unheard_of.py")
    monkeypatch.chdir(tmp_path)
    first = "import contextlib\nwith contextlib.suppress(ImportError): import unheard_of\n"
    monkeypatch.setattr(second_process, "_START", first + second_process._START)
    with second_process.spare_core(True):
        assert second_process.begin(os.getpid)() != os.getpid()
    assert not mark.exists()


def test_nor_does_a_worker(tmp_path, monkeypatch):
    mark = _trap(tmp_path / "multiprocessing.py")
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONSAFEPATH", raising=False)
    monkeypatch.setattr(workers, "run_job", operator.attrgetter("folder"))
    job = SimpleNamespace(folder="a")
    assert [*workers._in_pool({"a": job}, 1)] == [(job, "a")]
    assert not mark.exists()
    assert "PYTHONSAFEPATH" not in os.environ


def test_it_is_as_isolated_as_the_first(tmp_path):
    mark = _trap(tmp_path / "sitecustomize.py")
    script = second_process._START.replace("import serve\nserve()", "import begin, spare_core")
    script += "import os\nwith spare_core(True): assert begin(os.getpid)() != os.getpid()"
    command = [sys.executable, "-IB", "-c", script, *sys.path]
    subprocess.run(command, env=os.environ | {"PYTHONPATH": str(tmp_path)}, check=True, timeout=60)
    assert not mark.exists()


def test_what_python_prints_as_it_starts_is_not_taken_for_an_answer(monkeypatch):
    greeting = "print('Welcome', end='', flush=True)"
    monkeypatch.setattr(second_process, "_START", greeting + second_process._START)
    monkeypatch.setattr(second_process, "PATIENCE_SECONDS", 30)
    with second_process.spare_core(True):
        assert second_process.begin(os.getpid)() != os.getpid()


def test_an_answer_that_was_missed_is_not_given_to_the_next_order(monkeypatch):
    with second_process.spare_core(True):
        with monkeypatch.context() as patch:
            patch.setattr(second_process, "_receive", Mock(side_effect=MemoryError))
            assert second_process.begin(partial(str, 1))() == "1"
        assert second_process.begin(partial(str, 2))() == "2"
