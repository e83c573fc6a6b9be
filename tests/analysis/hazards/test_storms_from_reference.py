"""A daily model beside a buoy: whose storms a report gives, and whose position."""

from dataclasses import replace

import numpy as np
import pytest

from helpers import chapter_text, sea, study_of
from reportgen.analysis.hazards import access, extremes, storm_record
from reportgen.pipeline.assessment import analyse
from reportgen.render.contents import site_report

BUOY = sea(4, step_hours=6)
MODEL = BUOY.resample("D", on="time").mean().reset_index()
MODEL["hs"] *= np.random.default_rng(0).normal(0.85, 0.05, len(MODEL))
THERE = {"series": "b", "position": {"lat": 10.2, "lon": 20}, "depth_m": 70}


def report(buoy=BUOY, **reference):
    settings = {"position": {"lat": 10, "lon": 20}, "depth_m": 900, "devices": ["rm3"]}
    return analyse(study_of(MODEL, buoy, True, reference=THERE | reference, **settings))


@pytest.fixture(scope="module")
def corrected():
    return report(correct=True)


def test_storms_and_calms_are_those_of_the_buoy_alone(corrected):
    alone = study_of(BUOY)
    assert corrected.extremes.cautious_hs_m == extremes.estimate(alone).cautious_hs_m
    assert corrected.access.typical.share == access.windows(alone).typical.share
    assert corrected.contours.sea_state_hours == 6
    text = chapter_text(corrected, "decision")
    assert f"Seas have reached {BUOY.hs.max():.1f} m" in text
    assert "Both come from the reference's measurements" in text.replace("’", "'")
    assert "This chapter rests on the reference" in chapter_text(corrected, "extremes")


def test_a_corrected_record_is_placed_at_its_buoy(corrected):
    site = corrected.to_dict()["site"]
    assert (site["lat"], site["depth_m"], corrected.verdict.depth_m) == (10.2, 70, 70)
    facts = dict(site_report(corrected).facts)
    assert facts["Position of the reference"].startswith("10.2") and facts["Water depth"] == "70 m"


def test_a_buoy_of_heights_alone_gives_storms_and_an_uncorrected_record_keeps_its_place():
    results = report(BUOY[["time", "hs"]])
    assert (results.position, results.depth_m) == ((10, 20), 900)
    highest = results.extremes.storms[0]
    assert (highest.hs_m, highest.period_s, highest.power_kw_m) == (BUOY.hs.max(), None, None)
    assert 0.8 < results.extremes.power_without_storms_kw_m / results.resource.mean_power_kw_m < 1
    assert results.access and results.skipped["contours"].startswith("In the reference: Too few")
    assert "That is 22 km from the data" in chapter_text(results, "extremes")


def test_only_a_fine_measured_reference_stands_in_and_only_for_coarse_data():
    study = study_of(MODEL, BUOY, reference=THERE)
    assert storm_record.uses_reference(study)
    for other in (
        study_of(MODEL, BUOY, reference=THERE | {"measured": False}),
        study_of(MODEL, MODEL, reference=THERE),
        study_of(MODEL, BUOY[:400], reference=THERE),
        study_of(BUOY, BUOY, reference=THERE),
        replace(study, record=replace(study.record, measured=True)),
    ):
        assert not storm_record.uses_reference(other)
