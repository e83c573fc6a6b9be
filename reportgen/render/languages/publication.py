"""A report, or the index, in every language that it is published in."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial

from reportgen.analysis.coast.group import Group
from reportgen.analysis.coast.overview import Entry
from reportgen.analysis.results import Results
from reportgen.render import overview_files
from reportgen.render.brand import Brand
from reportgen.render.contents import group_report, site_report
from reportgen.render.drawing.picture import Picture
from reportgen.render.html import HtmlDocument
from reportgen.render.index import render_index
from reportgen.render.languages import editions
from reportgen.render.page_one import details_that_fit
from reportgen.render.pages import Rendered, render_report
from reportgen.render.templating import blaming
from reportgen.words import _
from reportgen.words.language import speaking


def render_site(
    results: Results | Group,
    group: str | None,
    brand: Brand,
    formats: Collection[str],
    is_alone: bool = False,
) -> Rendered:
    """The files of a site, a point or a group. Quarto gets the first language alone.

    A report that `is_alone` links to no index.
    """
    whole, details = Rendered({}), _details_of(results, brand)
    for one in brand.in_each_language():
        edition = one.edition
        subject = _in_language(results, edition.code)
        wanted = {*formats} - {"json"} if edition.is_first else {*formats} - {"json", "quarto"}
        with speaking(edition.language):
            rendered = _edition(subject, group, one, wanted, is_alone, details)
            if isinstance(results, Group):  # its CSV and GeoJSON keep the points' own names
                own = group_report(results).files
                rendered.files = {name: own.get(name, v) for name, v in rendered.files.items()}
        files = {edition.named(name): data for name, data in rendered.files.items()}
        whole.files = files | whole.files
        whole.pdf_problem = whole.pdf_problem or rendered.pdf_problem
        whole.warnings += [*rendered.warnings, *edition.warnings(), *one.warnings()]
    return replace(whole, warnings=[*dict.fromkeys(whole.warnings)])


def _in_language(results: Results | Group, code: str) -> Results | Group:
    if isinstance(results, Group):
        return results.in_language(code)
    return replace(results, site=results.site.in_language(code))


def _edition(
    subject: Results | Group,
    group: str | None,
    brand: Brand,
    formats: Collection[str],
    is_alone: bool,
    details: frozenset[str] | None,
) -> Rendered:
    """The files in one language, under their plain names."""
    code, book = brand.edition.code, Rendered({})
    if "xlsx" in formats and isinstance(subject, Results):
        from reportgen.render.workbook.assembly import render_workbook

        book = render_workbook(subject, brand)
    if {*formats} == {"xlsx"}:
        return book
    if isinstance(subject, Group):
        report = group_report(subject)
    else:
        report = site_report(subject, subject.site.group_name(code) or group)
    index = report.parents[0][1]
    report = replace(report, parents=()) if is_alone else report
    links = [(_("Financial model (Excel)"), name) for name in book.files]
    report = replace(
        report, downloads=[*report.downloads, *links], files={**report.files, **book.files}
    )
    rendered = render_report(replace(report, details=details), brand, formats)
    files = {**report.files, **rendered.files}
    if "index.html" in files:
        has_twin = partial(_has_twin, files=files, brand=brand, index=index)
        files["index.html"] = editions.relinked(files["index.html"], has_twin, code)
    return replace(rendered, files=files, warnings=[*rendered.warnings, *book.warnings])


def rehearse_chapters(results: Results, brand: Brand) -> None:
    """Raise any error that a site's `chapters` would cause in a build. Nothing is drawn."""
    if not (results.site.chapters.add or results.site.chapters.omit):
        return
    for one in brand.in_each_language():
        with speaking(one.edition.language), blaming(brand.overrides):
            document = HtmlDocument(results, brand.overrides)
            document.picture = lambda _id: Picture("", "", (1, 1), False)
            site_report(results).markdown(document, one)


def _details_of(results: Results | Group, brand: Brand) -> frozenset[str] | None:
    """The details that fit on page one.

    They are chosen once, in English, so that page one says the same in every language.
    """
    if isinstance(results, Group):
        return None
    with blaming(brand.overrides):
        english = site_report(replace(results, site=results.site.in_language("en")))
        return details_that_fit(english.outline, brand)


def _has_twin(path: str, files: Collection[str], brand: Brand, index: str) -> bool:
    """Whether a linked file has a version of its own in the language of this page.

    The index has every report's languages. A site's group and points have the site's own.
    """
    if path == index:
        return brand.edition.code != brand.project.codes[0]
    return not brand.edition.is_first and (path in files or path.endswith("/index.html"))


def render_indexes(entries: Sequence[Entry], brand: Brand) -> dict[str, bytes]:
    """The index in each of its languages, linking to each report in that one if it can."""
    whole: dict[str, bytes] = {}
    for one in brand.in_each_language():
        edition = one.edition
        with speaking(edition.language):
            files = render_index([entry.in_language(edition.code) for entry in entries], one)
        there = {edition.named(name) for name in files}
        there |= {f"{entry.folder}/{name}" for entry in entries for name in entry.files}
        there |= {f"{entry.group_folder}/{name}" for entry in entries for name in entry.group_files}
        has_twin = partial(_is_among, there, edition.code)
        files["index.html"] = editions.relinked(files["index.html"], has_twin, edition.code)
        whole = {edition.named(name): data for name, data in files.items()} | whole
    return whole | overview_files.of_sites(entries)  # the tables keep the sites' untranslated names


def _is_among(files: Collection[str], code: str, path: str) -> bool:
    return editions.named(path, code, ("", code)) in files
