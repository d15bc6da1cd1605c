"""Plane geometry of an open centreline: its bends, and the outline of a sheet laid along it."""

import math
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from purlin_engine.units import Mm, Radian

Point: TypeAlias = tuple[float, float]  # (y, z)
Ring: TypeAlias = tuple[Point, ...]  # closed; the first point is not repeated

# Chords in a bend. Six shorten a right-angled arc by 0.3%, and so a section by under 0.03%.
BEND_CHORDS = 6


def between(a: Point, b: Point, share: float) -> Point:
    return a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share


def turn(before: Point, corner: Point, after: Point) -> Radian:
    """The signed change of direction at a corner."""
    ay, az = corner[0] - before[0], corner[1] - before[1]
    by, bz = after[0] - corner[0], after[1] - corner[1]
    return math.atan2(ay * bz - az * by, ay * by + az * bz)


def bend(before: Point, corner: Point, after: Point, radius: Mm) -> list[Point]:
    """The arc that replaces a corner, from tangent point to tangent point."""
    angle = turn(before, corner, after)
    room = min(math.dist(before, corner), math.dist(corner, after)) / 2
    reach = min(radius * math.tan(abs(angle) / 2), room)
    if reach <= 0:
        return [corner]
    signed_radius = reach / math.tan(angle / 2)
    heading = math.atan2(corner[1] - before[1], corner[0] - before[0])
    centre_y = corner[0] - reach * math.cos(heading) - signed_radius * math.sin(heading)
    centre_z = corner[1] - reach * math.sin(heading) + signed_radius * math.cos(heading)
    headings = (heading + angle * i / BEND_CHORDS for i in range(BEND_CHORDS + 1))
    return [
        (centre_y + signed_radius * math.sin(a), centre_z - signed_radius * math.cos(a))
        for a in headings
    ]


def rounded(points: Sequence[Point], radius: Mm) -> tuple[Point, ...]:
    """The centreline with every corner replaced by an arc of this radius."""
    path = [points[0]]
    for corner in zip(points, points[1:], points[2:], strict=False):
        path += [point for point in bend(*corner, radius) if math.dist(point, path[-1]) > 1e-9]
    return (*path, points[-1])


def thicken(points: Sequence[Point], t: Mm) -> Ring:
    """The outline of a sheet of thickness t along the centreline, with mitred corners."""
    path = np.array(points)
    along = np.diff(path, axis=0)
    normal = along[:, ::-1] * (1, -1) / np.linalg.norm(along, axis=1)[:, None]
    before, after = np.vstack([normal[:1], normal]), np.vstack([normal, normal[-1:]])
    mitre = (before + after) / (1 + (before * after).sum(axis=1))[:, None] * t / 2
    return tuple((y, z) for y, z in np.vstack([path + mitre, (path - mitre)[::-1]]).tolist())
