"""PurlinCheck_Result in the checked copy, read back with IfcOpenShell."""

import ifcopenshell
import ifcopenshell.validate
import pytest
from ifcopenshell.util.element import get_psets

from purlincheck.outputs import ifc
from purlincheck.pipeline import run_check
from samples import profiles
from samples.hall import Hall, build
from samples.model import Style

LOADS = {"roofing_kn_m2": 0.15, "snow_kn_m2": 0.68, "wind_down_kn_m2": 0.2, "wind_up_kn_m2": 0.5}
PROJECT = {"loads": LOADS, "defaults": {"steel": "S235", "timber": "C24"}}
WEAK = {(0, 1): profiles.folded("Z", 200, 70, 20, 1.0)}
HALL = Hall(bays=(6000.0,) * 2, rows=3, slopes=1, odd_rows=WEAK, walls=False)


def checked(source, out, project=PROJECT, **options):
    run = run_check(source, project, **{"remedies": False} | options)
    ifc.write(run, out)
    return run.result, ifcopenshell.open(out)


def results_in(file):
    found = {e.id(): get_psets(e).get("PurlinCheck_Result") for e in file.by_type("IfcElement")}
    return {step_id: values for step_id, values in found.items() if values}


def faults(file):
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(file, log)
    return len(log.statements)


@pytest.fixture
def hall(tmp_path):
    build(HALL).write(tmp_path / "hall.ifc")
    return tmp_path / "hall.ifc"


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
def test_every_purlin_and_nothing_else_has_its_verdict_with_no_new_schema_fault(tmp_path, schema):
    model = build(HALL, Style(schema=schema))
    result, file = checked(model.file(), tmp_path / "out.ifc")
    found = results_in(file)
    assert set(found) == set(model.purlins)
    for member in result.members:
        values = [found[member.step_id][k] for k in ("Status", "Utilisation", "GoverningCheck")]
        assert values == [member.status, member.utilisation, member.governing]
    assert {values["Status"] for values in found.values()} == {"pass", "fail"}
    assert faults(file) == faults(model.file())


def test_a_failing_purlin_has_typed_values_and_its_remedy(hall, tmp_path):
    result, file = checked(hall, tmp_path / "out.ifc", remedies=True)
    line = next(line for line in result.lines if line.status == "fail")
    values = results_in(file)[line.members[0]]
    types = {p.Name: p.NominalValue.is_a() for p in file.by_id(values["id"]).HasProperties}
    assert [types[key] for key in ("Status", "Utilisation", "Remedy", "FormatVersion")] == [
        "IfcLabel",
        "IfcRatioMeasure",
        "IfcText",
        "IfcInteger",
    ]
    assert (values["Method"], values["FormatVersion"]) == ("eurocode", 1)
    assert line.remedies[0].text.rstrip(".") in values["Remedy"]


def test_an_unchecked_purlin_has_a_reason_and_no_utilisation(tmp_path):
    model = build(Hall(bays=(6000.0,), rows=2, slopes=1, grade=None))
    _, file = checked(model.file(), tmp_path / "out.ifc", {"loads": LOADS})
    values = results_in(file)[model.purlins[0]]
    assert values["Status"] == "not_checked"
    assert "grade" in values["Reason"]
    assert "Utilisation" not in values


def test_checking_the_checked_copy_gives_the_same_bytes(hall, tmp_path):
    checked(hall, tmp_path / "once.ifc")
    checked(tmp_path / "once.ifc", tmp_path / "twice.ifc")
    assert (tmp_path / "once.ifc").read_bytes() == (tmp_path / "twice.ifc").read_bytes()


def test_members_that_are_no_longer_checked_lose_their_pass(hall, tmp_path):
    first, _ = checked(hall, tmp_path / "once.ifc")
    kept = first.lines[0].members
    _, file = checked(tmp_path / "once.ifc", tmp_path / "twice.ifc", only=kept)
    assert set(results_in(file)) == set(kept)


@pytest.mark.parametrize(
    "name", ["tecnometal-z-purlins-on-trusses.ifc", "tekla-sigma-purlins-steel-deck.ifc"]
)
def test_a_real_export_keeps_every_entity_and_gets_results_on_its_purlins(shared, tmp_path, name):
    result, file = checked(shared / "models" / name, tmp_path / "out.ifc")
    original = ifcopenshell.open(shared / "models" / name)
    assert all(str(file.by_id(entity.id())) == str(entity) for entity in original)
    last = max(entity.id() for entity in original)
    rels = [e for e in file.by_type("IfcRelDefinesByProperties") if e.id() > last]
    marked = sorted(element.id() for rel in rels for element in rel.RelatedObjects)
    assert marked == sorted(member.step_id for member in result.members) != []
