"""Each roof as snow and wind meet it, in axes of its own, and each line's place in it."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice, pairwise

import numpy as np
import shapely

from purlin_engine.loads import roof as engine
from purlin_engine.loads.en1991.figures import FLAT_PITCH
from purlin_engine.loads.plan import (
    PROBE,
    Area,
    Plan,
    common,
    dot,
    joint,
    left,
    plan_of,
    polygon,
    polygons,
)
from purlin_engine.loads.roof import Outline, Place, Roof, RoofKind
from purlin_engine.units import Array, Mm, Radian
from purlin_ifc.read.geometry.arrays import components, split
from purlin_ifc.read.records import Line
from purlin_ifc.read.roof.obstructions import AROUND, UPSTAND, Top, obstructions
from purlin_ifc.read.roof.plan import axes_along, closed, grown, hull
from purlin_ifc.read.roof.records import Face, RoofArea, Source, Strip
from purlin_ifc.read.roof.roof_plan import RoofPlan
from purlin_ifc.read.roof.walls import (
    DEEPEST_OVERHANG,
    Wall,
    find_blocks,
    overhangs,
    wall_tree,
)
from purlin_ifc.read.scene.fixtures import BROAD, THICKEST, UPRIGHT
from purlin_ifc.read.scene.parts import Kind, Scene
from purlin_ifc.read.systems.rounding import NUDGE, angle, mm

RECTANGULAR = 0.97  # of its box, which the plan of a rectangular roof fills
STRAIGHT: Mm = 30.0  # a corner that stands out less from an edge is none
COURTYARD: Mm = 3000.0  # a narrower hole in a roof is a chimney or a rooflight
LOWEST_ROOF: Mm = 2000.0  # if nothing reaches further down, the model has only the roof
LONE_WIDTH: Mm = 1000.0  # over which the drifts on a line with no strip are measured


@dataclass(frozen=True, eq=False)
class Surroundings:
    """All that may stand above a roof or under it, in the world's axes."""

    scene: Scene
    walls: Sequence[Wall]
    wall_tree: shapely.STRtree
    tops: Sequence[tuple[Top, Face | None]]  # each with the face that it is, if it is one
    top_tree: shapely.STRtree
    highest: Array  # the level of each top
    blocks: Sequence[tuple[Wall, ...]]  # the sides of each
    block_tree: shapely.STRtree


def place_lines(
    scenes: Sequence[Scene], lines: Sequence[Line], roofs: Sequence[RoofArea], walls: Sequence[Wall]
) -> tuple[tuple[Line, ...], tuple[RoofPlan, ...]]:
    """The lines, each with its place, and the plans of the roofs that have lines.

    The first of the scenes is that of the structure.
    """
    around = _surroundings(scenes, roofs, walls)
    plans = {roof.id: plan for roof in roofs if roof.lines and (plan := _plan_if_any(roof, around))}
    on_roof: dict[str | None, list[Line]] = defaultdict(list)
    for line in lines:
        on_roof[line.roof if line.strips else None].append(line)
    places = {line.id: _lone(line, around) for line in on_roof[None]}
    for name, plan in plans.items():
        places |= _places(on_roof[name], plan)
    placed = (replace(line, place=places.get(line.id)) for line in lines)
    return tuple(placed), tuple(plans.values())


def _surroundings(
    scenes: Sequence[Scene], roofs: Sequence[RoofArea], walls: Sequence[Wall]
) -> Surroundings:
    faces = [face for roof in roofs for face in roof.faces]
    covers = frozenset().union(*(face.step_ids for face in faces))
    slabs = (top for scene in scenes for top in _slabs(scene, covers))
    tops = [*((_top_of(f), f) for f in faces), *((top, None) for top in slabs)]
    blocks = [block for scene in scenes for block in find_blocks(scene)]
    return Surroundings(
        scenes[0],
        walls,
        wall_tree(walls),
        tops,
        shapely.STRtree([top.area for top, _ in tops]),
        np.array([_levels(top).max() for top, _ in tops]),
        [sides for _, sides in blocks],
        shapely.STRtree([plan for plan, _ in blocks]),
    )


def _plan_if_any(area: RoofArea, around: Surroundings) -> RoofPlan | None:
    """Polygons that cannot be cut leave a roof's lines without a place, which site loads need."""
    try:
        return _roof_plan(area, around) if area.faces else None
    except shapely.errors.GEOSException:
        return None


def _lone(line: Line, around: Surroundings) -> Place | None:
    """A line with no roof in the model still has a height, and may lie beside a taller part."""
    if line.problem or not (line.purlin and line.origin and line.axis):
        return None
    x, y, z = line.origin
    along = axes_along(line.axis[:2])[:, 0]
    ends = shapely.LineString([(x, y), (x, y) + line.purlin.length * along])
    top = x, y, z + line.purlin.pieces[0].section.h / 2
    strip = ends.buffer(LONE_WIDTH / 2, cap_style="flat")
    face = Face(strip, top, (0.0, 0.0), tuple(along), Source.PURLINS)
    plan = _plan_if_any(RoofArea("", (), (face,), (), (), 0.0, 0.0), around)
    if not plan:
        return None
    place = _places([replace(line, strips=(Strip(face, strip),))], plan)[line.id]
    unknown = Roof(
        RoofKind.OTHER, plan.roof.length, LONE_WIDTH, plan.roof.height, (line.purlin.pitch,)
    )
    return replace(place, roof=replace(unknown, obstructions=plan.roof.obstructions), strips=())


def _places(lines: Sequence[Line], plan: RoofPlan) -> dict[str, Place]:
    strips = [strip for line in lines for strip in line.strips]
    areas = shapely.transform(np.array([strip.plan for strip in strips], object), plan.in_plan)
    faces = defaultdict(list)
    for i, source in enumerate(plan.sources):
        faces[source].append(i)
    own = iter(
        engine.Strip(_face_under(outlines, faces[strip.face], plan.roof), outlines)
        for strip, outlines in zip(strips, _outlines(areas), strict=True)
    )
    return {line.id: _place(line, plan, tuple(islice(own, len(line.strips)))) for line in lines}


def _face_under(outlines: Sequence[Outline], faces: list[int], roof: Roof) -> int:
    """A face of the model may lie in several pieces. -1 where it has left none."""
    if len(faces) < 2:
        return faces[0] if faces else -1
    strip = joint(map(polygon, outlines))
    return max(faces, key=lambda i: common(polygon(roof.faces[i].outline), strip).area)


def _place(line: Line, plan: RoofPlan, strips: tuple[engine.Strip, ...]) -> Place:
    assert line.origin and line.axis  # a line that has a strip is measured
    u, v = (line.axis[:2] @ plan.axes).tolist()
    turn = angle((math.atan2(v, u) + math.pi / 4) % math.pi - math.pi / 4)
    along = math.cos(turn), math.sin(turn)
    x, y = plan.in_plan(np.array(line.origin[:2])).tolist()
    bands = []
    for strip in strips:
        corners = [corner for outline in strip.outlines for corner in outline[0]] or [(x, y)]
        offsets = [dot(corner, left(along)) for corner in corners]
        bands.append((mm(min(offsets)), mm(max(offsets))))
    direction = 1 if dot((u, v), along) > 0 else -1
    return Place(plan.roof, mm(dot((x, y), along)), direction, tuple(bands), strips, turn)


def _roof_plan(area: RoofArea, around: Surroundings) -> RoofPlan:
    axes = _axes(area.faces)
    corners = shapely.get_coordinates([face.plan for face in area.faces]) @ axes
    low = min(_levels(_underside(face)).min() for face in area.faces)
    x, y = (axes @ corners.min(axis=0)).tolist()
    origin = x, y, float(low)
    length, width = map(mm, np.ptp(corners, axis=0))
    frame = RoofPlan(area.id, Roof(RoofKind.OTHER, length, width, None, ()), origin, axes, ())
    pairs = sorted(_faces(area, frame), key=lambda pair: [p[::-1] for p in pair[0].outline[0]])
    roof = replace(frame.roof, faces=tuple(face for face, _ in pairs))
    frame = replace(frame, roof=roof, sources=tuple(source for _, source in pairs))
    plan = plan_of(roof)
    if not plan:
        return frame
    outline = shapely.union_all([face.plan for face in area.faces])
    near = around.wall_tree.query(outline, "dwithin", DEEPEST_OVERHANG)
    walls = [_wall_in(frame, around.walls[i]) for i in sorted(near.tolist())]
    eaves, walled = overhangs(plan, roof.faces, walls)
    walls += [_wall_in(frame, side) for side in _standing_on(outline, around)]
    above = obstructions(_parts(plan, frame), list(_higher(area, frame, around, outline)), walls)
    height = _height(around.scene, outline, max(map(_highest, area.faces)))
    roof = replace(roof, height=height, obstructions=above, overhangs=eaves, walled=walled)
    return replace(frame, roof=_with_kind(roof, plan))


def _axes(faces: Sequence[Face]) -> Array:
    """u and v as columns. u follows the purlins of most of the roof, which rises along v."""
    areas = np.array([face.plan.area for face in faces])
    along = np.array([face.along for face in faces])
    support = (np.abs(along @ along.T) > 0.999) @ areas
    u = along[support.round(-4).argmax()]
    v = np.array([-u[1], u[0]])
    rise = areas @ np.array([face.gradient for face in faces]) @ v / areas.sum()
    sense = np.sign(round(rise, 3)) or np.sign(round(u @ (1, 1e-3), 6))
    return np.column_stack([u * sense, v * sense])


def _underside(face: Face) -> Top:
    """Where faces meet, their undersides do, however thick or steep they are."""
    return Top(face.plan, float(face.level(np.zeros(2))), face.gradient)


def _top_of(face: Face) -> Top:
    under = _underside(face)
    return replace(under, level=under.level + _thickness(face))


def _thickness(face: Face) -> Mm:
    return face.depth / math.cos(face.pitch)


def _highest(face: Face) -> Mm:
    return float(_levels(_top_of(face)).max())


def _levels(top: Top) -> Array:
    return np.asarray(shapely.get_coordinates(top.area) @ top.rise + top.level)


def _top_in(frame: RoofPlan, top: Top) -> Top:
    level = top.level + np.dot(top.rise, frame.origin[:2]) - frame.origin[2]
    u, v = (top.rise @ frame.axes).tolist()
    return replace(top, area=shapely.transform(top.area, frame.in_plan), level=level, rise=(u, v))


def _wall_in(frame: RoofPlan, wall: Wall) -> Wall:
    top = np.column_stack([frame.in_plan(wall.top[:, :2]), wall.top[:, 2] - frame.origin[2]])
    return replace(wall, top=top, foot=wall.foot - frame.origin[2])


def _faces(area: RoofArea, frame: RoofPlan) -> Iterator[tuple[engine.Face, Face]]:
    """Each polygon of each face, without the slits and holes that the wind does not mind."""
    for face in area.faces:
        top = _top_in(frame, _underside(face))
        u, v = (round(each, 5) + 0.0 for each in top.rise)
        for rim, *holes in _outlines([closed(top.area, 2 * PROBE).simplify(STRAIGHT)])[0]:
            courts = (
                hole for hole in holes if not grown(polygon((hole,)), -COURTYARD / 2).is_empty
            )
            yield engine.Face((rim, *courts), mm(top.level), (u, v)), face


def _outlines(areas: Sequence[Area] | Array) -> list[tuple[Outline, ...]]:
    """The polygons of each area, rounded, and the same wherever their rings start."""
    valid = shapely.make_valid(shapely.transform(areas, lambda points: points + NUDGE))
    for i in np.flatnonzero(shapely.get_type_id(valid) == shapely.GeometryType.GEOMETRYCOLLECTION):
        valid[i] = shapely.MultiPolygon(polygons(valid[i]))
    tidy = shapely.normalize(shapely.simplify(shapely.set_precision(valid, 1.0), 0.0))
    parts, owners = shapely.get_parts(tidy, return_index=True)
    rings, holders = shapely.get_rings(parts, return_index=True)
    corners = [(u + 0.0, v + 0.0) for u, v in shapely.get_coordinates(rings).tolist()]
    ends = np.r_[0, shapely.get_num_coordinates(rings).cumsum()].tolist()
    found: list[dict[int, Outline]] = [{} for _ in areas]
    for part, (start, end) in zip(holders.tolist(), pairwise(ends), strict=True):
        own = found[owners[part]]
        own[part] = (*own.get(part, ()), tuple(corners[start : end - 1]))
    return [tuple(own.values()) for own in found]


def _parts(plan: Plan, frame: RoofPlan) -> list[list[Top]]:
    """The faces that go on into each other without a step."""
    pairs = [(s.index, far.index) for s in plan.slopes for e, far in plan.joined(s) if not e.gap]
    labels = components(len(plan.slopes), *np.array(pairs, np.intp).reshape(-1, 2).T)
    tops = [
        Top(slope.area, face.level + _thickness(source), face.rise, face=slope.index)
        for slope, face, source in zip(plan.slopes, frame.roof.faces, frame.sources, strict=True)
    ]
    return [[tops[i] for i in group.tolist()] for group in split(labels)]


def _slabs(scene: Scene, covers: frozenset[int]) -> Iterator[Top]:
    """The tops of the slabs, sheets and blocks that belong to no face."""
    size = 2 * scene.half
    block = size[:, 2] >= THICKEST
    lying = (size[:, 1] > BROAD) & (np.abs(scene.axes[:, 2, 2]) >= UPRIGHT)
    kept = (block | lying) & (scene.kind != Kind.FITTING)
    for part in np.flatnonzero(kept & ~np.isin(scene.step_id, list(covers))).tolist():
        points = scene.in_world(scene.points(part))
        upward = np.abs(scene.axes[part, 2]).argmax() if block[part] else 2
        normal = scene.turn @ scene.axes[part, :, upward]
        rise = -normal[:2] / normal[2]
        level = float((points[:, 2] - points[:, :2] @ rise).max())
        area = hull(points)
        if area.area > BROAD**2:
            yield Top(area, level, (rise[0], rise[1]), bool(scene.boxy[part] or not block[part]))


def _higher(area: RoofArea, frame: RoofPlan, around: Surroundings, outline: Area) -> Iterator[Top]:
    """The tops of the buildings that adjoin a roof, if they reach above its lowest point.

    A slab over the roof itself is one of its layers.
    """
    seen = set(np.flatnonzero(around.highest <= frame.origin[2] + UPSTAND).tolist())
    front = [outline]
    while front:
        found = set(around.top_tree.query(front, "dwithin", AROUND)[1].tolist()) - seen
        seen |= found
        tops = [
            top
            for top, face in (around.tops[i] for i in sorted(found))
            if (face not in area.faces if face else not outline.contains(top.area.centroid))
        ]
        yield from (_top_in(frame, top) for top in tops)
        front = [top.area for top in tops]


def _standing_on(outline: Area, around: Surroundings) -> Iterator[Wall]:
    """The sides of the blocks within a roof. A large one is the building's own bulk."""
    for i in sorted(around.block_tree.query(outline).tolist()):
        plan = around.block_tree.geometries[i]
        if outline.contains(plan.centroid) and plan.area < outline.area / 2:
            yield from around.blocks[i]


def _height(scene: Scene, outline: Area, top: Mm) -> Mm | None:
    """Above the lowest foot of a column or a wall, which a basement makes too great."""
    corners = (shapely.get_coordinates(outline) - scene.origin[:2]) @ scene.turn[:2, :2]
    near = (scene.high[:, :2] >= corners.min(axis=0) - AROUND).all(axis=1)
    near &= (scene.low[:, :2] <= corners.max(axis=0) + AROUND).all(axis=1)
    standing = near & np.isin(scene.kind, (Kind.COLUMN, Kind.WALL))
    if not standing.any():
        standing = near & (np.abs(scene.axes[:, 2, 0]) > 0.9)
    foot = scene.low[standing, 2].min(initial=top)
    return float(round(top - foot + NUDGE, -1)) if top - foot > LOWEST_ROOF else None


def _with_kind(roof: Roof, plan: Plan) -> Roof:
    """The name of its shape. The loads follow from the faces, whatever it is."""
    slopes: list[Radian] = [angle(math.atan(face.rise[1])) for face in roof.faces]
    pitches = tuple(angle(slope.pitch) for slope in plan.slopes)
    valleys = any(e.bend < 0 < min(e.inside, e.outside) for s in plan.slopes for e in s.edges)
    roof = replace(roof, pitches=pitches, valleys=valleys)
    if plan.area.area < RECTANGULAR * roof.length * roof.width:
        return roof
    if math.degrees(max(pitches)) < FLAT_PITCH - 0.01:
        return replace(roof, kind=RoofKind.FLAT)
    if len(slopes) == 1:
        return replace(roof, kind=RoofKind.MONOPITCH)
    if len(slopes) == 2 and slopes[0] * slopes[1] < 0:
        ridge = max(v for _, v in roof.faces[0].outline[0])
        return replace(roof, kind=RoofKind.DUOPITCH, pitches=(slopes[0], -slopes[1]), ridge=ridge)
    return roof
