"""Where faces meet: ridges, hips and valleys, and what one face leaves of another."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely import Geometry

from purlin_engine.loads.plan import STEPS, WIDEST_FLOOR
from purlin_engine.units import Array, Indices, Mm
from purlin_ifc.read.find.neighbours import OUT_OF_PLANE
from purlin_ifc.read.roof.patches import IN_PLANE
from purlin_ifc.read.roof.plan import NOTHING, SLIVER, closed, grown, hull, polygons, solid
from purlin_ifc.read.roof.records import Face, Source

SEAM: Mm = 400.0  # on each side of a ridge or a hip, where the coverings gape or run through
BUILD_UP: Mm = 700.0  # from the underside of the rafters to the top layer of one roof
PARALLEL_RATE = float(np.sqrt(2 * (1 - IN_PLANE)))  # between the gradients of parallel planes


def near_pairs(plans: Array | Sequence[Geometry], gap: Mm) -> tuple[Indices, Indices]:
    """The pairs of polygons that are no further apart, each once."""
    i, j = shapely.STRtree(plans).query(np.array(plans, object), predicate="dwithin", distance=gap)
    return i[i < j], j[i < j]


def fitted(
    faces: Sequence[Face], runs: Sequence[frozenset[int]], settled: Container[frozenset[int]]
) -> list[Face]:
    """The faces cut to each other, and without what lies twice. `runs` has each one's purlins.

    Where two overlap, the larger one with purlins keeps the place, unless both have their own.
    The pairs that are `settled` stay as they are.
    """
    order = sorted(range(len(faces)), key=lambda i: (not runs[i], -round(faces[i].plan.area, -3)))
    pairs = sorted(zip(*near_pairs([faces[i].plan for i in order], SEAM), strict=True))
    found = list(faces)
    for i, j in ((order[i], order[j]) for i, j in pairs):
        if frozenset((i, j)) in settled:
            continue
        if not runs[j]:  # a dormer counts as the roof that runs through beneath it
            found[j] = _less(found[j], [found[i].plan])
        one, other = _mitred(found[i], found[j])
        one_purlin = runs[i] & runs[j]  # which cannot lie under two roofs at once
        both = polygons(one.plan.intersection(other.plan))
        twice = [plan for plan in both if one_purlin or _gap(one, other, plan) < BUILD_UP]
        found[i], found[j] = one, _less(other, twice)
    return found


def _less(face: Face, plans: Sequence[Geometry]) -> Face:
    if not plans:
        return face
    return replace(face, plan=solid(face.plan.difference(shapely.union_all(plans))))


def _gap(one: Face, other: Face, over: Geometry) -> Mm:
    """The greatest height between two planes over a polygon."""
    corners = shapely.get_coordinates(over)
    return float(np.abs(one.level(corners) - other.level(corners)).max())


def _mitred(one: Face, other: Face) -> tuple[Face, Face]:
    """Two faces that end on the line in which their planes meet, where both come near to it."""
    near = grown(one.plan, SEAM).intersection(grown(other.plan, SEAM))
    steeper = np.subtract(one.gradient, other.gradient)
    if near.is_empty or (rate := np.hypot(*steeper)) < PARALLEL_RATE:
        return one, other
    way, middle = steeper / rate, shapely.get_coordinates(near.centroid)[0]
    on_line = middle - way * (one.level(middle) - other.level(middle)) / rate
    along = np.array([way[1], -way[0]]) * near.length

    def band(start: Mm, end: Mm) -> Geometry:
        return hull(
            np.array([on_line + d * way + k * along for d in (start, end) for k in (-1, 1)])
        )

    # An edge that is only assumed may stick out further than one that was modelled.
    reach = near.length if Source.PURLINS in (one.source, other.source) else SEAM
    either, both = one.plan.union(other.plan), one.plan.intersection(other.plan)
    gaps = closed(either, 2 * SEAM).difference(either).intersection(near)
    zone = grown(solid(both.union(gaps)), SLIVER / 10).intersection(band(-reach, reach))
    if zone.is_empty or np.ptp(shapely.get_coordinates(zone) @ (way[1], -way[0])) < SEAM:
        return one, other  # they meet in a point
    around = grown(zone, SEAM)
    leans = [
        face.plan.intersection(around).intersection(band(0, near.length)).area / size > 0.5
        for face in (one, other)
        if (size := face.plan.intersection(around).area)
    ]
    if set(leans) != {True, False}:
        return one, other
    ahead = band(0, near.length)
    shares = {True: zone.intersection(ahead), False: zone.difference(ahead)}
    one, other = (
        replace(face, plan=solid(face.plan.union(zone).difference(shares[not lean])))
        for face, lean in zip((one, other), leans, strict=True)
    )
    return one, other


def find_seams(faces: Sequence[Face]) -> tuple[Indices, list[Geometry]]:
    """The pairs of faces that meet, and for each face where any other does."""
    pairs, seams = [], [[NOTHING] for _ in faces]
    for i, j in zip(*near_pairs([face.plan for face in faces], SEAM), strict=True):
        for seam in _meetings(faces[i], faces[j]):
            pairs.append((i, j))
            seams[i].append(seam)
            seams[j].append(seam)
    return np.array(pairs, np.intp).reshape(-1, 2).T, [shapely.union_all(s) for s in seams]


def stepped_valleys(faces: Sequence[Face]) -> Indices:
    """The pairs that form a valley with a step in it, as unequal eaves or a sunk gutter do."""
    pairs = zip(*near_pairs([face.plan for face in faces], SEAM), strict=True)
    found = [(i, j) for i, j in pairs if _form_a_valley(faces[i], faces[j])]
    return np.array(found, np.intp).reshape(-1, 2).T


def _form_a_valley(one: Face, other: Face) -> bool:
    if np.dot(one.gradient, other.gradient) > PARALLEL_RATE**2:
        return False
    near = grown(one.plan, SEAM / 2).intersection(grown(other.plan, SEAM / 2))
    corners = shapely.get_coordinates(near)
    if not len(corners) or np.abs(one.level(corners) - other.level(corners)).min() > STEPS[1]:
        return False
    return all(
        face.level(corners).max() < face.level(np.array(face.plan.centroid.coords[0]))
        if np.hypot(*face.gradient) > PARALLEL_RATE
        else face.breadth <= WIDEST_FLOOR
        for face in (one, other)
    )


def _meetings(one: Face, other: Face) -> Iterator[Geometry]:
    """Faces meet where they are near in plan, and their planes cross or nearly do."""
    near = grown(one.plan, SEAM / 2).intersection(grown(other.plan, SEAM / 2))
    for part in polygons(near):
        corners = shapely.get_coordinates(part)
        heights = one.level(corners) - other.level(corners)
        if heights.min() < OUT_OF_PLANE and heights.max() > -OUT_OF_PLANE:
            yield part
