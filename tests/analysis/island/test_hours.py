"""Demand, sun, wind and waves on the same hours."""

import numpy as np
import pandas as pd
import pytest
from by_hand import FLOAT, TERMS, heights

from helpers import hourly, study_of
from reportgen.analysis.economy.production import of_devices
from reportgen.analysis.island.hours import align, on_hours, room_for_waves
from reportgen.errors import NotPossibleError
from reportgen.waves.island import IslandSeries

FLAT = {"demand_mwh": 8766}


def study(waves, plant=FLAT, existing=None, **series):
    bare = study_of(waves, plant=plant, island={"existing": existing or {}}, economics=TERMS)
    return bare.replacing(devices=(FLOAT,), island=IslandSeries(**series))


def aligned(*arguments, **options):
    given = study(*arguments, **options)
    return align(given, given.states, of_devices(given, given.states, 60))


def without(waves, first, last):
    return waves[~waves.time.between(first, last)]


def at(hours, values, time):
    return values[hours.time == np.datetime64(time)].tolist()


def test_waves_become_hourly_means_and_only_short_gaps_are_filled():
    waves = heights(lambda time: 1 + time.hour / 8 + time.minute / 30, step_hours=0.5)
    waves = without(waves, "2001-03-01 01:00", "2001-03-01 06:30")
    hours = aligned(without(waves, "2001-04-01 01:00", "2001-04-01 07:30"))
    output = hours.output["waves:float"]  # 0.18 for each metre
    assert at(hours, output, "2001-02-01T04") == pytest.approx([0.18 * 2])
    assert at(hours, output, "2001-03-01T04") == pytest.approx([0.18 * 2])
    assert at(hours, output, "2001-04-01T04") == []
    assert len(hours.time) == 8760 - 7 and hours.coverage == pytest.approx(1 - 7 / 8760)


def test_a_year_needs_most_of_its_hours_and_the_latest_ten_are_sized():
    waves = without(
        without(heights(2.0, 13), "2005-01-01", "2005-02-10"), "2007-01-01", "2007-02-01"
    )
    hours = aligned(waves)
    assert sorted({*range(2001, 2014)} - {*hours.year}) == [2005]
    assert hours.year[hours.for_sizing][0] == 2003


def test_twelve_months_that_are_no_calendar_year_will_do():
    waves = heights(2.0, 2)
    hours = aligned(waves[waves.time.between("2001-07-01", "2002-06-30 18:00")])
    assert len(hours.time) == 8760 - 5 and {*hours.year} == {2001}


def test_twelve_levels_of_demand_give_flat_days():
    hours = aligned(heights(2.0), FLAT | {"monthly_demand": [2] + [1] * 11})
    july = 1000 * 365.25 / (365.25 + 31)
    assert at(hours, hours.demand_kw, "2001-07-04T03") == pytest.approx([july])
    assert at(hours, hours.demand_kw, "2001-01-04T19") == pytest.approx([2 * july])


def test_a_year_of_demand_is_repeated_by_the_local_date_and_hour():
    def clock(time):
        local = time.tz_localize("UTC").tz_convert("Europe/Lisbon")
        return 10_000 * local.month + 100 * local.day + local.hour

    series = IslandSeries(hourly(clock, 2019), timezone="Europe/Lisbon")
    # Summer time began on 31 March in 2019, and on 28 March in 2004.
    times = ["2004-02-29T12", "2004-03-30T11", "2004-12-31T23", "2004-03-31T00", "2019-06-01T10:30"]
    found = on_hours(series, np.array(times, "datetime64[s]"))["demand"]
    assert found.tolist() == [22812, 33012, 123123, 33101, 60111]


def test_a_series_own_years_come_first_and_its_latest_serves_the_rest():
    demand = hourly(lambda time: time.year, 2001, 2)
    sun = hourly(lambda time: time.year / 10_000, 2001, 2)
    hours = aligned(heights(2.0, 3), demand=demand, sun=sun)
    assert [hours.demand_kw[hours.year == year].mean() for year in (2001, 2003)] == [2001, 2002]
    assert at(hours, hours.output["sun"], "2003-05-05T12") == [0.2002]
    assert hours.repeated == ("demand", "sun")
    assert aligned(heights(2.0, 2), demand=demand).repeated == ()


def test_wind_is_never_taken_from_another_year():
    assert {*aligned(heights(2.0, 3), wind=hourly(0.5, 2002)).year} == {2002}


def part(value, first, last):
    return hourly(lambda time: np.where(pd.Series(time).between(first, last), np.nan, value))


@pytest.mark.parametrize(
    ("waves", "given", "words"),
    [
        (heights(2.0)[:1000], {}, "The waves have no twelve months with 90%"),
        (heights(2.0, step_hours=12), {}, "a row at least every 6 hours"),
        (heights(2.0), {"plant": {}}, "island.demand, or a year's total as plant.demand_mwh"),
        (heights(2.0), {"wind": hourly(0.5, 2019)}, r"wind \(2019-01-01 to 2019-12-31\) and the waves \(2001-01-01 to"),
        (heights(2.0), {"demand": part(5, "2001-03-01", "2001-05-01")}, "under island.demand shares"),
        (heights(2.0), {"sun": part(0.2, "2001-09-01", "2002-01-01")}, "under island.sun shares"),
        (
            heights(2.0),
            {"sun": part(0.2, "2001-03-01", "2001-03-25"), "wind": part(0.2, "2001-06-01", "2001-06-25")},
            "their gaps together",
        ),
    ],
)  # fmt: skip
def test_a_refusal_names_its_cause(waves, given, words):
    with pytest.raises(NotPossibleError, match=words):
        aligned(waves, **given)


def test_the_room_for_waves_is_the_demand_less_the_existing_output():
    given = study(
        heights(2.0, 2), {}, {"wind_kw": 100, "sun_kw": 1000},
        demand=hourly(lambda time: 200 + time.hour), wind=hourly(0.5, 2002),
        sun=hourly(lambda time: 0.5 * (time.hour == 12)),
    )  # fmt: skip
    room = room_for_waves(given, given.states)
    assert room.demand_mwh == 1850  # 211.5 kW
    assert np.isnan(room.kw[: 4 * 365]).all()
    assert room.kw[-4:] == pytest.approx([150, 156, 0, 168], abs=0.01)
    flat = study(heights(2.0), wind=hourly(0.5))
    assert room_for_waves(flat, flat.states) is None
