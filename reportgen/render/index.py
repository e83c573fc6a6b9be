"""The page that compares all the sites."""

import dataclasses
from collections.abc import Sequence

from markupsafe import Markup

from reportgen.analysis.coast.contest import by_power
from reportgen.analysis.coast.overview import Entry, Overview
from reportgen.render import fonts
from reportgen.render.brand import Brand
from reportgen.render.drawing.picture import Picture
from reportgen.render.pages import page_context
from reportgen.render.templating import blaming, environment, static_text
from reportgen.render.web.on_screen import on_screen
from reportgen.words.credits import notice_for
from reportgen.words.escaping import csv_bytes


def overview_csv(rows: Sequence[Overview], folders: Sequence[str]) -> bytes:
    """Every figure of some overviews."""
    fields = [field.name for field in dataclasses.fields(Overview)]
    cut = fields.index("warnings")  # later columns follow the months, so that none ever moves
    early, late = [name for name in fields[:cut] if name != "monthly_power_kw_m"], fields[cut + 1 :]
    last = late.index("converter_monthly_kw_m")
    months = range(1, 13)
    header = ["folder", *early, *(f"power_month_{month}_kw_m" for month in months), *late[:last]]
    header += [*(f"converter_power_month_{month}_kw_m" for month in months), *late[last + 1 :]]

    def cells(folder: str, row: Overview) -> list[object]:
        before, after = ([getattr(row, name) for name in names] for names in (early, late))
        after[last : last + 1] = row.converter_monthly_kw_m or [None] * 12
        return [folder, *before, *row.monthly_power_kw_m, *after]

    return csv_bytes(header, (cells(*pair) for pair in zip(folders, rows, strict=True)))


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
    files = {"sites.csv": overview_csv(rows, [entry.folder for entry in entries])}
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
            notice=notice_for(row.credit for row in rows),
            contest=by_power(rows),
            has_map="index-map.svg" in files,
            map_picture=picture,
            script=Markup(static_text(brand.overrides, "sort.js")),
        )
    return files | {"index.html": html.encode()}
