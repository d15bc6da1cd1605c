"""Cold-formed Z, C and Sigma sections from their dimensions.

Each is built with its top flange pointing up the slope; `mirrored()` turns it round.
"""

import math
from dataclasses import dataclass

from purlin_engine.sections.centreline import Point
from purlin_engine.sections.section import ColdFormed, Shape
from purlin_engine.units import Mm, Radian

ZINC_COATING = 0.04  # mm, Z275 on both faces: EN 1993-1-3 3.2.4(3)


@dataclass(frozen=True)
class Flange:
    """A flange and its lip. A lip angle of 90 degrees is square to the flange."""

    width: Mm
    lip: Mm = 0.0
    lip_angle: Radian = math.pi / 2


@dataclass(frozen=True)
class WebFold:
    """The recess in a Sigma's web, on the centreline."""

    outer: Mm  # height of each straight part next to a flange
    slope: Mm  # height of each sloping part
    depth: Mm  # how far the middle part is set in, towards the lips


def from_centreline(
    shape: Shape,
    h: Mm,
    t: Mm,
    top: Flange,
    bottom: Flange | None = None,
    *,
    fold: WebFold | None = None,
    radius: Mm = 0.0,
    coating: Mm = 0.0,
    name: str = "",
) -> ColdFormed:
    """A section from dimensions between the intersections of its centrelines."""
    bottom = bottom or top
    if (shape is Shape.SIGMA) != (fold is not None):
        raise ValueError("a Sigma section needs the fold of its web, and no other shape has one")
    if not 0 <= coating < t:
        raise ValueError("the coating must be thinner than the sheet")
    if min(h, top.width, bottom.width) <= t or min(top.lip, bottom.lip) < 0:
        raise ValueError("depth, flanges and lips must be larger than the sheet is thick")
    if max(top.lip, bottom.lip) >= h / 2:
        raise ValueError("a lip must be shorter than half the depth")
    web: list[Point] = []
    if fold:
        inner = fold.outer + fold.slope
        if 2 * inner >= h or not 0 < fold.depth < min(top.width, bottom.width):
            raise ValueError("the fold of the web does not fit between the flanges")
        web = [(0.0, fold.outer), (-fold.depth, inner), (-fold.depth, h - inner)]
        web = [*web, (0.0, h - fold.outer)] if fold.outer else web[1:]
    side = 1.0 if shape is Shape.Z else -1.0
    points = (*_flange(top, -1.0, 0.0, 1.0)[::-1], *web, *_flange(bottom, side, h, -1.0))
    return ColdFormed(shape, points, t, radius, coating, name)


def from_outside(
    shape: Shape,
    h: Mm,
    t: Mm,
    top: Flange,
    bottom: Flange | None = None,
    *,
    fold: WebFold | None = None,
    radius: Mm = 0.0,
    coating: Mm = ZINC_COATING,
    name: str = "",
) -> ColdFormed:
    """A section from outside dimensions, as catalogues give them."""
    upper, lower = _to_centreline(top, t), _to_centreline(bottom or top, t)
    return from_centreline(
        shape, h - t, t, upper, lower, fold=fold, radius=radius, coating=coating, name=name
    )


def _to_centreline(flange: Flange, t: Mm) -> Flange:
    at_lip = t / 2 * math.tan(flange.lip_angle / 2) if flange.lip else 0.0
    return Flange(flange.width - t / 2 - at_lip, flange.lip - at_lip, flange.lip_angle)


def _flange(flange: Flange, side: float, z: Mm, inward: float) -> list[Point]:
    """The points from the web to the free edge."""
    points = [(0.0, z), (side * flange.width, z)]
    if flange.lip:
        y = side * (flange.width + flange.lip * math.cos(flange.lip_angle))
        points.append((round(y, 9), z + inward * flange.lip * math.sin(flange.lip_angle)))
    return points
