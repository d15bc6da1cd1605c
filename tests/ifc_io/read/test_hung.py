"""Beams that hang from the purlins, and rafters that only look so. The frames stand 5 m apart."""

import pytest

import purlincheck
from samples import profiles
from samples.model import Style
from tests.ifc_io.read import houses
from tests.ifc_io.read.sheds import RAFTER, TIMBER, Shed, line_of, read

FRAMES = (0, 5000, 10_000)
LIGHT = profiles.i_beam(200, 100, 6, 9)
SMALL = profiles.rectangle(80, 80)
WHOLE, HALVED = [5000, 5000], [2500, 2500, 5000]


def columns(shed, xs):
    for x in xs:
        for s in (100, 4800):
            top = shed.at(x, s, -200)
            shed.model.bar("IfcColumn", "", RAFTER, (*top[:2], 0), top, (0, 1, 0))


def hall(on_columns=True, pieces=((-100, 10_100),), **kwargs):
    shed = Shed(**kwargs)
    shed.rafters()
    columns(shed, FRAMES * on_columns)
    for start, end in pieces:
        shed.purlins(start, end)
    return shed


def beam(shed, start=0, end=4900, profile=LIGHT, x=2500):
    return shed.bar(profile, (x, start, -profile.h / 2), (x, end, -profile.h / 2))


def seen(shed):
    """The spans of the second purlin, and whether a failure of it would be withheld."""
    line = line_of(shed.read(), shed.model.purlins[1])
    return sorted(line.purlin.spans), line.understated is not None


@pytest.mark.parametrize("x", [900, 2500, 4600])
@pytest.mark.parametrize(
    ("pieces", "spans"),
    [
        ([(-100, 10_100)], WHOLE),
        ([(-100, 4995), (5005, 10_100)], [5000]),
        ([(-100, 5600), (4400, 10_100)], WHOLE),
        ([(-100, 4000), (4000, 10_100)], WHOLE),
    ],
    ids=["continuous", "single", "lapped", "hinged"],
)
def test_a_long_monorail_is_no_support(pieces, spans, x):
    shed = hall(pieces=pieces, style=Style(schema="IFC2X3", unit="m", turn=33.0))
    beam(shed, 500, 4500, x=x)
    assert seen(shed) == (spans, False)


def test_neither_bracing_nor_a_second_runner_bears_a_monorail():
    shed = hall()
    beam(shed, 500, 4500)
    shed.bar(SMALL, (0, 0, -240), (5000, 4900, -240))
    assert seen(shed) == (WHOLE, False)
    beam(shed, 500, 4500, x=3700)
    for s in (700, 4300):
        shed.bar(LIGHT, (2500, s, -300), (3700, s, -300))
    assert seen(shed)[0] == WHOLE


def test_a_beam_under_the_tips_of_an_overhang_is_no_support():
    shed = hall(pieces=[(-1200, 10_100)])
    beam(shed, x=-1100)
    assert seen(shed) == (WHOLE, True)


@pytest.mark.parametrize("on_columns", [True, False])
def test_a_light_beam_of_full_length_may_hang_and_a_like_one_is_a_rafter(on_columns):
    for profile, expected in ((LIGHT, (WHOLE, True)), (RAFTER, (HALVED, False))):
        shed = hall(on_columns)
        beam(shed, profile=profile)
        assert seen(shed) == expected


def test_a_slightly_lighter_beam_in_a_bare_roof_counts_with_a_warning():
    shed = hall(on_columns=False)
    step_id = beam(shed, profile=profiles.i_beam(240, 120, 6, 10))
    assert seen(shed) == (HALVED, False)
    assert all(f"#{step_id} is taken" in line.warnings[0] for line in shed.read().lines)


@pytest.mark.parametrize("on_columns", [True, False])
@pytest.mark.parametrize("bearer", ["columns", "girders", "wall"])
def test_a_light_rafter_that_is_borne_is_a_support(bearer, on_columns):
    shed = hall(on_columns)
    beam(shed)
    columns(shed, [2500] * (bearer == "columns"))
    for s in (100, 4800) * (bearer == "girders"):
        shed.bar(RAFTER, (0, s, -350), (5000, s, -350))
    if bearer == "wall":
        ends = (2500, 0, 2400), (2500, 4800, 2400)
        shed.model.bar("IfcWall", "", profiles.rectangle(4800, 200), *ends)
    assert seen(shed) == (HALVED, False)


def test_a_beam_among_trusses_may_hang_though_it_is_deeper_than_their_chords():
    shed = Shed()
    shed.rafters(profile=SMALL)
    for x in FRAMES:
        for i in range(6):
            ends = (x, 800 * (i + i % 2), -40), (x, 800 * (i + 1 - i % 2), -900)
            shed.bar(SMALL, *ends, up=(1, 0, 0))
    shed.purlins()
    beam(shed)
    assert seen(shed) == (WHOLE, True)


@pytest.mark.parametrize(
    ("start", "snow", "status"), [(0, 0.5, "pass"), (0, 8.0, "not_checked"), (700, 8.0, "fail")]
)
def test_a_line_does_not_fail_for_want_of_what_may_be_a_rafter(start, snow, status):
    """M = 1.5 s x 1.5 m x 5² / 8 is 3.5 or 56 kNm, and a 100 x 200 of C24 resists about 11."""
    shed = hall(pieces=(), style=Style())
    shed.purlins(profile=TIMBER, material="C24")
    beam(shed, start)
    loads = {"roofing_kn_m2": 0.1, "snow_kn_m2": snow, "wind_up_kn_m2": 0.0}
    project = {"loads": loads, "sheeting": {"kind": "none"}}
    assert purlincheck.check(shed.model.file(), project, remedies=False).lines[1].status == status


def test_the_rafters_of_a_hip_end_are_no_knee_braces():
    reading = read(houses.hipped(("rafters", "covering"), eaves=600.0)[0])
    assert [line.warnings for line in reading.lines] == [()] * 5
