"""What the locator map says: the site, a scale, countries, towns and the sea."""

import itertools
from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.transforms import Bbox
from numpy.typing import NDArray

from reportgen.figures.kit import gazetteer
from reportgen.figures.kit.labels import short, tick_text
from reportgen.figures.kit.lettering import halved, width_pt
from reportgen.figures.kit.palette import INK, NAVY
from reportgen.figures.kit.placing import Sheet, half_size
from reportgen.figures.kit.style import BACKDROP
from reportgen.waves.geography import EARTH_RADIUS_KM
from reportgen.waves.theory import Array
from reportgen.words import say, worded

_Mask = NDArray[np.bool_]
_WATER, _COUNTRY = "#2f6690", "#5f5945"
_STEP = 2.0  # points between the places that are tried for a name
_MOST_TOWNS, _MOST_COUNTRIES = 2, 3
_LEAST_SHARE = 0.02  # of the map
_TOWNS_TRIED = 30


def name_all(sheet: Sheet, lat: float, lon: float, name: str, areas: bool = True) -> None:
    """Name the site, the scale, the towns and then the areas, as far as there is room.

    Countries and seas are placed by our own outlines, so `areas` is for maps of the world's coast.
    """
    (site,) = sheet.points([lon], [lat])
    sheet.take(site, 4.5)
    towns = list(itertools.islice(gazetteer.towns(*sheet.ax.viewLim.extents), _TOWNS_TRIED))
    if name:
        _site(sheet, site, name)
    scale_bar(sheet, lat)
    _towns(sheet, site, towns)
    if not areas:
        return
    x, y = np.meshgrid(*(np.arange(a, b, _STEP) for a, b in sheet.frame.get_points().T))
    spots = np.column_stack([x.ravel(), y.ravel()])
    east, north = sheet.degrees(spots).T
    countries = gazetteer.countries_at(east, north)
    away = np.hypot(*(spots - site).T)
    nearest = sorted(set(countries) - {0}, key=lambda n: away[countries == n].min())
    # Far islets are often disputed, so beyond the nearest land only large parts are named.
    shown = nearest[:1] + [n for n in nearest[1:] if (countries == n).mean() >= _LEAST_SHARE]
    for number in shown[:_MOST_COUNTRIES]:
        if country := gazetteer.country_name(number):
            own = countries == number
            _area(sheet, spots, own, countries == 0, country.upper(), 7, _COUNTRY)
    seas = np.where(countries == 0, gazetteer.seas_at(east, north), -1)
    if (seas >= 0).any():
        number = seas[np.where(seas >= 0, away, np.inf).argmin()]
        text = worded(gazetteer.SEAS[number][0])
        _area(sheet, spots, seas == number, None, text, 7.5, _WATER)


def _site(sheet: Sheet, site: Array, name: str) -> None:
    """As much of its name as there is room for, where it hides the least land."""
    for cut in (short(name, width) for width in (36, 24, 12)):
        texts = (cut, halved(cut)) if len(cut) > 16 else (cut,)
        if ways := [(box, text) for text in texts for box in sheet.beside(site, 5, text, 8.5)]:
            box, text = min(ways, key=lambda way: _land_under(sheet, way[0]))
            backing = {"fc": "white", "alpha": 0.8, "lw": 0, "pad": 0.8}
            sheet.write(box, text, 8.5, color=NAVY, bbox=backing)
            return


def _land_under(sheet: Sheet, box: Bbox) -> int:
    """How many of some points in and round a box are on land, where a name would hide more."""
    x, y = np.meshgrid(*(np.linspace(a, b, 12) for a, b in box.padded(2).get_points().T))
    lon, lat = sheet.degrees(np.column_stack([x.ravel(), y.ravel()])).T
    return int(np.count_nonzero(gazetteer.countries_at(lon, lat)))


def scale_bar(sheet: Sheet, lat: float, **lettering: Any) -> None:
    """A bar of a round length, true from east to west at the site's latitude."""
    start, end = sheet.points([0, 1], [lat, lat])[:, 0]
    per_km = (end - start) / (np.radians(EARTH_RADIUS_KM) * max(np.cos(np.radians(lat)), 1e-3))
    most = 0.3 * sheet.frame.width / per_km
    km = max(n for n in np.array([1, 2, 5]) * 10 ** np.floor(np.log10(most)) if n <= most)
    text = say("{distance} km", distance=tick_text(km))
    corner, length = sheet.frame.p0 + 3, km * per_km
    bar = corner + np.array([[0, 2], [0, 0], [length, 0], [length, 2]])
    sheet.ax.plot(*sheet.degrees(bar).T, color=INK, lw=0.7, zorder=5, gid="scale", label=BACKDROP)
    wide = max(length, width_pt(text, 7))
    box = Bbox.from_bounds(corner[0], corner[1] + 1, wide, 9)
    sheet.write(box, text, 7, color=INK, label=BACKDROP, **lettering)
    sheet.taken.append(Bbox.from_bounds(sheet.frame.x0, sheet.frame.y0, wide + 6, 14))


def _towns(sheet: Sheet, site: Array, towns: Iterable[tuple[str, float, float]]) -> None:
    """Name towns: the largest first, and then those nearest to the site."""
    placed = [(name, sheet.points([lon], [lat])[0]) for name, lon, lat in towns]
    placed[1:] = sorted(placed[1:], key=lambda town: np.hypot(*(town[1] - site)))
    count = 0
    for name, at in placed:
        by_site = np.hypot(*(at - site)) < 8
        shows = by_site or sheet.is_free(Bbox([at - 1.5, at + 1.5]))
        if shows and (boxes := sheet.beside(at, 3 if by_site else 2, name, 7)):
            sheet.ax.plot(
                *sheet.degrees(at), "o", ms=2.5, color=INK, mew=0, zorder=4, label=BACKDROP
            )
            sheet.take(at, 2)
            sheet.write(boxes[0], name, 7, color=INK, gid=f"town-{count}")
            if (count := count + 1) == _MOST_TOWNS:
                break


def _area(
    sheet: Sheet, spots: Array, own: _Mask, spare: _Mask | None, name: str, size: float, colour: str
) -> None:
    """Name an area on its own ground; or else, as for islands, on `spare` ground close to it."""
    from scipy.ndimage import distance_transform_edt, minimum_filter

    shape = (-1, int((spots[:, 1] == spots[0, 1]).sum()))
    centre = np.hypot(*(spots - spots[own].mean(axis=0)).T)
    grounds = [own] if spare is None else [own, spare, own | spare]
    apart = _STEP * np.ravel(distance_transform_edt(~own.reshape(shape)))
    for ground, text in itertools.product(grounds, dict.fromkeys((name, halved(name)))):
        half = half_size(text, size) + 1
        window = (2 * np.ceil(half[::-1] / _STEP) + 1).astype(int)
        fits = np.ravel(minimum_filter(ground.reshape(shape), window, mode="constant"))
        fits = fits & (apart < half[1] + 14)
        if ground is spare and own.mean() > 0.1:  # a mainland's name does not go out to sea
            continue
        for box in sheet.taken:
            fits &= ~((box.p0 - half < spots) & (spots < box.p1 + half)).all(axis=1)
        if fits.any():
            at = spots[np.where(fits, centre, np.inf).argmin()]
            sheet.write(Bbox([at - half, at + half]), text, size, color=colour)
            return
