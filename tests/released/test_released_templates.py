"""Overrides written for a release keep working.

`templates/` holds the templates of each release, verbatim, as a user may have copied them.
"""

from pathlib import Path

import pytest
from released import probe, records, shapes, signatures
from released.inputs import write_sites

import reportgen
from helpers import SEA_STATE, check_wording, text_of, write
from reportgen.render import old_chapters
from reportgen.shipped import TEMPLATES
from reportgen.tasks import catalogue
from reportgen.words import catalogue_files, say
from reportgen.words.language import speaking

COPIES = Path(__file__).parent / "templates/0.1.0"
SECOND_COPIES = COPIES.with_name("0.2.0")


def test_overrides_are_given_all_that_they_were_and_tables_keep_their_columns(tmp_path):
    recorded = records.read("templates")
    templates, tables = probe.observe(tmp_path, probe.named_in(recorded))
    columns = shapes.broken(records.read("tables"), tables)
    records.hold(signatures.broken(recorded, templates) + columns)


def copy_marked(copies, folder, pattern):
    """Copy the templates that match, each Markdown one with its name as its last words."""
    for path in copies.glob(pattern):
        name = path.relative_to(copies).as_posix()
        is_text = name.endswith(".md.j2") and not name.startswith("layouts/")
        mark = f"\n\nCopied {name}.\n" if is_text and not path.name.startswith("_") else ""
        write(folder / "templates" / name, path.read_text(encoding="utf-8") + mark)


def missing_from(page, copies, pattern):
    """The copies that match and left no mark on a page."""
    text = text_of((page / "index.html").read_text(encoding="utf-8"))
    names = [path.relative_to(copies).as_posix() for path in copies.glob(pattern)]
    assert names
    return [name for name in names if f"Copied {name}." not in text]


@pytest.mark.parametrize("copies", [COPIES, SECOND_COPIES], ids=lambda path: path.name)
def test_the_released_templates_all_work_as_overrides(tmp_path, blank_figures, copies):
    sites = write_sites(tmp_path / "sites", "full", "grid", "scatter", "spectra", "state")
    copy_marked(copies, tmp_path, "**/*.j2")
    output = tmp_path / "output"
    assert reportgen.build(sites, output, formats="html").failed == {}
    assert missing_from(output / "full", copies, "chapters/[!_]*.j2") == []
    assert missing_from(output / "grid", copies, "group/*.j2") == []


def test_the_released_parts_of_chapters_work_inside_today_s_chapters(tmp_path, blank_figures):
    """A part uses what its chapter sets, and a project may have copied the part alone."""
    sites = write_sites(tmp_path / "sites", "full", "spectra", "state")
    copy_marked(SECOND_COPIES, tmp_path, "chapters/*/*.j2")
    assert reportgen.build(sites, tmp_path / "output", formats="html").failed == {}
    full, spectra = (
        set(missing_from(tmp_path / "output" / page, SECOND_COPIES, "chapters/*/*.j2"))
        for page in ("full", "spectra")
    )
    # One is for a record with gaps, and the other follows a reworded chapter of release 0.1.0.
    assert full & spectra == {"chapters/extremes/gaps.md.j2", "chapters/nearshore/correction.md.j2"}


def test_the_released_atlas_works_as_overrides(tmp_path):
    copy_marked(SECOND_COPIES, tmp_path, "**/*.j2")
    assert missing_from(probe.screen(tmp_path, "--format", "html"), SECOND_COPIES, "atlas/*") == []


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


@pytest.mark.parametrize("code", ["pt", "es"])
def test_every_sentence_of_the_released_templates_keeps_its_translation(monkeypatch, code):
    monkeypatch.setattr(catalogue.shipped, "TEMPLATES", SECOND_COPIES)
    known = {
        (message.context, catalogue_files.forms(message.id)[0])
        for folder in (catalogue_files.FOLDER, catalogue_files.RETIRED)
        for message in catalogue_files.read((folder / f"{code}.po").read_bytes())
    }
    used = {
        (context, catalogue_files.forms(text)[0]) for _, text, context in catalogue._in_templates()
    }
    assert len(used) > 500 and used <= known
    with speaking(catalogue_files.load(code)):
        assert "Coastline" not in say("{place}. Coastline: Natural Earth.", place="")
