"""Equilibrium of the beam: first order, second order, and the buckling eigenvalue."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from purlin_engine.beam.band import factorise, solve
from purlin_engine.beam.loads import Loads
from purlin_engine.beam.model import PLANE, THETA, ZETA, Beam
from purlin_engine.beam.state import State
from purlin_engine.errors import NotCheckable
from purlin_engine.units import Array, Newton

TOLERANCE = 1e-6  # relative, on stresses and on the eigenvalue
MAX_ITERATIONS = 60
# A beam that stands this many times its load does not buckle in any practical sense.
NEVER_BUCKLES = 1e6


class Unstable(Exception):
    """There is no stable equilibrium under this load, or the iteration does not find it."""


def first_order(beam: Beam, loads: Loads) -> State:
    """The linear solution for all sets of loads at once."""
    return beam.recover(*_linear(beam, loads), beam.node_loads(loads))


def second_order(
    beam: Beam, loads: Loads, imperfection: Array | None = None, start: State | None = None
) -> State:
    """The solution for one set of loads, with M_y, M_z and K iterated.

    `imperfection` is a stress-free initial shape (element, 12). The result leaves it out.
    """
    state = start or first_order(beam, loads)
    element_loads, node_loads = beam.element_loads(loads), beam.node_loads(loads)
    on_nodes = _on_nodes(beam, loads)
    initial = np.zeros(beam.equations.shape) if imperfection is None else imperfection
    for _ in range(MAX_ITERATIONS):
        geometric, assembled = beam.geometric(loads, state)
        factor = factorise(beam.stiffness + assembled)
        if factor is None:
            raise Unstable
        acting = element_loads - (geometric @ initial[:, :, None])[..., 0]
        solution, forces = _equilibrium(beam, factor, beam.elastic + geometric, acting, on_nodes)
        twist = (solution[:, beam.equations] + initial)[:, :, None, 4 * THETA :]
        moments = beam.levers(state) * (twist @ beam.mesh.shapes[0])
        torque = state.wagner[:, :, None, ::4] * twist[..., 1::2] * np.eye(3)[THETA, :, None]
        before, state = state, beam.recover(solution, forces, node_loads, moments, torque)
        change = np.hypot(state.m_y - before.m_y, state.m_z - before.m_z).max()
        if change <= TOLERANCE * np.abs(state.m_y).max():
            return state
    raise Unstable


def beam_column(beam: Beam, loads: Loads, compression: Newton) -> State:
    """Second-order bending in the plane of the web under a constant axial compression."""
    slope = beam.mesh.shapes[1]
    block = slice(4 * ZETA, 4 * ZETA + 4)
    geometric = np.zeros_like(beam.elastic)
    geometric[:, block, block] = (
        -compression * (slope * beam.mesh.weights[:, None]) @ slope.swapaxes(-1, -2)
    )
    factor = factorise(beam.stiffness + beam.assemble(geometric))
    if factor is None:
        raise Unstable
    solution, forces = _equilibrium(
        beam, factor, beam.elastic + geometric, beam.element_loads(loads), _on_nodes(beam, loads)
    )
    end_slopes = solution[:, beam.equations[:, None, block]][..., 1::2]
    thrust = -compression * end_slopes * np.eye(3)[ZETA, :, None]
    return beam.recover(solution, forces, beam.node_loads(loads), slope_forces=thrust)


def buckling_factor(
    beam: Beam, loads: Loads, state: State, enough: Callable[[float], bool] | None = None
) -> float:
    """The least positive factor on one set of loads and its moments at which the beam buckles.

    Bisection on whether the stiffness stays positive definite cannot miss the lowest mode, even
    among the clustered modes of a long line, and its cost is linear in the line's length. The
    result is a lower bound, and the search ends early on one that is `enough`.
    """
    geometric = beam.geometric(loads, state)[1]
    stable, unstable = 1 / NEVER_BUCKLES, NEVER_BUCKLES
    if factorise(beam.stiffness + unstable * geometric) is not None:
        return math.inf
    while unstable / stable > 1 + TOLERANCE:
        trial = math.sqrt(stable * unstable)
        if factorise(beam.stiffness + trial * geometric) is None:
            unstable = trial
            continue
        stable = trial
        if enough and enough(stable):
            break
    return stable


def buckling_shape(beam: Beam, loads: Loads, state: State) -> Array:
    """The lowest mode (element, 12), with the greatest twist 1; zero if the beam cannot buckle."""
    alpha = buckling_factor(beam, loads, state)
    geometric = beam.geometric(loads, state)[1]
    factor = None if math.isinf(alpha) else factorise(beam.stiffness + alpha * geometric)
    if factor is None:
        return np.zeros(beam.equations.shape)
    shape = np.cos(np.arange(beam.band.size + 1))
    for _ in range(3):  # inverse iteration, on a matrix that is all but singular
        shape = solve(factor, shape[None, :-1] * beam.stiffness[0])[0]
        shape /= np.abs(shape[beam.node_equations[:, THETA, 0]]).max()
    return np.asarray(shape[beam.equations])


def one_set(state: State, index: int, scale: float = 1.0) -> State:
    """One set of a linear solution, scaled."""
    return replace(state, **{k: v[index : index + 1] * scale for k, v in vars(state).items()})


def _linear(beam: Beam, loads: Loads) -> tuple[Array, Array]:
    factor = factorise(beam.stiffness)
    if factor is None:
        raise NotCheckable(
            "The line is a mechanism, or too close to one to be solved.",
            "Add a support, or join its pieces rigidly.",
        )
    return _equilibrium(
        beam, factor, beam.elastic, beam.element_loads(loads), _on_nodes(beam, loads)
    )


def _on_nodes(beam: Beam, loads: Loads) -> Array:
    """(set, equation): the point loads, and the moments at released supports."""
    applied = beam.point_vector(loads)
    if beam.released.any():
        continuous = _linear(Beam(beam.mesh, beam.bars, PLANE), loads)[1]
        applied += beam.release_forces(continuous)
    return applied


def _equilibrium(
    beam: Beam, factor: Array, matrices: Array, element_loads: Array, on_nodes: Array
) -> tuple[Array, Array]:
    """The solution, and the end forces (set, element, 12)."""
    solution = solve(factor, beam.band.gather(beam.equations, element_loads) + on_nodes)
    return solution, _forces(beam, matrices, solution) - element_loads


def _forces(beam: Beam, matrices: Array, solution: Array) -> Array:
    return np.asarray((solution.T[beam.equations].swapaxes(1, 2) @ matrices).swapaxes(0, 1))
