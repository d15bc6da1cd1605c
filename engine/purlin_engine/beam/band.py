"""Symmetric banded matrices: assembly, and LAPACK's Cholesky solver."""

import numpy as np
from scipy.linalg.lapack import dpbtrf, dpbtrs

from purlin_engine.units import Array, Indices

HELD = -1  # the equation number of a degree of freedom that cannot move


class Band:
    """The layout of one system of equations. Matrices are in LAPACK's lower band storage."""

    def __init__(self, size: int, *blocks: Indices) -> None:
        """Each block lists, row by row, the equations that one element or spring couples."""
        self.size = size
        reach = [
            (block.max(axis=1) - np.where(block == HELD, size, block).min(axis=1)).max(initial=0)
            for block in blocks
        ]
        self.rows = int(max(reach)) + 1

    def places(self, block: Indices) -> Indices:
        """Where each entry of the block's matrices goes; entries that are not kept go last."""
        row, column = block[:, :, None], block[:, None, :]
        kept = (column != HELD) & (row >= column)
        return np.where(kept, column * self.rows + row - column, self.size * self.rows).ravel()

    def assemble(self, places: Indices, matrices: Array) -> Array:
        flat = np.bincount(places, matrices.ravel(), self.size * self.rows + 1)
        return flat[:-1].reshape(self.size, self.rows).T.astype(float, copy=False)

    def gather(self, block: Indices, forces: Array) -> Array:
        """(set, equation) from the forces (set, *block.shape) on a block."""
        stride = self.size + 1
        where = np.arange(len(forces))[:, None] * stride + block.ravel() % stride
        total = np.bincount(where.ravel(), forces.ravel(), len(forces) * stride)
        return total.reshape(-1, stride)[:, :-1].astype(float, copy=False)


def factorise(matrix: Array) -> Array | None:
    """The Cholesky factor, or None where the matrix is not positive definite."""
    if not matrix.size:
        return matrix
    factor, info = dpbtrf(matrix, lower=1)
    return None if info else np.asarray(factor)


def solve(factor: Array, forces: Array) -> Array:
    """(set, equation + 1). The last entry is zero, so that indexing with HELD gives zero."""
    solution = np.zeros((len(forces), forces.shape[1] + 1))
    if factor.size:
        solution[:, :-1] = dpbtrs(factor, forces.T, lower=1)[0].T
    return solution
