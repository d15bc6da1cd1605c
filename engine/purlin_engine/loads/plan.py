"""A roof's faces as polygons, and what each of their edges is: a rim, a ridge, a hip or a valley.

No standard enters here. Each quality is a weight from 0 to 1 where a roof can have a little of it.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
import shapely

from purlin_engine.loads.roof import Face, Outline, Point, Roof, RoofKind
from purlin_engine.ramp import ramp
from purlin_engine.units import Mm, Radian

Area: TypeAlias = Any  # a Shapely geometry in plan

PROBE: Mm = 300.0  # beyond an edge, where its neighbour is looked for: faces leave gaps
STEPS = (300.0, 1000.0)  # a lower step joins two faces, and a higher one parts them wholly
SLOPING = math.radians(0.5)  # a flatter face has no direction of fall
SQUARE = 0.75  # the cosine above which two directions count as one; a hip's is 0.71
RETURN = 0.25  # of a slope's depth: a roof that runs on so far beyond its top makes that a ridge
WIDEST_FLOOR: Mm = 3000.0  # of a valley; one with a broader floor is less and less of a valley
FLOOR_PITCH = math.radians(5)
SLIVER = 100.0  # mm2
GRID: Mm = 1e-3  # cutting on a grid never fails, as it can with edges that nearly coincide
FAR: Mm = 1e7


@dataclass(frozen=True, eq=False)
class Edge:
    start: Point
    end: Point
    out: Point  # the unit normal, away from its face
    inside: Radian  # the slope of its face, going away from the edge
    beyond: int | None = None  # the face on its other side
    outside: Radian = 0.0  # the slope of that face, going away from the edge
    gap: float = 1.0  # 1 at the roof's rim and at a high step, 0 where the faces join

    @property
    def middle(self) -> Point:
        return (self.start[0] + self.end[0]) / 2, (self.start[1] + self.end[1]) / 2

    @property
    def length(self) -> Mm:
        return math.dist(self.start, self.end)

    @property
    def bend(self) -> Radian:
        """Positive where the roof is convex, as at a ridge, a hip or the kink of a mansard."""
        return -self.inside - self.outside if self.gap < 1 else 0.0

    def extent(self, direction: Point) -> Mm:
        return abs(dot(self.end, direction) - dot(self.start, direction))


@dataclass(frozen=True, eq=False)
class Slope:
    """A face, measured."""

    index: int
    area: Area
    pitch: Radian
    up: Point  # the direction in which it rises
    depth: Mm  # in plan, along `up`
    levels: tuple[Mm, Mm]  # the lowest and the highest
    edges: tuple[Edge, ...]

    @property
    def degrees(self) -> float:
        return round(math.degrees(self.pitch), 2)

    @property
    def rise(self) -> Mm:
        return max(self.levels[1] - self.levels[0], 1.0)

    def alignment(self, other: "Slope") -> float:
        """1 if both rise the same way or one is level, -1 if they rise against each other."""
        return dot(self.up, other.up) if min(self.pitch, other.pitch) > SLOPING else 1.0


@dataclass(frozen=True, eq=False)
class Plan:
    slopes: tuple[Slope, ...]
    area: Area  # of them all

    def joined(self, slope: Slope) -> Iterator[tuple[Edge, Slope]]:
        """The edges at which a face goes on into another, each with that other."""
        for edge in slope.edges:
            if edge.beyond is not None and edge.gap < 1:
                yield edge, self.slopes[edge.beyond]

    def ridges(self, slope: Slope) -> list[Edge]:
        pairs = self.joined(slope)
        return [edge for edge, far in pairs if edge.bend > 0 and slope.alignment(far) < -SQUARE]

    def hips(self, slope: Slope) -> list[tuple[Edge, Slope]]:
        pairs = self.joined(slope)
        return [(e, far) for e, far in pairs if e.bend > 0 and abs(slope.alignment(far)) <= SQUARE]

    def troughs(self, slope: Slope) -> list[tuple[Edge, Slope]]:
        """The valleys along its foot, from which the roof rises again."""
        pairs = [*self.joined(slope), *((edge, far) for edge, far, _ in self.over_floors(slope))]
        return [(e, far) for e, far in pairs if e.bend < 0 and slope.alignment(far) < -SQUARE]

    def over_floors(self, slope: Slope) -> Iterator[tuple[Edge, Slope, Slope]]:
        """Its valleys with a level floor, as a wide gutter: the edge, the far slope, the floor.

        Each edge is given as if it joined the far slope.
        """
        for edge, floor in self.joined(slope):
            if floor.pitch >= min(FLOOR_PITCH, edge.inside / 2):
                continue
            for other, far in self.joined(floor):
                reach = sorted(dot(end, left(edge.out)) for end in (other.start, other.end))
                opposite = reach[0] <= dot(edge.middle, left(edge.out)) < reach[1]
                if opposite and other.bend < 0 and dot(other.out, edge.out) > SQUARE:
                    width = dot(other.middle, edge.out) - dot(edge.middle, edge.out)
                    broad = graded(width - WIDEST_FLOOR, 0.0, min(slope.depth, far.depth))
                    step = graded(abs(far.levels[0] - slope.levels[0]), *STEPS)
                    if (gap := max(broad, step)) < 1:
                        over = replace(edge, beyond=far.index, outside=other.outside, gap=gap)
                        yield over, far, floor

    def open_tops(self, slope: Slope) -> Iterator[tuple[Edge, float]]:
        """The edges along its top, each with the weight by which the roof ends there."""
        for edge in slope.edges:
            if dot(edge.out, slope.up) > SQUARE:
                ray = shapely.LineString([edge.middle, moved(edge.middle, slope.up, slope.depth)])
                further = ray.intersection(self.area).length / (RETURN * slope.depth)
                yield edge, max(edge.gap, 1 - further)


@lru_cache(maxsize=64)
def plan_of(roof: Roof) -> Plan | None:
    """None for a roof whose shape is unknown."""
    faces = roof.faces or _plain_faces(roof)
    if not faces:
        return None
    areas = [shapely.geometry.polygon.orient(polygon(face.outline)) for face in faces]
    tree = shapely.STRtree(areas)
    slopes = (_slope(i, faces, areas, tree) for i in range(len(faces)))
    return Plan(tuple(slopes), joint(areas))


def _plain_faces(roof: Roof) -> tuple[Face, ...]:
    def face(low: Mm, high: Mm, pitch: Radian, level_at: Mm) -> Face:
        ring = ((0.0, low), (roof.length, low), (roof.length, high), (0.0, high))
        return Face((ring,), -math.tan(pitch) * level_at, (0.0, math.tan(pitch)))

    if roof.kind is RoofKind.DUOPITCH and roof.ridge is not None and len(roof.pitches) == 2:
        first, second = roof.pitches
        ridge = roof.ridge
        return face(0.0, ridge, first, ridge), face(ridge, roof.width, -second, ridge)
    if roof.kind is RoofKind.FLAT or (roof.kind is RoofKind.MONOPITCH and roof.pitches):
        return (face(0.0, roof.width, abs(roof.pitches[0]) if roof.pitches else 0.0, 0.0),)
    return ()


def _slope(index: int, faces: tuple[Face, ...], areas: list[Area], tree: Any) -> Slope:
    face, area = faces[index], areas[index]
    steepness = math.hypot(*face.rise)
    pitch = math.atan(steepness)
    up = (face.rise[0] / steepness, face.rise[1] / steepness) if pitch > SLOPING else (0.0, 1.0)
    levels = [face.level_at(corner) for corner in face.outline[0]]
    edges = (
        edge for start, end in sides(area) for edge in _edges(start, end, index, faces, areas, tree)
    )
    return Slope(index, area, pitch, up, extent(area, up), (min(levels), max(levels)), tuple(edges))


def _edges(
    start: Point, end: Point, index: int, faces: tuple[Face, ...], areas: list[Area], tree: Any
) -> Iterator[Edge]:
    """One side of a face, cut where its neighbour changes."""
    face, length = faces[index], math.dist(start, end)
    along = (end[0] - start[0]) / length, (end[1] - start[1]) / length
    out = along[1], -along[0]
    probe = shapely.Polygon([start, end, moved(end, out, PROBE), moved(start, out, PROBE)])
    reaches = [
        (other, *span(part, along, dot(start, along)))
        for other in sorted(tree.query(probe, "intersects").tolist())
        if other != index
        for part in polygons(probe.intersection(areas[other]))
    ]
    cuts = [0.0]
    for at in sorted(at for _, *ends in reaches for at in ends):
        if cuts[-1] + 2 * PROBE < at < length - 2 * PROBE:  # corners seldom meet exactly
            cuts.append(at)
    inside = -math.atan(dot(face.rise, out))
    for a, b in pairwise([*cuts, length]):
        middle = moved(start, along, (a + b) / 2)
        steps = {
            other: abs(faces[other].level_at(middle) - face.level_at(middle))
            for other, low, high in reaches
            if low <= (a + b) / 2 <= high
        }
        ends = moved(start, along, a), moved(start, along, b)
        if steps:
            other = min(steps, key=steps.__getitem__)
            outside = math.atan(dot(faces[other].rise, out))
            yield Edge(*ends, out, inside, other, outside, graded(steps[other], *STEPS))
        else:
            yield Edge(*ends, out, inside)


def graded(value: float, nothing: float, full: float) -> float:
    """A weight from 0 to 1, free of the noise of measuring."""
    return round(ramp(value, nothing, full), 3)


def dot(a: Point, b: Point) -> float:
    return a[0] * b[0] + a[1] * b[1]


def left(direction: Point) -> Point:
    return -direction[1], direction[0]


def back(direction: Point) -> Point:
    return -direction[0], -direction[1]


def moved(point: Point, direction: Point, distance: Mm) -> Point:
    return point[0] + direction[0] * distance, point[1] + direction[1] * distance


def polygon(outline: Outline) -> Area:
    return shapely.Polygon(outline[0], outline[1:])


def polygons(area: Area) -> list[Area]:
    """The pieces of an area, without the lines and slivers that cutting leaves."""
    if isinstance(area, shapely.Polygon):
        return [area] if area.area > SLIVER else []
    parts = shapely.get_parts(shapely.get_parts(area))
    return list(parts[shapely.area(parts) > SLIVER])


def joint(areas: Iterable[Area]) -> Area:
    return shapely.MultiPolygon(polygons(shapely.union_all(list(areas), grid_size=GRID)))


def common(a: Area, b: Area) -> Area:
    return shapely.MultiPolygon(polygons(shapely.intersection(a, b, grid_size=GRID)))


def without(a: Area, b: Area) -> Area:
    return shapely.MultiPolygon(polygons(shapely.difference(a, b, grid_size=GRID)))


def sides(area: Area) -> Iterator[tuple[Point, Point]]:
    """Those of one polygon."""
    for ring in shapely.get_rings(area) if shapely.get_num_interior_rings(area) else [area]:
        corners = [(u, v) for u, v in shapely.get_coordinates(ring).tolist()]
        yield from (pair for pair in pairwise(corners) if pair[0] != pair[1])


def span(area: Area, direction: Point, zero: Mm = 0.0) -> tuple[Mm, Mm]:
    along = shapely.get_coordinates(area) @ direction - zero
    return float(along.min()), float(along.max())


def extent(area: Area, direction: Point) -> Mm:
    low, high = span(area, direction)
    return high - low


def swept(edges: Iterable[tuple[Point, Point, Mm]], direction: Point) -> Area:
    """What these edges pass over as each is moved by its own distance."""
    rings = [(a, b, moved(b, direction, d), moved(a, direction, d)) for a, b, d in edges]
    areas = shapely.polygons(np.array(rings).reshape(-1, 4, 2))
    return joint(areas[shapely.area(areas) > SLIVER])


def beside(edges: Iterable[Edge], distance: Mm) -> Area:
    """What lies within a distance of these edges."""
    lines = [shapely.LineString([edge.start, edge.end]) for edge in edges]
    return joint(shapely.buffer(lines, distance, cap_style="square"))


def turned(area: Area, turn: Radian) -> Area:
    """The same area in axes that are turned anticlockwise."""
    cos, sin = math.cos(turn), math.sin(turn)
    return shapely.transform(area, lambda p: p @ [[cos, -sin], [sin, cos]]) if turn else area
