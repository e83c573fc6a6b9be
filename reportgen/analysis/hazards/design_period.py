"""The kind of wave period in which contours and limits on work are stated."""

import numpy as np

from reportgen.analysis.study import Study
from reportgen.waves.periods import period_basis
from reportgen.waves.theory import Array


def design_period(study: Study) -> tuple[str, Array, bool]:
    """The kind, its value in each row of the record, and whether it was converted from another.

    A row under ice or with no period has NaN. Tm01 becomes Tz, since load programs do not take it.
    """
    values = study.record.values
    if period_basis(values) is None:  # a reference may have heights alone
        return study.site.extremes.period or "tp", np.full(len(values["hs"]), np.nan), False
    states = study.states
    kind: str = study.site.extremes.period or {"tm01": "tz"}.get(states.basis, states.basis)
    converted = kind != states.basis and not states.has_own(kind)
    if converted:
        te = study.conversion.energy_period(values, states.basis)
        period = te / study.conversion.te_over[kind]
    else:
        period = values[kind]
    return kind, np.where((values["hs"] > 0) & (period > 0), period, np.nan), converted
