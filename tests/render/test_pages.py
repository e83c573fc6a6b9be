import csv
import json
import re
from xml.etree import ElementTree

import pytest

import reportgen
from helpers import HOSTILE, SEA_STATE, VIETNAM, check_wording, sea, text_of, write


def page(published, folder):
    return (published / folder / "index.html").read_text(encoding="utf-8")


def test_every_page_reads_cleanly(published):
    pages = sorted(published.rglob("index.html"))
    assert len(pages) == 11
    for path in pages:
        check_wording(path.read_text(encoding="utf-8"))


def test_every_figure_and_table_has_its_csv(published):
    html = page(published, "São Vicente")
    items = re.findall(r'<figure id="([\w-]+)"|<div id="([\w-]+)" class="table', html)
    assert len(items) > 55
    for name in map("".join, items):
        with (published / f"São Vicente/tables/{name}.csv").open(encoding="utf-8-sig") as file:
            header, *rows = csv.reader(file)
        assert rows and all(len(row) == len(header) for row in rows), name


def test_hostile_text_stays_text(published):
    for folder in ("", "São Vicente", "group", "group/a"):
        html = page(published, folder)
        assert HOSTILE in text_of(html)
        assert "<script>x" not in html
    assert text_of(page(published, "São Vicente")).count(HOSTILE) > 15
    figure = ElementTree.parse(published / "São Vicente/figures/climate-seasons.svg")
    assert "$x$ _y" in [node.text for node in figure.iter("{http://www.w3.org/2000/svg}text")]
    for path in published.rglob("*.csv"):
        with path.open(encoding="utf-8-sig") as file:
            assert not [
                cell for row in csv.reader(file) for cell in row if cell.startswith(("=", "@", "+"))
            ]


def test_results_json_has_the_promised_keys(published):
    def refuse(constant):
        raise AssertionError(constant)

    text = (published / "São Vicente/results.json").read_text(encoding="utf-8")
    results = json.loads(text, parse_constant=refuse)
    promised = {
        "record": "kind count start end step_hours coverage",
        "resource": "mean_hs_m max_hs_m mean_te_s mean_power_kw_m annual_energy_mwh_m monthly_power_kw_m zone",
        "stability": "cov mv sv",
        "trend": "years slope_kw_m_per_year mann_kendall_p",
        "forecast": "order years mean_kw_m low_kw_m high_kw_m",
        "campaign.months.6": "sd_kw_m samples days hit_rate",
        "extremes": "peaks",
        "extremes.return_hs_m": "1 10 50 100",
        "extremes.cautious_hs_m": "1 10 50 100",
        "validation.hs": "count bias rmse r",
        "devices.aquabuoy": "mean_power_kw capacity_factor capture_width_m best_scale lcoe_per_mwh cost_benefit_per_mwh",
        "devices.aquabuoy.plant": "units required_mw",
        "provenance": "inputs versions settings",
    }
    for path, keys in promised.items():
        block = results
        for step in path.split("."):
            block = block[int(step) if isinstance(block, list) else step]
        assert [key for key in keys.split() if block[key] is None] == []
    assert (results["schema"], [*results["skipped"]]) == (1, ["swell", "island"])
    assert str(published.parent) not in text


def test_a_name_and_a_download_give_a_full_report(real_data, tmp_path):
    site = write(tmp_path / "a.yml", f"name: Vietnam\nwaves:\n  series: {real_data / VIETNAM}")
    assert reportgen.build(site, tmp_path / "out", formats="html").ok
    assert "9.09 kW/m" in text_of(page(tmp_path / "out", "a"))
    check_wording(page(tmp_path / "out", "a"))


LONG = sea(11, step_hours=6)
AWKWARD = {
    "one row": LONG[:1],
    "a week": LONG[:28],
    "constant": LONG.assign(hs=2.0, tp=9.0, dir=90),
    "daily": LONG[::4],
    "monthly": LONG[::122],
    "irregular": LONG.sample(frac=0.3, random_state=1).sort_values("time"),
    "no winters": LONG[LONG.time.dt.month > 1],
    "a pond": LONG[:3000].assign(hs=LONG.hs / 20, tp=LONG.tp / 4),
}


@pytest.mark.parametrize("name", AWKWARD)
def test_an_awkward_record_gives_a_report_that_says_what_is_wrong(
    tmp_path, name, recwarn, monkeypatch
):
    AWKWARD[name].to_csv(tmp_path / "w.csv", index=False)
    site = write(
        tmp_path / "a.yml", "name: A\nwaves: {series: w.csv}\neconomics: {tariff_per_mwh: 99}"
    )
    results = reportgen.assess(reportgen.load_site(site))
    assert results.warnings
    assert [str(w.message) for w in recwarn if "Deprecat" not in w.category.__name__] == []
    monkeypatch.setattr("reportgen.pipeline.jobs.assess_with", lambda *_: results)
    result = reportgen.build(site, tmp_path / "out", formats="html")
    assert result.tracebacks == {}
    check_wording(page(tmp_path / "out", "a"))
    said = re.findall(r"wave figures is (\w+)", text_of(page(tmp_path / "out", "a")))
    assert said
    assert "good" not in said


def test_a_template_can_be_overridden_and_its_faults_are_located(tmp_path, blank_figures):
    site = write(tmp_path / "sites/a.yml", SEA_STATE)
    template = tmp_path / "templates/chapters/environment.md.j2"
    write(
        template,
        '{% include "builtin/chapters/environment.md.j2" %}\n\nTurtles nest near {{ site.name }}.',
    )
    assert reportgen.build(site, tmp_path / "out", formats="html").ok
    assert "Turtles nest near Bay." in page(tmp_path / "out", "a")
    for fault in ("{{ site.nmae }}", "{% if %}"):
        write(template, f"Fine.\n{fault}")
        assert (
            f"{template}:2: " in reportgen.build(site, tmp_path / "out", formats="html").failed["a"]
        )


def test_a_chapter_that_is_left_out_is_named_with_its_reason(published):
    assert "Trend and outlook. Only 9 years" in text_of(page(published, "portland-maine"))
