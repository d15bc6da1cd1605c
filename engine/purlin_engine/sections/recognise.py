"""From a measured outline to a Section.

The outline is in section coordinates, with the web or the depth along z. The same outline gives
the same Section wherever it lies, at whichever point it starts, and whichever way it runs.
"""

import math
from collections.abc import Sequence
from itertools import pairwise

from purlin_engine.sections.centreline import Point, Ring, turn
from purlin_engine.sections.recognise_folded import DIGITS, area, folded_section
from purlin_engine.sections.section import Section, Shape, Solid
from purlin_engine.units import Mm, Radian

IN_LINE = 1e-4  # mm: the rounding of a slice
ON_LINE = 0.02  # mm from the line between its neighbours, within which a point is no corner
STRAIGHT = math.radians(1.5)  # unless it turns by more, as the short chords of a bend do
FULL = 0.995  # of its box, which a rectangle with eased edges still fills
THIN = 0.5  # of the width and the depth, which a web and a flange stay under
FLUSH = 0.5  # mm by which a flange may pass the web, and still not stand out on that side


def recognise(outer: Sequence[Point], holes: Sequence[Sequence[Point]] = ()) -> Section:
    """Cold-formed if the outline is a thin Z, C or Sigma; else solid, with its shape named."""
    across, down = zip(*outer, strict=True)
    centre = (min(across) + max(across)) / 2, (min(down) + max(down)) / 2
    ring, *voids = (_corners(points, centre) for points in (outer, *holes))
    if not voids and (folded := folded_section(ring)):
        return folded
    ring, *voids = (_rounded(points) for points in (ring, *voids))
    return _hollow(ring, tuple(sorted(voids))) if voids else _open(ring)


def _corners(points: Sequence[Point], centre: Point) -> Ring:
    """The ring about this centre, without the points that a mesh leaves along its edges."""
    ring = [(y - centre[0], z - centre[1]) for y, z in points]
    if area(ring) < 0:
        ring.reverse()
    first = max(range(len(ring)), key=lambda i: round(ring[i][0] * 0.6 + ring[i][1], 4))
    # Points that are exactly in line go first, or one beside a corner could take its place.
    ring = _simplified([*ring[first:], *ring[:first]], IN_LINE, math.pi)
    ring = _simplified(ring, ON_LINE, STRAIGHT)
    if len(ring) < 3:
        raise ValueError("the outline has no area")
    return tuple(ring)


def _simplified(ring: list[Point], within: Mm, straight: Radian) -> list[Point]:
    kept = ring[:1]
    for point, after in pairwise([*ring[1:], ring[0]]):
        edge = math.dist(kept[-1], point)
        off_line = edge * abs(math.sin(turn(point, kept[-1], after)))
        in_bend = abs(turn(kept[-1], point, after)) > straight
        if off_line > within or (in_bend and min(edge, math.dist(point, after)) > within):
            kept.append(point)
    return kept


def _rounded(ring: Ring) -> Ring:
    return tuple((round(y, DIGITS) + 0.0, round(z, DIGITS) + 0.0) for y, z in ring)


def _hollow(outer: Ring, holes: tuple[Ring, ...]) -> Solid:
    """A tube has one hole, in its middle."""
    left, top = _extent(outer, 0)[0], _extent(outer, 1)[0]
    (inner_left, inner_right), (inner_top, inner_bottom) = (_extent(holes[0], i) for i in (0, 1))
    web, flange = round(inner_left - left, DIGITS), round(inner_top - top, DIGITS)
    centred = max(abs(inner_left + inner_right), abs(inner_top + inner_bottom)) < FLUSH
    if len(holes) > 1 or not centred:
        return Solid(Shape.OTHER, outer, holes)
    box = (inner_right - inner_left) * (inner_bottom - inner_top)
    radius = min(_fillet(box - area(holes[0]), 4), inner_right, inner_bottom)
    return Solid(Shape.HOLLOW, outer, holes, web, flange, radius)


def _open(ring: Ring) -> Solid:
    """Names the shape by the sides on which its flanges stand out from the web."""
    (left, right), (top, bottom) = _extent(ring, 0), _extent(ring, 1)
    b, h = right - left, bottom - top
    if area(ring) >= FULL * b * h:
        return Solid(Shape.RECTANGLE, ring)
    web = _cut(ring, 1, 0.0)
    if len(web) != 2 or web[1] - web[0] > THIN * b:
        return Solid(Shape.OTHER, ring)
    flanges = {
        (upper, side): _flange(ring, upper, side, web[side > 0])
        for upper in (True, False)
        for side in (-1, 1)
    }
    found = {place: flange for place, flange in flanges.items() if flange}
    shape = _shape(set(found))
    thicknesses = [t for _, t in found.values()]
    if shape is Shape.OTHER or not 0 < max(thicknesses) < THIN * h:
        return Solid(Shape.OTHER, ring)
    t_web = round(web[1] - web[0], DIGITS)
    fillets = area(ring) - t_web * h - sum(width * t for width, t in found.values())
    if min(thicknesses) <= 0 or abs(fillets) > 0.15 * area(ring):
        return Solid(Shape.OTHER, ring)
    t_flange = round(min(thicknesses), DIGITS)
    return Solid(shape, ring, (), t_web, t_flange, _fillet(fillets, len(found)))


def _shape(flanges: set[tuple[bool, int]]) -> Shape:
    if len(flanges) == 2 and len({upper for upper, _ in flanges}) == 2:
        return Shape.U if len({side for _, side in flanges}) == 1 else Shape.Z
    return {1: Shape.L, 4: Shape.I}.get(len(flanges), Shape.OTHER)


def _flange(ring: Ring, upper: bool, side: int, web: Mm) -> tuple[Mm, Mm] | None:
    """The outstand of a flange, and its thickness half way out; zero if it is not at the edge."""
    outstand = max(side * (y - web) for y, z in ring if (z < 0) == upper)
    if outstand < FLUSH:
        return None
    faces = sorted(abs(z) for z in _cut(ring, 0, web + side * outstand / 2) if (z < 0) == upper)
    at_edge = len(faces) == 2 and faces[1] > _extent(ring, 1)[1] - FLUSH
    return outstand, faces[1] - faces[0] if at_edge else 0.0


def _fillet(fillets: float, count: int) -> Mm:
    """The radius of so many right-angled fillets that have this area together."""
    radius = math.sqrt(max(fillets, 0.0) / count / (1 - math.pi / 4))
    return round(radius, 1) if radius > 1 else 0.0


def _extent(ring: Ring, axis: int) -> tuple[Mm, Mm]:
    return min(point[axis] for point in ring), max(point[axis] for point in ring)


def _cut(ring: Ring, axis: int, at: Mm) -> list[Mm]:
    """The other coordinate of each point at which the ring crosses this level."""
    other = 1 - axis
    return sorted(
        a[other] + (b[other] - a[other]) * (at - a[axis]) / (b[axis] - a[axis])
        for a, b in pairwise((*ring, ring[0]))
        if (a[axis] > at) != (b[axis] > at)
    )
