"""A report's tables and figures, and the report itself, from results."""

from __future__ import annotations

import io
import os
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from reportgen.api.calls import SETTINGS, in_python, is_made, require
from reportgen.errors import InputError, ReportgenError
from reportgen.pipeline.options import Options
from reportgen.text import suggestion

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    from reportgen.analysis.results import Results
    from reportgen.render.brand import Brand
    from reportgen.render.report import Report


def tables(results: Results) -> dict[str, pd.DataFrame]:
    """The report's tables by their ids, such as `economics.costs`.

    Each holds what its CSV file does: unrounded numbers, under English headings with their units.
    """
    with _report_of(results) as (report, brand):
        import pandas as pd

        from reportgen.render.outline import Outline

        return {
            id: pd.DataFrame(dict(enumerate(_plain(values) for _name, values in columns))).set_axis(
                [str(name) for name, _values in columns], axis="columns"
            )
            for id, columns in Outline.of(report, brand).columns.items()
        }


def _plain(values: Iterable[object]) -> list[object]:
    return [str(value) if isinstance(value, str) else value for value in values]


def figure(results: Results, id: str) -> Figure:
    """Draw one of the report's figures, such as `climate.months`, in the site's language.

    The figure is your own to change or save. An unknown id gets an error that lists the report's.
    """
    require("id", id, str, "the id of a figure, such as 'climate.months'")
    with _report_of(results) as (report, brand):
        from reportgen.render.document import draw, drawing_function
        from reportgen.render.outline import Outline

        ids = Outline.of(report, brand).figure_ids
        found = draw(drawing_function(id), report.subject)[1].figure if id in ids else None
    if found is None:
        near = suggestion(id, ids)
        choices = f" Choose from: {', '.join(ids)}." if near.startswith("Did") else ""
        raise InputError(f"id: this report has no figure '{id}'. {near}{choices}")
    found._repr_png_ = partial(_png, found)  # type: ignore[attr-defined]  # for a notebook
    return found


def _png(drawn: Figure) -> bytes:
    out = io.BytesIO()
    drawn.savefig(out, format="png", dpi=120)
    return out.getvalue()


def page_one(results: Results) -> str:
    """The summary, as HTML for a notebook."""
    with _report_of(results) as (report, brand):
        from reportgen.render.outline import notebook_page

        return notebook_page(report, brand)


def write_report(
    results: Results, folder: str | os.PathLike[str], formats: str | Iterable[str] = "html,pdf"
) -> list[Path]:
    """Write the report into a folder, in each of the site's languages, and return its files.

    `formats` are those of `build`, and `results.json` is always written. A report that this wrote
    there before is replaced whole. Any other file is kept, and one in the way is an error.
    """
    require("folder", folder, str | os.PathLike, "a path")
    require("formats", formats, Iterable, "text such as 'html,pdf'")
    try:
        names = formats if isinstance(formats, str) else map(str, formats)
        options = Options.of(names, "builtin", strict=False)
    except ValueError as error:
        raise InputError(f"formats: {error}") from None
    root = Path(folder).expanduser()
    with _report_of(results) as (_report, brand):
        from reportgen.analysis.results import to_json
        from reportgen.output import screens
        from reportgen.output.publish import kept_note
        from reportgen.render.languages.publication import render_site
        from reportgen.render.pages import Rendered

        rendered = Rendered({})
        if not options.is_json_alone:
            rendered = render_site(results, None, brand, options.formats, is_alone=True)
        if rendered.pdf_problem:
            raise ReportgenError(f"formats: {rendered.pdf_problem} Or leave out 'pdf'.")
        files = {"results.json": to_json(results.to_dict())} | rendered.files
    with in_python("folder"):
        screens.require_free(root, files, _ignore)
        set_aside = screens.publish(root, files, _ignore).set_aside
    for text in (*rendered.warnings, *(kept_note(old, new) for _page, old, new in set_aside)):
        warnings.warn(str(text), stacklevel=2)
    return [root / name for name in files]


def _ignore(_progress: str) -> None:
    """A call prints nothing."""


@contextmanager
def _report_of(results: Results) -> Iterator[tuple[Report, Brand]]:
    """The report in the site's own language, which is spoken meanwhile."""
    with in_python():
        from reportgen.analysis.results import Results
        from reportgen.render.brand import load_brand, plain_brand
        from reportgen.render.contents import site_report
        from reportgen.render.templating import blaming
        from reportgen.words.language import speaking

        require("results", results, Results, "the results of assess")
        site = results.site
        if is_made(site):
            with in_python(SETTINGS):
                brand = plain_brand(site.project, site.codes)
        else:
            brand = load_brand(site.project, site.folder, site.codes)
        with speaking(brand.edition.language), blaming(brand.overrides):
            yield site_report(replace(results, site=site.in_language(site.codes[0]))), brand
