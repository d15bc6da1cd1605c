"""Properties of any closed outline: exact integrals over its polygon, and its torsion."""

import math
from functools import lru_cache

import numpy as np

from purlin_engine.errors import NotCheckable
from purlin_engine.sections.centreline import Ring
from purlin_engine.sections.properties import Properties
from purlin_engine.sections.section import Shape, Solid
from purlin_engine.sections.solid_torsion import Torsion, rectangle_torsion, solve_torsion
from purlin_engine.units import Array, Indices

SAME_POINT = 1e-3  # mm: closer corners are one, written twice
# Along an arc a stress point is kept after each turn of this size, and after each stretch of this
# share of the section's width. Between two of them the stress is under 0.5% higher.
ARC_STEP = math.radians(9.9)
ARC_LENGTH = 0.1
STRAIGHT = 1e-6  # radians: a smaller turn is no corner
# EN 1993-1-1 6.2.7(7) neglects the warping of closed sections, and EN 1995-1-1 that of timber.
WARPING_NEGLECTED = (Shape.HOLLOW, Shape.RECTANGLE)


@lru_cache(maxsize=1024)
def solid_properties(section: Solid) -> Properties:
    """The constants of an outline with holes, in any position and either sense of rotation."""
    rings = oriented_rings(section)
    area = integral(rings, 0, 0)
    if not area > 0:
        raise NotCheckable("The section's outline has no area.", "Give the section by its name.")
    corner = rings[0][0]  # integrating about a far origin would lose digits
    near = [ring - corner for ring in rings]
    centroid = corner + np.array([integral(near, 1, 0), integral(near, 0, 1)]) / area
    rings = [ring - centroid for ring in rings]
    a_yy, a_zz, a_yz = integral(rings, 2, 0), integral(rings, 0, 2), integral(rings, 1, 1)
    torsion = _torsion(rings, section.shape)
    y_m, z_m = torsion.shear_centre
    kept = _stress_points(rings[0])
    return Properties(
        area=area,
        centroid=(float(centroid[0]), float(centroid[1])),
        shear_centre=torsion.shear_centre,
        a_yy=a_yy,
        a_zz=a_zz,
        a_yz=a_yz,
        a_ww=torsion.a_ww,
        i_t=torsion.i_t,
        a_yp=integral(rings, 3, 0) + integral(rings, 1, 2) - 2 * (y_m * a_yy + z_m * a_yz),
        a_zp=integral(rings, 0, 3) + integral(rings, 2, 1) - 2 * (y_m * a_yz + z_m * a_zz),
        a_wp=torsion.a_wp,
        points=np.column_stack([rings[0][kept], torsion.warping[kept]]),
    )


def solid_area(section: Solid) -> float:
    """The area alone, without the cost of solving for torsion."""
    return integral(oriented_rings(section), 0, 0)


def oriented_rings(section: Solid) -> list[Array]:
    """The outline, turning from y to z, and then its holes, turning the other way."""
    return [_oriented(section.outer, 1.0), *(_oriented(hole, -1.0) for hole in section.holes)]


# Three Gauss points integrate an edge exactly up to the fifth degree.
_ABSCISSAE = (0.5 + math.sqrt(0.15) * np.array([-1.0, 0.0, 1.0]))[:, None, None]
_WEIGHTS = np.array([5.0, 8.0, 5.0]) / 18


def integral(rings: list[Array], m: int, n: int) -> float:
    """The integral of y^m z^n over oriented rings, by Green's theorem; exact for m + n <= 4."""
    total = 0.0
    for ring in rings:
        edges = np.roll(ring, -1, axis=0) - ring
        at = ring + _ABSCISSAE * edges
        total += float(_WEIGHTS @ (at[..., 0] ** (m + 1) * at[..., 1] ** n) @ edges[:, 1])
    return total / (m + 1)


def _oriented(ring: Ring, sense: float) -> Array:
    points: Array = np.array(ring, dtype=float).reshape(-1, 2)
    points = points[np.hypot(*(points - np.roll(points, 1, axis=0)).T) > SAME_POINT]
    return np.asarray(points if integral([points], 0, 0) * sense > 0 else points[::-1])


def _torsion(rings: list[Array], shape: Shape) -> Torsion:
    outer = rings[0]
    if len(rings) == 1 and len(outer) == 4 and np.allclose(_turns(outer), math.pi / 2):
        torsion = rectangle_torsion(math.dist(outer[0], outer[1]), math.dist(outer[1], outer[2]))
    else:
        torsion = solve_torsion(rings, integral(rings, 0, 0))
    if shape in WARPING_NEGLECTED:
        return torsion._replace(a_ww=0.0, a_wp=0.0, warping=np.zeros(len(outer)))
    return torsion


def _turns(ring: Array) -> Array:
    """The change of direction at each corner; positive where it is convex."""
    edges = (np.roll(ring, -1, axis=0) - ring) @ np.array([1.0, 1j])
    return np.asarray(np.angle(edges / np.roll(edges, 1)))


def _stress_points(outer: Array) -> Indices:
    """The convex corners, thinned along finely drawn arcs but never at an arc's ends."""
    turns = _turns(outer)
    lengths = np.hypot(*(np.roll(outer, -1, axis=0) - outer).T)
    ratio = lengths / np.roll(lengths, 1)
    inside_arc = (ratio > 0.5) & (ratio < 2) & (np.roll(turns, 1) > 0) & (np.roll(turns, -1) > 0)
    turned = np.cumsum(np.abs(turns)) // ARC_STEP
    walked = np.cumsum(np.roll(lengths, 1)) // (ARC_LENGTH * np.ptp(outer, axis=0).min())
    next_step = np.diff(turned + walked, prepend=-1.0) > 0
    return np.flatnonzero((turns > STRAIGHT) & (next_step | ~inside_arc))
