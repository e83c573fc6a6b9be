"""The island's grid as one linear programme, with unknowns for every hour."""

import numpy as np
from scipy import sparse
from scipy.optimize import linprog


def solve(demand, output, terms, target, floor, least, waves_kw=0.0, efficiency=0.95):
    """The least yearly cost, or None. The unknowns are four sizes, and then each hour's diesel,
    charge, discharge and store.
    """
    hours = len(demand)
    eye, none = sparse.identity(hours), sparse.csr_matrix((hours, hours))
    ones, zeros = np.ones(hours), np.zeros(hours)

    def row(sun=zeros, wind=zeros, power=zeros, energy=zeros, hourly=()):
        return sparse.hstack(
            [sparse.csr_matrix(np.column_stack([sun, wind, power, energy])), *hourly]
        )

    burnt = np.concatenate([np.zeros(4), ones, np.zeros(3 * hours)])
    limits = [
        (row(-output["sun"], -output["wind"], hourly=[-eye, eye, -eye, none]),
         waves_kw * output["waves"] - demand),
        (row(power=-ones, hourly=[none, eye, none, none]), zeros),
        (row(power=-ones, hourly=[none, none, eye, none]), zeros),
        (row(energy=-ones, hourly=[none, none, none, eye]), zeros),
        (sparse.csr_matrix(burnt), [(1 - target) * demand.sum()]),
    ]  # fmt: skip
    before = sparse.csr_matrix(np.roll(np.identity(hours), -1, axis=1))
    store = row(hourly=[none, -efficiency * eye, eye / efficiency, eye - before])
    costs = burnt * terms.diesel_per_mwh / 1000 * 8766 / hours
    costs[:4] = terms.yearly_costs
    if (np.array(least) > terms.most).any():
        return None
    bounds = [*zip(least, terms.most, strict=True), *((floor * kw, None) for kw in demand)]
    found = linprog(
        costs,
        sparse.vstack([left for left, _ in limits]),
        np.concatenate([right for _, right in limits]),
        store,
        zeros,
        bounds + [(0, None)] * (3 * hours),
    )
    assert found.status in (0, 2)
    return found.fun - np.dot(terms.yearly_costs, terms.existing) if found.success else None


def cheapest(demand, output, terms, target, waves_kw=0.0):
    """With the engines at 30 % or more, or with a battery that carries the peak for half an hour."""
    reserve = np.maximum(terms.existing, [0, 0, demand.max(), demand.max() / 2 / 0.95])
    costs = [
        solve(demand, output, terms, target, floor, least, waves_kw)
        for floor, least in ((0.3, terms.existing), (0, reserve))
    ]
    return min((cost for cost in costs if cost is not None), default=None)
