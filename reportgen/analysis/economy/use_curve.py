"""How much of its output a plant could sell to a small grid, if that output were more or less."""

from dataclasses import dataclass

import numpy as np

from reportgen.analysis.economy.surplus import Surplus
from reportgen.waves.theory import Array

_STEPS = np.linspace(0, 2, 201)  # times the first year's output


@dataclass(frozen=True)
class UseCurve:
    """A year's energy used against the energy made, for the whole plant, from zero upwards."""

    made_mwh: Array
    used_mwh: Array


def use_curve(surplus: Surplus, units: int, made_mwh: float, exact_at: Array) -> UseCurve:
    """At even steps, and at some more multiples of the first year's output."""
    factors = np.unique(np.append(_STEPS, exact_at).round(12))
    used = made_mwh * (1 - surplus.share(units))
    return UseCurve(made_mwh * factors, used * surplus.used_at(units, factors))
