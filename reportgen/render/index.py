"""The page that compares all the sites."""

from collections.abc import Sequence

from markupsafe import Markup

from reportgen.analysis.coast.contest import by_power
from reportgen.analysis.coast.overview import Entry, Overview
from reportgen.render import fonts, overview_files
from reportgen.render.brand import Brand
from reportgen.render.drawing.picture import Picture
from reportgen.render.pages import page_context
from reportgen.render.templating import blaming, environment, static_text
from reportgen.render.web.on_screen import on_screen
from reportgen.words.credits import notice_for
from reportgen.words.terms import RANKS


def _map(rows: Sequence[Overview], brand: Brand, is_narrow: bool) -> Picture:
    code, cache = brand.edition.code, brand.context.figures
    key = cache.key("index map", rows, is_narrow, code, brand.edition.own.get(code))
    if found := Picture.from_bytes(cache.get(key)):
        return found
    from reportgen.figures.kit import maps
    from reportgen.figures.kit.style import NARROW_MM, draw

    picture = Picture.of(*draw(maps.sites, rows, *((84, NARROW_MM) if is_narrow else (72,))))
    cache.put(key, picture.to_bytes())
    return picture


def render_index(entries: Sequence[Entry], brand: Brand) -> dict[str, bytes]:
    """The index page, its table, and its map if any site has a position."""
    rows = [entry.overview for entry in entries]
    files = overview_files.of_sites(entries)
    picture = None
    drawn = [row.drawn for row in rows]
    if any(row.lat is not None for row in drawn):
        wide, narrow = _map(drawn, brand, is_narrow=False), _map(drawn, brand, is_narrow=True)
        files["index-map.svg"] = fonts.with_font(wide.svg, brand.context.figures).encode()
        files["index-map.narrow.svg"] = fonts.with_font(narrow.svg, brand.context.figures).encode()
        picture = wide.size, on_screen(wide, narrow, [(e.folder, e.page) for e in entries])
    with blaming(brand.overrides):
        page = environment(brand.overrides, False).get_template("layouts/index.html.j2")
        html = page.render(
            page_context(brand, str(entries)),
            entries=entries,
            RANKS=RANKS,
            notice=notice_for(row.credit for row in rows),
            contest=by_power(rows),
            has_map="index-map.svg" in files,
            map_picture=picture,
            script=Markup(static_text(brand.overrides, "sort.js")),
        )
    return files | {"index.html": html.encode()}
