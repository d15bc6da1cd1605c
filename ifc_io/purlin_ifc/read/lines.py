"""A run of bars as a PurlinLine: rounded, and turned so that equal lines are equal."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from purlin_engine.line import Bed, Catchment, Piece, PurlinLine, Support
from purlin_engine.sections.catalogue import faces_up_slope
from purlin_engine.sections.section import Section
from purlin_engine.sheeting import Sheeting, SheetingKind
from purlin_engine.units import Indices, Mm, Radian
from purlin_ifc.read.bars import LEVEL
from purlin_ifc.read.contacts import Role
from purlin_ifc.read.layout import Layout, Run
from purlin_ifc.read.lie import PITCHED
from purlin_ifc.read.materials import Stuff
from purlin_ifc.read.rows import Length, is_lap
from purlin_ifc.read.supports import position

ANGLE_DIGITS = 4  # of a radian
NUDGE = 1e-3  # mm: drawings are full of exact halves, which must all round the same way
ONE_ROD: Mm = 250.0  # rods from above and from below are staggered by less
ROD_AT_SUPPORT: Mm = 400.0  # a rod nearer than this to a support holds nothing more
ONE_RAFTER: Mm = 150.0  # rafters from both slopes lie side by side at a ridge
SHEETED = 0.75  # of a piece's length, which sheeting must cover to hold it

NO_COVERING = (
    "The model has no covering here. At its edge the roof is taken to end with the frame, "
    "and at most one spacing beyond the last purlin."
)
RODS_ANCHORED = "The sag rods are taken to be anchored, at the ridge or to the frame."
PARTLY_SHEETED = "The covering does not lie on it all along, and is not taken to hold it."
KNEE_BRACES = "Knee braces and fly braces are not taken to support it."
CARRIES = "It carries #{}, whose load is not included."
SLOPING = "It slopes along its length. The force along it is not checked."


@dataclass(frozen=True)
class Built:
    """A PurlinLine, and how it lies in its run."""

    purlin: PurlinLine
    pieces: tuple[Length, ...]  # one for each of purlin.pieces
    support_ids: tuple[int, ...]
    zero: Mm  # the row's x at the line's x = 0
    direction: int  # of the line's x along the row's
    bands: tuple[tuple[Mm, Mm], ...]  # of the catchments, in plan along the row's `across`


@dataclass(frozen=True)
class Catching:
    catchments: tuple[Catchment, ...]
    bands: tuple[tuple[Mm, Mm], ...]
    side: int  # +1 if the section's y, which points down the slope, is the bar's y


class Lines:
    def __init__(self, layout: Layout, stuffs: Mapping[int, Stuff]) -> None:
        """`stuffs` has the material of each bar."""
        self.layout, self.survey, self.stuffs = layout, layout.survey, stuffs
        c, lie = self.survey.contacts, self.survey.lie
        self._rods = self._along(c.having(Role.TIE))
        self._rafters = self._along(lie.rafters)
        self._knees = set(c.bar[c.having(Role.KNEE)].tolist())
        carried = np.setdiff1d(c.having(Role.RAFTER), lie.rafters)
        owners = self.survey.scene.step_id[c.part[carried]]
        self._carried = dict(zip(c.bar[carried].tolist(), owners.tolist(), strict=True))
        self._reach, self._slope = layout.strips.reach.tolist(), layout.strips.slope.tolist()
        self._sheetings: dict[int, Sheeting] = {}

    def _along(self, found: Indices) -> dict[int, list[Mm]]:
        """For each bar, where in its row these contacts lie."""
        c, places = self.survey.contacts, defaultdict(list)
        x = (c.low[found, 0] + c.high[found, 0]) / 2 + self.layout.offsets[c.bar[found]]
        for bar, at in zip(c.bar[found].tolist(), x.tolist(), strict=True):
            places[bar].append(at)
        return places

    def build(self, run: Run, roof_width: Mm | None) -> Built:
        """Which way x runs follows from the line itself, not from the model's axes."""
        seats = [(*position(seat, run.start, run.end), seat) for seat in run.seats]
        stretches = _stretches(run, [x for x, _, _ in seats])
        start, end = stretches[0][0], stretches[len(run.pieces) - 1][1]
        rods = _gathered([x for bar in run.bars for x in self._rods.get(bar, ())], ONE_ROD)
        rods = [x for x in rods if all(abs(x - at) > ROD_AT_SUPPORT for at, _, _ in seats)]
        rafters = _gathered([x for b in run.bars for x in self._rafters.get(b, ())], ONE_RAFTER)
        marks = [[x for x, _, _ in seats], [x for s in stretches for x in s[:2]], rods, rafters]
        direction = min((1, -1), key=lambda way: _order(marks, way, start if way > 0 else end))
        zero = start if direction > 0 else end

        def at(x: Mm) -> Mm:
            return _mm(direction * (min(max(x, start), end) - zero))

        catching = self._catching(run)
        placed = sorted(
            ((*sorted((at(a), at(b))), length) for a, b, length in stretches), key=lambda p: p[:2]
        )
        pieces = tuple(
            Piece(
                a,
                b,
                _section(length, catching.side),
                self.stuffs[length.bar].grade,
                length in run.sleeves,
            )
            for a, b, length in placed
        )
        roll = float(self.survey.bars.roll[run.bars[0]])
        purlin = PurlinLine(
            pieces,
            tuple(
                Support(at(x), width and _mm(width), s.cleat) for x, width, s in seats[::direction]
            ),
            catching.catchments,
            tilt=_angle(-catching.side * roll),
            sheeting=replace(self._sheeting(run), roof_width=roof_width and _mm(roof_width)),
            beds=tuple(Bed(*sorted((at(a), at(b)))) for a, b in run.beds[::direction]),
            sag_rods=tuple(map(at, rods[::direction])),
            rafters=tuple(map(at, rafters[::direction])),
        )
        support_ids = tuple(seat.step_id for seat in run.seats[::direction])
        lengths = tuple(length for _, _, length in placed)
        return Built(purlin, lengths, support_ids, zero, direction, catching.bands)

    def notes(self, run: Run, purlin: PurlinLine) -> tuple[list[str], list[str]]:
        """The assumptions and the warnings that follow from what lies on the run."""
        lie, bars = self.survey.lie, run.bars
        assumptions = [NO_COVERING] * any(self.layout.strips.guessed[bar] for bar in bars)
        assumptions += [RODS_ANCHORED] * bool(purlin.sag_rods)
        warnings = [CARRIES.format(self._carried[bar]) for bar in bars if bar in self._carried]
        warnings += [KNEE_BRACES] * (not self._knees.isdisjoint(bars))
        warnings += [SLOPING] * bool(abs(self.survey.bars.x[bars[0], 2]) > LEVEL)
        if self.is_covered(run) and not purlin.rafters:
            warnings += [PARTLY_SHEETED] * any(lie.sheeted[bar] < SHEETED for bar in bars)
        return assumptions, warnings

    def is_covered(self, run: Run) -> bool:
        return any(self.survey.lie.covered[bar] for bar in run.bars)

    def side(self, run: Run) -> int:
        return self._catching(run).side

    def _catching(self, run: Run) -> Catching:
        """One catchment, or two where the slopes on the two sides differ."""
        sides = []
        for side in (0, 1):
            known = [(self._reach[b][side], self._slope[b][side]) for b in run.bars]
            sides.append(max((k for k in known if k[0] >= 0), default=(0.0, 0.0)))
        (left, slope), (right, other) = sides
        strips = [(-left, 0.0, slope), (0.0, right, other)]
        if abs(slope - other) < PITCHED:
            strips = [(-left, right, slope if left > right else other)]
        strips = [(a, b, _angle(s)) for a, b, s in strips if b - a > 1]
        widths = [_mm((b - a) / math.cos(s)) for a, b, s in strips]
        fall = sum(w * s for w, (_, _, s) in zip(widths, strips, strict=True))
        fall = fall or _angle(float(self.survey.bars.roll[run.bars[0]]))
        section = run.pieces[0].measured.section
        side = (
            (-1 if fall > 0 else 1)
            if fall
            else (1 if not section or faces_up_slope(section) else -1)
        )
        catchments = [
            Catchment(w, -side * s + 0.0) for w, (_, _, s) in zip(widths, strips, strict=True)
        ]
        return Catching(tuple(catchments[::side]), tuple(s[:2] for s in strips[::side]), side)

    def _sheeting(self, run: Run) -> Sheeting:
        """The weakest of the coverings that lie on the run's pieces."""
        lie, c = self.survey.lie, self.survey.contacts
        if any(lie.sheeted[bar] < SHEETED or bar in self._rafters for bar in run.bars):
            return Sheeting()
        found = set()
        for part in c.part[lie.cover[run.bars]].tolist():
            if part not in self._sheetings:
                along = self.survey.bars.x[run.row]
                self._sheetings[part] = self.survey.coverings.sheeting(part, along)
            found.add(self._sheetings[part])
        return min(found, key=_stiffness)


def _order(marks: list[list[Mm]], direction: int, zero: Mm) -> tuple[list[Mm], ...]:
    """Ranks a direction: the longer overhang first, and then the shorter span."""
    supports, *others = (sorted(_mm(direction * (x - zero)) for x in xs) for xs in marks)
    return [-x for x in supports[:1]], supports, *others


def _stiffness(sheeting: Sheeting) -> tuple[bool, Mm, Mm, str]:
    kind = sheeting.kind is not SheetingKind.NONE
    return kind, sheeting.thickness or 0.0, sheeting.depth or 0.0, repr(sheeting)


def _stretches(run: Run, supports: list[Mm]) -> list[tuple[Mm, Mm, Length]]:
    """The pieces and then the sleeves, with joints closed and the ends carried to the supports."""
    starts, ends = [p.start for p in run.pieces], [p.end for p in run.pieces]
    starts[0], ends[-1] = min([starts[0], *supports[:1]]), max([ends[-1], *supports[-1:]])
    for i, (before, after) in enumerate(pairwise(run.pieces)):
        if not is_lap(before, after):
            ends[i] = starts[i + 1] = (before.end + after.start) / 2
    sleeves = [(sleeve.start, sleeve.end, sleeve) for sleeve in run.sleeves]
    return [*zip(starts, ends, run.pieces, strict=True), *sleeves]


def _section(length: Length, side: int) -> Section:
    section = length.measured.section if side > 0 else length.measured.mirrored
    assert section is not None
    return section


def _gathered(places: list[Mm], within: Mm) -> list[Mm]:
    """The places in order, with those that are close together as one."""
    groups: list[list[Mm]] = []
    for x in sorted(places):
        if groups and x - groups[-1][0] < within:
            groups[-1].append(x)
        else:
            groups.append([x])
    return [(group[0] + group[-1]) / 2 for group in groups]


def _mm(length: Mm) -> Mm:
    return float(round(length + math.copysign(NUDGE, length)))


def _angle(angle: Radian) -> Radian:
    return round(angle, ANGLE_DIGITS) + 0.0
