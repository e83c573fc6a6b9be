"""A copy of release 0.1.0's chapter on the shore describes the model that was run."""

from pathlib import Path

import pytest

import reportgen
from helpers import SEA_STATE, check_wording, text_of, write

NAME = "chapters/nearshore.md.j2"
COPY = (Path(__file__).parent / "templates/0.1.0" / NAME).read_text(encoding="utf-8")
SIMPLE = ("passes 0.6 of the depth", "one period from one direction", "the most power that could")


def _report(folder, template, model):
    write(folder / "templates" / NAME, template)
    write(folder / "sites/p.csv", "distance_km,depth_m\n0,50\n4,5\n")
    shore = f"devices: [rm3]\nnearshore: {{profile: p.csv, model: {model}}}"
    site = write(folder / "sites/bay.yml", SEA_STATE + shore)
    assert reportgen.build(site, folder / "output", formats="html").failed == {}
    html = (folder / "output/bay/index.html").read_text(encoding="utf-8")
    check_wording(html)
    return text_of(html)


@pytest.mark.parametrize("model", ["simple", "spectral"])
def test_the_released_description_stays_for_the_simple_model_alone(tmp_path, blank_figures, model):
    text = _report(tmp_path, COPY.replace("On a real coast", "On our coast"), model)
    assert [phrase in text for phrase in SIMPLE] == [model == "simple"] * 3
    assert ("built-in spectral model" in text) == (model == "spectral")
    assert "On our coast" in text


def test_a_reworded_description_is_followed_by_a_correction(tmp_path, blank_figures):
    text = _report(tmp_path, COPY.replace("On the way it slows", "It slows"), "spectral")
    assert "The model used along the profile The figures come from reportgen" in text
