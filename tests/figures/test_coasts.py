"""Which coastline a map draws, and at what cost."""

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from reportgen.figures.kit import maps
from reportgen.figures.kit.style import Drawing, canvas, draw
from reportgen.waves.shoreline import Shoreline


def drawn(lat, lon, tall_deg, shoreline=None):
    def plain():
        figure, (ax,) = canvas(100, grid=None)
        maps.frame(ax, np.array([lat]), np.array([lon]), tall_deg)
        maps.coast(ax, sea="blue", shoreline=shoreline)
        return Drawing(figure, {})

    svg, drawing = draw(plain)
    return svg, drawing.figure


def is_painted_as_land(figure, lat, lon):
    (paper := FigureCanvasAgg(figure)).draw()
    x, y = figure.axes[0].transData.transform((lon, lat)).astype(int)
    return np.asarray(paper.buffer_rgba())[-1 - y, x, 0] > 100


@pytest.mark.parametrize(
    ("lat", "lon", "tall_deg", "is_land"),
    [
        (14.966, -24.7, 0.3, True),  # an islet off Brava, which Natural Earth lacks
        (43.5, -87, 8, False),  # Lake Michigan
        (47.95, -89, 2, True),  # Isle Royale, in Lake Superior
        (42, 50.5, 1, False),  # the Caspian, with no shore in sight
        (42, 50.5, 60, False),
        (48, 60, 60, True),
        (-16.82, 180.05, 1, True),  # Taveuni
        (-16.87, -180.02, 1, True),
        (-80, 0, 5, True),
        (-40, -130, 3, False),
    ],
)
def test_land_and_water_are_painted_as_such(lat, lon, tall_deg, is_land):
    assert is_painted_as_land(drawn(lat, lon, tall_deg)[1], lat, lon) == is_land


def test_no_shore_is_drawn_along_180_degrees():
    (land,) = drawn(-16.85, 180, 0.5)[1].axes[0].patches
    for ring in land.get_path().to_polygons():
        on_line = np.abs(ring[:, 0] - 180) < 1e-6
        assert (np.abs(np.diff(ring[:, 1]))[on_line[1:] & on_line[:-1]] < 0.01).all()


@pytest.mark.parametrize("tall_deg", [1, 12])
def test_norways_skerries_make_a_small_file(tall_deg):
    assert 30_000 < len(drawn(66, 12.5, tall_deg)[0]) < 170_000


def test_a_users_polygons_replace_the_worlds():
    square = np.array([[-24, 15], [-23.9, 15], [-23.9, 15.1], [-24, 15.1], [-24, 15]])
    own = Shoreline.of([square], [1])
    figure = drawn(15.05, -23.8, 1, own)[1]
    assert is_painted_as_land(figure, 15.05, -23.95)
    assert not is_painted_as_land(figure, 15.08, -23.62)  # Santiago
    (ax,) = draw(maps.locator, (15.05, -24.02), "Here", own)[1].figure.axes
    assert ax.patches[0].get_path().get_extents().extents == pytest.approx([-24, 15, -23.9, 15.1])
    assert np.ptp(ax.get_ylim()) < 0.5
