"""What a template override can use, seen from inside overrides while a project builds.

Every chapter and layout is replaced by a call to `_Probe.look`, which notes what it was given.
"""

import csv
import json
import re
import shutil
import sys
from contextlib import suppress

import jinja2
import pytest
import xarray as xr
from jinja2 import nodes
from jinja2.runtime import Macro
from jinja2.utils import missing
from released import shapes, signatures
from released.inputs import write_grid, write_sites
from typer.testing import CliRunner

import reportgen
from reportgen import shipped
from reportgen.cli import app
from reportgen.render.references import WORKS
from reportgen.render.templating import environment

_IMPORTED = re.compile(
    r"chapters/_(?!notes|rules).*|group/_.*|layouts/(macros|parts|pictures|web)\.html\.j2"
)
_FIRST_CHAPTERS = ("chapters/summary.md.j2", "group/overview.md.j2", "atlas/overview.md.j2")
_BASE = "layouts/base.html.j2"


def shipped_names():
    """Names to look for, from the files of the imported package."""
    files = {p.relative_to(shipped.TEMPLATES).as_posix(): p for p in shipped.TEMPLATES.rglob("*.*")}
    files = {name: path for name, path in files.items() if not name.startswith("released/")}
    sources = {name: p.read_text("utf-8") for name, p in files.items() if name.endswith(".j2")}
    text = "\n".join(sources.values())
    return {
        "template": set(sources),
        "static": {name.removeprefix("static/") for name in files if name.startswith("static/")},
        "figure": set(re.findall(r'\bfigure\("([\w.]+)"', text)),
        "block": set(re.findall(r"\{%-? block (\w+)", text)),
        "citation": set(WORKS),
        "variable": set(),  # a context lists its own
    }


def named_in(entries):
    """Names to look for, from some entries."""
    names = {
        kind: set() for kind in ("template", "static", "figure", "block", "citation", "variable")
    }
    for kind, *words in (signatures.split(entry)[0].split() for entry in entries):
        if kind in names:
            names[kind].add(words[-1].removeprefix("builtin/"))
    return names


def _mark(name):
    return f"/* probed {name} */"


def _macro_signature(macro, source):
    """A macro does not say which of its arguments have defaults, but its source does."""
    node = next((n for n in source.find_all(nodes.Macro) if n.name == macro.name), None)
    required = len(node.args) - len(node.defaults) if node else 0
    words = [name + "=..." * (n >= required) for n, name in enumerate(macro.arguments)]
    words += ["*varargs"] * macro.catch_varargs + ["**kwargs"] * macro.catch_kwargs
    return f"({', '.join(words)})"


def _signature(thing):
    """Nothing for a value, nor for a function of Python's or Jinja's, which may change with them."""
    is_ours = callable(thing) and getattr(thing, "__module__", "") not in ("builtins", "jinja2.ext")
    return signatures.of(thing) if is_ours else ""


class _Probe:
    def __init__(self, names):
        self.names = names
        self.found = set()
        self.seen = set()
        self.layouts = []  # each as the built-in one would have come out

    @jinja2.pass_context
    def look(self, context):
        name = context.name
        if name in _FIRST_CHAPTERS:
            self._figures(context["figure"])
        if name not in self.seen:
            self.seen.add(name)
            self._variables(context)
            if name.endswith(".html.j2"):
                self._blocks(context)
            if name in ("chapters/summary.md.j2", "layouts/report.html.j2"):
                self._language(context, name.split(".")[1])
            if name == "chapters/summary.md.j2":
                self._citations(context["cite"])
        return ""

    def _variables(self, context):
        for name in {*context.get_all(), *self.names["variable"]} - {*context.environment.globals}:
            value = context.resolve_or_missing(name)
            if value is not missing:
                self.found.add(f"variable {context.name} {name}{_signature(value)}")

    def _figures(self, figure):
        """No one report can draw them all, so each is tried until some report draws it."""
        for id in sorted(id for id in self.names["figure"] if f"figure {id}" not in self.found):
            with suppress(Exception):
                figure(id, "Caption", "Alt")
                self.found.add(f"figure {id}")

    def _citations(self, cite):
        for key in self.names["citation"]:
            with suppress(jinja2.TemplateError):
                cite(key)
                self.found.add(f"citation {key}")

    def _blocks(self, context):
        env, given = context.environment, context.get_all()
        self.layouts.append(env.get_template(f"builtin/{context.name}").render(given))
        for layout in (context.name, _BASE):
            for block in self.names["block"]:
                source = f'{{% extends "builtin/{layout}" %}}{{% block {block} %}}{_mark(block)}{{% endblock %}}'
                if _mark(block) in env.from_string(source).render(given):
                    self.found.add(f"block {layout} {block}")

    def _language(self, context, kind):
        """The filters, globals and macros for templates that yield Markdown, or HTML."""
        env, plain = context.environment, jinja2.Environment()
        for word, ours, jinjas in (
            ("filter", env.filters, plain.filters),
            ("global", env.globals, plain.globals),
        ):
            for name in (
                name for name in ours if ours[name] is not jinjas.get(name) and name != "_look"
            ):
                self.found.add(f"{word} {kind} {name}{_signature(ours[name])}")
        for name in self.names["template"]:
            if _IMPORTED.fullmatch(name) and name.endswith(f".{kind}.j2"):
                with suppress(jinja2.TemplateNotFound):
                    module = env.get_template(name).make_module(context.get_all())
                    source = env.parse(env.loader.get_source(env, name)[0])
                    for word, macro in vars(module).items():
                        if isinstance(macro, Macro):
                            self.found.add(f"macro {name} {word}{_macro_signature(macro, source)}")


def _templates(names):
    for name in names:
        for path in (name, f"builtin/{name}"):
            with suppress(jinja2.TemplateNotFound):
                environment(None, name.endswith(".md.j2")).get_template(path)
                yield f"template {path}"


def _write_overrides(folder, names):
    texts = {f"static/{name}": _mark(name) for name in names["static"]}
    for name in names["template"]:
        if name != _BASE and not _IMPORTED.fullmatch(name):
            texts[name] = "{{ _look() }}"
    for name, text in texts.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")


def screen(folder, *options):
    """Screen a small grid with the overrides in a folder. Returns the screen's own folder."""
    grid, settings = write_grid(folder / "coast.nc"), folder / "coast.yml"
    settings.write_text("name: Coast\nwaves: {series: coast.nc}\n", encoding="utf-8")
    words = ["screen", grid, "--settings", settings, "-o", folder / "screen", "-j", 1, *options]
    done = CliRunner().invoke(app, [*map(str, words)], catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return folder / "screen"


def _tables(output, screened):
    for path in (output / "sites.csv", output / "grid/points.csv", screened / "screen.csv"):
        header = next(csv.reader(path.read_text("utf-8-sig").splitlines()))
        yield from (f"{path.name} {column} column" for column in header)
    maps = output / "grid/points.geojson", screened / "screen.geojson"
    yield from shapes.shape((path.name, json.loads(path.read_bytes())) for path in maps)
    with xr.open_dataset(screened / "screen.nc") as cells:
        yield from (f"screen.nc {name} attribute" for name in cells.attrs)
        for name, variable in cells.variables.items():
            yield f"screen.nc {name} in {variable.attrs.get('units', 'flags')} variable"


def observe(folder, names):
    """Build in an empty folder. Returns entries for the templates, and for the tables of sites and cells.

    The PDFs are blank, and Quarto is hidden: its project is written all the same.
    """
    sites, output = write_sites(folder / "sites", "full", "grid", "spectra"), folder / "output"
    _write_overrides(folder / "templates", names)
    probe = _Probe(names)
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(jinja2.defaults.DEFAULT_NAMESPACE, "_look", probe.look)
        patch.setitem(sys.modules, "quarto_cli", None)
        patch.setattr(shutil, "which", lambda *_, **__: None)
        failed = reportgen.build(sites, output, formats="html,pdf", engine="quarto").failed
        screened = screen(folder, "--format", "html")
    assert "Quarto is not installed" in failed.pop("index", ""), failed
    assert failed.keys() <= {"PDF files"}, failed
    pages = "".join([*probe.layouts, *(p.read_text("utf-8") for p in output.glob("quarto/*.css"))])
    static = {f"static {name}" for name in names["static"] if _mark(name) in pages}
    templates = probe.found | static | set(_templates(names["template"]))
    return templates, set(_tables(output, screened))
