"""What each part is to the bar that it lies against: covering, support, rafter, tie or fitting.

In the sentences, "it" is the part.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from purlin_engine.units import Array, Indices, Mm
from purlin_ifc.read.find.contacts import (
    BESIDE,
    COMMON_RAFTERS,
    ONE_RAFTER,
    SQUARE,
    STEEPEST_ROOF,
    STOUT,
    THINNEST_WALL,
    TOUCH,
    Contacts,
    Role,
)
from purlin_ifc.read.find.frame_parts import FITTING, ROD, along_tops, is_chord
from purlin_ifc.read.find.rule import rule
from purlin_ifc.read.geometry.arrays import Mask, dot, greatest_of, merge_intervals
from purlin_ifc.read.geometry.forms import BAR_SECTION
from purlin_ifc.read.scene.bars import PARALLEL
from purlin_ifc.read.scene.parts import Kind

WIDEST_SUPPORT: Mm = 1000.0  # a longer contact is a bed
THICKEST_COVERING: Mm = 800.0
FLAT = 2.5  # width over thickness, from which a part is a sheet or a slab
NARROWEST_SHEET: Mm = 250.0  # a rafter that lies flat is narrower
NARROWEST_PANEL: Mm = 500.0  # of a wall; a post is narrower
BOARD: tuple[Mm, Mm] = (90.0, 50.0)  # the least width and the greatest thickness of a roof board
SAG_BAR = 0.6  # of the bar's depth: a slighter bar at its level is a tie
KNEE = math.sin(math.radians(25))
STRAP: Mm = 12.0  # the thickest hanger that lies on top of the purlins
UPRIGHT = math.cos(math.radians(30))
RAKING = math.sin(math.radians(45))  # a steeper strut that ends under a bar is a post
ACROSS = math.sin(math.radians(70))  # a bar nearer to parallel than 20 degrees does not cross
ALONG_ROOF = math.sin(math.radians(4))  # a covering that slopes along the bar is another plane's


@dataclass(frozen=True, eq=False)
class Pose:
    """How each part is shaped, and how it lies to its bar."""

    lying: Mask  # flat, and lies like a covering
    walling: Mask  # flat, and stands like a wall
    upright: Mask  # stands like a post
    crosses: Mask  # a bar that crosses the bar
    along: Mask  # it runs along the bar for further than any support is wide
    touches: Mask
    middle: Array  # its level over the bar's axis
    underside: Array  # and that of its underside
    within: Mask  # the first lies within the bar's depth
    strap: Mask  # a thin flat in the bar's upper half
    slight: Mask  # too slight to bear the bar or to load it


@rule("It is a small part: a cleat, a shoe, a stool or a bolt.")
def fitting(c: Contacts, part: Pose) -> Mask:
    return (c.size[:, 0] <= FITTING) & ~np.isin(c.kind, (Kind.COLUMN, Kind.WALL))


@rule("It is a sheet, a panel or a slab over the bar, in a plane that runs along it.")
def covering(c: Contacts, part: Pose) -> Mask:
    _, wide, thin = c.size.T
    over_axis = c.high[:, 2] > -TOUCH  # analytical models put the covering on the axis
    in_roof = np.abs(dot(c.bars.x[c.bar], c.bars.scene.axes[c.part, :, 2])) < ALONG_ROOF
    # A deep purlin on a steep roof lies as flat as a panel does, but runs beside the bar.
    is_purlin = (c.heading[:, 0] >= PARALLEL) & (wide <= BAR_SECTION[0]) & (thin >= BOARD[1])
    found: Mask = part.lying & over_axis & (c.bearing > 0) & in_roof & ~is_purlin
    return found


@rule("It is cladding, a ceiling, or the covering of another plane.")
def cladding(c: Contacts, part: Pose) -> Mask:
    _, wide, thin = c.size.T
    on_top = c.high[:, 2] > c.depth / 2 - TOUCH
    ceiling = (wide > BAR_SECTION[0]) & ~part.along
    found: Mask = part.walling & (thin < THINNEST_WALL) | part.lying & (on_top | ceiling)
    return found


@rule("It runs along beneath the bar.")
def bed(c: Contacts, part: Pose) -> Mask:
    reaches_down = c.low[:, 2] < TOUCH - c.depth / 2
    beneath = part.walling | (part.middle < -c.depth / 2)
    return part.along & (c.bearing > 0) & c.in_line & reaches_down & beneath


@rule("It is a wall that stands across the bar.")
def wall(c: Contacts, part: Pose) -> Mask:
    return part.walling & c.in_line & ~part.along


@rule("It is a post that stands under the bar.")
def post(c: Contacts, part: Pose) -> Mask:
    plumb = c.skew * np.sqrt(1 - c.rise[:, 0].clip(max=1) ** 2) < SQUARE  # seen across the bar
    stands = part.upright & plumb & ~part.walling
    found: Mask = stands & (c.size[:, 2] >= ROD) & (c.low[:, 2] < -c.depth / 2)
    return found


@rule("It is a light bar that crosses within the bar's depth: a sag rod.")
def sag_rod(c: Contacts, part: Pose) -> Mask:
    return part.crosses & part.slight & part.touches & part.within & (c.skew < SQUARE)


@rule("It is a thin strap that crosses on top of the bar.")
def strap(c: Contacts, part: Pose) -> Mask:
    return part.crosses & part.strap & part.touches & (c.skew < SQUARE)


@rule("It crosses the bar and rests on it.")
def rests_on_bar(c: Contacts, part: Pose) -> Mask:
    rests = (part.middle > c.depth / 4) & (part.underside > (TOUCH - c.depth) / 2)
    found: Mask = part.crosses & ~part.slight & part.touches & rests
    return found


@rule("It is a beam or a frame that crosses beneath the bar or at its level.")
def beam(c: Contacts, part: Pose) -> Mask:
    """A rafter that passes just beyond the bar's end, at the level of those on top, is none."""
    overhead = (part.middle > c.depth / 2) & (part.underside > (c.depth - TOUCH) / 2)
    is_beam = part.crosses & ~part.slight & ~(part.lying & part.along) & ~overhead
    is_frame = c.big & ~part.lying & ~part.along
    found: Mask = (is_beam | is_frame) & (c.above < 0)
    return found


@rule("It is a knee brace or a fly brace, which is not taken to bear the bar.")
def knee_brace(c: Contacts, part: Pose) -> Mask:
    """It ends at the bar. A rafter of the next slope passes its end, or rises above it."""
    beyond = np.maximum(-c.low[:, 0], c.high[:, 0]) > c.bars.half[c.bar, 0] + FITTING / 2
    passes = beyond | (c.high[:, 2] > (c.depth + c.size[:, 1]) / 2 + TOUCH)
    found: Mask = (c.rise[:, 0] > KNEE) & c.in_line & part.touches & (part.middle < 0) & ~passes
    return found


@rule("It is the light chord of a truss, on whose axis the bar is drawn.")
def chord_through(c: Contacts, part: Pose) -> Mask:
    """Without its web it looks like a sag bar. It counts only if all stouter ones are bridging."""
    long, wide, thin = c.size.T
    stout = (c.role == Role.BEAM) & (wide >= STOUT * c.depth) | (c.role == Role.WALL)
    rafter = np.nan_to_num(greatest_of(c.bar[stout], long[stout], len(c.bars)))
    found: Mask = (c.role == Role.TIE) & (thin >= ROD) & (long > 2 * rafter[c.bar])
    found[found] = is_chord(c.bars.scene, c.part[found])
    return found


@rule("It is one of several rafters at the bar's own level, too close together to be supports.")
def common_rafter_through(c: Contacts, part: Pose) -> Mask:
    found = (c.role == Role.BEAM) & (c.below < -c.depth / 2) & (c.bearing > 0)
    found &= c.in_line | (c.rise[:, 0] > ALONG_ROOF)  # level ones beside it are joists
    found &= ~c.big & (c.skew < SQUARE)
    length = c.bars.length
    inner = found & (np.abs(c.low[:, 0] + c.high[:, 0]) < length[c.bar] - FITTING)
    order, first = merge_intervals(c.bar[inner], c.low[inner, 0], c.high[inner, 0], ONE_RAFTER)
    count = np.bincount(c.bar[inner][order][first], minlength=len(length))
    close: Mask = (count >= 2) & ((count + 1) * COMMON_RAFTERS >= length)
    rafters: Mask = found & close[c.bar]
    return rafters


# The first of these that fits gives the role.
FIRST_SIGHT = (
    (fitting, Role.FITTING),
    (covering, Role.COVER),
    (cladding, Role.NONE),
    (bed, Role.BED),
    (wall, Role.WALL),
    (post, Role.POST),
    (sag_rod, Role.TIE),
    (strap, Role.STRAP),
    (rests_on_bar, Role.RAFTER),
    (beam, Role.BEAM),
    (knee_brace, Role.KNEE),
)
# These then change a role, in the light of what else the bar meets.
SECOND_SIGHT = ((chord_through, Role.BEAM), (common_rafter_through, Role.RAFTER))
ROLES = FIRST_SIGHT + SECOND_SIGHT


def give_roles(c: Contacts) -> Contacts:
    roles: Indices = np.array([*(role for _, role in ROLES), Role.NONE])
    pose = _pose(c)
    rules = np.select([test(c, pose) for test, _ in FIRST_SIGHT], range(len(FIRST_SIGHT)), -1)
    c = replace(c, rule=rules, role=roles[rules])
    for number, (test, _) in enumerate(SECOND_SIGHT, start=len(FIRST_SIGHT)):
        rules = np.where(test(c, pose), number, c.rule)
        c = replace(c, rule=rules, role=roles[rules])
    return replace(c, slope=_slopes(c))


def _pose(c: Contacts) -> Pose:
    _, wide, thin = c.size.T
    top, middle = c.depth / 2, (c.low[:, 2] + c.high[:, 2]) / 2
    side = c.bars.half[c.bar, 1]
    ends_here = (c.low[:, 1] > -side) | (c.high[:, 1] < side)
    raking = (c.rise[:, 0] > RAKING) & ends_here & (middle < -top)
    upright = ((c.rise[:, 0] > UPRIGHT) | raking) & ~c.big
    flat_on_top = (thin <= STRAP) & (middle > 0) & (wide < BOARD[0])
    within = np.abs(middle) < top
    lying, walling = _flat_parts(c)
    # A bar that slopes across the probe is lowest at its side; this is the rise to its middle.
    fall = c.heading[:, 2] / c.heading[:, 1].clip(min=1e-9) * (side + BESIDE)
    return Pose(
        lying=lying,
        walling=walling,
        upright=upright,
        crosses=(c.skew < ACROSS) & ~upright & ~c.big,
        along=c.high[:, 0] - c.low[:, 0] > WIDEST_SUPPORT,
        touches=(c.bearing > 0) & (c.below < TOUCH) & (c.above < TOUCH),
        middle=middle,
        underside=c.low[:, 2] + fall,
        within=within,
        strap=flat_on_top,
        slight=(wide < ROD) | flat_on_top | within & (wide < SAG_BAR * c.depth),
    )


def _flat_parts(c: Contacts) -> tuple[Mask, Mask]:
    """The parts that lie like a covering, and those that stand like a wall."""
    _, wide, thin = c.size.T
    board = (wide >= BOARD[0]) & (thin <= BOARD[1])
    flat = (wide >= FLAT * thin) & ((wide >= NARROWEST_SHEET) | board) & (c.kind != Kind.COLUMN)
    sheer = c.rise[:, 2] <= STEEPEST_ROOF
    lying = flat & ~sheer & (thin <= THICKEST_COVERING) & (c.kind != Kind.WALL)
    # A large beam that is no block is a frame or a truss, and a long one is a deep rafter.
    skin = np.isin(c.kind, (Kind.SKIN, Kind.SLAB))
    panel = np.where(c.big, c.bars.scene.boxy[c.part], c.rise[:, 0] > UPRIGHT)
    walling = flat & sheer & (wide >= NARROWEST_PANEL) & (panel | skin)
    return lying, walling | (c.kind == Kind.WALL)


def _slopes(c: Contacts) -> Array:
    """The angle at which a covering or a crossing bar rises towards the bar's `across`."""
    across, scene = c.bars.across[c.bar], c.bars.scene
    along, normal = scene.axes[c.part, :, 0], scene.axes[c.part, :, 2]
    shaped = (c.role == Role.BEAM) & ~c.big & ~scene.boxy[c.part]
    along[shaped] = along_tops(scene, c.part[shaped])
    run, lean = dot(along, across), dot(normal, across)
    of_bar = np.arctan2(along[:, 2] * np.sign(run), np.abs(run))
    of_cover = np.arctan2(-lean * np.sign(normal[:, 2]), np.abs(normal[:, 2]))
    is_bar = np.isin(c.role, (Role.RAFTER, Role.BEAM)) & ~c.big
    return np.where(c.role == Role.COVER, of_cover, np.where(is_bar, of_bar, np.nan))
