"""sites.csv and points.csv, and how the pages that compare places give a cost."""

import pandas as pd

import reportgen
from helpers import SEA_STATE, assess_text, index_page, page_one, write
from reportgen.analysis.coast.group import compare_points
from reportgen.words.formats import span

PLANT = SEA_STATE + "devices: [rm3]\nplant: {units: 1}\n"
QUOTE = PLANT + "economics: {quote: {device: rm3, investment: 9000000, upkeep_per_year: 90000}}\n"
TWO_WAYS = PLANT + "economics: {tariff_per_mwh: 600, costs: {rm3: 2000}}\n"


def test_json_alone_writes_the_tables_and_keeps_them_current(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(tmp_path / "sites/bay.yml", QUOTE + "scenarios: [{id: low, name: Low}]")
    cape = write(tmp_path / "sites/cape.yml", TWO_WAYS + "points: [{id: a}, {id: b}]")
    assert reportgen.build(formats="json").ok
    sites = pd.read_csv("_output/sites.csv", index_col="folder")
    assert [*sites.index] == ["bay", "cape/a", "cape/b"] and {*sites.cost_basis} == {"user"}
    assert [*sites.is_quote] == [True, False, False]
    assert [*sites.cost_is_unsettled] == [False, True, True]
    write(cape, TWO_WAYS + "points: [{id: a}, {id: c}]")
    assert reportgen.build(cape, formats="json").ok
    assert [*pd.read_csv("_output/sites.csv").folder] == ["bay", "cape/a", "cape/c"]
    assert [*pd.read_csv("_output/cape/points.csv").folder] == ["a", "c"]
    cape.unlink()
    assert reportgen.build(formats="json").ok
    assert [*pd.read_csv("_output/sites.csv").folder] == ["bay"]
    assert not (tmp_path / "_output/index.html").exists()


def test_a_quote_is_named_and_a_cost_that_is_not_settled_is_not_ranked(tmp_path):
    quoted = assess_text(tmp_path, QUOTE)
    doubtful = assess_text(tmp_path, TWO_WAYS.replace("Bay", "Cape"))
    costs = doubtful.verdict.lcoe_per_mwh, doubtful.verdict.lcoe_by_model_per_mwh
    assert costs[0] < 600 < min(costs[1], quoted.verdict.lcoe_per_mwh)
    index = index_page([quoted, doubtful])
    assert "USD quote, year not stated" in index and index.count("not settled") == 1
    assert f"{span(costs)} USD not settled".replace("\xa0", " ") in index
    summary = page_one(compare_points(quoted.site, [quoted.to_dict(), doubtful.to_dict()]))
    assert "Energy would cost least at Bay" in summary and "(quote, year" in summary
    assert "The cost at Cape is not settled" in summary
