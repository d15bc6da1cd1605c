"""What a cross-section is.

Section coordinates: z points down along the nominal depth (the web), and y across it, down the
slope of the roof. The origin is arbitrary. A Z that faces the right way has its top flange at
negative y.
"""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from itertools import pairwise
from typing import Self, TypeAlias

from purlin_engine.sections.centreline import Point, Ring, rounded, thicken
from purlin_engine.units import Mm

FACE_DEPTH = 0.01  # of the depth: points this near to the top or the bottom belong to that face
STEEPEST_FLANGE = 0.62  # slope of an eaves beam's flange; they are folded to 30 degrees at most
SLOPING_FLANGE = 0.2  # of the depth: a shorter part that slopes is a lip or a rib


def flange_like(points: Sequence[Point], level: float) -> list[int]:
    """From the top down, the parts whose slope is under `level`, and the long ones that slope."""
    depth = max(z for _, z in points) - min(z for _, z in points)
    found = []
    for i, (a, b) in enumerate(pairwise(points)):
        slope = STEEPEST_FLANGE if math.dist(a, b) > SLOPING_FLANGE * depth else level
        if abs(b[1] - a[1]) < slope * abs(b[0] - a[0]):
            found.append(i)
    return sorted(found, key=lambda i: points[i][1] + points[i + 1][1])


class Shape(StrEnum):
    Z = "Z"
    C = "C"
    SIGMA = "Sigma"
    I = "I"
    U = "U"
    L = "L"
    HOLLOW = "hollow"
    RECTANGLE = "rectangle"
    OTHER = "other"


@dataclass(frozen=True)
class ColdFormed:
    """An open section folded from one sheet: Z, C or Sigma, with or without lips.

    `points` is the centreline with sharp corners, from the free edge at the top to the free edge
    at the bottom. Neighbouring points bound one flat part; no three lie in a line.
    """

    shape: Shape
    points: tuple[Point, ...]
    t_nominal: Mm
    radius: Mm = 0.0  # inside radius of every bend
    coating: Mm = 0.0  # both faces together; part of t_nominal, but carries nothing
    name: str = field(default="", compare=False)

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """Of numbers alone, so that it holds in any process that unpickles it."""
        return hash((self.points, self.t_nominal))

    @property
    def t(self) -> Mm:
        """The steel core, which every calculation uses."""
        return self.t_nominal - self.coating

    @property
    def bend_radius(self) -> Mm:
        """The radius of the bends on the centreline; zero for sharp corners."""
        return self.radius + self.t_nominal / 2 if self.radius else 0.0

    @cached_property
    def outer(self) -> Ring:
        return thicken(rounded(self.points, self.bend_radius), self.t_nominal)

    @property
    def holes(self) -> tuple[Ring, ...]:
        return ()

    @cached_property
    def flanges(self) -> tuple[int, int]:
        """The indices of the parts (point i to point i + 1) that are top and bottom flange."""
        by_height = flange_like(self.points, 0.3)
        return by_height[0], by_height[-1]

    @property
    def faces_up_slope(self) -> bool:
        """Whether the top flange points from the web up the slope."""
        top = self.flanges[0]
        return self.points[top][0] < self.points[top + 1][0]

    @property
    def h(self) -> Mm:
        """Outside depth."""
        heights = [z for _, z in self.points]
        return max(heights) - min(heights) + self.t_nominal

    @cached_property
    def b(self) -> Mm:
        """Outside width of the wider flange, without a sloping lip."""
        top, bottom = self.flanges
        ends = self.points[: top + 2][::-1], self.points[bottom:]
        return max(
            abs(end[1][0] - end[0][0]) + self.t_nominal * (1 + _beyond_corner(end[:3])) / 2
            for end in ends
        )

    def mirrored(self) -> Self:
        return replace(self, points=_mirror(self.points))


@dataclass(frozen=True)
class Solid:
    """Any other section, by its outline: rolled steel, hollow sections and timber."""

    shape: Shape
    outer: Ring
    holes: tuple[Ring, ...] = ()
    t_web: Mm | None = None  # also the wall of a hollow section, and the leg of an angle
    t_flange: Mm | None = None  # the mean, where the flange tapers
    radius: Mm = 0.0  # root radius
    name: str = field(default="", compare=False)

    @property
    def t_nominal(self) -> Mm | None:
        return self.t_web

    @property
    def h(self) -> Mm:
        """Outside depth."""
        heights = [z for _, z in self.outer]
        return max(heights) - min(heights)

    @property
    def b(self) -> Mm:
        """Outside width; for a Z, that of one flange."""
        across = [y for y, _ in self.outer]
        width = max(across) - min(across)
        return (width + (self.t_web or 0.0)) / 2 if self.shape is Shape.Z else width

    def face_at(self, z: Mm) -> tuple[Mm, Mm]:
        """From y to y, the top or bottom face that lies at this z."""
        across = [y for y, level in self.outer if abs(level - z) <= FACE_DEPTH * self.h]
        return min(across), max(across)

    def mirrored(self) -> Self:
        holes = tuple(_mirror(hole)[::-1] for hole in self.holes)
        return replace(self, outer=_mirror(self.outer)[::-1], holes=holes)


Section: TypeAlias = ColdFormed | Solid


def _beyond_corner(flange_and_lip: Sequence[Point]) -> float:
    """How far a flange's outer face runs past the centreline's corner, in half thicknesses."""
    if len(flange_and_lip) < 3:
        return 0.0
    web, corner, tip = (complex(*point) for point in flange_and_lip)
    turn = abs(cmath.phase((tip - corner) / (corner - web)))
    return min(round(math.tan(turn / 2), 9), 1.0)


def _mirror(points: tuple[Point, ...]) -> tuple[Point, ...]:
    return tuple((0.0 - y, z) for y, z in points)
