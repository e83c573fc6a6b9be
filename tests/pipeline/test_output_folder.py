"""What a build may and may not do to the output folder."""

import errno
import json
import os
import shutil
import sys
from pathlib import Path

import pytest

import reportgen
from helpers import SEA_STATE, files_in, invoke, sea, write
from reportgen.output import publish

SERIES = "name: Cape\nwaves: {series: waves.csv}\n"


@pytest.fixture
def project(tmp_path, monkeypatch, blank_figures):
    monkeypatch.chdir(tmp_path)
    write(tmp_path / "sites/bay.yml", SEA_STATE)
    write(tmp_path / "sites/cape.yml", SERIES)
    sea(0.1).to_csv(tmp_path / "sites/waves.csv", index=False)
    return tmp_path


def build(*paths, **options):
    return reportgen.build(*paths, **{"formats": "json"} | options)


def test_a_bad_site_keeps_its_last_report_and_does_not_stop_the_others(project):
    build()
    before = files_in(project / "_output/cape")
    write(project / "sites/waves.csv", "nothing useful")
    write(project / "sites/bay.yml", SEA_STATE + "depth_m: 60")
    done = invoke("build", "--format", "json", "--jobs", 1)
    assert (done.returncode, done.stdout, "Traceback" in done.stderr) == (1, "", False)
    assert "waves.csv" in done.stderr
    assert files_in(project / "_output/cape") == before
    assert json.loads((project / "_output/bay/results.json").read_text())["site"]["depth_m"] == 60


def test_strict_fails_on_warnings_even_for_an_unchanged_site(project):
    assert build().ok
    assert set(build(strict=True).failed) == {"bay", "cape"}


def test_staleness_is_judged_by_content(project, monkeypatch):
    assert build().built == ["bay", "cape"]
    os.utime(project / "sites/waves.csv", (0, 0))
    write(project / "sites/bay.yml", "# a comment\n" + SEA_STATE)
    assert build().built == []
    stamp = (project / "sites/waves.csv").stat()
    write(
        project / "sites/waves.csv", (project / "sites/waves.csv").read_text().replace(",8.", ",9.")
    )
    os.utime(project / "sites/waves.csv", ns=(stamp.st_atime_ns, stamp.st_mtime_ns))
    assert build().built == ["cape"]
    (project / "_output/bay/results.json").unlink()
    assert build().built == ["bay"]
    write(project / "templates/static/custom.css", "p {}")
    assert build().built == build(force=True).built == ["bay", "cape"]
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1700000000")
    assert build().built == ["bay", "cape"]


def test_stating_the_default_downtime_makes_a_page_stale(project):
    """Once stated it is the whole downtime, so the same number gives another yield."""
    build()
    write(project / "sites/cape.yml", SERIES + "economics: {losses: {downtime: 0.05}}")
    assert build().built == ["cape"]


def test_a_changed_matrix_rebuilds_the_sites_that_use_it(project):
    write(project / "sites/bay.yml", SEA_STATE + "devices: [devices/ours.yml]")
    write(project / "sites/devices/ours.yml", "name: Ours\nmatrix: m.csv\nrated_kw: 9")
    for value, built in ((8, ["bay", "cape"]), (9, ["bay"])):
        write(project / "sites/devices/m.csv", f"Hs/Tp,6,12\n1,1,2\n2,4,{value}")
        assert build().built == built


def test_a_deleted_site_goes_but_other_peoples_files_stay(project):
    build(formats="html")
    theirs = [
        write(project / "_output" / name, "mine")
        for name in ("CNAME", "cape/figures/a.txt", "bay/b.txt")
    ]
    (project / "sites/cape.yml").unlink()
    assert build("sites/bay.yml", force=True, formats="html").removed == []
    assert build().removed == ["cape"]
    assert [path.read_text() for path in theirs] == ["mine"] * 3
    assert list(files_in(project / "_output/cape")) == ["figures/a.txt"]
    assert "cape/" not in (project / "_output/index.html").read_text()


def test_building_another_folder_of_sites_removes_nothing(project):
    build()
    write(project / "more/sound.yml", SEA_STATE)
    assert (build("more").removed, (project / "_output/bay").is_dir()) == ([], True)


@pytest.mark.parametrize("name", ["index.html", "bay/results.json", "bay"])
def test_a_file_that_we_did_not_write_is_not_replaced(project, name):
    theirs = write(project / "_output" / name, "mine")
    result = build("sites/bay.yml", formats="html")
    assert "did not write this" in "".join(result.failed.values())
    assert theirs.read_text() == "mine"


def test_nothing_is_written_through_a_link_or_deleted_through_a_forged_list(project):
    outside = write(project / "outside/keep.txt", "mine")
    (project / "_output").mkdir()
    (project / "_output/bay").symlink_to(outside.parent)
    assert list(build().failed) == ["bay"]
    forged = json.loads((project / "_output/cape/.reportgen.json").read_text())
    forged["files"]["../../outside/keep.txt"] = "0"
    write(project / "_output/cape/.reportgen.json", json.dumps(forged))
    build(force=True)
    assert files_in(outside.parent) == {"keep.txt": b"mine"}


def test_a_removed_point_goes_and_a_failed_point_holds_back_its_group(project):
    write(project / "sites/bay.yml", SEA_STATE + "points: [{id: a}, {id: b}]")
    build()
    write(project / "sites/bay.yml", SEA_STATE + "points: [{id: a}]")
    assert (build().built, (project / "_output/bay/b").exists()) == (["bay"], False)
    before = files_in(project / "_output")
    write(project / "sites/empty.csv", "")
    write(
        project / "sites/bay.yml",
        SEA_STATE + "points: [{id: a, depth_m: 9}, {id: b, waves: {series: empty.csv}}]",
    )
    assert list(build().failed) == ["bay/b"]
    assert files_in(project / "_output") == before


def test_a_full_disk_leaves_the_last_good_site(project, monkeypatch):
    build()
    before = files_in(project / "_output")
    write(project / "sites/_project.yml", "defaults: {depth_m: 40}")
    write_bytes = Path.write_bytes

    def fill_up(path, data):
        if "cape" in path.parts:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return write_bytes(path, data)

    with monkeypatch.context() as patch, pytest.raises(reportgen.ReportgenError, match="No space"):
        patch.setattr(Path, "write_bytes", fill_up)
        build()
    assert files_in(project / "_output") == before
    assert build().built == ["bay", "cape"]


def test_a_build_stopped_between_two_renames_is_mended_by_the_next(project, monkeypatch):
    monkeypatch.setattr(publish, "_exchange", lambda a, b: False)
    build()
    theirs = write(project / "_output/bay/mine.txt", "mine")
    work = project / "_output" / publish.WORK
    (work / "new/bay").mkdir(parents=True)
    (work / "old").mkdir()
    shutil.move(project / "_output/bay", work / "old/bay")
    assert build(force=True).ok
    assert (theirs.read_text(), work.exists()) == ("mine", False)


def test_without_pango_the_html_is_built_and_the_package_named(project, monkeypatch):
    write(project / "shim/weasyprint.py", "raise OSError('cannot load library libpango')")
    with monkeypatch.context() as patch:
        patch.syspath_prepend(project / "shim")
        patch.delitem(sys.modules, "weasyprint", raising=False)
        done = invoke("build", "sites/bay.yml")
    assert (done.returncode, "libpango-1.0-0" in done.stderr) == (1, True)
    assert "report.pdf" not in (project / "_output/bay/index.html").read_text()
    assert build("sites/bay.yml", formats="html,pdf").built == ["bay"]
