"""What bears a purlin, and how its pieces are joined."""

import math
from itertools import pairwise

import pytest

from purlin_engine.line import System
from samples import hall, profiles, timber_roof
from samples.model import Style
from samples.profiles import Profile
from tests.ifc_io.read.sheds import (
    C200,
    RAFTER,
    TIMBER,
    Z200,
    Shed,
    ids,
    line_of,
    plain_shed,
    read,
    read_hall,
    spans,
    widths,
)

TWO_SPANS = {(5000, 5000)}
ROWS = (200, 1700, 3200, 4700)


@pytest.mark.parametrize(
    ("joint", "system", "lines"),
    [
        ("lapped", System.LAPPED, 6),
        ("sleeved", System.SLEEVED, 6),
        ("continuous", System.CONTINUOUS, 6),
        ("butted", System.SINGLE, 18),
        ("between", System.SINGLE, 18),
    ],
)
def test_the_system_follows_from_the_joints_and_spans_are_centre_to_centre(joint, system, lines):
    _, reading = read_hall(joint=joint)
    assert [line.purlin.system for line in reading.lines] == [system] * lines
    assert sorted({span for each in spans(reading) for span in each}) == [5000, 5500, 6000]
    for purlin in (line.purlin for line in reading.lines):
        assert purlin.pieces[0].start == 0
        assert all(0 <= support.x <= purlin.length for support in purlin.supports)


def test_laps_and_sleeves_keep_their_lengths():
    for joint in ("lapped", "sleeved"):
        line = read_hall(joint=joint, lap=700)[1].lines[0].purlin
        ends = {x for piece in line.pieces for x in (piece.start, piece.end)}
        assert {s.x + reach for s in line.supports[1:-1] for reach in (-700, 700)} <= ends
        assert line.hinges == ()


def test_the_origin_and_the_axis_put_the_supports_on_their_rafters():
    model, reading = read_hall()
    for line in reading.lines:
        found = [line.origin[0] + support.x * line.axis[0] for support in line.purlin.supports]
        assert sorted(found) == pytest.approx([0, 6000, 11_000, 16_500], abs=0.5)
        assert {model.file().by_id(i).Name for i in line.support_ids} == {"Rafter"}


@pytest.mark.parametrize("cleats", [True, False])
def test_a_cleat_counts_only_where_it_is_modelled(cleats):
    _, reading = read_hall(cleats=cleats)
    assert {s.cleat for line in reading.lines for s in line.purlin.supports} == {cleats}
    assert {s.width for line in reading.lines for s in line.purlin.supports} == {180}


@pytest.mark.parametrize(("gap", "cleats"), [(50, False), (150, False), (100, True), (300, True)])
def test_a_purlin_is_supported_across_a_gap(gap, cleats):
    model, reading = read_hall(Style(names=False), gap=gap, cleats=cleats)
    assert ids(reading) == model.purlins
    assert {tuple(sorted(each)) for each in spans(reading)} == {(5000, 5500, 6000)}
    assert all(bool(line.assumptions) == (gap == 150) for line in reading.lines)


@pytest.mark.parametrize("gap", [-100, -250], ids=["on the top face", "on the axis"])
def test_purlins_drawn_through_their_rafters_are_supported(gap):
    shed = Shed()
    shed.rafters()
    purlins = shed.purlins(gap=gap)
    reading = shed.read()
    assert (ids(reading), spans(reading)) == (purlins, TWO_SPANS)


def test_back_to_back_channels_and_timbers_side_by_side_are_lapped():
    for first, second, shift in ((C200, C200.mirrored(), -70), (TIMBER, TIMBER, 100)):
        shed = Shed()
        shed.rafters()
        shed.purlins(-100, 5600, first)
        shed.purlins(4400, 10_100, second, rows=[s + shift for s in ROWS])
        reading = shed.read()
        assert [line.purlin.system for line in reading.lines] == [System.LAPPED] * 4
        assert spans(reading) == TWO_SPANS


@pytest.mark.parametrize("play", [0, 10, -200], ids=["butt", "gap", "scarf"])
def test_splices_beside_the_supports_are_the_hinges_of_one_line(play):
    shed = Shed()
    shed.rafters((0, 5000, 10_000, 15_000))
    for start, end in ((0, 5800), (5800, 9200), (9200, 15_000)):
        ends = start + play / 2 * (start > 0), end - play / 2 * (end < 15_000)
        shed.purlins(*ends, TIMBER, up=(0, 0, 1))
    reading = shed.read()
    assert ids(reading) == sorted(shed.model.purlins)
    assert [line.purlin.hinges for line in reading.lines] == [(5800, 9200)] * 4
    assert {line.purlin.system for line in reading.lines} == {System.GERBER}


def test_a_splice_plate_is_no_sleeve_and_that_is_said():
    shed = Shed()
    shed.rafters()
    shed.purlins(0, 4995)
    shed.purlins(5005, 10_000)
    for s in ROWS:
        shed.bar(
            profiles.rectangle(150, 6), (4850, s - 4, 100), (5150, s - 4, 100), entity="IfcPlate"
        )
    lines = shed.read().lines
    assert [line.purlin.system for line in lines] == [System.SINGLE] * 8
    assert all("is no sleeve" in line.warnings[0] for line in lines)


def test_sag_rods_are_found_and_the_roof_bracing_is_neither_rod_nor_support():
    _, reading = read_hall(bays=(6000.0, 6000.0), sag_rods=2)
    assert {line.purlin.sag_rods for line in reading.lines} == {(2090, 4090, 8090, 10_090)}
    assert spans(reading) == {(6000, 6000)}


@pytest.mark.parametrize(("profile", "rods"), [(TIMBER, (2600,)), (Z200, ())])
def test_a_strap_on_top_is_a_hanger_but_holds_no_free_flange(profile, rods):
    shed = Shed()
    shed.rafters((0, 5000))
    shed.purlins(-100, 5100, profile)
    shed.bar(profiles.rectangle(4, 60), (2500, 0, 202), (2500, 4900, 202))
    assert {line.purlin.sag_rods for line in shed.read().lines} == {rods}


def test_what_hangs_from_the_purlins_does_not_support_them():
    shed = plain_shed()
    tube, angle = profiles.tube(160, 160, 5), profiles.rectangle(50, 50)
    shed.bar(tube, (0, 0, -80), (5000, 4900, -80), "bracing")
    shed.bar(profiles.rectangle(60, 60), (7500, 0, -30), (7500, 4900, -30), "service rail")
    shed.bar(C200, (8500, 200, 100), (8500, 1700, 100), "bridging")
    shed.bar(angle, (5000, 1700, -700), (5800, 1700, 50), "fly brace")
    shed.bar(profiles.rod(12), (2000, 3200, 0), (2000, 3200, -2000), "hanger", up=(1, 0, 0))
    shed.sheets(-41, "IfcBeam", "liner")
    shed.sheets(-100, "IfcSlab", "ceiling", [5000], profile=profiles.rectangle(100, 9000))
    reading = shed.read()
    assert (ids(reading), spans(reading)) == (shed.model.purlins, TWO_SPANS)
    assert not any(line.purlin.beds or line.purlin.sag_rods for line in reading.lines)


def test_a_trimmer_across_the_tips_of_an_overhang_is_no_support():
    shed = Shed()
    shed.rafters()
    shed.purlins(-1200, 10_100)
    shed.bar(C200, (-1235, 0, 100), (-1235, 4900, 100))
    assert {line.purlin.overhangs for line in shed.read().lines} == {(1200, 100)}


def test_a_light_truss_supports_the_purlins_once():
    shed = Shed()
    chord = profiles.rectangle(60, 60)
    for x in (0, 5000, 10_000):
        shed.rafters((x - 35, x + 35), chord)
        for s in (200, 1700, 3200, 4700):
            shed.bar(chord, (x, s, -30), (x, s + 200, -900))
    shed.purlins()
    reading = shed.read()
    assert (ids(reading), spans(reading)) == (shed.model.purlins, TWO_SPANS)
    assert not any("light" in note for line in reading.lines for note in line.assumptions)


@pytest.mark.parametrize("body", ["arbitrary", "brep", "triangles"])
def test_a_tapered_portal_frame_in_one_piece_supports_the_purlins(body):
    shed = Shed(style=Style(body=body, names=False))
    y, rise = 4900 * math.cos(shed.pitch), 4900 * math.sin(shed.pitch)
    outer = ((0, 0), (0, 5000), (y, 5000 + rise), (2 * y, 5000), (2 * y, 0))
    inner = ((2 * y - 300, 0), (2 * y - 700, 4300), (y, 4700 + rise), (700, 4300), (300, 0))
    for x in (0, 5000, 10_000):
        shed.model.bar("IfcBeam", "", Profile("", outer + inner), (x - 80, 0, 0), (x + 80, 0, 0))
    shed.purlins()
    reading = shed.read()
    assert (ids(reading), spans(reading)) == (shed.model.purlins, TWO_SPANS)


def test_a_rafter_welded_from_three_plates_is_one_support():
    shed = Shed()
    for x in (0, 5000, 10_000):
        for h, b, n in ((12, 200, -6), (576, 8, -300), (12, 200, -594)):
            shed.bar(profiles.rectangle(h, b), (x, 0, n), (x, 4900, n), entity="IfcPlate")
    shed.purlins()
    reading = shed.read()
    assert (ids(reading), spans(reading)) == (shed.model.purlins, TWO_SPANS)


def test_a_partition_under_steel_purlins_is_not_taken_to_bear_them():
    shed = plain_shed()
    wall = profiles.rectangle(7000, 150)
    shed.model.bar("IfcWall", "", wall, (2500, 0, 2500), (2500, 4900, 2500))
    reading = shed.read()
    assert spans(reading) == TWO_SPANS
    assert "not taken to bear" in reading.lines[0].warnings[0]


def test_walls_round_a_house_in_one_solid_support_a_purlin_at_both_gables():
    shed = Shed(pitch=20)
    outer, hole = profiles.rectangle(8000, 6300), profiles.rectangle(7400, 5700)
    ring = Profile("", outer.outer, hole.outer)
    shed.model.bar("IfcWall", "", ring, (3000, 2300, 0), (3000, 2300, 7000), (0, 1, 0))
    shed.purlins(0, 6000, TIMBER)
    assert spans(shed.read()) == {(6000,)}


def test_a_timber_roof_has_beds_posts_hinges_and_rafters():
    lines = [line.purlin for line in read(timber_roof.build()).lines]
    eaves, middle, ridge = lines[:3]
    assert (lines[3:], eaves.system, eaves.supports) == ([middle, eaves], System.BEDDED, ())
    assert eaves.beds[0].end - eaves.beds[0].start == timber_roof.LENGTH - timber_roof.WALL
    assert middle.spans == ridge.spans == (3900, 3900, 3900)
    assert middle.hinges in ((8900,), (3800,))
    assert {len(line.rafters) for line in lines} == {16}
    assert {line.tilt for line in lines} == {0}


def test_purlins_end_on_hip_rafters_and_keep_their_width():
    shed = Shed(pitch=20)
    plan = math.cos(shed.pitch)
    shed.rafters((6000, 10_000))
    hip_end = Shed(20, model=shed.model, origin=(0, 9800 * plan, 5000), turn=-90)
    shed.bar(RAFTER, (0, 0, -150), (4900 * plan, 4900, -150), up=(0, 0, 1))
    hip_end.bar(RAFTER, (0, 0, -150), (4900 * plan, 4900, -150), up=(0, 0, 1))
    long = [shed.purlin(s, s * plan, 10_000) for s in ROWS]
    short = [hip_end.purlin(s, s * plan, (9800 - s) * plan) for s in ROWS[:3]]
    reading = shed.read()
    assert ids(reading) == long + short
    for s, purlin in zip(ROWS, long, strict=True):
        found = sorted(line_of(reading, purlin).purlin.spans)
        assert found == pytest.approx(sorted([4000, 6000 - s * plan]), abs=80)
    assert [len(line_of(reading, purlin).purlin.spans) for purlin in short] == [1, 1, 1]
    assert widths(reading, long[1:3]) == [1500, 1500]
    assert {line.place.roof.kind for line in reading.lines} == {"other"}


@pytest.mark.parametrize("n", [100, 150, 250])
def test_common_rafters_drawn_through_a_purlin_load_it_and_do_not_support_it(n):
    shed = Shed(pitch=30, style=Style())
    shed.rafters((0, 5000))
    shed.purlins(-100, 5100, TIMBER)
    for x in range(400, 5000, 700):
        shed.bar(profiles.rectangle(240, 60), (x, 0, n), (x, 4900, n))
    reading = shed.read()
    assert spans(reading) == {(5000,)}
    assert {len(line.purlin.rafters) for line in reading.lines} == {7}


def test_wall_braces_under_a_purlin_are_no_posts():
    shed = Shed(pitch=0, style=Style())
    shed.purlin(200, profile=TIMBER)
    for foot, head in ((0, 0), (5000, 5000), (10_000, 10_000), (1000, 2300)):
        shed.bar(TIMBER, (foot, 200, -2800), (head, 200, 0), up=(0, 1, 0))
    assert spans(shed.read()) == TWO_SPANS


def test_a_bolster_joins_a_purlin_to_its_post():
    shed = Shed(pitch=0, style=Style())
    shed.rafters((0, 10_000))
    shed.purlin(200, profile=TIMBER)
    shed.bar(TIMBER, (4400, 200, -100), (5600, 200, -100))
    shed.bar(TIMBER, (5000, 200, -3000), (5000, 200, -200), up=(1, 0, 0))
    assert spans(shed.read()) == TWO_SPANS


@pytest.mark.parametrize("profile", [hall.SHEET, profiles.rectangle(100, 1000), RAFTER])
def test_gable_cladding_and_wind_posts_beside_the_rafter_do_not_clamp_a_purlin(profile):
    shed = Shed()
    shed.rafters()
    shed.purlins(-600, 10_100)
    for s in ROWS:
        top = shed.at(-400, s, 0)
        shed.model.bar("IfcBeam", "", profile, (*top[:2], 0), top, (1, 0, 0))
    assert spans(shed.read()) == TWO_SPANS


def test_two_hip_rafters_on_top_are_not_taken_for_common_rafters():
    shed = Shed(pitch=20, style=Style())
    shed.rafters((0, 2000))
    shed.purlins(0, 2000, TIMBER)
    for x, lean in ((0, 1000), (2000, -1000)):
        shed.bar(TIMBER, (x - lean, 700, 300), (x + lean, 2700, 300))
    assert {line.purlin.rafters for line in shed.read().lines} == {()}


def test_a_purlin_exported_twice_is_reported_and_does_not_halve_the_load():
    shed = plain_shed()
    first, second = shed.model.purlins[1], shed.purlin(1700)
    reading = shed.read()
    line = line_of(reading, second)
    assert (line, line.piece_members) == (line_of(reading, first), (first,))
    assert line.purlin == line_of(reading, shed.model.purlins[2]).purlin
    assert f"#{second} duplicates #{first}" in line.warnings[0]


def test_a_lapped_hall_exported_twice_has_the_same_lines():
    shed = Shed()
    shed.rafters()
    for _ in range(2):
        shed.purlins(-100, 5600)
        shed.purlins(4400, 10_100)
    reading = shed.read()
    assert [(len(line.members), len(line.purlin.pieces)) for line in reading.lines] == [(4, 2)] * 4


def test_two_different_sections_in_one_place_are_not_checked():
    shed = plain_shed()
    thin = shed.purlin(1700, profile=profiles.folded("Z", 200, 70, 20, 1.2))
    assert "another section" in line_of(shed.read(), thin).problem


def test_a_purlin_without_supports_is_not_checked_and_the_others_go_on():
    shed = plain_shed()
    loose, short = shed.purlin(6200), shed.purlin(2450, -100, 3000, Z200)
    reading = shed.read()
    assert line_of(reading, loose).problem.startswith("No support")
    assert line_of(reading, short).problem.startswith("Only one support")
    assert sum(line.problem is None for line in reading.lines) == 4


@pytest.mark.parametrize(
    ("profile", "start", "end"),
    [
        (profiles.i_beam(200, 100, 6, 9), (1600, -100), (3300, -100)),
        (profiles.i_beam(240, 100, 6, 9), (1705, 80), (3195, 80)),
        (profiles.rectangle(50, 50), (1700, -1500), (1700, 0)),
    ],
    ids=["monorail", "trimmer", "hanger"],
)
def test_a_stout_part_that_only_the_purlins_hold_does_not_support_them(profile, start, end):
    shed = plain_shed()
    hung = shed.bar(profile, (2500, *start), (2500, *end), up=(0, 1, 1))
    reading = shed.read()
    assert spans(reading) == TWO_SPANS
    assert f"#{hung} is not taken" in line_of(reading, shed.model.purlins[1]).warnings[0]


def test_a_short_rafter_on_posts_supports_the_purlins_on_it():
    shed = plain_shed()
    shed.rafters((2500,), length=2000)
    for s in (100, 1900):
        top = shed.at(2500, s, -300)
        shed.model.bar("IfcColumn", "", RAFTER, (*top[:2], 0), top, (0, 1, 0))
    assert sorted(line_of(shed.read(), shed.model.purlins[1]).purlin.spans) == [2500, 2500, 5000]


def test_a_light_gable_rafter_supports_what_would_else_be_a_cantilever_of_a_whole_bay():
    shed = Shed()
    shed.rafters((0, 5000))
    (light,) = shed.rafters((10_000,), profiles.i_beam(140, 73, 5, 7))
    shed.purlins()
    reading = shed.read()
    assert spans(reading) == TWO_SPANS
    assert all(f"#{light}" in line.assumptions[0] for line in reading.lines)


def test_a_purlin_that_stops_just_short_of_the_gable_rafter_bears_on_it():
    shed = Shed()
    shed.rafters()
    shed.purlins(RAFTER.b / 2 + 40, 10_000)
    assert spans(shed.read()) == TWO_SPANS


@pytest.mark.parametrize("depth", [200, 160, 100])
def test_purlins_on_the_axis_of_rafters_or_chords_no_deeper_than_they_are_supported(depth):
    shed = Shed()
    chord = profiles.rectangle(depth, 80)
    shed.rafters(profile=chord)
    for x in (0, 5000, 10_000) if depth == 100 else ():
        shed.bar(profiles.rectangle(60, 60), (x, 900, -50), (x, 1100, -900))
    purlins = shed.purlins(gap=-100 - depth / 2)
    reading = shed.read()
    assert (ids(reading), spans(reading)) == (purlins, TWO_SPANS)


def test_a_stout_brace_near_the_gable_is_no_hip_rafter():
    shed = plain_shed(pitch=0)
    shed.bar(Z200, (0, 1100, -100), (5000, 4700, -100))
    assert spans(shed.read()) == TWO_SPANS


def test_pieces_that_overlap_only_on_the_rafter_are_single_spans():
    shed = Shed()
    shed.rafters()
    shed.purlins(-100, 5100)
    shed.purlins(4900, 10_100)
    reading = shed.read()
    assert [line.purlin.system for line in reading.lines] == [System.SINGLE] * 8
    assert spans(reading) == {(5000,)}


def test_bridging_under_the_purlins_is_no_support_even_where_the_rafters_are_light():
    shed = Shed()
    shed.rafters(profile=profiles.i_beam(140, 73, 5, 7))
    shed.rafters((2500,), profiles.rectangle(40, 40))
    shed.purlins()
    assert spans(shed.read()) == TWO_SPANS


@pytest.mark.parametrize("depth", [200, 240])
def test_a_chain_of_bridging_between_upright_purlins_is_no_support(depth):
    shed = Shed(pitch=25)
    shed.rafters()
    shed.purlins(up=(0, 0, 1))
    for low, high in pairwise(ROWS):
        shed.bar(profiles.rectangle(depth, 60), (2500, low, 80), (2500, high, 80))
    assert spans(shed.read()) == TWO_SPANS
