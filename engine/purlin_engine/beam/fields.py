"""The fields that move in a beam, with the tables of `hermite` cut down to them.

A field that is held has no degrees of freedom, so plane bending costs a ninth of the whole beam.
"""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from purlin_engine.beam import hermite
from purlin_engine.units import Array, Indices

Free = tuple[bool, bool, bool]  # whether v, zeta and theta can move

_END_MOMENTS = np.array([[0, 1, 0, 0], [-1, 0, 0, 0], [0, 0, 0, -1], [0, 0, 1, 0]], dtype=float)


@dataclass(frozen=True, eq=False)
class Fields:
    """An element has four degrees of freedom for each field that moves: `dof` in a shape."""

    free: Free
    moving: list[int]
    own: tuple[slice, ...]  # the degrees of freedom of each field; none of one that is held
    dofs: Indices  # their places among the 12 of all fields
    slopes: Indices  # 1 for each that is a slope, and else 0
    elastic: Array  # (term, dof * dof)
    geometric: Array
    thrust: Array
    end_moments: Array  # (dof, dof): from end forces to each moment and its rate along x
    lower: tuple[Indices, Indices]  # the rows and columns that are assembled
    kept: Indices  # the same, as flat places

    @cached_property
    def kept_geometric(self) -> Array:
        return self.geometric.take(self.kept, axis=1)


@cache
def fields_of(free: Free) -> Fields:
    dofs = np.flatnonzero(np.repeat(free, 4))
    pairs = np.add.outer(12 * dofs, dofs).ravel()
    ends = (4 * np.cumsum([0, *free])).tolist()
    rows, columns = np.tril_indices(len(dofs))
    return Fields(
        free,
        np.flatnonzero(free).tolist(),
        tuple(map(slice, ends[:-1], ends[1:])),
        dofs,
        dofs % 2,
        hermite.ELASTIC.take(pairs, axis=1),
        hermite.GEOMETRIC.take(pairs, axis=1),
        hermite.THRUST.take(pairs, axis=1),
        np.kron(np.eye(sum(free)), _END_MOMENTS),
        (rows, columns),
        len(dofs) * rows + columns,
    )
