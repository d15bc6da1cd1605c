"""The rules that speak against a bar being a purlin, whatever else speaks for it."""

import math
from dataclasses import dataclass

import numpy as np

from purlin_engine.sections.section import Shape
from purlin_engine.units import Mm
from purlin_ifc.read.find.contacts import TOUCH, Role
from purlin_ifc.read.find.facts import SLOPING, TRIM, BarFacts
from purlin_ifc.read.find.frame_parts import ROD
from purlin_ifc.read.find.lattice import has_webs
from purlin_ifc.read.find.neighbours import OUT_OF_PLANE, Sightings, sight
from purlin_ifc.read.find.rule import Applied, Effect, fitted, rule
from purlin_ifc.read.find.slopes import PITCHED
from purlin_ifc.read.geometry.arrays import Mask, any_of, dot, pick
from purlin_ifc.read.scene.bars import LEVEL, SAME_SIZE
from purlin_ifc.read.scene.parts import Kind

NARROWEST_TIMBER: Mm = 33.0  # fascia boards and flats are under it
SMALLEST_TIMBER = 4000.0  # mm2: a 60 x 60 batten is under it, a 45 x 95 purlin over
PLANK = 2.5  # width over depth
ON_ITS_SIDE = 1.3  # width over depth; an H section is about square
REACH: Mm = 4500.0  # to a neighbour
SUNK = 0.4  # of its depth: a bar this far under its neighbour's plane does not reach the covering
RAFTER_DEPTH: Mm = 1200.0  # an eaves strut lies no further than this under the purlins' plane
ASKEW = math.sin(math.radians(5))  # to its rafters; a brace across one purlin spacing is over 10
BOARD: Mm = 62.0  # the thickest board of a panel or a stud wall
STUDS: Mm = 1000.0  # their greatest spacing, on average
FLUSH: Mm = 25.0  # between the faces of a panel's ribs and of its edge


@dataclass(frozen=True, eq=False)
class Screening:
    """Masks over all bars."""

    possible: Mask  # in the roof with a purlin's section, or named as one; and no brace
    sound: Mask  # of those, the ones with such a section that are no struts
    fit_or_short: Mask  # of those, the ones against which nothing speaks but their length
    fit: Mask  # and not that either
    brace: Mask
    strut: Mask
    seen: Sightings  # the possible ones from each other's middles
    trail: tuple[Applied, ...]


@rule("Nothing bears it, and no sloping roof lies on it.")
def outside_roof(bars: BarFacts) -> Mask:
    return ~bars.in_roof


@rule("It is as shallow as a batten or a board.")
def too_shallow(bars: BarFacts) -> Mask:
    return ~bars.deep


@rule("It is as short as a nogging or a stair tread.")
def too_short(bars: BarFacts) -> Mask:
    return ~bars.long


@rule("It lies on its side, as a girt, a chord or a gutter does.")
def on_its_side(bars: BarFacts) -> Mask:
    wide = bars.survey.bars.width > ON_ITS_SIDE * bars.survey.bars.depth
    return wide & bars.measured & ~bars.is_of(Shape.RECTANGLE) & ~bars.cold_formed


@rule("It has the section of a batten, a board or a plank.")
def batten_or_board(bars: BarFacts) -> Mask:
    width, depth = bars.survey.bars.width, bars.survey.bars.depth
    slight = (width * depth < SMALLEST_TIMBER) | (width < NARROWEST_TIMBER)
    return bars.is_of(Shape.RECTANGLE) & (slight | (width > PLANK * depth))


@rule("It is a thin flashing or trim, or is classed as an accessory or, if solid, as a covering.")
def trim(bars: BarFacts) -> Mask:
    """As the upstand of a suspended ceiling, which may well reach the rafters."""
    survey = bars.survey
    kind = survey.scene.kind[survey.bars.part]
    accessory: Mask = kind == Kind.FITTING
    for bar in np.flatnonzero((kind == Kind.SKIN) & bars.is_of(Shape.RECTANGLE)).tolist():
        accessory[bar] = survey.elements.entities[int(survey.bars.step_id[bar])].is_a("IfcCovering")
    return bars.is_of(TRIM) | accessory


@rule("It is a board of a prefabricated panel or a stud wall, to whose ribs it is nailed.")
def panel_board(bars: BarFacts) -> Mask:
    """It closes the ends of close studs, or of rafters with which it is flush on both faces.

    A purlin of the same size lies on top of the rafters, and a ridge board stands upright.
    """
    own, c = bars.survey.bars, bars.survey.contacts
    board = bars.is_of(Shape.RECTANGLE) & (np.minimum(own.width, own.depth) <= BOARD)
    met = np.isin(c.role, (Role.POST, Role.BEAM, Role.RAFTER)) & (c.size[:, 2] <= 2 * BOARD)
    met &= (c.bearing > 0) & (c.below < TOUCH)
    flush = np.abs(c.below + c.depth) + np.abs(c.above + c.depth) < FLUSH

    def close(ribs: Mask) -> Mask:
        count = np.bincount(c.bar[met & ribs], minlength=len(bars))
        return (count >= 3) & (count * STUDS >= own.length)

    on_studs = close(c.role != Role.RAFTER) & ~(bars.on_rafters & bars.over_frames)
    return board & (on_studs | close(flush) & (np.abs(own.roll) > SLOPING))


@rule("It is a part of a curtain wall, a stair or a railing.")
def infill(bars: BarFacts) -> Mask:
    return bars.infill


@rule("It is a chord of a space frame: diagonals end at it from all sides.")
def space_frame_bar(bars: BarFacts, among: Mask) -> Mask:
    pitch = np.nan_to_num(bars.survey.lie.slope).mean(axis=1)
    bare = among & ~bars.cold_formed & ~bars.under_rafters & (bars.resting_rafters < 2)
    return has_webs(bars.survey.bars, bare, pitch, spatial=True)


@rule("It meets every rafter askew, as a wind brace does.")
def wind_brace(bars: BarFacts, purlin_like: Mask) -> Mask:
    """On a skew plan the purlins meet their rafters askew too, but they are level and all alike.

    So a brace also climbs, or meets a rafter that bars which are `purlin_like` meet squarely.
    """
    survey, n = bars.survey, len(bars)
    c = survey.contacts
    met = c.having(Role.BEAM)
    met = met[c.size[met, 1] >= ROD]
    of_frames = np.abs(dot(survey.scene.axes[c.part, :, 2], survey.bars.y[c.bar]))
    skew = np.where(c.big & (c.rise[:, 2] < LEVEL), of_frames, c.skew)
    square = np.intersect1d(met[skew[met] < ASKEW], survey.bearings.contact)
    askew = any_of(c.bar[met], n) & ~any_of(c.bar[square], n)
    squarely_met = any_of(c.part[square[purlin_like[c.bar[square]]]], len(survey.scene))
    timber_on_posts = bars.on_supports & bars.is_of(Shape.RECTANGLE)  # as under a hip
    stands = bars.over_frames | timber_on_posts
    differs = any_of(c.bar[met[squarely_met[c.part[met]]]], n) & ~stands
    climbs = np.abs(survey.bars.x[:, 2]) > LEVEL
    found: Mask = askew & (climbs | differs) & ~bars.under_rafters
    return found


@rule("It lies under the plane of the bars beside it, as a strut or a tie does.")
def strut(bars: BarFacts, seen: Sightings) -> Mask:
    lie, n, own, other = bars.survey.lie, len(bars), seen.own, seen.other
    slope = lie.slope[other, 1 - seen.side]
    under = seen.up - np.tan(slope) * seen.across
    in_roof_plane = (bars.on_supports | bars.under_covering) & bars.long
    over = (under > SUNK * seen.bars.depth[own]) & in_roof_plane[other] & ~_on_one_curve(seen)
    both = any_of(2 * own[over] + seen.side[over], 2 * n).reshape(-1, 2).all(axis=1)
    in_plane = any_of(own[(np.abs(under) < OUT_OF_PLANE) & seen.apart()], n)
    # One side is enough at the eaves, unless the plane is that of the other slope.
    other_slope = np.abs(lie.slope[own, seen.side] - slope) > SLOPING
    one = any_of(own[over & (under < RAFTER_DEPTH) & ~other_slope], n)
    touches_covering = bars.under_covering & (pick(lie.contacts.above, lie.cover) < TOUCH)
    sunk: Mask = np.where(bars.on_rafters & bars.over_frames, both & ~in_plane, both | one)
    return sunk & ~bars.under_rafters & ~touches_covering


@rule("It has no one straight section.")
def no_one_section(bars: BarFacts, among: Mask) -> Mask:
    return among & ~bars.measured


@rule("A concrete slab lies on it, as on the beam of a floor or a ramp.")
def under_slab(bars: BarFacts, among: Mask) -> Mask:
    return bars.survey.under_concrete(among)


def screen_bars(bars: BarFacts) -> Screening:
    """A name lets a bar stay `possible`, so that it is measured and seen by its neighbours."""
    misplaced = [Applied(each, Effect.LEAVES, each(bars)) for each in (outside_roof, too_shallow)]
    misshapen = [
        Applied(each, Effect.LEAVES, each(bars))
        for each in (on_its_side, batten_or_board, panel_board, trim, infill)
    ]
    looked_at, unfit = bars.named | ~fitted(misplaced), fitted(misshapen)
    brace = wind_brace(bars, looked_at & bars.long & ~unfit)
    possible = looked_at & (bars.named | ~unfit) & ~brace
    some = np.flatnonzero(possible)
    seen = sight(bars.survey.bars, some, np.zeros(len(some)), some, REACH)
    sunk = strut(bars, seen)
    sound = possible & ~unfit & ~sunk
    others = (
        Applied(wind_brace, Effect.LEAVES, brace),
        Applied(strut, Effect.LEAVES, sunk),
        Applied(space_frame_bar, Effect.LEAVES, space_frame_bar(bars, sound)),
        Applied(no_one_section, Effect.LEAVES, no_one_section(bars, looked_at)),
        Applied(under_slab, Effect.LEAVES, under_slab(bars, sound)),
    )
    short = Applied(too_short, Effect.LEAVES, too_short(bars))
    but_short, trail = sound & ~fitted(others), (*misplaced, *misshapen, *others, short)
    return Screening(possible, sound, but_short, but_short & bars.long, brace, sunk, seen, trail)


def _on_one_curve(seen: Sightings) -> Mask:
    """Pairs of like bars that are both normal to an arc, as on a barrel roof."""
    bars, own, other = seen.bars, seen.own, seen.other
    chord = np.tan((bars.roll[own] + bars.roll[other]) / 2) * seen.across
    turned = np.abs(bars.roll[own] - bars.roll[other]) > PITCHED
    alike = np.abs(bars.depth[own] - bars.depth[other]) < SAME_SIZE
    found: Mask = turned & alike & (np.abs(seen.up - chord) < OUT_OF_PLANE / 2)
    return found
