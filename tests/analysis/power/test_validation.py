import pandas as pd
import pytest

from helpers import sea, study_of
from reportgen.analysis.power import validation
from reportgen.pipeline.assessment import analyse

BUOY = sea(6)


@pytest.fixture
def sydney(real, real_data):
    def results(zone):
        return real(
            "era5_netcdf/offshore_wave.nc", f"reference:\n  series: {real_data}/mhl_nsw/*\n{zone}"
        )

    return results


def test_the_sydney_pair(sydney):
    results = sydney('  timezone: "+10:00"')
    hs = results.validation.hs
    assert (hs.count, hs.bias, hs.rmse, hs.r) == pytest.approx(
        (7290, 0.284, 0.476, 0.851), rel=0.005
    )
    assert not any("time zone" in warning for warning in results.warnings)


def test_the_sydney_pair_without_its_time_zone(sydney):
    results = sydney("")
    assert results.validation.hs.r == pytest.approx(0.72, abs=0.005)
    assert any("time zone is probably wrong" in warning for warning in results.warnings)


def test_a_known_offset_by_hand():
    late = BUOY.assign(time=BUOY.time + pd.Timedelta(minutes=20))
    found = validation.compare(study_of(BUOY.assign(hs=BUOY.hs + 0.25), late))
    assert (found.hs.count, found.better_shift_hours) == (len(BUOY), None)
    assert (found.hs.bias, found.hs.rmse, found.hs.r, found.hs.scatter_index) == pytest.approx(
        (0.25, 0.25, 1, 0)
    )


def test_daily_means_run_from_their_time_stamp_on():
    daily = BUOY.resample("D", on="time").mean().reset_index()
    for series, reference in ((daily, BUOY), (BUOY, daily)):
        assert validation.compare(study_of(series, reference)).hs.rmse == pytest.approx(0, abs=1e-9)


def test_a_shifted_clock_is_found():
    local = BUOY.assign(time=BUOY.time + pd.Timedelta(hours=9))
    assert validation.compare(study_of(BUOY, local)).better_shift_hours == -9


def test_a_planted_bias_is_removed_on_held_out_years_and_throughout_the_report():
    model = BUOY.assign(hs=1.2 * BUOY.hs + 0.1, tp=0.95 * BUOY.tp)
    asked = {"series": "buoy.csv", "correct": True}
    results = analyse(study_of(model, BUOY[BUOY.time < "2005"], with_devices=True, reference=asked))
    truth = analyse(study_of(BUOY, with_devices=True))
    fixed = results.validation.correction
    assert results.validation.hs.bias > 0.4
    assert (fixed.held_out, fixed.hs.bias) == ("years", pytest.approx(0, abs=0.003))
    assert results.resource.mean_power_kw_m == pytest.approx(
        truth.resource.mean_power_kw_m, rel=0.005
    )
    assert results.verdict.lcoe_per_mwh == pytest.approx(truth.verdict.lcoe_per_mwh, rel=0.005)


def test_no_overlap_is_explained_and_the_rest_is_built():
    results = analyse(study_of(BUOY, sea(1, start="2020-01-01")))
    assert "overlap in 0 readings" in results.skipped["validation"]
    assert results.climate is not None


def test_confidence_rises_with_agreement_and_falls_without_it():
    long = sea(10.1, step_hours=6)
    for factor, confidence in ((1.02, "good"), (1.3, "low")):
        results = analyse(study_of(long.assign(hs=factor * long.hs), long[:3000]))
        assert results.verdict.confidence == confidence
    assert results.verdict.risks[0] == "biased"
