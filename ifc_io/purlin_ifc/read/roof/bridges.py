"""The faces, carried on over the rooflights and gutters that lie between them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely import Geometry

from purlin_ifc.read.find.neighbours import OUT_OF_PLANE
from purlin_ifc.read.find.survey import Survey
from purlin_ifc.read.geometry.arrays import components, split
from purlin_ifc.read.roof.closures import Closure, Closures
from purlin_ifc.read.roof.faces import Surface
from purlin_ifc.read.roof.gaps import FLASHING, WIDEST_GUTTER, Gap, Sides, find_gaps, sides_of
from purlin_ifc.read.roof.patches import IN_PLANE, JOINT_GAP
from purlin_ifc.read.roof.plan import NOTHING, closed, grown, solid
from purlin_ifc.read.roof.records import Source
from purlin_ifc.read.roof.seams import BUILD_UP, PARALLEL_RATE
from purlin_ifc.read.roof.tops import Tops
from purlin_ifc.read.roof.walls import Wall

SLENDER = 2.0  # the length of a gutter or a cap, over its breadth
WITHIN = 0.8  # of such a strip, which lies on the faces or in a gap between them


def bridged(
    survey: Survey, tops: Tops, surfaces: Sequence[Surface], walls: Sequence[Wall]
) -> Iterator[list[Surface]]:
    """As they most likely are; then with the doubtful gaps all open, and with them all covered."""
    sides, closures = sides_of(survey.scene, walls), Closures(survey)
    strips = _strips(surfaces)
    firm = [each for each in surfaces if each not in strips]
    gaps = list(_judged(firm, sides, closures))
    if strips:
        plans = [each.face.plan for each in firm] + [
            g.plan() for g, c in gaps if c >= Closure.LIKELY
        ]
        roofed = shapely.STRtree(grown(np.array(plans, object), JOINT_GAP / 2))
        if faces := [each for each in strips if not _lies_within(each.face.plan, roofed)]:
            firm = [each for each in surfaces if each not in strips or each in faces]
            gaps = list(_judged(firm, sides, closures))
        firm = _with_their_elements(firm, [each for each in strips if each not in faces])
    found = {closure for _, closure in gaps}
    yield _carried_on(tops, firm, gaps, Closure.LIKELY)
    if Closure.LIKELY in found:
        yield _carried_on(tops, firm, gaps, Closure.COVERED)
    if Closure.POSSIBLE in found:
        yield _carried_on(tops, firm, gaps, Closure.POSSIBLE)


def _strips(surfaces: Sequence[Surface]) -> list[Surface]:
    """The narrow, low faces with no purlin of their own: gutters, caps, the facets of a vault."""
    narrow = [each for each in surfaces if _is_strip(each)]
    laid = frozenset().union(*(each.runs for each in surfaces if each not in narrow))
    return [each for each in narrow if each.runs <= laid]


def _is_strip(surface: Surface) -> bool:
    face = surface.face
    if face.source is not Source.COVERING or face.breadth > WIDEST_GUTTER:
        return False
    rise = np.ptp(face.level(shapely.get_coordinates(face.plan)))
    return bool(rise < BUILD_UP and face.plan.area > SLENDER * face.breadth**2)


def _lies_within(plan: Geometry, plans: shapely.STRtree) -> bool:
    near = shapely.union_all([NOTHING, *plans.geometries[plans.query(plan)]])
    return bool(plan.intersection(near).area > WITHIN * plan.area)


def _with_their_elements(firm: list[Surface], strips: Sequence[Surface]) -> list[Surface]:
    """A strip stays part of the roof, so that it is taken for no bearer and no obstruction."""
    firm, plans = list(firm), shapely.STRtree([each.face.plan for each in firm])
    for strip in strips:
        i = int(plans.nearest(strip.face.plan))
        face = replace(firm[i].face, step_ids=firm[i].face.step_ids | strip.face.step_ids)
        firm[i] = replace(firm[i], face=face)
    return firm


def _judged(
    surfaces: Sequence[Surface], sides: Sides, closures: Closures
) -> Iterator[tuple[Gap, Closure]]:
    """The gaps that may be covered. Where one is not sure to be, a wall in it still counts."""
    faces = [each.face for each in surfaces]
    gap: Gap | None
    for gap in find_gaps(faces, sides):
        while gap:
            closure = closures.of(gap, faces)
            if closure and gap.shares.any():
                yield gap, closure
            gap = gap.nearer if closure < Closure.COVERED else None


def _carried_on(
    tops: Tops, surfaces: Sequence[Surface], gaps: Sequence[tuple[Gap, Closure]], least: Closure
) -> list[Surface]:
    found, one = list(surfaces), []
    for gap, closure in gaps:
        own, plan = found[gap.face], gap.plan(gap.shares)
        if closure < Closure.COVERED:
            own = replace(own, unsure=own.unsure | plan)
        if closure >= least:
            whole = solid(closed(own.face.plan | plan, JOINT_GAP))
            own = replace(own, face=replace(own.face, plan=whole), bridged=own.bridged | plan)
        if closure >= least and gap.beyond is not None:
            other = surfaces[gap.beyond]
            one += [(gap.face, gap.beyond)] * _are_one(own, other, gap)
            if gap.crossed:
                own = replace(own, runs=own.runs | _nearer(tops, gap, own.runs, other.runs))
        found[gap.face] = own
    if not one:
        return found
    groups = split(components(len(found), *np.array(one, np.intp).T))
    return [_as_one([found[i] for i in group.tolist()]) for group in groups]


def _are_one(own: Surface, other: Surface, gap: Gap) -> bool:
    one, two = own.face, other.face
    parallel = np.hypot(*np.subtract(one.gradient, two.gradient)) < PARALLEL_RATE
    flush = np.abs(one.level(gap.edge) - two.level(gap.edge)).max() < OUT_OF_PLANE
    return bool(parallel and flush and abs(np.dot(one.along, two.along)) > IN_PLANE)


def _as_one(surfaces: list[Surface]) -> Surface:
    main = max(surfaces, key=lambda each: (each.face.source is not Source.PURLINS, each.face.area))
    if len(surfaces) == 1:
        return main
    plan = solid(closed(shapely.union_all([each.face.plan for each in surfaces]), JOINT_GAP))
    step_ids = frozenset().union(*(each.face.step_ids for each in surfaces))
    return replace(
        main,
        face=replace(main.face, plan=plan, step_ids=step_ids),
        runs=frozenset().union(*(each.runs for each in surfaces)),
        spanning=np.concatenate([each.spanning for each in surfaces]),
        bridged=shapely.union_all([each.bridged for each in surfaces]),
        unsure=shapely.union_all([each.unsure for each in surfaces]),
    )


def _nearer(tops: Tops, gap: Gap, own: frozenset[int], beyond: frozenset[int]) -> frozenset[int]:
    """The purlins across a gap that bear some of this side, as where the ridge is off centre."""
    far = np.array(sorted(beyond), np.intp)
    far = far[np.abs(tops.direction[far, :2] @ gap.axes[:, 0]) > IN_PLANE]
    if not (own and len(far)):
        return frozenset()
    points = shapely.points(gap.points(np.linspace(0.1, 0.9, 9), gap.shares.mean(keepdims=True)))
    here, there = (
        shapely.distance(points, shapely.linestrings(tops.ends(runs)[:, :, :2]))
        for runs in (np.array(sorted(own), np.intp), far)
    )
    nearer = there.min(axis=1) < here.min(axis=1) - 2 * FLASHING
    return frozenset(far[there.argmin(axis=1)[nearer]].tolist())
