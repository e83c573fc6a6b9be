"""The catalogue is complete, and no branch of a template has words or thresholds of its own."""

import re

import pytest
from jinja2 import nodes

from reportgen import shipped
from reportgen.render.templating import environment
from reportgen.tasks import catalogue

TEMPLATES = [
    name
    for path in sorted(shipped.TEMPLATES.rglob("*.j2"))
    if not (name := path.relative_to(shipped.TEMPLATES).as_posix()).startswith("released/")
]
MESSAGE_CALLS = ("gettext", "ngettext", "tr", "trn", "trp")
# Names and definitions that hold digits, and two equations as they are read aloud.
NOT_FIGURES = r"P[159]0|P99|RM3|ERA5|ε0|SHA-256|50-year|once in 50 years|20-year project|12 months|\(1 [+−] r\)|over (64 pi|16)"


def parsed(name):
    source = (shipped.TEMPLATES / name).read_text(encoding="utf-8")
    return environment(None, name.endswith(".md.j2")).parse(source)


def calls(tree, names):
    return [call for call in tree.find_all(nodes.Call) if getattr(call.node, "name", "") in names]


def test_the_catalogue_is_up_to_date():
    assert catalogue.TEMPLATE.read_bytes() == catalogue.to_bytes(catalogue.collect()), (
        "make messages"
    )


@pytest.mark.parametrize("name", TEMPLATES)
def test_a_template_has_no_words_outside_messages(name):
    tree = parsed(name)
    loose = "".join(node.data for node in tree.find_all(nodes.TemplateData))
    loose = re.sub(r"<[^>]*>|&\w+;|\]\([^)]*\)|\{[^}]*\}|CSV|PDF|Word|kW/m", "", loose)
    assert re.findall(r"[A-Za-z]+", loose) == []
    for call in calls(tree, ("figure", "table", "equation", "col", "callout")):
        at = {"figure": (1, 2), "table": (1,), "equation": (2,), "col": (0, 3), "callout": (1,)}
        texts = [arg for n, arg in enumerate(call.args) if n in at[call.node.name]]
        typed = [arg.value for arg in texts if isinstance(arg, nodes.Const)]
        assert [text for text in typed if re.search("[a-z]{3}", text)] == []


@pytest.mark.parametrize("name", [name for name in TEMPLATES if name.endswith(".md.j2")])
def test_a_template_holds_no_threshold_or_figure(name):
    tree = parsed(name)
    for operand in tree.find_all(nodes.Operand):
        is_number = isinstance(operand.expr, nodes.Const) and not isinstance(
            operand.expr.value, str
        )
        assert operand.op in ("eq", "ne", "in", "notin") and not is_number, operand
    for call in calls(tree, MESSAGE_CALLS):
        for text in (arg.value for arg in call.args if isinstance(arg, nodes.Const)):
            assert not re.search(r"\d", re.sub(rf"\{{.*?\}}|%\(\w+\)s|{NOT_FIGURES}", "", text)), (
                text
            )


@pytest.mark.parametrize("name", TEMPLATES)
def test_every_placeholder_is_given_its_value(name):
    for call in calls(parsed(name), ("tr", "trn", "trp")):
        text = " ".join(arg.value for arg in call.args if isinstance(arg, nodes.Const))
        assert set(re.findall(r"\{(\w+)", text)) - {"count"} == {key.key for key in call.kwargs}, (
            text
        )
