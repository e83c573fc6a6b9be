"""SWAN itself, driven as a user's build drives it, against linear theory."""

import pytest
from real_programs import needs

from helpers import assess_text, write
from reportgen.swan import program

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
