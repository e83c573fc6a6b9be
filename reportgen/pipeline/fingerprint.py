"""Digests of all that a page depends on, and the keys of its inputs in the cache."""

from collections.abc import Sequence
from functools import lru_cache

from reportgen import shipped
from reportgen.caching import digests
from reportgen.caching.store import EntryKeys
from reportgen.config.site import Site
from reportgen.pipeline import overrides
from reportgen.readers.chapters import chapter_files
from reportgen.readers.site_files import INPUTS
from reportgen.render.brand import Brand
from reportgen.swan import program


def look(brand: Brand, engine: str) -> str:
    """The digest of what every page of a project depends on."""
    ours = digests.of_folder(shipped.TEMPLATES, "*.j2", "*.css", "*.js", "*.md")
    templates = [ours, overrides.digests(brand.overrides)]
    own = brand.project, _of_logo(brand.logo), brand.date, brand.edition
    return digests.digest(digests.software(), templates, own, engine)


@lru_cache(maxsize=4)
def _of_logo(address: str | None) -> str:
    return digests.digest(address)


def _files(site: Site) -> dict[str, list[tuple[str, str]]]:
    return {
        one.name: [(path.name, digests.sha256(path)) for path in one.files(site)] for one in INPUTS
    }


def _swan(site: Site) -> str | None:
    return program.identity() if site.nearshore and site.nearshore.model == "swan" else None


def _area_runs(site: Site) -> object:
    """What SWAN's area runs depend on, which includes the plants of the site's other points."""
    is_run = site.shelter.model == "swan"
    return (program.identity(), site.shelter, site.plants) if is_run else None


def of_site(site: Site, look: str, group: str | None) -> str:
    """The digest of a site's settings and files. Other points count only through SWAN's area."""
    names = [site.group_name(code) for code in site.codes]
    own = [(one.id, one, _files(one)) for one in (site, *site.scenarios)]
    chapters = [(path.name, digests.sha256(path)) for path in chapter_files(site)]
    swan = _swan(site), _area_runs(site)
    return digests.digest(look, group, names, own, chapters, site.file_quirks, swan)


def of_group(site: Site, look: str, points: Sequence[str]) -> str:
    """The digest of the page of a site with points, given the points' digests."""
    return digests.digest(look, site, points)


def input_keys(site: Site) -> EntryKeys:
    """The key of each input of a site, or of a group's map. Those of the steps follow from them."""
    software = digests.numerical_software()
    if site.points:
        from reportgen.analysis.coast.region import SETTINGS

        points = [input_keys(point) for point in site.points]
        waves = [point.parts["waves"] for point in points]
        region = digests.digest("region", site.only(SETTINGS), waves)
        files = points[0].record_files["waves"]
        return EntryKeys({"region": region}, files, {"waves": files}, software)
    named = _files(site)
    parts = {
        one.name: digests.digest(software, one.name, site.only(one.settings), named[one.name])
        for one in INPUTS
    }
    contents = {name: frozenset(content for _name, content in named[name]) for name in named}
    records = {one.name: contents[one.name] for one in INPUTS if one.is_record}
    parts["swan_runs"] = digests.digest(_swan(site))
    parts["area_runs"] = digests.digest(_area_runs(site))
    scenarios = {one.id: input_keys(one) for one in site.scenarios}
    files = frozenset().union(*contents.values(), *(keys.files for keys in scenarios.values()))
    return EntryKeys(parts, files, records, software, scenarios)


def if_ours(keys: EntryKeys | None) -> EntryKeys | None:
    """The keys, or None on a worker with other code or libraries, whose numbers may differ."""
    return keys if keys and keys.software == digests.numerical_software() else None
