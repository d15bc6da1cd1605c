"""The deformed beam under several sets of loads."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from purlin_engine.beam.bar import CURVATURES, M_Y, M_Z, WAGNER
from purlin_engine.beam.hermite import SLOPE, THETA, VALUE, ZETA, V, times
from purlin_engine.beam.mesh import Mesh
from purlin_engine.beam.model import Beam
from purlin_engine.units import Array


class Twisted(NamedTuple):
    """The stress resultants of one set, and the twist on which they act."""

    levers: Array  # (3, 1, element, point), as `Beam.levers` gives them
    wagner: Array  # (1, element, point)
    twist: Array  # (set, element, 4), with any that the beam has from the start


@dataclass(frozen=True, eq=False)
class State:
    """Unless noted, each property has the shape (set, element, point), and is found on demand.

    eta, zeta and theta are the shear centre's displacements along y and z, and the twist.
    Curvatures come from end forces: so they satisfy equilibrium, and converge far faster than the
    second derivatives of the shape functions.
    """

    beam: Beam
    movements: Array  # (set, element, dof)
    end_forces: Array  # the same
    point_loads: Array | None  # (set, node, 3)
    twisted: Twisted | None = None  # of second order
    push: Array | None = None  # of an axial force, as `Beam.push` gives it

    @property
    def mesh(self) -> Mesh:
        return self.beam.mesh

    @property
    def bends_sideways(self) -> bool:
        return self.beam.fields.free[V]

    def combined(self, factors: Array) -> "State":
        """New sets by a matrix of factors (new set, set), where the beam is linear in its loads."""
        movements = np.tensordot(factors, self.movements, 1)
        end_forces = np.tensordot(factors, self.end_forces, 1)
        points = None if self.point_loads is None else np.tensordot(factors, self.point_loads, 1)
        return State(self.beam, movements, end_forces, points)

    @cached_property
    def curvature(self) -> Array:
        """(3, set, element, point): eta'', zeta'' and theta''."""
        return self.beam.response(CURVATURES, self._moments)

    @cached_property
    def m_y(self) -> Array:
        """The integral of sigma z: sagging is positive."""
        return self.beam.response(M_Y, self._moments)[0, ...]

    @cached_property
    def m_z(self) -> Array:
        """Minus the integral of sigma y."""
        return self.beam.response(M_Z, self._moments)[0, ...]

    @cached_property
    def wagner(self) -> Array:
        """K, the integral of sigma r^2 about the shear centre."""
        return self.beam.response(WAGNER, self._moments)[0, ...]

    @cached_property
    def eta(self) -> Array:
        v = self.beam.along(V, self.movements)
        return v + self.beam.z_top * self.theta if self.beam.fields.free[THETA] else v

    @cached_property
    def zeta(self) -> Array:
        return self.beam.along(ZETA, self.movements)

    @cached_property
    def theta(self) -> Array:
        return self.beam.along(THETA, self.movements)

    @cached_property
    def twist_rate(self) -> Array:
        return self.beam.along(THETA, self.movements, SLOPE) / self.mesh.size_at_points

    @cached_property
    def v_y(self) -> Array:
        return self._shear(V)

    @cached_property
    def v_z(self) -> Array:
        return self._shear(ZETA)

    @cached_property
    def node_forces(self) -> Array:
        """(set, node, 3): what the beam hands to supports, rods and ties, in the fields that move.

        That is along y at the top, along z, and the torque about the top above the shear centre.
        """
        mesh, fields = self.mesh, self.beam.fields
        forces = np.zeros((3, len(mesh.node_piece), len(self.end_forces)))
        for field in fields.moving:
            own = self.end_forces[..., fields.own[field]].T
            forces[field, mesh.ends[:, 0]] = -own[0]
            forces[field, mesh.ends[:, 1]] -= own[2]
            if self.point_loads is not None:
                forces[field] += self.point_loads[..., field].T
        return forces.T

    @cached_property
    def _ends(self) -> Array:
        """(set, element, dof): at each end, each field's moment, and its rate times the length."""
        beam, fields = self.beam, self.beam.fields
        ends = times(self.end_forces, fields.end_moments)
        if beam.slope_stiffness is not None:
            ends += beam.slope_stiffness * self.movements
        if self.twisted and fields.free[THETA]:
            _, wagner, twist = self.twisted
            torques = ends[..., fields.own[THETA]]
            torques[..., 1] += wagner[..., 0] * twist[..., 1]
            torques[..., 3] += wagner[..., -1] * twist[..., 3]
        if self.push is not None:
            push = self.push[:, fields.moving][:, :, fields.moving]
            slopes = self.movements[..., 1::2].reshape(len(ends), len(push), -1, 2)
            ends[..., 1::2] += (push @ slopes).reshape(len(ends), len(push), -1)
        ends *= beam.layout.scale
        return ends

    @cached_property
    def _moments(self) -> Array:
        """(field that moves, set, element, point)."""
        fields, ends = self.beam.fields, self._ends
        by_field = ends.reshape(-1, len(fields.moving), 4).swapaxes(0, 1)
        moments: Array = (by_field @ VALUE).reshape(len(by_field), *ends.shape[:2], -1)
        if self.twisted:
            theta = times(self.twisted.twist * self.mesh.scale, VALUE)
            for moment, field in zip(moments, fields.moving, strict=True):
                moment -= self.twisted.levers[field] * theta
        return moments

    def _shear(self, field: int) -> Array:
        return self.beam.at_points(field, self._ends, -SLOPE) / self.mesh.size_at_points
