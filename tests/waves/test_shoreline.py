"""Hand-made shores with answers by hand, and real places on GSHHG's."""

import numpy as np
import pytest

from reportgen.errors import ReportgenError
from reportgen.waves import shoreline
from reportgen.waves.geography import from_plane, to_plane
from reportgen.waves.shore_distance import Shores, level_at, world_shores
from reportgen.waves.shoreline import Box, Shoreline, gshhg
from reportgen.waves.surroundings import BEARINGS_DEG, Surroundings, distance_to_shore_km

DEGREE_M = 111_194.9  # on a sphere of 6371 km


def ring(west, south, east, north):
    return np.array([[west, south], [east, south], [east, north], [west, north], [west, south]], float)  # fmt: skip


# An island with a lake, and an islet in that.
NESTED = Shoreline.of([ring(0, -1, 2, 1), ring(0.5, -0.5, 1.5, 0.5), ring(0.9, -0.1, 1.1, 0.1)], [1, 2, 3])  # fmt: skip
SPLIT = Shoreline.of([ring(179, -1, 180, 1), ring(-180, -1, -179, 1)], [1, 1])
ISLET = Shoreline.of([ring(0.1, -0.1, 0.2, 0.1)], [1])


@pytest.mark.parametrize(
    ("place", "centre", "expected"),
    [
        ((1, 0), (0, 0), (0, DEGREE_M)),
        ((0, -179), (0, 179), (2 * DEGREE_M, 0)),
        ((89, 180), (89, 0), (0, 2 * DEGREE_M)),  # over the pole
        ((45, 90), (0, 0), (90 * DEGREE_M / 2**0.5,) * 2),  # a quarter of the way round, to the NE
        ((70, 20), (70, 20), (0, 0)),
    ],
)
def test_the_plane_keeps_distance_and_bearing(place, centre, expected):
    x, y = to_plane(*np.array(place, float), centre)
    assert (x, y) == pytest.approx(expected, rel=1e-6, abs=1e-3)
    lat, lon = from_plane(x, y, centre)
    assert (lat, lon % 360) == pytest.approx((place[0], place[1] % 360), abs=1e-6)


def test_a_box_widens_with_latitude_and_holds_all_longitudes_at_a_pole():
    assert Box.around(60, 179.5, DEGREE_M / 1000) == pytest.approx((177.5, 59, 181.5, 61), abs=1e-3)
    assert Box.around(89.5, 0, 100)[::2] == (-180, 180)


def test_a_lake_is_water_and_its_islet_is_land():
    lon = np.array([-0.2, 0.2, 0.7, 1.0])
    land = NESTED.land(Box(-1, -2, 3, 2))
    assert land.level_at(0 * lon, lon).tolist() == [0, 1, 2, 3]
    assert land.holds(0 * lon, lon + 360).tolist() == [False, True, False, True]
    assert not NESTED.land(Box(-1, -2, 3, 2), least_deg=0.3).holds(0 * lon, lon)[3]


def test_only_the_edges_that_reach_a_box_are_given():
    assert NESTED.edges(Box(-0.1, -0.1, 0.1, 0.1)).tolist() == [[[0, 1], [0, -1]]]


def test_the_cut_at_180_degrees_is_no_shore():
    here = Surroundings(SPLIT, (0, 179.9))
    assert here.is_land and here.shore_m == pytest.approx(0.9 * DEGREE_M, rel=1e-3)
    found = Shores(SPLIT).distance_km(np.array([0, 0.8]), np.array([179.9, -179.99]))
    assert found == pytest.approx([0.9 * 111.195, 0.2 * 111.195], rel=2e-3)


def test_an_islet_hides_the_bearings_between_its_corners():
    here = Surroundings(ISLET, (0, 0))
    hidden = here.fetch_m < here.reach_m
    assert BEARINGS_DEG[hidden][[0, -1]].tolist() == [45.25, 134.75] and hidden.sum() == 180
    by_hand = 0.1 * DEGREE_M / np.sin(np.radians(BEARINGS_DEG[hidden]))
    assert here.fetch_m[hidden] == pytest.approx(by_hand, rel=1e-4)
    assert here.shore_m == pytest.approx(0.1 * DEGREE_M, rel=1e-4)


def test_a_shadow_may_lie_across_north():
    hidden = Surroundings(ISLET, (-0.15, 0.15)).fetch_m < 300_000
    assert hidden.tolist() == ((BEARINGS_DEG < 45) | (BEARINGS_DEG > 315)).tolist()


def test_the_distance_from_the_shore_is_negative_on_land():
    found = Surroundings(ISLET, (0, 0)).offshore_m(DEGREE_M * np.array([0, 0.13, 0.3]), np.zeros(3))
    assert found == pytest.approx(DEGREE_M * np.array([0.1, -0.03, 0.1]), rel=0.005)


@pytest.mark.parametrize(
    ("inland_m", "then_m"), [(-150, -150), (-50, -500), (1000, -500), (1600, None), (5000, None)]
)
def test_a_position_by_the_shore_moves_out_but_never_far(inland_m, then_m):
    found = Surroundings(ISLET, (0, 0.1 + inland_m / DEGREE_M)).afloat()
    assert (found and (found[1] - 0.1) * DEGREE_M) == pytest.approx(then_m, abs=25)


def test_many_distances_at_once_are_to_edges_and_not_to_corners():
    lat, lon = np.array([[0.3, -0.001], [0, 0.6], [1.03, 2.04], [0, -10], [0.05, 0.88]]).T
    by_hand = np.array([0.001, 0.1, 0.05, 10, 0.02]) * DEGREE_M / 1000
    assert Shores(NESTED).distance_km(lat, lon) == pytest.approx(by_hand, rel=1e-3)


def test_a_pond_and_its_islet_are_no_shore_for_a_screen():
    rings = [ring(0, -1, 2, 1), ring(0.4, -0.05, 0.5, 0.05), ring(0.44, -0.01, 0.46, 0.01)]
    found = Shores(Shoreline.of(rings, [1, 2, 3])).distance_km(np.zeros(1), np.array([0.42]))
    assert found == pytest.approx([0.42 * 111.195], rel=1e-3)


PLACES = {  # latitude, longitude and level
    "Taveuni, west of 180°": (-16.87, 179.98, 1),
    "Taveuni, east of it": (-16.82, -179.95, 1),
    "the Koro Sea": (-17.6, 180, 0),
    "off Sørøya": (70.9, 21.5, 0),
    "Finnmark": (69.8, 24.5, 1),
    "the Caspian": (42, 50.5, 2),
    "Isle Royale": (47.95, -89, 3),
    "Antarctica at 0°": (-80, 0, 1),
    "Antarctica at 180°": (-87, 180, 1),
    "the Southern Ocean": (-65, 0, 0),
}


def test_real_places_are_on_land_or_in_water():
    lat, lon, levels = np.array(list(PLACES.values())).T
    assert level_at(lat, lon).tolist() == levels.tolist()
    assert [gshhg().is_land(*place) for place in zip(lat, lon, strict=True)] == list(
        levels % 2 == 1
    )


def test_both_ways_to_a_distance_agree_on_real_coasts():
    """One takes every edge in a plane; the other goes by marks on the sphere."""
    places = [
        (-16.9, 179.995),
        (-16.6, -179.7),
        (70.7, 21.9),
        (60.5, 4.6),
        (40.2, 50.6),
        (-69.8, 0),
    ]
    exact = [Surroundings(gshhg(), place, 60_000).shore_m / 1000 for place in places]
    assert world_shores().distance_km(*np.array(places).T) == pytest.approx(exact, abs=0.01)
    assert exact[0] > 2.5  # the middle of Taveuni, 500 m from the cut


def test_no_land_is_within_reach_of_point_nemo():
    """The ocean's farthest place is 2,688 km from three islands (Lukatela 1992)."""
    nemo = -48.877, -123.393
    here = Surroundings(gshhg(), nemo)
    assert here.shore_m == np.inf and (here.fetch_m == 300_000).all() and here.afloat() == nemo
    assert here.offshore_m(np.zeros(1), np.zeros(1)) == [300_000]
    assert distance_to_shore_km(gshhg(), nemo) == pytest.approx(2688, rel=0.01)
    assert world_shores().distance_km(*np.array([nemo]).T) == pytest.approx([2688], rel=0.01)


def test_the_caspian_has_shores_to_both_sides_and_is_open_along_its_length():
    here = Surroundings(gshhg(), (42, 50.5))
    fetch_km = dict(zip(BEARINGS_DEG, here.fetch_m / 1000, strict=True))
    assert 140 < fetch_km[90.25] < 180 and 160 < fetch_km[270.25] < 200
    assert fetch_km[160.25] == 300 and not here.is_land


def test_a_missing_coastline_says_what_to_install(monkeypatch):
    monkeypatch.setattr(shoreline, "PACKAGE", "no-such-coastline")
    with pytest.raises(ReportgenError, match="pip install no-such-coastline"):
        gshhg.__wrapped__()


@pytest.mark.parametrize(("lat", "lon"), [(39.4, -9.3), (66, -179.95), (41, 49.5), (21.5, -158)])
def test_a_shore_that_is_thinned_outside_a_box_is_the_same_within_it(lat, lon):
    box, random = Box.around(lat, lon, 60), np.random.default_rng(0)
    whole, thinned = gshhg(), gshhg().near(box)
    places = random.uniform(box.south, box.north, 500), random.uniform(box.west, box.east, 500)
    assert len(thinned.points) < 100_000
    assert np.array_equal(thinned.edges(box), whole.edges(box))
    assert np.array_equal(thinned.land(box).level_at(*places), whole.land(box).level_at(*places))
