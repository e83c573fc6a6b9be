"""Score every promise that a record can test."""

from collections.abc import Callable, Iterable, Iterator

from benchmarks.replay import campaigns, promises
from benchmarks.replay.history import Fit, History, cut, taken_as_true, unchecked
from benchmarks.replay.scores import Score
from reportgen.analysis.study import Study
from reportgen.errors import NotPossibleError
from reportgen.waves.states import period_basis

Check = Callable[[Fit], Iterator[Score]]
ALONE: tuple[Check, ...] = (
    promises.mean_power,
    promises.output,
    promises.months,
    campaigns.alone,
    promises.outlook,
    promises.storms,
    promises.steps,
)
PAIRED: tuple[Check, ...] = (promises.source, campaigns.tied)


def score(history: History, years: int, checks: Iterable[Check]) -> list[Score]:
    """Fit on each block of years. An analysis that declines has promised nothing."""
    scores = []
    for fit in history.fits(years):
        for check in checks:
            try:
                scores.extend(check(fit))
            except NotPossibleError:
                continue
    return scores


def own_history(study: Study) -> History:
    """The history on which a record is held to its own other years."""
    return History(taken_as_true(unchecked(study)))


def shared_history(study: Study) -> History | None:
    """The years that a record shares with its reference, if one is measured and one a model."""
    record, reference = study.record, study.reference
    if reference is None or period_basis(reference.values) is None:
        return None
    if reference.measured if record.measured else study.site.reference.measured is False:
        return None
    first = max(record.time[0], reference.time[0]).item().year
    last = min(record.time[-1], reference.time[-1]).item().year
    return History(cut(study, first, last)) if first < last else None


def replay(study: Study, years: int) -> list[Score]:
    """All the scores of one record."""
    scores = [*promises.energy_period(unchecked(study))]
    scores += score(own_history(study), years, ALONE)
    if shared := shared_history(study):
        scores += score(shared, years, PAIRED)
    return scores
