"""Which of the parts that lie against a bar bear it. In the sentences, "it" is the part."""

import math
from dataclasses import dataclass

import numpy as np

from purlin_engine.units import Array, Indices, Mm
from purlin_ifc.read.find.contacts import COMMON_RAFTERS, SQUARE, STOUT, TOUCH, Contacts, Role
from purlin_ifc.read.find.frame_parts import LYING, ROD, STOREY, is_chord, is_held
from purlin_ifc.read.find.hung import Hangs, find_hung
from purlin_ifc.read.find.rule import Applied, Effect, fitted, rule
from purlin_ifc.read.geometry.arrays import Mask, any_of, greatest_of, least, overlapping, pick
from purlin_ifc.read.scene.bars import LEVEL
from purlin_ifc.read.scene.parts import Kind

PLAY: Mm = 60.0  # the gap that a cleat leaves, where the cleat itself is not modelled
LOOSE: Mm = 200.0  # a wider gap with nothing in it, which counts only for want of better
CLEAT_REACH: Mm = 300.0  # from the end of a bar to a support, with a fitting between
SEATED: Mm = 15.0  # from a fitting to what it stands on
LONGEST_CLEAT: Mm = 450.0  # along the bar; anything longer is a sleeve
LONGEST_BOLSTER: Mm = 2000.0  # a packer or a short timber between a post and the bar
HOLDS_WEB = 0.3  # of the bar's depth, up to which a cleat must reach
SMALLEST_CLEAT: Mm = 45.0  # its second size; bolts are under it
BUTTS: Mm = 5.0  # a bearing shorter than this is none
DEEPER = 1.1  # of the bar's depth: a beam at its own level that is less deep might be a trimmer
FAR_DEEPER = 1.25  # and for a skew beam, which might be bracing
SKEW_FRAME = math.sin(math.radians(40))
AS_LONG = 0.75  # of a rafter's length: a shorter beam is something else
AS_DEEP = 0.95  # and so of its depth
BATTEN: Mm = 85.0  # the wider side of its section is under this


@dataclass(frozen=True, eq=False)
class Bearings:
    """One row for each contact that may be a support."""

    contact: Indices
    bar: Indices
    part: Indices
    role: Indices
    firm: Mask  # the others count only for want of these
    hangs: Indices  # of a beam: one of `Hangs`
    may_bear: Mask  # it would be firm if something were shown to bear it
    hip: Mask  # counts only at the end of a row
    on_top: Mask  # the bar lies on it, not against it
    butts: Mask  # the bar only ends against it
    cleat: Mask  # a fitting holds the bar's web there
    start: Array  # along the bar
    end: Array
    judged: Indices  # the contacts of all beams, posts and walls
    trail: tuple[Applied, ...]  # the rules that left or doubted those


@dataclass(frozen=True, eq=False)
class Props:
    """One row for each beam, post or wall that lies against a bar."""

    contacts: Contacts
    contact: Indices
    is_beam: Mask
    on_top: Mask
    near: Mask  # in line with the bar, and not beyond its end
    close: Mask  # it touches the bar, or a fitting joins them
    depth: Array  # in depths of the bar
    skew: Mask  # a beam that is well off square


@rule("It does not reach the bar, and no cleat joins them.")
def out_of_reach(props: Props) -> Mask:
    within_gap = props.near & (props.contacts.below[props.contact] < LOOSE)
    return ~props.close & ~within_gap


@rule("It is a wall that stands over the bar, as the cheek of a dormer does.")
def wall_overhead(props: Props) -> Mask:
    c, found = props.contacts, props.contact
    overhead: Mask = (c.role[found] == Role.WALL) & (c.low[found, 2] > 0)
    return overhead


@rule("It is a shallow beam that meets the bar in its span, at its own level, and hangs from it.")
def trimmer(props: Props) -> Mask:
    """Not if the bar has nothing larger, as where purlins are drawn on light rafters' axes."""
    c, found = props.contacts, props.contact
    shallow = props.is_beam & ~props.on_top & (props.depth <= DEEPER)
    return shallow & ~_is_at_end(c, found) & ~_is_largest(c, found)


@rule("It is light beside the bar, and has no post or web under it: it bears for want of better.")
def light(props: Props, hung: Mask) -> Mask:
    c, found = props.contacts, props.contact
    shallow = props.is_beam & (props.depth < np.where(props.on_top, STOUT, DEEPER))
    is_light: Mask = shallow | (c.size[found, 2] < ROD)
    unproven = props.close & ~hung & is_light
    is_light[unproven] = ~is_chord(c.bars.scene, c.part[found[unproven]])
    return is_light


@rule("It is light and crosses askew, as bracing does.")
def bracing(props: Props, is_light: Mask) -> Mask:
    return props.skew & is_light


@rule("It lies a little way beneath the bar, with nothing between: it bears for want of better.")
def loose(props: Props) -> Mask:
    return ~props.close


@rule("Nothing holds it but the bars that it meets: it bears for want of better.")
def hanger(props: Props, among: Mask, hangs: Indices) -> Mask:
    found = among & ~props.skew
    found[found] = _is_hung_post(props.contacts, props.contact[found])
    hung: Mask = found | (hangs == Hangs.SURELY)
    return hung


@rule("It is lighter or shorter than the rafters, and nothing is shown to bear it: it may hang.")
def unlike_rafters(props: Props, hangs: Indices) -> Mask:
    unlike: Mask = hangs == Hangs.PERHAPS
    return unlike


@rule("It is one of the collar ties, which hang from the rafters: it bears for want of better.")
def collar_tie(props: Props, among: Mask) -> Mask:
    """They lie as close as the rafters on the bar. Joists do too, but walls or beams hold those.

    Neither a ceiling nor a batten holds them, and the few beside a wall are ties like the rest.
    """
    c, found, n = props.contacts, props.contact, len(props.contacts.bars)
    rafters = np.flatnonzero((c.role == Role.RAFTER) & (c.rise[:, 0] > LEVEL))
    level = among & props.is_beam & props.on_top & (c.rise[found, 0] < LEVEL)
    for some in (rafters, found[level]):
        count = np.bincount(c.bar[some], minlength=n)
        level &= ((count >= 3) & (count * COMMON_RAFTERS >= c.bars.length))[c.bar[found]]
    parts = np.unique(c.part[found[level]])
    borne = c.part[found], c.bars.part[c.bar[found]]
    scene, bar = c.bars.scene, c.bar[found]
    ceilings = (scene.kind == Kind.SLAB) & (np.abs(scene.axes[:, 2, 2]) > LYING)
    battens = (2 * scene.half[:, 1] < BATTEN) & (scene.kind != Kind.COLUMN)
    held = is_held(scene, parts, borne, np.r_[c.part[rafters], np.flatnonzero(ceilings | battens)])
    hung = level & np.isin(c.part[found], parts[~held])
    mostly = 2 * np.bincount(bar[hung], minlength=n) > np.bincount(bar[level], minlength=n)
    ties: Mask = hung | level & mostly[bar] & _is_sized_like(c, found, hung)
    return ties


@rule("It crosses askew, as a hip or a valley rafter does: it bears only at the end of a row.")
def hip(props: Props) -> Mask:
    skew_frame = (props.depth >= FAR_DEEPER) & (props.contacts.skew[props.contact] < SKEW_FRAME)
    return props.skew & ~skew_frame


def find_bearings(c: Contacts) -> Bearings:
    found = c.having(Role.BEAM, Role.POST, Role.WALL)
    linked, cleat, shoe = _fittings(c, found)
    props = _props(c, found, linked)
    hung = trimmer(props)
    is_light = light(props, hung)
    left = (
        Applied(out_of_reach, Effect.LEAVES, out_of_reach(props)),
        Applied(wall_overhead, Effect.LEAVES, wall_overhead(props)),
        Applied(trimmer, Effect.LEAVES, hung),
        Applied(bracing, Effect.LEAVES, bracing(props, is_light)),
    )
    kept = ~fitted(left)
    beams = kept & props.is_beam & ~props.skew
    hangs = find_hung(c, found, beams, props.on_top, props.depth > DEEPER)
    unsure = (
        Applied(light, Effect.DOUBTS, is_light),
        Applied(loose, Effect.DOUBTS, loose(props)),
        Applied(hanger, Effect.DOUBTS, hanger(props, kept, hangs)),
        Applied(unlike_rafters, Effect.DOUBTS, unlike_rafters(props, hangs)),
        Applied(collar_tie, Effect.DOUBTS, collar_tie(props, kept)),
    )
    askew = Applied(hip, Effect.DOUBTS, hip(props))
    butts = c.bearing[found] < BUTTS
    # A shoe on the face of a wall is itself the support.
    seat = np.where((c.role[found] == Role.WALL) & butts & (shoe >= 0), shoe, found)[kept]
    return Bearings(
        contact=found[kept],
        bar=c.bar[found[kept]],
        part=c.part[found[kept]],
        role=c.role[found[kept]],
        firm=~fitted(unsure)[kept],
        hangs=hangs[kept],
        may_bear=(unlike_rafters(props, hangs) & ~is_light & props.close)[kept],
        hip=askew.fits[kept],
        on_top=props.on_top[kept],
        butts=(butts & ~linked)[kept],
        cleat=cleat[kept],
        start=c.low[seat, 0],
        end=c.high[seat, 0],
        judged=found,
        trail=(*left, *unsure, askew),
    )


def _props(c: Contacts, found: Indices, linked: Mask) -> Props:
    role, below, bearing = c.role[found], c.below[found], c.bearing[found]
    is_beam = role == Role.BEAM
    play = np.where(is_beam, PLAY, TOUCH)
    # A bar that stops further short of a support has a joint beside it, not a bearing on it.
    near = c.in_line[found] & (bearing > -play)
    return Props(
        contacts=c,
        contact=found,
        is_beam=is_beam,
        on_top=(below > -c.depth[found] / 2) | (role == Role.WALL) & (bearing > BUTTS),
        near=near,
        close=linked | near & (below < play),
        # What slopes across the probe seems deeper than it is.
        depth=np.minimum(c.high[found, 2] - c.low[found, 2], c.size[found, 1]) / c.depth[found],
        skew=is_beam & (c.skew[found] > SQUARE),
    )


def _is_sized_like(c: Contacts, found: Indices, among: Mask) -> Mask:
    """A tie beam on posts may lie among the collar ties, and is stouter than they are."""
    areas = c.size[found, 1] * c.size[found, 2]
    largest = greatest_of(c.bar[found[among]], areas[among], len(c.bars))
    alike: Mask = AS_DEEP * areas <= largest[c.bar[found]]
    return alike


def _is_at_end(c: Contacts, found: Indices) -> Mask:
    furthest = np.maximum(-c.low[found, 0], c.high[found, 0])
    at_end: Mask = furthest > c.bars.half[c.bar[found], 0] - PLAY
    return at_end


def _fittings(c: Contacts, found: Indices) -> tuple[Mask, Mask, Indices]:
    """For each support: whether a fitting joins it to the bar, holds the web, and which it is."""
    length = c.high[:, 0] - c.low[:, 0]
    touches = (c.bearing > 0) & (c.below < SEATED) & (c.above < 0)
    cleats = (c.role == Role.FITTING) & (length <= LONGEST_CLEAT)
    bolsters = np.isin(c.role, (Role.FITTING, Role.BED)) & (np.abs(c.below) < SEATED)
    bolsters &= c.size[:, 0] <= LONGEST_BOLSTER
    fittings = np.flatnonzero(touches & (cleats | bolsters) & (c.size[:, 1] >= SMALLEST_CLEAT))

    support, which = overlapping(*c.boxes(found, SEATED), *c.boxes(fittings, 0.0))
    near = c.bearing[found[support]] > -CLEAT_REACH
    support, fitting = support[near], fittings[which[near]]
    holds_web = -c.below[fitting] >= HOLDS_WEB * c.depth[fitting]
    tallest = least(support, c.below[fitting], len(found))
    return (
        any_of(support, len(found)),
        any_of(support[holds_web], len(found)),
        np.append(fitting, -1)[tallest],
    )


def _is_largest(c: Contacts, found: Indices) -> Mask:
    """Whether no beam or wall that meets the same bar is much longer or deeper."""
    frames = found[c.role[found] != Role.POST]
    long, deep = (greatest_of(c.bar[frames], c.size[frames, i], len(c.bars)) for i in (0, 1))
    bar, size = c.bar[found], c.size[found]
    largest: Mask = (size[:, 0] >= AS_LONG * long[bar]) & (size[:, 1] >= AS_DEEP * deep[bar])
    return largest


def _is_hung_post(c: Contacts, found: Indices) -> Mask:
    """Slight posts between a bar's outer rafters, which nothing else holds.

    A stout post of a storey's height stands on a floor that is not modelled.
    """
    beams = found[c.role[found] == Role.BEAM]
    bar, x = c.bar[found], c.low[found, 0]
    first, last = (
        np.append(beams, -1)[least(c.bar[beams], way * c.low[beams, 0], len(c.bars))][bar]
        for way in (1, -1)
    )
    inner = (x > pick(c.high[:, 0], first)) & (c.high[found, 0] < pick(c.low[:, 0], last))
    slight = (c.size[found, 0] < STOREY) | (c.size[found, 1] < c.depth[found] / 2)
    suspects = inner & (c.role[found] == Role.POST) & slight & (c.kind[found] != Kind.COLUMN)
    parts = np.unique(c.part[found[suspects]])
    held = is_held(c.bars.scene, parts, (c.part[found], c.bars.part[bar]))
    hangs: Mask = suspects & np.isin(c.part[found], parts[~held])
    return hangs
