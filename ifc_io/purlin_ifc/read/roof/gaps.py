"""The gaps across the purlins: from the edge of a face to the next face, or to a wall.

Whether anything covers one is judged in `closures`.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np
import shapely
from shapely import Geometry

from purlin_engine.loads.plan import STEPS
from purlin_engine.ramp import ramp
from purlin_engine.units import Array, Indices, Mm
from purlin_ifc.read.geometry.arrays import Mask, merged_lengths
from purlin_ifc.read.roof.cells import s_at
from purlin_ifc.read.roof.patches import JOINT_GAP
from purlin_ifc.read.roof.plan import SLIVER, axes_along, hull, polygons
from purlin_ifc.read.roof.records import Face, Source
from purlin_ifc.read.roof.seams import PARALLEL_RATE, SEAM
from purlin_ifc.read.roof.walls import DEEPEST_OVERHANG, UNDER_EAVES, WALLED, Wall
from purlin_ifc.read.scene.parts import Scene

FURTHEST: Mm = 12_000.0  # nothing spans further from purlin to purlin
SHORTEST: Mm = 600.0  # along an edge; less is a ragged corner
FLASHING: Mm = 50.0  # a narrower gap is the play in the model
ACROSS = math.cos(math.radians(65))  # an edge at a greater angle to the purlins is a verge
TAPER = math.tan(math.radians(15))  # edges that part faster do not face each other
WIDEST_GUTTER: Mm = 1500.0
GUTTER_DEPTH: Mm = 500.0  # by which a wall's top may lie under the roof, or its foot above it
GLAZING = tuple(math.tan(math.radians(a)) for a in (65, 80))  # a steeper northlight is a wall


@dataclass(frozen=True, eq=False)
class Gap:
    """As one of its sides sees it. One between two faces is found from both."""

    face: int
    beyond: int | None  # the face on its far side; None for a wall
    edge: Array  # (2, 2): the ends of its near side
    axes: Array  # along that side, and out from it
    widths: Array  # at both ends
    shares: Array  # of those, which the face would carry
    levels: tuple[Mm, Mm]  # of the lower side and of the higher
    walled: bool  # the building ends here, since a wall stands under the edge of each face
    crossed: bool = False  # the planes of the two faces meet in it
    ridge: bool = False  # and rise to there
    nearer: "Gap | None" = None  # to a wall that stands in it

    @property
    def width(self) -> Mm:
        return float(self.widths.max())

    def points(self, along: Array, across: Array) -> Array:
        """At these shares of its length and of its width: (n, m, 2)."""
        ends = np.c_[1 - along, along]
        reach = (ends @ self.widths)[:, None, None] * across[:, None] * self.axes[:, 1]
        return np.asarray((ends @ self.edge)[:, None] + reach)

    def plan(self, shares: Array | float = 1.0) -> Geometry:
        out = self.axes[:, 1]
        far = self.edge + np.outer(self.widths * shares, out)
        return hull(np.r_[self.edge - SLIVER * out, far])


@dataclass(frozen=True, eq=False)
class Sides:
    """The walls that can close a building, in the scene's axes."""

    ends: Array  # (n, 2, 2): of their middle lines
    thickness: Array
    levels: Array  # (n, 2): of the foot and the top
    tree: shapely.STRtree


def sides_of(scene: Scene, walls: Sequence[Wall]) -> Sides:
    walls = [wall for wall in walls if wall.encloses]
    ends = np.array([wall.top[[0, -1]] for wall in walls]).reshape(-1, 2, 3)
    ends = ((ends - scene.origin) @ scene.turn)[:, :, :2]
    levels = np.array([(wall.foot, wall.top[:, 2].max()) for wall in walls]).reshape(-1, 2)
    thickness = np.array([wall.thickness for wall in walls])
    return Sides(ends, thickness, levels, shapely.STRtree(shapely.linestrings(ends)))


def find_gaps(faces: Sequence[Face], sides: Sides) -> Iterator[Gap]:
    edges, owner = _edges(faces)
    tree = shapely.STRtree(shapely.linestrings(edges))
    for i in np.flatnonzero(_are_free(faces, edges, owner)).tolist():
        own, axes = int(owner[i]), axes_along(edges[i, 1] - edges[i, 0])
        near = tree.query(hull(np.r_[edges[i], edges[i] + FURTHEST * axes[:, 1]]))
        near = near[near != i]
        local = (edges[near] - edges[i, 0]) @ axes
        for u, k in _first_ahead(local, math.dist(*edges[i])):
            edge = edges[i, 0] + np.outer(u, axes[:, 0])
            widths = s_at(local[[k]], u)[0] if k >= 0 else np.full(2, FURTHEST)
            if k >= 0 and local[k, 1, 0] > local[k, 0, 0]:
                continue  # the far side of a face that overlaps this one
            gap = _to_wall(faces[own], own, edge, axes, float(widths.min()), sides)
            if k >= 0:
                blank = Gap(own, int(owner[near[k]]), edge, axes, widths, widths, (0, 0), False)
                gap = _to_face(faces[own], faces[owner[near[k]]], blank, gap, sides)
            if gap:
                yield gap


def _edges(faces: Sequence[Face]) -> tuple[Array, Indices]:
    """Each with its face. They run clockwise, so that the outside is to their left."""
    edges, owner = [np.zeros((0, 2, 2))], []
    for i, face in enumerate(faces):
        for ring in shapely.get_rings(polygons(shapely.normalize(face.plan))):
            corners = shapely.get_coordinates(ring)
            edges.append(np.stack([corners[:-1], corners[1:]], axis=1))
            owner += [i] * (len(corners) - 1)
    return np.concatenate(edges), np.array(owner, np.intp)


def _are_free(faces: Sequence[Face], edges: Array, owner: Indices) -> Mask:
    """The edges that follow the purlins more or less, unless another face goes on from there."""
    run = edges[:, 1] - edges[:, 0]
    length = np.hypot(*run.T).clip(min=SLIVER)
    along = np.array([face.along for face in faces]).reshape(-1, 2)[owner]
    free: Mask = (length > SHORTEST) & (np.abs((run * along).sum(axis=1)) > ACROSS * length)
    inset = run / length[:, None] * SHORTEST / 2
    inner = edges + np.stack([inset, -inset], axis=1) + inset[:, None, ::-1] * (-1, 1) / 4
    plans = shapely.STRtree([face.plan for face in faces])
    free[plans.query(shapely.linestrings(inner), "within")[0]] = False
    return free


def _first_ahead(segments: Array, length: Mm) -> Iterator[tuple[Array, int]]:
    """The stretches of the u axis up to `length`, each with the next segment beyond it, or -1."""
    u = np.sort(segments[:, :, 0])
    some = np.flatnonzero(u[:, 1] - u[:, 0] > SLIVER)
    cuts = np.unique(np.r_[0.0, u[some].ravel(), length].clip(0.0, length).round(2))
    middles = (cuts[1:] + cuts[:-1]) / 2
    s = s_at(segments[some], middles)
    ahead = (u[some, :1] < middles) & (middles < u[some, 1:]) & (s > -SLIVER)
    first = np.r_[np.full((1, len(middles)), FURTHEST), np.where(ahead, s, np.inf)].argmin(axis=0)
    for k, group in groupby(range(len(middles)), np.r_[-1, some][first].tolist().__getitem__):
        cells = list(group)
        if np.ptp(stretch := cuts[[cells[0], cells[-1] + 1]]) > SHORTEST:
            yield stretch, k


def _to_face(own: Face, other: Face, gap: Gap, to_wall: Gap | None, sides: Sides) -> Gap | None:
    """`gap` has only its plan as yet. The edges of two bare faces are assumed, and say nothing."""
    out, length = gap.axes[:, 1], math.dist(*gap.edge)
    if gap.width < FLASHING or np.ptp(gap.widths) > TAPER * length:
        return to_wall
    if own.source is other.source is Source.PURLINS:
        return None
    far = gap.edge + np.outer(gap.widths, out)
    here, there = float(own.level(gap.edge).mean()), float(other.level(far).mean())
    walls = _is_walled(sides, gap.edge, here), _is_walled(sides, far[::-1], there)
    levels = min(here, there), max(here, there)
    gap = replace(gap, levels=levels, walled=all(walls), nearer=to_wall)
    above = own.level(gap.edge) - other.level(gap.edge)
    rises = float(out @ own.gradient), -float(out @ other.gradient)  # towards the gap
    if abs(sum(rises)) > PARALLEL_RATE:
        crossing = -above / sum(rises)
        if -SEAM < crossing.mean() < gap.widths.mean() + SEAM:
            shares = (crossing / gap.widths.clip(min=SLIVER)).clip(0.0, 1.0)
            crossed = replace(gap, shares=shares, crossed=True, ridge=min(rises) > 0)
            return crossed if gap.width > JOINT_GAP else None  # a narrower one is mitred
    step = float(above.mean() + sum(rises) * gap.widths.mean() / 2)
    if to_wall and step < -STEPS[1]:
        return to_wall
    higher = int(step < 0)
    share = _of_the_higher(abs(step), gap.width, rises[higher] > 0 and not walls[higher])
    return replace(gap, shares=np.full(2, 1 - share if higher else share))


def _of_the_higher(step: Mm, width: Mm, glazed: bool) -> float:
    """Half of a band or of a sloping northlight. The gutter under a step is the lower roof's."""
    return max(1 - ramp(step, *STEPS), glazed * (1 - ramp(step / width, *GLAZING))) / 2


def _to_wall(face: Face, own: int, edge: Array, axes: Array, room: Mm, sides: Sides) -> Gap | None:
    """To the first walls that the face would meet if it ran on, by no more than `room`.

    Beyond a wall of its own, that can only be a parapet in front of the gutter.
    """
    if face.source is Source.PURLINS:
        return None
    level, rise = float(face.level(edge).mean()), float(axes[:, 1] @ face.gradient)
    near, u, s = _beside(sides, edge, 0.0, room)
    inner, (foot, top) = s - sides.thickness[near] / 2, sides.levels[near].T
    there = level + rise * inner
    meets = (top > there - GUTTER_DEPTH) & (foot < np.maximum(level, there) + GUTTER_DEPTH)
    meets &= (inner + sides.thickness[near] > 0) & (inner < room)
    if walled := bool(meets.any()) and _is_walled(sides, edge, level):
        meets &= (top > level) & (inner <= WIDEST_GUTTER)
    length, inner = math.dist(*edge), inner.round(1)
    widths = np.unique(inner[meets]).tolist()
    width = next((w for w in widths if _lines(u[meets & (inner <= w)], length)), 0.0)
    if width < FLASHING:
        return None
    lining = u[meets & (inner <= width)]
    stretch = np.array([lining.min(), lining.max()])
    stretch = np.where(np.abs(stretch - (0, length)) < SHORTEST, (0, length), stretch)
    edge, (low, high) = edge[0] + np.outer(stretch, axes[:, 0]), sorted((0.0, rise * width))
    levels = level + low, level + high
    return Gap(own, None, edge, axes, np.full(2, width), np.ones(2), levels, walled)


def _is_walled(sides: Sides, edge: Array, level: Mm) -> bool:
    """Whether walls stand under an edge that are more than the kerb of a rooflight."""
    near, u, s = _beside(sides, edge, -DEEPEST_OVERHANG, SEAM)
    foot, top = sides.levels[near].T - level + UNDER_EAVES
    under = (s - sides.thickness[near] / 2 < FLASHING) & (foot < 0) & (top > 0)
    return _lines(u[under], math.dist(*edge))


def _beside(sides: Sides, edge: Array, start: Mm, end: Mm) -> tuple[Indices, Array, Array]:
    """The walls that run along an edge: from where to where, and how far out from it."""
    axes = axes_along(edge[1] - edge[0])
    out = axes[:, 1]
    near = sides.tree.query(hull(np.r_[edge + (start - SEAM) * out, edge + (end + SEAM) * out]))
    u, s = ((sides.ends[near] - edge[0]) @ axes).transpose(2, 0, 1)
    along = (np.ptp(s, axis=1) < TAPER * np.ptp(u, axis=1)) & (s.max(axis=1) > start - SEAM)
    return near[along], np.sort(u[along]).clip(0.0, math.dist(*edge)), s[along].mean(axis=1)


def _lines(stretches: Array, length: Mm) -> bool:
    return bool(len(stretches)) and filled(stretches) > WALLED * length


def filled(stretches: Array) -> Mm:
    """The length that some stretches (n, 2) cover between them."""
    start, end = stretches.T
    _, lengths = merged_lengths(np.zeros(len(start), np.intp), start, end, 0.0)
    return float(lengths.sum())
