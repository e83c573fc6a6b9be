"""Servers on loopback that answer as Open-Meteo, the Climate Data Store and NDBC are documented to."""

import gzip
import io
import json
import re
import threading
import zipfile
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, unquote, urlsplit

import numpy as np
import pandas as pd
import xarray as xr

KEY = "k3y-0f-the-user"
DATASET = "reanalysis-era5-single-levels-timeseries"
STATIONS = """\
# STATION_ID | OWNER | TTYPE | HULL | NAME | PAYLOAD | LOCATION | TIMEZONE | FORECAST | NOTE
#
tide1|O|Water Level Observation Network||Pier||14.900 N 39.800 W (<b>x</b>)|| |
wind1|N|C-MAN Station||Light||14.910 N 39.800 W ()|| |
13999|PR|3-meter discus buoy||Buoy||14.800 N 39.900 W ()|| |
13998|N|3-meter discus buoy||Far buoy||10.000 N 39.900 W ()|| |
"""


def waves(first, last, step="6h"):
    """The same sea for any days that are asked."""
    time = pd.date_range(first, pd.Timestamp(last) + pd.Timedelta(hours=23), freq=step)
    days = (time - pd.Timestamp("2000")) / pd.Timedelta(days=1)
    hs = 2 + 0.5 * np.cos(days * 2 * np.pi / 365.25) + 0.6 * np.sin(days * 0.9)
    columns = {"hs": hs, "te": 9 + np.sin(days * 0.37), "dir": np.round(310 + 20 * np.sin(days))}
    return pd.DataFrame({name: np.asarray(x) for name, x in columns.items()}, time).round(2)


def weather(first, last, lon):
    """Sunlight in the hour just ended, wind and temperature, for any days that are asked."""
    time = pd.date_range(first, pd.Timestamp(last) + pd.Timedelta(hours=23), freq="1h")
    days = ((time - pd.Timestamp("2000")) / pd.Timedelta(days=1)).to_numpy()
    sun = np.maximum(np.cos(2 * np.pi * (days - 0.5 - 1 / 48 + lon / 360)), 0)
    columns = {
        "sun": sun * (750 + 150 * np.sin(days * 0.7)),
        "wind": 8 + 3 * np.sin(days * 0.9 + 1) + 2 * np.sin(days * 2.3),
        "air": 24 + 2 * np.sin(2 * np.pi * days),
    }
    return pd.DataFrame(columns, time).round(1)


class Services(ThreadingHTTPServer):
    """All three. `faults` maps the number of a request, from 0, to what happens in its place."""

    def __init__(self, tls=None):
        super().__init__(("127.0.0.1", 0), Handler)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self.server_port}"
        self.paths, self.spans, self.faults, self.jobs = [], [], {}, []
        self.land, self.change = set(), lambda frame: frame
        self.weather_spans, self.change_weather = [], lambda frame: frame
        self.until, self.buoy_years = "2100", (2001, 2002)
        self.stations, self.no_directions, self.cells = STATIONS, set(), []
        self.substitutes = True  # whether Open-Meteo answers for a land cell with the next one west
        self.seam, self.heights = -180, lambda lat, lon: -3000 + 0 * (lat + lon)  # ETOPO's
        self.history = ""  # of the deployments of buoy 13999
        self.accepted, self.status = True, "successful"
        self.failure = f"The job of {KEY} broke"
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def era5(self, cell, first, last):
        self.spans.append((first, last))
        self.cells.append(cell)
        frame = self.change(waves(first, last))
        frame[(frame.index >= self.until) | (cell in self.land)] = np.nan
        return frame

    def era5_weather(self, lat, lon, first, last):
        """The cell of 0.25° that is served, and its rows."""
        self.weather_spans.append((first, last))
        cell = round(float(lat) * 4) / 4, round(float(lon) * 4) / 4
        frame = self.change_weather(weather(first, last, cell[1]))
        frame[frame.index >= self.until] = np.nan
        return cell, frame

    def handle_error(self, *_):
        """A client may hang up on a reply that is too large."""


class Handler(BaseHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def send(self, status, body, length=None, headers=()):
        body = body if isinstance(body, bytes) else json.dumps(body).encode()
        self.send_response(status)
        for header in (("Content-Length", length or len(body)), *headers):
            self.send_header(*header)
        self.end_headers()
        self.wfile.write(body)

    def do_GET(self):
        server, url = self.server, urlsplit(self.path)
        self.body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        fault = server.faults.get(len(server.paths), server.faults.get("all"))
        server.paths.append(self.path)
        if fault == "drop":
            self.close_connection = True
        elif callable(fault):
            fault(self)
        elif fault:
            self.send(*fault)
        elif url.path == "/v1/marine":
            self.open_meteo(dict(parse_qsl(url.query)))
        elif url.path == "/erddap/griddap/ETOPO_2022_v1_15s.nc":
            self.etopo(unquote(url.query))
        elif url.path == "/v1/archive":
            self.open_meteo_archive(dict(parse_qsl(url.query)))
        elif url.path == "/metadata/stationmetadata.xml":
            self.send(
                200, f'<stations><station id="13999">{server.history}</station></stations>'.encode()
            )
        elif url.path.startswith("/data/"):
            self.ndbc(url.path.rpartition("/")[2])
        else:
            self.cds(url.path)

    do_POST = do_GET

    def etopo(self, query):
        """As ERDDAP answers, but with cells of 2 minutes, to be quick."""
        ranges = re.fullmatch(r"z" + r"\[\((.+?)\):\d+:\((.+?)\)\]" * 2, query)
        south, north, west, east = map(float, ranges.groups())
        if not self.server.seam <= west < east <= self.server.seam + 360:
            return self.send(404, b"Error { code=404; }")
        lat, lon = (
            (np.arange(np.floor(30 * low), np.ceil(30 * high)) + 0.5) / 30
            for low, high in ((south, north), (west, east))
        )
        heights = self.server.heights(lat[:, None], lon).astype("f4")
        grid = xr.DataArray(heights, {"latitude": lat, "longitude": lon}, name="z")
        return self.send(200, bytes(grid.to_netcdf(engine="scipy")))

    def open_meteo(self, query):
        assert (query["models"], query["timezone"]) == ("era5_ocean", "GMT")
        lat, lon = (round(float(query[name]) * 2) / 2 for name in ("latitude", "longitude"))
        lon -= 0.5 * (self.server.substitutes and (lat, lon) in self.server.land)
        frame = self.server.era5((lat, lon), query["start_date"], query["end_date"])
        names = {"wave_height": "hs", "wave_period": "te", "wave_direction": "dir"}
        units = {"wave_height": "m", "wave_period": "s", "wave_direction": "°"}
        self.send_hourly(query, (lat, lon), frame, names, units)

    def open_meteo_archive(self, query):
        assert (query["models"], query["cell_selection"]) == ("era5", "sea")
        asked = (query[key] for key in ("latitude", "longitude", "start_date", "end_date"))
        cell, frame = self.server.era5_weather(*asked)
        names = {"shortwave_radiation": "sun", "wind_speed_100m": "wind", "temperature_2m": "air"}
        speed = "m/s" if query.get("wind_speed_unit") == "ms" else "km/h"
        self.send_hourly(
            query, cell, frame, names, dict(zip(names, ("W/m²", speed, "°C"), strict=True))
        )

    def send_hourly(self, query, cell, frame, names, units):
        lat, lon = cell
        hourly = {
            name: [None if np.isnan(x) else x for x in frame[names[name]]]
            for name in query["hourly"].split(",")
        }
        hourly["time"] = np.datetime_as_string(frame.index, "m").tolist()
        self.send(
            200,
            {
                "latitude": lat,
                "longitude": lon,
                "utc_offset_seconds": 0,
                "hourly_units": units,
                "hourly": hourly,
            },
        )

    def cds(self, path):
        server = self.server
        if path.startswith("/file/"):
            assert "PRIVATE-TOKEN" not in self.headers
            self.send(200, server.jobs[int(path[6:])])
        elif path.endswith("/messages"):
            self.send(200, {"messages": []})
        elif (key := self.headers.get("PRIVATE-TOKEN")) != KEY:
            self.send(401, {"title": f"Authentication failed for {key}"})
        elif path.endswith(DATASET):
            self.send(200, {"id": DATASET})
        elif path.endswith("/execution") and not server.accepted:
            self.send(403, {"title": "required licences not accepted"})
        elif path.endswith("/execution"):
            server.jobs.append(self.zipped(json.loads(self.body)["inputs"]))
            job = f"{server.url}/api/retrieve/v1/jobs/{len(server.jobs) - 1}"
            self.send(201, {"links": [{"rel": "monitor", "href": job}]})
        elif not path.endswith("/results"):
            self.send(200, {"status": server.status})
        elif server.status == "failed":
            self.send(400, {"title": server.failure})
        else:
            n = int(path.split("/")[-2])
            self.send(
                200,
                {
                    "asset": {
                        "value": {
                            "href": f"{server.url}/file/{n}",
                            "file:size": len(server.jobs[n]),
                        }
                    }
                },
            )

    def zipped(self, request):
        cell = request["location"]["latitude"], request["location"]["longitude"]
        days = request["date"][0].split("/")
        if "2m_temperature" in request["variable"]:
            assert {f"100m_{x}_component_of_wind" for x in "uv"} < set(request["variable"])
            assert "surface_solar_radiation_downwards" in request["variable"]
            cell, rows = self.server.era5_weather(*cell, *days)
            columns = {"u100": -0.6 * rows.wind, "v100": 0.8 * rows.wind, "t2m": rows.air + 273.15}
            frame, other = pd.DataFrame(columns | {"ssrd": 3600 * rows.sun}), "swh"
        else:
            frame, other = self.server.era5(cell, *days)[["dir", "te", "hs"]], "u10"
            frame.columns = ["mwd", "mwp", "swh"]
        text = frame.assign(latitude=cell[0], longitude=cell[1]).to_csv(index_label="valid_time")
        out = io.BytesIO()
        with zipfile.ZipFile(out, "w") as archive:
            archive.writestr(f"{DATASET}-ab.csv", f"valid_time,{other}\n2001-01-01 00:00:00,1\n")
            archive.writestr(f"{DATASET}-cd.csv", text)
        return out.getvalue()

    def ndbc(self, name):
        if name == "station_table.txt":
            self.send(200, self.server.stations.encode())
        elif int(name[6:10]) in self.server.buoy_years:
            text = buoy_file(name[6:10], name[0].isdigit())
            if name[:5] in self.server.no_directions:
                text = re.sub(r"(?m) \d+$", " 999", text)
            self.send(200, gzip.compress(text.encode()))
        else:
            self.send(404, b"Not found")


def buoy_file(year, has_waves=True):
    lines = [
        "#YY  MM DD hh mm WDIR WSPD GST  WVHT   DPD   APD MWD",
        "#yr  mo dy hr mn degT m/s  m/s     m   sec   sec degT",
    ]
    for time, hs, te, heading in waves(f"{year}-01-01", f"{year}-12-31").itertuples():
        sea = f"{hs * 0.9 + time.day % 3 / 20:.2f} {te * 1.2:.2f} {te * 0.8:.2f} {heading:.0f}"
        lines.append(
            f"{time:%Y %m %d %H %M} 200 6.5 99.0 {sea if has_waves else '99.00 99.00 99.00 999'}"
        )
    return "\n".join(lines) + "\n"
