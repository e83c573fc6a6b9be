"""Which record shows the storms and the calms: the data, or else its measured reference."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

from reportgen.analysis.hazards import cyclones, extremes
from reportgen.analysis.hazards.cyclones import Cyclones
from reportgen.analysis.hazards.extremes import COARSEST_HOURS, Extremes, require_fine
from reportgen.analysis.study import Study
from reportgen.errors import NotPossibleError
from reportgen.waves.calendar import Timeline
from reportgen.words import _

T = TypeVar("T")


def uses_reference(study: Study) -> bool:
    """Whether the data is too coarse for storms, and a measured reference is not.

    Beside a model, a reference counts as measured unless the site file denies it.
    """
    reference, settings, timeline = study.reference, study.site.reference, study.heights[2]
    if reference is None or reference.time is None:
        return False
    if timeline and timeline.typical_step_hours <= COARSEST_HOURS:
        return False
    is_denied = settings is not None and settings.measured is False
    if not reference.measured and (study.record.measured or is_denied):
        return False
    try:
        require_fine(Timeline.of(reference.time))
    except NotPossibleError:
        return False
    return True


def _reference_study(study: Study) -> Study:
    assert study.reference
    depth = (study.site.reference and study.site.reference.depth_m) or study.site.depth_m
    return Study(study.site.model_copy(update={"depth_m": depth}), study.reference)


def on_storm_record(method: Callable[..., T]) -> Callable[..., T]:
    """A method of a study, made to work on whichever record shows the storms."""

    def run(study: Study, *rest: Any) -> T:
        if not uses_reference(study):
            return method(study, *rest)
        try:
            return method(_reference_study(study), *rest)
        except NotPossibleError as error:
            raise NotPossibleError(_("In the reference: {warning}", warning=error.reason)) from None

    return run


def estimate(study: Study) -> Extremes:
    """The extremes, from the record that shows the storms.

    If that is the reference, storms take the same share of the data's power as of its own.
    """
    if not uses_reference(study):
        return extremes.estimate(study)
    found = on_storm_record(extremes.estimate)(study)
    without = found.share_without_storms * study.states.mean(study.states.power)
    return replace(found, power_without_storms_kw_m=without)


def with_cyclones(
    study: Study, position: tuple[float, float] | None, storms: Extremes
) -> tuple[Extremes | None, Cyclones | None]:
    """What the tracks say of those storms, at the place of the record that shows them."""
    timeline = study.heights[2]
    if study.tracks and uses_reference(study):
        position = study.reference_position or position
        timeline = _reference_study(study).heights[2]
    return cyclones.identify(study.tracks, position, storms, timeline)
