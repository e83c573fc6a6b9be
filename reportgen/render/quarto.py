"""The Quarto engine: the same chapters as a Quarto website project."""

import itertools
import json
import re
from collections.abc import Mapping, Sequence
from typing import Any
from urllib.parse import quote

from reportgen.analysis.coast.overview import Entry
from reportgen.render.brand import Brand
from reportgen.render.chapters.pictures import OwnPicture
from reportgen.render.document import Cell, Column, Document, Numbered, Rows, resolve, slug_of
from reportgen.render.languages.editions import named
from reportgen.render.references import WORKS
from reportgen.render.report import Report
from reportgen.render.templating import blaming, environment, static_text
from reportgen.words import _, worded
from reportgen.words.credits import Credit, notice_for
from reportgen.words.escaping import markdown_text
from reportgen.words.formats import date
from reportgen.words.language import speaking

PAGE = "index.qmd"
STYLES = "styles.css"
_PREFIXES = {"Figure": "fig", "Table": "tbl", "Equation": "eq"}
# Pandoc would read `@eq-power [@work]` as one citation, of which Quarto prints only the first part.
_BEFORE_A_BRACKET = re.compile(r"(?<![\w\\])(@[\w-]+)[^\S\n]*\n?[^\S\n]*(?=\[)")
_CALLOUTS = {
    "finding": "tip",
    "warning": "warning",
    "verdict promising": "tip",
    "verdict marginal": "caution",
    "verdict not_now": "note",
    "verdict undecided": "note",
    "verdict no": "important",
}


def _front_matter(brand: Brand, **fields: Any) -> str:
    """A page's front matter. Quarto reads its fields as Markdown, so their text is escaped."""
    texts = {
        k: _inert(markdown_text(worded(v))) if isinstance(v, str) else v for k, v in fields.items()
    }
    lines = [f"{k}: {json.dumps(v, ensure_ascii=False)}" for k, v in texts.items() if v is not None]
    lang = f"lang: {json.dumps(brand.edition.code)}"
    lang += "\ndir: rtl" if brand.edition.language.is_set_from_the_right else ""
    return "\n".join(["---", *lines, lang, "engine: markdown", "---"])


def _inert(text: str) -> str:
    """Break double braces apart, since escapes do not stop a shortcode in a title or attribute."""
    return re.sub(r"\{(?=\\?\{)", "{ ", text)


def _logo(brand: Brand) -> str:
    alt = _attribute(worded(_("Logo")))
    return f'![]({brand.logo}){{fig-alt="{alt}" height="48"}}' if brand.logo else ""


def _switch(brand: Brand) -> str:
    """Links to the page in its other languages, which the built-in engine makes."""
    return " · ".join(
        f'[{markdown_text(link.name)}]({link.address}){{lang="{link.code}" hreflang="{link.code}"}}'
        for link in brand.edition.switch
        if not link.is_current
    )


def _attribute(text: str) -> str:
    return re.sub(r'["\\&]', r"\\\g<0>", _inert(" ".join(text.split())))


def _titled(item: Numbered, caption: str) -> str:
    """A caption, led by its label if it is in an annex. Quarto letters annexes only in books."""
    return markdown_text(f"{item.label}: {caption}" if item.letter else caption)


def _image(item: Numbered, caption: str, alt: str, address: str, percent: int) -> str:
    id = item.slug if item.letter else f"fig-{item.slug}"
    return f'![{caption}]({address}){{#{id} fig-alt="{_attribute(alt)}" width="{percent}%"}}'


def _lettered(body: str, letter: str) -> str:
    """An annex's Markdown with its sections numbered as A.1, and not by Quarto."""
    numbers = itertools.count(1)

    def heading(found: re.Match[str]) -> str:
        number = f"{letter}.{next(numbers)} " if found[1] == "###" else ""
        return f"{found[1]} {number}{found[2]} {{.unnumbered}}"

    return re.sub(r"(?m)^(###+) (.*)", heading, body)


class QuartoDocument(Document):
    """Marks up with Quarto's own figures, tables, cross-references and citations."""

    def _caption(self, item: Numbered, caption: str) -> str:
        return f"{_titled(item, caption)} [CSV](tables/{item.slug}.csv)"

    def mark_figure(
        self, item: Numbered, caption: str, alt: str, size: tuple[int, ...], aside: bool
    ) -> str:
        file = f"figures/{item.slug}.svg"
        return _image(item, self._caption(item, caption), alt, file, 40 if aside else 100)

    def mark_own_figure(self, item: Numbered, caption: str, alt: str, picture: OwnPicture) -> str:
        return _image(item, _titled(item, caption), alt, picture.address, picture.percent)

    def mark_table(
        self, item: Numbered, caption: str, columns: Sequence[Column], cells: Rows
    ) -> str:
        def text(cell: Cell) -> str:
            words = markdown_text(cell.text)
            return f"[{words}]({cell.folder}/index.html)" if cell.folder else words

        head = [markdown_text(f"{c.heading} ({c.unit})" if c.unit else c.heading) for c in columns]
        rule = ["---:" if column.numeric else ":---" for column in columns]
        rows = [head, rule, *([*map(text, row)] for row in cells)]
        lines = "".join(f"| {' | '.join(row)} |\n" for row in rows)
        table = f"{lines}\n: {self._caption(item, caption)}"
        if item.letter:
            return f"::: {{#{item.slug}}}\n{table}\n:::"
        return f"{table} {{#tbl-{item.slug}}}"

    def mark_equation(self, item: Numbered, tex: str, alt: str) -> str:
        return f"$$\n{tex}\n$$ {{#eq-{item.slug}}}"

    def mark_callout(self, kind: str, title: str, body: str) -> str:
        look = "" if title else ' appearance="simple"'
        heading = f"## {markdown_text(title)}\n\n" if title else ""
        fence = f'::: {{.callout-{_CALLOUTS.get(kind, "note")} icon="false"{look}}}'
        return f"{fence}\n{heading}{body}\n:::"

    def mark_key_figures(self, figures: Sequence[Sequence[str]]) -> str:
        texts = [[*map(markdown_text, figure)] for figure in figures]
        return "\n".join(
            f"- {label}: **{value}** {unit}".rstrip() + "".join(f"\\\n  {n}" for n in note if n)
            for label, value, unit, *note in texts
        )

    def mark_citation(self, key: str, brackets: bool) -> str:
        return f"[@{key}]" if brackets else f"@{key}"

    def mark_references(self) -> str:
        return "::: {#refs}\n:::"

    def page(
        self,
        report: Report,
        brand: Brand,
        chapters: Mapping[str, tuple[str, str]],
        files: Sequence[str],
    ) -> str:
        """The whole report as one page. `files` are those that will lie beside it."""
        links = {slug: f"@{_PREFIXES[item.kind]}-{slug}" for slug, item in self.items.items()}
        links |= {slug_of(id): f"@sec-{id}" for id in chapters}
        links |= {slug: f"[{one.label}](#{slug})" for slug, one in self.items.items() if one.letter}
        for id, letter in self.letters.items():
            links[slug_of(id)] = f"[{self.chapter_label(id, letter)}](#sec-{id})"
        facts = [*report.facts, *([(_("Date"), date(brand.date))] if brand.date else [])]
        pdf = [(_("PDF report"), "report.pdf")] if "report.pdf" in files else []
        pdf += [(_("Two-page brief"), "brief.pdf")] if "brief.pdf" in files else []
        word = [("Word", "report.docx")] if "report.docx" in files else []
        (project, index), *groups = report.parents
        home = project, named(index, brand.edition.code, brand.project.codes)
        numbers = _("All numbers (JSON)"), "results.json"
        targets = [home, *groups, *pdf, *word, numbers, *report.downloads]
        front = {"title": report.title, "subtitle": report.kind, "description": report.description}
        parts = [
            _front_matter(brand, **front, author=brand.project.organisation),
            _logo(brand),
            _switch(brand),
            *(f"**{worded(name)}:** {_fact(value)}" for name, value in facts),
            " · ".join(f"[{markdown_text(worded(name))}]({address})" for name, address in targets),
        ]
        for id, (title, text) in chapters.items():
            heading = f"{_inert(markdown_text(title))} {{#sec-{id}}}"
            if id in self.letters:
                heading = f"{self.letters[id]} {heading[:-1]} .unnumbered}}"
                text = _lettered(text, self.letters[id])
            body = re.sub(r"(?m)^#(##+ )", r"\1", resolve(text, links))
            # Keeps pandoc from reading the two as one citation.
            body = _BEFORE_A_BRACKET.sub(r"\1&#32;", body)
            parts += [f"# {heading}", body]
        return re.sub(r"\n{3,}", "\n\n", "\n\n".join(parts)).strip() + "\n"


def _fact(value: str) -> str:
    return value.markdown if isinstance(value, Credit) else markdown_text(worded(value))


def project_files(entries: Sequence[Entry], brand: Brand, has_map: bool) -> dict[str, bytes]:
    """What the project needs beside its reports: settings, bibliography, styles and index."""
    brand = brand.in_each_language()[0]
    project = brand.project
    settings = {
        "lang": brand.edition.code,
        "project": {"type": "website", "output-dir": "_site"},
        "website": {"search": False},
        "bibliography": "references.bib",
        "link-citations": True,
        "format": {
            "html": {
                "theme": "default",  # the others load fonts from the network
                "css": STYLES,
                "html-math-method": "mathml",
                "grid": {"body-width": "900px", "margin-width": "0px"},  # for the wide tables
                "toc": True,
                "toc-location": "left",
                "number-sections": True,
                "number-depth": 2,
            }
        },
    }
    css = static_text(brand.overrides, "quarto.css")
    css += f":root{{--brand:{project.colour}}}" if project.colour else ""
    files = {
        "_quarto.yml": _yaml(settings),
        "references.bib": _bibliography(),
        STYLES: css,
        PAGE: _index(entries, brand, has_map),
    }
    return {name: text.encode() for name, text in files.items()}


def _index(entries: Sequence[Entry], brand: Brand, has_map: bool) -> str:
    project, code = brand.project, brand.edition.code

    def twin(file: str, files: Sequence[str]) -> str:
        """A report's file in the index's language, where that is not the report's first."""
        own = named(file, code, ("", code))
        return own if own in files else file

    with blaming(brand.overrides), speaking(brand.edition.language):
        template = environment(brand.overrides, True).get_template("layouts/index.md.j2")
        body = template.render(
            entries=[entry.in_language(code) for entry in entries],
            has_map=has_map,
            notice=notice_for(entry.overview.credit for entry in entries),
            logo=brand.logo,
            address=quote,
            twin=twin,
        )
        about = {"title": project.title, "description": project.description}
        front = _front_matter(brand, **about, author=project.organisation, toc=False)
    return "\n\n".join(filter(None, [front, _switch(brand), body]))


def _yaml(settings: Mapping[str, Any], indent: str = "") -> str:
    return "".join(
        f"{indent}{key}:\n{_yaml(value, indent + '  ')}"
        if isinstance(value, Mapping)
        else f"{indent}{key}: {json.dumps(value)}\n"
        for key, value in settings.items()
    )


def _bibliography() -> str:
    entries = []
    for key, work in WORKS.items():
        fields = {
            "author": " and ".join(work.authors),
            "title": f"{{{work.title}}}",
            "journal": work.journal.replace("&", r"\&"),
            "year": work.year,
            "doi": work.doi,
        }
        lines = "".join(f"  {name} = {{{value}}},\n" for name, value in fields.items() if value)
        entries.append(f"@article{{{key},\n{lines}}}\n")
    return "\n".join(entries)
