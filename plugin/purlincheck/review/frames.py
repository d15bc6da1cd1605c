"""What the purlins put on each frame, by load case and without factors."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np

from purlin_engine.loads.cases import LoadCase
from purlin_engine.units import KN, Array, Mm
from purlin_ifc.read.geometry.arrays import components
from purlincheck.results import FrameRecord, PurlinForces, SupportForces, Triple
from purlincheck.results.from_engine import metres
from purlincheck.solving.model_lines import CheckedLine
from purlincheck.solving.once import Solution

SAME_FRAME: Mm = 200.0  # along the purlins, between supports that stand in one plane
PARALLEL = math.cos(math.radians(2))
DIGITS = 3  # of a kN


@dataclass(frozen=True, eq=False)
class _Seat:
    """Where one line bears on something."""

    line: CheckedLine
    number: int  # among its reactions: the supports, and then the walls that it lies on
    element: tuple[int, str | None] | None
    point: list[Mm]
    shown: Triple  # the same in m

    def along(self, direction: Sequence[float]) -> Mm:
        """In plan."""
        return self.point[0] * direction[0] + self.point[1] * direction[1]


def frame_records(lines: Sequence[CheckedLine]) -> list[FrameRecord]:
    """A frame is all that bears purlins in one upright plane of a roof, or is one element."""
    seats = [seat for line in lines for seat in _seats(line)]
    links = np.array(list(_links(seats)), dtype=np.intp).reshape(-1, 2)
    frames = defaultdict(list)
    for seat, frame in zip(seats, components(len(seats), *links.T).tolist(), strict=True):
        frames[frame].append(seat)
    forces, across = cache(_forces), cache(_across)
    records = []
    for number, own in enumerate(frames.values(), 1):
        level = across(own[0].line)
        direction = (level if tuple(level.round(3)) > (0, 0) else -level).tolist()
        own.sort(key=lambda seat: seat.along(direction))
        purlins, missing = [], []
        for seat in own:
            if not seat.line.solution.result.reactions:
                missing.append(seat.line.record.id)
                continue
            facing = round(float(across(seat.line) @ direction), 4)
            purlins.append(
                PurlinForces(
                    line=seat.line.record.id,
                    support_id=seat.element[0] if seat.element else None,
                    support_file=seat.element[1] if seat.element else None,
                    point_m=seat.shown,
                    along_m=metres(round(seat.along(direction) - own[0].along(direction))),
                    forces=forces(seat.line.solution, facing)[seat.number],
                )
            )
        dx, dy = (np.round(direction, 6) + 0.0).tolist()
        records.append(
            FrameRecord.model_construct(
                id=f"F{number}", direction=(dx, dy), purlins=purlins, missing=missing
            )
        )
    return records


def _seats(line: CheckedLine) -> Iterator[_Seat]:
    source, purlin = line.source, line.solution.purlin
    if not (purlin and source.origin and source.axis and source.across):
        return
    places = [s.x for s in purlin.supports] + [(bed.start + bed.end) / 2 for bed in purlin.beds]
    points = np.array(source.origin) + np.outer(places, np.array(source.axis))
    elements = list(zip(source.support_ids, source.support_files, strict=True))
    for number, (point, (x, y, z)) in enumerate(
        zip(points.tolist(), points.round(1).tolist(), strict=True)
    ):
        element = elements[number] if number < len(elements) else None
        yield _Seat(line, number, element, point, (metres(x), metres(y), metres(z)))


def _across(line: CheckedLine) -> Array:
    """The level unit vector towards the section's y."""
    level = np.array(line.source.across)[:2]
    return np.asarray(level / max(float(np.linalg.norm(level)), 1e-12))


def _links(seats: Sequence[_Seat]) -> Iterator[tuple[int, int]]:
    """Pairs of seats on one frame. Each wall under a purlin stands alone."""
    first: dict[Hashable, int] = {}
    ways: dict[str | None, list[list[float]]] = defaultdict(list)
    way_of: dict[CheckedLine, tuple[int, list[float]]] = {}
    planes: dict[Hashable, list[tuple[Mm, int]]] = defaultdict(list)
    for i, seat in enumerate(seats):
        if seat.element is None:
            continue
        yield first.setdefault(seat.element, i), i
        roof = seat.line.source.roof
        if seat.line not in way_of:
            level = _across(seat.line)[::-1] * (1, -1)
            known = (way for way in enumerate(ways[roof]) if abs(level @ way[1]) > PARALLEL)
            way_of[seat.line] = next(known, (len(ways[roof]), level.tolist()))
            ways[roof] += [level.tolist()] * (way_of[seat.line][0] == len(ways[roof]))
        way, axis = way_of[seat.line]
        planes[roof, way].append((seat.along(axis), i))
    for own in planes.values():
        yield from ((i, j) for (a, i), (b, j) in pairwise(sorted(own)) if b - a < SAME_FRAME)


def _forces(solution: Solution, facing: float) -> list[SupportForces]:
    """For each support of a line whose y has this level part along the frame."""
    purlin, loading, reactions = solution.purlin, solution.loading, solution.result.reactions
    assert purlin
    assert loading
    cases = loading.cases
    table = np.array([(r.x, r.normal, r.lateral) for r in reactions]).reshape(len(cases), -1, 3)
    x, normal, lateral = table[0, :, 0], table[..., 1], table[..., 2]
    # What the sheeting or the rods take goes to the frames by the length of purlin nearest each.
    order = x.argsort()
    edges = np.concatenate([[0.0], (x[order][1:] + x[order][:-1]) / 2, [purlin.length]])
    shares = (np.diff(edges) / purlin.length)[order.argsort()]
    rest = np.array([_along_slope(case) for case in cases]) - lateral.sum(axis=1)
    indirect = rest[:, None] * shares
    cos, sin, sideways = math.cos(purlin.tilt), math.sin(purlin.tilt), lateral + indirect
    vertical, horizontal = normal * cos + sideways * sin, (sideways * cos - normal * sin) * facing
    columns = (np.array([vertical, horizontal, normal, lateral, indirect]) / KN).round(DIGITS) + 0.0
    names, actions = [case.name for case in cases], [case.action for case in cases]
    return [
        SupportForces.model_construct(
            cases=names,
            actions=actions,
            vertical_kn=v,
            horizontal_kn=h,
            normal_kn=n,
            lateral_kn=q,
            indirect_kn=i,
        )
        for v, h, n, q, i in columns.transpose(2, 0, 1).tolist()
    ]


def _along_slope(case: LoadCase) -> float:
    spread = sum(sum(load.q_y) / 2 * (load.end - load.start) for load in case.line_loads)
    return spread + sum(load.p_y for load in case.point_loads)
