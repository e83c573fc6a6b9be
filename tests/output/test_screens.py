"""A screen's folder changes whole or not at all, and loses nobody's files."""

import errno
import hashlib
import json
import threading
from pathlib import Path

import pytest

import reportgen
from helpers import files_in, write
from reportgen.output import publish, screens

PAGE = b'<meta name="generator" content="reportgen">'
OLD = {"figures/a.svg": b"old a", "figures/gone.svg": b"gone", "index.html": PAGE, "same": b"="}
NEW = {"figures/a.svg": b"new a", "index.html": b"new page", "maps/b.svg": b"b", "same": b"="}


def shown(folder):
    return {name: data for name, data in files_in(folder).items() if name[0] != "."}


@pytest.fixture
def root(tmp_path):
    """A screen as release 0.2.0 left it, and a file of the user's."""
    root = tmp_path / "screen"
    for name, data in OLD.items():
        write(root / name, data.decode())
    digests = {name: hashlib.sha256(data).hexdigest() for name, data in OLD.items()}
    write(root / ".reportgen-screen.json", json.dumps(digests))
    write(root / "figures/mine.txt", "mine")
    return root


def test_the_last_screen_is_replaced_and_an_edited_file_is_set_aside(root):
    write(root / "figures/a.svg", "touched up")
    done = screens.publish(root, NEW)
    assert shown(root) == NEW | {"figures/mine.txt": b"mine", "figures/a.kept-1.svg": b"touched up"}
    assert [new.name for _, _, new in done.set_aside] == ["a.kept-1.svg"]


@pytest.mark.parametrize("killed", [False, True])
@pytest.mark.parametrize("at", ["index.html", ".reportgen-screen.json"])
def test_a_swap_that_stops_is_undone(root, monkeypatch, at, killed):
    before, replace = shown(root), Path.replace

    def fail(draft, target):
        if target == root / at:
            if killed:
                patch.setattr(publish.Publisher, "tidy", lambda self: None)
            raise PermissionError("it is open in a spreadsheet")
        return replace(draft, target)

    with monkeypatch.context() as patch, pytest.raises(reportgen.ReportgenError):
        patch.setattr(Path, "replace", fail)
        screens.publish(root, NEW)
    if killed:
        assert shown(root) != before
        assert shown(root).items() <= (NEW | {"figures/mine.txt": b"mine"}).items()  # not a mixture
        screens.require_free(root, NEW)
    assert shown(root) == before


@pytest.mark.parametrize("name", ["figures/mine.txt", "figures/mine.txt/a", "link/b.svg"])
def test_a_file_or_a_link_of_the_users_is_not_replaced(root, tmp_path, name):
    (root / "link").symlink_to(write(tmp_path / "outside/a", "a").parent)
    before = shown(tmp_path / "outside"), shown(root)
    with pytest.raises(reportgen.InputError, match="a screen did not write this"):
        screens.publish(root, NEW | {name: b"new"})
    assert (shown(tmp_path / "outside"), shown(root)) == before


def test_nothing_outside_the_folder_is_removed(root, tmp_path):
    (root / "figures").rename(tmp_path / "figures")
    (root / "figures").symlink_to(tmp_path / "figures")
    record = json.loads((root / ".reportgen-screen.json").read_bytes())
    record["../figures/gone.svg"] = record["figures/gone.svg"]
    write(root / ".reportgen-screen.json", json.dumps(record))
    before = shown(tmp_path / "figures")
    screens.publish(root, {})
    with pytest.raises(reportgen.ReportgenError, match="did not write"):
        screens.publish(root, NEW)
    assert shown(tmp_path / "figures") == before


def test_an_index_and_an_atlas_do_not_replace_one_another(root):
    def publish_index():
        with publish.opened(root, print) as output:
            output.stage_root({"index.html": b"index"}, "")
            output.commit()

    with pytest.raises(reportgen.ReportgenError, match="will not replace"):
        publish_index()
    assert (root / "index.html").read_bytes() == PAGE
    (root / "index.html").unlink()
    publish_index()
    with pytest.raises(reportgen.InputError, match="a screen did not write this"):
        screens.publish(root, NEW)
    screens.publish(root, {"screen.csv": b"tables alone"})
    assert (root / "index.html").read_bytes() == b"index"


def test_a_full_disk_leaves_the_last_screen(root, monkeypatch):
    before, write_bytes = shown(root), Path.write_bytes

    def fill_up(path, content):
        if path.name == "b.svg":
            raise OSError(errno.ENOSPC, "No space left on device")
        return write_bytes(path, content)

    monkeypatch.setattr(Path, "write_bytes", fill_up)
    with pytest.raises(reportgen.ReportgenError, match="No space"):
        screens.publish(root, NEW)
    assert shown(root) == before


def test_a_second_screen_waits_for_the_first(root):
    waiting, before = threading.Event(), shown(root)
    second = threading.Thread(target=screens.publish, args=(root, NEW, lambda _: waiting.set()))
    with publish.opened(root, print):
        second.start()
        assert waiting.wait(20) and shown(root) == before
    second.join()
    assert shown(root).items() >= NEW.items()


def test_an_index_that_was_stopped_is_not_taken_for_the_users(tmp_path, monkeypatch):
    replace = Path.replace

    def publish_index(text):
        with publish.opened(tmp_path, print) as output:
            output.stage_root({"index.html": text}, "")
            output.commit()

    def interrupt(draft, target):
        if target.name == ".reportgen.json":
            raise KeyboardInterrupt
        return replace(draft, target)

    publish_index(b"first")
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Path, "replace", interrupt)
        publish_index(b"second")
    publish_index(b"third")
    assert shown(tmp_path) == {"index.html": b"third"}
