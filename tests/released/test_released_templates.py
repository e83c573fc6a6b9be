"""Overrides written for a release keep working.

`templates/` holds the templates of release 0.1.0, verbatim, as a user may have copied them.
"""

import shutil
from pathlib import Path

import pytest
from released import probe, records, shapes, signatures
from released.inputs import write_sites

import reportgen
from helpers import SEA_STATE, check_wording, text_of, write
from reportgen.render import old_chapters
from reportgen.shipped import TEMPLATES

COPIES = Path(__file__).parent / "templates"


def test_overrides_are_given_all_that_they_were_and_tables_keep_their_columns(tmp_path):
    recorded = records.read("templates")
    templates, tables = probe.observe(tmp_path, probe.named_in(recorded))
    columns = shapes.broken(records.read("tables"), tables)
    records.hold(signatures.broken(recorded, templates) + columns)


def test_the_released_templates_all_work_as_overrides(tmp_path):
    sites = write_sites(tmp_path / "sites", "full", "grid", "scatter", "spectra", "state")
    shutil.copytree(COPIES, tmp_path / "templates")
    output = tmp_path / "output"
    assert reportgen.build(sites, output, formats="html").failed == {}
    for page, folder in (("full", "chapters"), ("grid", "group")):
        html = (output / page / "index.html").read_text(encoding="utf-8")
        chapters = [path.name.split(".")[0] for path in (COPIES / folder).glob("[!_]*")]
        assert [id for id in chapters if f'<section id="{id}"' not in html] == []


@pytest.mark.parametrize(
    "settings",
    ["plant: {demand_mwh: 5000}", "plant: {units: 10}", "economics: {tariff_per_mwh: 330}"],
)
def test_an_edit_to_the_released_wording_of_the_verdict_still_shows(
    tmp_path, blank_figures, settings
):
    """The project overrides no other template, not even the summary that prints that wording."""
    name = "chapters/_verdict.md.j2"
    wording = (COPIES / name).read_text(encoding="utf-8")
    write(tmp_path / "templates" / name, wording.replace("The waves carry", "Our seas bring"))
    site = write(tmp_path / "sites/bay.yml", f"{SEA_STATE}devices: [rm3]\n{settings}")
    assert reportgen.build(site, tmp_path / "output", formats="html").failed == {}
    html = (tmp_path / "output/bay/index.html").read_text(encoding="utf-8")
    assert "Our seas bring 16.3 kW for each metre of crest" in text_of(html)
    check_wording(html)


def test_the_released_campaign_chapter_is_given_a_campaign_that_needs_no_model(example):
    campaign, name = example("nora10-hindcast").campaign, "chapters/campaign.md.j2"
    assert campaign.recommended != campaign.enough_alone
    for folder, expected in ((COPIES, campaign.enough_alone), (TEMPLATES, campaign.recommended)):
        given = old_chapters.for_template(name, {"campaign": campaign}, folder)
        assert given["campaign"].recommended is expected
