"""The IDS file for modellers, run by ifctester."""

from importlib.resources import files
from pathlib import Path

import ifcopenshell
import ifctester.ids
import pytest

from purlin_engine.grades import find_grade
from samples.hall import Hall, build
from samples.model import Style

SAMPLES = Path(__file__).resolve().parents[2] / "samples"


def specifications(file):
    """The outcome of each. Opening validates against the IDS schema."""
    ids = ifctester.ids.open(str(files("purlincheck") / "data/purlincheck.ids"), validate=True)
    ids.validate(file)
    return dict(zip(("units", "named", "typed", "supports"), ids.specifications, strict=True))


def failed(file):
    return {key for key, specification in specifications(file).items() if not specification.status}


def small_hall(style=None, **changes):
    return build(Hall(bays=(6000.0,) * 2, rows=2, **changes), style)


@pytest.mark.parametrize("name", ["hall.ifc", "timber-roof.ifc"])
def test_the_samples_meet_it(name):
    assert failed(ifcopenshell.open(SAMPLES / name)) == set()


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
def test_it_applies_to_the_purlins_and_not_to_their_cleats(schema):
    model = small_hall(Style(schema=schema))
    file = model.file()
    assert {e.id() for e in specifications(file)["named"].applicable_entities} == set(model.purlins)
    assert failed(file) == set()


@pytest.mark.parametrize(
    "material",
    ["STEEL/S235JR", "S350GD+Z275", "GL 24h", "Holz C24", "Steel", "Concrete C25/30", None],
)
def test_it_accepts_a_material_where_the_check_finds_a_grade(material):
    known = material is not None and find_grade(material) is not None
    assert failed(small_hall(grade=material).file()) == (set() if known else {"named"})


def test_a_purlin_of_that_type_without_a_body_fails():
    file = small_hall().file()
    file.create_entity("IfcMember", ifcopenshell.guid.new(), PredefinedType="PURLIN")
    assert failed(file) == {"typed", "supports"}
