"""The Quarto project, parsed by pandoc. One test renders it for real, where Quarto is installed."""

import json
import os
import re
import sys
from html.parser import HTMLParser
from urllib.parse import unquote

import pypandoc
import pytest
from real_programs import needs
from ruamel.yaml import YAML

import reportgen
from helpers import HOSTILE, PLAIN, SEA_STATE, make_project, text_of, write
from reportgen.pipeline import quarto
from reportgen.render.quarto import QuartoDocument, project_files


@pytest.fixture
def sites(tmp_path):
    folder = make_project(tmp_path)
    return [folder / "São Vicente.yml", folder / "group.yml"]


def nodes(tree, *kinds):
    if isinstance(tree, dict):
        if tree.get("t") in kinds:
            yield tree
        tree = list(tree.values())
    for branch in tree if isinstance(tree, list) else ():
        yield from nodes(branch, *kinds)


def test_without_quarto_a_sound_project_is_left(sites, tmp_path, monkeypatch, blank_figures):
    monkeypatch.setattr(quarto, "find_quarto", lambda: None)
    result = reportgen.build(sites, tmp_path / "out", formats="html", engine="quarto")
    assert "pip install quarto-cli" in "".join(result.failed.values())
    project = tmp_path / "out/quarto"
    assert YAML(typ="safe").load(project / "_quarto.yml")["project"]["type"] == "website"
    works = {
        w["id"]
        for w in json.loads(pypandoc.convert_file(project / "references.bib", "csljson", "bibtex"))
    }
    pages = sorted(project.rglob("*.qmd"))
    assert len(pages) == 4
    for path in pages:
        source = path.read_text(encoding="utf-8")
        tree = json.loads(pypandoc.convert_text(source, "json", "markdown"))
        labels = set(re.findall(r"\{#((?:fig|tbl|eq|sec)-[\w-]+)", source))
        cited = {cite["citationId"] for node in nodes(tree, "Cite") for cite in node["c"][0]}
        assert cited <= labels | works, path
        assert all(len(node["c"][0]) == 1 for node in nodes(tree, "Cite")), "Quarto would drop one"
        assert len(list(nodes(tree, "Table"))) >= sum(label.startswith("tbl") for label in labels)
        for node in nodes(tree, "Link", "Image"):
            target = node["c"][2][0]
            file = path.parent / unquote(target).replace("index.html", "index.qmd")
            is_here = target.startswith("data:") or re.search(
                rf"\{{{re.escape(target)}[ }}]", source
            )
            assert is_here or file.is_file(), target
        assert list(nodes(tree, "RawInline", "RawBlock", "Code", "CodeBlock")) == []
        assert all(node["c"][0]["t"] == "DisplayMath" for node in nodes(tree, "Math"))
        assert "{{<" not in source
        assert HOSTILE in text_of(
            pypandoc.convert_text(source, "html", "markdown", ["--wrap=none"])
        )


STAND_IN = """
import os, pathlib, sys
if sys.argv[1] == "--version":
    sys.exit(print(os.environ.get("STAND_IN_VERSION", "1.8.0")))
if os.environ.get("STAND_IN_FAILS"):
    sys.exit("ERROR: a made-up failure")
for page in list(pathlib.Path().rglob("*.qmd")):
    target = "_site" / page.with_suffix(".html")
    target.parent.mkdir(parents=True, exist_ok=True)
    styles = "../" * (len(page.parts) - 1) + "styles.css"
    target.write_text(f'rendered {page} <link rel="stylesheet" href="{styles}">')
pathlib.Path("_site/site_libs").mkdir()
pathlib.Path("_site/site_libs/a.js").write_text("")
"""


@pytest.fixture
def stand_in(tmp_path, monkeypatch, blank_figures):
    write(tmp_path / "bin/quarto", f"#!{sys.executable}{STAND_IN}").chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path / 'bin'}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setitem(sys.modules, "quarto_cli", None)


def stylesheets(page):
    links = re.findall(r"<link [^>]*stylesheet[^>]*>", page.read_text(encoding="utf-8"))
    return [page.parent / re.search(r'href="([^"]+)"', link)[1] for link in links]


def test_rendered_pages_go_to_the_usual_paths_and_a_failure_is_tried_again(
    tmp_path, monkeypatch, stand_in
):
    site = write(tmp_path / "bay.yml", SEA_STATE)

    def build(engine="quarto"):
        return reportgen.build(site, tmp_path / "out", formats="html", engine=engine)

    monkeypatch.setenv("STAND_IN_FAILS", "1")
    assert re.match("(?s)Quarto failed on the project.*a made-up failure", build().failed["index"])
    monkeypatch.delenv("STAND_IN_FAILS")
    assert (build().built, build().unchanged) == (["bay"], ["bay"])
    for folder in ("", "bay/"):
        page = tmp_path / f"out/{folder}index.html"
        assert page.read_text().startswith(f"rendered {folder}index.qmd")
        assert "overflow-x: auto" in stylesheets(page)[0].read_text()
    assert (tmp_path / "out/site_libs/a.js").exists()
    assert build("builtin").built == ["bay"]


def test_a_new_quarto_behind_the_same_script_rebuilds_its_pages(tmp_path, monkeypatch, stand_in):
    site, output = write(tmp_path / "bay.yml", SEA_STATE), tmp_path / "out"

    def built(version, formats="html"):
        monkeypatch.setenv("STAND_IN_VERSION", version)
        result = reportgen.build(site, output, formats=formats, engine="quarto")
        assert result.failed == {}
        return result.built

    assert (built("1.8.0"), built("1.8.0")) == (["bay"], [])
    assert (built("1.9.0"), built("1.9.0")) == (["bay"], [])
    assert built("2.0.0", formats="json") == []


@pytest.mark.parametrize("from_conda", [False, True])
def test_a_quarto_that_cannot_start_says_why(tmp_path, stand_in, from_conda):
    """Its script gives a version, and then does not find the program that does the work."""
    write(tmp_path / "bin/quarto", '#!/bin/sh\n[ "$1" = --version ] && echo 1.9.0 || ./tools/deno')
    if from_conda:
        (tmp_path / "conda-meta").mkdir()
    site = write(tmp_path / "bay.yml", SEA_STATE)
    said = reportgen.build(site, tmp_path / "out", formats="html", engine="quarto").failed["index"]
    assert re.match(r"(?s)Quarto is at \S+bin/quarto, but cannot start\..*tools/deno", said)
    assert ("activate its environment" in said) is from_conda


def test_the_first_language_links_to_the_others_and_has_its_logo_and_pdfs(
    tmp_path, monkeypatch, stand_in
):
    monkeypatch.setattr("reportgen.render.pdf.write_pdf", lambda *_: b"%PDF")
    write(tmp_path / "logo.svg", '<svg xmlns="http://www.w3.org/2000/svg"/>')
    write(tmp_path / "_project.yml", "languages: [en-GB, pt]\nlogo: logo.svg")
    site, output = write(tmp_path / "bay.yml", SEA_STATE), tmp_path / "out"
    assert reportgen.build(site, output, engine="quarto").failed == {}
    for folder, pdf in (("", "bay/report.pdf"), ("bay", "report.pdf")):
        source = output / "quarto" / folder / "index.qmd"
        assert '\nlang: "en-GB"\n' in source.read_text(encoding="utf-8")
        tree = json.loads(pypandoc.convert_file(source, "json", "markdown"))
        assert {pdf, "index.pt.html"} <= {node["c"][2][0] for node in nodes(tree, "Link")}
        assert next(nodes(tree, "Image"))["c"][2][0].startswith("data:image/svg")
        other = (output / folder / "index.pt.html").read_text(encoding="utf-8")
        assert '<html lang="pt"' in other
        figures = re.findall(r'src="(figures/[^"]+)"', other)
        assert all((output / folder / name).is_file() for name in figures)
    assert figures


@pytest.mark.parametrize(
    ("signal", "look"),
    [("promising", "tip"), ("marginal", "caution"), ("not_now", "note"), ("no", "important")],
)
def test_only_a_no_is_red(signal, look):
    assert f".callout-{look} " in QuartoDocument(None).verdict_box(signal, "So", lambda: "it is")


def test_the_bibliography_keeps_each_author_s_initials_and_links_a_doi(tmp_path):
    (tmp_path / "r.bib").write_bytes(project_files([], PLAIN, False)["references.bib"])
    options = ["--citeproc", f"--bibliography={tmp_path / 'r.bib'}", "--wrap=none"]
    html = pypandoc.convert_text("@capeverde @leeward", "html", "markdown", options)
    assert "Monteiro, W., A. Sarmento, A. Fernandes, and J. Fernandes" in text_of(html)
    assert "Monteiro, W. M. L., and A. J. N. A. Sarmento" in text_of(html)
    assert 'href="https://doi.org/10.5194/os-2015-108"' in html
    assert "doi:" not in html.lower()


def scripts_in(html):
    """The code that a browser would run. Markup inside an attribute's quotes is only text."""
    found, parser = [], HTMLParser()
    parser.handle_data = lambda text: found.append((parser.get_starttag_text() or "", text))
    parser.feed(html)
    return [text.strip() for tag, text in found if tag.startswith("<script")]


@needs("Quarto", quarto.identity)
def test_a_real_render(sites, tmp_path):
    assert reportgen.build(sites, tmp_path / "out", formats="html", engine="quarto").failed == {}
    for folder in ("São Vicente", "group/a", "group", ""):
        page = tmp_path / "out" / folder / "index.html"
        html = page.read_text(encoding="utf-8")
        assert 'content="quarto' in html
        assert HOSTILE in text_of(html)
        assert scripts_in(html)
        assert "x()" not in scripts_in(html), folder
        assert "?@" not in html
        assert all(sheet.is_file() for sheet in stylesheets(page))
