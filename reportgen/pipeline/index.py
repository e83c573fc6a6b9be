"""Keep the index true to the sites in the output folder."""

import json
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from reportgen.analysis.coast.overview import Entry, Overview
from reportgen.caching.cache import Cache
from reportgen.caching.digests import digest as digest_of
from reportgen.caching.digests import software
from reportgen.config.load import load_project
from reportgen.context import Context
from reportgen.errors import bad_input
from reportgen.output.manifest import Manifest
from reportgen.output.publish import Publisher
from reportgen.pipeline import fingerprint
from reportgen.pipeline.options import Options
from reportgen.pipeline.overrides import forget_if_changed
from reportgen.pipeline.quarto import render_site
from reportgen.render.brand import Brand, load_brand
from reportgen.render.languages.editions import with_languages


def stage_index(
    output: Publisher, home: Path, options: Options, force: bool, built: Sequence[str]
) -> None:
    """Render the index if it is stale, with the look of the project in the folder `home`.

    Its table is written by every build. Its page is written once a build has made one to link to.
    """
    old = Manifest.read(output.root)
    if old is None and not output.sites():
        return
    if not ((old and "index.html" in old.files) or {"html", "docx"} & options.formats):
        _stage_table(output, old, force)
        return
    brand = load_brand(load_project(home), home)
    by_quarto = "quarto" in options.formats

    def digest(engine: str) -> str:
        return digest_of(fingerprint.look(brand, engine), list(output.sites().items()))

    fresh = old and old.fingerprint == digest("quarto" if by_quarto else "builtin")
    if old and fresh and old.is_intact(output.root) and not force and not (by_quarto and built):
        return
    from reportgen.render.languages.publication import render_indexes
    from reportgen.render.web.search import languages_of

    forget_if_changed(brand.overrides)
    rows = entries(output)
    cache = Cache.beside(home, refresh=force, published=output.root)
    # A reader who comes up from a report stays in its language.
    edition = with_languages(brand.edition, languages_of(rows, partial(_read, output)), home)
    files = render_indexes(rows, replace(brand, edition=edition, context=Context(cache)))
    # The built-in index is staged first, so that it stands if Quarto fails.
    output.stage_root(files | _search(output, rows, brand), digest("builtin"))
    if by_quarto:
        files["index.html"] = render_site(output, rows, files, brand, built)
        output.stage_root(files | _search(output, rows, brand), digest("quarto"))


def _stage_table(output: Publisher, old: Manifest | None, force: bool) -> None:
    digest = digest_of(software(), list(output.sites().items()))
    if force or not (old and old.fingerprint == digest and old.is_intact(output.root)):
        from reportgen.render import overview_files

        output.stage_root(overview_files.of_sites(entries(output)), digest)


def _search(output: Publisher, rows: Sequence[Entry], brand: Brand) -> dict[str, bytes]:
    """The search's files, made from the pages as this build will leave them.

    A file is left out if a site's folder has its name.
    """
    from reportgen.render.web.search import search_files

    taken = {row.folder.partition("/")[0].lower() for row in rows}
    files = search_files(rows, brand.edition.codes, partial(_read, output))
    return {name: data for name, data in files.items() if name.lower() not in taken}


def _read(output: Publisher, path: str) -> str:
    site, _slash, rest = path.partition("/")
    try:
        return (output.current(site) / rest).read_text(encoding="utf-8", errors="replace")
    except OSError:  # the report is still found by its title
        return ""


def entries(output: Publisher) -> list[Entry]:
    """A row for every site and every point, the strongest first."""
    rows = []
    for name, listing in output.sites().items():
        folder = output.current(name)
        results = _results(folder)
        names = results["site"].get("names", {})
        if not listing.points:
            rows.append(Entry(name, Overview.of(results), list(listing.files), names=names))
        for point in listing.points:
            own, files = (
                _results(folder / point),
                (Manifest.read(folder / point) or Manifest()).files,
            )
            group = results["site"]["name"], name, list(listing.files)
            texts = own["site"].get("names", {}), names
            rows.append(Entry(f"{name}/{point}", Overview.of(own), list(files), *group, *texts))
    return sorted(rows, key=lambda entry: entry.overview.rank)


def _results(folder: Path) -> dict[str, Any]:
    try:
        return dict(json.loads((folder / "results.json").read_bytes()))
    except (OSError, ValueError) as error:
        raise bad_input(
            folder, "its results.json is missing or damaged. Build that site again."
        ) from error
