"""The beam under an axial force, against closed forms (Timoshenko and Gere) and PyNite."""

import math
from itertools import pairwise

import numpy as np
import pytest
from Pynite import FEModel3D
from scipy.linalg import eigh

from purlin_engine.beam.bar import Bar
from purlin_engine.beam.buckling import critical_force
from purlin_engine.beam.loads import on_mesh
from purlin_engine.beam.mesh import Mesh
from purlin_engine.beam.model import PLANE, Beam, Restraint
from purlin_engine.beam.solvers import beam_column
from purlin_engine.line import Piece, PurlinLine, Support
from purlin_engine.loads.cases import Action, LineLoad, LoadCase, PointLoad
from purlin_engine.sections.catalogue import find_section
from purlin_engine.sections.folded import Flange, from_outside
from purlin_engine.sections.gross import gross_properties
from purlin_engine.sections.section import Shape

E, G, L = 210e3, 81e3, 6000.0
IPE = find_section("IPE 200")
P = gross_properties(IPE)
WIDE_C = from_outside(Shape.C, 100, 1.5, Flange(80, 20), coating=0)
UNEVEN_Z = from_outside(Shape.Z, 200, 2.0, Flange(90, 25), Flange(50, 15), coating=0)


def beam_of(section, restraint=None, supports=(0, L), length=None, rods=(), **bar):
    pieces = (Piece(0, length or supports[-1], section),)
    mesh = Mesh(PurlinLine(pieces, tuple(map(Support, supports)), sag_rods=rods))
    return Beam(mesh, [Bar(gross_properties(section), E, G, **bar)], restraint or Restraint())


def uniform(beam, q_z, q_y=0.0):
    load = LineLoad(0, beam.mesh.line.length, (q_z, q_z), (q_y, q_y))
    return on_mesh(beam.mesh, [LoadCase("", Action.DESIGN, (load,))])


def euler(second_moment, length=L):
    return math.pi**2 * E * second_moment / length**2


def test_an_i_beam_buckles_at_euler_s_load_about_each_axis():
    assert critical_force(beam_of(IPE, PLANE)) == pytest.approx(euler(P.a_zz), rel=1e-4)
    assert critical_force(beam_of(IPE)) == pytest.approx(euler(P.a_yy), rel=1e-4)


def test_a_strut_at_mid_span_halves_the_sideways_length():
    braced = beam_of(IPE, rods=(L / 2,))
    assert critical_force(braced) == pytest.approx(euler(P.a_yy, L / 2), rel=3e-4)


def test_sheeting_at_the_shear_centre_adds_its_shear_stiffness():
    held = beam_of(IPE, Restraint(1e5))
    assert critical_force(held) == pytest.approx(euler(P.a_yy) + 1e5, rel=1e-4)


@pytest.mark.parametrize("c", [0.0, 2e3, 3e4])
def test_a_bound_i_beam_twists_about_its_top_flange_at_the_closed_form(c):
    a, radius = 100.0, (P.a_yy + P.a_zz) / P.area
    loads = (
        (euler(P.a_ww + P.a_yy * a**2, L / n) + G * P.i_t + c * (L / n / math.pi) ** 2)
        / (a**2 + radius)
        for n in (1, 2, 3)
    )
    bound = beam_of(IPE, Restraint(math.inf, c), z_top=-a)
    assert critical_force(bound, out_of_plane=True) == pytest.approx(min(loads), rel=1e-3)


def test_a_channel_buckles_by_bending_and_twisting_together():
    p = gross_properties(WIDE_C)
    offset = p.shear_centre[0] ** 2
    radius = (p.a_yy + p.a_zz) / p.area + offset
    bending, twisting = euler(p.a_zz), (G * p.i_t + euler(p.a_ww)) / radius
    expected = min(np.roots([1 - offset / radius, -bending - twisting, bending * twisting]))
    assert expected < 0.5 * euler(p.a_yy)
    assert critical_force(beam_of(WIDE_C), out_of_plane=True) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("z_top", [0.0, -80.0])
def test_a_section_without_symmetry_has_the_least_root_of_the_cubic(z_top):
    p, length = gross_properties(UNEVEN_Z), 2000.0
    y, z = p.shear_centre
    stiffness = euler(np.array([[p.a_yy, p.a_yz, 0], [p.a_yz, p.a_zz, 0], [0, 0, p.a_ww]]), length)
    stiffness[2, 2] += G * p.i_t
    radius = (p.a_yy + p.a_zz) / p.area + y**2 + z**2
    expected = eigh(stiffness, np.array([[1, 0, z], [0, 1, -y], [z, -y, radius]]))[0][0]
    beam = beam_of(UNEVEN_Z, supports=(0, length), z_top=z_top)
    assert critical_force(beam) == pytest.approx(expected, rel=1e-4)


def test_a_force_far_from_a_bound_axis_buckles_the_beam_as_the_stresses_own_work_says():
    """About a fixed axis, each fibre's slope is its distance times the rate of twist."""
    p, a = gross_properties(UNEVEN_Z), -120.0
    y, z = p.shear_centre
    stiffness = euler(np.array([[p.a_zz, a * p.a_yz], [a * p.a_yz, p.a_ww + a**2 * p.a_yy]]))
    stiffness[1, 1] += G * p.i_t
    radius = (p.a_yy + p.a_zz) / p.area + y**2 + (z + a) ** 2
    expected = eigh(stiffness, np.array([[1, -y], [-y, radius]]))[0][0]
    bound = beam_of(UNEVEN_Z, Restraint(math.inf), z_top=a)
    assert critical_force(bound) == pytest.approx(expected, rel=1e-4)


def test_a_uniform_load_has_the_secant_moments_about_both_axes():
    beam, force = beam_of(IPE), 0.7 * euler(P.a_yy)
    state = beam_column(beam, uniform(beam, 2.0, 0.5), force)
    for moment, q, second_moment in ((state.m_y, 2.0, P.a_zz), (state.m_z, 0.5, P.a_yy)):
        k = math.sqrt(force / (E * second_moment))
        exact = q / k**2 * (np.cos(k * (beam.mesh.x - L / 2)) / math.cos(k * L / 2) - 1)
        assert np.abs(moment[0]) == pytest.approx(exact, abs=1e-4 * exact.max())


def test_uneven_spans_with_an_overhang_agree_with_pynite_s_p_delta_analysis():
    supports, length, force = (0.0, 6000.0, 10_500.0), 12_000.0, 500e3
    beam = beam_of(IPE, PLANE, supports, length)
    case = LoadCase("", Action.DESIGN, (LineLoad(0, length, (2, 2)),), (PointLoad(2000, 5e3),))
    state = beam_column(beam, on_mesh(beam.mesh, [case]), force)

    model, places = FEModel3D(), np.arange(0, length + 1, 500.0)
    model.add_material("steel", E, G, 0.3, 0.0)
    model.add_section("I", P.area, P.a_zz, P.a_zz, P.i_t)
    for x in places:
        model.add_node(f"N{x}", x, 0, 0)
        model.def_support(f"N{x}", x == 0, x in supports, True, True, True, False)
    for a, b in pairwise(places):
        model.add_member(f"M{a}", f"N{a}", f"N{b}", "steel", "I")
        model.add_member_dist_load(f"M{a}", "Fy", -2.0, -2.0)
    model.add_node_load("N2000.0", "FY", -5e3)
    model.add_node_load(f"N{length}", "FX", -force)
    model.analyze_PDelta(check_stability=False)

    for x in (3000.0, 6000.0, 10_500.0):
        at = np.unravel_index(np.abs(beam.mesh.x - x).argmin(), beam.mesh.x.shape)
        moment = -model.members[f"M{x}"].moment("Mz", 0)
        assert state.m_y[0][at] == pytest.approx(moment, rel=5e-3)
        sag = -model.nodes[f"N{x}"].DY["Combo 1"]
        assert state.zeta[0][at] == pytest.approx(sag, rel=5e-3, abs=1e-6)
