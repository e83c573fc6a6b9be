import numpy as np
import pandas as pd
import pytest

from helpers import BUOY_44014, VIETNAM, chapter_text, sea, study_of
from reportgen.analysis.outlook import campaign
from reportgen.analysis.power import resource
from reportgen.pipeline.assessment import analyse
from reportgen.waves.calendar import MONTHS


def planned(frame, **settings):
    study = study_of(frame, campaign=settings)
    return campaign.plan(study, resource.measure(study), {})


def test_the_twelve_published_sample_sizes():
    spreads = [13.25, 11.01, 8.63, 7.01, 7.25, 6.65, 7.46, 7.99, 9.98, 10.80, 12.78, 13.78]
    sizes = [campaign.sample_size(sd, 3, 0.85, 0.05) for sd in spreads]
    assert sizes == [178, 123, 77, 51, 55, 47, 58, 66, 102, 119, 165, 192]


def test_cape_verde_from_its_monthly_table(example):
    months = example("cape-verde").campaign.months
    assert [month.days for month in months][::-1] == [23, 16, 10, 7, 7, 6, 8, 9, 13, 15, 21, 24]
    assert {month.hit_rate for month in months} == {None}


def test_nora10_in_july(example):
    months = example("nora10-hindcast").campaign.months
    assert (months[6].days, months[6].hit_rate) == (7, pytest.approx(0.67, abs=0.02))
    assert (months[0].days > 31, months[0].hit_rate) == (True, None)


def test_independent_readings_do_as_the_formula_implies():
    frame = sea(8).assign(tp=9.0)
    frame["hs"] = np.random.default_rng(1).uniform(1, 2, len(frame))
    assert planned(frame).hit_rates[0] > 0.97


def test_years_that_differ_set_a_floor_under_the_error():
    time = pd.date_range("2001", "2011", freq="12h", inclusive="left")
    hs = np.sqrt(np.where(time.year % 2, 1.3, 0.7))
    found = planned(pd.DataFrame({"time": time, "hs": hs, "te": 10.0}))
    errors = {(option.days, option.start_month): option.error_share for option in found.options}
    assert errors[30, "March"] == pytest.approx(0.3, abs=0.001)
    # 0.27 over all starts, not 0 from July; and t(0.95, 9) is 1.833.
    assert found.one_year.error_share == pytest.approx(0.27 * 1.833 / 1.645, abs=0.003)
    assert errors[730, "March"] == pytest.approx(0, abs=0.002)
    # Six months from a day in September hold 93 to 122 days of one year, and the rest of the next.
    # Their error is at most 0.3 × (122 - 61) / 183 = 0.1, inside the margin of a sixth.
    assert errors[183, "September"] == pytest.approx(0.09, abs=0.01)
    # That month is named, but half of all starts stay inside one year, and are out by 0.3.
    half_year = next(option for option in found.best_by_length if option.days == 183)
    assert half_year.start_month in ("September", "October")
    assert half_year.error_share == pytest.approx(0.3, abs=0.003)
    assert min(errors[30, month] for month in MONTHS) > 1 / 6


def test_an_impossible_margin_recommends_nothing():
    found = planned(sea(8), margin_kw_m=0.01)
    assert found.recommended is None
    assert found.one_year.error_kw_m > 0.01


def test_the_hit_rates_quoted_for_other_sites_are_those_of_five_long_records(example, real):
    found = [example(name) for name in ("nora10-hindcast", "portland-maine")]
    found += [real(files) for files in (BUOY_44014, VIETNAM, "era5_netcdf/offshore_wave.nc")]
    rates = np.ravel([results.campaign.hit_rates for results in found])
    assert campaign.Campaign.hit_rates_elsewhere == pytest.approx(
        (rates.min(), rates.max()), abs=0.005
    )


def test_no_campaign_starts_in_the_ice_though_a_frozen_sea_is_the_steadiest():
    frame = sea(8)
    winter = frame.time.dt.month <= 3
    frame.loc[winter, "hs"] = np.where(frame.time[winter].dt.hour < 6, 1.0, 0.0)
    results = analyse(study_of(frame, with_devices=True, devices=["rm3"]))
    found = results.campaign
    assert found.iced_months == ("January", "February", "March")
    assert found.shortest.name not in found.iced_months
    starts = {option.days: option.start_month for option in found.best_by_length}
    assert not {*starts.values()} & {*found.iced_months}
    assert starts[274] == "April"  # the only nine months without ice
    assert "often frozen in January, February and March" in chapter_text(results, "campaign")
    assert planned(sea(1)).iced_months == ()
