"""A report, or the index, in every language that it is published in."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial

from reportgen.analysis.coast.group import Group
from reportgen.analysis.coast.overview import Entry
from reportgen.analysis.results import Results
from reportgen.render.brand import Brand
from reportgen.render.contents import group_report, site_report
from reportgen.render.index import overview_csv, render_index
from reportgen.render.languages import editions
from reportgen.render.pages import Rendered, render_report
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
    whole = Rendered({})
    for one in brand.in_each_language():
        edition = one.edition
        subject = replace(results, site=results.site.in_language(edition.code))
        with speaking(edition.language):
            if isinstance(subject, Group):
                report = group_report(subject)
            else:
                report = site_report(subject, subject.site.group_name(edition.code) or group)
            index = report.parents[0][1]
            report = replace(report, parents=()) if is_alone else report
            wanted = formats if edition.is_first else {*formats} - {"quarto"}
            rendered = render_report(report, one, wanted)
        files = {**report.files, **rendered.files}
        if "index.html" in files:
            has_twin = partial(_has_twin, files=files, brand=one, index=index)
            files["index.html"] = editions.relinked(files["index.html"], has_twin, edition.code)
        whole.files = {edition.named(name): data for name, data in files.items()} | whole.files
        whole.pdf_problem = whole.pdf_problem or rendered.pdf_problem
        whole.warnings += [*rendered.warnings, *edition.warnings(), *one.catalogue_warnings()]
    return replace(whole, warnings=[*dict.fromkeys(whole.warnings)])


def _has_twin(path: str, files: Collection[str], brand: Brand, index: str) -> bool:
    """The index has its project's languages. A site's group and points have the site's own."""
    if path == index:
        return brand.edition.code in brand.project.codes[1:]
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
    rows, folders = [entry.overview for entry in entries], [entry.folder for entry in entries]
    return whole | {"sites.csv": overview_csv(rows, folders)}  # with the sites' own names


def _is_among(files: Collection[str], code: str, path: str) -> bool:
    return editions.named(path, code, ("", code)) in files
