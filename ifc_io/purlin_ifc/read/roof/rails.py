"""The lines on which a face bears, in its own axes: its purlins, and the bearers that count."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely import Geometry

from purlin_engine.units import Array, Indices, Mm
from purlin_ifc.read.find.rule import rule
from purlin_ifc.read.geometry.arrays import Mask, least, overlapping
from purlin_ifc.read.roof.bearers import BESIDE, CROSSING, Candidate
from purlin_ifc.read.roof.cells import s_at
from purlin_ifc.read.roof.faces import Surface
from purlin_ifc.read.roof.plan import axes_along, closed, grown, hull, polygons, solid, turned
from purlin_ifc.read.roof.records import BearerKind, Source
from purlin_ifc.read.roof.tops import Tops
from purlin_ifc.read.systems.wall_marks import MASONRY

ALONGSIDE: Mm = 300.0  # a beam this near to a purlin is its packer, its twin or its gutter's
WALL_ALONGSIDE: Mm = 600.0  # and a wall is its bed, or the cladding of its frame
SHEET_OVERHANG: Mm = 1000.0  # sheets oversail this far, so a wall within it may be mere cladding
ALL_ALONG = 0.7  # of a face's length; the rest is verges, gables and a stairwell
ROW_GAP: tuple[Mm, Mm] = (700.0, 350.0)  # along and across, between two bearers that go on as one
VERGE: Mm = 800.0  # by which a roof may oversail the end of a purlin
WALL_VERGE: Mm = 1500.0  # and that of an eaves wall, which may stop at the gable's inner face
LONGEST_CORNER: Mm = 6000.0  # along the purlins, of the roof beyond one's end at a skew edge
ALONG_PURLINS = math.tan(math.radians(15))  # an edge that is nearer to them is no verge


@dataclass(frozen=True, eq=False)
class Rails:
    """The purlins come first, and then the other bearers."""

    surface: Surface
    axes: Array
    plan: Geometry  # of the face, in u and s
    segments: Array  # (n, 2, 2): the ends as u and s, in order of u, carried to the verges
    runs: Indices
    others: tuple[Candidate, ...]
    refused: tuple[Candidate, ...]  # inner walls that reach the face, and are not taken to bear it


def lay_rails(
    surface: Surface, tops: Tops, runs: Indices, candidates: Sequence[Candidate]
) -> Rails:
    """`runs` are the purlins that can bear the face."""
    axes = axes_along(surface.face.along)
    runs = runs[np.abs(tops.direction[runs, :2] @ axes[:, 0]) > CROSSING]
    purlins = _ordered(tops.ends(runs)[:, :, :2] @ axes)
    others, refused = _choose(surface, tops, runs, purlins, candidates)
    surface = _down_to_eaves(surface, purlins, others)
    plan = turned(surface.face.plan, axes)
    segments = np.concatenate([purlins, _segments(others, axes)])
    reach = np.where(np.arange(len(segments)) < len(runs), VERGE, WALL_VERGE)
    carried_on = _carried_on(segments, plan, reach)
    if not surface.bridged.is_empty:
        sheets = turned(solid(surface.face.plan - surface.bridged), axes)
        for segment in carried_on[len(runs) :]:
            segment[:, 1] += _beyond_gap(segment, sheets, purlins)
    return Rails(surface, axes, plan, carried_on, runs, tuple(others), tuple(refused))


def _beyond_gap(segment: Array, sheets: Geometry, purlins: Array) -> Mm:
    """How much further off a bearer counts as lying, which the sheets do not reach.

    It takes up to half of what closes the gap, and nothing of a gutter that sheets could overhang.
    The shift brings the middle between it and the last purlin to that place.
    """
    gap, room = sheets.distance(shapely.points(segment.mean(axis=0))), _room(segment, purlins)
    if not BESIDE < gap <= room.min() < np.inf:
        return 0.0
    kept = room.min() - gap + min(gap, max(SHEET_OVERHANG, gap / 2))
    return float((1 - 2 * room.argmin()) * (2 * kept - room.min()))


def _ordered(segments: Array) -> Array:
    return np.where(segments[:, :1, :1] > segments[:, 1:, :1], segments[:, ::-1], segments)


def _segments(candidates: Sequence[Candidate], axes: Array) -> Array:
    return _ordered(np.array([each.ends for each in candidates]).reshape(-1, 2, 2) @ axes)


def _room(segment: Array, others: Array) -> Array:
    """From a segment to the next one on each side, as most of its length sees it."""
    u = np.linspace(segment[0, 0], segment[1, 0], 7)[1:-1]
    offsets = s_at(others, u) - s_at(segment[None], u)
    passing = (others[:, :1, 0] - ROW_GAP[0] < u) & (u < others[:, 1:, 0] + ROW_GAP[0])
    sides = (np.where(passing & (way * offsets >= 0), way * offsets, np.inf) for way in (-1, 1))
    return np.array([np.sort(side.min(axis=0, initial=np.inf))[len(u) // 2] for side in sides])


def _choose(
    surface: Surface, tops: Tops, runs: Indices, purlins: Array, candidates: Sequence[Candidate]
) -> tuple[list[Candidate], list[Candidate]]:
    """The bearers that count, and the inner walls that do not.

    The proven ones go first, and the others from the edge inwards, so that the wall at the eaves
    makes a partition an inner wall.
    """
    face = surface.face
    axes = axes_along(face.along)
    raftered, thin = bool(tops.raftered[runs].any()), bool(tops.thin[runs].any())
    segments = _segments(candidates, axes)
    middle = purlins[:, :, 1].mean() if len(runs) else (face.plan.centroid.coords[0] @ axes[:, 1])
    beyond = np.abs(segments[:, :, 1].mean(axis=1) - middle)
    order = sorted(range(len(candidates)), key=lambda i: (_rank(candidates[i]), -beyond[i]))
    chosen, refused, level = [], [], purlins
    for candidate, segment in ((candidates[i], segments[i]) for i in order):
        if candidate.kind is BearerKind.HIP:
            chosen.append(candidate)
            continue
        room = _room(segment, level)
        if alongside(candidate, room) or not _is_within(surface, candidate, room):
            continue
        outer = _is_outermost(surface, segment, room)
        share = _share_of_face(turned(face.plan, axes), segment)
        if (
            (candidate.bears and (candidate.touches or outer))
            or (outer and only_support(candidate, room, raftered))
            or knee_or_spine_wall(candidate, share, thin)
        ):
            chosen.append(candidate)
            level = np.concatenate([level, segment[None]])
        elif candidate.kind is BearerKind.WALL and candidate.touches and share > ALL_ALONG:
            refused += [candidate] * (not outer)
    return chosen, refused


def _rank(candidate: Candidate) -> int:
    """A plate goes before the wall under it, and a floor counts only where no wall does."""
    if candidate.bears:
        return int(candidate.kind is BearerKind.WALL)
    return 3 if candidate.kind is BearerKind.FLOOR else 2


@rule("It runs so close to a purlin or to a better bearer that it takes nothing from it.")
def alongside(candidate: Candidate, room: Array) -> bool:
    return bool(room.min() < (WALL_ALONGSIDE if candidate.kind is BearerKind.WALL else ALONGSIDE))


@rule("It is the last wall or beam before the edge, and the roof cannot overhang that far.")
def only_support(candidate: Candidate, room: Array, raftered: bool) -> bool:
    """Many programs mark every wall as not load-bearing, so masonry counts in spite of that."""
    needed = room.min() > (WALL_ALONGSIDE if raftered else SHEET_OVERHANG)
    return bool(needed and (candidate.bears is None or candidate.thickness >= MASONRY))


@rule("It is a thick inner wall that touches a timber or rolled roof along most of its length.")
def knee_or_spine_wall(candidate: Candidate, share: float, thin: bool) -> bool:
    """Partitions are drawn up to the roof too, but are thin, or as short as a room."""
    thick = candidate.kind is BearerKind.WALL and candidate.thickness >= MASONRY
    reaches = candidate.touches and not candidate.pierces
    return thick and reaches and share > ALL_ALONG and candidate.bears is None and not thin


def _share_of_face(plan: Geometry, segment: Array) -> float:
    """How much of the face's length, at its own place across it, a wall runs along."""
    start, _, end, _ = plan.bounds
    s = segment[:, 1].mean()
    length = grown(plan, BESIDE).intersection(shapely.linestrings([(start, s), (end, s)])).length
    return float(np.ptp(segment[:, 0]) / max(length, 1.0))


def _is_within(surface: Surface, candidate: Candidate, room: Array) -> bool:
    """Under the face, or further down the slope of a bare roof whose edge is only assumed."""
    face, line = surface.face, shapely.linestrings(candidate.ends)
    if face.plan.distance(line) < BESIDE:
        return True
    lower = face.level(candidate.ends).mean() < face.level(shapely.get_coordinates(face.plan)).min()
    return bool(lower and np.isfinite(room).any() and not candidate.pierces)


def _is_outermost(surface: Surface, segment: Array, room: Array) -> bool:
    """Whether nothing bears the face further down, or further up to a free edge."""
    axes = axes_along(surface.face.along)
    uphill = int(axes[:, 1] @ surface.face.gradient > 0)
    start = axes @ segment.mean(axis=0)
    ray = shapely.linestrings([start, start + (2 * uphill - 1) * LONGEST_CORNER * axes[:, 1]])
    leant_on = surface.seams.intersects(ray)
    return bool(np.isinf(room[1 - uphill]) or (np.isinf(room[uphill]) and not leant_on))


def _down_to_eaves(surface: Surface, purlins: Array, others: Sequence[Candidate]) -> Surface:
    """A bare roof reaches the walls and beams that lie in its plane."""
    face, axes = surface.face, axes_along(surface.face.along)
    if face.source is not Source.PURLINS:
        return surface
    level = [each for each in others if each.kind is not BearerKind.HIP]
    bays = [hull(bay @ axes.T) for bay in _bays(_segments(level, axes), purlins)]
    if not bays or grown(face.plan, 1.0).contains(added := shapely.union_all(bays)):
        return surface
    plan = solid(closed(face.plan.union(added), ROW_GAP[1]))
    return replace(surface, face=replace(face, plan=plan))


def _bays(segments: Array, purlins: Array) -> Iterator[Array]:
    for segment in segments:
        room = _room(segment, purlins)
        if np.isinf(room).sum() == 1:
            s = segment[:, 1].mean() + (-room[0] if np.isinf(room[1]) else room[1])
            nearest = purlins[np.abs(purlins[:, :, 1].mean(axis=1) - s) < ROW_GAP[1], :, 0]
            u = np.array([nearest.min(initial=np.inf), nearest.max(initial=-np.inf)])
            # The verge runs on from the purlins, unless the wall is much the shorter.
            u = np.where((segment[:, 0] - u) * (1, -1) > WALL_VERGE, segment[:, 0], u)
            if np.isfinite(u).all() and u[0] < u[1]:
                yield np.r_[np.c_[u, s_at(segment[None], u)[0]], np.c_[u, (s, s)]]


def _carried_on(segments: Array, plan: Geometry, reach: Array) -> Array:
    """Each end meets the next bearer of its row half way, or runs out through a near verge.

    Otherwise the neighbours would take a short stretch of double width there. What lies beyond the
    true end of a purlin comes back to that end.
    """
    if not len(segments):
        return segments
    u = segments[:, :, 0].copy()
    before, after = _in_a_row(segments)
    u[before, 1] = u[after, 0] = (u[before, 1] + u[after, 0]) / 2
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(polygons(plan))]
    edges = np.concatenate([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings])
    run, rise = np.abs(edges[:, 1] - edges[:, 0]).T
    edges = edges[rise > ALONG_PURLINS * run]
    verges = shapely.STRtree(shapely.linestrings(edges))
    for end, (way, joined) in enumerate(((-1, after), (1, before))):
        free = np.setdiff1d(np.arange(len(u)), joined)
        length = np.ptp(segments[free, :, 0], axis=1)
        ray = u[free, end, None] + way * np.c_[-np.minimum(reach[free], length / 2), reach[free]]
        rays = shapely.linestrings(np.stack([ray, s_at(segments[free], ray)], axis=2))
        which, edge = verges.query(rays, predicate="dwithin", distance=ROW_GAP[1] / 2)
        far = way * u[:, end]
        np.maximum.at(far, free[which], (way * edges[edge, :, 0]).max(axis=1) + 1)
        u[:, end] = way * np.minimum(far, way * u[:, end] + LONGEST_CORNER)
    return np.stack([u, s_at(segments, u)], axis=2)


def _in_a_row(segments: Array) -> tuple[Indices, Indices]:
    """The pairs of which the second goes on from the first."""
    starts, ends = (np.c_[segments[:, end], np.zeros(len(segments))] for end in (0, 1))
    gap = np.array([*ROW_GAP, 0.0])
    i, j = overlapping(ends - gap, ends + gap, starts, starts)
    middles, lengths = segments[:, :, 0].mean(axis=1), np.ptp(segments[:, :, 0], axis=1)
    slopes = np.diff(segments[:, :, 1])[:, 0] / lengths
    onward: Mask = (starts[j, 0] > middles[i]) & (ends[i, 0] < middles[j])
    onward &= np.abs(slopes[i] - slopes[j]) < 2 * ALONG_PURLINS
    i, j = i[onward], j[onward]
    for side in (0, 1):
        nearest = least((i, j)[side], np.abs(starts[j] - ends[i]) @ (1, 3, 0), len(segments))
        i, j = i[nearest[nearest >= 0]], j[nearest[nearest >= 0]]
    return i, j
