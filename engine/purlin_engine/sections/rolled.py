"""Outlines of timber, rolled and hollow sections, from their outside dimensions.

A U, a Z and an angle are built with the top flange pointing up the slope (towards -y), like the
cold-formed sections; `mirrored()` turns them round.
"""

import math
from collections.abc import Sequence
from typing import TypeAlias

from purlin_engine.sections.centreline import BEND_CHORDS, Point, Ring, bend, turn
from purlin_engine.sections.section import Shape, Solid
from purlin_engine.units import Mm, Radian

Corner: TypeAlias = tuple[Mm, Mm, Mm]  # y, z and the radius that rounds it

# Chords in a circle. They lose 0.13% of its area and 0.25% of its second moment.
CIRCLE_CHORDS = 72
SAME_POINT = 1e-9  # mm: the ends of two arcs that meet


def rectangle(h: Mm, b: Mm, name: str = "") -> Solid:
    _require(min(h, b) > 0, "depth and width must be positive")
    return Solid(Shape.RECTANGLE, _box(h, b, 0.0), name=name)


def i_section(
    h: Mm,
    b: Mm,
    t_web: Mm,
    t_flange: Mm,
    radius: Mm = 0.0,
    toe_radius: Mm = 0.0,
    slope: float = 0.0,
    name: str = "",
) -> Solid:
    """A doubly symmetric I. A flange that tapers by `slope` has `t_flange` at b/4 from its toe."""
    _require_flanges(h, b, t_web, t_flange)
    top = _flange(h, b / 2, t_web / 2, t_flange - slope * b / 4, slope, radius, toe_radius)
    right = [*top, *_flipped(top)]
    return Solid(Shape.I, _ring([*right, *_turned(right)]), (), t_web, t_flange, radius, name)


def channel(
    h: Mm,
    b: Mm,
    t_web: Mm,
    t_flange: Mm,
    radius: Mm = 0.0,
    toe_radius: Mm = 0.0,
    slope: float = 0.0,
    name: str = "",
    *,
    gauge: Mm | None = None,
) -> Solid:
    """A U. A flange that tapers by `slope` has `t_flange` at `gauge` from its toe, or else b/2."""
    _require_flanges(h, b, t_web, t_flange)
    at_toe = t_flange - slope * (b / 2 if gauge is None else gauge)
    top = [(0.0, -h / 2, 0.0), *_flange(h, b, t_web, at_toe, slope, radius, toe_radius)]
    outer = _ring([*top, *_flipped(top)])
    return Solid(Shape.U, outer, (), t_web, t_flange, radius, name).mirrored()


def zed(
    h: Mm,
    b: Mm,
    t_web: Mm,
    t_flange: Mm,
    radius: Mm = 0.0,
    toe_radius: Mm = 0.0,
    name: str = "",
) -> Solid:
    """A rolled Z. b is the width of one flange, the web included."""
    _require_flanges(h, b, t_web, t_flange)
    flange = _flange(h, b - t_web / 2, t_web / 2, t_flange, 0.0, radius, toe_radius)
    top = [(-t_web / 2, -h / 2, 0.0), *flange]
    outer = _ring([*top, *_turned(top)])
    return Solid(Shape.Z, outer, (), t_web, t_flange, radius, name).mirrored()


def angle(h: Mm, b: Mm, t: Mm, radius: Mm = 0.0, toe_radius: Mm = 0.0, name: str = "") -> Solid:
    """An angle whose leg b lies on top, under the roof."""
    _require(0 < t < min(h, b), "the legs must be longer than they are thick")
    top = _flange(h, b, t, t, 0.0, radius, toe_radius)
    outer = _ring([(0.0, -h / 2, 0.0), *top, (t, h / 2, toe_radius), (0.0, h / 2, 0.0)])
    return Solid(Shape.L, outer, (), t, t, radius, name).mirrored()


def hollow(h: Mm, b: Mm, t: Mm, radius: Mm = 0.0, name: str = "") -> Solid:
    """A rectangular tube. `radius` is that of the inside of its corners; zero makes them sharp."""
    _require(0 < 2 * t < min(h, b), "the walls must leave a hole")
    outer = _box(h, b, radius + t if radius else 0.0)
    return Solid(Shape.HOLLOW, outer, (_box(h - 2 * t, b - 2 * t, radius),), t, t, radius, name)


def tube(diameter: Mm, t: Mm, name: str = "") -> Solid:
    """A round tube."""
    _require(0 < 2 * t < diameter, "the wall must leave a hole")
    inside = diameter / 2 - t
    return Solid(Shape.HOLLOW, _circle(diameter / 2), (_circle(inside),), t, t, inside, name)


def _flange(
    h: Mm, toe: Mm, web: Mm, at_toe: Mm, slope: float, radius: Mm, toe_radius: Mm
) -> list[Corner]:
    """The top flange on the side of +y: its outer tip, its toe and its root."""
    at_root = at_toe + slope * (toe - web)
    _require(at_toe > 0 and at_root < h / 2, "the flanges taper too steeply")
    return [(toe, -h / 2, 0.0), (toe, at_toe - h / 2, toe_radius), (web, at_root - h / 2, radius)]


def _flipped(corners: Sequence[Corner]) -> list[Corner]:
    return [(y, -z, radius) for y, z, radius in reversed(corners)]


def _turned(corners: Sequence[Corner]) -> list[Corner]:
    return [(-y, -z, radius) for y, z, radius in corners]


def _box(h: Mm, b: Mm, radius: Mm) -> Ring:
    right = [(b / 2, -h / 2, radius), (b / 2, h / 2, radius)]
    return _ring([*right, *_turned(right)])


def _circle(radius: Mm) -> Ring:
    angles = (math.tau * i / CIRCLE_CHORDS for i in range(CIRCLE_CHORDS))
    return tuple((radius * math.cos(a), radius * math.sin(a)) for a in angles)


def _ring(corners: Sequence[Corner]) -> Ring:
    """The outline through these corners, each rounded by its own radius."""
    path: list[Point] = []
    for i, (y, z, radius) in enumerate(corners):
        before, after = corners[i - 1], corners[(i + 1) % len(corners)]
        corner = _reach((y, z), before), (y, z), _reach((y, z), after)
        path += bend(*corner, radius * _equal_area(abs(turn(*corner))))
    return tuple(p for i, p in enumerate(path) if math.dist(p, path[i - 1]) > SAME_POINT)


def _equal_area(a: Radian) -> float:
    """The factor on a radius with which its chords cut as much off a corner as the arc does."""
    chords = BEND_CHORDS * math.sin(a / BEND_CHORDS)
    return math.sqrt((2 * math.tan(a / 2) - a) / (2 * math.tan(a / 2) - chords))


def _reach(corner: Point, neighbour: Corner) -> Point:
    """A bend may use half of an edge; this lets it use the whole where the other end is sharp."""
    y, z, radius = neighbour
    return (y, z) if radius else (2 * y - corner[0], 2 * z - corner[1])


def _require_flanges(h: Mm, b: Mm, t_web: Mm, t_flange: Mm) -> None:
    _require(0 < t_web < b, "the web must be thinner than the flange is wide")
    _require(0 < 2 * t_flange < h, "the flanges must be thinner than half the depth")


def _require(condition: bool, message: str) -> None:
    if not condition:
        raise ValueError(message)
