"""A purlin line: one structural system, free of IFC.

x runs along the line from the start of its first piece. y and z are the section coordinates.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import IntEnum, StrEnum
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from purlin_engine.cuts import Cut
from purlin_engine.fasteners import Connections
from purlin_engine.materials import Material
from purlin_engine.ramp import ramp
from purlin_engine.sections.section import Section
from purlin_engine.sheeting import Sheeting
from purlin_engine.units import Mm, Newton, Radian

# A covering at a greater angle to the top flange holds the purlin in another direction than y.
FLAT_ON_FLANGE = math.radians(5)
OFF_FLANGE = math.radians(7.5)  # from here on it holds nothing
OVERLAP: Mm = 100.0  # where one plane ends and the next begins, both may count over this length


class System(StrEnum):
    SINGLE = "single"
    CONTINUOUS = "continuous"
    LAPPED = "lapped"
    SLEEVED = "sleeved"
    GERBER = "gerber"
    BEDDED = "bedded"


class RodsHold(IntEnum):
    """The movement along y that sag rods stop. A slender rod only pulls, towards its anchorage."""

    BOTH_WAYS = 0  # struts, or rods that are anchored to both sides
    DOWN_SLOPE = 1
    UP_SLOPE = -1


@dataclass(frozen=True)
class Piece:
    """One length of purlin.

    Pieces that overlap form a lap, and are coupled near both ends of the overlap. Pieces of
    which one starts exactly where the other ends are joined by a hinge. A sleeve is a piece that
    overlaps the two ends which it joins, and takes no load from the roof.
    """

    start: Mm
    end: Mm
    section: Section
    material: Material | None = None  # None: the grade is unknown
    sleeve: bool = False
    bolt_spacing: Mm | None = None  # a sleeve that doubles a piece is bolted to it all along
    cuts: tuple[Cut, ...] = ()  # in order
    added_weight: float = 0.0  # N/mm, of a casing or a nailer that carries nothing


@dataclass(frozen=True)
class Support:
    """A rafter, truss, post or wall under the line. It bears every piece that crosses it."""

    x: Mm
    width: Mm | None = None  # length of bearing along the purlin; None is unknown
    cleat: bool = False  # a cleat holds the web; otherwise the purlin bears on its flange


@dataclass(frozen=True)
class Bed:
    """A stretch that lies on a wall all along."""

    start: Mm
    end: Mm


@dataclass(frozen=True)
class LooseJoint:
    """A lap or sleeve whose couplings give way by more than the line's own slip."""

    start: Mm
    end: Mm
    slip: float  # mm/N


class Landing(NamedTuple):
    """Roof that another member brings down on a line: a hip, a trimmer or a purlin."""

    x: Mm
    area: float  # mm2 of the catchment's plane that have its area in plan, and so its snow and wind
    own_area: float  # along its own slope, which may be another; its weight goes by this


@dataclass(frozen=True)
class Catchment:
    """The strip of one roof plane that a line carries. A ridge purlin has two."""

    width: Mm  # along the slope; the greatest, where it varies
    pitch: Radian  # positive where the plane falls towards +y
    # x and the width there, from one end of the line to the other, and straight in between. A step
    # has two points at one x. Empty where the width is the same all along.
    profile: tuple[tuple[Mm, Mm], ...] = ()
    landings: tuple[Landing, ...] = ()
    verges: tuple[Mm, Mm] = (0.0, 0.0)  # how far it runs on beyond the line's ends, at full width
    # The share of it that is the covering on the top flange. None of a strip that only adjoins that
    # covering, as beyond a kink, and not all of one that has a rooflight or a gutter in it.
    sheeted: float = 1.0

    @property
    def mean_width(self) -> Mm:
        if not self.profile:
            return self.width
        areas = ((b - a) * (w_a + w_b) / 2 for (a, w_a), (b, w_b) in pairwise(self.profile))
        return sum(areas) / (self.profile[-1][0] - self.profile[0][0])

    def at_points(self, length: Mm) -> tuple[Landing, ...]:
        """The landings, and the verges, which bear on the ends of a line of this length."""
        ends = zip((0.0, length), self.verges, strict=True)
        return *self.landings, *(Landing(x, v * self.width, v * self.width) for x, v in ends if v)

    def stretches(self, start: Mm, end: Mm) -> Iterator[tuple[Mm, Mm, Mm, Mm]]:
        """From x to x, and the width at both, for each straight stretch between two places."""
        for (a, w_a), (b, w_b) in pairwise(self.profile or [(x, self.width) for x in (start, end)]):
            low, high = max(a, start), min(b, end)
            if low < high:
                rate = (w_b - w_a) / (b - a)
                yield low, high, w_a + rate * (low - a), w_a + rate * (high - a)


@dataclass(frozen=True)
class PurlinLine:
    pieces: tuple[Piece, ...]  # in order of their starts
    supports: tuple[Support, ...]  # in order
    catchments: tuple[Catchment, ...] = ()
    # From the vertical to the section's z axis: the pitch for a purlin that is normal to the
    # roof, zero for an upright one. A vertical load q has q cos(tilt) along z, q sin(tilt) along y.
    tilt: Radian = 0.0
    sheeting: Sheeting = field(default_factory=Sheeting)
    beds: tuple[Bed, ...] = ()
    sag_rods: tuple[Mm, ...] = ()  # x of each rod or hanger
    rafters: tuple[Mm, ...] = ()  # x of the rafters on top, through which the roof bears
    coupling_inset: Mm = 0.0  # from the end of a lapped piece to its fastener
    slip: float = 0.0  # of a lap's coupling, mm/N
    warping_released: bool = False  # over the inner supports
    slip_given: bool = False  # otherwise a slip of zero is only an assumption
    loose_joints: tuple[LooseJoint, ...] = ()
    rods_hold: RodsHold = RodsHold.BOTH_WAYS
    bare: tuple[tuple[Mm, Mm], ...] = ()  # stretches that the covering does not hold, in order
    burdens: tuple[tuple[Mm, Newton], ...] = ()  # x and weight of the members that rest on it
    roofed: bool = True  # the roof bears on it; otherwise only other members do
    continuity: float = 1.0  # the factor that its widths hold for continuous sheets or rafters
    abreast: int = 1  # so many of each piece lie side by side, and share the load
    opposed: bool = False  # these face both ways, as two C do back to back
    connections: Connections = field(default_factory=Connections)
    hinge_slip: float = 0.0  # of a hinge's fasteners, mm/N
    axial: Newton | None = None  # a design value for all abreast, compression positive; if given

    @property
    def force_in_each(self) -> Newton:
        """The axial force of each of the purlins that lie abreast."""
        return (self.axial or 0.0) / self.abreast

    @cached_property
    def length(self) -> Mm:
        return max(piece.end for piece in self.pieces)

    @property
    def spans(self) -> tuple[Mm, ...]:
        return tuple(b.x - a.x for a, b in pairwise(self.supports))

    @property
    def overhangs(self) -> tuple[Mm, Mm]:
        held = [s.x for s in self.supports] + [x for b in self.beds for x in (b.start, b.end)]
        if not held:
            return 0.0, 0.0
        return max(min(held), 0.0), max(self.length - max(held), 0.0)

    @property
    def pitch(self) -> Radian:
        """The pitch of the roof plane that gives most of the load."""
        widest = max(self.catchments, key=lambda c: (c.width, abs(c.pitch)), default=None)
        return abs(widest.pitch if widest else self.tilt)

    @property
    def tributary_width(self) -> Mm:
        """The greatest width of roof that the line carries at one place."""
        if len(self.catchments) < 2 or not any(c.profile for c in self.catchments):
            return sum(catchment.width for catchment in self.catchments)
        cuts = sorted({x for c in self.catchments for x, _ in c.profile})
        return max(
            sum(stretch[end] for c in self.catchments for stretch in c.stretches(a, b))
            for a, b in pairwise(cuts)
            if b - a > min(OVERLAP, cuts[-1] / len(cuts))
            for end in (2, 3)
        )

    @property
    def covering_width(self) -> Mm:
        """The mean width of the covering that holds it, which continuity does not add to."""
        return sum(c.sheeted * c.mean_width for c in self.catchments) / self.continuity

    @property
    def seats(self) -> tuple[Catchment, ...]:
        """The catchments whose covering lies on the top flange."""
        return tuple(c for c in self.catchments if c.sheeted) or self.catchments

    @property
    def seating(self) -> float:
        """1 where the covering lies flat on the top flange, and 0 where it cannot hold it."""
        angle = max((abs(self.tilt - c.pitch) for c in self.seats), default=0.0)
        return 0.0 if self.rafters else 1 - ramp(angle, FLAT_ON_FLANGE, OFF_FLANGE)

    @property
    def lies_flat(self) -> bool:
        """Whether the covering lies flat enough on the top flange to hold the purlin at all."""
        return self.seating > 0

    @property
    def struts(self) -> tuple[Mm, ...]:
        """The sag rods that hold both ways. Only they brace against buckling."""
        return self.sag_rods if self.rods_hold is RodsHold.BOTH_WAYS else ()

    @property
    def hinges(self) -> tuple[Mm, ...]:
        """Where two pieces butt with no sleeve over the joint."""
        main = [piece for piece in self.pieces if not piece.sleeve]
        sleeves = [piece for piece in self.pieces if piece.sleeve]
        joints = (a.end for a, b in pairwise(main) if a.end == b.start)
        return tuple(x for x in joints if not any(s.start < x < s.end for s in sleeves))

    @property
    def system(self) -> System:
        if self.beds:
            return System.BEDDED
        if any(piece.sleeve for piece in self.pieces):
            return System.SLEEVED
        if any(b.start < a.end for a, b in pairwise(self.pieces)):
            return System.LAPPED
        if len(self.pieces) > 1:
            return System.GERBER
        return System.CONTINUOUS if len(self.supports) > 2 else System.SINGLE
