"""The order of the steps and their keys in the cache, both from what each step declares."""

from collections import deque
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field, fields, replace
from functools import partial
from graphlib import TopologicalSorter
from typing import Any

from reportgen.analysis.assembly import REPORTED
from reportgen.analysis.provenance import files_read
from reportgen.analysis.shelter.spot import as_sea
from reportgen.analysis.steps import SEA_INPUTS, SEA_SETTINGS, STEPS, Step
from reportgen.analysis.study import Study
from reportgen.caching.digests import digest
from reportgen.caching.store import PageStore
from reportgen.config.site import Site
from reportgen.errors import NotPossibleError
from reportgen.parallel import delegate
from reportgen.readers.site_files import INPUTS

_BY_NAME = {step.name: step for step in STEPS}
_NEEDS = {step.name: (*step.needs, *step.optional) for step in STEPS}
_OWN_INPUTS = {one.name for one in fields(Study)} - {"site", *SEA_INPUTS}


def step_keys(site: Site, parts: Mapping[str, str]) -> dict[str, str]:
    """The key of each step, given those of the inputs. It covers all that the step can see."""
    inputs = {**parts, **{name: parts[one.name] for one in INPUTS for name in one.fields}}
    inputs["sources"] = digest(parts)
    sea = digest(site.only(SEA_SETTINGS), inputs["record"], inputs["reference"], site.file_quirks)
    if site.shelter.depths:  # which may give the plant its depth
        sea = digest(sea, inputs["depths"], inputs["coastline"])
    keys: dict[str, str] = {}
    for name in TopologicalSorter(_NEEDS).static_order():
        step = _BY_NAME[name]
        given = [inputs[one] for one in step.inputs], [keys[need] for need in _NEEDS[name]]
        keys[name] = digest(name, sea, site.only(step.settings), given)
    return {_entry(name): key for name, key in keys.items()}


def input_settings(site: Site) -> dict[str, str]:
    """Keys of the inputs by their settings alone, which serve to compare a site with a scenario."""
    keys = {one.name: digest(site.only((*one.named_by, *one.settings))) for one in INPUTS}
    return keys | {"swan_runs": "", "area_runs": ""}


def setting_keys(site: Site) -> dict[str, str]:
    """Keys of the steps by their settings alone, to compare a site with a scenario."""
    return step_keys(site, input_settings(site))


def needed_by(name: str) -> set[str]:
    """The steps that must run before one, however far back."""
    return {step for need in _NEEDS[name] for step in (need, *needed_by(need))}


def _entry(step: str) -> str:
    """The part of the cache for a step, which may have the same name as an input."""
    return f"step {step}"


@dataclass
class Outcomes:
    """The result of each step that was possible, and the reason for each that was not."""

    found: dict[str, Any] = field(default_factory=dict)
    reasons: dict[str, str] = field(default_factory=dict)
    sea: Study | None = None  # with the sea states, once a step has needed them

    def shared_with(self, ours: Mapping[str, str], theirs: Mapping[str, str]) -> "Outcomes":
        """The outcomes that a scenario can reuse, given its site's `setting_keys` and its own."""
        same = {name for name in _NEEDS if ours[_entry(name)] == theirs[_entry(name)]}
        found = {name: self.found[name] for name in same & self.found.keys()}
        reasons = {name: self.reasons[name] for name in same & self.reasons.keys()}
        return Outcomes(found, reasons, self.sea)

    def load(self, store: PageStore, wanted: Sequence[str] = REPORTED) -> list[Step]:
        """Take what is wanted from the cache, and return the steps that are left to run."""
        due, seen, waiting = set(), set(wanted), deque(wanted)
        while waiting:
            if (name := waiting.popleft()) in self.found or name in self.reasons:
                continue
            match store.load(_entry(name)):
                case (result, None):
                    self.found[name] = result
                case (None, reason):
                    self.reasons[name] = reason
                case _:
                    due.add(name)
                    waiting.extend(set(_NEEDS[name]) - seen)
                    seen.update(_NEEDS[name])
        return [step for step in STEPS if step.name in due]

    def run(
        self, steps: list[Step], study: Study, store: PageStore, executor: Executor | None
    ) -> None:
        """Run each step once its needs are met, and keep its outcome.

        An executor is given those that stand alone. They are waited for when nothing else is ready.
        """
        self.sea = self.sea or as_sea(replace(study, site=study.site.only(SEA_SETTINGS)))
        sea = self.sea.only(self.sea.site, (), **{one: getattr(study, one) for one in _OWN_INPUTS})
        names, files = [step.name for step in steps], files_read(study)
        order = TopologicalSorter({name: set(_NEEDS[name]) & set(names) for name in names})
        order.prepare()

        def finish(name: str, work: Callable[[], Any]) -> None:
            try:
                self.found[name] = work()
            except NotPossibleError as error:
                self.reasons[name] = error.reason
            store.keep(_entry(name), (self.found.get(name), self.reasons.get(name)), files)
            order.done(name)

        ready: list[str] = []
        away: deque[tuple[str, Callable[[], Any]]] = deque()
        while order.is_active():
            if not (ready := sorted([*ready, *order.get_ready()], key=names.index)):
                finish(*away.popleft())
                continue
            step = _BY_NAME[ready.pop(0)]
            given = [self.found.get(need) for need in _NEEDS[step.name]]
            if reasons := [self.reasons[need] for need in step.needs if need in self.reasons]:
                finish(step.name, partial(_skip, reasons[0]))
            elif step.standalone:
                away.append((step.name, delegate(executor, partial(step.run, *given)).result))
            else:
                finish(step.name, partial(step.run, _declared(study.site, sea, step), *given))


def _skip(reason: str) -> None:
    raise NotPossibleError(reason)


def _declared(site: Site, sea: Study, step: Step) -> Study:
    """The study with no more in it than a step declares."""
    return sea.only(site.only((*SEA_SETTINGS, *step.settings)), _OWN_INPUTS - set(step.inputs))
