"""The rays and the transfer, on made-up coasts whose answers follow from theory."""

from functools import cache

import numpy as np
import pytest

from reportgen.waves import rays
from reportgen.waves.depths import DepthGrid
from reportgen.waves.seabed import Seabed
from reportgen.waves.shoreline import Shoreline
from reportgen.waves.surroundings import BEARINGS_DEG, REACH_M, Surroundings
from reportgen.waves.transfer import Transfer

KM = 1 / 111.195  # in degrees, on the equator
SOUTHERN_LAND = Shoreline.of([np.array([[-9, 0], [9, 0], [9, -9], [-9, -9], [-9, 0.0]])], [1])
TE = np.array([9.03])  # a peak period of 10 s


def off_the_coast(km):
    """A spot north of a straight coast, so that seas from 0° come straight in."""
    return Surroundings(SOUTHERN_LAND, (km * KM, 0.0))


@cache
def beach(km):
    return Seabed.sloping(off_the_coast(km), 10)


@cache
def on_a_beach(km, friction):
    return rays.trace(beach(km), np.inf, 0.1, friction_m2_s3=friction)


@pytest.mark.parametrize(("angle", "share"), [(0, 0.989), (45, 0.887), (90, 0.5), (135, 0.113)])
@pytest.mark.parametrize("side", [1, -1])
def test_a_straight_coast_takes_half_of_the_circle(angle, share, side):
    transfer = Transfer.of(rays.straight(off_the_coast(0.5).fetch_m))
    found = transfer.ratios(TE, np.array([side * angle]), (None, None))
    assert found.power == pytest.approx(share, abs=0.005)
    assert found.hs == pytest.approx(share**0.5, abs=0.005)
    assert found.te == pytest.approx(1)


@pytest.mark.parametrize(
    ("angle", "share", "hs", "direction"),
    [(0, 0.858, 0.903, 0), (45, 0.659, 0.793, 17.3), (90, 0.262, 0.504, 29.6)],
)
def test_a_plane_beach_follows_snell_s_law(angle, share, hs, direction):
    found = Transfer.of(on_a_beach(0.5, 0)).ratios(TE, np.array([angle]), (None, 10))
    assert (found.power, found.hs) == pytest.approx((share, hs), abs=0.005)
    assert (found.direction_deg + 1) % 360 - 1 == pytest.approx(direction, abs=0.5)


def test_one_ray_keeps_its_sine_over_its_speed():
    """At 0.1 Hz, waves run at 9.24 m/s in 10 m of water, and at 15.6 m/s in deep water."""
    traced, row, column = on_a_beach(0.5, 0), 11, 60
    assert (rays.FREQUENCIES_HZ[row], BEARINGS_DEG[column]) == pytest.approx(
        (0.1, 30.25), rel=0.002
    )
    expected = np.degrees(np.arcsin(np.sin(np.radians(30.25)) * 15.63 / 9.24))
    assert traced.final_deg[row, column] == pytest.approx(expected, abs=0.3)
    assert traced.weight[row, column] == pytest.approx(15.63 / 9.24, rel=0.003)
    assert not traced.weight[row, 80:640].any()  # beyond 36°, a ray turns back to the beach


@pytest.mark.parametrize(("km", "share"), [(0.5, 0.844), (10, 0.615)])
def test_friction_takes_more_on_a_gentle_slope(km, share):
    transfer = Transfer.of(on_a_beach(km, rays.FRICTION_M2_S3))
    assert transfer.ratios(TE, np.zeros(1), (None, 10)).power == pytest.approx(share, abs=0.02)


@pytest.mark.parametrize(
    ("limits", "share"),
    [({"deepest_m": np.inf, "friction_within_m": 0}, 0.858), ({"deepest_m": 10}, 0.989)],
    ids=["beyond the record's position", "in water as deep as the record's"],
)
def test_no_loss_is_counted_that_the_record_has_borne_already(limits, share):
    traced = rays.trace(beach(10), drawn_hz=0.1, **limits)
    depths = (10 if limits["deepest_m"] == 10 else None, 10)
    assert Transfer.of(traced).ratios(TE, np.zeros(1), depths).power == pytest.approx(
        share, abs=0.01
    )


def test_land_that_shades_the_record_is_not_counted_twice():
    """Land hides the southern half from both: 15 km from the spot, and 30 km from the record.

    A sea from the east is half in that sector, whose weight falls to a tenth. Half of it arrives,
    so the share is (0.5 + 0.05 × 0.5) / (0.5 + 0.05).
    """
    south = (BEARINGS_DEG > 90) & (BEARINGS_DEG < 270)
    fetch, theirs = (np.where(south, metres, REACH_M) for metres in (15e3, 30e3))
    transfer = Transfer.of(rays.straight(fetch))
    east = np.array([90.0])
    assert transfer.ratios(TE, east, (None, None)).power == pytest.approx(0.5)
    assert transfer.beside(fetch, theirs).ratios(TE, east, (None, None)).power == pytest.approx(
        0.525 / 0.55
    )
    assert transfer.beside(fetch, fetch).ratios(TE, east, (None, None)).power == pytest.approx(1)


def test_the_seabed_has_the_spot_s_depth_and_slopes_from_the_shore():
    found = beach(0.5).at(np.array([0, 300, -2000, 0.0]), np.array([0, 4500, 49_500, -600.0]))
    assert found.depth_m[:3] == pytest.approx([10, 100, 1000], rel=0.01)
    assert found.north_slope[:3] == pytest.approx(1 / 50, rel=0.01)
    assert found.offshore_m[3] == pytest.approx(-100, abs=5)


@cache
def round_island():
    """Its radius is 10 km, and it slopes at 1:50 down to 200 m."""
    turn = np.linspace(0, 2 * np.pi, 721) % (2 * np.pi)
    shore = Shoreline.of([10 * KM * np.column_stack([np.cos(turn), np.sin(turn)])], [1])
    km = np.linspace(-30, 30, 241)
    depths = np.minimum(20 * (np.hypot(*np.meshgrid(km, km)) - 10), 200)
    return shore, DepthGrid(-30 * KM, -30 * KM, KM / 4, KM / 4, depths)


@pytest.mark.parametrize(
    ("km", "angle", "by_rays", "by_swan"),
    [
        (11.5, 90, (0.578, 0.493), (0.575, 0.511)),
        (11.5, 180, (0.012, 0.047), (0.012, 0.050)),
        (15, 135, (0.395, 0.278), (0.411, 0.297)),
        (20, 135, (0.626, 0.482), (0.627, 0.497)),
    ],
)
def test_rays_over_a_grid_bend_round_an_island(km, angle, by_rays, by_swan):
    """The shares, for peak periods of 8 and 14 s, are another ray tracer's and SWAN's."""
    shore, grid = round_island()
    spot = km * KM * np.sin(np.radians(angle)), -km * KM * np.cos(np.radians(angle))
    depth = float(grid.at(*spot))
    traced = rays.trace(Seabed.over(grid, Surroundings(shore, spot), depth), 200, 0.1)
    te, west = 0.903 * np.array([8, 14]), np.full(2, 270)
    found = Transfer.of(traced).ratios(te, west, (200, depth), spread_deg=25).power
    assert found == pytest.approx(by_rays, abs=0.02)
    assert found == pytest.approx(by_swan, abs=0.05)


def test_beyond_a_grid_rays_run_straight_and_gain_nothing():
    """A flat patch, 10 m deep, bends no ray, so the shares are those of the straight coast.

    From 5 km out, one more degree is open, which is 0.011 of a sea along the coast.
    """
    patch = DepthGrid(-KM, 4 * KM, KM / 10, KM / 10, np.full((21, 21), 10.0))
    traced = rays.trace(Seabed.over(patch, off_the_coast(5), 10), np.inf, 0.1, friction_m2_s3=0)
    found = Transfer.of(traced).ratios(TE.repeat(2), np.array([0, 90]), (None, 10))
    assert found.power == pytest.approx([0.989, 0.511], abs=0.005)
