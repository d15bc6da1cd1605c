"""A beam with many imperfections at once, by classical second-order theory.

The stress resultants that act on the deformed beam are those of first order. The response is then
linear in the imperfections, so one factorisation serves them all, and their effects may be added.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from purlin_engine.beam.band import factorise, solve
from purlin_engine.beam.bar import response_of
from purlin_engine.beam.hermite import LOAD_SHAPES, THETA, WEIGHTS, ZETA, times
from purlin_engine.beam.loads import Loads, Z
from purlin_engine.beam.model import Beam
from purlin_engine.beam.solvers import (
    Unstable,
    element_forces,
    equilibrium,
    linear,
    take,
    with_rods,
)
from purlin_engine.beam.state import State, Twisted
from purlin_engine.units import Array

_STRAIGHT = 2  # the sets without a flaw: with uplift at the screws, and with the flange tilted
_TWISTING = slice(-4, None)  # the degrees of freedom of theta, which is the last field


@dataclass(frozen=True, eq=False)
class Flaws:
    """Stress-free departures from the straight beam."""

    waves: Array  # (wave, 2, element, point): sideways curvatures, as sine and cosine
    shapes: Array  # (shape, element, 12)
    sagging: float = 1.0  # the share of the waves that counts where the top flange is compressed

    def __len__(self) -> int:
        return 2 * len(self.waves) + len(self.shapes)

    def size_of(self, effects: Array) -> Array:
        """From (flaw, ...): the worst wave in its worst phase, and each shape either way."""
        count = 2 * len(self.waves)
        worst = np.zeros(effects.shape[1:])
        for i in range(0, count, 2):
            np.maximum(worst, effects[i] ** 2 + effects[i + 1] ** 2, out=worst)
        np.sqrt(worst, out=worst)
        for of_shape in effects[count:]:
            worst += np.abs(of_shape)
        return worst


@dataclass(frozen=True, eq=False)
class Response:
    """Each array of curvatures is (3, set, element, point), with eta'', zeta'' and theta''."""

    straight: Array  # two sets: with uplift at the screws, and with the flange tilted
    relief: Array | None  # what each of them gains if the free flange hinges over its rods
    flawed: Array  # what each flaw adds
    twists: Array  # the greatest of the two straight sets
    clamping: Array  # of each piece


class ImperfectBeam:
    """One set of loads on a beam. Tilting moves uplift along y by up to `shift`, by piece.

    `clamping(factor)` is the restraint against twist that this multiple of the load adds, likewise.
    """

    def __init__(
        self,
        beam: Beam,
        loads: Loads,
        shift: Array,
        flaws: Flaws,
        clamping: Callable[[float], Array],
    ) -> None:
        self.beam, self.flaws, mesh = beam, flaws, beam.mesh
        self._clamping = clamping
        self._applied, on_nodes = take(beam, loads)
        state = linear(beam, self._applied, on_nodes)
        self._levers, self._wagner = beam.levers(state.m_y, state.m_z), state.wagner
        terms = beam.geometric_terms(self._applied, self._levers, self._wagner)
        self._geometric, self._assembled = beam.geometric(self._applied, terms)

        # What acts on the elements in each set: the straight ones, the waves and the shapes.
        self._acting = np.zeros((_STRAIGHT + len(flaws), *beam.layout.scale.shape))
        straight, of_flaws = self._acting[:_STRAIGHT], self._acting[_STRAIGHT:]
        straight[:] = self._applied.on_elements
        # A sideways curvature turns M_y into a torque along the beam.
        m_y = np.where(state.m_y > 0, flaws.sagging, 1.0) * state.m_y
        torques = -m_y * mesh.size_at_points * flaws.waves.reshape(-1, *mesh.x.shape)
        of_flaws[: len(torques), :, _TWISTING] = times(torques, LOAD_SHAPES) * mesh.scale
        if len(flaws.shapes):
            of_flaws[len(torques) :] = beam.pushed_by(flaws.shapes, terms)

        on_nodes = np.zeros((_STRAIGHT, beam.layout.size)) + on_nodes
        uplift = Loads(np.minimum(loads.line, 0.0), np.minimum(loads.point, 0.0))
        force = (uplift.line[0, Z] @ WEIGHTS) @ mesh.length + uplift.point[0, Z].sum()
        self._tilting_torque = float(-force * np.abs(shift).min() / mesh.line.length)
        if force:
            lifting = beam.take(uplift)
            along_z = lifting.on_elements[0, :, beam.fields.own[ZETA]]
            straight[1, :, _TWISTING] += along_z * shift[mesh.piece, None]
            if lifting.on_nodes is not None:
                torques = np.zeros_like(lifting.on_nodes)
                torques[..., THETA] = lifting.on_nodes[..., ZETA] * shift[mesh.node_piece]
                on_nodes[1] += beam.point_vector(torques)[0]
        self._vectors = beam.layout.gather(beam.layout.of_elements, self._acting)
        self._vectors[:_STRAIGHT] += on_nodes

        self._bay, shared = mesh.bay(), mesh.length * mesh.share
        springs = np.broadcast_to(beam.restraint.rotation, len(mesh.line.pieces))[mesh.piece]
        self._springs = springs * shared / np.bincount(self._bay, shared)[self._bay]  # for its mean

    def under(self, factor: float) -> Response:
        """At this multiple of the load. Raises Unstable beyond the buckling load."""
        beam, clamping = self.beam, self._clamping(factor)
        root, matrices = self._stiffness(factor, clamping)
        moved, tilt = self._moved(factor, root, len(self._acting))
        forces = element_forces(matrices, moved)
        forces -= factor * self._acting
        _tilt_by(tilt, moved, forces)
        if len(beam.mesh.after_rods):
            relief = self._relief(factor, tilt, root, matrices, moved, forces)
            moved, forces = map(np.concatenate, zip((moved, forces), relief, strict=True))

        flawed = slice(_STRAIGHT, len(self._acting))
        twist = moved[..., _TWISTING].copy()
        twist[flawed][2 * len(self.flaws.waves) :] += self.flaws.shapes[..., _TWISTING]
        twisted = Twisted(factor * self._levers, factor * self._wagner, twist)
        curvature = State(beam, moved, forces, None, twisted).curvature
        return Response(
            curvature[:, :_STRAIGHT],
            curvature[:, flawed.stop :] if len(beam.mesh.after_rods) else None,
            curvature[:, flawed],
            self._twists(moved),
            clamping,
        )

    def twists_under(self, factor: float) -> Array:
        """`under(factor).twists`, without the stresses."""
        root = self._stiffness(factor, self._clamping(factor))[0]
        sets = len(self._acting) if self._tilting_torque else _STRAIGHT
        moved, tilt = self._moved(factor, root, sets)
        _tilt_by(tilt, moved)
        return self._twists(moved)

    def _twists(self, moved: Array) -> Array:
        return np.asarray(np.abs(self.beam.along(THETA, moved[:_STRAIGHT])).max(axis=(1, 2)))

    def _stiffness(self, factor: float, clamping: Array) -> tuple[Array, Array]:
        """The factor of the assembled one, and that of the elements."""
        beam = self.beam
        matrices = beam.elastic + factor * self._geometric
        assembled = beam.stiffness + factor * self._assembled
        if clamping.any():
            springs = clamping[beam.mesh.piece, None] * beam.twist_springs
            matrices += springs
            assembled += beam.layout.assemble(springs)
        root = factorise(assembled)
        if root is None:
            raise Unstable
        return root, matrices

    def _moved(self, factor: float, root: Array, sets: int) -> tuple[Array, float]:
        """The movements of the first sets, with the whole shift, and its share that takes place."""
        solution = solve(root, factor * self._vectors[:sets])
        # A rod that only pulls does not hold an imperfection, which may lie towards it.
        solution[:_STRAIGHT] = with_rods(self.beam, root, solution[:_STRAIGHT])
        moved = solution.take(self.beam.layout.of_elements, axis=1)
        return moved, self._tilt(factor, moved) if self._tilting_torque else 1.0

    def _tilt(self, factor: float, moved: Array) -> float:
        """The share of the shift that takes place, from 0 to 1.

        The flange's edge can only press on the sheet, so the shift at most undoes the springs'
        torque in a bay. A purlin that hardly twists hangs on its screws.
        """
        means = (moved[..., -4] + moved[..., -2]) / 2  # of the twist at both ends of each element
        untilted, tilted = means[:_STRAIGHT]
        twist = np.abs(untilted) + self.flaws.size_of(means[_STRAIGHT:])
        held, gained = (
            float(np.bincount(self._bay, self._springs * each).max())
            for each in (twist, np.abs(tilted - untilted))
        )
        needed = factor * self._tilting_torque - gained
        return held / needed if held < needed else 1.0

    def _relief(
        self, factor: float, tilt: float, root: Array, matrices: Array, moved: Array, forces: Array
    ) -> tuple[Array, Array]:
        """What the straight beam's movements and forces gain if the flange gives way over its rods.

        Over struts it kinks, each time the way that it is bent, and one size for all kinks leaves
        it as straight there as can be. Rods that only pull are let go, which is the same for one.
        """
        beam, moved, forces = self.beam, moved[:_STRAIGHT], forces[:_STRAIGHT]
        if not beam.mesh.line.struts:
            loose = solve(root, factor * self._vectors[:_STRAIGHT])[:, beam.layout.of_elements]
            _tilt_by(tilt, loose)
            change = loose - moved
            return change, element_forces(matrices, change)
        after = beam.mesh.after_rods
        flexibility = np.array([response_of(bar, beam.fields.free)[THETA] for bar in beam.bars])

        def bent(forces: Array) -> Array:
            """(set, rod): theta'', from the moments at the start of the next element."""
            moments = -forces[:, after, 1::4]
            return np.asarray((moments * flexibility[beam.mesh.piece[after]]).sum(axis=2))

        kinks = np.zeros_like(moved)
        kinks[:, after, _TWISTING.start + 1] = bent(forces) * beam.mesh.length.max()
        kinking = -element_forces(matrices, kinks)
        change, added = equilibrium(beam, root, matrices, kinking, 0.0)
        work, square = -(bent(added) * bent(forces)).sum(axis=1), (bent(added) ** 2).sum(axis=1)
        size = (np.maximum(work, 0.0) / np.maximum(square, np.finfo(float).tiny))[:, None, None]
        return size * (change + kinks), size * added


def _tilt_by(share: float, *results: Array) -> None:
    """Cut the second set of each down to this share of the shift."""
    for sets in results:
        sets[1] += (share - 1) * (sets[1] - sets[0])
