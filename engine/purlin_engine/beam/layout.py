"""The equations of a mesh, and where each stiffness goes in the banded matrix."""

import numpy as np

from purlin_engine.beam.fields import Fields
from purlin_engine.beam.hermite import THETA, ZETA
from purlin_engine.beam.mesh import Mesh
from purlin_engine.units import Array, Indices

HELD = -1  # the equation of a degree of freedom that cannot move


class Layout:
    def __init__(self, mesh: Mesh, fields: Fields, released: bool) -> None:
        # From an element of unit length to this one: its degrees of freedom, and their pairs.
        powers, pairs = mesh.size ** np.arange(3), np.add.outer(fields.slopes, fields.slopes)
        self.scale: Array = powers.take(fields.slopes, axis=1)
        self.load_scale: Array = powers.take(fields.slopes + 1, axis=1)
        self.pair_scale: Array = powers.take(pairs.ravel(), axis=1)
        self._kept = fields.kept
        self.kept_scale: Array = self.pair_scale.take(fields.kept, axis=1)

        # For each node and field: the value, the slope, and a second slope beyond a release.
        moves = np.zeros((len(mesh.node_piece), 3, 3), dtype=bool)
        moves[:, :, :2] = np.array(fields.free)[:, None]
        moves[mesh.held_nodes, :, 0] = False
        if mesh.line.beds:
            moves[mesh.clamped_nodes()] = False
        if released:
            inner = mesh.nodes_at(mesh.held_at[1:-1])
            moves[inner[np.bincount(mesh.ends.ravel())[inner] == 2], ZETA:, 2] = True
        numbers = moves.cumsum().reshape(moves.shape)
        self.size = int(numbers[-1, -1, -1])
        numbers = numbers * moves + HELD
        self.of_nodes: Indices = numbers[:, :, 0]  # (node, field): the values
        self.released = moves[mesh.ends, THETA, 2]  # (element, end)

        by_field = numbers[mesh.ends, :, :2]  # (element, end, field, value and slope)
        if released:
            second = numbers[mesh.ends[:, 0], :, 2]
            by_field[:, 0, :, 1] = np.where(second == HELD, by_field[:, 0, :, 1], second)
        self.of_elements: Indices = by_field.swapaxes(1, 2).reshape(-1, 12).take(fields.dofs, 1)

        # A spring joins two degrees of freedom: of two tied nodes, or v and theta at a rod.
        self.of_springs = np.zeros((0, 2), dtype=np.intp)
        if mesh.ties or mesh.line.struts:
            tied = self.of_nodes[mesh.tie_nodes].swapaxes(1, 2).reshape(-1, 2)
            self.of_springs = np.vstack([tied, self.of_nodes[mesh.nodes_at(mesh.line.struts), ::2]])

        one, other = (self.of_elements.take(each, axis=1).ravel() for each in fields.lower)
        if len(self.of_springs):
            one = np.concatenate([one, self.of_springs[:, [0, 1, 1]].ravel()])
            other = np.concatenate([other, self.of_springs[:, [0, 0, 1]].ravel()])
        column = np.minimum(one, other)
        below = np.abs(one - other) * (column != HELD)
        self._rows = int(below.max()) + 1
        self._places = (column + 1) * self._rows + below  # what is held goes to a spare column

    def assemble(self, matrices: Array, springs: Array | None = None) -> Array:
        """From (element, dof * dof), and from the lower triangles (spring, 3)."""
        return self.assemble_kept(matrices.take(self._kept, axis=1), springs)

    def assemble_kept(self, matrices: Array, springs: Array | None = None) -> Array:
        """The same from (element, kept), the only entries that it needs."""
        entries = matrices.ravel()
        if springs is not None:
            entries = np.concatenate([entries, springs.ravel()])
        flat = np.bincount(self._places[: len(entries)], entries, (self.size + 1) * self._rows)
        return np.asarray(flat[self._rows :].reshape(self.size, self._rows).T, dtype=float)

    def gather(self, equations: Indices, forces: Array) -> Array:
        """(set, equation) from the forces (set, *equations.shape)."""
        stride = self.size + 1
        where = np.add.outer(np.arange(1, len(forces) * stride + 1, stride), equations.ravel())
        total = np.bincount(where.ravel(), forces.ravel(), len(forces) * stride)
        return np.asarray(total.reshape(-1, stride)[:, 1:], dtype=float)
