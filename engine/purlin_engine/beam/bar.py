"""One piece as the beam sees it: its stiffness in the fields v, zeta and theta."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from purlin_engine.beam import hermite
from purlin_engine.beam.fields import Free
from purlin_engine.beam.hermite import THETA
from purlin_engine.sections.properties import Properties
from purlin_engine.units import Array, Mm, MPa

CURVATURES, M_Y, M_Z, WAGNER = slice(0, 3), slice(3, 4), slice(4, 5), slice(5, 6)  # of a response


@dataclass(frozen=True)
class Bar:
    """What the beam needs to know of one piece. Distances are from the shear centre."""

    properties: Properties
    e: MPa
    g: MPa
    z_top: Mm = 0.0  # where the sheeting holds the piece, and where the load acts
    y_pressure: Mm = 0.0  # where a load that presses acts
    y_suction: Mm = 0.0  # where a load that lifts acts


@lru_cache(maxsize=256)
def coefficients_of(bar: Bar) -> Array:
    """The bar's own part of the coefficients of hermite.ELASTIC."""
    coefficients = np.zeros(len(hermite.ELASTIC))
    coefficients[hermite.RIGIDITY] = rigidity_of(bar).ravel()
    coefficients[hermite.AGAINST_SLOPE][THETA] = bar.g * bar.properties.i_t
    return coefficients


def rigidity_of(bar: Bar) -> Array:
    """(3, 3): from the fields' curvatures to their moments."""
    p, transform = bar.properties, _to_shear_centre(bar)
    # Sections that hardly warp keep a trace of warping stiffness, so that the rigidity inverts.
    a_ww = max(p.a_ww, p.i_t)
    plain = bar.e * np.array([[p.a_yy, p.a_yz, 0.0], [p.a_yz, p.a_zz, 0.0], [0.0, 0.0, a_ww]])
    return np.asarray(transform.T @ plain @ transform)


@lru_cache(maxsize=256)
def response_of(bar: Bar, free: Free) -> Array:
    """(6, field that moves): from their moments to eta'', zeta'', theta'', M_y, M_z and K."""
    p, moving = bar.properties, np.outer(free, free)
    flexibility = np.linalg.inv(rigidity_of(bar) * moving + np.diag(np.logical_not(free))) * moving
    resultants = [[-p.a_yz, -p.a_zz, 0.0], [p.a_yy, p.a_yz, 0.0], [-p.a_yp, -p.a_zp, -p.a_wp]]
    from_curvatures = np.vstack([np.eye(3), bar.e * np.array(resultants)])
    return np.asarray(from_curvatures @ _to_shear_centre(bar) @ flexibility[:, list(free)])


@lru_cache(maxsize=256)
def shortening_of(bar: Bar) -> Array:
    """(3, 3): u' times this times u' is the mean square of the fibres' slopes.

    The centroid moves by eta + z_M theta and zeta - y_M theta, with the shear centre at y_M and
    z_M from it, and the fibres turn about it at the polar radius of gyration.
    """
    p, (y_m, z_m) = bar.properties, bar.properties.shear_centre
    polar = np.sqrt((p.a_yy + p.a_zz) / p.area)
    slopes = np.array([[1.0, 0.0, z_m], [0.0, 1.0, -y_m], [0.0, 0.0, polar]])
    slopes = slopes @ _to_shear_centre(bar)
    return np.asarray(slopes.T @ slopes)


def _to_shear_centre(bar: Bar) -> Array:
    """From the fields to eta, zeta and theta."""
    return np.array([[1.0, 0.0, bar.z_top], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]])
