"""What `build` says of each site: its headline, and any figure that looks like a slip."""

import re

import pytest

import reportgen
from helpers import SEA_STATE, invoke, page_one, text_of, write

RM3 = SEA_STATE + "devices: [rm3]\n"
CVE = "currency: CVE, per_usd: 100"
ALARM = "far too|far beyond|far from|dozen homes|leaves out its own"
SLIPS = {
    "economics: {tariff_per_mwh: 0.25}": "The tariff of 0.25 $/MWh is far too low to be real. If it is a price per kWh, write 250.",
    f"economics: {{tariff_per_mwh: 33, {CVE}}}": "The tariff of 33 CVE/MWh is far too low to be real. If it is a price per kWh, write 33000.",
    "economics: {tariff_per_mwh: 8}": "The tariff of 8 $/MWh is far too low to be real. It may be in cents per kWh",
    "economics: {tariff_per_mwh: 33000}": "The tariff of 33,000 $/MWh is far too high",
    "economics: {costs: {rm3: 2500000}}": "The cost of 2,500,000 $/kW for RM3 is far too high to be real. It may be per MW",
    f"economics: {{costs: {{rm3: 250000000}}, {CVE}}}": "The cost of 250,000,000 CVE/kW for RM3 is far too high to be real. It may be per MW",
    "economics: {tariff_per_mwh: 330, costs: {rm3: 2.5}}": "The cost of 2.5 $/kW for RM3 is far too low",
    f"economics: {{costs: {{rm3: 2500}}, {CVE}}}": "The cost of 2,500 CVE/kW for RM3 is far too low",
    "economics: {costs: {rm3: {per_kw: 2500, range_per_kw: [2000, 3000000]}}}": "The cost of 3,000,000 $/kW for RM3 is far too high",
    "plant: {demand_mwh: 13767000}": "The demand of 13,767,000 MWh a year is far beyond any wave plant. If it is in kWh, write 13767;",
    "plant: {demand_mwh: 13.8}": "The demand of 13.8 MWh a year is that of a few dozen homes at most. If it is in GWh, write 13800.",
    f"plant: {{demand_mwh: 238.8}}\neconomics: {{{CVE}}}": "If it is in GWh, write 238800.",
    "economics: {tariff_per_mwh: 33000, currency: CVE, per_usd: 0.01}": "The exchange rate of 0.01 CVE to the dollar is far from the usual 100. Is it the wrong way round?",
    "economics: {currency: GBP, per_usd: 1.27}": "The exchange rate of 1.27 GBP to the dollar is far from the usual 0.8",
    "economics: {costs: {rm3: {per_kw: 2500, range_per_kw: [3000, 4000]}}}": "(3,000 to 4,000 per kW) leaves out its own central cost of 2,500",
}  # fmt: skip
PLAUSIBLE = [
    "economics: {tariff_per_mwh: 30, costs: {rm3: 800}}\nplant: {demand_mwh: 500}",
    "economics: {tariff_per_mwh: 1000, costs: {rm3: 60000}}\nplant: {demand_mwh: 238800}",
    f"economics: {{tariff_per_mwh: 33000, costs: {{rm3: 2500000}}, {CVE}}}",
    "economics: {tariff_per_mwh: 4000000, costs: {rm3: 80000000}, currency: IDR, per_usd: 15000}",
    "economics: {tariff_per_mwh: 90, costs: {rm3: 1500}, currency: KWD, per_usd: 0.31}",
    "economics: {tariff_per_mwh: 250, currency: EUR, per_usd: 1.0}",
    "plant: {demand_mwh: 30000000, share: 0.001}",
    "plant: {demand_mwh: 30000000, units: 50}",
]


@pytest.fixture
def project(tmp_path, monkeypatch, blank_figures):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def told(project, text):
    """What the terminal and page one say of a site."""
    site = write(project / "sites/bay.yml", text)
    done = invoke("build", "--format", "json", "--jobs", 1)
    assert done.returncode == 0, done.stderr
    return done.stderr, page_one(reportgen.assess(reportgen.load_site(site)))


@pytest.mark.parametrize(("settings", "words"), SLIPS.items(), ids=range(len(SLIPS)))
def test_a_slip_is_named_on_page_one_and_in_the_terminal(project, settings, words):
    terminal, page = told(project, RM3 + settings)
    assert re.search(f"(?m)^warning: bay: .*{re.escape(words)}", terminal)
    assert len(re.findall(ALARM, terminal)) == 1
    assert "bay: ◉ Undecided · No verdict until a doubtful figure is checked" in terminal
    assert page.startswith("◉ Undecided No verdict until a doubtful figure is checked")
    assert words in page.partition("The waves carry")[0]
    assert "What next? Check the figure named above" in page


def test_a_slip_in_a_device_file_is_named_too(project):
    write(project / "sites/devices/m.csv", "Hs/Te,4,14\n0,0,0\n4,100,100")
    write(
        project / "sites/devices/ours.yml",
        "name: Ours\nmatrix: m.csv\nrated_kw: 100\ncost_per_kw: 2500000",
    )
    for text in told(project, SEA_STATE + "devices: [devices/ours.yml]"):
        assert "The cost of 2,500,000 $/kW for Ours is far too high" in text


@pytest.mark.parametrize("settings", PLAUSIBLE, ids=range(len(PLAUSIBLE)))
def test_a_plausible_figure_raises_no_alarm(project, settings):
    for text in told(project, RM3 + settings):
        assert not re.search(f"doubtful|{ALARM}", text)


def test_the_cover_the_index_and_the_terminal_have_one_headline(project, monkeypatch):
    monkeypatch.setattr("reportgen.render.pdf.write_pdf", lambda html, *_: html.encode())
    headlines = {
        "bay": ("▽ Not now", "Good waves, but not at today's costs"),
        "cove": ("▼ No", "Weak waves: a poor site for wave energy"),
    }
    text = RM3 + "economics: {tariff_per_mwh: 330}"
    write(project / "sites/bay.yml", text)
    write(project / "sites/cove.yml", text.replace("Bay", "Cove").replace("hs_m: 2", "hs_m: 1"))
    for count in ("2 built.", "0 built, 2 unchanged."):
        terminal = invoke("build", "--jobs", 1).stderr
        assert count in terminal
        for folder, (signal, headline) in headlines.items():
            assert terminal.splitlines().count(f"{folder}: {signal} · {headline}") == 1
    index = (project / "_output/index.html").read_text(encoding="utf-8")
    for folder, (signal, headline) in headlines.items():
        printed = (project / "_output" / folder / "report.pdf").read_text(encoding="utf-8")
        cover = re.search(r'(?s)<header class="cover">.*?</header>', printed)[0]
        (row,) = (row for row in index.split("<tr>") if f'href="{folder}/' in row)
        assert f"{signal} {headline}" in text_of(cover)
        assert f"{signal} {headline}" in text_of(row)
