"""A device and terms simple enough to work every figure by hand. They rely on no default.

The Float makes 25 kW for each metre of Hs, up to its rated 100 kW at 4 m, at any Te from 6 to 14 s.
In a sea of 2 m it makes 50 kW, and losses leave 0.9 × 0.8 of that: 36 kW, or 3.156 MWh a year for
each kW. A kW of device costs 1,000, and 1,500 installed. Logistics add 150 at the start, upkeep is
60 a year, and removal 150 at the end. At 10% over 20 years that is 2,183 for 26.87 MWh: 81.26 a MWh.

The Twin works as hard as the Float, but has RM3's rating and cost curve. SAM's costs for RM3 hold
for it, at a net capacity factor of 0.36 in place of 0.30: for 100 units, 987.8 / 1.2 = 823.2 a MWh.
"""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from helpers import record_of
from reportgen.analysis.study import Study
from reportgen.config.site import Site
from reportgen.devices.device import Device
from reportgen.devices.matrix import PowerMatrix
from reportgen.pipeline.assessment import analyse
from reportgen.readers.inputs import read_waves

KW_M = 1025 * 9.81**2 / (64 * np.pi) * 10 / 1000  # deep-water power of Hs = 1 m and Te = 10 s
ANNUITY = sum(1.1**-year for year in range(1, 21))
MWH_PER_KW = 0.36 * 8.766
PRESENT_COST = 1650 + 60 * ANNUITY + 150 / 1.1**20
LCOE = PRESENT_COST / (MWH_PER_KW * ANNUITY)

FLOAT = Device(
    id="float",
    name="Float",
    matrix=PowerMatrix(np.array([0.0, 4]), np.array([6.0, 14]), np.array([[0.0, 0], [100, 100]])),
    period="te",
    rated_kw=100,
    depth_m=(40, 80),
)
TWIN = replace(
    FLOAT,
    id="twin",
    name="Twin",
    matrix=PowerMatrix(np.array([0.0, 4]), np.array([6.0, 14]), np.array([[0.0, 0], [286, 286]])),
    rated_kw=286,
    cost_curve="rm3",
)
TWIN_LCOE = {1: 6900.2 / 1.2, 10: 1652.5 / 1.2, 50: 1081.6 / 1.2, 100: 987.8 / 1.2}  # by units
TERMS = {
    "interest_rate": 0.1,
    "lifetime_years": 20,
    "losses": {"downtime": 0.1, "electrical": 0.2},
    "capital": {"installation": 0.5}
    | dict.fromkeys(("replacement", "cabling", "grid", "licensing", "components"), 0),
    "logistics": 0.1,
    "maintenance": 0.04,
    "decommissioning": 0.1,
}
WIDE = {"per_kw": 1000, "range_per_kw": [500, 1500]}  # eight draws in ten lie from 600 to 1,400


def heights(hs, years=1, step_hours=6):
    """Whole years from 2001 at Te = 10 s. `hs` is a height, or a function of the times."""
    time = pd.date_range("2001", str(2001 + years), freq=f"{step_hours}h", inclusive="left")
    return pd.DataFrame({"time": time, "hs": hs(time) if callable(hs) else hs, "te": 10.0})


def yearly(values, step_hours=24):
    """A record that keeps each height for one year."""
    return heights(lambda time: np.asarray(values)[time.year - 2001], len(values), step_hours)


def steady(hs=2.0, years=3):
    """The least record that shows its years to be alike. Daily rows show no wait for weather."""
    return heights(hs, years, 24)


def by_turns(years=1):
    """Half of each day has 1 m and half 3 m, in which the Float's net output is 18 and 54 kW."""
    return heights(lambda time: np.where(time.hour < 12, 1.0, 3.0), years)


def case(
    waves=2.0,
    *,
    tariff=None,
    cost=1000,
    rival=None,
    reference=None,
    measured=False,
    fleet=(FLOAT,),
    terms=None,
    series=None,
    **settings,
):
    """The results for the Float in 60 m of water: in a record, a table's file or one height.

    `rival` is the cost of a second device, the Raft, which is the same but needs shallower water.
    `fleet` stands in for the Float, and `terms` are changes to the economics. `series` are the island's.
    """
    is_record = isinstance(waves, pd.DataFrame)
    if is_record:
        source = {"series": "waves.csv"}
    elif isinstance(waves, Path):
        source = {"scatter": str(waves)}
    else:
        source = {"sea_state": {"hs_m": waves, "te_s": 10}}
    costs = {id: value for id, value in (("float", cost), ("raft", rival)) if value}
    site = {
        "name": "Bay",
        "depth_m": 60,
        "waves": source,
        "physics": {"deep_water": True},
        "uncertainty": {"model": 0, "buoy": 0},
        "economics": TERMS | {"tariff_per_mwh": tariff, "costs": costs} | (terms or {}),
    }
    site = Site.model_validate(site | settings)
    raft = replace(FLOAT, id="raft", name="Raft", depth_m=(10, 30))
    return analyse(
        Study(
            site,
            replace(record_of(waves), measured=measured) if is_record else read_waves(site),
            devices=(*fleet, raft) if rival else fleet,
            reference=None if reference is None else record_of(reference),
            island=series,
        )
    )


def twin_case(waves=2.0, *, terms=None, **settings):
    """The results for the Twin, on the terms of SAM's costs: 50 m of water and interest of 12%."""
    defaults = {"cost": None, "fleet": (TWIN,), "depth_m": 50}
    return case(waves, terms={"interest_rate": 0.12} | (terms or {}), **defaults | settings)


QUOTE = {"device": "float", "investment": 500_000, "upkeep_per_year": 15_000}


def quoted(tariff=330, finance=None, waves=2.0, units=1, quote=None, terms=None, **settings):
    """One Float of 100 kW at a net capacity factor of 0.30: 5,000 a kW, with upkeep of 150."""
    terms = {
        "losses": {"downtime": 0.4, "electrical": 0},
        "interest_rate": 0.12,
        "quote": QUOTE | (quote or {}),
        "finance": finance or {},
    } | (terms or {})
    plant = {"units": units} | settings.pop("plant", {})
    return case(waves, tariff=tariff, cost=None, terms=terms, plant=plant, **settings)
