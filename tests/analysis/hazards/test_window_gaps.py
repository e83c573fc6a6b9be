"""What the report says of windows that gaps, or limits other than Hs, have narrowed."""

import pytest

from helpers import assess_text, chapter_text, sea, study_of
from reportgen.analysis.hazards.access import windows


def test_a_calm_sea_scores_what_its_gaps_allow():
    """Of every 26 rows, runs of 6 and 18 remain. At 3 hours a row, only the second lasts a day."""
    frame = sea(1.1).assign(hs=1.0)
    assert not windows(study_of(frame)).is_cut_by_gaps
    access = windows(study_of(frame[~(frame.index % 26).isin([6, 25])]))
    assert access.unbroken_share == pytest.approx(18 / 24, abs=0.02)
    assert access.is_cut_by_gaps


def test_the_risks_name_the_gaps_and_the_limit_behind_its_share(tmp_path):
    frame = sea(1.1)
    frame[frame.index % 8 > 0].to_csv(tmp_path / "w.csv", index=False)
    site = "name: X\nwaves: {series: w.csv}\ndevices: [rm3]\nextremes: {access_period_s: 8}"
    results = assess_text(tmp_path, site)
    assert "make this too low. A calm spell here also needs Tp under 8 s." in chapter_text(
        results, "decision"
    )
    assert "somewhat higher" not in chapter_text(results, "extremes")
