import base64
import io
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

import reportgen
from helpers import PLAIN
from reportgen import limits
from reportgen.config.site import Project
from reportgen.render.logo import read_logo
from reportgen.render.word.pictures import logo_png


def test_a_grey_of_16_bits_keeps_its_shades_and_its_clear_ground(tmp_path):
    shades = np.array([[0, 0x4040, 0x8080, 0xFFFF]], np.uint16)
    Image.fromarray(shades).save(tmp_path / "a.png", transparency=0xFFFF)
    address = read_logo(tmp_path / "a.png")
    for data in base64.b64decode(address.partition(",")[2]), logo_png(address)[0]:
        pixels = np.asarray(Image.open(io.BytesIO(data)).convert("LA"))
        assert pixels.tolist() == [[[0, 255], [64, 255], [128, 255], [255, 0]]]


@pytest.mark.parametrize("side", [11, 20])  # Pillow warns of the first, and refuses the second
def test_too_many_pixels_are_given_as_the_cause(tmp_path, monkeypatch, recwarn, side):
    monkeypatch.setattr(limits, "LOGO_PIXELS", 99)
    monkeypatch.setattr(Image, "MAX_IMAGE_PIXELS", 100)
    Image.new("1", (side, side)).save(tmp_path / "a.png")
    with pytest.raises(reportgen.InputError, match="over the limit of 99 pixels"):
        read_logo(tmp_path / "a.png")
    assert not recwarn


def test_one_picture_is_decoded_once(tmp_path, monkeypatch):
    opened, real = [], Image.open
    monkeypatch.setattr(Image, "open", lambda *a, **k: opened.append(1) or real(*a, **k))
    found = []
    for colour in ("plum", "plum", "tan"):
        Image.new("RGB", (7, 3), colour).save(tmp_path / "a.jpg")
        found.append(read_logo(tmp_path / "a.jpg"))
    assert found[0] == found[1] != found[2] and len(opened) == 2
    assert found[0].startswith("data:image/jpeg;")


@pytest.mark.parametrize(("colour", "said"), [("#a0a0a0", "is 2.6"), ("#ffff00", "is 1.1"), ("#949494", None)])  # fmt: skip
def test_a_colour_too_light_for_text_brings_a_warning(colour, said):
    """#949494 is the lightest grey that reaches WCAG's ratio of 3 on white."""
    warnings = replace(PLAIN, project=Project(colour=colour)).warnings()
    assert [said in text for text in warnings] == ([True] if said else [])
