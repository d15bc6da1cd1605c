"""Which of the beams under a row of purlins are rafters, and which may hang from the purlins.

A beam that is like its fellows is a rafter, whether or not its columns are modelled. Any other
must be shown to be borne, by a load path that does not lead back through the purlins.
"""

import math
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from purlin_engine.units import Array, Indices, Mm
from purlin_ifc.read.find.contacts import ONE_RAFTER, SQUARE, Contacts, Role
from purlin_ifc.read.find.frame_parts import (
    FITTING,
    STOREY,
    can_hold,
    ground_level,
    is_chord,
    touching,
)
from purlin_ifc.read.geometry.arrays import (
    Mask,
    any_of,
    components,
    dot,
    greatest_of,
    merge_intervals,
    overlapping,
)
from purlin_ifc.read.scene.bars import section_sizes
from purlin_ifc.read.scene.parts import Kind, Scene

MARKEDLY = 0.75  # of a rafter's length or depth: a lesser beam is something else
ALIKE = 0.9  # and so where the rafters show their columns, and it does not
TIP = 1 / 3  # of the next span: a beam this far outside a rafter may hang from an overhang
SCARF: Mm = 400.0  # between the ends of two pieces at a hinge
GIRDER = 0.6  # of a beam's depth: a slighter bar across it is a strut or a girt
PLUMB = math.cos(math.radians(10))
IN_PLANE = math.cos(math.radians(10))  # in plan
WEB = math.cos(math.radians(20))  # a haunch lies nearer to its rafter's direction
TRUSS = 6  # bars that meet at such angles; a frame with knee braces has four


class Hangs(IntEnum):
    NO = 0
    HARDLY = 1  # it counts, with a warning
    PERHAPS = 2  # it does not count, but no line fails for want of it
    SURELY = 3


@dataclass(frozen=True, eq=False)
class Crossings:
    """One row for each place where beams cross a bar. The plates or chords of a rafter are one."""

    of_contact: Indices
    part: Indices  # the deepest
    length: Array
    depth: Array
    outer: Indices  # (2, n): the rows of the same bar's outer beams; for a tip, of the next one
    usual: Array  # the depth of the same bar's rafters

    @property
    def outer_length(self) -> Array:
        return np.asarray(self.length[self.outer].min(axis=0))

    @property
    def outer_depth(self) -> Array:
        return np.asarray(self.depth[self.outer].min(axis=0))

    @property
    def of_other_depth(self) -> Mask:
        return (self.depth < ALIKE * self.usual) | (ALIKE * self.depth > self.usual)

    @property
    def unlike(self) -> Mask:
        """An inner beam of another depth than the rafters, or shorter than the outer ones."""
        inner = (self.outer != np.arange(len(self.part))).all(axis=0)
        return np.asarray(inner & (self.of_other_depth | (self.length < ALIKE * self.outer_length)))


@dataclass(frozen=True, eq=False)
class Frames:
    """For each part of the scene, of all that is joined to it in its own upright plane."""

    length: Array
    trussed: Mask
    has_rafter: Mask  # a beam that is beyond doubt
    touches: Mask  # something that might hold it
    stands: Indices  # how many of its two halves have a column or a wall
    held: Indices  # or a girder that is borne in turn


@dataclass(frozen=True, eq=False)
class Compared:
    """Each crossing's beam against its fellows, the outer beams under the same bar."""

    x: Crossings
    frames: Frames

    @property
    def columns_shown(self) -> Indices:
        """Under how many halves of each fellow the model has a column or a wall."""
        return np.asarray(self.frames.stands[self.x.part[self.x.outer]].min(axis=0))

    @property
    def share(self) -> Array:
        """Its length, with that of its frame, over theirs."""
        return np.asarray(
            np.maximum(self.frames.length[self.x.part], self.x.length) / self.x.outer_length
        )

    @property
    def solid(self) -> Mask:
        """No truss: the depth of a chord tells nothing."""
        return ~self.frames.trussed[self.x.part]

    @property
    def shallower(self) -> Mask:
        return self.solid & (self.x.depth < ALIKE * self.x.outer_depth)

    @property
    def weaker(self) -> Mask:
        """Too slight for a rafter, or a plain beam between trusses."""
        x = self.x
        least = np.where(self.columns_shown > 0, ALIKE * x.usual, MARKEDLY * x.outer_depth)
        between_trusses = self.frames.trussed[x.part[x.outer]].all(axis=0)
        return np.asarray(self.solid & ((x.depth < least) | between_trusses))

    @property
    def shorter(self) -> Mask:
        """Too short for a rafter. Less is enough where something else speaks against it."""
        suspect = (self.columns_shown > 0) | self.shallower
        return self.share < np.where(suspect, ALIKE, MARKEDLY)

    @property
    def borne(self) -> Mask:
        """Joined to a rafter, or held in both halves. One will do if it may be a rafter."""
        held = self.frames.held[self.x.part]
        may_be_rafter = ~self.weaker | ((self.columns_shown < 2) & ~self.shorter)
        return np.asarray(
            self.frames.has_rafter[self.x.part] | (held == 2) | ((held == 1) & may_be_rafter)
        )

    @property
    def adrift(self) -> Mask:
        """Short by itself, and touching nothing that might hold it."""
        short = self.share < np.where(self.columns_shown > 0, ALIKE, MARKEDLY)
        return short & ~self.frames.touches[self.x.part]

    @property
    def odd(self) -> Mask:
        """Unlike its fellows in a way that is worth a warning."""
        lacks_columns = (self.columns_shown > 0) & self.x.of_other_depth
        return lacks_columns | self.shallower | (self.share < ALIKE)

    def verdicts(self) -> Indices:
        unborne = self.x.unlike & ~self.borne
        doubted = unborne & (self.weaker | self.shorter)
        return np.select(
            [doubted & self.adrift, doubted, unborne & self.odd],
            [Hangs.SURELY, Hangs.PERHAPS, Hangs.HARDLY],
        )


def find_hung(c: Contacts, judged: Indices, beams: Mask, on_top: Mask, deeper: Mask) -> Indices:
    """Of the `judged` contacts some are `beams`. The bar lies on some, and some are `deeper`."""
    found, on_top, deeper = judged[beams], on_top[beams], deeper[beams]
    none = np.full(len(judged), Hangs.NO)
    if not len(found) or not (x := _crossings(c, found)).unlike.any():
        return none

    parts, count = c.part[found], len(c.bars.scene)
    suspects = any_of(parts[x.unlike[x.of_contact]], count)
    # A girder into which a rafter is framed seems to be borne by it, as a flush purlin is.
    borne = on_top | deeper & ~any_of(parts[on_top], count)[parts]
    purlins = _sized_like(c, c.bar[found[borne & suspects[parts]]])
    rafters = any_of(parts[purlins[c.bars.part[c.bar[found]]]], count) & ~suspects & ~purlins
    idle = purlins | any_of(c.part[c.having(Role.TIE, Role.STRAP)], count) & ~suspects & ~rafters
    verdicts = Compared(x, _frames(c.bars.scene, suspects, rafters, idle)).verdicts()

    # What hangs from one piece of a lap hangs from the other too.
    of_part = np.zeros(count, np.intp)
    np.maximum.at(of_part, parts, verdicts[x.of_contact])
    return np.where(beams, of_part[c.part[judged]], none)


def _hinged(c: Contacts, found: Indices) -> Indices:
    """For each bar, the first of those with which it is joined end to end between beams."""
    bars, bar = c.bars, c.bar[found]
    free = [
        np.flatnonzero(~any_of(bar[reach > bars.half[bar, 0] - SCARF], len(bars)))
        for reach in (-c.low[found, 0], c.high[found, 0])
    ]
    starts, ends = (
        bars.centre[some] + way * bars.x[some] * bars.half[some, :1]
        for some, way in zip(free, (-1, 1), strict=True)
    )
    i, j = overlapping(starts - SCARF, starts + SCARF, ends, ends)
    a, b = free[0][i], free[1][j]
    in_line = (np.abs(bars.local(a, bars.centre[b])[:, 1:]) < bars.half[a, 1:]).all(axis=1)
    return components(len(bars), a[in_line], b[in_line])


def _crossings(c: Contacts, found: Indices) -> Crossings:
    row = _hinged(c, found)[c.bar[found]]
    shift = c.bars.local(row, c.bars.centre[c.bar[found]])[:, 0]
    start = c.low[found, 0] + shift
    order, starts = merge_intervals(row, start, c.high[found, 0] + shift, ONE_RAFTER)
    of_contact = np.empty(len(found), np.intp)
    of_contact[order] = np.searchsorted(starts, np.arange(len(found)), side="right") - 1
    deepest = np.lexsort((-c.size[found, 1], of_contact))[starts]
    bar, at, depth = row[deepest], start[deepest], c.size[found[deepest], 1]
    first, last = np.searchsorted(bar, bar), np.searchsorted(bar, bar, side="right") - 1
    median = depth[np.lexsort((depth, bar))][(first + last) // 2]
    own = np.arange(len(starts))
    for end, inwards in ((first, 1), (last, -1)):
        one, two = ((end + step * inwards).clip(first, last) for step in (1, 2))
        tip = (own == end) & (np.abs(at - at[one]) < TIP * np.abs(at[one] - at[two]))
        end[tip] = one[tip]
    outer = np.array([first, last])
    length = greatest_of(of_contact, c.size[found, 0], len(starts))
    usual = np.maximum(median, depth[outer].mean(axis=0))
    return Crossings(of_contact, c.part[found[deepest]], length, depth, outer, usual)


def _sized_like(c: Contacts, bars: Indices) -> Mask:
    """Over the scene: all bars that have the width and the depth of one of these."""
    sizes = section_sizes(c.bars)
    return any_of(c.bars.part[np.isin(sizes, sizes[bars])], len(c.bars.scene))


def _stands(scene: Scene, plumb: Mask) -> Mask:
    """Walls, floors and columns. What ends high above the ground may be a hanger."""
    ground = ground_level(scene)
    clear = scene.low[:, 2] - ground if math.isfinite(ground) else 0.0
    columns = plumb & (2 * scene.half[:, 0] >= np.maximum(STOREY, clear))
    return columns | np.isin(scene.kind, (Kind.WALL, Kind.SLAB))


def _frames(scene: Scene, suspects: Mask, rafters: Mask, idle: Mask) -> Frames:
    """The `idle` parts hold nothing, and the `suspects` pass no hold on to another frame."""
    count, along = len(scene), scene.axes[:, :, 0]
    plumb = np.abs(along[:, 2]) > PLUMB
    standing = _stands(scene, plumb)
    usable = (2 * scene.half[:, 0] > FITTING) & ~idle
    part, other = touching(scene, np.flatnonzero(usable & ~standing), np.flatnonzero(usable))
    holds = can_hold(scene, part, other) & (scene.kind[other] != Kind.SKIN)
    part, other = part[holds], other[holds]

    plan = along * (1, 1, 0) / np.hypot(*along.T[:2]).clip(min=1e-9)[:, None]
    cosine, upright = np.abs(dot(plan[part], plan[other])), (plumb | standing)[other]
    joined = (cosine > IN_PLANE) & ~upright & ~plumb[part]
    frame = components(count, part[joined], other[joined])
    webs = joined & (np.abs(dot(along[part], along[other])) < WEB)
    trussed = np.bincount(frame[np.union1d(part[webs], other[webs])], minlength=count) >= TRUSS

    depth = scene.half[other, 1] / scene.half[part, 1]
    brace = ~upright & (cosine > SQUARE) & (depth < ALIKE)
    across = (frame[part] != frame[other]) & ~brace
    passes = ~any_of(frame[suspects], count)[frame]
    linked = passes[part] & passes[other]
    whole = components(count, part[linked], other[linked])
    anchored = any_of(whole[standing | rafters], count)[whole]
    girders = across & anchored[other] & ~passes[part]
    slight = girders & ~upright & (depth < GIRDER)
    girders[slight] = is_chord(scene, other[slight])

    reach = scene.reach_of_boxes(np.arange(count), scene.centre[frame], plan[frame])
    back, ahead = (greatest_of(frame, reach[:, side], count)[frame] for side in (0, 1))
    # A wall may run along the whole frame, and a column may stand under its middle.
    ways = scene.reach_of_boxes(other, scene.centre[frame[part]], plan[frame[part]])
    halves = ways > ((back - ahead) / 2)[part, None] * (1, -1)

    def held_by(some: Mask) -> Indices:
        sides = [any_of(frame[part[some & half]], count) for half in halves.T]
        number: Indices = np.sum(sides, axis=0)[frame]
        return number

    return Frames(
        length=back + ahead,
        trussed=trussed[frame],
        has_rafter=any_of(frame[rafters], count)[frame],
        touches=any_of(frame[part[across]], count)[frame],
        stands=held_by(standing[other]),
        held=held_by(girders | standing[other]),
    )
