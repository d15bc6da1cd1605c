"""Symmetric banded matrices in LAPACK's lower storage, and their Cholesky solver."""

import numpy as np

from purlin_engine.lapack import dpbtrf, dpbtrs
from purlin_engine.units import Array


def factorise(matrix: Array, other: Array | None = None, times: float = 1.0) -> Array | None:
    """The Cholesky factor of matrix + times * other; None where that is not positive definite."""
    if not matrix.size:
        return matrix
    if other is None:
        total = matrix.copy(order="F")
    else:
        total = times * other
        total += matrix
    factor, info = dpbtrf(total, lower=1, overwrite_ab=1)
    return None if info else factor


def solve(factor: Array, forces: Array) -> Array:
    """(set, equation + 1). The last entry is zero: the movement of whatever is held."""
    solution = np.zeros((len(forces), forces.shape[1] + 1))
    if factor.size:
        solution[:, :-1] = dpbtrs(factor, forces.T, lower=1)[0].T
    return solution
