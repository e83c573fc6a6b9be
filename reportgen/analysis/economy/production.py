"""What each converter would produce, row by row. Nothing here knows of money or of a plant."""

from dataclasses import dataclass

import numpy as np

from reportgen.analysis.economy.exceedance import OutputError, output_error
from reportgen.analysis.economy.waiting import Waiting, Waits
from reportgen.analysis.economy.yields import Exposure, Yield, device_yield
from reportgen.analysis.power.recent import recent_years
from reportgen.analysis.power.uncertainty import Budget, budget
from reportgen.analysis.stats.annual import annual_means
from reportgen.analysis.study import Study
from reportgen.config.methods import Losses
from reportgen.waves.states import SeaStates
from reportgen.waves.theory import Array, Indices


@dataclass(frozen=True)
class Production:
    """One unit of a device."""

    summary: Yield
    output_kw: Array  # in each row of the sea states, before losses
    kept: float  # the share of the output that is left after losses
    waiting: tuple[Waiting, ...]
    error: OutputError | None  # None without an output, and for one sea state, which is no mean
    recent_share: float | None = None  # the recent years' output over the whole record's


def of_devices(
    study: Study, states: SeaStates, depth_m: float | None, errors: Budget | None = None
) -> dict[str, Production]:
    """Each of a study's devices in some sea states, by id."""
    waits, errors = Waits(study, states), errors or budget(study)
    matrix_error = study.site.uncertainty.matrix
    years = recent_years(study.annual_power) if study.annual_power else None

    def produce(exposure: Exposure) -> Production:
        waiting = waits.losses(exposure.output_kw())
        kept = share_kept(study.site.economics.losses, waiting)
        summary = device_yield(exposure, depth_m, kept)
        has_mean = summary.produces and study.record.kind != "sea_state"
        error = output_error(exposure, errors).with_matrix(matrix_error) if has_mean else None
        recent = _recent_share(exposure, years) if has_mean else None
        return Production(summary, exposure.output_kw(), kept, waiting, error, recent)

    lookup = study.site.converters.lookup
    return {device.id: produce(Exposure(device, states, lookup)) for device in study.devices}


def _recent_share(exposure: Exposure, years: Indices | None) -> float | None:
    states, output = exposure.states, exposure.output_kw()
    if years is None or states.timeline is None:
        return None
    annual = annual_means(states.timeline, output)
    recent = annual.mean[annual.counts & np.isin(annual.years, years)]
    return float(recent.mean()) / states.mean(output) if len(recent) else None


def share_kept(losses: Losses, waiting: tuple[Waiting, ...]) -> float:
    """The share of the output that is left after losses, in the first year."""
    kept = (1 - losses.downtime) * (1 - losses.electrical) * (1 - losses.array)
    return kept * (1 - waiting[0].loss) if waiting and not losses.states_downtime else kept
