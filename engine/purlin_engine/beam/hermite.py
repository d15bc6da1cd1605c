"""Cubic Hermite functions on an element of unit length, and the integrals of their products.

They are sampled at the five Gauss-Lobatto points, which include both ends and the middle and
integrate every term of the beam's energy exactly. So one set of points serves for the matrices
and for the results. An element has 12 degrees of freedom: for each of its three fields, the value
and the slope at the start, and then at the end. With slopes multiplied by the element's length,
these tables hold for every element, and a whole mesh takes one matrix product.
"""

import numpy as np

from purlin_engine.units import Array

V, ZETA, THETA = 0, 1, 2  # the fields

POINTS = np.array([0.0, (1 - (3 / 7) ** 0.5) / 2, 0.5, (1 + (3 / 7) ** 0.5) / 2, 1.0])
WEIGHTS = np.array([9.0, 49.0, 64.0, 49.0, 9.0]) / 180

# Each is (function, point).
_s = POINTS
VALUE = np.array(
    [1 - 3 * _s**2 + 2 * _s**3, _s * (1 - _s) ** 2, 3 * _s**2 - 2 * _s**3, _s**3 - _s**2]
)
SLOPE = np.array(
    [6 * _s**2 - 6 * _s, 1 - 4 * _s + 3 * _s**2, 6 * _s - 6 * _s**2, 3 * _s**2 - 2 * _s]
)
BEND = np.array([12 * _s - 6, 6 * _s - 4, 6 - 12 * _s, 6 * _s - 2])
LOAD_SHAPES = (VALUE * WEIGHTS).T.copy()  # (point, function): from a line load to end forces


def _term(one: Array, i: int, other: Array, j: int) -> Array:
    """(point, 144): the stiffness of the energy (one of field i) (other of field j) / 2."""
    matrix = np.zeros((len(POINTS), 3, 4, 3, 4))
    matrix[:, i, :, j] = np.einsum("ap,bp,p->pab", one, other, WEIGHTS)
    return ((matrix + matrix.transpose(0, 3, 4, 1, 2)) / 2).reshape(len(POINTS), -1)


_FIELDS = (V, ZETA, THETA)
# For coefficients that are constant in an element: u_i'' u_j'' (9), then u_i'^2 and u_i^2 (3 each).
ELASTIC = np.array(
    [_term(BEND, i, BEND, j) for i in _FIELDS for j in _FIELDS]
    + [_term(shape, i, shape, i) for shape in (SLOPE, VALUE) for i in _FIELDS]
).sum(axis=1)
RIGIDITY, AGAINST_SLOPE, BEDDING = slice(0, 9), slice(9, 12), slice(12, 15)  # its rows
# For coefficients at each point: 2 theta u_i'' (3), then theta'^2 and theta^2.
GEOMETRIC = np.vstack(
    [2 * _term(BEND, i, VALUE, THETA) for i in _FIELDS]
    + [_term(shape, THETA, shape, THETA) for shape in (SLOPE, VALUE)]
)
# For an axial force: u_i' u_j' (9).
THRUST = np.array([_term(SLOPE, i, SLOPE, j) for i in _FIELDS for j in _FIELDS]).sum(axis=1)


def times(values: Array, table: Array) -> Array:
    """The product over the last axis, as one call to BLAS and not one for each element."""
    product: Array = values.reshape(-1, len(table)).dot(table)
    return product.reshape(*values.shape[:-1], -1)
