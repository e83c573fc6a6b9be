import json

import numpy as np
import pytest

from helpers import write
from reportgen import InputError
from reportgen.readers.coastline import read_coastline
from reportgen.waves.shoreline import Box


def square(west, south, side):
    return [[west, south], [west + side, south], [west + side, south + side], [west, south + side], [west, south]]  # fmt: skip


def polygon(*rings):
    return {"type": "Polygon", "coordinates": list(rings)}


def collection(*geometries):
    features = [{"type": "Feature", "geometry": one, "properties": {}} for one in geometries]
    return {"type": "FeatureCollection", "features": features}


def on_land(tmp_path, document, *positions):
    shoreline = read_coastline(write(tmp_path / "land.geojson", json.dumps(document)))
    return [
        bool(shoreline.land(Box.around(lat, lon, 5)).holds(np.array([lat]), np.array([lon]))[0])
        for lat, lon in positions
    ]


def test_a_hole_is_water_and_an_island_in_it_is_land(tmp_path):
    document = collection(
        polygon(square(0, 0, 5), square(1, 1, 3)),
        {"type": "MultiPolygon", "coordinates": [[square(2, 2, 1)], [square(8, 0, 1)]]},
        {"type": "Point", "coordinates": [6, 6]},
        None,
    )
    places = [(0.5, 0.5), (1.5, 1.5), (2.5, 2.5), (0.5, 8.5), (0.5, 6.5)]
    assert on_land(tmp_path, document, *places) == [True, False, True, True, False]


def test_polygons_that_overlap_are_one_land_with_no_shore_between_them(tmp_path):
    document = collection(polygon(square(0, 0, 2)), polygon(square(1, 0, 2)))
    assert on_land(tmp_path, document, (1, 1.5)) == [True]
    assert not len(read_coastline(tmp_path / "land.geojson").edges(Box(0.5, 0.5, 2.5, 1.5)))


@pytest.mark.parametrize("east", [-179.5, 180.5])
def test_an_island_across_180(tmp_path, east):
    ring = [[179.5, 0, 12], [east, 0, 12], [east, 1, 12], [179.5, 1, 12]]  # open, and with heights
    places = [(0.5, 179.8), (0.5, -179.8), (0.5, 0)]
    assert on_land(tmp_path, polygon(ring), *places) == [True, True, False]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("lon,lat\n1,2", "not GeoJSON"),
        ("[1, 2]", "no polygon"),
        (json.dumps({"type": "LineString", "coordinates": square(0, 0, 1)}), "lines"),
        (json.dumps(polygon(square(500_000, 4_000_000, 900))), "WGS 84"),
        (json.dumps(polygon([[0, 0], [1, "x"], [1, 1]])), "malformed"),
        (json.dumps(polygon([[0, 0], [1, float("nan")], [1, 1]])), "malformed"),
        (json.dumps({"type": "FeatureCollection"}), "malformed"),
        (json.dumps(polygon([[0, 0], [1, 1], [2, 2], [0, 0]])), "no area"),
        ("[" * 100_000, "not GeoJSON"),
    ],
    ids=lambda value: value[:12],
)
def test_what_is_no_land_is_refused_with_the_cause(tmp_path, text, words):
    with pytest.raises(InputError, match=rf"land\.geojson.*{words}"):
        read_coastline(write(tmp_path / "land.geojson", text))
