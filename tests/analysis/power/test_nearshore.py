import pytest

from helpers import SEA_STATE, assess_text, sea, write

SLOPE = "distance_km,depth_m\n0,200\n5,60\n10,2\n"


def test_waves_that_head_offshore_deliver_nothing_to_the_shore(tmp_path):
    write(tmp_path / "p.csv", SLOPE)
    sea(1).assign(dir=270).to_csv(tmp_path / "w.csv", index=False)
    text = "name: A\nwaves: {series: w.csv}\nnearshore: {profile: p.csv, model: simple, friction_m2_s3: 0, facing_deg: %d}"
    west, east = (assess_text(tmp_path, text % facing).nearshore.profile for facing in (270, 90))
    assert west.headline.share == pytest.approx(1, abs=0.01)
    assert (east.headline.shoreward_kw_m, east.offshore_share) == (0, pytest.approx(1))


def test_converters_at_a_depth_on_the_profile(tmp_path):
    write(tmp_path / "p.csv", "Distance from shore (m);Elevation\n0;-2\n5000;-60\n10000;-200\n")
    settings = (
        "nearshore: {profile: p.csv, converter_depth_m: 30, friction_m2_s3: 0, model: simple}"
    )
    settings += "\nphysics: {te_over_tp: 0.9}"
    results = assess_text(tmp_path, SEA_STATE + "devices: [aquabuoy, wave-dragon]\n" + settings)
    assert (results.verdict.depth_m, results.verdict.device) == (30, "wave-dragon")
    hs = 2 * 0.9208  # the shoaling coefficient at h / L0 = 30 / 126.5
    assert results.devices["wave-dragon"].mean_power_kw == pytest.approx(
        360 + 830 * (hs - 1), rel=0.015
    )


@pytest.mark.parametrize(
    ("profile", "why"),
    [
        ("distance_m,speed\n0,1\n10,2\n", "has no depths"),
        ("distance_m,depth_m\n0,20\n100,\n200,5\n", "p.csv:3: the profile has no depth here"),
        (
            "distance_m,depth_m\n#REF!,20\n100,9\n200,5\n",
            "p.csv:2: the profile has no distance here",
        ),
        ("distance_m depth_m\n0 20\n100\n200 5\n", "does not match its header"),
        ("distance_m,depth_m\n0,1\n100,0\n", "runs onto land"),
        ("distance_m,depth_m\n0,-1\n100,20\n200,-2\n", "runs onto land"),
        ("distance,depth\n0,60\n6,0\n", "write distance_km"),
        ("distance,depth\n0,50\n5,10\n", "write distance_km"),
    ],
)
def test_a_bad_profile_costs_only_its_chapter(tmp_path, profile, why):
    write(tmp_path / "p.csv", profile)
    results = assess_text(tmp_path, SEA_STATE + "nearshore: {profile: p.csv}")
    assert why in results.skipped["nearshore"]
    assert results.skipped["nearshore"] in results.data_warnings
    assert str(tmp_path) not in str(results.to_dict())


def test_a_profile_is_cut_at_the_beach(tmp_path):
    write(tmp_path / "p.csv", SLOPE + "10.2,-1\n")
    profile = assess_text(tmp_path, SEA_STATE + "nearshore: {profile: p.csv}").nearshore.profile
    assert profile.stations[-1].depth_m == 2
    assert "runs onto land" in profile.notes[0]


@pytest.mark.parametrize(
    "rows",
    [
        "distance_km,depth_m\n0,60\n6,0",
        "distance_km,depth_m\n0,0\n6,60",
        "distance_km,elevation_m\n0,-60\n6.5,5",
        "distance_km,depth_m\n0,60\n3,30\n6,0\n7,-20",
    ],
)
def test_a_plane_beach_in_few_rows_is_followed_to_the_shore(tmp_path, rows):
    write(tmp_path / "p.csv", rows)
    site = SEA_STATE + "nearshore: {profile: p.csv, converter_depth_m: 20, model: simple}"
    profile = assess_text(tmp_path, site).nearshore.profile
    end = profile.stations[-1]
    assert (end.distance_km, end.depth_m, profile.shore_km) == pytest.approx((5.8, 2, 6))
    assert profile.headline.distance_km == pytest.approx(4)
    assert "meets the shore 6 km" in profile.notes[-1]


def test_a_profile_ends_at_the_foot_of_a_cliff(tmp_path):
    write(tmp_path / "p.csv", "distance_m,depth_m\n0,60\n5000,40\n5001,0\n")
    profile = assess_text(tmp_path, SEA_STATE + "nearshore: {profile: p.csv}").nearshore.profile
    assert profile.stations[-1].depth_m == 40 and "cut at the last depth" in profile.notes[0]


def test_swan_points(tmp_path):
    table = "% SWAN version:41.31\n% Xp Yp Depth Hsig Tm_10\n% [m] [m] [m] [m] [sec]\n0. 0. 10. 2.0 10.\n5. 0. -99. -9. -9.\n9. 0. 900. 2.0 10.\n"
    write(tmp_path / "a.tab", table)
    swan = assess_text(tmp_path, SEA_STATE + "nearshore: {swan: a.tab}").nearshore.swan
    assert swan.power_kw_m == pytest.approx([19.624, 1.025 * 9.81 / 4 * 8.070], rel=1e-3)
    assert swan.left_out == 1


def test_a_real_swan_table(real_data, tmp_path):
    swan = assess_text(
        tmp_path, SEA_STATE + f"nearshore:\n  swan: {real_data}/swan/P1.TAB"
    ).nearshore.swan
    assert (len(swan.depth_m), swan.period_basis) == (35, "te")
