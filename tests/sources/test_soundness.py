"""What a fetch stores of replies that are well formed but wrong."""

import datetime

import numpy as np
import pandas as pd
import pytest
from stand_ins import waves
from test_fetch import DATA, SITE, key, server, start

from helpers import files_in, invoke
from reportgen.sources import soundness, store
from reportgen.sources.contract import Location

__all__ = ["key", "server"]
PLACE = Location(15, -40)
GOOD = waves("2001-01-01", "2001-01-20", "1h").rename(columns={"dir": "direction"})


def updated(new, old=GOOD):
    rows = soundness.checked(new, PLACE, measured=False)
    soundness.require_revision(old, rows)
    return soundness.merged(old, rows, PLACE)[old.columns]


def end_in(year):
    SITE.write_text(SITE.read_text("utf-8").replace("start: 2001", f"start: 2001, end: {year}"))


@pytest.mark.parametrize(
    ("column", "value", "hours"),
    [
        *[("hs", fill, 5) for fill in (-999, 0, 99, 9.96921e36, np.inf, np.nan)],
        *[("te", fill, 5) for fill in (-999, 0, 99)],
        *[("direction", fill, 5) for fill in (-999, 999)],
        ("hs", 15, 1),  # a spike
        ("hs", 1, 48),  # a filler that could be a height
        ("direction", 0, 48),
    ],
)
def test_an_unsound_value_replaces_nothing_while_a_revision_beside_it_does(column, value, hours):
    revised = GOOD.copy()
    revised.loc["2001-01-19":, "hs"] += 0.25
    sent = revised.copy()
    sent.iloc[100 : 100 + hours, sent.columns.get_loc(column)] = value
    pd.testing.assert_frame_equal(updated(sent), revised, check_freq=False)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"hs": -999.0}, "zero or a fill value"),
        ({"hs": 0.0, "te": 0.0}, "zero or a fill value"),
        ({"hs": 1.0, "te": 5.0}, "stand still|no usable row"),
        ({"te": -999.0}, "period"),
        ({"hs": GOOD.hs / 0.3048}, "are 3.3 times the stored ones|too high"),
        ({"hs": GOOD.hs / 10}, "are 0.1 times the stored ones"),
    ],
)
def test_a_reply_of_no_use_is_refused_whole(change, words):
    with pytest.raises(soundness.UnsoundError, match=words):
        updated(GOOD.assign(**change))


def test_a_buoy_s_faults_are_stored_for_the_report_to_count():
    sent = GOOD.assign(hs=GOOD.hs.mask(GOOD.index.day == 5, 0))
    assert soundness.checked(sent, PLACE, measured=True).equals(sent)
    assert soundness.checked(sent, PLACE, measured=False).equals(GOOD[GOOD.index.day != 5])


@pytest.mark.parametrize("source", ["open-meteo", "cds"])
def test_an_update_of_fill_values_fails_and_changes_nothing(server, key, source):
    start(source, "2002")
    before, server.change = files_in(DATA), lambda frame: frame * 0 - 999
    done = invoke("fetch")
    assert (done.returncode, files_in(DATA)) == (1, before)
    assert "2002-09-22 to 2003-03-20 is not stored: every height is zero" in done.stderr


def test_fill_values_that_were_stored_are_asked_for_again(server):
    start(years="2001")
    end_in(2001)
    before, stored = files_in(DATA), store.read(DATA / "2001.csv")
    stored.rows.loc["2001-03-01":"2001-03-09"] = -999
    (DATA / "2001.csv").write_bytes(stored.to_bytes())
    invoke("fetch")
    assert (server.spans[-1], files_in(DATA)) == (("2001-03-01", "2001-03-09"), before)


def test_a_gap_is_named_and_filled_by_the_next_fetch(server):
    server.change = lambda frame: frame[frame.index.month != 4].copy()
    assert "no waves for 2001-04-01 to 2001-04-30" in start(years="2001").stderr
    end_in(2001)
    server.change = lambda frame: frame
    assert "no waves" not in invoke("fetch").stderr
    assert store.read(DATA / "2001.csv").rows.hs.count() == 365 * 4


def test_the_store_has_nothing_yet_of_a_new_year(server, key, monkeypatch):
    """It takes ten years at once, so the new year alone would be the second job."""
    monkeypatch.setattr("reportgen.sources.era5.today", lambda: datetime.date(2003, 1, 3))
    start("cds", "2002")
    (DATA / "2002.csv").unlink()
    SITE.write_text(SITE.read_text("utf-8").replace("start: 2002", "start: 1993"))
    server.change = lambda frame: frame[:"2002-12-28"].copy()
    assert invoke("fetch").returncode == 0
    assert server.spans[-1] == ("1993-01-01", "2003-01-03")
    assert list(store.years_in(DATA)) == list(range(1993, 2003))


def test_a_job_that_the_store_has_no_data_for_is_nothing_new(server, key):
    start("cds", "2002")
    server.status, server.failure = "failed", "No data found for those days"
    done = invoke("fetch")
    assert (done.returncode, "nothing is new" in done.stderr) == (0, True)


def moored(server, lon):
    """Buoy 13999 lay at another longitude until July 2001. A degree is 107.5 km there."""
    server.history = (
        '<history start="2001-07-01" stop="" lat="14.8" lng="-39.9"/>'
        f'<history start="1999-05-01" stop="2001-07-01" lat="14.8" lng="{lon}"/>'
    )


@pytest.mark.parametrize(
    ("lon", "words", "first"),
    [
        (-41.9, "215 km from the record's position, so those rows are left out", "2001-07-01"),
        (-40.0, "11 km from the record's position. Those rows are kept", "2001-01-01"),
    ],
)
def test_a_buoy_that_was_moved(server, lon, words, first):
    moored(server, lon)
    assert f"from 2001-01-01 to 2001-06-30 it lay {words}" in start("ndbc").stderr
    assert store.read(DATA / "2001.csv").rows.index[0] == pd.Timestamp(first)


def test_stored_rows_of_a_buoy_that_lay_elsewhere_are_named(server):
    assert "moved" not in start("ndbc").stderr
    moored(server, -41.9)
    assert "Those rows are stored, and are used until" in invoke("fetch").stderr
