import numpy as np
import pandas as pd
import pytest
from island_files import as_series, hours, load, read, table

from helpers import write
from reportgen import InputError


def demand(folder, position=None, **settings):
    return read(folder, position, demand={"series": "d.csv", "timezone": "UTC"} | settings)


@pytest.mark.parametrize(
    ("label", "unit", "kw"),
    [
        ("load_kw", None, 30),
        ("Demand (MW)", None, 30_000),
        ("Demand (k W)", None, 30),
        ("LoadMWh", None, 120_000),
        ("Load (MWh/h)", None, 30_000),
        ("load_kwh_per_hour", None, 30),
        ("Load [W]", None, 0.03),
        ("Consumo", "kwh", 120),
        ("Load w PV", "MW", 30_000),
    ],
)
def test_four_quarters_of_10_20_40_and_50(tmp_path, label, unit, kw):
    table(tmp_path, "d.csv", hours(96, step="15min"), **{label: [10, 20, 40, 50] * 24})
    found = demand(tmp_path, unit=unit)
    assert found.demand.values == pytest.approx([kw] * 24)
    assert (found.demand.time == hours(24)).all()
    assert found.warnings == ()


@pytest.mark.parametrize(("stuck", "warned"), [(71, 0), (72, 1), (480, 0)])
def test_a_meter_that_sticks_is_not_a_flat_demand(tmp_path, stuck, warned):
    kw = 500.0 + np.arange(480) % 24
    kw[-stuck:] = 400
    table(tmp_path, "d.csv", hours(480), kw=kw)
    found = [text for text in demand(tmp_path).warnings if "does not change" in text]
    assert len(found) == warned
    assert all("72 hours from 18 January 2021" in text for text in found)


def test_energy_follows_a_change_of_step_and_is_not_thinned_by_a_gap(tmp_path):
    time = hours(24).append(hours(144, "2021-01-02", "10min")).delete([5, 60])
    table(tmp_path, "d.csv", time, kwh=np.where(time.day == 1, 600, 100))
    assert demand(tmp_path).demand.values == pytest.approx([600] * 48)


def test_hours_on_a_clock_that_is_half_an_hour_off_utc_are_shared_out(tmp_path):
    table(tmp_path, "d.csv", hours(4), kw=[100, 200, 400, 300])
    found = as_series(demand(tmp_path, timezone="+05:30").demand)
    assert list(found["2020-12-31 19:00":"2020-12-31 21:00"]) == [150, 300, 350]


@pytest.mark.parametrize("start", ["2021-03-27", "2021-10-30"])
@pytest.mark.parametrize("step", ["1h", "30min"])
@pytest.mark.parametrize("stamps", ["start", "end by the new clock", "end by the old clock"])
@pytest.mark.parametrize("order", [1, -1])
def test_the_two_odd_hours_of_a_local_clock(tmp_path, start, step, stamps, order):
    utc = pd.date_range(start, periods=pd.Timedelta("3D") // pd.Timedelta(step), freq=step)
    kw = 500.0 + 7 * ((utc - utc[0]) // pd.Timedelta("1h") % 11)
    at = utc + pd.Timedelta(step) * int("new" in stamps)
    clock = at.tz_localize("UTC").tz_convert("Europe/Lisbon").tz_localize(None)
    clock += pd.Timedelta(step) * int("old" in stamps)
    table(tmp_path, "d.csv", clock[::order], kw=kw[::order])
    found = demand(tmp_path, timezone="Europe/Lisbon", stamps=stamps.split()[0])
    assert (found.demand.time == hours(72, start)).all()
    assert list(found.demand.values) == [500 + 7 * (n % 11) for n in range(72)]
    assert (found.warnings, found.timezone) == ((), "Europe/Lisbon")


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("time", lambda day, hour: f"2021-01-{day} {hour:02d}:00"),
        ("Date,Hour", lambda day, hour: f"{day}/01/2021,{hour}"),
        ("Date,Hour Ending", lambda day, hour: f"{day}/01/2021,{hour}"),
        ("Date,Time", lambda day, hour: f"2021-01-{day},{hour % 24:02d}:00"),
        ("time", lambda day, hour: pd.Timestamp(2021, 1, day) + pd.Timedelta(hours=hour)),
    ],
)
def test_hours_from_1_to_24_are_the_ends_of_their_steps(tmp_path, header, row):
    rows = [f"{row(day, hour)},{100 + hour % 5}" for day in (20, 21) for hour in range(1, 25)]
    write(tmp_path / "d.csv", "\n".join([f"{header},load_kw", *rows, ""]))
    found = demand(tmp_path)
    assert (found.demand.time == hours(48, "2021-01-20")).all()
    assert list(found.demand.values[[0, 23, 24]]) == [101, 104, 101]
    assert "Demand: Each time is taken as the end of its step." in found.assumptions


@pytest.mark.parametrize(("header", "last"), [("Hour ending", "23:00"), ("time", "24:00")])
def test_a_name_or_one_24_00_marks_ends_in_part_of_a_day(tmp_path, header, last):
    write(
        tmp_path / "d.csv",
        f"{header},kw\n2021-01-20 {int(last[:2]) - 1}:00,5\n2021-01-20 {last},6\n",
    )
    assert demand(tmp_path).demand.time[-1].item().hour == int(last[:2]) - 1


def test_a_workbook_with_a_title_and_two_files_that_overlap(tmp_path):
    time = hours()
    rows = pd.DataFrame({"Data": time, "Central": "Vila", "Carga (MW)": load(time) / 1000})
    with pd.ExcelWriter(tmp_path / "a.xlsx") as book:
        pd.DataFrame({"Notes": ["None"]}).to_excel(book, sheet_name="About")
        rows[:50].to_excel(book, sheet_name="2021", index=False, startrow=2)
    table(tmp_path, "b.csv", time[40:], load_kw=load(time)[40:])
    found = demand(tmp_path, series=["b.csv", "a.xlsx"])
    assert found.demand.values == pytest.approx(load(time))
    assert found.warnings == ()
    assert [source.name for source in found.sources] == ["b.csv", "a.xlsx"]


def test_six_hours_are_interpolated_and_seven_are_not(tmp_path):
    kw = np.full(72, 100.0)
    kw[10:16], kw[16], kw[40:47] = np.nan, 170, np.nan
    table(tmp_path, "d.csv", hours(), kw=kw)
    found = demand(tmp_path)
    assert found.demand.values[9:17] == pytest.approx(range(100, 171, 10))
    assert (found.demand.time == hours().delete(range(40, 47))).all()
    assert "interpolated: 6 of 65 hours" in found.assumptions[-1]
    assert "the longest has 7 hours from 2 January 2021" in found.warnings[0]


def test_zeros_and_spikes_are_gaps_unless_the_supply_stops_each_night(tmp_path):
    time = hours(240)
    kw = np.full(240, 100.0)
    kw[[30, 90]] = 0, 7000
    table(tmp_path, "d.csv", time, kw=kw)
    found = demand(tmp_path)
    assert set(found.demand.values) == {100}
    assert "(2 in all, the first on 2 January 2021)" in found.warnings[0]
    table(tmp_path, "d.csv", time, kw=100 * (time.hour > 5))
    assert demand(tmp_path).demand.values.mean() == 75


@pytest.mark.parametrize(
    ("zone", "position", "warns"),
    [
        ("-10:00", (21, -158), False),
        ("UTC", (21, -158), True),
        ("+10:00", (21, -158), False),  # four hours early, by which a peak may well differ
        ("+06:00", (21, -158), True),
        ("-10:00", None, False),
    ],
)
def test_a_wrong_zone_shows_in_the_course_of_the_day(tmp_path, zone, position, warns):
    table(tmp_path, "d.csv", hours(), kw=load(hours()))
    found = demand(tmp_path, position, timezone=zone)
    assert ("check island.demand.timezone" in str(found.warnings)) == warns


def test_a_peak_at_three_is_queried_without_a_position(tmp_path):
    table(tmp_path, "d.csv", hours(), kw=load(hours(), peak=3))
    assert "peaks at 03:00" in demand(tmp_path).warnings[0]


def test_a_zone_is_needed_far_from_greenwich_unless_the_times_have_theirs(tmp_path):
    table(tmp_path, "d.csv", hours(), kw=load(hours()))
    with pytest.raises(InputError, match=r'no time zone.*\n    timezone: "-10:00"'):
        demand(tmp_path, (21, -155), timezone=None)
    assert "taken as UTC" in demand(tmp_path, (48, -5), timezone=None).warnings[0]
    table(tmp_path, "d.csv", hours().tz_localize("Pacific/Honolulu"), kw=load(hours()))
    found = demand(tmp_path, (21, -155), timezone=None)
    assert (found.timezone, str(found.demand.time[0])) == ("-10:00", "2021-01-01T10:00:00")


def test_a_clock_of_the_wrong_kind_is_queried(tmp_path):
    time = hours(72, "2021-03-27")
    table(tmp_path, "d.csv", time, kw=load(time))
    assert "that the clocks of WET skip" in demand(tmp_path, timezone="WET").warnings[0]
    time = hours(72, "2021-10-30").tz_localize("UTC").tz_convert("WET").tz_localize(None)
    table(tmp_path, "d.csv", time, kw=load(time) + np.arange(72) % 2)
    assert "give the timezone by its name" in demand(tmp_path).warnings[0]


def test_a_unit_that_the_column_contradicts_is_queried(tmp_path):
    table(tmp_path, "d.csv", hours(), load_mw=load(hours()))
    assert "gives the unit kW, which was used" in demand(tmp_path, unit="kW").warnings[0]
    table(tmp_path, "d.csv", hours(), load_kwh=load(hours()))
    assert demand(tmp_path, unit="kW").warnings == ()  # which is the same, hour by hour


@pytest.mark.parametrize(
    ("time", "columns", "words"),
    [
        (hours(), {"load": 5}, "states no unit.*unit: kW"),
        (hours(), {"a_kw": 5, "b_kw": 6}, "several columns.*column: a_kw.*column: b_kw"),
        (hours(step="1D"), {"kwh": 5}, "24 hours apart.*plant.demand_mwh"),
        (hours(step="1D"), {f"H{n}": 5 for n in range(1, 25)}, "a column for each hour"),
        (hours(), {"kwh": np.arange(72) + 9}, "running total"),
        (hours(), {"kw": [5, -3] * 36}, "50% of the values are negative"),
        (hours(), {"kw": 0}, "no value is above zero"),
        (hours(720), {"kw": [4000, 4100] * 180 + [4.25, 4.5] * 180}, "Use one unit"),
        (hours(36).repeat(2), {"kw": [5, 9] * 36}, "36 times have two or more different"),
        (["North"] * 3, {"kw": 5}, "is not a time"),
    ],
)
def test_refusals(tmp_path, time, columns, words):
    table(tmp_path, "d.csv", time, **columns)
    with pytest.raises(InputError, match=f"(?s){words}"):
        demand(tmp_path)
