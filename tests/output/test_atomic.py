"""One file is replaced whole or not at all."""

from pathlib import Path

import pytest

from reportgen.output import atomic


def test_a_write_that_fails_half_way_leaves_the_old_file_and_no_draft(tmp_path, monkeypatch):
    file = tmp_path / "record" / "2020.csv"
    atomic.write(file, b"old")
    write_bytes = Path.write_bytes

    def fill_the_disk(path, content):
        write_bytes(path, content[:1])
        assert list(file.parent.glob("*.csv")) == [file]
        raise OSError("No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill_the_disk)
    with pytest.raises(OSError, match="No space"):
        atomic.write(file, b"new")
    with pytest.raises(OSError, match="No space"):
        atomic.create(file.with_name("new.yml"), b"new")
    with pytest.raises(FileExistsError):
        atomic.create(file, b"new")
    assert {path: path.read_bytes() for path in file.parent.iterdir()} == {file: b"old"}
