"""The workbook, with LibreOffice as the judge of its formulas."""

import io
import json
import os
import shutil
import subprocess
from functools import cache

import openpyxl
import pytest

import reportgen
from helpers import HOSTILE, PLAIN, SEA_STATE, assess_text, files_in, sea, write
from reportgen.render.workbook.assembly import render_workbook

needs_office = pytest.mark.skipif(
    not (os.environ.get("REPORTGEN_TEST_OFFICE") or shutil.which("soffice")),
    reason="LibreOffice is not installed",
)
pytestmark = pytest.mark.xdist_group("workbook")

QUOTE = {
    "device": "rm3",
    "investment": {"Devices": 4e6, "Cables": 1e6},
    "upkeep_per_year": 150e3,
    "decommissioning": 3e6,
}
LOAN = {"share": 0.6, "rate": 0.07, "years": 12}
FINANCE = {"grant": 0.2, "loan": LOAN, "tax": 0.25, "inflation": 0.02}
LOSSES = {"downtime": 0.05, "ageing_per_year": 0.01}
BASE = {"tariff_per_mwh": 900, "quote": QUOTE, "losses": LOSSES, "finance": FINANCE}
PLANT = {"units": 3, "demand_mwh": 1500}  # which cannot use all of the output


def terms(**changes):
    return {"finance": FINANCE | changes}


# What is typed into the base case's workbook, and the same change to its site file.
EDITS = {
    "nothing": ({}, {}),
    "tariff": ({"tariff": 1150}, {"tariff_per_mwh": 1150}),
    "losses carried forward": ({"tariff": 480}, {"tariff_per_mwh": 480}),
    "no return": ({"tariff": 300}, {"tariff_per_mwh": 300}),
    "never any income to spare": ({"tariff": 50}, {"tariff_per_mwh": 50}),
    "no tariff": ({"tariff": None}, {"tariff_per_mwh": None}),
    "a return in thousands of per cent": ({"grant_share": 0.99}, terms(grant=0.99)),
    "longer": (
        {"life_years": 30, "loan_years": 18, "cost_factor": 1.3, "interest_rate": 0.08},
        {"lifetime_years": 30, "cost_factor": 1.3, "interest_rate": 0.08}
        | terms(loan=LOAN | {"years": 18}),
    ),
    "shorter": (
        {"life_years": 12, "loan_rate": 0, "escalation": 0, "stated_target": 0.1, "tax_rate": 0.4},
        {"lifetime_years": 12}
        | terms(loan=LOAN | {"rate": 0}, escalation=0, target_return=0.1, tax=0.4),
    ),
    "listed": (
        {"tariff": None, "listed_tariffs": [750, 750, 400], "tariff_factor": 2, "inflation": 0.05},
        terms(tariffs=[1500, 1500, 800], inflation=0.05),
    ),
    "no loan": ({"loan_share": 0, "loan_years": None}, terms(loan=None)),
    "ageing": ({"ageing": 0.023}, {"losses": LOSSES | {"ageing_per_year": 0.023}}),
}
# Sites whose stored values must be what their own formulas give.
OTHERS = {
    "listed from the start": {"economics": BASE | terms(tariffs=[2000] * 5 + [150])},
    "reference model": {"economics": {"cost_factor": 0.8}, "plant": {}},
    "one sea state": {
        "waves": {"sea_state": {"hs_m": 2, "tp_s": 10}},
        "economics": {"tariff_per_mwh": 400, "costs": {"rm3": 3000}, "finance": FINANCE},
    },
}
FAULTS = {"a loan that outlives the plant": {"life_years": 10}, "text": {"tariff": "900 USD"}}


@pytest.fixture(scope="module")
def assess(tmp_path_factory):
    folder = tmp_path_factory.mktemp("workbook")
    sea(1, step_hours=6).to_csv(folder / "waves.csv", index=False)
    site = {"name": "Bay", "depth_m": 60, "waves": {"series": "waves.csv"}, "devices": ["rm3"]}

    @cache
    def of(case):
        own = OTHERS.get(case) or {"economics": BASE | EDITS[case][1]}
        return assess_text(folder, json.dumps(site | {"plant": PLANT} | own))

    return of


def workbook_of(results):
    return render_workbook(results, PLAIN).files["finance.xlsx"]


def opened(data, values=True):
    return openpyxl.load_workbook(io.BytesIO(data), data_only=values)


def cells(book, name):
    ((sheet, place),) = book.defined_names[name].destinations
    found = book[sheet][place.replace("$", "")]
    return [cell for row in found for cell in row] if isinstance(found, tuple) else [found]


def value(book, name):
    return cells(book, name)[0].value


@pytest.fixture(scope="module")
def recalculated(assess, tmp_path_factory):
    """openpyxl drops the stored values, so whatever comes back is LibreOffice's own."""
    folder = tmp_path_factory.mktemp("office")
    base = workbook_of(assess("nothing"))
    typed = {case: edit[0] for case, edit in EDITS.items()} | FAULTS
    for case in (*typed, *OTHERS):
        book = opened(workbook_of(assess(case)) if case in OTHERS else base, values=False)
        for name, new in typed.get(case, {}).items():
            for cell, one in zip(
                cells(book, name), new if isinstance(new, list) else [new], strict=False
            ):
                cell.value = one
        book.save(folder / f"{case}.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "out"]
    subprocess.run([*command, *folder.glob("*.xlsx")], check=True, capture_output=True)
    return lambda case: opened((folder / "out" / f"{case}.xlsx").read_bytes())


@needs_office
@pytest.mark.parametrize("case", EDITS)
def test_a_changed_input_gives_the_figures_of_a_new_build(case, assess, recalculated):
    book, results = recalculated(case), assess(case)
    finance = results.finance
    within = 1e-4 if case in ("ageing", "longer") else 1e-7  # these fall between the surplus's rows
    assert results.devices["rm3"].plant.surplus_share > 0.1
    assert value(book, "cost_of_energy") == pytest.approx(results.verdict.lcoe_per_mwh, rel=within)
    for name in ("equity_irr", "equity_npv", "least_cover_p50", "least_cover_p90"):
        expected, word = getattr(finance, name), "none" if finance.years else "needs a tariff"
        assert value(book, name) == (
            word if expected is None else pytest.approx(expected, rel=within)
        )
    if finance.years:
        assert value(book, "level_tariff") == pytest.approx(
            results.verdict.tariff_per_mwh, rel=5e-4
        )
    lines = {"sold": "sold_mwh", "tax": "tax", "interest": "interest", "owners": "to_owners"}
    for line, field in lines.items() if finance.years else ():
        found = [cell.value for cell in cells(book, f"yearly_{line}")]
        expected = [getattr(year, field) for year in finance.years[1:]]
        expected += [0] * (len(found) - len(expected))
        assert found == pytest.approx(expected, abs=within * max(map(abs, expected)) + 1e-6)
    texts = [
        cell for sheet in book for row in sheet.values for cell in row if isinstance(cell, str)
    ]
    assert not [text for text in texts if text.startswith(("#", "Err:"))]
    assert any("have been changed" in text for text in texts) == (case != "nothing")


def test_the_cases_reach_what_they_are_named_for(assess):
    taxes = [year.tax for year in assess("losses carried forward").finance.years[1:]]
    assert taxes[0] == 0 and max(taxes) > 0
    assert assess("no return").finance.equity_irr is None
    assert assess("tariff").finance.years[-1].to_owners < 0  # which makes a second root
    assert assess("a return in thousands of per cent").finance.equity_irr > 10


@needs_office
@pytest.mark.parametrize("case", ["nothing", *OTHERS])
def test_every_stored_value_is_what_its_formula_gives(case, assess, recalculated):
    stored, fresh = opened(workbook_of(assess(case))), recalculated(case)
    for sheet in stored:
        for cell in (cell for row in sheet.iter_rows() for cell in row):
            found, where = (
                fresh[sheet.title][cell.coordinate].value,
                f"{sheet.title} {cell.coordinate}",
            )
            if isinstance(cell.value, int | float):
                assert found == pytest.approx(cell.value, rel=1e-8, abs=1e-4), where
            else:
                assert (found or "") == (cell.value or ""), where


@needs_office
@pytest.mark.parametrize("case", FAULTS)
def test_a_faulty_input_withholds_the_answers(case, recalculated):
    book = recalculated(case)
    assert {value(book, name) for name in ("cost_of_energy", "equity_irr")} == {"check the inputs"}
    assert len([cell for cell in cells(book, "input_checks") if cell.value]) == 1


@pytest.mark.parametrize(
    "text", [HOSTILE, "{=1+1}", "<r><t>x</t></r>", "https://example.org", "_x0041_"]
)
def test_users_text_stays_text(tmp_path, text):
    economics = BASE | {"quote": QUOTE | {"investment": {text: 5e6}}}
    more = {"plant": {"units": 3}, "economics": economics, "scenarios": [{"id": "a", "name": text}]}
    site = {"name": text, "waves": {"sea_state": {"hs_m": 2, "tp_s": 10}}, "devices": ["rm3"]}
    book = opened(workbook_of(assess_text(tmp_path, json.dumps(site | more))), values=False)
    for sheet in ("Summary", "Inputs", "Scenarios"):
        found = [cell for row in book[sheet].iter_rows() for cell in row if cell.value == text]
        assert [(cell.data_type, cell.hyperlink) for cell in found] == [("s", None)]


def test_the_scenarios_and_a_cost_that_is_not_settled(tmp_path):
    site = (
        SEA_STATE
        + "devices: [rm3]\neconomics: {tariff_per_mwh: 600, costs: {rm3: 2000}}\nplant: {units: 1}\n"
    )
    results = assess_text(
        tmp_path, site + "scenarios: [{id: a, name: Dear, economics: {cost_factor: 2}}]"
    )
    book = opened(workbook_of(results))
    rows = {row[0]: row[2:] for row in book["Scenarios"].values}
    base, dear = rows["Cost of a MWh used (LCOE), at today's prices"]
    assert rows["Item"] == ("Base case", "Dear") and dear == pytest.approx(2 * base)
    assert book["Summary"]["A4"].value.startswith("The cost is not settled.")


def test_a_build_writes_one_for_each_point_and_language(tmp_path, monkeypatch, blank_figures):
    monkeypatch.chdir(tmp_path)
    points = "points: [{id: new, devices: [rm3]}, {id: old, devices: [pelamis]}]"
    write(tmp_path / "sites/bay.yml", f"{SEA_STATE}languages: [en, pt]\n{points}")
    built = reportgen.build(formats="xlsx")
    first = files_in(tmp_path / "_output/bay")
    books = [name for name in first if name.endswith((".xlsx", ".html", ".svg"))]
    assert built.ok and books == ["new/finance.pt.xlsx", "new/finance.xlsx"]
    assert "Resumo" in opened(first["new/finance.pt.xlsx"]).sheetnames
    assert [w for w in built.warnings["bay/old"] if "no finance.xlsx, since no converter" in w]
    assert reportgen.build(formats="html,xlsx").ok
    second = files_in(tmp_path / "_output/bay")
    assert [second[name] for name in books] == [first[name] for name in books]
    assert b'href="finance.xlsx"' in second["new/index.html"]
    assert b'href="finance.pt.xlsx"' in second["new/index.pt.html"]
    assert b"finance.xlsx" not in second["old/index.html"]


def test_python_writes_it_too(assess, tmp_path):
    written = reportgen.write_report(assess("nothing"), tmp_path, formats="xlsx")
    assert [path.name for path in written] == ["results.json", "finance.xlsx"]
