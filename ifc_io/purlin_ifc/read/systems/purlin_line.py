"""A run of bars as a PurlinLine: rounded, and turned so that equal lines are equal."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Mapping, Set
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from purlin_engine.fasteners import Connections
from purlin_engine.line import Bed, PurlinLine, RodsHold, Support
from purlin_engine.sections.section import ColdFormed
from purlin_engine.sheeting import Sheeting
from purlin_engine.units import Indices, M, Mm
from purlin_ifc.read.find.contacts import ONE_RAFTER, Role
from purlin_ifc.read.find.slopes import PITCHED
from purlin_ifc.read.find.survey import Survey
from purlin_ifc.read.roof.catchments import Catching
from purlin_ifc.read.roof.holds import Holds, find_holds
from purlin_ifc.read.roof.rafters import beams_under_covering, common_rafters
from purlin_ifc.read.scene.bars import LEVEL
from purlin_ifc.read.scene.materials import Stuff
from purlin_ifc.read.systems.fasteners import holes_as_bolts
from purlin_ifc.read.systems.joints import Length, is_lap
from purlin_ifc.read.systems.pieces import abreast_in, are_opposed, body_notes, piece_of
from purlin_ifc.read.systems.rods import Rods, find_rods
from purlin_ifc.read.systems.rounding import NUDGE, angle, mm
from purlin_ifc.read.systems.runs import Layout, Run
from purlin_ifc.read.systems.supports import position

ONE_ROD: Mm = 250.0  # rods from above and from below are staggered by less
AT_SUPPORT: Mm = 300.0  # a rod or a load nearer than this to a support makes no difference

RODS_ANCHORED = "The sag rods are taken to be anchored, at the ridge or to the frame."
RODS_LOOSE = "The sag rods are not anchored to one and the same side, and hold nothing."
OFF_COVERING = "The covering does not lie on it, and is not taken to hold it."
BEYOND_COVERING = (
    "The model's covering ends before this purlin. A sheeting that you give is taken to hold it: "
    'if none does, give sheeting.kind = "none" in an override.'
)
BARE = "No covering holds it from x = {} m."
KNEE_BRACES = "Knee braces and fly braces are not taken to support it."
CARRIES = "Another member lies on it between its supports. That load is not included."
SLOPING = "It slopes along its length. The force along it is not checked."


@dataclass(frozen=True)
class Built:
    """A PurlinLine, and how it lies in its run."""

    purlin: PurlinLine
    pieces: tuple[Length, ...]  # one for each of purlin.pieces
    support_ids: tuple[int, ...]
    zero: Mm  # the row's x at the line's x = 0
    direction: int  # of the line's x along the row's


@dataclass(frozen=True, eq=False)
class LineFacts:
    """What lies along each bar. Places are the x of its row."""

    layout: Layout
    survey: Survey
    stuffs: Mapping[int, Stuff]
    rods: Mapping[int, list[Mm]]
    rods_and_straps: Mapping[int, list[Mm]]
    rafters: Mapping[int, list[Mm]]
    carried: Mapping[int, list[Mm]]  # members on top whose load is not handed down
    knees: Set[int]  # the bars that a knee brace meets
    chains: Rods
    holds: Holds

    def build(self, run: Run, catching: Catching) -> Built:
        """Which way x runs follows from the line itself, not from the model's axes."""
        bearings = [position(seat, run.start, run.end) for seat in run.seats]
        supports = [x for x, _ in bearings]
        stretches = _stretches(run, supports)
        start, end = stretches[0][0], stretches[len(run.pieces) - 1][1]
        # A strap on top of a thin section would not hold its free flange.
        thin = isinstance(run.pieces[0].measured.section, ColdFormed)
        hangers = self.rods if thin else self.rods_and_straps
        rods = [x for x in _gathered(hangers, run, ONE_ROD) if _is_in_span(x, run)]
        pitched = any(abs(slope) >= PITCHED for slope in catching.slopes)
        rods_hold = self.chains.hold(run.bars, catching.side, pitched=pitched) if rods else None
        if rods_hold is None:
            rods, rods_hold = [], RodsHold.BOTH_WAYS
        rafters = _gathered(self.rafters, run, ONE_RAFTER)
        bare = [] if rafters else self.holds.bare(run.bars, self.layout.offsets, start, end)
        middles = {length: (length.start + length.end) / 2 for _, _, length in stretches}
        cuts = [x + (c.start + c.end) / 2 for p, x in middles.items() for c in p.measured.cuts]
        marks = [supports, [x for a, b, _ in stretches for x in (a, b)], rods, rafters]
        marks += [cuts, [x for stretch in bare for x in stretch]]
        way = min(
            (1, -1),
            key=lambda way: (_order(marks, way, start if way > 0 else end), catching.rank(way)),
        )
        zero = start if way > 0 else end

        def at(x: Mm) -> Mm:
            return mm(way * (min(max(x, start), end) - zero))

        abreast = abreast_in(run.measured)
        sheeting = Sheeting() if rafters else self.holds.sheeting(run.bars)
        pieces = {
            length: piece_of(
                length.measured,
                self.stuffs[length.bar],
                sorted((at(a), at(b))),
                round(way * (middles[length] - zero) + NUDGE, 1),
                (way, catching.side),
                abreast,
                sleeve=i >= len(run.pieces),
            )
            for i, (a, b, length) in enumerate(stretches)
        }
        lengths = sorted(pieces, key=lambda length: (pieces[length].start, pieces[length].end))
        seats = list(zip(run.seats, bearings, strict=True))[::way]
        holes = ([(at(x + dx), d) for dx, d in p.measured.bolt_holes] for p, x in middles.items())
        purlin = PurlinLine(
            tuple(pieces[length] for length in lengths),
            tuple(Support(at(x), width and mm(width), seat.cleat) for seat, (x, width) in seats),
            catching.catchments(way),
            tilt=angle(-catching.side * float(self.survey.bars.roll[run.bars[0]])),
            sheeting=replace(sheeting, roof_width=catching.slope_width),
            beds=tuple(Bed(*sorted((at(a), at(b)))) for a, b in run.beds[::way]),
            sag_rods=tuple(map(at, rods[::way])),
            rods_hold=rods_hold,
            rafters=tuple(map(at, rafters[::way])),
            burdens=catching.weights(way),
            roofed=catching.roofed,
            continuity=catching.factor,
            bare=tuple((min(at(a), at(b)), max(at(a), at(b))) for a, b in bare[::way]),
            abreast=abreast,
            opposed=are_opposed(run.measured),
            connections=Connections(counted=holes_as_bolts(holes)),
        )
        return Built(purlin, tuple(lengths), tuple(seat.step_id for seat, _ in seats), zero, way)

    def notes(self, run: Run, purlin: PurlinLine) -> tuple[list[str], list[str]]:
        """The assumptions and the warnings that follow from what lies on the run."""
        bars = run.bars
        assumptions, warnings = body_notes(run.measured, purlin.pieces)
        assumptions += [RODS_ANCHORED] * bool(purlin.sag_rods)
        if not purlin.sag_rods and any(
            _is_in_span(x, run) for x in _gathered(self.rods, run, ONE_ROD)
        ):
            assumptions.append(RODS_LOOSE)
        carried = (x for bar in bars for x in self.carried.get(bar, ()))
        warnings += [CARRIES] * any(_is_in_span(x, run) for x in carried)
        warnings += [KNEE_BRACES] * (not self.knees.isdisjoint(bars))
        warnings += [SLOPING] * bool(abs(self.survey.bars.x[bars[0], 2]) > LEVEL)
        if self.is_covered(run) and not purlin.rafters:
            warnings += [OFF_COVERING] * self.holds.stretches.keys().isdisjoint(bars)
        elif not purlin.rafters and self.holds.beyond_edge >= set(bars):
            warnings.append(BEYOND_COVERING)
        if purlin.bare:
            places = (f"{a / M:.2f} to {b / M:.2f}" for a, b in purlin.bare)
            warnings.append(BARE.format(", ".join(places)))
        return assumptions, warnings

    def is_covered(self, run: Run) -> bool:
        return any(self.survey.lie.covered[bar] for bar in run.bars)


def gather_line_facts(layout: Layout, stuffs: Mapping[int, Stuff], counted: Set[int]) -> LineFacts:
    """`stuffs` has each bar's material. The load of the `counted` elements is handed down."""
    survey, c = layout.survey, layout.survey.contacts

    def along(found: Indices) -> dict[int, list[Mm]]:
        places = defaultdict(list)
        x = (c.low[found, 0] + c.high[found, 0]) / 2 + layout.offsets[c.bar[found]]
        for bar, at in zip(c.bar[found].tolist(), x.tolist(), strict=True):
            places[bar].append(at)
        return places

    rafters = np.union1d(common_rafters(survey), beams_under_covering(survey))
    carried = np.setdiff1d(c.having(Role.RAFTER), rafters)
    known = np.isin(survey.scene.step_id[c.part[carried]], list(counted))
    return LineFacts(
        layout=layout,
        survey=survey,
        stuffs=stuffs,
        rods=along(c.having(Role.TIE)),
        rods_and_straps=along(c.having(Role.TIE, Role.STRAP)),
        rafters=along(rafters),
        carried=along(carried[~known]),
        knees=set(c.bar[c.having(Role.KNEE)].tolist()),
        chains=find_rods(survey, layout.laid),
        holds=find_holds(survey, layout.laid),
    )


def _is_in_span(x: Mm, run: Run) -> bool:
    after = bisect(run.seats, x, key=lambda seat: seat.start)
    nearest = run.seats[max(after - 1, 0) : after + 1]
    return all(max(seat.start - x, x - seat.end) > AT_SUPPORT for seat in nearest)


def _order(marks: list[list[Mm]], direction: int, zero: Mm) -> tuple[list[Mm], ...]:
    """Ranks a direction: the longer overhang first, and then the shorter span."""
    supports, *others = (sorted(mm(direction * (x - zero)) for x in xs) for xs in marks)
    return [-x for x in supports[:1]], supports, *others


def _stretches(run: Run, supports: list[Mm]) -> list[tuple[Mm, Mm, Length]]:
    """The pieces and then the sleeves, with joints closed and the ends carried to the supports."""
    starts, ends = [p.start for p in run.pieces], [p.end for p in run.pieces]
    starts[0], ends[-1] = min([starts[0], *supports[:1]]), max([ends[-1], *supports[-1:]])
    for i, (before, after) in enumerate(pairwise(run.pieces)):
        if not is_lap(before, after):
            ends[i] = starts[i + 1] = (before.end + after.start) / 2
    sleeves = [(sleeve.start, sleeve.end, sleeve) for sleeve in run.sleeves]
    return [*zip(starts, ends, run.pieces, strict=True), *sleeves]


def _gathered(places: Mapping[int, list[Mm]], run: Run, within: Mm) -> list[Mm]:
    """The places along a run's bars in order, with those that are close together as one."""
    groups: list[list[Mm]] = []
    for x in sorted(x for bar in run.bars for x in places.get(bar, ())):
        if groups and x - groups[-1][0] < within:
            groups[-1].append(x)
        else:
            groups.append([x])
    return [(group[0] + group[-1]) / 2 for group in groups]
