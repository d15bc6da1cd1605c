"""What stands above a roof and draws a drift: parapets, walls, and taller roofs with their slopes.

Everything here is in the axes of the roof.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

import numpy as np
import shapely

from purlin_engine.loads.plan import Area, left, moved, polygons, sides, span, turned
from purlin_engine.loads.roof import Obstruction, Point, UpperSlope
from purlin_engine.units import Array, Indices, Mm, Radian
from purlin_ifc.read.geometry.arrays import greatest_of, merge_intervals, split
from purlin_ifc.read.roof.plan import grown
from purlin_ifc.read.roof.walls import Wall
from purlin_ifc.read.scene.fixtures import BROAD
from purlin_ifc.read.systems.rounding import mm

AROUND: Mm = 1500.0  # how far outside the roof's plan its own walls, and its neighbour's, stand
UPSTAND: Mm = 300.0  # anything lower draws no drift to speak of
ONE_WALL: Mm = 600.0  # the leaves and the cladding of one wall lie closer together
ALIGNED = math.radians(2)  # a wall nearer than this to an axis of the roof runs along it
STATION: Mm = 500.0  # between the points at which a step is measured
SECTIONS = 7  # through a taller roof, to find its widest slope
SMALLEST_ROOF = 2e6  # mm2: a smaller top is a cap or a scrap, and its walls speak for it
GUTTER: Mm = 1000.0  # snow slides across a level strip that is narrower
TOWARDS = 0.5  # the cosine by which a slope's fall must point at the lower roof


@dataclass(frozen=True, eq=False)
class Top:
    """A plane on which snow can lie: a face of a roof, a slab, or the top of a block."""

    area: Area
    level: Mm  # at u = v = 0
    rise: Point
    is_known: bool = True  # otherwise the plane only bounds a body of some other shape
    face: int | None = None  # of the roof in hand


@dataclass(frozen=True, eq=False)
class Roofscape:
    """Some tops, of which the highest at each place counts."""

    tops: tuple[Top, ...]
    tree: shapely.STRtree
    planes: Array  # (n, 3): the rise along u and v, and the level

    def levels(self, points: Array, reach: Mm) -> Array:
        """The level of the highest top near each point; NaN where there is none.

        A plane counts as it runs on to the point, but no higher than where it ends.
        """
        spots = shapely.points(points)
        at, top = self.tree.query(spots, "dwithin", reach)
        ways = shapely.shortest_line(spots[at], self.tree.geometries[top])
        ends = shapely.get_coordinates(ways).reshape(-1, 2, 2)
        levels = np.einsum("ijk,ik->ij", ends, self.planes[top, :2]).min(axis=1)
        return greatest_of(at, levels + self.planes[top, 2], len(points))

    def nearest_levels(self, points: Array) -> Array:
        """The same for the tops over each point, or else for the nearest ones."""
        spots = shapely.points(points)
        at, top = self.tree.query_nearest(spots)
        ways = shapely.shortest_line(spots[at], self.tree.geometries[top])
        ends = shapely.get_coordinates(ways)[1::2]
        levels = np.einsum("ij,ij->i", ends, self.planes[top, :2]) + self.planes[top, 2]
        return greatest_of(at, levels, len(points))


def roofscape_of(tops: Sequence[Top]) -> Roofscape:
    planes = np.array([(*top.rise, top.level) for top in tops]).reshape(-1, 3)
    return Roofscape(tuple(tops), shapely.STRtree([top.area for top in tops]), planes)


def obstructions(
    parts: Sequence[Sequence[Top]], others: Sequence[Top], walls: Sequence[Wall]
) -> tuple[Obstruction, ...]:
    """`parts` are the roof's own faces, in groups between which it steps."""
    steps: list[Obstruction] = []
    for part in parts:
        rest = [top for other in parts if other is not part for top in other]
        spares = tuple(sorted(top.face for top in rest if top.face is not None))
        below = _steps(roofscape_of(part), roofscape_of([*rest, *others]))
        steps += [replace(step, spares=spares) for step in below]
    roof, found = roofscape_of([top for part in parts for top in part]), []
    around = grown(shapely.union_all(roof.tree.geometries), AROUND / 2)
    for wall in _parapets(roof, walls):
        near = _plan(wall) & around if around.intersects(_plan(wall)) else _plan(wall)
        reaches = [_plan(step, AROUND) for step in steps]
        for i, reach in enumerate(reaches):
            if (near & reach).area > near.area / 2:
                steps[i] = _with_wall(steps[i], wall, near & reach)
        if polygons(near - shapely.union_all(reaches)) or not reaches:
            found.append(wall)
    every = [*roof.tops, *others]
    found = [_behind_ridges(each, roof.tops, every, walls) for each in (*steps, *found)]
    return tuple(sorted(found, key=lambda each: (each.turn, each.u, each.v)))


def _behind_ridges(
    at: Obstruction, faces: Sequence[Top], tops: Sequence[Top], walls: Sequence[Wall]
) -> Obstruction:
    """What stays under a ridge, as a dormer does, shelters nothing on the far side of it."""
    box, around = _plan(at), _plan(at, ONE_WALL / 2)
    ridges = {
        top.face: ridge
        for top in faces
        if top.face is not None
        and _summit(top, box.centroid) > (ridge := _summit(top, top.area)) + UPSTAND
    }
    if not ridges:
        return at
    levels = [_summit(top, top.area & around) for top in tops if top.area.intersects(around)]
    for wall in walls:
        if around.intersects(shapely.LineString(wall.top[[0, -1], :2])):
            levels.append(float(wall.top[:, 2].max()))
    summit = max(levels, default=math.inf)
    behind = (face for face, ridge in ridges.items() if summit <= ridge + UPSTAND)
    return replace(at, spares=tuple(sorted({*at.spares, *behind})))


def _summit(top: Top, over: Area) -> Mm:
    return float((shapely.get_coordinates(over) @ top.rise).max(initial=-math.inf) + top.level)


def _plan(at: Obstruction, margin: Mm = 0.0) -> Area:
    box = shapely.box(at.u[0] - margin, at.v[0] - margin, at.u[1] + margin, at.v[1] + margin)
    return turned(box, -at.turn)


def _with_wall(step: Obstruction, wall: Obstruction, near: Area) -> Obstruction:
    """A taller building begins at its wall, and is as high as that."""
    u_0, v_0, u_1, v_1 = map(mm, turned(near, step.turn).bounds)
    u, v = (min(u_0, step.u[0]), max(u_1, step.u[1])), (min(v_0, step.v[0]), max(v_1, step.v[1]))
    return replace(step, u=u, v=v, height=max(step.height, wall.height))


def _boxed(corners: Array, direction: Point, heights: Array) -> Obstruction:
    """Round some points, in axes that follow a direction."""
    turn = _turn(direction)
    u, v = shapely.get_coordinates(turned(shapely.multipoints(corners), turn)).T
    low, high = mm(heights.min()), mm(heights.max())
    box = (mm(u.min()), mm(u.max())), (mm(v.min()), mm(v.max()))
    return Obstruction(*box, high, low if low < high else None, turn=turn)


def _turn(direction: Point) -> Radian:
    turn = (math.atan2(direction[1], direction[0]) + math.pi / 4) % (math.pi / 2) - math.pi / 4
    return 0.0 if abs(turn) < ALIGNED else round(turn, 3)


# Walls


def _parapets(roof: Roofscape, walls: Sequence[Wall]) -> list[Obstruction]:
    """The walls that rise above the roof, merged where they stand in one line."""
    if not walls:
        return []
    points = np.concatenate([wall.top for wall in walls])
    owner = np.repeat(np.arange(len(walls)), [len(wall.top) for wall in walls])
    heights = points[:, 2] - roof.nearest_levels(points[:, :2])
    rising = []
    for wall, own in zip(walls, split(owner), strict=True):
        high = heights[own] > UPSTAND
        some = np.flatnonzero(high | np.r_[high[1:], False] | np.r_[False, high[:-1]])
        if len(some):
            rising.append((replace(wall, top=wall.top[some]), heights[own].max()))
    rising = [(wall, h) for wall, h in rising if _is_near(roof, wall)]
    tops, found = np.array([height for _, height in rising]), []
    for row in _rows([wall for wall, _ in rising], tops):
        alike = [rising[i][0] for i in row.tolist()]
        corners = np.concatenate([_corners(wall) for wall in alike])
        found.append(_boxed(corners, alike[0].direction, tops[row].max(keepdims=True)))
    kept: list[Obstruction] = []
    for each in sorted(found, key=lambda each: (-each.height, -_plan(each).area)):
        if not any(_plan(higher, ONE_WALL).covers(_plan(each)) for higher in kept):
            kept.append(each)
    return kept


def _is_near(roof: Roofscape, wall: Wall) -> bool:
    line = shapely.LineString(wall.top[[0, -1], :2])
    return bool(len(roof.tree.query(line, "dwithin", AROUND)))


def _corners(wall: Wall) -> Array:
    half = np.array(left(wall.direction)) * wall.thickness / 2
    return np.concatenate([wall.top[[0, -1], :2] + half, wall.top[[0, -1], :2] - half])


def _rows(walls: Sequence[Wall], heights: Array) -> Iterator[Indices]:
    """The walls of one direction and height that lie in one line and nearly touch."""
    angles = np.array([math.atan2(*wall.direction[::-1]) for wall in walls])
    count = 2 * int(math.pi / (4 * ALIGNED))  # even, so that neither axis lies between two groups
    group = ((angles * count / math.pi).round() % count).astype(np.intp)
    along = np.exp(1j * angles[np.unique(group, return_index=True)[1]])
    along = along[np.unique(group, return_inverse=True)[1]]
    ends = np.array([wall.top[[0, -1], :2] @ (1, 1j) for wall in walls]).reshape(-1, 2)
    ends = ends / along[:, None]
    for values, gap in ((ends.imag, ONE_WALL), (heights[:, None], UPSTAND), (ends.real, AROUND)):
        order, first = merge_intervals(group, values.min(axis=1), values.max(axis=1), gap)
        group[order] = np.searchsorted(first, np.arange(len(order)), side="right")
    return split(group)


# Taller roofs


def _steps(roof: Roofscape, around: Roofscape) -> Iterator[Obstruction]:
    """One for each side on which a taller roof stands over this one, or beside it."""
    if not around.tops:
        return
    plan = shapely.union_all(roof.tree.geometries)
    touching = shapely.union_all(grown(around.tree.geometries, AROUND / 2))
    for body in polygons(grown(touching, -AROUND / 2)):
        if body.area > SMALLEST_ROOF and body.dwithin(plan, AROUND):
            outline = shapely.geometry.polygon.orient(body.simplify(UPSTAND / 2))
            for start, end in sides(outline):
                if math.dist(start, end) > BROAD:
                    yield from _at_side(start, end, body, roof, around, plan)


def _at_side(
    start: Point, end: Point, body: Area, roof: Roofscape, around: Roofscape, plan: Area
) -> Iterator[Obstruction]:
    """The stretches of one side of a taller body that have the roof below and before them."""
    length = math.dist(start, end)
    along = (end[0] - start[0]) / length, (end[1] - start[1]) / length
    inwards = left(along)
    cuts = np.linspace(start, end, max(round(length / STATION), 2) + 1)
    middles = (cuts[1:] + cuts[:-1]) / 2
    before = np.stack([middles - reach * np.array(inwards) for reach in (UPSTAND, AROUND)], axis=1)
    faced = shapely.intersects(shapely.linestrings(before), plan)
    if not faced.any():
        return
    heights = around.levels(middles, AROUND) - roof.nearest_levels(middles)
    high = (faced & (heights > UPSTAND)).tolist()
    for is_step, run in groupby(range(len(high)), high.__getitem__):
        some = list(run)
        if is_step:
            a, b = (tuple(cuts[i].tolist()) for i in (some[0], some[-1] + 1))
            depth = max(_depth(body, middles[i], inwards) for i in _spread(some))
            corners = np.array([a, b, moved(a, inwards, depth), moved(b, inwards, depth)])
            found = [_slopes(around, tuple(middles[i]), inwards, depth) for i in _spread(some)]
            known = [slopes for slopes in found if slopes is not None]
            widest = max(known, key=lambda s: sum(e.width * e.pitch for e in s), default=None)
            yield replace(
                _boxed(corners, along, heights[some]),
                slopes=widest if len(known) == len(found) else None,
            )


def _spread(some: list[int]) -> list[int]:
    return sorted({some[round(i)] for i in np.linspace(0, len(some) - 1, SECTIONS)})


def _depth(body: Area, point: Array, inwards: Point) -> Mm:
    """b_1: how far the taller body runs on from a point of its side."""
    start, zero = (point[0], point[1]), float(point @ inwards)
    ray = shapely.LineString([start, moved(start, inwards, span(body, inwards, zero)[1] + 1)])
    runs = [span(run, inwards, zero) for run in shapely.get_parts(ray & body) if run.length]
    return min(runs, default=(0.0, BROAD))[1]


def _slopes(
    around: Roofscape, start: Point, inwards: Point, depth: Mm
) -> tuple[UpperSlope, ...] | None:
    """What falls towards a point of the side, from there up to a ridge. None if that is unknown."""
    widths: dict[Radian, Mm] = {}
    reached = 0.0
    for end, top in _section(around, start, inwards, depth):
        steepness = math.hypot(*top.rise)
        if not top.is_known:
            return None
        if np.dot(top.rise, inwards) > max(TOWARDS * steepness, 1e-3):
            pitch = round(math.atan(steepness), 3)
            widths[pitch], reached = widths.get(pitch, 0.0) + end - reached, end
        elif widths and np.dot(top.rise, inwards) < -1e-3 and end - reached > UPSTAND:
            break  # the ridge
        elif end - reached > GUTTER:
            break
    return tuple(UpperSlope(pitch, mm(width)) for pitch, width in widths.items())


def _section(
    around: Roofscape, start: Point, inwards: Point, depth: Mm
) -> Iterator[tuple[Mm, Top]]:
    """The highest top along a ray, each with the distance at which it ends."""
    ray, zero = shapely.LineString([start, moved(start, inwards, depth)]), np.dot(start, inwards)
    runs = [
        (*span(run, inwards, zero), around.tops[i])
        for i in around.tree.query(ray, "intersects").tolist()
        for run in shapely.get_parts(ray & around.tops[i].area)
        if run.length
    ]
    for a, b in pairwise(sorted({at for run in runs for at in run[:2]})):
        middle = moved(start, inwards, (a + b) / 2)
        over = [top for low, high, top in runs if low <= (a + b) / 2 <= high]
        if over:
            yield b, max(over, key=lambda top: top.level + np.dot(top.rise, middle))
