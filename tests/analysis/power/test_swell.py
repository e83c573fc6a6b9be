import numpy as np
import pytest
import xarray as xr
from by_hand import case, heights

from helpers import chapter_text, read, study_of, write
from reportgen.analysis.power import swell
from reportgen.errors import NotPossibleError
from reportgen.waves.spectra import Spectra, reduce_spectra

# Swell of 2 m at 12 s and wind sea of 1.5 m at 5 s have Hs² Te of 48 and 11.25.
YEAR = heights(2.5, step_hours=24).assign(te=9.48)
PARTS = {"swell_hs": 2.0, "swell_te": 12.0, "sea_hs": 1.5, "sea_te": 5.0}
SHARE = 48 / 59.25


def split(frame=YEAR, **columns):
    return swell.split(study_of(frame.assign(**columns)))


def test_the_share_is_of_the_power_and_not_of_the_height():
    found = split(**PARTS)
    assert (found.energy_share, found.periods_estimated) == (pytest.approx(SHARE), False)


def test_several_swells_add_and_a_total_swell_is_not_counted_twice():
    two = {"swell1_hs": 1.6, "swell1_te": 12.0, "swell2_hs": 1.2, "swell2_te": 12.0}
    assert split(**two, sea_hs=1.5, sea_te=5.0).energy_share == pytest.approx(SHARE)
    assert split(**two, **PARTS).energy_share == pytest.approx(SHARE)


@pytest.mark.parametrize("given", [("swell_hs", "sea_hs"), ("swell_hs",), ("sea_hs",)])
def test_what_is_not_given_is_the_rest_of_the_total(given):
    """The wind sea's Te is then 4 √1.5 s."""
    found = split(**{name: PARTS[name] for name in given})
    assert found.energy_share == pytest.approx(1 - 2.25 * 4 * 1.5**0.5 / 59.25)
    assert found.periods_estimated


def test_seasons_and_directions():
    """In winter a swell from the west is alone, with a blank for the wind sea."""
    winter = YEAR.time.dt.month.isin([12, 1, 2])
    parts = PARTS | {"swell_hs": np.where(winter, 2.5, 2), "sea_hs": np.where(winter, np.nan, 1.5)}
    found = split(**parts, swell_direction=272.0, sea_direction=40.0)
    assert [s.energy_share for s in found.seasons] == pytest.approx([1, SHARE, SHARE, SHARE])
    assert found.energy_share == pytest.approx(SHARE + (1 - SHARE) * 90.25 / 365.25)
    assert (found.swell_directions.strongest, found.wind_sea_directions.strongest) == ("W", "NE")
    assert found.swell_directions.energy[12] == pytest.approx(found.energy_share)


def test_parts_that_do_not_add_up_are_refused():
    with pytest.raises(NotPossibleError, match="do not add up"):
        split(**PARTS | {"swell_hs": 6.6, "sea_hs": 4.9})  # in feet


def test_the_report_gives_the_shares_or_calls_its_bands_a_stand_in():
    assert "swell brings most of the wave power: 81%, against 19%" in chapter_text(
        case(YEAR.assign(**PARTS)), "climate"
    )
    plain = case(YEAR.assign(te=5 + YEAR.index % 9, dir=270.0))
    assert plain.to_dict()["swell"] is None
    assert "only a stand-in" in chapter_text(plain, "climate")


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("swh,mwp,mwd,shts,mpts,mdts,shww,mpww,mdww", "2,12,270,1.5,5,45"),
        ("VHM0,VTM10,VMDR,VHM0_SW1,VTM01_SW1,VMDR_SW1,VHM0_WW,VTM01_WW,VMDR_WW", "2,11.111,270,1.5,4.63,45"),
        ("hs,tp,thq,hs_swell,tp_swell,thq_swell,hs_sea,tp_sea,thq_sea", "2,13.333,90,1.5,5.556,225"),
        ("hs,tp,dir,phs1,ptp1,pdir1,phs0,ptp0,pdir0", "2,13.333,270,1.5,5.556,45"),
        ("Hm0,Tp,DirM,Hm0_F1,Tm02_F1,DirM_F1,Hm0_V,Tm02_V,DirM_V", "2,10.345,270,1.5,4.31,45"),
        ("hs,tp,dir,swell_wave_height (cm),swell_wave_period,swell_wave_direction,"
         "wind_wave_height (cm),wind_wave_period,wind_wave_direction", "200,12,W,150,5,NE"),
    ],
)  # fmt: skip
def test_providers_names_for_the_parts(tmp_path, header, row):
    rows = "".join(f"2020-01-01 0{n}:00,2.5,9.5,280,{row}\n" for n in range(3))
    values = read(write(tmp_path / "w.csv", f"time,{header}\n{rows}")).values
    found = {k.replace("swell1", "swell"): v[0] for k, v in values.items() if "_" in k}
    assert found == pytest.approx(PARTS | {"swell_direction": 270, "sea_direction": 45}, abs=2e-3)
    assert values["hs"][0] == 2.5


def test_parts_under_a_line_of_groups(tmp_path):
    rows = "".join(f"2020 1 1 {n} 2.5 9.5 1.5 5 2 12\n" for n in range(3))
    text = f"NORA10\n TOTAL SEA   WIND SEA   SWELL\nYEAR M D H HS TP HS TP HS TP\n{rows}"
    values = read(write(tmp_path / "w.txt", text)).values
    assert [values[name][0] for name in PARTS] == pytest.approx([2, 10.8, 1.5, 4.5])


def test_parts_and_wind_in_netcdf(tmp_path):
    columns = {
        "swh": 2.5,
        "mwp": 9.5,
        "shts": 2,
        "mpts": 12,
        "shww": 1.5,
        "mpww": 5,
        "u10": -3,
        "v10": 4,
    }
    time = np.arange("2020-01-01", "2020-01-04", dtype="M8[D]").astype("M8[ns]")
    variables = {name: ("time", np.full(3, value, float)) for name, value in columns.items()}
    xr.Dataset(variables, {"time": time}).to_netcdf(tmp_path / "w.nc")
    values = read(tmp_path / "w.nc").values
    assert {name: values[name][0] for name in (*PARTS, "wind")} == PARTS | {"wind": 5}


@pytest.mark.parametrize(
    ("name", "speed"),
    [("WSPD", 20), ("Wind speed (kn)", 10.289), ("wind_speed_10m (km/h)", 5.556), ("wind_speed", None), ("wind_speed_100m", None)],
)  # fmt: skip
def test_wind_needs_a_known_unit_and_height(tmp_path, name, speed):
    text = f"time,hs,tp,{name}\n2020-01-01 00:00,2,9,20\n2020-01-01 01:00,2.1,9,999\n"
    wind = read(write(tmp_path / "w.csv", text)).values.get("wind")
    assert (
        wind is None
        if speed is None
        else wind == pytest.approx([speed, np.nan], abs=1e-3, nan_ok=True)
    )


F = np.arange(0.03, 0.6, 0.005)


def jonswap(hs, tp):
    shape = F**-5 * np.exp(-1.25 * (F * tp) ** -4) * 3.3 ** np.exp(-((F * tp - 1) ** 2) / 0.0128)
    return shape * hs**2 / 16 / (shape.sum() * 0.005)


@pytest.mark.parametrize(("swell_hs", "sea_hs"), [(2, 1.5), (2, 0), (0, 1.5)])
def test_spectra_are_parted_by_steepness(swell_hs, sea_hs):
    density = jonswap(swell_hs, 14) + jonswap(sea_hs, 5)
    found = reduce_spectra(Spectra(F, density[None]))
    assert (found["swell_hs"][0], found["sea_hs"][0]) == pytest.approx((swell_hs, sea_hs), abs=0.15)


def test_ndbc_s_spectra_give_the_shares_of_its_own_summary(real):
    spectra, summary = (real(f"ndbc_spectral/41010.{end}").swell for end in ("data_spec", "spec"))
    assert spectra.energy_share == pytest.approx(summary.energy_share, abs=0.03)
