"""How much of the power reaches the coast: along a depth profile, or from SWAN's results."""

from dataclasses import dataclass

import numpy as np

from reportgen.analysis.ratios import by_settings
from reportgen.analysis.shore.transect import Transect, follow
from reportgen.analysis.study import Study
from reportgen.errors import NotPossibleError, not_possible
from reportgen.waves.periods import period_basis
from reportgen.waves.record import Record
from reportgen.waves.states import SeaStates
from reportgen.waves.theory import Array, wave_power
from reportgen.words import Message, _


@dataclass(frozen=True)
class SwanPoints:
    """One SWAN run's points, the deepest first."""

    depth_m: Array
    """The depth at each point."""
    hs_m: Array
    """The significant wave height at each point."""
    power_kw_m: Array
    """The wave power at each point."""
    period_basis: str
    """The kind of period that was read from the table: `te`, `tp`, `tz` or `tm01`."""
    left_out: int
    """The number of points that are dry, or lack a height or a period."""
    own_transport: bool = False
    """Whether the power is SWAN's own, and not worked out from a height and a period."""


@dataclass(frozen=True)
class Nearshore:
    """The waves near the shore: along a depth profile, from a SWAN table, or both."""

    profile: Transect | None
    swan: SwanPoints | None
    warnings: tuple[str, ...]
    """The warnings about the profile and the SWAN table."""


def transform(study: Study) -> Nearshore:
    """Follow whichever routes the site file gives."""
    settings, problems = study.site.nearshore, list(study.nearshore_problems)
    if settings is None:
        raise not_possible(
            "No depth profile is given. A profile, or results of the SWAN model, would show "
            "how much power reaches the coast."
        )
    transect = follow(study, study.profile, settings, problems) if study.profile else None
    swan = _swan(study, study.swan, problems) if study.swan else None
    if settings.converter_depth_m and not (transect and transect.converter_states):
        problems.append(
            _(
                "The converters are assessed in the offshore seas, not at {depth:g} m.",
                depth=settings.converter_depth_m,
            )
        )
    if transect is None and swan is None:
        raise NotPossibleError(Message("{problems:sentences}", {"problems": problems}))
    return Nearshore(transect, swan, tuple(problems))


def converter_site(study: Study, found: Nearshore | None) -> tuple[SeaStates, float | None]:
    """The sea states and the depth in which converters are assessed."""
    if found and found.profile and found.profile.converter_states:
        return found.profile.converter_states, found.profile.converter_depth_m
    plant = study.site.plant
    return study.states, study.plant_depth_m or (None if plant.position else study.data_depth_m)


def _swan(study: Study, record: Record, problems: list[str]) -> SwanPoints | None:
    values, basis = record.values, period_basis(record.values)
    if basis is None or "depth" not in values:
        problems.append(_("The SWAN table needs a depth and a period: add DEPTH and TMM10 to it."))
        return None
    wet = (values["depth"] > 0) & (values["hs"] > 0) & np.isfinite(values[basis])
    if wet.sum() < 2:
        problems.append(_("The SWAN table has fewer than two wet points with waves."))
        return None
    rows = np.flatnonzero(wet)[np.argsort(-values["depth"][wet], kind="stable")]
    depth, hs = values["depth"][rows], values["hs"][rows]
    conversion = by_settings(study.site, values, basis)
    water = conversion.water
    for name, to_watts in (("transport_w_m", 1), ("transport_m3_s", water.density * water.gravity)):
        if name in values and np.isfinite(values[name][rows]).all():
            power = values[name][rows] * to_watts / 1000
            return SwanPoints(depth, hs, power, basis, int((~wet).sum()), own_transport=True)
    power = wave_power(hs, conversion.energy_period(values, basis)[rows], depth, water)
    return SwanPoints(depth, hs, power, basis, int((~wet).sum()))
