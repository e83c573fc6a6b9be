import gzip

import numpy as np
import pytest

from helpers import write
from reportgen.errors import InputError
from reportgen.readers import tracks as reader
from reportgen.readers.tracks import read_tracks

# Made-up storms in the layout of IBTrACS version 4, where a blank is one space.
NOAA = """\
SID,SEASON,BASIN,NAME,ISO_TIME,LAT,LON,WMO_WIND,TRACK_TYPE,IFLAG,USA_LAT,USA_WIND,STORM_DIR
 ,Year, , , ,degrees_north,degrees_east,kts, , ,degrees_north,kts,degrees
A,2001,WP,KAI-LO,2001-03-01 00:00:00,10.0000,179.500,50,main,O__,10.1,65,90
A,2001,WP,KAI-LO,2001-03-01 03:00:00,10.1000,180.000, ,main,P__,10.2,67,90
A,2001,EP,KAI-LO,2001-03-01 06:00:00,10.2000,180.500,55,main,___, , ,90
B,2001,WP,KAI-LO,2001-03-01 06:00:00,11.0000,179.000,55,spur-merge,O__, , ,90
C,2001,NA,NOT_NAMED,2001-02-01 12:00:00,20.0000,-60.0000, ,main,O__, , ,90
D,2002,NA,UNNAMED,2002-01-01 18:00:00,21.0000,-61.0000, ,PROVISIONAL,O__,21,30,90
E,2002,NA,UNNAMED,2002-01-01 18:00:00,21.0000,-61.0000, ,US-PROVISIONAL_spur,O__,21,30,90
F,2003,SI,ANA:BEA,2003-01-01 00:00:00,-15.000,90.0000,40,main,O__,-15,-1,90
"""
PLAIN = "storm,name,time,lat,lon,wind_kt\nA,McKay,2001-03-01T06:00Z,10.5,-170.5,65\n"


@pytest.mark.parametrize("streamed", [False, True])
def test_noaas_file_gives_the_six_hourly_fixes_of_main_tracks(tmp_path, monkeypatch, streamed):
    if streamed:
        monkeypatch.setattr(reader, "_STREAMED_BYTES", 0)
    tracks = read_tracks(write(tmp_path / "ibtracs.csv", NOAA))
    assert list(tracks.storm) == ["C", "A", "A", "D", "F"]
    assert list(tracks.name) == ["", "Kai-Lo", "Kai-Lo", "", "Ana/Bea"]
    assert list(tracks.lon) == [-60, 179.5, -179.5, -61, 90]
    np.testing.assert_equal(tracks.wind_kt, [np.nan, 65, 55, 30, 40])


@pytest.mark.parametrize(
    "content",
    [
        gzip.compress(PLAIN.encode(), mtime=0),
        PLAIN.encode("utf-16"),
        PLAIN.replace(",", ";").replace(".", ",").encode(),
        ("Our tracks\n\n" + PLAIN.replace("06:00Z", "13:00+07:00") + ",,,,,\n").encode(),
    ],
)
def test_a_plain_table_however_it_is_saved(tmp_path, content):
    (tmp_path / "tracks").write_bytes(content)
    t = read_tracks(tmp_path / "tracks")
    assert (*t.name, *t.lat, *t.lon, *t.wind_kt) == ("McKay", 10.5, -170.5, 65)
    assert list(t.time) == [np.datetime64("2001-03-01T06")]


def test_the_row_of_units_is_found_in_any_order_of_columns(tmp_path):
    text = "\n".join(",".join(line.split(",")[::-1]) for line in NOAA.splitlines())
    assert len(read_tracks(write(tmp_path / "ibtracs.csv", text)).time) == 5


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PLAIN.replace("wind_kt", "wind_ms"), "no column wind_kt"),
        (PLAIN.replace("2001-03-01T", "01/03/2001 "), ":2: time is '01/03/2001"),
        (PLAIN.replace("T06:00Z", ""), ":2: time is '2001-03-01'"),
        (PLAIN.replace("10.5,-170.5", "-170.5,10.5"), ":2: lat is '-170.5'"),
        (PLAIN.replace("10.5", "10,5"), ":2: the row has 7 cells"),
        (PLAIN.replace("-170.5", "170.5W"), ":2: lon is '170.5W'"),
        (PLAIN.replace(",65", ",999"), "wind in knots"),
        (PLAIN.splitlines()[0], "no tracks"),
        (NOAA[:-20], ":10: .* cut short"),
    ],
)
def test_a_faulty_table_is_refused_with_its_cause(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read_tracks(write(tmp_path / "tracks.csv", text))
