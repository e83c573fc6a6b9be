"""One battery and diesel, run by a rule. Nothing here knows of money.

A surplus charges the battery, a shortfall discharges it, and diesel does the rest. No schedule
burns less diesel, even with foresight. The store ends the record as it began it.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from reportgen.waves.theory import Array, Indices, Mask


class Battery(NamedTuple):
    """A battery. `power` limits both charge and discharge, and `efficiency` applies to each."""

    power: float
    energy: float  # usable
    efficiency: float


@dataclass(frozen=True)
class Operation:
    """What happens in each hour."""

    diesel: Array
    spilt: Array
    discharge: Array  # to the grid; negative while the battery charges
    stored: Array  # at the end of the hour


@dataclass(frozen=True)
class Margins:
    """The diesel of all the hours, and how much of it one more unit of each thing would save."""

    diesel: float
    per_output: Array  # in each hour
    per_power: float
    per_energy: float


class _Runs(NamedTuple):
    """Hours in a row that all have a surplus, or all a shortfall."""

    taken: Array  # in each hour: as much of its surplus as the battery's power allows
    length: Indices
    is_short: Mask
    before: Array  # what the store holds as each run begins
    after: Array  # what it would hold at the end, if it had no limits


def dispatch(surplus: Array, battery: Battery) -> Operation:
    """`surplus` is each hour's output less its demand."""
    runs = _runs(surplus, battery)
    flow = runs.taken * np.repeat(_stored_share(runs.is_short, battery), runs.length)
    total = np.cumsum(flow)
    earlier = (total - flow)[np.cumsum(runs.length) - runs.length]
    stored = np.clip(total + np.repeat(runs.before - earlier, runs.length), 0, battery.energy)
    gain = np.diff(stored, prepend=runs.before[0])
    discharge = -np.where(gain > 0, gain / battery.efficiency, gain * battery.efficiency)
    left = surplus + discharge
    return Operation(np.maximum(-left, 0), np.maximum(left, 0), discharge, stored)


def margins(surplus: Array, battery: Battery) -> Margins:
    """The slopes of the diesel, which are the duals of the dispatch as a linear programme."""
    runs, efficiency = _runs(surplus, battery), battery.efficiency
    wanted = _empties_next(runs.after < 0, runs.after > battery.energy)
    # What a unit of energy saves if it passes through the battery, and if it cannot.
    worth: Array = np.where(wanted, np.where(runs.is_short, 1, efficiency**2), 0)
    through = np.repeat(worth, runs.length)
    beyond = np.flatnonzero(surplus != runs.taken)
    excess = surplus[beyond] - runs.taken[beyond]
    per_power = np.abs((excess < 0) - through[beyond]).sum()
    through[beyond] = excess < 0
    return Margins(
        diesel=-float(np.minimum(excess, 0).sum() + efficiency * np.minimum(runs.after, 0).sum()),
        per_output=through,
        per_power=float(per_power),
        per_energy=efficiency * int((wanted & ~np.roll(wanted, 1)).sum()),
    )


def _runs(surplus: Array, battery: Battery) -> _Runs:
    short, taken = surplus < 0, np.clip(surplus, -battery.power, battery.power)
    starts = np.flatnonzero(np.append(True, short[1:] != short[:-1]))
    gains = np.add.reduceat(taken, starts) * _stored_share(short[starts], battery)
    before = np.roll(_levels(gains, battery.energy), 1)
    return _Runs(taken, np.diff(starts, append=len(taken)), short[starts], before, before + gains)


def _stored_share(is_short: Mask, battery: Battery) -> Array:
    return np.where(is_short, 1 / battery.efficiency, battery.efficiency)


def _levels(gains: Array, energy: float) -> Array:
    """What the store holds after each of some gains, if it ends as it began.

    Any stretch of gains turns a level x into clip(x + gain, low, high). Joining stretches of
    doubling length gives that for every stretch from the start, with no loop over the gains.
    """
    gain, low, high = gains.copy(), np.zeros(len(gains)), np.full(len(gains), float(energy))
    step = 1
    while step < len(gains):
        ends = [bound[:-step] + gain[step:] for bound in (low, high)]
        low[step:], high[step:] = [np.minimum(np.maximum(e, low[step:]), high[step:]) for e in ends]
        gain[step:] = gain[step:] + gain[:-step]
        step *= 2
    start = high[-1] if gain[-1] > 0 else low[-1]
    return np.asarray(np.clip(start + gain, low, high))


def _empties_next(empties: Mask, fills: Mask) -> Mask:
    """Whether, from each run on and wrapping round, the store runs empty before it overflows."""
    events = np.flatnonzero(empties | fills)
    if not len(events):
        return empties
    following = np.searchsorted(events, np.arange(len(empties))) % len(events)
    return np.asarray(empties[events[following]])
