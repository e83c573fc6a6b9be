import importlib
import itertools
import re
from types import SimpleNamespace
from unittest.mock import patch

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text

import reportgen
from reportgen.figures.kit import maps
from reportgen.figures.kit.fitting import fit
from reportgen.figures.kit.style import NARROW_MM, Drawing, canvas, draw, legend
from reportgen.words import catalogue_files
from reportgen.words.language import speaking


def visible_texts(figure):
    hidden = set()
    for ax in figure.axes:
        for axis in (ax.xaxis, ax.yaxis):
            low, high = sorted(axis.get_view_interval())
            for tick in axis.majorTicks:
                if not ax.axison or not low - 1e-9 <= tick.get_loc() <= high + 1e-9:
                    hidden |= {tick.label1, tick.label2}
            hidden |= {t.label1 for t in axis.majorTicks[len(axis.get_majorticklocs()) :]}
    return [
        t
        for t in figure.findobj(Text)
        if t.get_visible() and t.get_text().strip() and t not in hidden
    ]


def faults_of(function, *arguments):
    """The labels that are clipped, cover another or are under 7 points."""
    with patch.object(Figure, "savefig"):  # the published site has the SVG

        def checked(figure):
            fit(figure)
            FigureCanvasAgg(figure)
            figure.draw_without_rendering()
            texts.extend((t, t.get_window_extent()) for t in visible_texts(figure))

        texts = []
        with patch("reportgen.figures.kit.style.fit", checked):
            frame = draw(function, *arguments)[1].figure.bbox.padded(1)
    faults = [
        text.get_text()
        for text, box in texts
        if text.get_fontsize() < 7 or not (frame.contains(*box.p0) and frame.contains(*box.p1))
    ]
    boxes = [(text.get_text(), box.padded(-1.5)) for text, box in texts]
    return faults + [(x, y) for (x, a), (y, b) in itertools.combinations(boxes, 2) if a.overlaps(b)]


@pytest.mark.parametrize(
    ("site", "language"),
    [("São Vicente", "en"), ("nora10-hindcast", "en"), ("cape-verde", "en"), ("cape-verde", "pt"), ("São Vicente", "es")],
)  # fmt: skip
def test_no_label_is_clipped_or_covers_another(published, example, site, language):
    if site == "São Vicente":
        results = reportgen.assess(reportgen.load_site(published.parent / f"sites/{site}.yml"))
    else:
        results = example(site)
    paths = sorted((published / site / "figures").glob("*.svg"))
    paths = [path for path in paths if "." not in path.stem]  # the others are translations
    assert len(paths) > 10
    faults = []
    for path in paths:
        module, name = re.match("(at_plant|[a-z]+)_(.*)", path.stem.replace("-", "_")).groups()
        function = getattr(importlib.import_module(f"reportgen.figures.{module}"), name)
        with speaking(catalogue_files.load(language)):
            faults += [(path.stem, fault) for fault in faults_of(function, results)]
    assert faults == []


@pytest.mark.parametrize(
    ("lat", "lon", "is_land"),
    [(15.08, -23.62, True), (14.85, -24.71, True), (15.5, -24.0, False), (-16.6, 179.3, True), (66.5, -176.0, True)],
)  # fmt: skip
def test_the_coastline_has_santiago_and_brava_and_crosses_the_date_line(lat, lon, is_land):
    (land,) = draw(maps.locator, (lat, lon))[1].figure.axes[0].patches
    assert land.get_path().contains_point((lon, lat)) == is_land


def test_long_labels_get_the_room_that_they_need():
    words = "Uma legenda bastante mais comprida"

    def wordy():
        figure, (left, right) = canvas(40, 2, right=20)
        for n in range(6):
            left.plot([0, 1], [0, n], label=f"{words} {n}")
        left.set_yticks([0, 5], [words, "b"])
        left.set_xlabel(f"{words} {words} {words[:12]}")
        right.set_ylabel(f"{words} (kW/m)")
        right.plot([0, 1], label=words[:22])
        right.legend(loc="upper left", bbox_to_anchor=(1, 1))
        legend(figure, left)
        return Drawing(figure, {})

    assert faults_of(wordy) == []


@pytest.mark.parametrize(
    ("position", "language", "names"),
    [
        ((16, -24), "en", {"CAPE VERDE", "Praia", "Mindelo", "Atlantic Ocean", "100 km"}),
        ((28.4, -15.6), "es", {"CANARIAS", "Las Palmas"}),
        ((38.6, -9.9), "pt", {"PORTUGAL", "Lisboa"}),
        ((56, 7), "en", {"DENMARK", "North Sea"}),
        ((-17.2, -179.9), "en", {"FIJI", "Pacific Ocean"}),
    ],
)
def test_the_locator_names_what_it_shows(position, language, names):
    with speaking(catalogue_files.load(language)):
        (ax,) = draw(maps.locator, position, "Our site")[1].figure.axes
        assert faults_of(maps.locator, position, "A site with a very long name, point 12") == []
    assert {text.get_text().replace("\n", " ") for text in ax.texts} >= names | {"Our site"}


def test_the_scale_is_true_at_the_latitude_of_the_site():
    (ax,) = draw(maps.locator, (60, 4.5))[1].figure.axes
    (bar,) = [line for line in ax.lines if line.get_gid() == "scale"]
    assert "100 km" in [text.get_text() for text in ax.texts]
    assert np.ptp(bar.get_xdata()) == pytest.approx(100 / 55.6, rel=0.005)  # km a degree at 60°


def site_at(number, lat, lon):
    name = f"Point {number}"
    return SimpleNamespace(name=name, lat=lat, lon=lon, zone="suitable", mean_power_kw_m=20)


@pytest.mark.parametrize("width", [170, NARROW_MM])
@pytest.mark.parametrize(("count", "least_px"), [(5, 24), (50, 14)])
def test_markers_on_one_spot_stand_apart_under_their_links(count, least_px, width):
    rows = [site_at(0, None, None), site_at(1, 5, 104)]
    rows += [site_at(2 + n, 15 + n / 100, -24) for n in range(count)]
    drawing = draw(maps.sites, rows, 72, width)[1]
    assert [spot.name for spot in drawing.spots] == [rows[s.row].name for s in drawing.spots]
    links = np.array([(spot.x, 1 - spot.y) for spot in drawing.spots])
    pairs = itertools.combinations(links * drawing.size, 2)
    assert min(np.hypot(*(a - b)) for a, b in pairs) >= least_px
    (ax,) = drawing.figure.axes
    markers, true = (line.get_xydata() for line in ax.lines)
    assert ax.transData.transform(markers) / drawing.figure.bbox.size == pytest.approx(links)
    assert markers[0] == pytest.approx([104, 5])
    assert true == pytest.approx(np.array([(row.lon, row.lat) for row in rows[2:]]))
    assert faults_of(maps.sites, rows, 72, width) == []
