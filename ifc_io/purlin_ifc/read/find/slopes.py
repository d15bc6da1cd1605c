"""How each bar lies in its roof: what is on it, and the slope and the edge on both its sides.

Side 0 is against the bar's `across`, and side 1 along it. A slope rises along `across`.
"""

import math
from dataclasses import dataclass

import numpy as np

from purlin_engine.units import Array, Indices, Mm
from purlin_ifc.read.find.bearings import Bearings
from purlin_ifc.read.find.contacts import (
    BEYOND_ENDS,
    COMMON_RAFTERS,
    ONE_RAFTER,
    SQUARE,
    Contacts,
    Role,
)
from purlin_ifc.read.geometry.arrays import (
    Mask,
    dot,
    greatest_of,
    least,
    merge_intervals,
    merged_lengths,
    pick,
)
from purlin_ifc.read.scene.bars import LEVEL, ROUNDED, UP

PITCHED = math.radians(0.4)  # the least fall that a roof is given; less is a modelling error
ON_PURLIN: Mm = 50.0  # a covering this close lies on the bar
COVERED = 0.3  # of its length; less is a flashing or a walkway, not the roof
WIDEST_RAFTER_GAP: Mm = 2600.0  # as at a chimney or a dormer
OVERSHOOT: Mm = 20.0  # beyond the bar's side, from where a covering counts as being on that side
ATTIC: Mm = 600.0  # in plan: rafters that rise further beyond a bar, over a level beam, roof it in


@dataclass(frozen=True, eq=False)
class Lie:
    """Arrays over all bars. Those with two sides are (n, 2), and NaN where nothing tells."""

    contacts: Contacts
    covered: Mask  # a covering lies on it or above it
    covers: Indices  # those contacts
    sheeted: Array  # the share of its length on which the covering lies directly
    cover: Indices  # the contact of the covering that matters, or -1
    raftered: Mask  # the roof bears on it through common rafters
    rafters: Indices  # those contacts
    across: Indices  # all that lies squarely on it, and may bring roof down
    slope: Array  # of the roof, on both sides
    edge: Array  # how far the roof reaches in plan, on both sides
    frame_edge: Array  # and how far the frame beneath does
    seat_slope: Array  # of the steepest beam on which it lies
    pitched: Mask


def measure_lie(c: Contacts, bearings: Bearings) -> Lie:
    bars = c.bars
    covers = c.having(Role.COVER)
    covered = _share(c, covers) > COVERED
    covers = covers[covered[c.bar[covers]]]
    # The covering that matters is the longest of those on the top, or else the nearest to it.
    off = np.maximum(c.above, c.depth / 2 - c.high[:, 2])[covers]
    rank = np.maximum(off, ON_PURLIN) - 1e-6 * c.bearing[covers]
    across = c.having(Role.RAFTER)
    across = across[c.skew[across] < SQUARE]
    across = across[~_under_the_rafters(c, across)]
    raftered, rafters = _common_rafters(c, across)

    on_rafters, rafter_edge = _sides(c, rafters)
    on_cover, cover_edge = _sides(c, covers)
    on_seats, frame_edge = _sides(c, bearings.contact[~bearings.hip & (bearings.role != Role.POST)])
    roll = np.where(np.abs(bars.roll) > PITCHED, bars.roll, np.nan)[:, None]
    # The corners of a mesh may be rounded, which turns its short sides more than a long rafter.
    meshed = np.array([bars.scene.forms[part].outline is None for part in bars.part.tolist()], bool)
    off = np.abs(roll - on_seats)
    blurred = meshed[:, None] & (off > PITCHED / 4) & (off < ROUNDED / bars.depth[:, None])
    roll = np.where(blurred, np.nan, roll)
    slope = _first_known(on_rafters, on_cover, roll, on_seats)
    return Lie(
        contacts=c,
        covered=covered,
        covers=covers,
        sheeted=_share(c, covers[c.above[covers] < ON_PURLIN]),
        cover=np.append(covers, -1)[least(c.bar[covers], rank, len(bars))],
        raftered=raftered,
        rafters=rafters,
        across=across,
        slope=slope,
        edge=np.fmax(rafter_edge, cover_edge),
        frame_edge=frame_edge,
        seat_slope=np.fmax(*np.abs(on_seats.T)),
        pitched=np.fmax(*np.abs(slope.T)) > PITCHED,
    )


def _under_the_rafters(c: Contacts, found: Indices) -> Mask:
    """Collar ties and ceiling joists, which lie level under the sloping rafters of the same bar.

    The joists of a flat dormer run the other way, and a flat top has no rafters over it.
    """
    bars = c.bars
    level: Mask = c.rise[found, 0] < LEVEL
    if not level.any():
        return level
    slopes, edges = _sides(c, found[~level])
    rising = (slopes * (-1, 1) > PITCHED) & (edges > ATTIC)
    bar = c.bar[found]
    offset = dot(bars.scene.centre[c.part[found]] - bars.centre[bar], bars.across[bar])
    under: Mask = level & rising[bar, (offset > 0).astype(np.intp)]
    return under


def _common_rafters(c: Contacts, found: Indices) -> tuple[Mask, Indices]:
    """The bars on which the roof bears through rafters all along, and those contacts.

    Hips and trusses do not count: as point loads near its supports they would relieve a bar.
    """
    n = len(c.bars)
    order, first = merge_intervals(c.bar[found], c.low[found, 0], c.high[found, 0], ONE_RAFTER)
    bar, x = c.bar[found[order][first]], c.low[found[order][first], 0]
    gaps = np.where(np.diff(bar, prepend=-1) == 0, np.diff(x, prepend=0.0), 0.0)
    count = np.bincount(bar, minlength=n)
    raftered = (count >= 3) & (count * COMMON_RAFTERS >= c.bars.length)
    raftered &= greatest_of(bar, gaps, n) < WIDEST_RAFTER_GAP
    return raftered, found[raftered[c.bar[found]]]


def _share(c: Contacts, found: Indices) -> Array:
    """The share of each bar's length along which these contacts lie."""
    bars = c.bars
    bar, half = c.bar[found], bars.half[c.bar[found], 0]
    start, end = np.maximum(c.low[found, 0], -half), np.minimum(c.high[found, 0], half)
    owner, lengths = merged_lengths(bar, start, end, ON_PURLIN)
    return np.bincount(owner, lengths, len(bars)) / bars.length


def _sides(c: Contacts, found: Indices) -> tuple[Array, Array]:
    """On each side, the slope of the part that reaches furthest, and its reach in plan."""
    bars = c.bars
    bar, slope = c.bar[found], c.slope[found]
    along = np.nan_to_num(slope)[:, None]
    direction = np.cos(along) * bars.across[bar] + np.sin(along) * UP
    beside = bars.x[bar] / (bars.half[bar, :1] + BEYOND_ENDS * (c.role[found, None] != Role.COVER))
    reach = bars.scene.reach(c.part[found], bars.top[bar], direction, beside) * np.cos(along)
    slopes, edges = np.empty((2, len(bars), 2))
    for side in (0, 1):
        furthest = least(bar, -reach[:, side], len(bars))
        edges[:, side], slopes[:, side] = pick(reach[:, side], furthest), pick(slope, furthest)
    slopes[(edges < bars.half[:, 1:2] + OVERSHOOT) & (edges < edges[:, ::-1])] = np.nan
    return _first_known(slopes, slopes[:, ::-1]), edges


def _first_known(first: Array, *others: Array) -> Array:
    for other in others:
        first = np.where(np.isnan(first), other, first)
    return first
