"""Cubic Hermite functions, sampled at the five Gauss-Lobatto points of an element.

The points include both ends and the middle, and integrate every term of the beam's energy
exactly. So one set of points serves for the matrices and for the results.
"""

import numpy as np

from purlin_engine.units import Array

POINTS = np.array([0.0, (1 - (3 / 7) ** 0.5) / 2, 0.5, (1 + (3 / 7) ** 0.5) / 2, 1.0])
WEIGHTS = np.array([9.0, 49.0, 64.0, 49.0, 9.0]) / 180

_s = POINTS
_UNIT = np.array(
    [
        [1 - 3 * _s**2 + 2 * _s**3, _s * (1 - _s) ** 2, 3 * _s**2 - 2 * _s**3, _s**3 - _s**2],
        [6 * _s**2 - 6 * _s, 1 - 4 * _s + 3 * _s**2, 6 * _s - 6 * _s**2, 3 * _s**2 - 2 * _s],
        [12 * _s - 6, 6 * _s - 4, 6 - 12 * _s, 6 * _s - 2],
    ]
)


def shape_functions(length: Array) -> Array:
    """(derivative 0 to 2, element, function, point), for value and slope at start and end."""
    power = np.array([0, 1, 0, 1]) - np.arange(3)[:, None]
    scale: Array = length[None, :, None] ** power[:, None, :]
    return np.asarray(_UNIT[:, None] * scale[..., None])
