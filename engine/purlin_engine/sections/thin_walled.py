"""Constants of an open thin-walled section, from the strips of its centreline."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from purlin_engine.results import Strip
from purlin_engine.sections.centreline import Point, bend, between
from purlin_engine.sections.properties import Properties
from purlin_engine.sections.section import ColdFormed
from purlin_engine.units import Array, Mm

# From and to, measured from the start of a flat part, and the share of its thickness that is left.
Cut: TypeAlias = tuple[Mm, Mm, float]
Cuts: TypeAlias = Mapping[int, Sequence[Cut]]  # by the index of the part

# Simpson's rule is exact for the cubic integrands of a straight strip.
_SIMPSON_AT = np.array([0.0, 0.5, 1.0])
_SIMPSON_WEIGHTS = np.array([1.0, 4.0, 1.0]) / 6


def strips_of(section: ColdFormed, cuts: Cuts | None = None) -> tuple[Strip, ...]:
    """The centreline as a chain of strips, with its bends, and thinned by the cuts.

    A strip that drops out keeps its place, so that the warping function runs on through it.
    """
    points = section.points
    corners = zip(points, points[1:], points[2:], strict=False)
    bends = [[points[0]], *(bend(*corner, section.bend_radius) for corner in corners), [points[-1]]]
    strips: list[Strip] = []
    for part, (a, b) in enumerate(pairwise(points)):
        part_cuts = (cuts or {}).get(part, ())
        length = math.dist(a, b)
        first, last = math.dist(a, bends[part][-1]), math.dist(a, bends[part + 1][0])
        inner = {s for cut in part_cuts for s in cut[:2] if first < s < last}
        for s0, s1 in pairwise(sorted({first, last, *inner})):
            left = min((k for lo, hi, k in part_cuts if lo < (s0 + s1) / 2 < hi), default=1.0)
            ends = (between(a, b, s0 / length), between(a, b, s1 / length))
            strips.append(Strip(*ends, left * section.t))
        left = min((k for lo, hi, k in part_cuts if lo < last <= hi + 1e-9), default=1.0)
        strips += [Strip(p, q, left * section.t) for p, q in pairwise(bends[part + 1])]
    return tuple(strips)


def thin_walled_properties(strips: Sequence[Strip], corners: Sequence[Point]) -> Properties:
    """The constants of a chain of strips, with `corners` as the places to evaluate stress."""
    nodes = np.array([strips[0].start, *(strip.end for strip in strips)])
    t = np.array([strip.t for strip in strips])
    length = np.linalg.norm(np.diff(nodes, axis=0), axis=1)
    d_area = (t * length)[:, None] * _SIMPSON_WEIGHTS

    def integral(values: Array) -> float:
        return float((d_area * values).sum())

    area = float(d_area.sum())
    centroid = np.array([integral(_along(each)) for each in nodes.T]) / area
    y, z = (nodes - centroid).T
    ys, zs = _along(y), _along(z)
    a_yy, a_zz, a_yz = integral(ys * ys), integral(zs * zs), integral(ys * zs)

    w = np.concatenate([[0.0], np.cumsum(y[:-1] * z[1:] - z[:-1] * y[1:])])
    a_yw, a_zw = integral(ys * _along(w)), integral(zs * _along(w))
    determinant = a_yy * a_zz - a_yz**2
    y_m = (a_zw * a_yy - a_yw * a_yz) / determinant
    z_m = (a_zw * a_yz - a_yw * a_zz) / determinant
    w = w + z_m * y - y_m * z
    w -= integral(_along(w)) / area
    ws = _along(w)

    dy, dz = y - y_m, z - z_m
    squared = (ys - y_m) ** 2 + (zs - z_m) ** 2
    a_yp, a_zp, a_wp = (integral(each * squared) for each in (ys, zs, ws))

    # A rounded corner lies off the centreline: carry w on to it from the nearest node.
    at = np.array(corners) - centroid
    near = np.hypot(at[:, :1] - y, at[:, 1:] - z).argmin(axis=1)
    w_at = w[near] + dy[near] * (at[:, 1] - z_m) - dz[near] * (at[:, 0] - y_m)
    return Properties(
        area=area,
        centroid=(float(centroid[0]), float(centroid[1])),
        shear_centre=(y_m, z_m),
        a_yy=a_yy,
        a_zz=a_zz,
        a_yz=a_yz,
        a_ww=integral(ws * ws),
        i_t=float((length * t**3).sum() / 3),
        a_yp=a_yp,
        a_zp=a_zp,
        a_wp=a_wp,
        points=np.column_stack([at, w_at]),
    )


def _along(at_nodes: Array) -> Array:
    """At Simpson's points of each strip."""
    starts = at_nodes[:-1, None]
    return np.asarray(starts + (at_nodes[1:, None] - starts) * _SIMPSON_AT)
