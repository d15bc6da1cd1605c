"""The faces of the roofs, put together from patches so that no part of a roof counts twice."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely import Geometry

from purlin_engine.units import Array, Indices, Mm
from purlin_ifc.read.find.neighbours import OUT_OF_PLANE
from purlin_ifc.read.find.survey import Survey
from purlin_ifc.read.geometry.arrays import Mask, components, dot, split
from purlin_ifc.read.roof.bare import bare_patches
from purlin_ifc.read.roof.dormers import is_shed_dormer, parted
from purlin_ifc.read.roof.patches import IN_PLANE, JOINT_GAP, Patch, shown_patches
from purlin_ifc.read.roof.plan import NOTHING, closed, grown, polygons, solid
from purlin_ifc.read.roof.records import Face, Source
from purlin_ifc.read.roof.seams import BUILD_UP, SEAM, find_seams, fitted, near_pairs
from purlin_ifc.read.roof.tops import Tops
from purlin_ifc.read.scene.bars import LEVEL

LAYERED = 0.5  # of the smaller of two parallel patches: what overlaps more is a layer, not a step
AT_PURLIN: Mm = 150.0  # from the middle of a purlin's top to a face that ends on its edge
ALONG = np.array([(5, 1), (3, 3), (1, 5)]) / 6  # three points of a purlin, clear of its ends
FACET = math.cos(math.radians(10))  # faces at less of an angle are parts of one curve
WIDEST_OPENING: Mm = 3000.0  # a wider hole is a courtyard, not a rooflight, a chimney or a dormer
BARE_END: Mm = 1000.0  # a purlin that sticks out further from under the covering has more to carry
ROOFED_IN = 0.8  # of a hole in a face, over which a dormer lies
SMALLEST_FACE = 1e5  # mm2: what is left of a face without purlins is a flashing or a cut edge


@dataclass(frozen=True, eq=False)
class Surface:
    """A face, with what the load path needs to know of it."""

    face: Face
    runs: frozenset[int]  # the purlins that it lies on
    spanning: Indices  # the parts that span between them: common rafters, or else coverings
    seams: Geometry = NOTHING  # where other faces meet it
    bridged: Geometry = NOTHING  # the gaps between sheets that it was carried over
    unsure: Geometry = NOTHING  # those beside it that may be covered or open


@dataclass(frozen=True, eq=False)
class Surfaces:
    all: tuple[Surface, ...]
    meeting: Indices  # (2, n): the pairs that meet
    guessed: frozenset[int]  # the runs at which the edge of the roof is assumed


def find_surfaces(survey: Survey, tops: Tops) -> tuple[list[Surface], frozenset[int]]:
    """Each by itself, and the runs at which the edge of the roof is assumed."""
    patches = shown_patches(survey, tops)
    surfaces = _on_roofs(_merged(survey, tops, patches))
    facets = _facets(surfaces)
    curved = frozenset().union(*(facet.runs for facet in facets))
    step_ids = frozenset().union(*(facet.face.step_ids for facet in facets))
    patches = [p for p in patches if step_ids.isdisjoint(survey.scene.step_id[p.parts].tolist())]
    surfaces = [surface for surface in surfaces if surface not in facets]
    bare, guessed = bare_patches(survey, tops, _bare_runs(tops, surfaces), curved)
    if bare:
        surfaces = _on_roofs(_merged(survey, tops, patches + bare))
    return _under_dormers(tops, surfaces), guessed


def fit_surfaces(tops: Tops, found: Sequence[Surface], guessed: frozenset[int]) -> Surfaces:
    surfaces, stacked = _with_shed_dormers(tops, found)
    faces = fitted([each.face for each in surfaces], [each.runs for each in surfaces], stacked)
    surfaces = [
        replace(surface, face=face)
        for surface, face in zip(surfaces, faces, strict=True)
        if face.plan.area > SMALLEST_FACE * (not surface.runs)
    ]
    pairs, seams = find_seams([surface.face for surface in surfaces])
    return Surfaces(
        tuple(replace(s, seams=s.seams | seam) for s, seam in zip(surfaces, seams, strict=True)),
        pairs,
        guessed,
    )


def _merged(survey: Survey, tops: Tops, patches: Sequence[Patch]) -> list[Surface]:
    """One surface for the patches that lie in one plane and touch, with the layers above them."""
    if not patches:
        return []
    plans = np.array([patch.plan for patch in patches])
    normals, points = (
        np.array([getattr(p, name) for p in patches]) for name in ("normal", "point")
    )
    i, j = near_pairs(plans, JOINT_GAP)
    facing = _facings(normals, shapely.area(plans))
    i, j = (k[facing[i] == facing[j]] for k in (i, j))
    # Where the two are nearest, as planes that are not quite parallel part further off.
    at = shapely.get_coordinates(shapely.shortest_line(plans[i], plans[j]))[::2]
    z_i, z_j = (
        points[k, 2] - dot(at - points[k, :2], normals[k, :2]) / normals[k, 2] for k in (i, j)
    )
    offset = np.abs(z_i - z_j) * normals[i, 2]
    linked = offset < OUT_OF_PLANE
    for k in np.flatnonzero(~linked & (offset < BUILD_UP)).tolist():
        linked[k] = _are_layers(patches[i[k]], patches[j[k]])
    groups = split(components(len(patches), i[linked], j[linked]))
    surfaces = [_surface(survey, tops, [patches[k] for k in group]) for group in groups]
    ends = tops.ends(np.arange(len(tops)))[:, :, :2]
    lines = shapely.STRtree(shapely.multipoints(ALONG @ ends))
    laid = np.isin(np.arange(len(tops)), [run for each in surfaces for run in each.runs])
    return [replace(s, runs=s.runs | _beneath(tops, lines, laid, s.face)) for s in surfaces]


def _beneath(tops: Tops, points: shapely.STRtree, laid: Mask, face: Face) -> frozenset[int]:
    """The purlins that lie in a face or close under it, though it was not seen on them.

    A short one has too few rafters, and those of a mansard stand against theirs like posts.
    """
    runs = points.query(face.plan, predicate="dwithin", distance=AT_PURLIN)
    ends = tops.ends(runs)
    under = (face.level(ends) - ends[:, :, 2]) * math.cos(face.pitch)
    gaps = np.maximum(under, -under - face.depth).max(axis=1)
    return frozenset(
        runs[tops.roofed[runs] & (gaps < np.where(laid[runs], AT_PURLIN, SEAM))].tolist()
    )


def _facings(normals: Array, areas: Array) -> Indices:
    """For each patch, the largest one that is parallel to it. So a barrel stays many faces."""
    facing, left = np.zeros(len(normals), np.intp), np.argsort(-areas, kind="stable")
    while len(left):
        parallel = normals[left] @ normals[left[0]] > IN_PLANE
        facing[left[parallel]], left = left[0], left[~parallel]
    return facing


def _are_layers(one: Patch, other: Patch) -> bool:
    common = shapely.intersection(one.plan, other.plan).area
    return bool(one.runs & other.runs) or common > LAYERED * min(one.plan.area, other.plan.area)


def _surface(survey: Survey, tops: Tops, patches: Sequence[Patch]) -> Surface:
    """The lowest layer on the purlins gives the plane. Anything under that is a ceiling."""
    shown = [patch for patch in patches if patch.source is not Source.PURLINS] or patches
    # A purlin may lie within a thick slab, whose top and underside are patches of their own.
    elements = [set(survey.scene.step_id[patch.parts].tolist()) for patch in shown]
    borne = set().union(*(own for own, patch in zip(elements, shown, strict=True) if patch.runs))
    bearing = [p for p, own in zip(shown, elements, strict=True) if p.runs or own & borne] or shown
    main = max(bearing, key=lambda patch: (patch.source is Source.RAFTERS, patch.plan.area))
    lowest = min(_height(patch, main) for patch in bearing)
    layers = [patch for patch in shown if _height(patch, main) > lowest - OUT_OF_PLANE]
    bare = [patch for patch in patches if patch.source is Source.PURLINS and shown is not patches]
    plan = closed(shapely.union_all([patch.plan for patch in (*layers, *bare)]), JOINT_GAP)
    runs = frozenset().union(*(patch.runs for patch in patches))
    parts = np.concatenate([patch.parts for patch in layers])
    spanning = [
        p.parts
        for p in layers
        if p.source is main.source and _height(p, main) < lowest + OUT_OF_PLANE
    ]
    x, y, z = (main.point + lowest * main.normal).tolist()
    dx, dy = (-main.normal[:2] / main.normal[2]).tolist()
    face = Face(
        solid(_without_openings(plan)),
        (x, y, z),
        (dx, dy),
        _along(tops, runs, main.normal),
        min((patch.source for patch in layers), key=list(Source).index),
        float(max(_height(patch, main) + patch.depth for patch in layers) - lowest),
        frozenset(survey.scene.step_id[parts].tolist()),
    )
    return Surface(face, runs, np.concatenate([parts[:0], *spanning]))


def _height(patch: Patch, above: Patch) -> Mm:
    """Of one patch's middle over another's plane. Those of a bare roof count as one plane."""
    if patch.source is Source.PURLINS:
        return 0.0
    plan = shapely.get_coordinates(patch.plan.centroid)[0]
    level = patch.point[2] - (plan - patch.point[:2]) @ patch.normal[:2] / patch.normal[2]
    return float((np.append(plan, level) - above.point) @ above.normal)


def _without_openings(plan: Geometry) -> Geometry:
    """A rooflight or a dormer catches snow and wind as the roof does."""
    holes = (shapely.Polygon(ring) for polygon in polygons(plan) for ring in polygon.interiors)
    return shapely.union_all([plan, *(h for h in holes if grown(h, -WIDEST_OPENING / 2).is_empty)])


def _under_dormers(tops: Tops, surfaces: Sequence[Surface]) -> list[Surface]:
    """A face runs on beneath a dormer of any width, if one of its purlins does.

    The dormer stands on it. One that rises from the eaves does not, nor a wing that fills a notch.
    """
    plans = shapely.STRtree([surface.face.plan for surface in surfaces])
    found = []
    for own in surfaces:
        plan, runs = own.face.plan, np.array(sorted(own.runs), np.intp)
        for gap in polygons(solid(plan.convex_hull.difference(plan))) if len(runs) else ():
            if _foot(own.face, gap) < _foot(own.face, plan) + BARE_END * math.tan(own.face.pitch):
                continue
            over = [surfaces[i] for i in plans.query(gap, "intersects").tolist()]
            if gap.dwithin(plan.convex_hull.exterior, JOINT_GAP):
                over = [each for each in over if not each.runs or each.runs & own.runs]
            covered = gap.intersection(shapely.union_all([NOTHING, *(s.face.plan for s in over)]))
            purlins = shapely.linestrings(tops.ends(runs)[:, :, :2])
            crossing = shapely.length(shapely.intersection(purlins, grown(gap, -AT_PURLIN)))
            if covered.area > ROOFED_IN * gap.area and crossing.max() > BARE_END:
                own = replace(own, face=replace(own.face, plan=closed(own.face.plan | gap, 1.0)))
        found.append(own)
    return found


def _with_shed_dormers(
    tops: Tops, surfaces: Sequence[Surface]
) -> tuple[list[Surface], set[frozenset[int]]]:
    """The purlin at a dormer's upper end takes its share of the dormer, at the dormer's pitch.

    The pairs of a dormer and the face under it are given too.
    """
    found, stacked = list(surfaces), set()
    for pair in zip(*near_pairs([surface.face.plan for surface in surfaces], 0.0), strict=True):
        i, j = sorted(pair, key=lambda k: found[k].face.pitch)
        dormer, beneath = found[i], found[j]
        both = dormer.runs & beneath.runs
        if not is_shed_dormer(dormer.face, beneath.face):
            continue
        runs = np.array(sorted(beneath.runs), np.intp)
        purlins = tops.ends(runs)[:, :, :2]
        if parting := parted(dormer.face, beneath.face, purlins, np.isin(runs, list(both))):
            upper, own = replace(dormer.face, plan=parting.dormer), runs[parting.purlins].tolist()
            if dormer.runs and not both:  # its own purlin keeps all that it has
                stacked.add(frozenset((i, len(found))))
                i = len(found)
                found.append(dormer)
            found[i] = replace(dormer, face=upper, runs=frozenset(own), seams=parting.seam)
            found[j] = replace(beneath, face=replace(beneath.face, plan=parting.beneath))
            stacked.add(frozenset((i, j)))
    return found, stacked


def _foot(face: Face, plan: Geometry) -> Mm:
    return float(face.level(shapely.get_coordinates(plan)).min())


def _along(tops: Tops, runs: frozenset[int], normal: Array) -> tuple[float, float]:
    """The direction that most purlins have; without any, the level one."""
    some = np.array(sorted(runs), np.intp)
    along = np.array([normal[1], -normal[0]]) if np.hypot(*normal[:2]) > 1e-6 else np.eye(2)[0]
    if len(some):
        facing = _facings(tops.direction[some], np.diff(tops.x[some])[:, 0])
        along = tops.direction[some[np.bincount(facing).argmax()], :2]
    x, y = (along / np.hypot(*along)).tolist()
    return x, y


def _on_roofs(surfaces: list[Surface]) -> list[Surface]:
    """Those with purlins, and the sloping ones that meet them. The rest are floors."""
    surfaces = [s for s in surfaces if s.runs or np.hypot(*s.face.gradient) > 1 - IN_PLANE]
    surfaces = [s for s in surfaces if not s.face.plan.is_empty]
    surfaces = [s for s in surfaces if not _is_floor(s, surfaces)]
    if all(surface.runs for surface in surfaces):
        return surfaces
    label = components(len(surfaces), *find_seams([surface.face for surface in surfaces])[0])
    roofs = {label[i] for i, surface in enumerate(surfaces) if surface.runs}
    return [surface for i, surface in enumerate(surfaces) if label[i] in roofs]


def _is_floor(surface: Surface, surfaces: Sequence[Surface]) -> bool:
    """A level face under other roofs, which touches only purlins that have a slope to carry.

    So a storey's floor meets the eaves beam of a lean-to.
    """
    if surface.face.pitch > LEVEL or not surface.runs:
        return False
    sloping = [each for each in surfaces if each.face.pitch > LEVEL]
    if not surface.runs <= frozenset().union(*(each.runs for each in sloping)):
        return False
    plan, level = surface.face.plan, surface.face.point[2]
    over = [each.face.plan for each in sloping if _foot(each.face, each.face.plan) > level - SEAM]
    return bool(plan.intersection(shapely.union_all([NOTHING, *over])).area > ROOFED_IN * plan.area)


def _facets(surfaces: Sequence[Surface]) -> set[Surface]:
    """The narrow faces of a curved covering, of which most lie between two purlins.

    Its load goes from purlin to purlin all the same, as that of a roof which is not shown.
    """
    if all(surface.runs for surface in surfaces):
        return set()
    i, j = find_seams([surface.face for surface in surfaces])[0]
    normals = np.array([(*s.face.gradient, 1.0) for s in surfaces])
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    slight = dot(normals[i], normals[j]) > FACET
    curve = components(len(surfaces), i[slight], j[slight])
    between = np.bincount(curve, [not surface.runs for surface in surfaces])
    return {surface for surface, own in zip(surfaces, curve, strict=True) if between[own] >= 3}


def _bare_runs(tops: Tops, surfaces: Sequence[Surface]) -> Indices:
    """The purlins over which the model shows no roof, or not all along."""
    every = np.arange(len(tops))
    shown = grown(shapely.union_all([surface.face.plan for surface in surfaces]), JOINT_GAP / 2)
    lines = shapely.linestrings(tops.ends(every)[:, :, :2])
    shapely.prepare(shown)
    bare: Mask = ~np.isin(every, [run for surface in surfaces for run in surface.runs])
    for run in np.flatnonzero(~bare & ~shapely.contains(shown, lines)).tolist():
        covered = shapely.get_parts(shapely.intersection(lines[run], shown))
        beyond = shapely.length(shapely.get_parts(shapely.difference(lines[run], shown)))
        bare[run] = len(covered) > 1 or beyond.max(initial=0.0) > BARE_END
    return np.flatnonzero(bare & tops.roofed)
