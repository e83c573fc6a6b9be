"""A record's folder and the cache: links, locks, years that are no longer wanted, and faults."""

from pathlib import Path

import pytest
from test_fetch import DATA, SITE, server, start

from helpers import files_in, invoke, write
from reportgen.sources import folders, update

__all__ = ["server"]


def by_hand(name):
    waves = f"{{series: data/{name}/*.csv, source: {{name: open-meteo, start: 2001, end: 2001}}}}"
    write(Path(f"sites/{name}.yml"), f"name: {name}\nposition: 15N 40W\nwaves: {waves}")


def test_a_folder_is_filled_by_one_fetch_at_a_time(server):
    with folders.locked(DATA):
        assert "Another fetch is filling" in start().stderr
    assert server.paths == []
    assert start().returncode == 0
    with folders.locked(DATA.resolve()):
        assert "Another fetch is filling" in invoke("fetch").stderr


def test_a_fetch_that_no_lock_stopped_is_not_overwritten(server):
    def meanwhile(frame):
        if len(frame) > 4:
            write(DATA / "2001.csv", "theirs")
        return frame

    server.change = meanwhile
    assert "Another fetch is filling" in start().stderr
    assert files_in(DATA) == {"2001.csv": b"theirs"}


@pytest.mark.parametrize("link", [DATA.parent, DATA])
def test_data_on_another_disk(server, link):
    disk = Path("disk").resolve()
    link.parent.mkdir(parents=True)
    link.symlink_to(disk, target_is_directory=True)
    assert f"{link} is a link to {disk}, which is not there" in start().stderr
    disk.mkdir()
    assert start(years="2002").returncode == 0
    assert "wrote 2003." in invoke("fetch").stderr
    assert len(files_in(disk)) == 2


def test_years_before_a_later_start_are_named_until_they_are_left_out(server):
    start()
    text = SITE.read_text("utf-8").replace("start: 2001", "start: 2002")
    write(SITE, text)
    assert "holds earlier years" in invoke("fetch").stderr
    write(SITE, text.replace("\nwaves:\n", "\nwaves:\n  years: [2002, 2003]\n"))
    assert "holds earlier years" not in invoke("fetch").stderr


@pytest.mark.parametrize("is_moved", [False, True])
def test_a_cache_that_cannot_be_written_to_stops_no_fetch(server, monkeypatch, is_moved):
    by_hand("a")
    write(Path("sites/.reportgen-cache"), "a file in the folder's place")
    monkeypatch.setenv("REPORTGEN_CACHE", "elsewhere" if is_moved else "on")
    for done in invoke("fetch"), start(years="2001"):
        assert (done.returncode, "will start again" in done.stderr) == (0, not is_moved)
    assert len(files_in(DATA.parent)) == 2


def test_a_fault_of_our_own_stops_only_its_site(server, monkeypatch):
    def failing(job, *more, usual=update.update):
        return 1 / 0 if job.folder.name == "a" else usual(job, *more)

    monkeypatch.setattr(update, "update", failing)
    by_hand("a")
    by_hand("b")
    done = invoke("fetch")
    assert (done.returncode, "a: reportgen itself failed" in done.stderr) == (1, True)
    assert list(files_in(DATA.parent)) == ["b/2001.csv"]
