import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from stand_ins import weather
from test_fetch import SITE, key, server, start

import reportgen
from helpers import files_in, invoke, text_of, write
from reportgen.readers.island.entry import read_island
from reportgen.sources import store

__all__ = ["key", "server"]
pytestmark = pytest.mark.usefixtures("key")
WEATHER = Path("sites/data/porto-mosquito-weather")


def stored(year):
    return store.read(WEATHER / f"{year}.csv").rows


@pytest.mark.parametrize("source", ["open-meteo", "cds"])
def test_the_weather_is_fetched_read_and_kept_current(server, source):
    done = start(source, "2002", "--island")
    assert done.returncode == 0, done.stderr
    assert "sun and wind of the cell at 15.000° N, 39.750° W" in done.stderr
    assert done.stderr.count("non-commercial") == (source == "open-meteo")
    sent = weather("2002-01-01", "2002-12-31", -39.75)
    assert stored(2002).to_numpy() == pytest.approx(sent.to_numpy())
    found = read_island(reportgen.load_site(SITE))
    assert (len(found.sun.time), len(found.wind.time), found.warnings) == (8760, 8760, ())
    assert "Copernicus" in found.sun.credit and found.sun.credit.endswith("CC BY 4.0")

    before, server.until = files_in(WEATHER), "2003-03-15"
    server.weather_spans.clear()
    assert "porto-mosquito, weather: wrote 2003." in invoke("fetch").stderr
    assert server.weather_spans == [("2002-09-22", "2003-03-20")]
    assert files_in(WEATHER).items() > before.items()
    assert str(stored(2003).index[-1]) == "2003-03-14 23:00:00"
    assert "weather: nothing is new" in invoke("fetch").stderr


def test_from_a_position_to_the_chapter_with_no_file_of_the_users(server, blank_figures):
    assert "Add plant.demand_mwh" in start("open-meteo", "2002", "--island").stderr
    write(SITE, SITE.read_text().replace("# demand_mwh", "demand_mwh") + "devices: [rm3]\n")
    done = invoke("build", "--format", "html,json", "-j", "1")
    assert done.returncode == 0, done.stderr
    island = json.loads(Path("_output/porto-mosquito/results.json").read_text())["island"]
    assert island["demand_mwh"] == pytest.approx(10_000)
    cheapest = island["cases"]["least_cost"]
    # A source that is built without limit is worth what it costs: about 180 $/MWh for the sun.
    assert (
        0 < cheapest["value_per_mwh"]["waves"] < 300
        and 100 < cheapest["value_per_mwh"]["sun"] < 300
    )
    assert island["cases"]["95"]["renewable_share"] == pytest.approx(0.95, abs=0.001)
    html = Path("_output/porto-mosquito/index.html").read_text(encoding="utf-8")
    chapter = html.partition('id="island"')[2].partition("</section>")[0]
    assert "Copernicus" in text_of(chapter) and 'href="https://open-meteo.com/"' in chapter


def at_night(frame):
    return frame.assign(sun=np.roll(frame.sun, 9))


@pytest.mark.parametrize(
    ("change", "why"),
    [
        (at_night, "its sun shines at night"),
        (lambda frame: frame.assign(sun=frame.sun / 3600), "far too weak"),
        (lambda frame: frame.assign(wind=frame.wind * 3.6), "too strong or too weak"),
        (lambda frame: frame.assign(wind=frame.wind * 1.94), "1.9 times the stored ones"),
        (lambda frame: frame.assign(air=frame.air + 273.15), "no hour has a usable"),
        (lambda frame: frame.assign(wind=np.nan), "no hour has a usable"),
        (lambda frame: frame.assign(sun=0.0), "no hour has a usable"),
    ],
)
def test_an_unsound_reply_changes_nothing(server, change, why):
    only_weather(server)
    before, server.change_weather = files_in(WEATHER), change
    done = invoke("fetch")
    assert done.returncode == 1 and why in done.stderr
    assert files_in(WEATHER) == before


def only_weather(server, source="open-meteo"):
    """A site with waves of its own, to which a source of weather is added."""
    write(
        SITE,
        f"""
        name: A
        position: {{lat: 14, lon: -45}}
        plant: {{position: {{lat: 14.9, lon: -39.8}}}}
        waves: {{sea_state: {{hs_m: 2, tp_s: 9}}}}
        island:
          weather: {{series: data/{WEATHER.name}/*.csv, source: {{name: {source}, start: 2003}}}}
        """,
    )
    server.until = "2003-03-15"
    return invoke("fetch")


def test_bad_hours_replace_nothing_and_a_gap_is_asked_for_again(server):
    def spoil(frame):
        frame.loc["2003-01-10":"2003-01-12", "wind"] = -9999
        return frame.assign(air=frame.air + 1)

    server.change_weather = spoil
    said = only_weather(server).stderr
    assert "cell at 15.000° N, 39.750° W" in said  # the plant's, not that of the waves
    assert "in 72 of" in said and "no weather for 2003-01-10 to 2003-01-12" in said
    server.change_weather = lambda frame: frame
    invoke("fetch")
    good = stored(2003)
    assert len(good) == 73 * 24
    server.change_weather = spoil
    invoke("fetch")
    warmer = (stored(2003).air - good.air).round(6)
    assert set(warmer["2003-01-10":"2003-01-12"]) == {0} and set(warmer["2003-02":]) == {1}
    pd.testing.assert_series_equal(stored(2003).wind100, good.wind100)


def test_a_first_fetch_that_stops_in_the_weather_goes_on(server):
    server.faults = {3: (429, {"reason": "Daily limit"})}
    assert start("open-meteo", "2002", "--island").returncode == 1
    assert not SITE.exists()
    assert invoke("fetch").returncode == 0
    assert reportgen.load_site(SITE).island.weather.source.start == 2002


def test_what_cannot_be_asked(server):
    assert "has no sun or wind for an island" in only_weather(server, "ndbc").stderr
    assert invoke("fetch", "--island").returncode == 2
    assert server.paths == []


def test_waves_and_weather_never_share_a_folder(server):
    only_weather(server)
    waves = f"waves: {{series: data/{WEATHER.name}/*.csv, source: open-meteo}}"
    write(SITE, f"name: A\nposition: {{lat: 14.9, lon: -39.8}}\n{waves}")
    assert "Two records must not be mixed" in invoke("fetch").stderr


def test_a_buoys_waves_come_with_era5s_weather(server):
    assert start("ndbc", "2002", "--island").returncode == 0
    assert reportgen.load_site(SITE).island.weather.source.name == "cds"
