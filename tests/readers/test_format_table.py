"""The table of formats, a fixture for each, and the manual's list of them stay in step."""

import importlib.util
import json
import re
import subprocess
import sys

import made_up_spectra
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from scipy.io import savemat

from helpers import ROOT, write
from reportgen.readers.archives import unpacked
from reportgen.readers.formats import FORMATS, ScatterTableError, SeriesFile, read_file
from reportgen.readers.piece import Request

# Wherever a fixture has heights, they are 1 m and 2 m, at 00:00 and 01:00 UTC.
TIME = ["2020-03-14 00:00", "2020-03-14 01:00"]
SEA = pd.DataFrame({"time": pd.to_datetime(TIME), "hs": [1.0, 2.0], "tp": [8.0, 9.0]})
WAP = "03 14 2020 00 00 00 1 8\n03 14 2020 01 00 00 2 9\n"
WHR = "1 Month\n2 Day\n3 Year\n4 Hour\n5 Minute\n6 Second\n7 Height (Hm0)\n8 Period (Tp)\n"
HISTORY = "{}:00,9,281,31,5.1,{},7.9,5.8,3.1,6.4,8.1,8.7,0.5,0.8,1.9,0.03,25,12,6\n"
WRITE_DFS0 = """
import datetime, sys, numpy
from mikecore.DfsBuilder import DfsBuilder
from mikecore.DfsFactory import DfsFactory
from mikecore.eum import eumItem, eumQuantity, eumUnit
make, builder = DfsFactory(), DfsBuilder.Create("Waves")
builder.SetDataType(0)
builder.SetGeographicalProjection(make.CreateProjectionUndefined())
builder.SetTemporalAxis(make.CreateTemporalEqCalendarAxis(eumUnit.eumUhour, datetime.datetime(2020, 3, 14), 0, 1))
builder.AddCreateDynamicItem("Sign. Wave Height", eumQuantity(eumItem.eumISignificantWaveHeight, eumUnit.eumUmeter), spatialAxis=make.CreateAxisEqD0())
builder.CreateFile(sys.argv[1])
file = builder.GetFile()
for hs in (1, 2):
    file.WriteItemTimeStepNext(0, numpy.array([hs], "f4"))
file.Close()
"""


def mike(path):
    if not importlib.util.find_spec("mikecore"):
        pytest.skip("the 'mike' extra is not installed")
    subprocess.run([sys.executable, "-c", WRITE_DFS0, path], check=True)


def parquet(path):
    pytest.importorskip("pyarrow")
    SEA.to_parquet(path)


# By format: its files, of which the first is the one to recognise. Each is a text or a writer.
FIXTURES = {
    "NetCDF or GRIB": {"a.nc": xr.Dataset.from_dataframe(SEA.set_index("time")).to_netcdf},
    "Parquet": {"a.parquet": parquet},
    "MATLAB": {"a.mat": lambda path: savemat(path, {"time": TIME, "hs": [1.0, 2.0]})},
    "MIKE": {"a.dfs0": mike},
    "Nortek header": {"a.whr": WHR, "a.wap": WAP},
    **made_up_spectra.FILES,
    "JSON": {"a.json": json.dumps({"time": TIME, "hs": [1, 2]})},
    "Waterinfo": {
        "a.csv": "WAARNEMINGDATUM;WAARNEMINGTIJD;GROOTHEID_CODE;NUMERIEKEWAARDE;EENHEID_CODE\n"
        "14-03-2020;01:00:00;Hm0;100;cm\n14-03-2020;02:00:00;Hm0;200;cm\n"
    },
    "Datawell history": {"a.his": HISTORY.format(TIME[0], 100) + HISTORY.format(TIME[1], 200)},
    "Nortek wave parameters": {"a.wap": WAP, "a.whr": WHR},
    # Three bands of 0.05 Hz give m0 = 1/16 and 1/4.
    "NDBC spectra": {
        "a.txt": "YYYY MM DD hh .05 .10 .15\n2020 03 14 00 .25 .75 .25\n2020 03 14 01 1.0 3.0 1.0\n"
    },
    "NDBC years": {
        "a.txt": "YYYY MM DD hh WVHT DPD\n2020 03 14 00 1 8\n#YY MM DD hh mm DPD WVHT\n2020 03 14 01 00 9 2\n"
    },
    # Ten bands of 0.05 Hz, of which three have those same densities.
    "Table of spectra": {
        "a.csv": f"time,{','.join(f'{n / 20}' for n in range(1, 11))}\n"
        f"{TIME[0]},0,.25,.75,.25,0,0,0,0,0,0\n{TIME[1]},0,1,3,1,0,0,0,0,0,0\n"
    },
    "Table without heights": {
        "periods.csv": SEA[["time", "tp"]].to_csv(index=False),
        "heights.csv": SEA[["time", "hs"]].to_csv(index=False),
    },
    "Scatter table": {"a.csv": "Hs/Tp,6,8,10\n1,5,9,2\n2,1,6,4\n3,0,1,2\n"},
    "Table": {"a.csv": SEA.to_csv(index=False)},
    "Long table": {"a.csv": f"time,variable,value\n{TIME[0]},VHM0,1\n{TIME[1]},VHM0,2\n"},
}


def test_the_table_the_fixtures_and_the_manual_list_the_same_formats_in_one_order():
    manual = (ROOT / "docs/reference/formats.md").read_text(encoding="utf-8")
    section = manual.partition("## How a file is recognised")[2].partition("\n## ")[0]
    rows = re.findall(r"(?m)^\| (.+?) \| .+ \|$", section)[1:]
    assert [format.name for format in FORMATS] == list(FIXTURES) == rows


@pytest.mark.parametrize("name", FIXTURES)
def test_each_fixture_is_taken_for_its_own_format_and_read(tmp_path, name):
    if name in made_up_spectra.FILES:
        pytest.importorskip("wavespectra")
    for file, content in FIXTURES[name].items():
        content(tmp_path / file) if callable(content) else write(tmp_path / file, content)
    with unpacked([tmp_path / file for file in FIXTURES[name]]) as items:
        file = SeriesFile(items[0], items, Request())
        assert next(format.name for format in FORMATS if format.recognises(file)) == name
        if name == "Scatter table":
            with pytest.raises(ScatterTableError, match="write 'scatter:'"):
                read_file(items[0], items, Request())
            return
        pieces = [piece for item in items for piece in read_file(item, items, Request())]
    heights = [piece for piece in pieces if "hs" in piece.values]
    assert np.concatenate([piece.values["hs"] for piece in heights]) == pytest.approx(
        [1, 2], rel=1e-5
    )
    assert [time for piece in heights for time in piece.time] == list(SEA.time)


def test_a_csv_loads_none_of_the_libraries_of_other_formats(tmp_path):
    script = (
        "import pathlib, sys\n"
        "from reportgen.readers.series import Request, read_series\n"
        "read_series([pathlib.Path(sys.argv[1])], Request())\n"
        "print(*{'xarray', 'netCDF4', 'scipy', 'python_calamine'} & set(sys.modules))"
    )
    path = write(tmp_path / "a.csv", SEA.to_csv(index=False))
    done = subprocess.run([sys.executable, "-c", script, path], capture_output=True, text=True)
    assert (done.returncode, done.stdout.strip()) == (0, ""), done.stderr


def test_the_released_calls_try_their_own_formats_only(tmp_path):
    from reportgen.readers.exports.recognition import read_binary, read_text

    FIXTURES["MATLAB"]["a.mat"](tmp_path / "a.mat")
    table = FIXTURES["Table"]["a.csv"]
    with unpacked([tmp_path / "a.mat", write(tmp_path / "a.csv", table)]) as items:
        matlab, text = items
        assert list(read_binary(matlab, Request())[0].values["hs"]) == [1, 2]
        assert read_text(text, FIXTURES["JSON"]["a.json"], items, Request())[0].format == "JSON"
        assert read_binary(text, Request()) is read_text(text, table, items, Request()) is None
