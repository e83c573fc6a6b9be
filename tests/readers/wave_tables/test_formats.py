"""One small file for each kind of table, all holding the same two sea states."""

import numpy as np
import pandas as pd
import pytest

from helpers import read, write

TIMES = np.array(["2015-03-14T00:00", "2015-03-14T03:00"], "datetime64[s]")
FULL = {"hs": [1.5, 2.5], "tp": [8.0, 10.0], "direction": [99.0, 270.0]}
ENERGY = {"hs": [1.5, 2.5], "te": [7.0, 9.0]}

FILES = {
    "NDBC before 1999": ("""
        YY MM DD hh WD WSPD WVHT DPD APD MWD BAR
        15 03 14 00 010 5.0 01.50 08.00 99.00 099 1010.0
        15 03 14 01 010 5.0 99.00 99.00 99.00 999 1010.0
        15 03 14 03 010 5.0 02.50 10.00 99.00 270 1010.0
        """, FULL),
    "NDBC of 2000, whose first rows lack a column": ("""
        YYYY MM DD hh WD WVHT DPD APD MWD TIDE
        2015 03 14 00 10 1.50 8.00 99.00 99
        2015 03 14 03 10 2.50 10.00 99.00 270 99.00
        """, FULL),
    "NDBC realtime": ("""
        #YY  MM DD hh mm WDIR WVHT SwH DPD APD MWD TIDE
        #yr  mo dy hr mn degT    m   m sec sec degT  ft
        2015 03 14 03 00   MM  2.5 0.4  10  MM 270   MM
        2015 03 14 02 00   20   MM  MM  MM  MM  MM   MM
        2015 03 14 00 00   20  1.5 0.4   8  MM  99   MM
        """, FULL),
    "SIMAR": ("""
        Serie WANA de prueba
        Hm0 : Altura (m)

        AA MM DD HH Hm0 Tm02 Tp DirM Hm0_V DirM_V Hm0_F1 DirV
        2015 03 14 00 1.5 -99.9 8.0 99.0 0.3 10.0 1.0 20.0
        2015 03 14 03 2.5 -99.9 10.0 270.0 0.3 10.0 1.0 20.0
        """, FULL),
    "Puertos portal": (
        "Valor nulo: -9999.9\nFecha (GMT)\tMar de fondo 1: Altura signif.(m)\t"
        "Altura Signif. del Oleaje(m)\tPeriodo de Pico(s)\tDirecc. Media de Proced.(0=N,90=E)\n"
        "2015 03 14 00\t0.2\t1.5\t8\t99\n2015 03 14 03\t0.2\t2.5\t10\t270\n", FULL),
    "NORA10": ("""
        NORA10 DATA
                      WIND  TOTAL SEA               WIND SEA     SWELL
        YEAR M  D  H  W10   HS   TP  TM DIRP DIRM   HS  TP DIRP  HS  TP DIRP
        2015 3 14  0  5.0  1.5  8.0 6.0  90.  99.  0.5 3.0  10. 1.0 9.0  20.
        2015 3 14  3  5.0  2.5 10.0 7.0 280. 270.  0.5 3.0  10. 1.0 9.0  20.
        """, FULL),
    "NORA3, going to": ("""
        time,Pdir,hs_sea,hs,thq,thq_sea,tm1,tmp,tp_swell,tp
        2015-03-14 00:00:00,1,0.2,1.5,279,5,6,7,12,8
        2015-03-14 03:00:00,1,0.2,2.5,90,5,7,9,12,10
        """, FULL | ENERGY),
    "Resourcecode": ("""
        DateTime,hs,fp,t0m1,cge
        14/03/2015 00:00, 1.5,0.125, 7.0, 8.0
        14/03/2015 03:00, 2.5,0.100, 9.0, 27.0
        """, ENERGY | {"tp": [8.0, 10.0]}),
    "Copernicus": ("""
        time,VHM0_WW,VMDR_SW1,VTM10,VHM0,VTPK,VMDR
        2015-03-14 00:00:00,0.3,5,7,1.5,8,99
        2015-03-14 03:00:00,0.3,5,9,2.5,10,270
        """, FULL | ENERGY),
    "US hindcast": ("""
        time_index,significant_wave_height_0,energy_period_0
        2015-03-13 16:00:00-08:00,1.5,7
        2015-03-13 19:00:00-08:00,2.5,9
        """, ENERGY),
    "SAM, in local time": ("""
        Source,Latitude,Longitude,Time Zone,Energy Period,Significant Wave Height
        Test,40.5,-125.5,-2,s,m
        Year,Month,Day,Hour,Minute,Significant Wave Height,Energy Period,,
        2015,3,13,22,0,1.5,7,,
        2015,3,14,1,0,2.5,9,,
        """, ENERGY),
    "SWAN": ("""
        % Run:1  Table:a  SWAN version:41.31
        %   Time     Hsig   Hswell  Tm_10  RTpeak  Dir
        %   [ ]      [m]    [m]     [sec]  [sec]   [degr]
        %
        20150314.000000 1.5 0.1 7.0 8.0 99.0
        20150314.013000 -9.0 -9.0 -9.0 -9.0 -999.0
        20150314.030000 2.5 0.1 9.0 10.0 270.0
        """, FULL | ENERGY),
    "ERDDAP": ("""
        station_id,time,latitude,longitude,SignificantWaveHeight,PeakPeriod,MeanDirection
        ,UTC,degrees_north,degrees_east,cm,s,degrees_true
        A1,2015-03-14T00:00:00Z,53.2,-9.3,150,8,99
        A1,2015-03-14T03:00:00Z,53.2,-9.3,250,10,270
        """, FULL),
    "UK coastal monitoring": (
        "Date/Time (GMT)\tFlag\tHs (Hm0)(m)\tTp (s)\tTz (Tm)(s)\tDirp (degrees)\n"
        " 14-Mar-2015 00:00:00\t0\t1.5\t8\t9999\t99\n 14-Mar-2015 01:00:00\t1\t3.0\t25\t9\t5\n"
        " 14-Mar-2015 03:00:00\t0\t2.5\t10\t9999\t270\n", FULL),
    "Canadian buoys": ("""
        STN_ID,DATE,Q_FLAG,LATITUDE,LONGITUDE,VCAR,VTPK,VWH$,VTP$,WDIR
        C1,03/14/2015 00:00,1,48.8,126.0,1.5,8,1.6,8.1,10
        C1,03/14/2015 01:00,4,48.8,126.0,3.0,8,3.0,8.1,10
        C1,03/14/2015 03:00,1,48.8,126.0,2.5,10,2.6,10.1,10
        """, {"hs": [1.5, 2.5], "tp": [8.0, 10.0]}),
    "Manly Hydraulics": ("""
        MANLY HYDRAULICS LABORATORY

        Date/Time,  Hsig (m),  T P1 (s),  WDIR_BUOY (deg, TN)
        14-MAR-2015 00:00,  1.5,  8,  99
        14-MAR-2015 03:00,  2.5,  10,  270
        """, FULL),
    "Spotter": ("""
        Epoch Time ,Partition0 Significant Wave Height (m),Significant Wave Height (m) ,Peak Period (s) ,Mean Direction (deg) ,Mean Directional Spread (deg)
        1426302000 ,0.1, 2.5 , 10 , 270 , 30
        1426291200 ,0.1, 1.5 , 8 , 99 , 30
        """, FULL),
    "a saved data frame": ("""
        ,swh,pp1d,mwd
        2015-03-14 00:00:00,1.5,8,99
        2015-03-14 03:00:00,2.5,10,270
        """, FULL),
    "compass points": ("""
        Fecha;Hora;Hs;Tp;Dirección
        14/03/2015;0;1,5;8;ONO
        14/03/2015;3;2,5;10;S
        """, FULL | {"direction": [292.5, 180.0]}),
    "aligned columns with a blank": ("""
        date        time   Hmax   Hs    Tp  Dir
        2015-03-14  00:00   2.9  1.5   8.0   99
        2015-03-14  03:00        2.5  10.0  270
        """, FULL),
}  # fmt: skip


def check(record, expected):
    assert record.time.tolist() == TIMES.tolist()
    for quantity, values in expected.items():
        assert record.values[quantity] == pytest.approx(values), quantity


@pytest.mark.parametrize("name", FILES)
def test_text_table(tmp_path, name):
    text, expected = FILES[name]
    check(read(write(tmp_path / "download", text)), expected)


@pytest.mark.parametrize("kind", ["xlsx", "parquet"])
def test_binary_table(tmp_path, kind):
    frame = pd.DataFrame(
        {"Date": TIMES, "Hs": FULL["hs"], "Tp": FULL["tp"], "Dir": FULL["direction"]}
    )
    if kind == "xlsx":
        with pd.ExcelWriter(tmp_path / "a.xlsx") as book:
            pd.DataFrame({"About": ["A buoy"]}).to_excel(book, sheet_name="Notes")
            frame.to_excel(book, sheet_name="Waves", index=False, startrow=3, startcol=1)
    else:
        frame.set_index("Date").to_parquet(tmp_path / "a.parquet")
    check(read((tmp_path / f"a.{kind}").rename(tmp_path / "download")), FULL)


def test_canadian_longitudes_are_west(tmp_path):
    assert read(write(tmp_path / "a", FILES["Canadian buoys"][0])).position == (48.8, -126.0)
