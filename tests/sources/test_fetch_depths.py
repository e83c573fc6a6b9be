"""`fetch --bathymetry`, against a stand-in for ERDDAP."""

from pathlib import Path

import numpy as np
import pytest
from test_fetch import server
from test_fetch_in_projects import said

import reportgen
from helpers import invoke, write
from reportgen.analysis.shelter.spot import as_sea
from reportgen.pipeline.assessment import read_study
from reportgen.readers.site_files import read_depths

__all__ = ["server"]
GRID = Path("sites/data/a-depths.nc")
SITE = "name: A\nwaves: {sea_state: {hs_m: 2, te_s: 9}}\nplant: {position: {lat: %s, lon: %s}}\n"


def start(at="14.9,-40"):
    return invoke("fetch", f"--at={at}", "--name=A", "--years=2002", "--bathymetry")


def test_a_new_site_takes_its_plant_s_depth_from_the_grid(server):
    server.heights = lambda lat, lon: -1000 + 100 * (lat - 14) + 0 * lon
    done = start()
    assert done.returncode == 0, done.stderr
    assert "reads the plant's depth from the depth grid" in said(done)
    assert as_sea(read_study(reportgen.load_site("sites/a.yml"))).plant_depth_m == 910
    # 300 km is 2.698° of latitude.
    assert any("z%5B(12.20204):1:(17.59796)%5D%5B(-42.79" in path for path in server.paths)


@pytest.mark.parametrize(("seam", "lon", "requests"), [(-180, 179.9, 2), (0, -0.1, 3)])
def test_a_site_that_is_there_gets_depths_on_both_sides_of_a_seam(server, seam, lon, requests):
    server.seam = seam
    server.heights = lambda lat, east: -2000 + 100 * ((east - lon + 180) % 360 - 180) + 0 * lat
    site = write(Path("sites/a.yml"), SITE % (-40, lon))
    words = said(invoke("fetch", "--bathymetry"))
    assert "shelter: {depths: data/a-depths.nc}" in words and len(server.paths) == requests
    write(site, site.read_text() + "shelter: {depths: data/a-depths.nc}")
    found = read_depths(reportgen.load_site(site)).at(-40, lon + np.array([-1, 0.1, 1]))
    assert found == pytest.approx([2100, 1990, 1900], abs=0.1)
    assert "left alone" in said(invoke("fetch", "--bathymetry")) and len(server.paths) == requests


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ((200, b"<html>Sign in</html>"), "cannot be read as depths"),
        ((200, b"CDF\x01" + bytes(3)), "cannot be read as depths"),
        ((404, b""), "Check REPORTGEN_ETOPO_URL"),
        ((413, b""), "status 413"),
        ((503, b""), "failed three times"),
        (lambda handler: handler.etopo("z[(1):1:(2)][(-41):1:(-40)]"), "other depths than"),
    ],
)
def test_a_bad_reply_is_not_stored(server, fault, words):
    server.faults["all"] = fault
    write(Path("sites/a.yml"), SITE % (14.9, -40))
    done = invoke("fetch", "--bathymetry")
    assert (done.returncode, GRID.exists()) == (1, False) and words in said(done)


def test_depths_that_a_build_would_refuse_leave_nothing_behind(server):
    server.heights = lambda lat, lon: 3000 + 0 * (lat + lon)
    done = start()
    assert done.returncode == 1 and "above zero where the coastline has water" in said(done)
    assert not [path for path in Path("sites").rglob("*") if path.is_file()]


def test_no_file_is_overwritten_or_written_elsewhere(server):
    write(GRID, "mine")
    assert "left alone" in said(start()) and GRID.read_text() == "mine"
    write(Path("sites/b.yml"), SITE % (14.9, -40) + "shelter: {depths: ../out.nc}")
    assert "under the site file's folder" in said(invoke("fetch", "--bathymetry"))
    assert not server.paths
