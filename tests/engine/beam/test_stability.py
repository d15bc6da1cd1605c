"""Buckling and second-order twist against closed forms."""

import math

import numpy as np
import pytest

from purlin_engine.beam import imperfections
from purlin_engine.beam.bar import Bar
from purlin_engine.beam.buckling import Buckling
from purlin_engine.beam.loads import on_mesh
from purlin_engine.beam.mesh import Mesh
from purlin_engine.beam.model import Beam, Restraint
from purlin_engine.beam.solvers import Unstable, first_order, second_order
from purlin_engine.line import Piece, PurlinLine, Support
from purlin_engine.loads.cases import Action, LineLoad, LoadCase, PointLoad
from purlin_engine.sections.catalogue import find_section
from purlin_engine.sections.gross import gross_properties

E, G, L = 210e3, 81e3, 6000.0
IPE = find_section("IPE 200")
P = gross_properties(IPE)
EULER = math.pi**2 * E * P.a_yy / L**2
TORSION = G * P.i_t + math.pi**2 * E * P.a_ww / L**2
UNIFORM = LoadCase("", Action.DESIGN, (LineLoad(0, L, (1.0, 1.0)),))


def beam_under(case, restraint=None, overhang=0.0, **bar):
    line = PurlinLine(
        (Piece(0, L + 2 * overhang, IPE),), (Support(overhang), Support(L + overhang))
    )
    mesh = Mesh(line)
    return Beam(mesh, [Bar(P, E, G, **bar)], restraint or Restraint()), on_mesh(mesh, [case])


def constant_moment(restraint, sign=1.0, **bar):
    """1 kNm from end to end, by forces on stubs too short to restrain warping or to buckle."""
    stub = 5.0
    forces = tuple(PointLoad(x, -sign * 1e6 / stub) for x in (0, L + 2 * stub))
    return beam_under(LoadCase("", Action.DESIGN, (), forces), restraint, stub, **bar)


def factor(beam, loads):
    return Buckling(beam, loads).factor()


@pytest.mark.parametrize("c", [0.0, 500.0])
def test_a_constant_moment_buckles_a_bedded_beam_at_the_closed_form(c):
    expected = math.sqrt(EULER * (TORSION + c * L**2 / math.pi**2))
    assert factor(*constant_moment(Restraint(0.0, c))) == pytest.approx(expected / 1e6, rel=2e-3)


@pytest.mark.parametrize("z", [0.0, -100.0])
def test_a_uniform_load_buckles_a_beam_as_the_three_factor_formula_says(z):
    """NCCI SN003: C_1 = 1.127 and C_2 = 0.454, which are themselves good to about 1%."""
    height = 0.454 * -z
    expected = 1.127 * EULER * (math.sqrt(TORSION / EULER + height**2) - height)
    assert factor(*beam_under(UNIFORM, z_top=z)) * L**2 / 8 == pytest.approx(expected, rel=0.01)


def test_a_beam_held_at_its_compressed_flange_does_not_buckle():
    assert factor(*beam_under(UNIFORM, Restraint(math.inf), z_top=-100.0)) == math.inf


def test_a_finite_shear_stiffness_gives_the_closed_form_and_tends_to_the_bound_axis():
    z, s = -100.0, 2e5
    # det [[N + S, S z - M], [S z - M, T + S z^2]] = 0, for a hogging moment M
    expected = s * z + math.sqrt((EULER + s) * (TORSION + s * z**2))
    bound = (TORSION + EULER * z**2) / (2 * -z)
    for shear, moment in ((s, expected), (1e12, bound), (math.inf, bound)):
        beam, loads = constant_moment(Restraint(shear), -1.0, z_top=z)
        assert factor(beam, loads) == pytest.approx(moment / 1e6, rel=3e-3)


def test_a_torque_along_the_beam_twists_it_as_vlasov_s_solution_says():
    beam, loads = beam_under(UNIFORM, y_pressure=10.0)
    k = math.sqrt(G * P.i_t / (E * P.a_ww))
    exact = 10.0 / (G * P.i_t) * (L**2 / 8 + (1 / math.cosh(k * L / 2) - 1) / k**2)
    assert first_order(beam, loads).theta.max() == pytest.approx(exact, rel=1e-4)


def test_an_initial_bow_grows_as_the_closed_form_says_and_past_buckling_nothing_stands():
    beam, loads = constant_moment(Restraint())
    critical, bow = factor(beam, loads), imperfections.bow(beam.mesh, 2000)
    moment = 0.5 * critical
    state = second_order(beam, loads.times(moment, moment), bow)
    # The term M_z zeta'' theta makes the in-plane deflection stiffen the beam by 1 - I_z / I_y.
    share = 0.25 * (1 - P.a_yy / P.a_zz)
    twist = moment * 1e6 * (L / 2000) / TORSION / (1 - share)
    assert np.abs(state.theta).max() == pytest.approx(twist, rel=0.01)
    with pytest.raises(Unstable):
        second_order(beam, loads.times(1.2 * critical, 1.2 * critical), bow)


def test_the_buckling_shape_under_a_constant_moment_is_half_a_sine_wave():
    beam, loads = constant_moment(Restraint())
    twist = Buckling(beam, loads).shape()[:, 8]
    sine = np.abs(np.sin(math.pi * (beam.mesh.x[:, 0] - 5) / L))
    assert np.abs(twist) == pytest.approx(sine, abs=2e-3)
