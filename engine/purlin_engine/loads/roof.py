"""The shape of a roof and a line's place in it, for wind zones and snow drifts.

Plan coordinates: u runs along the purlins from 0 to `length`, v across them from 0 to `width`.
"""

from dataclasses import dataclass
from enum import StrEnum

from purlin_engine.units import Mm, Radian


class RoofKind(StrEnum):
    FLAT = "flat"  # under 5 degrees
    MONOPITCH = "monopitch"  # the low eaves lie at v = 0
    DUOPITCH = "duopitch"  # one ridge, or with negative pitches one valley
    OTHER = "other"  # hipped, multi-span, or not a rectangle in plan


@dataclass(frozen=True)
class Obstruction:
    """Something that stands above the roof and draws a drift: a parapet, or a taller part."""

    u: tuple[Mm, Mm]
    v: tuple[Mm, Mm]
    height: Mm  # above the roof beside it


@dataclass(frozen=True)
class Roof:
    kind: RoofKind
    length: Mm
    width: Mm
    height: Mm | None  # of the top above the ground; None where the model does not tell
    pitches: tuple[Radian, ...]  # of its planes, in order of v; rising towards a ridge is positive
    ridge: Mm | None = None  # v of a duopitch roof's ridge or valley
    valleys: bool = False  # snow can slide into a valley
    obstructions: tuple[Obstruction, ...] = ()


@dataclass(frozen=True)
class Place:
    """Where a line lies: the point x of the line is at u = u_start + direction x."""

    roof: Roof
    u_start: Mm
    direction: int  # +1 or -1
    bands: tuple[tuple[Mm, Mm], ...]  # from v to v, for each of the line's catchments
