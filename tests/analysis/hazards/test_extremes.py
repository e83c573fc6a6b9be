import numpy as np
import pandas as pd
import pytest

from helpers import SITES, assess_text, sea, study_of
from reportgen.analysis.hazards import access, extremes
from reportgen.errors import NotPossibleError


def test_buoy_44007_at_4_metres(tmp_path):
    text = (
        f"name: A\nwaves:\n  series: {SITES}/data/ndbc-44007.csv.gz\nextremes: {{threshold_m: 4}}"
    )
    found = assess_text(tmp_path, text).extremes
    assert found.peaks == 58
    assert found.return_hs_m == pytest.approx(
        {"1": 5.84, "10": 7.00, "50": 7.41, "100": 7.53}, abs=0.011
    )
    assert [level.exponential_m for level in found.levels] == pytest.approx(
        [5.82, 8.13, 9.74, 10.44], abs=0.011
    )
    assert found.cautious_hs_m == pytest.approx(
        {"1": 5.84, "10": 8.13, "50": 9.74, "100": 10.44}, abs=0.011
    )
    assert [level.extrapolated for level in found.levels] == [False, False, True, True]


def test_a_ten_year_gap_leaves_the_return_levels_unchanged():
    whole = sea(12)
    gapped = whole.copy()
    gapped.loc[whole.time >= "2007-07-01", "time"] += pd.Timedelta(days=3653)
    before, after = (extremes.estimate(study_of(frame)) for frame in (whole, gapped))
    # The rate is summed by calendar month, and the later years have their leap days elsewhere.
    assert after.return_hs_m == pytest.approx(before.return_hs_m, rel=1e-4)


def test_storms_are_independent_and_named():
    frame = sea(5)
    for time, hs in (("2003-03-10 06:00", 15.0), ("2003-03-11 12:00", 14.0), ("2004-06-01", 13.0)):
        frame.loc[frame.time == time, "hs"] = hs
    names = {"storms": [{"name": "Alpha", "date": "2003-03-09"}]}
    storms = extremes.estimate(study_of(frame, extremes=names)).storms
    assert [(storm.hs_m, storm.name) for storm in storms[:2]] == [(15, "Alpha"), (13, None)]


@pytest.mark.parametrize(
    ("frame", "settings", "why"),
    [(sea(12, 24), {}, "24 hours apart"), (sea(3), {"threshold_m": 20}, "0 storms"), (sea(0.3), {}, "part of a year")],
)  # fmt: skip
def test_it_says_why_it_cannot(frame, settings, why):
    with pytest.raises(NotPossibleError, match=why):
        extremes.estimate(study_of(frame, extremes=settings))


def test_weather_windows_by_hand():
    """30 calm hours, then 18 rough ones, over and over."""
    time = pd.date_range("2001", periods=48 * 365, freq="h")
    hour = np.arange(len(time)) % 48
    frame = pd.DataFrame({"time": time, "hs": np.where(hour < 30, 1.0, 3.0), "tp": 8.0})
    _, day, two_days = access.windows(study_of(frame)).windows[:3]
    assert (day.share, two_days.share) == pytest.approx((30 / 48, 0), abs=1e-3)
    assert day.wait_days == pytest.approx(
        41 * 42 / 2 / 48 / 24, rel=0.01
    )  # 7 hours in 48 can start
    assert two_days.wait_days is None
    assert access.windows(study_of(frame[hour != 15])).windows[1].share == 0  # a gap is not calm


def test_the_worst_month_for_access_is_the_roughest():
    """Every day is calm, but for the last 21 of November and the first 5 of March."""
    time = pd.date_range("2001", "2002", freq="6h", inclusive="left")
    rough = ((time.month == 11) & (time.day > 9)) | ((time.month == 3) & (time.day <= 5))
    frame = pd.DataFrame({"time": time, "hs": np.where(rough, 3.0, 1.0), "te": 10.0})
    found = access.windows(study_of(frame)).typical
    assert (found.worst_month, found.worst_share) == ("November", pytest.approx(9 / 30))
