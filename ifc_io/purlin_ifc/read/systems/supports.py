"""The supports and beds of a row of purlins, from the bearings of its bars.

In the sentences of the rules, "it" is the support.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from purlin_engine.sections.section import Shape
from purlin_engine.units import Array, Indices, Mm
from purlin_ifc.read.find.contacts import STEEPEST_ROOF, THINNEST_WALL, TOUCH, Role
from purlin_ifc.read.find.facts import kinds_of
from purlin_ifc.read.find.hung import Hangs
from purlin_ifc.read.find.rule import Rule, rule
from purlin_ifc.read.find.survey import Survey
from purlin_ifc.read.geometry.arrays import Mask
from purlin_ifc.read.scene.parts import Kind
from purlin_ifc.read.systems.wall_marks import WallMarks, read_wall_marks

ONE_SUPPORT: Mm = 120.0  # bearings closer than this, as the two angles of a chord, are one
OUTWEIGHED: Mm = 600.0  # a doubtful bearing this near to a better one is passed over
HIP_OVERHANG: Mm = 1000.0  # from a hip or a valley rafter to the end of the row
WIDEST_BEARING: Mm = 600.0  # on anything wider, the span ends within the bearing
WHOLE_BAY = 0.75  # of the next span: nobody builds a longer cantilever
BRIDGING = 0.75  # of the rafters' depth: a slighter beam between them hangs from the purlins
ROLLED = (Shape.I, Shape.U, Shape.HOLLOW)
BED_GAP: Mm = 320.0  # between walls that make one bed

LOOSE = "It is taken to bear on {}, which is light or lies a little way beneath it."
BUTTS_WALL = "It is taken to be fixed to the wall {}, against which it ends."
INNER_WALL = "The wall {} is taken to bear it."
THIN_WALL = (
    "The wall {} is taken to bear it, though it is as thin as a partition. "
    "Mark whether it is load-bearing."
)
GIRDER = "It lies along the steel beam {}, which is taken to bear it, and is not checked."
UNUSED_WALL = "The wall {} is not taken to bear it."
UNUSED_BEAM = (
    "{} is not taken to bear it: it is too light or too far off, or hangs from it. "
    "The weight of what hangs counts only if you give it."
)
UNUSED_BEAMS = (
    "{} and {} more are not taken to bear it: they are too light or too far off, or hang from it. "
    "The weight of what hangs counts only if you give it."
)
MAY_BEAR = (
    "It may also bear on {}, which is lighter or shorter than the rafters and may hang from it. "
    "If that is a rafter, model what bears it."
)
UNBORNE = (
    "{} is taken to bear it, though it is unlike the rafters and nothing is shown to bear it. "
    "If it hangs from the purlins, leave it out of the model."
)
LISTED = 3  # of those, one by one


@dataclass(frozen=True, slots=True, eq=False)
class Seat:
    """A support of a row. x runs along the row."""

    start: Mm
    end: Mm
    step_id: int
    depth: Mm  # of its section
    role: int
    firm: bool
    hangs: int
    may_bear: bool
    hip: bool
    butts: bool
    cleat: bool
    mutual: bool  # a purlin that this one seems to bear in turn
    trims: bool  # a trimmer, at which the purlin is cut for an opening
    bars: frozenset[int]
    contacts: tuple[int, ...]  # more than one where close bearings were merged

    @property
    def rank(self) -> tuple[bool, bool, bool, int]:
        """The lowest is the best: a firm beam beneath goes before a post or a wall."""
        return not self.firm, self.butts, self.hip, self.role


class PassedOver(NamedTuple):
    seat: Seat
    rule: Rule[..., Any]


class Stretch(NamedTuple):
    """Where a bar lies on a wall, on concrete or on a steel beam."""

    start: Mm
    end: Mm
    step_id: int


class Borne(NamedTuple):
    """What a line bears on."""

    seats: list[Seat]
    beds: list[tuple[Mm, Mm]]
    assumptions: list[str]
    warnings: list[str]
    passed_over: list[PassedOver]
    understated: str | None  # why it may have more supports


@dataclass(frozen=True, eq=False)
class Supports:
    """The bearings and beds of all bars, ready to be gathered row by row."""

    survey: Survey
    seats: Mapping[int, Sequence[Seat]]  # by bar
    beds: Mapping[int, Sequence[Stretch]]
    walls: WallMarks
    girders: Set[int]  # the steel beams among the beds

    def of_row(
        self, bars: Sequence[int], start: Mm, end: Mm
    ) -> tuple[list[Seat], list[PassedOver]]:
        """The candidates for supports, in order, with those that are close together merged."""
        seats = sorted((s for bar in bars for s in self.seats.get(bar, ())), key=lambda s: s.start)
        seats, braces = _without(seats, brace_in_span, start, end)
        seats, corners = _without(seats, meets_at_corner, any(bar in self.beds for bar in bars))
        merged: list[Seat] = []
        for seat in seats:
            if merged and seat.start < merged[-1].end + ONE_SUPPORT:
                merged[-1] = _merged(merged[-1], seat)
            else:
                merged.append(seat)
        seats, outweighed = _without(merged, beside_better_support)
        return seats, braces + corners + outweighed

    def of_line(self, seats: list[Seat], bars: list[int], thin: bool) -> Borne:
        """The supports and beds that count, and the assumptions and warnings that go with them."""
        frames = [seat for seat in seats if seat.firm and seat.role != Role.WALL]
        along = [bed for bar in bars for bed in self.beds.get(bar, ())]
        sound = [bed for bed in along if bed.step_id not in self.walls.idle]
        lain_on = sound if sound or len(seats) >= 2 else along
        beds = [
            (start, end)
            for start, end in _joined(bed[:2] for bed in lain_on)
            if sum(start - TOUCH < s.end and s.start < end + TOUCH for s in frames) < 2
        ]
        seats, bedded = _without(seats, within_bed, beds)
        has_better = beds or sum(seat.firm for seat in seats) >= 2
        seats, beams = _without(seats, not_needed if has_better else bridging)
        seats, walls = _without(seats, partition, len(frames), thin, self.walls.load_bearing)
        seats, idle = _without(seats, marked_partition, beds, self.walls.idle)
        walls += idle

        def told(text: str, some: Iterable[Seat | Stretch]) -> list[str]:
            return [text.format(self.survey.elements.label(seat.step_id)) for seat in some]

        inner_walls = (seat for seat in seats[1:-1] if seat.role == Role.WALL)
        assumptions = [
            *told(
                INNER_WALL, (s for s in inner_walls if not self.walls.load_bearing.get(s.step_id))
            ),
            *told(LOOSE, (s for s in seats if not s.firm)),
            *told(BUTTS_WALL, (s for s in seats if s.butts and s.role == Role.WALL)),
        ]
        warnings = told(UNUSED_BEAM, (seat for seat, _ in beams))
        if len(beams) > LISTED:
            first = self.survey.elements.label(beams[0].seat.step_id)
            warnings = [UNUSED_BEAMS.format(first, len(beams) - 1)]
        warnings += told(UNBORNE, (seat for seat in seats if seat.hangs == Hangs.HARDLY))
        warnings += told(UNUSED_WALL, (seat for seat, _ in walls))
        warnings += told(UNUSED_WALL, (bed for bed in along if bed not in lain_on))
        inner: list[Seat | Stretch] = [*seats[1:-1], *(lain_on if beds else ())]
        warnings += told(THIN_WALL, (each for each in inner if each.step_id in self.walls.thin))
        warnings += told(GIRDER, (bed for bed in lain_on if beds and bed.step_id in self.girders))
        understated = next(iter(told(MAY_BEAR, (s for s, _ in beams if s.may_bear))), None)
        return Borne(seats, beds, assumptions, warnings, bedded + beams + walls, understated)


def find_supports(survey: Survey, purlins: Indices, offsets: Array) -> Supports:
    """`offsets` has, for each bar, the x of its centre in its row."""
    b, scene = survey.bearings, survey.scene
    some = np.flatnonzero(np.isin(b.bar, purlins))
    shift = offsets[b.bar[some]]
    parts = scene.step_id[b.part[some]], 2 * scene.half[b.part[some], 1]
    columns = (b.bar[some], b.contact[some], b.start[some] + shift, b.end[some] + shift, *parts)
    trims = trims_opening(survey, purlins, some)
    flags = (a[some] for a in (b.role, b.firm, b.hangs, b.may_bear, b.hip, b.butts, b.cleat))
    ties = (_is_mutual(survey, some), trims)
    seats: dict[int, list[Seat]] = defaultdict(list)
    for bar, contact, *values in zip(*(a.tolist() for a in (*columns, *flags, *ties)), strict=True):
        seats[bar].append(Seat(*values, frozenset((bar,)), (contact,)))  # type: ignore[call-arg]
    c = survey.contacts
    beds = c.having(Role.BED)
    beds = beds[np.isin(c.bar[beds], purlins)]
    girders = steel_bed(survey, beds[~np.isin(c.part[beds], survey.bars.part[purlins])])
    beds = masonry_bed(survey, beds)
    walls = c.part[np.r_[b.contact[some[b.role[some] == Role.WALL]], beds]]
    along = _beds(survey, np.union1d(beds, girders), offsets)
    steel = set(scene.step_id[c.part[girders]].tolist())
    return Supports(survey, seats, along, read_wall_marks(survey, walls), steel)


def _is_mutual(survey: Survey, bearings: Indices) -> Mask:
    b, count = survey.bearings, len(survey.scene)
    own, other = survey.bars.part[b.bar[bearings]], b.part[bearings]
    return np.isin(own * count + other, other * count + own)


@rule("The purlin ends at it, and it is fixed to two purlins that run on past it: a trimmer.")
def trims_opening(survey: Survey, purlins: Indices, bearings: Indices) -> Mask:
    """A channel across the tips of all the purlins, at a verge, hangs from them and is none."""
    b, c = survey.bearings, survey.contacts
    to_end = survey.bars.half[c.bar, 0] - np.abs(c.low[:, 0] + c.high[:, 0]) / 2
    passing = np.isin(c.bar, purlins) & (to_end > OUTWEIGHED) & (c.role != Role.NONE)
    passing &= np.maximum(c.above, c.below) < TOUCH
    held = np.bincount(c.part[passing], minlength=len(survey.scene)) >= 2
    ends = (to_end[b.contact[bearings]] < ONE_SUPPORT) & (b.role[bearings] == Role.BEAM)
    trims: Mask = ends & held[b.part[bearings]] & ~b.firm[bearings] & ~b.on_top[bearings]
    return trims


@rule("It is a wall, or a beam or slab of concrete, on which the bar lies along its length.")
def masonry_bed(survey: Survey, found: Indices) -> Indices:
    """Ceilings and struts run along beneath a purlin too, and are no beds."""
    c = survey.contacts
    found = found[(c.below[found] < TOUCH) & (c.size[found, 2] >= THINNEST_WALL)]
    walls = (c.kind[found] == Kind.WALL) | c.big[found] & (c.rise[found, 2] < STEEPEST_ROOF)
    parts = zip(walls.tolist(), c.part[found].tolist(), strict=True)
    beds: Indices = found[[wall or survey.family(part) == "concrete" for wall, part in parts]]
    return beds


@rule("It is a deeper steel beam on supports of its own, along which a timber lies.")
def steel_bed(survey: Survey, found: Indices) -> Indices:
    c, bars, b = survey.contacts, survey.bars, survey.bearings
    found = found[(c.below[found] < TOUCH) & np.isin(c.part[found], bars.part)]
    under = np.searchsorted(bars.part, c.part[found])
    held = np.bincount(b.bar[~b.hip], minlength=len(bars))[under] >= 2
    stout = held & (bars.depth[under] >= c.depth[found])
    found, under = found[stout], under[stout]
    lower, upper = (
        np.array([kinds_of(each.section)[0] for each in survey.sections.of(bars, some)], str)
        for some in (under, c.bar[found])
    )
    beds: Indices = found[np.isin(lower, ROLLED) & (upper == Shape.RECTANGLE)]
    return beds


def _beds(survey: Survey, found: Indices, offsets: Array) -> dict[int, list[Stretch]]:
    c, bars = survey.contacts, survey.bars
    beds = defaultdict(list)
    for i in found.tolist():
        bar = int(c.bar[i])
        ends = np.clip([c.low[i, 0], c.high[i, 0]], -bars.half[bar, 0], bars.half[bar, 0])
        start, end = (ends + offsets[bar]).tolist()
        beds[bar].append(Stretch(start, end, int(survey.scene.step_id[c.part[i]])))
    return beds


def butted_pairs(seats: list[Seat]) -> set[tuple[int, int]]:
    """The pairs of bars that both bear on one support."""
    return {(a, b) for seat in seats for a in seat.bars for b in seat.bars if a != b}


def position(seat: Seat, start: Mm, end: Mm) -> tuple[Mm, Mm | None]:
    """Where a line from start to end is supported, and over what length it bears."""
    low, high = max(seat.start, start), min(seat.end, end)
    bearing = high - low if high - low > 1.0 else None
    if seat.end - seat.start <= WIDEST_BEARING:
        return (seat.start + seat.end) / 2, bearing
    return (low + high) / 2, bearing


# Each of these rules gives the seats that it passes over.


@rule("It crosses askew, away from the end of the row or inside a rafter: a brace, not a hip.")
def brace_in_span(seats: list[Seat], start: Mm, end: Mm) -> list[Seat]:
    rafters = [s for s in seats if s.firm and not s.hip and s.role == Role.BEAM]
    first = min(start + HIP_OVERHANG, rafters[0].start if rafters else end)
    last = max(end - HIP_OVERHANG, rafters[-1].end if rafters else start)
    return [seat for seat in seats if seat.hip and seat.start > first and seat.end < last]


@rule("It is a purlin that this one bears in turn, and this one has enough supports without it.")
def meets_at_corner(seats: list[Seat], bedded: bool) -> list[Seat]:
    """Two purlins that meet at a hip cannot hold each other up: their ends are cantilevers."""
    enough = bedded or sum(seat.firm and not seat.mutual for seat in seats) >= 2
    return [seat for seat in seats if seat.mutual and enough]


@rule("It stands so close to a better support that the two would clamp the purlin.")
def beside_better_support(seats: list[Seat]) -> list[Seat]:
    """As a gable wall or a wind post beside a rafter."""
    pairs = (pair for one, other in pairwise(seats) for pair in ((one, other), (other, one)))
    return [seat for better, seat in pairs if _outweighs(better, seat)]


@rule("It stands where the purlin lies on a bed.")
def within_bed(seats: list[Seat], beds: list[tuple[Mm, Mm]]) -> list[Seat]:
    return [s for s in seats for a, b in beds if a < s.end + TOUCH and s.start - TOUCH < b]


@rule("The line has better supports, and does not need it.")
def not_needed(seats: list[Seat]) -> list[Seat]:
    """A light gable rafter is needed, if a whole bay would else be a cantilever."""
    firm = [seat for seat in seats if seat.firm]
    ends = ((seats[0], *firm[:2]), (seats[-1], firm[-1], firm[-2])) if len(firm) >= 2 else ()
    needed = [
        outer
        for outer, end, inner in ends
        if abs(outer.start - end.start) > WHOLE_BAY * abs(end.start - inner.start)
    ]
    return [seat for seat in seats if not (seat.firm or seat.trims or seat in needed)]


@rule(
    "It lies between the outer rafters, and is far lighter or unborne: it hangs from the purlins."
)
def bridging(seats: list[Seat]) -> list[Seat]:
    least = BRIDGING * min(seats[0].depth, seats[-1].depth) if seats else 0.0
    unsure = (seat for seat in seats[1:-1] if not seat.firm)
    return [seat for seat in unsure if seat.hangs or seat.depth < least]


@rule("It is an inner wall among frames, and is not marked as load-bearing.")
def partition(
    seats: list[Seat], frames: int, thin: bool, load_bearing: Mapping[int, object]
) -> list[Seat]:
    """Under a timber or a rolled purlin, only if it is marked as not load-bearing."""
    walls = [seat for seat in seats[1:-1] if seat.role == Role.WALL and frames >= 2]
    stated = ((wall, load_bearing.get(wall.step_id)) for wall in walls)
    return [wall for wall, bears in stated if bears is False or (thin and not bears)]


@rule("It is an inner wall that is marked as not load-bearing, and unlike the walls that bear.")
def marked_partition(seats: list[Seat], beds: list[tuple[Mm, Mm]], idle: Set[int]) -> list[Seat]:
    places = [*(seat.start for seat in seats), *(start for start, _ in beds)]
    return [s for s in seats if s.step_id in idle and min(places) < s.start < max(places)]


def _without(
    seats: list[Seat], passing: Rule[..., list[Seat]], *facts: object
) -> tuple[list[Seat], list[PassedOver]]:
    if not (passed := dict.fromkeys(passing.test(seats, *facts))):
        return seats, []
    return [s for s in seats if s not in passed], [PassedOver(s, passing) for s in passed]


def _merged(one: Seat, other: Seat) -> Seat:
    best = min(one, other, key=lambda seat: seat.rank)
    start, end, contacts = best.start, best.end, best.contacts
    if one.rank == other.rank:
        start, end, contacts = one.start, max(one.end, other.end), one.contacts + other.contacts
    cleat, bars = one.cleat or other.cleat, one.bars | other.bars
    return replace(best, start=start, end=end, cleat=cleat, bars=bars, contacts=contacts)


def _outweighs(better: Seat, seat: Seat) -> bool:
    doubtful = seat.butts or seat.hip or not seat.firm
    doubtful |= better.role == Role.BEAM != seat.role
    near = max(better.start - seat.end, seat.start - better.end) < OUTWEIGHED
    return doubtful and near and better.rank < seat.rank and seat.bars <= better.bars


def _joined(stretches: Iterable[tuple[Mm, Mm]]) -> list[tuple[Mm, Mm]]:
    joined: list[tuple[Mm, Mm]] = []
    for start, end in sorted(stretches):
        if joined and start < joined[-1][1] + BED_GAP:
            joined[-1] = joined[-1][0], max(joined[-1][1], end)
        else:
            joined.append((start, end))
    return joined
