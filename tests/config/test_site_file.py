import json

import jsonschema
import pytest
from hypothesis import given
from hypothesis import strategies as st
from ruamel.yaml import YAML

from helpers import SEA_STATE, SITES, invoke, write
from reportgen import InputError, load_site


@pytest.mark.parametrize(
    ("line", "remedy"),
    [
        ("dept_m: 3", "Did you mean 'depth_m'"),
        ("tariff_per_mwh: 300", "belongs under 'economics:'"),
        ("depth_m: deep", "Write a number"),
        ("depth_m: -5", "at least 0.5"),
        ("depth_m: .nan", "Write a number"),
        ("depth_m: 3,700", "could be 3700 or 3.700"),
        ("name: Again", "already set on line 1"),
        ("position: {lat: 95, lon: 0}", "at most 90"),
        ("position: {lat: 16,5, lon: 0}", "decimals with a point"),
        ("position: {lat: 15°70'N, lon: 0}", "Write it as"),
        ("economics: {interest_rate: 12}", "write 0.12"),
        ("economics: {interest_rate: 1}", "write 0.01"),
        ("economics: {costs: {rm3: -800}}", "above 0"),
        ("economics: {currency: EUR}", "per_usd"),
        ("plant: {share: 15}", "write 0.15"),
        ("seasons: {Wet: [1, 2, 3], Dry: [4, 5]}", "month 6 is in no season"),
        ("description: '{{< env HOME >}}'", "Quarto would run"),
        ("reference: {series: b.csv, timezone: Mars}", "not a time zone"),
        ("physics: [1, 2", "not valid YAML"),
        ("points: [{id: ../up}]", "cannot be an id"),
        ("points: [{id: /etc}]", "cannot be an id"),
        ("points: [{id: figures}]", "is taken"),
        ("points: [{id: a}, {id: A}]", "is taken"),
        ("points: [{id: a, depth: 3}]", "Did you mean 'depth_m'"),
        ("points: [{name: A}]", "'id' is missing"),
        ("notes: " + "[" * 50 + "]" * 50, "limit of 20 levels"),
    ],
)
def test_error_gives_file_line_and_remedy(tmp_path, line, remedy):
    path = write(tmp_path / "bay.yml", f"{SEA_STATE}{line}\n")
    with pytest.raises(InputError) as caught:
        load_site(path)
    assert f"{path}:4: " in str(caught.value)
    assert remedy in str(caught.value)


def test_a_site_needs_exactly_one_kind_of_waves(tmp_path):
    with pytest.raises(InputError, match="no wave data"):
        load_site(write(tmp_path / "a.yml", "name: A\n"))
    with pytest.raises(InputError, match="Keep one"):
        load_site(write(tmp_path / "a.yml", SEA_STATE + "  series: a.csv\n"))


def test_an_alias_bomb_is_refused_before_it_grows(tmp_path):
    lines = [f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]" for n in range(1, 12)]
    with pytest.raises(InputError, match="aliases are over the limit"):
        load_site(write(tmp_path / "a.yml", "\n".join(["a0: &a0 [x]", *lines])))


@pytest.mark.parametrize("name", ["...yml", "quarto.yml", "index.html.yml", "nul.yml"])
def test_a_file_name_that_cannot_be_a_folder_is_refused(tmp_path, name):
    with pytest.raises(InputError, match="Rename the file"):
        load_site(write(tmp_path / name, SEA_STATE))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252", "mac_roman"])
def test_site_file_as_people_type_it(tmp_path, encoding):
    text = (
        "Name: São Vicente\r\nDEPTH_M: 60,5\r\nPosition: 15°04'30\"N 23°09'W\r\n"
        "Waves:\r\n  Sea State: {Hs_m: 2, Tp_s: 10}\r\nEconomics:\r\n  interest-rate: 8 %\r\n"
    )
    (tmp_path / "a.yml").write_bytes(text.encode(encoding))
    site = load_site(tmp_path / "a.yml")
    assert (site.name, site.depth_m, site.economics.interest_rate) == ("São Vicente", 60.5, 0.08)
    assert site.position.pair == pytest.approx((15.075, -23.15))
    assert (site.code_page is None) == encoding.startswith("utf")


def test_points_inherit_from_the_site_and_the_site_from_the_project(tmp_path):
    write(
        tmp_path / "_project.yml", "title: Coast\ndefaults:\n  economics: {interest_rate: 0.05}\n"
    )
    text = """economics: {tariff_per_mwh: 200}
points:
  - {id: 07, economics: {tariff_per_mwh: 300}}
  - {id: b, name: B, waves: {series: b.csv}}
"""
    first, second = load_site(write(tmp_path / "a.yml", SEA_STATE + text)).points
    assert (first.id, first.name, first.project.title) == ("07", "07", "Coast")
    assert (first.economics.tariff_per_mwh, first.economics.interest_rate) == (300, 0.05)
    assert (second.economics.tariff_per_mwh, second.waves.sea_state) == (200, None)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("title: A\ndefaults:\n  depth_m: deep\n", r"_project.yml:3: depth_m"),
        ("title: A\norganization: B\n", r"_project.yml:2: .*'organisation'"),
    ],
)
def test_a_wrong_project_file_is_blamed_itself(tmp_path, text, message):
    write(tmp_path / "_project.yml", text)
    with pytest.raises(InputError, match=message):
        load_site(write(tmp_path / "a.yml", SEA_STATE))


def test_the_schema_accepts_the_examples_and_rejects_an_unknown_key():
    schema = json.loads(invoke("schema").stdout)
    for path in SITES.glob("[a-z]*.yml"):
        jsonschema.validate(YAML(typ="safe").load(path), schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({"name": "A", "points": [{"id": "a", "dept": 1}]}, schema)


@pytest.mark.parametrize(
    "island",
    [
        "{demand: a.csv, sun: [a.csv, b.csv], weather: {series: w.csv}}",
        "{demand: a.csv, costs: {sun: 900, battery_kwh: 300}}",
        "{demand: a.csv, costs: {battery_kwh: {per_kwh: 300}}}",
    ],
)
def test_the_schema_accepts_the_short_forms_of_an_island(tmp_path, island):
    path = write(tmp_path / "a.yml", f"name: A\nwaves: {{series: a.csv}}\nisland: {island}\n")
    assert load_site(path).island
    jsonschema.validate(YAML(typ="safe").load(path), json.loads(invoke("schema").stdout))


@given(st.data())
def test_a_mangled_site_file_loads_or_gives_our_error(tmp_path, data):
    text = bytearray((SITES / "leeward-islands.yml").read_bytes())
    for _ in range(data.draw(st.integers(1, 5))):
        at = data.draw(st.integers(0, len(text) - 1))
        text[at : at + 3] = data.draw(
            st.sampled_from([b"", b"\n", b": ", b"[", b"*a", b"\xff", b"- "])
        )
    (tmp_path / "a.yml").write_bytes(text)
    try:
        assert load_site(tmp_path / "a.yml").id == "a"
    except InputError as error:
        assert "a.yml" in str(error)
