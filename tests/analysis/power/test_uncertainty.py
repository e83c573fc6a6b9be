from dataclasses import replace

import numpy as np
import pytest
from by_hand import FLOAT, KW_M, LCOE, case, heights, steady, yearly

import reportgen
from helpers import SITES, chapter_text, page_one, sea, study_of, write
from reportgen.analysis.economy import ranking
from reportgen.analysis.power import resource
from reportgen.analysis.power.uncertainty import budget
from reportgen.analysis.power.validation import with_correction
from reportgen.devices.matrix import PowerMatrix
from reportgen.pipeline.assessment import read_study


def powers(values):
    return yearly(np.sqrt(np.array(values) / KW_M))


TEN = powers([18, 22] * 5)  # s / √n is a thirtieth of the mean, and they show no persistence
LENGTH = 1.8331 / 1.645 / 30  # with t(0.95, 9)
JUMP = powers([19, 21] * 4 + [29, 31] * 4)


def test_the_terms_add_in_quadrature():
    frame = TEN.assign(tp=10 / 0.83).drop(columns="te")
    found = resource.measure(study_of(frame))
    total = np.linalg.norm([LENGTH, 0.045, 0.15])
    assert found.uncertainty.terms == pytest.approx(
        {"source": 0.15, "period": 0.045, "length": LENGTH}, rel=1e-4
    )
    assert found.uncertainty.total_share == pytest.approx(total, rel=1e-4)
    assert found.plausible_kw_m == pytest.approx(
        20 * (1 + 1.645 * total * np.array([-1, 1])), rel=1e-3
    )


def test_a_step_is_counted_once():
    """About the two levels s is √(16 / 14), and t is for 14, and half the step is 5 of 25."""
    found = budget(study_of(JUMP))
    assert (found.length_share, found.step_share) == pytest.approx(
        ((16 / 14) ** 0.5 / 100 * 1.7613 / 1.645, 0.2), rel=1e-4
    )
    assert found.largest == "step"


@pytest.mark.parametrize(
    ("values", "expected"),
    [([20], 0.15), ([20, 20], 0.106), ([18, 20, 22], 0.1 * 0.6856 * 2.920 / 1.645)],
)
def test_few_years_cannot_show_their_own_spread(values, expected):
    """For three, r = 1/6 and F = 1.2407, so that √(2 F / (3 (3 − F))) = 0.6856."""
    assert budget(study_of(powers(values))).length_share == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize(
    ("buoy", "confidence", "is_lowered"),
    [
        (0.114, "good", False),
        (0.115, "moderate", True),
        (0.196, "moderate", True),
        (0.197, "low", True),
    ],
)
def test_a_large_budget_lowers_the_confidence(buoy, confidence, is_lowered):
    """Beside 3.71 %, 11.41 % makes 12 % and 19.65 % makes 20 %."""
    results = case(TEN, measured=True, uncertainty={"buoy": buoy})
    assert results.verdict.confidence == confidence
    assert ("The mean power is known only to within" in page_one(results)) == is_lowered


MODEL = sea(4, step_hours=6)


def buoy_of(by_year, frame=MODEL):
    """The model is too high in power by a factor for each year, and a little noisy."""
    noise = np.exp(np.random.default_rng(1).normal(-0.0025, 0.05, len(frame)))
    factor = np.asarray(by_year)[frame.index * 6 // 8766]
    return frame.assign(hs=frame.hs * noise / np.sqrt(factor))


@pytest.mark.parametrize(
    ("buoy", "settings", "kind", "share"),
    [
        (buoy_of([1.1, 0.9, 1.1, 0.9]), {}, "checked", np.hypot(0.1, 0.03)),
        (buoy_of([1.2] * 4), {}, "checked", np.hypot(0.2, 0.03)),
        (buoy_of([1.0] * 4)[:1461], {}, "checked", np.hypot(0.057, 0.03)),
        (buoy_of([1.0] * 4)[:400], {}, "model", 0.15),
        (buoy_of([1.25] * 4)[:900], {}, "doubted", 0.25),
        (buoy_of([1.0] * 4), {"measured": False}, "model", 0.15),
        (MODEL, {}, "model", 0.15),
    ],
)
def test_only_a_sound_check_shrinks_the_model_s_term(buoy, settings, kind, share):
    found = budget(study_of(MODEL, buoy, reference={"series": "b"} | settings))
    assert (found.source, found.source_share) == (kind, pytest.approx(share, abs=0.008))


def test_a_correction_is_scored_on_years_that_it_has_not_seen():
    """Each year is 10 % off the mean of four, and so 13 % off that of the other three."""
    reference = {"series": "b", "correct": True}
    study = study_of(
        MODEL, buoy_of([1.32, 1.08, 1.32, 1.08]), reference=reference, uncertainty={"buoy": 0}
    )
    assert budget(with_correction(study)).source_share == pytest.approx(0.133, abs=0.012)


def test_the_budget_reaches_a_converter_s_life_and_cost():
    """The Float follows Hs, so 10 % in power is 5.02 % in output, over both ends of the range."""
    results = case(steady(), uncertainty={"model": 0.1})
    found = results.devices["float"]
    margin = 1.2816 * 0.0502
    assert found.lifetime_p50_net_mwh == pytest.approx(36 * 8.766)
    assert found.lifetime_p90_net_mwh == pytest.approx(36 * 8.766 * (1 - margin), rel=2e-4)
    expected = LCOE / (1 + margin), LCOE / (1 - margin)
    assert results.verdict.lcoe_range_per_mwh == pytest.approx(expected, rel=2e-4)


def test_a_life_has_the_luck_of_its_own_years_too():
    """Heights of 1.8 and 2.2 m have s = 10.54 %. Ten years are known, and twenty are to come."""
    found = case(yearly([1.8, 2.2] * 5)).devices["float"]
    share = 1 - 1.2816 * 0.1054 * 1.8331 / 1.645 * (1 / 10 + 1 / 20) ** 0.5
    assert found.lifetime_p90_net_mwh / found.lifetime_p50_net_mwh == pytest.approx(share, abs=1e-4)


def test_a_converted_period_is_in_doubt_only_for_a_matrix_that_needs_it():
    by_period = PowerMatrix(
        np.array([0.0, 4]), np.array([5.0, 15]), np.array([[25.0, 75], [25, 75]])
    )
    fleet = (
        replace(FLOAT, matrix=by_period),
        replace(FLOAT, id="peak", matrix=by_period, period="tp"),
    )
    found = case(heights(2.0, 3, 24).rename(columns={"te": "tp"}), fleet=fleet).devices
    errors = found["float"].uncertainty_share, found["peak"].uncertainty_share
    assert errors == pytest.approx((0.045, 0), abs=1e-6)


def test_output_that_would_be_spilt_does_not_move_the_cost():
    plant = {"demand_mwh": 100, "units": 10}
    assert (
        case(steady(), uncertainty={"model": 0.1}, plant=plant).verdict.lcoe_range_per_mwh is None
    )


def test_the_report_names_the_largest_term_and_its_remedy():
    text = chapter_text(case(TEN, uncertainty={}), "data")
    assert "is known to within 25%, with 90% confidence" in text
    assert "The largest term is the wave model, at an assumed 15.0%" in text
    assert "Without that term the mean would be known to within 6%" in text


def test_page_one_tells_of_a_jump():
    results = case(JUMP, measured=True, tariff=200)
    assert (results.verdict.confidence, results.verdict.next_step) == ("low", "explain_step")
    assert "The record jumps in 2009, from 20.0 to 30.0 kW/m" in chapter_text(results, "decision")
    assert "Since 2009: 30.0 kW/m" in page_one(results)


def test_p90_of_aquabuoy_on_nora10(tmp_path):
    text = f"name: A\nwaves: {{series: {SITES}/data/nora10.csv.gz, direction_convention: from}}\n"
    text += "devices: [aquabuoy]\neconomics: {losses: {downtime: 0.05}}"
    study = read_study(reportgen.load_site(write(tmp_path / "a.yml", text)))
    found = ranking.compare(study, study.states, None)["aquabuoy"]
    assert found.p90_net_mwh == pytest.approx(391.0, abs=0.05)


def test_the_range_of_sydney_s_model_includes_the_buoy(real_data, tmp_path):
    text = f"name: A\nwaves: {{series: {real_data}/era5_netcdf/offshore_wave.nc}}"
    study = read_study(reportgen.load_site(write(tmp_path / "a.yml", text)))
    time, values = study.record.time, study.record.values
    rows = (time >= np.datetime64("1992")) & (time < np.datetime64("2015"))
    cut = replace(study.record, time=time[rows], values={k: v[rows] for k, v in values.items()})
    low, high = resource.measure(replace(study, record=cut)).plausible_kw_m
    assert low < 13.4 < high < 2 * low


def test_lost_winters_count_as_the_few_years_that_have_them():
    frame = yearly([2.0] * 12)
    frame = frame[(frame.time.dt.year < 2003) | frame.time.dt.month.between(3, 11)]
    assert budget(study_of(frame)).length_share == pytest.approx(0.15 / 2**0.5)


def test_a_model_cannot_fault_a_buoy():
    study = study_of(MODEL, buoy_of([1.25] * 4), reference={"series": "b"})
    study = replace(study, record=replace(study.record, measured=True))
    assert budget(study).source_share == 0.03
    two_buoys = replace(study, reference=replace(study.reference, measured=True))
    assert budget(two_buoys).source_share == pytest.approx(0.25, abs=0.01)


def test_a_falling_record_gives_no_odds_for_the_future():
    text = page_one(case(powers(np.linspace(30, 20, 14) + [0.3, -0.3] * 7)))
    assert "The record is not steady" in text
    assert "with 90% confidence" not in text
    assert "with 90% confidence" in page_one(case(TEN))


def test_years_that_come_in_runs_count_for_less():
    """The same 24 values, by turns and in runs of four."""
    turns, runs = (budget(study_of(powers(v))) for v in ([18, 22] * 12, ([18] * 4 + [22] * 4) * 3))
    assert runs.length_share / turns.length_share == pytest.approx(1.88, abs=0.05)  # √3.1 × 1.07


def test_page_one_does_not_move_a_buoy_s_power_towards_a_model_s():
    model = buoy_of([1.25] * 4)
    assert "A reference record suggests" in page_one(case(MODEL, reference=model))
    assert "record suggests" not in page_one(case(MODEL, reference=model, measured=True))
