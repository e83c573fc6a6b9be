"""A report gives the true reason for its choices, and takes no copy for a check."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from by_hand import FLOAT, case, heights

from helpers import chapter_text, index_page, page_one, sea, study_of
from reportgen.analysis.coast.group import compare_points
from reportgen.analysis.power import validation
from reportgen.devices.matrix import PowerMatrix
from reportgen.errors import NotPossibleError

MODEL = sea(1)
# In a sea of 2 m the Float works at 50% of its rating, and the Slow at 25%.
SLOW = replace(
    FLOAT,
    id="slow",
    name="Slow",
    matrix=PowerMatrix(FLOAT.matrix.hs_m, FLOAT.matrix.period_s, FLOAT.matrix.power_kw / 2),
)


@pytest.mark.parametrize(
    ("slow_depths", "float_depths", "costs", "reason"),
    [
        (None, (5, 20), {"slow": 4000, "float": 1000}, "Float is not designed for this depth"),
        ((40, 80), None, {"slow": 4000, "float": 1000}, "it suits the depth"),
        ((40, 80), (40, 80), {"slow": 400, "float": 1000}, "its energy costs less"),
        ((40, 80), (40, 80), {"slow": 4000}, "no cost is known for Float"),
    ],
)
def test_why_a_device_that_works_less_is_judged(slow_depths, float_depths, costs, reason):
    fleet = replace(SLOW, depth_m=slow_depths), replace(FLOAT, depth_m=float_depths)
    text = chapter_text(case(fleet=fleet, terms={"costs": costs}), "converters")
    assert f"Slow averages 25%, but is the one judged because {reason}." in text


def test_a_disputed_point_neither_leads_its_group_nor_makes_the_others_differ():
    buoy = heights(lambda time: 2 + np.sin(np.arange(len(time)) / 5) / 2)
    cape = case(buoy.assign(hs=1.5 * buoy.hs), reference=buoy, name="Cape")
    points = [cape, case(2.0, name="Bay"), case(2.0, name="Cove", cost=2000)]
    assert cape.verdict.outcome == "disputed"
    group = compare_points(cape.site, [point.to_dict() for point in points])
    assert [point.name for point in group.points] == ["Bay", "Cove", "Cape"]
    text = page_one(group)
    assert "The 2 points have the same wave power, 19.6 kW" in text
    assert "Energy would cost least at Bay, about 81.3" in text
    assert "with those whose data is partial or disputed last" in text
    assert "nor disputed, Bay has the most wave power" in index_page([points[1], cape])


@pytest.mark.parametrize(
    "copy",
    [
        MODEL,
        MODEL[500:2500:2],
        MODEL.round({"hs": 1}),
        MODEL.assign(hs=(MODEL.hs / 0.3048).round(1) * 0.3048),
        MODEL[["time", "hs"]],
        MODEL.assign(hs=MODEL.hs + (MODEL.index % 50 == 0)),
    ],
    ids=["same", "part", "rounded", "by way of feet", "heights alone", "a few edited"],
)
def test_a_copy_is_no_reference_and_corrects_nothing(copy):
    study = study_of(MODEL, copy, reference={"series": "copy.csv", "correct": True})
    with pytest.raises(NotPossibleError, match="same values as the wave data"):
        validation.compare(study)
    assert validation.with_correction(study) is study


@pytest.mark.parametrize(
    "derived",
    [
        MODEL.resample("D", on="time").mean().reset_index(),
        MODEL.assign(time=MODEL.time + pd.Timedelta(hours=3)),
        MODEL.assign(tp=MODEL.tp + 0.3),
    ],
    ids=["daily means", "another clock", "another period"],
)
def test_heights_that_come_from_the_series_confirm_nothing(derived):
    found = validation.compare(study_of(MODEL, derived))
    assert not found.agrees
    assert any("come from the wave data itself" in warning for warning in found.warnings)


def test_a_buoy_that_is_merely_very_close_confirms_it():
    noise = np.random.default_rng(1).normal(0, 0.05, len(MODEL))
    found = validation.compare(study_of(MODEL, MODEL.assign(hs=(MODEL.hs + noise).round(1))))
    assert (found.agrees, found.warnings) == (True, ())
