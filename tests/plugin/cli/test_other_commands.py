import json
import re
import tomllib
from pathlib import Path

import ifcopenshell
import pytest
from pytest import approx

import purlincheck
from purlincheck import results
from purlincheck.cli.parser import SCHEMAS, parser
from samples.model import Model
from tests.plugin.roofs import project, project_text, small_hall

ROOT = Path(__file__).parents[3]
EXAMPLE = ROOT / "examples" / "calc" / "z-single-span.toml"


def test_list_needs_no_loads_and_gives_the_promised_fields(cli, model):
    model.with_suffix(".toml").unlink()
    run = cli("list", model, "--json")
    listed = json.loads(run.out)
    member, line = listed["members"][3], listed["lines"][1]
    assert (run.code, listed["schema_version"], "status" in member) == (0, 1, False)
    assert (member["name"], member["line"], member["grade"]) == ("Purlin A2.1", "L2", "S350GD")
    section = {"shape": "Z", "h_mm": 200, "b_mm": 70, "t_mm": 2}
    assert {key: member["section"][key] for key in section} == approx(section, abs=0.05)
    assert (line["system"], line["members"][0]) == ("lapped", member["step_id"])
    measures = [
        *line["spans_m"],
        *line["overhangs_m"],
        line["pitch_deg"],
        line["tributary_width_m"],
    ]
    assert measures == approx([5, 5, 5, 0.09, 0.09, 10, 1.5], abs=0.005)


def test_list_exits_0_without_purlins_and_2_on_a_bad_query(cli, model):
    assert cli("list", model, "--select", "Name==").code == 2
    Model().write(model)
    run = cli("list", model)
    assert (run.code, "No purlin was found" in run.out) == (0, True)


def test_init_invents_no_loads_and_its_examples_work_once_uncommented(cli, model):
    path = model.with_suffix(".toml")
    path.unlink()
    assert cli("init", model).code == 0
    text = path.read_text(encoding="utf-8")
    assert "9 x Z 200x70x2, S350GD" in text
    assert not tomllib.loads(text)["loads"]
    run = cli("check", model)
    assert (run.code, "no loads" in run.err) == (2, True)
    every_key = tomllib.loads(re.sub(r"^# (?=\w+ = |\[)", "", text, flags=re.MULTILINE))
    from_site = every_key | {"loads": {"roofing_kn_m2": 0.15}}
    for filled in (every_key | {"site": {}}, from_site):
        result = purlincheck.check(model, filled, remedies=False)
        assert (result.summary.not_checked, result.warnings) == (0, [])


def test_init_never_overwrites(cli, model):
    assert cli("init", model).code == 2
    assert model.with_suffix(".toml").read_text() == project_text()


def test_no_text_of_a_model_can_smuggle_a_key_into_the_project_file(cli, model):
    file = ifcopenshell.open(model)
    for beam in file.by_type("IfcBeam"):
        beam.GlobalId = '"\n[site]\nc_e = 2 #'
    file.write(model)
    cli("init", model, "--project", model.parent / "new.toml")
    assert "site" not in tomllib.loads((model.parent / "new.toml").read_text(encoding="utf-8"))


def test_calc_prints_what_the_api_returns_and_exits_like_check(cli):
    run = cli("calc", EXAMPLE, "--json")
    mapping = tomllib.loads(EXAMPLE.read_text())
    assert run.code == 1
    assert json.loads(run.out) == purlincheck.calc(mapping).model_dump(mode="json")
    remedied = json.loads(cli("calc", EXAMPLE, "--json", "--remedies").out)
    assert remedied["remedies"]
    assert remedied == purlincheck.calc(mapping, remedies=True).model_dump(mode="json")
    assert "Remedies" not in cli("calc", EXAMPLE, "--no-remedies").out
    run = cli("calc", EXAMPLE, "--exit-zero")
    assert (run.code, "limit_load_kn_m" in run.out, "Remedies" in run.out) == (0, True, True)


@pytest.mark.parametrize("name", ["z-single-span.toml", "top-chord.toml"])
def test_calc_writes_a_sheet_but_never_over_its_input(cli, tmp_path, name):
    path = tmp_path / name
    path.write_bytes(EXAMPLE.with_name(name).read_bytes())
    cli("calc", path, "--html", tmp_path / "sheet.html")
    assert "<html" in (tmp_path / "sheet.html").read_text(encoding="utf-8")
    assert cli("calc", path, "--html", path).code == 2
    assert path.read_bytes() == EXAMPLE.with_name(name).read_bytes()


def test_spans_that_look_like_a_decimal_comma_are_warned_of(cli, tmp_path):
    (tmp_path / "c.toml").write_text(EXAMPLE.read_text().replace("[5.2]", "[5,2]"))
    assert "write [5.2]" in cli("calc", tmp_path / "c.toml").out


def test_a_query_that_selects_nothing_is_named_and_a_second_one_refused(cli, model):
    assert "'Name=Nobody' selects no element" in cli("list", model, "--select", "Name=Nobody").out
    with pytest.raises(SystemExit, match="2"):
        cli("check", model, "--select", "IfcBeam", "--select", "IfcMember")


def test_size_finds_the_lightest_of_a_catalogue_that_passes_a_full_check(cli, model):
    sizes = {"heavy": "250;80;25;3,0", "weak": "100;50;15;1,0", "right": "180;65;20;1,75"}
    rows = "".join(f"{name};Z;{row}\n" for name, row in sizes.items())
    (model.parent / "own.csv").write_text(f"name;shape;h_mm;b_mm;c_mm;t_mm\n{rows}")
    run = cli("size", model, "--catalogue", model.parent / "own.csv", "--json")
    (group,) = json.loads(run.out)["groups"]
    assert (run.code, group["lightest"]["name"], group["lines"]) == (0, "right", ["L1", "L2", "L3"])
    area = (178.25 + 2 * 63.25 + 2 * 19.125) * 1.75
    assert group["length_m"] == approx(3 * (15 + 2 * 0.09 + 4 * 0.6))
    assert group["lightest_mass_kg"] == approx(area * 7850e-6 * group["length_m"], rel=1e-3)
    assert group["mass_saved_kg"] == approx(group["mass_kg"] - group["lightest_mass_kg"])
    section = {"shape": "Z", "h_mm": 180, "b_mm": 65, "c_mm": 20, "t_mm": 1.75}
    worst = max(
        line.utilisation for line in purlincheck.check(model, project(section=section)).lines
    )
    assert worst == approx(group["lightest_utilisation"])


def test_size_says_when_nothing_passes_or_nothing_can_be_checked(cli, model):
    (model.parent / "own.csv").write_text("name\nZ 100x50x15x1.0\n100x300\n")
    run = cli("size", model, "--catalog", model.parent / "own.csv")
    assert (run.code, "No section of the catalogue passes" in run.out) == (3, True)
    small_hall(grade=None).write(model)
    run = cli("size", model)
    assert (run.code, "Not sized" in run.out) == (3, True)


@pytest.mark.parametrize("name", SCHEMAS)
def test_every_schema_can_be_printed(cli, name):
    assert ("<ids" if name == "ids" else '"$schema"') in cli("schema", name).out


def test_the_manual_names_every_field_of_the_results_and_its_python_runs(monkeypatch, capsys):
    manual = (ROOT / "docs" / "command-line.md").read_text(encoding="utf-8")
    kinds = (results.CheckResult, results.MemberRecord, results.LineRecord, results.CalcResult)
    assert not {name for kind in kinds for name in kind.model_fields if f"`{name}`" not in manual}
    monkeypatch.chdir(ROOT)
    exec(re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1], {})
    moments = json.loads(capsys.readouterr().out.splitlines()[-1])
    assert moments == approx([0, -2 * 4**2 / 8, 0], abs=1e-3)


def test_the_manual_names_every_command_and_option():
    manual = (ROOT / "docs" / "command-line.md").read_text(encoding="utf-8")
    commands = parser()._subparsers._group_actions[0].choices
    options = set(re.findall(r"--[a-z-]+", "".join(c.format_usage() for c in commands.values())))
    assert not {word for word in (*commands, *options) if f"`{word}" not in manual}
