"""Equilibrium of the beam: first order and second order."""

import numpy as np

from purlin_engine.beam.band import factorise, solve
from purlin_engine.beam.bisection import critical_factor
from purlin_engine.beam.hermite import THETA
from purlin_engine.beam.loads import Loads
from purlin_engine.beam.model import PLANE, Applied, Beam
from purlin_engine.beam.state import State, Twisted
from purlin_engine.errors import NotCheckable
from purlin_engine.units import Array, Newton

TOLERANCE = 1e-5  # relative, on the moments
MAX_ITERATIONS = 60
# Movements are amplified no further than at this share of the buckling load. A line that comes
# nearer fails by its strength, and its figures stay finite and keep growing with the load.
NEAREST_TO_BUCKLING = 0.85


class Unstable(Exception):
    """There is no stable equilibrium under this load, or the iteration does not find it."""


def first_order(beam: Beam, loads: Loads) -> State:
    """The linear solution for all sets of loads at once."""
    return linear(beam, *take(beam, loads))


def second_order(beam: Beam, loads: Loads, imperfection: Array | None = None) -> State:
    """The solution for one set of loads, with M_y, M_z and K iterated.

    `imperfection` is a stress-free initial shape (element, 12). The result leaves it out.
    """
    applied, on_nodes = take(beam, loads)
    state = linear(beam, applied, on_nodes)
    tolerance = TOLERANCE * np.abs(state.m_y).max()
    for _ in range(MAX_ITERATIONS):
        levers = beam.levers(state.m_y, state.m_z)
        terms = beam.geometric_terms(applied, levers, state.wagner)
        geometric, assembled = beam.geometric(applied, terms)
        factor = factorise(beam.stiffness, assembled)
        if factor is None:
            raise Unstable
        acting, twist = applied.on_elements, np.zeros((1, len(terms), 4))
        if imperfection is not None:
            acting = acting + beam.pushed_by(imperfection[None], terms)
            twist += imperfection[:, 4 * THETA :]
        moved, forces = equilibrium(beam, factor, beam.elastic + geometric, acting, on_nodes)
        if beam.fields.free[THETA]:
            twist += moved[..., beam.fields.own[THETA]]
        twisted = Twisted(levers, state.wagner, twist)
        before, state = state, State(beam, moved, forces, applied.on_nodes, twisted)
        changes = (state.m_y - before.m_y, state.m_z - before.m_z)
        if np.abs(changes).max() <= tolerance:
            return state
    raise Unstable


def linear_movement(beam: Beam, loads: Loads, compression: Newton = 0.0) -> Array:
    """The movements (set, element, dof) that are linear in the loads, without their forces."""
    applied, on_nodes = take(beam, loads)
    if compression:
        factor = _amplified(beam, beam.thrust(beam.push(compression))[1])[0]
        return movement(beam, factor, applied.on_elements, on_nodes)
    return movement(beam, _stable(beam.root), applied.on_elements, on_nodes)


def amplified_movement(beam: Beam, loads: Loads, m_y: Array, compression: Newton = 0.0) -> Array:
    """The movements (1, element, dof) of one set by classical second-order theory.

    It takes the given M_y and axial force and no other stress resultant, and so needs no iteration.
    """
    applied, on_nodes = take(beam, loads)
    none = np.zeros_like(m_y)
    terms = beam.geometric_terms(applied, beam.levers(m_y, none), none)
    assembled = beam.geometric_assembled(applied, terms)
    if compression:
        assembled += beam.thrust(beam.push(compression))[1]
    return movement(beam, _amplified(beam, assembled)[0], applied.on_elements, on_nodes)


def beam_column(
    beam: Beam, loads: Loads, compression: Newton, nearest: float = NEAREST_TO_BUCKLING
) -> State:
    """All sets of loads, with the axial force acting on the bent and twisted beam.

    The force counts up to the share `nearest` of the one that buckles the beam.
    """
    applied, on_nodes = take(beam, loads)
    push = beam.push(compression)
    geometric, assembled = beam.thrust(push)
    factor, share = _amplified(beam, assembled, nearest)
    matrices = beam.elastic + share * geometric
    moved, forces = equilibrium(beam, factor, matrices, applied.on_elements, on_nodes)
    return State(beam, moved, forces, applied.on_nodes, push=share * push)


def _amplified(
    beam: Beam, geometric: Array, nearest: float = NEAREST_TO_BUCKLING
) -> tuple[Array, float]:
    """The factor of the stiffness with a share of this second-order one, and that share."""
    share = 1.0
    if factorise(beam.stiffness, geometric, 1 / nearest) is None:
        share = nearest * critical_factor(beam.stiffness, geometric)
    return _stable(factorise(beam.stiffness, geometric, share)), share


def take(beam: Beam, loads: Loads) -> tuple[Applied, Array | float]:
    """The loads, and as (set, equation) the point loads and the moments at released supports."""
    applied = beam.take(loads)
    on_nodes = 0.0 if applied.on_nodes is None else beam.point_vector(applied.on_nodes)
    if beam.restraint.released:
        continuous = first_order(Beam(beam.mesh, beam.bars, PLANE), loads).end_forces
        on_nodes = on_nodes + beam.release_forces(continuous)
    return applied, on_nodes


def linear(beam: Beam, applied: Applied, on_nodes: Array | float) -> State:
    solved = equilibrium(beam, _stable(beam.root), beam.elastic, applied.on_elements, on_nodes)
    return State(beam, *solved, applied.on_nodes)


def _stable(factor: Array | None) -> Array:
    if factor is None:
        raise NotCheckable(
            "The line is a mechanism, or too close to one to be solved.",
            "Add a support, or join its pieces rigidly.",
        )
    return factor


def equilibrium(
    beam: Beam, factor: Array, matrices: Array, on_elements: Array, on_nodes: Array | float
) -> tuple[Array, Array]:
    """The elements' movements and end forces, each (set, element, dof)."""
    moved = movement(beam, factor, on_elements, on_nodes)
    forces = element_forces(matrices, moved)
    forces -= on_elements
    return moved, forces


def movement(beam: Beam, factor: Array, on_elements: Array, on_nodes: Array | float) -> Array:
    layout = beam.layout
    solution = solve(factor, layout.gather(layout.of_elements, on_elements) + on_nodes)
    return with_rods(beam, factor, solution).take(layout.of_elements, axis=1)


def with_rods(beam: Beam, factor: Array, solution: Array) -> Array:
    """The solution with rods that are each either taut and unstretched, or slack.

    Their forces r >= 0 minimise r C r / 2 - r s, with the flexibility C and the stretch s of the
    beam without them. They are no part of the stiffness: a purlin can buckle towards them.
    """
    if not beam.mesh.line.rods_hold or not len(rods := beam.pulling_rods):
        return solution
    from scipy.linalg import solve_triangular  # slow to import, and few lines need them
    from scipy.optimize import nnls

    unit = solve(factor, rods)
    flexibility = rods @ unit[:, :-1].T
    root = np.linalg.cholesky(flexibility + np.diag(1e-9 * flexibility.diagonal()))
    stretches = solve_triangular(root, rods @ solution[:, :-1].T, lower=True).T
    forces = np.array([nnls(root.T, each, maxiter=30 * len(rods))[0] for each in stretches])
    return np.asarray(solution - forces @ unit)


def element_forces(matrices: Array, moved: Array) -> Array:
    forces, dofs = np.empty(moved.shape), moved.shape[2]
    np.matmul(moved.swapaxes(0, 1), matrices.reshape(-1, dofs, dofs), out=forces.swapaxes(0, 1))
    return forces
