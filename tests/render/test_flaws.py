"""What the PDF leaves out or draws wrongly is said."""

import base64
from dataclasses import replace

import pytest

from helpers import PLAIN, write
from reportgen.config.site import Project
from reportgen.render import flaws
from reportgen.render.pages import render_report

SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 20"><style></style>{}</svg>'
CUT_SHORT = "data:image/jpeg;base64,/9j/4AAQ"


class OnePage:
    """A report of one chapter, with a figure that holds a label."""

    title, description, kind, subject, parents = "Bay", None, "Study", None, ()
    headline, facts, has_long_title, is_brief, last_day = None, (), False, True, None

    def __init__(self, text, label):
        self.text, self.label = text, label

    def markdown(self, document, _brand):
        document.figures["bars"] = SVG.format(f"<text>{self.label}</text>")
        return {"summary": ("Summary", self.text)}


def warnings(text="Calm seas.", label="Bay", **brand):
    rendered = render_report(OnePage(text, label), replace(PLAIN, **brand), ["pdf"])
    assert rendered.files["report.pdf"].startswith(b"%PDF")
    return rendered.warnings


def logo(inside):
    data = base64.b64encode(SVG.format(inside).encode()).decode()
    return {"logo": f"data:image/svg+xml;base64,{data}", "project": Project(logo="arms.svg")}


def test_a_sound_page_has_none(tmp_path):
    write(tmp_path / "static/custom.css", "/* { */ @media screen { a { box-shadow: 0 0 red } }")
    sound = logo('<rect width="9" height="9"/>')
    assert warnings("São Tomé, 3 m²", "Ísafjörður", overrides=tmp_path, **sound) == []


@pytest.mark.parametrize("address", [CUT_SHORT, "photo.png"])
def test_a_logo_with_a_picture_that_is_damaged_or_not_embedded(address):
    (warning,) = warnings(**logo(f'<image width="9" height="9" href="{address}"/>'))
    assert "The logo arms.svg cannot be drawn" in warning


def test_another_picture_is_not_blamed_on_the_logo():
    (warning,) = warnings(f'<img src="{CUT_SHORT}">', **logo(""))
    assert warning.startswith("A picture cannot be drawn")


def test_each_slip_in_a_stylesheet_is_given_once_with_its_own_line(tmp_path):
    write(
        tmp_path / "static/custom.css", "p { margin: 0 }\nh3 { colour: red }\nli { margin 0 }\na {"
    )
    unknown, malformed, unclosed = warnings(overrides=tmp_path)
    assert "custom.css:2 (Ignored `colour" in unknown
    assert "custom.css:3 " in malformed
    assert "custom.css has a brace" in unclosed


def test_letters_that_no_font_has_are_listed_once():
    (warning,) = warnings("\U0010fffc and \U0010fffd, \U0010fffc")  # private to no font
    assert "2 characters of the report (U+10FFFC U+10FFFD)" in warning


def test_a_figure_with_a_name_from_right_to_left():
    assert any("labels such as חיפה." in warning for warning in warnings(label="חיפה"))


@pytest.mark.parametrize(
    ("label", "count"), [("صور 2", 1), ("कोच्चि", 1), ("Πάτρα", 0), ("鹿島", 0)]
)
def test_which_scripts_a_figure_or_a_logo_cannot_set(label, count):
    text = f'<text x="1"><tspan>{label}</tspan></text>'
    assert len(flaws.of_lettering([SVG.format(text)], PLAIN)) == count
    assert len(flaws.of_lettering([], replace(PLAIN, **logo(text)))) == count


def test_a_complaint_of_an_unknown_kind_is_passed_on():
    assert flaws.of_pdf(["Out of ink"], PLAIN, {}) == ["The PDF engine reports: Out of ink"]
