"""Each rule of the reader, in a scene that was built to be what its sentence says."""

import importlib
import itertools
import pkgutil

import pytest

import purlin_ifc.read.find
import purlin_ifc.read.systems
from purlin_ifc.read.find.rule import Rule
from purlin_ifc.read.model import read_model
from samples import profiles
from samples.model import Style
from tests.ifc_io.read import houses
from tests.ifc_io.read.sheds import C200, RAFTER, TIMBER, Z200, Shed, plain_shed

NAMED = Style()
UP, ALONG = (0, 0, 1), (1, 0, 0)
IPE = profiles.i_beam(160, 82, 5, 7.4)
TUBE = profiles.tube(120, 80, 4)
LIGHT = profiles.tube(80, 80, 4)
BOARD = profiles.rectangle(184, 38)
POST = profiles.rectangle(120, 120)

VERDICTS, RELATIONS = {}, {}


def verdict(outcome):
    """The scene gives its model and the element that the rule of the same name decides."""
    return lambda scene: VERDICTS.setdefault(scene.__name__, (scene, outcome))


def relation(kind, counts):
    """The scene gives its model, a purlin, and the part that the rule of the same name fits."""
    return lambda scene: RELATIONS.setdefault(scene.__name__, (scene, kind, counts))


def framed(pitch=10, style=NAMED, **rafters):
    shed = Shed(pitch=pitch, style=style)
    shed.rafters(**rafters)
    return shed


def unnamed_purlins(shed, *args, **kwargs):
    return shed.purlins(*args, name="", **kwargs)


def upright(shed, profile, x, s, top, length=3000, entity="IfcColumn", name=""):
    x, y, z = shed.at(x, s, top)
    return shed.model.bar(entity, name, profile, (x, y, z - length), (x, y, z), (0, 1, 0))


def cross_wall(shed, x, top=0, s=1700):
    return upright(shed, profiles.rectangle(2000, 200), x, s, top, entity="IfcWall")


def tapered(shed, s, start, end, name=""):
    model = shed.model
    shape = model.bodies.faceted("brep", TIMBER, end - start, taper=0.6)
    axes = model.axes(shed.at(start, s, 90), shed.at(end, s, 90), shed.normal)
    return model.element("IfcBeam", name, shape, axes)


# What is no bar.


@verdict("left out")
def classed_as_surface():
    shed = plain_shed()
    return shed, shed.bar(TIMBER, (0, 900, 100), (10_000, 900, 100), entity="IfcSlab")


@verdict("left out")
def no_bar_shape():
    shed = plain_shed()
    return shed, shed.bar(TIMBER, (0, 900, 100), (200, 900, 100))


@verdict("left out")
def rod_or_lath():
    shed = plain_shed()
    return shed, shed.bar(profiles.rod(16), (0, 900, 8), (10_000, 900, 8))


@verdict("left out")
def slopes_like_rafter():
    shed = Shed()
    return shed, shed.rafters()[0]


# What speaks against a bar.


@verdict("left out")
def outside_roof():
    shed = plain_shed()
    return shed, shed.model.bar("IfcBeam", "", IPE, (0, 0, 1000), (5000, 0, 1000))


@verdict("left out")
def too_shallow():
    shed = framed()
    return shed, unnamed_purlins(shed, profile=profiles.rectangle(50, 100))[1]


@verdict("left out")
def too_short():
    shed = framed(xs=(0, 1200))
    return shed, unnamed_purlins(shed, 0, 1200, IPE)[1]


@verdict("left out")
def on_its_side():
    shed = framed()
    return shed, unnamed_purlins(shed, profile=profiles.tube(80, 160, 4))[1]


@verdict("left out")
def batten_or_board():
    shed = framed()
    return shed, unnamed_purlins(shed, profile=profiles.rectangle(60, 60))[1]


@verdict("left out")
def panel_board():
    shed = Shed(pitch=30)
    shed.rafters(range(0, 3601, 600), BOARD)
    edge = shed.bar(BOARD, (-19, -19, -92), (3619, -19, -92))
    shed.bar(TIMBER, (0, -19, -284), (3600, -19, -284))
    return shed, edge


@verdict("left out")
def trim():
    shed = plain_shed()
    return shed, shed.bar(IPE, (0, 900, 80), (10_000, 900, 80), entity="IfcDiscreteAccessory")


@verdict("left out")
def infill():
    shed = framed()
    rows = range(200, 4800, 1500)
    ends = (((0, s, 60), (10_000, s, 60)) for s in rows)
    return shed, [shed.bar(TUBE, a, b, "Rectangular Mullion", "IfcMember") for a, b in ends][1]


@verdict("left out")
def space_frame_bar():
    shed, grid, chords = Shed(pitch=5), range(0, 6001, 2000), {}
    for a, b in itertools.product(grid, grid[:-1]):
        chords[a, b] = shed.bar(LIGHT, (b, a, 0), (b + 2000, a, 0))
        shed.bar(LIGHT, (a, b, 0), (a, b + 2000, 0))
    for x, s, i, j in itertools.product(grid[:-1], grid[:-1], (0, 2000), (0, 2000)):
        shed.bar(LIGHT, (x + 1000, s + 1000, -1400), (x + i, s + j, 0))
    shed.sheets(40, xs=range(500, 6000, 1000), reach=(0, 6000))
    return shed, chords[2000, 2000]


@verdict("left out")
def wind_brace():
    shed = plain_shed()
    return shed, shed.bar(Z200, (0, 300, -100), (5000, 2400, -100))


@verdict("left out")
def strut():
    shed = plain_shed()
    return shed, shed.bar(TUBE, (0, 2450, -150), (5000, 2450, -150))


@verdict("doubtful")
def no_one_section():
    shed = framed()
    return shed, tapered(shed, 900, -100, 5100)


@verdict("left out")
def under_slab():
    shed = framed(6)
    beams = unnamed_purlins(shed, profile=IPE)
    slab = profiles.rectangle(150, 10_000)
    shed.sheets(160, "IfcSlab", xs=[5000], profile=slab, material="Concrete C30/37")
    return shed, beams[1]


# What takes it.


@verdict("purlin")
def carries_rafters():
    shed = framed(30, xs=range(0, 4001, 800), profile=profiles.rectangle(160, 80))
    for x in (0, 4000):
        upright(shed, POST, x, 2000, -360)
    return shed, shed.bar(TIMBER, (-100, 2000, -260), (4100, 2000, -260))


@verdict("purlin")
def lies_on_supports():
    shed = framed()
    return shed, unnamed_purlins(shed)[0]


@verdict("purlin")
def spans_between_rafters():
    shed = framed()
    return shed, unnamed_purlins(shed, 75, 4925, gap=-200)[0]


@verdict("purlin")
def floats_in_plane():
    shed = Shed()
    return shed, shed.purlins()[1]


def falling(profile, fall=3, rows=range(0, 6001, 1500), **labels):
    """Level frames, and bars across them that follow the slope."""
    shed = Shed(pitch=fall, style=NAMED)
    frames = [
        shed.bar(RAFTER, (-500, s, -150), (rows[-1] + 500, s, -150)) for s in (0, 5000, 10_000)
    ]
    n = profile.h / 2
    bars = [shed.bar(profile, (x, -100, n), (x, 10_100, n), **labels) for x in rows]
    return shed, frames, bars


@verdict("purlin")
def falls_with_roof():
    shed, _, bars = falling(Z200)
    return shed, bars[0]


@verdict("purlin")
def carries_flat_roof():
    shed = framed(0)
    return shed, unnamed_purlins(shed)[0]


@verdict("purlin")
def short_under_roof():
    shed = framed(xs=(0, 1200))
    purlins = unnamed_purlins(shed, -50, 1250, IPE)
    shed.sheets(160, xs=[600])
    return shed, purlins[1]


@verdict("purlin")
def named_as_purlin():
    shed = framed(0)
    return shed, shed.purlins(profile=IPE)[0]


@verdict("purlin")
def in_plane_of_purlins():
    shed = Shed()
    return shed, shed.purlins()[0]


def duopitch(ridge, names=False, drop=0):
    """Z purlins on both slopes, and another bar between the rafters at the apex."""
    shed = framed(15, Style(names=names), length=6000)
    x, y, z = shed.at(0, 6000)
    other = Shed(15, model=shed.model, origin=(5000, 2 * y, 5000), turn=180)
    other.rafters(length=6000)
    for slope in (shed, other):
        slope.purlins(75, 4925, gap=-200, rows=(1500, 3000, 4500))
    z -= ridge.h / 2 + drop
    return shed, shed.model.bar("IfcBeam", "", ridge, (x + 75, y, z), (x + 4925, y, z))


@verdict("purlin")
def at_ridge():
    return duopitch(IPE)


@verdict("purlin")
def like_other_purlins():
    shed = framed()
    unnamed_purlins(shed, profile=IPE)
    dormer = Shed(pitch=25, model=shed.model, origin=(20_000, 0, 5000))
    dormer.rafters((0, 600), profiles.rectangle(120, 60), length=2000)
    return shed, dormer.bar(IPE, (-200, 900, -200), (900, 900, -200))


@verdict("purlin")
def in_row_of_purlins():
    shed = framed(xs=(0, 4000, 10_000, 14_000))
    for ends in ((-100, 5000), (9000, 14_100)):
        unnamed_purlins(shed, *ends, profile=TIMBER, up=UP, rows=(200, 1700, 3200))
    return shed, shed.purlin(1700, 5000, 9000, TIMBER, up=UP, name="")


@verdict("purlin")
def hung_between_purlins():
    shed = framed(xs=(0, 4000, 10_000, 14_000))
    for ends in ((-100, 5000), (9000, 14_100)):
        unnamed_purlins(shed, *ends, profile=TIMBER, up=UP, rows=(200, 1700, 3200))
    return shed, shed.purlin(1700, 5000, 9000, profiles.rectangle(260, 100), up=UP, name="")


@verdict("purlin")
def on_rafters_of_purlins():
    shed = plain_shed()
    return shed, tapered(shed, 900, -100, 5100)


@verdict("purlin")
def named_and_curved():
    shed = framed()
    arc = ((-3000, 0), (0, 1600), (3000, 0), (3000, 200), (0, 1800), (-3000, 200))
    ends = (2500, 9000, 6000), (2500, 9100, 6000)
    return shed, shed.model.bar("IfcBeam", "Purlin", profiles.Profile("", arc), *ends)


@verdict("purlin")
def namesake_without_body():
    shed = framed()
    shed.purlins(name="B7")
    return shed, shed.model.element("IfcBeam", "B7", None, shed.model.step.axes())


# What takes it back, or doubts it.


@verdict("doubtful")
def of_concrete():
    shed = framed()
    return shed, unnamed_purlins(shed, profile=TIMBER, material="Beton C30/37")[0]


@verdict("doubtful")
def unlike_neighbours():
    shed = framed()
    unnamed_purlins(shed, rows=(1700, 3200, 4700))
    shed.sheets()
    for x in (1000, 4000):
        cross_wall(shed, x, 80, 200)
    return shed, shed.bar(TUBE, (900, 200, 140), (4100, 200, 140))


@verdict("left out")
def girder():
    shed, frames, _ = falling(Z200)
    return shed, frames[1]


@verdict("purlin")
def under_nailer():
    shed = framed(style=Style(names=False))
    steel = shed.purlin(1700, profile=IPE)
    shed.purlin(1700, profile=profiles.rectangle(100, 80), gap=160)
    for x in range(0, 10_001, 625):
        shed.bar(BOARD, (x, 0, 352), (x, 4900, 352))
    return shed, steel


@verdict("left out")
def lining():
    shed = framed()
    shed.purlins(profile=IPE)
    return shed, shed.purlins(profile=profiles.rectangle(60, 80), gap=160)[1]


@verdict("doubtful")
def not_named_like_the_rest():
    shed = framed()
    shed.purlins(profile=TIMBER, rows=(1700, 3200, 4700))
    shed.sheets()
    for x in (1000, 4000):
        upright(shed, POST, x, 200, 50)
    beam = profiles.rectangle(150, 120)
    return shed, shed.bar(beam, (900, 200, 125), (4100, 200, 125), "Eaves beam", up=UP)


@verdict("doubtful")
def maybe_ridge_board():
    shed = framed(35, xs=range(0, 6001, 600), profile=profiles.rectangle(150, 45))
    return shed, shed.bar(profiles.rectangle(220, 45), (0, 4910, -90), (6000, 4910, -90), up=UP)


@verdict("doubtful")
def maybe_under_rafters():
    model, (slope, _) = houses.gabled(middle=None)
    for x in (70, 5000, 9930):
        slope.post(x, 2500, houses.SEAT - 140 - houses.PURLIN.h)
    return Shed(model=model), slope.beam(2500, 0, 10_000, drop=140)


@verdict("doubtful")
def maybe_batten():
    shed = framed(35)
    return shed, unnamed_purlins(shed, profile=TIMBER, rows=range(100, 2000, 330))[2]


@verdict("doubtful")
def maybe_strut():
    shed = framed()
    return shed, shed.bar(TUBE, (0, 2450, -150), (5000, 2450, -150))


@verdict("doubtful")
def maybe_joist():
    shed = framed(0)
    return shed, unnamed_purlins(shed, profile=IPE)[0]


@verdict("doubtful")
def maybe_bare_purlin():
    model, _ = houses.gabled((), pitch=52, style=Style(names=False))
    return Shed(model=model), model.purlins[0]


@verdict("doubtful")
def name_only():
    shed = plain_shed(style=NAMED)
    return shed, shed.bar(Z200, (0, 300, -100), (5000, 2400, -100), "Purlin")


VERDICTS["maybe_curved"] = no_one_section


# What the user says, and what a row shows.


@verdict("purlin")
def selected():
    shed, beam = maybe_joist[0]()
    return shed, beam, {"select": f"#{beam}"}


@verdict("left out")
def not_selected():
    shed = plain_shed()
    return shed, shed.model.purlins[0], {"select": f"#{shed.model.purlins[1]}"}


@verdict("purlin")
def included():
    shed, beam = maybe_joist[0]()
    return shed, beam, {"include": f"#{beam}"}


@verdict("left out")
def excluded():
    shed = plain_shed()
    return shed, shed.model.purlins[0], {"exclude": f"#{shed.model.purlins[0]}"}


@verdict("left out")
def sleeve():
    shed = framed()
    for ends in ((-100, 4995), (5005, 10_100)):
        shed.purlins(*ends)
    return shed, shed.purlin(1703, 4400, 5600)


@verdict("left out")
def stiffener():
    shed = plain_shed(style=NAMED)
    return shed, shed.purlin(1703, 4100, 5900)


# What a part is to a purlin.


def with_part(part, **framing):
    """A purlin at s = 1700, and a part made for it."""
    shed = framed(**framing)
    purlin = shed.purlins()[1]
    return shed, purlin, part(shed)


def across(profile, x, n, start=0, end=4900):
    return lambda shed: shed.bar(profile, (x, start, n), (x, end, n))


@relation("touches", True)
def fitting():
    return with_part(
        lambda s: s.bar(profiles.rectangle(150, 8), (4950, 1708, 75), (5050, 1708, 75))
    )


@relation("carries", True)
def covering():
    return with_part(across(profiles.rectangle(20, 3000), 2500, 210))


@relation("touches", False)
def cladding():
    sheet = profiles.rectangle(2000, 10)
    return with_part(lambda shed: upright(shed, sheet, 2500, 1700, 0, entity="IfcCovering"))


def long_wall(shed):
    return upright(shed, profiles.rectangle(200, 4000), 2000, 1700, 0, entity="IfcWall")


@relation("bears_on", True)
def masonry_bed():
    return with_part(long_wall, xs=(10_000,))


@relation("bears_on", True)
def steel_bed():
    model, (slope, _) = houses.gabled(middle=None)
    purlin = slope.purlin(2500, 0, 10_000, (70, 9930))
    girder = slope.beam(2500, 3000, 7000, profiles.i_beam(300, 150, 7, 11), drop=houses.PURLIN.h)
    for x in (3100, 6900):
        slope.post(x, 2500, houses.SEAT - houses.PURLIN.h - 300)
    return Shed(model=model), purlin, girder


@relation("bears_on", False)
def bed():
    return with_part(lambda shed: shed.bar(TUBE, (200, 1700, -60), (4800, 1700, -60)))


@relation("bears_on", True)
def wall():
    return with_part(lambda shed: cross_wall(shed, 0), xs=(5000, 10_000))


@relation("bears_on", True)
def post():
    return with_part(lambda shed: upright(shed, POST, 2500, 1700, 0))


@relation("touches", True)
def sag_rod():
    return with_part(across(profiles.rod(12), 2500, 100))


@relation("touches", True)
def strap():
    return with_part(across(profiles.rectangle(2, 40), 2500, 201))


@relation("carries", True)
def rests_on_bar():
    return with_part(across(TUBE, 2500, 260))


@relation("bears_on", True)
def beam():
    return with_part(across(RAFTER, 2500, -150))


@relation("touches", False)
def knee_brace():
    return with_part(lambda shed: shed.bar(LIGHT, (5000, 1700, -900), (4000, 1700, 0), up=UP))


@relation("bears_on", True)
def chord_through():
    shed = Shed()
    chords = [across(LIGHT, x, 100)(shed) for x in (0, 5000, 10_000)]
    for x in (0, 5000, 10_000):
        upright(shed, LIGHT, x, 2450, 60, 1000, "IfcMember")
    return shed, shed.purlins()[1], chords[1]


@relation("carries", True)
def common_rafter_through():
    shed = Shed(pitch=30, style=NAMED)
    rafters = [across(TIMBER, x, 100)(shed) for x in range(0, 4001, 800)]
    return shed, shed.purlin(1700, -100, 4100, TIMBER), rafters[2]


# Whether it bears.


@relation("bears_on", False)
def out_of_reach():
    return with_part(across(RAFTER, 2500, -450))


@relation("bears_on", False)
def trimmer():
    return with_part(across(IPE, 2500, 80, 1700, 3200))


@relation("bears_on", False)
def light():
    return with_part(across(LIGHT, 2500, -40))


RELATIONS["not_needed"] = light


@relation("bears_on", False)
def bracing():
    return with_part(lambda shed: shed.bar(LIGHT, (500, 200, -40), (4500, 4700, -40)))


@relation("bears_on", True)
def loose():
    return with_part(across(RAFTER, 0, -250), xs=(10_000,))


@relation("bears_on", False)
def hanger():
    return with_part(across(RAFTER, 2500, -150, 1500, 3400))


@relation("bears_on", False)
def unlike_rafters():
    return with_part(across(IPE, 2500, -80, 0, 4900))


@relation("bears_on", False)
def collar_tie():
    model, (slope, _) = houses.gabled()
    z = slope.at(0, 2500)[2] - 320
    ends = (((x, 2100, z), (x, 7900, z)) for x in range(500, 10_000, 800))
    ties = [model.bar("IfcMember", "", houses.RAFTER, a, b) for a, b in ends]
    return Shed(model=model), model.purlins[0], ties[2]


@relation("bears_on", True)
def hip():
    hip_rafter = profiles.rectangle(220, 100)
    part = lambda shed: shed.bar(hip_rafter, (-1700, 0, -110), (3000, 4700, -110))  # noqa: E731
    return with_part(part, xs=(5000, 10_000))


@relation("bears_on", False)
def brace_in_span():
    return with_part(lambda shed: shed.bar(TIMBER, (800, 0, -100), (4500, 3700, -100)))


@relation("bears_on", False)
def beside_better_support():
    return with_part(lambda shed: upright(shed, POST, 400, 1700, 0))


@relation("bears_on", False)
def within_bed():
    shed = framed(xs=(10_000,))
    purlin = shed.purlins()[1]
    long_wall(shed)
    return shed, purlin, upright(shed, POST, 2000, 1700, 0)


@relation("bears_on", False)
def bridging():
    chord = profiles.tube(120, 60, 4)
    return with_part(across(profiles.tube(50, 50, 3), 2500, -25), profile=chord)


@relation("bears_on", False)
def meets_at_corner():
    model = Shed(style=NAMED).model
    one = model.purlin(TIMBER, (0, 0, 3000), (5050, 0, 3000))
    other = model.purlin(TIMBER, (5000, -50, 3000), (5000, 5000, 3000))
    for x, y in ((500, 0), (4000, 0), (5000, 1000), (5000, 4500)):
        model.bar("IfcColumn", "", POST, (x, y, 0), (x, y, 2900), (0, 1, 0))
    return Shed(model=model), one, other


@relation("bears_on", True)
def trims_opening():
    shed = framed(xs=(-5000, 0, 5000))
    shed.purlins(-5100, 5100, rows=(200, 3200))
    return shed, shed.purlin(1700, -5100, 2460), across(C200, 2500, 100, 240, 3160)(shed)


@relation("bears_on", False)
def partition():
    return with_part(lambda shed: cross_wall(shed, 2500))


@relation("bears_on", False)
def marked_partition():
    shed = Shed(pitch=10, style=NAMED)
    purlin = shed.purlin(1700, profile=TIMBER, name="Purlin")
    for x in (0, 5000):
        cross_wall(shed, x)
    wall = upright(shed, profiles.rectangle(2000, 100), 2500, 1700, 0, entity="IfcWall")
    houses.mark_load_bearing(shed.model, wall, False)
    return shed, purlin, wall


@relation("bears_on", False)
def wall_overhead():
    cheek = profiles.rectangle(2000, 120)
    return with_part(lambda shed: upright(shed, cheek, 2500, 1700, 1350, 1000, "IfcWall"))


def explain(shed, step_id, options=None):
    reading = read_model(shed.model.file(), explain=f"#{step_id}", **options or {})
    return reading.explanations[0]


@pytest.mark.parametrize("name", VERDICTS)
def test_a_rule_for_finding_fits_the_bar_that_it_describes(name):
    scene, outcome = VERDICTS[name]
    explanation = explain(*scene())
    assert name in [reason.rule for reason in explanation.reasons]
    assert explanation.outcome == outcome


@pytest.mark.parametrize("name", RELATIONS)
def test_a_rule_for_supporting_fits_the_part_that_it_describes(name):
    scene, kind, counts = RELATIONS[name]
    shed, purlin, part = scene()
    (found,) = (each for each in getattr(explain(shed, purlin), kind) if each.step_id == part)
    assert name in [reason.rule for reason in found.reasons]
    assert found.counts == counts


def test_every_rule_has_a_scene_and_a_sentence():
    stages = (purlin_ifc.read.find, purlin_ifc.read.systems)
    modules = (m for s in stages for m in pkgutil.iter_modules(s.__path__, f"{s.__name__}."))
    members = (vars(importlib.import_module(module.name)).values() for module in modules)
    rules = {each for values in members for each in values if isinstance(each, Rule)}
    rules = {rule for rule in rules if ".roof." not in rule.test.__module__}
    elsewhere = {"in_other_file", "follows_fall"}  # test_several_files.py; falls_with_roof
    assert {rule.name for rule in rules} - elsewhere == {*VERDICTS, *RELATIONS}
    assert all(rule.sentence[0].isupper() and rule.sentence.endswith(".") for rule in rules)
