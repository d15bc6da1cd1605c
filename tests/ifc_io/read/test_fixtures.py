"""What stands on a roof or beside it. The shed's purlins have their tops at 5200 + y tan 2°."""

import pytest

from purlin_engine.loads.en1991.drifts import drifts_on
from samples import profiles
from samples.model import Style
from tests.engine.loads.lines import KPA
from tests.ifc_io.read.sheds import plain_shed, spans

OLD = Style(schema="IFC2X3", unit="m", turn=33.0, body="brep")


def roof_of(shed):
    (plan,) = shed.read().plans
    return plan.roof


def parapet(entity, style=None):
    shed = plain_shed(pitch=2, style=style)
    ends = (0, -100, 3000), (10_000, -100, 3000)
    return shed, shed.model.bar(entity, "", profiles.rectangle(6000, 100), *ends)


@pytest.mark.parametrize(
    ("entity", "style"),
    [
        ("IfcCurtainWall", None),
        ("IfcCurtainWall", OLD),
        ("IfcRailing", None),
        ("IfcShadingDevice", None),
        ("IfcSign", Style(schema="IFC4X3")),
        ("IfcEquipmentElement", OLD),
    ],
)
def test_a_closed_panel_of_any_class_is_a_parapet(entity, style):
    (found,) = roof_of(parapet(entity, style)[0]).obstructions
    assert (max(found.extents), found.height) == pytest.approx((10_000, 800), abs=15)


@pytest.mark.parametrize("entity", ["IfcWall", "IfcCurtainWall"])
@pytest.mark.parametrize(("foot", "body"), [(0, "arbitrary"), (5400, "brep"), (0, "triangles")])
def test_a_parapet_in_one_solid_round_the_roof_is_four(entity, foot, body):
    shed = plain_shed(pitch=2, style=Style(body=body))
    outer, hole = profiles.rectangle(5300, 10_600), profiles.rectangle(4900, 10_200)
    ring = profiles.Profile("", outer.outer, hole.outer[::-1])
    shed.model.bar(entity, "", ring, (5000, 2450, foot), (5000, 2450, 6200), (0, 1, 0))
    found = sorted((min(each.extents), each.height) for each in roof_of(shed).obstructions)
    assert [thickness for thickness, _ in found] == pytest.approx([200] * 4, abs=5)
    assert sorted(height for _, height in found) == pytest.approx([829, 1000, 1000, 1000], abs=15)


def test_ifc2x3_tells_a_duct_from_a_pipe_by_its_type():
    shed, segment = parapet("IfcFlowSegment", OLD)
    assert roof_of(shed).obstructions == ()
    add, root = shed.model.step.add, shed.model.root
    duct = add("IfcDuctSegmentType", *root(), *"$" * 5, ".RIGIDSEGMENT.")
    add("IfcRelDefinesByType", *root(), f"(#{segment})", duct)
    assert len(roof_of(shed).obstructions) == 1


def test_the_wind_blows_through_an_open_frame():
    shed = plain_shed(pitch=2)
    ends = (5000, -120, 5800), (5000, -80, 5800)
    shed.model.bar("IfcRailing", "", profiles.tube(1100, 10_000, 40), *ends)
    assert roof_of(shed).obstructions == ()


@pytest.mark.parametrize("entity", ["IfcUnitaryEquipment", "IfcChimney", "IfcBuildingElementProxy"])
@pytest.mark.parametrize(("level", "mu"), [(5880, 2.0), (4000, None)])
def test_a_block_draws_a_drift_on_the_roof_and_none_under_it(entity, level, mu):
    """EN 1991-1-3 6.2: gamma h / s_k = 2 x 1.2 / 1, and at most 2."""
    shed = plain_shed(pitch=2)
    shed.model.bar(
        entity, "", profiles.rectangle(1200, 1500), (1000, 2400, level), (4000, 2400, level)
    )
    assert max((each.mu for each in drifts_on(roof_of(shed), KPA, None)), default=None) == mu


@pytest.mark.parametrize("entity", ["IfcCurtainWall", "IfcDuctSegment"])
def test_a_fixture_under_the_purlins_does_not_bear_them(entity):
    shed = plain_shed()
    shed.bar(profiles.rectangle(800, 200), (2500, 0, -400), (2500, 4900, -400), entity=entity)
    assert spans(shed.read()) == {(5000.0, 5000.0)}
