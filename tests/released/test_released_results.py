"""Every released key of the JSON stays, with its type. Values are free to change."""

import sys

import pytest
from released import records, shapes
from released.inputs import write_sites


@pytest.fixture(scope="module")
def sites(tmp_path_factory):
    return write_sites(tmp_path_factory.mktemp("released") / "sites")


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for SWAN is a script")
def test_results_of_sites_and_groups(sites, tmp_path):
    records.hold(shapes.broken(records.read("results"), shapes.results(sites, tmp_path)))


def test_what_inspect_prints(sites):
    records.hold(shapes.broken(records.read("inspect"), shapes.inspections(sites)))


@pytest.mark.parametrize(
    ("documents", "problems"),
    [
        ([{"a": [2.5, None], "b": 1, "c": "now filled", "d": "new"}], []),
        ([{"a": [2], "b": None, "c": None}, {"b": 3}], []),
        ([{"a": [], "b": 1}], ["x a[] has gone", "x c has gone"]),
        ([{"a": [2.5], "b": 1.5, "c": None}], ["x b was integer, and is number"]),
        ([{"a": [None], "b": 1, "c": None}], ["x a[] was number, and is null"]),
        ([{"a": [2.5, "2.5"], "b": 1, "c": None}], ["x a[] was number, and is number|string"]),
    ],
)
def test_what_counts_as_a_break(documents, problems):
    recorded = shapes.shape([("x", {"a": [1.5], "b": 1, "c": None})])
    assert shapes.broken(recorded, shapes.shape(("x", each) for each in documents)) == problems
