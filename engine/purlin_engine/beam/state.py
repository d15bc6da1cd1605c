"""The deformed beam under several sets of loads."""

from dataclasses import dataclass

from purlin_engine.units import Array


@dataclass(frozen=True, eq=False)
class State:
    """Unless noted, each array has the shape (set, element, point).

    eta, zeta and theta are the shear centre's displacements along y and z, and the twist.
    """

    eta: Array
    zeta: Array
    theta: Array
    twist_rate: Array
    curvature: Array  # (set, element, 3, point): eta'', zeta'' and theta''
    m_y: Array  # the integral of sigma z: sagging is positive
    m_z: Array  # minus the integral of sigma y
    wagner: Array  # the integral of sigma r^2 about the shear centre
    v_y: Array
    v_z: Array
    # (set, node, 3): what the beam hands to supports, rods and ties: along y at the top, along z,
    # and the torque about the point above the shear centre.
    node_forces: Array
