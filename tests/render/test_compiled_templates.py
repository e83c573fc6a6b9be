"""Our own templates are compiled once for an installation, and a project's every time."""

import sys

import jinja2
import pytest

from helpers import write
from reportgen import shipped
from reportgen.render import bytecode
from reportgen.render.languages.editions import Edition
from reportgen.render.templating import environment
from reportgen.words.language import speaking


@pytest.fixture
def render(tmp_path, monkeypatch):
    """A template's text from a new environment, and whether it had to be compiled."""
    monkeypatch.setattr(shipped, "TEMPLATES", tmp_path / "ours")
    monkeypatch.setattr(bytecode, "cache_from_source", lambda _: tmp_path / "code/x.pyc")
    monkeypatch.setattr(sys, "dont_write_bytecode", False)
    (tmp_path / "code").mkdir()
    write(tmp_path / "ours/a.j2", "{{ '*' }}")
    compile_, calls = jinja2.Environment.compile, []
    monkeypatch.setattr(jinja2.Environment, "compile", lambda *a: calls.append(a) or compile_(*a))

    def rendered(name="a.j2", markdown=False):
        calls.clear()
        env = environment.__wrapped__(tmp_path / "theirs", markdown)
        return env.get_template(name).render(), bool(calls)

    return rendered


def test_ours_is_compiled_again_only_if_it_or_its_compiler_changes(render, tmp_path, monkeypatch):
    assert [render(), render()] == [("*", True), ("*", False)]
    assert render(markdown=True) == ("\\*", True)
    write(tmp_path / "ours/a.j2", "new")
    assert [render(), render()] == [("new", True), ("new", False)]
    monkeypatch.setattr(jinja2, "__version__", "99")
    assert render() == ("new", True)
    for length in (40, 20, 0):
        for file in (tmp_path / "code").iterdir():
            file.write_bytes(file.read_bytes()[:length])
        assert render() == ("new", True)


def test_nothing_is_kept_of_a_projects_template_or_against_pythons_own_rule(
    render, tmp_path, monkeypatch
):
    write(tmp_path / "theirs/b.j2", "mine")
    assert render("b.j2") == render("b.j2") == ("mine", True)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    assert render() == ("*", True)
    assert not [*(tmp_path / "code").iterdir()]


def test_code_is_kept_under_the_version_that_runs_though_an_upgrade_replaced_it(
    render, tmp_path, monkeypatch
):
    render()
    for name in bytecode._RECIPE:
        write(tmp_path / "upgraded" / name, "")
    monkeypatch.setattr(shipped, "PACKAGE", tmp_path / "upgraded")
    render()
    monkeypatch.setattr(bytecode, "_DIGEST", bytecode._digest_of_recipe())  # the new version starts
    assert render() == ("*", True)


@pytest.mark.parametrize("markdown", [False, True])
def test_a_constant_follows_the_language_of_each_report(markdown):
    template = environment(None, markdown).from_string("{{ 2.5|num(1) }}")
    with speaking(Edition("pt", ("pt",)).language):
        assert template.render() == "2,5"
