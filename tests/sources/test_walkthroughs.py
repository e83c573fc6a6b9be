"""The first tutorial and the guides to whole jobs, followed from top to bottom.

Their commands are run as printed, against the stand-ins for the data services. Every line of a
quotation must be on a page that was built, and every line of a `text` block must have been printed.
"""

import re
import shlex
from pathlib import Path

import pandas as pd
import pytest
from PIL import Image
from ruamel.yaml import YAML
from test_fetch import key, server

import reportgen
from helpers import ROOT, invoke, text_of, write

__all__ = ["key", "server"]
pytestmark = pytest.mark.usefixtures("server", "blank_figures")

PARTS = re.compile(r"(?ms)^```(\w+)\n(.*?)^```|^> ([^\n]*)")
NAMED = re.compile(r"(?:\{?#|/\*) ([\w./-]+\.\w+)( #\}| \*/)?\n")
TUTORIAL = "tutorials/getting-started.md"


def text(page):
    return (ROOT / "docs" / page).read_text(encoding="utf-8")


def words_of(path):
    return text_of(Path(path).read_text(encoding="utf-8"))


def results(site):
    return YAML(typ="safe").load(Path("_output", site, "results.json"))


def add_settings(path, code):
    """Add to a site file's blocks, as a reader would, and replace its lists."""
    yaml = YAML(typ="safe")
    settings = yaml.load(Path(path))
    for name, value in yaml.load(code).items():
        settings[name] = settings.get(name, {}) | value if isinstance(value, dict) else value
    yaml.dump(settings, Path(path))


@pytest.fixture
def follow(monkeypatch):
    """Follows a page, and returns all that its commands printed.

    A block whose first line names a file is saved there. `by_hand` maps the language of any other
    block to what the reader is told to do with it. With `pdf=False`, builds make only web pages,
    in this process, to save time.
    """

    def run(line, pdf):
        program, *words = shlex.split(line)
        if program == "cd":
            monkeypatch.chdir(words[0])
            return ""
        if not pdf and words[0] in ("build", "screen") and "--format" not in words:
            words += ["--format", "html", "--jobs", "1"]
        done = invoke(*words)
        assert (program, done.returncode) == ("reportgen", 0), done.stderr
        return done.stdout + done.stderr

    def follow(page, pdf=True, **by_hand):
        printed = ""
        for language, code, quotation in PARTS.findall(text(page)):
            if quotation:
                assert any(quotation in words_of(one) for one in Path().glob("_*/**/index.html"))
            elif language == "sh":
                printed += "".join(run(line, pdf) for line in code.splitlines())
            elif language == "text":
                assert set(code.splitlines()) <= set(printed.splitlines())
            elif named := NAMED.match(code):
                write(Path(named[1]), code[named.end() :])
            else:
                by_hand[language](code)
        return printed

    return follow


@pytest.fixture
def project(server):
    assert invoke("init", ".").returncode == 0


def test_from_a_position_to_a_decision(follow):
    assert "ok: porto-mosquito" in follow(TUTORIAL)
    fetched = reportgen.load_site("sites/porto-mosquito.yml")
    assert (fetched.plant.position.pair, fetched.plant.depth_m) == ((14.9, -23.8), 60)
    assert len(list(Path("sites/data/porto-mosquito").glob("*.csv"))) == 30
    assert {"brief.pdf", "report.pdf"} < {one.name for one in Path("_output/west-cape").iterdir()}

    page = words_of("_output/west-cape/index.html")
    key_figures = re.findall(r"(?m)^\| ([^|]+) \| (\d[^|]+) \|", text(TUTORIAL))
    assert len(key_figures) == 4
    for label, value in key_figures:
        assert f"{label} {value}" in page
    for words in ("It may be 13 to 35.", "Since 1969", "between 1,240 and 2,560"):
        assert words in page
    assert "What if" in Path("_output/west-cape/index.html").read_text(encoding="utf-8")
    assert round(results("west-cape")["verdict"]["investment_per_kw"], -2) == 20_500


def test_choosing_a_spot(project, follow):
    def give_depths(code):
        shortlist = Path("_screen/shortlist.yml")
        add_settings(write(Path("_screen/candidates.yml"), shortlist.read_text("utf-8")), code)
        before, after = (
            [point.plant.position for point in reportgen.load_site(path).points]
            for path in (shortlist, "_screen/candidates.yml")
        )
        assert before == after

    printed = follow(
        "guides/choosing-a-spot.md",
        pdf=False,
        json=lambda code: write(Path("reserve.geojson"), code),
        yaml=give_depths,
    )
    assert "reportgen screen sites/santiago.yml --box" in printed
    assert len(re.findall(r"place-\d: ▽ Not now", printed)) == 3
    assert pd.read_csv("_screen/screen.csv").excluded.any()


def test_a_lender_s_review(project, follow):
    follow("guides/lenders-review.md")
    assert Path("_output/offer/finance.xlsx").exists()
    assert "RM3 546 371" in words_of("_output/offer/index.html")
    rows = pd.read_csv("_output/offer/tables/economics-cases.csv").to_numpy()
    assert len(rows) == 4
    for name, _, cost, earned, cover, *_ in rows:
        row = f"| {name} | {cost:.0f} | {earned:.1%} | {cover:.2f} |"
        assert row in text("guides/lenders-review.md")


def test_after_a_campaign(project, follow):
    (site,) = (code for language, code, _ in PARTS.findall(text(TUTORIAL)) if language == "yaml")
    path = write(Path("sites/west-cape.yml"), site)
    printed = follow(
        "guides/after-a-campaign.md",
        pdf=False,
        python=lambda code: exec(code, {}),
        yaml=lambda code: add_settings(path, code),
    )
    assert "the correction may not hold" in printed
    assert "Is this a good place? Yes." in words_of("_output/west-cape/index.html")
    assert results("west-cape")["verdict"]["signal"] == "not_now"


def test_an_agency_s_sites(key, follow):
    def prepare(chapter):
        for example in Path("sites").glob("[!_]*.yml"):
            example.unlink()
        Image.new("RGB", (9, 9)).save("sites/logo.png")
        write(Path("sites/text/permits.md"), chapter)

    follow("guides/agency.md", pdf=False, markdown=prepare)
    sites = pd.read_csv("_output/sites.csv", index_col="id")
    assert sites.tariff_per_mwh.to_dict() == {"porto-mosquito": 300, "tarrafal": 300}
    assert "Energia das ondas nas ilhas" in words_of("_output/index.pt.html")
    html = Path("_output/tarrafal/index.html").read_text(encoding="utf-8")
    assert "#0b4f4a" in html and "h2 { text-transform: uppercase; }" in html
    for words in (
        "Island Energy Agency",
        "Planning department",
        "Interest is 8%",
        "a licence from the harbour authority",
        "protected areas near Tarrafal",
    ):
        assert words in text_of(html)
