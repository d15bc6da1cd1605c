"""Solid outlines against closed forms, published tables and sectionproperties."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from purlin_engine.errors import NotCheckable
from purlin_engine.sections import rolled
from purlin_engine.sections.catalogue import find_section
from purlin_engine.sections.gross import gross_properties
from purlin_engine.sections.section import Shape, Solid
from purlin_engine.sections.solid import solid_properties
from purlin_engine.sections.solid_plastic import plastic_moduli, shear_areas

TEE = Solid(
    Shape.OTHER,
    ((-60, 0), (60, 0), (60, 12), (4, 12), (4, 150), (-4, 150), (-4, 12), (-60, 12)),
)
NOTCHED = Solid(Shape.OTHER, ((0, 0), (70, 0), (120, 40), (120, 200), (0, 200)))
RIDGE = Solid(Shape.OTHER, ((0, 0), (0, -100), (50, -102), (100, -100), (100, 0)))


def oracle(section):
    pytest.importorskip("sectionproperties")
    from sectionproperties.analysis import Section
    from sectionproperties.pre import Geometry
    from shapely import Polygon

    polygon = Polygon(section.outer, section.holes)
    analysis = Section(Geometry(polygon).create_mesh(polygon.area / 150))
    analysis.calculate_geometric_properties()
    analysis.calculate_warping_properties()
    analysis.calculate_plastic_properties()
    return analysis


@pytest.mark.parametrize(
    "section",
    [*map(find_section, ("IPE 200", "UPN 160", "Z 140", "L 100x50x8")), TEE, NOTCHED],
    ids=lambda section: section.name or "outline",
)
def test_open_sections_agree_with_sectionproperties(section):
    ours, theirs = solid_properties(section), oracle(section)
    assert ours.area == pytest.approx(theirs.get_area())
    assert (ours.a_zz, ours.a_yy, ours.a_yz) == pytest.approx(theirs.get_ic(), abs=1e-3, rel=1e-9)
    assert ours.i_t == pytest.approx(theirs.get_j(), rel=0.01)
    assert ours.a_ww == pytest.approx(theirs.get_gamma(), rel=0.01)
    assert np.add(ours.centroid, ours.shear_centre) == pytest.approx(theirs.get_sc_t(), abs=0.1)
    assert plastic_moduli(section) == pytest.approx(theirs.get_s(), rel=1e-4)


def test_a_rectangular_tube_twists_as_in_sectionproperties():
    section = find_section("RHS 120x60x4")
    assert solid_properties(section).i_t == pytest.approx(oracle(section).get_j(), rel=0.01)


def test_a_round_tube_has_its_closed_forms():
    p = solid_properties(rolled.tube(100, 5))
    assert p.i_t == pytest.approx(math.pi / 32 * (100**4 - 90**4), rel=0.003)
    assert p.a_zz == pytest.approx(p.i_t / 2, rel=1e-3)
    assert p.a_ww == 0


def test_an_equilateral_triangle_has_saint_venants_torsion_constant():
    triangle = Solid(Shape.OTHER, ((0, 0), (100, 0), (50, 50 * math.sqrt(3))))
    assert solid_properties(triangle).i_t == pytest.approx(math.sqrt(3) * 100**4 / 80, rel=0.002)


@pytest.mark.parametrize(("ratio", "k"), [(1, 0.1406), (2, 0.2287), (4, 0.2808)])
def test_a_rectangle_has_its_closed_forms(ratio, k):
    h, b = 100 * ratio, 100
    section = rolled.rectangle(h, b)
    p = solid_properties(section)
    assert (p.a_zz, p.a_yy) == pytest.approx((b * h**3 / 12, h * b**3 / 12))
    assert p.i_t == pytest.approx(k * h * b**3, rel=1e-3)
    assert np.abs(p.points) == pytest.approx(np.array([(b / 2, h / 2, 0)] * 4))
    assert plastic_moduli(section) == pytest.approx((b * h**2 / 4, h * b**2 / 4))
    assert shear_areas(section) == pytest.approx((b * h / 1.5, b * h / 1.5), rel=1e-4)


def test_the_warping_function_of_an_i_grows_by_y_dz_less_z_dy():
    points = solid_properties(rolled.i_section(300, 150, 2, 2)).points
    y, z, w = points.T
    assert w == pytest.approx(-y * z, rel=0.02)


@pytest.mark.parametrize("name", ["C 200x70x20x2", "Z 200x74x60x20x2"])
def test_a_thin_outline_agrees_with_thin_walled_theory(name):
    folded = replace(find_section(name), coating=0.0)
    thin, solid = gross_properties(folded), solid_properties(Solid(Shape.OTHER, folded.outer))
    assert solid.shear_centre == pytest.approx(thin.shear_centre, abs=0.3)
    assert (solid.i_t, solid.a_ww) == pytest.approx((thin.i_t, thin.a_ww), rel=0.01)
    scale = thin.a_zz * 100
    assert (solid.a_yp, solid.a_zp) == pytest.approx((thin.a_yp, thin.a_zp), abs=0.005 * scale)
    assert solid.a_wp == pytest.approx(thin.a_wp, abs=0.01 * thin.a_ww)


@given(
    st.sampled_from(["UPN 200", "Z 120", "L 80x80x8", "IPN 100", "RHS 100x50x4"]),
    st.floats(-1e5, 1e5),
    st.floats(0, math.tau),
    st.booleans(),
)
def test_position_rotation_and_mirroring_change_no_invariant(name, shift, turn, mirror):
    section = find_section(name)
    c, s, m = math.cos(turn), math.sin(turn), -1 if mirror else 1

    def moved(ring):
        return tuple((shift + m * (c * y - s * z), s * y + c * z - shift) for y, z in ring)

    other = replace(section, outer=moved(section.outer), holes=tuple(map(moved, section.holes)))
    a, b = solid_properties(section), solid_properties(other)
    assert (b.area, *b.principal) == pytest.approx((a.area, *a.principal), rel=1e-6)
    assert (b.i_t, b.a_ww) == pytest.approx((a.i_t, a.a_ww), rel=0.004)
    assert math.hypot(*b.shear_centre) == pytest.approx(math.hypot(*a.shear_centre), abs=0.05)


@pytest.mark.parametrize("section", [rolled.tube(100, 5), find_section("Z 160"), RIDGE])
def test_the_stress_points_hold_the_extreme_fibre_in_every_direction(section):
    p = solid_properties(section)
    angles = np.radians(np.arange(360))
    directions = np.array([np.cos(angles), np.sin(angles)])
    farthest = ((np.array(section.outer) - p.centroid) @ directions).max(axis=0)
    assert (p.points[:, :2] @ directions).max(axis=0) == pytest.approx(farthest, rel=0.005)


def test_repeated_and_collinear_points_do_no_harm():
    ring = ((0, 0), (50, 0), (100, 0), (100, 200), (100, 200), (0, 200), (0, 0))
    p, plain = solid_properties(Solid(Shape.RECTANGLE, ring)), rolled.rectangle(200, 100)
    assert p.i_t == pytest.approx(solid_properties(plain).i_t, rel=0.002)
    assert len(p.points) == 4


@pytest.mark.parametrize(
    "ring", [((0, 0), (100, 0), (20, 90), (70, 100)), ((0, 0), (50, 0), (100, 0)), ()]
)
def test_a_crossing_or_empty_outline_is_refused(ring):
    with pytest.raises(NotCheckable, match="outline"):
        solid_properties(Solid(Shape.OTHER, ring))


@pytest.mark.parametrize(
    ("number", "phi", "j_x", "j_y", "w_x", "w_y"),
    [
        (10, 26 + 10 / 60, 270, 24.6, 39.8, 9.3),
        (12, 23 + 25 / 60, 470, 37.7, 60.6, 12.5),
        (14, 21 + 5 / 60, 768, 56.4, 88.0, 16.6),
        (16, 19 + 40 / 60, 1184, 79.5, 121, 21.4),
        (18, 18 + 15 / 60, 1759, 110, 164, 27.0),
        (20, 17 + 25 / 60, 2509, 147, 213, 33.5),
    ],
)
def test_rolled_z_sections_follow_esselborns_table(number, phi, j_x, j_y, w_x, w_y):
    p = solid_properties(find_section(f"Z NP {number}"))
    a = p.principal_angle
    major, minor = p.principal
    assert abs(math.degrees(a)) == pytest.approx(phi, rel=0.01)
    assert (major / 1e4, minor / 1e4) == pytest.approx((j_x, j_y), rel=0.01)
    y, z, _ = p.points.T
    along, across = max(y * math.cos(a) + z * math.sin(a)), max(z * math.cos(a) - y * math.sin(a))
    assert (major / across / 1e3, minor / along / 1e3) == pytest.approx((w_x, w_y), rel=0.01)


@pytest.mark.parametrize(
    ("name", "w_x", "w_y"), [("NP 26", 441, 50.6), ("NP 27", 491, 56), ("NP 32", 781, 84.6)]
)
def test_the_normalprofile_have_esselborns_moduli(name, w_x, w_y):
    section = find_section(name)
    p = solid_properties(section)
    moduli = p.a_zz / section.h * 2e-3, p.a_yy / section.b * 2e-3
    assert moduli == pytest.approx((w_x, w_y), rel=0.01)


def test_ipe_200_has_the_values_of_the_steel_tables():
    section = find_section("IPE 200")
    p = solid_properties(section)
    assert (p.area, p.a_zz, p.a_yy) == pytest.approx((2848, 1943e4, 142.4e4), rel=1e-3)
    assert plastic_moduli(section) == pytest.approx((220.6e3, 44.61e3), rel=1e-3)
    assert shear_areas(section)[0] == pytest.approx(1400, rel=1e-3)


@pytest.mark.parametrize(
    "build",
    [
        lambda: rolled.rectangle(0, 100),
        lambda: rolled.i_section(100, 50, 5, 60),
        lambda: rolled.channel(100, 50, 5, 2, slope=0.2),
        lambda: rolled.hollow(100, 50, 25),
        lambda: rolled.angle(50, 50, math.nan),
    ],
)
def test_impossible_dimensions_are_refused(build):
    with pytest.raises(ValueError, match=r"must|taper"):
        build()
