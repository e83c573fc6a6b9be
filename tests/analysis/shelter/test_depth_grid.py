"""A plant north of a straight coast, on a beach of 1:50 that a depth grid gives."""

import numpy as np
import pytest
from test_at_plant import KM, off, site_file, state

import reportgen
from helpers import chapter_text, write
from reportgen.analysis.shelter import spot
from reportgen.pipeline.assessment import read_study


def site_on_a_beach(folder, km, depth_m=None, cell_km=0.1, lon=-30):
    north = np.arange(-2, 20, cell_km)
    rows = (
        f"{east:.6f} {y * KM:.6f} {-20 * y:.1f}\n"
        for y in north
        for east in -30 + KM * cell_km * np.arange(-50, 51)
    )
    write(folder / "d.xyz", "".join(rows))
    shelter = {"coastline": "land.geojson", "depths": "d.xyz"}
    plant = {"position": off(km, lon), "depth_m": depth_m}
    return reportgen.load_site(site_file(folder, state(0), shelter=shelter, plant=plant))


def test_the_grid_s_depth_serves_the_rays_and_the_converters(tmp_path):
    """By Snell's law with friction, 0.844 of a sea of 10 s reaches 10 m on such a beach."""
    found = reportgen.assess(site_on_a_beach(tmp_path, 0.5, cell_km=0.2))
    assert (found.spot.depth_m, found.at_plant.depth_m, found.spot.warnings) == (10, 10, ())
    assert found.at_plant.share == pytest.approx(0.844, abs=0.02)
    assert found.at_plant.share_error == pytest.approx(0.2 * found.at_plant.share)
    assert found.devices["rm3"].suits_depth is False
    text = chapter_text(found, "at_plant")
    assert "Its depth, 10.0 m, is read from the depth grid" in text
    assert "cells are 200 m wide" in text and "No chart of depths" not in text


@pytest.mark.parametrize(
    ("place", "depth_m", "words"),
    [
        ({"km": 3, "depth_m": 45}, 45, None),
        ({"km": 3, "depth_m": 25}, 25, "stated as 25 m, but the depth grid has 60 m"),
        ({"km": 0.7, "cell_km": 1}, 14, "depth of 14 m is rough"),
        ({"km": 3, "lon": -30.2}, None, "no water at the plant's position"),
        ({"km": -0.2}, 10, "It is moved 700 m"),
        ({"km": 0.3}, 6, "By the depth grid, the plant is in 6 m of water"),
    ],
)
def test_what_is_said_of_the_depth(tmp_path, place, depth_m, words):
    found = spot.locate(spot.as_sea(read_study(site_on_a_beach(tmp_path, **place))))
    assert found.depth_m == pytest.approx(depth_m, abs=0.4)
    said = [*found.warnings, *filter(None, [found.why_not])]
    assert [words in text for text in said] == ([True] if words else [])
