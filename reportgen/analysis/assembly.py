"""The results of the steps, put together."""

from collections.abc import Mapping, Sequence
from dataclasses import fields, replace
from typing import Any

from reportgen.analysis import scenarios
from reportgen.analysis.chapters import TITLES, steps_of
from reportgen.analysis.economy.doubts import device_warnings
from reportgen.analysis.results import Results
from reportgen.analysis.steps import STEPS
from reportgen.config.site import Site

_FIELDS = [field.name for field in fields(Results) if field.name in {s.name for s in STEPS}]
REPORTED = (*_FIELDS, "doubts")  # the remaining steps only feed these


def assemble(
    site: Site,
    found: Mapping[str, Any],
    reasons: Mapping[str, str],
    of_scenarios: Sequence[Mapping[str, Any]] = (),
) -> Results:
    """Put the results of the steps together.

    `found` has the result of each step that was possible, and `reasons` explains the rest.
    `of_scenarios` has a mapping like `found` for each of the site's scenarios.
    """
    parts = {name: found[name] for name in _FIELDS if name in found}
    printed = [name for chapter in TITLES for name in steps_of(chapter)]
    skipped = {name: reasons[name] for name in printed if name in reasons}
    about_inputs, about_costs, notices = found["doubts"]
    about_devices = tuple(device_warnings(found.get("devices", {})))
    provenance, others, said = found["provenance"], {}, (*about_inputs, *about_costs)
    for one, theirs in zip(site.scenarios, of_scenarios, strict=True):
        others[one.id] = scenarios.of_steps(site, one, theirs)
        about_inputs += (*scenarios.own_warnings(one.name, theirs["doubts"][0], said),)
        about_devices += (*scenarios.own_warnings(one.name, theirs["doubts"][1], said),)
        files = dict.fromkeys((*provenance.inputs, *theirs["provenance"].inputs))
        provenance = replace(provenance, inputs=tuple(files))
    asked = {
        "validation": site.reference, "at_plant": site.plant.position, "nearshore": site.nearshore,
        "island": site.island,
    }  # fmt: skip
    about_data = (
        *(text for part in parts.values() for text in getattr(part, "warnings", ())),
        *(  # what the site file asked for, and did not get
            skipped[name] for name, block in asked.items() if block and name in skipped
        ),
        *about_inputs,
    )
    return replace(
        Results(site, **parts),
        provenance=provenance.with_settings_of(site),
        scenarios=others,
        skipped=skipped,
        warnings=(*about_data, *about_costs, *about_devices, *notices),
        data_warnings=about_data,
        cost_warnings=about_costs,
        notices=notices,
    )
