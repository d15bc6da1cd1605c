"""An opening in the covering takes away its hold there, by whatever route it was made."""

import pytest

from purlin_engine.sheeting import SheetingKind
from samples import profiles
from samples.model import Style
from samples.step import group
from tests.ifc_io.read.joinery import Build, Prism, verdict, void
from tests.ifc_io.read.sheds import Z200, line_of, plain_shed

# From x = 1000 to 3000, over the second purlin alone. Its line starts at x = -100.
BARE = [(), ((1100, 3100),), (), ()]
EDGE = ((-100, 0), (10_100, 0), (10_100, 4900), (-100, 4900))
LIGHT = ((1000, 1200), (3000, 1200), (3000, 2200), (1000, 2200))


def bare(shed):
    reading = shed.read()
    return [line_of(reading, purlin).purlin.bare for purlin in shed.model.purlins]


def in_roof(shed):
    """x along the purlins, y up the slope, and z from the purlins' top."""
    return shed.model.step.axes(shed.at(0, 0, 200), shed.normal)


def sheet_ids(shed, **how):
    first = len(shed.model._elements)
    shed.sheets(**how)
    return [int(reference[1:]) for reference in shed.model._elements[first:]]


def cutter(ring=LIGHT):
    return Prism(profiles.Profile("", ring), 300, (0, 0, -100))


@pytest.mark.parametrize("body", ["parametric", "mapped", "brep", "triangles"])
def test_an_opening_element_in_the_sheets(body):
    shed = plain_shed(style=Style(body=body, turn=40))
    for sheet in sheet_ids(shed):
        void(shed.model, sheet, cutter(), in_roof(shed))
    assert bare(shed) == BARE


def test_an_opening_element_in_the_roof_of_which_they_are_parts():
    shed = plain_shed()
    model, sheets = shed.model, sheet_ids(shed)
    roof = model.element("IfcRoof", "", None, model.step.axes())
    model.step.add("IfcRelAggregates", *model.root(), f"#{roof}", group(f"#{i}" for i in sheets))
    void(model, roof, cutter(), in_roof(shed))
    assert bare(shed) == BARE


def with_voids(bodies):
    return bodies.extrusion("arbitrary", profiles.Profile("", EDGE, LIGHT), 80)


def boolean(bodies):
    panel = bodies.extrusion("arbitrary", profiles.Profile("", EDGE), 80)
    return bodies.step.add("IfcBooleanResult", ".DIFFERENCE.", panel, cutter().write(bodies))


def faces_round_it(bodies):
    points = [(x, y, z) for z in (0, 80) for x, y in (*EDGE, *LIGHT)]
    edges = [(i, (i + 1) % 4) for i in range(4)]
    flat = [(a + k, b + k, b + 4 + k, a + 4 + k) for a, b in edges for k in (0, 8)]
    upright = [(a + k, b + k, b + 8 + k, a + 8 + k) for a, b in edges for k in (0, 4)]
    return bodies._brep(points, flat + upright)


@pytest.mark.parametrize("write", [with_voids, boolean, faces_round_it])
def test_a_hole_in_the_body_of_one_large_panel(write):
    shed = plain_shed(style=Style())
    shape = shed.model.bodies.representation("CSG", write(shed.model.bodies))
    shed.model.element("IfcSlab", "Sandwich panel", shape, in_roof(shed))
    assert bare(shed) == BARE


@pytest.mark.parametrize("light", [None, "GRP"])
def test_a_purlin_in_a_strip_without_sheets_is_bare_all_along(light):
    shed = plain_shed()
    shed.sheets(reach=(0, 900))
    shed.sheets(reach=(2500, 4900))
    if light:
        shed.sheets(reach=(900, 2500), material=light)
    length = shed.read().lines[0].purlin.length
    assert bare(shed) == [(), ((0.0, length),), (), ()]


def test_a_purlin_beyond_the_edge_of_the_sheets_gets_a_warning():
    shed = plain_shed()
    shed.sheets(reach=(900, 4900))
    reading = shed.read()
    lines = [line_of(reading, purlin) for purlin in shed.model.purlins]
    assert set(bare(shed)) == {()}
    assert ["ends before" in " ".join(line.warnings) for line in lines] == [True, *[False] * 3]


def test_a_gap_between_sheets_and_a_rooflight_in_it():
    shed = plain_shed()
    shed.sheets(xs=[500, *range(3500, 10_000, 1000)])
    assert set(bare(shed)) == {BARE[1]}
    shed.sheets(xs=[1500, 2500], material="GRP")
    assert set(bare(shed)) == {BARE[1]}
    assert shed.read().lines[0].purlin.sheeting.kind is SheetingKind.TRAPEZOIDAL


@pytest.mark.parametrize(
    "ring",
    [
        ((1000, 1600), (1200, 1600), (1200, 1800), (1000, 1800)),
        ((1000, 1750), (3000, 1750), (3000, 3150), (1000, 3150)),
    ],
    ids=["pipe", "between-purlins"],
)
def test_an_opening_that_takes_no_screws_away_changes_nothing(ring):
    shed = plain_shed()
    for sheet in sheet_ids(shed):
        void(shed.model, sheet, cutter(ring), in_roof(shed))
    assert set(bare(shed)) == {()}


def test_a_bare_span_weakens_the_line_and_is_in_its_record():
    whole, shed = (Build(Z200, covered=True).shed() for _ in range(2))
    for sheet in shed.sheet_ids:
        void(
            shed.model,
            sheet,
            cutter(((0, 1200), (5000, 1200), (5000, 2200), (0, 2200))),
            in_roof(shed),
        )
    before, after = (verdict(each, line={"cleats": True}) for each in (whole, shed))
    assert (before.status, after.status, after.bare_m) == ("pass", "fail", [(0.0, 5.1)])
