"""The walls of a model: where they stand, and how far a roof juts out beyond them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely

from purlin_engine.loads.plan import Edge, Plan, dot, left
from purlin_engine.loads.roof import Face, Overhang, Point
from purlin_engine.units import Array, Mm
from purlin_ifc.read.geometry.arrays import merged_lengths, split
from purlin_ifc.read.roof.plan import hull
from purlin_ifc.read.scene.fixtures import BROAD, THICKEST, UPRIGHT, is_closed
from purlin_ifc.read.scene.parts import Kind, Scene

DEEPEST_GIRDER: Mm = 1200.0  # a broader beam or column is a precast panel
TOP_POINTS = 9  # at which a wall's top is measured, besides its corners
PARALLEL = math.cos(math.radians(5))
DEEPEST_OVERHANG: Mm = 4000.0  # a wall further in is taken to be an inner one
LEAST_OVERHANG: Mm = 100.0  # a drip edge is less
UNDER_EAVES: Mm = 1500.0  # the most by which a wall's top lies below the roof that it closes
WALLED = 0.4  # of an edge's length, which walls must line; doors and glazing take the rest
BLOCKS = (Kind.WALL, Kind.ANY, Kind.FIXTURE)  # the others are frames and folded roofs


@dataclass(frozen=True, eq=False)
class Wall:
    """A wall, a sheet of cladding, or anything else that is broad and upright."""

    top: Array  # (n, 3): points along the top of its middle plane, from one end to the other
    thickness: Mm
    foot: Mm  # its lowest level
    encloses: bool  # it is no girder, no column and no fixture

    @property
    def direction(self) -> Point:
        run = self.top[-1, :2] - self.top[0, :2]
        x, y = (run / np.hypot(*run)).tolist()
        return x, y


def find_walls(scene: Scene) -> tuple[Wall, ...]:
    """In the world's axes."""
    size = 2 * scene.half
    upright = np.abs(scene.axes[:, 2, :]) < UPRIGHT
    broad = upright[:, 2] & (size[:, 1] > BROAD) & (scene.kind != Kind.FITTING)
    thin = 2 - upright[:, ::-1].argmax(axis=1)  # the shortest of the level axes
    bent = (scene.kind == Kind.WALL) & ~scene.boxy & (size[np.arange(len(scene)), thin] >= THICKEST)
    plain = (broad | (scene.kind == Kind.WALL)) & (size[:, 2] < THICKEST) & ~bent
    walls = [_plain(scene, part, int(thin[part])) for part in np.flatnonzero(plain).tolist()]
    walls += [wall for part in np.flatnonzero(bent).tolist() for wall in _sides(scene, part)]
    return tuple(replace(wall, top=scene.in_world(wall.top)) for wall in walls if wall)


def _plain(scene: Scene, part: int, thin: int) -> Wall | None:
    is_member = scene.kind[part] in (Kind.BAR, Kind.COLUMN)
    encloses = not is_member or bool(2 * scene.half[part, 1] > DEEPEST_GIRDER)
    encloses &= bool(scene.kind[part] != Kind.FIXTURE)
    plane = scene.axes[part, :2, thin], scene.centre[part, :2]
    return _wall(_edges(scene, part), *plane, 2 * float(scene.half[part, thin]), encloses)


def _sides(scene: Scene, part: int) -> Iterator[Wall | None]:
    """The long upright faces of a wall that turns corners."""
    for mesh in scene.forms[part].meshes:
        points = mesh.points @ scene.form_axes[part].T + scene.centre[part]
        normals = mesh.planes[0] @ scene.form_axes[part].T
        for edges in split(mesh.faces):
            ends, normal = points[mesh.edges[edges].T], normals[mesh.faces[edges[0]]]
            length = np.hypot(*np.ptp(ends[0, :, :2], axis=0))
            if abs(normal[2]) < UPRIGHT < np.hypot(*normal[:2]) and length > BROAD:
                yield _wall(ends, normal[:2], ends[0, 0, :2], 0.0, True)


def _wall(ends: Array, normal: Array, centre: Array, thickness: Mm, encloses: bool) -> Wall | None:
    """From its edges, and its middle plane in plan."""
    along = np.array([-normal[1], normal[0]]) / max(np.hypot(*normal), 1e-9)
    s, z = (ends[..., :2] - centre) @ along, ends[..., 2]
    if np.ptp(s) < 1:
        return None
    stations = np.unique(np.r_[np.linspace(s.min(), s.max(), TOP_POINTS), s[z > z.mean()]].round())
    stations = stations.clip(s.min() + 0.1, s.max() - 0.1)[:, None]
    run = np.where(s[1] == s[0], np.inf, s[1] - s[0])
    crossing = (s.min(axis=0) <= stations) & (stations <= s.max(axis=0))
    levels = np.where(crossing, z[0] + (z[1] - z[0]) * (stations - s[0]) / run, z.min())
    top = np.column_stack([centre + stations * along, levels.max(axis=1)])
    return Wall(top, thickness, float(z.min()), encloses)


def find_blocks(scene: Scene) -> Iterator[tuple[shapely.Polygon, tuple[Wall, ...]]]:
    """The plan and the four sides of each closed body that is too thick for a wall.

    On a roof, that is a chimney, a tank, an air handler or a stair's head.
    """
    thick = (2 * scene.half[:, 2] >= THICKEST) & np.isin(scene.kind, BLOCKS)
    for part in np.flatnonzero(thick).tolist():
        if is_closed(scene.forms[part]):
            points = scene.in_world(scene.points(part))
            plan, levels = shapely.oriented_envelope(hull(points)), points[:, 2]
            corners = np.insert(shapely.get_coordinates(plan), 2, levels.max(), axis=1)
            tops = (np.linspace(start, end, TOP_POINTS) for start, end in pairwise(corners))
            yield plan, tuple(Wall(top, 0.0, float(levels.min()), False) for top in tops)


def _edges(scene: Scene, part: int) -> Array:
    """(2, n, 3): the starts and the ends."""
    if scene.boxy[part]:
        corners = scene.points(part)
        return np.asarray(corners[np.array(np.triu_indices(len(corners), 1))])
    edges = scene.forms[part].edges.transpose(0, 2, 1)
    return np.asarray(edges @ scene.form_axes[part].T + scene.centre[part])


def wall_tree(walls: Sequence[Wall]) -> shapely.STRtree:
    ends = np.array([wall.top[[0, -1], :2] for wall in walls]).reshape(-1, 2, 2)
    return shapely.STRtree(shapely.linestrings(ends))


def overhangs(
    plan: Plan, faces: Sequence[Face], walls: Sequence[Wall]
) -> tuple[tuple[Overhang, ...], bool]:
    """Where the roof juts out, and whether nearly all of its rim has a wall. All in its axes."""
    walls = [wall for wall in walls if wall.encloses]
    tree = wall_tree(walls)
    found, rim, walled = [], 0.0, 0.0
    for slope in plan.slopes:
        for edge in (edge for edge in slope.edges if edge.beyond is None):
            line = shapely.LineString([edge.start, edge.end])
            near = (walls[i] for i in tree.query(line, "dwithin", DEEPEST_OVERHANG).tolist())
            depth = _depth(edge, list(_lining(edge, faces[slope.index], near)))
            rim, walled = rim + edge.length, walled + edge.length * (depth is not None)
            if depth is not None and depth >= LEAST_OVERHANG:
                found.append(Overhang(edge.start, edge.end, float(round(depth + 1e-3, -1))))
    return tuple(found), walled > 0.9 * rim


def _lining(edge: Edge, face: Face, walls: Iterator[Wall]) -> Iterator[tuple[Mm, Mm, Mm]]:
    """Of each wall that runs under an edge: how far in its outer side lies, its start and end."""
    along = left(edge.out)
    for wall in walls:
        if abs(dot(wall.direction, along)) > PARALLEL:
            gaps = face.level + wall.top[:, :2] @ face.rise - wall.top[:, 2]
            points = wall.top[:, :2] - edge.start
            depth = -float((points @ edge.out).mean()) - wall.thickness / 2
            start, end = np.sort(points[[0, -1]] @ along).clip(0.0, edge.length).tolist()
            if gaps.min() < UNDER_EAVES and depth > -UNDER_EAVES:
                yield depth, start, end


def _depth(edge: Edge, lining: list[tuple[Mm, Mm, Mm]]) -> Mm | None:
    """How far in from an edge the outermost walls lie that line enough of it."""
    rows = np.array(sorted(lining)).reshape(-1, 3)
    for depth in np.unique(rows[:, 0].round(1)).tolist():
        _, start, end = rows[rows[:, 0].round(1) <= depth].T
        _, lengths = merged_lengths(np.zeros(len(start), np.intp), start, end, 0.0)
        if lengths.sum() > WALLED * edge.length:
            return float(depth)
    return None
