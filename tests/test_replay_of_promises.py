"""The report's promises come true on a seeded sea, and the replay that says so scores fairly."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from benchmarks.replay import campaigns, promises
from benchmarks.replay.__main__ import main
from benchmarks.replay.history import Fit, History
from benchmarks.replay.run import own_history, score
from benchmarks.replay.scores import Promise, Score, achieved, table
from benchmarks.replay.simulation import simulate
from helpers import SEA_STATE, sea, study_of, write


def test_nine_years_in_ten_reach_their_p90():
    """The sample's tenth percentile of twelve years is met in under 85 % of others."""
    history = own_history(simulate(0, 960, persistence=0.6, step_hours=24))
    assert 0.87 <= achieved([score(history, 12, [promises.output])], Promise.YEAR) <= 0.95


def test_nine_campaigns_in_ten_keep_to_their_error():
    """The best start month's own error is met 73 % of the time here, and 81 % for whole years.

    Twelve years show only part of their persistence, which costs whole years a few points.
    """
    history = own_history(simulate(0, 360, persistence=0.6, step_hours=24))
    scores = [score(history, 12, [campaigns.alone])]
    assert 0.87 <= achieved(scores, Promise.SHORT) <= 0.95
    assert 0.85 <= achieved(scores, Promise.LONG) <= 0.95


@pytest.fixture
def history():
    """2001 to 2018, without 2003."""
    days = pd.DataFrame({"time": pd.date_range("2001", "2018-12-31"), "hs": 2.0, "te": 8.0})
    return History(study_of(days[days.time.dt.year != 2003]))


def test_a_fit_sees_its_own_complete_years_alone(history):
    fits = list(history.fits(12))
    assert [(fit.first, fit.last) for fit in fits] == [
        (2001, 2013), (2002, 2014), (2004, 2015), (2005, 2016), (2006, 2017), (2007, 2018),
    ]  # fmt: skip
    assert list(fits[3].study.record.time[[0, -1]].astype(str)) == [
        "2005-01-01T00:00:00",
        "2016-12-31T00:00:00",
    ]
    assert list(history.annual.years[fits[3].life]) == [2017, 2018, 2004, 2002, 2001]
    assert list(history.fits(14)) == []


def test_the_chance_in_the_held_out_mean_is_allowed_for(history):
    """Twelve years and four differ by twice the error of the twelve."""
    fit, yearly = (
        Fit(history, 2001, 2013),
        np.array([10, 10, np.nan, *[10] * 10, *[14] * 4, np.nan]),
    )
    assert fit.long_term(yearly, 10) == 12
    assert np.isnan(replace(fit, last=2014).long_term(yearly, 10))


def test_a_long_record_counts_no_more_than_a_short_one():
    long = [Score(Promise.YEAR, 20, 20, 0.1)] * 9 + [Score(Promise.STORM, 1, 0.5, 0.2)]
    short = [Score(Promise.YEAR, 3, 5, 0.2), Score(Promise.STORM, 0, 0.2, 0.1)]
    assert table({"A|B": [long, short]}).splitlines() == [
        r"| Promise | Promised | A\|B | Width |",
        "|---|---|---|---|",
        "| P90 of a year | 90 % | 80 % (10) | −15 % |",
        "| Storms over the cautious 50-year height | no more than due | 1 for 0.7 due (2) | +15 % |",
    ]


@pytest.mark.parametrize(("te_over_tp", "met"), [(0.88, "100 %"), (0.9, "0 %")])
def test_a_wave_file_tests_the_energy_period(tmp_path, capsys, te_over_tp, met):
    """The range from Tp is 0.83 ± 7.4 %, which ends at 0.891."""
    waves = sea(0.1)
    waves.assign(te=te_over_tp * waves.tp).to_csv(tmp_path / "waves.csv", index=False)
    main([str(tmp_path / "waves.csv"), "--seas", "0"])
    assert f"| Range from Tp | 90 % | {met} (1) | ±7 % |" in capsys.readouterr().out


def test_records_that_can_test_nothing_say_so(tmp_path, capsys):
    with pytest.raises(SystemExit, match="needs a time series"):
        main([str(write(tmp_path / "bay.yml", SEA_STATE))])
    sea(0.1).to_csv(tmp_path / "short.csv", index=False)
    with pytest.raises(SystemExit):
        main([str(tmp_path / "short.csv"), "--seas", "0"])
    assert "needs 16 complete years" in capsys.readouterr().err
