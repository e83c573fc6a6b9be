"""Every row of the record, carried to the plant."""

from dataclasses import dataclass, replace

import numpy as np

from reportgen.analysis.power.validation import with_correction
from reportgen.analysis.shelter.passage import Passage
from reportgen.analysis.shelter.row_ratios import row_ratios
from reportgen.analysis.study import Study
from reportgen.waves.periods import Conversion
from reportgen.waves.record import PERIODS, Record

BREAKING = 0.6  # the greatest Hs, as a share of the depth


@dataclass(frozen=True)
class PlantWaves:
    """The record as it would have been at the plant."""

    record: Record
    uncorrected: Record | None  # where `record` is corrected to a reference at the plant
    conversion: Conversion


def at_plant(study: Study, waves: PlantWaves | None) -> Study:
    """The study of the plant's waves, with any reference that stands there."""
    if waves is None:
        return study
    return study.replacing(
        record=waves.record,
        uncorrected=waves.uncorrected,
        reference=study.plant_reference,
        carried=waves.conversion,
    )


def carry(study: Study, passage: Passage) -> PlantWaves | None:
    """The record carried to the plant; None where the record is the plant's own."""
    if passage.transfer is None:
        return None
    states, (_start, depth), plant = study.states, passage.depths_m, study.site.plant
    if passage.swan:
        change = passage.swan.ratios(states, passage.depths_m)
    else:
        change = row_ratios(states, passage.transfer, passage.depths_m)
    hs = states.hs * change.hs
    own_depth = study.plant_depth_m
    unbroken = np.minimum(BREAKING * own_depth / np.maximum(hs, 1e-9), 1) if own_depth else 1
    values = {kind: states.others[kind] * change.te for kind in PERIODS if kind in states.others}
    values |= {
        "hs": hs * unbroken,
        "power": states.power * change.power * unbroken**2,
        "direction": change.direction_deg,
    }
    record = Record(
        study.record.kind,
        study.record.format,
        values,
        states.timeline.time if states.timeline else None,
        position=plant.position.pair if plant.position else None,
    )
    conversion = replace(study.conversion, depth_m=depth) if own_depth else study.conversion
    there = at_plant(study, PlantWaves(record, None, conversion))
    there = with_correction(there) if study.plant_reference else there
    return PlantWaves(there.record, there.uncorrected, conversion)
