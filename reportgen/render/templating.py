"""The Jinja environments, with the user's templates laid over ours."""

import re
import traceback
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
from jinja2.ext import Extension
from markupsafe import Markup, escape

from reportgen import shipped, text
from reportgen.errors import ReportgenError, bad_input
from reportgen.render.bytecode import InstalledBytecode
from reportgen.words import formats, jinja, worded
from reportgen.words.escaping import markdown_text
from reportgen.words.terms import term

_FORMATS = (
    "num sig span exact pct pct_in_words pct_span rate p_value large date duration days hours "
    "compass extent listed joined sentences"
)
_FILTERS = {name: getattr(formats, name) for name in _FORMATS.split()}
_FILTERS |= {"term": term, "worded": worded, "counted": text.counted}
SUMMARY, OLD_VERDICT = "chapters/summary.md.j2", "chapters/_verdict.md.j2"
_TESTS = {"several": lambda items: len(items) > 1, "negative": lambda number: number < 0}


def _as_markdown(value: Any) -> Any:
    """Escape a value that a template prints, unless a macro has marked it up."""
    return value if isinstance(value, Markup) else Markup(markdown_text(str(worded(value))))


class _KeepLineEnds(Extension):
    """A tag on a line of its own leaves no line behind; one that ends a line of words keeps it."""

    def preprocess(self, source: str, name: str | None, filename: str | None = None) -> str:
        def mend(line: re.Match[str]) -> str:
            has_words = re.sub(r"\{%.*?%\}", "", line[0]).strip() or "{% endtrans %}" in line[0]
            whole = line[0].count("{%") == line[0].count("%}")
            return f"{line[1]} +%}}" if has_words and whole else line[0]

        return re.sub(r"(?m)^(.*) %\}$", mend, source)


class _Loader(jinja2.FileSystemLoader):
    """`builtin/x` is always our own x, so that an override can extend what it replaces.

    What only older overrides still ask for is found in `released/`.
    """

    def get_source(self, environment: jinja2.Environment, template: str) -> Any:
        name = template.removeprefix("builtin/")
        users = [Path(folder) for folder in self.searchpath[:-1]]
        ours = [shipped.TEMPLATES, shipped.TEMPLATES / "released"]
        # A user's copy of the old verdict template needs the released summary, which uses it.
        if name == SUMMARY and any((folder / OLD_VERDICT).is_file() for folder in users):
            ours.reverse()
        folders = [*users, *ours] if name == template else ours
        return jinja2.FileSystemLoader(folders, self.encoding).get_source(environment, name)


@cache
def environment(overrides: Path | None, markdown: bool) -> jinja2.Environment:
    """For templates that yield Markdown, or for those that yield HTML."""
    folders = [folder for folder in (overrides, shipped.TEMPLATES) if folder]
    finish = _as_markdown if markdown else worded
    env = jinja2.Environment(
        loader=_Loader(folders, encoding="utf-8-sig"),
        autoescape=True,
        # Passing a context stops Jinja from printing constants as it compiles, which would fix them
        # in one language.
        finalize=jinja2.pass_eval_context(lambda _context, value: finish(value)),
        undefined=jinja2.StrictUndefined,
        extensions=["jinja2.ext.do", *([_KeepLineEnds] if markdown else [])],
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        bytecode_cache=InstalledBytecode("markdown" if markdown else "html"),
        optimized=False,  # folding constants would fix their language too
    )
    env.filters.update(_FILTERS)
    env.tests.update(_TESTS)
    env.globals["zip"] = zip
    jinja.install(env, markdown_text if markdown else escape)
    return env


def render_file(
    env: jinja2.Environment, path: Path, source: str, context: Mapping[str, Any]
) -> str:
    """Run a template of the user's that need not lie among the overrides."""
    path = path.resolve()
    with blaming(path.parent):
        code = env.compile(source, path.name, str(path))
        return env.template_class.from_code(env, code, env.make_globals(None)).render(context)


def static_text(overrides: Path | None, name: str) -> str:
    """A stylesheet or a script, the user's if there is one."""
    folders = [folder for folder in (overrides, shipped.TEMPLATES) if folder]
    path = next(path for folder in folders if (path := folder / "static" / name).is_file())
    return text.decode(path.read_bytes(), path)[0]


@contextmanager
def blaming(overrides: Path | None) -> Iterator[None]:
    """Turn a fault in one of the user's templates into an error with its file and line."""
    try:
        yield
    except ReportgenError:
        raise
    except UnicodeDecodeError as error:
        if overrides is None:
            raise
        raise bad_input(overrides, "a template here is not saved as UTF-8.") from error
    except Exception as error:
        stack = traceback.extract_tb(error.__traceback__)
        frames = [frame for frame in stack if frame.filename.lower().endswith((".j2", ".jinja"))]
        if not (overrides and frames and Path(frames[-1].filename).is_relative_to(overrides)):
            raise
        message = getattr(error, "message", None) or error
        problem = f"this template fails: {str(message).rstrip('.')}."
        raise bad_input(frames[-1].filename, problem, frames[-1].lineno) from error
