"""Small inputs made for the tests."""

import json
import re
import shutil
import subprocess
import sys
import textwrap
from contextlib import chdir
from dataclasses import replace
from html import unescape
from pathlib import Path
from time import monotonic, sleep
from unittest.mock import patch

import numpy as np
import pandas as pd
from PIL import Image
from scipy.signal import lfilter
from typer.testing import CliRunner

import reportgen
from reportgen.analysis.coast.group import Group
from reportgen.analysis.coast.overview import Entry, Overview
from reportgen.analysis.study import Study
from reportgen.cli import app
from reportgen.config.data import Reading
from reportgen.config.site import Project, Site
from reportgen.readers.matrices.device_file import read_devices
from reportgen.readers.paths import with_companions
from reportgen.readers.piece import Request
from reportgen.readers.series import read_series
from reportgen.render.brand import Brand
from reportgen.waves.island import Hourly
from reportgen.waves.record import Record

ROOT = Path(__file__).parent.parent
SITES = ROOT / "sites"
VIETNAM = "era5_csv/*.csv"
BUOY_44014 = "ndbc_stdmet/44014/*"
WIND_SEA = "physics: {te_over_tp: 0.9}\n"  # the ratio that other programs' figures were made with
SEA_STATE = "name: Bay\nwaves:\n  sea_state: {hs_m: 2, tp_s: 10}\n"
HOSTILE = '=1+1 <script>x()</script> $x$ a|b São Vicente *[c](d)* @e \\ `f` "g" &amp;'
PERMITS = """
    # Permits {{< meta lang >}}

    The lighthouse keeper's <b>consent</b> is {{< env HOME >}} needed: see @fig-logo, @tbl-fees and @sec-economics.

    ## Fees

    ![The berth {{< env HOME >}}](logo.png)

    | Permit | Fee |
    |---|--:|
    | Mooring | 1,200 |

    Table: What each permit costs. {#tbl-fees}
    """
REPORTGEN = [sys.executable, "-m", "reportgen"]
PLAIN = Brand(Project(), logo=None, date=None, overrides=None)


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(textwrap.dedent(text).lstrip("\n"), encoding="utf-8")
    return path


def assess_text(folder, text):
    return reportgen.assess(reportgen.load_site(write(folder / "site.yml", text)))


def read(*paths, position=None, depth_m=None, **settings):
    request = Request(Reading.model_validate(settings), position=position, depth_m=depth_m)
    return read_series(with_companions(list(paths)), request)


def invoke(*arguments, cwd="."):
    """The command line in this process, which spares the seconds that imports take."""
    words = [*map(str, arguments)]
    with chdir(cwd):
        done = CliRunner().invoke(app, words, prog_name="reportgen", catch_exceptions=False)
    return subprocess.CompletedProcess(words, done.exit_code, done.stdout, done.stderr)


def run(*arguments, cwd=None, **options):
    """The command line in a process of its own."""
    command = [*REPORTGEN, *map(str, arguments)]
    return subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8", **options)


def files_in(folder):
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def sea(years=1.0, step_hours=3, seed=0, start="2001-01-01", growth=0.0):
    """A seasonal sea with storms that last days. `growth` is the change in power each year."""
    random = np.random.default_rng(seed)
    time = pd.date_range(start, periods=round(years * 8766 / step_hours), freq=f"{step_hours}h")
    memory = np.exp(-step_hours / 40)
    weather = lfilter([np.sqrt(1 - memory**2)], [1, -memory], random.normal(size=len(time)))
    season = np.cos(2 * np.pi * time.day_of_year.to_numpy() / 365.25)
    hs = 1.7 * np.exp(0.25 * season + 0.33 * weather)
    hs *= np.sqrt(1 + growth * np.arange(len(time)) * step_hours / 8766)
    tp = 8.5 + 0.8 * weather + random.normal(0, 0.7, len(time))
    direction = random.normal(280, 25, len(time)) % 360
    return pd.DataFrame({"time": time, "hs": hs, "tp": tp, "dir": direction}).round(
        {"hs": 2, "tp": 1, "dir": 0}
    )


def hourly(values, first=2001, years=1):
    """One of an island's series. `values` is a number or a function of the times; NaN is a gap."""
    time = pd.date_range(str(first), str(first + years), freq="h", inclusive="left")
    values = np.zeros(len(time)) + np.asarray(values(time) if callable(values) else values)
    known = np.isfinite(values)
    return Hourly(time.to_numpy("datetime64[s]")[known], values[known], "per_kw")


def record_of(frame):
    columns = frame.drop(columns="time").rename(columns={"dir": "direction"})
    values = {name: columns[name].to_numpy(float) for name in columns}
    return Record("series", "test", values, frame["time"].to_numpy("datetime64[s]"))


def study_of(frame, buoy=None, with_devices=False, **settings):
    site = Site.model_validate({"name": "Test", **settings})
    return Study(
        site,
        record_of(frame),
        devices=read_devices(site) if with_devices else (),
        reference=None if buoy is None else record_of(buoy),
    )


def text_of(html):
    """The words that a page shows before any script runs, with plain spaces."""
    body = re.sub(r"(?s)<(style|script)>.*?</\1>|<!--web-->.*?<!--/web-->", "", html)
    body = re.sub(r"</?(td|th|dt|dd|p|div|li|h\d)\b[^>]*>", " ", body)
    return " ".join(unescape(re.sub(r"<[^>]+>", "", body)).split())


def blank_drawing(*_):
    """What `draw` returns, for a figure that no test looks at."""
    from matplotlib.figure import Figure

    from reportgen.figures.kit.style import Drawing

    svg = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 4 1"><style></style></svg>'
    return svg, Drawing(Figure(figsize=(4, 1)), {"x": [0]})


def chapter_text(results, id):
    """The words of one chapter of a site's results, with its annex. Nothing is drawn."""
    from reportgen.render import contents

    texts = chapter_texts(results, contents.site_report(results))
    return " ".join([texts[id], texts.get(f"annex_{id}", "")]).strip()


def page_one(results):
    """The words of the summary of a site's results or of a group. Nothing is drawn."""
    from reportgen.render import contents

    make = contents.group_report if isinstance(results, Group) else contents.site_report
    report = make(results)
    # The other chapters keep their numbers, with a template that prints nothing.
    rest = {id: (id, "chapters/_words.md.j2") for id in list(report.chapters)[1:]}
    return next(
        iter(chapter_texts(results, replace(report, chapters=report.chapters | rest)).values())
    )


def chapter_texts(results, report, brand=PLAIN):
    """The words of each chapter and annex, by id. Nothing is drawn."""
    from reportgen.render import document, html

    page = html.HtmlDocument(results, brand.overrides)
    with patch.object(document, "draw", blank_drawing):
        markdown = report.markdown(page, brand)
    return {chapter.anchor: text_of(chapter.body) for chapter in page.chapters(markdown)}


def index_page(sites):
    """The words of the index of some sites' results, given the strongest first."""
    from reportgen.render.index import render_index

    entries = [Entry(str(n), Overview.of(site.to_dict()), []) for n, site in enumerate(sites)]
    return text_of(render_index(entries, PLAIN)["index.html"].decode())


def check_wording(html):
    """No missing value, template remnant or broken sentence shows."""
    faults = r"(?i:\b(nan|inf|undefined)\b)|\bNone\b(?! (of|was|is)\b)|\{[{%]|<ref:|– (kW|m\b|\$(?!x))| [,.;] |\.\. |\(\)"
    text = text_of(html).replace(HOSTILE, "x")
    text = re.sub(r"\{\{< (meta lang|env HOME) >\}\}", "x", text)  # as PERMITS has them
    assert [text[max(m.start() - 40, 0) : m.end() + 20] for m in re.finditer(faults, text)] == []
    for item in re.findall(r'<(?:figure|div) id="([\w-]+)"', html):
        assert f'href="#{item}"' in html, f"nothing refers to {item}"
    assert not re.search(r"</h3>\s*(<h3|</section)", html)


def eventually(condition, seconds=120):
    deadline = monotonic() + seconds
    while not (found := condition()):
        assert monotonic() < deadline, "it never happened"
        sleep(0.02)
    return found


def copy_examples(folder):
    """With two of the four Leeward islands, whose reports differ only in their numbers.

    The made-up island is left out, since its two long reports take a minute.
    """
    leeward = shutil.copytree(SITES, folder) / "leeward-islands.yml"
    write(leeward, leeward.read_text(encoding="utf-8").partition("  - id: fogo")[0])
    (folder / "made-up-island.yml").unlink()
    return folder


def make_project(folder):
    """The examples, and a site that has every chapter and hostile text wherever text can go."""
    sites = copy_examples(folder / "sites")
    text = json.dumps(HOSTILE)
    buoy = sea(11, step_hours=6)
    buoy.assign(hs=1.1 * buoy.hs, hmax=1.8 * buoy.hs).to_csv(sites / "waves.csv", index=False)
    buoy[:4000].to_csv(sites / "buoy.csv", index=False)
    write(sites / "profile.csv", "distance_km,depth_m\n0,200\n5,60\n10,2\n")
    write(sites / "devices/m.csv", "Hs/Te,4,8,14\n0.5,1,5,2\n3,20,100,50\n6,50,100,100\n")
    write(
        sites / "devices/ours.yml",
        f"name: {text}\nmatrix: m.csv\nrated_kw: 100\ncost_per_kw: 900\nimpacts: {text}\ndepth_m: [20, 70]",
    )
    Image.new("RGB", (120, 40), "teal").save(sites / "logo.png")
    write(
        sites / "_project.yml",
        f"title: {text}\norganisation: {text}\nlogo: logo.png\ndate: 2030-01-31",
    )
    write(
        sites / "São Vicente.yml",
        f"""
        name: {text}
        description: {text}
        position: {{lat: 16.9, lon: -25.1}}
        waves: {{series: waves.csv, credit: {text}}}
        seasons: {{{text}: [1, 2, 3, 4], "=1+1": [5, 6, 7, 8], "$x$ _y": [9, 10, 11, 12]}}
        reference: {{series: buoy.csv, correct: true}}
        nearshore: {{profile: profile.csv, facing_deg: 270, converter_depth_m: 55}}
        extremes: {{storms: [{{name: {text}, date: 2005-01-01}}]}}
        devices: [aquabuoy, pelamis, wave-dragon, rm3, devices/ours.yml]
        economics: {{tariff_per_mwh: 200, currency: EUR, per_usd: 0.9, grid_co2_g_per_kwh: 600, cost_scale_exponent: 2.5}}
        plant: {{demand_mwh: 50000, share: 0.25, position: {{lat: 16.8, lon: -25.1}}, depth_m: 200}}
        notes: {{data: {text}}}
        """,
    )
    write(sites / "permits.md", PERMITS)
    own = f"chapters: {{add: permits.md}}\nauthor: {text}\nreviewer: Port office\nrevision: 1.10\n"
    write(sites / "group.yml", SEA_STATE + own + f"points: [{{id: a, name: {text}}}]")
    return sites
