"""A report's chapters as the files of its folder."""

from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from markupsafe import Markup

from reportgen.render import brief, flaws, fonts, pdf, quarto
from reportgen.render.brand import Brand
from reportgen.render.document import paint
from reportgen.render.drawing.figure_cache import FigureCache
from reportgen.render.html import HtmlDocument, Section
from reportgen.render.report import Report
from reportgen.render.templating import blaming, environment, static_text
from reportgen.render.web import theme
from reportgen.version import __version__
from reportgen.words import catalogue_files

_SCRIPTS = ("theme", "place", "search", "sort", "figures", "what-if")
_ON_SCREEN = ("screen.css", "figures.css", "tools.css", "what-if.css", "dark.css")


@dataclass
class Rendered:
    """Files by their path in the report's folder, why a PDF is not among them, and their flaws."""

    files: dict[str, bytes]
    pdf_problem: str | None = None
    warnings: list[str] = field(default_factory=list)


def _sheets(paper: bool, is_brief: bool = False) -> tuple[str, ...]:
    own = ("print.css",) if paper else _ON_SCREEN
    return "base.css", *own, *(["brief.css"] if is_brief else []), "custom.css"


def _own_sheets(brand: Brand, paper: bool) -> dict[str, str]:
    """The text of the stylesheets that the user has overridden, by name."""
    folder = brand.overrides
    names = [name for name in _sheets(paper) if folder and (folder / "static" / name).is_file()]
    return {name: static_text(folder, name) for name in names}


@cache
def _letters(code: str) -> str:
    """The letters in our catalogue for a language, which the layouts' own words may need."""
    path = catalogue_files.built_in(code)
    return "".join(filter(str.isalpha, set(path.read_text(encoding="utf-8")))) if path else ""


def page_context(
    brand: Brand, text: str, paper: bool = False, is_brief: bool = False
) -> dict[str, Any]:
    """What every layout is given. `text` holds the letters that the font must cover."""
    has_dark = not paper and theme.has_dark(brand.overrides)
    css = "\n".join(static_text(brand.overrides, name) for name in _sheets(paper, is_brief))
    css = css if has_dark or paper else theme.kept_light(css)
    if brand.project.colour:
        css += f":root{{--brand:{brand.project.colour}}}"
        css += f":root{{--ink:{theme.ink(brand.project.colour)}}}" if has_dark else ""
    words = text + brand.project.model_dump_json() + _letters(brand.edition.code)
    faces = pdf.FONT_CSS if paper else fonts.embedded_css(words, cache=brand.context.figures)
    return {
        "project": brand.project,
        "logo": brand.logo,
        "date": brand.date,
        "version": __version__,
        "edition": brand.edition,
        "has_dark": has_dark,
        "scripts": {name: Markup(static_text(brand.overrides, f"{name}.js")) for name in _SCRIPTS},
        "css": Markup(faces + css),
    }


def _written(report: Report, brand: Brand, for_pdf: bool) -> tuple[HtmlDocument, list[Section]]:
    """The chapters, and the document that holds their figures and tables."""
    figures = FigureCache(paint, report.subject, brand.edition, brand.context)

    def write() -> tuple[HtmlDocument, dict[str, tuple[str, str]]]:
        document = HtmlDocument(report.subject, brand.overrides, brand.context.figures)
        document.picture = figures.picture
        return document, report.markdown(document, brand)

    document, markdown = write()
    had_placeholders = figures.catch_up()
    if for_pdf:
        pdf.load_engine(brand.context.executor)
    if had_placeholders:
        document, markdown = write()
    return document, document.chapters(markdown)


def _brief(report: Report, brand: Brand, document: HtmlDocument) -> bytes:
    """The brief's PDF.

    It is laid out in this process, while a second one is busy with the report's PDF. The two share
    their styles, so the engine's complaints are reported for the report's PDF alone.
    """
    pages, figures = brief.pages(report, brand, document)
    context = page_context(brand, "", paper=True, is_brief=True)
    layout = environment(brand.overrides, False).get_template("layouts/brief.html.j2")
    html = layout.render(context, report=report, pages=pages)
    with pdf.listening():
        return pdf.write_pdf(html, figures, brand.project.pdf_a)


def render_report(report: Report, brand: Brand, formats: Collection[str]) -> Rendered:
    """The figures and tables, and the page and the PDF if asked for."""
    with blaming(brand.overrides):
        document, chapters = _written(report, brand, "pdf" in formats)
        rendered = Rendered({f"tables/{name}.csv": data for name, data in document.tables.items()})
        layouts = environment(brand.overrides, False)
        context: dict[str, Any] = {"report": report, "chapters": chapters}
        printed = None
        if "pdf" in formats:
            html = layouts.get_template("layouts/print.html.j2").render(
                context | page_context(brand, "", paper=True),
                chapters=[chapter.on_paper for chapter in chapters],
            )
            printed = pdf.begin(html, document.figures, brand.project.pdf_a, brand.context.executor)
        for name, svg in document.figures.items():
            with_font = fonts.with_font(svg, brand.context.figures)
            rendered.files[f"figures/{name}.svg"] = with_font.encode()
        if "html" in formats:
            text = f"{report.title}{report.description}{report.parents}{report.facts}"
            context |= page_context(brand, text + "".join(chapter.body for chapter in chapters))
        if printed:
            try:
                if brief.is_made_for(report):
                    rendered.files[brief.FILE] = _brief(report, brand, document)
                rendered.files["report.pdf"], heard = printed()
                rendered.warnings += flaws.of_pdf(heard, brand, _own_sheets(brand, paper=True))
                rendered.warnings += flaws.of_lettering(document.figures.values(), brand)
            except pdf.PdfUnavailableError as error:
                rendered.pdf_problem = str(error)
        if "docx" in formats:
            from reportgen.render.word.assembly import write_docx

            rendered.files["report.docx"], faults = write_docx(report, brand, document)
            rendered.warnings += faults
        context["has_brief"] = brief.FILE in rendered.files
        context["has_docx"] = "docx" in formats
        if "html" in formats:
            page = layouts.get_template("layouts/report.html.j2")
            html = page.render(context, has_pdf="report.pdf" in rendered.files)
            rendered.files["index.html"] = html.encode()
        for format in sorted({"html", "pdf"} & set(formats)):
            unclosed = flaws.of_brackets(_own_sheets(brand, paper=format == "pdf"))
            rendered.warnings += [text for text in unclosed if text not in rendered.warnings]
        if "quarto" in formats:
            twin = quarto.QuartoDocument(report.subject, document)
            page_text = twin.page(report, brand, report.markdown(twin, brand), list(rendered.files))
            rendered.files[quarto.PAGE] = page_text.encode()
    return rendered
