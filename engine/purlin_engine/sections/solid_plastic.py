"""Plastic moduli and shear areas of solid sections, for EN 1993-1-1."""

from functools import lru_cache

import numpy as np

from purlin_engine.sections.section import Shape, Solid
from purlin_engine.sections.solid import integral, oriented_rings, solid_area
from purlin_engine.units import Array

BISECTIONS = (
    20  # the modulus is least at the neutral axis, so its error is the square of this one's
)


@lru_cache(maxsize=1024)
def plastic_moduli(section: Solid) -> tuple[float, float]:
    """W_pl,y (bending in the plane of the web) and W_pl,z, about axes parallel to y and z.

    These are principal axes only where the section has an axis of symmetry: not for a Z or an L.
    """
    rings = oriented_rings(section)
    return _modulus([ring[::-1, ::-1] for ring in rings]), _modulus(rings)


def shear_areas(section: Solid) -> tuple[float, float]:
    """A_v for shear along z (the web) and along y: EN 1993-1-1 6.2.6(3), with eta = 1.

    Where the clause has no rule, this is the area that gives the greatest elastic shear stress.
    """
    area, h, b = solid_area(section), section.h, section.b
    if section.shape is Shape.HOLLOW:
        # For a round tube this is A/2, a little below the clause's 2A/pi.
        return area * h / (b + h), area * b / (b + h)
    t_w, t_f, r = section.t_web, section.t_flange, section.radius
    if t_w and t_f and section.shape in (Shape.I, Shape.U, Shape.Z):
        web = (h - 2 * t_f) * t_w
        flanges = min(2 * b * t_f, area - web)
        if not r or section.shape is Shape.Z:  # welded, or with no rule for its fillets
            return web, flanges
        fillets = 2 * r if section.shape is Shape.I else r
        return max(area - 2 * b * t_f + (t_w + fillets) * t_f, web), flanges
    rings = oriented_rings(section)
    return _elastic_area([ring[::-1, ::-1] for ring in rings]), _elastic_area(rings)


def _modulus(rings: list[Array]) -> float:
    """The integral of |y - y_0|, where y_0 halves the area."""
    half = integral(rings, 0, 0) / 2
    low, high = rings[0][:, 0].min(), rings[0][:, 0].max()
    for _ in range(BISECTIONS):
        cut = (low + high) / 2
        low, high = (cut, high) if _beyond(rings, cut)[1] > half else (low, cut)
    return 2 * _beyond(rings, cut)[2] - (integral(rings, 1, 0) - 2 * half * float(cut))


def _elastic_area(rings: list[Array]) -> float:
    """The least I t / S over cuts across y, on both sides of every corner and at the centroid."""
    centroid = integral(rings, 1, 0) / integral(rings, 0, 0)
    rings = [ring - (centroid, 0.0) for ring in rings]
    levels = np.unique(np.concatenate([[0.0], *(ring[:, 0] for ring in rings)]).round(6))
    gaps = np.diff(levels)
    cuts = np.concatenate([levels[:-1] + share * gaps for share in (1e-3, 0.5, 1 - 1e-3)])
    stresses = []
    for cut in cuts:
        width, area, moment = _beyond(rings, cut)
        stresses.append((moment + cut * area) / width if width > 0 else 0.0)
    return integral(rings, 2, 0) / float(max(stresses))


def _beyond(rings: list[Array], cut: float) -> tuple[float, float, float]:
    """The width at y = cut, and the area and the first moment about the cut of all beyond it."""
    start = np.vstack(rings) - (cut, 0.0)
    end = np.vstack([np.roll(ring, -1, axis=0) for ring in rings]) - (cut, 0.0)
    (y0, z0), (y1, z1) = start.T, end.T
    a, b = np.maximum(y0, 0.0), np.maximum(y1, 0.0)
    crosses = (y0 > 0) != (y1 > 0)
    share = np.divide(b - a, y1 - y0, out=np.ones_like(a), where=crosses)
    rise = (z1 - z0) * share
    z_cut = np.where(y0 > 0, z0 + rise, z1 - rise)
    width = (np.sign(y0 - y1) * z_cut)[crosses].sum()
    return float(width), float(rise @ (a + b) / 2), float(rise @ (a * a + a * b + b * b) / 6)
