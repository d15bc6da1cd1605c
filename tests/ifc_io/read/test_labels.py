"""Grades, and the keys by which lines are known again."""

import re

import pytest

from samples.model import Style
from samples.step import text
from tests.ifc_io.read.sheds import TIMBER, Z200, Shed, read, read_hall


def purlin(profile=Z200, material=None, name="Purlin", properties=(), type_material=None):
    """The line of one purlin that is labelled so."""
    shed = Shed(style=Style())
    shed.rafters()
    model, step = shed.model, shed.model.step
    element = f"(#{shed.purlin(200, profile=profile, material=material, name=name)})"
    for set_name, key, value in properties:
        item = step.add("IfcPropertySingleValue", text(key), "$", f"IFCLABEL({text(value)})", "$")
        definition = step.add("IfcPropertySet", *model.root(set_name), f"({item})")
        step.add("IfcRelDefinesByProperties", *model.root(), element, definition)
    if type_material:
        type_ = step.add("IfcBeamType", *model.root("Type"), *"$" * 5, ".BEAM.")
        step.add("IfcRelDefinesByType", *model.root(), element, type_)
        step.add("IfcRelDefinesByType", *model.root(), element, "$")  # as TecnoMETAL writes it
        stuff = step.add("IfcMaterial", text(type_material), "$", "$")
        profile = step.add("IfcMaterialProfile", "$", "$", stuff, "$", "$", "$")
        profiles = step.add("IfcMaterialProfileSet", "$", "$", f"({profile})", "$")
        step.add("IfcRelAssociatesMaterial", *model.root(), f"({type_})", profiles)
    (line,) = shed.read().lines
    return line


@pytest.mark.parametrize(
    ("labels", "grade", "family"),
    [
        ({"material": "STEEL/S235JR"}, "S235JR", "steel"),
        ({"type_material": "S350GD+Z275"}, "S350GD", "steel"),
        ({"material": "Steel", "properties": [("Vendor", "Grade", "S320GD")]}, "S320GD", "steel"),
        ({"profile": TIMBER, "name": "Pfette GL 24h"}, "GL24h", "timber"),
        ({"material": "Steel"}, None, "steel"),
        ({"profile": TIMBER, "material": "wood_spruce_beam"}, None, "timber"),
        ({"profile": TIMBER, "properties": [("Vendor", "Mark", "C24")]}, None, None),
        ({"name": "Purlin C24"}, None, None),
        ({"properties": [("PurlinCheck_Result", "Grade", "S450GD")]}, None, None),
    ],
)
def test_a_grade_is_read_where_it_is_stated_and_never_guessed(labels, grade, family):
    line = purlin(**labels)
    assert (line.members[0].grade, line.members[0].family) == (grade, family)
    material = line.purlin.pieces[0].material
    assert (material and material.name) == grade


def test_of_two_grades_the_weaker_is_taken_and_that_is_said():
    line = purlin(material="S355", properties=[("Vendor", "Material", "S235")])
    assert line.members[0].grade == "S235"
    assert "S235 and S355" in line.warnings[0]


def test_aluminium_is_not_checked_as_steel():
    assert "aluminium" in purlin(material="Aluminium 6063").problem


@pytest.mark.parametrize("guids", [None, "'0000000000000000000000'"], ids=["unique", "repeated"])
def test_keys_are_unique_and_survive_another_export(guids):
    def keys(style):
        model = read_hall(style)[0].text()
        if guids:
            model = re.sub(r"(?<=IFCBEAM\()'.{22}'", guids, model)
        return {line.key: {member.name for member in line.members} for line in read(model).lines}

    first, second = keys(Style()), keys(Style(unit="m", body="brep", schema="IFC2X3"))
    assert first == second
    assert len(first) == 6
