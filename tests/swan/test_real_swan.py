"""SWAN itself, driven as a user's build drives it, against linear theory."""

from dataclasses import replace

import numpy as np
import pytest
from real_programs import needs
from round_island import KM, off_the_island, site_file

import reportgen
from helpers import assess_text, write
from reportgen.analysis.shelter import swan_plan
from reportgen.analysis.shelter.swan_seas import SpotRuns
from reportgen.caching.cache import NO_CACHE
from reportgen.config.shore import SwanArea
from reportgen.pipeline.assessment import read_study
from reportgen.swan import program
from reportgen.swan.batch import run_area
from reportgen.waves.shoreline import Box

pytestmark = needs("SWAN", program.identity)


def test_a_low_swell_keeps_its_power_and_shoals_as_linear_theory_says(tmp_path):
    """With no friction and no breaking, the power towards the shore is the same at every depth.

    By the dispersion relation, waves of 12 s have a group speed of 10.98 m/s in 50 m of water and
    6.53 m/s in 5 m. For a spread of cos⁴, the mean cosine of their direction is 0.905 at the start.
    Snell's law, with phase speeds of 17.07 and 6.84 m/s, raises it to 0.989.
    """
    write(tmp_path / "p.csv", "distance_m,depth_m\n0,50\n4600,4\n")
    site = """
        name: Swell
        depth_m: 50
        waves: {sea_state: {hs_m: 0.3, te_s: 12}}
        nearshore: {profile: p.csv, model: swan, friction_m2_s3: 0, converter_depth_m: 5}
        """
    profile = assess_text(tmp_path, site).nearshore.profile
    shoreward_kw_m = 1.025 * 9.81 * 0.3**2 / 16 * 10.98 * 0.905
    powers = [station.shoreward_kw_m for station in profile.quoted]
    assert powers == pytest.approx([shoreward_kw_m] * 6, rel=0.02)
    growth = (10.98 * 0.905 / (6.53 * 0.989)) ** 0.5
    assert profile.headline.mean_hs_m == pytest.approx(0.3 * growth, rel=0.01)
    assert (profile.swan_runs, float(profile.swan_version[:5]) >= 41) == (1, True)


def round_the_island(folder, box_km, cell_m, spread_deg=25, **sea):
    """SWAN's runs for a sea of 14 s from the west, in the record's 200 m of water."""
    study = read_study(reportgen.load_site(site_file(folder)))
    box = Box(*KM * np.array(box_km))
    plan = swan_plan.plan(study, study.depths, box, SwanArea(cell_m=cell_m))
    seas = replace(plan.seas, **{name: np.array([value]) for name, value in sea.items()})
    plan = replace(plan, seas=seas, spread_deg=spread_deg, wind="recorded" if sea else "none")
    runs = run_area(plan, NO_CACHE)
    return (
        runs,
        lambda *at: SpotRuns.of(runs, off_the_island(*at), 200, plan.water).values[0, 0] ** 2,
    )


def test_a_round_island_is_as_in_runs_that_were_set_up_by_hand(tmp_path):
    """Those had cells of 500 m, an area of 60 km, and SWAN's own spectrum on every side.

    Asked for a spread of 25°, that spectrum has 24.2°. Sectors of 10° widen ours by a tenth of a degree.
    """
    runs, share = round_the_island(tmp_path, (-20, -18, 17, 18), 500, 24.1)
    assert runs.direction_deg[0, 36, 6] == pytest.approx(270, abs=1)  # west of the island
    for km, shares, heights in (
        (11.5, (0.996, 0.511, 0.157, 0.050), (1.884, 1.346, 0.699, 0.369)),
        (15, (0.999, 0.737, 0.297, 0.086), (1.950, 1.717, 1.058, 0.496)),
    ):
        angles = (0, 90, 135, 180)
        assert [share(km, angle) for angle in angles] == pytest.approx(shares, abs=0.03)
        nodes = [runs.mesh.round(off_the_island(km, angle)) for angle in angles]
        found = [2.01 * runs.hs[0, rows, columns] @ weights for rows, columns, weights in nodes]
        assert found == pytest.approx(heights, rel=0.02)


def test_land_beyond_the_area_casts_its_shadow(tmp_path):
    """From 20 km behind its centre, the island hides 30° each way, which leaves 0.245 of the sea."""
    _runs, share = round_the_island(tmp_path, (19.5, -2, 23.5, 2), 500)
    assert share(20, 180) == pytest.approx(0.245, abs=0.02)


def test_wind_raises_a_sea_in_the_lee_and_adds_none_where_the_record_has_it(tmp_path):
    _runs, share = round_the_island(tmp_path, (-24, -14, 24, 14), 2000, wind_m_s=14, wind_deg=270)
    assert share(20, 0) == pytest.approx(1, abs=0.02)
    assert 0.173 + 0.02 < share(20, 180) < 0.173 + 0.23  # without wind it is 0.173
