"""A build removes or replaces only what the same site wrote at the same path, if it is unchanged."""

import json
import os
import shutil
from pathlib import Path

import pytest

import reportgen
from helpers import SEA_STATE, files_in, write
from reportgen.output import publish, user_files
from reportgen.pipeline.jobs import Page

OUT = Path("_output")
DEEPER = SEA_STATE + "depth_m: 70\n"


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    """The pages are stubs: only where they go matters here."""

    def page(job):
        results = {
            "schema": 1,
            "site": {"id": job.site.id, "depth_m": job.site.depth_m},
            "verdict": {"signal": "no", "headline": ""},
            "data_warnings": [],
            "cost_warnings": [],
        }
        files = {"results.json": json.dumps(results), "tables/a.csv": f"{job.site.depth_m}"}
        return Page({name: text.encode() for name, text in files.items()})

    def index(entries, _):
        return {"index.html": " ".join(entries).encode()} | {f"{e}.svg": b"map" for e in entries}

    monkeypatch.setattr("reportgen.pipeline.workers.run_job", page)
    monkeypatch.setattr("reportgen.pipeline.index.entries", lambda output: list(output.sites()))
    monkeypatch.setattr("reportgen.render.languages.publication.render_indexes", index)
    monkeypatch.setattr("reportgen.pipeline.index._search", lambda *_: {})
    monkeypatch.setattr("reportgen.render.web.search.languages_of", lambda *_: ["en"])
    monkeypatch.chdir(tmp_path)
    write(Path("sites/bay.yml"), SEA_STATE)
    assert build().built == ["bay"]


def build(paths="sites", output=OUT):
    return reportgen.build(paths, output, formats="html")


def rebuild():
    write(Path("sites/bay.yml"), DEEPER)
    return build()


def as_first_released(folder):
    listing = json.loads((folder / ".reportgen.json").read_text())
    del listing["site"], listing["folder"]
    write(folder / ".reportgen.json", json.dumps(listing))


@pytest.mark.parametrize("released", [False, True])
def test_another_project_removes_nothing_and_shares_the_index(released):
    if released:
        as_first_released(OUT / "bay")
    before = files_in(OUT / "bay")
    write(Path("other/sites/cape.yml"), SEA_STATE)
    result = build("other/sites")
    assert (result.ok, files_in(OUT / "bay"), "bay" in result.warnings) == (True, before, released)
    assert (OUT / "index.html").read_text() == "bay cape"


@pytest.mark.parametrize("rival", ["other/sites/bay.yml", "more/bay.yml", "sites/bay.yaml"])
@pytest.mark.parametrize("text", [SEA_STATE, DEEPER])
def test_another_file_with_the_same_stem_is_refused(rival, text):
    before = files_in(OUT)
    message = build(write(Path(rival), text)).failed["bay"]
    assert (rival in message, "sites/bay.yml" in message, files_in(OUT)) == (True, True, before)


def test_a_moved_checkout_is_the_same_site():
    Path("moved").mkdir()
    for name in ("sites", "_output"):
        shutil.move(name, "moved")
    assert build("moved/sites", "moved/_output").unchanged == ["bay"]
    Path("moved/sites/bay.yml").unlink()
    assert build("moved/sites", "moved/_output").removed == ["bay"]


def test_a_moved_site_file_takes_over_only_the_report_that_it_would_write():
    shutil.move("sites", "places")
    write(Path("places/bay.yml"), DEEPER)
    assert "has moved" in build("places").failed["bay"]
    write(Path("places/bay.yml"), SEA_STATE)
    assert build("places").built == ["bay"]
    Path("places/bay.yml").unlink()
    write(Path("places/bay.yaml"), DEEPER)
    assert build("places").built == ["bay"]


def test_a_folder_of_the_first_release_goes_to_the_site_with_its_stem_and_folder_name():
    as_first_released(OUT / "bay")
    assert "another site" in build(write(Path("more/bay.yml"), SEA_STATE)).failed["bay"]
    result = build()
    assert (result.built, result.warnings) == (["bay"], {})
    assert "another site" in build(write(Path("other/sites/bay.yml"), SEA_STATE)).failed["bay"]


@pytest.mark.parametrize("released", [False, True])
def test_a_copy_of_a_report_is_nobodys(released):
    if released:
        as_first_released(OUT / "bay")
    before = files_in(shutil.copytree(OUT / "bay", OUT / "sent"))
    result = rebuild()
    assert (result.removed, result.warnings, (OUT / "index.html").read_text()) == ([], {}, "bay")
    write(Path("sites/sent.yml"), DEEPER)
    assert (list(build().failed), files_in(OUT / "sent")) == (["sent"], before)


@pytest.mark.parametrize(
    ("name", "kept"),
    [
        ("bay/tables/a.csv", "bay/tables/a.kept-{}.csv"),
        ("bay/p/tables/a.csv", "bay/p/tables/a.kept-{}.csv"),
        ("index.html", "index.kept-{}.html"),
    ],
)
def test_a_changed_file_is_set_aside_and_written_afresh(name, kept):
    write(Path("sites/bay.yml"), SEA_STATE + "points: [{id: p}, {id: q}]")
    build()
    expected = files_in(OUT)
    for n in (1, 2):
        write(OUT / name, f"edit {n}")
        [[warning]] = build().warnings.values()
        expected[kept.format(n)] = f"edit {n}".encode()
        assert (kept.format(n) in warning, files_in(OUT)) == (True, expected)
    assert build().warnings == {}


def test_changed_files_outlive_their_site():
    write(OUT / "bay/tables/a.csv", "table")
    write(OUT / "bay.svg", "drawing")
    Path("sites/bay.yml").unlink()
    assert build().removed == ["bay"]
    assert files_in(OUT / "bay") == {"tables/a.kept-1.csv": b"table"}
    assert (OUT / "bay.kept-1.svg").read_text() == "drawing"


def test_a_link_in_place_of_a_file_is_set_aside_and_not_followed():
    mine = write(Path("mine.csv"), "None")
    (OUT / "bay/tables/a.csv").unlink()
    (OUT / "bay/tables/a.csv").symlink_to(mine.resolve())
    assert rebuild().ok
    assert ((OUT / "bay/tables/a.kept-1.csv").is_symlink(), mine.read_text()) == (True, "None")


def test_without_its_lists_an_output_keeps_all_that_differs():
    (OUT / "bay/.reportgen.json").unlink()
    write(OUT / "bay/tables/a.csv", "mine")
    assert build().built == ["bay"]
    kept = {name: data for name, data in files_in(OUT).items() if "kept" in name}
    assert kept == {"bay/tables/a.kept-1.csv": b"mine"}


def test_a_name_that_the_index_needs_later_is_not_taken():
    mine = write(OUT / "cape.svg", "mine")
    write(Path("sites/cape.yml"), SEA_STATE)
    assert ("cape.svg" in build().failed["index"], mine.read_text()) == (True, "mine")


def test_an_output_and_a_report_do_not_share_a_folder():
    with pytest.raises(reportgen.ReportgenError, match="folder of one report"):
        build(output=OUT / "bay")
    build(output=OUT / "cape")
    before = files_in(OUT / "cape")
    write(Path("sites/cape.yml"), SEA_STATE)
    assert (list(build().failed), files_in(OUT / "cape")) == (["cape"], before)


@pytest.mark.parametrize("in_one_step", [True, False])
def test_files_saved_just_before_the_swap_are_kept(monkeypatch, in_one_step):
    exchange = publish._exchange
    write(OUT / "bay/draft.txt", "first")

    def save(a, b):
        write(OUT / "bay/notes/new.txt", "new")
        write(OUT / "bay/tables/a.csv", "edited")
        write(OUT / "bay/saving", "second").replace(OUT / "bay/draft.txt")
        return in_one_step and exchange(a, b)

    monkeypatch.setattr(publish, "_exchange", save)
    rebuild()
    files = files_in(OUT / "bay")
    assert (files["notes/new.txt"], files["tables/a.kept-1.csv"]) == (b"new", b"edited")
    assert (b"second" in files.values(), files["tables/a.csv"]) == (True, b"70.0")


def test_a_build_that_dies_after_the_swap_leaves_the_changed_file_to_the_next(monkeypatch):
    write(OUT / "bay/tables/a.csv", "edited")
    mine = write(OUT / "bay/mine.txt", "mine")

    def die(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(user_files, "clear", die)
        rebuild()
    assert mine.read_text() == "mine"
    assert "a.kept-1.csv" in build().warnings["bay"][0]
    assert (OUT / "bay/tables/a.kept-1.csv").read_text() == "edited"
    assert not (OUT / publish.WORK).exists()


def test_own_folders_stay_as_they_are_where_links_cannot_be_made(monkeypatch):
    def refuse(*_, **__):
        raise PermissionError

    monkeypatch.setattr(os, "link", refuse)
    (OUT / "bay/empty").mkdir()
    mine = write(OUT / "bay/private/offer.txt", "mine")
    mine.parent.chmod(0o700)
    assert (rebuild().warnings, (OUT / "bay/empty").is_dir()) == ({}, True)
    assert files_in(mine.parent) == {"offer.txt": b"mine"}
    assert mine.parent.stat().st_mode & 0o777 == 0o700


def test_what_is_left_of_an_old_copy_stays_out_of_the_index():
    as_first_released(shutil.copytree(OUT / "bay", OUT / "sent"))
    (OUT / "sent/results.json").unlink()
    assert (rebuild().warnings, (OUT / "index.html").read_text()) == ({}, "bay")


@pytest.mark.parametrize(("mode", "copies"), [(0o444, 1), (0o644, 2)])
def test_a_file_that_resists_deletion_stops_no_build(monkeypatch, mode, copies):
    """As on Windows if it is read-only, and anywhere if it is in another user's folder."""
    mine = write(OUT / "bay/signed.pdf", "mine")
    mine.chmod(mode)
    unlink = Path.unlink

    def resist(path, **options):
        if path.name == mine.name and path.stat().st_mode & 0o777 == mode:
            raise PermissionError
        unlink(path, **options)

    monkeypatch.setattr(Path, "unlink", resist)
    assert (rebuild().built, build().unchanged) == (["bay"], ["bay"])
    assert (len(list(OUT.rglob(mine.name))), mine.stat().st_mode & 0o777) == (copies, mode)


def test_only_its_own_project_removes_a_deleted_site():
    Path("sites/bay.yml").unlink()
    write(Path("other/sites/cape.yml"), SEA_STATE)
    assert (build("other/sites").removed, build().removed) == ([], ["bay"])
