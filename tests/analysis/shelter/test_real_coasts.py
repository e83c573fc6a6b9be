"""The world's own coastline: awkward places, and pairs of real records where those are at hand."""

import json

import pandas as pd
import pytest

import reportgen
from helpers import page_one, write
from reportgen.analysis.shelter import carrying, passage, spot
from reportgen.analysis.shelter.row_ratios import row_ratios
from reportgen.pipeline.assessment import read_study


def study_at(folder, waves, data, plant, data_depth=None, depth=None, **more):
    settings = {
        "name": "Bay", "waves": waves, "physics": {"te_over_tp": 0.903}, "depth_m": data_depth,
        "position": {"lat": data[0], "lon": data[1]},
        "plant": {"position": {"lat": plant[0], "lon": plant[1]}, "depth_m": depth}, **more,
    }  # fmt: skip
    return read_study(reportgen.load_site(write(folder / "bay.yml", json.dumps(settings))))


def carried(study):
    """The sea states at the plant, and the way there."""
    way = passage.find(study, spot.locate(study))
    return carrying.at_plant(study, carrying.carry(study, way)).states, way


@pytest.mark.parametrize(
    ("data", "plant", "exposed", "hidden"),
    [
        ((-20.5, 179.0), (-17.06, -179.98), 160, 0),  # south of Taveuni, with the data across 180°
        ((71.5, 14.0), (70.2, 18.5), 300, 130),  # off Troms
        ((41.5, 51.0), (40.62, 49.9), 20, 180),  # north of the Absheron peninsula, in the Caspian
    ],
    ids=["across 180°", "70° north", "the Caspian"],
)
def test_seas_from_the_land_are_lost_and_others_arrive(tmp_path, data, plant, exposed, hidden):
    def share(direction):
        waves = {"sea_state": {"hs_m": 2, "te_s": 8, "direction_deg": direction}}
        study = study_at(tmp_path, waves, data, plant)
        return carried(study)[0].power[0] / study.states.power[0]

    assert share(exposed) > 0.5
    assert share(hidden) < 0.25


def test_with_no_land_within_reach_all_of_the_power_arrives(tmp_path):
    waves = {"sea_state": {"hs_m": 2, "te_s": 8, "direction_deg": 200}}
    study = study_at(tmp_path, waves, (-48, -123), (-48.1, -123), 4000, 300)
    assert carried(study)[0].power == pytest.approx(study.states.power, rel=0.001)
    place = spot.locate(study)
    assert place.hidden_deg == ()
    assert 2500 < place.distance_to_shore_km < 2700  # near the pole of inaccessibility, at 2,688 km


def test_the_leeward_example_says_that_its_waves_are_the_open_sea_s(example):
    results = example("leeward-islands", "santiago")
    (start, end), *_others = results.spot.hidden_deg
    assert 250 < start < 320 and 40 < end < 110  # the island lies to the north
    assert results.at_plant is None
    opening = page_one(results)[:330]
    assert "open sea" in opening and f"from {start}° to {end}°" in opening
    assert "Good waves" not in opening


@pytest.fixture
def pairs(real_data):
    if not (table := real_data.parent / "pairs/pairs.tsv").exists():
        pytest.skip("there are no pairs of records beside the real files")
    return pd.read_csv(table, sep="\t", index_col="pair"), table.parent


def series_of(folder, rows):
    rows.drop(columns="tz", errors="ignore").to_csv(folder / "w.csv", index=False)
    return {"series": "w.csv", "direction_convention": "from"}


@pytest.mark.parametrize("row", range(9))
def test_each_pair_is_as_an_independent_program_finds(pairs, tmp_path, row):
    pair, folder = pairs[0].iloc[row], pairs[1]
    waves = series_of(tmp_path, pd.read_csv(next((folder / pair.name).glob("offshore.*"))))
    places = (pair.off_lat, pair.off_lon), (pair.near_lat, pair.near_lon)
    study = study_at(tmp_path, waves, *places, int(pair.off_depth_m), int(pair.near_depth_m))
    (there, way), offshore = carried(study), study.states.power
    assert there.power.sum() / offshore.sum() == pytest.approx(pair.method_share, abs=0.01)
    assert there.hs.mean() == pytest.approx(pair.method_mean_hs_m, abs=0.02)
    assert there.te.mean() == pytest.approx(pair.method_mean_te_s, abs=0.1)
    shaded = offshore * row_ratios(study.states, way.shadows, (None, None)).power
    assert shaded.sum() / offshore.sum() == pytest.approx(pair.no_depth_share, abs=0.015)


def test_monterey_over_etopo1_is_as_an_independent_program_finds(pairs, tmp_path):
    pair, folder = pairs[0].loc["monterey-cabrillo"], pairs[1]
    waves = series_of(tmp_path, pd.read_csv(next((folder / pair.name).glob("offshore.*"))))
    places = (pair.off_lat, pair.off_lon), (pair.near_lat, pair.near_lon)
    shelter = {"depths": str(folder / "monterey-etopo1.nc")}
    study = spot.as_sea(study_at(tmp_path, waves, *places, 4600, 18, shelter=shelter))
    there, way = carried(study)
    assert way.grid_cell_m == pytest.approx(1853, abs=1)  # a minute of latitude
    assert there.power.sum() / study.states.power.sum() == pytest.approx(pair.grid_share, abs=0.03)


@pytest.mark.parametrize(
    ("start", "end", "share", "unseen"),
    [("oahu-mokapu", "oahu-kaneohe", 0.84, False), ("oahu-pearl", "oahu-barbers", 0.94, True)],
)
def test_from_one_sheltered_buoy_to_another(pairs, tmp_path, start, end, share, unseen):
    ours, theirs = (pd.read_csv(pairs[1] / name / "nearshore.csv") for name in (start, end))
    a, b = pairs[0].loc[start], pairs[0].loc[end]
    study = study_at(
        tmp_path, series_of(tmp_path, ours[ours.time.isin(theirs.time)]),
        (a.near_lat, a.near_lon), (b.near_lat, b.near_lon), int(a.near_depth_m), int(b.near_depth_m),
    )  # fmt: skip
    there, way = carried(study)
    assert there.power.sum() / study.states.power.sum() == pytest.approx(share, abs=0.015)
    assert (way.unseen_deg > 30) == unseen
