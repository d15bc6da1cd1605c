"""The deformed beam under several sets of loads."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from purlin_engine.beam.hermite import SLOPE, THETA, VALUE, ZETA, V, times
from purlin_engine.beam.mesh import Mesh
from purlin_engine.units import Array


@dataclass(frozen=True, eq=False)
class State:
    """Unless noted, each property has the shape (set, element, point), and is found on demand.

    eta, zeta and theta are the shear centre's displacements along y and z, and the twist.
    """

    mesh: Mesh
    z_top: Array
    bends_sideways: bool
    movements: Array  # (field, set, element, 4)
    end_forces: Array  # the same
    point_loads: Array | None  # (set, node, 3)
    end_moments: Array  # (field, set, element, 4): each moment, and its rate times the length
    response: Array  # (6, set, element, point): the three curvatures, M_y, M_z and K

    @property
    def curvature(self) -> Array:
        """(3, set, element, point): eta'', zeta'' and theta''."""
        return self.response[:3]

    @property
    def m_y(self) -> Array:
        """The integral of sigma z: sagging is positive."""
        return self.response[3, ...]

    @property
    def m_z(self) -> Array:
        """Minus the integral of sigma y."""
        return self.response[4, ...]

    @property
    def wagner(self) -> Array:
        """K, the integral of sigma r^2 about the shear centre."""
        return self.response[5, ...]

    @cached_property
    def eta(self) -> Array:
        return self._along(V, VALUE) + self.z_top * self.theta

    @cached_property
    def zeta(self) -> Array:
        return self._along(ZETA, VALUE)

    @cached_property
    def theta(self) -> Array:
        return self._along(THETA, VALUE)

    @cached_property
    def twist_rate(self) -> Array:
        return self._along(THETA, SLOPE) / self.mesh.size

    @cached_property
    def v_y(self) -> Array:
        return -times(self.end_moments[V], SLOPE) / self.mesh.size * self.bends_sideways

    @cached_property
    def v_z(self) -> Array:
        return -times(self.end_moments[ZETA], SLOPE) / self.mesh.size

    @cached_property
    def node_forces(self) -> Array:
        """(set, node, 3): what the beam hands to supports, rods and ties.

        That is along y at the top, along z, and the torque about the top above the shear centre.
        """
        forces = np.zeros((self.end_forces.shape[1], len(self.mesh.node_piece), 3))
        for end in (0, 1):
            forces[:, self.mesh.ends[:, end]] -= self.end_forces[..., 2 * end].transpose(1, 2, 0)
        return forces if self.point_loads is None else forces + self.point_loads

    def _along(self, field: int, table: Array) -> Array:
        return times(self.movements[field] * self.mesh.scale, table)
