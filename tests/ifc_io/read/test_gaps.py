"""Rooflights and gutters between sheets, and what holds the purlins beside them.

Expected widths are worked by hand: half a spacing, and the slope up to the ridge or the valley.
"""

import math

import numpy as np
import pytest

import purlincheck
from purlin_engine.loads.en1991.drifts import drifts_on
from purlin_engine.units import KN_PER_M2
from samples import profiles
from samples.model import Model, Style
from samples.profiles import Profile
from tests.ifc_io.read.sheds import Shed, line_of, read, widths

RUN, EAVES, SPACING, EDGE = 7000.0, 5000.0, 1200.0, 100.0  # EDGE: of a sheet, beyond its purlin
TURNED = Style(schema="IFC2X3", unit="foot", body="brep", turn=31, offset=(4e8, 5e9, 2e5))


def slope(model, y, way, pitch=15.0, foot=None, head=None, z=EAVES, band=None, up=None, rest=EDGE):
    """It rises from y over RUN. Its sheets stop short by `foot` or `head` in plan, on their plane.

    The purlins are counted from that end, and start `rest` from it. Bay `band` has no sheet.
    """
    shed = Shed(pitch, model=model, origin=(5000 - way * 5000, y, z), turn=90 - way * 90)
    cos, lift = math.cos(shed.pitch), 200 * math.tan(shed.pitch)
    shed.rafters(length=RUN / cos)
    low, high = (foot or 0) / cos + lift, (RUN - (head or 0)) / cos + lift
    rows = np.arange(rest, high - low, SPACING)
    rows = low + rows if head is None else high - rows
    purlins = [shed.purlin(s, name="Purlin", up=up) for s in rows.tolist()]
    cuts = sorted(rows[band : band + 2]) if band else None
    for a, b in [(low, cuts[0] + EDGE), (cuts[1] - EDGE, high)] if cuts else [(low, high)]:
        ends = (5000, a, 220), (5000, b, 220)
        shed.bar(profiles.rectangle(40, 10_000), *ends, "Trapezoidal sheet", "IfcCovering")
    return purlins


def strip(model, entity, points, y, z, name=""):
    """A thin body along the purlins, whose section runs through these points."""
    ring = (*points, *((a, b + 4) for a, b in points[::-1]))
    return model.bar(entity, name, Profile("", ring), (0, y, z), (10_000, y, z))


def sheet_level(y, pitch=15.0):
    return EAVES + y * math.tan(math.radians(pitch)) + 200 / math.cos(math.radians(pitch))


def wall(model, y, top):
    ends = (0, y, top / 2), (10_000, y, top / 2)
    model.bar("IfcWall", "", profiles.rectangle(top, 200), *ends)


def by_hand(plan, pitch=15.0):
    return SPACING / 2 + EDGE + plan / math.cos(math.radians(pitch))


def ridged(gap, entity=None, rise=0.0, style=None):
    model = Model("Hall", style or Style())
    tops = [slope(model, y, way, head=gap / 2)[0] for y, way in ((0, 1), (2 * RUN, -1))]
    if entity:
        arc = [(x * gap / 2, rise * (1 - x * x)) for x in np.linspace(-1, 1, 7 if rise else 2)]
        strip(model, entity, arc, RUN, sheet_level(RUN - gap / 2) + 150)
    return model, tops


def troughed(gap, entity=None, apart=0.0, step=0.0, style=None):
    model = Model("Hall", style or Style())
    sides = [
        slope(model, 0, -1, foot=gap / 2),
        slope(model, apart, 1, foot=gap / 2, z=EAVES + step),
    ]
    if entity:
        half = (gap + apart) / 2 + 150
        sole = [(-half, 0), (half, 0)]
        strip(model, entity, sole, apart / 2, sheet_level(gap / 2) - 10, "Gutter")
    return model, sides


def drifts(line):
    return drifts_on(line.place.roof, KN_PER_M2, None)


@pytest.mark.parametrize(
    ("gap", "entity", "rise", "style"),
    [
        (400, None, 0, None),
        (1000, None, 0, TURNED),
        (2900, None, 0, None),
        (2400, "IfcRoof", 500, None),
        (5000, "IfcWindow", 0, TURNED),
    ],
)
def test_a_ridge_light_loads_the_top_purlins(gap, entity, rise, style):
    model, tops = ridged(gap, entity, rise, style)
    reading = read(model)
    assert widths(reading, tops) == pytest.approx([by_hand(gap / 2)] * 2, rel=0.01)
    assert len(reading.roofs) == 1
    line = line_of(reading, tops[0])
    assert (line.purlin.seating, line.alternatives) == (1, ())
    if gap >= 1000:  # the rooflight is no diaphragm
        assert line.purlin.covering_width == pytest.approx(by_hand(0), rel=0.05)


def test_a_rooflight_on_one_side_of_the_ridge_spans_to_the_purlin_on_the_other():
    model = Model("Hall", Style())
    tops = slope(model, 0, 1, head=2000)[0], slope(model, 2 * RUN, -1, head=0)[0]
    assert widths(read(model), tops) == pytest.approx([by_hand(1000)] * 2, rel=0.01)


def test_a_band_between_two_purlins_leaves_their_widths_as_they_are():
    model = Model("Hall", Style())
    purlins = slope(model, 0, 1, band=2)
    reading = read(model)
    assert widths(reading, purlins[1:-1]) == pytest.approx([SPACING] * (len(purlins) - 2), abs=1)
    assert len(reading.roofs[0].faces) == 1


@pytest.mark.parametrize(
    ("gap", "entity", "apart", "style"),
    [
        (600, None, 0, None),
        (1200, "IfcCovering", 0, TURNED),
        (2000, "IfcCovering", 0, None),
        (0, "IfcPipeSegment", 2000, None),
    ],
)
def test_a_valley_keeps_its_drift_and_its_gutter(gap, entity, apart, style):
    model, sides = troughed(gap, entity, apart, style=style)
    reading = read(model)
    for first, second, *_ in sides:
        assert widths(reading, [first]) == pytest.approx([by_hand((gap + apart) / 2)], rel=0.03)
        assert line_of(reading, first).purlin.seating == 1
        deepest = max(drifts(line_of(reading, second)), key=lambda drift: drift.mu)
        assert deepest.mu == pytest.approx(0.8 + 0.8 * 15 / 30, abs=0.01)  # Table 5.2
        assert deepest.length > RUN - gap


def test_unequal_eaves_form_a_valley_too():
    model, sides = troughed(0, step=280)
    mu = max(drift.mu for drift in drifts(line_of(read(model), sides[0][1])))
    assert mu == pytest.approx(1.2, abs=0.01)


@pytest.mark.parametrize(("gap", "carried"), [(700, 700), (1600, 1000), (2600, 1300)])
def test_a_gutter_behind_a_parapet_loads_the_eaves_purlin(gap, carried):
    model = Model("Hall", Style())
    first = slope(model, 0, 1, foot=gap)[0]
    wall(model, -100, EAVES + 1500)
    line = line_of(read(model), first)
    assert line.purlin.tributary_width == pytest.approx(by_hand(carried), rel=0.04)
    assert drifts(line)


def test_the_gutter_at_a_step_is_the_lower_roofs():
    model = Model("Hall", Style())
    purlins = slope(model, 0, -1, foot=800)[0], slope(model, 0, 1, foot=0, z=EAVES + 3000)[0]
    assert widths(read(model), purlins) == pytest.approx([by_hand(800), by_hand(0)], rel=0.01)


@pytest.mark.parametrize(("apart", "walled"), [(2000, False), (1000, True)])
def test_an_alley_between_two_halls_is_open(apart, walled):
    model, sides = troughed(0, apart=apart)
    for y in (-100, apart + 100) if walled else ():
        wall(model, y, EAVES - 50)
    reading = read(model)
    assert len(reading.roofs) == 2
    assert widths(reading, [sides[0][0]]) == pytest.approx([by_hand(0)], rel=0.01)
    assert not any(line.alternatives for line in reading.lines)


def test_a_concrete_roof_between_two_halls_is_on_no_purlin():
    model, sides = troughed(0, apart=5000)
    ends = (0, 2500, EAVES - 200), (10_000, 2500, EAVES - 200)
    model.bar("IfcSlab", "", profiles.rectangle(200, 5000), *ends)
    assert widths(read(model), [sides[0][0]]) == pytest.approx([by_hand(0)], rel=0.01)


@pytest.mark.parametrize(
    ("snow", "status"), [(0.2, "pass"), (1.2, "not_checked"), (12.0, "fail")], ids=str
)
def test_a_verdict_beside_a_doubtful_gap_holds_both_ways(snow, status):
    """The Z resists about 12 kNm. 1.2 kN/m2 gives it 4 with the gap open, and 19 with it closed."""
    model, tops = ridged(5000)
    loads = {"roofing_kn_m2": 0.1, "snow_kn_m2": snow, "wind_down_kn_m2": 0, "wind_up_kn_m2": 0}
    settings = {"loads": loads, "sheeting": {"thickness_mm": 0.75, "fastening": "every-trough"}}
    settings["defaults"] = {"steel": "S350GD"}
    result = purlincheck.check(model.file(), settings, remedies=False)
    (line,) = (line for line in result.lines if tops[0] in line.members)
    assert line.status == status
    assert ("open or closed" in (line.reason or "")) == (status == "not_checked")


def test_two_frames_with_room_for_a_gutter_are_read_both_ways():
    model, sides = troughed(0, apart=1200)
    line = line_of(read(model), sides[0][0])
    (covered,) = line.alternatives
    found = [each.purlin.tributary_width for each in (line, covered)]
    assert found == pytest.approx([by_hand(0), by_hand(600)], rel=0.01)
    assert [bool(drifts(each)) for each in (line, covered)] == [False, True]


@pytest.mark.parametrize(("up", "seating"), [(None, 1), ((0, 0, 1), 0)])
def test_the_sheet_on_its_flange_holds_a_purlin_beside_a_kink(up, seating):
    """The level strip that an upright purlin carries lies beside it, and does not seat it."""
    model = Model("Hall", Style())
    first = slope(model, 0, 1, foot=0, up=up)[0]
    slope(model, -RUN, 1, pitch=2, head=0, rest=400, z=EAVES - RUN * math.tan(math.radians(2)))
    purlin = line_of(read(model), first).purlin
    assert (len(purlin.catchments), purlin.seating) == (2, seating)


def test_the_derivation_of_the_loads_shows_a_drift():
    model, sides = troughed(600)
    site = {"ground_snow_kn_m2": 1.0, "wind_speed_m_s": 25, "height_m": 7}
    settings = {"loads": {"roofing_kn_m2": 0.1}, "site": site, "defaults": {"steel": "S350GD"}}
    result = purlincheck.check(model.file(), settings, remedies=False)
    (line,) = (line for line in result.lines if sides[0][0] in line.members)
    said = " ".join(line.load_derivation)
    assert "mu_2 = 1.2 in a valley" in said
    assert "reaches 1.17" in said  # 1.2 - 0.4 x 0.49 / 7, at the middle of a strip 0.98 m wide
