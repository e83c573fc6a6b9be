"""The dispatch and the sizing, against a hand calculation, the whole programme and PyPSA."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import whole_programme
from scipy.signal import lfilter

from reportgen.analysis.island.dispatch import Battery, dispatch, margins
from reportgen.analysis.island.sizing import Grid, Parts, Rules, Terms

PYPSA = Terms(Parts(300, 610, 167, 54), 300)


def test_a_surplus_charges_a_shortfall_discharges_and_the_store_ends_as_it_began():
    # The last hour stores 4 × 0.5 = 2, and the first 6 × 0.5 = 3, of which 2 fit. The 4 give 2.
    surplus, battery = np.array([10.0, -1, -8, 4]), Battery(power=6, energy=4, efficiency=0.5)
    run = dispatch(surplus, battery)
    assert run.stored == pytest.approx([4, 2, 0, 2])
    assert run.discharge == pytest.approx([-4, 1, 1, -4])
    assert run.diesel == pytest.approx([0, 0, 7, 0])
    assert run.spilt == pytest.approx([6, 0, 0, 0])
    found = margins(surplus, battery)
    assert found.diesel == pytest.approx(7)
    assert (found.per_power, found.per_energy) == (0, 0.5)
    assert list(found.per_output) == [0, 1, 1, 0]


def test_two_hours_by_hand():
    output = {"sun": np.array([1.0, 0]), "waves": np.array([0.2, 0.4])}
    grid = Grid(np.full(2, 100.0), output, Rules(efficiency=0.9, floor=0))
    mix = grid.cheapest(Terms(Parts(200, 1, 100, 50), 300))
    assert mix.sizes == pytest.approx([223.46, 0, 123.46, 111.11], abs=0.01)
    assert mix.cost_per_year == pytest.approx(62_593, abs=1)
    assert mix.value_per_mwh == pytest.approx({"sun": 45.6, "waves": 80.0}, abs=0.05)


def random_grid(seed, hours=120):
    random = np.random.default_rng(seed)
    wind, waves, cloud, use = lfilter([0.4], [1, -0.9], random.normal(size=(4, hours)))
    day = np.sin(2 * np.pi * np.arange(hours) / 24)
    demand = 10 ** random.uniform(1, 6) * (1 + 0.25 * day + 0.1 * np.tanh(use))
    output = {
        "sun": day.clip(0) / (1 + np.exp(cloud)),
        "wind": (0.35 + 0.4 * wind).clip(0, 1),
        "waves": (0.2 + 0.1 * wind + 0.1 * waves).clip(0, 1),
    }
    scale = demand.mean() * np.array([2, 2, 1, 4])
    existing = scale * random.uniform(size=4) * (random.uniform(size=4) < 0.4)
    room = np.where(random.uniform(size=4) < 0.3, 2 * scale * random.uniform(size=4), np.inf)
    costs = np.array(PYPSA.yearly_costs) * np.exp(random.normal(0, 0.7, 4))
    terms = Terms(
        Parts(*costs), random.uniform(150, 700), Parts(*existing), Parts(*existing + room)
    )
    return demand, output, terms


@pytest.mark.parametrize("seed", range(8))
def test_the_cutting_planes_find_the_whole_programme_s_optimum(seed):
    demand, output, terms = random_grid(seed)
    grid, plant = Grid(demand, output), demand.mean()
    today = replace(terms, most=terms.existing)
    for given, target, kw in [
        (today, 0, 0), (terms, 0, 0), (terms, 0, plant), (terms, 0.6, 0), (terms, 0.95, 0),
        (terms, 0.95, plant), (terms, 1, 0),
    ]:  # fmt: skip
        mix = grid.cheapest(given, target, {"waves": kw})
        expected = whole_programme.cheapest(demand, output, given, target, kw)
        assert (mix is None) == (expected is None)
        if mix is None:
            continue
        assert mix.cost_per_year == pytest.approx(expected, rel=1e-5, abs=0.01)
        burnt = grid.operate(mix, {"waves": kw}).diesel.sum() / demand.sum()
        assert burnt == pytest.approx(mix.diesel_share, abs=1e-7) and burnt < 1 - target + 1e-7
        if target == 0.95:  # the value is what a little more of the waves saves
            more = 1e-5 * plant
            saved = expected - whole_programme.cheapest(demand, output, given, target, kw + more)
            per_mwh = saved / (more * output["waves"].mean() * 8.766)
            assert mix.value_per_mwh["waves"] == pytest.approx(per_mwh, rel=0.01, abs=0.1)


@pytest.fixture(scope="module")
def farallones(islands):
    return grid_from(islands / "farallones-ready.csv")


def grid_from(path):
    rows = pd.read_csv(path)
    names = {"sun": "solar_per_kw", "wind": "wind_per_kw", "waves": "wave_per_kw"}
    return Grid(
        rows["demand_kw"].to_numpy(float), {n: rows[c].to_numpy() for n, c in names.items()}
    )


EXISTING = Parts(2000, 6000, 1000, 2000)


@pytest.mark.parametrize(
    ("terms", "target", "waves_kw", "sizes", "cost", "values"),
    [
        (replace(PYPSA, existing=EXISTING, most=EXISTING), 0, 0, EXISTING, 7863.4, (183.0, 75.9, 141.6)),
        (PYPSA, 0, 0, (3652, 3837, 0, 0), 11_761.0, (187.2, 179.1, 214.6)),
        (PYPSA, 0.8, 0, (14848, 5779, 7200, 28059), 13_418.4, (187.2, 179.1, 260.0)),
        (PYPSA, 0.95, 0, (23641, 6435, 9693, 66532), 16_909.5, (187.2, 179.1, 331.4)),
        (PYPSA, 0.95, 2860, (22630, 5307, 9202, 61970), 15_589.6, (187.2, 179.1, 281.5)),
        (PYPSA, 1, 0, (27986, 5647, 12682, 260284), 28_013.6, (187.2, 179.1, 288.3)),
    ],
)  # fmt: skip
def test_the_farallones_as_pypsa_sizes_them(
    farallones, terms, target, waves_kw, sizes, cost, values
):
    mix = farallones.cheapest(terms, target, {"waves": waves_kw})
    assert mix.cost_per_year == pytest.approx(1000 * cost, rel=1e-4)
    assert mix.sizes == pytest.approx(sizes, rel=0.02, abs=1)
    assert list(mix.value_per_mwh.values()) == pytest.approx(values, rel=0.01)
    assert mix.target_binds == bool(target)


def test_forbidding_wind_triples_the_value_at_the_farallones(farallones):
    mix = farallones.cheapest(replace(PYPSA, most=PYPSA.most._replace(wind=0)), 0.95)
    assert mix.value_per_mwh["waves"] == pytest.approx(1032, rel=0.01)


def test_oahu_as_pypsa_sizes_it(islands):
    mix = grid_from(islands / "oahu-ready.csv").cheapest(PYPSA, 0.95)
    assert mix.cost_per_year == pytest.approx(2_084_449_000, rel=1e-4)
    assert list(mix.value_per_mwh.values()) == pytest.approx([190.8, 219.8, 477.7], rel=0.01)
