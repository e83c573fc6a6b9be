"""A preview that runs all day does not keep the garbage of its builds."""

import weakref

from reportgen.cli.commands import serve
from reportgen.tasks import preview


class _Figure:
    def __init__(self):
        self.parent = self


def test_what_a_build_leaves_is_freed_before_the_next(tmp_path, monkeypatch):
    left = []
    monkeypatch.setattr(serve, "_errors_of_build", lambda *_: left.append(_Figure()) or [])
    freed = []

    def changes(_paths):
        yield
        figure = weakref.ref(left.pop())
        yield
        freed.append(figure() is None)

    monkeypatch.setattr(preview, "changes", changes)
    serve.serve([tmp_path], tmp_path / "out", port=0)
    assert freed == [True]
