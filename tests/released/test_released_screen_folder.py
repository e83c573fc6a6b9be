"""The class through which release 0.2.0 wrote a screen's files."""

import pytest

import reportgen
from helpers import files_in, write
from reportgen.screening.folder import RECORD, Folder


def test_it_adds_files_and_removes_only_stale_ones_that_are_unchanged(tmp_path):
    Folder(tmp_path).write({"old": b"1", "edited": b"2"})
    write(tmp_path / "edited", "3")
    folder = Folder(tmp_path)
    folder.write({"new": b"4"})
    assert (tmp_path / "old").exists() and (tmp_path / RECORD).exists()
    with pytest.raises(reportgen.InputError, match="edited since"):
        folder.write({"edited": b"5"})
    folder.remove_stale()
    left = {name: data for name, data in files_in(tmp_path).items() if name[0] != "."}
    assert left == {"edited": b"3", "new": b"4"}
